//! An executable that is in no folder, so that nothing is left to remove after it has run.

use super::failure::Failure;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::process::Command;

pub(super) struct InMemoryExecutable {
    file: File,
}

impl InMemoryExecutable {
    pub(super) fn new(contents: &[u8]) -> Result<Self, Failure> {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"kontra".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor == -1 {
            let error = io::Error::last_os_error();
            return Err(Failure::Other(format!("cannot hold the program in memory: {error}")));
        }
        // SAFETY: the descriptor is open, and nothing else owns it.
        let mut file = unsafe { File::from_raw_fd(descriptor) };
        file.write_all(contents).map_err(Failure::other)?;
        Ok(Self { file })
    }

    /// A command that runs the executable. It must be started before `self` is dropped.
    pub(super) fn command(&self) -> Command {
        Command::new(format!("/proc/self/fd/{}", self.file.as_raw_fd()))
    }
}
