//! The operating system, through the C library. This file has input, output, and the ways for a program to end.

mod libc;
pub mod memory;
pub mod signals;

use core::ffi::CStr;
use core::ptr::null_mut;

/// Flushes every stream of the C library, and says whether that worked.
fn flush_all() -> bool {
    // SAFETY: a null stream stands for all of them.
    unsafe { libc::fflush(null_mut()) == 0 }
}

/// Ends the program with a message, which comes after all that it has written.
pub fn stop(reason: &CStr) -> ! {
    flush_all();
    // SAFETY: the format takes one string.
    unsafe { libc::dprintf(libc::STDERR_FILENO, c"error: %s\n".as_ptr(), reason.as_ptr()) };
    libc::exit(1)
}

pub fn out_of_memory() -> ! {
    stop(c"out of memory")
}

/// Ends a program that has succeeded.
pub fn flush_and_exit() -> ! {
    if !flush_all() {
        output_failed();
    }
    libc::exit(0)
}

pub fn write_output(text: &[u8]) {
    // SAFETY: the slice is readable for its length, and the C library has opened `stdout`.
    let written = unsafe { libc::fwrite(text.as_ptr(), 1, text.len(), libc::stdout) };
    if written < text.len() {
        output_failed();
    }
}

fn output_failed() -> ! {
    // SAFETY: the C library gives the address of this thread's error number.
    let error = unsafe { *libc::__errno_location() };
    // A reader that has seen enough, such as `head`, is no failure.
    if error == libc::EPIPE {
        libc::exit(0);
    }
    stop(c"cannot write the output")
}

/// Prints one line of the statistics on standard error.
pub fn print_figure(label: &CStr, value: u64) {
    // SAFETY: the format takes a string and a 64-bit number.
    unsafe { libc::dprintf(libc::STDERR_FILENO, c"%-26s%14lu\n".as_ptr(), label.as_ptr(), value) };
}

/// The processor time that the program has used.
pub fn microseconds() -> u64 {
    libc::clock() as u64
}

/// Has a function called when the program exits, even if that is through a call to C.
///
/// # Safety
/// It must be safe to call the function from any call to `exit`.
pub unsafe fn at_exit(function: unsafe extern "C" fn()) {
    // SAFETY: the function ignores its argument, and belongs to the executable itself.
    unsafe { libc::__cxa_atexit(function, null_mut(), null_mut()) };
}

/// # Safety
/// The environment must not change while the result is in use.
pub unsafe fn environment_variable<'a>(name: &CStr) -> Option<&'a CStr> {
    // SAFETY: `getenv` takes a C string, and gives null or a C string that lasts until the environment changes.
    unsafe {
        let value = libc::getenv(name.as_ptr());
        if value.is_null() { None } else { Some(CStr::from_ptr(value)) }
    }
}

/// Reads as much of a file as fits in the buffer.
pub fn read_start_of_file<'a>(path: &CStr, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    // SAFETY: the buffer has the size that `read` is given. If `open` fails, the other two calls fail harmlessly.
    let length = unsafe {
        let file = libc::open(path.as_ptr(), libc::O_RDONLY);
        let length = libc::read(file, buffer.as_mut_ptr(), buffer.len());
        libc::close(file);
        length
    };
    let length = usize::try_from(length).ok()?;
    buffer.get(..length)
}
