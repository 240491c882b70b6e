//! Lowers the common operations on `int`s. Immediates are handled inline, and big integers by the runtime.
//!
//! An immediate is its number times four, so most operations work on the words as they are.

use super::Lowering;
use crate::Error;
use crate::contract::TAG_MASK;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

/// An operation from two `int`s to an `int` that has a fast path.
#[derive(Clone, Copy)]
pub(super) enum IntOperation {
    Add,
    Sub,
    Mul,
    Quot,
    Rem,
    And,
    Or,
    Xor,
}

impl IntOperation {
    /// The runtime's routine for the slow path.
    fn routine(self) -> &'static str {
        match self {
            IntOperation::Add => "kontra_int_add",
            IntOperation::Sub => "kontra_int_sub",
            IntOperation::Mul => "kontra_int_mul",
            IntOperation::Quot => "kontra_int_quot",
            IntOperation::Rem => "kontra_int_rem",
            IntOperation::And => "kontra_int_and",
            IntOperation::Or => "kontra_int_or",
            IntOperation::Xor => "kontra_int_xor",
        }
    }
}

impl Lowering<'_> {
    fn either_is_big(&mut self, a: Value, b: Value) -> Value {
        let both = self.builder.ins().bor(a, b);
        self.masked(both, TAG_MASK)
    }

    pub(super) fn int_operation(&mut self, operation: IntOperation, a: Value, b: Value) -> Result<Value, Error> {
        let blocks = self.slow_path();
        let is_big = self.either_is_big(a, b);
        self.leave_if(is_big, blocks.slow);
        if matches!(operation, IntOperation::Quot | IntOperation::Rem) {
            // A divisor of 0 stops the program, and one of -1 can overflow. One test leaves both to the runtime.
            let is_awkward = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b, 0);
            self.leave_if(is_awkward, blocks.slow);
        }

        let result = self.operation_on_immediates(operation, a, b, blocks.slow);
        self.jump(blocks.done, &[result]);
        self.finish_slow_path(blocks, |this| this.call_allocating(operation.routine(), &[a, b]))
    }

    /// The fast path of an operation. It leaves for `on_overflow` if the result is not an immediate.
    fn operation_on_immediates(&mut self, operation: IntOperation, a: Value, b: Value, on_overflow: Block) -> Value {
        // A product must have only one of its factors tagged. For the other operations this is dead code.
        let untagged_a = self.untag_integer(a);
        let instruction = self.builder.ins();
        let (result, has_overflowed) = match operation {
            IntOperation::Add => instruction.sadd_overflow(a, b),
            IntOperation::Sub => instruction.ssub_overflow(a, b),
            IntOperation::Mul => instruction.smul_overflow(untagged_a, b),
            IntOperation::Quot => {
                // The two factors of four cancel.
                let quotient = instruction.sdiv(a, b);
                return self.tag_integer(quotient);
            }
            IntOperation::Rem => return instruction.srem(a, b),
            IntOperation::And => return instruction.band(a, b),
            IntOperation::Or => return instruction.bor(a, b),
            IntOperation::Xor => return instruction.bxor(a, b),
        };
        self.leave_if(has_overflowed, on_overflow);
        result
    }

    /// Compares two `int`s, and gives a condition.
    pub(super) fn compare_ints(&mut self, condition: IntCC, a: Value, b: Value) -> Result<Value, Error> {
        let blocks = self.slow_path();
        let is_big = self.either_is_big(a, b);
        self.branch_to_slow_path(is_big, blocks, &[a, b]);

        // The slow path replaces `a` and `b` by their order (-1, 0 or 1) and 0, which compare as they do. So the one
        // comparison comes after the paths meet, where Cranelift can fuse it with a branch.
        self.builder.switch_to_block(blocks.slow);
        let order = self.call_leaf("kontra_int_compare", &[a, b])?;
        let zero = self.word(0);
        self.jump(blocks.done, &[order, zero]);

        self.builder.switch_to_block(blocks.done);
        let left = self.builder.append_block_param(blocks.done, I64);
        let right = self.builder.append_block_param(blocks.done, I64);
        Ok(self.builder.ins().icmp(condition, left, right))
    }

    pub(super) fn int_to_i64(&mut self, word: Value) -> Result<Value, Error> {
        let small = self.untag_integer(word);
        let is_big = self.masked(word, TAG_MASK);
        self.fast_unless(small, is_big, |this| this.call_leaf("kontra_int_to_i64", &[word]))
    }

    pub(super) fn i64_to_int(&mut self, integer: Value) -> Result<Value, Error> {
        self.immediate_or_else(integer, |this| this.call_allocating("kontra_i64_to_int", &[integer]))
    }

    /// The immediate for a raw integer, or the object that `make_object` gives if the integer does not fit one.
    pub(super) fn immediate_or_else(
        &mut self,
        integer: Value,
        make_object: impl FnOnce(&mut Self) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let word = self.tag_integer(integer);
        let round_trip = self.untag_integer(word);
        let is_too_large = self.builder.ins().icmp(IntCC::NotEqual, round_trip, integer);
        self.fast_unless(word, is_too_large, make_object)
    }
}
