//! What a program does that a pass must keep.

mod blocks;
mod comparison;
mod recorder;
mod run;
mod streams;

pub(crate) use comparison::Comparison;
pub use comparison::first_difference;
pub(crate) use recorder::Recorder;
pub use recorder::{Inputs, PROGRAM_NAME};
pub use run::{Cost, Run};

use kontra_cps::{Program, Stop, interpret};
use recorder::exit_status;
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
            Err(Stop::Foreign(reason)) => exit_status(reason).is_some(),
            _ => true,
        }
    }
}

impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "prints {}", show_output(&self.output))?;
        if let Err(stop) = &self.end {
            write!(f, " and stops: {stop}")?;
        }
        Ok(())
    }
}

/// The end of a program's output, in quotes.
pub fn show_output(output: &[u8]) -> String {
    let hidden = output.len().saturating_sub(MAX_OUTPUT_SHOWN);
    let ellipsis = if hidden > 0 { "…" } else { "" };
    format!("{ellipsis}{:?}", String::from_utf8_lossy(&output[hidden..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exit_ends_a_run_and_an_unknown_function_cuts_it_short() {
        let is_complete = |function: &str| {
            let text = format!("foreign {function}(i32) -> void let x = {function}(3i64) in k()");
            Behaviour::of(&kontra_cps::parse(&text).unwrap(), 10).is_complete()
        };
        assert!(is_complete("exit"));
        assert!(!is_complete("alarm"));
    }

    #[test]
    fn any_descriptor_can_be_opened() {
        let text = r#"foreign fdopen(i64, bytes) -> i64 let f = fdopen(9223372036854775807i64, "r") in k()"#;
        assert_eq!(Behaviour::of(&kontra_cps::parse(text).unwrap(), 10).end, Ok(()));
    }
}
