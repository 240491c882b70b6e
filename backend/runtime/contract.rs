//! The contract between compiled code and the runtime. The back end and the runtime both compile this file.
//!
//! # Registers
//!
//! Compiled functions use Cranelift's `tail` convention, which has the registers of System V.
//!
//! | register | use |
//! |---|---|
//! | rdi, rsi, rdx, rcx, r8, r9 | The arguments. The code of a closure or a thunk gets the object itself first. |
//! | rax, rcx, rdx | The results. |
//! | rbx, r12, r13, r14 | Kept across a call. The collector does not see them, so they keep only raw values. |
//! | r15 | The allocation pointer. |
//! | rbp | The frame pointer, which every function keeps. |
//! | rsp | During a call that may collect, the address of the frame's descriptor. |
//!
//! Every argument and result is a 64-bit word, doubles included. Those that have no register go in a buffer that
//! only compiled code knows, so nothing is ever passed on the stack.
//!
//! # Thunks
//!
//! The code of a thunk that returns through the stack, and is not weak, updates the thunk itself. It takes the thunk and
//! then the *subject*, which is the thunk to update. The two differ only if the first is `Shared`. The code marks the
//! subject as `Running`, keeps it in [`SUBJECT_SLOT`], and ends with a tail call to `kontra_update`. So its own last call
//! is no tail call, and has the site [`UPDATE_SITE`]. Only that call may return a thunk in place of a value, which is how
//! a chain of thunks that each force the next takes no stack.
//!
//! Both arguments come without their tag, and a `force` takes the value from a second result, which has [`THUNK_TAG`]
//! added. So the variables around a `force` are not the operands of its call. If they were, Cranelift would tie them to
//! the call's registers, and move or spill them on the fast path too.
//!
//! # Calls to the runtime
//!
//! A program has one thread. It enters the runtime in three ways, always with arguments of the types that inference
//! checked.
//!
//! - A *leaf routine* is a C function that neither allocates nor collects.
//! - An *allocating routine* is a C function that may allocate, but does not collect. Its caller stores r15 in
//!   `kontra_allocation_pointer` before the call, and loads it from there afterwards. It makes a heap check first, or
//!   has the stub `kontra_int_call` do all of that.
//! - A *stub* is a piece of assembly in control/, which states its own registers. Objects move only during a call to
//!   a stub or to compiled code.

/// The size of a word, and the alignment of every object.
pub const WORD_BYTES: u64 = 8;

/// How many arguments are passed in registers.
pub const REGISTER_ARGUMENTS: usize = 6;
/// How many results are returned in registers.
pub const REGISTER_RESULTS: usize = 3;

// Uniform words.

/// How many low bits of a uniform word are its tag. If they are clear, the word is an *immediate*, and the other bits
/// are a signed integer.
pub const TAG_BITS: u32 = 2;
pub const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// The tag of a pointer to a thunk, whether or not it is evaluated.
pub const THUNK_TAG: u64 = 1;
/// The tag of a pointer to any other object.
pub const POINTER_TAG: u64 = 2;
/// What a jump without arguments passes, so that the end of the program can tell it from a number.
pub const NO_VALUE: u64 = THUNK_TAG;
/// The exception that Ctrl-C raises in a program that asks for it: a first constructor without fields.
pub const INTERRUPT: u64 = 0;

const _: () = {
    assert!(TAG_MASK < WORD_BYTES, "a tag must fit in the bits that alignment leaves clear");
    assert!(THUNK_TAG & POINTER_TAG == 0, "compiled code tests for each tag by one bit");
    assert!(THUNK_TAG | POINTER_TAG == TAG_MASK);
};

// Objects.

