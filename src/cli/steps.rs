//! `steps`.

use super::arguments::Steps;
use super::console::write_stdout;
use super::failure::Failure;
use super::phase;
use super::source::Source;
use kontra_cps::{Notation, Program, print};
use kontra_workbench::{End, Stepper};

/// A reduction that prints more than this is past reading, whatever the limit on steps is.
const MAX_OUTPUT_MEGABYTES: usize = 4;

/// Prints each term of a reduction, with a comment that names the rule which leads to the next.
pub(super) fn steps(options: &Steps) -> Result<(), Failure> {
    let mut source = Source::read(&options.input)?;
    let term = source.convert_and_check()?;
    let stepper = Stepper::new(term).map_err(|error| source.failure(error))?;
    phase::during("reduction", || print_reduction(stepper, &source, options))
}

fn print_reduction(mut stepper: Stepper, source: &Source, options: &Steps) -> Result<(), Failure> {
    let mut steps_taken = 0;
    let mut bytes_written = 0;
    loop {
        let term = show_term(stepper.term(), options);
        bytes_written += term.len();
        if bytes_written > MAX_OUTPUT_MEGABYTES << 20 {
            let reason = format!("the reduction is cut short, since it would print over {MAX_OUTPUT_MEGABYTES} MB");
            return Err(Failure::Other(reason));
        }

        // Indented terms have an empty line between them.
        let gap = if options.indent && steps_taken > 0 { "\n" } else { "" };
        let write_term = |comment: &str| write_stdout(format!("{gap}{term}-- {comment}\n"));
        match stepper.step() {
            Ok(rewrite) if steps_taken < options.steps => write_term(&rewrite.to_string())?,
            Ok(_) => {
                write_term("cut short")?;
                let reason = format!("the reduction goes on past the limit of --steps, which is {steps_taken}");
                return Err(Failure::Other(reason));
            }
            Err(End::Free(name)) => return write_term(&format!("end: {name} is free")),
            Err(End::Stopped(fault)) => {
                write_term("end: the program stops")?;
                return Err(source.failure(fault));
            }
            Err(End::Refused(fault)) => {
                write_term("cut short")?;
                return Err(source.failure(fault));
            }
        }
        steps_taken += 1;
    }
}

/// The text of a term, with the space that parts it from its comment.
fn show_term(term: &Program, options: &Steps) -> String {
    let notation = if options.thielecke { Notation::Thielecke } else { Notation::Let };
    let text = print(term, notation);
    if options.indent {
        return text;
    }
    // No name or literal holds a line break, and the printer writes no comments, so the lines can be joined.
    let lines: Vec<&str> = text.lines().map(str::trim_start).filter(|line| !line.is_empty()).collect();
    lines.join(" ") + "  "
}
