//! The parts of the C library that the runtime uses, as they are on x86-64 Linux.

use core::ffi::{c_char, c_int, c_short, c_void};

pub const STDERR_FILENO: c_int = 2;
pub const SC_PHYS_PAGES: c_int = 85;
pub const CLOCK_MONOTONIC: c_int = 1;

pub const EINTR: c_int = 4;
pub const EIO: c_int = 5;
pub const EAGAIN: c_int = 11;
pub const EISDIR: c_int = 21;
pub const EPIPE: c_int = 32;
pub const EDEADLK: c_int = 35;
pub const EILSEQ: c_int = 84;

pub const O_RDONLY: c_int = 0;
pub const O_WRONLY: c_int = 1;
pub const O_RDWR: c_int = 2;
pub const O_CREAT: c_int = 0o100;
pub const O_NOCTTY: c_int = 0o400;
pub const O_APPEND: c_int = 0o2000;
pub const F_DUPFD: c_int = 0;
pub const SEEK_CUR: c_int = 1;
pub const POLLIN: c_short = 1;
pub const POLLOUT: c_short = 4;
pub const S_IFMT: u32 = 0o170_000;
pub const S_IFDIR: u32 = 0o040_000;
pub const S_IFREG: u32 = 0o100_000;

pub const TCSANOW: c_int = 0;
pub const ICANON: u32 = 2;
pub const VTIME: usize = 5;
pub const VMIN: usize = 6;

pub const PROT_NONE: c_int = 0;
pub const PROT_READ: c_int = 1;
pub const PROT_WRITE: c_int = 2;
pub const MAP_PRIVATE: c_int = 0x2;
pub const MAP_ANONYMOUS: c_int = 0x20;
pub const MAP_NORESERVE: c_int = 0x4000;
pub const MAP_FAILED: u64 = u64::MAX;
pub const MADV_DONTNEED: c_int = 4;
pub const MADV_HUGEPAGE: c_int = 14;

pub const SIGINT: c_int = 2;
pub const SIGSEGV: c_int = 11;
pub const SIGPIPE: c_int = 13;
pub const SIG_DFL: usize = 0;
pub const SIG_IGN: usize = 1;
pub const SA_SIGINFO: c_int = 0x4;
pub const SA_ONSTACK: c_int = 0x0800_0000;

/// `struct timespec`.
#[repr(C)]
pub struct Time {
    pub seconds: u64,
    pub nanoseconds: u64,
}

/// `struct pollfd`.
#[repr(C)]
pub struct PollRequest {
    pub descriptor: c_int,
    pub events: c_short,
    pub happened: c_short,
}

/// `struct stat`.
#[derive(Default)]
#[repr(C)]
pub struct FileStatus {
    pub device: u64,
    pub inode: u64,
    links: u64,
    pub mode: u32,
    rest: [u32; 29],
}

/// `struct termios`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct TerminalSettings {
    other_modes: [u32; 3],
    pub local_modes: u32,
    discipline: u8,
    pub characters: [u8; 32],
    speeds: [u32; 2],
}

const _: () = assert!(size_of::<FileStatus>() == 144 && size_of::<TerminalSettings>() == 60, "C fills in this much");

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
    pub fn clock_gettime(clock: c_int, time: *mut Time) -> c_int;

    pub safe fn malloc(size: usize) -> *mut u8;
    pub safe fn calloc(count: usize, size: usize) -> *mut u8;
    pub fn realloc(block: *mut u8, size: usize) -> *mut u8;
    pub fn free(block: *mut u8);

    pub fn memchr(bytes: *const u8, wanted: c_int, size: usize) -> *const u8;
    pub fn memmem(haystack: *const u8, size: usize, needle: *const u8, needle_size: usize) -> *const u8;

    pub fn mmap(start: u64, size: u64, protection: c_int, flags: c_int, file: c_int, offset: i64) -> u64;
    pub fn munmap(start: u64, size: u64) -> c_int;
    pub fn madvise(start: u64, size: u64, advice: c_int) -> c_int;
    pub fn mprotect(start: u64, size: u64, protection: c_int) -> c_int;

    pub fn sigaltstack(stack: *const SignalStack, old: *mut SignalStack) -> c_int;
    pub fn sigaction(signal: c_int, action: *const SignalAction, old: *mut SignalAction) -> c_int;
    pub fn signal(signal: c_int, handler: usize) -> usize;
    pub fn raise(signal: c_int) -> c_int;

    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub fn read(file: c_int, into: *mut u8, size: usize) -> isize;
    pub fn write(file: c_int, bytes: *const u8, size: usize) -> isize;
    pub fn close(file: c_int) -> c_int;
    pub fn poll(requests: *mut PollRequest, count: u64, milliseconds: c_int) -> c_int;
    pub fn fcntl(file: c_int, command: c_int, ...) -> c_int;
    pub fn fstat(file: c_int, status: *mut FileStatus) -> c_int;
    pub fn mkstemps(template: *mut c_char, suffix_length: c_int) -> c_int;
    pub safe fn lseek(file: c_int, offset: i64, origin: c_int) -> i64;
    pub safe fn ftruncate(file: c_int, size: i64) -> c_int;
    pub fn tcgetattr(file: c_int, settings: *mut TerminalSettings) -> c_int;
    pub fn tcsetattr(file: c_int, when: c_int, settings: *const TerminalSettings) -> c_int;

    pub fn fflush(stream: *mut c_void) -> c_int;
    pub fn fwrite(bytes: *const u8, size: usize, count: usize, stream: *mut c_void) -> usize;
    pub fn dprintf(file: c_int, format: *const c_char, ...) -> c_int;
}
