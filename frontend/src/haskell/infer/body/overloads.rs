//! Checks the definitions of overloaded names (System CT), and enters each as an instance of its name's class.

use super::BodyChecker;
use super::bindings::Recursion;
use crate::haskell::core::{Binding, Checked, Group, Scheme, TypeId, VarId};
use crate::haskell::infer::context::Context;
use crate::haskell::infer::schemes::scheme_of;
use crate::unify::Ty;
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;

/// A definition on a nested type may need ever larger constraints, so the search for contexts is cut off. It gets one
/// more round for each definition, since a constraint may have to pass through them all.
const MAX_CONTEXT_ROUNDS: usize = 8;

/// The first type of a definition, whose constraints on the names of its cycle are not simplified.
#[derive(Clone, Copy)]
struct Draft<'a> {
    binding: Binding<'a>,
    class: TypeId,
    scheme: Scheme<'a>,
}

impl<'a> BodyChecker<'_, 'a> {
    /// Enters the definitions with signatures in a cycle. They may be checked late, but all of the cycle must see them.
    /// `overloads` gives the class of each definition of an overloaded name in the module.
    pub(crate) fn declare_overloads(&mut self, cycle: Group<'a>, overloads: &FxHashMap<VarId, TypeId>) -> Checked {
        for &Binding { var, .. } in cycle.bindings() {
            if let Some(&class) = overloads.get(&var)
                && self.cx.tables[var].signature.is_some()
                && self.classes.overload_instance(self.cx.tables, class, var).is_none()
            {
                self.define_at_own_scheme(class, var)?;
            }
        }
        Ok(())
    }

    /// Checks a binding group that has definitions of overloaded names.
    pub(crate) fn check_overloads(
        &mut self,
        group: &[Binding<'a>],
        is_recursive: bool,
        overloads: &FxHashMap<VarId, TypeId>,
    ) -> Checked<&'a [Binding<'a>]> {
        let first = group[0].var;
        if is_recursive && self.cx.tables[first].signature.is_none() {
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

        let mut drafts = Vec::new();
        for &binding in &definitions {
            let scheme = scheme_of(&mut self.cx, binding.var)?;
            drafts.push(Draft { binding, class: overloads[&binding.var], scheme });
        }
        self.find_contexts(&drafts)?;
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

        let own = self.cx.types.apply_constructor(class, &[ty]);
        self.solver.discard_if(start.wanted, |constraint| assume_own_call(&mut self.cx, constraint, own));

        let scheme = self.leave_and_generalise(start, &[ty], binding.term.span)?.scheme;
        self.solver.discard_since(start.wanted);
        self.classes.define_overload(&mut self.cx, class, binding.var, scheme);
        Ok(())
    }

    /// Gives the definitions their least contexts. Each is first taken to need none of the cycle's names, and then what
    /// its draft needs under the others' contexts, up to a fixed point. Unfolding the drafts instead would never end
    /// on a nested type.
    fn find_contexts(&mut self, drafts: &[Draft<'a>]) -> Checked {
        for &Draft { binding, class, scheme } in drafts {
            let mut context = scheme.context.to_vec();
            context.retain(|&constraint| drafts.iter().all(|draft| draft.class != self.cx.types.class_of(constraint)));
            let assumed = Scheme { context: self.cx.tables.slice(&context), ..scheme };
            self.classes.define_overload(&mut self.cx, class, binding.var, assumed);
        }

        let mut rounds_left = MAX_CONTEXT_ROUNDS + drafts.len();
        while let Some(changed) = self.improve_drafts(drafts)? {
            rounds_left -= 1;
            if rounds_left == 0 {
                let name = self.cx.tables[changed].name;
                let message = format!("this definition of `{name}` has no type: its constraints keep growing");
                return Err(Diagnostic::new(name.span, message).note("each recursive call needs one at a larger type"));
            }
        }
        Ok(())
    }

    /// Simplifies each draft under the definitions as they stand. Gives a definition whose type that changed, if any.
    fn improve_drafts(&mut self, drafts: &[Draft<'a>]) -> Checked<Option<VarId>> {
        let mut changed = None;
        for &Draft { binding, class, scheme } in drafts {
            let start = self.snapshot();
            self.cx.types.enter_level();
            let (_, ty) = self.instantiate(scheme, binding.term.span);
            let found = self.leave_and_generalise(start, &[ty], binding.term.span)?.scheme;
            self.solver.discard_since(start.wanted);

            let assumed = scheme_of(&mut self.cx, binding.var)?;
            if !found.subsumes(self.cx.types, assumed) || !assumed.subsumes(self.cx.types, found) {
                self.classes.define_overload(&mut self.cx, class, binding.var, found);
                changed = Some(binding.var);
            }
        }
        Ok(changed)
    }
}

/// Takes a use of a definition's name to be a call to that definition, if it can have the definition's own type.
///
/// A call on a part of a nested type, such as the `T b a` in a `T a b`, is not taken so. It would narrow the
/// definition to `T a a`.
fn assume_own_call(cx: &mut Context, constraint: Ty, own: Ty) -> bool {
    let mut data_parameters = cx.types.parameters(cx.types.arguments(own)[0]);
    data_parameters.retain(|&ty| cx.types.head(ty).is_some_and(|id| !cx.tables.is_library_type(id)));
    let unknowns = cx.types.unknowns(&data_parameters);

    let mark = cx.types.mark();
    if !cx.try_unify(constraint, own) {
        return false;
    }
    let are_unsolved = unknowns.iter().all(|&unknown| cx.types.is_unknown(unknown));
    if are_unsolved && cx.types.unknowns(&unknowns).len() == unknowns.len() {
        return true;
    }
    cx.types.undo(mark);
    false
}
