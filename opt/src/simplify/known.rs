//! Case of a known constructor: a `case` whose scrutinee was built, or matched, on the way here takes its arm at once.
//!
//!     let p = Pair(a, b) in case p of { Pair(x, y) -> c }    ~>    c[a/x, b/y]
//!
//! What an arm teaches is not kept for a polymorphic scrutinee, since a later `case` may see it at another type.

use super::fold::is_comparison;
use super::{Fact, Simplifier};
use crate::facts::{Marked, atoms};
use kontra_cps::*;

impl Simplifier<'_> {
    /// The arm that is taken, if that is known, and the values of its fields.
    pub(super) fn chosen(&self, scrutinee: Atom, arms: &[Arm]) -> Option<(usize, Vec<Atom>)> {
        let (operand, fields) = match self.value(scrutinee) {
            _ if arms.first()?.pattern == Pattern::Default => return Some((0, Vec::new())),
            Some(Value::Construct(constructor, fields)) => (Operand::Constructor(*constructor), &fields[..]),
            _ => (Some(scrutinee.operand).filter(|_| scrutinee.var().is_none())?, &[][..]),
        };
        let fits = |arm: &Arm| match arm.pattern {
            Pattern::Constructor(constructor, _) => operand == Operand::Constructor(constructor),
            Pattern::Int(n) => operand == Operand::Int(n),
            Pattern::I64(n) => operand == Operand::I64(n),
            _ => true,
        };
        Some((arms.iter().position(fits)?, fields.iter().map(|&field| self.resolve(field)).collect()))
    }

    pub(super) fn case(&mut self, id: CommandId, scrutinee: Atom, mut arms: Vec<Arm>) {
        if let Some((index, fields)) = self.chosen(scrutinee, &arms).filter(|_| self.rules.known) {
            let taken = arms.swap_remove(index);
            taken.pattern.fields().iter().zip(fields).for_each(|(&var, field)| self.alias(var, field));
            arms.iter().for_each(|arm| self.release_command(arm.body));
            self.release(scrutinee);
            return self.become_(id, taken.body);
        }
        // A comparison gives 0 or 1, so its other arm knows which.
        let is_comparison = matches!(self.value(scrutinee), Some(&Value::Primitive(made, _)) if is_comparison(made));
        let otherwise =
            (is_comparison && matches!(arms[..], [Arm { pattern: Pattern::I64(0), .. }, _])).then_some(Operand::I64(1));
        for arm in &arms {
            self.scoped(arm.body, |this| {
                scrutinee.var().into_iter().for_each(|var| this.matched(var, &arm.pattern, otherwise))
            });
        }
        match &arms[..] {
            [Arm { pattern: Pattern::Constructor(constructor, fields), body, .. }]
                if self.rules.known
                    && self.program.siblings(*constructor).len() == 1
                    && fields.iter().all(|&field| self.variables[field].uses == 0) =>
            {
                self.release(scrutinee);
                self.program[id] = self.program.take(*body);
            }
            _ => self.program[id] = Command::Case(scrutinee, arms),
        }
    }

    fn matched(&mut self, var: Var, pattern: &Pattern, otherwise: Option<Operand>) {
        let literal = match pattern {
            Pattern::Constructor(constructor, fields) if !fields.is_empty() => {
                if self.variables[var].value.is_none() && !self.program.is_general(var) {
                    let value = Value::Construct(*constructor, atoms(fields));
                    self.offer(var, &value);
                    self.variables[var].value = Some(value);
                    self.facts.push(Fact::Value(var));
                }
                None
            }
            Pattern::Constructor(constructor, _) => Some(Operand::Constructor(*constructor)),
            Pattern::Int(n) => Some(Operand::Int(*n)),
            Pattern::I64(n) => Some(Operand::I64(*n)),
            _ => otherwise,
        };
        literal.filter(|_| self.rules.known).into_iter().for_each(|literal| self.learn(var, literal.into()));
    }
}
