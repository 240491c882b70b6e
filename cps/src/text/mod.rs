//! The text form. Whatever is printed parses back to the same term.

mod declarations;
mod lexer;
mod names;
mod parser;
mod printer;
mod resolve;
mod types;

pub use names::name_variables;
pub use parser::parse;
pub use printer::{Listing, Notation, list, print};

use crate::{CType, Primitive, Representation, Type};

const C_TYPES: [(&str, CType); 12] = [
    ("i8", CType::I8),
    ("i16", CType::I16),
    ("i32", CType::I32),
    ("i64", CType::I64),
    ("u8", CType::U8),
    ("u16", CType::U16),
    ("u32", CType::U32),
    ("f32", CType::F32),
    ("f64", CType::F64),
    ("bytes", CType::Bytes),
    ("world", CType::World),
    ("void", CType::Void),
];

const ANNOTATIONS: [(&str, Representation); 4] = [
    ("i64", Representation::I64),
    ("f64", Representation::F64),
    ("world", Representation::World),
    ("proof", Representation::Proof),
];

const BASE_TYPES: [(&str, Type); 7] = [
    ("int", Type::Int),
    ("i64", Type::I64),
    ("f64", Type::F64),
    ("world", Type::World),
    ("bytes", Type::Bytes),
    ("cell", Type::Cell),
    ("array", Type::Array),
];

pub(crate) fn is_reserved_type(name: &str) -> bool {
    let is_hole = name.strip_prefix('_').is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
    is_hole || matches!(name, "lazy" | "equal" | "forall" | "data" | "newtype") || meaning(&BASE_TYPES, name).is_some()
}

pub(crate) fn is_reserved_operation(name: &str) -> bool {
    matches!(name, "_" | "k" | "data" | "newtype" | "exists" | "foreign" | "case" | "force" | "catch" | "raise")
        || Primitive::named(name).is_some()
}

fn meaning<T: Clone>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(entry, _)| *entry == name).map(|(_, meaning)| meaning.clone())
}

fn spelling<T: PartialEq>(table: &[(&'static str, T)], meaning: &T) -> Option<&'static str> {
    table.iter().find(|(_, entry)| entry == meaning).map(|&(name, _)| name)
}

fn quoted(name: &str) -> String {
    if lexer::is_plain(name) { name.into() } else { format!("`{name}`") }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
