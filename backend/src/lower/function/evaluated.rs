//! Lowers a branch on `lazy.evaluated`, so that a `force` of the same thunk after it costs nothing.

use super::Lowering;
use crate::Error;
use crate::closure::Role;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Command, CommandId, Pattern, Primitive, Value, Var};

/// `let e = lazy.evaluated(thunk) in case e of { 0i64 -> delayed | _ -> evaluated }`, with no other use of `e`.
pub(super) struct EvaluatedTest {
    thunk: Var,
    delayed: CommandId,
    evaluated: CommandId,
}

impl Lowering<'_> {
    pub(super) fn evaluated_test(&self, id: CommandId) -> Option<EvaluatedTest> {
        let program = self.plan.program;
        let Command::Let(binding, body) = &program[id] else { return None };
        let Value::Primitive(Primitive::LazyEvaluated, operands) = &binding.value else { return None };
        let Command::Case(scrutinee, arms) = &program[*body] else { return None };
        let [zero, other] = &arms[..] else { return None };
        let is_branch = zero.pattern == Pattern::I64(0) && other.pattern == Pattern::Default;
        if !is_branch || *scrutinee != binding.var.into() || self.plan.uses(binding.var) != 1 {
            return None;
        }
        Some(EvaluatedTest { thunk: operands[0].var()?, delayed: zero.body, evaluated: other.body })
    }

    /// Lowers the test and its first arm. Gives the second, which goes on in the current block.
    pub(super) fn lower_evaluated_test(&mut self, test: EvaluatedTest) -> Result<CommandId, Error> {
        let word = self.variable(test.thunk);
        let delayed = self.builder.create_block();
        let value = self.value_or_leave(word, delayed);
        let evaluated = self.builder.create_block();
        self.jump(evaluated, &[]);

        self.builder.switch_to_block(delayed);
        let at_branch = self.path.clone();
        ensure_sufficient_stack(|| self.lower_command(test.delayed))?;
        self.path = at_branch;

        // The value stands for the thunk from here on. A static thunk has no place that could hold it.
        self.builder.switch_to_block(evaluated);
        if self.plan.role(test.thunk) == Role::Dynamic {
            self.define(test.thunk, value);
            self.path.evaluated = Some(test.thunk);
        }
        Ok(test.evaluated)
    }
}
