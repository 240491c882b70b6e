//! Recognises a return point that only applies the result that it gets.

use crate::analysis::effects::{is_cheap_primitive, only_allocates};
use crate::context::Context;
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Command, CommandId, ConstructorId, Pattern, Primitive, Value, Var};

/// A return point that unwraps its parameter from any newtypes, and then jumps to it.
pub(super) struct Application {
    /// The newtypes that it unwraps, the outermost first.
    pub(super) newtypes: Vec<ConstructorId>,
    /// The `let`s on the way to the jump. They do not use the result, and may as well be made before the call.
    pub(super) groups: Vec<CommandId>,
    /// The jump to the unwrapped result.
    pub(super) jump: CommandId,
    /// The arguments of that jump.
    pub(super) arguments: Vec<Atom>,
}

impl Application {
    pub(super) fn of(context: &Context, occurrences: &Occurrences, point: Var) -> Option<Self> {
        if !context.is_local(point) || context.is_opaque(point) {
            return None;
        }
        let label = occurrences.continuation(context, point)?;
        // The subject is the result, as far as it has been unwrapped. It must be used for nothing else.
        let &[mut subject] = label.parameters else { return None };
        let mut id = label.body;
        let mut newtypes = Vec::new();
        let mut groups = Vec::new();
        while occurrences.uses(subject) == 1 {
            let command = &context[id];
            match command {
                Command::Jump(target, arguments) if *target == subject => {
                    // A first-class continuation is passed no local, and is no function to merge with.
                    if !context.is_local(arguments.last()?.var()?) {
                        return None;
                    }
                    return Some(Self { newtypes, groups, jump: id, arguments: arguments.clone() });
                }
                Command::Case(scrutinee, arms) if scrutinee.var() == Some(subject) => {
                    let arm = arms.first()?;
                    let Pattern::Constructor(constructor, ref fields) = arm.pattern else { return None };
                    if !context.is_newtype(constructor) {
                        return None;
                    }
                    newtypes.push(constructor);
                    subject = fields[0];
                    id = arm.body;
                }
                Command::Let(_, body) | Command::LetRec(_, body) => {
                    if !command.bindings().iter().all(|binding| can_precede_call(context, &binding.value)) {
                        return None;
                    }
                    if !command.bindings().is_empty() {
                        groups.push(id);
                    }
                    id = *body;
                }
                Command::Jump(..) | Command::Case(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {
                    return None;
                }
                _ => unknown_variant(command),
            }
        }
        None
    }
}

fn can_precede_call(context: &Context, value: &Value) -> bool {
    // If the call returns twice, each time must have a thunk of its own.
    if matches!(value, Value::Thunk(..)) {
        return context.is_bracketed();
    }
    let makes_token = matches!(value, Value::Primitive(Primitive::World | Primitive::WorldAssume, _));
    only_allocates(value) || is_cheap_primitive(value) || makes_token
}
