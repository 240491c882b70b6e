//! `verify`: shows that conversion and each pass preserve typing, and perhaps behaviour.

use super::arguments::{Language, Strategy, Verify};
use super::console::{write_lines, write_stderr, write_stdout};
use super::failure::Failure;
use super::inspect::free_variable_lines;
use super::phase;
use super::pipeline::{self, Pipeline};
use super::source::Source;
use super::subprocess::Errors;
use kontra_cps::{Program, Type};
use kontra_frontend::lambda::Term;
use kontra_typeck::infer;
use kontra_workbench::{Checked, Checker, Outcome, Remark, Running};

const STRATEGIES: [(&str, Strategy); 3] =
    [("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];

pub(super) fn verify(options: &Verify) -> Result<(), Failure> {
    let source = Source::read(&options.input)?;
    let mut running = None;
    if options.run || options.runs.is_given() || options.growth.max_growth.is_some() {
        running = Some(Running { max_growth: options.growth.max_growth, ..options.runs.running()? });
    }
    let checker = Checker { running, comparing: options.proving.options() };
    let passes = PassTable { checker, pipeline: Pipeline::of(&options.selection, Errors::Shown) };
    match source.language {
        Language::Cps | Language::Json => verify_ir(source, &passes),
        Language::Hs | Language::Lhs => verify_haskell(source, &passes),
        Language::Lam => verify_term(&source, &passes),
    }
}

fn verify_ir(mut source: Source, passes: &PassTable) -> Result<(), Failure> {
    let program = source.convert()?;
    let typing = infer(&program).map_err(|error| source.failure(error))?;
    write_lines(free_variable_lines(&program, typing.free_variables()))?;
    drop(typing);
    passes.verify(&source, program)
}

/// Compares the type that is inferred for each top-level binding with the translation of its Haskell type.
fn verify_haskell(mut source: Source, passes: &PassTable) -> Result<(), Failure> {
    let (program, bindings) = source.haskell(|compilation| compilation.whole())?;
    let typing = infer(&program).map_err(|error| source.ill_typed_ir(error))?;

    let mut is_preserved = true;
    for binding in bindings {
        let translated = program.show_type(&binding.ty);
        let inferred = typing.show(binding.var);
        write_stdout(format!("{}\n  translated  {translated}\n  inferred    {inferred}\n", binding.declaration))?;
        let covers = typing.covers(binding.var, &binding.ty);
        write_stdout(conversion_verdict(covers))?;
        is_preserved &= covers;
    }
    if !is_preserved {
        return Err(Failure::other("conversion does not preserve typing"));
    }
    drop(typing);
    passes.verify(&source, program)
}

/// Verifies a λ-term under the chosen strategy, or under each.
fn verify_term(source: &Source, passes: &PassTable) -> Result<(), Failure> {
    let term = source.lambda_term()?;
    write_stdout(format!("it :: {}\n", term.source_type()))?;

    let mut is_preserved = true;
    for (name, strategy) in STRATEGIES {
        if source.input.strategy.is_none_or(|chosen| chosen == strategy) {
            let manner = if source.input.one_pass { ", in one pass" } else { "" };
            write_stdout(format!("\nby {name}{manner}\n"))?;
            is_preserved &= verify_translation(source, &term, strategy, passes)?;
        }
    }
    if !is_preserved {
        return Err(Failure::other("a translation does not preserve typing"));
    }
    Ok(())
}

/// Tells whether one translation of a term preserves its type, and if so goes on to the passes.
fn verify_translation(source: &Source, term: &Term, strategy: Strategy, passes: &PassTable) -> Result<bool, Failure> {
    let translation = source.translation(strategy);
    let mut program = match term.convert(translation, source.style()) {
        Ok(program) => program,
        Err(refusal) if source.input.strategy.is_some() => return Err(source.failure(refusal)),
        // A strategy that was not chosen, and cannot have this term, is no failure.
        Err(refusal) => {
            write_stdout(format!("  {refusal}:\n  {}\n", refusal.notes.concat()))?;
            return Ok(true);
        }
    };
    let covers = compare_type_of_halt(source, &program, &term.translated_type(translation))?;
    write_stdout(conversion_verdict(covers))?;
    if !covers {
        return Ok(false);
    }

    if passes.compares_behaviour() {
        let runnable = term.convert_for_running(translation, source.style()).map_err(|error| source.failure(error))?;
        program = runnable.unwrap_or(program);
    }
    passes.verify(source, program)?;
    Ok(true)
}

/// Prints the type that `k` should have and the one that it has, and tells whether the second covers the first.
fn compare_type_of_halt(source: &Source, program: &Program, translated: &Type) -> Result<bool, Failure> {
    write_stdout(format!("  translated  k : {}\n", program.show_type(translated)))?;
    match infer(program) {
        Ok(typing) => {
            write_stdout(format!("  inferred    k : {}\n", typing.show(program.halt())))?;
            Ok(typing.covers(program.halt(), translated))
        }
        // This does not end the command, since the other strategies are still to be shown.
        Err(error) => {
            write_stderr(source.render_ir_error(error) + "\n");
            Ok(false)
        }
    }
}

fn conversion_verdict(covers: bool) -> &'static str {
    if covers { "  the inferred type covers the translation\n" } else { "  typing is not preserved\n" }
}

/// Runs the passes, and prints a row for each, up to the first that fails.
struct PassTable {
    checker: Checker,
    pipeline: Pipeline,
}

impl PassTable {
    fn compares_behaviour(&self) -> bool {
        self.checker.running.is_some()
    }

    fn verify(&self, source: &Source, program: Program) -> Result<(), Failure> {
        let mut current = self.checker.admit(program).map_err(|error| Failure::Internal(error.to_string()))?;
        write_stdout("\n")?;
        self.write_cells("pass", ["size", "steps", "allocations"], "verdict")?;
        self.write_row("input", &current, "well typed")?;

        for pass in self.pipeline.passes() {
            let step = match phase::during(pass.name(), || self.checker.step(&current, pass)) {
                Ok(step) => step,
                Err(failure) => {
                    let word = if failure.refusal().is_some() { "REFUSED" } else { "FAILED" };
                    self.write_cells(pass.name(), ["", "", ""], word)?;
                    return Err(pipeline::verdict(source, failure));
                }
            };
            self.write_row(pass.name(), &step.output, &self.verdict(&current, &step.outcome))?;
            if let Some(types) = &step.outcome.translated {
                write_stdout(format!("    translated  {}\n    inferred    {}\n", types.translated, types.inferred))?;
                write_stdout(format!("  {}", conversion_verdict(true)))?;
            }
            for remark in &step.outcome.remarks {
                write_stdout(format!("    warning: {}\n", remark.text()))?;
                let explanation = remark.explanation(step.output.program()).unwrap_or_default();
                write_lines(explanation.lines().map(|line| format!("    {line}")))?;
            }
            current = step.output;
        }
        Ok(())
    }

    /// Behaviour is said to be preserved only if both runs were followed to their ends.
    fn verdict(&self, input: &Checked, outcome: &Outcome) -> String {
        if outcome.is_proved {
            return "typing preserved, and behaviour proved".into();
        }
        if !self.compares_behaviour() && self.checker.comparing.is_some() && outcome.translated.is_none() {
            return "typing preserved; no difference found, and no proof".into();
        }
        if !self.compares_behaviour() {
            return "typing preserved".into();
        }
        if outcome.costs.is_some() {
            return "typing and behaviour preserved".into();
        }
        let Some(run) = input.run() else {
            return "typing preserved; it cannot run, so behaviour is not compared".into();
        };
        match run.interruption() {
            Some(stop) if !outcome.remarks.contains(&Remark::NowEnds) => {
                format!("typing preserved; no difference until the run was cut short: {stop}")
            }
            _ => "typing preserved; behaviour is in doubt".into(),
        }
    }

    fn write_row(&self, stage: &str, program: &Checked, verdict: &str) -> Result<(), Failure> {
        let size = program.program().size().to_string();
        match program.run() {
            Some(run) if run.interruption().is_none() => {
                let steps = run.cost.steps.to_string();
                self.write_cells(stage, [&size, &steps, &run.cost.allocations.to_string()], verdict)
            }
            _ => self.write_cells(stage, [&size, "-", "-"], verdict),
        }
    }

    fn write_cells(&self, stage: &str, [size, steps, allocations]: [&str; 3], verdict: &str) -> Result<(), Failure> {
        let cost = if self.compares_behaviour() { format!(" {steps:>10} {allocations:>12}") } else { String::new() };
        write_stdout(format!("  {stage:16} {size:>8}{cost}  {verdict}\n"))
    }
}
