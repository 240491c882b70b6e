//! `check`, `cps` and `explain`.

use super::arguments::Language;
use super::source::Source;
use super::{Done, Failure, build::optimise, other, phase, say};
use kontra_cps::{Listing, Notation, Program, list};
use kontra_frontend::haskell::LIBRARY_PREFIX;
use kontra_frontend::lambda::Term;
use kontra_opt::Level;
use kontra_typeck::{derive, infer};

fn say_lines(lines: impl IntoIterator<Item = String>) -> Done {
    say(String::from_iter(lines.into_iter().map(|line| line + "\n")))
}

pub(super) fn check(mut source: Source) -> Done {
    match source.language {
        Language::Hs | Language::Lhs => say_lines(source.haskell(|compilation| compilation.check())?),
        Language::Lam => say_lines([format!("it :: {}", source.term()?.source_type())]),
        Language::Cps => {
            let program = source.converted()?;
            let types = source.locate(phase::during("inference", || infer(&program)))?.free_variables();
            say_lines(types.iter().map(|(var, ty)| format!("{} : {ty}", program.name(*var))))
        }
    }
}

pub(super) fn cps(mut source: Source, level: Level, thielecke: bool) -> Done {
    let program =
        if level == Level::O0 { source.converted()? } else { optimise(source.well_typed()?, &level.passes(), false)? };
    let notation = if thielecke { Notation::Thielecke } else { Notation::Let };
    let listing = phase::during("printing", || list(&program, notation));
    if matches!(source.language, Language::Hs | Language::Lhs) {
        say(signpost(&program, &listing))?;
    }
    say(listing.text())
}

/// A first line that says where the user's own code is, among the library's.
fn signpost(program: &Program, listing: &Listing) -> String {
    let mut located = program.clone();
    listing.relocate(&mut located);
    let top_level = program.spine(program.root()).flat_map(|id| program[id].bindings());
    let own = top_level
        .filter(|binding| binding.value.code().is_some() && !program.name(binding.var).starts_with(LIBRARY_PREFIX));
    let start = own.map(|binding| located.var_span(binding.var).range().start).min().unwrap_or(0);
    let line = 2 + listing.text()[..start].matches('\n').count();
    format!("-- Names that start with `{LIBRARY_PREFIX}` are the library's. Your own code starts at line {line}.\n")
}

/// What was explained is printed even if inference then fails.
pub(super) fn explain(mut source: Source, name: Option<&str>) -> Done {
    let mut explanations = Vec::new();
    let outcome = match (source.language, name) {
        (Language::Hs | Language::Lhs, _) => source.haskell(|compilation| compilation.explain(name, &mut explanations)),
        (Language::Lam, None | Some("it")) => {
            let mut only = None;
            let outcome = source.locate(Term::explain(source.text(), &mut only));
            explanations.extend(only);
            outcome
        }
        (Language::Cps, None) => return derivation(source),
        _ => return Err(Failure::Usage("only a Haskell module has names to explain".into())),
    };
    say_lines(explanations.iter().map(|explanation| explanation.render(&source.sources)))?;
    match name {
        Some(name) if outcome.is_ok() && explanations.is_empty() => {
            Err(other(format!("no top-level binding is called `{name}`")))
        }
        _ => outcome,
    }
}

fn derivation(mut source: Source) -> Done {
    let (program, mut steps) = (
        source.converted()?,
        vec!["The rules in the order that they apply, indented by the depth of `let`:".to_owned()],
    );
    let outcome = derive(&program, &mut steps).map(|typing| typing.free_variables());
    if let Ok(types) = &outcome {
        steps.push("\nThe result:".into());
        steps.extend(types.iter().map(|(var, ty)| format!("{} : {ty}", program.name(*var))));
    }
    say_lines(steps)?;
    source.locate(outcome).map(drop)
}
