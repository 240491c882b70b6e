//! From text to a syntax tree.

pub(super) mod ast;
mod cursor;
mod declarations;
mod expressions;
mod extensions;
mod lexer;
mod literals;
mod literate;
mod module;
mod types;

pub(super) use cursor::Parser;
pub(super) use extensions::{Extension, Extensions};
pub(super) use lexer::is_symbol;
pub(super) use literals::{code_points, encode};
pub(super) use literate::unlit;
