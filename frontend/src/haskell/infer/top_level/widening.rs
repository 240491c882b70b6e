//! Damas-Milner may type a recursive function, but too narrowly for a use: a function that calls itself on the `T b a`
//! in a `T a b` gets `T a a`. So when a binding fails, the recursive functions in it and behind it are *widened* to the
//! types that polymorphic recursion gives them. A module in which nothing fails keeps the types of Haskell 2010.

use super::{TopLevelChecker, Unit, UnitsByName};
use crate::haskell::core::{Binding, Body, Checked, Part, VarId};
use crate::haskell::infer::body::is_fully_general;
use kontra_cps::Span;

/// Each try checks much of the module again, so a module with many plain errors gets only this many that do not help.
const MAX_FUTILE: usize = 3;
/// For the same reason, only this many of the groups that were widened together are tested for whether they had to be.
const MAX_NARROWED: usize = 8;

/// A recursive binding group that Damas-Milner has typed.
#[derive(Clone, Copy, PartialEq)]
struct Candidate {
    /// The unit that it is, or is local to.
    unit: usize,
    first: VarId,
}

/// How far a check of the units up to the one that failed has come.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Passes,
    /// The last unit fails at this place.
    FailsAt(Span),
    /// This earlier unit fails, as it may if a wider type makes it ambiguous.
    Breaks(usize),
}

impl<'a> TopLevelChecker<'_, 'a> {
    /// Widens the groups that let a unit get past its fault. If it then fails elsewhere, that is the error to report.
    pub(super) fn check_with_widening(&mut self, failed: usize, outcome: Checked) -> Checked {
        let Err(fault) = &outcome else { return outcome };
        if self.futile_widenings == MAX_FUTILE {
            return outcome;
        }
        let unsigned = self.unsigned_before(failed);
        let candidates = self.candidates(failed, &unsigned);
        let Some(&Candidate { unit: first, .. }) = candidates.first() else { return outcome };

        // Most recursive functions have no wider type, and then one check shows that the error stands.
        let unmoved = Progress::FailsAt(fault.span);
        let mut widened = candidates.clone();
        let mut progress = self.try_widening(&candidates, &widened, failed);
        if progress == unmoved && !widened.iter().any(|candidate| self.has_proposed_type(candidate.first)) {
            self.allow_widening(&candidates, &[]);
            self.futile_widenings += 1;
            return outcome;
        }

        // What passed before must still pass.
        while let Progress::Breaks(broken) = progress {
            let behind = self.reachable(broken, &unsigned);
            let count = widened.len();
            widened.retain(|candidate| !behind.contains(&candidate.unit));
            let is_stuck = widened.len() == count || widened.is_empty();
            progress = if is_stuck { unmoved } else { self.try_widening(&candidates, &widened, failed) };
        }

        if progress == unmoved {
            self.futile_widenings += 1;
            widened.clear();
        }
        widened.retain(|candidate| self.has_proposed_type(candidate.first));

        // A group keeps its ordinary type if the unit gets as far without the wider one.
        for candidate in widened.clone().into_iter().take(MAX_NARROWED) {
            let mut others = widened.clone();
            others.retain(|&other| other != candidate);
            if !others.is_empty() && self.try_widening(&candidates, &others, failed) == progress {
                widened = others;
            }
        }
        self.allow_widening(&candidates, &widened);
        self.check_units(first..=failed)
    }

    /// The groups whose types bear on a unit, in the order of their units.
    fn candidates(&self, failed: usize, unsigned: &UnitsByName) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for unit in self.reachable(failed, unsigned) {
            let Unit { bindings, cycle } = self.units[unit];
            let mut groups = local_recursive_groups(bindings);
            // Polymorphic recursion has been tried already for the group that failed.
            if cycle.is_recursive && unit != failed && !self.has_overloads(bindings) {
                groups.push(bindings);
            }
            for group in groups {
                let first = group[0].var;
                let is_ordinary = self.db.tables[first].signature.is_none() && !self.has_proposed_type(first);
                if is_ordinary && is_fully_general(group) && !self.reported.contains(&unit) {
                    candidates.push(Candidate { unit, first });
                }
            }
        }
        candidates
    }

    /// Whether a variable without a signature got its type from a proposal when it was last checked.
    fn has_proposed_type(&self, var: VarId) -> bool {
        self.db.tables[var].is_declared
    }

    fn allow_widening(&mut self, candidates: &[Candidate], chosen: &[Candidate]) {
        for candidate in candidates {
            self.db.tables[candidate.first].may_widen = false;
        }
        for candidate in chosen {
            self.db.tables[candidate.first].may_widen = true;
        }
    }

    /// Checks the units again from the first candidate's, with only the chosen ones widened.
    fn try_widening(&mut self, candidates: &[Candidate], chosen: &[Candidate], failed: usize) -> Progress {
        self.allow_widening(candidates, chosen);
        let steps = self.db.types.steps();
        let outcome = self.check_units(candidates[0].unit..=failed);
        let is_exhausted = self.db.types.is_exhausted();
        self.db.types.restore_steps(steps);

        let last = self.starts.len() - 1;
        match outcome {
            Ok(()) => Progress::Passes,
            Err(fault) if last == failed && !is_exhausted => Progress::FailsAt(fault.span),
            Err(_) => Progress::Breaks(last),
        }
    }
}

/// The binding groups of the recursive `let`s inside some bindings.
fn local_recursive_groups<'a>(bindings: &[Binding<'a>]) -> Vec<&'a [Binding<'a>]> {
    let mut found = Vec::new();
    for part in bindings.iter().flat_map(|binding| binding.term.parts()) {
        let Part::Body(&Body::Let(groups, _)) = part else { continue };
        for group in groups.iter().filter(|group| group.is_recursive) {
            found.extend(group.binding_groups);
        }
    }
    found
}
