//! Checks top-level definitions: all of a user's module, and those of the library when they are first needed.

use super::top_level::TopLevel;
use super::{Checked, Checker, Scheme, Scope};
use crate::haskell::names::Resolver;
use crate::haskell::syntax::ast::Decl;
use crate::haskell::tables::*;
use crate::haskell::term::{Binding, Generality};
use kontra_cps::Diagnostic;

impl<'a> Checker<'a> {
    /// Runs a check with nothing local in scope, and solves all that it wants but for the module's own unknowns.
    pub(super) fn at_top_level<T>(
        &mut self,
        module: ModuleId,
        check: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer =
            (self.snapshot(), std::mem::take(&mut self.type_variables), std::mem::replace(&mut self.module, module));
        (self.scope, self.store.level) = (Scope::default(), 0);
        let (steps, search) = (self.store.steps.replace(0), std::mem::take(&mut self.search));
        let result = check(self).and_then(|value| self.finish(outer.0.wanted, 1).map(|()| value));
        if result.is_err() {
            self.roll_back(outer.0);
        }
        self.leave(outer.0);
        if result.is_ok() || !self.store.is_exhausted() {
            self.store.steps.set(steps);
        }
        (self.type_variables, self.module, self.search) = (outer.1, outer.2, search);
        result
    }

