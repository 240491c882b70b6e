//! The budget of steps. A type can double at each `let`, so the work on types is bounded.
//!
//! Once the budget is exhausted, each walk stops early and its answer means nothing. So whoever uses the table must
//! ask whether the budget held before it accepts a result.

use super::{Language, Table};

impl<L: Language> Table<'_, L> {
    /// Counts one step, and tells whether the budget allows it.
    pub(crate) fn take_step(&self) -> bool {
        let is_allowed = !self.is_exhausted();
        self.charge(1);
        is_allowed
    }

    /// Counts work that is worth many steps.
    pub(crate) fn charge(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.steps.get() > L::MAX_STEPS
    }

    /// How many steps have been counted since the last reset.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub(crate) fn reset_steps(&mut self) {
        self.steps.set(0);
    }

    /// Goes back to a count that [`Table::steps`] gave.
    pub(crate) fn restore_steps(&mut self, steps: u64) {
        self.steps.set(steps);
    }
}

#[cfg(test)]
mod tests {
    use crate::unify::tests::{Trees, doubled};

    #[test]
    fn a_walk_over_an_exponential_type_exhausts_the_budget() {
        let mut table = Trees::new();
        let leaf = table.fresh_unknown();
        let huge = doubled(&mut table, leaf);
        table.unknowns(&[huge]);
        assert!(table.is_exhausted());
        table.reset_steps();
        assert!(table.take_step());
    }
}
