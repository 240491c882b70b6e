//! The text form, whose grammar is in docs/ir.md. Whatever is printed parses back to the same term.

mod lexer;
mod parse;
mod print;
mod words;

pub use parse::{TypeRule, parse, parse_type_rule};
pub use print::{Listing, Notation, list, name_variables, print};
pub use words::{C_TYPES, c_type_name};
pub(crate) use words::{is_reserved_operation, is_reserved_type};
