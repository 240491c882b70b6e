//! The solver for class constraints.
//!
//! Body inference *wants* a constraint and gets an index for its dictionary at once. The constraint then waits here,
//! with the scope that it arose in, until it is solved from a given or an instance, or quantified, or defaulted.

mod coercible;
mod defaulting;
mod generalise;
mod improvement;
mod overloading;
mod recovery;

pub(super) use generalise::Generalised;

use super::assumptions::add_superclasses;
use super::classes::{ClassEnv, InstanceMatch};
use super::context::{Context, Given, Scope};
use crate::haskell::core::{Checked, Evidence, EvidenceId, TypeTable};
use crate::unify::{Level, Ty};
use kontra_cps::{Diagnostic, Span};

/// How many instances may be chained. One such as `C [[a]] => C [a]` would otherwise be followed for ever.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Copy)]
struct Wanted<'a> {
    constraint: Ty,
    /// Where its dictionary goes.
    evidence: EvidenceId,
    scope: Scope<'a>,
    span: Span,
    /// The constraint whose instance needs this one.
    parent: Option<&'a Wanted<'a>>,
}

impl<'a> Wanted<'a> {
    fn ancestors(&self) -> impl Iterator<Item = &'a Wanted<'a>> + use<'a> {
        std::iter::successors(self.parent, |wanted| wanted.parent)
    }

    /// The constraint, rewritten by the equalities of its own scope.
    fn normal_form(&self, types: &mut TypeTable) -> Ty {
        types.normal_form(self.constraint, self.scope.assumptions.refinements.equalities())
    }

    /// Whether it has an unknown shallower than a level, about which code further out may still teach something.
    fn waits_outside(&self, types: &TypeTable, level: Level) -> bool {
        types.unknowns_from(&[self.constraint], level).len() < types.unknowns(&[self.constraint]).len()
    }
}

/// A point in the order in which constraints were wanted. An operation that takes one leaves earlier constraints alone.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint(usize);

#[derive(Default)]
pub(crate) struct Solver<'a> {
    /// The unsolved constraints, the oldest first.
    wanted: Vec<Wanted<'a>>,
    /// The type of each use of a variable whose scheme is unreliable.
    unreliable_uses: Vec<Ty>,
}

impl<'a> Solver<'a> {
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.wanted.len())
    }

    /// Asks for the dictionaries of some constraints, in the current scope.
    pub(super) fn want(&mut self, cx: &mut Context<'_, 'a>, constraints: &[Ty], span: Span) -> &'a [EvidenceId] {
        let start = self.wanted.len();
        for &constraint in constraints {
            let evidence = cx.evidence.add(Evidence::Pending);
            self.wanted.push(Wanted { constraint, evidence, scope: cx.scope(), span, parent: None });
        }
        cx.tables.arena.alloc_slice_fill_iter(self.wanted[start..].iter().map(|wanted| wanted.evidence))
    }

    pub(super) fn constraints_since(&self, start: Checkpoint) -> impl Iterator<Item = Ty> {
        self.wanted[start.0..].iter().map(|wanted| wanted.constraint)
    }

    /// Drops constraints unsolved. The terms that wanted them must be dropped too.
    pub(super) fn discard_since(&mut self, start: Checkpoint) {
        self.wanted.truncate(start.0);
    }

    /// Like [`Solver::discard_since`], for only the constraints that pass a test.
    pub(super) fn discard_if(&mut self, start: Checkpoint, mut test: impl FnMut(Ty) -> bool) {
        let mut later = self.wanted.split_off(start.0);
        later.retain(|wanted| !test(wanted.constraint));
        self.wanted.extend(later);
    }

    /// Solves the constraints that can be solved as the types stand, and keeps the rest.
    pub(super) fn simplify(&mut self, cx: &mut Context<'_, 'a>, classes: &ClassEnv, start: Checkpoint) -> Checked {
        let outer = cx.scope();
        // A round that solves an unknown may free a constraint that it has already passed.
        let result = loop {
            let mark = cx.types.mark();
            let round = self.simplify_once(cx, classes, start);
            if round.is_err() || cx.types.mark() == mark {
                break round;
            }
        };
        cx.set_scope(outer);
        result
    }

    fn simplify_once(&mut self, cx: &mut Context<'_, 'a>, classes: &ClassEnv, start: Checkpoint) -> Checked {
        let mut worklist = self.wanted.split_off(start.0);
        worklist.reverse();
        let mut stuck = Vec::new();
        while let Some(wanted) = worklist.pop() {
            cx.set_scope(wanted.scope);
            cx.check_size(wanted.span)?;
            check_depth(cx, &wanted)?;
            if !self.solve(cx, classes, &wanted)? {
                improvement::improve(cx, classes, &wanted, &stuck)?;
                stuck.push(wanted);
            }

            // What its instance needs is solved next, from left to right.
            if self.wanted.len() > start.0 {
                let parent = Some(&*cx.tables.arena.alloc(wanted));
                worklist.extend(self.wanted.drain(start.0..).rev().map(|premise| Wanted { parent, ..premise }));
            }
        }
        self.wanted.extend(stuck);
        Ok(())
    }

    /// Tells whether a constraint was solved. If an instance solved it, the instance's context is wanted in turn.
    fn solve(&mut self, cx: &mut Context<'_, 'a>, classes: &ClassEnv, wanted: &Wanted<'a>) -> Checked<bool> {
        if solve_from_givens(cx, wanted, wanted.scope.assumptions.givens) || solve_from_open_givens(cx, wanted) {
            return Ok(true);
        }
        if cx.is_named(wanted.constraint, "~") {
            solve_equality(cx, classes, wanted)?;
            return Ok(true);
        }
        // A coercion must be a finite proof, so it is never solved from an ancestor.
        if cx.is_named(wanted.constraint, "Coercible") {
            let Some(step) = coercible::first_step(cx, wanted)? else { return Ok(false) };
            let dictionaries = self.want(cx, &step.premises, wanted.span);
            record_solution(cx, wanted, Evidence::Instance(step.instance, dictionaries), step.conclusion);
            return Ok(true);
        }
        if solve_from_ancestor(cx, wanted) {
            return Ok(true);
        }
        let goal = cx.normal_form(wanted.constraint);
        let found = if cx.tables.is_overloaded(cx.types.class_of(goal)) {
            overloading::choose_definition(cx, classes, wanted)?
        } else {
            classes.matching_instance(cx, goal, wanted.span)?
        };
        let Some(InstanceMatch { instance, mut substitution }) = found else { return Ok(false) };

        // A variable that only the context mentions gets an unknown, for a functional dependency to solve.
        let scheme = cx.tables[instance].scheme;
        for &variable in scheme.variables {
            if substitution.iter().all(|&(bound, _)| bound != variable) {
                substitution.push((variable, cx.types.fresh_unknown()));
            }
        }
        cx.types.note_instantiation(&substitution);
        let premises = cx.types.substitute_all(scheme.context, &substitution);
        let dictionaries = self.want(cx, &premises, wanted.span);
        let proved = cx.normal_form(goal);
        record_solution(cx, wanted, Evidence::Instance(instance, dictionaries), proved);
        Ok(true)
    }
}

