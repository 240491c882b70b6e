//! A descriptor with buffers. C's streams will not do, since they lose what they hold when a write would block.

use super::descriptor::{self, Errno, checked};
use super::files::Lock;
use super::libc;
use alloc::vec::Vec;
use core::ffi::c_int;

/// How much is read at once, and how much output is gathered before it is written.
const BUFFER_BYTES: usize = 8 << 10;

/// How much of a large block is written at once. It is the capacity of a pipe.
const MAX_PUT_BYTES: usize = 64 << 10;

pub struct Stream {
    descriptor: c_int,
    input: Vec<u8>,
    /// How much of `input` the program has taken.
    consumed: usize,
    output: Vec<u8>,
    /// A regular file has one.
    pub lock: Option<Lock>,
    /// Where the contents of the stream's key are, if the stream is to be closed when the key dies.
    pub key_address: Option<u64>,
}

impl Stream {
    pub fn new(descriptor: c_int) -> Self {
        Self { descriptor, input: Vec::new(), consumed: 0, output: Vec::new(), lock: None, key_address: None }
    }

    /// The bytes that have been read ahead of the program.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.input[self.consumed..]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.consumed += count;
    }

    /// Reads more, and says whether there was any. The end is not remembered, since a terminal goes on after Ctrl-D.
    pub fn fill(&mut self) -> Result<bool, Errno> {
        self.flush()?;
        self.input.drain(..self.consumed);
        self.consumed = 0;

        let kept = self.input.len();
        self.input.resize(kept + BUFFER_BYTES, 0);
        let count = descriptor::read(self.descriptor, &mut self.input[kept..]);
        self.input.truncate(kept + count.unwrap_or(0));
        Ok(count? > 0)
    }

    /// The buffer to which output is added.
    pub fn output(&mut self) -> &mut Vec<u8> {
        self.give_back_input();
        &mut self.output
    }

    /// Adds bytes to the output, a part at a time so that the buffer stays small.
    pub fn put(&mut self, bytes: &[u8]) -> Result<(), Errno> {
        for part in bytes.chunks(MAX_PUT_BYTES) {
            self.output().extend_from_slice(part);
            if self.is_full() {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Whether a read would have to wait for input to arrive.
    pub fn would_wait(&self) -> bool {
        self.unread().is_empty() && descriptor::would_wait(self.descriptor, libc::POLLIN)
    }

    pub fn is_full(&self) -> bool {
        self.output.len() >= BUFFER_BYTES
    }

    /// Output that an interrupt holds up is kept. Output that the system refuses is dropped, so it is reported once.
    pub fn flush(&mut self) -> Result<(), Errno> {
        let mut rest = self.output.as_slice();
        let result = descriptor::write_all(self.descriptor, &mut rest);
        let kept = if result == Err(Errno(libc::EINTR)) { rest.len() } else { 0 };
        self.output.drain(..self.output.len() - kept);
        result
    }

    /// Moves the file's position back to where the program has read to.
    fn give_back_input(&mut self) {
        let ahead = self.unread().len();
        // A pipe or a terminal has no position, and so keeps its input.
        if ahead > 0 && libc::lseek(self.descriptor, -(ahead as i64), libc::SEEK_CUR) >= 0 {
            self.consume(ahead);
        }
    }

    pub fn seek(&mut self, offset: i64, origin: c_int) -> Result<i64, Errno> {
        self.flush()?;
        self.give_back_input();
        checked(libc::lseek(self.descriptor, offset, origin))
    }

    pub fn resize(&mut self, size: i64) -> Result<(), Errno> {
        self.flush()?;
        self.give_back_input();
        checked(libc::ftruncate(self.descriptor, size))?;
        Ok(())
    }
}
