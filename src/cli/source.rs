//! The input of a command, in any of the three languages.

use super::arguments::{Input, Language, Strategy};
use super::files::{self, Folders};
use super::{Done, Failure, other, phase, render::render, tell};
use annotate_snippets::Level;
use kontra_cps::{Diagnostic, Program, check_closed};
use kontra_frontend::Sources;
use kontra_frontend::haskell::{Compilation, Outcome};
use kontra_frontend::lambda::{self, Term};
use kontra_typeck::infer;
use std::path::{Path, PathBuf};

const MAX_DIAGNOSTICS: usize = 20;

pub(super) struct Source {
    pub(super) input: Input,
    pub(super) language: Language,
    pub(super) sources: Sources,
    folders: Folders,
}

fn language_of(path: &Path) -> Option<Language> {
    match &*path.extension()?.to_str()?.to_ascii_lowercase() {
        "hs" => Some(Language::Hs),
        "lhs" => Some(Language::Lhs),
        "lam" | "in" => Some(Language::Lam),
        "cps" => Some(Language::Cps),
        _ => None,
    }
}

impl Source {
    pub(super) fn read(input: &Input) -> Done<Self> {
        let name = input.file.display().to_string();
        let unknown = || Failure::Usage(format!("{name} is not a .hs, .lhs, .lam or .cps file; give --lang"));
        let language = input.lang.or(language_of(&input.file)).ok_or_else(unknown)?;
        let sources = Sources::new(&name, phase::during("read", || files::read(&input.file)).map_err(other)?);
        let folders = input.file.parent().map(Path::to_owned).into_iter().chain(input.folders.clone()).collect();
        let folders = Folders { folders, extensions: input.extensions.clone(), read: vec![input.file.clone()] };
        Ok(Self { input: input.clone(), language, sources, folders })
    }

    pub(super) fn text(&self) -> &str {
        self.sources.main().text()
    }

    fn render_all(&self, level: &Level, faults: &[Diagnostic]) -> String {
        let more = (faults.len() > MAX_DIAGNOSTICS).then(|| format!("and {} more", faults.len() - MAX_DIAGNOSTICS));
        Vec::from_iter(
            faults.iter().take(MAX_DIAGNOSTICS).map(|fault| render(&self.sources, level.clone(), fault)).chain(more),
        )
        .join("\n\n")
    }

    pub(super) fn locate<T>(&self, result: Result<T, Diagnostic>) -> Done<T> {
        result.map_err(|fault| Failure::Source(self.render_all(&Level::ERROR, &[fault])))
    }

    /// Runs the Haskell front end. Warnings are told only if there is no error.
    pub(super) fn haskell<T>(&mut self, job: impl FnOnce(Compilation) -> Outcome<T>) -> Done<T> {
        let compilation = Compilation {
            sources: &mut self.sources,
            files: &mut self.folders,
            is_literate: self.language == Language::Lhs,
        };
        let Outcome { result, warnings } = phase::during("front end", || job(compilation));
        if result.is_ok() && !warnings.is_empty() && !self.input.is_quiet {
            tell(self.render_all(&Level::WARNING, &warnings) + "\n\n");
        }
        result.map_err(|errors| Failure::Source(self.render_all(&Level::ERROR, &errors)))
    }

    pub(super) fn term(&self) -> Done<Term> {
        self.locate(phase::during("front end", || Term::parse(self.text())))
    }

    pub(super) fn strategy(&self, chosen: Option<Strategy>) -> lambda::Strategy {
        match chosen.or(self.input.strategy).unwrap_or(Strategy::Value) {
            Strategy::Value if self.input.textbook_let => lambda::Strategy::TextbookValue,
            Strategy::Value => lambda::Strategy::Value,
            Strategy::Name => lambda::Strategy::Name,
            Strategy::Need => lambda::Strategy::Need,
        }
    }

    /// The IR of all the source, which may be ill typed.
    pub(super) fn converted(&mut self) -> Done<Program> {
        match self.language {
            Language::Cps => self.locate(phase::during("front end", || kontra_cps::parse(self.text()))),
            Language::Lam => Ok(self.term()?.convert(self.strategy(None))),
            Language::Hs | Language::Lhs => Ok(self.haskell(|compilation| compilation.whole())?.0),
        }
    }

    /// A fault in the IR of a Haskell program is Kontra's own.
    pub(super) fn blame<T>(&self, result: Result<T, Diagnostic>) -> Done<T> {
        self.locate(result).map_err(|failure| match failure {
            Failure::Source(text) if matches!(self.language, Language::Hs | Language::Lhs) => Failure::Internal(text),
            failure => failure,
        })
    }

    pub(super) fn well_typed(&mut self) -> Done<Program> {
        let program = self.converted()?;
        self.blame(phase::during("inference", || infer(&program).map(drop))).map(|()| program)
    }

    /// A program that is closed, has passed inference, and gives `k` something that it can take.
    pub(super) fn runnable(&mut self) -> Done<Program> {
        let program = match self.language {
            Language::Cps => self.converted()?,
            Language::Hs | Language::Lhs => self.haskell(|compilation| compilation.executable())?,
            Language::Lam => {
                let term = self.term()?;
                term.convert_for_running(self.strategy(None)).unwrap_or_else(|| printing(&term.source_type()))
            }
        };
        self.blame(phase::during("inference", || {
            check_closed(&program).and_then(|()| infer(&program)?.check_runnable())
        }))
        .map(|()| program)
    }

    /// The main file's name without its folder or its extension.
    pub(super) fn stem(&self) -> PathBuf {
        self.input.file.file_stem().filter(|&stem| stem != "-").unwrap_or("program".as_ref()).into()
    }

    /// Writes an output, but never over a file that was read, nor over any source file of a kind other than its own.
    pub(super) fn write(&self, path: &Path, bytes: &[u8], kind: Output) -> Done {
        let is_read = path.canonicalize().is_ok_and(|output| {
            self.folders.read.iter().any(|file| file.canonicalize().is_ok_and(|file| file == output))
        });
        let is_source =
            path.exists() && language_of(path).is_some_and(|language| language != Language::Cps || kind != Output::Ir);
        if is_read || is_source {
            return Err(Failure::Usage(format!(
                "the output would overwrite the source file {}; name another with -o",
                path.display()
            )));
        }
        kontra_backend::write_whole(path, bytes, kind == Output::Executable).map_err(other)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    Executable,
    Ir,
    Other,
}

/// The program that prints a line, which is how a function shows its type.
fn printing(line: &str) -> Program {
    let calls: String = line
        .bytes()
        .chain([b'\n'])
        .flat_map(|byte| ["let _ = putchar(w, ".into(), byte.to_string(), "i64) in\n".into()])
        .collect();
    kontra_cps::parse(&format!("foreign putchar(world, i32) -> i32 let w = world() in {calls} k()"))
        .expect("the text is valid")
}
