//! Points each use of a name at its nearest binder.

use crate::scope::{Step, Walk};
use crate::{Atom, Binding, Command, ConstructorId, Operand, Program, Value, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// On entry every use is the variable that `free` gives for its name.
pub(super) fn resolve(
    program: &mut Program,
    free: &FxHashMap<&str, Var>,
    constructors: &FxHashMap<&str, ConstructorId>,
) {
    let mut scope = Scope::default();
    for (name, &constructor) in constructors {
        if let (Some(&var), true) = (free.get(name), program[constructor].fields.is_empty()) {
            scope.constants[var] = Some(constructor);
        }
    }
    let mut shadowed = SecondaryMap::new();
    let mut walk = Walk::new(program);
    while let Some(step) = walk.next(program) {
        match step {
            Step::Enter(var) => {
                if let Some(&name) = free.get(program.name(var)) {
                    shadowed[var] = Some((name, scope.binders[name].replace(var)));
                }
            }
            Step::Leave(var) => {
                if let Some((name, outer)) = shadowed[var] {
                    scope.binders[name] = outer;
                }
            }
            Step::Uses(id) => scope.command(&mut program[id]),
        }
    }
}

/// What each name means at the current point.
#[derive(Default)]
struct Scope {
    binders: SecondaryMap<Var, Option<Var>>,
    constants: SecondaryMap<Var, Option<ConstructorId>>,
}

impl Scope {
    fn command(&self, command: &mut Command) {
        match command {
            Command::Jump(target, arguments) => {
                self.variable(target);
                arguments.iter_mut().for_each(|atom| self.atom(atom));
            }
            Command::Let(binding, _) => self.binding(binding),
            Command::LetRec(bindings, _) => bindings.iter_mut().for_each(|binding| self.binding(binding)),
            Command::Case(scrutinee, _) => self.atom(scrutinee),
            Command::Force(thunk, next) => {
                self.atom(thunk);
                self.variable(next);
            }
        }
    }

    fn binding(&self, binding: &mut Binding) {
        if let Value::Construct(_, atoms) | Value::Primitive(_, atoms) | Value::Foreign(_, atoms) = &mut binding.value {
            atoms.iter_mut().for_each(|atom| self.atom(atom));
        }
    }

    fn atom(&self, atom: &mut Atom) {
        if let Some(name) = atom.var() {
            let meaning = self.binders[name].map(Operand::Var).or(self.constants[name].map(Operand::Constructor));
            atom.operand = meaning.unwrap_or(atom.operand);
        }
    }

    fn variable(&self, var: &mut Var) {
        *var = self.binders[*var].unwrap_or(*var);
    }
}
