//! The runtime that is linked into every program: the collector, control transfers, arrays and big integers.
//!
//! Read contract.rs first. It lays out words, objects and frames, and says how compiled code calls in here. The
//! `Safety` sections use its terms, and these:
//!
//! - An object is *valid* if it is laid out as its header says, and no collection has left it behind.
//! - A uniform word is *valid* if it is an immediate, or points to a valid object with the right tag.
//!
//! They all rely on there being one thread.
#![no_std]

extern crate alloc;

mod arguments;
mod array;
mod budget;
mod collect;
#[expect(dead_code, reason = "only the back end needs some of the contract")]
mod contract;
mod control;
mod heap;
mod integer;
mod magnitude;
mod object;
mod services;
mod settings;
mod statistics;
mod system;
mod tables;

use budget::Budget;
use contract::NO_VALUE;
use core::ffi::{c_char, c_int};
use system::Place;

/// The program's entry point.
///
/// # Safety
/// C's start-up code calls it, once, with `argc` and `argv`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn main(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: `argv` has `argc` strings, which last as long as the program.
    unsafe { arguments::keep(core::slice::from_raw_parts(arguments, count as usize)) };

    let budget = Budget::new(settings::memory_limit());
    system::signals::install_handlers();
    // SAFETY: nothing has used the heap yet.
    unsafe { heap::start(budget) };

    let stack = system::signals::reserve_guarded_stack(budget.largest_stack());
    // SAFETY: the heap has started, and the stack is a new mapping.
    unsafe { control::run_program(stack) }
}

/// Ends the program with what it gave to `k`.
///
/// # Safety
/// `result` must be a valid `int`, or `NO_VALUE`.
unsafe extern "C" fn finish(result: u64) -> ! {
    if result != NO_VALUE {
        // SAFETY: the result is an `int`.
        unsafe { kontra_print(result) };
    }
    system::flush_and_exit()
}

/// `print`.
///
/// # Safety
/// `number` must be a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_print(number: u64) {
    // SAFETY: the caller passes an `int`.
    let mut text = unsafe { integer::decimal(number) };
    text.push(b'\n');
    system::write_output(&text);
}

#[unsafe(no_mangle)]
extern "C" fn kontra_division_by_zero(place: Place) -> ! {
    system::stop_at(c"division by zero", place)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_no_arm(place: Place) -> ! {
    system::stop_at(c"no arm of a case fits", place)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    system::stop(c"a fault in Kontra's runtime")
}
