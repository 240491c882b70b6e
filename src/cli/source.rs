//! The input of a command, in any of the languages, and its way to the IR.

use super::arguments::{Input, Language, Strategy};
use super::console::write_stderr;
use super::failure::Failure;
use super::files::{SourceFiles, read_text, write_text};
use super::{phase, render};
use kontra::driver;
use kontra::json::from_json;
use kontra_backend::SourceMap;
use kontra_cps::{Diagnostic, Program};
use kontra_frontend::haskell::{Compilation, Outcome};
use kontra_frontend::lambda::{self, Generalisation, Style, Term};
use kontra_frontend::{File, Sources};
use kontra_typeck::check;
use std::path::{Path, PathBuf};

pub(super) struct Source {
    pub(super) input: Input,
    pub(super) language: Language,
    /// The text of the main file, and of each module that has been imported.
    pub(super) sources: Sources,
    files: SourceFiles,
}

/// The kind of a file that a command writes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    /// A `.cps` file, which may replace another.
    Ir,
    Other,
}

impl Source {
    /// Reads the main file.
    pub(super) fn read(input: &Input) -> Result<Self, Failure> {
        let name = input.file.display().to_string();
        let Some(language) = input.lang.or(language_of(&input.file)) else {
            return Err(Failure::Usage(format!("{name} is not a .hs, .lhs, .lam, .cps or .json file; give --lang")));
        };
        let text = phase::during("read", || read_text(&input.file)).map_err(Failure::Other)?;
        let files = SourceFiles::new(input).map_err(Failure::Other)?;
        Ok(Self { input: input.clone(), language, sources: Sources::new(&name, text), files })
    }

    /// The text of the main file.
    pub(super) fn text(&self) -> &str {
        self.sources.main().text()
    }

