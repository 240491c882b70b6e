//! `opt`, `verify` and `reduce`.

use super::arguments::{Language, Opt, Reduce, Strategy};
use super::source::{Output, Source};
use super::{Done, Failure, other, phase, say, tell};
use kontra_cps::{Notation, Program, check_closed, print};
use kontra_opt::{BuiltIn, Level, Pass};
use kontra_typeck::infer;
use kontra_workbench::{Behaviour, Verifier};
use std::process::{Command, Stdio};
use std::time::Instant;

/// How far `verify --run` and `reduce` follow a program.
const STEPS: u64 = 5_000_000;

pub(super) fn opt(options: &Opt) -> Done {
    let Some(input) = options.input.as_ref().filter(|_| !options.list) else {
        let passes = BuiltIn::all().iter().map(|pass| format!("{:16} {}\n", pass.name(), pass.summary()));
        let pipeline = |(name, level): (&str, Level)| {
            format!("\n{name}: {}\n", Vec::from_iter(level.passes().iter().map(|pass| pass.name())).join(","))
        };
        return say(String::from_iter(passes.chain([("-O1", Level::O1), ("-O2", Level::O2)].map(pipeline))));
    };
    let mut program = Source::read(input)?.well_typed()?;
    let row = |name: &str, program: &Program, time: String| {
        options.stats.then(|| tell(format!("{name:16} {:8} commands {time}\n", program.size())))
    };
    row("input", &program, String::new());
    for pass in options.selection.passes() {
        let (start, mut after) = (Instant::now(), program.clone());
        phase::during(pass.name(), || kontra_opt::apply(&mut after, &[pass]));
        row(pass.name(), &after, format!("{:8.2} ms", start.elapsed().as_secs_f64() * 1e3));
        if infer(&after).is_err() {
            return Err(Failure::Internal(
                Verifier::new().step(&program, pass).err().map(|failure| failure.to_string()).unwrap_or_default(),
            ));
        }
        if options.print_after.iter().any(|wanted| wanted.name() == pass.name()) {
            tell(format!("-- after {}\n{}\n", pass.name(), print(&after, Notation::Let)));
        }
        program = after;
    }
    say(print(&program, Notation::Let))
}

pub(super) fn verify(mut source: Source, passes: &[&dyn Pass], run: bool) -> Done {
    match source.language {
        Language::Lam => verify_term(&source, passes, run),
        Language::Cps => {
            let program = source.converted()?;
            let types = source.locate(infer(&program))?.free_variables();
            types.iter().try_for_each(|(var, ty)| say(format!("{} : {ty}\n", program.name(*var))))?;
            verify_passes(program, passes, run)
        }
        Language::Hs | Language::Lhs => {
            let (program, bindings) = source.haskell(|compilation| compilation.whole())?;
            let (typing, mut preserved) = (source.locate(infer(&program))?, true);
            for binding in bindings {
                let covers = typing.covers(binding.var, &binding.ty);
                let (translated, inferred) = (program.show_type(&binding.ty), typing.show(binding.var));
                say(format!(
                    "{}\n  translated  {translated}\n  inferred    {inferred}\n{}",
                    binding.declaration,
                    verdict(covers)
                ))?;
                preserved &= covers;
            }
            preserved.then_some(()).ok_or_else(|| other("conversion does not preserve typing"))?;
            verify_passes(program, passes, run)
        }
    }
}

fn verdict(covers: bool) -> &'static str {
    if covers { "  the inferred type covers the translation\n" } else { "  typing is not preserved\n" }
}

