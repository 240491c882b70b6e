//! The runtime's services, for the command and for the programs that it interprets.

use crate::services::{self, blocks, descriptor};
use std::ffi::c_void;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd};

/// The address of a function that a native program would find in the runtime. Only one thread may call these.
pub fn runtime_function(symbol: &str) -> Option<*mut c_void> {
    let address = match symbol {
        "kontra_stream_open" => services::kontra_stream_open as *mut c_void,
        "kontra_stream_create" => services::kontra_stream_create as *mut c_void,
        "kontra_stream_close" => services::kontra_stream_close as *mut c_void,
        "kontra_stream_write" => services::kontra_stream_write as *mut c_void,
        "kontra_stream_flush" => services::kontra_stream_flush as *mut c_void,
        "kontra_stream_read" => services::kontra_stream_read as *mut c_void,
        "kontra_stream_put" => services::kontra_stream_put as *mut c_void,
        "kontra_stream_measure" => services::kontra_stream_measure as *mut c_void,
        "kontra_stream_take" => services::kontra_stream_take as *mut c_void,
        "kontra_stream_seek" => services::kontra_stream_seek as *mut c_void,
        "kontra_stream_resize" => services::kontra_stream_resize as *mut c_void,
        "kontra_terminal_modes" => services::kontra_terminal_modes as *mut c_void,
        "kontra_terminal_set_modes" => services::kontra_terminal_set_modes as *mut c_void,
        "kontra_block_copy" => blocks::kontra_block_copy as *mut c_void,
        "kontra_block_compare" => blocks::kontra_block_compare as *mut c_void,
        "kontra_block_find" => blocks::kontra_block_find as *mut c_void,
        "kontra_block_search" => blocks::kontra_block_search as *mut c_void,
        "kontra_block_validate" => blocks::kontra_block_validate as *mut c_void,
        "kontra_decode_name" => services::kontra_decode_name as *mut c_void,
        "kontra_set_masking" => services::kontra_set_masking as *mut c_void,
        "kontra_flush_streams" => services::kontra_flush_streams as *mut c_void,
        "kontra_exit" => services::kontra_exit as *mut c_void,
        // These need the collector. Without it Ctrl-C keeps its default action, and no collection is ever awaited.
        "kontra_catch_interrupts" | "kontra_request_collection" | "kontra_awaits_collection" => zero as *mut c_void,
        _ => return None,
    };
    Some(address)
}

extern "C" fn zero() -> i64 {
    0
}

/// Writes out what an interpreted program has left in the runtime's streams and in C's.
pub fn flush_streams() -> io::Result<()> {
    match services::kontra_flush_streams() {
        0 => Ok(()),
        status => Err(io::Error::from_raw_os_error(-status as i32)),
    }
}

/// A descriptor that is read and written without a buffer, and is waited for even if it is non-blocking.
pub struct Blocking<'a>(pub BorrowedFd<'a>);

fn io_error(error: descriptor::Errno) -> io::Error {
    io::Error::from_raw_os_error(error.0)
}

impl io::Read for Blocking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        descriptor::read(self.0.as_raw_fd(), buffer).map_err(io_error)
    }
}

impl io::Write for Blocking<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut rest = bytes;
        descriptor::write_all(self.0.as_raw_fd(), &mut rest).map_err(io_error)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
