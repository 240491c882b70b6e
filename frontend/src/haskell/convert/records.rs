//! Dictionaries at run time. Each is a record of thunks: the superclasses, and then the methods.

use super::Converter;
use super::builder::{Next, ThunkKind};
use super::callees::Occurrence;
use super::dictionaries::Dictionary;
use super::sites::{SiteId, Subject};
use crate::haskell::core::{Checked, EvidenceId, InstanceId, TypeId, VarId};
use kontra_cps::{Atom, Binding, Command};

impl<'a> Converter<'a, '_> {
    /// A dictionary as a thunk.
    pub(super) fn delay_dictionary(&mut self, dictionary: &Dictionary) -> Checked<Atom> {
        match dictionary {
            Dictionary::Lazy(thunk) => Ok(*thunk),
            Dictionary::Instance(instance, premises) => self.delay_instance(*instance, premises),
            Dictionary::Super(subclass, class, position) => {
                self.thunk("d", |this, next| this.select(subclass, *class, *position, next))
            }
            Dictionary::Cast(inner, witness) => self.thunk("d", |this, next| {
                let record = this.evaluate_dictionary(inner, Next::Here)?;
                this.cast(record, witness, next)
            }),
            Dictionary::Knot(knot, inner) => self.tie_knot(*knot, inner),
            Dictionary::Again(knot) => Ok(self.environment.knot(*knot).into()),
        }
    }

    pub(super) fn evaluate_dictionary(&mut self, dictionary: &Dictionary, next: Next) -> Checked<Atom> {
        let thunk = self.delay_dictionary(dictionary)?;
        Ok(self.builder.force(thunk, next))
    }

    /// An instance whose premises are all known is a global thunk. Any other is a global function of the unknown ones.
    fn delay_instance(&mut self, instance: InstanceId, premises: &[Dictionary]) -> Checked<Atom> {
        // A premise that must be polymorphic cannot be passed to a function.
        if self.db.tables[instance].bound_in_premise > 0 {
            return self.thunk("d", |this, next| this.coercion(instance, premises, next));
        }
        let copy = self.request(SiteId::TOP_LEVEL, Subject::Dictionary(instance), premises, None)?;
        debug_assert_eq!(copy.arity, copy.unknown_dictionaries.len());
        if copy.arity == 0 {
            return Ok(copy.var.into());
        }
        self.thunk("d", |this, next| {
            let mut arguments = Vec::new();
            for premise in &copy.unknown_dictionaries {
                arguments.push(this.delay_dictionary(premise)?);
            }
            Ok(this.builder.call(copy.var.into(), arguments, next))
        })
    }

    /// Binds a recursive thunk for a dictionary that is part of itself.
    fn tie_knot(&mut self, knot: EvidenceId, dictionary: &Dictionary) -> Checked<Atom> {
        let var = self.builder.fresh_thunk("d");
        let rest = self.builder.new_hole();
        self.environment.enter_knot(knot, var);
        let value = self.thunk_value(|this, result| this.evaluate_dictionary(dictionary, Next::To(result)))?;
        self.environment.leave_knot(knot);
        self.builder.emit(Command::LetRec(vec![Binding::new(var, value)], rest));
        self.builder.move_to(rest);
        Ok(var.into())
    }

    /// Evaluates a field of a dictionary of a class.
    pub(super) fn select(&mut self, dictionary: &Dictionary, class: TypeId, field: usize, next: Next) -> Checked<Atom> {
        let record = match dictionary {
            // A chain of superclasses is followed with no thunk for each step.
            Dictionary::Super(inner, subclass, position) => self.select(inner, *subclass, *position, Next::Here)?,
            _ => self.evaluate_dictionary(dictionary, Next::Here)?,
        };
        if self.db.tables.known_name(class) == "Coercible" {
            return self.coercing_function(record, next);
        }
        let constructor = self.translator().only_constructor(class);
        let fields = self.builder.open(record, constructor);
        Ok(self.builder.force(fields[field].into(), next))
    }

    /// Builds the record for an instance.
    pub(super) fn instance_record(
        &mut self,
        instance: InstanceId,
        premises: Vec<Dictionary>,
        next: Next,
    ) -> Checked<Atom> {
        let class = self.db.tables[instance].class;
        if self.db.tables.known_name(class) == "Coercible" {
            return self.coercion(instance, &premises, next);
        }
        let dictionary = Dictionary::Instance(instance, premises.into());
        let mut fields = Vec::new();
        for position in 0..self.db.tables[class].class.superclasses.len() {
            let superclass = self.superclass(dictionary.clone(), class, position)?;
            fields.push(self.delay_dictionary(&superclass)?);
        }
        for method in self.db.tables[class].members.clone() {
            fields.push(self.method_field(class, method, &dictionary)?);
        }
        let constructor = self.translator().only_constructor(class);
        let record = self.builder.construct_named("d", constructor, fields);
        Ok(self.builder.give(record, next))
    }

    /// The thunk for one method of an instance. Its value takes the dictionaries for the method's own constraints.
    fn method_field(&mut self, class: TypeId, method: VarId, instance: &Dictionary) -> Checked<Atom> {
        // A method's scheme starts with the parameters and the constraint of its class.
        let scheme = self.scheme_of(method)?;
        let has_own_variables = scheme.variables.len() > self.db.tables[class].class.parameters.len();
        let own_constraint_count = scheme.context.len() - 1;

        let body = |this: &mut Self, own_dictionaries: Vec<Atom>, next| {
            let mut dictionaries = vec![instance.clone()];
            dictionaries.extend(own_dictionaries.into_iter().map(Dictionary::Lazy));
            let callee = this.resolve(Occurrence { var: method, dictionaries, used_at: None })?;
            this.apply(callee, next)
        };
        let name = self.db.tables[method].name.text;
        let kind = if has_own_variables { ThunkKind::Polymorphic } else { ThunkKind::Monomorphic };
        self.with_thunk_kind(kind, |this| {
            this.thunk(name, |this, next| this.curried(own_constraint_count, Vec::new(), next, body))
        })
    }
}
