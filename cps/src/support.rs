//! What Kontra's own crates share. None of it is part of the stable interface.

pub use crate::ir::edit::argument_for;
pub use crate::text::{C_TYPES, c_type_name, name_variables};

use crate::{DataId, Foreign, Program};

/// A [`Type`](crate::Type) is cloned, compared and dropped by plain recursion, so its depth must fit an ordinary stack.
pub const MAX_TYPE_DEPTH: usize = 2000;

/// The stack that one level of a recursion may use before it checks again.
const RED_ZONE: usize = 256 << 10;
/// The size of a new stack segment. It is large so that a deep recursion needs few.
const SEGMENT: usize = 16 << 20;

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
pub fn ensure_sufficient_stack<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// The last arm of a `match` that names every variant of one of the IR's enums.
///
/// Those enums are `#[non_exhaustive]` for the sake of users, so our other crates need a wildcard too. While the
/// wildcard covers no variant, Clippy's `wildcard_enum_match_arm` is silent. A new variant makes it point at each
/// such `match`.
#[track_caller]
pub fn unknown_variant(value: impl std::fmt::Debug) -> ! {
    unreachable!("this `match` has no arm for {value:?}")
}

/// Why a data declaration is not well formed.
pub fn data_fault(program: &Program, data: DataId) -> Option<&'static str> {
    program.data_fault(data)
}

/// Why the declaration of a C function is not well formed.
pub fn foreign_fault(function: &Foreign) -> Option<&'static str> {
    function.fault()
}

/// What a lexer says of a character that starts no token.
pub fn unexpected_character(character: char) -> String {
    let advice = match character {
        '\u{fffd}' => return "unexpected byte that is not UTF-8; save the file as UTF-8".into(),
        '‘' | '’' | '“' | '”' => ", a curly quote; type a straight one",
        '\u{200b}' | '\u{feff}' => ", a zero-width space",
        _ => "",
    };
    format!("unexpected character {character:?} (U+{:04X}){advice}", u32::from(character))
}
