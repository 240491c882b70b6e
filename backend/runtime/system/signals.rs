//! Signals. A stack overflow is reported as a lack of memory, and a closed pipe shows as a write that fails.

use super::memory::{Region, reserve};
use super::{libc, out_of_memory};
use core::ffi::c_int;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicU64, Ordering};

/// The size of the guard at the end of the stack. It is large so that a large frame does not step over it.
const GUARD_BYTES: u64 = 1 << 20;
/// The size of the handler's own stack, which is enough to flush the output and print a message.
const HANDLER_STACK_BYTES: u64 = 128 << 10;

static GUARD_START: AtomicU64 = AtomicU64::new(0);

/// Reserves a stack for compiled code, whose low end faults when it is touched.
pub fn reserve_guarded_stack(size: u64) -> Region {
    let stack = reserve(size.max(GUARD_BYTES));
    // SAFETY: the guard is inside the new mapping, which nothing uses yet.
    unsafe { libc::mprotect(stack.start, GUARD_BYTES, libc::PROT_NONE) };
    GUARD_START.store(stack.start, Ordering::Relaxed);
    stack
}

pub fn install_handlers() {
    let region = reserve(HANDLER_STACK_BYTES);
    let stack = libc::SignalStack { start: region.start, flags: 0, size: region.size };
    let flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
    let action = libc::SignalAction { handler: on_segmentation_fault, mask: [0; 16], flags, restorer: 0 };
    // SAFETY: the calls copy the two structures, and the handler's stack is never unmapped.
    unsafe {
        libc::sigaltstack(&stack, null_mut());
        libc::sigaction(libc::SIGSEGV, &action, null_mut());
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
    }
}

extern "C" fn on_segmentation_fault(_signal: c_int, information: &libc::FaultInformation) {
    let guard = Region { start: GUARD_START.load(Ordering::Relaxed), size: GUARD_BYTES };
    if guard.contains(information.address) {
        out_of_memory();
    }
    // Any other fault happens again when this returns, and then ends the program in the usual way.
    // SAFETY: the default action is a valid handler for every signal.
    unsafe { libc::signal(libc::SIGSEGV, libc::SIG_DFL) };
}
