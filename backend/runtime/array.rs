//! Makes and copies arrays and bytes.

use crate::heap::heap;
use crate::layout::*;
use crate::object::{ARRAY, Address};
use crate::system::stop;
use core::ffi::{CStr, c_char};

static mut ARGUMENTS: &[*const c_char] = &[];

pub fn keep_arguments(arguments: &'static [*const c_char]) {
    // SAFETY: there is one thread.
    unsafe { ARGUMENTS = arguments }
}

fn arguments() -> &'static [*const c_char] {
    // SAFETY: there is one thread.
    unsafe { ARGUMENTS }
}

fn out_of_range() -> ! {
    stop(c"an index or a size is out of range")
}

fn sized(kind: u8, length: i64) -> Address {
    let length = u64::try_from(length).unwrap_or_else(|_| out_of_range());
    let words = if kind == BYTES { 3 + length / 8 } else { 2 + length };
    let object = heap().allocate(words, header(kind, 0, 0, 0));
    object.set(words - 1, 0);
    object.set(1, length);
    object
}

pub fn bytes(contents: &[u8]) -> u64 {
    let object = sized(BYTES, contents.len() as i64);
    object.contents().copy_from_slice(contents);
    object.tagged()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_array_new(length: i64, element: u64) -> u64 {
    let array = sized(ARRAY, length);
    array.contents().fill(element);
    array.tagged()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_array_clone(original: u64) -> u64 {
    let elements = Address::of(original).contents::<u64>();
    let array = sized(ARRAY, elements.len() as i64);
    array.contents().copy_from_slice(elements);
    array.tagged()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_bytes_new(length: i64) -> u64 {
    let object = sized(BYTES, length);
    if heap().is_young(object.tagged()) {
        object.contents::<u8>().fill(0);
    }
    object.tagged()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_bytes_clone(original: u64) -> u64 {
    bytes(Address::of(original).contents())
}

#[unsafe(no_mangle)]
extern "C" fn kontra_argument_count() -> usize {
    arguments().len()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_argument_get(index: usize) -> u64 {
    // SAFETY: C's arguments are strings that last as long as the program.
    bytes(unsafe { CStr::from_ptr(*arguments().get(index).unwrap_or_else(|| out_of_range())) }.to_bytes())
}