fn check_depth(cx: &Context, wanted: &Wanted) -> Checked {
    if wanted.ancestors().count() <= MAX_DEPTH {
        return Ok(());
    }
    let name = cx.tables[cx.types.class_of(wanted.constraint)].name.text;
    let message = format!("finding an instance of `{name}` goes deeper than the limit of {MAX_DEPTH}");
    Err(Diagnostic::new(wanted.span, message))
}

/// Stores the dictionary of a wanted constraint. `evidence` is for `proved`, which equals that constraint under the
/// equalities of the current scope, and so may need a cast.
fn record_solution<'a>(cx: &mut Context<'_, 'a>, wanted: &Wanted<'a>, evidence: Evidence<'a>, proved: Ty) {
    let evidence = match cx.coercion(proved, wanted.constraint) {
        Some(cast) => Evidence::Cast(cx.evidence.add(evidence), cast),
        None => evidence,
    };
    cx.evidence.set(wanted.evidence, evidence);
}

/// Solves a constraint from one of some givens, under the equalities of the current scope.
fn solve_from_givens<'a>(cx: &mut Context<'_, 'a>, wanted: &Wanted<'a>, givens: &[Given]) -> bool {
    let goal = cx.normal_form(wanted.constraint);
    let class = cx.types.head(goal);
    for given in givens {
        // A given that applies a variable may be of any class, since a pattern may have refined the variable.
        if cx.types.head(given.constraint).is_some_and(|own| Some(own) != class) {
            continue;
        }
        let provided = cx.normal_form(given.constraint);
        if cx.types.same(provided, goal) {
            let evidence = cx.evidence.get(given.evidence);
            record_solution(cx, wanted, evidence, given.constraint);
            return true;
        }
    }
    false
}

/// Solves a constraint from a superclass of a given whose own class has been inferred since it was assumed.
fn solve_from_open_givens<'a>(cx: &mut Context<'_, 'a>, wanted: &Wanted<'a>) -> bool {
    let mut givens = wanted.scope.assumptions.open_givens.to_vec();
    add_superclasses(cx, &mut givens);
    solve_from_givens(cx, wanted, &givens)
}

/// Solves `a ~ b` by unification.
fn solve_equality<'a>(cx: &mut Context<'_, 'a>, classes: &ClassEnv, wanted: &Wanted<'a>) -> Checked {
    let sides = cx.types.arguments(wanted.constraint);
    cx.expect("the left side of a constraint `~`", wanted.span, sides[0], sides[1])?;
    let instance = classes.instances(cx.types.class_of(wanted.constraint))[0];
    let proved = cx.known("~", &[sides[0], sides[0]]);
    record_solution(cx, wanted, Evidence::Instance(instance, &[]), proved);
    Ok(())
}

