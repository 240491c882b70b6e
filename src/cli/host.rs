//! Gives an interpreted program standard output and the C library.

use super::c_call::call_c;
use super::console::write_stderr;
use kontra_cps::{Foreign, Host, Scalar};
use std::ffi::{CString, c_void};
use std::io::{self, ErrorKind, Write};

/// Writes out what C functions have printed and their library has buffered.
pub(super) fn flush_c_streams() {
    // SAFETY: a null stream asks C to flush all of them.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

pub(super) struct SystemHost {
    /// The program's name and arguments.
    arguments: Vec<Vec<u8>>,
}

impl SystemHost {
    pub(super) fn new(arguments: Vec<Vec<u8>>) -> Self {
        Self { arguments }
    }
}

impl Host for SystemHost {
    fn print(&mut self, line: &str) {
        // C has a buffer of its own, and what is in it was printed earlier.
        flush_c_streams();
        let Err(error) = writeln!(io::stdout(), "{line}") else { return };

        // A closed pipe ends the program quietly, as it does a native one.
        if error.kind() == ErrorKind::BrokenPipe {
            std::process::exit(0);
        }
        write_stderr(format!("error: cannot write the output: {error}\n"));
        std::process::exit(1);
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let address = find_function(&function.symbol)?;
        // SAFETY: a foreign declaration is trusted to give the function's type, as docs/ir.md says.
        Ok(unsafe { call_c(address, function, arguments) })
    }
}

fn find_function(symbol: &str) -> Result<*mut c_void, String> {
    let name = CString::new(symbol).map_err(|error| error.to_string())?;
    // The maths library depends on the C library, so its handle searches both.
    // SAFETY: the name is a C string.
    let library = unsafe { libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_LAZY) };
    // SAFETY: the name is a C string. The handle is valid, or else null, which stands for the whole program.
    let address = unsafe { libc::dlsym(library, name.as_ptr()) };
    if address.is_null() {
        return Err(format!("the C library has no function `{symbol}`"));
    }
    Ok(address)
}
