//! Decides the thesis's declarative rules without schemes or levels, and shares no code with inference.
//!
//! `let f(x…) = c` gives `f` exactly the types at which `c` can be derived, so each use of `f` derives `c` afresh.
//! The monotypes that a derivation must guess are unknowns, and it exists if their equations have a solution.

use kontra_cps::{Command, CommandId, Program, Type, Value, Var};
use std::collections::HashMap;

#[derive(Clone)]
enum Monotype {
    Unknown(usize),
    Constant(Type),
    Not(Vec<Monotype>),
}

impl From<&Type> for Monotype {
    fn from(ty: &Type) -> Self {
        match ty {
            Type::Not(parts) => Monotype::Not(parts.iter().map(Monotype::from).collect()),
            _ => Monotype::Constant(ty.clone()),
        }
    }
}

#[derive(Clone)]
enum Assumption<'a> {
    Parameter(Monotype),
    LetBound { parameters: &'a [Var], body: CommandId },
}

type Context<'a> = HashMap<Var, Assumption<'a>>;

/// No rule applies, or the equations have no solution.
struct NotDerivable;

struct Derivation<'a> {
    program: &'a Program,
    /// What each unknown has been found to be.
    solutions: Vec<Option<Monotype>>,
}

/// Whether `k : halt ⊢ program`.
pub fn is_derivable(program: &Program, halt: &Type) -> bool {
    let context = Context::from([(program.halt(), Assumption::Parameter(halt.into()))]);
    let mut derivation = Derivation { program, solutions: Vec::new() };
    derivation.command(context, program.root()).is_ok()
}

impl<'a> Derivation<'a> {
    fn command(&mut self, mut context: Context<'a>, id: CommandId) -> Result<(), NotDerivable> {
        match &self.program[id] {
            // The rule Jump.
            Command::Jump(target, arguments) => {
                let target_type = self.variable(&context, *target)?;
                let mut argument_types = Vec::new();
                for argument in arguments {
                    argument_types.push(match argument.var() {
                        Some(var) => self.variable(&context, var)?,
                        // The rule Int.
                        None => Monotype::Constant(Type::Int),
                    });
                }
                self.equate(&target_type, &Monotype::Not(argument_types))
            }
            // The rule Bind. The definition must have some type even if nothing uses it.
            Command::Let(binding, rest) => {
                let Value::Continuation(parameters, body) = &binding.value else { return Err(NotDerivable) };
                context.insert(binding.var, Assumption::LetBound { parameters, body: *body });
                self.variable(&context, binding.var)?;
                self.command(context, *rest)
            }
            _ => Err(NotDerivable),
        }
    }

    /// The rule Var.
    fn variable(&mut self, context: &Context<'a>, var: Var) -> Result<Monotype, NotDerivable> {
        match context.get(&var).ok_or(NotDerivable)? {
            Assumption::Parameter(ty) => Ok(ty.clone()),
            Assumption::LetBound { parameters, body } => {
                let mut inner = context.clone();
                let mut parameter_types = Vec::new();
                for &parameter in *parameters {
                    let unknown = self.fresh_unknown();
                    inner.insert(parameter, Assumption::Parameter(unknown.clone()));
                    parameter_types.push(unknown);
                }
                self.command(inner, *body)?;
                Ok(Monotype::Not(parameter_types))
            }
        }
    }

    fn fresh_unknown(&mut self) -> Monotype {
        self.solutions.push(None);
        Monotype::Unknown(self.solutions.len() - 1)
    }

    /// The same type, with no solved unknown at its top.
    fn resolve(&self, ty: &Monotype) -> Monotype {
        if let Monotype::Unknown(unknown) = ty
            && let Some(solution) = &self.solutions[*unknown]
        {
            return self.resolve(solution);
        }
        ty.clone()
    }

    fn occurs(&self, unknown: usize, ty: &Monotype) -> bool {
        match self.resolve(ty) {
            Monotype::Unknown(other) => other == unknown,
            Monotype::Constant(_) => false,
            Monotype::Not(parts) => parts.iter().any(|part| self.occurs(unknown, part)),
        }
    }

    fn equate(&mut self, left: &Monotype, right: &Monotype) -> Result<(), NotDerivable> {
        match (self.resolve(left), self.resolve(right)) {
            (Monotype::Unknown(left), Monotype::Unknown(right)) if left == right => Ok(()),
            (Monotype::Unknown(unknown), ty) | (ty, Monotype::Unknown(unknown)) => {
                if self.occurs(unknown, &ty) {
                    return Err(NotDerivable);
                }
                self.solutions[unknown] = Some(ty);
                Ok(())
            }
            (Monotype::Constant(left), Monotype::Constant(right)) if left == right => Ok(()),
            (Monotype::Not(left), Monotype::Not(right)) if left.len() == right.len() => {
                for (left_part, right_part) in left.iter().zip(&right) {
                    self.equate(left_part, right_part)?;
                }
                Ok(())
            }
            _ => Err(NotDerivable),
        }
    }
}
