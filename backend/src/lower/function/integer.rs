//! Lowers the common operations on `int`s. Immediates are handled inline, and big integers by the runtime.
//!
//! An immediate is its number times four, so most operations work on the words as they are. The fast path has no heap
//! check, and keeps nothing in a register across the slow path's call: that spills and reloads for itself.

use super::Lowering;
use super::emit::SlowPath;
use super::frame::Detour;
use super::object::BOX_BYTES;
use crate::Error;
use crate::contract::{CONTENTS_WORD, HEADER_WORD, Header, POINTER_TAG, TAG_MASK, displacement};
use crate::lower::word_signature;
use crate::shape::immediate;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, CommandId, Operand, Primitive, Var};

/// An operation on `int`s whose slow path calls the runtime.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IntOperation {
    Add,
    Sub,
    Mul,
    Quot,
    Rem,
    And,
    Or,
    Xor,
    FromI64,
    Compare(IntCC),
}

impl IntOperation {
    #[expect(clippy::wildcard_enum_match_arm, reason = "`Lowering::operation` names every primitive")]
    pub(super) fn of(primitive: Primitive) -> Option<Self> {
        Some(match primitive {
            Primitive::IntAdd => IntOperation::Add,
            Primitive::IntSub => IntOperation::Sub,
            Primitive::IntMul => IntOperation::Mul,
            Primitive::IntQuot => IntOperation::Quot,
            Primitive::IntRem => IntOperation::Rem,
            Primitive::IntAnd => IntOperation::And,
            Primitive::IntOr => IntOperation::Or,
            Primitive::IntXor => IntOperation::Xor,
            Primitive::I64ToInt => IntOperation::FromI64,
            Primitive::IntEq => IntOperation::Compare(IntCC::Equal),
            Primitive::IntLt => IntOperation::Compare(IntCC::SignedLessThan),
            Primitive::IntLe => IntOperation::Compare(IntCC::SignedLessThanOrEqual),
            _ => return None,
        })
    }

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
            IntOperation::FromI64 => "kontra_i64_to_int",
            IntOperation::Compare(_) => "kontra_int_compare",
        }
    }
}

#[derive(Clone, Copy)]
struct IntOperand {
    word: Value,
    /// Whether it is known to be an immediate, and not the least.
    is_small: bool,
    is_positive_literal: bool,
}

/// The operation that a command binds a variable to. One with a single operand has it twice.
#[derive(Clone, Copy)]
struct IntBinding {
    var: Var,
    operation: IntOperation,
    a: IntOperand,
    b: IntOperand,
}

