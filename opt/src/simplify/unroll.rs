//! Unrolling, a part of inlining: a small loop takes its first turn at a call that builds the constructor it matches.
//!
//!     let c = Cons(x, &Nil) in append(&c, ys, k)    ~>    let d = Cons(x, ys) in k(d)
//!
//! The constructor is then never built. Each turn uses one up, so unrolling ends. Typing is preserved, because the loop
//! has no signature (docs/ir.md, "What preserves typing").

use super::Simplifier;
use super::variable::{Frame, State};
use crate::context::Code;
use kontra_cps::{Arm, Atom, Command, CommandId, Operand, Value, Var};

/// The most commands that all the turns at one call may copy. A longer list takes less code as data, and in a larger
/// loop the constructor that is saved hardly counts.
const BUDGET: usize = 30;

/// The `case` with which a function starts.
struct Match<'a> {
    /// The position of the parameter that it tests.
    index: usize,
    arms: &'a [Arm],
}

impl Simplifier<'_> {
    /// The code of a loop, if this call should get a copy of it.
    pub(super) fn loop_to_unroll(&self, target: Var, arguments: &[Atom]) -> Option<Code> {
        let is_hot = self.place.frame != Frame::TOP_LEVEL && !self.place.is_cold;
        if !is_hot || self.variables[target].state() != State::Visited || self.context.is_local(target) {
            return None;
        }
        let (parameters, body) = self.value(target.into())?.code()?;
        let Match { index, arms } = self.first_match(parameters, body)?;
        let argument = arguments[index];
        let is_literal = matches!(argument.operand, Operand::Constructor(_));
        let turns = if is_literal { 1 } else { self.chain_length(argument)? };
        if turns * self.context.size_up_to(body, BUDGET) > BUDGET.min(self.fuel) {
            return None;
        }

        // A literal is not used up, so its arm must end the loop.
        let arm = &arms[self.choose_arm(argument, arms)?.arm];
        let ends_loop = || self.context.descendants(arm.body).all(|id| self.context[id].count_uses(target) == 0);
        let is_finite = if is_literal { ends_loop() } else { self.only_descends(target, index, parameters, body) };
        is_finite.then(|| Code::new(parameters, body))
    }

    /// Looks past the `force` of a parameter.
    fn first_match(&self, parameters: &[Var], body: CommandId) -> Option<Match<'_>> {
        let position = |atom: Atom| parameters.iter().position(|&parameter| atom == parameter.into());
        if let Command::Case(scrutinee, arms) = &self.context[body] {
            return Some(Match { index: position(*scrutinee)?, arms });
        }
        let Command::Let(point, rest) = &self.context[body] else { return None };
        let Command::Force(thunk, next) = self.context[*rest] else { return None };
        let (&[value], after) = point.value.code()? else { return None };
        let Command::Case(scrutinee, arms) = &self.context[after] else { return None };
        if next != point.var || *scrutinee != value.into() {
            return None;
        }
        Some(Match { index: position(thunk)?, arms })
    }

    /// How many cells an atom leads to through last fields, if it is a cell that is built for this one use.
    fn chain_length(&self, first: Atom) -> Option<usize> {
        let &Value::Construct(constructor, _) = self.value(first)? else { return None };
        if !self.awaits_only_use(first.var()?) || self.context.is_product(constructor) {
            return None;
        }
        let mut length = 0;
        let mut cell = first;
        while length <= BUDGET
            && let Some(Value::Construct(_, fields)) = self.value(cell)
            && let Some(&last) = fields.last()
        {
            length += 1;
            cell = self.resolve(last);
        }
        Some(length.max(1))
    }

    /// Whether a loop has no other inside, and only ever passes itself something that it has not built, at `index`.
    fn only_descends(&self, target: Var, index: usize, parameters: &[Var], body: CommandId) -> bool {
        let mut built = vec![parameters[index]];
        for id in self.context.descendants(body) {
            let command = &self.context[id];
            if matches!(command, Command::LetRec(..)) {
                return false;
            }
            built.extend(command.bindings().iter().map(|binding| binding.var));
            if command.target() == Some(target)
                && command.arguments()[index].var().is_none_or(|var| built.contains(&var))
            {
                return false;
            }
        }
        true
    }
}
