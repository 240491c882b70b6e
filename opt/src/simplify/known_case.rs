//! Case of a known constructor: a `case` whose scrutinee was built, or matched, on the way here takes its arm at once.
//!
//!     let p = Pair(a, b) in case p of { Pair(x, y) -> c }    ~>    c[a/x, b/y]
//!
//! What an arm teaches is not kept for a polymorphic scrutinee, since a later `case` may see it at another type.

use super::fold::is_comparison;
use super::{Fact, Simplifier};
use crate::context::atoms;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Arm, Atom, Command, CommandId, Operand, Pattern, Value, Var};

/// The outcome of a `case`.
pub(super) struct Choice {
    /// The position of the arm that is taken.
    pub(super) arm: usize,
    /// The values of the fields that its pattern binds.
    pub(super) fields: Vec<Atom>,
}

/// The literal or constructor that a pattern asks for. `None` if it takes anything.
fn head(pattern: &Pattern) -> Option<Operand> {
    match *pattern {
        Pattern::Constructor(constructor, _) => Some(Operand::Constructor(constructor)),
        Pattern::Int(literal) => Some(Operand::Int(literal)),
        Pattern::I64(literal) => Some(Operand::I64(literal)),
        Pattern::Default => None,
        _ => unknown_variant(pattern),
    }
}

impl Simplifier<'_> {
    /// The outcome of a `case`, if it is known.
    pub(super) fn choose_arm(&self, scrutinee: Atom, arms: &[Arm]) -> Option<Choice> {
        if arms.first()?.pattern == Pattern::Default {
            return Some(Choice { arm: 0, fields: Vec::new() });
        }
        let (known_head, fields) = match self.value(scrutinee) {
            Some(Value::Construct(constructor, fields)) => (Operand::Constructor(*constructor), &fields[..]),
            _ if scrutinee.var().is_none() => (scrutinee.operand, &[][..]),
            _ => return None,
        };
        let arm = arms.iter().position(|arm| head(&arm.pattern).is_none_or(|wanted| wanted == known_head))?;
        let bound = &fields[..arms[arm].pattern.fields().len()];
        Some(Choice { arm, fields: bound.iter().map(|&field| self.resolve(field)).collect() })
    }

    pub(super) fn visit_case(&mut self, id: CommandId, scrutinee: Atom, mut arms: Vec<Arm>) {
        if self.rules.known_case
            && let Some(choice) = self.choose_arm(scrutinee, &arms)
        {
            let taken = arms.swap_remove(choice.arm);
            for (&var, field) in taken.pattern.fields().iter().zip(choice.fields) {
                self.alias(var, field);
            }
            for dropped in arms {
                self.release_command(dropped.body);
            }
            self.release(scrutinee);
            return self.visit_instead(id, taken.body);
        }

        let by_default = self.value_by_default(scrutinee, &arms);
        for arm in &arms {
            self.visit_scope(arm.body, |this| {
                if let Some(var) = scrutinee.var() {
                    this.learn_from_pattern(var, &arm.pattern, by_default);
                }
            });
        }

        if let [arm] = &arms[..]
            && self.rules.known_case
            && self.is_needless_match(&arm.pattern)
        {
            self.release(scrutinee);
            self.context.move_command(arm.body, id);
        } else {
            self.context[id] = Command::Case(scrutinee, arms);
        }
    }

    /// What the scrutinee must be if a default arm is taken. A comparison that does not give 0 gives 1.
    fn value_by_default(&self, scrutinee: Atom, arms: &[Arm]) -> Option<Operand> {
        let &Value::Primitive(primitive, _) = self.value(scrutinee)? else { return None };
        let tests_for_zero = matches!(arms, [Arm { pattern: Pattern::I64(0), .. }, _]);
        (is_comparison(primitive) && tests_for_zero).then_some(Operand::I64(1))
    }

    /// Whether a pattern cannot fail, and none of its fields is used.
    fn is_needless_match(&self, pattern: &Pattern) -> bool {
        let Pattern::Constructor(constructor, fields) = pattern else { return false };
        self.context.siblings(*constructor).len() == 1 && fields.iter().all(|&field| self.uses.get(field) == 0)
    }

    /// Records what a scrutinee is known to be inside the arm with this pattern.
    fn learn_from_pattern(&mut self, var: Var, pattern: &Pattern, by_default: Option<Operand>) {
        if let Pattern::Constructor(constructor, fields) = pattern
            && !fields.is_empty()
        {
            if self.variables[var].value.is_none() && !self.context.is_polymorphic(var) {
                let value = Value::Construct(*constructor, atoms(fields));
                self.make_available(var, &value);
                self.variables[var].value = Some(value);
                self.facts.push(Fact::Matched(var));
            }
        } else if self.rules.known_case
            && let Some(literal) = head(pattern).or(by_default)
        {
            self.learn(var, literal.into());
        }
    }
}
