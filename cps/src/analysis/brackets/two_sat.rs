//! Satisfies a set of implications between literals, in linear time. The method is that of Aspvall, Plass and Tarjan,
//! "A Linear-Time Algorithm for Testing the Truth of Certain Quantified Boolean Formulas".

use crate::analysis::strongly_connected_components;

/// A proposition, or its negation.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Literal {
    proposition: usize,
    is_negated: bool,
}

impl Literal {
    pub(super) const TRUE: Self = Self { proposition: 0, is_negated: false };
    pub(super) const FALSE: Self = Self::TRUE.negated();

    pub(super) const fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Its node in the graph of implications. All the negations come after all the propositions.
    fn node(self, propositions: usize) -> usize {
        if self.is_negated { propositions + self.proposition } else { self.proposition }
    }
}

struct Implication {
    premise: Literal,
    conclusion: Literal,
}

pub(super) struct Formula {
    propositions: usize,
    implications: Vec<Implication>,
}

impl Formula {
    /// The formula that only says that [`Literal::TRUE`] holds.
    pub(super) fn new() -> Self {
        let truth = Implication { premise: Literal::FALSE, conclusion: Literal::TRUE };
        Self { propositions: 1, implications: vec![truth] }
    }

    /// A new proposition, which the solution prefers to make true. The first one is true if it can be, and all are true
    /// if they all can be.
    pub(super) fn proposition(&mut self) -> Literal {
        let literal = Literal { proposition: self.propositions, is_negated: false };
        self.propositions += 1;
        literal
    }

    pub(super) fn imply(&mut self, premise: Literal, conclusion: Literal) {
        if premise != Literal::FALSE {
            self.implications.push(Implication { premise, conclusion });
        }
    }

    /// Values that satisfy the formula, if any do. Otherwise they break only implications that are part of a
    /// contradiction: a cycle through some literal and its negation.
    pub(super) fn solve(&self) -> Solution {
        let node = |literal: Literal| literal.node(self.propositions);
        let mut successors = vec![Vec::new(); 2 * self.propositions];
        for &Implication { premise, conclusion } in &self.implications {
            successors[node(premise)].push(node(conclusion));
            successors[node(conclusion.negated())].push(node(premise.negated()));
        }

        // A component comes after all that it implies, so of a literal and its negation, the earlier can be true. The
        // search starts from the nodes in order, which puts the preferred literals as early as they can be.
        let mut ranks = vec![0; successors.len()];
        for (rank, component) in strongly_connected_components(&successors).into_iter().enumerate() {
            for member in component {
                ranks[member] = rank;
            }
        }
        let (positive, negative) = ranks.split_at(self.propositions);
        Solution { values: positive.iter().zip(negative).map(|(positive, negative)| positive <= negative).collect() }
    }
}

pub(super) struct Solution {
    values: Vec<bool>,
}

impl Solution {
    pub(super) fn holds(&self, literal: Literal) -> bool {
        self.values[literal.proposition] != literal.is_negated
    }
}
