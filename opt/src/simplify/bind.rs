//! Visits a `let`: whether its binding goes, waits for its use, or is visited where it stands.

use super::Simplifier;
use super::variable::State;
use crate::analysis::effects::{is_removable, only_allocates};
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};

/// How far a `catch` is looked for after its body's `let`. Its handler and its return point are bound between them.
const CATCH_DISTANCE: usize = 4;

impl Simplifier<'_> {
    pub(super) fn visit_let(&mut self, id: CommandId, binding: Binding, body: CommandId) {
        let Binding { var, mut value, .. } = binding;
        let has_just_moved = std::mem::take(&mut self.variables[var].has_just_moved);

        // The binding goes if it is dead, or if an atom can stand for it.
        let replacement = self
            .fold(&mut value)
            .or_else(|| self.common_subexpression(&value))
            .or_else(|| self.eta_reduce(var, &value));
        if let Some(atom) = replacement {
            self.alias(var, atom);
        }
        if self.uses.get(var) == 0 && is_removable(self.context, &value) {
            self.release_value(&value);
            return self.visit_instead(id, body);
        }
        if self.evaluate_early(id, var, &value, body) {
            return self.visit(id);
        }

        // A binding that stays here uses its operands, so any operand that is deferred moves in front of it.
        let is_deferred = !has_just_moved && self.should_defer(var, &value);
        if !is_deferred && !value.atoms().is_empty() {
            self.context[id] = Command::Let(Binding::new(var, value.clone()), body);
            if self.move_binding_here(id) {
                self.variables[var].has_just_moved = has_just_moved;
                return self.visit(id);
            }
            self.make_available(var, &value);
        }

        // The definition leaves the program until the end of its scope.
        let has_code = value.code().is_some();
        let is_cold = matches!(value, Value::Thunk(..)) && self.leads_to_failure(body);
        let runs_once = self.uses.get(var) == 1 && self.is_body_of_next_catch(var, body);
        let variable = &mut self.variables[var];
        if !has_just_moved {
            variable.place = self.place;
        }
        variable.place.is_cold |= is_cold;
        variable.runs_once = runs_once;
        variable.is_recursive = false;
        variable.value = Some(value);
        if is_deferred {
            variable.set_state(State::Deferred);
        } else if !has_code {
            variable.set_state(State::Visited);
        } else {
            self.visit_definition(var);
            if self.eliminate_visited(id, var, body) {
                return;
            }
        }
        self.visit_let_scope(id, var, body);
    }

    /// Visits the scope of a `let`, and puts back what is left of its binding.
    fn visit_let_scope(&mut self, id: CommandId, var: Var, body: CommandId) {
        // If this is a label that has moved here, the join points made before the move belong around its old place.
        // They are set aside, so that only the new ones are bound here.
        let earlier_join_points = self.join_points.remove(&var);
        self.visit_scope(body, |_| {});
        match self.end_scope(var) {
            Some(binding) => self.context[id] = Command::Let(binding, body),
            None => self.context.move_command(body, id),
        }
        self.bind_join_points(id, var);
        if let Some(join_points) = earlier_join_points {
            self.join_points.insert(var, join_points);
        }
    }

    /// Whether a definition should be left unvisited, in the hope of moving it to its use.
    fn should_defer(&self, var: Var, value: &Value) -> bool {
        if !self.rules.shrink || !only_allocates(value) || self.context.is_opaque(var) {
            return false;
        }
        if self.uses.get(var) == 1 {
            return true;
        }
        // A label that only tests or forwards waits in any case, since most of its jumps may yet go elsewhere.
        let Some((_, body)) = value.code() else { return false };
        self.context.is_local(var) && matches!(self.context[body], Command::Case(..) | Command::Jump(..))
    }

    fn is_body_of_next_catch(&self, var: Var, scope: CommandId) -> bool {
        let mut catches = self.context.spine(scope).take(CATCH_DISTANCE).filter_map(|id| self.context[id].as_catch());
        catches.any(|catch| catch.body == var)
    }

    /// Visits the body of a continuation or a thunk, with what is known where it was bound. Does nothing for data.
    fn visit_definition(&mut self, var: Var) {
        let variable = &mut self.variables[var];
        let Some(value) = &variable.value else { return };
        let Some((parameters, body)) = value.code() else { return };
        let first_parameter = parameters.first().copied();

        // In a pure program, a thunk or a plain label runs at most once for each time that it is bound.
        let is_plain_label = self.context.is_local(var) && !variable.is_recursive;
        let runs_at_most_once = matches!(value, Value::Thunk(..)) || variable.runs_once || is_plain_label;
        let mut place = variable.place;
        if !(self.context.is_pure() && runs_at_most_once) {
            self.latest_frame = self.latest_frame.next();
            place.frame = self.latest_frame;
        }

        let receives = variable.receives;
        variable.profile = None;
        variable.set_state(State::Visiting);
        self.visit_scope(body, |this| {
            this.place = place;
            if let Some((thunk, parameter)) = receives.zip(first_parameter) {
                this.learn(thunk, Atom::ready(parameter));
            }
        });
        self.variables[var].set_state(State::Visited);
    }

    /// Tries again to do without a binding, now that its definition is simplified. If that works, it visits the rest of
    /// the `let` too.
    fn eliminate_visited(&mut self, id: CommandId, var: Var, body: CommandId) -> bool {
        let value = self.variables[var].value.clone().expect("it has just been visited");
        if let Some(atom) = self.eta_reduce(var, &value) {
            self.alias(var, atom);
            self.variables[var].set_state(State::Gone);
            self.release_value(&value);
            self.visit_instead(id, body);
            return true;
        }
        if self.evaluate_early(id, var, &value, body) {
            self.variables[var].set_state(State::Gone);
            self.visit(id);
            return true;
        }
        false
    }

    /// The binding for a variable whose scope has been visited, if it still needs one here.
    pub(super) fn end_scope(&mut self, var: Var) -> Option<Binding> {
        if self.variables[var].state() == State::Deferred {
            self.visit_definition(var);
        }
        let variable = &mut self.variables[var];
        let value = variable.value.take();
        if variable.state() == State::Gone {
            return None;
        }
        variable.set_state(State::Gone);
        let mut value = value.expect("a binding keeps its definition until it is gone");
        for atom in value.atoms_mut() {
            *atom = self.resolve(*atom);
        }
        Some(Binding::new(var, value))
    }

    pub(super) fn visit_let_rec(&mut self, id: CommandId, bindings: Vec<Binding>, body: CommandId) {
        let members: Vec<_> = bindings.iter().map(|binding| binding.var).collect();
        for binding in bindings {
            self.start_member(binding);
        }
        self.visit_members(&members, State::Queued);
        self.visit_scope(body, |_| {});
        // A member that is still waiting may hold the only use of another, so none leaves before all are visited.
        self.visit_members(&members, State::Deferred);

        let bindings: Vec<_> = members.into_iter().filter_map(|var| self.end_scope(var)).collect();
        if bindings.is_empty() {
            self.context.move_command(body, id);
        } else {
            self.context[id] = Command::LetRec(bindings, body);
        }
    }

    /// Records the definition of a member of a recursive group. A continuation that is used once, and has no signature
    /// to keep, is deferred, so that it can be inlined at its use.
    fn start_member(&mut self, Binding { var, mut value, .. }: Binding) {
        for atom in value.atoms_mut() {
            *atom = self.refresh(*atom);
        }
        let is_deferred = self.rules.shrink
            && matches!(value, Value::Continuation(..))
            && self.context.signature(var).is_none()
            && !self.context.is_opaque(var)
            && self.uses.get(var) == 1;
        let variable = &mut self.variables[var];
        variable.value = Some(value);
        variable.is_recursive = true;
        variable.place = self.place;
        variable.set_state(if is_deferred { State::Deferred } else { State::Queued });
    }

    /// Visits the definitions of those members that are in the given state.
    fn visit_members(&mut self, members: &[Var], state: State) {
        for &var in members {
            if self.variables[var].state() == state {
                self.visit_definition(var);
            }
        }
    }
}
