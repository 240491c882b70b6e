//! The library's stable interface to the driver.

use crate::driver::{self, Artifact, Checking, Driver, Product, Unobserved};
use kontra_cps::{Diagnostic, Program, Span};
use kontra_opt::Level;
use std::fmt;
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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Program(fault) => fault.fmt(f),
            Error::Output(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

/// Optimises a program, and gives the bytes of an ELF object for x86-64 Linux. It needs Kontra's runtime to run.
pub fn object(program: &Program, level: Level) -> Result<Vec<u8>, Error> {
    Ok(compile(program, level, Product::Object)?.into_bytes())
}

/// Optimises a program, and links it with the runtime by the system's `cc`. The file appears whole or not at all.
pub fn executable(program: &Program, level: Level, path: impl AsRef<Path>) -> Result<(), Error> {
    compile(program, level, Product::Executable)?.write(path.as_ref()).map_err(public_error)
}

fn compile(program: &Program, level: Level, product: Product) -> Result<Artifact, Error> {
    let driver = Driver { level, checking: Checking::ordinary(), observer: Unobserved };
    driver.compile(program.clone(), product).map_err(public_error)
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
