//! The operating system, through the C library.

use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::null_mut;

unsafe extern "C" {
    static stdout: *mut c_void;
    safe fn exit(status: c_int) -> !;
    safe fn malloc(size: usize) -> *mut u8;
    safe fn calloc(count: usize, size: usize) -> *mut u8;
    safe fn sysconf(name: c_int) -> i64;
    safe fn clock() -> i64;
    safe fn __errno_location() -> *mut c_int;
    fn free(block: *mut u8);
    fn realloc(block: *mut u8, size: usize) -> *mut u8;
    fn mmap(at: u64, size: u64, protection: c_int, flags: c_int, file: c_int, offset: i64) -> u64;
    fn munmap(at: u64, size: u64) -> c_int;
    fn madvise(at: u64, size: u64, advice: c_int) -> c_int;
    fn mprotect(at: u64, size: u64, protection: c_int) -> c_int;
    fn sigaltstack(stack: *const [u64; 3], old: *mut c_void) -> c_int;
    fn sigaction(signal: c_int, action: *const [u64; 19], old: *mut c_void) -> c_int;
    fn signal(signal: c_int, handler: u64) -> u64;
    fn getenv(name: *const c_char) -> *const c_char;
    fn getrlimit(resource: c_int, limits: *mut [u64; 2]) -> c_int;
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    fn read(file: c_int, into: *mut u8, size: usize) -> isize;
    fn close(file: c_int) -> c_int;
    fn fflush(stream: *mut c_void) -> c_int;
    fn fwrite(bytes: *const u8, size: usize, count: usize, stream: *mut c_void) -> usize;
    fn dprintf(file: c_int, format: *const c_char, ...) -> c_int;
    fn __cxa_atexit(function: extern "C" fn(), argument: *mut c_void, owner: *mut c_void) -> c_int;
}

pub const PAGE: u64 = 4096;
const GUARD: u64 = 1 << 20;
static mut GUARD_START: u64 = 0;

/// Ends the program with a message, after what it has written.
pub fn stop(reason: &CStr) -> ! {
    // SAFETY: a null stream means all of them, and the format takes one string.
    unsafe {
        fflush(null_mut());
        dprintf(2, c"error: %s\n".as_ptr(), reason.as_ptr());
    }
    exit(1)
}

pub fn out_of_memory() -> ! {
    stop(c"out of memory")
}

pub fn write_output(text: &[u8]) {
    // SAFETY: the slice is valid for its length.
    if unsafe { fwrite(text.as_ptr(), 1, text.len(), stdout) } < text.len() {
        output_failed();
    }
}

fn output_failed() -> ! {
    const BROKEN_PIPE: c_int = 32;
    // SAFETY: C gives the address of this thread's error number.
    if unsafe { *__errno_location() } == BROKEN_PIPE { exit(0) } else { stop(c"cannot write the output") }
}

pub fn finish() -> ! {
    // SAFETY: a null stream means all of them.
    if unsafe { fflush(null_mut()) } == 0 { exit(0) } else { output_failed() }
}

pub fn microseconds() -> u64 {
    clock() as u64
}

pub fn at_exit(function: extern "C" fn()) {
    // SAFETY: the function ignores its argument, and belongs to the executable itself.
    unsafe { __cxa_atexit(function, null_mut(), null_mut()) };
}

pub fn report(label: &CStr, value: u64) {
    // SAFETY: the format takes a string and a number.
    unsafe { dprintf(2, c"%-26s%14lu\n".as_ptr(), label.as_ptr(), value) };
}

/// Digits, and then perhaps K, M or G.
fn size(text: &[u8]) -> Option<u64> {
    let (digits, shift) = match text.split_last()? {
        (b'k' | b'K', digits) => (digits, 10),
        (b'm' | b'M', digits) => (digits, 20),
        (b'g' | b'G', digits) => (digits, 30),
        _ => (text, 0),
    };
    str::from_utf8(digits).ok()?.parse::<u64>().ok()?.checked_mul(1 << shift)
}

/// The number in an environment variable.
pub fn setting(name: &CStr) -> Option<u64> {
    // SAFETY: `getenv` gives null or a string that nothing here changes.
    let text = unsafe { CStr::from_ptr(getenv(name.as_ptr()).as_ref()?) };
    Some(size(text.to_bytes()).unwrap_or_else(|| stop(c"a KONTRA_ variable must be a number, such as 1 or 512M")))
}

