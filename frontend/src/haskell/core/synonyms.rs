//! What name resolution knows of pattern synonyms. To the later phases, they are ordinary functions and data.
//!
//! A synonym is identified with the constructor in which its matcher gives a match. That constructor has the
//! synonym's name, arity and labels.

use super::{ConId, Entity, Tables, TypeId, VarId};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(crate) struct PatternSynonym {
    pub(crate) matcher: VarId,
    /// A unidirectional synonym has none.
    pub(crate) builder: Option<VarId>,
}

#[derive(Default)]
pub(crate) struct PatternSynonyms {
    pub(crate) definitions: FxHashMap<ConId, PatternSynonym>,
    /// The synonym of each matcher and of each selector.
    pub(crate) owners: FxHashMap<VarId, ConId>,
    /// The matchers and selectors that some export list makes members of a type.
    pub(crate) bundles: FxHashMap<TypeId, Vec<VarId>>,
}

impl PatternSynonyms {
    /// The synonym that a variable stands for, if it is a matcher.
    pub(crate) fn matched_by(&self, var: VarId) -> Option<ConId> {
        self.owners.get(&var).copied().filter(|con| self.definitions[con].matcher == var)
    }
}

impl Tables<'_> {
    /// The constructor or the synonym that an entity is.
    pub(crate) fn as_constructor(&self, entity: Entity) -> Option<ConId> {
        match entity {
            Entity::Con(con) => Some(con),
            Entity::Var(var) => self.synonyms.matched_by(var),
            Entity::Type(_) => None,
        }
    }
}
