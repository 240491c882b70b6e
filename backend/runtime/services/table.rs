//! All the streams of a program, and what becomes of them when it ends.

use super::descriptor::{self, Errno};
use super::files::Lock;
use super::stream::Stream;
use super::terminal::Terminals;
use super::{interrupts, libc};
use alloc::vec::Vec;
use core::ffi::c_int;
use core::ptr::null_mut;

pub struct Table {
    /// Indexed by descriptor. The entry of one that is not open has empty buffers, no lock and no key.
    streams: Vec<Stream>,
    terminals: Terminals,
    will_shut_down: bool,
}

static mut TABLE: Table = Table { streams: Vec::new(), terminals: Terminals::new(), will_shut_down: false };

/// # Safety
/// Only one thread may call it, and the result of an earlier call must not be used after this one.
#[inline]
pub unsafe fn table<'a>() -> &'a mut Table {
    let table = &raw mut TABLE;
    // SAFETY: the caller holds no other reference.
    unsafe { &mut *table }
}

/// Flushes the streams and restores the terminal, just before the process ends.
pub extern "C" fn shut_down() {
    // SAFETY: the program does not go on, so no earlier reference is used again.
    let table = unsafe { table() };
    // A program that ends well has flushed already, and any other has a failure of its own to report.
    _ = table.flush_all();
    table.terminals.restore();
}

impl Table {
    #[inline]
    pub fn stream(&mut self, descriptor: c_int) -> &mut Stream {
        let index = descriptor as usize;
        if index >= self.streams.len() {
            self.extend_to(descriptor);
        }
        &mut self.streams[index]
    }

    #[cold]
    fn extend_to(&mut self, descriptor: c_int) {
        self.arrange_shut_down();
        let first_new = self.streams.len() as c_int;
        self.streams.extend((first_new..=descriptor).map(Stream::new));
    }

    pub fn terminals(&mut self) -> &mut Terminals {
        self.arrange_shut_down();
        &mut self.terminals
    }

    /// Has [`shut_down`] called at any `exit`, even one that the program imports from C itself.
    fn arrange_shut_down(&mut self) {
        if !self.will_shut_down {
            // SAFETY: the function ignores its argument, and belongs to the executable itself.
            self.will_shut_down = unsafe { libc::__cxa_atexit(shut_down, null_mut(), null_mut()) } == 0;
        }
    }

    pub fn is_locked_against(&self, wanted: Lock) -> bool {
        self.streams.iter().any(|stream| stream.lock.is_some_and(|held| held.excludes(wanted)))
    }

    /// Closes a stream even if its output cannot be written.
    pub fn close(&mut self, descriptor: c_int) -> Result<(), Errno> {
        let mut stream = core::mem::replace(self.stream(descriptor), Stream::new(descriptor));
        let flushed = interrupts::deferring(|| stream.flush());
        let closed = descriptor::close(descriptor);
        flushed.and(closed)
    }

    /// Flushes every stream, and gives the first error.
    pub fn flush_all(&mut self) -> Result<(), Errno> {
        let mut result = Ok(());
        for stream in &mut self.streams {
            let flushed = interrupts::deferring(|| stream.flush());
            result = result.and(flushed);
        }
        result
    }

    /// After a collection, closes the streams whose keys have died. `new_address` says where a live key has gone.
    pub fn close_unreachable(&mut self, new_address: impl Fn(u64) -> Option<u64>) {
        for index in 0..self.streams.len() {
            let Some(address) = self.streams[index].key_address else { continue };
            match new_address(address) {
                Some(moved) => self.streams[index].key_address = Some(moved),
                // The program has let go of the stream, so there is nobody to tell of an error.
                None => _ = self.close(index as c_int),
            }
        }
    }
}
