//! Reads and writes that go on after a signal, and that wait even if the descriptor is non-blocking.

use super::{interrupts, libc};
use core::ffi::{c_int, c_short};

/// One of C's error numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Errno(pub c_int);

impl Errno {
    /// The error of the call that has just failed.
    pub fn last() -> Self {
        // SAFETY: the C library gives the address of this thread's error number.
        Self(unsafe { *libc::__errno_location() })
    }
}

/// The result of a call that has just been made, and that is negative when it fails.
pub fn checked<T: Default + PartialOrd>(result: T) -> Result<T, Errno> {
    if result < T::default() { Err(Errno::last()) } else { Ok(result) }
}

const NO_WAIT: c_int = 0;
const NO_TIME_LIMIT: c_int = -1;

/// Waits for a descriptor to be ready, and says whether it is.
fn poll(descriptor: c_int, events: c_short, milliseconds: c_int) -> Result<bool, Errno> {
    let mut request = libc::PollRequest { descriptor, events, happened: 0 };
    // SAFETY: the call is given one request.
    let ready = checked(unsafe { libc::poll(&mut request, 1, milliseconds) })?;
    Ok(ready > 0)
}

/// Whether a transfer would have to wait for the descriptor to be ready.
pub fn would_wait(descriptor: c_int, events: c_short) -> bool {
    poll(descriptor, events, NO_WAIT) == Ok(false)
}

/// Makes a read or a write until it transfers something, fails for good, or has to give way to an interrupt.
fn transfer(descriptor: c_int, events: c_short, call: &mut dyn FnMut() -> isize) -> Result<usize, Errno> {
    loop {
        if interrupts::take_before_call(|| would_wait(descriptor, events)) {
            return Err(Errno(libc::EINTR));
        }
        let waited = match checked(call()) {
            Ok(count) => return Ok(count as usize),
            Err(Errno(libc::EAGAIN)) => poll(descriptor, events, NO_TIME_LIMIT),
            Err(error) => Err(error),
        };
        if let Err(error) = waited
            && error != Errno(libc::EINTR)
        {
            return Err(error);
        }
    }
}

/// Reads some bytes, and gives their number. That is 0 only at the end of the file.
pub fn read(descriptor: c_int, buffer: &mut [u8]) -> Result<usize, Errno> {
    // SAFETY: the buffer is writable for its length.
    transfer(descriptor, libc::POLLIN, &mut || unsafe { libc::read(descriptor, buffer.as_mut_ptr(), buffer.len()) })
}

/// Writes all the bytes. If it fails, the slice is left with those that have not been written.
pub fn write_all(descriptor: c_int, bytes: &mut &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        // SAFETY: the slice is readable for its length.
        let mut write = || unsafe { libc::write(descriptor, bytes.as_ptr(), bytes.len()) };
        let count = transfer(descriptor, libc::POLLOUT, &mut write)?;
        if count == 0 {
            // A device that takes nothing would otherwise be tried for ever.
            return Err(Errno(libc::EIO));
        }
        *bytes = &bytes[count..];
    }
    Ok(())
}

/// Linux frees the descriptor even when this fails, so it is never tried twice.
pub fn close(descriptor: c_int) -> Result<(), Errno> {
    // SAFETY: closing touches no memory.
    match checked(unsafe { libc::close(descriptor) }) {
        Ok(_) | Err(Errno(libc::EINTR)) => Ok(()),
        Err(error) => Err(error),
    }
}
