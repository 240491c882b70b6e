//! Lowers calls to C, by the System V ABI.

use super::Lowering;
use super::memory::CONTENTS_OFFSET;
use crate::Error;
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

    /// The parameter that C sees. The caller extends a narrow integer to fill its register.
    fn parameter(self) -> AbiParam {
        match self {
            Crossing::Signed(ty) => AbiParam::new(ty).sext(),
            Crossing::Unsigned(ty) => AbiParam::new(ty).uext(),
            Crossing::Single => AbiParam::new(F32),
            Crossing::Double => AbiParam::new(F64),
            Crossing::Bytes => AbiParam::new(I64).sext(),
        }
    }
}

impl Lowering<'_> {
    /// Calls a C function, and gives its result as the IR sees it. C neither allocates nor collects.
    pub(super) fn call_foreign(&mut self, function: &Foreign, arguments: &[Atom]) -> Result<Value, Error> {
        let mut signature = Signature::new(CallConv::SystemV);
        let mut values = self.passed_values(arguments);
        let crossings = function.parameters.iter().filter_map(|&ty| Crossing::of(ty));
        for (value, crossing) in values.iter_mut().zip(crossings) {
            signature.params.push(crossing.parameter());
            *value = self.argument_for_c(*value, crossing);
        }
        let result = Crossing::of(function.result);
        if let Some(crossing) = result {
            signature.returns.push(AbiParam::new(crossing.parameter().value_type));
        }

        // Arguments on the stack would come between the stack pointer and the frame's descriptor.
        let floats = signature.params.iter().filter(|parameter| parameter.value_type.is_float()).count();
        if floats > FLOAT_REGISTERS || values.len() - floats > INTEGER_REGISTERS {
            let symbol = &function.symbol;
            let reason = format!("`{symbol}` takes more than {INTEGER_REGISTERS} integers or {FLOAT_REGISTERS} floats");
            return Err(Error::cannot_generate(reason));
        }

        // A program can declare one symbol at several types, and Cranelift cannot. So the symbol is declared with no
        // parameters, and the call is through its address.
        let id = self.unit.import_function(&function.symbol, &Signature::new(CallConv::SystemV))?;
        let callee = self.unit.module.declare_func_in_func(id, self.builder.func);
        let address = self.builder.ins().func_addr(I64, callee);
        let signature = self.builder.import_signature(signature);
        let call = self.builder.ins().call_indirect(signature, address, &values);

        let Some(crossing) = result else { return Ok(self.word(0)) };
        let returned = self.builder.inst_results(call)[0];
        Ok(self.result_from_c(returned, crossing))
    }

    fn argument_for_c(&mut self, value: Value, crossing: Crossing) -> Value {
        match crossing {
            Crossing::Signed(I64) | Crossing::Double => value,
            Crossing::Signed(narrow) | Crossing::Unsigned(narrow) => self.builder.ins().ireduce(narrow, value),
            Crossing::Single => self.builder.ins().fdemote(F32, value),
            Crossing::Bytes => self.builder.ins().iadd_imm_s(value, CONTENTS_OFFSET),
        }
    }

    fn result_from_c(&mut self, value: Value, crossing: Crossing) -> Value {
        match crossing {
            Crossing::Signed(I64) | Crossing::Double => value,
            Crossing::Signed(_) => self.builder.ins().sextend(I64, value),
            Crossing::Unsigned(_) => self.builder.ins().uextend(I64, value),
            Crossing::Single => self.builder.ins().fpromote(F64, value),
            Crossing::Bytes => unreachable!("`bytes` can only be a parameter"),
        }
    }
}