fn verify_term(source: &Source, passes: &[&dyn Pass], run: bool) -> Done {
    let (term, mut preserved) = (source.term()?, true);
    say(format!("it :: {}\n", term.source_type()))?;
    let all = [("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];
    for (name, chosen) in all.into_iter().filter(|&(_, one)| source.input.strategy.is_none_or(|only| only == one)) {
        let strategy = source.strategy(Some(chosen));
        let (program, wanted) = (term.convert(strategy), term.translated_type(strategy));
        say(format!("\nby {name}\n  translated  k : {}\n", program.show_type(&wanted)))?;
        let covers = match source.locate(infer(&program)) {
            Ok(typing) => say(format!("  inferred    k : {}\n", typing.show(program.halt())))
                .map(|()| typing.covers(program.halt(), &wanted))?,
            Err(Failure::Source(text)) => {
                tell(text + "\n");
                false
            }
            Err(failure) => return Err(failure),
        };
        say(verdict(covers))?;
        if covers {
            verify_passes(term.convert_for_running(strategy).filter(|_| run).unwrap_or(program), passes, run)?;
        }
        preserved &= covers;
    }
    preserved.then_some(()).ok_or_else(|| other("a translation does not preserve typing"))
}

fn verify_passes(mut program: Program, passes: &[&dyn Pass], run: bool) -> Done {
    let can_run = check_closed(&program).is_ok() && infer(&program).is_ok_and(|typing| typing.check_runnable().is_ok());
    let (verifier, preserved) = match run.then(|| can_run.then(|| Behaviour::of(&program, STEPS))) {
        None => (Verifier::new(), "typing preserved".into()),
        Some(None) => (Verifier::new(), "typing preserved; it cannot run, so behaviour is not compared".into()),
        Some(Some(ref seen @ Behaviour { end: Err(ref stop), .. })) if !seen.is_complete() => {
            (Verifier::new().running(STEPS), format!("typing preserved, and behaviour until {stop}"))
        }
        Some(Some(_)) => (Verifier::new().running(STEPS), "typing and behaviour preserved".to_owned()),
    };
    say(format!("\n  {:16} {:>8}  verdict\n  {:16} {:8}  well typed\n", "pass", "size", "input", program.size()))?;
    for &pass in passes {
        match phase::during(pass.name(), || verifier.step(&program, pass)) {
            Ok(after) => program = after,
            Err(failure) => return say(format!("  {:16} {:8}  FAILED\n", pass.name(), "")).and(Err(other(failure))),
        }
        say(format!("  {:16} {:8}  {preserved}\n", pass.name(), program.size()))?;
    }
    Ok(())
}

pub(super) fn reduce(options: &Reduce) -> Done {
    let (mut source, passes) = (Source::read(&options.input)?, options.selection.passes());
    let (program, folder) = (source.well_typed()?, tempfile::tempdir().map_err(other)?);
    let path = folder.path().join("candidate.cps");
    // How a term fails, if it does.
    let failure = |program: &Program| -> Done<Option<String>> {
        let Some((name, arguments)) = options.command.split_first() else {
            return Ok(Verifier::new()
                .running(STEPS)
                .run(program, &passes)
                .err()
                .map(|failure| format!("{:?}", failure.fault())));
        };
        std::fs::write(&path, print(program, Notation::Let)).map_err(other)?;
        let mut command = Command::new(name);
        command
            .args(arguments.iter().map(|word| if word == "{}" { path.as_os_str() } else { word }))
            .args(arguments.iter().all(|word| word != "{}").then_some(&path));
        let status = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
        let status = status.map_err(|error| other(format!("cannot run {}: {error}", name.display())))?;
        Ok((!status.success()).then(|| status.to_string()))
    };
    let nothing = || {
        other(if options.command.is_empty() {
            "this passes verification, so there is nothing to reduce"
        } else {
            "the command succeeds on this, so there is nothing to reduce"
        })
    };
    let first = failure(&program)?.ok_or_else(nothing)?;
    let reduced = phase::during("reduce", || {
        kontra_workbench::reduce(&program, |smaller| failure(smaller).is_ok_and(|own| own.as_ref() == Some(&first)))
    });
    tell(format!("reduced from {} commands to {}\n", program.size(), reduced.size()));
    let text = print(&reduced, Notation::Let);
    options.output.as_ref().map_or_else(|| say(&text), |path| source.write(path, text.as_bytes(), Output::Ir))
}
