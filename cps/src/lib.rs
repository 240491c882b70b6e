//! Kontra's IR: a continuation calculus, its text form and its reference interpreter.

mod declaration;
mod diagnostic;
mod interpret;
mod primitive;
mod program;
mod scope;
mod term;
mod text;

pub use dashu_int::IBig;
pub use declaration::{CType, Constructor, ConstructorId, Data, DataId, Foreign, ForeignId, Type};
pub use diagnostic::{Diagnostic, Span};
pub use interpret::{Host, Scalar, Stop, captures, interpret};
pub use primitive::Primitive;
pub use program::Program;
pub use scope::{check_closed, check_scope};
pub use term::{Arm, Atom, BigId, Binding, Command, CommandId, Operand, Pattern, Representation, Value, Var};
pub use text::{Notation, parse, print};

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
pub fn deeper<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 16 << 20, level)
}
