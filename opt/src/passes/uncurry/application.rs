//! Recognises a return point that only applies the result that it gets.

use crate::analysis::effects::{is_cheap_primitive, only_allocates};
use crate::analysis::forcing::Forcing;
use crate::context::{Context, atoms};
use kontra_cps::analysis::{Continuation, Occurrences};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Command, CommandId, ConstructorId, Pattern, Primitive, Value, Var};

/// A return point that unwraps its parameter from any newtypes and boxes, and then jumps to it.
#[derive(Clone)]
pub(super) struct Application {
    /// The constructors that it takes off, the outermost first. It forces the field of each box.
    pub(super) wrappers: Vec<ConstructorId>,
    /// The `let`s on the way to the jump. They do not use the result, and may as well be made before the call.
    pub(super) groups: Vec<CommandId>,
    /// The jump to the unwrapped result.
    pub(super) jump: CommandId,
    /// The arguments of that jump.
    pub(super) arguments: Vec<Atom>,
}

/// A return point that only unwraps its parameter from a newtype, and hands the field to another local. A lazy match
/// on a newtype leaves one.
pub(super) struct Unwrapping {
    newtype: ConstructorId,
    pub(super) next: Var,
}

impl Unwrapping {
    pub(super) fn of(context: &Context, occurrences: &Occurrences, point: Var) -> Option<Self> {
        let label = transparent_label(context, occurrences, point)?;
        let Command::Case(scrutinee, arms) = &context[label.body] else { return None };
        let arm = arms.first()?;
        let Pattern::Constructor(newtype, ref fields) = arm.pattern else { return None };
        let Command::Jump(next, ref arguments) = context[arm.body] else { return None };
        let only_unwraps = atoms(label.parameters) == [*scrutinee] && *arguments == atoms(fields);
        if only_unwraps && context.is_newtype(newtype) { Some(Self { newtype, next }) } else { None }
    }

    /// What the point does, given what the next one does.
    pub(super) fn followed_by(&self, mut application: Application) -> Application {
        application.wrappers.insert(0, self.newtype);
        application
    }
}

impl Application {
    pub(super) fn of(context: &Context, occurrences: &Occurrences, point: Var) -> Option<Self> {
        let label = transparent_label(context, occurrences, point)?;
        // The subject is the result, as far as it has been unwrapped. It must be used for nothing else.
        let &[mut subject] = label.parameters else { return None };
        let mut id = label.body;
        let mut wrappers = Vec::new();
        let mut groups = Vec::new();
        while occurrences.uses(subject) == 1 {
            let command = &context[id];
            match command {
                Command::Jump(target, arguments) if *target == subject => {
                    // A first-class continuation is passed no local, and is no function to merge with.
                    if !context.is_local(arguments.last()?.var()?) {
                        return None;
                    }
                    return Some(Self { wrappers, groups, jump: id, arguments: arguments.clone() });
                }
                Command::Case(scrutinee, arms) if scrutinee.var() == Some(subject) => {
                    let arm = arms.first()?;
                    let Pattern::Constructor(constructor, ref fields) = arm.pattern else { return None };
                    wrappers.push(constructor);
                    if context.is_newtype(constructor) {
                        subject = fields[0];
                        id = arm.body;
                    } else if context.is_box(constructor) {
                        let forcing = sole_forcing(context, occurrences, fields[0], arm.body)?;
                        subject = forcing.value;
                        id = forcing.rest;
                    } else {
                        return None;
                    }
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

fn transparent_label<'c>(context: &'c Context, occurrences: &Occurrences, point: Var) -> Option<Continuation<'c>> {
    if !context.is_local(point) || context.is_opaque(point) {
        return None;
    }
    occurrences.continuation(context, point)
}

/// The `force` that a command starts with, if that is the only use of this thunk.
fn sole_forcing(context: &Context, occurrences: &Occurrences, thunk: Var, id: CommandId) -> Option<Forcing> {
    let forcing = Forcing::at(context, id)?;
    if forcing.thunk != thunk.into() || occurrences.uses(thunk) != 1 || context.is_opaque(forcing.point) {
        return None;
    }
    Some(forcing)
}

fn can_precede_call(context: &Context, value: &Value) -> bool {
    // If the call returns twice, each time must have a thunk of its own.
    if matches!(value, Value::Thunk(..)) {
        return context.is_bracketed();
    }
    let makes_token = matches!(value, Value::Primitive(Primitive::World | Primitive::WorldAssume, _));
    only_allocates(value) || is_cheap_primitive(value) || makes_token
}
