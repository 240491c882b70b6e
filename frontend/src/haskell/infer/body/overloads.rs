//! Checks the definitions of overloaded names (System CT), and enters each as an instance of its name's class.

use super::BodyChecker;
use super::bindings::Recursion;
use crate::haskell::core::{Binding, Checked, Group, TypeId, VarId};
use crate::haskell::infer::schemes::scheme_of;
use rustc_hash::FxHashMap;

impl<'a> BodyChecker<'_, 'a> {
    /// Checks a binding group that has definitions of overloaded names. `cycle` is the group of all that it is
    /// recursive with, and `overloads` gives the class of each such definition in the module.
    pub(crate) fn check_overloads(
        &mut self,
        group: &[Binding<'a>],
        cycle: Group<'a>,
        overloads: &FxHashMap<VarId, TypeId>,
    ) -> Checked<&'a [Binding<'a>]> {
        // A definition with a signature may be checked late, but the rest of its cycle must see it.
        for &Binding { var, .. } in cycle.bindings() {
            if let Some(&class) = overloads.get(&var)
                && self.cx.tables[var].signature.is_some()
                && self.classes.overload_instance(self.cx.tables, class, var).is_none()
            {
                self.define_at_own_scheme(class, var)?;
            }
        }

        let first = group[0].var;
        if cycle.is_recursive && self.cx.tables[first].signature.is_none() {
            return self.infer_recursive_overloads(group, overloads);
        }
        debug_assert_eq!(group.len(), 1);
        let checked = self.check_binding_group(group, false)?;
        self.define_at_own_scheme(overloads[&first], first)?;
        Ok(checked)
    }

    fn define_at_own_scheme(&mut self, class: TypeId, var: VarId) -> Checked {
        let scheme = scheme_of(&mut self.cx, var)?;
        self.classes.define_overload(&mut self.cx, class, var, scheme);
        Ok(())
    }

    /// Proposes a type for each definition, and then checks the definition against it.
    fn infer_recursive_overloads(
        &mut self,
        group: &[Binding<'a>],
        overloads: &FxHashMap<VarId, TypeId>,
    ) -> Checked<&'a [Binding<'a>]> {
        let (definitions, ordinary): (Vec<Binding>, Vec<Binding>) =
            group.iter().partition(|binding| overloads.contains_key(&binding.var));

        // The first types are found while the constraints on these names are left unsolved.
        self.classes.set_unfinished_overloads(definitions.iter().map(|binding| overloads[&binding.var]).collect());
        let drafted = self.draft_all(&definitions, &ordinary, overloads);
        self.classes.set_unfinished_overloads(Vec::new());
        let mut checked = drafted?;

        for &binding in &definitions {
            self.improve_draft(binding, overloads[&binding.var])?;
        }
        for &binding in &definitions {
            checked.push(self.check_against_own_scheme(binding)?);
        }
        Ok(self.cx.tables.slice(&checked))
    }

    /// Infers the ordinary bindings, which it gives, and then a first type for each definition.
    fn draft_all(
        &mut self,
        definitions: &[Binding<'a>],
        ordinary: &[Binding<'a>],
        overloads: &FxHashMap<VarId, TypeId>,
    ) -> Checked<Vec<Binding<'a>>> {
        let checked =
            if ordinary.is_empty() { Vec::new() } else { self.infer_group(ordinary, Recursion::Monomorphic)? };
        for &binding in definitions {
            self.draft(binding, overloads[&binding.var])?;
        }
        Ok(checked)
    }

    fn draft(&mut self, binding: Binding<'a>, class: TypeId) -> Checked {
        let start = self.snapshot();
        self.cx.types.enter_level();
        let (_, ty) = self.infer(binding.term)?;

        // A use of its own name that can have the definition's own type is taken to be a call to this definition.
        let own = self.cx.types.apply_constructor(class, &[ty]);
        self.solver.discard_if(start.wanted, |constraint| self.cx.try_unify(constraint, own));

        let scheme = self.leave_and_generalise(start, &[ty], binding.term.span)?.scheme;
        self.solver.discard_since(start.wanted);
        self.classes.define_overload(&mut self.cx, class, binding.var, scheme);
        Ok(())
    }

    /// Simplifies the context of a first type, now that all the definitions are known.
    fn improve_draft(&mut self, binding: Binding<'a>, class: TypeId) -> Checked {
        let start = self.snapshot();
        let draft = scheme_of(&mut self.cx, binding.var)?;
        self.cx.types.enter_level();
        let (_, ty) = self.instantiate(draft, binding.term.span);
        let scheme = self.leave_and_generalise(start, &[ty], binding.term.span)?.scheme;
        self.classes.define_overload(&mut self.cx, class, binding.var, scheme);
        Ok(())
    }
}
