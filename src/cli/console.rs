//! Standard output and standard error. `print!` is not used, because it panics at a closed pipe.

use super::failure::Failure;
use kontra_backend::Blocking;
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;

/// Writes to standard output. A closed pipe is no error: the reader has seen enough.
pub(super) fn write_stdout(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    match Blocking(io::stdout().as_fd()).write_all(text.as_ref()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Other(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}

/// Writes some lines to standard output, all at once.
pub(super) fn write_lines(lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    let mut text = String::new();
    for line in lines {
        text.push_str(&line);
        text.push('\n');
    }
    write_stdout(text)
}

/// Writes to standard error, where a failure has nowhere to be reported.
pub(super) fn write_stderr(text: impl AsRef<str>) {
    _ = Blocking(io::stderr().as_fd()).write_all(text.as_ref().as_bytes());
}
