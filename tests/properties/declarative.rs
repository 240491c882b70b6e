//! Decides the thesis's declarative rules without schemes or levels, and shares no code with inference.
//!
//! `let f(x…) = c` gives `f` exactly the types at which `c` can be derived, so each use of `f` derives `c` afresh.
//! The monotypes that a derivation must guess are unknowns, and it exists if their equations have a solution.

use kontra_cps::{Command, CommandId, Operand, Program, Type, Value, Var};
use std::collections::HashMap;

#[derive(Clone)]
enum Mono {
    Unknown(usize),
    Constant(Type),
    Not(Vec<Mono>),
}

#[derive(Clone)]
enum Assumption<'a> {
    Parameter(Mono),
    Bound(&'a [Var], CommandId),
}

type Context<'a> = HashMap<Var, Assumption<'a>>;

struct Derivation<'a> {
    program: &'a Program,
    guesses: Vec<Option<Mono>>,
}

/// Whether `k : halt ⊢ program`.
pub fn derivable(program: &Program, halt: &Type) -> bool {
    fn mono(ty: &Type) -> Mono {
        if let Type::Not(parts) = ty { Mono::Not(parts.iter().map(mono).collect()) } else { Mono::Constant(ty.clone()) }
    }
    let context = Context::from([(program.halt(), Assumption::Parameter(mono(halt)))]);
    Derivation { program, guesses: Vec::new() }.command(context, program.root()).is_some()
}

impl<'a> Derivation<'a> {
    fn command(&mut self, mut context: Context<'a>, id: CommandId) -> Option<()> {
        match &self.program[id] {
            // Jump
            Command::Jump(target, arguments) => {
                let target = self.atom(&context, Operand::Var(*target))?;
                let arguments =
                    arguments.iter().map(|atom| self.atom(&context, atom.operand)).collect::<Option<_>>()?;
                self.equate(&target, &Mono::Not(arguments)).then_some(())
            }
            // Bind
            Command::Let(binding, body) => {
                let Value::Continuation(parameters, definition) = &binding.value else { return None };
                context.insert(binding.var, Assumption::Bound(parameters, *definition));
                self.atom(&context, Operand::Var(binding.var))?;
                self.command(context, *body)
            }
            _ => None,
        }
    }

    /// Int and Var.
    fn atom(&mut self, context: &Context<'a>, operand: Operand) -> Option<Mono> {
        let Operand::Var(var) = operand else { return Some(Mono::Constant(Type::Int)) };
        match context.get(&var)? {
            Assumption::Parameter(ty) => Some(ty.clone()),
            Assumption::Bound(parameters, definition) => {
                let types: Vec<_> = (self.guesses.len()..).take(parameters.len()).map(Mono::Unknown).collect();
                self.guesses.extend(parameters.iter().map(|_| None));
                let mut inner = context.clone();
                inner.extend(parameters.iter().copied().zip(types.iter().cloned().map(Assumption::Parameter)));
                self.command(inner, *definition).map(|()| Mono::Not(types))
            }
        }
    }

    fn known(&self, ty: &Mono) -> Mono {
        match ty {
            Mono::Unknown(n) => self.guesses[*n].as_ref().map_or(ty.clone(), |guess| self.known(guess)),
            _ => ty.clone(),
        }
    }

    fn mentions(&self, ty: &Mono, n: usize) -> bool {
        match self.known(ty) {
            Mono::Unknown(m) => m == n,
            Mono::Constant(_) => false,
            Mono::Not(parts) => parts.iter().any(|part| self.mentions(part, n)),
        }
    }

    fn equate(&mut self, left: &Mono, right: &Mono) -> bool {
        match (self.known(left), self.known(right)) {
            (Mono::Unknown(m), Mono::Unknown(n)) if m == n => true,
            (Mono::Unknown(n), ty) | (ty, Mono::Unknown(n)) => {
                !self.mentions(&ty, n) && self.guesses[n].replace(ty).is_none()
            }
            (Mono::Constant(a), Mono::Constant(b)) => a == b,
            (Mono::Not(a), Mono::Not(b)) => a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| self.equate(a, b)),
            _ => false,
        }
    }
}
