//! Proposes types for functions over GADTs (Gelain, Vasconcellos, Camarão and Ribeiro, "Type Inference for GADTs and
//! Anti-unification").
//!
//! The search is given the types of each function's *alternatives*: the paths through its GADT matches. `sat` improves
//! those types, and `reconcile` and `skeleton` join them in many ways. Nothing here checks a term. Body inference types
//! the alternatives, steered by [`Probes`], and checks each proposal as if it were a signature.

mod history;
mod indices;
mod probes;
mod reconcile;
mod skeleton;

pub(super) use history::History;
pub(super) use indices::has_refined_parameter;
pub(super) use probes::{Path, Probes};

use super::classes::ClassEnv;
use super::context::Context;
use super::sat::{self, Problem, sat};
use crate::haskell::core::{BASE, Binding, MAX_TYPE_STEPS, Scheme, TypeDefinition, TypeId, TypeTable, VarId};
use crate::unify::Ty;
use bumpalo::Bump;
use indices::count_fixed_indices;

/// How many recursive calls deep `sat` looks. Its cost is exponential in this.
const SAT_DEPTH: u32 = 3;
/// A proposal picks one candidate for each function. Each costs a check, so one kind of candidate gives only this many.
const MAX_COMBINATIONS: usize = 96;
/// The steps on types that one search for candidates may use. The rest are left for checking them.
const SEARCH_ALLOWANCE: u64 = MAX_TYPE_STEPS / 20;

/// A scheme for each function of a binding group.
pub(super) type Proposal<'a> = Vec<Scheme<'a>>;

/// A function whose type is sought.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    var: VarId,
    /// While its alternatives are typed, a call to it is a constraint of this class, as if its name were overloaded.
    class: TypeId,
}

/// One path through a function, typed as if its constructors were ordinary.
pub(crate) struct Alternative {
    ty: Ty,
    /// A constraint for each call to a member.
    calls: Vec<Ty>,
    /// Whether it matches a constructor that refines a type.
    refines: bool,
}

fn types_of(alternatives: &[Alternative]) -> Vec<Ty> {
    alternatives.iter().map(|alternative| alternative.ty).collect()
}

/// Makes a member of each binding in a group.
pub(super) fn members(cx: &mut Context, group: &[Binding]) -> Vec<Member> {
    let mut members = Vec::new();
    for &Binding { var, .. } in group {
        let class = cx.tables.type_constructor(cx.tables[var].name, BASE, TypeDefinition::Overloaded);
        members.push(Member { var, class });
    }
    members
}

/// The schemes that one function may have. They outlast an undo.
struct Candidates<'a> {
    /// Those of the papers' algorithm, first with `sat` and then without it.
    reconciled: Vec<Scheme<'a>>,
    skeletons: Vec<Scheme<'a>>,
    /// How many of its arguments have a fixed index in every alternative.
    fixed_by_patterns: usize,
}

/// The search for the types of one binding group.
pub(super) struct GadtSearch<'a> {
    /// One for each member.
    candidates: Vec<Candidates<'a>>,
    /// The alternatives' types before `sat`, as text.
    listing: String,
    /// The lcg of each member's alternatives after `sat`, as text.
    lcgs: Vec<String>,
}

impl<'a> GadtSearch<'a> {
    /// Finds the candidates, given each member's alternatives and at the level at which they were typed. It solves
    /// unknowns, which the caller must undo.
    pub(super) fn new(
        cx: &mut Context<'_, 'a>,
        classes: &ClassEnv,
        members: &[Member],
        alternatives: &[Vec<Alternative>],
    ) -> Self {
        debug_assert_eq!(members.len(), alternatives.len());

        // `sat` can teach too much, so some candidates are taken before it runs.
        let listing = list_alternatives(cx, "the types of the alternatives:", members, alternatives);
        let unimproved: Vec<_> = alternatives.iter().map(|own| reconcile::candidates(cx, own)).collect();
        let mut candidates = Vec::new();
        for (own, reconciled) in alternatives.iter().zip(unimproved) {
            let skeletons = skeleton::candidates(cx, &types_of(own));
            let fixed = own.iter().map(|alternative| count_fixed_indices(cx.tables, cx.types, alternative.ty));
            candidates.push(Candidates { reconciled, skeletons, fixed_by_patterns: fixed.min().unwrap_or(0) });
        }

        improve_calls(cx, classes, members, alternatives);
        let improved_listing = list_alternatives(cx, "after sat:", members, alternatives);
        let mut lcgs = Vec::new();
        for own in alternatives.iter().filter(|own| !own.is_empty()) {
            let lcg = cx.types.lcg(&types_of(own));
            lcgs.push(format!("their lcg: {}", cx.printer().show(lcg)));
        }
        for text in [&listing, &improved_listing].into_iter().chain(&lcgs) {
            cx.remark(|_| text.clone());
        }

        for (candidates, own) in candidates.iter_mut().zip(alternatives) {
            candidates.reconciled.splice(..0, reconcile::candidates(cx, own));
        }
        Self { candidates, listing, lcgs }
    }

    /// The proposals, the likeliest first.
    pub(super) fn proposals(&self, cx: &Context) -> Vec<Proposal<'a>> {
        let reconciled: Vec<_> = self.candidates.iter().map(|own| own.reconciled.as_slice()).collect();
        let skeletons: Vec<_> = self.candidates.iter().map(|own| own.skeletons.as_slice()).collect();

