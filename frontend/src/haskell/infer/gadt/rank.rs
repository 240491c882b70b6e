//! The rule that chooses among the types that check. docs/inference.md states it for users.

use super::Proposal;
use super::indices::{Witness, parameter_indices, witnesses};
use crate::haskell::core::{Scheme, Tables, TypeTable};
use crate::unify::{Node, Ty};
use std::cmp::Reverse;

/// The least is the best, and each field counts only if those before it are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    /// The cases that the GADT matches leave out.
    pub(super) missing: usize,
    /// The witnesses that say nothing: both sides are the same, or one is a variable that occurs nowhere else.
    pub(super) vacuous: usize,
    /// The class constraints on variables that no index has. With an index in their place, each clause has its instance.
    loose_constraints: usize,
    /// Where cases are missing, the layers of indices that were fixed because all the clauses agree on them.
    agreements: Reverse<u32>,
    /// The ways in which the witnesses are not laid out as a proof usually has them. It settles no choice for good.
    oddities: usize,
}

impl Rank {
    pub(super) fn of(tables: &Tables, types: &TypeTable, proposal: &Proposal, missing: usize, agreements: u32) -> Self {
        let agreements = Reverse(if missing == 0 { 0 } else { agreements });
        let mut rank = Self { missing, vacuous: 0, loose_constraints: 0, agreements, oddities: 0 };
        for &scheme in proposal {
            let proof = Proof::of(tables, types, scheme);
            rank.vacuous += proof.count_vacuous(types);
            rank.oddities += proof.count_oddities(types);
            rank.loose_constraints += loosely_constrained(tables, types, scheme).len();
        }
        rank
    }

    /// Whether no type could be better in a way that matters.
    pub(super) fn is_ideal(self) -> bool {
        self.missing == 0 && self.vacuous == 0
    }

    /// Whether only taste is left to choose between two types.
    pub(super) fn ties_with(self, other: Self) -> bool {
        Self { oddities: 0, ..self } == Self { oddities: 0, ..other }
    }

    /// Whether a use may have a function's type changed from this to another. It may not make more cases missing, since
    /// that turns a type error into a crash, unless the cases were ruled out only by a type that proves nothing.
    pub(crate) fn may_become(self, other: Self) -> bool {
        other.missing <= self.missing || other.vacuous < self.vacuous
    }
}

/// The variables of a scheme's parameters that have a constraint, and are in no index.
pub(super) fn loosely_constrained(tables: &Tables, types: &TypeTable, scheme: Scheme) -> Vec<Ty> {
    let indices = parameter_indices(tables, types, scheme.ty).concat();
    let parameters = types.parameters(scheme.ty);
    let is_in = |list: &[Ty], variable: Ty| list.iter().any(|&ty| types.mentions(ty, &[variable]));
    let is_loose = |&own: &Ty| is_in(scheme.context, own) && is_in(&parameters, own) && !is_in(&indices, own);
    scheme.variables.iter().copied().filter(is_loose).collect()
}

/// Whether a function is given an equality. The direction of one that it gives matters only then.
pub(super) fn takes_equality(tables: &Tables, types: &TypeTable, scheme: Scheme) -> bool {
    Proof::of(tables, types, scheme).premises.iter().any(|premise| premise.is_equality)
}

/// The witnesses of a function's type.
struct Proof {
    premises: Vec<Witness>,
    conclusions: Vec<Witness>,
    /// Whether the parameters have more than one index, so that a conclusion could relate two.
    has_several_indices: bool,
    /// Each occurrence of a variable in the type, from left to right.
    occurrences: Vec<Ty>,
}

impl Proof {
    fn of(tables: &Tables, types: &TypeTable, scheme: Scheme) -> Self {
        let (parameters, result) = types.split_function(scheme.ty);
        let conclusions = witnesses(tables, types, result);
        let mut premises: Vec<_> = parameters.into_iter().flat_map(|ty| witnesses(tables, types, ty)).collect();
        // A function that concludes nothing, such as the size of a term, is no proof about the relation that it takes.
        premises.retain(|premise| premise.is_equality || !conclusions.is_empty());
        let mut indices = parameter_indices(tables, types, scheme.ty).concat();
        indices.sort_unstable();
        indices.dedup();
        Self {
            has_several_indices: indices.len() > 1,
            premises,
            conclusions,
            occurrences: types.rigids_from(scheme.ty, 0),
        }
    }

    fn count_vacuous(&self, types: &TypeTable) -> usize {
        let is_lone = |side: Ty| self.occurrences.iter().filter(|&&variable| variable == side).count() == 1;
        let mut count = 0;
        for &Witness { left, right, is_equality } in &self.premises {
            count += usize::from((is_equality && types.same(left, right)) || is_lone(left) || is_lone(right));
        }
        for &Witness { left, right, is_equality } in &self.conclusions {
            let is_reflexive = types.same(left, right) && (is_equality || self.has_several_indices);
            count += usize::from(is_reflexive || (is_equality && (is_lone(left) || is_lone(right))));
        }
        count
    }

    fn count_oddities(&self, types: &TypeTable) -> usize {
        let first_place = |side: Ty| match types.node(side) {
            Node::Rigid { .. } => self.occurrences.iter().position(|&variable| variable == side),
            _ => Some(usize::MAX),
        };
        let mut count = 0;

        // A witness usually leads from an earlier variable to a later one, or to a fixed type.
        for witness in self.premises.iter().chain(&self.conclusions) {
            count += usize::from(first_place(witness.left) > first_place(witness.right));
        }
        for (position, premise) in self.premises.iter().enumerate() {
            // Premises usually form a chain, and do not start from one variable.
            count += self.premises[..position].iter().filter(|earlier| types.same(earlier.left, premise.left)).count();

            // Nobody writes a proof of what is given, so that is odder than a conclusion which leads backwards.
            let repeats = |conclusion: &&Witness| {
                types.same(conclusion.left, premise.left) && types.same(conclusion.right, premise.right)
            };
            count += 2 * self.conclusions.iter().filter(repeats).count();
        }
        count
    }
}
