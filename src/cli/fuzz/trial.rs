//! All that is tried on one generated term: the passes, printing and parsing, and native code.

use super::firing::{Firing, Firings, Snapshot, has_fired};
use crate::cli::failure::Failure;
use crate::cli::in_memory::InMemoryExecutable;
use crate::cli::phase::{self, Recorded};
use kontra::driver::{Checking, Driver, Product};
use kontra_cps::{Notation, Program, parse, print};
use kontra_opt::{BuiltIn, Level, Pass};
use kontra_workbench::{Behaviour, GENERATED_TERM_STEPS, Verifier, generate, reduce};
use std::ops::Range;
use std::process::Stdio;

/// The length of the random sequence of passes: enough for passes to feed each other, and less than a pipeline.
const RANDOM_SEQUENCE_LENGTH: Range<usize> = 2..12;

/// What a trial tests. The back end takes much longer than the rest, so only some terms reach it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Passes,
    PassesAndBackEnd,
}

/// The result of trying one term.
pub(super) struct Trial {
    pub(super) seed: u64,
    pub(super) scope: Scope,
    pub(super) firings: Firings,
    /// The first thing that went wrong, after which nothing more was tried.
    pub(super) finding: Option<Finding>,
}

/// A term on which something goes wrong.
pub(super) struct Finding {
    pub(super) program: Program,
    pub(super) description: String,
    /// A command that shows it, if the term's path is added.
    pub(super) command: String,
}

/// Tries the term for a seed. An error means that the trial could not be made, as when there is no linker.
pub(super) fn try_term(seed: u64, scope: Scope) -> Result<Trial, Failure> {
    let mut firings = Firings::new();
    let finding = find_fault(seed, scope, &mut firings)?;
    Ok(Trial { seed, scope, firings, finding })
}

fn find_fault(seed: u64, scope: Scope, firings: &mut Firings) -> Result<Option<Finding>, Failure> {
    let term = generate(seed);

    // Each sequence of passes starts from the generated term.
    for passes in trial_sequences(seed) {
        if let Err(finding) = try_passes(&term, &passes, firings) {
            return Ok(Some(*finding));
        }
    }
    let optimised = match try_passes(&term, &Level::O2.passes(), firings) {
        Ok(optimised) => optimised,
        Err(finding) => return Ok(Some(*finding)),
    };

    // The text form and the back end are tried on the term as it was generated, and as the full pipeline leaves it.
    for (program, level) in [(term, Level::O0), (optimised, Level::O2)] {
        if !parses_back(&program) {
            let description = "this text does not parse back to itself".into();
            return Ok(Some(Finding { program, description, command: "kontra cps".into() }));
        }
        if scope == Scope::PassesAndBackEnd
            && let Some(finding) = try_native_code(&program, level)?
        {
            return Ok(Some(finding));
        }
    }
    Ok(None)
}

/// Each pass alone, some passes in a random order, and the pipeline of `-O1`.
fn trial_sequences(seed: u64) -> Vec<Vec<&'static dyn Pass>> {
    let all = BuiltIn::all();
    let mut sequences = Vec::new();
    for pass in all {
        sequences.push(vec![pass as &dyn Pass]);
    }

    let mut random = fastrand::Rng::with_seed(seed);
    let mut random_sequence: Vec<&dyn Pass> = Vec::new();
    for _ in 0..random.usize(RANDOM_SEQUENCE_LENGTH) {
        random_sequence.push(&all[random.usize(..all.len())]);
    }
    sequences.push(random_sequence);

    sequences.push(Level::O1.passes());
    sequences
}

/// Runs passes in order under the verifier, and records those that fire.
fn try_passes(term: &Program, passes: &[&dyn Pass], firings: &mut Firings) -> Result<Program, Box<Finding>> {
    let firing = if passes.len() == 1 { Firing::Alone } else { Firing::InSequence };
    let mut before = Snapshot::of(term.clone());
    for &pass in passes {
        let after = Snapshot::of(try_pass(&before.program, pass)?);
        if has_fired(pass, &before, &after) {
            firings.record(pass, firing);
        }
        before = after;
    }
    Ok(before.program)
}

fn try_pass(program: &Program, pass: &dyn Pass) -> Result<Program, Box<Finding>> {
    let verifier = Verifier::new().running(GENERATED_TERM_STEPS);
    let first = match verifier.step(program, pass) {
        Ok(output) => return Ok(output),
        Err(failure) => failure,
    };

    let fails_alike = |term: &Program| verifier.step(term, pass).is_err_and(|own| own.fault() == first.fault());
    let reduced = reduce(program, fails_alike);
    let description = verifier.step(&reduced, pass).err().unwrap_or(first).to_string();
    let command = format!("kontra verify --run --passes {}", pass.name());
    Err(Box::new(Finding { program: reduced, description, command }))
}

fn parses_back(program: &Program) -> bool {
    let text = print(program, Notation::Let);
    parse(&text).is_ok_and(|parsed| print(&parsed, Notation::Let) == text)
}

fn try_native_code(program: &Program, level: Level) -> Result<Option<Finding>, Failure> {
    let Some(first) = native_difference(program, level)? else { return Ok(None) };
    let reduced = reduce(program, |term| matches!(native_difference(term, level), Ok(Some(_))));
    let description = native_difference(&reduced, level)?.unwrap_or(first);
    Ok(Some(Finding { program: reduced, description, command: "KONTRA_GC_STRESS=1 kontra run -O0".into() }))
}

/// How a program's native code differs from the interpreter, when it collects at every chance. No pass is run: the
/// level tells only how hard the back end optimises.
fn native_difference(program: &Program, level: Level) -> Result<Option<String>, Failure> {
    // Native code has no step limit, so it is run only if the program is known to end.
    let expected = Behaviour::of(program, GENERATED_TERM_STEPS);
    if !expected.is_complete() {
        return Ok(None);
    }

    let driver = Driver { level, checking: Checking::AtEnd, observer: Recorded };
    let Ok(artifact) = std::panic::catch_unwind(|| driver.generate(program.clone(), Product::Executable)) else {
        return Ok(Some(phase::last_panic()));
    };
    let executable = InMemoryExecutable::new(&artifact.map_err(Failure::other)?.into_bytes())?;
    let mut command = executable.command();
    let native = command.env("KONTRA_GC_STRESS", "1").stdin(Stdio::null()).output().map_err(Failure::other)?;

    let expected_status = if expected.end.is_ok() { 0 } else { 1 };
    if native.stdout == expected.output && native.status.code() == Some(expected_status) {
        return Ok(None);
    }
    let printed = String::from_utf8_lossy(&native.stdout);
    Ok(Some(format!("interpreted, it {expected}; native code prints {printed:?}, with {}", native.status)))
}
