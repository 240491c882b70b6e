//! Lowers calls to C, by the System V ABI. Each goes through a [stub](crate::lower::c_stub).

use super::Lowering;
use super::memory::CONTENTS_OFFSET;
use crate::Error;
use crate::lower::c_stub::CStub;
use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_module::Module;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, CType, Foreign};

// How many arguments of each class C takes in registers.
const INTEGER_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;

/// How a value crosses between C and the IR, where every number has 64 bits.
#[derive(Clone, Copy)]
enum Crossing {
    Signed(Type),
    Unsigned(Type),
    Single,
    Double,
    /// C sees the address of the contents.
    Bytes,
}

impl Crossing {
    /// It is `None` for a type that is nothing at run time.
    fn of(ty: CType) -> Option<Self> {
        match ty {
            CType::I8 => Some(Crossing::Signed(I8)),
            CType::I16 => Some(Crossing::Signed(I16)),
            CType::I32 => Some(Crossing::Signed(I32)),
            CType::I64 => Some(Crossing::Signed(I64)),
            CType::U8 => Some(Crossing::Unsigned(I8)),
            CType::U16 => Some(Crossing::Unsigned(I16)),
            CType::U32 => Some(Crossing::Unsigned(I32)),
            CType::F32 => Some(Crossing::Single),
            CType::F64 => Some(Crossing::Double),
            CType::Bytes => Some(Crossing::Bytes),
            CType::World | CType::Void => None,
            _ => unknown_variant(ty),
        }
    }

    /// The machine type that C sees.
    fn c_type(self) -> Type {
        match self {
            Crossing::Signed(ty) | Crossing::Unsigned(ty) => ty,
            Crossing::Single => F32,
            Crossing::Double => F64,
            Crossing::Bytes => I64,
        }
    }
}

/// The arguments of a call, by where C looks for them.
#[derive(Default)]
struct Placed {
    integers: Vec<Value>,
    floats: Vec<Value>,
    /// Those for which no register of their class is left, in order.
    stack: Vec<Value>,
}

impl Lowering<'_> {
    /// Calls a C function, and gives its result as the IR sees it. C neither allocates nor collects.
    pub(super) fn call_foreign(&mut self, function: &Foreign, arguments: &[Atom]) -> Result<Value, Error> {
        let Placed { integers, floats, stack } = self.place_arguments(function, arguments);
        self.store_overflow(&stack, 0);

        // A program can declare one symbol at several types, and Cranelift cannot. So the symbol and its stub are
        // declared with no parameters, and the call has a signature of its own.
        let imported = self.unit.import_function(&function.symbol, &Signature::new(CallConv::SystemV))?;
        let stub = CStub { function: imported, vector_registers: floats.len(), stack_words: stack.len() };
        let id = self.unit.c_stub_id(&function.symbol, stub)?;
        let callee = self.unit.module.declare_func_in_func(id, self.builder.func);

        let in_registers = [integers, floats].concat();
        let mut signature = Signature::new(CallConv::SystemV);
        for &value in &in_registers {
            signature.params.push(AbiParam::new(self.builder.func.dfg.value_type(value)));
        }
        let result = Crossing::of(function.result);
        if let Some(crossing) = result {
            signature.returns.push(AbiParam::new(crossing.c_type()));
        }
        self.builder.func.dfg.ext_funcs[callee].signature = self.builder.import_signature(signature);
        let call = self.builder.ins().call(callee, &in_registers);

        let Some(crossing) = result else { return Ok(self.word(0)) };
        let returned = self.builder.inst_results(call)[0];
        Ok(self.widen(returned, crossing))
    }

    fn place_arguments(&mut self, function: &Foreign, arguments: &[Atom]) -> Placed {
        let mut placed = Placed::default();
        let crossings = function.parameters.iter().filter_map(|&ty| Crossing::of(ty));
        for (value, crossing) in self.passed_values(arguments).into_iter().zip(crossings) {
            let value = self.argument_for_c(value, crossing);
            let is_float = crossing.c_type().is_float();
            if is_float && placed.floats.len() < FLOAT_REGISTERS {
                placed.floats.push(value);
            } else if !is_float && placed.integers.len() < INTEGER_REGISTERS {
                placed.integers.push(value);
            } else {
                placed.stack.push(value);
            }
        }
        placed
    }

    /// An integer wraps to its C type, and is then extended to fill its register or its word of the stack.
    fn argument_for_c(&mut self, value: Value, crossing: Crossing) -> Value {
        match crossing {
            Crossing::Signed(I64) | Crossing::Double => value,
            Crossing::Signed(narrow) | Crossing::Unsigned(narrow) => {
                let wrapped = self.builder.ins().ireduce(narrow, value);
                self.widen(wrapped, crossing)
            }
            Crossing::Single => self.builder.ins().fdemote(F32, value),
            Crossing::Bytes => self.builder.ins().iadd_imm_s(value, CONTENTS_OFFSET),
        }
    }

    /// Widens a value of a C type to 64 bits.
    fn widen(&mut self, value: Value, crossing: Crossing) -> Value {
        match crossing {
            Crossing::Signed(I64) | Crossing::Double => value,
            Crossing::Signed(_) => self.builder.ins().sextend(I64, value),
            Crossing::Unsigned(_) => self.builder.ins().uextend(I64, value),
            Crossing::Single => self.builder.ins().fpromote(F64, value),
            Crossing::Bytes => unreachable!("`bytes` can only be a parameter"),
        }
    }
}
