//! The library's stable interface to the driver.

use crate::driver::{self, Artifact, Checking, Driver, Product, Surroundings, Unobserved};
use kontra_backend::{LinkOptions, SourceMap};
use kontra_cps::{Diagnostic, Program, Span};
use kontra_opt::Level;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

/// Why a program was not compiled.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// It is ill typed, has a free variable other than `k`, or gives `k` something other than an `int`.
    Program(Diagnostic),
    /// Code could not be generated, linked or written.
    Output(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Program(fault) => fault.fmt(f),
            Error::Output(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

/// Optimises a program, and gives the bytes of an ELF object for x86-64 Linux. It needs the [`runtime`] to run.
pub fn object(program: &Program, level: Level) -> Result<Vec<u8>, Error> {
    Build::new(level).object(program)
}

/// Optimises a program, and links it with the runtime. The file appears whole or not at all.
pub fn executable(program: &Program, level: Level, path: impl AsRef<Path>) -> Result<(), Error> {
    Build::new(level).executable(program, path)
}

/// The bytes of a static library with the runtime, made by the system's `ar`. It has `main`, and suits only the objects
/// of this version of Kontra. Link the two with `cc program.o libkontra.a -lm`.
pub fn runtime() -> Result<Vec<u8>, Error> {
    kontra_backend::runtime_archive().map_err(|reason| Error::Output(reason.to_string()))
}

/// A compilation with more settings than [`object`] and [`executable`] take.
///
/// ```no_run
/// use kontra::{Build, ir::parse, opt::Level};
///
/// let text = "foreign answer() -> i64 let n = answer() in let x = i64.to_int(n) in k(x)";
/// let build = Build::new(Level::O2).source("main.cps", text, 0).line_tables(true).link_file("answer.c");
/// build.executable(&parse(text)?, "main")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Build {
    level: Level,
    sources: Vec<SourceFile>,
    link: LinkOptions,
}

#[derive(Clone, Debug)]
struct SourceFile {
    name: String,
    text: String,
    start: usize,
}

impl Build {
    /// A compilation at a level, with no sources and nothing more to link.
    pub fn new(level: Level) -> Self {
        Self { level, sources: Vec::new(), link: LinkOptions::default() }
    }

    /// Says that the program's spans from `start` on are in this file. A failure at run time then names its place.
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>, start: usize) -> Self {
        self.sources.push(SourceFile { name: name.into(), text: text.into(), start });
        self
    }

    /// Whether debuggers and profilers are told the line of each instruction, as by `-g`.
    pub fn line_tables(mut self, wanted: bool) -> Self {
        self.link.line_tables = wanted;
        self
    }

    /// Adds a C file, an object or a library to an executable.
    pub fn link_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.link.files.push(path.into());
        self
    }

    /// Adds a library by its name, as `-l` does.
    pub fn link_library(mut self, name: impl Into<OsString>) -> Self {
        self.link.libraries.push(name.into());
        self
    }

    /// Adds a folder in which libraries are looked for, as `-L` does.
    pub fn library_folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.link.folders.push(path.into());
        self
    }

    /// Like [`object`].
    pub fn object(&self, program: &Program) -> Result<Vec<u8>, Error> {
        Ok(self.compile(program, Product::Object)?.into_bytes())
    }

    /// Like [`executable`].
    pub fn executable(&self, program: &Program, path: impl AsRef<Path>) -> Result<(), Error> {
        self.compile(program, Product::Executable)?.write(path.as_ref()).map_err(public_error)
    }

    fn compile(&self, program: &Program, product: Product) -> Result<Artifact, Error> {
        let mut sources = SourceMap::default();
        for file in &self.sources {
            sources.add(&file.name, &file.text, file.start);
        }
        let driver = Driver { level: self.level, checking: Checking::ordinary(), observer: Unobserved };
        driver
            .compile(program.clone(), product, &Surroundings { sources, link: self.link.clone() })
            .map_err(public_error)
    }
}

/// This is not a `From`, which would be part of the stable interface.
fn public_error(error: driver::Error) -> Error {
    match error {
        driver::Error::Input(fault) => Error::Program(fault),
        driver::Error::Limit(fault) => Error::Output(fault.message),
        driver::Error::Pass(failure) => Error::Program(Diagnostic::new(Span::default(), failure.to_string())),
        driver::Error::Output(reason) => Error::Output(reason.to_string()),
    }
}
