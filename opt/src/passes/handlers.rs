//! Known handlers: a `catch` whose body calls and forces nothing needs no frame, and each `raise` in it is a jump.
//!
//!     let f(v, r) = (… raise e … r(x) …) in catch f(w, k) with h    ~>    … h(e, w, k) … k(x) …
//!
//! Typing is preserved, because this is inlining, and the handler already took the type of every exception.

use crate::context::{Code, Context};
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Catch, Command, CommandId};

/// The largest body that is copied, in commands, if the `catch` is its only use and so the original goes.
const MAX_ONLY_USE: usize = 500;
const MAX_SHARED: usize = 20;

/// With this C function a program asks for Ctrl-C to be raised, which may then happen in any loop.
const CATCH_INTERRUPTS: &str = "kontra_catch_interrupts";

pub(crate) fn handlers(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let may_be_interrupted = context.foreigns().any(|(_, function)| function.symbol == CATCH_INTERRUPTS);
    // An inner `catch` goes first, since it would keep an outer one.
    for &id in occurrences.commands().iter().rev() {
        let Some(catch) = context[id].as_catch() else { continue };
        let Some((parameters, body)) = occurrences.unfolding(context, catch.body).and_then(|value| value.code()) else {
            continue;
        };
        let max_size = if occurrences.uses(catch.body) == 1 { MAX_ONLY_USE } else { MAX_SHARED };
        if context.return_parameter(parameters).is_none() || context.size_up_to(body, max_size) > max_size {
            continue;
        }
        let commands = own_commands(context, body);
        if commands.iter().all(|&id| raises_only_by_itself(context, &context[id], may_be_interrupted)) {
            let code = Code::new(parameters, body);
            inline_body(context, id, catch, &code);
        }
    }
}

/// The commands of a function and of its labels.
fn own_commands(context: &Context, body: CommandId) -> Vec<CommandId> {
    let mut commands = vec![body];
    let mut next = 0;
    while let Some(&id) = commands.get(next) {
        let command = &context[id];
        let labels = command.bindings().iter().filter(|binding| context.is_local(binding.var));
        commands.extend(labels.filter_map(|label| label.value.code()).map(|(_, body)| body));
        commands.extend(command.arms().iter().map(|arm| arm.body));
        commands.extend(command.group().map(|(_, body)| body));
        next += 1;
    }
    commands
}

/// Whether a command runs no other code that could raise, or that could leave with the handler still in force.
fn raises_only_by_itself(context: &Context, command: &Command, may_be_interrupted: bool) -> bool {
    match command {
        Command::Jump(target, _) => context.is_local(*target),
        Command::Force(thunk, next) => thunk.ready && context.is_local(*next),
        Command::LetRec(members, _) => {
            !may_be_interrupted || !members.iter().any(|member| context.is_local(member.var))
        }
        Command::Let(..) | Command::Case(..) | Command::Raise(_) => true,
        Command::Catch(_) => false,
        _ => unknown_variant(command),
    }
}

fn inline_body(context: &mut Context, id: CommandId, catch: Catch, code: &Code) {
    let copy = context.instantiate(code, &[catch.token.into(), catch.continuation.into()]);
    for own in own_commands(context, copy) {
        if let Command::Raise(exception) = context[own] {
            context[own] = Command::Jump(catch.handler, vec![exception, catch.token.into(), catch.continuation.into()]);
        }
    }
    context.move_command(copy, id);
}
