//! Shrinking reductions: a dead binding goes, one that is used once moves to its use, and so does a mere forwarder.
//!
//!     let f(x) = c in f(a)             ~>    c[a/x]
//!     let lazy t(r) = c in force t(k)  ~>    c[k/r]
//!     let j(x) = k(x) in f(j)          ~>    f(k)
//!
//! A thunk moves only within its frame, or it might be evaluated more often. Typing is preserved, because a single use
//! needs a single instance of a scheme.

use super::Simplifier;
use super::variable::State;
use crate::context::Code;
use kontra_cps::analysis::Selector;
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};

impl Simplifier<'_> {
    /// Whether a variable's definition is deferred, and it has just one use.
    pub(super) fn awaits_only_use(&self, var: Var) -> bool {
        self.variables[var].state() == State::Deferred && self.uses.get(var) == 1
    }

    /// Whether a binding could be made here without being made more often, and without keeping more alive.
    pub(super) fn can_move_here(&self, var: Var) -> bool {
        let variable = &self.variables[var];
        // A label allocates nothing, so it may enter another frame.
        let is_made_no_more_often = variable.place.frame == self.place.frame || self.context.is_local(var);
        !variable.is_recursive && is_made_no_more_often && !self.selects_from_shared_record(var)
    }

    /// Whether a variable is a selector whose record has other uses. The collector can evaluate a selector once it
    /// exists, so making it later would keep the record's other fields alive for longer.
    fn selects_from_shared_record(&self, var: Var) -> bool {
        let Some(value) = &self.variables[var].value else { return false };
        let Some(selector) = Selector::of(self.context, value) else { return false };
        self.resolve(selector.record).var().is_none_or(|record| self.uses.get(record) != 1)
    }

    /// Takes the code of a continuation or thunk whose only use is the command being visited. It adjusts `self.place`
    /// for the visit of that code.
    pub(super) fn take_code(&mut self, var: Var) -> Option<Code> {
        if !self.awaits_only_use(var) {
            return None;
        }
        let variable = &self.variables[var];
        let value = variable.value.as_ref()?;
        if matches!(value, Value::Thunk(..)) && !(self.context.is_pure() && self.can_move_here(var)) {
            return None;
        }
        // The report of an error stays out of other functions, which it would make too large to inline.
        if variable.place.frame != self.place.frame && self.is_failure(var) {
            return None;
        }
        let (parameters, body) = value.code()?;
        let code = Code::new(parameters, body);

        self.place.inlining_depth = variable.place.inlining_depth;
        // A label outside a loop runs once, wherever the jump to it is.
        if self.context.is_pure() && self.context.is_local(var) && !variable.is_recursive {
            self.place.frame = variable.place.frame;
        }
        self.variables[var].set_state(State::Gone);
        Some(code)
    }

    /// Moves in front of a command the first binding that waits for it. If there was one, `id` must be visited again.
    pub(super) fn move_binding_here(&mut self, id: CommandId) -> bool {
        let mut found = None;
        self.context[id].for_each_use(|var| {
            if found.is_none() && self.awaits_only_use(var) && self.can_move_here(var) {
                found = Some(var);
            }
        });
        let Some(var) = found else { return false };
        let variable = &mut self.variables[var];
        let value = variable.value.take().expect("a deferred binding has its definition");
        variable.set_state(State::Gone);
        variable.has_just_moved = true;
        self.context.bind_before(id, Binding::new(var, value));
        true
    }

    /// The continuation or thunk that a definition only forwards to.
    pub(super) fn eta_reduce(&self, var: Var, value: &Value) -> Option<Atom> {
        if !self.rules.shrink || self.context.is_opaque(var) {
            return None;
        }
        let (parameters, body) = value.code()?;
        let is_passed_on = |argument: Atom, parameter: Var| self.resolve(argument) == parameter.into();
        let target = if let Value::Thunk(result, _) = *value {
            // In a program that is not pure, the two thunks could keep different values.
            let Command::Force(thunk, next) = self.context[body] else { return None };
            if !self.context.is_pure() || !is_passed_on(next.into(), result) {
                return None;
            }
            if self.context.is_weak(self.resolve(thunk)) {
                return None;
            }
            thunk
        } else {
            let Command::Jump(target, ref arguments) = self.context[body] else { return None };
            let mut pairs = arguments.iter().zip(parameters);
            if arguments.len() != parameters.len() || !pairs.all(|(&argument, &own)| is_passed_on(argument, own)) {
                return None;
            }
            target.into()
        };
        let target = self.resolve(target);
        let is_parameter = target.var().is_some_and(|var| parameters.contains(&var));
        if is_parameter { None } else { Some(target) }
    }
}
