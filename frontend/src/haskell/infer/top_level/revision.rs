//! A function over a GADT may have no principal type, and only its uses show which was meant. So when a binding fails,
//! the types that were proposed before it are *revised*, to see whether others let it pass.

use super::TopLevelChecker;
use crate::haskell::core::{Checked, Scheme};
use crate::haskell::infer::gadt::Solution;
use kontra_cps::Diagnostic;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// How many types may be revised together. The search is exponential in this.
const MAX_REVISED: u32 = 3;
/// How many binding groups may be checked again for one failure, so that a plain error is still reported soon.
const MAX_RECHECKS: usize = 4000;

impl<'a> TopLevelChecker<'_, 'a> {
    fn accepted(&self, unit: usize) -> Option<Solution<'a>> {
        self.history.accepted(self.units[unit].bindings).cloned()
    }

    /// Tries to make a unit pass, with as few earlier types revised as will do. If none do, they stay as they were.
    pub(super) fn check_with_revisions(&mut self, failed: usize, mut outcome: Checked) -> Checked {
        let Err(fault) = &outcome else { return outcome };
        if (0..failed).all(|unit| self.accepted(unit).is_none()) {
            return outcome;
        }
        self.suspects = self.find_suspects(failed, fault);
        let Some(&first) = self.suspects.first() else { return self.check_units(failed..=failed) };
        let mut rechecks = MAX_RECHECKS;
        for count in 1..=MAX_REVISED {
            if self.revise(first..=failed, count, &mut rechecks) {
                return Ok(());
            }
            // The search has left other types behind. Checking again restores the original ones, and the error.
            outcome = self.check_units(first..=failed);
        }
        outcome
    }

    /// The units with a proposed type that bears on a fault. A type does not if the fault stays where it is when the
    /// definition is given every type at once.
    fn find_suspects(&mut self, failed: usize, fault: &Diagnostic) -> BTreeSet<usize> {
        let unsigned = self.unsigned_before(failed);
        let anything = Scheme::anything(&mut self.db.types, self.db.tables.arena);
        let mut suspects = BTreeSet::new();
        for used in self.uses(failed, &unsigned) {
            let mut sources = self.reachable(used, &unsigned);
            sources.retain(|&unit| self.accepted(unit).is_some());
            if sources.is_subset(&suspects) {
                continue;
            }
            let bindings = self.units[used].bindings;
            // A definition of an overloaded name cannot be given every type, since it would then fit every use.
            if self.has_overloads(bindings) {
                suspects.extend(sources);
                continue;
            }
            let schemes: Vec<_> =
                bindings.iter().map(|binding| self.db.tables[binding.var].scheme.replace(anything)).collect();
            let is_unmoved = self.check_units(failed..=failed).is_err_and(|own| own.span == fault.span);
            for (binding, scheme) in bindings.iter().zip(schemes) {
                self.db.tables[binding.var].scheme = scheme;
            }
            if !is_unmoved {
                suspects.extend(sources);
            }
        }
        suspects
    }

    /// Tells whether some units all pass when up to `count` of them get other types. The last unit that was checked
    /// has failed, so only those before it are suspects, and the nearest is tried first.
    fn revise(&mut self, units: RangeInclusive<usize>, count: u32, rechecks: &mut usize) -> bool {
        let failed = self.starts.len() - 1;
        let suspects: Vec<_> = self
            .suspects
            .range(*units.start()..failed.max(*units.start()))
            .filter_map(|&unit| Some((unit, self.accepted(unit)?)))
            .collect();
        for (suspect, proposal) in suspects.into_iter().rev() {
            let bindings = self.units[suspect].bindings;
            let already_rejected = self.history.rejected_count(bindings);
            if self.try_other_types(suspect..=*units.end(), proposal, count, rechecks) {
                return true;
            }
            self.history.truncate_rejected(bindings, already_rejected);
        }
        false
    }

    /// Gives the first of some units each type after `proposal` in turn, until the others pass.
    fn try_other_types(
        &mut self,
        units: RangeInclusive<usize>,
        mut proposal: Solution<'a>,
        count: u32,
        rechecks: &mut usize,
    ) -> bool {
        let (suspect, last) = units.into_inner();
        while *rechecks > 0 && !self.db.types.is_exhausted() {
            *rechecks = rechecks.saturating_sub(last - suspect + 1);
            self.history.reject(self.units[suspect].bindings, proposal);
            if self.check_units(suspect..=suspect).is_err() {
                return false;
            }
            let Some(next) = self.accepted(suspect) else { return false };
            if self.check_units(suspect + 1..=last).is_ok() {
                return true;
            }
            if count > 1 && self.revise(suspect + 1..=last, count - 1, rechecks) {
                return true;
            }
            proposal = next;
        }
        false
    }
}