impl Lowering<'_> {
    /// The result of the command `id`, which binds `var`. That of a comparison is a condition.
    pub(super) fn int_operation(
        &mut self,
        id: CommandId,
        var: Var,
        operation: IntOperation,
        operands: &[Atom],
    ) -> Result<Value, Error> {
        // Where very many variables are live, spilling them all in each slow path would cost more than one heap check.
        let live = self.plan.few_live_after(id);
        if live.is_none() && !matches!(operation, IntOperation::Compare(_)) {
            self.reserve(id, BOX_BYTES)?;
        }
        let a = self.int_operand(operands[0].operand);
        let b = self.int_operand(operands[operands.len() - 1].operand);
        let binding = IntBinding { var, operation, a, b };
        if let IntOperation::Compare(condition) = operation {
            if a.is_small || b.is_small {
                return Ok(self.compare_with_small(condition, a, b));
            }
            return self.compare_ints(binding, condition, live);
        }

        let is_bounded_by_b =
            operation == IntOperation::Rem && b.is_small || operation == IntOperation::And && b.is_positive_literal;
        if is_bounded_by_b {
            self.small_ints.insert(var);
        }
        let detour = self.begin_int_detour(binding, live);
        let blocks = self.slow_path();
        let result = self.operation_on_immediates(binding, blocks.slow);
        self.join_fast_path(detour.as_ref(), blocks, &[result]);

        if matches!(operation, IntOperation::Quot | IntOperation::Rem) && !b.is_positive_literal {
            self.stop_if_zero(b.word)?;
        }
        let result = if detour.is_some() {
            self.call_collecting(operation.routine(), a.word, b.word)?
        } else {
            self.call_allocating(operation.routine(), &[a.word, b.word])?
        };
        self.join_slow_path(detour, blocks, &[result]);
        Ok(self.builder.append_block_param(blocks.done, I64))
    }

    fn int_operand(&mut self, operand: Operand) -> IntOperand {
        let literal = if let Operand::Int(literal) = operand { immediate(literal) } else { None };
        let literal = literal.filter(|&word| word != i64::MIN);
        let is_small = literal.is_some() || matches!(operand, Operand::Var(var) if self.small_ints.contains(&var));
        IntOperand { word: self.operand(operand), is_small, is_positive_literal: literal.is_some_and(|word| word > 0) }
    }

    fn begin_int_detour(&mut self, binding: IntBinding, live: Option<Vec<Var>>) -> Option<Detour> {
        let mut live = live?;
        live.retain(|&var| var != binding.var);
        let roots = self.retain_live_roots(&live);
        Some(self.begin_detour(&roots))
    }

    /// Ends the fast path, and starts the slow one.
    fn join_fast_path(&mut self, detour: Option<&Detour>, blocks: SlowPath, results: &[Value]) {
        let held = detour.map_or(&[][..], |detour| &detour.held_values);
        self.jump(blocks.done, &[held, results].concat());
        self.builder.switch_to_block(blocks.slow);
        if detour.is_some() {
            self.spill_all();
        }
    }

    /// Ends the slow path, and goes on where the two meet. The caller adds a parameter there for each result.
    fn join_slow_path(&mut self, detour: Option<Detour>, blocks: SlowPath, results: &[Value]) {
        if let Some(detour) = detour {
            self.end_detour_keeping_room(detour, blocks.done, results);
        } else {
            self.jump(blocks.done, results);
            self.builder.switch_to_block(blocks.done);
        }
    }

    /// Calls an allocating routine through a stub, which then collects if the nursery is full.
    fn call_collecting(&mut self, symbol: &str, a: Value, b: Value) -> Result<Value, Error> {
        let routine = self.runtime_callee(symbol, &word_signature(CallConv::SystemV, 2))?;
        let routine = self.builder.ins().func_addr(I64, routine);
        let stub = self.runtime_callee("kontra_int_call", &word_signature(CallConv::Tail, 3))?;
        let call = self.builder.ins().call(stub, &[a, b, routine]);
        Ok(self.builder.inst_results(call)[0])
    }

    fn stop_if_zero(&mut self, divisor: Value) -> Result<(), Error> {
        let by_zero = self.cold_block();
        let rest = self.cold_block();
        self.builder.ins().brif(divisor, rest, &[], by_zero, &[]);
        self.builder.switch_to_block(by_zero);
        self.call_fatal("kontra_division_by_zero")?;
        self.builder.switch_to_block(rest);
        Ok(())
    }

    /// Leaves for the slow path unless both operands are immediates.
    fn leave_if_big(&mut self, a: IntOperand, b: IntOperand, slow: Block) {
        let unknown = match (a.is_small, b.is_small) {
            (true, true) => return,
            (true, false) => b.word,
            (false, true) => a.word,
            (false, false) => self.builder.ins().bor(a.word, b.word),
        };
        let is_big = self.masked(unknown, TAG_MASK);
        self.leave_if(is_big, slow);
    }

    /// The fast path of an operation that gives an `int`.
    fn operation_on_immediates(&mut self, binding: IntBinding, slow: Block) -> Value {
        let IntBinding { operation, a, b, .. } = binding;
        if operation == IntOperation::FromI64 {
            let (word, is_too_large) = self.try_to_tag(a.word);
            self.leave_if(is_too_large, slow);
            return word;
        }
        self.leave_if_big(a, b, slow);
        if matches!(operation, IntOperation::Quot | IntOperation::Rem) && !b.is_positive_literal {
            // A divisor of 0 stops the program, and one of -1 can overflow. One test leaves both to the slow path.
            let is_awkward = self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, b.word, 0);
            self.leave_if(is_awkward, slow);
        }

        let (result, has_overflowed) = match operation {
            // Cranelift would turn the overflow flag into a byte and test that, where one comparison will do.
            IntOperation::Add if b.is_positive_literal => {
                let sum = self.builder.ins().iadd(a.word, b.word);
                (sum, self.builder.ins().icmp(IntCC::SignedLessThan, sum, a.word))
            }
            IntOperation::Sub if b.is_positive_literal => {
                let difference = self.builder.ins().isub(a.word, b.word);
                (difference, self.builder.ins().icmp(IntCC::SignedGreaterThan, difference, a.word))
            }
            IntOperation::Add => self.builder.ins().sadd_overflow(a.word, b.word),
            IntOperation::Sub => self.builder.ins().ssub_overflow(a.word, b.word),
            IntOperation::Mul => {
                // Only one factor must be tagged. Untagging a literal costs nothing.
                let (tagged, other) = if a.is_small { (b, a) } else { (a, b) };
                let untagged = self.untag_integer(other.word);
                self.builder.ins().smul_overflow(tagged.word, untagged)
            }
            IntOperation::Quot => {
                // The two factors of four cancel.
                let quotient = self.builder.ins().sdiv(a.word, b.word);
                return self.tag_integer(quotient);
            }
            IntOperation::Rem => return self.builder.ins().srem(a.word, b.word),
            IntOperation::And => return self.builder.ins().band(a.word, b.word),
            IntOperation::Or => return self.builder.ins().bor(a.word, b.word),
            IntOperation::Xor => return self.builder.ins().bxor(a.word, b.word),
            IntOperation::FromI64 | IntOperation::Compare(_) => unreachable!("those have been dealt with"),
        };
        self.leave_if(has_overflowed, slow);
        result
    }

    /// A comparison with an immediate needs no call. Each number has one form, so an immediate equals only itself, and a
    /// big integer is above or below all immediates by its sign.
    fn compare_with_small(&mut self, condition: IntCC, a: IntOperand, b: IntOperand) -> Value {
        if condition == IntCC::Equal || (a.is_small && b.is_small) {
            return self.builder.ins().icmp(condition, a.word, b.word);
        }
        let (condition, unknown, small) = if a.is_small { (condition.swap_args(), b, a) } else { (condition, a, b) };
        let blocks = self.slow_path();
        let is_big = self.masked(unknown.word, TAG_MASK);
        self.branch_to_slow_path(is_big, blocks, &[unknown.word]);

        // In its place goes a word on the same side of the immediate. There is one, since that is not the least.
        self.builder.switch_to_block(blocks.slow);
        let is_negative = self.is_negative_big(unknown.word);
        let below = self.builder.ins().iadd_imm_s(small.word, -1);
        let above = self.builder.ins().iadd_imm_s(small.word, 1);
        let stand_in = self.builder.ins().select(is_negative, below, above);
        self.jump(blocks.done, &[stand_in]);
        self.builder.switch_to_block(blocks.done);
        let word = self.builder.append_block_param(blocks.done, I64);
        self.builder.ins().icmp(condition, word, small.word)
    }

    fn compare_ints(&mut self, binding: IntBinding, condition: IntCC, live: Option<Vec<Var>>) -> Result<Value, Error> {
        let IntBinding { a, b, .. } = binding;
        let detour = self.begin_int_detour(binding, live);
        let blocks = self.slow_path();
        self.leave_if_big(a, b, blocks.slow);
        self.join_fast_path(detour.as_ref(), blocks, &[a.word, b.word]);

        // The slow path replaces `a` and `b` by their order (-1, 0 or 1) and 0, which compare as they do. So the one
        // comparison comes after the paths meet, where Cranelift can fuse it with a branch.
        let order = self.call_leaf(binding.operation.routine(), &[a.word, b.word])?;
        let zero = self.word(0);
        self.join_slow_path(detour, blocks, &[order, zero]);
        let left = self.builder.append_block_param(blocks.done, I64);
        let right = self.builder.append_block_param(blocks.done, I64);
        Ok(self.builder.ins().icmp(condition, left, right))
    }

    /// Whether an `int` equals a literal that is no immediate.
    pub(super) fn equals_big_literal(&mut self, word: Value, literal: i64) -> Result<Value, Error> {
        let big = self.operand(Operand::Int(literal));
        let order = self.call_leaf("kontra_int_compare", &[word, big])?;
        Ok(self.is_zero(order))
    }

    /// A word that is zero unless a big integer is negative.
    fn is_negative_big(&mut self, big: Value) -> Value {
        let offset = displacement(POINTER_TAG, HEADER_WORD) + Header::EXTRA_BYTE;
        self.builder.ins().uload8(I64, MemFlagsData::trusted(), big, offset)
    }

    pub(super) fn int_to_i64(&mut self, word: Value) -> Result<Value, Error> {
        let small = self.untag_integer(word);
        let is_big = self.masked(word, TAG_MASK);
        self.fast_unless(small, is_big, |this| {
            let low_limb = this.load(word, POINTER_TAG, CONTENTS_WORD);
            let negated = this.builder.ins().ineg(low_limb);
            let is_negative = this.is_negative_big(word);
            Ok(this.builder.ins().select(is_negative, negated, low_limb))
        })
    }

    /// The immediate for a raw integer, and the condition that the integer does not fit one.
    pub(super) fn try_to_tag(&mut self, integer: Value) -> (Value, Value) {
        let word = self.tag_integer(integer);
        let round_trip = self.untag_integer(word);
        (word, self.builder.ins().icmp(IntCC::NotEqual, round_trip, integer))
    }
}
