//! The runtime that is linked into every program: the collector, control transfers, arrays and big integers.
//!
//! A program has one thread, and only compiled code calls in here, with arguments of the types that inference checked.
//! Each `unsafe` block rests on those two facts and on the layout in layout.rs.
#![no_std]

extern crate alloc;

mod array;
mod collect;
mod control;
mod heap;
mod integer;
mod layout;
mod magnitude;
mod object;
mod system;

use core::ffi::{c_char, c_int};

/// The program's entry point.
///
/// # Safety
/// `arguments` must be C's `argv`, with `count` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn main(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: the caller vouches for both.
    array::keep_arguments(unsafe { core::slice::from_raw_parts(arguments, count as usize) });
    let limit = system::memory_limit();
    system::handle_signals();
    let start = heap::heap().start(limit);
    let (stack, size) = system::reserve(limit / 2);
    system::guard(stack);
    control::start(stack + size, start)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_print(n: u64) {
    let mut text = integer::decimal(n);
    text.push(b'\n');
    system::write_output(&text);
}

extern "C" fn finish(result: u64) -> ! {
    if result != layout::NO_VALUE {
        kontra_print(result);
    }
    system::finish()
}

#[unsafe(no_mangle)]
extern "C" fn kontra_division_by_zero() -> ! {
    system::stop(c"division by zero")
}

#[unsafe(no_mangle)]
extern "C" fn kontra_no_arm() -> ! {
    system::stop(c"no arm of a case fits")
}
