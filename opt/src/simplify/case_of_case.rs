//! Case of case, through join points: a jump that gives a known constructor to a label that starts by testing it goes
//! straight to the arm, which gets a label of its own.
//!
//!     let j(v) = case v of { Nil -> c | Cons(x, xs) -> d } in … j(Nil) …
//!     ~>    let a() = c in let j(v) = case v of { Nil -> a() | Cons(x, xs) -> d } in … a() …
//!
//! Parameters are monomorphic, so an arm that binds a polymorphic field stays as it is. An existential type is no
//! obstacle, since the join point generalises over it.

use super::Simplifier;
use super::known_case::Choice;
use crate::context::{Code, atoms};
use kontra_cps::support::argument_for;
use kontra_cps::{Arm, Atom, Command, CommandId, Pattern, Value, Var};

/// An arm that uses the label's parameters must be searched for them, which is done only up to this size.
const MAX_SEARCH: usize = 1000;

/// A jump to a label that starts by testing an argument, where the outcome of the test is known.
struct DecidedJump {
    label: Var,
    /// The label's parameters, and its body, which is the `case`.
    code: Code,
    /// The parameter that is tested.
    tested: Var,
    choice: Choice,
}

/// A parameter of a join point, and what the arm passes for it.
struct JoinParameter {
    passed: Var,
    parameter: Var,
}

impl Simplifier<'_> {
    /// The jump that a jump to a label leads to, with its uses counted.
    pub(super) fn thread_jump(&mut self, label: Var, arguments: &[Atom]) -> Option<Command> {
        let jump = self.decided_jump(label, arguments)?;
        if self.context[self.arm(&jump).body].target().is_none() {
            self.make_join_point(&jump)?;
        }

        // The arm is now one jump, in terms of the label's parameters and its own fields.
        let arm = self.arm(&jump);
        let bound = [&jump.code.parameters, arm.pattern.fields()].concat();
        let values = [arguments, &jump.choice.fields].concat();
        // Where continuations are stored in data, the arm may lead back to this label, and so on without end.
        if let Some(target) = self.context[arm.body].target()
            && bound.contains(&target)
            && argument_for(target, &bound, &values).var().is_some_and(|var| self.context.is_local(var))
        {
            return None;
        }
        let mut shortcut = self.context[arm.body].clone();
        shortcut.substitute(|var| {
            let atom = self.resolve(var).substitute(|var| argument_for(var, &bound, &values));
            self.uses.add(atom);
            atom
        });
        Some(shortcut)
    }

    fn decided_jump(&self, label: Var, arguments: &[Atom]) -> Option<DecidedJump> {
        let variable = &self.variables[label];
        let is_plain_label = self.context.is_local(label) && !variable.is_recursive;
        if !self.rules.case_of_case || !is_plain_label || !variable.state().is_available() {
            return None;
        }
        let (parameters, body) = self.value(label.into())?.code()?;
        let Command::Case(scrutinee, arms) = &self.context[body] else { return None };
        let index = parameters.iter().position(|&parameter| *scrutinee == parameter.into())?;
        let choice = self.choose_arm(arguments[index], arms)?;
        Some(DecidedJump { label, code: Code::new(parameters, body), tested: parameters[index], choice })
    }

    fn arm(&self, jump: &DecidedJump) -> &Arm {
        &self.context[jump.code.body].arms()[jump.choice.arm]
    }

    /// Moves the body of the chosen arm to a label of its own, if it can be, and leaves a jump to that.
    fn make_join_point(&mut self, jump: &DecidedJump) -> Option<Var> {
        let body = self.arm(jump).body;
        let fields = self.arm(jump).pattern.fields().to_vec();
        if fields.iter().any(|&field| self.context.is_polymorphic(field) && self.uses.get(field) > 0) {
            return None;
        }
        // The parameters that have a use besides the test might be used in this arm.
        let has_other_use = |&parameter: &Var| self.uses.get(parameter) > u32::from(parameter == jump.tested);
        let maybe_used: Vec<_> = jump.code.parameters.iter().copied().filter(has_other_use).collect();
        if !maybe_used.is_empty() && self.context.size_up_to(body, MAX_SEARCH) > MAX_SEARCH {
            return None;
        }

        // The join point gets copies of the parameters that the arm uses. It takes over the fields themselves, so
        // that the arm need not be searched for them, and the pattern gets new ones.
        let mut parameters = self.rename_parameters(body, &maybe_used);
        let new_fields: Vec<_> = fields.iter().map(|&field| self.context.fresh_like(field)).collect();
        for (&passed, parameter) in new_fields.iter().zip(fields) {
            if self.uses.get(parameter) > 0 {
                parameters.push(JoinParameter { passed, parameter });
            }
        }
        if let Pattern::Constructor(_, fields) = &mut self.context[jump.code.body].arms_mut()[jump.choice.arm].pattern {
            *fields = new_fields;
        }

        let join_point = self.context.fresh_local("arm");
        let passed: Vec<_> = parameters.iter().map(|own| own.passed).collect();
        let command = std::mem::replace(&mut self.context[body], Command::Jump(join_point, atoms(&passed)));
        let moved = self.context.add_near(body, command);
        self.uses.add_tree(self.context, body);

        // The join point takes the label's state, because its code has been visited exactly if the label's has.
        let label = &mut self.variables[jump.label];
        label.profile = None;
        let state = label.state();
        let place = label.place;
        let variable = &mut self.variables[join_point];
        variable.value = Some(Value::Continuation(parameters.iter().map(|own| own.parameter).collect(), moved));
        variable.place = place;
        variable.set_state(state);
        self.join_points.entry(jump.label).or_default().push(join_point);
        Some(join_point)
    }

    /// Gives new variables to those of some parameters that a command uses, in the order of their first use.
    fn rename_parameters(&mut self, body: CommandId, parameters: &[Var]) -> Vec<JoinParameter> {
        let mut renamed = Vec::<JoinParameter>::new();
        if parameters.is_empty() {
            return renamed;
        }
        let commands: Vec<_> = self.context.descendants(body).collect();
        for id in commands {
            let mut command = self.context.take(id);
            command.substitute(|var| {
                let atom = self.resolve(var);
                let Some(passed) = atom.var().filter(|var| parameters.contains(var)) else { return atom };
                let parameter = match renamed.iter().find(|own| own.passed == passed) {
                    Some(own) => own.parameter,
                    None => {
                        let parameter = self.context.fresh_parameter(passed);
                        renamed.push(JoinParameter { passed, parameter });
                        parameter
                    }
                };
                self.uses.remove(passed);
                self.uses.add(parameter);
                atom.substitute(|_| parameter.into())
            });
            self.context[id] = command;
        }
        renamed
    }

    /// Binds a label's join points around it, and theirs around those.
    pub(super) fn bind_join_points(&mut self, id: CommandId, label: Var) {
        for join_point in self.join_points.remove(&label).unwrap_or_default() {
            if let Some(binding) = self.end_scope(join_point) {
                self.context.bind_before(id, binding);
            }
            self.bind_join_points(id, join_point);
        }
    }
}
