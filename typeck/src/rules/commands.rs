//! The rules for commands that bind no value: Jump, Force, Raise, Catch, Case and Switch.

use super::{Checked, Inference, Types, Wanted};
use crate::derivation::Rule;
use crate::store::{Head, Range, Store, Ty};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Arm, Atom, Binding, Catch, Command, CommandId, ConstructorId, Diagnostic, Pattern, Var};

/// Types can double at each `let`, so the store is limited to this many nodes, and a few more for each variable.
const BASE_NODE_LIMIT: usize = 4_000_000;
/// Ordinary programs need fewer nodes than this for each variable, so size alone never reaches the limit.
const NODE_LIMIT_PER_VARIABLE: usize = 6;

/// What a `case` examines.
#[derive(Clone, Copy)]
struct Scrutinee<'a> {
    /// What an error calls it.
    name: &'a str,
    ty: Ty,
}

impl Inference<'_> {
    /// Checks `Γ ⊢ c`. It loops along a chain of `let`s, which may be as long as the program.
    pub(super) fn command(&mut self, mut id: CommandId) -> Checked {
        let program = self.program;
        loop {
            self.store.place = program.span(id);
            self.check_node_limit()?;
            let command = &program[id];
            match command {
                // Nothing that is bound inside a definition is used after it.
                Command::Let(binding, body) if self.may_free_definition(binding) => {
                    let region = self.store.begin_region();
                    self.bind(&[binding])?;
                    self.types[binding.var] = self.store.end_region(region, self.types[binding.var]);
                    id = *body;
                }
                Command::Let(binding, body) => {
                    self.bind(&[binding])?;
                    id = *body;
                }
                Command::LetRec(bindings, body) => {
                    self.recursive_group(bindings)?;
                    id = *body;
                }
                Command::Jump(target, arguments) => return self.jump(*target, arguments),
                Command::Force(thunk, continuation) => return self.force(*thunk, *continuation),
                Command::Raise(exception) => return self.raise(*exception),
                Command::Catch(variables) => return self.catch(Catch::from(*variables)),
                Command::Case(scrutinee, arms) => return self.case(*scrutinee, arms),
                _ => unknown_variant(command),
            }
        }
    }

    /// All that is inside a definition that generalises is at a higher level, so these regions do not nest.
    fn may_free_definition(&self, binding: &Binding) -> bool {
        self.wanted == Wanted::FreeVariables && self.store.level == 0 && self.generalises(binding)
    }

    fn check_node_limit(&self) -> Checked {
        let limit = BASE_NODE_LIMIT + NODE_LIMIT_PER_VARIABLE * self.program.variable_count();
        if self.store.node_count() > limit {
            let message = format!("the types have grown past the limit of {limit} nodes");
            return Err(Diagnostic::new(self.store.place, message));
        }
        Ok(())
    }

    /// Jump: `f(a…)` needs `f : ¬(τ…)` and `a… : τ…`.
    fn jump(&mut self, target: Var, arguments: &[Atom]) -> Checked {
        let mut types = Types::new();
        for &argument in arguments {
            types.push(self.atom(argument)?);
        }
        self.expect_continuation(target, &types)
    }

    /// Checks the premise `f : ¬(τ…)`.
    fn expect_continuation(&mut self, continuation: Var, parameters: &[Ty]) -> Checked {
        let wanted = self.store.make(Head::Not, parameters);
        self.expect(Rule::Jump, continuation.into(), wanted)
    }

    /// Force: `force a(k)` needs `a : lazy τ` and `k : ¬τ`.
    fn force(&mut self, thunk: Atom, continuation: Var) -> Checked {
        let value = self.store.fresh_variable(Range::NotLazy);
        let lazy_value = self.store.make(Head::Lazy, &[value]);
        self.expect(Rule::Force, thunk, lazy_value)?;
        self.expect_continuation(continuation, &[value])
    }

    /// Raise: `raise a` needs `a : ε`.
    fn raise(&mut self, exception: Atom) -> Checked {
        self.expect(Rule::Raise, exception, self.exception)
    }

    /// Catch: `catch f(w, k) with h` needs `w : world`, `f : ¬(world, ¬τ)`, `h : ¬(ε, world, ¬τ)` and `k : ¬τ`.
    fn catch(&mut self, catch: Catch) -> Checked {
        let world = self.store.constant(Head::World);
        let value = self.store.fresh_variable(Range::AnyWord);
        let returns = self.store.make(Head::Not, &[value]);
        self.expect(Rule::Catch, catch.token.into(), world)?;
        self.expect_continuation(catch.body, &[world, returns])?;
        self.expect_continuation(catch.handler, &[self.exception, world, returns])?;
        self.expect_continuation(catch.continuation, &[value])
    }

    /// Checks each arm by the rule for its pattern, Case or Switch.
    fn case(&mut self, scrutinee: Atom, arms: &[Arm]) -> Checked {
        let scrutinee = Scrutinee { name: self.describe(scrutinee), ty: self.atom(scrutinee)? };
        let place = self.store.place;
        let level = self.store.level;
        for arm in arms {
            self.store.place = place;
            match &arm.pattern {
                Pattern::Constructor(constructor, vars) => self.constructor_pattern(scrutinee, *constructor, vars)?,
                Pattern::Int(_) => self.literal_pattern(scrutinee, Head::Int)?,
                Pattern::I64(_) => self.literal_pattern(scrutinee, Head::I64)?,
                Pattern::Default => {}
                _ => unknown_variant(&arm.pattern),
            }
            ensure_sufficient_stack(|| self.command(arm.body))?;
            // This ends the scope of the pattern's existentials, if it has any.
            self.store.level = level;
        }
        Ok(())
    }

    /// Case: the scrutinee has the constructor's type, and each variable has its field's scheme. The existentials are
    /// rigid at a new level, which keeps them inside the arm. The caller leaves that level.
    fn constructor_pattern(&mut self, scrutinee: Scrutinee, id: ConstructorId, vars: &[Var]) -> Checked {
        let constructor = &self.program[id];
        let mut data = self.instantiate_data(id);
        self.unify(scrutinee.name, scrutinee.ty, data.ty)?;
        self.check_operand_count(constructor.fields.len(), vars.len())?;

        if constructor.existentials > 0 {
            self.store.level += 1;
        }
        for _ in 0..constructor.existentials {
            data.arguments.push(self.store.rigid_variable());
        }

        for (&var, field) in vars.iter().zip(&constructor.fields) {
            let scheme = self.field_type(field, &data.arguments, Store::generic_variable);
            self.types[var] = scheme;
            self.complete_scheme(var);
            self.check_representation(var)?;
            self.record(Rule::Case, var.into(), ":", scheme);
        }
        Ok(())
    }

    /// Switch: the scrutinee has the type of the literal.
    fn literal_pattern(&mut self, scrutinee: Scrutinee, literal: Head) -> Checked {
        let wanted = self.store.constant(literal);
        self.unify(scrutinee.name, scrutinee.ty, wanted)
    }
}
