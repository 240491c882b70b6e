//! Declares pattern synonyms, which the parser has made into functions, and translates their uses.

use super::Resolver;
use super::binders::bound_names;
use super::dependencies::{UnsortedBinding, dependency_graph};
use crate::haskell::core::{ConId, Entity, ModuleId, Namespace, Pattern, PatternSynonym, Tables, Term};
use crate::haskell::syntax::ast;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// Enters a synonym whose functions and data have been declared. One whose name is taken has been reported.
pub(super) fn declare_synonym<'a>(tables: &mut Tables<'a>, module: ModuleId, synonym: &ast::PatternSynonym<'a>) {
    let Some(matcher) = tables.own_variable(module, synonym.name.text) else { return };
    let Some(&Entity::Con(con)) = tables[module].own.get(&(Namespace::Value, synonym.success.text)) else { return };
    let builder = synonym.builder.and_then(|name| tables.own_variable(module, name.text));
    tables.synonyms.definitions.insert(con, PatternSynonym { matcher, builder });
    tables.synonyms.owners.insert(matcher, con);
    tables[con].name = synonym.name;

    if synonym.is_record {
        let labels: Vec<_> =
            synonym.parameters.iter().filter_map(|name| tables.own_variable(module, name.text)).collect();
        tables.synonyms.owners.extend(labels.iter().map(|&selector| (selector, con)));
        tables[con].labels = tables.slice(&labels);
    }
}

/// Reports each parameter of a synonym that its pattern does not bind, or that is named twice.
pub(super) fn check_parameters<'a>(tables: &mut Tables<'a>, module: ModuleId, synonym: &ast::PatternSynonym<'a>) {
    let bound = bound_names(tables, module, synonym.pattern);
    for (position, parameter) in synonym.parameters.iter().enumerate() {
        let is_parameter = |name: &ast::Name| name.text == parameter.text;
        if !bound.iter().any(is_parameter) {
            let message = format!("the pattern of `{}` does not bind `{parameter}`", synonym.name);
            tables.errors.push(Diagnostic::new(parameter.span, message));
        } else if let Some(first) = synonym.parameters[..position].iter().find(|name| is_parameter(name)) {
            tables.errors.push(super::defined_twice(*parameter, first.span));
        }
    }
}

/// Reports the synonyms whose patterns lead back to them, through other synonyms or through the functions of views.
pub(super) fn check_recursion(tables: &mut Tables, bindings: &[UnsortedBinding]) {
    let mut matchers = FxHashMap::default();
    for (position, unsorted) in bindings.iter().enumerate() {
        if let Some(con) = tables.synonyms.matched_by(unsorted.binding.var)
            && let Some(builder) = tables.synonyms.definitions[&con].builder
        {
            matchers.insert(builder, position);
        }
    }

    // As in GHC, to build a synonym is to depend on its pattern, and the equations of a builder may use anything.
    let mut successors = dependency_graph(bindings);
    for (unsorted, used) in bindings.iter().zip(&mut successors) {
        if let Some(&matcher) = matchers.get(&unsorted.binding.var) {
            *used = vec![matcher];
        }
    }

    for members in strongly_connected_components(&successors) {
        let is_recursive = members.len() > 1 || successors[members[0]].contains(&members[0]);
        let synonym = members.iter().find_map(|&member| tables.synonyms.matched_by(bindings[member].binding.var));
        if is_recursive && let Some(con) = synonym {
            let name = tables[con].name;
            let fault = Diagnostic::new(name.span, format!("the synonym `{name}` is defined in terms of itself"));
            tables.errors.push(fault.note("neither its pattern nor a function that the pattern calls may mention it"));
        }
    }
}

impl<'a> Resolver<'a, '_> {
    /// The pattern for a constructor or a synonym that the source names.
    pub(super) fn match_named(&mut self, con: ConId, span: Span, fields: &[Pattern<'a>]) -> Pattern<'a> {
        let pattern = self.constructor_pattern(con, span, fields);
        let Some(synonym) = self.tables.synonyms.definitions.get(&con) else { return pattern };
        let matcher = self.use_variable(synonym.matcher, span);
        self.view(span, pattern, |this, value| this.apply(span, matcher, &[value]))
    }

    /// The application of a constructor or a synonym that the source names.
    pub(super) fn build_named(&mut self, con: ConId, span: Span, arguments: &[Term<'a>]) -> Term<'a> {
        let Some(synonym) = self.tables.synonyms.definitions.get(&con) else {
            return self.construct(con, span, arguments);
        };
        let Some(builder) = synonym.builder else {
            let message = format!("the synonym `{}` can only be a pattern", self.tables[con].name);
            let advice = "to use it in an expression, define it with `=`, or give it a `where`";
            return self.error_term(Diagnostic::new(span, message).note(advice));
        };
        let builder = self.use_variable(builder, span);
        self.apply(span, builder, arguments)
    }
}
