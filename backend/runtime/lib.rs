//! The runtime that is linked into every executable. Compiled code is single-threaded, and is its only caller.

mod heap;
mod integer;
pub mod layout;

use std::io::Write;

unsafe extern "C" {
    fn kontra_main(allocation_pointer: u64);
    fn fflush(stream: *mut u8) -> i32;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // SAFETY: the compiled program expects exactly the start of an empty nursery.
    unsafe { kontra_main(heap::start()) };
    0
}

fn stop(reason: &str) -> ! {
    eprintln!("error: {reason}");
    std::process::exit(1)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_division_by_zero() {
    stop("division by zero")
}

#[unsafe(no_mangle)]
extern "C" fn kontra_no_arm() {
    stop("no arm of a case fits")
}

#[unsafe(no_mangle)]
extern "C" fn kontra_loop() {
    stop("a thunk needs its own value")
}

#[unsafe(no_mangle)]
extern "C" fn kontra_print(word: u64) {
    // SAFETY: a null stream asks C to flush all of them, which keeps foreign output in order with ours.
    unsafe { fflush(std::ptr::null_mut()) };
    if word != layout::NOTHING
        && let Err(error) = writeln!(std::io::stdout(), "{}", integer::decimal(word))
    {
        stop(&format!("cannot write the output: {error}"));
    }
}
