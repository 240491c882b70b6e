//! Dictionaries at compile time. They stay symbolic for as long as they can, so that a method of a known instance is a
//! direct call. Nothing here emits a command; [`records`](super::records) does that for those that must exist.

use super::Converter;
use super::casts::Witness;
use crate::haskell::core::{Checked, Evidence, EvidenceId, InstanceId, Proof, Superclasses, TypeId, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Operand};
use std::rc::Rc;

/// Polymorphic recursion makes ever larger dictionaries. One with more instances than this is built at run time.
const MAX_KNOWN_SIZE: usize = 12;

/// [`Evidence`] with its variables replaced by what they stand for.
#[derive(Clone)]
pub(super) enum Dictionary {
    /// One that exists only at run time, as this thunk.
    Lazy(Atom),
    /// An instance, with the dictionaries for its context.
    Instance(InstanceId, Rc<[Dictionary]>),
    /// The superclass at a position in a dictionary of this class, whose instance is not known.
    Super(Rc<Dictionary>, TypeId, usize),
    Cast(Rc<Dictionary>, Rc<Witness>),
    /// A dictionary that is defined in terms of itself.
    Knot(EvidenceId, Rc<Dictionary>),
    /// A recursive use of the enclosing `Knot` that has this index.
    Again(EvidenceId),
}

impl Dictionary {
    /// Stands for an unknown dictionary where all that matters is that it is unknown. No code may be emitted for it.
    pub(super) fn placeholder() -> Self {
        Self::Lazy(Operand::Refl.into())
    }

    /// The instances that it is made of, in prefix order, if it is small and all of them are known.
    pub(super) fn known_instances(&self) -> Option<Vec<InstanceId>> {
        let mut instances = Vec::new();
        let mut worklist = vec![self];
        while let Some(dictionary) = worklist.pop() {
            let Dictionary::Instance(instance, premises) = dictionary else { return None };
            if instances.len() == MAX_KNOWN_SIZE {
                return None;
            }
            instances.push(*instance);
            worklist.extend(premises.iter().rev());
        }
        Some(instances)
    }
}

impl<'a> Converter<'a, '_> {
    pub(super) fn dictionaries(&mut self, evidence: &[EvidenceId]) -> Checked<Vec<Dictionary>> {
        evidence.iter().map(|&id| self.dictionary(id)).collect()
    }

    pub(super) fn dictionary(&mut self, id: EvidenceId) -> Checked<Dictionary> {
        match self.db.evidence.get(id) {
            Evidence::Pending => unreachable!("inference solves every constraint or fails"),
            Evidence::Given(var) => Ok(self.environment.dictionary(var)),
            Evidence::Instance(instance, premises) => {
                let premises = self.dictionaries(premises)?;
                Ok(Dictionary::Instance(instance, premises.into()))
            }
            Evidence::Super(subclass, class, position) => {
                let subclass = self.dictionary(subclass)?;
                self.superclass(subclass, class, position)
            }
            Evidence::Cast(inner, cast) => match self.db.proof(cast) {
                Proof::Refl => self.dictionary(inner),
                proof => Ok(Dictionary::Cast(self.dictionary(inner)?.into(), self.witness(proof)?.into())),
            },
            Evidence::Knot(inner) => Ok(Dictionary::Knot(id, self.dictionary(inner)?.into())),
            Evidence::Again(knot) => Ok(Dictionary::Again(knot)),
        }
    }

    /// The superclass at a position in a dictionary of a class. That of a known instance is known too.
    pub(super) fn superclass(&mut self, dictionary: Dictionary, class: TypeId, position: usize) -> Checked<Dictionary> {
        let Dictionary::Instance(instance, premises) = &dictionary else {
            return Ok(Dictionary::Super(dictionary.into(), class, position));
        };
        let Superclasses { parameters, evidence } = self.on_demand.superclasses(self.db, *instance)?;
        self.assuming(parameters, premises, |this| this.dictionary(evidence[position]))
    }

    /// Runs `look` with some dictionary parameters bound, and then restores their earlier meanings.
    pub(super) fn assuming<T>(
        &mut self,
        parameters: &[VarId],
        dictionaries: &[Dictionary],
        look: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let shadowed = self.environment.shadow_dictionaries(parameters, dictionaries);
        let found = ensure_sufficient_stack(|| look(self));
        self.environment.restore(shadowed);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn instance(number: u32, premises: Vec<Dictionary>) -> Dictionary {
        Dictionary::Instance(InstanceId(number), premises.into())
    }

    #[test]
    fn a_dictionary_is_known_only_if_all_its_parts_are() {
        let known = instance(0, vec![instance(1, vec![instance(2, vec![])]), instance(3, vec![])]);
        assert_eq!(known.known_instances(), Some((0..4).map(InstanceId).collect()));
        assert_eq!(instance(0, vec![known, Dictionary::placeholder()]).known_instances(), None);
    }

    #[test]
    fn a_growing_dictionary_stops_being_known() {
        let mut dictionary = instance(0, vec![]);
        for _ in 0..MAX_KNOWN_SIZE {
            assert!(dictionary.known_instances().is_some());
            dictionary = instance(1, vec![dictionary]);
        }
        assert_eq!(dictionary.known_instances(), None);
    }
}
