//! Recognises the code that only reports an error.

use crate::context::Context;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Command, CommandId, Value};

/// How many tail calls are followed. An error's message is passed on only a few times before it is raised.
const MAX_TAIL_CALLS: usize = 4;

/// Whether a command only makes some objects and then fails.
pub(crate) fn is_failure(context: &Context, occurrences: &Occurrences, mut id: CommandId) -> bool {
    for _ in 0..MAX_TAIL_CALLS {
        let Some(last) = context.spine(id).last().map(|last| &context[last]) else { return false };
        if matches!(last, Command::Raise(_)) || last.is_unreachable() {
            return true;
        }
        if let Command::Force(thunk, _) = *last {
            let definition = thunk.var().and_then(|var| occurrences.definition(context, var));
            let Some(&Value::Thunk(_, body)) = definition else { return false };
            id = body;
            continue;
        }
        if let Some(next) = last.arguments().last().and_then(|atom| atom.var())
            && let Some(point) = occurrences.continuation(context, next)
            && context[point.body].is_unreachable()
        {
            return true;
        }

        let Some(callee) = last.target().and_then(|var| occurrences.continuation(context, var)) else { return false };
        if context.return_parameter(callee.parameters).is_some_and(|result| occurrences.uses(result) == 0) {
            return true;
        }
        id = callee.body;
    }
    false
}
