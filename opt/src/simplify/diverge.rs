//! Calls that never return: what would have come after one is cut off, so an error path joins no other.
//!
//!     let fail(x, r) = raise x in … fail(e, j) …    ~>    … let never(v) = case 0 of {} in fail(e, never) …
//!
//! A new continuation that does nothing with its parameter fits any result, so typing is preserved.

use super::Simplifier;
use super::variable::State;
use crate::context::Code;
use kontra_cps::{Atom, Command, CommandId, Value, Var};

// These questions are asked at every call, so each search is short. To miss a failure only loses an optimisation.

/// How many `let`s may build an error's message before the call that reports it.
const MAX_SPINE: usize = 8;
/// How many commands of a function are searched for its one tail call.
const MAX_SEARCH: usize = 60;
/// How many tail calls are followed.
const MAX_TAIL_CALLS: u32 = 6;

impl Simplifier<'_> {
    /// Whether a function only reports an error. It is not inlined, or its callers would grow too large to be.
    pub(super) fn is_failure(&self, callee: Var) -> bool {
        self.rules.inline && self.never_returns(callee, MAX_TAIL_CALLS)
    }

    /// Whether a command goes straight on to report an error.
    pub(super) fn leads_to_failure(&self, id: CommandId) -> bool {
        let target = self.context.spine(id).take(MAX_SPINE).find_map(|id| self.context[id].target());
        target.and_then(|target| self.resolve(target).var()).is_some_and(|callee| self.is_failure(callee))
    }

    /// Whether a function or thunk ignores its return parameter, or only hands it to one that does.
    fn never_returns(&self, callee: Var, tail_calls: u32) -> bool {
        let variable = &self.variables[callee];
        let Some((parameters, body)) = variable.value.as_ref().and_then(Value::code) else { return false };
        let Some(result) = self.context.return_parameter(parameters) else { return false };
        match self.uses.get(result) {
            0 => variable.state() != State::Gone,
            1 if tail_calls > 0 && variable.state().is_available() => {
                self.tail_callee(body, result).is_some_and(|inner| self.never_returns(inner, tail_calls - 1))
            }
            _ => false,
        }
    }

    /// The function that a body passes its return parameter to.
    fn tail_callee(&self, body: CommandId, result: Var) -> Option<Var> {
        let mut commands = self.context.descendants(body).take(MAX_SEARCH).map(|id| &self.context[id]);
        let call = commands.find(|command| command.arguments().last() == Some(&result.into()))?;
        self.resolve(call.target()?).var()
    }

    /// Gives a dead end to a call or `force` that never returns. Tells whether it did, and so `id` needs another visit.
    pub(super) fn cut_off_return(&mut self, id: CommandId) -> bool {
        let Some(next) = self.unreached_return(&self.context[id]) else { return false };
        // Only a label shows how many results there are, and of which kinds.
        let Some((results, body)) = self.variables[next].value.as_ref().and_then(Value::code) else { return false };
        if !self.context.is_local(next) || self.context[body].is_unreachable() {
            return false;
        }

        let mut parameters = Vec::new();
        for &result in results {
            parameters.push(self.context.fresh_parameter(result));
        }
        let never = self.context.fresh_local("never");
        let body = self.context.add_near(id, Command::unreachable());
        self.context[id].substitute(|var| Atom::from(if var == next { never } else { var }));
        self.context.bind_before(id, Code { parameters, body }.bound_to(never));
        self.uses.add(never);
        self.release(next.into());
        true
    }

    /// The continuation of a call or `force` that never returns to it.
    fn unreached_return(&self, command: &Command) -> Option<Var> {
        if let Command::Force(thunk, next) = *command {
            return (!thunk.ready && self.is_failure(thunk.var()?)).then_some(next);
        }
        let next = command.arguments().last()?.var()?;
        self.is_failure(command.target()?).then_some(next)
    }
}
