//! Rewrites a copy of a thunk's body into an attempt, which either finds the result or makes the thunk.

use super::outlook::Step;
use crate::context::{Code, Context};
use kontra_cps::{Arm, Atom, Binding, Command, CommandId, Pattern, Primitive, Representation, Span, Value, Var};

pub(super) struct Attempt<'c> {
    context: &'c mut Context,
    /// The local that the code returns to. It is given a thunk instead of a value.
    result: Var,
    /// The label to go to on giving up.
    delay: Var,
    /// The labels that the attempt may go to, `delay` among them.
    reached: Vec<Var>,
}

impl<'c> Attempt<'c> {
    /// Makes an attempt of some code that returns to `result`. If it gives up, it returns the thunk `fallback`.
    pub(super) fn make(context: &'c mut Context, code: CommandId, result: Var, fallback: Binding) -> CommandId {
        let delay = context.fresh_local("delay");
        let mut attempt = Self { context, result, delay, reached: Vec::new() };
        attempt.rewrite(code);
        if !attempt.reached.contains(&delay) {
            return code;
        }
        let context = attempt.context;
        let finish = context.add_near(code, Command::Jump(result, vec![fallback.var.into()]));
        let body = context.add_near(code, Command::Let(fallback, finish));
        context.add_near(code, Command::Let(Code::new(&[], body).bound_to(delay), code))
    }

    /// It follows the same paths as the code's `Outlook`, whose size bounds the recursion.
    fn rewrite(&mut self, id: CommandId) {
        match Step::of(self.context, id, self.result) {
            Step::Finish(thunk) => self.context[id] = Command::Jump(self.result, vec![thunk]),
            Step::Goto(label) => self.reached.push(label),
            Step::Test { thunk, label } => {
                self.reached.push(label);
                let is_evaluated = self.context.fresh("n", Representation::I64, Span::default());
                self.give_up_on_zero(id, is_evaluated.into());
                let test = Value::Primitive(Primitive::LazyEvaluated, vec![thunk]);
                self.context.bind_before(id, Binding::new(is_evaluated, test));
            }
            Step::Label { label, body, rest } => {
                self.rewrite(rest);
                if self.reached.contains(&label) {
                    self.rewrite(body);
                } else {
                    self.context.unbind(id);
                }
            }
            Step::Bind { rest } => self.rewrite(rest),
            Step::Divide { divisor, rest } => {
                self.rewrite(rest);
                self.give_up_on_zero(id, divisor);
            }
            Step::Branch => self.branch(id),
            Step::GiveUp => self.context[id] = self.give_up(),
        }
    }

    fn give_up(&mut self) -> Command {
        self.reached.push(self.delay);
        Command::Jump(self.delay, Vec::new())
    }

    /// Makes a command run only if a raw integer is not zero.
    fn give_up_on_zero(&mut self, id: CommandId, number: Atom) {
        let command = self.context.take(id);
        let go_on = self.context.add_near(id, command);
        let give_up = self.give_up();
        let give_up = self.context.add_near(id, give_up);
        let arms = vec![Arm::new(Pattern::I64(0), give_up), Arm::new(Pattern::Default, go_on)];
        self.context[id] = Command::Case(number, arms);
    }

    /// A `case` with no fitting arm would stop the program, so it gets one that gives up.
    fn branch(&mut self, id: CommandId) {
        let arms = self.context[id].arms().to_vec();
        for arm in &arms {
            self.rewrite(arm.body);
        }
        if !self.is_exhaustive(&arms) {
            let give_up = self.give_up();
            let give_up = self.context.add_near(id, give_up);
            let Command::Case(_, arms) = &mut self.context[id] else { unreachable!("it was found as a `case`") };
            arms.push(Arm::new(Pattern::Default, give_up));
        }
    }

    fn is_exhaustive(&self, arms: &[Arm]) -> bool {
        if arms.iter().any(|arm| arm.pattern == Pattern::Default) {
            return true;
        }
        let Pattern::Constructor(first, _) = arms[0].pattern else { return false };
        let has_arm =
            |wanted| arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(own, _) if own == wanted));
        self.context.siblings(first).iter().copied().all(has_arm)
    }
}
