//! The words and headers that compiled code and the runtime share. docs/architecture.md draws them.

pub const TAG_MASK: u64 = 3;
pub const THUNK_TAG: u64 = 1;
pub const POINTER_TAG: u64 = 2;

pub const KIND_MASK: u64 = 15;
pub const PLAIN: u64 = 1;
pub const THUNK: u64 = 3;
pub const BLACKHOLE: u64 = 5;
pub const EVALUATED: u64 = 7;

pub const RAW_SHIFT: u32 = 4;
pub const WORDS_SHIFT: u32 = 24;
pub const CONSTRUCTOR_SHIFT: u32 = 44;

/// The argument of a jump that has none. No `int` looks like it.
pub const NOTHING: u64 = THUNK_TAG;

pub const fn header(kind: u64, raw: u64, words: u64, constructor: u64) -> u64 {
    kind | raw << RAW_SHIFT | words << WORDS_SHIFT | constructor << CONSTRUCTOR_SHIFT
}
