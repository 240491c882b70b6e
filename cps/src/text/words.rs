//! The words that mean something in the text form, for the parser and the printer alike.

use super::lexer::is_plain_name;
use crate::{CType, Primitive, Representation, Type};

/// The types of a C function, in the order in which an error lists them.
pub const C_TYPES: [CType; 12] = [
    CType::I8,
    CType::I16,
    CType::I32,
    CType::I64,
    CType::U8,
    CType::U16,
    CType::U32,
    CType::F32,
    CType::F64,
    CType::Bytes,
    CType::World,
    CType::Void,
];

/// How a C type is written. The parser reads those that are in [`C_TYPES`].
pub fn c_type_name(ty: CType) -> &'static str {
    match ty {
        CType::I8 => "i8",
        CType::I16 => "i16",
        CType::I32 => "i32",
        CType::I64 => "i64",
        CType::U8 => "u8",
        CType::U16 => "u16",
        CType::U32 => "u32",
        CType::F32 => "f32",
        CType::F64 => "f64",
        CType::Bytes => "bytes",
        CType::World => "world",
        CType::Void => "void",
    }
}

/// The representations that a parameter is annotated with. A uniform word is the default.
pub(super) const ANNOTATED: [Representation; 4] =
    [Representation::I64, Representation::F64, Representation::World, Representation::Proof];

/// How a representation is written after a parameter. The parser reads those that are in [`ANNOTATED`].
pub(super) fn annotation(representation: Representation) -> &'static str {
    match representation {
        Representation::I64 => "i64",
        Representation::F64 => "f64",
        Representation::World => "world",
        Representation::Proof => "proof",
        Representation::Word => unreachable!("a uniform word has no annotation"),
    }
}

/// The built-in type that one word stands for.
pub(super) fn base_type(name: &str) -> Option<Type> {
    match name {
        "int" => Some(Type::Int),
        "i64" => Some(Type::I64),
        "f64" => Some(Type::F64),
        "world" => Some(Type::World),
        "bytes" => Some(Type::Bytes),
        "cell" => Some(Type::Cell),
        "array" => Some(Type::Array),
        _ => None,
    }
}

/// Whether a declared type with this name would be read as something else.
pub(crate) fn is_reserved_type(name: &str) -> bool {
    let is_hole = name.strip_prefix('_').is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()));
    let is_keyword = matches!(name, "lazy" | "equal" | "forall" | "data" | "newtype");
    is_hole || is_keyword || base_type(name).is_some()
}

/// Whether a constructor or a C function with this name would be read as something else.
pub(crate) fn is_reserved_operation(name: &str) -> bool {
    let is_keyword = matches!(name, "data" | "newtype" | "exists" | "foreign" | "case" | "force" | "catch" | "raise");
    // Version 1 of the format lets a program use the names of later primitives for something of its own.
    let is_primitive = Primitive::named(name).is_some_and(|primitive| !primitive.needs_version_2());
    is_keyword || is_primitive || name == "_" || name == "k"
}

/// A name as it is written: between backquotes, if it needs them.
pub(super) fn quoted(name: &str) -> String {
    if is_plain_name(name) { name.into() } else { format!("`{name}`") }
}
