//! Finds what each function returns.

use super::flow::Flow;
use crate::context::Context;
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::{Continuation, Occurrences};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Catch, Command, Var};

/// A function that is called, and all of whose results are accounted for.
pub(crate) struct Returner<'c> {
    pub(crate) function: Continuation<'c>,
    /// Its return parameter, with the values that it returns and the return parameters of its tail callees.
    pub(crate) flow: Flow,
    /// Whether it also returns the value of a thunk.
    pub(crate) ends_in_force: bool,
}

/// What reaches one local.
#[derive(Clone, Default)]
struct Arrivals {
    sources: Vec<Atom>,
    /// It is the continuation of a `force` that may return.
    from_force: bool,
    /// It gets something that is not tracked, such as the result of an unknown function or of a `catch`.
    from_unknown: bool,
}

/// The functions whose results are known, in the order of the text.
pub(crate) fn returners<'c>(context: &'c Context, occurrences: &Occurrences) -> Vec<Returner<'c>> {
    let mut analysis = Analysis { context, occurrences, arrivals: SecondaryMap::new() };
    for &id in occurrences.commands() {
        analysis.command(&context[id]);
    }

    let mut returners = Vec::new();
    for function in occurrences.continuations(context) {
        let Some(result) = context.return_parameter(function.parameters) else { continue };
        let arrivals = std::mem::take(&mut analysis.arrivals[result]);
        if !arrivals.from_unknown && !occurrences.calls(function.var).is_empty() {
            let flow = Flow { var: result, sources: arrivals.sources };
            returners.push(Returner { function, flow, ends_in_force: arrivals.from_force });
        }
    }
    returners
}

struct Analysis<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    arrivals: SecondaryMap<Var, Arrivals>,
}

impl Analysis<'_> {
    fn command(&mut self, command: &Command) {
        match command {
            Command::Jump(target, arguments) => self.jump(*target, arguments),
            Command::Force(thunk, next) => {
                let diverges = !thunk.ready && thunk.var().is_some_and(|var| self.never_returns(var));
                self.arrivals[*next].from_force |= !diverges;
            }
            Command::Catch(variables) => self.arrivals[Catch::from(*variables).continuation].from_unknown = true,
            Command::Let(..) | Command::LetRec(..) | Command::Case(..) | Command::Raise(_) => {}
            _ => unknown_variant(command),
        }
    }

    fn jump(&mut self, target: Var, arguments: &[Atom]) {
        // Whatever the callee returns arrives at the call's last argument.
        if let Some(next) = arguments.last().and_then(|last| last.var())
            && self.context.is_local(next)
        {
            match self.return_parameter(target) {
                Some(_) if self.never_returns(target) => {}
                Some(result) => self.arrivals[next].sources.push(result.into()),
                None => self.arrivals[next].from_unknown = true,
            }
        } else if let [value] = *arguments {
            self.arrivals[target].sources.push(value);
        } else {
            self.arrivals[target].from_unknown = true;
        }
    }

    fn return_parameter(&self, callee: Var) -> Option<Var> {
        let (parameters, _) = self.occurrences.definition(self.context, callee)?.code()?;
        self.context.return_parameter(parameters)
    }

    /// Whether nothing arrives at the return parameter of a function or a thunk. This is known only for a plain `let`:
    /// commands are read in the order of the text, so its definition has been read whole before any use of it.
    fn never_returns(&self, callee: Var) -> bool {
        let Some(result) = self.return_parameter(callee) else { return false };
        let is_read_whole =
            self.occurrences.binder(callee).is_some_and(|id| matches!(self.context[id], Command::Let(..)));
        let arrivals = &self.arrivals[result];
        is_read_whole && arrivals.sources.is_empty() && !arrivals.from_force && !arrivals.from_unknown
    }
}
