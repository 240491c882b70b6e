//! From the IR to native code. Nothing reaches the back end without passing inference.

use kontra_backend::{Emit, compile, link};
use kontra_cps::{Diagnostic, Program, check_closed};
use kontra_opt::{Level, apply};
use kontra_typeck::infer;
use std::path::Path;

/// Why a program was not compiled.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// It is ill typed, has a free variable other than `k`, or gives `k` something other than an `int`.
    Program(Diagnostic),
    /// Code could not be generated, linked or written.
    Output(String),
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Error::Program(fault) => fault.fmt(f),
            Error::Output(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

fn check(program: &Program) -> Result<(), Error> {
    check_closed(program).and_then(|()| infer(program)?.check_runnable()).map_err(Error::Program)
}

fn output(reason: impl std::fmt::Display) -> Error {
    Error::Output(reason.to_string())
}

/// Optimises a program, and gives the bytes of an ELF object for x86-64 Linux. It needs Kontra's runtime to run.
pub fn object(program: &Program, level: Level) -> Result<Vec<u8>, Error> {
    check(program)?;
    let mut program = program.clone();
    apply(&mut program, &level.passes());
    check(&program)?;
    compile(program, Emit::Object, level > Level::O0).map_err(output)
}

/// Optimises a program, and links it with the runtime by the system's `cc`. The file appears whole or not at all.
pub fn executable(program: &Program, level: Level, path: impl AsRef<Path>) -> Result<(), Error> {
    let bytes = link(&object(program, level)?).map_err(output)?;
    kontra_backend::write_whole(path.as_ref(), &bytes, true).map_err(output)
}