fn size_in_file(path: &CStr) -> Option<u64> {
    let mut buffer = [0; 32];
    // SAFETY: the buffer has the size given. If `open` fails, so do the other two.
    let length = unsafe {
        let file = open(path.as_ptr(), 0);
        let length = read(file, buffer.as_mut_ptr(), buffer.len());
        close(file);
        length
    };
    size(buffer.get(..usize::try_from(length).ok()?)?.trim_ascii())
}

/// The bytes that the heap and the stack may take: most of what the machine, the container and `ulimit -v` allow.
pub fn memory_limit() -> u64 {
    const PHYSICAL_PAGES: c_int = 85;
    const ADDRESS_SPACE: c_int = 9;
    let mut address_space = [u64::MAX; 2];
    // SAFETY: the array has the layout of `struct rlimit`.
    unsafe { getrlimit(ADDRESS_SPACE, &mut address_space) };
    let containers = [c"/sys/fs/cgroup/memory.max", c"/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let memory = containers.into_iter().filter_map(size_in_file).fold(sysconf(PHYSICAL_PAGES) as u64 * PAGE, u64::min);
    let possible = (address_space[0].saturating_sub(160 << 20) / 3).max(16 << 20);
    setting(c"KONTRA_MAX_HEAP").unwrap_or(memory / 4 * 3).min(memory).min(possible).max(8 << 20)
}

/// Reserves address space, which costs nothing until it is touched.
pub fn reserve(size: u64) -> (u64, u64) {
    const PRIVATE_ANONYMOUS_UNRESERVED: c_int = 0x4022;
    let size = size.next_multiple_of(PAGE);
    // SAFETY: a new mapping overlaps nothing.
    let start = unsafe { mmap(0, size, 3, PRIVATE_ANONYMOUS_UNRESERVED, -1, 0) };
    if start == u64::MAX { out_of_memory() } else { (start, size) }
}

/// Reserves address space that starts at a multiple of its size.
pub fn reserve_aligned(size: u64) -> u64 {
    let (start, _) = reserve(2 * size);
    let aligned = start.next_multiple_of(size);
    // SAFETY: both ends belong to the mapping just made, and are unused.
    unsafe { (munmap(start, aligned - start), munmap(aligned + size, start + size - aligned)) };
    aligned
}

/// Asks for large pages, which make touching new memory much cheaper.
pub fn prefer_large_pages(start: u64, size: u64) {
    // SAFETY: this advice changes no contents.
    unsafe { madvise(start, size, 14) };
}

/// Gives back the memory behind a range that holds nothing live.
pub fn release(start: u64, end: u64) {
    // SAFETY: the callers pass only space that has just been emptied.
    unsafe { madvise(start, end.saturating_sub(start), 4) };
}

/// Makes the low end of a new stack fault when it is touched.
pub fn guard(stack: u64) {
    // SAFETY: the range is the unused end of the stack, and there is one thread.
    unsafe {
        mprotect(stack, GUARD, 0);
        GUARD_START = stack;
    }
}

pub fn handle_signals() {
    const SEGMENTATION_FAULT: c_int = 11;
    const BROKEN_PIPE: c_int = 13;
    const WITH_INFORMATION_ON_OWN_STACK: u64 = 0x0800_0004;
    extern "C" fn fault(_: c_int, information: &[u64; 3]) {
        // SAFETY: there is one thread. A fault that is not ours happens again, with the default action.
        unsafe {
            if information[2].wrapping_sub(GUARD_START) < GUARD {
                out_of_memory();
            }
            signal(SEGMENTATION_FAULT, 0);
        }
    }
    let (stack, size) = reserve(1 << 17);
    let mut action = [0; 19];
    (action[0], action[17]) = (fault as *const () as u64, WITH_INFORMATION_ON_OWN_STACK);
    // SAFETY: the arrays have the layouts of `stack_t` and `struct sigaction`, and handler 1 ignores a signal.
    unsafe {
        sigaltstack(&[stack, 0, size], null_mut());
        sigaction(SEGMENTATION_FAULT, &action, null_mut());
        signal(BROKEN_PIPE, 1);
    }
}

struct Malloc;

#[global_allocator]
static ALLOCATOR: Malloc = Malloc;

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { out_of_memory() } else { block }
}

// SAFETY: C's allocator aligns to 16 bytes, which is more than anything here needs.
unsafe impl GlobalAlloc for Malloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(malloc(layout.size()))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(calloc(layout.size(), 1))
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from this allocator.
        unsafe { free(block) }
    }

    unsafe fn realloc(&self, block: *mut u8, _: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block came from this allocator.
        granted(unsafe { realloc(block, size) })
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    stop(c"a fault in Kontra's runtime")
}
