//! Visits a `let`: whether its binding goes, waits for its use, or is visited where it stands.

use super::{Simplifier, State, Variable};
use crate::facts::Marked;
use kontra_cps::*;

impl Simplifier<'_> {
    /// Visits the body of a continuation or a thunk.
    fn definition(&mut self, var: Var) {
        let Variable { ref value, place, is_recursive, runs_once, receives, .. } = self.variables[var];
        let is_thunk = matches!(value, Some(Value::Thunk(..)));
        let Some((first, body)) =
            value.as_ref().and_then(Value::code).map(|(parameters, body)| (parameters.first().copied(), body))
        else {
            return;
        };
        (self.variables[var].state, self.variables[var].profile) = (State::Opaque, None);
        self.scoped(body, |this| {
            this.place = place;

            if !this.is_pure || !is_thunk && !runs_once && (is_recursive || !this.program.is_local(var)) {
                this.frames += 1;
                this.place.frame = this.frames;
            }
            if let (Some(thunk), Some(value)) = (receives, first) {
                this.learn(thunk, Atom::ready(value));
            }
        });
        self.variables[var].state = State::Visited;
    }

    pub(super) fn bind(&mut self, id: CommandId, binding: Binding, body: CommandId) {
        let Binding { var, mut value, .. } = binding;
        let is_placed = std::mem::take(&mut self.variables[var].is_placed);
        if let Some(atom) = self.fold(&mut value).or_else(|| self.earlier(&value)).or_else(|| self.forwarded(&value)) {
            self.alias(var, atom);
        }
        if self.variables[var].uses == 0 && self.is_removable(&value) {
            self.release_value(&value);
            return self.become_(id, body);
        }
        let is_movable = self.rules.shrink && !matches!(value, Value::Primitive(..) | Value::Foreign(..));
        // A test waits in any case, since most of its jumps may yet go elsewhere.
        let is_test = || {
            self.program.is_local(var)
                && value
                    .code()
                    .is_some_and(|(_, body)| matches!(self.program[body], Command::Case(..) | Command::Jump(..)))
        };
        let waits = is_movable && (self.variables[var].uses == 1 || is_test()) && !is_placed;
        if self.evaluate_early(id, var, &value, body) {
            return self.command(id);
        } else if !waits && !value.atoms().is_empty() {
            self.program[id] = Command::Let(Binding::new(var, value.clone()), body);
            if self.place_waiting(id) {
                self.variables[var].is_placed = is_placed;
                return self.command(id);
            }
            self.offer(var, &value);
        }
        let is_cold = matches!(value, Value::Thunk(..)) && self.leads_to_failure(body);
        let variable = &mut self.variables[var];
        let is_caught = |id| matches!(self.program[id], Command::Catch([first, ..]) if first == var);
        variable.runs_once = variable.uses == 1 && self.program.spine(body).take(4).any(is_caught);
        variable.place = if is_placed { variable.place } else { self.place };
        variable.place.is_cold |= is_cold;
        (variable.value, variable.is_recursive, variable.state) =
            (Some(value), false, if waits { State::Waiting } else { State::Visited });
        if !waits {
            self.definition(var);
            if self.revisit(id, var, body) {
                return;
            }
        }
        // A label that has moved leaves its join points where it was.
        let earlier = self.joins.remove(&var);
        self.scoped(body, |_| {});
        self.program[id] = match self.conclude(var) {
            Some(binding) => Command::Let(binding, body),
            None => self.program.take(body),
        };
        self.bind_joins(id, var);
        self.joins.extend(earlier.map(|joins| (var, joins)));
    }

    /// Tries again what was tried before a definition was visited.
    fn revisit(&mut self, id: CommandId, var: Var, body: CommandId) -> bool {
        let Some(value) = self.variables[var].value.clone().filter(|value| value.code().is_some()) else {
            return false;
        };
        if let Some(atom) = self.forwarded(&value) {
            self.alias(var, atom);
            self.variables[var].state = State::Gone;
            self.release_value(&value);
            self.become_(id, body);
        } else if self.evaluate_early(id, var, &value, body) {
            self.variables[var].state = State::Gone;
            self.command(id);
        }
        self.variables[var].alias.is_some()
    }

    /// The binding for a variable whose scope has been visited, if it still needs one here.
    pub(super) fn conclude(&mut self, var: Var) -> Option<Binding> {
        if self.variables[var].state == State::Waiting {
            self.definition(var);
        }
        let variable = &mut self.variables[var];
        let (state, value) = (std::mem::replace(&mut variable.state, State::Gone), variable.value.take()?);
        let mut binding = (state != State::Gone).then(|| Binding::new(var, value))?;
        binding.value.atoms_mut().iter_mut().for_each(|atom| *atom = self.resolve(*atom));
        Some(binding)
    }

    /// A member that is used once, and has no signature to keep, can be inlined into another.
    pub(super) fn bind_group(&mut self, id: CommandId, bindings: Vec<Binding>, body: CommandId) {
        let mut members = Vec::new();
        for Binding { var, mut value, .. } in bindings {
            value.atoms_mut().iter_mut().for_each(|atom| *atom = self.refresh(*atom));
            let is_movable =
                self.rules.shrink && matches!(value, Value::Continuation(..)) && self.program.signature(var).is_none();
            let variable = &mut self.variables[var];
            let state = if is_movable && variable.uses == 1 { State::Waiting } else { State::Opaque };
            (variable.value, variable.is_recursive, variable.state, variable.place) =
                (Some(value), true, state, self.place);
            members.push((var, state));
        }
        members.iter().filter(|(_, state)| *state == State::Opaque).for_each(|&(var, _)| self.definition(var));
        self.scoped(body, |_| {});
        for &(var, _) in &members {
            if self.variables[var].state == State::Waiting {
                self.definition(var);
            }
        }
        let bindings: Vec<_> = members.into_iter().filter_map(|(var, _)| self.conclude(var)).collect();
        self.program[id] = if bindings.is_empty() { self.program.take(body) } else { Command::LetRec(bindings, body) };
    }
}
