//! Kontra's IR: a continuation calculus, its text form and its reference interpreter.

mod brackets;
mod declaration;
mod diagnostic;
mod interpret;
mod primitive;
mod program;
mod scope;
mod term;
mod text;
mod traverse;

#[doc(hidden)]
pub mod support;

pub use brackets::Brackets;
pub use dashu_int::IBig;
pub use declaration::{CType, Constructor, ConstructorId, Data, DataId, Field, Foreign, ForeignId, Type};
pub use diagnostic::{Diagnostic, Span};
pub use interpret::{Host, Scalar, Stop, interpret};
pub use primitive::{Effect, Primitive};
pub use program::Program;
pub use scope::{check_closed, check_scope};
pub use term::{Arm, Atom, BigId, Binding, BytesId, Command, CommandId, Operand, Pattern, Representation, Value, Var};
pub use text::{Listing, Notation, list, parse, print};

use support::deeper;
