//! Case of case, through join points: a jump that gives a known constructor to a label that starts by testing it goes
//! straight to the arm, which gets a label of its own.
//!
//!     let j(v) = case v of { Nil -> c | Cons(x, xs) -> d } in … j(Nil) …
//!     ~>    let a() = c in let j(v) = case v of { Nil -> a() | Cons(x, xs) -> d } in … a() …
//!
//! Parameters are monomorphic, so an arm that binds a polymorphic field stays as it is. An existential type is no
//! obstacle, since the join point generalises over it.

use super::{Simplifier, State, Variable};
use crate::facts::{Marked, atoms};
use kontra_cps::*;

/// An arm that uses the label's parameters must be searched for them, which is done only up to this size.
const MAX_SEARCH: usize = 1000;

impl Simplifier<'_> {
    /// The jump that a jump to a label leads to, with its uses counted.
    pub(super) fn thread(&mut self, label: Var, arguments: &[Atom]) -> Option<Command> {
        let variable = &self.variables[label];
        let is_open =
            self.rules.join && matches!(variable.state, State::Waiting | State::Visited) && !variable.is_recursive;
        let (parameters, body) = variable.value.as_ref().filter(|_| is_open && self.program.is_local(label))?.code()?;
        let Command::Case(scrutinee, arms) = &self.program[body] else { return None };
        let tested = parameters.iter().position(|&parameter| *scrutinee == parameter.into())?;
        let ((index, fields), parameters) = (self.chosen(arguments[tested], arms)?, Vec::from(parameters));
        if !matches!(self.program[arms[index].body], Command::Jump(..)) {
            self.name_arm(label, &parameters, tested, body, index)?;
        }
        let Command::Case(_, arms) = &self.program[body] else { return None };
        let (bound, mut jump) =
            ([&parameters, arms[index].pattern.fields()].concat(), self.program[arms[index].body].clone());
        let given = [arguments, &fields].concat();
        jump.substitute(|var| {
            self.retain(
                self.resolve(var.into())
                    .substitute(|var| bound.iter().position(|&own| own == var).map_or(var.into(), |at| given[at])),
            )
        });
        Some(jump)
    }

    fn name_arm(&mut self, label: Var, parameters: &[Var], tested: usize, case: CommandId, index: usize) -> Option<()> {
        let Command::Case(_, arms) = &self.program[case] else { return None };
        let (body, fields) = (arms[index].body, Vec::from(arms[index].pattern.fields()));
        let others = Vec::from_iter(
            (0..parameters.len())
                .filter(|&at| self.variables[parameters[at]].uses > u32::from(at == tested))
                .map(|at| parameters[at]),
        );
        let is_general = |&field: &Var| self.program.is_general(field) && self.variables[field].uses > 0;
        if fields.iter().any(is_general) || !others.is_empty() && self.program.size_up_to(body, MAX_SEARCH) > MAX_SEARCH
        {
            return None;
        }
        // The join point takes over the fields, and gets copies of those parameters that the arm uses.
        let mut renamed = Vec::<(Var, Var)>::new();
        for id in if others.is_empty() { Vec::new() } else { self.program.descendants(body).collect() } {
            let mut command = self.program.take(id);
            command.substitute(|var| {
                self.resolve(var.into()).substitute(|var| {
                    if others.contains(&var) && renamed.iter().all(|&(old, _)| old != var) {
                        renamed.push((var, self.program.new_parameter(var)));
                    }
                    let Some(&(_, copy)) = renamed.iter().find(|&&(old, _)| old == var) else { return var.into() };
                    self.variables[var].uses -= 1;
                    self.retain(copy.into())
                })
            });
            self.program[id] = command;
        }
        let new_fields: Vec<_> = fields.iter().map(|&field| self.program.fresh_like(field)).collect();
        renamed.extend(new_fields.iter().copied().zip(fields).filter(|&(_, field)| self.variables[field].uses > 0));
        if let Command::Case(_, arms) = &mut self.program[case]
            && let Pattern::Constructor(_, fields) = &mut arms[index].pattern
        {
            *fields = new_fields;
        }
        let ((passed, own), join): ((Vec<_>, Vec<_>), _) = (renamed.into_iter().unzip(), self.program.new_local("arm"));
        let command = std::mem::replace(&mut self.program[body], Command::Jump(join, atoms(&passed)));
        let value = Some(Value::Continuation(own, self.program.add_near(body, command)));
        self.variables[join] = Variable {
            value,
            state: self.variables[label].state,
            place: self.variables[label].place,
            ..Variable::default()
        };
        self.count(body);
        self.variables[label].profile = None;
        self.joins.entry(label).or_default().push(join);
        Some(())
    }

    /// Binds a label's join points around it.
    pub(super) fn bind_joins(&mut self, id: CommandId, label: Var) {
        for join in self.joins.remove(&label).unwrap_or_default() {
            if let Some(binding) = self.conclude(join) {
                self.program.bind_before(id, binding);
            }
            self.bind_joins(id, join);
        }
    }
}
