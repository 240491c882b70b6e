//! Works out which names a module imports, and which it exports.

use crate::haskell::core::{Checked, Entity, Imported, ModuleId, Names, Namespace, Tables, TypeId, suggestion};
use crate::haskell::syntax::ast::{Import, ImportList, ListEntry, Members, Name, is_generated};
use kontra_cps::Diagnostic;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// An entity, with the unqualified name under which it is imported or exported.
#[derive(Clone, Copy)]
struct Named<'a> {
    text: &'a str,
    entity: Entity,
}

impl<'a> Named<'a> {
    /// Its key in a table of [`Names`].
    fn key(self) -> (Namespace, &'a str) {
        (self.entity.namespace(), self.text)
    }

    /// Whether the table has this name, and means the same entity by it.
    fn is_in(self, names: &Names<'a>) -> bool {
        names.get(&self.key()) == Some(&self.entity)
    }
}

/// The constructors and selectors of a type, or the methods of a class, that an entry of a list asks for.
fn select_members<'a>(tables: &Tables<'a>, id: TypeId, wanted: Members<'a>) -> Checked<Vec<Named<'a>>> {
    let mut members = Vec::new();
    for &con in &tables[id].constructors {
        members.push(Named { text: tables[con].name.text, entity: Entity::Con(con) });
    }
    for &var in tables[id].members.iter().chain(tables.synonyms.bundles.get(&id).into_iter().flatten()) {
        members.push(Named { text: tables[var].name.text, entity: Entity::Var(tables.bearer_of_name(var)) });
    }

    let (Members::All(listed) | Members::Listed(listed)) = wanted;
    for name in listed {
        if !members.iter().any(|member| member.text == name.text) {
            return Err(Diagnostic::new(name.span, format!("`{name}` does not belong to `{}`", tables[id].name)));
        }
    }
    if let Members::Listed(_) = wanted {
        members.retain(|member| listed.iter().any(|name| name.text == member.text));
    }
    Ok(members)
}

// Imports

/// Adds an import to a module, with the names that it brings from `exporter`.
pub(crate) fn import<'a>(tables: &mut Tables<'a>, module: ModuleId, import: Import<'a>, exporter: ModuleId) {
    let exports = Exports { module: import.module, names: Rc::clone(&tables[exporter].exports) };
    let names = match import.list {
        ImportList::All => exports.names,
        ImportList::Only(entries) => Rc::new(exports.only(tables, entries)),
        ImportList::Hiding(entries) => Rc::new(exports.without(tables, entries)),
    };
    tables[module].imports.push(Imported { syntax: import, exporter, names });
}

/// What an import can choose from.
struct Exports<'a> {
    /// The exporter's name, as the import writes it.
    module: Name<'a>,
    names: Rc<Names<'a>>,
}

