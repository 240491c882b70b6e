//! Lowers the division of raw integers. The machine traps on a divisor of 0, and on `i64::MIN / -1`. In the IR
//! the first stops the program with a message, and the second wraps.

use super::Lowering;
use crate::Error;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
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
            self.divide_by_positive(division, a, b, Some(literal as u64))
        })
    }

    fn divide_by_any(&mut self, division: Division, a: Value, b: Value) -> Result<Value, Error> {
        let by_zero = self.cold_block();
        let blocks = self.slow_path();

        let is_rare = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b, 0);
        self.leave_if(is_rare, blocks.slow);
        let result = self.divide_by_positive(division, a, b, None);
        self.jump(blocks.done, &[result]);

        self.builder.switch_to_block(by_zero);
        self.call_fatal("kontra_division_by_zero")?;

        self.finish_slow_path(blocks, |this| {
            let is_zero = this.is_zero(b);
            this.leave_if(is_zero, by_zero);
            Ok(this.divide_by_negative(division, a, b))
        })
    }

    /// Divides by a positive number, which may be known.
    fn divide_by_positive(&mut self, division: Division, a: Value, b: Value, literal: Option<u64>) -> Value {
        match division {
            Division::Quot => self.builder.ins().sdiv(a, b),
            Division::Rem => self.builder.ins().srem(a, b),
            Division::UnsignedQuot => self.builder.ins().udiv(a, b),
            Division::UnsignedRem => self.builder.ins().urem(a, b),
            Division::Div => self.divide_rounding_down(a, b, literal),
            Division::Mod => {
                let quotient = self.divide_rounding_down(a, b, literal);
                let product = self.builder.ins().imul(quotient, b);
                self.builder.ins().isub(a, product)
            }
        }
    }

    /// For a negative `a`, this is the complement of the quotient of its complement, which is not negative.
    fn divide_rounding_down(&mut self, a: Value, b: Value, literal: Option<u64>) -> Value {
        let sign = self.builder.ins().sshr_imm_u(a, SIGN_SHIFT);
        let natural = self.builder.ins().bxor(a, sign);
        let quotient = match literal {
            Some(divisor) => self.divide_by_reciprocal(natural, divisor),
            None => self.builder.ins().udiv(natural, b),
        };
        self.builder.ins().bxor(quotient, sign)
    }

    /// Divides a number of 63 bits, for which a reciprocal of 64 is exact (Granlund and Montgomery, "Division by
    /// Invariant Integers using Multiplication").
    fn divide_by_reciprocal(&mut self, natural: Value, divisor: u64) -> Value {
        debug_assert!(!divisor.is_power_of_two(), "the reciprocal would not fit");
        let shift = divisor.ilog2();
        let reciprocal = (1_u128 << (u64::BITS + shift)).div_ceil(divisor.into());
        let reciprocal = self.word(reciprocal as i64);
        let high = self.builder.ins().umulhi(natural, reciprocal);
        self.builder.ins().ushr_imm_u(high, i64::from(shift))
    }

    /// Divides by a number whose top bit is set. A signed division is by its magnitude, and so cannot overflow.
    fn divide_by_negative(&mut self, division: Division, a: Value, b: Value) -> Value {
        let quotient = match division {
            Division::UnsignedQuot | Division::UnsignedRem => self.builder.ins().udiv(a, b),
            Division::Quot | Division::Rem => {
                // The quotient of the magnitudes is negated unless `a` is negative too.
                let dividend = self.builder.ins().iabs(a);
                let divisor = self.builder.ins().ineg(b);
                let magnitude = self.builder.ins().udiv(dividend, divisor);
                let sign = self.builder.ins().sshr_imm_u(a, SIGN_SHIFT);
                let flipped = self.builder.ins().bxor(magnitude, sign);
                self.builder.ins().isub(sign, flipped)
            }
            Division::Div | Division::Mod => {
                // This is `divide_rounding_down` on both numbers negated, and `-a` is negative if `a` is positive.
                let is_positive = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, a, 0);
                let sign = self.builder.ins().bmask(I64, is_positive);
                let negated = self.builder.ins().ineg(a);
                let natural = self.builder.ins().bxor(negated, sign);
                let divisor = self.builder.ins().ineg(b);
                let magnitude = self.builder.ins().udiv(natural, divisor);
                self.builder.ins().bxor(magnitude, sign)
            }
        };
        if matches!(division, Division::Quot | Division::Div | Division::UnsignedQuot) {
            return quotient;
        }
        let product = self.builder.ins().imul(quotient, b);
        self.builder.ins().isub(a, product)
    }
}
