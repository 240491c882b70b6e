//! Body inference: checks terms, patterns and bindings, and gives them back with dictionaries and casts.

mod advice;
mod application;
mod bindings;
mod expressions;
mod gadt_search;
mod instance_signatures;
mod matches;
mod overloads;
mod patterns;
mod proposals;
mod type_arguments;

use super::assumptions::Guesses;
use super::classes::ClassEnv;
use super::context::{Context, Scope};
use super::gadt::{History, Survey};
use super::schemes::{check_main, scheme_of};
use super::solver::{Checkpoint, Solver};
use super::trace::Event;
use super::written::TypeScope;
use crate::haskell::core::{Binding, Checked, EvidenceId, Origin, Scheme, VarId, Variable};
use crate::unify::{Mark, Ty};
use kontra_cps::Span;
use proposals::Effort;

pub(super) use bindings::is_fully_general;

/// Checks one definition of the context's module against its scheme.
pub(crate) fn check_global<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &mut ClassEnv,
    solver: &mut Solver<'a>,
    binding: Binding<'a>,
) -> Checked<Binding<'a>> {
    let scheme = scheme_of(cx, binding.var)?;
    // A method that is written out may name the type variables of its class or its instance.
    let scoped: &[Ty] = match cx.tables[binding.var].origin {
        Origin::DefaultMethod(class, _) => cx.tables[class].class.parameters,
        Origin::InstanceMethod(instance, _, Some(_)) => cx.tables[instance].scheme.variables,
        _ => &[],
    };
    BodyChecker::run(cx, classes, solver, &mut History::default(), |checker| {
        checker.bring_into_scope(scoped);
        match checker.cx.tables[binding.var] {
            Variable { origin: Origin::InstanceMethod(..), signature: Some(written), .. } => {
                checker.check_signed_method(binding, scheme, scoped, written)
            }
            _ => checker.check_against_scheme(binding, scheme),
        }
    })
}

/// One check of top-level code.
pub(super) struct BodyChecker<'c, 'a> {
    cx: Context<'c, 'a>,
    classes: &'c mut ClassEnv,
    solver: &'c mut Solver<'a>,
    history: &'c mut History<'a>,
    type_scope: TypeScope<'a>,
    guesses: Guesses,
    /// While a proposal is being tried, the clauses of a GADT match that fail are noted here, and the check goes on.
    survey: Option<Survey>,
    effort: Effort,
}

/// A point to go back to.
#[derive(Clone, Copy)]
struct Snapshot<'a> {
    scope: Scope<'a>,
    type_variables: usize,
    trail: Mark,
    wanted: Checkpoint,
    log: usize,
    warnings: usize,
}

