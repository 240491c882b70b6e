//! `check`, `cps` and `explain`.

use super::arguments::{Choice, Language};
use super::console::{write_lines, write_stdout};
use super::excerpt::authorship::Authorship;
use super::excerpt::{View, print_with_signpost};
use super::failure::Failure;
use super::phase::{self, Recorded};
use super::source::Source;
use kontra::driver::{Checking, Driver};
use kontra::json::to_json;
use kontra_cps::{Notation, Program, Var};
use kontra_frontend::Explanation;
use kontra_frontend::lambda::Term;
use kontra_opt::Level;
use kontra_typeck::{derive, infer_free_variables};

/// `check`.
pub(super) fn check(mut source: Source) -> Result<(), Failure> {
    let lines = match source.language {
        Language::Hs | Language::Lhs => source.haskell(|compilation| compilation.check())?,
        Language::Lam => vec![format!("it :: {}", source.lambda_term()?.source_type())],
        Language::Cps | Language::Json => {
            let program = source.convert()?;
            let types = phase::during("inference", || infer_free_variables(&program));
            free_variable_lines(&program, types.map_err(|error| source.failure(error))?)
        }
    };
    write_lines(lines)
}

/// `name : type` for each free variable.
pub(super) fn free_variable_lines(program: &Program, types: Vec<(Var, String)>) -> Vec<String> {
    types.into_iter().map(|(var, ty)| format!("{} : {ty}", program.name(var))).collect()
}

/// Unoptimised IR is printed without a check, so that ill-typed IR can be looked at.
fn convert_for_printing(source: &mut Source, level: Level) -> Result<Program, Failure> {
    if level == Level::O0 { source.convert() } else { source.convert_and_check() }
}

fn optimise(source: &Source, program: Program, level: Level) -> Result<Program, Failure> {
    let driver = Driver { level, checking: Checking::ordinary(), observer: Recorded };
    driver.optimise(program).map_err(|error| source.driver_failure(error))
}

/// `cps --json`.
pub(super) fn json(mut source: Source, level: Level) -> Result<(), Failure> {
    let mut program = convert_for_printing(&mut source, level)?;
    if level != Level::O0 {
        program = optimise(&source, program, level)?;
    }
    write_stdout(phase::during("printing", || to_json(&program)))
}

/// `cps`.
pub(super) fn cps(mut source: Source, level: Level, notation: Notation, choice: &Choice) -> Result<(), Failure> {
    let mut program = convert_for_printing(&mut source, level)?;
    let view = View::new(choice, &source, &program);
    let needs_signpost = source.language.is_haskell() && choice.is_everything();
    let authorship = if needs_signpost { Some(Authorship::of(&program, &source)) } else { None };

    if level != Level::O0 {
        program = optimise(&source, program, level)?;
    }

    let text = phase::during("printing", || match &authorship {
        Some(authorship) => Ok(print_with_signpost(&program, authorship, notation)),
        None => view.print_result(&program, notation),
    });
    write_stdout(text?)
}

/// `explain`. What was explained is printed even if inference then fails.
pub(super) fn explain(source: Source, name: Option<&str>) -> Result<(), Failure> {
    match (source.language, name) {
        (Language::Hs | Language::Lhs, _) => explain_haskell(source, name),
        (Language::Lam, None | Some("it")) => explain_term(&source),
        (Language::Cps | Language::Json, None) => explain_ir(source),
        (Language::Lam | Language::Cps | Language::Json, Some(_)) => {
            Err(Failure::Usage("only a Haskell module has names to explain".into()))
        }
    }
}

fn explain_haskell(mut source: Source, name: Option<&str>) -> Result<(), Failure> {
    let mut explanations = Vec::new();
    let outcome = source.haskell(|compilation| compilation.explain(name, &mut explanations));
    write_explanations(&source, &explanations)?;
    outcome?;

    if let Some(name) = name
        && explanations.is_empty()
    {
        return Err(Failure::Other(format!("no top-level binding is called `{name}`")));
    }
    Ok(())
}

fn explain_term(source: &Source) -> Result<(), Failure> {
    let mut explanation = None;
    let outcome = Term::explain(source.text(), source.generalisation(), &mut explanation);
    write_explanations(source, explanation.as_slice())?;
    outcome.map_err(|error| source.failure(error))
}

fn write_explanations(source: &Source, explanations: &[Explanation]) -> Result<(), Failure> {
    write_lines(explanations.iter().map(|explanation| explanation.render(&source.sources)))
}

fn explain_ir(mut source: Source) -> Result<(), Failure> {
    let program = source.convert()?;
    let mut lines = vec!["The rules in the order that they apply, indented by the depth of `let`:".to_owned()];
    match derive(&program, &mut lines) {
        Ok(typing) => {
            lines.push("\nThe result:".into());
            lines.extend(free_variable_lines(&program, typing.free_variables()));
            write_lines(lines)
        }
        Err(error) => {
            write_lines(lines)?;
            Err(source.failure(error))
        }
    }
}
