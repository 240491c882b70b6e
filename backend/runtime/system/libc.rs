//! The parts of the C library that the runtime uses, as they are on x86-64 Linux.

use core::ffi::{c_char, c_int, c_void};

pub const STDERR_FILENO: c_int = 2;
pub const O_RDONLY: c_int = 0;
pub const EPIPE: c_int = 32;
pub const SC_PHYS_PAGES: c_int = 85;
pub const RLIMIT_AS: c_int = 9;

pub const PROT_NONE: c_int = 0;
pub const PROT_READ: c_int = 1;
pub const PROT_WRITE: c_int = 2;
pub const MAP_PRIVATE: c_int = 0x2;
pub const MAP_ANONYMOUS: c_int = 0x20;
pub const MAP_NORESERVE: c_int = 0x4000;
pub const MAP_FAILED: u64 = u64::MAX;
pub const MADV_DONTNEED: c_int = 4;
pub const MADV_HUGEPAGE: c_int = 14;

pub const SIGSEGV: c_int = 11;
pub const SIGPIPE: c_int = 13;
pub const SIG_DFL: usize = 0;
pub const SIG_IGN: usize = 1;
pub const SA_SIGINFO: c_int = 0x4;
pub const SA_ONSTACK: c_int = 0x0800_0000;

/// `struct rlimit`.
#[repr(C)]
pub struct ResourceLimit {
    pub soft: u64,
    pub hard: u64,
}

/// `stack_t`.
#[repr(C)]
pub struct SignalStack {
    pub start: u64,
    pub flags: c_int,
    pub size: u64,
}

/// `struct sigaction`.
#[repr(C)]
pub struct SignalAction {
    pub handler: extern "C" fn(c_int, &FaultInformation),
    pub mask: [u64; 16],
    pub flags: c_int,
    pub restorer: usize,
}

/// The start of `siginfo_t`, as it is for a segmentation fault.
#[repr(C)]
pub struct FaultInformation {
    signal: c_int,
    error: c_int,
    code: c_int,
    pub address: u64,
}

unsafe extern "C" {
    pub static stdout: *mut c_void;

    pub safe fn exit(status: c_int) -> !;
    pub safe fn sysconf(name: c_int) -> i64;
    pub safe fn clock() -> i64;
    pub safe fn __errno_location() -> *mut c_int;
    pub fn __cxa_atexit(function: unsafe extern "C" fn(), argument: *mut c_void, owner: *mut c_void) -> c_int;
    pub fn getenv(name: *const c_char) -> *const c_char;
    pub fn getrlimit(resource: c_int, limit: *mut ResourceLimit) -> c_int;

    pub safe fn malloc(size: usize) -> *mut u8;
    pub safe fn calloc(count: usize, size: usize) -> *mut u8;
    pub fn realloc(block: *mut u8, size: usize) -> *mut u8;
    pub fn free(block: *mut u8);

    pub fn mmap(start: u64, size: u64, protection: c_int, flags: c_int, file: c_int, offset: i64) -> u64;
    pub fn munmap(start: u64, size: u64) -> c_int;
    pub fn madvise(start: u64, size: u64, advice: c_int) -> c_int;
    pub fn mprotect(start: u64, size: u64, protection: c_int) -> c_int;

    pub fn sigaltstack(stack: *const SignalStack, old: *mut SignalStack) -> c_int;
    pub fn sigaction(signal: c_int, action: *const SignalAction, old: *mut SignalAction) -> c_int;
    pub fn signal(signal: c_int, handler: usize) -> usize;

    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub fn read(file: c_int, into: *mut u8, size: usize) -> isize;
    pub fn close(file: c_int) -> c_int;
    pub fn fflush(stream: *mut c_void) -> c_int;
    pub fn fwrite(bytes: *const u8, size: usize, count: usize, stream: *mut c_void) -> usize;
    pub fn dprintf(file: c_int, format: *const c_char, ...) -> c_int;
}
