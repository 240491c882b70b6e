//! Finds what a name means at the top level of a module.

use super::newcomers::advice_for_name;
use super::{
    BASE, Checked, Entity, MAIN_MODULE, ModuleId, Names, Namespace, Origin, Tables, TypeId, VarId, prefix_form,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::Name;
use kontra_cps::Diagnostic;

/// A suggestion may differ by one edit for every this many bytes of the name, since a longer name invites more slips.
const BYTES_PER_EDIT: usize = 3;
/// A candidate that is further away than this is a different name, however long it is.
const MAX_EDITS: usize = 3;

/// Adds the candidate that looks most like a misspelt name, if one is close.
pub(crate) fn suggestion<'c>(fault: Diagnostic, name: &str, candidates: impl Iterator<Item = &'c str>) -> Diagnostic {
    // Any name of one letter is one edit away from any other.
    if name.len() <= 1 {
        return fault;
    }
    let close = 1..=(name.len() / BYTES_PER_EDIT).clamp(1, MAX_EDITS);
    let distances = candidates.map(|candidate| (strsim::osa_distance(name, candidate), candidate));
    match distances.filter(|(distance, _)| close.contains(distance)).min() {
        Some((_, closest)) => fault.note(format!("did you mean `{closest}`?")),
        None => fault,
    }
}

impl<'a> Tables<'a> {
    /// The variable that a module defines at its top level under a name.
    pub(crate) fn own_variable(&self, module: ModuleId, name: &str) -> Option<VarId> {
        match self[module].own.get(&(Namespace::Value, name)) {
            Some(&Entity::Var(var)) => Some(var),
            _ => None,
        }
    }

    /// Whether a variable is the `main` that a program defines.
    pub(crate) fn is_main(&self, var: VarId) -> bool {
        let module = self[var].module;
        self[module].name == MAIN_MODULE && self.own_variable(module, "main") == Some(var)
    }

    /// The class of a name that a module overloads.
    pub(crate) fn overloaded(&self, module: ModuleId, name: &str) -> Option<TypeId> {
        self.class_of_overloaded(self.own_variable(module, name)?)
    }

    /// The class of a variable, if it is an overloaded name.
    pub(crate) fn class_of_overloaded(&self, var: VarId) -> Option<TypeId> {
        match self[var].origin {
            Origin::Method(class, _) if self.is_overloaded(class) => Some(class),
            _ => None,
        }
    }

