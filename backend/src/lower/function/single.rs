//! Lowers `f64.single`.
//!
//! Arithmetic on singles that is done in double precision and then rounded gives what the machine's single-precision
//! instruction does (Figueroa, "When is Double Rounding Innocuous?"). So where the IR rounds such a result, that
//! instruction is used, and a chain of them needs no conversions.

use super::Lowering;
use cranelift_codegen::ir::types::{F32, F64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value};

impl Lowering<'_> {
    pub(super) fn round_to_single(&mut self, double: Value) -> Value {
        let single = match self.redo_in_single_precision(double) {
            Some(single) => single,
            None => self.builder.ins().fdemote(F32, double),
        };
        self.builder.ins().fpromote(F64, single)
    }

    /// If a double is the result of arithmetic on two singles, does that again in single precision.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the theorem covers only these of Cranelift's operations")]
    fn redo_in_single_precision(&mut self, double: Value) -> Option<Value> {
        let InstructionData::Binary { opcode, args: [a, b] } = self.defining_instruction(double)? else { return None };
        let a = self.as_single(a)?;
        let b = self.as_single(b)?;
        match opcode {
            Opcode::Fadd => Some(self.builder.ins().fadd(a, b)),
            Opcode::Fsub => Some(self.builder.ins().fsub(a, b)),
            Opcode::Fmul => Some(self.builder.ins().fmul(a, b)),
            Opcode::Fdiv => Some(self.builder.ins().fdiv(a, b)),
            _ => None,
        }
    }

    /// The single that a double is known to equal.
    pub(super) fn as_single(&mut self, double: Value) -> Option<Value> {
        let instruction = self.defining_instruction(double);
        if let Some(InstructionData::Unary { opcode: Opcode::Fpromote, arg: single }) = instruction {
            return Some(single);
        }
        if self.singles.contains(&double) {
            return Some(self.builder.ins().fdemote(F32, double));
        }
        let InstructionData::UnaryIeee64 { imm: bits, .. } = instruction? else { return None };
        let constant = f64::from_bits(bits.bits());
        let rounded = constant as f32;
        if f64::from(rounded) == constant { Some(self.builder.ins().f32const(rounded)) } else { None }
    }

    /// The instruction that computes a value. The parameter of a block has none.
    pub(super) fn defining_instruction(&self, value: Value) -> Option<InstructionData> {
        let graph = &self.builder.func.dfg;
        let instruction = graph.value_def(value).inst()?;
        Some(graph.insts[instruction])
    }
}
