//! Access to objects and to the tables that the compiler emits.

use crate::layout::*;

// The kinds that only the runtime makes.
pub const ARRAY: u8 = 23;
/// A thunk that is being evaluated. It has dropped its environment.
pub const RUNNING: u8 = 17;
/// A thunk that raised an exception, which it holds.
pub const FAILED: u8 = 19;
/// A thunk whose outcome is that of the thunk that it holds.
pub const SHARED: u8 = 21;

/// The address of an object, of a word in one, or of a word in a frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub u64);

impl Address {
    /// The object that a word points to.
    pub fn of(word: u64) -> Self {
        Self(word & !TAG_MASK)
    }

    pub fn at(self, index: u64) -> Self {
        Self(self.0 + 8 * index)
    }

    pub fn get(self, index: u64) -> u64 {
        // SAFETY: addresses come from well-typed code, and indices from the object's own header.
        unsafe { *(self.at(index).0 as *const u64) }
    }

    pub fn set(self, index: u64, word: u64) {
        // SAFETY: as for `get`.
        unsafe { *(self.at(index).0 as *mut u64) = word }
    }

    /// Asks for memory that will soon be read.
    #[inline(always)]
    pub fn prefetch(self) {
        // SAFETY: a prefetch never faults, whatever the address.
        unsafe { core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(self.0 as *const i8) }
    }

    pub fn kind(self) -> u8 {
        self.get(0) as u8
    }

    pub fn set_kind(self, kind: u8) {
        self.set(0, with_kind(self.get(0), kind));
    }

    pub fn extra(self) -> u64 {
        self.get(0) >> EXTRA_SHIFT
    }

    pub fn tagged(self) -> u64 {
        self.0 | POINTER_TAG
    }

    /// The contents of an array, of bytes or of a big integer, which follow the length.
    pub fn contents<T>(self) -> &'static mut [T] {
        // SAFETY: the length counts elements of the type that the caller asks for, and nothing moves between
        // collections.
        unsafe { core::slice::from_raw_parts_mut(self.at(2).0 as *mut T, self.get(1) as usize) }
    }

    /// The index of the first uniform word, and the size in words.
    #[inline(always)]
    pub fn extent(self) -> (u64, u64) {
        let header = self.get(0);
        let first = 1 + (header >> 24 & 0xffff);
        if matches!(header as u8, CONSTRUCTOR | CLOSURE | THUNK | SELECTOR | WEAK) {
            return (first, first + (header >> 8 & 0xffff));
        }
        match header as u8 {
            ARRAY => (2, 2 + self.get(1)),
            BYTES => (3 + self.get(1) / 8, 3 + self.get(1) / 8),
            BIG => (2 + self.get(1), 2 + self.get(1)),
            RUNNING => (2, 2),
            _ => (1, 2),
        }
    }
}

unsafe extern "C" {
    static kontra_sites: u32;
    static kontra_nodes: u32;
    static kontra_statics: u64;
}

/// An entry of a table is one word, a count, and that many more words.
fn entry(table: *const u32, index: u32) -> (u32, &'static [u32]) {
    // SAFETY: the compiler wrote the index, and an entry there.
    unsafe {
        let start = table.add(index as usize);
        (*start, core::slice::from_raw_parts(start.add(2), *start.add(1) as usize))
    }
}

/// The node for what a frame's code may still refer to, and the frame's live slots.
pub fn site(index: u32) -> (u32, &'static [u32]) {
    entry(&raw const kontra_sites, index)
}

/// The static thunk that a node stands for, if any, and the nodes that it refers to.
pub fn node(index: u32) -> (Option<Address>, &'static [u32]) {
    let (offset, successors) = entry(&raw const kontra_nodes, index);
    ((offset != 0).then(|| Address(&raw const kontra_statics as u64 + u64::from(offset))), successors)
}

/// The block of static objects starts with its own size.
pub fn is_static(object: Address) -> bool {
    let start = Address(&raw const kontra_statics as u64);
    object.0.wrapping_sub(start.0) < start.get(0)
}
