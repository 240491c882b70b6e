//! Lowers the division of raw integers. The machine traps on a divisor of 0, and on `i64::MIN / -1`. In the IR
//! the first stops the program with a message, and the second wraps.

use super::Lowering;
use crate::Error;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use kontra_cps::{Operand, Primitive};

/// An arithmetic shift by this fills a word with its sign.
const SIGN_SHIFT: i64 = 63;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Division {
    /// The quotient, rounded towards zero.
    Quot,
    /// The remainder of `Quot`.
    Rem,
    /// The quotient, rounded down.
    Div,
    /// The remainder of `Div`.
    Mod,
    UnsignedQuot,
    UnsignedRem,
}

impl Division {
    #[expect(clippy::wildcard_enum_match_arm, reason = "`Lowering::operation` names every primitive")]
    pub(super) fn of(primitive: Primitive) -> Option<Self> {
        match primitive {
            Primitive::I64Quot => Some(Division::Quot),
            Primitive::I64Rem => Some(Division::Rem),
            Primitive::I64Div => Some(Division::Div),
            Primitive::I64Mod => Some(Division::Mod),
            Primitive::I64Uquot => Some(Division::UnsignedQuot),
            Primitive::I64Urem => Some(Division::UnsignedRem),
            _ => None,
        }
    }
}

impl Lowering<'_> {
    /// Divides `a` by `b`, which is the value of the operand `divisor`.
    pub(super) fn divide(&mut self, division: Division, a: Value, b: Value, divisor: Operand) -> Result<Value, Error> {
        let Operand::I64(literal @ 1..) = divisor else { return self.divide_by_any(division, a, b) };

        // A positive literal needs no check. Rounding down by a power of two is a shift or a mask.
        let is_power_of_two = literal.count_ones() == 1;
        Ok(if is_power_of_two && division == Division::Div {
            self.builder.ins().sshr_imm_u(a, i64::from(literal.trailing_zeros()))
        } else if is_power_of_two && division == Division::Mod {
            self.masked(a, literal as u64 - 1)
        } else {
            self.divide_unchecked(division, a, b)
        })
    }

    fn divide_by_any(&mut self, division: Division, a: Value, b: Value) -> Result<Value, Error> {
        let by_zero = self.cold_block();
        let blocks = self.slow_path();

        // Adding 1 turns the two awkward divisors into 0 and 1, which one unsigned comparison finds.
        let successor = self.builder.ins().iadd_imm_s(b, 1);
        let is_awkward = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, successor, 1);
        self.leave_if(is_awkward, blocks.slow);
        let result = self.divide_unchecked(division, a, b);
        self.jump(blocks.done, &[result]);

        self.builder.switch_to_block(by_zero);
        self.call_fatal("kontra_division_by_zero")?;

        self.finish_slow_path(blocks, |this| {
            // Here `successor` is 1 for a divisor of 0, and 0 for one of -1.
            this.leave_if(successor, by_zero);
            Ok(this.divide_by_minus_one(division, a, b))
        })
    }

    fn divide_by_minus_one(&mut self, division: Division, a: Value, minus_one: Value) -> Value {
        match division {
            Division::Quot | Division::Div => self.builder.ins().ineg(a),
            Division::Rem | Division::Mod => self.word(0),
            // Read without a sign, -1 is the greatest number, which does not trap.
            Division::UnsignedQuot | Division::UnsignedRem => self.divide_unchecked(division, a, minus_one),
        }
    }

    /// Divides by a number that is known not to trap.
    fn divide_unchecked(&mut self, division: Division, a: Value, b: Value) -> Value {
        match division {
            Division::Quot => self.builder.ins().sdiv(a, b),
            Division::Rem => self.builder.ins().srem(a, b),
            Division::UnsignedQuot => self.builder.ins().udiv(a, b),
            Division::UnsignedRem => self.builder.ins().urem(a, b),
            Division::Div => {
                let quotient = self.builder.ins().sdiv(a, b);
                let product = self.builder.ins().imul(quotient, b);
                let remainder = self.builder.ins().isub(a, product);
                let minus_one_if_rounded_up = self.rounded_up_mask(remainder, b);
                self.builder.ins().iadd(quotient, minus_one_if_rounded_up)
            }
            Division::Mod => {
                let remainder = self.builder.ins().srem(a, b);
                let mask = self.rounded_up_mask(remainder, b);
                let correction = self.builder.ins().band(mask, b);
                self.builder.ins().iadd(remainder, correction)
            }
        }
    }

    /// All ones if rounding towards zero rounded the quotient up, and otherwise zero. It did if the remainder and the
    /// divisor have opposite signs.
    fn rounded_up_mask(&mut self, remainder: Value, divisor: Value) -> Value {
        // Negate the remainder if the divisor is negative, and then take its sign.
        let divisor_sign = self.builder.ins().sshr_imm_u(divisor, SIGN_SHIFT);
        let flipped = self.builder.ins().bxor(remainder, divisor_sign);
        let oriented = self.builder.ins().isub(flipped, divisor_sign);
        self.builder.ins().sshr_imm_u(oriented, SIGN_SHIFT)
    }
}
