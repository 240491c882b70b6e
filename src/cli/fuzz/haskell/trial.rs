//! Compiles and runs one program in several ways, and compares each with the interpreter on unoptimised IR.

use crate::cli::failure::Failure;
use crate::cli::fuzz::campaign::GC_STRESS;
use crate::cli::native::Native;
use crate::cli::render;
use crate::cli::subprocess::{self, End, Errors};
use kontra_cps::Program;
use kontra_frontend::Sources;
use kontra_frontend::haskell::{Compilation, Files, Home, ModuleFile};
use kontra_opt::{Level, apply};
use kontra_workbench::{Checked, Checker, Inputs, Run, Running, Symptom, catch_panic};
use std::process::Command;
use std::time::Duration;

/// Far more than a generated program takes, so one that runs out is reported.
const MAX_STEPS: u64 = 200_000_000;
/// Collecting at every allocation takes too long for a program that runs for more steps than this.
const MAX_STEPS_UNDER_STRESS: u64 = 100_000;
/// GHC needs seconds just to start on a busy machine.
const GHC_TIME_LIMIT: Duration = Duration::from_secs(120);

/// What is done with a program, besides interpreting it before and after `-O2`.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// Whether it is checked after each pass, and run as native code at `-O0` and `-O2`.
    pub(super) is_native: bool,
    pub(super) asks_ghc: bool,
    pub(super) time_limit: Duration,
}

pub(super) struct Finding {
    /// A sentence that stays the same while the program is reduced.
    pub(super) summary: String,
    pub(super) detail: String,
}

/// Why a trial ended early.
enum Halt {
    Found(Finding),
    /// It could not be made, as when there is no linker.
    Failed(Failure),
}

fn found(summary: impl Into<String>, detail: impl Into<String>) -> Halt {
    Halt::Found(Finding { summary: summary.into(), detail: detail.into() })
}

impl Trial {
    /// The first thing that goes wrong with a program.
    pub(super) fn run(self, text: &str) -> Result<Option<Finding>, Failure> {
        match catch_panic(|| self.compare(text)) {
            Ok(Ok(())) => Ok(None),
            Ok(Err(Halt::Found(finding))) => Ok(Some(finding)),
            Ok(Err(Halt::Failed(failure))) => Err(failure),
            Err(panic) => Ok(Some(Finding { summary: format!("Kontra {}", panic.summary()), detail: panic.message })),
        }
    }

    fn compare(self, text: &str) -> Result<(), Halt> {
        let checker = Checker { running: Some(Running::for_steps(MAX_STEPS)), comparing: None };
        let plain = checker.admit(convert(text)?);
        let plain = plain.map_err(|error| found("the front end makes IR that is ill typed", error.to_string()))?;
        let Some(expected) = plain.run() else { return Err(found("the front end makes IR that cannot run", "")) };
        if expected.exit_status() != Some(0) {
            return Err(found(
                "the program does not end well in the interpreter",
                format!("it {}", expected.behaviour),
            ));
        }

        let optimised = self
            .optimise(&checker, &plain)
            .map_err(|failure| found(Symptom::of(&failure).to_string(), failure.to_string()))?;
        if self.is_native {
            self.compare_native(plain.program(), Level::O0, expected)?;
            self.compare_native(optimised.program(), Level::O2, expected)?;
        }
        if self.asks_ghc {
            compare_with_ghc(text, expected)?;
        }
        Ok(())
    }

    /// Runs `-O2`, and interprets the result. Only if something is amiss is the program run after each pass.
    fn optimise(self, checker: &Checker, plain: &Checked) -> Result<Checked, kontra_workbench::Failure> {
        let passes = Level::O2.passes();
        let output = if self.is_native {
            Some(Checker { running: None, comparing: None }.run(plain, &passes)?.into_program())
        } else {
            let mut program = plain.program().clone();
            catch_panic(|| apply(&mut program, &passes)).ok().map(|()| program)
        };
        match output.map(|program| checker.judge("-O2", plain, program)) {
            Some(Ok(step)) => Ok(step.output),
            Some(Err(failure)) => checker.run(plain, &passes).and(Err(failure)),
            None => checker.run(plain, &passes),
        }
    }

    fn compare_native(self, program: &Program, level: Level, expected: &Run) -> Result<(), Halt> {
        let is_stressed = level == Level::O2 && expected.cost.steps <= MAX_STEPS_UNDER_STRESS;
        let environment: &[_] = if is_stressed { &[GC_STRESS] } else { &[] };
        let native = Native { inputs: &Inputs::default(), time_limit: self.time_limit, environment };
        let run = native.run(program, level).map_err(Halt::Failed)?;
        match run.discrepancy(expected) {
            Some(discrepancy) => Err(found(format!("at {level:?}, {}", discrepancy.summary), discrepancy.detail)),
            None => Ok(()),
        }
    }
}

/// A generated program imports only the library.
struct NoFiles;

impl Files for NoFiles {
    fn find(&mut self, _: &str, _: Home) -> Option<Result<ModuleFile, String>> {
        None
    }

    fn preprocess(&mut self, _: &str, _: &str, _: Home) -> Result<String, String> {
        Err("a generated program does not use the preprocessor".into())
    }

    fn extensions(&self, _: Home) -> &[String] {
        &[]
    }
}

fn convert(text: &str) -> Result<Program, Halt> {
    let mut sources = Sources::new("Main.hs", text.into());
    let outcome = Compilation { sources: &mut sources, files: &mut NoFiles, is_literate: false }.executable();
    outcome.result.map_err(|errors| {
        // The summary holds the message, so that reduction does not stray to an error of its own making.
        let message = errors.first().map(ToString::to_string).unwrap_or_default();
        let summary = format!("the program is refused: {}", message.lines().next().unwrap_or_default());
        found(summary, render::errors(&sources, &errors))
    })
}

fn compare_with_ghc(text: &str, expected: &Run) -> Result<(), Halt> {
    // With no file named, `runghc` reads the program from standard input.
    let mut command = Command::new("runghc");
    command.arg("--ghc-arg=-w");
    let finished = subprocess::run(command, text.as_bytes(), Errors::Kept, GHC_TIME_LIMIT);
    let finished = finished.map_err(|error| Halt::Failed(Failure::Other(format!("cannot start runghc: {error}"))))?;
    if !matches!(finished.end, End::Exited(status) if status.success()) {
        return Err(found(format!("runghc {}", finished.end.text()), finished.errors));
    }
    if finished.output != expected.behaviour.output {
        let ours = String::from_utf8_lossy(&expected.behaviour.output);
        let theirs = String::from_utf8_lossy(&finished.output);
        let detail = format!("interpreted: {ours:?}\nGHC:         {theirs:?}");
        return Err(found("GHC prints something other than the interpreter does", detail));
    }
    Ok(())
}
