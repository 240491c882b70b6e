//! What each subcommand does.

use crate::{Call, Failure, Input, Language, Stage, Strategy, host::System, other, source::Source};
use kontra_backend::{Emit, compile, link};
use kontra_cps::{Diagnostic, Notation, Program};
use kontra_frontend::lambda::{self, Term};
use kontra_typeck::infer;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

type Done<T = ()> = Result<T, Failure>;

pub(crate) fn perform(call: Call) -> Done<ExitCode> {
    match call {
        Call::Run { input, tuning, interpret, arguments } => {
            let program = runnable(&input)?;
            if !interpret {
                let folder = tempfile::tempdir().map_err(other)?;
                let executable = folder.path().join("program");
                std::fs::write(&executable, link(&compile(program, Emit::Object, tuning.level > 0).map_err(other)?).map_err(other)?).unwrap(); std::fs::set_permissions(&executable, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
                let status = Command::new(executable).args(arguments).status().map_err(other)?;
                return Ok(ExitCode::from(status.code().unwrap_or(128 + status.signal().unwrap_or(0)) as u8));
            }
            kontra_cps::interpret(&program, &mut System, None).map_err(other)?;
        }
        Call::Build { input, tuning, output, emit } => build(&input, tuning.level > 0, output, emit)?,
        Call::Check(input) => check(&Source::read(&input)?)?,
        Call::Cps { input, thielecke, level: _ } => {
            let source = Source::read(&input)?;
            let program = source.locate(match source.language {
                Language::Lam => Term::parse(&source.text).map(|term| term.convert(strategy(&input, input.strategy))),
                Language::Cps => kontra_cps::parse(&source.text),
            })?;
            say(kontra_cps::print(&program, if thielecke { Notation::Thielecke } else { Notation::Let }))?;
        }
        Call::Verify(input) => verify(&input)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn say(text: impl AsRef<[u8]>) -> Done {
    match std::io::stdout().write_all(text.as_ref()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(other(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}

fn strategy(input: &Input, chosen: Option<Strategy>) -> lambda::Strategy {
    match chosen.unwrap_or(Strategy::Value) {
        Strategy::Value if input.textbook_let => lambda::Strategy::TextbookValue,
        Strategy::Value => lambda::Strategy::Value,
        Strategy::Name => lambda::Strategy::Name,
        Strategy::Need => lambda::Strategy::Need,
    }
}

/// A program that is closed, has passed inference, and gives `k` something that it can take.
fn runnable(input: &Input) -> Done<Program> {
    let source = Source::read(input)?;
    let program = source.locate(match source.language {
        Language::Cps => kontra_cps::parse(&source.text),
        Language::Lam => Term::parse(&source.text).and_then(|term| {
            term.convert_for_running(strategy(input, input.strategy)).map_or_else(|| printing(&term.source_type()), Ok)
        }),
    })?;
    source.locate(kontra_cps::check_closed(&program).and_then(|()| infer(&program)?.check_runnable()))?;
    Ok(program)
}

/// The program that prints a line, which is how a function shows its type.
fn printing(line: &str) -> Result<Program, Diagnostic> {
    let calls = line.bytes().chain([b'\n']).map(|byte| format!("let _ = putchar(w, {byte}i64) in\n"));
    let calls = calls.collect::<Vec<_>>().concat();
    kontra_cps::parse(&format!("foreign putchar(world, i32) -> i32 let w = world() in {calls} k()"))
}

fn build(input: &Input, optimise: bool, output: Option<PathBuf>, stage: Option<Stage>) -> Done {
    let program = runnable(input)?;
    let stem = Path::new(input.file.file_stem().filter(|&stem| stem != "-").unwrap_or("program".as_ref()));
    let (emit, output) = match stage {
        None => (Emit::Object, output.or(Some(stem.into()))),
        Some(Stage::Obj) => (Emit::Object, output.or(Some(stem.with_added_extension("o")))),
        Some(Stage::Clif) => (Emit::Clif, output),
        Some(Stage::Asm) => (Emit::Asm, output),
    };
    let bytes = compile(program, emit, optimise).map_err(other)?;
    let Some(output) = output else { return say(bytes) };
    if output.canonicalize().is_ok_and(|output| input.file.canonicalize().is_ok_and(|source| source == output)) {
        return Err(Failure::Usage("the output would overwrite the source; name another with -o".into()));
    }
    if stage.is_none() {
        std::fs::write(&output, link(&bytes).map_err(other)?).unwrap(); std::fs::set_permissions(&output, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap(); return Ok(());
    }
    let write = || {
        let folder = tempfile::tempdir_in(output.parent().unwrap_or(Path::new(".")))?;
        std::fs::write(folder.path().join("output"), bytes)?;
        std::fs::rename(folder.path().join("output"), &output)
    };
    write().map_err(|error| other(format!("cannot write {}: {error}; choose another place with -o", output.display())))
}

fn check(source: &Source) -> Done {
    match source.language {
        Language::Lam => say(format!("it :: {}\n", source.locate(Term::parse(&source.text))?.source_type())),
        Language::Cps => {
            let program = source.locate(kontra_cps::parse(&source.text))?;
            let types = source.locate(infer(&program))?.free_variables();
            say(types.iter().map(|(var, ty)| format!("{} : {ty}\n", program.name(*var))).collect::<String>())
        }
    }
}

fn verify(input: &Input) -> Done {
    let source = Source::read(input)?;
    if let Language::Cps = source.language {
        return check(&source);
    }
    let term = source.locate(Term::parse(&source.text))?;
    say(format!("it :: {}\n", term.source_type()))?;
    let all = [("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];
    let mut preserved = true;
    for (name, chosen) in all.into_iter().filter(|&(_, one)| input.strategy.is_none_or(|only| only == one)) {
        let strategy = strategy(input, Some(chosen));
        let (program, wanted) = (term.convert(strategy), term.translated_type(strategy));
        say(format!("\nby {name}\n  translated  k : {}\n", program.show_type(&wanted)))?;
        let covers = match infer(&program) {
            Ok(typing) => {
                typing.free_variables().iter().try_for_each(|(_, ty)| say(format!("  inferred    k : {ty}\n")))?;
                typing.covers(program.halt(), &wanted)
            }
            Err(fault) => {
                eprintln!("{}", source.render(&fault));
                false
            }
        };
        say(if covers { "  the inferred type covers the translation\n" } else { "  typing is not preserved\n" })?;
        preserved &= covers;
    }
    preserved.then_some(()).ok_or_else(|| other("a translation does not preserve typing"))
}
