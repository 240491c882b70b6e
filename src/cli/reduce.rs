//! `reduce`: shrinks a term while it fails verification, or a command of the user's.

use super::arguments::{DEFAULT_STEPS, Reduce};
use super::console::{write_stderr, write_stdout};
use super::failure::Failure;
use super::phase;
use super::pipeline::Pipeline;
use super::source::{Output, Source};
use super::subprocess::Errors;
use kontra_cps::{Notation, Program, print};
use kontra_workbench::{Checker, Running, Symptom};
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

/// The argument that stands for the candidate's path.
const PLACEHOLDER: &str = "{}";

pub(super) fn reduce(options: &Reduce) -> Result<(), Failure> {
    let mut source = Source::read(&options.input)?;
    let program = source.convert_and_check()?;

    let reduced = phase::during("reduce", || match options.command.split_first() {
        None => while_verification_fails(&program, options),
        Some((name, arguments)) => while_command_fails(&program, name, arguments),
    })?;
    write_stderr(format!("reduced from {} commands to {}\n", program.size(), reduced.size()));

    let text = print(&reduced, Notation::Let);
    match &options.output {
        Some(path) => source.write_output(path, &text, Output::Ir),
        None => write_stdout(text),
    }
}

fn while_verification_fails(program: &Program, options: &Reduce) -> Result<Program, Failure> {
    let running = Running { max_growth: options.growth.max_growth, ..Running::for_steps(DEFAULT_STEPS) };
    let checker = Checker { running: Some(running), comparing: None };
    let term = checker.admit(program.clone()).expect("the program has passed inference");
    let pipeline = Pipeline::of(&options.selection, Errors::Kept);
    let Err(failure) = checker.run(&term, &pipeline.passes()) else {
        return Err(Failure::other("this passes verification, so there is nothing to reduce"));
    };
    write_stderr(format!("{}\n", Symptom::of(&failure)));
    Ok(pipeline.reduce(&checker, &term, failure, None).program)
}

/// The status is held fixed, so that reduction does not drift to another bug.
fn while_command_fails(program: &Program, name: &OsString, arguments: &[OsString]) -> Result<Program, Failure> {
    let folder = tempfile::tempdir().map_err(Failure::other)?;
    let path = folder.path().join("candidate.cps");
    let status_on = |candidate: &Program| {
        std::fs::write(&path, print(candidate, Notation::Let)).map_err(Failure::other)?;
        run_command(name, arguments, &path)
    };

    let status = status_on(program)?;
    if status.success() {
        return Err(Failure::other("the command succeeds on this, so there is nothing to reduce"));
    }
    Ok(kontra_workbench::reduce(program, |candidate| status_on(candidate).is_ok_and(|own| own == status)))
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
