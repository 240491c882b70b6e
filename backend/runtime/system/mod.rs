//! The operating system, through the C library. This file has input, output, and the ways for a program to end.

pub mod control_groups;
pub mod memory;
pub mod signals;

use crate::services::descriptor::{self, Errno};
use crate::services::{kontra_exit, kontra_flush_streams, libc};
use alloc::vec::Vec;
use core::ffi::{CStr, c_char, c_int};
use core::ptr::{null, null_mut};

/// `FILE:LINE:COLUMN` as a static C string, or null. Only compiled code makes one that is not null.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Place(*const c_char);

impl Place {
    pub const UNKNOWN: Self = Self(null());
}

/// Ends the program with a message, which comes after all that it has written.
pub fn stop(reason: &CStr) -> ! {
    stop_at(reason, Place::UNKNOWN)
}

pub fn stop_at(reason: &CStr, Place(place): Place) -> ! {
    kontra_flush_streams();
    // SAFETY: each format takes one string, which a place that is not null is.
    unsafe {
        libc::dprintf(libc::STDERR_FILENO, c"error: %s\n".as_ptr(), reason.as_ptr());
        if !place.is_null() {
            libc::dprintf(libc::STDERR_FILENO, c" --> %s\n".as_ptr(), place);
        }
    }
    libc::exit(1)
}

pub fn out_of_memory() -> ! {
    stop(c"out of memory")
}

/// Ends a program that has succeeded.
pub fn flush_and_exit() -> ! {
    let status = kontra_flush_streams();
    if status < 0 {
        output_failed(Errno(-status as c_int));
    }
    libc::exit(0)
}

/// Ends a program that has no handler for an interrupt.
pub fn end_interrupted() -> ! {
    kontra_exit(-i64::from(libc::SIGINT))
}

pub fn write_output(text: &[u8]) {
    // SAFETY: the slice is readable for its length, and the C library has opened `stdout`.
    let written = unsafe { libc::fwrite(text.as_ptr(), 1, text.len(), libc::stdout) };
    if written < text.len() {
        output_failed(Errno::last());
    }
}

fn output_failed(error: Errno) -> ! {
    // A reader that has seen enough, such as `head`, is no failure.
    if error == Errno(libc::EPIPE) {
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

/// The contents of a small file.
pub fn read_file(path: &[u8]) -> Option<Vec<u8>> {
    let path = [path, b"\0"].concat();
    // SAFETY: the path ends in a zero.
    let file = descriptor::checked(unsafe { libc::open(path.as_ptr().cast(), libc::O_RDONLY) }).ok()?;

    let mut contents = Vec::new();
    let mut buffer = [0; 512];
    let result = loop {
        match descriptor::read(file, &mut buffer) {
            Ok(0) => break Some(contents),
            Ok(count) => contents.extend_from_slice(&buffer[..count]),
            Err(_) => break None,
        }
    };
    // Nothing was written, so closing cannot lose anything.
    _ = descriptor::close(file);
    result
}
