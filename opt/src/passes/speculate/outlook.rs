//! Reads the body of a thunk, for how far it could be run before it is known to be needed.

use crate::analysis::effects::{is_cheap_primitive, is_removable};
use crate::context::Context;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Binding, Command, CommandId, Effect, Type, Value, Var};

/// The most commands that are copied for one thunk: enough for some arithmetic on three or four boxed operands.
const MAX_ATTEMPT: usize = 24;

/// What an attempt does with one command.
pub(super) enum Step {
    /// It has the result, as a thunk that may or may not be evaluated.
    Finish(Atom),
    /// It goes to one of its own labels.
    Goto(Var),
    /// It goes to one of its own labels with the value of a thunk, if that is evaluated.
    Test {
        thunk: Atom,
        label: Var,
    },
    /// It binds a label.
    Label {
        label: Var,
        body: CommandId,
        rest: CommandId,
    },
    /// It binds something that costs little.
    Bind {
        rest: CommandId,
    },
    /// It divides raw integers, if the divisor is not zero.
    Divide {
        divisor: Atom,
        rest: CommandId,
    },
    /// It takes an arm, if there is one that fits.
    Branch,
    GiveUp,
}

impl Step {
    /// The step for a command of some code that returns to `result`.
    pub(super) fn of(context: &Context, id: CommandId, result: Var) -> Self {
        match context[id] {
            Command::Jump(target, ref arguments) if target == result => Step::Finish(Atom::ready(arguments[0])),
            Command::Jump(target, _) if context.is_local(target) => Step::Goto(target),
            Command::Force(thunk, _) if context.is_weak(thunk) => Step::GiveUp,
            Command::Force(thunk, next) if next == result => Step::Finish(thunk),
            Command::Force(thunk, label) => Step::Test { thunk, label },
            Command::Let(ref binding, rest) => Self::of_binding(context, binding, rest),
            Command::LetRec(ref members, rest) if members.is_empty() => Step::Bind { rest },
            Command::Case(_, ref arms) if !arms.is_empty() => Step::Branch,
            Command::Jump(..) | Command::LetRec(..) | Command::Case(..) | Command::Raise(_) | Command::Catch(_) => {
                Step::GiveUp
            }
            ref command => unknown_variant(command),
        }
    }

    fn of_binding(context: &Context, binding: &Binding, rest: CommandId) -> Self {
        let value = &binding.value;
        if context.is_opaque(binding.var) {
            return Step::GiveUp;
        }
        if let Value::Continuation(_, body) = *value
            && context.is_local(binding.var)
        {
            return Step::Label { label: binding.var, body, rest };
        }
        if let Value::Primitive(primitive, operands) = value
            && primitive.effect() == Effect::Divides
            && *primitive.result() == Type::I64
        {
            let cannot_fail = is_removable(context, value);
            return if cannot_fail { Step::Bind { rest } } else { Step::Divide { divisor: operands[1], rest } };
        }
        // A thunk or a function inside would be compiled twice.
        if matches!(value, Value::Construct(..)) || is_cheap_primitive(value) {
            Step::Bind { rest }
        } else {
            Step::GiveUp
        }
    }
}

/// What an attempt would meet.
#[derive(Default)]
pub(super) struct Outlook {
    /// Some path gives a result.
    pub(super) succeeds: bool,
    /// The thunks that must be found evaluated.
    pub(super) tested: Vec<Var>,
    /// The commands that it cannot run.
    pub(super) obstacles: Vec<CommandId>,
}

impl Outlook {
    /// Gives nothing if the attempt would be too large.
    pub(super) fn of(context: &Context, code: CommandId, result: Var) -> Option<Self> {
        let outlook = Outlook::default();
        let mut reader = Reader { context, result, commands_left: MAX_ATTEMPT, reached: Vec::new(), outlook };
        reader.read(code)?;
        Some(reader.outlook)
    }
}

struct Reader<'c> {
    context: &'c Context,
    result: Var,
    /// This bounds the recursion too.
    commands_left: usize,
    /// The labels that the attempt may go to.
    reached: Vec<Var>,
    outlook: Outlook,
}

impl Reader<'_> {
    fn read(&mut self, id: CommandId) -> Option<()> {
        let context = self.context;
        self.commands_left = self.commands_left.checked_sub(1)?;
        match Step::of(context, id, self.result) {
            Step::Finish(_) => self.outlook.succeeds = true,
            Step::Goto(label) => self.reached.push(label),
            Step::Test { thunk, label } => {
                self.outlook.tested.extend(thunk.var());
                self.reached.push(label);
            }
            Step::Label { label, body, rest } => {
                self.read(rest)?;
                if self.reached.contains(&label) {
                    self.read(body)?;
                }
            }
            Step::Bind { rest } | Step::Divide { rest, .. } => self.read(rest)?,
            Step::Branch => {
                for arm in context[id].arms() {
                    self.read(arm.body)?;
                }
            }
            Step::GiveUp => self.outlook.obstacles.push(id),
        }
        Some(())
    }
}
