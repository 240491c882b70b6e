//! Finds whether a program may evaluate an action without running it, as `seq` does.
//!
//! Inference has recorded the type of each value that is forced, and each type that a variable of a scheme has stood
//! for. Only the *head* of a type matters here, which is what is left of it without its arguments. A head is forced if
//!
//! - it is that of a value that is forced,
//! - it has stood for a variable that is forced, or
//! - it is that of the field of a newtype that is forced.
//!
//! So `foldl'` forces `IO` just if some chain of uses gives its accumulator such a type. The library is checked on
//! demand, so the answer is complete only once the program has been converted.

use super::actions::ActionType;
use crate::haskell::core::{Database, TypeId};
use crate::unify::{Node, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

/// The type constructors whose values may be forced.
#[derive(Default)]
pub(super) struct ForcedTypes(FxHashSet<TypeId>);

impl ForcedTypes {
    /// Those of all the code that has been checked.
    pub(super) fn find(db: &Database) -> Self {
        let Database { tables, types, .. } = db;
        let mut instances: FxHashMap<Ty, Vec<Ty>> = FxHashMap::default();
        for &(variable, instance) in types.instantiations() {
            instances.entry(types.root(variable)).or_default().push(instance);
        }

        // `seq` is a primitive, so it has no definition that could show what it does.
        let mut worklist = tables.forced_types.clone();
        if let Some(scheme) = tables[tables.known_var("seq")].scheme {
            worklist.push(types.parameters(scheme.ty)[0]);
        }

        let mut forced = FxHashSet::default();
        while let Some(ty) = worklist.pop() {
            match types.find(ty) {
                (_, Node::App(head, _)) => worklist.push(head),
                (_, Node::Con(id)) => {
                    if forced.insert(id) && tables.is_newtype(id) {
                        worklist.extend(tables[tables[id].constructors[0]].typing.fields);
                    }
                }
                (variable, _) => worklist.extend(instances.remove(&variable).unwrap_or_default()),
            }
        }
        Self(forced)
    }

    /// Whether an action of a type may be forced. A newtype can be taken off it first, so what counts is the type
    /// underneath.
    pub(super) fn includes(&self, db: &Database, action_type: ActionType) -> bool {
        let underneath = match action_type {
            ActionType::Io | ActionType::St => db.tables.known_type("IO"),
            ActionType::Transformer(_) => TypeId::ARROW,
        };
        self.0.contains(&underneath)
    }
}
