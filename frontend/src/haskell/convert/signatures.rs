//! Works out the types of specialisations, and tells the IR what its inference cannot find alone: which thunks are
//! polymorphic, and the signatures of polymorphic recursion.

use super::Converter;
use super::declarations::function_type;
use super::dictionaries::Dictionary;
use super::sites::{Member, Specialisation, Subject};
use crate::haskell::core::{Checked, Scheme};
use crate::unify::Ty;
use kontra_cps::Type;

impl<'a> Converter<'a, '_> {
    pub(super) fn subject_scheme(&mut self, subject: Subject) -> Checked<Scheme<'a>> {
        match subject {
            Subject::Var(var) => self.scheme_of(var),
            Subject::Dictionary(instance) => Ok(self.db.tables[instance].scheme),
        }
    }

    /// Annotates the members of one component.
    pub(super) fn annotate(&mut self, members: &[Member<'a>]) -> Checked {
        match members {
            [only] if !only.is_irregular => self.annotate_regular(&only.specialisation),
            _ => self.annotate_recursion(members),
        }
    }

    /// A definition that uses itself only at its own type, if at all, needs no signature.
    fn annotate_regular(&mut self, specialisation: &Specialisation<'a>) -> Checked {
        // The IR generalises a function without being told to.
        if specialisation.arity > 0 {
            return Ok(());
        }
        self.db.types.reset_steps();
        if !self.subject_scheme(specialisation.subject)?.variables.is_empty() {
            let ty = self.specialisation_type(specialisation)?;
            self.builder.program_mut().set_poly(specialisation.var, ty.variable_count() > 0);
        }
        Ok(())
    }

    /// The recursion of these members may be polymorphic. If any has a type variable, each of those whose type was
    /// declared gets it as a signature.
    fn annotate_recursion(&mut self, members: &[Member<'a>]) -> Checked {
        let mut is_any_polymorphic = false;
        let mut signatures = Vec::new();
        for Member { specialisation, .. } in members {
            self.db.types.reset_steps();
            let ty = self.specialisation_type(specialisation)?;
            let is_polymorphic = ty.variable_count() > 0;
            is_any_polymorphic |= is_polymorphic;
            self.builder.program_mut().set_poly(specialisation.var, is_polymorphic && specialisation.arity == 0);

            let is_declared = match specialisation.subject {
                Subject::Var(var) => self.db.tables[var].is_declared,
                Subject::Dictionary(_) => true,
            };
            if is_declared {
                signatures.push((specialisation.var, ty));
            }
        }
        if is_any_polymorphic {
            for (var, ty) in signatures {
                self.builder.program_mut().set_signature(var, Some(ty));
            }
        }
        Ok(())
    }

    /// A specialisation's type in the IR, with what its known dictionaries say put in.
    pub(super) fn specialisation_type(&mut self, specialisation: &Specialisation<'a>) -> Checked<Type> {
        // Instantiate the scheme. A known dictionary solves some of the unknowns, and any other is a parameter.
        let scheme = self.subject_scheme(specialisation.subject)?;
        let substitution = self.db.types.unknowns_for(scheme.variables);
        let mut result = self.db.types.substitute(scheme.ty, &substitution);
        let mut parameters = Vec::new();
        let mut fixed_constraints = Vec::new();
        for (&constraint, known) in scheme.context.iter().zip(&specialisation.known) {
            let constraint = self.db.types.substitute(constraint, &substitution);
            match known {
                Some(Dictionary::Lazy(_) | Dictionary::Super(..)) => fixed_constraints.push(constraint),
                Some(dictionary) => self.unify_with_instances(constraint, dictionary),
                None => parameters.push(constraint),
            }
        }

        // Split off the other parameters that it takes at once.
        while parameters.len() < specialisation.arity
            && let Some((parameter, rest)) = self.db.types.as_function(result)
        {
            parameters.push(parameter);
            result = rest;
        }

        // The unknowns that are left are the variables of the type in the IR, unless a fixed dictionary has them.
        let instantiation: Vec<_> = substitution.into_iter().map(|(_, unknown)| unknown).collect();
        let fixed = self.db.types.unknowns(&fixed_constraints);
        let mut variables = self.db.types.unknowns(&instantiation);
        variables.retain(|variable| !fixed.contains(variable));
        let mut translator = self.translator();
        let mut parameter_types = Vec::with_capacity(parameters.len());
        for parameter in parameters {
            parameter_types.push(translator.translate(parameter, &variables));
        }
        let result = translator.translate(result, &variables);
        Ok(if specialisation.arity == 0 { result.lazy() } else { function_type(parameter_types, result) })
    }

    /// Makes a constraint fit the instance that its dictionary is for, and so on through the premises.
    fn unify_with_instances(&mut self, constraint: Ty, dictionary: &Dictionary) {
        let Dictionary::Instance(instance, premises) = dictionary else { return };
        let (context, head) = self.db.tables[*instance].scheme.instantiate(&mut self.db.types);
        // A constraint on a variable from outside may fail to unify. Then it teaches nothing, which is no error.
        _ = self.db.types.unify(head, constraint);
        for (constraint, premise) in context.into_iter().zip(premises.iter()) {
            self.unify_with_instances(constraint, premise);
        }
    }
}
