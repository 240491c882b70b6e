//! The stacks of the command's threads, which must leave room for its heap under `ulimit -v` and `ulimit -d`.

use std::num::NonZero;

/// The deep recursions grow their own stacks. This is room for dropping what they built.
const MAIN_STACK: usize = 256 << 20;
/// The other threads work on one function or one generated term at a time, and need less.
pub(super) const WORKER_STACK: usize = 32 << 20;
/// The main stack may take one byte in this many of the address space.
const MAIN_STACK_SHARE: usize = 8;
/// The address space for each worker. Besides its stack, the allocators reserve arenas for it.
const BYTES_PER_WORKER: usize = 1 << 30;

/// The bytes of address space that the process may use, if there is a limit.
fn limit() -> Option<usize> {
    let mut least = libc::RLIM_INFINITY;
    for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call only fills in the structure. If it fails, that still says that there is no limit.
        unsafe { libc::getrlimit(resource, &mut limit) };
        least = least.min(limit.rlim_cur);
    }
    if least == libc::RLIM_INFINITY { None } else { Some(least as usize) }
}

pub(super) fn main_stack() -> usize {
    limit().map_or(MAIN_STACK, |bytes| MAIN_STACK.min(bytes / MAIN_STACK_SHARE))
}

/// How many workers there is room for, if that is fewer than there are processors.
pub(super) fn most_workers() -> Option<usize> {
    let workers = limit()? / BYTES_PER_WORKER;
    let processors = std::thread::available_parallelism().map_or(1, NonZero::get);
    if workers < processors { Some(workers) } else { None }
}