/// Solves a constraint coinductively. An instance may need itself, as `Show (Fix f)` does by way of `Show (f (Fix f))`.
fn solve_from_ancestor(cx: &mut Context, wanted: &Wanted) -> bool {
    let Some(ancestor) = wanted.ancestors().find(|ancestor| cx.types.same(ancestor.constraint, wanted.constraint))
    else {
        return false;
    };
    let evidence = cx.evidence.get(ancestor.evidence);
    if !matches!(evidence, Evidence::Knot(_)) {
        let inner = cx.evidence.add(evidence);
        cx.evidence.set(ancestor.evidence, Evidence::Knot(inner));
    }
    cx.evidence.set(wanted.evidence, Evidence::Again(ancestor.evidence));
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use crate::haskell::infer::assumptions::assume_constraints;
    use bumpalo::Bump;

    const CLASSES: &str = "
        class Eq a; class Eq a => Ord a; class Num a; class Element c e | c -> e
        data Fix f = In (f (Fix f))
        instance Eq Int; instance Eq Double; instance Num Integer; instance Num Double
        instance Eq a => Eq [a]; instance (Eq a, Eq b) => Eq (a, b); instance Eq (f (Fix f)) => Eq (Fix f)
        instance Element [a] a";

    /// Wants the context of a type whose variables are unknowns. Gives the type, and a solver that holds the context.
    fn want<'a>(fixture: &mut Fixture<'a>, text: &str) -> (Ty, Solver<'a>) {
        let (context, ty) = fixture.instantiate(text);
        let mut solver = Solver::default();
        fixture.db.types.set_level(1);
        solver.want(&mut Context::new(&mut fixture.db, BASE), &context, Span::default());
        fixture.db.types.set_level(0);
        (ty, solver)
    }

    /// The scheme that is inferred for a type with some constraints.
    fn generalised(text: &str) -> String {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, CLASSES);
        let (ty, mut solver) = want(&mut fixture, text);
        let mut cx = Context::new(&mut fixture.db, BASE);
        solver.simplify(&mut cx, &fixture.classes, Checkpoint(0)).unwrap();
        let found = solver.generalise(&mut cx, &fixture.classes, &[ty], Checkpoint(0), Span::default()).unwrap();
        cx.printer().show_scheme(found.scheme)
    }

    /// The type after its constraints are solved by any means, or the error.
    fn finished(text: &str) -> String {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, CLASSES);
        fixture.db.tables[BASE].is_library = true;
        let (ty, solver) = want(&mut fixture, text);
        let mut cx = Context::new(&mut fixture.db, BASE);
        match solver.finish_module(&mut cx, &fixture.classes) {
            Ok(()) => cx.printer().show(ty),
            Err(fault) => fault.message,
        }
    }

    #[test]
    fn instances_reduce_a_context_and_superclasses_shorten_it() {
        assert_eq!(generalised("Eq [(a, Int)] => a"), "Eq a => a");
        assert_eq!(generalised("(Eq [a], Ord a) => a"), "Ord a => a");
    }

    #[test]
    fn a_functional_dependency_solves_an_unknown() {
        assert_eq!(generalised("(Eq e, Element [Int] e) => e"), "Int");
    }

    #[test]
    fn defaulting_takes_the_first_type_that_has_every_instance() {
        assert_eq!(finished("Num a => a"), "Integer");
        assert_eq!(finished("(Num a, Eq a) => a"), "Double");
        assert_eq!(finished("Eq a => a"), "the type here is ambiguous: nothing says which `Eq a` is meant");
        assert_eq!(finished("Eq [Char] => a"), "there is no instance `Eq Char`");
    }

    #[test]
    fn a_given_provides_its_superclass_and_a_cycle_ties_a_knot() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, CLASSES);
        let &[given, superclass] = fixture.scheme("(Ord a, Eq a) => a").context else { panic!("two constraints") };
        let cyclic = fixture.ty("Eq (Fix [])");
        let mut cx = Context::new(&mut fixture.db, BASE);
        let mut solver = Solver::default();

        assume_constraints(&mut cx, &[given], Span::default());
        let dictionaries = solver.want(&mut cx, &[superclass, cyclic], Span::default());
        solver.simplify(&mut cx, &fixture.classes, Checkpoint(0)).unwrap();
        assert!(solver.wanted.is_empty());
        assert!(matches!(cx.evidence.get(dictionaries[0]), Evidence::Super(_, _, 0)));
        assert!(matches!(cx.evidence.get(dictionaries[1]), Evidence::Knot(_)));
    }
}