impl<'a> Exports<'a> {
    fn only(&self, tables: &mut Tables<'a>, entries: &[ListEntry<'a>]) -> Names<'a> {
        let mut chosen = Names::default();
        for &entry in entries {
            match self.select(tables, entry) {
                Ok(selected) => chosen.extend(selected.iter().map(|named| (named.key(), named.entity))),
                Err(fault) => tables.errors.push(fault),
            }
        }
        chosen
    }

    /// The names that a `hiding` list leaves. It is no error to hide something that is not exported.
    fn without(&self, tables: &Tables<'a>, entries: &[ListEntry<'a>]) -> Names<'a> {
        let mut hidden = FxHashSet::default();
        for &entry in entries {
            if let ListEntry::Type(name, Members::Listed([])) = entry {
                // A capitalised name on its own hides a constructor, as well as a type or a class.
                hidden.insert((Namespace::Value, name.text));
                hidden.insert((Namespace::Type, name.text));
            } else if let Ok(selected) = self.select(tables, entry) {
                hidden.extend(selected.iter().map(|named| named.key()));
            }
        }
        self.names.iter().filter(|(key, _)| !hidden.contains(key)).map(|(&key, &entity)| (key, entity)).collect()
    }

    /// What one entry of an import list names.
    fn select(&self, tables: &Tables<'a>, entry: ListEntry<'a>) -> Checked<Vec<Named<'a>>> {
        match entry {
            // `module M` has no meaning in an import, and is treated like the name of a value.
            ListEntry::Value(name) | ListEntry::Module(name) => Ok(vec![self.find(Namespace::Value, name)?]),
            ListEntry::Type(name, members) => self.select_type(tables, name, members),
        }
    }

    fn select_type(&self, tables: &Tables<'a>, name: Name<'a>, members: Members<'a>) -> Checked<Vec<Named<'a>>> {
        let parent = self.find(Namespace::Type, name)?;
        let Entity::Type(id) = parent.entity else { unreachable!("only types are in the namespace of types") };

        // A member that is listed must be exported, while `(..)` takes just those that are.
        if let Members::Listed(listed) = members {
            for &member in listed {
                self.find(Namespace::Value, member)?;
            }
        }
        let mut selected = select_members(tables, id, members)?;
        selected.retain(|member| member.is_in(&self.names));
        selected.push(parent);
        Ok(selected)
    }

    fn find(&self, namespace: Namespace, name: Name<'a>) -> Checked<Named<'a>> {
        if let Some(&entity) = self.names.get(&(namespace, name.text)) {
            return Ok(Named { text: name.text, entity });
        }
        let fault = Diagnostic::new(name.span, format!("{} does not export `{name}`", self.module));
        Err(suggestion(fault, name.text, self.names.keys().map(|&(_, text)| text)))
    }
}

// Exports

/// Sets what a module exports, which is all that it defines if it has no list. Its own names and its imports must have
/// been entered.
pub(crate) fn export<'a>(tables: &mut Tables<'a>, module: ModuleId, list: Option<&[ListEntry<'a>]>) {
    let mut exports = match list {
        Some(entries) => listed_exports(tables, module, entries),
        None => tables[module].own.clone(),
    };
    exports.retain(|(_, text), _| !is_generated(text));
    // The library hides a helper by starting its name with an underscore.
    if tables[module].is_library {
        exports.retain(|(_, text), _| !text.starts_with('_'));
    }
    tables[module].exports = Rc::new(exports);
}

fn listed_exports<'a>(tables: &mut Tables<'a>, module: ModuleId, entries: &[ListEntry<'a>]) -> Names<'a> {
    let mut exports = Names::default();
    for &entry in entries {
        let selected = select_exports(tables, module, entry);
        let Some(selected) = tables.report(selected) else { continue };
        for named in selected {
            let earlier = *exports.entry(named.key()).or_insert(named.entity);
            if earlier == named.entity {
                continue;
            }
            // A name that the library has added gives way to the other.
            if tables.is_added_name(module, None, named.text, earlier) {
                exports.insert(named.key(), named.entity);
            } else if !tables.is_added_name(module, None, named.text, named.entity) {
                let message = format!("two different things are exported as `{}`", named.text);
                tables.errors.push(Diagnostic::new(entry.name().span, message));
            }
        }
    }
    exports
}

/// What one entry of an export list names.
fn select_exports<'a>(tables: &mut Tables<'a>, module: ModuleId, entry: ListEntry<'a>) -> Checked<Vec<Named<'a>>> {
    match entry {
        ListEntry::Value(name) => {
            let entity = tables.lookup(module, Namespace::Value, name, std::iter::empty())?;
            Ok(vec![Named { text: name.text, entity }])
        }
        ListEntry::Type(name, members) => {
            // A member is exported only if it is in scope, either unqualified or with the qualifier of its type.
            let id = tables.lookup_type(module, name)?;
            bundle_synonyms(tables, module, id, members);
            let mut selected = select_members(tables, id, members)?;
            selected.retain(|&member| {
                is_in_scope(tables, module, None, member) || is_in_scope(tables, module, name.qualifier, member)
            });
            selected.push(Named { text: name.text, entity: Entity::Type(id) });
            Ok(selected)
        }
        ListEntry::Module(name) => select_module(tables, module, name),
    }
}

/// Makes the pattern synonyms that an export lists with a type, and their fields, members of that type.
fn bundle_synonyms<'a>(tables: &mut Tables<'a>, module: ModuleId, id: TypeId, members: Members<'a>) {
    let (Members::All(listed) | Members::Listed(listed)) = members;
    for &name in listed {
        if let Ok(Entity::Var(var)) = tables.lookup(module, Namespace::Value, name, std::iter::empty())
            && tables.synonyms.owners.contains_key(&var)
        {
            tables.synonyms.bundles.entry(id).or_default().push(var);
        }
    }
}

/// `module M` exports each thing that is in scope both as `x` and as `M.x`.
fn select_module<'a>(tables: &Tables<'a>, module: ModuleId, alias: Name<'a>) -> Checked<Vec<Named<'a>>> {
    if tables.visible(module, Some(alias.text)).next().is_none() {
        return Err(Diagnostic::new(alias.span, format!("the module {alias} is exported, but not imported")));
    }
    let mut selected = Vec::new();
    for names in tables.visible(module, Some(alias.text)) {
        for (&(_, text), &entity) in names {
            let named = Named { text, entity };
            if is_in_scope(tables, module, None, named) {
                selected.push(named);
            }
        }
    }
    Ok(selected)
}

fn is_in_scope<'a>(tables: &Tables<'a>, module: ModuleId, qualifier: Option<&str>, named: Named<'a>) -> bool {
    tables.visible(module, qualifier).any(|names| named.is_in(names))
}
