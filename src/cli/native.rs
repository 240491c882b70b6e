//! Compiles a program as it stands, with no pass, and runs it to see what it does.

use super::failure::Failure;
use super::open_binary::OpenBinary;
use super::subprocess::{self, End, Errors};
use kontra::driver::{Checking, Driver, Product, Surroundings, Unobserved};
use kontra_cps::Program;
use kontra_opt::Level;
use kontra_workbench::{Inputs, PROGRAM_NAME, Run, catch_panic, first_difference, show_output};
use std::ffi::OsStr;
use std::fmt;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::time::Duration;

/// How native code is run.
pub(super) struct Native<'a> {
    pub(super) inputs: &'a Inputs,
    pub(super) time_limit: Duration,
    /// Variables to set, besides those that Kontra was given.
    pub(super) environment: &'a [(&'a str, &'a str)],
}

/// What came of compiling a program and running it.
#[derive(PartialEq)]
pub(super) enum NativeRun {
    Ran {
        output: Vec<u8>,
        end: End,
    },
    /// The back end panicked, or made code that Cranelift refused.
    NotCompiled {
        summary: String,
        detail: String,
    },
}

impl Native<'_> {
    /// Runs a program that can run. The level tells only how hard the back end optimises. An error means that the run
    /// could not be made, as when there is no linker.
    pub(super) fn run(&self, program: &Program, level: Level) -> Result<NativeRun, Failure> {
        let driver = Driver { level, checking: Checking::AtEnd, observer: Unobserved };
        let surroundings = Surroundings::default();
        let object = match catch_panic(|| driver.generate(program.clone(), Product::Object, &surroundings)) {
            Ok(Ok(object)) => object.into_bytes(),
            Ok(Err(error)) => return Ok(NativeRun::NotCompiled { summary: "fails".into(), detail: error.to_string() }),
            Err(panic) => return Ok(NativeRun::NotCompiled { summary: panic.summary(), detail: panic.message }),
        };
        let executable =
            OpenBinary::in_memory(&kontra_backend::link(&object, &surroundings.link).map_err(Failure::other)?)?;

        let mut command = executable.command();
        command.arg0(PROGRAM_NAME).envs(self.environment.iter().copied());
        command.args(self.inputs.arguments.iter().map(|argument| OsStr::from_bytes(argument)));
        match subprocess::run(command, &self.inputs.stdin, Errors::Kept, self.time_limit) {
            Ok(finished) => Ok(NativeRun::Ran { output: finished.output, end: finished.end }),
            Err(error) => Err(Failure::Other(format!("cannot start the program: {error}"))),
        }
    }
}

/// How native code departs from the interpreter.
pub(super) struct Discrepancy {
    /// A sentence that does not depend on the term.
    pub(super) summary: String,
    /// Further lines, with both results.
    pub(super) detail: String,
}

impl NativeRun {
    pub(super) fn has_exited(&self) -> bool {
        matches!(self, NativeRun::Ran { end: End::Exited(_), .. })
    }

    /// What it printed, if it exited.
    pub(super) fn output(&self) -> &[u8] {
        match self {
            NativeRun::Ran { output, .. } => output,
            NativeRun::NotCompiled { .. } => &[],
        }
    }

    /// How this departs from the interpreter's run of the same program, if that ran to the end.
    pub(super) fn discrepancy(&self, interpreted: &Run) -> Option<Discrepancy> {
        let expected_status = i32::from(interpreted.exit_status()?);
        let expected = &interpreted.behaviour;
        let summary = match self {
            NativeRun::NotCompiled { summary, .. } => format!("the back end {summary}"),
            NativeRun::Ran { output, end: End::Exited(status) } if status.code() == Some(expected_status) => {
                if *output == expected.output {
                    return None;
                }
                "native code prints something other than the interpreter does".into()
            }
            NativeRun::Ran { end, .. } => format!("native code {}, unlike the interpreter", end.text()),
        };
        let place = if self.has_exited() { first_difference(&expected.output, self.output()) } else { String::new() };
        Some(Discrepancy {
            summary,
            detail: format!("\n  interpreted: it {expected}\n  native:      it {self}{place}"),
        })
    }
}

impl fmt::Display for NativeRun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NativeRun::Ran { output, end: end @ End::Exited(_) } => {
                write!(f, "prints {} and {}", show_output(output), end.text())
            }
            NativeRun::Ran { end, .. } => f.write_str(&end.text()),
            NativeRun::NotCompiled { summary, detail } => {
                write!(f, "is not compiled: the back end {summary}: {detail}")
            }
        }
    }
}
