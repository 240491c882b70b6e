//! Shrinking reductions: a dead binding goes, one that is used once moves to its use, and so does a mere forwarder.
//!
//!     let f(x) = c in f(a)             ~>    c[a/x]
//!     let lazy t(r) = c in force t(k)  ~>    c[k/r]
//!     let j(x) = k(x) in f(j)          ~>    f(k)
//!
//! A thunk moves only within its frame, or it might be evaluated more often. Typing is preserved, because a single use
//! needs a single instance of a scheme.

use super::{Simplifier, State};
use crate::facts::Marked;
use kontra_cps::*;

impl Simplifier<'_> {
    pub(super) fn is_removable(&self, value: &Value) -> bool {
        match value {
            Value::Primitive(primitive, atoms) => match primitive.effect() {
                Effect::Divides => matches!(atoms[1].operand, Operand::I64(n) | Operand::Int(n) if n != 0),
                effect => effect != Effect::Writes,
            },
            Value::Foreign(function, _) => !self.program[*function].has_effect(),
            _ => true,
        }
    }

    /// Takes away one use, and then whatever has no use left.
    pub(super) fn release(&mut self, atom: Atom) {
        let Some(var) = self.resolve(atom).var() else { return };
        let variable = &mut self.variables[var];
        variable.uses = variable.uses.saturating_sub(1);
        if variable.uses == 0
            && matches!(variable.state, State::Waiting | State::Visited)
            && let Some(value) = variable.value.clone().filter(|value| self.is_removable(value))
        {
            self.variables[var].state = State::Gone;
            support::ensure_sufficient_stack(|| self.release_value(&value));
        }
    }

    pub(super) fn release_value(&mut self, value: &Value) {
        value.atoms().iter().for_each(|&atom| self.release(atom));
        value.code().into_iter().for_each(|(_, body)| self.release_command(body));
    }

    pub(super) fn release_command(&mut self, id: CommandId) {
        let mut used = Vec::new();
        self.program.descendants(id).for_each(|id| self.program[id].for_each_use(|var| used.push(var)));
        used.into_iter().for_each(|var| self.release(var.into()));
    }

    pub(super) fn is_waiting(&self, var: Var) -> bool {
        self.variables[var].state == State::Waiting && self.variables[var].uses == 1
    }

    /// Whether a binding could be made here without being made more often. A selector from a shared record stays
    /// where it is, a thunk that the collector can cut short. Made later, it would keep the other fields until then.
    pub(super) fn can_move(&self, var: Var) -> bool {
        let variable = &self.variables[var];
        let selection = variable.value.as_ref().and_then(|value| self.program.selection(value));
        let uses = |record: Var| Some(self.variables[self.resolve(record.into()).var()?].uses);
        selection.is_none_or(|(record, ..)| uses(record) == Some(1))
            && !variable.is_recursive
            && (variable.place.frame == self.place.frame || self.program.is_local(var))
    }

    /// The code of a continuation or thunk whose only use this is.
    pub(super) fn take_once(&mut self, var: Var) -> Option<(Vec<Var>, CommandId)> {
        let variable = &self.variables[var];
        let value = variable.value.as_ref().filter(|_| self.is_waiting(var))?;
        let is_held = matches!(value, Value::Thunk(..)) && !(self.is_pure && self.can_move(var));
        if is_held || variable.place.frame != self.place.frame && self.is_failure(var) {
            return None;
        }
        let code = value.code().map(|(parameters, body)| (parameters.into(), body))?;
        self.place.depth = variable.place.depth;
        // A label outside a loop runs once, wherever the jump to it is.
        if self.is_pure && self.program.is_local(var) && !variable.is_recursive {
            self.place.frame = variable.place.frame;
        }
        self.variables[var].state = State::Gone;
        Some(code)
    }

    /// Moves a waiting binding that a command uses in front of it, and tells whether there was one.
    pub(super) fn place_waiting(&mut self, id: CommandId) -> bool {
        let mut found = None;
        self.program[id]
            .for_each_use(|var| found = found.or((self.is_waiting(var) && self.can_move(var)).then_some(var)));
        let Some((var, value)) = found.and_then(|var| Some((var, self.variables[var].value.take()?))) else {
            return false;
        };
        (self.variables[var].state, self.variables[var].is_placed) = (State::Gone, true);
        self.program.bind_before(id, Binding::new(var, value));
        true
    }

    /// Eta reduction.
    pub(super) fn forwarded(&self, value: &Value) -> Option<Atom> {
        let (parameters, body) = value.code().filter(|_| self.rules.shrink)?;
        let is = |atom: Atom, var: Var| self.resolve(atom) == var.into();
        let target = match (value, &self.program[body]) {
            (Value::Thunk(result, _), Command::Force(thunk, next)) if self.is_pure && is((*next).into(), *result) => {
                *thunk
            }
            (Value::Continuation(..), Command::Jump(target, arguments)) if arguments.len() == parameters.len() => {
                arguments
                    .iter()
                    .zip(parameters)
                    .all(|(&argument, &parameter)| is(argument, parameter))
                    .then_some(*target)?
                    .into()
            }
            _ => return None,
        };
        Some(self.resolve(target)).filter(|target| target.var().is_none_or(|var| !parameters.contains(&var)))
    }
}
