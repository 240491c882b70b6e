//! Lowers integer arithmetic. An `int` that is an immediate is handled inline, and any other by the runtime.

use super::{Lowered, Lowering};
use crate::layout::TAG_MASK;
use cranelift_codegen::ir::{InstBuilder, Value, condcodes::IntCC, types::I64};
use kontra_cps::{Operand, Primitive as P};

/// The runtime's function for a primitive.
pub(super) fn runtime_name(primitive: P) -> String {
    primitive.name().replace('.', "_")
}

impl Lowering<'_, '_> {
    fn either_is_big(&mut self, a: Value, b: Value) -> Value {
        let both = self.builder.ins().bor(a, b);
        self.masked(both, TAG_MASK)
    }

    pub(super) fn arithmetic(&mut self, primitive: P, a: Value, b: Value) -> Lowered<Value> {
        let (slow, done, is_big) = (self.cold_block(), self.builder.create_block(), self.either_is_big(a, b));
        self.leave_if(is_big, slow);
        if matches!(primitive, P::IntQuot | P::IntRem) {
            let is_awkward = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b, 0);
            self.leave_if(is_awkward, slow);
        }
        let untagged = self.builder.ins().sshr_imm_u(a, 2);
        let ins = self.builder.ins();
        let checked = |(result, overflow)| (result, Some(overflow));
        let (mut result, overflow) = match primitive {
            P::IntAdd => checked(ins.sadd_overflow(a, b)),
            P::IntSub => checked(ins.ssub_overflow(a, b)),
            P::IntMul => checked(ins.smul_overflow(untagged, b)),
            P::IntQuot => (ins.sdiv(a, b), None),
            P::IntRem => (ins.srem(a, b), None),
            P::IntAnd => (ins.band(a, b), None),
            P::IntOr => (ins.bor(a, b), None),
            _ => (ins.bxor(a, b), None),
        };
        if let Some(overflow) = overflow {
            self.leave_if(overflow, slow);
        } else if primitive == P::IntQuot {
            result = self.builder.ins().ishl_imm_u(result, 2);
        }
        self.jump(done, &[result]);
        self.finish_rare(slow, done, |this| this.allocating(&runtime_name(primitive), &[a, b]))
    }

    pub(super) fn compare(&mut self, condition: IntCC, a: Value, b: Value) -> Lowered<Value> {
        let (slow, done, is_big) = (self.cold_block(), self.builder.create_block(), self.either_is_big(a, b));
        self.builder.ins().brif(is_big, slow, &[], done, &[a.into(), b.into()]);
        self.builder.switch_to_block(slow);
        let order = [self.runtime("int_compare", &[a, b])?, self.word(0)];
        self.jump(done, &order);
        self.builder.switch_to_block(done);
        let [a, b] = [I64; 2].map(|ty| self.builder.append_block_param(done, ty));
        Ok(self.builder.ins().icmp(condition, a, b))
    }

    /// Division of raw integers. The machine would trap on a divisor of 0, and on the least number over -1.
    pub(super) fn divide(&mut self, primitive: P, a: Value, b: Value, divisor: Operand) -> Lowered<Value> {
        match (primitive, divisor) {
            (P::I64Div, Operand::I64(n @ 1..)) if n.count_ones() == 1 => {
                return Ok(self.builder.ins().sshr_imm_u(a, i64::from(n.trailing_zeros())));
            }
            (P::I64Mod, Operand::I64(n @ 1..)) if n.count_ones() == 1 => return Ok(self.masked(a, n as u64 - 1)),
            (_, Operand::I64(1..)) => return Ok(self.ordinary_division(primitive, a, b)),
            _ => {}
        }
        let (zero, slow, done) = (self.cold_block(), self.cold_block(), self.builder.create_block());
        let above = self.builder.ins().iadd_imm_s(b, 1);
        let is_awkward = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, above, 1);
        self.leave_if(is_awkward, slow);
        let result = self.ordinary_division(primitive, a, b);
        self.jump(done, &[result]);
        self.builder.switch_to_block(zero);
        self.stop("division_by_zero")?;
        self.finish_rare(slow, done, |this| {
            this.leave_if(above, zero);
            Ok(match primitive {
                P::I64Quot | P::I64Div => this.builder.ins().ineg(a),
                P::I64Rem | P::I64Mod => this.word(0),
                _ => this.ordinary_division(primitive, a, b),
            })
        })
    }

    fn ordinary_division(&mut self, primitive: P, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        let truncated = match primitive {
            P::I64Uquot => return ins.udiv(a, b),
            P::I64Urem => return ins.urem(a, b),
            P::I64Quot => return ins.sdiv(a, b),
            P::I64Rem => return ins.srem(a, b),
            P::I64Div => ins.sdiv(a, b),
            _ => ins.srem(a, b),
        };
        let remainder = if primitive == P::I64Mod {
            truncated
        } else {
            let product = self.builder.ins().imul(truncated, b);
            self.builder.ins().isub(a, product)
        };
        // All ones if the remainder and the divisor have opposite signs, in which case truncation rounded up.
        let sign = self.builder.ins().sshr_imm_u(b, 63);
        let flipped = self.builder.ins().bxor(remainder, sign);
        let oriented = self.builder.ins().isub(flipped, sign);
        let mask = self.builder.ins().sshr_imm_u(oriented, 63);
        let correction = if primitive == P::I64Mod { self.builder.ins().band(mask, b) } else { mask };
        self.builder.ins().iadd(truncated, correction)
    }
}
