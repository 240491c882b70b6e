//! What compiled code and the runtime agree on. docs/runtime.md draws it.

/// The low bits of a uniform word. With neither bit, the other 62 are an integer.
pub const TAG_MASK: u64 = 3;
pub const POINTER_TAG: u64 = 2;
pub const THUNK_TAG: u64 = 1;
/// What a jump without arguments passes, so that the end of the program can tell it from a number.
pub const NO_VALUE: u64 = THUNK_TAG;

// The kinds of object. They are odd, so that a header is never taken for a forwarding address.
pub const CONSTRUCTOR: u8 = 1;
pub const CLOSURE: u8 = 3;
pub const BYTES: u8 = 7;
pub const BIG: u8 = 9;
pub const THUNK: u8 = 11;
/// A thunk that only picks a field of another.
pub const SELECTOR: u8 = 13;
pub const EVALUATED: u8 = 15;
/// A constructor that a major collection replaces by the word 0.
pub const WEAK: u8 = 5;

/// An object is its header, then `raw` words, then `pointers` uniform words. `extra` is a constructor's tag, a
/// selector's field, a big integer's sign, or the node of the reference graph for an object's code.
pub const fn header(kind: u8, raw: u64, pointers: u64, extra: u64) -> u64 {
    kind as u64 | pointers << 8 | raw << 24 | extra << EXTRA_SHIFT
}
pub const EXTRA_SHIFT: u32 = 40;

pub const fn with_kind(header: u64, kind: u8) -> u64 {
    header & !0xff | kind as u64
}

/// The nursery ends where this bit of the allocation pointer becomes set, so a heap check reads no memory.
pub const NURSERY_END: u64 = 1 << 26;
/// All young objects agree with the allocation pointer above this many bits.
pub const YOUNG_BITS: u32 = 27;
/// How many bytes compiled code may allocate after one heap check.
pub const ROOM: u64 = 1 << 20;

/// A frame's descriptor is an index into the table of sites, where each entry is a node of the reference graph, a
/// count, and that many slots. The table starts with these entries, for the runtime's own frames: bottom, update and
/// catch.
pub const RUNTIME_SITES: [&[u32]; 3] = [&[0, 0], &[0, 1, 0], &[0, 1, 0]];