    /// What the spans of the IR refer to.
    pub(super) fn map(&self) -> SourceMap<'_> {
        let mut map = SourceMap::default();
        for file in self.sources.files() {
            map.add(file.name(), file.text(), file.start());
        }
        map
    }

    /// Whether one of the sources is the user's, rather than a file of the built-in library.
    pub(super) fn is_own_file(&self, file: &File) -> bool {
        self.files.has_read_as(file.name())
    }

    /// The main file's name without its folder or its extension.
    pub(super) fn stem(&self) -> PathBuf {
        match self.input.file.file_stem() {
            Some(stem) if stem != "-" => stem.into(),
            _ => "program".into(),
        }
    }

    /// Runs the Haskell front end. Warnings are printed only if there is no error.
    pub(super) fn haskell<T>(&mut self, job: impl FnOnce(Compilation) -> Outcome<T>) -> Result<T, Failure> {
        let is_literate = self.language == Language::Lhs;
        let compilation = Compilation { sources: &mut self.sources, files: &mut self.files, is_literate };
        let Outcome { result, warnings } = phase::during("front end", || job(compilation));
        let value = result.map_err(|errors| Failure::Source(render::errors(&self.sources, &errors)))?;
        if !warnings.is_empty() && !self.input.is_quiet {
            write_stderr(render::warnings(&self.sources, &warnings) + "\n\n");
        }
        Ok(value)
    }

    /// Parses the source as a λ-term, and infers its type.
    pub(super) fn lambda_term(&self) -> Result<Term, Failure> {
        phase::during("front end", || Term::parse(self.text(), self.generalisation()))
            .map_err(|error| self.failure(error))
    }

    /// Which `let`s of a λ-term generalise. By name a `let` evaluates nothing, so it needs no restriction.
    pub(super) fn generalisation(&self) -> Generalisation {
        if self.input.unrestricted_let || self.input.strategy == Some(Strategy::Name) {
            Generalisation::Unrestricted
        } else {
            Generalisation::Restricted
        }
    }

    pub(super) fn style(&self) -> Style {
        if self.input.one_pass { Style::OnePass } else { Style::Plotkin }
    }

    /// The translation of a λ-term under a strategy, given `--textbook-let`.
    pub(super) fn translation(&self, strategy: Strategy) -> lambda::Strategy {
        match strategy {
            Strategy::Value if self.input.textbook_let => lambda::Strategy::TextbookValue,
            Strategy::Value => lambda::Strategy::Value,
            Strategy::Name => lambda::Strategy::Name,
            Strategy::Need => lambda::Strategy::Need,
        }
    }

    fn chosen_translation(&self) -> lambda::Strategy {
        self.translation(self.input.strategy.unwrap_or(Strategy::Value))
    }

    /// The IR of all the source. It has not been checked.
    pub(super) fn convert(&mut self) -> Result<Program, Failure> {
        match self.language {
            Language::Cps => {
                phase::during("front end", || kontra_cps::parse(self.text())).map_err(|error| self.failure(error))
            }
            Language::Json => {
                phase::during("front end", || from_json(self.text())).map_err(|error| self.failure(error))
            }
            Language::Lam => self
                .lambda_term()?
                .convert(self.chosen_translation(), self.style())
                .map_err(|error| self.failure(error)),
            Language::Hs | Language::Lhs => {
                let (program, _) = self.haskell(|compilation| compilation.whole())?;
                Ok(program)
            }
        }
    }

    /// The IR of all the source, once it has passed inference.
    pub(super) fn convert_and_check(&mut self) -> Result<Program, Failure> {
        let program = self.convert()?;
        if let Some(error) = phase::during("inference", || check(&program).err()) {
            return Err(self.ill_typed_ir(error));
        }
        Ok(program)
    }

    /// The IR of the program that running the source means. The driver checks it.
    pub(super) fn convert_for_running(&mut self) -> Result<Program, Failure> {
        match self.language {
            Language::Cps | Language::Json => self.convert(),
            Language::Hs | Language::Lhs => self.haskell(|compilation| compilation.executable()),
            Language::Lam => {
                let term = self.lambda_term()?;
                // A function has no value to print, so its type is printed.
                let converted = term.convert_for_running(self.chosen_translation(), self.style());
                let program = converted.map_err(|error| self.failure(error))?;
                Ok(program.unwrap_or_else(|| program_that_prints(&term.source_type())))
            }
        }
    }

    /// An error, with the source quoted.
    pub(super) fn render_error(&self, error: Diagnostic) -> String {
        render::errors(&self.sources, &[error])
    }

    /// The failure for an error in the source.
    pub(super) fn failure(&self, error: Diagnostic) -> Failure {
        Failure::Source(self.render_error(error))
    }

    /// The failure for IR that did not pass its check. If it came from Haskell, the fault is Kontra's own.
    pub(super) fn ill_typed_ir(&self, error: Diagnostic) -> Failure {
        let text = self.render_ir_error(error);
        if self.language.is_haskell() { Failure::Internal(text) } else { Failure::Source(text) }
    }

    /// An error of the IR's inference, with its likely cause if the user asked for an unsound `let`.
    pub(super) fn render_ir_error(&self, mut error: Diagnostic) -> String {
        if self.language == Language::Lam && self.input.unrestricted_let {
            error = error.note("the IR's inference refuses the translation of this term").note(
                "by value, the result of a `let` is the parameter of a continuation, so it has one type \
                 even if --unrestricted-let gives it several",
            );
        }
        self.render_error(error)
    }

    /// The failure for an error that the driver gave on this source's IR.
    pub(super) fn driver_failure(&self, error: driver::Error) -> Failure {
        match error {
            driver::Error::Input(error) => self.ill_typed_ir(error),
            driver::Error::Limit(error) => self.failure(error),
            driver::Error::Pass(failure) => Failure::Internal(failure.to_string()),
            driver::Error::Output(reason) => Failure::other(reason),
        }
    }

    /// Refuses to put an output over a file that was read, or over any source file of a kind other than its own.
    pub(super) fn check_can_overwrite(&self, path: &Path, output: Output) -> Result<(), Failure> {
        // What is written is the target of a link, so it is that whose name counts.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let is_other_source = match language_of(&target) {
            // Most JSON is not a program, so the extension does not make a file a source.
            None | Some(Language::Json) => false,
            Some(Language::Cps) if output == Output::Ir => false,
            Some(_) => path.exists(),
        };
        if is_other_source || self.files.has_read(path) {
            let path = path.display();
            return Err(Failure::Usage(format!(
                "the output would overwrite the source file {path}; name another with -o"
            )));
        }
        Ok(())
    }

    /// Writes a text that was made from this source. The file appears whole or not at all.
    pub(super) fn write_output(&self, path: &Path, text: &str, output: Output) -> Result<(), Failure> {
        self.check_can_overwrite(path, output)?;
        write_text(path, text).map_err(Failure::Other)
    }
}

pub(super) fn language_of(path: &Path) -> Option<Language> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    match extension.as_str() {
        "hs" => Some(Language::Hs),
        "lhs" => Some(Language::Lhs),
        "lam" | "in" => Some(Language::Lam),
        "cps" => Some(Language::Cps),
        "json" => Some(Language::Json),
        _ => None,
    }
}

fn program_that_prints(line: &str) -> Program {
    let mut text = String::from("foreign putchar(world, i32) -> i32 let w = world() in ");
    for byte in format!("{line}\n").bytes() {
        text.push_str(&format!("let _ = putchar(w, {byte}i64) in\n"));
    }
    text.push_str(" k()");
    kontra_cps::parse(&text).expect("the text is valid")
}
