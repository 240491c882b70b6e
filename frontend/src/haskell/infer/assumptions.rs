//! Adds to the scope what a signature or a pattern provides: class constraints, and the equalities of a GADT.

use super::context::{Context, Given};
use super::trace::Event;
use crate::haskell::core::{Evidence, Proof, Scheme, VarId};
use crate::unify::{Level, Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Primitive, Span};

/// Assumes constraints and their superclasses, and gives a new variable for the dictionary of each constraint.
pub(super) fn assume_constraints<'a>(cx: &mut Context<'_, 'a>, constraints: &[Ty], span: Span) -> &'a [VarId] {
    if constraints.is_empty() {
        return &[];
    }
    let mut givens = Vec::new();
    let mut dictionaries = Vec::new();
    for &constraint in constraints {
        let class_name = cx.types.head(constraint).map_or("", |class| cx.tables[class].name.text);
        let dictionary = cx.tables.local(cx.tables.text(&format!("d{class_name}")), span);
        givens.push(Given { constraint, evidence: cx.evidence.add(Evidence::Given(dictionary)) });
        dictionaries.push(dictionary);
    }
    add_superclasses(cx, &mut givens);

    for given in &givens {
        if cx.is_named(given.constraint, "~") {
            let sides = cx.types.arguments(given.constraint);
            let proof = cx.tables.arena.alloc(Proof::Dictionary(given.evidence));
            // One that cannot hold makes its scope dead code, which is checked without it.
            assume_equal(cx, &mut Guesses::default(), sides[0], sides[1], proof);
        }
    }

    let mut open_givens = cx.assumptions.open_givens.to_vec();
    open_givens.extend(givens.iter().filter(|given| cx.types.head(given.constraint).is_none()));
    cx.assumptions.open_givens = cx.tables.slice(&open_givens);
    givens.extend(cx.assumptions.givens);
    cx.assumptions.givens = cx.tables.slice(&givens);
    cx.tables.slice(&dictionaries)
}

/// Adds the superclasses of some givens. They come breadth first, so that each is reached by the fewest selections.
pub(super) fn add_superclasses(cx: &mut Context, givens: &mut Vec<Given>) {
    let mut next = 0;
    while let Some(&given) = givens.get(next) {
        for (position, superclass) in cx.superclasses_of(given.constraint).into_iter().enumerate() {
            if !givens.iter().any(|known| cx.types.same(known.constraint, superclass)) {
                let selection = Evidence::Super(given.evidence, cx.types.class_of(given.constraint), position);
                givens.push(Given { constraint: superclass, evidence: cx.evidence.add(selection) });
            }
        }
        next += 1;
    }
}

/// Notes the variables that only the context of a signature has, if it is on an overloaded name.
pub(super) fn note_context_variables<'a>(cx: &mut Context<'_, 'a>, scheme: Scheme) {
    if !scheme.context.iter().any(|&constraint| cx.tables.is_overloaded(cx.types.class_of(constraint))) {
        return;
    }
    let mut variables = scheme.variables.to_vec();
    variables.retain(|&variable| !cx.types.mentions(scheme.ty, &[variable]));
    variables.extend(cx.assumptions.context_variables);
    cx.assumptions.context_variables = cx.tables.slice(&variables);
}

/// The unknowns that GADT patterns have solved. That is only a guess: the unknown might have been meant to be a
/// variable that the pattern refines. The binding that owns such an unknown must search for a better type.
#[derive(Clone, Copy, Default)]
pub(super) struct Guesses {
    /// The shallowest level of any unknown that was guessed, which says which binding must search.
    shallowest: Option<Level>,
}

impl Guesses {
    pub(super) fn is_empty(self) -> bool {
        self.shallowest.is_none()
    }

    /// Whether there are guesses, and all of them are about unknowns deeper than a level.
    pub(super) fn are_all_inside(self, level: Level) -> bool {
        self.shallowest.is_some_and(|shallowest| shallowest > level)
    }

    pub(super) fn merge(&mut self, other: Self) {
        if let Some(level) = other.shallowest {
            self.note(level);
        }
    }

    fn note(&mut self, level: Level) {
        self.shallowest = Some(self.shallowest.map_or(level, |shallowest| shallowest.min(level)));
    }
}

