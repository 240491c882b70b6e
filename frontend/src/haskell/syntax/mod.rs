//! From the text of a Haskell file to a syntax tree. Nothing here knows what a name refers to.
//!
//! A file goes through these steps:
//!
//! 1. [`literate`] blanks out the prose of a literate file.
//! 2. [`pragmas`] reads the head of the file, to learn which [`extensions`] are on.
//! 3. [`lexer`] splits the text into [`token`]s, with the help of [`literals`], and sets the [`hints`] aside.
//! 4. [`parser`] builds the [`ast`] by recursive descent. It reads the tokens through [`layout`], which shows it where
//!    indentation separates the items of a block or ends the block.
//!
//! Each step stops at its first error.

pub(super) mod ast;
mod extensions;
mod hints;
mod layout;
mod lexer;
mod literals;
mod literate;
mod parser;
mod pragmas;
mod token;
mod utf8;

pub(super) use extensions::{Extension, Extensions};
pub(super) use lexer::is_symbol;
pub(crate) use literals::{CONTROL_NAMES, character as scan_character};
pub(super) use literate::unlit;
pub(super) use parser::{Owner, Parser};
pub(super) use utf8::code_points;
