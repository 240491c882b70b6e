//! Gives an interpreted program standard output, the runtime's services and the C library.

use super::c_call::call_c;
use super::console::write_stderr;
use super::open_binary::OpenBinary;
use kontra_backend::{Blocking, flush_streams, runtime_function};
use kontra_cps::{Foreign, Host, Scalar};
use std::ffi::{CStr, CString, c_void};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;

/// Writes out what the program has printed and is still buffered.
pub(super) fn flush_output() {
    end_if_failed(flush_streams());
}

/// Ends a program whose output cannot be written, as the runtime does. A closed pipe ends it quietly.
fn end_if_failed(written: io::Result<()>) {
    let Err(error) = written else { return };
    if error.kind() == ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    write_stderr(format!("error: cannot write the output: {error}\n"));
    std::process::exit(1);
}

pub(super) struct SystemHost {
    /// The program's name and arguments.
    arguments: Vec<Vec<u8>>,
    /// The handle of the library in which C functions are looked for, and then in those that it depends on.
    library: *mut c_void,
}

impl SystemHost {
    pub(super) fn new(arguments: Vec<Vec<u8>>) -> Self {
        // The maths library depends on the C library, so its handle searches both.
        // SAFETY: the name is a C string.
        let library = unsafe { libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_LAZY) };
        Self { arguments, library }
    }

    /// Looks for C functions in a library of the user's, which depends on the maths library.
    pub(super) fn load(&mut self, library: &OpenBinary) -> Result<(), String> {
        let path = CString::new(library.path()).expect("the path has no zero");
        // SAFETY: the path is a C string. The user has asked for the library's code to be run.
        self.library = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_NOW) };
        if self.library.is_null() {
            // SAFETY: after a failure, `dlerror` gives a C string.
            let reason = unsafe { CStr::from_ptr(libc::dlerror()) };
            return Err(format!("cannot load the C code: {}", reason.to_string_lossy()));
        }
        Ok(())
    }

    fn find_function(&self, symbol: &str) -> Result<*mut c_void, String> {
        if let Some(address) = runtime_function(symbol) {
            return Ok(address);
        }
        let name = CString::new(symbol).map_err(|error| error.to_string())?;
        // SAFETY: the name is a C string. The handle is valid, or else null, which stands for the whole program.
        let address = unsafe { libc::dlsym(self.library, name.as_ptr()) };
        if address.is_null() {
            return Err(format!("the C library has no function `{symbol}`"));
        }
        Ok(address)
    }
}

impl Host for SystemHost {
    fn print(&mut self, line: &str) {
        // What is in the buffers was printed earlier.
        flush_output();
        end_if_failed(Blocking(io::stdout().as_fd()).write_all(format!("{line}\n").as_bytes()));
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let address = self.find_function(&function.symbol)?;
        // SAFETY: a foreign declaration is trusted to give the function's type, as docs/ir.md says.
        Ok(unsafe { call_c(address, function, arguments) })
    }
}
