//! Lowers a `case` without a branch, if its two arms only do a little arithmetic and then make the same jump.
//!
//! Such a `case` tends to depend on data, as `max` and the step of a binary search do, so its branch would often be
//! mispredicted. Both arms are computed, which nothing can observe, and conditional moves pick the arguments.

use super::{Lowering, Next};
use crate::Error;
use crate::shape::representation;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use kontra_cps::{
    self as cps, Arm, Atom, Command, CommandId, Operand, Pattern, Primitive, Program, Representation, Var,
};

/// The most operations in one arm. With more, the wasted arm would cost too much where the branch is predictable.
const MAX_OPERATIONS: usize = 3;
/// The most arguments in which the two jumps differ, since each takes a conditional move.
const MAX_SELECTIONS: usize = 2;

/// An arm that computes a few raw integers, and jumps.
struct CheapArm<'a> {
    lets: Vec<CommandId>,
    target: Var,
    arguments: &'a [Atom],
}

impl<'a> CheapArm<'a> {
    fn of(program: &'a Program, start: CommandId) -> Option<Self> {
        let mut lets = Vec::new();
        for id in program.spine(start).take(MAX_OPERATIONS + 1) {
            if let Command::Jump(target, arguments) = &program[id] {
                return Some(Self { lets, target: *target, arguments });
            }
            let Command::Let(binding, _) = &program[id] else { return None };
            if !matches!(binding.value, cps::Value::Primitive(primitive, _) if is_cheap(primitive)) {
                return None;
            }
            lets.push(id);
        }
        None
    }
}

/// Whether a primitive is one quick instruction that cannot fail.
pub(super) fn is_cheap(primitive: Primitive) -> bool {
    use Primitive::{I64Add, I64And, I64Mul, I64Or, I64Shl, I64Shr, I64Sub, I64Ushr, I64Xor};
    matches!(primitive, I64Add | I64Sub | I64Mul | I64And | I64Or | I64Xor | I64Shl | I64Shr | I64Ushr)
}

/// A `case` on a raw integer that needs no branch.
pub(super) struct Selection<'a> {
    number: i64,
    if_equal: CheapArm<'a>,
    otherwise: CheapArm<'a>,
}

impl<'a> Selection<'a> {
    pub(super) fn of(program: &'a Program, arms: &[Arm]) -> Option<Self> {
        let [Arm { pattern: Pattern::I64(number), body, .. }, other @ Arm { pattern: Pattern::Default, .. }] = arms
        else {
            return None;
        };
        let if_equal = CheapArm::of(program, *body)?;
        let otherwise = CheapArm::of(program, other.body)?;
        if if_equal.target != otherwise.target || if_equal.arguments.len() != otherwise.arguments.len() {
            return None;
        }

        // Selecting a pointer would hold up the loads that follow it, which a guessed branch lets start.
        let mut selections = 0;
        for (a, b) in if_equal.arguments.iter().zip(otherwise.arguments) {
            if a != b {
                if representation(program, a.operand) != Representation::I64 {
                    return None;
                }
                selections += 1;
            }
        }
        if selections > MAX_SELECTIONS { None } else { Some(Self { number: *number, if_equal, otherwise }) }
    }
}

impl Lowering<'_> {
    pub(super) fn lower_selection(&mut self, scrutinee: Operand, selection: &Selection) -> Result<Next, Error> {
        let Selection { number, if_equal, otherwise } = selection;
        for &id in if_equal.lets.iter().chain(&otherwise.lets) {
            self.lower_lets(id)?;
        }

        let mut values = Vec::new();
        for (a, b) in if_equal.arguments.iter().zip(otherwise.arguments) {
            if self.plan.is_passed(a.operand) {
                let mut value = self.operand(a.operand);
                if a != b {
                    let other = self.operand(b.operand);
                    value = self.select_by_number(scrutinee, *number, value, other);
                }
                values.push(value);
            }
        }
        self.jump_with_values(if_equal.target, if_equal.arguments, values)
    }

    fn select_by_number(&mut self, scrutinee: Operand, number: i64, if_equal: Value, otherwise: Value) -> Value {
        let condition = if let Operand::Var(var) = scrutinee { self.conditions.get(&var).copied() } else { None };
        match (condition, number) {
            (Some(condition), 1) => self.builder.ins().select(condition, if_equal, otherwise),
            (Some(condition), 0) => self.builder.ins().select(condition, otherwise, if_equal),
            _ => {
                let value = self.operand(scrutinee);
                let is_equal = self.builder.ins().icmp_imm_s(IntCC::Equal, value, number);
                self.builder.ins().select(is_equal, if_equal, otherwise)
            }
        }
    }
}
