//! Checks that each local is used only by its *owner*: the innermost function or thunk around its binder. A pure
//! program treats its tokens likewise.

use super::is_token;
use crate::{Binding, CommandId, Primitive, Program, Value, Var};
use cranelift_entity::{EntitySet, SecondaryMap};

/// What a program must not have. The first keeps it from being bracketed, and the others from being pure.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    CapturedLocal,
    CapturedToken,
    /// `world()` inside a function or a thunk.
    MadeToken,
    /// A token in a constructor.
    StoredToken,
}

/// One place where a rule is broken.
#[derive(Clone, Copy)]
pub(super) struct Breach {
    pub(super) rule: Rule,
    /// The local or the token.
    pub(super) var: Var,
    pub(super) command: CommandId,
    /// The innermost function or thunk around the command, or `k` if there is none.
    pub(super) owner: Var,
}

/// A command that is still to be checked.
struct Pending {
    command: CommandId,
    owner: Var,
}

/// Reports each breach under a division, in the order of the text.
pub(super) fn for_each_breach(program: &Program, locals: &EntitySet<Var>, mut report: impl FnMut(Breach)) {
    let top = program.halt();
    let mut owners = SecondaryMap::<Var, Var>::with_default(top);
    owners.resize(program.variable_count());
    let mut pending = vec![Pending { command: program.root(), owner: top }];
    while let Some(Pending { command: id, owner }) = pending.pop() {
        let command = &program[id];
        let mut breach = |rule, var| report(Breach { rule, var, command: id, owner });

        // The children go on the stack in reverse, and what they bind gets its owner.
        if let Some((_, body)) = command.group() {
            pending.push(Pending { command: body, owner });
        }
        for arm in command.arms().iter().rev() {
            for &field in arm.pattern.fields() {
                owners[field] = owner;
            }
            pending.push(Pending { command: arm.body, owner });
        }
        for Binding { var, value } in command.bindings().iter().rev() {
            owners[*var] = owner;
            if let Some((parameters, body)) = value.code() {
                let inner_owner = if locals.contains(*var) { owner } else { *var };
                for &parameter in parameters {
                    owners[parameter] = inner_owner;
                }
                pending.push(Pending { command: body, owner: inner_owner });
            }
        }

        // Check what the command itself binds and uses.
        for Binding { var, value } in command.bindings() {
            if matches!(value, Value::Primitive(Primitive::World, _)) && owner != top {
                breach(Rule::MadeToken, *var);
            }
            if let Value::Construct(_, fields) = value
                && let Some(token) = fields.iter().filter_map(|field| field.var()).find(|&var| is_token(program, var))
            {
                breach(Rule::StoredToken, token);
            }
        }
        command.for_each_use(|var| {
            if owners[var] == owner {
                return;
            }
            if locals.contains(var) {
                breach(Rule::CapturedLocal, var);
            } else if is_token(program, var) {
                breach(Rule::CapturedToken, var);
            }
        });
    }
}
