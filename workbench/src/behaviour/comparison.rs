//! Whether a pass may turn one behaviour into another (docs/ir.md, "Meaning").

use super::{Behaviour, MAX_OUTPUT_SHOWN};
use kontra_cps::Stop;

/// How a program's run after a pass compares with its run before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// Both ran to the end, and did the same.
    Same,
    /// The first was cut short, and they agree as far as both went.
    SameUntilCut,
    /// The first ran out of steps, and the second ended. The pass may have removed a loop, or only saved time.
    NowEnds,
    /// A pure program failed, and now runs out of steps. That is right only if it could loop as well as fail, which a
    /// run cannot tell.
    FailureNowLoops,
    /// Any other program ended, and now runs out of steps. The pass is wrong.
    NoLongerEnds,
    /// They differ in some other way. The pass is wrong.
    Different,
}

impl Comparison {
    /// Compares two runs. `is_pure` is said of the first program.
    pub(crate) fn of(before: &Behaviour, after: &Behaviour, is_pure: bool) -> Self {
        if after.end == Err(Stop::IllTyped) {
            return Self::Different;
        }
        if !before.is_complete() {
            return Self::of_beginning(before, after);
        }

        let fails_at_same_point = fails(before) && before.output == after.output;
        if after.end == Err(Stop::StepLimit) {
            return if is_pure && fails_at_same_point { Self::FailureNowLoops } else { Self::NoLongerEnds };
        }
        // Every failure exits with the same status, so one is as good as another.
        if before == after || (fails_at_same_point && fails(after)) { Self::Same } else { Self::Different }
    }

    /// Only the start of the first run is known. The other must print all of that, or else be cut short within it.
    fn of_beginning(before: &Behaviour, after: &Behaviour) -> Self {
        let goes_as_far = after.output.starts_with(&before.output);
        let is_cut_earlier = !after.is_complete() && before.output.starts_with(&after.output);
        if !goes_as_far && !is_cut_earlier {
            Self::Different
        } else if before.end == Err(Stop::StepLimit) && after.is_complete() {
            Self::NowEnds
        } else {
            Self::SameUntilCut
        }
    }
}

/// Whether a run ended in one of the ways that stop a program with a message.
fn fails(run: &Behaviour) -> bool {
    matches!(run.end, Err(Stop::DivisionByZero | Stop::NoArm | Stop::Loop | Stop::Uncaught | Stop::OutOfRange))
}

/// A further line for a message that shows the ends of two outputs. It tells where they first differ, and is empty if
/// they do not, or are short enough to be shown whole.
pub fn first_difference(before: &[u8], after: &[u8]) -> String {
    if before == after || before.len().max(after.len()) <= MAX_OUTPUT_SHOWN {
        return String::new();
    }
    let common = before.iter().zip(after).take_while(|(old, new)| old == new).count();
    let line = 1 + before[..common].iter().filter(|&&byte| byte == b'\n').count();
    let rest_of_line = |output: &[u8]| {
        let rest = output[common..].split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        String::from_utf8_lossy(&rest[..rest.len().min(MAX_OUTPUT_SHOWN)]).into_owned()
    };
    format!("\n  the outputs part on line {line}, with {:?} and {:?}", rest_of_line(before), rest_of_line(after))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(output: &str, end: Result<(), Stop>) -> Behaviour {
        Behaviour { output: output.into(), end }
    }

    #[test]
    fn one_failure_may_become_another_after_the_same_output() {
        let compare = |after| Comparison::of(&run("a", Err(Stop::DivisionByZero)), &after, true);
        assert_eq!(compare(run("a", Err(Stop::Uncaught))), Comparison::Same);
        assert_eq!(compare(run("", Err(Stop::Uncaught))), Comparison::Different);
        assert_eq!(compare(run("a", Ok(()))), Comparison::Different);
        assert_eq!(compare(run("a", Err(Stop::IllTyped))), Comparison::Different);
    }

    #[test]
    fn only_the_failure_of_a_pure_program_may_become_a_loop() {
        let failure = run("a", Err(Stop::Uncaught));
        let endless = run("a", Err(Stop::StepLimit));
        assert_eq!(Comparison::of(&failure, &endless, true), Comparison::FailureNowLoops);
        assert_eq!(Comparison::of(&failure, &endless, false), Comparison::NoLongerEnds);
        assert_eq!(Comparison::of(&run("a", Ok(())), &endless, true), Comparison::NoLongerEnds);
    }

    #[test]
    fn a_run_that_was_cut_short_is_compared_as_far_as_it_went() {
        let compare = |after| Comparison::of(&run("ab", Err(Stop::StepLimit)), &after, true);
        assert_eq!(compare(run("abc", Ok(()))), Comparison::NowEnds);
        assert_eq!(compare(run("a", Err(Stop::StepLimit))), Comparison::SameUntilCut);
        assert_eq!(compare(run("a", Ok(()))), Comparison::Different);
        assert_eq!(compare(run("ac", Err(Stop::StepLimit))), Comparison::Different);
    }

    #[test]
    fn long_outputs_are_shown_where_they_part() {
        let tail = "z\n".repeat(MAX_OUTPUT_SHOWN);
        let note = first_difference(format!("a\nb1\n{tail}").as_bytes(), format!("a\nb2\n{tail}").as_bytes());
        assert_eq!(note, "\n  the outputs part on line 2, with \"1\\n\" and \"2\\n\"");
    }
}
