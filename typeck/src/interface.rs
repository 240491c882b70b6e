//! What a program asks of its context: the types of its free variables.

use crate::Typing;
use crate::store::{Copier, Head, Store, Ty, Variables};
use kontra_cps::DataId;
use rustc_hash::FxHashMap;

/// The types of a program's free variables. Unlike a [`Typing`], it is small and does not borrow the program.
///
/// Variables and declared types are known by name, because a program that was printed and parsed again numbers them
/// differently.
pub struct Interface {
    store: Store,
    variables: Vec<FreeVariable>,
    declared_types: FxHashMap<String, DataId>,
}

struct FreeVariable {
    name: String,
    is_halt: bool,
    ty: Ty,
}

impl Interface {
    /// The interface of a well-typed program.
    pub fn of(typing: &Typing) -> Self {
        let program = typing.program;
        let mut store = Store::default();
        let mut copier = Copier::new(&typing.store, Variables::Flexible);
        let mut variables = Vec::new();
        for &var in &typing.free {
            let ty = copier.copy(typing.types[var], &mut store);
            variables.push(FreeVariable { name: program.name(var).into(), is_halt: var == program.halt(), ty });
        }
        let declared_types = program.data().map(|(id, data)| (data.name.clone(), id)).collect();
        Self { store, variables, declared_types }
    }

    /// Whether no variable but `k` is free.
    pub fn is_closed(&self) -> bool {
        self.variables.iter().all(|var| var.is_halt)
    }

    /// Whether every context that suits `before` suits this too.
    pub fn is_as_general_as(&self, before: &Interface) -> bool {
        let types_before: FxHashMap<&str, Ty> = before.variables.iter().map(|var| (&*var.name, var.ty)).collect();

        // One substitution must serve for all the variables, so they share the store and the copiers.
        let mut scratch = Store::default();
        let mut ours = Copier::new(&self.store, Variables::Flexible);
        let mut theirs = Copier::new(&before.store, Variables::Rigid);
        for (name, &data) in &self.declared_types {
            // A type that was not declared before equals nothing that the context has.
            let head = before.declared_types.get(name).map_or(Head::Rigid, |&old| Head::Data(old));
            ours.replace(data, head);
        }

        for var in &self.variables {
            let Some(&type_before) = types_before.get(&*var.name) else {
                // `k` is always in scope. Any other free variable that is new asks more of the context.
                if var.is_halt {
                    continue;
                }
                return false;
            };
            let general = ours.copy(var.ty, &mut scratch);
            let instance = theirs.copy(type_before, &mut scratch);
            if scratch.unify(general, instance).is_err() {
                return false;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::infer;
    use kontra_cps::parse;

    fn interface(text: &str) -> Interface {
        Interface::of(&infer(&parse(text).unwrap()).unwrap())
    }

    #[test]
    fn declared_types_are_matched_by_name() {
        let before = interface("data A = A data B = B f(B)");
        assert!(interface("data B = B f(B)").is_as_general_as(&before));
        assert!(!interface("data B = B data A = A f(A)").is_as_general_as(&before));
        assert!(!interface("data A = A data C = B f(B)").is_as_general_as(&before));
    }
}
