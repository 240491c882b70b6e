//! Lowers calls to C.

use super::primitive::CONTENTS;
use super::{Lowered, Lowering};
use crate::failed;
use crate::unit::signature;
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, types::*};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{Linkage, Module};
use kontra_cps::{Atom, CType, Foreign, Var};

fn machine_type(ty: CType) -> Type {
    match ty {
        CType::I8 | CType::U8 => I8,
        CType::I16 | CType::U16 => I16,
        CType::I32 | CType::U32 => I32,
        CType::F32 => F32,
        CType::F64 => F64,
        _ => I64,
    }
}

fn is_unsigned(ty: CType) -> bool {
    matches!(ty, CType::U8 | CType::U16 | CType::U32)
}

impl Lowering<'_, '_> {
    pub(super) fn foreign(&mut self, var: Var, function: &Foreign, atoms: &[Atom]) -> Lowered {
        let mut shape = Signature::new(CallConv::SystemV);
        let mut values = self.atoms(atoms);
        for (value, &ty) in values.iter_mut().zip(function.parameters.iter().filter(|&&ty| ty != CType::World)) {
            let parameter = AbiParam::new(machine_type(ty));
            shape.params.push(if is_unsigned(ty) {
                parameter.uext()
            } else if machine_type(ty).is_int() {
                parameter.sext()
            } else {
                parameter
            });
            *value = match machine_type(ty) {
                _ if ty == CType::Bytes => self.builder.ins().iadd_imm_s(*value, i64::from(CONTENTS)),
                F32 => self.builder.ins().fdemote(F32, *value),
                F64 | I64 => *value,
                narrow => self.builder.ins().ireduce(narrow, *value),
            };
        }
        // Arguments on the stack would come between the stack pointer and the frame's descriptor.
        let floats = shape.params.iter().filter(|parameter| parameter.value_type.is_float()).count();
        if floats > 8 || values.len() - floats > 6 {
            return Err(failed(format!("`{}` takes more than 6 integers or 8 floats", function.symbol)));
        }
        shape.returns.extend((function.result != CType::Void).then(|| AbiParam::new(machine_type(function.result))));
        // A symbol can be declared at several types, so the call is through its address.
        let id =
            self.unit.module.declare_function(&function.symbol, Linkage::Import, &signature(CallConv::SystemV, 0, 0));
        let callee = self.unit.module.declare_func_in_func(id.map_err(failed)?, self.builder.func);
        let (address, shape) = (self.builder.ins().func_addr(I64, callee), self.builder.import_signature(shape));
        let call = self.builder.ins().call_indirect(shape, address, &values);
        let result = match (self.builder.inst_results(call).first().copied(), machine_type(function.result)) {
            (None, _) => self.word(0),
            (Some(value), F32) => self.builder.ins().fpromote(F64, value),
            (Some(value), F64 | I64) => value,
            (Some(value), _) if is_unsigned(function.result) => self.builder.ins().uextend(I64, value),
            (Some(value), _) => self.builder.ins().sextend(I64, value),
        };
        self.define(var, result);
        Ok(())
    }
}
