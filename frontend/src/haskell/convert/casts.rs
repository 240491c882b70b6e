//! Converts the proofs that inference found to witnesses and coercions, and casts by them.

use super::Converter;
use super::builder::Next;
use super::dictionaries::Dictionary;
use crate::haskell::core::{Checked, InstanceId, Proof, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Operand, Primitive};

/// A [`Proof`] with its dictionaries replaced by what they stand for.
pub(super) enum Witness {
    Refl,
    Given(VarId),
    /// That of a constraint `a ~ b`.
    Dictionary(Dictionary),
    Rule(Primitive, Vec<Witness>),
}

impl<'a> Converter<'a, '_> {
    pub(super) fn witness(&mut self, proof: &Proof) -> Checked<Witness> {
        Ok(match *proof {
            Proof::Refl => Witness::Refl,
            Proof::Given(var) => Witness::Given(var),
            Proof::Dictionary(evidence) => match self.dictionary(evidence)? {
                // The only instance is `a ~ a`.
                Dictionary::Instance(..) => Witness::Refl,
                dictionary => Witness::Dictionary(dictionary),
            },
            Proof::Rule(rule, premises) => {
                let mut witnesses = Vec::with_capacity(premises.len());
                for premise in premises {
                    witnesses.push(ensure_sufficient_stack(|| self.witness(premise))?);
                }
                Witness::Rule(rule, witnesses)
            }
        })
    }

    /// Casts a value that is already evaluated.
    pub(super) fn cast(&mut self, mut value: Atom, witness: &Witness, next: Next) -> Checked<Atom> {
        if !matches!(witness, Witness::Refl) {
            let witness = self.evaluate_witness(witness)?;
            value = self.builder.primitive(Primitive::Cast, vec![value, witness]);
        }
        Ok(self.builder.give(value, next))
    }

    fn evaluate_witness(&mut self, witness: &Witness) -> Checked<Atom> {
        match witness {
            Witness::Refl => Ok(Operand::Refl.into()),
            Witness::Given(var) => Ok(self.environment.witness(*var)),
            Witness::Dictionary(dictionary) => {
                let callee = self.library_call("equality", vec![dictionary.clone()], [])?;
                let proof = self.apply(callee, Next::Here)?;
                let refl = self.translator().known_constructor("Refl");
                // `Refl` equates its second parameter with its first.
                let backwards = self.builder.open_wrapper(proof, refl);
                Ok(self.builder.primitive(Primitive::EqualSym, vec![backwards]))
            }
            Witness::Rule(rule, premises) => {
                let mut operands = Vec::with_capacity(premises.len());
                for premise in premises {
                    operands.push(ensure_sufficient_stack(|| self.evaluate_witness(premise))?);
                }
                Ok(self.builder.primitive(*rule, operands))
            }
        }
    }

    /// Builds the dictionary for an instance of `Coercible`. Its premises are evaluated, so that it is a finite proof.
    pub(super) fn coercion(&mut self, axiom: InstanceId, premises: &[Dictionary], next: Next) -> Checked<Atom> {
        let mut fields = vec![Operand::Refl.into(); 2];
        for premise in premises {
            // A constructor is generalised and the value of a thunk is not, so a derivation is built in place. That lets
            // it serve as a premise under a `forall`.
            let proof = match premise {
                Dictionary::Instance(step, own) => ensure_sufficient_stack(|| self.coercion(*step, own, Next::Here))?,
                _ => self.evaluate_dictionary(premise, Next::Here)?,
            };
            fields.push(proof);
        }
        let constructor = self.translator().axiom(axiom);
        let coercion = self.builder.construct_named("d", constructor, fields);
        Ok(self.builder.give(coercion, next))
    }

    /// The function `coerce`, given the coercion that is its dictionary.
    pub(super) fn coercing_function(&mut self, coercion: Atom, next: Next) -> Checked<Atom> {
        self.curried(1, Vec::new(), next, |this, arguments, next| {
            let value = this.builder.force(arguments[0], Next::Here);
            let coerced = this.builder.primitive(Primitive::CoercionCast, vec![value, coercion]);
            Ok(this.builder.give(coerced, next))
        })
    }
}
