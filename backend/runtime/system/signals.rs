//! Signals. Touching a guard is reported as a lack of memory, a closed pipe shows as a write that fails, and Ctrl-C
//! is noted for the program to act on.

use super::memory::{self, Region};
use super::out_of_memory;
use crate::services::{interrupts, libc};
use core::ffi::c_int;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicU64, Ordering};

/// The size of a guard. It is large so that a large frame does not step over it.
pub const GUARD_BYTES: u64 = 1 << 20;
/// The size of the handler's own stack, which is enough to flush the output and print a message.
const HANDLER_STACK_BYTES: u64 = 128 << 10;
/// Interrupts that come within this many milliseconds count as one. `timeout` signals a process and then its group.
const SAME_INTERRUPT: u64 = 50;

/// Addresses that a program reaches only by using too much memory.
pub struct Guard {
    /// It is 0 while the guard is down.
    start: AtomicU64,
}

/// The guard at the low end of the stack.
static STACK_GUARD: Guard = Guard { start: AtomicU64::new(0) };
/// The guard after the most that a major collection may copy.
pub static COPY_GUARD: Guard = Guard { start: AtomicU64::new(0) };

impl Guard {
    fn region(&self) -> Option<Region> {
        let start = self.start.load(Ordering::Relaxed);
        if start == 0 { None } else { Some(Region { start, size: GUARD_BYTES }) }
    }

    /// # Safety
    /// The address must start a page, and `GUARD_BYTES` from there must be reserved and not in use.
    pub unsafe fn raise(&self, start: u64) {
        // SAFETY: the caller vouches for the pages.
        unsafe { memory::protect(Region { start, size: GUARD_BYTES }, libc::PROT_NONE) };
        self.start.store(start, Ordering::Relaxed);
    }

    pub fn lower(&self) {
        if let Some(region) = self.region() {
            // SAFETY: the pages get back the protection with which they were reserved.
            unsafe { memory::protect(region, libc::PROT_READ | libc::PROT_WRITE) };
            self.start.store(0, Ordering::Relaxed);
        }
    }

    fn contains(&self, address: u64) -> bool {
        self.region().is_some_and(|region| region.contains(address))
    }
}

/// Reserves a stack for compiled code, whose low end faults when it is touched.
pub fn reserve_guarded_stack(size: u64) -> Region {
    let stack = memory::reserve(size.max(GUARD_BYTES));
    // SAFETY: the guard is inside the new mapping, which nothing uses yet.
    unsafe { STACK_GUARD.raise(stack.start) };
    stack
}

/// Has a function handle a signal. A system call that it interrupts is not restarted.
fn handle(signal: c_int, handler: extern "C" fn(c_int, &libc::FaultInformation)) {
    let action = libc::SignalAction { handler, mask: [0; 16], flags: libc::SA_SIGINFO | libc::SA_ONSTACK, restorer: 0 };
    // SAFETY: the call copies the structure. It can fail only for a signal that cannot be caught.
    unsafe { libc::sigaction(signal, &action, null_mut()) };
}

pub fn install_handlers() {
    let region = memory::reserve(HANDLER_STACK_BYTES);
    let stack = libc::SignalStack { start: region.start, flags: 0, size: region.size };
    // SAFETY: the call copies the structure, and the handler's stack is never unmapped.
    unsafe {
        libc::sigaltstack(&stack, null_mut());
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
    }
    handle(libc::SIGSEGV, on_segmentation_fault);
}

extern "C" fn on_segmentation_fault(_signal: c_int, information: &libc::FaultInformation) {
    if STACK_GUARD.contains(information.address) || COPY_GUARD.contains(information.address) {
        out_of_memory();
    }
    end_by(libc::SIGSEGV);
}

/// From the handler of a signal, has the signal end the process as soon as the handler returns.
fn end_by(signal: c_int) {
    // SAFETY: the default action is valid for every signal, and a handler may make both calls.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// Makes the first Ctrl-C raise `INTERRUPT` at a collection.
///
/// # Safety
/// The type of the program's exceptions must have a first constructor without fields.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_catch_interrupts() {
    handle(libc::SIGINT, on_interrupt);
}

extern "C" fn on_interrupt(_signal: c_int, _information: &libc::FaultInformation) {
    const NEVER: u64 = u64::MAX;
    static FIRST_INTERRUPT: AtomicU64 = AtomicU64::new(NEVER);

    let now = milliseconds();
    let first = FIRST_INTERRUPT.load(Ordering::Relaxed);
    if first == NEVER {
        FIRST_INTERRUPT.store(now, Ordering::Relaxed);
        interrupts::post();
    } else if now - first > SAME_INTERRUPT {
        // A loop that never allocates never sees the first.
        end_by(libc::SIGINT);
    }
}

/// The time on a clock that never goes back. A signal handler may call it.
fn milliseconds() -> u64 {
    let mut time = libc::Time { seconds: 0, nanoseconds: 0 };
    // SAFETY: the call only fills in the structure, and every Linux has this clock.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.seconds * 1000 + time.nanoseconds / 1_000_000
}