impl<'a> BodyChecker<'_, 'a> {
    /// Runs a check with nothing local in scope, and then solves what it wanted. If either fails, what it learnt and
    /// wanted is forgotten.
    pub(super) fn run<T>(
        cx: &mut Context<'_, 'a>,
        classes: &mut ClassEnv,
        solver: &mut Solver<'a>,
        history: &mut History<'a>,
        check: impl FnOnce(&mut BodyChecker<'_, 'a>) -> Checked<T>,
    ) -> Checked<T> {
        let module = cx.module();
        let start = solver.checkpoint();
        let result = cx.at_top_level(module, |cx| {
            let mut checker = BodyChecker {
                cx,
                classes,
                solver,
                history,
                type_scope: TypeScope::inside_definition(module),
                guesses: Guesses::default(),
                survey: None,
                effort: Effort::default(),
            };
            let checked = check(&mut checker)?;
            checker.solver.finish_binding(&mut checker.cx, checker.classes, start)?;
            Ok(checked)
        });
        if result.is_err() {
            solver.discard_since(start);
        }
        result
    }

    /// Checks that `main` is an action before its constraints are finished, since that may tell its monad.
    pub(super) fn check_main(&mut self, main: VarId) -> Checked {
        check_main(&mut self.cx, main)
    }

    fn snapshot(&self) -> Snapshot<'a> {
        Snapshot {
            scope: self.cx.scope(),
            type_variables: self.type_scope.depth(),
            trail: self.cx.types.mark(),
            wanted: self.solver.checkpoint(),
            log: self.cx.log_position(),
            warnings: self.cx.tables.warnings.len(),
        }
    }

    /// Leaves the scopes entered since a snapshot, and keeps what was learnt and wanted in them.
    fn leave(&mut self, snapshot: Snapshot<'a>) {
        self.cx.set_scope(snapshot.scope);
        self.type_scope.truncate(snapshot.type_variables);
    }

    /// Leaves the scopes entered since a snapshot, and forgets what was learnt and wanted in them.
    fn roll_back(&mut self, snapshot: Snapshot<'a>) {
        self.leave(snapshot);
        self.cx.types.undo(snapshot.trail);
        self.solver.discard_since(snapshot.wanted);
        self.cx.tables.warnings.truncate(snapshot.warnings);
        self.cx.take_log_since(snapshot.log);
    }

    fn want(&mut self, constraints: &[Ty], span: Span) -> &'a [EvidenceId] {
        for &constraint in constraints {
            self.cx.record(|| Event::Wanted(constraint));
        }
        self.solver.want(&mut self.cx, constraints, span)
    }

    fn simplify(&mut self, since: Snapshot<'a>) -> Checked {
        self.solver.simplify(&mut self.cx, self.classes, since.wanted)
    }

    /// The rule Inst. Gives the dictionaries for a use of a scheme, and the type of that use.
    fn instantiate(&mut self, scheme: Scheme<'a>, span: Span) -> (&'a [EvidenceId], Ty) {
        let (context, ty) = scheme.instantiate(self.cx.types);
        (self.want(&context, span), ty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// The type that is inferred for `f`, or the error. Other values in the source must have signatures.
    fn type_of_f(source: &str) -> String {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, source);
        let group = fixture.binding_group("f");
        let mut cx = Context::new(&mut fixture.db, BASE);
        let mut solver = Solver::default();
        let mut history = History::default();
        let checked = BodyChecker::run(&mut cx, &mut fixture.classes, &mut solver, &mut history, |checker| {
            checker.check_binding_group(group, true)
        });
        match checked {
            Ok(_) => cx.printer().show_scheme(cx.tables[group[0].var].scheme.unwrap()),
            Err(fault) => fault.message,
        }
    }

    #[test]
    fn a_local_function_is_generalised_with_its_constraints() {
        let source = "class C a where { m :: a -> a }; instance C Char; f x = let g y = m y in (g x, g 'c')";
        assert_eq!(type_of_f(source), "C a => a -> (a, Char)");
    }

    #[test]
    fn the_monomorphism_restriction_keeps_a_constrained_variable() {
        let source = "class C a where { m :: a -> a }; instance C Char; f x = let g = m in (g x, g 'c')";
        assert_eq!(type_of_f(source), "Char -> (Char, Char)");
    }

    #[test]
    fn a_hidden_type_cannot_leave_its_pattern() {
        let found = type_of_f("data Box where { Box :: a -> Box }; f (Box x) = x");
        assert_eq!(found, "`x` has type `a`, but `b` is expected here");
    }

    #[test]
    fn polymorphic_recursion_is_found_by_iteration() {
        let source = "data Nest a = Nil | Cons a (Nest (a, a)); f Nil = 'c'; f (Cons _ rest) = f rest";
        assert_eq!(type_of_f(source), "Nest a -> Char");
    }

    #[test]
    fn a_function_over_a_gadt_gets_a_proposed_type() {
        let source = "data T a where { C :: T Char; L :: T a -> T [a] }; f C = 'c'; f (L t) = [f t]";
        assert_eq!(type_of_f(source), "T a -> a");
    }
}
