//! The interpreter's way out to the world: output, the program's arguments, and C functions.

use super::Stop;
use super::datum::Datum;
use crate::Foreign;
use std::cell::Cell;

/// An argument or result of a C function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scalar<'a> {
    /// An integer.
    I64(i64),
    /// A double.
    F64(f64),
    /// The contents of some `bytes`, and a NUL after them. It is never a result.
    Bytes(&'a [Cell<u8>]),
}

/// The world outside an interpreted program.
pub trait Host {
    /// Writes a line.
    fn print(&mut self, line: &str);
    /// Calls a C function. Tokens are not among the arguments.
    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String>;
    /// The program's name and arguments.
    fn arguments(&self) -> &[Vec<u8>] {
        &[]
    }
}

pub(super) fn call_foreign<'p>(
    function: &Foreign,
    arguments: &[Datum],
    host: &mut dyn Host,
) -> Result<Datum<'p>, Stop> {
    let mut scalars = Vec::with_capacity(arguments.len());
    for argument in arguments {
        match argument {
            Datum::I64(value) => scalars.push(Scalar::I64(*value)),
            Datum::F64(value) => scalars.push(Scalar::F64(*value)),
            Datum::Bytes(bytes) => scalars.push(Scalar::Bytes(bytes.with_terminator())),
            // A token is not passed, and a well-typed call has none of the others.
            Datum::Nothing | Datum::Int(_) | Datum::Halt | Datum::Object(_) => {}
        }
    }
    match host.call(function, &scalars).map_err(Stop::Foreign)? {
        Scalar::I64(value) => Ok(Datum::I64(value)),
        Scalar::F64(value) => Ok(Datum::F64(value)),
        Scalar::Bytes(_) => Err(Stop::IllTyped),
    }
}
