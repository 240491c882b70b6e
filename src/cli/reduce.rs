//! `reduce`: shrinks a term while it fails verification, or a command of the user's.

use super::arguments::Reduce;
use super::console::{write_stderr, write_stdout};
use super::failure::Failure;
use super::phase;
use super::source::{Output, Source};
use super::verify::USER_PROGRAM_STEPS;
use kontra_cps::{Notation, Program, print};
use kontra_opt::Pass;
use kontra_workbench::{Fault, Verifier};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

/// The argument that stands for the candidate's path.
const PLACEHOLDER: &str = "{}";

pub(super) fn reduce(options: &Reduce) -> Result<(), Failure> {
    let mut source = Source::read(&options.input)?;
    let program = source.convert_and_check()?;

    let folder = tempfile::tempdir().map_err(Failure::other)?;
    let test = match options.command.split_first() {
        None => Test::Verification(options.selection.passes()),
        Some((name, arguments)) => Test::Command { name, arguments, candidate: folder.path().join("candidate.cps") },
    };
    let Some(symptom) = test.run(&program)? else {
        return Err(Failure::other(match test {
            Test::Verification(_) => "this passes verification, so there is nothing to reduce",
            Test::Command { .. } => "the command succeeds on this, so there is nothing to reduce",
        }));
    };

    let fails_alike = |candidate: &Program| test.run(candidate).is_ok_and(|own| own == Some(symptom));
    let reduced = phase::during("reduce", || kontra_workbench::reduce(&program, fails_alike));
    write_stderr(format!("reduced from {} commands to {}\n", program.size(), reduced.size()));

    let text = print(&reduced, Notation::Let);
    match &options.output {
        Some(path) => source.write_output(path, &text, Output::Ir),
        None => write_stdout(text),
    }
}

/// What a term must keep failing.
enum Test<'a> {
    Verification(Vec<&'static dyn Pass>),
    Command {
        name: &'a OsString,
        arguments: &'a [OsString],
        /// The file through which the command is given each term.
        candidate: PathBuf,
    },
}

/// How a term fails. It is held fixed, so that reduction does not drift to another bug.
#[derive(Clone, Copy, PartialEq)]
enum Symptom {
    Fault(Fault),
    Status(ExitStatus),
}

impl Test<'_> {
    /// How a term fails, if it does.
    fn run(&self, program: &Program) -> Result<Option<Symptom>, Failure> {
        match self {
            Test::Verification(passes) => {
                let outcome = Verifier::new().running(USER_PROGRAM_STEPS).run(program, passes);
                Ok(outcome.err().map(|failure| Symptom::Fault(failure.fault())))
            }
            Test::Command { name, arguments, candidate } => {
                std::fs::write(candidate, print(program, Notation::Let)).map_err(Failure::other)?;
                let status = run_command(name, arguments, candidate)?;
                Ok(if status.success() { None } else { Some(Symptom::Status(status)) })
            }
        }
    }
}

/// Runs a command silently, with a path in place of each placeholder, or last if there is none.
fn run_command(name: &OsString, arguments: &[OsString], candidate: &Path) -> Result<ExitStatus, Failure> {
    let mut command = Command::new(name);
    for argument in arguments {
        if argument == PLACEHOLDER {
            command.arg(candidate);
        } else {
            command.arg(argument);
        }
    }
    if !arguments.iter().any(|argument| argument == PLACEHOLDER) {
        command.arg(candidate);
    }
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    command.status().map_err(|error| Failure::Other(format!("cannot run {}: {error}", name.display())))
}