/// Assumes `left ~ right`, given a proof of it, and tells whether it can hold. An unknown on either side is solved
/// instead, which is noted in `guesses`.
pub(super) fn assume_equal<'a>(
    cx: &mut Context<'_, 'a>,
    guesses: &mut Guesses,
    left: Ty,
    right: Ty,
    proof: &'a Proof<'a>,
) -> bool {
    let arena = cx.tables.arena;
    let (left, left_node) = cx.types.find(left);
    let (right, right_node) = cx.types.find(right);
    if left == right || !cx.types.take_step() {
        return true;
    }

    // A variable has only one meaning, so an equality on one that is refined already is about that meaning.
    if let Some((meaning, step)) = cx.assumptions.refinements.get(left) {
        let proof = Proof::transitive(arena, Proof::symmetric(arena, step), proof);
        return assume_equal(cx, guesses, meaning, right, proof);
    }
    if let Some((meaning, step)) = cx.assumptions.refinements.get(right) {
        return assume_equal(cx, guesses, left, meaning, Proof::transitive(arena, proof, step));
    }

    match (left_node, right_node) {
        (Node::App(f, x), Node::App(g, y)) => ensure_sufficient_stack(|| {
            assume_equal(cx, guesses, f, g, Proof::rule(arena, Primitive::EqualHead, &[proof]))
                && assume_equal(cx, guesses, x, y, Proof::rule(arena, Primitive::EqualArgument, &[proof]))
        }),
        // Of two variables, the deeper is defined by the shallower, so that no normal form takes it out of its scope.
        (Node::Rigid { level: ours, .. }, Node::Rigid { level: theirs, .. }) if ours > theirs => {
            refine(cx, left, right, proof)
        }
        (Node::Unknown { level: ours }, Node::Rigid { level: theirs, .. }) if ours >= theirs => {
            guess(cx, guesses, left, ours, right, proof)
        }
        (_, Node::Rigid { .. }) => refine(cx, right, left, Proof::symmetric(arena, proof)),
        (Node::Unknown { level }, _) => guess(cx, guesses, left, level, right, proof),
        (_, Node::Unknown { .. }) => assume_equal(cx, guesses, right, left, Proof::symmetric(arena, proof)),
        (Node::Rigid { .. }, _) => refine(cx, left, right, proof),
        (Node::Con(_) | Node::App(..), Node::Con(_) | Node::App(..)) => false,
    }
}

/// Gives a rigid variable a meaning, unless that would make an infinite type.
fn refine<'a>(cx: &mut Context<'_, 'a>, variable: Ty, meaning: Ty, proof: &'a Proof<'a>) -> bool {
    let normal = cx.normal_form(meaning);
    if cx.types.mentions(normal, &[variable]) {
        return false;
    }
    cx.assumptions.refinements = cx.assumptions.refinements.with(cx.tables.arena, variable, meaning, proof);
    true
}

/// Solves an unknown from an equality. It takes only the outermost shape of `ty`, because the parts may be variables
/// that the pattern hides, which must not escape. The parts are then assumed equal in turn.
fn guess<'a>(
    cx: &mut Context<'_, 'a>,
    guesses: &mut Guesses,
    unknown: Ty,
    level: Level,
    ty: Ty,
    proof: &'a Proof<'a>,
) -> bool {
    guesses.note(level);
    let reason = "its index";
    if !cx.types.is_application(ty) || cx.types.mentions(ty, &[unknown]) {
        cx.record(|| Event::Equate { left: unknown, right: ty, reason });
        return cx.try_unify(unknown, ty);
    }
    let head = cx.types.fresh_unknown();
    let argument = cx.types.fresh_unknown();
    let shape = cx.types.apply(head, &[argument]);
    cx.record(|| Event::Equate { left: unknown, right: shape, reason });
    cx.try_unify(unknown, shape) && assume_equal(cx, guesses, shape, ty, proof)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn an_equality_refines_a_rigid_variable_until_its_scope_ends() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let list_of_a = fixture.scheme("[a]").ty;
        let list_of_int = fixture.ty("[Int]");
        let string = fixture.ty("[Char]");
        let mut cx = Context::new(&mut fixture.db, BASE);
        let mut guesses = Guesses::default();

        let outer = cx.scope();
        assert!(assume_equal(&mut cx, &mut guesses, list_of_a, list_of_int, &Proof::Refl));
        assert!(cx.try_unify(list_of_a, list_of_int));
        assert!(!assume_equal(&mut cx, &mut guesses, list_of_a, string, &Proof::Refl));
        assert!(guesses.is_empty());
        cx.set_scope(outer);
        assert!(!cx.try_unify(list_of_a, list_of_int));
    }

    #[test]
    fn an_equality_on_an_unknown_is_a_guess() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let unknown = fixture.ty("a");
        let int = fixture.ty("Int");
        let mut cx = Context::new(&mut fixture.db, BASE);
        let mut guesses = Guesses::default();
        assert!(assume_equal(&mut cx, &mut guesses, unknown, int, &Proof::Refl));
        assert!(cx.types.same(unknown, int));
        assert!(guesses.are_all_inside(0) && !guesses.are_all_inside(1));
    }
}
