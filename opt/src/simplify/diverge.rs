//! Calls that never return: what would have come after one is cut off, so an error path joins no other.
//!
//!     let fail(x, r) = raise x in … fail(e, j) …    ~>    … let never(v) = case 0 of {} in fail(e, never) …
//!
//! A new continuation that does nothing with its parameter fits any result, so typing is preserved.

use super::{Simplifier, State};
use crate::facts::Marked;
use kontra_cps::*;

const MAX_SPINE: usize = 8;
const MAX_SEARCH: usize = 60;
const MAX_DEPTH: u32 = 6;

impl Simplifier<'_> {
    /// Whether a function or thunk ignores its return parameter, or only hands it to one that does.
    fn never_returns(&self, callee: Var, depth: u32) -> Option<bool> {
        let variable = &self.variables[callee];
        let (parameters, body) = variable.value.as_ref().filter(|_| variable.state != State::Gone)?.code()?;
        let result = parameters.last().filter(|&&last| self.program.is_local(last))?;
        let takes_result = |id| match &self.program[id] {
            Command::Jump(inner, arguments) if arguments.last() == Some(&(*result).into()) => Some(*inner),
            _ => None,
        };
        Some(match self.variables[*result].uses {
            0 => true,
            1 if depth > 0 && variable.state != State::Opaque => {
                let inner = self.program.descendants(body).take(MAX_SEARCH).find_map(takes_result)?;
                self.never_returns(self.resolve(inner.into()).var()?, depth - 1)?
            }
            _ => false,
        })
    }

    /// Whether a function only reports an error. It is not inlined, or its callers would grow too large to be.
    pub(super) fn is_failure(&self, callee: Var) -> bool {
        self.rules.inline && self.never_returns(callee, MAX_DEPTH) == Some(true)
    }

    /// Whether a command goes straight on to report an error.
    pub(super) fn leads_to_failure(&self, id: CommandId) -> bool {
        self.program.spine(id).take(MAX_SPINE).any(|id| match self.program[id] {
            Command::Jump(target, _) => self.resolve(target.into()).var().is_some_and(|var| self.is_failure(var)),
            _ => false,
        })
    }

    /// Rewrites the call or `force` at `id`, if it never returns.
    pub(super) fn cut_off(&mut self, id: CommandId, callee: Var, next: Var) -> Option<()> {
        let is_ignored = self.rules.inline && self.never_returns(callee, MAX_DEPTH)?;
        let code = self.variables[next].value.as_ref().and_then(Value::code);
        let is_cut =
            code.is_some_and(|(_, body)| matches!(&self.program[body], Command::Case(_, arms) if arms.is_empty()));
        // Only a label shows how many results there are, and of which kinds.
        let results = Vec::from(code.filter(|_| is_ignored && !is_cut && self.program.is_local(next))?.0);
        let results: Vec<_> = results.into_iter().map(|result| self.program.new_parameter(result)).collect();
        let (never, end) = (self.program.new_local("never"), Command::Case(Operand::Int(0).into(), Vec::new()));
        let definition = Value::Continuation(results, self.program.add_near(id, end));
        self.program[id].substitute(|var| if var == next { never } else { var }.into());
        self.program.bind_before(id, Binding::new(never, definition));
        self.retain(never.into());
        self.release(next.into());
        Some(())
    }
}
