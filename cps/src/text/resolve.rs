//! Points each use of a name at its nearest binder.

use crate::analysis::scope::{Step, Walk};
use crate::{Atom, ConstructorId, Operand, Program, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// On entry every use is the variable that `free` gives for its name.
pub(super) fn resolve(
    program: &mut Program,
    free: &FxHashMap<&str, Var>,
    names: &SecondaryMap<Var, Var>,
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
            Step::Enter(var) => shadowed[var] = scope.binders[names[var]].replace(var),
            Step::Leave(var) => scope.binders[names[var]] = shadowed[var],
            Step::Uses(id) => program[id].substitute(|name| scope.meaning(name)),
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
    fn meaning(&self, name: Var) -> Atom {
        let meaning = self.binders[name].map(Operand::Var).or(self.constants[name].map(Operand::Constructor));
        meaning.unwrap_or(Operand::Var(name)).into()
    }
}
