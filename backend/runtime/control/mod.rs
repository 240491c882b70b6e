//! Starting a program, and its `force`, `catch` and `raise`.
//!
//! A bracketed program has its frames on the stack, and any other has them on the heap. Each way has its own stubs.

mod heap_frames;
mod stack;

pub use stack::{Frames, release_unused_stack, run_program, stack_bytes};

use crate::contract::{Kind, OUTCOME_WORD};
use crate::heap::heap;
use crate::object::Address;
use crate::system::stop;

extern "C" fn thunk_needs_itself() -> ! {
    stop(c"a thunk needs its own value")
}

fn uncaught_exception() -> ! {
    stop(c"an exception was not caught")
}

/// Makes a thunk `Evaluated` or `Failed`, unless it has an outcome already: a thunk keeps the first that reaches it.
///
/// # Safety
/// The thunk and the outcome must be valid words, and the caller must hold no reference to the heap.
unsafe fn update_thunk(thunk: u64, kind: Kind, outcome: u64) {
    let thunk = Address::of(thunk);
    // SAFETY: a running thunk has a word for its outcome, which both kinds hold as a uniform word.
    unsafe {
        if thunk.kind() == Kind::Running {
            thunk.set_kind(kind);
            heap().store(thunk, OUTCOME_WORD, outcome);
        }
    }
}
