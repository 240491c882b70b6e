//! Makes and copies arrays and bytes. Compiled code reads and writes their elements itself.

use crate::contract::{CONTENTS_WORD, Header, Kind, LENGTH_WORD};
use crate::heap::heap;
use crate::object::{Address, words_for_bytes};
use crate::system::stop;

pub fn out_of_range() -> ! {
    stop(c"an index or a size is out of range")
}

/// A negative size is zero, so that making an array cannot fail, and may be dropped.
fn clamped_length(length: i64) -> u64 {
    u64::try_from(length).unwrap_or(0)
}

/// An array whose elements are not set yet.
///
/// # Safety
/// Only an allocating routine may call it, and must set every element before it returns.
unsafe fn allocate_array(length: u64) -> Address {
    // SAFETY: the caller may allocate, and the object has a word for its length.
    unsafe {
        let array = heap().allocate(CONTENTS_WORD + length, Header::for_length(Kind::Array));
        array.at(LENGTH_WORD).write(length);
        array
    }
}

/// Bytes whose contents are not set yet, though the zero after them is.
///
/// # Safety
/// Only an allocating routine may call it.
unsafe fn allocate_bytes(length: u64) -> Address {
    let words = words_for_bytes(length);
    // SAFETY: the caller may allocate, and both words are inside the new object.
    unsafe {
        let bytes = heap().allocate(words, Header::for_length(Kind::Bytes));
        bytes.at(LENGTH_WORD).write(length);
        bytes.at(words - 1).write(0);
        bytes
    }
}

/// The uniform word for a copy of some bytes.
///
/// # Safety
/// Only an allocating routine may call it.
pub unsafe fn new_bytes(contents: &[u8]) -> u64 {
    // SAFETY: the caller may allocate, and nothing else knows the new object.
    unsafe {
        let bytes = allocate_bytes(contents.len() as u64);
        bytes.contents_mut().copy_from_slice(contents);
        bytes.tagged()
    }
}

/// `array.new`.
///
/// # Safety
/// It is an allocating routine, and `element` must be a valid word.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_array_new(length: i64, element: u64) -> u64 {
    // SAFETY: nothing else knows the new array, and every element is set.
    unsafe {
        let array = allocate_array(clamped_length(length));
        array.contents_mut().fill(element);
        array.tagged()
    }
}

/// `array.clone`.
///
/// # Safety
/// It is an allocating routine, and `original` must be a valid array.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_array_clone(original: u64) -> u64 {
    // SAFETY: allocation does not move the original. Nothing else knows the copy, and every element is set.
    unsafe {
        let elements = Address::of(original).contents::<u64>();
        let copy = allocate_array(elements.len() as u64);
        copy.contents_mut().copy_from_slice(elements);
        copy.tagged()
    }
}

/// `bytes.new`.
///
/// # Safety
/// It is an allocating routine.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_bytes_new(length: i64) -> u64 {
    // SAFETY: the caller lets us allocate, and nothing else knows the new object.
    unsafe {
        let bytes = allocate_bytes(clamped_length(length));
        // A large object is zero already, and its pages cost nothing until they are touched.
        if heap().is_young(bytes.tagged()) {
            bytes.contents_mut::<u8>().fill(0);
        }
        bytes.tagged()
    }
}

/// `bytes.clone`.
///
/// # Safety
/// It is an allocating routine, and `original` must be valid bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_bytes_clone(original: u64) -> u64 {
    // SAFETY: allocation does not move the original.
    unsafe { new_bytes(Address::of(original).contents()) }
}
