//! Converts the proofs that inference found to witnesses, and casts by them.

use super::Converter;
use super::builder::Next;
use crate::haskell::core::Proof;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Operand, Primitive};

impl Converter<'_, '_> {
    /// Casts a value that is already evaluated.
    pub(super) fn cast(&mut self, mut value: Atom, proof: &Proof, next: Next) -> Atom {
        if !matches!(proof, Proof::Refl) {
            let witness = self.witness(proof);
            value = self.builder.primitive(Primitive::Cast, vec![value, witness]);
        }
        self.builder.give(value, next)
    }

    fn witness(&mut self, proof: &Proof) -> Atom {
        match *proof {
            Proof::Refl => Operand::Refl.into(),
            Proof::Given(var) => self.environment.witness(var),
            Proof::Rule(rule, premises) => {
                let mut witnesses = Vec::with_capacity(premises.len());
                for premise in premises {
                    witnesses.push(ensure_sufficient_stack(|| self.witness(premise)));
                }
                self.builder.primitive(rule, witnesses)
            }
        }
    }
}
