//! What one check of a proposal finds out about it.

use crate::haskell::core::TypeTable;
use crate::unify::{Clash, Substitution, Ty};

/// Two types that did not unify, as they were then.
#[derive(Clone)]
pub(crate) struct Conflict {
    pub(super) kind: ConflictKind,
    /// What the enclosing patterns provided.
    pub(super) equalities: Substitution,
}

#[derive(Clone, Copy)]
pub(super) enum ConflictKind {
    /// The innermost parts that differ. Neither is a variable that an equality refines.
    Differ(Ty, Ty),
    /// This rigid variable would leave its scope.
    Escape(Ty),
    Infinite,
}

impl Conflict {
    pub(crate) fn new(types: &mut TypeTable, clash: &Clash, equalities: &[(Ty, Ty)]) -> Self {
        let kind = match *clash {
            Clash::Differ(left, right) => {
                let left = types.normal_form(left, equalities);
                let right = types.normal_form(right, equalities);
                ConflictKind::Differ(types.freeze(left), types.freeze(right))
            }
            Clash::Escape(rigid) => ConflictKind::Escape(rigid),
            Clash::Infinite { .. } => ConflictKind::Infinite,
        };
        Self { kind, equalities: frozen(types, equalities) }
    }
}

/// Each refined variable with the normal form of its meaning. These outlast an undo.
fn frozen(types: &mut TypeTable, equalities: &[(Ty, Ty)]) -> Substitution {
    let mut copy = Vec::with_capacity(equalities.len());
    for &(variable, meaning) in equalities {
        let meaning = types.normal_form(meaning, equalities);
        copy.push((variable, types.freeze(meaning)));
    }
    copy
}

/// A clause that does not check.
pub(super) struct Failure {
    /// The position of its function in the binding group.
    pub(super) member: usize,
    /// There is none if the error is not one of unification.
    pub(super) conflict: Option<Conflict>,
    /// Whether a pattern had to guess at an unknown before it. A more special proposal may then fail otherwise, or pass.
    pub(super) follows_guess: bool,
}

/// The equalities that each clause of one GADT match provides.
pub(super) struct MatchRefinements {
    pub(super) member: usize,
    pub(super) clauses: Vec<Substitution>,
}

#[derive(Default)]
pub(crate) struct Survey {
    /// The position in the binding group of the function that is being checked.
    member: usize,
    pub(super) failures: Vec<Failure>,
    pub(super) matches: Vec<MatchRefinements>,
    /// Whether no value could match some clause.
    pub(super) has_impossible_clause: bool,
}

impl Survey {
    pub(crate) fn start_member(&mut self, member: usize) {
        self.member = member;
    }

    /// Starts a GADT match, and gives its number.
    pub(crate) fn start_match(&mut self) -> usize {
        self.matches.push(MatchRefinements { member: self.member, clauses: Vec::new() });
        self.matches.len() - 1
    }

    /// Notes what is known after the patterns of a clause.
    pub(crate) fn note_clause(&mut self, types: &mut TypeTable, number: usize, equalities: &[(Ty, Ty)]) {
        self.matches[number].clauses.push(frozen(types, equalities));
    }

    pub(crate) fn note_impossible_clause(&mut self) {
        self.has_impossible_clause = true;
    }

    pub(crate) fn note_failure(&mut self, conflict: Option<Conflict>, follows_guess: bool) {
        self.failures.push(Failure { member: self.member, conflict, follows_guess });
    }

    pub(crate) fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }
}
