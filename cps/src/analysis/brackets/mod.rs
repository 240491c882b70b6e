//! Infers which continuations are second class: used in order, by the function that they belong to.
//!
//! Each variable is a *local* (a return point, a label or a return parameter) or a value. docs/ir.md has the rules,
//! under "Brackets and purity". Inference finds a division whenever there is one, and a pure one whenever there is one.
//!
//! 1. A jump has exactly one local among its target and its last argument, and a continuation has exactly one among
//!    itself and its last parameter. `constraints` reads these off the program, and `roles` solves them by union-find.
//! 2. That leaves only code that is dead, or never returns, undecided. `choice` decides it, with `two_sat`.
//! 3. `owners` checks that no function mentions another's local.
//!
//! This runs before every pass, so it keeps no reasons. When one is wanted, `reasons` solves the constraints again, and
//! `explain` words the result. In a program that is not bracketed, `partial` finds the locals that there are.

mod choice;
mod constraints;
mod explain;
mod owners;
mod partial;
mod reasons;
mod roles;
#[cfg(test)]
mod tests;
mod two_sat;

pub use partial::Candidates;

use crate::{Diagnostic, Program, Representation, Var};
use constraints::{Cause, Constraints};
use cranelift_entity::EntitySet;
use owners::{Rule, for_each_breach};
use roles::Roles;

/// The proof that each call of a program returns at most once, and in order.
#[derive(Clone, Debug)]
pub struct Brackets {
    locals: EntitySet<Var>,
    is_pure: bool,
}

impl Brackets {
    /// Divides a program's continuations into locals and functions, if it is bracketed. If some division is pure, this
    /// one is. [`check_bracketed`] says why there is none.
    pub fn of(program: &Program) -> Option<Self> {
        let locals = find_locals(program)?;
        let mut is_bracketed = true;
        let mut is_pure = true;
        for_each_breach(program, &locals, |breach| match breach.rule {
            Rule::CapturedLocal => is_bracketed = false,
            Rule::CapturedToken | Rule::MadeToken | Rule::StoredToken => is_pure = false,
        });
        is_bracketed.then_some(Self { locals, is_pure })
    }

    /// Whether a variable is a return point, a label or a return parameter.
    pub fn is_local(&self, var: Var) -> bool {
        self.locals.contains(var)
    }

    /// Whether thunks, and functions that take no token, are free of effects. [`check_pure`] says why they are not.
    pub fn is_pure(&self) -> bool {
        self.is_pure
    }
}

/// Checks that a well-scoped program is bracketed. The error names a variable, the place, and the rule that is broken.
pub fn check_bracketed(program: &Program) -> Result<(), Diagnostic> {
    match Brackets::of(program) {
        Some(_) => Ok(()),
        None => Err(explain::why_not_bracketed(program)),
    }
}

/// Checks that a well-scoped program is bracketed and pure. The error is like that of [`check_bracketed`].
pub fn check_pure(program: &Program) -> Result<(), Diagnostic> {
    match Brackets::of(program) {
        Some(brackets) if brackets.is_pure => Ok(()),
        Some(brackets) => Err(explain::why_not_pure(program, &brackets.locals)),
        None => Err(explain::why_not_bracketed(program)),
    }
}

/// The best division that meets the constraints, if any does. Its owners have not been checked.
fn find_locals(program: &Program) -> Option<EntitySet<Var>> {
    let mut roles = Roles::new(program.variable_count());
    let mut bound = Vec::with_capacity(program.variable_count());
    roles.require(program.halt(), Cause::Halt);
    for id in program.descendants(program.root()) {
        roles.constrain_command(&program[id]);
        if roles.has_conflict() {
            return None;
        }
        for binding in program[id].bindings() {
            bound.push(binding.var);
        }
    }
    Some(choice::choose_locals(program, roles, &bound))
}

fn is_token(program: &Program, var: Var) -> bool {
    program.representation(var) == Representation::World
}
