//! The text form. Whatever is printed parses back to the same term.

mod declarations;
mod lexer;
mod parser;
mod printer;
mod resolve;

pub use parser::parse;
pub use printer::{Notation, print};

use crate::{CType, Representation};

const C_TYPES: [(&str, CType); 6] = [
    ("i32", CType::I32),
    ("i64", CType::I64),
    ("f32", CType::F32),
    ("f64", CType::F64),
    ("world", CType::World),
    ("void", CType::Void),
];

const ANNOTATIONS: [(&str, Representation); 3] =
    [("i64", Representation::I64), ("f64", Representation::F64), ("world", Representation::World)];
