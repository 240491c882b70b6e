//! Finds what a name means at the top level of a module.

use crate::haskell::syntax::ast::{Fixity, Name};
use crate::haskell::tables::*;
use kontra_cps::{Diagnostic, Span};

/// Adds the candidate that looks most like a misspelt name, if one is close.
pub(crate) fn suggestion<'c>(fault: Diagnostic, name: &str, candidates: impl Iterator<Item = &'c str>) -> Diagnostic {
    let distances = candidates.map(|candidate| (strsim::osa_distance(name, candidate), candidate));
    match distances.filter(|&(distance, _)| distance > 0 && distance <= (name.len() / 3).clamp(1, 3)).min() {
        Some((_, candidate)) if name.len() > 1 => fault.note(format!("did you mean `{candidate}`?")),
        _ => fault,
    }
}

impl<'a> Tables<'a> {
    /// The tables in which a name with this qualifier is looked up, the module's own first.
    pub(super) fn visible(&self, module: ModuleId, qualifier: Option<&str>) -> impl Iterator<Item = &Names<'a>> {
        let module = &self[module];
        let imports = module
            .imports
            .iter()
            .filter(move |(import, _)| qualifier.map_or(!import.is_qualified, |alias| alias == import.alias));
        qualifier
            .is_none_or(|name| name == module.name)
            .then_some(&module.own)
            .into_iter()
            .chain(imports.map(|(_, names)| &**names))
    }

    /// `locals` are offered as corrections, along with what the module sees.
    pub(crate) fn lookup(
        &mut self,
        module: ModuleId,
        namespace: Namespace,
        name: Name<'a>,
        locals: impl Iterator<Item = &'a str>,
    ) -> Result<Entity, Diagnostic> {
        if name.text.starts_with('(') {
            let data =
                self.tuple(name.text.len() - usize::from(name.text != "()") - 2 * usize::from(name.text == "()"));
            return Ok(if namespace == Namespace::Type {
                Entity::Type(data)
            } else {
                Entity::Con(self[data].constructors[0])
            });
        }
        let is_syntax =
            matches!((namespace, name.text), (_, "[]") | (Namespace::Value, ":") | (Namespace::Type, "->" | "*"));
        let mut found = self
            .visible(if is_syntax { BASE } else { module }, name.qualifier)
            .filter_map(|names| names.get(&(namespace, name.text)));
        let Some(&first) = found.next() else { return Err(self.not_in_scope(module, namespace, name, locals)) };
        // The library's own definitions shadow its imports, which spares it long `hiding` lists.
        let Some(&other) = found.find(|&&other| other != first).filter(|_| !self[module].is_library) else {
            return Ok(first);
        };
        let fault = Diagnostic::new(name.span, format!("`{name}` is ambiguous"));
        let [first, other] = [first, other].map(|entity| {
            let import =
                self[module].imports.iter().find(|(_, names)| names.get(&(namespace, name.text)) == Some(&entity));
            import.map_or("defined in this module".into(), |(import, _)| format!("imported from {}", import.module))
        });
        Err(fault
            .note(format!("it could be the one {first}, or the one {other}"))
            .note("hide one in its import, or qualify the name"))
    }

    fn not_in_scope(
        &self,
        module: ModuleId,
        namespace: Namespace,
        name: Name,
        locals: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let what = match namespace {
            Namespace::Type => "type or class",
            Namespace::Value if name.is_constructor() => "constructor",
            Namespace::Value => "variable",
        };
        let fault = Diagnostic::new(name.span, format!("the {what} `{name}` is not in scope"));
        if let Some(qualifier) = name.qualifier.filter(|_| self.visible(module, name.qualifier).next().is_none()) {
            return fault.note(format!("no module is imported as `{qualifier}`"));
        }
        let globals = self
            .visible(module, name.qualifier)
            .flat_map(|names| names.keys())
            .filter(|(space, _)| *space == namespace);
        suggestion(fault, name.text, globals.map(|&(_, text)| text).chain(locals))
    }

    pub(crate) fn lookup_type(&mut self, module: ModuleId, name: Name<'a>) -> Result<TypeId, Diagnostic> {
        let Entity::Type(id) = self.lookup(module, Namespace::Type, name, std::iter::empty())? else {
            unreachable!("it is a type")
        };
        Ok(id)
    }

    pub(crate) fn known_var(&self, name: &'static str) -> VarId {
        let Some(&Entity::Var(var)) = self[BASE].own.get(&(Namespace::Value, name)) else {
            unreachable!("the library has `{name}`")
        };
        var
    }

    pub(crate) fn known_con(&self, name: &'static str) -> ConId {
        let Some(&Entity::Con(con)) = self[BASE].own.get(&(Namespace::Value, name)) else {
            unreachable!("the library has `{name}`")
        };
        con
    }

    pub(crate) fn known_type(&self, name: &'static str) -> TypeId {
        let Some(&Entity::Type(id)) = self[BASE].own.get(&(Namespace::Type, name)) else {
            unreachable!("the library has `{name}`")
        };
        id
    }

    /// The name of a type of the library's base, or nothing for any other type.
    pub(crate) fn known_name(&self, id: TypeId) -> &'a str {
        if self[id].module == BASE { self[id].name.text } else { "" }
    }

    /// The type of tuples of a size, which is made when it is first needed.
    pub(crate) fn tuple(&mut self, size: usize) -> TypeId {
        let text = format!("({})", ",".repeat(size.max(1) - 1));
        if let Some(&Entity::Type(id)) = self[BASE].own.get(&(Namespace::Type, &*text)) {
            return id;
        }
        let text = self.text(&text);
        let data = self.built_in_type(text, size);
        self.built_in_constructor(data, text, size, Fixity::default());
        data
    }

    pub(super) fn built_in_type(&mut self, name: &'a str, parameters: usize) -> TypeId {
        let id = self.type_constructor(Name::plain(name, Span::default()), BASE, TypeDefinition::BuiltIn(parameters));
        self[BASE].own.insert((Namespace::Type, name), Entity::Type(id));
        id
    }

    pub(super) fn built_in_constructor(&mut self, data: TypeId, text: &'a str, arity: usize, fixity: Fixity) {
        let (name, tag, is_strict) =
            (Name::plain(text, Span::default()), self[data].constructors.len(), self.slice(&vec![false; arity]));
        let con = Constructor {
            name,
            data,
            tag,
            fixity,
            is_infix: text == ":",
            labels: &[],
            is_strict,
            typing: Default::default(),
        }
        .add_to(self);
        self[data].constructors.push(con);
        self[BASE].own.insert((Namespace::Value, text), Entity::Con(con));
    }
}
