//! `bisect`: finds the first step of a compilation that changes a program's result.

use super::arguments::Bisect;
use super::console::write_stdout;
use super::failure::Failure;
use super::native::Native;
use super::phase;
use super::pipeline::Pipeline;
use super::source::{Output, Source};
use super::subprocess::Errors;
use kontra::driver;
use kontra_cps::{Notation, Program, print};
use kontra_opt::{Level, Pass};
use kontra_typeck::check_runnable;
use kontra_workbench::{Checked, Checker, Culprit, Remark, Running, Verifier, first_difference};

/// The step that changes the result.
struct Blame {
    /// What it was given.
    input: Program,
    message: String,
}

pub(super) fn bisect(options: &Bisect) -> Result<(), Failure> {
    let mut source = Source::read(&options.input)?;
    let program = source.convert_for_running()?;
    check_runnable(&program).map_err(|error| source.driver_failure(driver::Error::Input(error)))?;

    let running = options.runs.running()?;
    let checker = Checker { running: Some(running.clone()), comparing: None };
    let original =
        phase::during("interpreter", || checker.admit(program)).map_err(|error| source.ill_typed_ir(error))?;
    let pipeline = Pipeline::of(&options.selection, Errors::Shown);
    let passes = if options.no_passes { Vec::new() } else { pipeline.passes() };
    let search = Search { checker: &checker, original: &original, passes: &passes };

    let found = phase::during("bisect", || {
        if options.native { search.in_native_code(options, &running) } else { search.in_interpreter() }
    });
    if let Some(Blame { input, message }) = found? {
        if let Some(path) = &options.output {
            source.write_output(path, &print(&input, Notation::Let), Output::Ir)?;
        }
        return Err(Failure::Other(message));
    }
    match original.run().and_then(|run| run.interruption()) {
        Some(stop) if !options.native => write_stdout(format!("no difference until the run was cut short: {stop}\n")),
        _ => write_stdout("the result is the same before and after\n"),
    }
}

struct Search<'a> {
    checker: &'a Checker,
    /// The program before any pass, with its run in the interpreter.
    original: &'a Checked,
    passes: &'a [&'a dyn Pass],
}

impl Search<'_> {
    fn in_interpreter(&self) -> Result<Option<Blame>, Failure> {
        let Some(culprit) = self.find_pass(|program| self.interpreted_change("", program).is_none())? else {
            return Ok(None);
        };
        let change = self.interpreted_change(self.passes[culprit.index].name(), &culprit.after);
        Ok(Some(self.blame_pass(culprit, &change.expect("the interpreter is deterministic"))))
    }

    /// How a pass's output departs from the original program, in the interpreter.
    fn interpreted_change(&self, pass: &str, output: &Program) -> Option<String> {
        match self.checker.judge(pass, self.original, output.clone()) {
            Err(failure) => Some(failure.to_string()),
            Ok(step) if step.outcome.remarks.contains(&Remark::FailureNowLoops) => {
                Some(Remark::FailureNowLoops.text().into())
            }
            Ok(_) => None,
        }
    }

    /// The steps are the passes, each compiled without the back end's optimisations, and then those optimisations.
    fn in_native_code(&self, options: &Bisect, running: &Running) -> Result<Option<Blame>, Failure> {
        let time_limit = options.selection.external.time_limit();
        let native = Native { inputs: &running.inputs, time_limit, environment: &[] };
        let program = self.original.program();
        let reference = native.run(program, Level::O0)?;

        if reference.has_exited() {
            let change = |program: &Program, level| -> Result<Option<String>, Failure> {
                let run = native.run(program, level)?;
                let place = first_difference(reference.output(), run.output());
                let change = format!("  before: it {reference}\n  after:  it {run}{place}");
                Ok(if run == reference { None } else { Some(change) })
            };
            if let Some(blame) = self.find_pass_natively(|program| change(program, Level::O0))? {
                return Ok(Some(blame));
            }
            let level = options.selection.level();
            if level > Level::O0 {
                let input = Verifier::new().run(program, self.passes).map_err(Failure::other)?;
                if let Some(change) = change(&input, level)? {
                    let message = format!("the back end's own optimisation changes the result\n{change}");
                    return Ok(Some(Blame { input, message }));
                }
            }
        }

        // This comes last, because the interpreter has only a stand-in for the C library, and may rightly differ.
        if let Some(discrepancy) = self.original.run().and_then(|run| reference.discrepancy(run)) {
            let message = format!("before any pass, {}{}", discrepancy.summary, discrepancy.detail);
            return Ok(Some(Blame { input: program.clone(), message }));
        }
        if !reference.has_exited() {
            return Err(Failure::Other(format!("there is no result to compare with: before any pass, it {reference}")));
        }
        Ok(None)
    }

    /// `change` tells how a program's native code departs from the original's.
    fn find_pass_natively(
        &self,
        change: impl Fn(&Program) -> Result<Option<String>, Failure>,
    ) -> Result<Option<Blame>, Failure> {
        // The search closes in on the culprit, so the last change that it sees is the culprit's. An error is kept.
        let mut last_change = Ok(String::new());
        let found = self.find_pass(|program| {
            if last_change.is_err() {
                return true;
            }
            let Some(seen) = change(program).transpose() else { return true };
            last_change = seen;
            false
        })?;
        let mut description = last_change?;
        let Some(culprit) = found else { return Ok(None) };

        let has_ended = self.original.run().is_some_and(|run| run.interruption().is_none());
        if self.interpreted_change("", &culprit.after).is_some() {
            description.push_str("\nthe interpreter sees a change too, so the pass is at fault");
        } else if has_ended {
            description.push_str("\nthe interpreter sees no change, so the back end is the likely fault");
        }
        Ok(Some(self.blame_pass(culprit, &description)))
    }

    fn find_pass(&self, is_good: impl FnMut(&Program) -> bool) -> Result<Option<Culprit>, Failure> {
        kontra_workbench::bisect(self.original.program(), self.passes, is_good).map_err(Failure::other)
    }

    fn blame_pass(&self, culprit: Culprit, change: &str) -> Blame {
        let step = format!("step {} of {}", culprit.index + 1, self.passes.len());
        let name = self.passes[culprit.index].name();
        Blame { input: culprit.before, message: format!("{step}, `{name}`, changes the result\n{change}") }
    }
}
