//! Access to the memory of objects and frames.

use crate::contract::{
    CONTENTS_WORD, HEADER_WORD, Header, Kind, LENGTH_WORD, OUTCOME_WORD, POINTER_TAG, TAG_MASK, THUNK_TAG, WORD_BYTES,
};
use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

/// Whether a uniform word points to an object of any kind.
pub fn is_pointer(word: u64) -> bool {
    word & TAG_MASK != 0
}

/// Whether a uniform word points to a thunk.
pub fn is_thunk(word: u64) -> bool {
    word & THUNK_TAG != 0
}

/// The size in words of a `Bytes` object of this length. There is always room for the zero after the contents.
pub fn words_for_bytes(length: u64) -> u64 {
    CONTENTS_WORD + length / WORD_BYTES + 1
}

/// The untagged address of an object, of a word in one, or of a word in a frame.
///
/// It is only a number. Making one is safe, and going through one is not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub u64);

/// The size of an object, and where its uniform words are. They run to its end.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first_uniform: u64,
    pub words: u64,
}

impl Extent {
    /// The extent that the counts in a header give.
    fn counted(header: Header) -> Self {
        let first_uniform = 1 + header.raw_words();
        Self { first_uniform, words: first_uniform + header.uniform_words() }
    }

    fn all_raw(words: u64) -> Self {
        Self { first_uniform: words, words }
    }
}

impl Address {
    /// The object that a uniform word points to.
    pub fn of(word: u64) -> Self {
        Self(word & !TAG_MASK)
    }

    /// The uniform word for this object, which is not a thunk.
    pub fn tagged(self) -> u64 {
        self.0 | POINTER_TAG
    }

    /// The uniform word for this object, with the tag of another word.
    pub fn tagged_like(self, word: u64) -> u64 {
        self.0 | word & TAG_MASK
    }

    /// The address that is this many words further on.
    pub fn at(self, index: u64) -> Self {
        Self(self.0 + WORD_BYTES * index)
    }

    /// The address of the word before this one.
    pub fn before(self) -> Self {
        Self(self.0 - WORD_BYTES)
    }

    /// Asks for memory that will soon be read.
    #[inline(always)]
    pub fn prefetch(self) {
        // SAFETY: a prefetch never faults, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(self.0 as *const i8) }
    }

    /// # Safety
    /// The address must be aligned and readable.
    pub unsafe fn read(self) -> u64 {
        // SAFETY: the caller vouches for the address.
        unsafe { *(self.0 as *const u64) }
    }

    /// # Safety
    /// The address must be aligned and writable, and no reference may cover it. The caller sees to the write barrier.
    pub unsafe fn write(self, word: u64) {
        // SAFETY: the caller vouches for the address.
        unsafe { *(self.0 as *mut u64) = word }
    }

    /// Where the collector has copied this object, if it has. The address then stands in place of the header.
    ///
    /// # Safety
    /// This must be a valid object, or one that the present collection has copied.
    pub unsafe fn forwarding_address(self) -> Option<Address> {
        // SAFETY: every object has a first word.
        let first = unsafe { self.at(HEADER_WORD).read() };
        // A header is odd, because its kind is.
        if first & 1 == 0 { Some(Address(first)) } else { None }
    }

    /// # Safety
    /// This must be a valid object.
    pub unsafe fn header(self) -> Header {
        // SAFETY: a valid object starts with a header.
        unsafe { Header::from_bits(self.at(HEADER_WORD).read()) }
    }

    /// # Safety
    /// This must be a valid object.
    pub unsafe fn kind(self) -> Kind {
        // SAFETY: the caller vouches for the object.
        unsafe { self.header().kind() }
    }

    /// # Safety
    /// This must be a valid thunk. The caller must give it the words of its new kind before anything reads them.
    pub unsafe fn set_kind(self, kind: Kind) {
        // SAFETY: a thunk starts with a header, and is writable even if it is static.
        unsafe { self.at(HEADER_WORD).write(self.header().with_kind(kind).bits()) }
    }

    /// # Safety
    /// This must be a valid thunk that is `Evaluated`, `Failed` or `Shared`.
    pub unsafe fn outcome(self) -> u64 {
        // SAFETY: those kinds have an outcome.
        unsafe { self.at(OUTCOME_WORD).read() }
    }

    /// The elements of an object that has a length.
    ///
    /// # Safety
    /// This must be a valid `Bytes` if `T` is `u8`, and a valid `Array` or `Big` if `T` is `u64`. While the slice is in
    /// use, the object must be neither moved nor written.
    pub unsafe fn contents<'a, T>(self) -> &'a [T] {
        // SAFETY: the length counts elements of type `T`.
        unsafe {
            let length = self.at(LENGTH_WORD).read();
            core::slice::from_raw_parts(self.at(CONTENTS_WORD).0 as *const T, length as usize)
        }
    }

    /// The elements of an object that has a length, to fill in.
    ///
    /// # Safety
    /// As for [`contents`](Self::contents), and nothing else may read the object meanwhile.
    pub unsafe fn contents_mut<'a, T>(self) -> &'a mut [T] {
        // SAFETY: the length counts elements of type `T`, and the caller has them to itself.
        unsafe {
            let length = self.at(LENGTH_WORD).read();
            core::slice::from_raw_parts_mut(self.at(CONTENTS_WORD).0 as *mut T, length as usize)
        }
    }

    /// # Safety
    /// This must be a valid object.
    #[inline(always)]
    pub unsafe fn extent(self) -> Extent {
        // SAFETY: the caller vouches for the object.
        let header = unsafe { self.header() };
        // Nearly every object is of these kinds, and one test for them all is predicted better than a jump table.
        if matches!(header.kind(), Kind::Constructor | Kind::Closure | Kind::Thunk | Kind::Selector) {
            return Extent::counted(header);
        }
        // SAFETY: the caller vouches for the object.
        unsafe { self.extent_by_kind(header) }
    }

    /// # Safety
    /// This must be a valid object, with this header.
    #[inline(never)]
    unsafe fn extent_by_kind(self, header: Header) -> Extent {
        // SAFETY: the closure is called only for the kinds that have a length.
        let length = || unsafe { self.at(LENGTH_WORD).read() };
        match header.kind() {
            Kind::Constructor | Kind::Closure | Kind::Thunk | Kind::Selector => Extent::counted(header),
            Kind::Weak | Kind::WeakRunning | Kind::WeakEvaluated => Extent::counted(header),
            Kind::Array => Extent { first_uniform: CONTENTS_WORD, words: CONTENTS_WORD + length() },
            Kind::Bytes => Extent::all_raw(words_for_bytes(length())),
            Kind::Big => Extent::all_raw(CONTENTS_WORD + length()),
            // A thunk that has started keeps its old counts, but only the word for its outcome matters.
            Kind::Running => Extent::all_raw(OUTCOME_WORD + 1),
            Kind::Evaluated | Kind::Failed | Kind::Shared => {
                Extent { first_uniform: OUTCOME_WORD, words: OUTCOME_WORD + 1 }
            }
        }
    }
}
