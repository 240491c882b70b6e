//! Calls a C function for the interpreter, by the System V ABI for x86-64, as native code does.
#![warn(clippy::wildcard_enum_match_arm)]

use kontra_cps::support::unknown_variant;
use kontra_cps::{CType, Foreign, Scalar};
use std::arch::asm;
use std::ffi::c_void;

// How many arguments of each class C takes in registers.
const INTEGER_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;

/// Calls a function, and widens its result to what the IR sees.
///
/// # Safety
/// `address` must be a C function of the declared type, that it is safe to call with these arguments.
pub(super) unsafe fn call_c(address: *mut c_void, function: &Foreign, arguments: &[Scalar]) -> Scalar<'static> {
    // SAFETY: the caller vouches for the function. The bytes that the arguments point to are borrowed for the whole
    // call, and are cells, so C may write to them.
    let returned = unsafe { Placed::new(function, arguments).call(address) };
    if function.result == CType::F64 {
        Scalar::F64(f64::from_bits(returned.float))
    } else if function.result == CType::F32 {
        Scalar::F64(f32::from_bits(returned.float as u32).into())
    } else {
        Scalar::I64(wrap(returned.integer.cast_signed(), function.result))
    }
}

/// An integer, wrapped to the range of a C type.
fn wrap(value: i64, ty: CType) -> i64 {
    match ty {
        CType::I8 => (value as i8).into(),
        CType::I16 => (value as i16).into(),
        CType::I32 => (value as i32).into(),
        CType::I64 => value,
        CType::U8 => (value as u8).into(),
        CType::U16 => (value as u16).into(),
        CType::U32 => (value as u32).into(),
        CType::Void => 0,
        CType::F32 | CType::F64 | CType::Bytes | CType::World => unreachable!("the IR does not see these as an `i64`"),
        _ => unknown_variant(ty),
    }
}

/// The bits of the arguments of a call, by where C looks for them.
#[derive(Default)]
struct Placed {
    integers: Vec<u64>,
    floats: Vec<u64>,
    /// Those for which no register of their class is left, in order.
    stack: Vec<u64>,
}

/// The bits of the two registers in which C may leave its result.
struct Returned {
    integer: u64,
    float: u64,
}

impl Placed {
    fn new(function: &Foreign, arguments: &[Scalar]) -> Self {
        let mut placed = Self::default();
        let passed = function.parameters.iter().filter(|&&parameter| parameter != CType::World);
        for (&parameter, &argument) in passed.zip(arguments) {
            let word = match argument {
                Scalar::I64(value) => wrap(value, parameter).cast_unsigned(),
                Scalar::Bytes(contents) => contents.as_ptr() as u64,
                // A `float` is the low half of its word.
                Scalar::F64(value) if parameter == CType::F32 => (value as f32).to_bits().into(),
                Scalar::F64(value) => value.to_bits(),
                _ => unknown_variant(argument),
            };
            let is_float = matches!(argument, Scalar::F64(_));
            if is_float && placed.floats.len() < FLOAT_REGISTERS {
                placed.floats.push(word);
            } else if !is_float && placed.integers.len() < INTEGER_REGISTERS {
                placed.integers.push(word);
            } else {
                placed.stack.push(word);
            }
        }
        placed
    }

    /// # Safety
    /// `address` must be a C function that it is safe to call with these arguments.
    unsafe fn call(mut self, address: *mut c_void) -> Returned {
        // A variadic function reads this from `al`.
        let vector_registers = self.floats.len();
        self.integers.resize(INTEGER_REGISTERS, 0);
        self.floats.resize(FLOAT_REGISTERS, 0);
        // The stack is aligned to two words now, and has to be so at the call.
        self.stack.resize(self.stack.len().next_multiple_of(2), 0);

        let integer;
        let float;
        // SAFETY: the caller vouches for the function, which ignores the registers that it does not need. The loop
        // reads only `self.stack`, and the stack pointer is put back from r12, which C keeps.
        unsafe {
            asm!(
                "mov r12, rsp",
                "2:",
                "test r13, r13",
                "jz 3f",
                "dec r13",
                "push qword ptr [r10 + 8 * r13]",
                "jmp 2b",
                "3:",
                "call r11",
                "mov rsp, r12",
                in("r10") self.stack.as_ptr(),
                in("r11") address,
                out("r12") _,
                inout("r13") self.stack.len() => _,
                inout("rax") vector_registers as u64 => integer,
                in("rdi") self.integers[0],
                in("rsi") self.integers[1],
                in("rdx") self.integers[2],
                in("rcx") self.integers[3],
                in("r8") self.integers[4],
                in("r9") self.integers[5],
                inout("xmm0") self.floats[0] => float,
                in("xmm1") self.floats[1],
                in("xmm2") self.floats[2],
                in("xmm3") self.floats[3],
                in("xmm4") self.floats[4],
                in("xmm5") self.floats[5],
                in("xmm6") self.floats[6],
                in("xmm7") self.floats[7],
                clobber_abi("sysv64"),
            );
        }
        Returned { integer, float }
    }
}
