//! Lowers `f64.single`. Arithmetic on singles, done in double precision and then rounded, gives what the machine's
//! single-precision instruction does (Figueroa, "When is Double Rounding Innocuous?"), so a chain needs no conversions.

use super::Lowering;
use cranelift_codegen::ir::{InstBuilder, InstructionData, Opcode, Value, types::*};

impl Lowering<'_, '_> {
    fn instruction(&self, value: Value) -> Option<InstructionData> {
        let graph = &self.builder.func.dfg;
        graph.value_def(value).inst().map(|inst| graph.insts[inst])
    }

    /// The single that a double is known to equal.
    fn as_single(&mut self, double: Value) -> Option<Value> {
        match self.instruction(double)? {
            InstructionData::Unary { opcode: Opcode::Fpromote, arg } => Some(arg),
            InstructionData::UnaryIeee64 { imm, .. } => {
                let constant = f64::from_bits(imm.bits());
                (f64::from(constant as f32) == constant).then(|| self.builder.ins().f32const(constant as f32))
            }
            _ => None,
        }
    }

    fn redo_as_single(&mut self, double: Value) -> Option<Value> {
        let InstructionData::Binary { opcode, args: [a, b] } = self.instruction(double)? else { return None };
        let (a, b) = (self.as_single(a)?, self.as_single(b)?);
        let ins = self.builder.ins();
        match opcode {
            Opcode::Fadd => Some(ins.fadd(a, b)),
            Opcode::Fsub => Some(ins.fsub(a, b)),
            Opcode::Fmul => Some(ins.fmul(a, b)),
            Opcode::Fdiv => Some(ins.fdiv(a, b)),
            _ => None,
        }
    }

    pub(super) fn round_to_single(&mut self, double: Value) -> Value {
        let single = self.redo_as_single(double).unwrap_or_else(|| self.builder.ins().fdemote(F32, double));
        self.builder.ins().fpromote(F64, single)
    }
}
