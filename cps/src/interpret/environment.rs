//! The variables that the running continuation or thunk can see.

use super::Stop;
use super::datum::{Closure, Datum, Slot};
use crate::analysis::FreeVariables;
use crate::{CommandId, Program, Var};
use cranelift_entity::SecondaryMap;
use std::rc::Rc;

/// A closure copies only the values that its body needs, so it keeps no others alive.
pub(super) struct Environment<'p> {
    values: SecondaryMap<Var, Option<Datum<'p>>>,
    /// The variables that have a value.
    bound: Vec<Var>,
    /// A closure has the values of its free variables in the order that this gives.
    free_variables: FreeVariables,
}

impl<'p> Environment<'p> {
    /// The environment at the start of a program, which has only `k`.
    pub(super) fn new(program: &Program) -> Self {
        let mut values = SecondaryMap::new();
        values.resize(program.variable_count());
        values[program.halt()] = Some(Datum::Halt);
        Self { values, bound: vec![program.halt()], free_variables: FreeVariables::of(program) }
    }

    pub(super) fn get(&self, var: Var) -> Result<&Datum<'p>, Stop> {
        self.values[var].as_ref().ok_or(Stop::IllTyped)
    }

    pub(super) fn bind(&mut self, var: Var, datum: Datum<'p>) {
        self.values[var] = Some(datum);
        self.bound.push(var);
    }

    /// The closure for the continuation or thunk that is bound to `var`.
    pub(super) fn close_over(&self, var: Var, body: CommandId) -> Result<Closure<'p>, Stop> {
        let free = self.free_variables.captured_by(var);
        let mut captured = Vec::with_capacity(free.len());
        for &free_var in free {
            captured.push(self.get(free_var)?.clone());
        }
        Ok(Closure { var, body, captured })
    }

    /// Replaces all the variables with those of a closure, which is in `slot`.
    pub(super) fn enter(&mut self, closure: &Closure<'p>, slot: &Rc<Slot<'p>>) {
        let free = self.free_variables.captured_by(closure.var);
        debug_assert_eq!(free.len(), closure.captured.len(), "a closure has a value for each free variable");
        for var in self.bound.drain(..) {
            self.values[var] = None;
        }
        for (&var, datum) in free.iter().zip(&closure.captured) {
            self.values[var] = Some(datum.clone());
        }
        self.bound.extend(free);
        self.bind(closure.var, Datum::Object(slot.clone()));
    }
}