/// Declares [`Kind`], and checks that the list is in order and has no gaps.
macro_rules! kinds {
    ($($(#[$documentation:meta])* $name:ident = $number:literal,)*) => {
        /// What an object is. This is the first byte of its header.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Kind {
            $($(#[$documentation])* $name = $number,)*
        }

        const _: () = {
            let numbers = [$($number),*];
            let mut index = 0;
            while index < numbers.len() {
                assert!(numbers[index] == 2 * index + 1, "the kinds must be the odd numbers, in order");
                index += 1;
            }
        };
    };
}

// The numbers are odd so that a header is never taken for a forwarding address, which is aligned.
kinds! {
    /// Raw fields, then uniform fields. The header's `extra` is the constructor's tag. A cell is one of these too.
    Constructor = 1,
    /// The code, unless every call knows it, then raw and uniform free variables. `extra` is the code's node.
    Closure = 3,
    /// A length, and that many uniform words.
    Array = 5,
    /// A length, that many bytes, and a zero byte for the sake of C.
    Bytes = 7,
    /// A length, and that many limbs of a magnitude. `extra` is 1 if the number is negative.
    Big = 9,
    /// A thunk that has not started. It is laid out as a closure is.
    Thunk = 11,
    /// A thunk that only picks a field of a record: the code, then the record. `extra` is the index of the word picked.
    Selector = 13,
    /// A thunk whose outcome is its value.
    Evaluated = 15,
    /// A thunk that is being evaluated. It has dropped its free variables, and has no outcome yet.
    Running = 17,
    /// A thunk whose outcome is the exception that it raised.
    Failed = 19,
    /// A thunk whose outcome is another thunk, which it stands for.
    Shared = 21,
    /// A weak thunk that has no value. It is laid out as a closure is, with one more uniform word at the end for the
    /// value. It keeps its code and its free variables in all three states. Only a pure program has one.
    Weak = 23,
    /// A weak thunk that is being evaluated.
    WeakRunning = 25,
    /// A weak thunk that has its value, until a major collection makes it `Weak` again.
    WeakEvaluated = 27,
}

// Forcing tells the kinds of thunk apart by comparisons with `Evaluated`, `Running` and `Weak`.
const _: () = {
    let evaluated = Kind::Evaluated as u8;
    let running = Kind::Running as u8;
    assert!((Kind::Thunk as u8) < evaluated && (Kind::Selector as u8) < evaluated, "these can be started");
    assert!(evaluated < running && running < Kind::Failed as u8 && running < Kind::Shared as u8);
    assert!(Kind::Weak as u8 > Kind::Failed as u8 && Kind::Weak as u8 > Kind::Shared as u8, "the weak kinds come last");
};

/// The first word of an object.
///
/// | bits | 0–7 | 8–23 | 24–39 | 40–63 |
/// |---|---|---|---|---|
/// | | kind | uniform words | raw words | `extra`, whose meaning depends on the kind |
///
/// The raw words come directly after the header, and the uniform words after them. An object that has a length
/// leaves both counts at zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(u64);

impl Header {
    const KIND_MASK: u64 = 0xff;
    const UNIFORM_SHIFT: u32 = 8;
    const RAW_SHIFT: u32 = 24;
    const EXTRA_SHIFT: u32 = 40;

    /// The largest count of raw words, or of uniform words.
    pub const MAX_COUNT: u64 = 0xffff;
    /// The largest `extra`.
    pub const MAX_EXTRA: u64 = u64::MAX >> Self::EXTRA_SHIFT;
    /// The byte at which the count of uniform words starts.
    pub const UNIFORM_BYTE: i32 = Self::UNIFORM_SHIFT as i32 / 8;
    /// The byte at which the count of raw words starts.
    pub const RAW_BYTE: i32 = Self::RAW_SHIFT as i32 / 8;
    /// The byte at which `extra` starts.
    pub const EXTRA_BYTE: i32 = Self::EXTRA_SHIFT as i32 / 8;

    pub const fn new(kind: Kind, raw_words: u64, uniform_words: u64) -> Self {
        Self(kind as u64 | uniform_words << Self::UNIFORM_SHIFT | raw_words << Self::RAW_SHIFT)
    }

    /// The header of an object whose size follows from its length.
    pub const fn for_length(kind: Kind) -> Self {
        Self::new(kind, 0, 0)
    }

    /// Fills in `extra`, which is zero in a new header.
    pub const fn with_extra(self, extra: u64) -> Self {
        Self(self.0 | extra << Self::EXTRA_SHIFT)
    }

    pub const fn with_kind(self, kind: Kind) -> Self {
        Self(self.0 & !Self::KIND_MASK | kind as u64)
    }

    /// # Safety
    /// The low byte must be the number of a [`Kind`].
    pub const unsafe fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    pub const fn bits(self) -> u64 {
        self.0
    }

    pub const fn kind(self) -> Kind {
        // SAFETY: every way to make a header leaves a kind in its low byte.
        unsafe { core::mem::transmute::<u8, Kind>(self.0 as u8) }
    }

    pub const fn raw_words(self) -> u64 {
        self.0 >> Self::RAW_SHIFT & Self::MAX_COUNT
    }

    pub const fn uniform_words(self) -> u64 {
        self.0 >> Self::UNIFORM_SHIFT & Self::MAX_COUNT
    }

    /// The index of the value of a weak thunk, which is its last word.
    pub const fn weak_value_word(self) -> u64 {
        self.raw_words() + self.uniform_words()
    }

    pub const fn extra(self) -> u64 {
        self.0 >> Self::EXTRA_SHIFT
    }
}

const _: () = {
    assert!(Header::KIND_MASK + 1 == 1 << Header::UNIFORM_SHIFT, "the parts of a header must adjoin");
    assert!(Header::MAX_COUNT + 1 == 1 << (Header::RAW_SHIFT - Header::UNIFORM_SHIFT));
    assert!(Header::MAX_COUNT + 1 == 1 << (Header::EXTRA_SHIFT - Header::RAW_SHIFT));
    assert!(Header::EXTRA_SHIFT.is_multiple_of(8), "compiled code loads a constructor's tag without a shift");
};

/// The index in an object of its header.
pub const HEADER_WORD: u64 = 0;
/// The index of a constructor's first field.
pub const FIRST_FIELD_WORD: u64 = 1;
/// The index of the code of a closure, or of a thunk that has not started.
pub const CODE_WORD: u64 = 1;
/// The index of a thunk's outcome. It replaces the code, which is the one word that every thunk has.
pub const OUTCOME_WORD: u64 = CODE_WORD;
/// The index of a selector's record.
pub const RECORD_WORD: u64 = 2;
/// The index of the length of an array, of bytes or of a big integer.
pub const LENGTH_WORD: u64 = 1;
/// The index at which the contents of an object with a length start.
pub const CONTENTS_WORD: u64 = 2;

/// The distance in bytes from a pointer with this tag to a word of its object.
pub const fn displacement(tag: u64, index: u64) -> i32 {
    (WORD_BYTES * index) as i32 - tag as i32
}

// The young region.

/// An address is young if it agrees with the allocation pointer in all but this many low bits.
pub const YOUNG_BITS: u32 = 27;
/// The offset in the young region at which the nursery ends. A heap check tests this bit of the allocation pointer,
/// and so reads no memory.
pub const NURSERY_END: u64 = 1 << 26;
/// How many bytes compiled code may allocate after one heap check.
pub const ROOM: u64 = 1 << 20;

const _: () =
    assert!(NURSERY_END == 1 << (YOUNG_BITS - 1), "the bit must be set in all of the region past the nursery");

// Frames and tables.
//
// A compiled program defines three symbols for the collector.
//
// - `kontra_statics` is the block of static objects. Its first word is its size in bytes, and each object has its node
//   in the word before it.
// - `kontra_nodes` is the reference graph, by which a major collection finds the static thunks that are still needed.
//   The head of a node's entry is the offset of its static thunk, and the items are its successors.
// - `kontra_sites` describes the frames. The head of a site's entry is the node of the code that runs after the call,
//   and the items are the numbers of the slots that hold uniform words.
//
// Both tables are arrays of `u32`. An entry is a head, a count, and that many items, and is named by its index.

/// How many words of an entry come before its items.
pub const ENTRY_PREFIX: usize = 2;
/// The node of everything from which no static thunk can be reached. It has no entry.
pub const NO_NODE: u32 = 0;
/// The head of a node that does not stand for a static thunk.
pub const NO_THUNK: u32 = 0;

/// The index in a frame of its descriptor, a `u32` that names the site of the call that the frame is making.
pub const DESCRIPTOR_WORD: u64 = 0;
/// The index in a frame of slot number 0.
pub const FIRST_SLOT_WORD: u64 = 1;
/// The bit of a descriptor that says that the frame is evaluating a thunk, which a `raise` has to fail.
pub const THUNK_FRAME: u32 = 1 << 30;
/// The slot in which such a frame has its thunk.
pub const SUBJECT_SLOT: u32 = 0;

/// The entries that `kontra_sites` starts with, which describe the runtime's own frames.
pub const RUNTIME_SITES: [&[u32]; 5] = [BOTTOM_ENTRY, ONE_SLOT_ENTRY, ONE_SLOT_ENTRY, ONE_SLOT_ENTRY, ONE_SLOT_ENTRY];
const BOTTOM_ENTRY: &[u32] = &[NO_NODE, 0];
const ONE_SLOT_ENTRY: &[u32] = &[NO_NODE, 1, 0];

/// The site of the frame under all others.
pub const BOTTOM_SITE: u32 = 0;
/// The site of a frame that has nothing left to do but update the thunk in its slot.
pub const UPDATE_SITE: u32 = BOTTOM_SITE + RUNTIME_SITES[0].len() as u32;
/// The site of a `catch`, whose slot holds the handler.
pub const CATCH_SITE: u32 = UPDATE_SITE + RUNTIME_SITES[1].len() as u32;
/// The site of a frame that waits for the value of a weak thunk. Its slot holds the thunk, or 0 once a major collection
/// has found that nothing else does.
pub const WEAK_UPDATE_SITE: u32 = CATCH_SITE + RUNTIME_SITES[2].len() as u32;
/// The site of a stub that collects before it returns the word in its slot.
pub const RESULT_SITE: u32 = WEAK_UPDATE_SITE + RUNTIME_SITES[3].len() as u32;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_of_a_header_do_not_overlap() {
        let full_raw = Header::new(Kind::Closure, Header::MAX_COUNT, 0);
        assert_eq!((full_raw.raw_words(), full_raw.uniform_words(), full_raw.extra()), (Header::MAX_COUNT, 0, 0));

        let others = Header::new(Kind::Thunk, 0, Header::MAX_COUNT).with_extra(Header::MAX_EXTRA);
        assert_eq!(others.kind(), Kind::Thunk);
        assert_eq!(others.raw_words(), 0);
        assert_eq!(others.uniform_words(), Header::MAX_COUNT);
        assert_eq!(others.extra(), Header::MAX_EXTRA);
    }

    #[test]
    fn a_new_kind_leaves_the_rest_of_a_header() {
        let selector = Header::new(Kind::Selector, 1, 1).with_extra(7);
        assert_eq!(selector.with_kind(Kind::Running), Header::new(Kind::Running, 1, 1).with_extra(7));
    }
}
