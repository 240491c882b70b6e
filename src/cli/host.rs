//! Gives an interpreted program standard output and the C library.

use super::console::write_stderr;
use kontra_cps::support::unknown_variant;
use kontra_cps::{CType, Foreign, Host, Scalar};
use std::ffi::{CString, c_void};
use std::io::{self, ErrorKind, Write};

/// The registers in which the System V convention for x86-64 passes arguments.
const INTEGER_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;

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
        let registers = Registers::load(function, arguments)?;
        // SAFETY: a foreign declaration is trusted to give the function's type, as docs/ir.md says. The bytes that the
        // registers point to are borrowed for the whole call, and are cells, so C may write to them.
        Ok(unsafe { call_with_result(address, &registers, function.result) })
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

/// The arguments of a call. Integers and floats fill two separate rows of registers, and a function ignores those that
/// it does not need, so one signature with both rows full can call any mix of them.
struct Registers {
    integers: [i64; INTEGER_REGISTERS],
    floats: [f64; FLOAT_REGISTERS],
}

type CFunction<R> = unsafe extern "C" fn(i64, i64, i64, i64, i64, i64, f64, f64, f64, f64, f64, f64, f64, f64) -> R;

impl Registers {
    #[warn(clippy::wildcard_enum_match_arm)]
    fn load(function: &Foreign, arguments: &[Scalar]) -> Result<Self, String> {
        let mut integers = Vec::new();
        let mut floats = Vec::new();
        let passed = function.parameters.iter().filter(|&&parameter| parameter != CType::World);
        for (&parameter, &argument) in passed.zip(arguments) {
            match argument {
                Scalar::I64(value) => integers.push(value),
                Scalar::Bytes(contents) => integers.push(contents.as_ptr() as i64),
                Scalar::F64(value) if parameter == CType::F32 => {
                    // A `float` is the low half of its register.
                    let bits = (value as f32).to_bits();
                    floats.push(f64::from_bits(bits.into()));
                }
                Scalar::F64(value) => floats.push(value),
                _ => unknown_variant(argument),
            }
        }
        if integers.len() > INTEGER_REGISTERS || floats.len() > FLOAT_REGISTERS {
            return Err(format!(
                "the interpreter passes at most {INTEGER_REGISTERS} integers and {FLOAT_REGISTERS} floats to C; \
                 run the program natively"
            ));
        }

        let mut registers = Self { integers: [0; INTEGER_REGISTERS], floats: [0.0; FLOAT_REGISTERS] };
        registers.integers[..integers.len()].copy_from_slice(&integers);
        registers.floats[..floats.len()].copy_from_slice(&floats);
        Ok(registers)
    }

    /// # Safety
    /// `address` must be a C function that gives `R`, and that it is safe to call with these arguments.
    unsafe fn call<R>(&self, address: *mut c_void) -> R {
        let [n0, n1, n2, n3, n4, n5] = self.integers;
        let [x0, x1, x2, x3, x4, x5, x6, x7] = self.floats;
        // SAFETY: the caller vouches for the function, and it ignores the registers that it does not need.
        unsafe {
            let function = std::mem::transmute::<*mut c_void, CFunction<R>>(address);
            function(n0, n1, n2, n3, n4, n5, x0, x1, x2, x3, x4, x5, x6, x7)
        }
    }
}

/// Calls a function, and widens its result to what the IR sees.
///
/// # Safety
/// `address` must be a C function with this result, that it is safe to call with these arguments.
#[warn(clippy::wildcard_enum_match_arm)]
unsafe fn call_with_result(address: *mut c_void, registers: &Registers, result: CType) -> Scalar<'static> {
    // SAFETY: the caller vouches for the function, and each arm reads the result at its C type.
    unsafe {
        match result {
            CType::I8 => Scalar::I64(registers.call::<i8>(address).into()),
            CType::I16 => Scalar::I64(registers.call::<i16>(address).into()),
            CType::I32 => Scalar::I64(registers.call::<i32>(address).into()),
            CType::I64 => Scalar::I64(registers.call::<i64>(address)),
            CType::U8 => Scalar::I64(registers.call::<u8>(address).into()),
            CType::U16 => Scalar::I64(registers.call::<u16>(address).into()),
            CType::U32 => Scalar::I64(registers.call::<u32>(address).into()),
            CType::F32 => Scalar::F64(registers.call::<f32>(address).into()),
            CType::F64 => Scalar::F64(registers.call::<f64>(address)),
            CType::Void => {
                registers.call::<()>(address);
                Scalar::I64(0)
            }
            CType::Bytes | CType::World => unreachable!("the check of a declaration allows these only as parameters"),
            _ => unknown_variant(result),
        }
    }
}
