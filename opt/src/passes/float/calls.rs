//! Recognises the work that ends in a call.
//!
//! That is a call by itself, or what is left of an inlined thunk that fills an array: a `world.assume`, and all from
//! there to the last call that is given a token. What follows is in that call's return point, which can move out.

use super::inputs::{MAX_COMMANDS, Work};
use super::survey::{Survey, has_existentials};
use crate::context::Context;
use kontra_cps::{Binding, Command, CommandId, Pattern, Primitive, Representation, Value, Var};

pub(super) struct Call {
    pub(super) callee: Var,
    pub(super) work: Work,
}

/// The work that starts at a command, if it has one of the two forms.
pub(super) fn call_at(survey: &Survey, site: CommandId) -> Option<Call> {
    let context = survey.context;
    let is_assumption = |binding: &Binding| matches!(binding.value, Value::Primitive(Primitive::WorldAssume, _));
    if !context[site].bindings().iter().any(is_assumption) {
        return as_call(survey, site, site);
    }

    let has_token = |id: CommandId| {
        let mut arguments = context[id].arguments().iter();
        arguments.any(|&argument| context.representation_of(argument) == Representation::World)
    };
    for id in own_commands(context, site, None) {
        if has_token(id)
            && let Some(call) = as_call(survey, site, id)
            && survey.occurrences.uses(call.work.exit) == 1
            && exit_can_move_out(survey, call.work)
        {
            return returns_at_one_type(survey, call.work).then_some(call);
        }
    }
    None
}

/// The work from `site` to the command `id`, if that is a call.
fn as_call(survey: &Survey, site: CommandId, id: CommandId) -> Option<Call> {
    let context = survey.context;
    let callee = context[id].target()?;
    let (last, others) = context[id].arguments().split_last()?;
    // An unknown function without arguments is what a floated call has become, if its results are packed.
    let may_unpack = others.is_empty() && survey.occurrences.binder(callee).is_none();
    if context.is_local(callee) || may_unpack {
        return None;
    }
    Some(Call { callee, work: Work { site, exit: last.var()? } })
}

/// The first commands under `site` that are in no function or thunk of their own, and not in the label `except`.
fn own_commands(context: &Context, site: CommandId, except: Option<Var>) -> Vec<CommandId> {
    let mut commands = Vec::new();
    let mut pending = vec![site];
    while commands.len() < MAX_COMMANDS
        && let Some(id) = pending.pop()
    {
        commands.push(id);
        for binding in context[id].bindings() {
            if context.is_local(binding.var) && Some(binding.var) != except {
                pending.extend(binding.value.code().map(|(_, body)| body));
            }
        }
        pending.extend(context[id].arms().iter().map(|arm| arm.body));
        pending.extend(context[id].group().map(|(_, body)| body));
    }
    commands
}

/// Whether the exit is bound outside the work, or uses nothing that the work binds.
fn exit_can_move_out(survey: &Survey, work: Work) -> bool {
    let Survey { context, positions, bound_at, .. } = survey;
    let Some(binder) = work.exit_binder(survey) else { return true };
    let Command::Let(Binding { value: Value::Continuation(_, body), .. }, _) = context[binder] else { return false };
    let in_work = positions[work.site]..positions[binder];
    let mut is_independent = context.size_up_to(body, MAX_COMMANDS) <= MAX_COMMANDS;
    for id in context.descendants(body).take(MAX_COMMANDS) {
        context[id].for_each_use(|var| is_independent &= !in_work.contains(&bound_at[var]));
    }
    is_independent
}

/// Whether the one use of the exit has one type, as a thunk's result must. It could have several under a label that is
/// used at several types, and a rigid one under a pattern with existentials.
fn returns_at_one_type(survey: &Survey, work: Work) -> bool {
    let context = survey.context;
    let commands = own_commands(context, work.site, Some(work.exit));
    let has_closed_type = |parameter: Var| {
        context.representation(parameter) == Representation::I64
            || commands.iter().any(|&id| matches_closed_type(context, &context[id], parameter))
    };
    for &id in &commands {
        if context[id].arms().iter().any(|arm| has_existentials(context, &arm.pattern)) {
            return false;
        }
        for binding in context[id].bindings() {
            if context.is_local(binding.var)
                && survey.occurrences.uses(binding.var) > 1
                && let Some((parameters, _)) = binding.value.code()
                && !parameters.iter().all(|&parameter| has_closed_type(parameter))
            {
                return false;
            }
        }
    }
    true
}

/// Whether a command matches a variable with a constructor whose type has no parameters.
fn matches_closed_type(context: &Context, command: &Command, var: Var) -> bool {
    let Command::Case(scrutinee, arms) = command else { return false };
    let is_closed = |pattern: &Pattern| matches!(*pattern, Pattern::Constructor(constructor, _) if context[context[constructor].data].parameters == 0);
    *scrutinee == var.into() && arms.iter().any(|arm| is_closed(&arm.pattern))
}