        // A type that fixes more indices than the patterns do may pass the check, but is seldom what was meant.
        let is_likely = |proposal: &Proposal| {
            let mut pairs = proposal.iter().zip(&self.candidates);
            pairs.all(|(scheme, own)| count_fixed_indices(cx.tables, cx.types, scheme.ty) <= own.fixed_by_patterns)
        };
        let (likely, narrow): (Vec<_>, Vec<_>) = combinations(&reconciled).into_iter().partition(is_likely);
        [likely, combinations(&skeletons), narrow].concat()
    }

    /// The notes for an error, when no proposal is accepted. `first_failure` says why the first one was not.
    pub(super) fn into_notes(self, first_failure: Option<String>) -> Vec<String> {
        let mut notes = vec![self.listing];
        if let Some(failure) = first_failure {
            notes.push(failure);
            return notes;
        }
        for lcg in self.lcgs {
            notes.push(lcg + ", in which the alternatives differ where no index of a GADT explains it");
        }
        notes
    }
}

/// Teaches each recursive call what all the alternatives that could answer it agree on.
fn improve_calls(cx: &mut Context, classes: &ClassEnv, members: &[Member], alternatives: &[Vec<Alternative>]) {
    // To `sat`, each alternative is one definition of its function.
    let level = cx.types.level();
    let mut rules = Vec::new();
    for (member, own) in members.iter().zip(alternatives) {
        for Alternative { ty, calls, .. } in own {
            let variables = cx.types.unknowns_from(&[&[*ty], calls.as_slice()].concat(), level);
            let head = cx.types.apply_constructor(member.class, &[*ty]);
            let rule = Scheme { variables: &variables, context: calls, ty: head };
            rules.push(rule.rename(cx.types, cx.tables.arena, level + 1, []));
        }
    }
    for &call in alternatives.iter().flatten().flat_map(|alternative| &alternative.calls) {
        let problem =
            Problem { goals: &[call], rules: &rules, side_conditions: &[], observed: call, max_depth: SAT_DEPTH };
        let solutions = sat(cx, classes, problem);
        sat::improve(cx, call, &solutions.found);
    }
}

fn list_alternatives(cx: &Context, heading: &str, members: &[Member], alternatives: &[Vec<Alternative>]) -> String {
    let mut text = heading.to_owned();
    for (member, own) in members.iter().zip(alternatives) {
        for alternative in own {
            let scheme = Scheme { variables: &[], context: &alternative.calls, ty: alternative.ty };
            let line = format!("\n  {} :: {}", cx.tables[member.var].name, cx.printer().show_scheme(scheme));
            if !text.contains(&line) {
                text += &line;
            }
        }
    }
    text
}

/// Generalises a type over its unknowns of the current level, which is the alternatives'. The scheme outlasts an undo.
fn generalised_copy<'a>(types: &mut TypeTable, arena: &'a Bump, ty: Ty) -> Scheme<'a> {
    let level = types.level();
    let variables = types.unknowns_from(&[ty], level);
    Scheme { variables: &variables, context: &[], ty }.rename(types, arena, level, [])
}

/// The first few ways to pick one item from each list. The pick from the first list changes fastest.
fn combinations<T: Copy>(lists: &[&[T]]) -> Vec<Vec<T>> {
    let count = lists.iter().fold(1usize, |count, list| count.saturating_mul(list.len()));
    let mut found = Vec::new();
    for number in 0..count.min(MAX_COMBINATIONS) {
        // The picks are the digits of the number, with each list's length as a radix.
        let mut rest = number;
        let mut picks = Vec::new();
        for list in lists {
            picks.push(list[rest % list.len()]);
            rest /= list.len();
        }
        found.push(picks);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    pub(super) const TERM: &str = "
        data Term a where { Number :: Term Int; Letter :: Term Char; Wrap :: Term a -> Term [a] }
        f x = x";

    /// The proposals for a function. Each alternative is written as a tuple: its type, and then those of its calls.
    fn proposals(written: &[&str]) -> Vec<String> {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, TERM);
        let group = fixture.binding_group("f");
        let tuples: Vec<_> = written.iter().map(|text| fixture.ty(&format!("((), {text})"))).collect();
        let mut cx = Context::new(&mut fixture.db, BASE);
        let members = members(&mut cx, group);
        let mut alternatives = Vec::new();
        for tuple in tuples {
            let parts = cx.types.arguments(tuple);
            let calls = parts[2..].iter().map(|&ty| cx.types.apply_constructor(members[0].class, &[ty])).collect();
            alternatives.push(Alternative { ty: parts[1], calls, refines: true });
        }

        cx.types.enter_level();
        let search = GadtSearch::new(&mut cx, &fixture.classes, &members, &[alternatives]);
        search.proposals(&cx).iter().map(|proposal| cx.printer().show_scheme(proposal[0])).collect()
    }

    #[test]
    fn an_evaluator_gets_a_result_that_follows_its_index() {
        let found = proposals(&["Term Int -> Int", "Term Char -> Char", "Term [a] -> [b], Term a -> b"]);
        assert_eq!(found[0], "Term a -> a");
    }

    #[test]
    fn a_result_that_no_index_explains_is_the_same_everywhere() {
        assert_eq!(proposals(&["Term Int -> Double", "Term Char -> r"])[0], "Term a -> Double");
        assert!(proposals(&["Term Int -> Double", "Term Char -> Integer"]).is_empty());
    }

    #[test]
    fn combinations_vary_the_first_list_fastest() {
        assert_eq!(combinations(&[&[1, 2], &[3, 4]]), [[1, 3], [2, 3], [1, 4], [2, 4]]);
        assert!(combinations(&[&[1, 2], &[]]).is_empty());
    }
}
