//! Checks bindings against their signatures, and generalises those that have none.

use super::{BodyChecker, Snapshot};
use crate::haskell::core::{Binding, Checked, Generality, Group, Scheme, Term};
use crate::haskell::infer::assumptions::{assume_constraints, note_context_variables};
use crate::haskell::infer::schemes::scheme_of;
use crate::haskell::infer::solver::Generalised;
use crate::haskell::infer::trace::{Event, Subject};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::TypeKind;
use crate::unify::Ty;
use kontra_cps::Span;

/// What type a recursive use of a binding has, while the binding's own type is being inferred.
#[derive(Clone, Copy)]
pub(super) enum Recursion<'r, 'a> {
    /// The same type as the binding, as in Damas-Milner.
    Monomorphic,
    /// An instance of a scheme. There is one for each binding of the group.
    Assumed(&'r [Scheme<'a>]),
}

impl<'a> BodyChecker<'_, 'a> {
    /// Checks the bindings of a `let`.
    pub(super) fn check_groups(&mut self, groups: &[Group<'a>]) -> Checked<&'a [Group<'a>]> {
        let mut checked = Vec::new();
        for group in groups {
            // A binding with a signature may be used before it is checked.
            for binding in group.bindings() {
                if let Some(written) = self.cx.tables[binding.var].signature {
                    self.cx.tables[binding.var].scheme = Some(self.type_scope.signature(&mut self.cx, written)?);
                }
            }
            let mut binding_groups = Vec::new();
            for bindings in group.binding_groups {
                binding_groups.push(self.check_binding_group(bindings, group.is_recursive)?);
            }
            checked.push(Group { binding_groups: self.cx.tables.slice(&binding_groups), ..*group });
        }
        Ok(self.cx.tables.slice(&checked))
    }

    /// Checks one binding with a signature, or some without that depend on each other.
    pub(crate) fn check_binding_group(
        &mut self,
        group: &[Binding<'a>],
        is_recursive: bool,
    ) -> Checked<&'a [Binding<'a>]> {
        if self.cx.tables[group[0].var].signature.is_some() {
            debug_assert_eq!(group.len(), 1, "a binding with a signature is a binding group by itself");
            let checked = self.check_against_own_scheme(group[0])?;
            return Ok(self.cx.tables.slice(&[checked]));
        }
        let unreliable_uses = self.solver.unreliable_use_count();
        let checked = self.infer_unsigned(group, is_recursive)?;
        let is_unreliable = self.solver.unreliable_use_count() > unreliable_uses;
        for binding in group {
            self.cx.tables[binding.var].is_unreliable = is_unreliable;
        }
        Ok(self.cx.tables.slice(&checked))
    }

    /// The binding of `main`, if that is the whole group and it may be checked again for a better error.
    fn main_to_recheck(&self, group: &[Binding<'a>]) -> Option<Binding<'a>> {
        let &[main] = group else { return None };
        // An explanation must end in the error that its own steps led to.
        let is_explained = self.cx.log_position() > 0;
        if !self.cx.tables.is_main(main.var) || is_explained || self.cx.types.is_exhausted() {
            return None;
        }
        Some(main)
    }

    /// Infers a group without signatures. If it is a `main` that is not an action, the statement at fault is blamed.
    fn infer_unsigned(&mut self, group: &[Binding<'a>], is_recursive: bool) -> Checked<Vec<Binding<'a>>> {
        let start = self.snapshot();
        let inferred = self.infer_or_search(group, is_recursive);
        let Some(main) = self.main_to_recheck(group) else { return inferred };
        if inferred.is_ok() {
            let ty = scheme_of(&mut self.cx, main.var)?.ty;
            if self.cx.types.head(ty).is_none() || self.cx.is_named(ty, "IO") {
                return inferred;
            }
        } else {
            self.roll_back(start);
        }
        match self.error_in_action(main) {
            Some(fault) => Err(fault),
            None => inferred,
        }
    }

    pub(super) fn check_against_own_scheme(&mut self, binding: Binding<'a>) -> Checked<Binding<'a>> {
        let scheme = scheme_of(&mut self.cx, binding.var)?;
        self.check_against_scheme(binding, scheme)
    }

    pub(super) fn check_against_scheme(&mut self, binding: Binding<'a>, scheme: Scheme<'a>) -> Checked<Binding<'a>> {
        let outer = self.snapshot();
        // The variables of an explicit `forall` are the first of the scheme.
        if let Some(written) = self.cx.tables[binding.var].signature
            && let TypeKind::Forall { binders: Some(binders), .. } = written.kind
        {
            self.bring_into_scope(&scheme.variables[..binders.len()]);
        }
        let checked = self.check_in_current_scope(binding, scheme);
        self.leave(outer);
        checked
    }

    /// Checks a binding against a scheme, whose variables get no names in the definition.
    pub(super) fn check_in_current_scope(&mut self, binding: Binding<'a>, scheme: Scheme<'a>) -> Checked<Binding<'a>> {
        let outer = self.snapshot();
        self.cx.tables[binding.var].is_declared = true;
        self.cx.types.enter_level();
        let dictionaries = assume_constraints(&mut self.cx, scheme.context, binding.term.span);
        note_context_variables(&mut self.cx, scheme);
        let term = self.check_definition(Subject::Declared(binding.var), binding.term, scheme.ty);
        self.leave(outer);
        Ok(Binding { term: term?, dictionaries, ..binding })
    }

    /// Checks the term of a binding. The subject tells the trace whose it is.
    pub(super) fn check_definition(&mut self, subject: Subject<'a>, term: Term<'a>, ty: Ty) -> Checked<Term<'a>> {
        self.cx.record(|| Event::Enter(subject, ty));
        let checked = self.check(term, ty);
        self.cx.record(|| Event::Leave);
        checked
    }

    /// Lets the signatures inside a definition name these rigid variables, if the module asks for that.
    pub(super) fn bring_into_scope(&mut self, variables: &[Ty]) {
        if !self.cx.has(Extension::ScopedTypeVariables) {
            return;
        }
        for &variable in variables {
            self.type_scope.bind(self.cx.types.name(variable), variable);
        }
    }

    /// Infers and generalises the types of a binding group.
    pub(super) fn infer_group(
        &mut self,
        group: &[Binding<'a>],
        recursion: Recursion<'_, 'a>,
    ) -> Checked<Vec<Binding<'a>>> {
        let outer = self.snapshot();
        self.cx.types.enter_level();
        let types = self.cx.types.fresh_unknowns(group.len());
        for (position, binding) in group.iter().enumerate() {
            let variable = &mut self.cx.tables[binding.var];
            variable.is_declared = false;
            variable.scheme = Some(match recursion {
                Recursion::Monomorphic => Scheme::monomorphic(types[position]),
                Recursion::Assumed(schemes) => schemes[position],
            });
            self.cx.record(|| Event::Assume(binding.var, types[position]));
        }
        let mut checked = Vec::with_capacity(group.len());
        for (&binding, &ty) in group.iter().zip(&types) {
            let term = self.check_definition(Subject::Inferred(binding.var), binding.term, ty)?;
            checked.push(Binding { term, ..binding });
        }

        let span = group[0].term.span;
        let Generalised { scheme, dictionaries } = if is_fully_general(group) {
            self.leave_and_generalise(outer, &types, span)?
        } else {
            self.simplify(outer)?;
            self.leave(outer);
            self.solver.generalise_restricted(&mut self.cx, &types, outer.wanted, span)?
        };
        for (binding, ty) in checked.iter_mut().zip(types) {
            self.cx.tables[binding.var].scheme = Some(Scheme { ty, ..scheme });
            self.cx.record(|| Event::Generalise(binding.var, Scheme { ty, ..scheme }));
            binding.dictionaries = dictionaries;
        }
        Ok(checked)
    }

    /// Ends the inference that began at a snapshot, and quantifies all that it can in `types`.
    pub(super) fn leave_and_generalise(
        &mut self,
        outer: Snapshot<'a>,
        types: &[Ty],
        span: Span,
    ) -> Checked<Generalised<'a>> {
        self.simplify(outer)?;
        self.leave(outer);
        self.solver.generalise(&mut self.cx, self.classes, types, outer.wanted, span)
    }
}

/// Whether the monomorphism restriction spares a binding group, as it does one that has only functions.
pub(crate) fn is_fully_general(group: &[Binding]) -> bool {
    group.iter().all(|binding| binding.generality == Generality::Full)
}
