//! Dictionaries. They stay symbolic for as long as they can, so that a method of a known instance is a direct call.

use super::declarations::readable;
use super::instances::Subject;
use super::{Bound, Converter, Next};
use crate::haskell::core::{Checked, Database, Evidence, EvidenceId, InstanceId, Proof, Superclasses, TypeId, VarId};
use kontra_cps::{Atom, Binding, Command, Operand, Primitive};
use std::rc::Rc;

/// Polymorphic recursion makes ever larger dictionaries. One with more instances in it is built at run time.
const MAX_KNOWN_SIZE: usize = 12;

#[derive(Clone)]
pub(super) enum Dictionary<'a> {
    Lazy(Atom),
    Instance(InstanceId, Rc<[Dictionary<'a>]>),
    Super(Rc<Dictionary<'a>>, TypeId, usize),
    Cast(Rc<Dictionary<'a>>, &'a Proof<'a>),
    Knot(EvidenceId, Rc<Dictionary<'a>>),
    Again(EvidenceId),
}

impl Dictionary<'_> {
    /// The instances that it is made of, in prefix order, if it is small and all of them are known.
    pub(super) fn known(&self) -> Option<Vec<InstanceId>> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(dictionary) = pending.pop() {
            let Dictionary::Instance(instance, premises) = dictionary else { return None };
            found.push(Some(*instance).filter(|_| found.len() < MAX_KNOWN_SIZE)?);
            pending.extend(premises.iter().rev());
        }
        Some(found)
    }
}

impl<'a> Converter<'a, '_> {
    pub(super) fn dictionaries(&mut self, ids: &[EvidenceId]) -> Checked<Vec<Dictionary<'a>>> {
        ids.iter().map(|&id| self.dictionary(id)).collect()
    }

    pub(super) fn given(&self, var: VarId) -> Dictionary<'a> {
        match self.environment.get(&var) {
            Some(Bound::Dictionary(dictionary)) => dictionary.clone(),
            // A pattern that is not matched yet provides it, and the caller only asks whether it is known.
            _ => Dictionary::Lazy(Operand::Refl.into()),
        }
    }

    pub(super) fn dictionary(&mut self, id: EvidenceId) -> Checked<Dictionary<'a>> {
        Ok(match self.db.evidence.get(id) {
            Evidence::Pending => unreachable!("inference solves every constraint or fails"),
            Evidence::Given(var) => self.given(var),
            Evidence::Knot(inner) => Dictionary::Knot(id, self.dictionary(inner)?.into()),
            Evidence::Again(knot) => Dictionary::Again(knot),
            Evidence::Instance(instance, premises) => {
                Dictionary::Instance(instance, self.dictionaries(premises)?.into())
            }
            Evidence::Super(inner, class, index) => {
                self.dictionary(inner).and_then(|inner| self.superclass(inner, class, index))?
            }
            Evidence::Cast(inner, cast) => match self.db.proof(cast) {
                Proof::Refl => self.dictionary(inner)?,
                proof => Dictionary::Cast(self.dictionary(inner)?.into(), proof),
            },
        })
    }

    pub(super) fn superclass(
        &mut self,
        dictionary: Dictionary<'a>,
        class: TypeId,
        index: usize,
    ) -> Checked<Dictionary<'a>> {
        let Dictionary::Instance(instance, premises) = &dictionary else {
            return Ok(Dictionary::Super(dictionary.into(), class, index));
        };
        let Superclasses { parameters, evidence } = self.on_demand.superclasses(self.db, *instance)?;
        self.given_for_now(parameters, premises, |this| this.dictionary(evidence[index]))
    }

    pub(super) fn given_for_now<T>(
        &mut self,
        parameters: &[VarId],
        dictionaries: &[Dictionary<'a>],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let bind = |(&var, dictionary): (&VarId, &Dictionary<'a>)| {
            Some((var, self.environment.insert(var, Bound::Dictionary(dictionary.clone()))?))
        };
        let earlier: Vec<_> = parameters.iter().zip(dictionaries).filter_map(bind).collect();
        let result = kontra_cps::support::ensure_sufficient_stack(|| inside(self));
        self.environment.extend(earlier);
        result
    }

    /// The name of the type that an instance is for.
    pub(super) fn instance_name(&self, instance: InstanceId) -> String {
        let Database { tables, types, .. } = &*self.db;
        let subject = types.arguments(tables[instance].scheme.ty).first().and_then(|&ty| types.head(ty));
        subject.map_or("any".into(), |id| readable(tables[id].name.text))
    }

    /// A dictionary as a thunk.
    pub(super) fn delay_dictionary(&mut self, dictionary: &Dictionary<'a>) -> Checked<Atom> {
        match dictionary {
            Dictionary::Lazy(atom) => Ok(*atom),
            Dictionary::Knot(id, inner) => self.tie(*id, inner),
            Dictionary::Again(id) => {
                Ok(self.knots.iter().rfind(|(knot, _)| knot == id).expect("it is inside its knot").1.into())
            }
            Dictionary::Instance(instance, premises) => {
                match self.request(0, Subject::Dictionary(*instance), premises, None)? {
                    (thunk, 0, _) => Ok(thunk.into()),
                    (function, _, unknown) => self.thunk("d", |this, next| {
                        let arguments =
                            unknown.iter().map(|premise| this.delay_dictionary(premise)).collect::<Checked<_>>()?;
                        this.call(function.into(), arguments, next)
                    }),
                }
            }
            Dictionary::Super(inner, class, index) => {
                self.thunk("d", |this, next| this.select(inner, *class, *index, next))
            }
            Dictionary::Cast(inner, proof) => self.thunk("d", |this, next| {
                let value = this.delay_dictionary(inner).and_then(|lazy| this.force(lazy, Next::Here))?;
                Ok(this.cast(value, proof, next))
            }),
        }
    }

    /// A recursive thunk for a dictionary that is part of itself.
    fn tie(&mut self, id: EvidenceId, dictionary: &Dictionary<'a>) -> Checked<Atom> {
        let (var, rest) = (self.fresh("d"), self.new_hole());
        self.program.set_poly(var, self.is_polymorphic);
        self.knots.push((id, var));
        let value = self.suspension(|this, result| {
            this.delay_dictionary(dictionary).and_then(|lazy| this.force(lazy, Next::To(result))).map(drop)
        })?;
        self.knots.pop();
        self.emit(Command::LetRec(vec![Binding::new(var, value)], rest));
        self.hole = rest;
        Ok(var.into())
    }

    /// The value of a dictionary's field.
    pub(super) fn select(
        &mut self,
        dictionary: &Dictionary<'a>,
        class: TypeId,
        field: usize,
        next: Next,
    ) -> Checked<Atom> {
        let record = match dictionary {
            Dictionary::Super(inner, class, index) => self.select(inner, *class, *index, Next::Here)?,
            _ => self.delay_dictionary(dictionary).and_then(|lazy| self.force(lazy, Next::Here))?,
        };
        let constructor = self.only_constructor(class);
        let fields = self.open(record, constructor);
        self.force(fields[field].into(), next)
    }

    /// Builds the record for an instance.
    pub(super) fn build_dictionary(
        &mut self,
        instance: InstanceId,
        premises: Vec<Dictionary<'a>>,
        next: Next,
    ) -> Checked {
        let (class, own, mut fields) =
            (self.db.tables[instance].class, Dictionary::Instance(instance, premises.into()), Vec::new());
        for index in 0..self.db.tables[class].class.superclasses.len() {
            fields.push(
                self.superclass(own.clone(), class, index).and_then(|superclass| self.delay_dictionary(&superclass))?,
            );
        }
        for method in self.db.tables[class].members.clone() {
            let scheme = self.scheme_of(method)?;
            self.is_polymorphic = scheme.variables.len() > self.db.tables[class].class.parameters.len();
            fields.push(self.thunk(self.db.tables[method].name.text, |this, next| {
                this.curried(scheme.context.len() - 1, Vec::new(), next, &|this, given, next| {
                    let dictionaries =
                        std::iter::once(own.clone()).chain(given.into_iter().map(Dictionary::Lazy)).collect();
                    this.resolve(method, dictionaries, None).and_then(|callee| this.apply(callee, next))
                })
            })?);
        }
        let constructor = self.only_constructor(class);
        let record = self.construct("d", constructor, fields);
        self.give(next, record);
        Ok(())
    }

    pub(super) fn cast(&mut self, value: Atom, proof: &Proof, next: Next) -> Atom {
        let value = match proof {
            Proof::Refl => value,
            _ => {
                let witness = self.witness(proof);
                self.primitive(Primitive::Cast, vec![value, witness])
            }
        };
        self.give(next, value)
    }

    fn witness(&mut self, proof: &Proof) -> Atom {
        match *proof {
            Proof::Refl => Operand::Refl.into(),
            Proof::Given(var) => {
                let Bound::Proof(atom) = self.environment[&var] else {
                    unreachable!("a pattern bound it to a witness")
                };
                atom
            }
            Proof::Rule(rule, premises) => {
                let premises = premises
                    .iter()
                    .map(|premise| kontra_cps::support::ensure_sufficient_stack(|| self.witness(premise)))
                    .collect();
                self.primitive(rule, premises)
            }
        }
    }
}