    pub(crate) fn scheme_of(&mut self, var: VarId) -> Checked<Scheme<'a>> {
        let Variable { scheme, origin, module, signature, name, .. } = self.tables[var];
        let scheme = match (scheme, origin, signature) {
            (Some(scheme), ..) => return Ok(scheme),
            (_, Origin::InstanceMethod(instance, index, _), _) => self.method_scheme(instance, index),
            (_, Origin::Selector(data), _) => self.selector_scheme(var, data)?,
            (_, Origin::Method(class, _), None) => self.overloaded_scheme(class),
            (.., Some(written)) => self.at_top_level(module, |this| this.signature(written))?,
            _ => return Err(Diagnostic::new(name.span, format!("`{name}` needs a signature"))),
        };
        Ok(*self.tables[var].scheme.insert(scheme))
    }

    /// It takes the instance's dictionaries, and then the method's own.
    fn method_scheme(&mut self, instance: InstanceId, index: usize) -> Scheme<'a> {
        let Instance { class, scheme: outer, .. } = self.tables[instance];
        let method = self.tables[self.tables[class].members[index]].scheme.expect("the class is declared");
        let (parameters, own) = method.variables.split_at(self.tables[class].class.parameters.len());
        let mut substitution = self.rigid_for(own, 1);
        let variables: Vec<_> =
            outer.variables.iter().copied().chain(substitution.iter().map(|&(_, rigid)| rigid)).collect();
        substitution.extend(parameters.iter().copied().zip(self.store.spine(outer.ty).1));
        let inner = self.substitute_scheme(method, &substitution);
        Scheme {
            variables: self.tables.slice(&variables),
            context: self.tables.slice(&[outer.context, &inner.context[1..]].concat()),
            ty: inner.ty,
        }
    }

    fn selector_scheme(&mut self, label: VarId, data: TypeId) -> Checked<Scheme<'a>> {
        let position = |&con: &ConId| Some((con, self.tables[con].labels.iter().position(|&own| own == label)?));
        let (con, index) =
            self.tables[data].constructors.iter().find_map(position).expect("some constructor has the field");
        let typing = self.tables[con].typing;
        let record =
            typing.fields.iter().fold(typing.scheme.ty, |ty, _| self.as_function(ty).map_or(ty, |(_, result)| result));
        if typing.existentials.iter().any(|&hidden| {
            self.store.mentions(typing.fields[index], &[hidden]) && !self.store.mentions(record, &[hidden])
        }) {
            let name = self.tables[label].name;
            return Err(Diagnostic::new(
                name.span,
                format!("the field `{name}` has a hidden type, so only a pattern can select it"),
            ));
        }
        Ok(Scheme {
            variables: typing.scheme.variables,
            context: &[],
            ty: self.function(&[record], typing.fields[index]),
        })
    }

    /// The checked definition of a global, unless it is a method or is foreign.
    pub(crate) fn definition(&mut self, var: VarId) -> Checked<Option<Binding<'a>>> {
        let Variable { definition, origin, module, name, .. } = self.tables[var];
        let mut resolver = Resolver::new(&mut self.tables, module, None);
        let (term, scoped) = match origin {
            _ if definition.is_some() => return Ok(definition),
            Origin::Local | Origin::TopLevel | Origin::Method(..) | Origin::Foreign(_) => return Ok(None),
            Origin::Library(clauses) => (resolver.definition(name, clauses), &[][..]),
            Origin::Selector(data) => (resolver.selector(var, data), &[][..]),
            Origin::DefaultMethod(class, clauses) => {
                (resolver.definition(name, clauses), self.tables[class].class.parameters)
            }
            Origin::InstanceMethod(instance, _, Some(clauses)) => {
                (resolver.definition(name, clauses), self.tables[instance].scheme.variables)
            }
            Origin::InstanceMethod(instance, index, None) => (self.derived_method(instance, index)?, &[][..]),
        };
        let scheme = self.scheme_of(var)?;
        let binding = self.at_top_level(module, |this| {
            this.scope_variables(scoped);
            this.check_declared(Binding { var, term, generality: Generality::Full, dictionaries: &[] }, scheme)
        })?;
        if !self.tables[module].is_library && !matches!(origin, Origin::InstanceMethod(.., None)) {
            self.warn_of_coverage(binding.term);
        }
        Ok(Some(*self.tables[var].definition.insert(binding)))
    }

    /// Checks every definition of a user's module.
    pub(crate) fn check_module(
        &mut self,
        module: ModuleId,
        ids: &[TypeId],
        instances: &[InstanceId],
        declarations: &[Decl<'a>],
        is_main: bool,
    ) {
        let (groups, overloads) = Resolver::new(&mut self.tables, module, None).top_level(declarations);
        if !self.tables.errors.is_empty() {
            return;
        }
        let main = self.tables[module].own.get(&(Namespace::Value, "main")).copied().filter(|_| is_main);
        let parts = groups.iter().flat_map(|&group| group.parts.iter().map(move |&part| (part, group))).collect();
        self.check_top_level(TopLevel { module, parts, overloads, main, starts: Vec::new() });
        if self.store.is_exhausted() {
            return self.wanted.clear();
        }
        self.check_members(ids, instances, declarations, module);
        self.module = module;
        self.store.reset_steps();
        if self.tables.errors.is_empty() {
            let finished = self.finish(0, 0);
            self.tables.report(finished);
        }
        self.wanted.clear();
    }

    fn check_members(&mut self, ids: &[TypeId], instances: &[InstanceId], declarations: &[Decl<'a>], module: ModuleId) {
        let mut defaults: Vec<_> =
            ids.iter().flat_map(|&id| self.tables[id].class.defaults.values().copied()).collect();
        defaults.sort_unstable();
        let selectors = ids
            .iter()
            .filter(|&&id| self.tables[id].constructors.len() > 1)
            .flat_map(|&id| self.tables[id].members.clone());
        for var in selectors.chain(defaults).collect::<Vec<_>>() {
            let checked = if self.scheme_of(var).is_ok() { self.definition(var) } else { Ok(None) };
            self.tables.report(checked);
        }
        for &instance in instances {
            let checked = self.check_instance(instance);
            self.tables.report(checked);
        }
        for declaration in declarations {
            if let Decl::Foreign(foreign) = declaration
                && let Some(&Entity::Var(var)) = self.tables[module].own.get(&(Namespace::Value, foreign.name.text))
            {
                let checked = crate::haskell::convert::foreign_signature(self, var);
                self.tables.report(checked);
            }
        }
    }

    pub(crate) fn check_main(&mut self, main: VarId) -> Checked {
        let (span, scheme, result) = (self.tables[main].name.span, self.scheme_of(main)?, self.store.meta());
        let ((context, ty), action) = (self.store.instantiate(scheme), self.known("IO", &[result]));
        if !context.is_empty() {
            return Err(Diagnostic::new(span, "`main` must have a type without constraints, such as `IO ()`"));
        }
        self.expect("`main`", span, ty, action)
    }
}
