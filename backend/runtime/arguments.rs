//! The program's command line.

use crate::array::{new_bytes, out_of_range};
use core::ffi::{CStr, c_char};

static mut ARGUMENTS: &[*const c_char] = &[];

/// # Safety
/// Each pointer must be a C string that lasts as long as the program.
pub unsafe fn keep(arguments: &'static [*const c_char]) {
    // SAFETY: there is one thread.
    unsafe { ARGUMENTS = arguments }
}

fn arguments() -> &'static [*const c_char] {
    // SAFETY: there is one thread.
    unsafe { ARGUMENTS }
}

/// `argument.count`.
#[unsafe(no_mangle)]
extern "C" fn kontra_argument_count() -> usize {
    arguments().len()
}

/// `argument.get`.
///
/// # Safety
/// It is an allocating routine.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_argument_get(index: usize) -> u64 {
    let Some(&argument) = arguments().get(index) else { out_of_range() };
    // SAFETY: `keep` was given C strings, and the caller lets us allocate.
    unsafe { new_bytes(CStr::from_ptr(argument).to_bytes()) }
}
