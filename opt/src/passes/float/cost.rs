//! Judges whether work is worth a thunk: whether it may loop.
//!
//! A lazy producer that takes constant time for each cell, such as an enumeration, is not. Reading its cells back would
//! cost as much as making them again, and it could no longer be fused with its consumer.

use crate::context::Context;
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Command, CommandId, Value, Var};
use rustc_hash::FxHashSet;

/// Work that leads to more commands than this is costly even without a loop.
const MAX_CHEAP_COMMANDS: usize = 400;

/// The definition of `exit` runs after the work, so it does not count.
pub(super) fn is_costly(context: &Context, occurrences: &Occurrences, work: CommandId, exit: Option<Var>) -> bool {
    let mut search =
        Search { context, occurrences, exit, entered: FxHashSet::default(), steps_left: MAX_CHEAP_COMMANDS };
    search.may_loop(work, &mut Vec::new())
}

struct Search<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    exit: Option<Var>,
    /// The functions that have been read, or are being read.
    entered: FxHashSet<Var>,
    steps_left: usize,
}

impl Search<'_> {
    /// `callers` has the functions that have been entered since the innermost thunk.
    fn may_loop(&mut self, id: CommandId, callers: &mut Vec<Var>) -> bool {
        if self.steps_left == 0 {
            return true;
        }
        self.steps_left -= 1;
        let context = self.context;
        let command = &context[id];
        if let Some(callee) = command.target() {
            return !context.is_local(callee) && self.call_may_loop(callee, callers);
        }

        for binding in command.bindings() {
            let Some((_, body)) = binding.value.code() else { continue };
            let may_loop = if matches!(binding.value, Value::Thunk(..)) {
                ensure_sufficient_stack(|| self.may_loop(body, &mut Vec::new()))
            } else if context.is_local(binding.var) && Some(binding.var) != self.exit {
                matches!(command, Command::LetRec(..)) || ensure_sufficient_stack(|| self.may_loop(body, callers))
            } else {
                // A function is read where it is called.
                false
            };
            if may_loop {
                return true;
            }
        }
        let arms = command.arms().iter().map(|arm| arm.body);
        let mut rest = arms.chain(command.group().map(|(_, body)| body));
        rest.any(|child| ensure_sufficient_stack(|| self.may_loop(child, callers)))
    }

    fn call_may_loop(&mut self, callee: Var, callers: &mut Vec<Var>) -> bool {
        let Some(function) = self.occurrences.continuation(self.context, callee) else { return true };
        if !self.entered.insert(callee) {
            return callers.contains(&callee);
        }
        callers.push(callee);
        let may_loop = ensure_sufficient_stack(|| self.may_loop(function.body, callers));
        callers.pop();
        may_loop
    }
}
