//! Reduces a term on which passes fail.

use super::{Checked, Checker, Failure, Symptom};
use crate::reduce;
use kontra_cps::Program;
use kontra_opt::Pass;

/// A candidate may take this many times the steps of the term that it came from. Many edits make a loop, which would
/// otherwise use up the whole limit.
const CANDIDATE_STEP_FACTOR: u64 = 2;
/// It may always take this many, so that a short run is not mistaken for a loop.
const MIN_CANDIDATE_STEPS: u64 = 1000;

/// A term that is as small as it can be made, and what goes wrong on it.
pub struct Reduced {
    /// The term.
    pub program: Program,
    /// What goes wrong on it.
    pub failure: Failure,
}

impl Checker {
    /// Shrinks a term while the passes fail on it with the same symptom, so that it does not drift to another bug.
    pub fn reduce(&self, term: &Checked, passes: &[&dyn Pass], failure: Failure) -> Reduced {
        self.reduce_trying(term, passes, passes, failure)
    }

    /// The same, but the candidates are tried with `quick_passes`, which give up sooner than `passes` do.
    pub fn reduce_trying(
        &self,
        term: &Checked,
        passes: &[&dyn Pass],
        quick_passes: &[&dyn Pass],
        failure: Failure,
    ) -> Reduced {
        let symptom = Symptom::of(&failure);
        let mut quick = self.clone();
        let finished = term.run().filter(|run| run.interruption().is_none());
        if let (Some(running), Some(run)) = (&mut quick.running, finished) {
            running.steps = running.steps.min(MIN_CANDIDATE_STEPS.max(CANDIDATE_STEP_FACTOR * run.cost.steps));
        }

        let program = reduce(term.program(), |candidate| {
            let Ok(candidate) = quick.admit(candidate.clone()) else { return false };
            candidate.can_stand_for(term)
                && quick.run(&candidate, quick_passes).is_err_and(|own| Symptom::of(&own) == symptom)
        });

        // The shortcuts can mislead, so the result must fail without them too.
        let confirmed = self.admit(program.clone()).ok().and_then(|reduced| self.run(&reduced, passes).err());
        match confirmed {
            Some(failure) => Reduced { program, failure },
            None => Reduced { program: term.program().clone(), failure },
        }
    }
}
