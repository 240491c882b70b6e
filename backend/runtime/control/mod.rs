//! Starting a program, and its `force`, `catch` and `raise`.
//!
//! A `force` or a `catch` has its frame on the stack, unless first-class code may run under it. Then it is on the heap.
//! Each way has its own stubs. First-class code runs on an empty stack, so the frames on the heap are the older ones.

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
