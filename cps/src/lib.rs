//! Kontra's IR: a continuation calculus, its text form, its analyses and its reference interpreter.

#![warn(clippy::wildcard_enum_match_arm)]

pub mod analysis;
mod diagnostic;
mod interpret;
mod ir;
mod text;

#[doc(hidden)]
pub mod support;

pub use analysis::scope::{check_closed, check_scope};
pub use dashu_int::IBig;
pub use diagnostic::{Diagnostic, Span};
pub use interpret::{Host, Profile, Scalar, Stop, interpret, interpret_locating};
pub use ir::declaration::{CType, Constructor, ConstructorId, Data, DataId, Field, Foreign, ForeignId, Type};
pub use ir::primitive::{Effect, Primitive};
pub use ir::program::Program;
pub use ir::term::{
    Arm, Atom, BigId, Binding, BytesId, Catch, Command, CommandId, Hint, Operand, Pattern, Representation, Value, Var,
};
pub use text::{Listing, Notation, TypeRule, list, parse, parse_type_rule, print};
