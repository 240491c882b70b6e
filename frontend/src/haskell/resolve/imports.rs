//! Import and export lists.

use crate::haskell::core::{Entity, ModuleId, Names, Namespace, Tables, TypeId, suggestion};
use crate::haskell::syntax::ast::{Entry, Import, Name};
use kontra_cps::Diagnostic;
use std::rc::Rc;

type Found<'a> = Vec<((Namespace, &'a str), Entity)>;

impl<'a> Tables<'a> {
    /// The constructors and selectors of a type, or the methods of a class: those listed, or all.
    fn parts(&self, id: TypeId, listed: Option<&[Name<'a>]>) -> Result<Found<'a>, Diagnostic> {
        let constructors = self[id].constructors.iter().map(|&con| (self[con].name.text, Entity::Con(con)));
        let all: Vec<_> =
            constructors.chain(self[id].members.iter().map(|&var| (self[var].name.text, Entity::Var(var)))).collect();
        if let Some(stray) = listed.into_iter().flatten().find(|name| all.iter().all(|(text, _)| *text != name.text)) {
            return Err(Diagnostic::new(stray.span, format!("`{stray}` does not belong to `{}`", self[id].name)));
        }
        let is_wanted =
            |(text, _): &(&str, Entity)| listed.is_none_or(|listed| listed.iter().any(|name| name.text == *text));
        Ok(all.into_iter().filter(is_wanted).map(|(text, entity)| ((Namespace::Value, text), entity)).collect())
    }

    fn imported(&self, import: &Import<'a>, entry: Entry<'a>, exports: &Names<'a>) -> Result<Found<'a>, Diagnostic> {
        let find = |namespace, name: Name<'a>| {
            exports.get(&(namespace, name.text)).map(|&entity| ((namespace, name.text), entity)).ok_or_else(|| {
                let fault = Diagnostic::new(name.span, format!("{} does not export `{name}`", import.module));
                suggestion(fault, name.text, exports.keys().map(|&(_, text)| text))
            })
        };
        Ok(match entry {
            Entry::Value(name) | Entry::Module(name) => vec![find(Namespace::Value, name)?],
            Entry::Type(name, Some([])) if import.is_hiding => {
                [Namespace::Value, Namespace::Type].into_iter().flat_map(|space| find(space, name)).collect()
            }
            Entry::Type(name, listed) => {
                let found @ (_, Entity::Type(id)) = find(Namespace::Type, name)? else { unreachable!("it is a type") };
                listed.into_iter().flatten().try_for_each(|&part| find(Namespace::Value, part).map(drop))?;
                let parts =
                    self.parts(id, listed)?.into_iter().filter(|(key, entity)| exports.get(key) == Some(entity));
                parts.chain([found]).collect()
            }
        })
    }

    pub(crate) fn import(&mut self, module: ModuleId, import: Import<'a>, source: ModuleId) {
        let mut names = self[source].exports.clone();
        if let Some(entries) = import.entries {
            let mut listed = Names::default();
            for &entry in entries {
                match self.imported(&import, entry, &names) {
                    Ok(found) => listed.extend(found),
                    Err(fault) => self.errors.extend((!import.is_hiding).then_some(fault)),
                }
            }
            names = Rc::new(match import.is_hiding {
                true => names
                    .iter()
                    .filter(|(key, _)| !listed.contains_key(key))
                    .map(|(&key, &entity)| (key, entity))
                    .collect(),
                false => listed,
            });
        }
        self[module].imports.push((import, names));
    }

    fn exported(&mut self, module: ModuleId, entry: Entry<'a>) -> Result<Found<'a>, Diagnostic> {
        let is_visible = |this: &Self, qualifier, (key, entity): &(_, Entity)| {
            this.visible(module, qualifier).any(|names| names.get(key) == Some(entity))
        };
        Ok(match entry {
            Entry::Value(name) => {
                vec![((Namespace::Value, name.text), self.lookup(module, Namespace::Value, name, std::iter::empty())?)]
            }
            Entry::Type(name, listed) => {
                let id = self.lookup_type(module, name)?;
                let parts = self
                    .parts(id, listed)?
                    .into_iter()
                    .filter(|part| is_visible(self, None, part) || is_visible(self, name.qualifier, part));
                parts.chain([((Namespace::Type, name.text), Entity::Type(id))]).collect()
            }
            Entry::Module(name) if self.visible(module, Some(name.text)).next().is_none() => {
                return Err(Diagnostic::new(name.span, format!("the module {name} is exported, but not imported")));
            }
            Entry::Module(name) => {
                let all = self.visible(module, Some(name.text)).flatten().map(|(&key, &entity)| (key, entity));
                all.filter(|found| is_visible(self, None, found)).collect()
            }
        })
    }

    pub(crate) fn export(&mut self, module: ModuleId, entries: Option<&[Entry<'a>]>) {
        let mut exports = if entries.is_none() { self[module].own.clone() } else { Names::default() };
        for &entry in entries.into_iter().flatten() {
            let (Entry::Value(name) | Entry::Type(name, _) | Entry::Module(name)) = entry;
            let found = self.exported(module, entry);
            for (key, entity) in self.report(found).into_iter().flatten() {
                if exports.insert(key, entity).is_some_and(|other| other != entity) {
                    self.errors
                        .push(Diagnostic::new(name.span, format!("two different things are exported as `{}`", key.1)));
                }
            }
        }
        // The library hides a helper by starting its name with an underscore.
        exports.retain(|(_, name), _| !self[module].is_library || !name.starts_with('_'));
        self[module].exports = Rc::new(exports);
    }
}
