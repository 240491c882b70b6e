//! Gives an interpreted program standard output and the C library.

use kontra_cps::{CType, Foreign, Host, Scalar};
use std::{ffi::CString, io::Write};

pub(super) struct System {
    arguments: Vec<Vec<u8>>,
}

impl System {
    pub(super) fn new(arguments: Vec<Vec<u8>>) -> Self {
        Self { arguments }
    }

    pub(super) fn flush() {
        // SAFETY: a null stream asks C to flush all of them.
        unsafe { libc::fflush(std::ptr::null_mut()) };
    }
}

/// On x86-64, integers and floats fill two separate rows of registers, so this one shape covers any mix of them.
type Registers<R> = unsafe extern "C" fn(i64, i64, i64, i64, i64, i64, f64, f64, f64, f64, f64, f64, f64, f64) -> R;

/// # Safety
/// `address` must be a C function that takes a prefix of each row, and gives `R`.
unsafe fn invoke<R>(address: *mut libc::c_void, n: &[i64], x: &[f64]) -> R {
    // SAFETY: the caller vouches for the function, and spare argument registers are ignored.
    unsafe {
        let function = std::mem::transmute::<*mut libc::c_void, Registers<R>>(address);
        function(n[0], n[1], n[2], n[3], n[4], n[5], x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7])
    }
}

impl Host for System {
    fn print(&mut self, line: &str) {
        Self::flush();
        if let Err(error) = writeln!(std::io::stdout(), "{line}") {
            let is_closed = error.kind() == std::io::ErrorKind::BrokenPipe;
            super::tell(if is_closed { String::new() } else { format!("error: cannot write the output: {error}\n") });
            std::process::exit((!is_closed).into());
        }
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let name = CString::new(&*function.symbol).map_err(|error| error.to_string())?;
        // SAFETY: both strings end in NUL. The maths library's handle also searches the C library, which it needs.
        let address = unsafe { libc::dlsym(libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_LAZY), name.as_ptr()) };
        if address.is_null() {
            return Err(format!("the C library has no function `{}`", function.symbol));
        }
        let (mut integers, mut floats) = (Vec::new(), Vec::new());
        for (&ty, &argument) in function.parameters.iter().filter(|&&ty| ty != CType::World).zip(arguments) {
            match argument {
                Scalar::F64(x) if ty == CType::F32 => floats.push(f64::from_bits((x as f32).to_bits().into())),
                Scalar::F64(x) => floats.push(x),
                Scalar::I64(n) => integers.push(n),
                Scalar::Bytes(contents) => integers.push(contents.as_ptr() as i64),
                _ => unreachable!("a scalar that the host does not know"),
            }
        }
        if integers.len() > 6 || floats.len() > 8 {
            return Err("the interpreter passes at most 6 integers and 8 floats to C; run the program natively".into());
        }
        integers.resize(6, 0);
        floats.resize(8, 0.0);
        // SAFETY: a foreign declaration is trusted, as docs/ir.md says.
        Ok(unsafe {
            match function.result {
                CType::F64 => Scalar::F64(invoke(address, &integers, &floats)),
                CType::F32 => Scalar::F64(invoke::<f32>(address, &integers, &floats).into()),
                CType::I8 => Scalar::I64(invoke::<i8>(address, &integers, &floats).into()),
                CType::U8 => Scalar::I64(invoke::<u8>(address, &integers, &floats).into()),
                CType::I16 => Scalar::I64(invoke::<i16>(address, &integers, &floats).into()),
                CType::U16 => Scalar::I64(invoke::<u16>(address, &integers, &floats).into()),
                CType::U32 => Scalar::I64(invoke::<u32>(address, &integers, &floats).into()),
                CType::I32 => Scalar::I64(invoke::<i32>(address, &integers, &floats).into()),
                CType::I64 => Scalar::I64(invoke(address, &integers, &floats)),
                _ => {
                    invoke::<()>(address, &integers, &floats);
                    Scalar::I64(0)
                }
            }
        })
    }
}
