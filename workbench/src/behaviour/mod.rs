//! What a program does that a pass must keep.

mod recorder;

use kontra_cps::{Program, Stop, interpret};
pub(crate) use recorder::Recorder;
use recorder::is_exit;
use std::fmt;

/// A message shows at most this many bytes, from the end of the output, where two runs are likeliest to differ.
const MAX_OUTPUT_SHOWN: usize = 200;

/// What a program printed, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// Its standard output.
    pub output: Vec<u8>,
    /// Whether it reached `k`.
    pub end: Result<(), Stop>,
}

impl Behaviour {
    /// Interprets a program for at most so many steps, with no input and no way to touch the machine.
    pub fn of(program: &Program, steps: u64) -> Self {
        let mut recorder = Recorder::new();
        let end = interpret(program, &mut recorder, Some(steps));
        Self { output: recorder.into_output(), end }
    }

    /// Whether the run ended because the program did, and not because it was cut short.
    pub fn is_complete(&self) -> bool {
        match &self.end {
            Err(Stop::StepLimit) => false,
            Err(Stop::Foreign(reason)) => is_exit(reason),
            _ => true,
        }
    }

    /// Whether a pass may turn this into `after`.
    pub(crate) fn allows(&self, after: &Self) -> bool {
        if after.end == Err(Stop::IllTyped) {
            return false;
        }

        // Only the start of this run is known. The other must print all of that, or else be cut short within it.
        if !self.is_complete() {
            let goes_as_far = after.output.starts_with(&self.output);
            let is_cut_earlier = !after.is_complete() && self.output.starts_with(&after.output);
            return goes_as_far || is_cut_earlier;
        }

        // Failures are imprecise, so one is as good as another.
        if self.fails() && after.fails() {
            return self.output == after.output;
        }
        self == after
    }

    /// Whether it ended other than at `k` or in a call to C. Running out of steps counts, since a loop is a failure.
    fn fails(&self) -> bool {
        !matches!(self.end, Ok(()) | Err(Stop::Foreign(_)))
    }
}

impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = self.output.len().saturating_sub(MAX_OUTPUT_SHOWN);
        let ellipsis = if hidden > 0 { "…" } else { "" };
        write!(f, "prints {ellipsis}{:?}", String::from_utf8_lossy(&self.output[hidden..]))?;
        if let Err(stop) = &self.end {
            write!(f, " and stops: {stop}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(output: &str, end: Result<(), Stop>) -> Behaviour {
        Behaviour { output: output.into(), end }
    }

    #[test]
    fn one_failure_may_become_another_after_the_same_output() {
        let before = run("a", Err(Stop::DivisionByZero));
        assert!(before.allows(&run("a", Err(Stop::Uncaught))));
        assert!(!before.allows(&run("", Err(Stop::Uncaught))));
        assert!(!before.allows(&run("a", Ok(()))));
        assert!(!before.allows(&run("a", Err(Stop::IllTyped))));
    }

    #[test]
    fn a_run_that_was_cut_short_is_compared_as_far_as_it_went() {
        let before = run("ab", Err(Stop::StepLimit));
        assert!(before.allows(&run("abc", Ok(()))));
        assert!(before.allows(&run("a", Err(Stop::StepLimit))));
        assert!(!before.allows(&run("a", Ok(()))));
        assert!(!before.allows(&run("ac", Err(Stop::StepLimit))));
    }

    #[test]
    fn exit_ends_a_run_and_an_unknown_function_cuts_it_short() {
        let is_complete = |function: &str| {
            let text = format!("foreign {function}(i32) -> void let x = {function}(3i64) in k()");
            Behaviour::of(&kontra_cps::parse(&text).unwrap(), 10).is_complete()
        };
        assert!(is_complete("exit"));
        assert!(!is_complete("alarm"));
    }
}
