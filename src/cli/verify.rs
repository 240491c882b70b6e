//! `verify`: shows that conversion and each pass preserve typing, and perhaps behaviour.

use super::arguments::{Language, Strategy, Verify};
use super::console::{write_lines, write_stderr, write_stdout};
use super::failure::Failure;
use super::inspect::free_variable_lines;
use super::phase;
use super::source::Source;
use kontra_cps::{Program, Type};
use kontra_frontend::lambda::Term;
use kontra_opt::Pass;
use kontra_typeck::{check_runnable, infer};
use kontra_workbench::{Behaviour, Verifier};

/// How far the interpreter follows a user's program. The program may never end, and it is run twice for each pass.
pub(super) const USER_PROGRAM_STEPS: u64 = 5_000_000;

const STRATEGIES: [(&str, Strategy); 3] =
    [("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];

pub(super) fn verify(options: &Verify) -> Result<(), Failure> {
    let source = Source::read(&options.input)?;
    match source.language {
        Language::Cps | Language::Json => verify_ir(source, options),
        Language::Hs | Language::Lhs => verify_haskell(source, options),
        Language::Lam => verify_term(&source, options),
    }
}

fn verify_ir(mut source: Source, options: &Verify) -> Result<(), Failure> {
    let program = source.convert()?;
    let typing = infer(&program).map_err(|error| source.failure(error))?;
    write_lines(free_variable_lines(&program, &typing))?;
    drop(typing);
    verify_passes(program, options)
}

/// Compares the type that is inferred for each top-level binding with the translation of its Haskell type.
fn verify_haskell(mut source: Source, options: &Verify) -> Result<(), Failure> {
    let (program, bindings) = source.haskell(|compilation| compilation.whole())?;
    let typing = infer(&program).map_err(|error| source.failure(error))?;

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
    verify_passes(program, options)
}

/// Verifies a λ-term under the chosen strategy, or under each.
fn verify_term(source: &Source, options: &Verify) -> Result<(), Failure> {
    let term = source.lambda_term()?;
    write_stdout(format!("it :: {}\n", term.source_type()))?;

    let mut is_preserved = true;
    for (name, strategy) in STRATEGIES {
        if options.input.strategy.is_none_or(|chosen| chosen == strategy) {
            write_stdout(format!("\nby {name}\n"))?;
            is_preserved &= verify_translation(source, &term, strategy, options)?;
        }
    }
    if !is_preserved {
        return Err(Failure::other("a translation does not preserve typing"));
    }
    Ok(())
}

/// Tells whether one translation of a term preserves its type, and if so goes on to the passes.
fn verify_translation(source: &Source, term: &Term, strategy: Strategy, options: &Verify) -> Result<bool, Failure> {
    let translation = source.translation(strategy);
    let mut program = term.convert(translation);
    let covers = compare_type_of_halt(source, &program, &term.translated_type(translation))?;
    write_stdout(conversion_verdict(covers))?;
    if !covers {
        return Ok(false);
    }

    if options.run
        && let Some(runnable) = term.convert_for_running(translation)
    {
        program = runnable;
    }
    verify_passes(program, options)?;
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
            write_stderr(source.render_error(error) + "\n");
            Ok(false)
        }
    }
}

fn conversion_verdict(covers: bool) -> &'static str {
    if covers { "  the inferred type covers the translation\n" } else { "  typing is not preserved\n" }
}

/// How each pass is checked, and what is said of one that passes.
struct PassCheck {
    verifier: Verifier,
    verdict: String,
}

impl PassCheck {
    fn typing_only(verdict: &str) -> Self {
        Self { verifier: Verifier::new(), verdict: verdict.into() }
    }

    /// Compares behaviour too, as far as this program can be followed.
    fn with_behaviour(program: &Program) -> Self {
        if check_runnable(program).is_err() {
            return Self::typing_only("typing preserved; it cannot run, so behaviour is not compared");
        }
        let behaviour = Behaviour::of(program, USER_PROGRAM_STEPS);
        let verdict = match &behaviour.end {
            Err(stop) if !behaviour.is_complete() => format!("typing preserved, and behaviour until {stop}"),
            _ => "typing and behaviour preserved".into(),
        };
        Self { verifier: Verifier::new().running(USER_PROGRAM_STEPS), verdict }
    }
}

/// Prints a table with a row for each pass, up to the first that fails.
fn verify_passes(mut program: Program, options: &Verify) -> Result<(), Failure> {
    let check =
        if options.run { PassCheck::with_behaviour(&program) } else { PassCheck::typing_only("typing preserved") };

    write_stdout("\n")?;
    write_row("pass", "size", "verdict")?;
    write_row("input", program.size(), "well typed")?;
    for pass in options.selection.passes() {
        program = verify_pass(&program, pass, &check)?;
    }
    Ok(())
}

fn verify_pass(input: &Program, pass: &dyn Pass, check: &PassCheck) -> Result<Program, Failure> {
    match phase::during(pass.name(), || check.verifier.step(input, pass)) {
        Ok(output) => {
            write_row(pass.name(), output.size(), &check.verdict)?;
            Ok(output)
        }
        Err(failure) => {
            write_row(pass.name(), "", "FAILED")?;
            Err(Failure::other(failure))
        }
    }
}

fn write_row(stage: &str, size: impl std::fmt::Display, verdict: &str) -> Result<(), Failure> {
    write_stdout(format!("  {stage:16} {size:>8}  {verdict}\n"))
}