    /// The tables in which a name with this qualifier is looked up, the module's own first.
    pub(crate) fn visible(&self, module: ModuleId, qualifier: Option<&str>) -> impl Iterator<Item = &Names<'a>> {
        let module = &self[module];
        let sees_own = qualifier.is_none_or(|name| name == module.name);
        let own = if sees_own { Some(&module.own) } else { None };
        own.into_iter().chain(module.imports_as(qualifier).map(|import| &*import.names))
    }

    /// What a name means in a module. If it means nothing, the error suggests a name from `locals` or from the module.
    pub(crate) fn lookup(
        &mut self,
        module: ModuleId,
        namespace: Namespace,
        name: Name<'a>,
        locals: impl Iterator<Item = &'a str>,
    ) -> Checked<Entity> {
        if name.text.starts_with('(') {
            return Ok(self.lookup_tuple(namespace, name.text));
        }

        // Some names are syntax, and so need no import.
        let is_syntax = match (namespace, name.text) {
            (_, "[]") | (Namespace::Value, ":") | (Namespace::Type, "->" | "~") => true,
            (Namespace::Type, "*") => name.qualifier.is_none() && self[module].extensions.has(Extension::StarIsType),
            _ => false,
        };
        let scope = if is_syntax { BASE } else { module };
        let mut found = self.visible(scope, name.qualifier).filter_map(|names| names.get(&(namespace, name.text)));
        let Some(&first) = found.next() else { return Err(self.not_in_scope(module, namespace, name, locals)) };

        // The library's own definitions shadow its imports, which spares it long `hiding` lists.
        if self[module].is_library {
            return Ok(first);
        }
        // So do those of a file that is explained, since a textbook's examples define the Prelude's names again.
        if self[module].is_explained && self[module].own.get(&(namespace, name.text)) == Some(&first) {
            return Ok(first);
        }
        let mut meanings: Vec<_> = found.copied().filter(|&other| other != first).collect();
        let Some(&other) = meanings.first() else { return Ok(first) };

        // A name that the library has added gives way to any other meaning.
        meanings.push(first);
        meanings.retain(|&entity| !self.is_added_name(module, name.qualifier, name.text, entity));
        match meanings.split_first() {
            Some((&winner, rest)) if rest.iter().all(|&entity| entity == winner) => Ok(winner),
            _ => Err(self.ambiguity(module, namespace, name, first, other)),
        }
    }

    fn ambiguity(
        &self,
        module: ModuleId,
        namespace: Namespace,
        name: Name,
        first: Entity,
        other: Entity,
    ) -> Diagnostic {
        let exporter = |entity| self.exporter(module, namespace, name, entity);
        let provenance = |entity| match exporter(entity) {
            Some(exporter) => format!("imported from {exporter}"),
            None => "defined in this module".into(),
        };
        let mut fault = Diagnostic::new(name.span, format!("`{name}` is ambiguous")).note(format!(
            "it could be the one {}, or the one {}",
            provenance(first),
            provenance(other)
        ));
        if let Some(exporter) = exporter(other) {
            let item = prefix_form(name.text);
            fault = fault.note(format!("hide one, as in `import {exporter} hiding ({item})`, or qualify the name"));
        }
        fault
    }

    pub(crate) fn lookup_type(&mut self, module: ModuleId, name: Name<'a>) -> Checked<TypeId> {
        match self.lookup(module, Namespace::Type, name, std::iter::empty())? {
            Entity::Type(id) => Ok(id),
            Entity::Var(_) | Entity::Con(_) => unreachable!("only types are in the namespace of types"),
        }
    }

    /// The class of the overloaded name that a constraint is on.
    pub(crate) fn lookup_overloaded(&mut self, module: ModuleId, name: Name<'a>) -> Checked<TypeId> {
        if let Entity::Var(var) = self.lookup(module, Namespace::Value, name, std::iter::empty())?
            && let Some(class) = self.class_of_overloaded(var)
        {
            return Ok(class);
        }
        let fault = Diagnostic::new(name.span, format!("`{name}` is not overloaded, so a context cannot ask for it"));
        Err(fault.note("only a name that is defined with `overload` can have a type in a context"))
    }

    /// `()`, `(,)`, `(,,)` and so on.
    fn lookup_tuple(&mut self, namespace: Namespace, name: &str) -> Entity {
        let commas = name.len() - "()".len();
        let data = self.tuple(if commas == 0 { 0 } else { commas + 1 });
        match namespace {
            Namespace::Type => Entity::Type(data),
            Namespace::Value => Entity::Con(self[data].constructors[0]),
        }
    }

    /// The module from which an entity is imported under a name, unless it is the importer's own.
    fn exporter(&self, module: ModuleId, namespace: Namespace, name: Name, entity: Entity) -> Option<&'a str> {
        let mut imports = self[module].imports.iter();
        let import = imports.find(|import| import.names.get(&(namespace, name.text)) == Some(&entity))?;
        Some(import.syntax.module.text)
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
            Namespace::Value if prefix_form(name.text) != name.text => "operator",
            Namespace::Value => "variable",
        };
        let fault = Diagnostic::new(name.span, format!("the {what} `{name}` is not in scope"));
        if let Some(qualifier) = name.qualifier
            && self.visible(module, name.qualifier).next().is_none()
        {
            return fault.note(format!("no module is imported as `{qualifier}`"));
        }
        if name.qualifier.is_none()
            && let Some(advice) = advice_for_name(namespace, name.text)
        {
            return suggestion(fault.note(advice), name.text, locals);
        }
        if namespace == Namespace::Value
            && self.visible(module, name.qualifier).any(|names| names.contains_key(&(Namespace::Type, name.text)))
        {
            return fault.note(format!("`{name}` is a type or a class, but a value is needed here"));
        }
        let visible = self.visible(module, name.qualifier).flat_map(|names| names.keys());
        let globals = visible.filter(|&&(own, _)| own == namespace).map(|&(_, text)| text);
        suggestion(fault, name.text, globals.chain(locals))
    }
}
