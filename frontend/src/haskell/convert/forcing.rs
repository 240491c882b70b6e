//! Finds whether a program may evaluate an `IO` or `ST` action without running it, as `seq` does.
//!
//! The answer comes from the types at which the user's modules force values. A value of a type variable's type can be
//! an action only if some definition of those modules has a type variable that is instantiated to one.

use super::actions::ActionType;
use crate::haskell::core::{BASE, Body, ConId, Database, Part, Pattern, PatternKind, Term, TermKind, TypeId, VarId};
use crate::unify::Ty;

pub(super) fn may_force_an_action(db: &mut Database) -> bool {
    let mut survey = Survey { db, forces_action: false, forces_variable: false, instantiates_to_action: false };
    for var in (0..survey.db.tables.next_variable().0).map(VarId) {
        if let Some(definition) = survey.db.tables[var].definition
            && survey.is_users(var)
        {
            survey.term(definition.term);
        }
    }
    for data in (0..survey.db.tables.next_type().0).map(TypeId) {
        if !survey.db.tables.is_library_type(data) {
            for con in survey.db.tables[data].constructors.clone() {
                survey.strict_fields(con);
            }
        }
    }
    survey.forces_action || (survey.forces_variable && survey.instantiates_to_action)
}

struct Survey<'a, 'd> {
    db: &'d mut Database<'a>,
    /// An action is forced, or a value in a monad that is not known.
    forces_action: bool,
    /// A value is forced whose type is a variable, or is not recorded.
    forces_variable: bool,
    instantiates_to_action: bool,
}

impl<'a> Survey<'a, '_> {
    fn is_users(&self, var: VarId) -> bool {
        !self.db.tables[self.db.tables[var].module].is_library
    }

    fn term(&mut self, term: Term<'a>) {
        for part in term.parts() {
            match part {
                Part::Term(Term { kind: &TermKind::Instance(var, _, ty), .. }) => self.instance(var, ty),
                Part::Pattern(pattern) => self.bangs(pattern),
                Part::Body(&Body::Guard(pattern, Term { kind: &TermKind::Var(var), .. }, _)) => {
                    // This is what a strict binding becomes.
                    if matches!(pattern.kind, PatternKind::Bang(_)) {
                        self.force_variable(var);
                    }
                }
                Part::Term(_) | Part::Body(_) => {}
            }
        }
    }

    fn instance(&mut self, var: VarId, ty: Ty) {
        let variable = &self.db.tables[var];
        let forced_parameter = match variable.name.text {
            "seq" | "evaluate" if variable.module == BASE => Some(0),
            "$!" if variable.module == BASE => Some(1),
            _ => None,
        };
        if let Some(position) = forced_parameter {
            self.force(self.db.types.parameters(ty)[position]);
        } else if let Some(scheme) = variable.scheme
            && self.is_users(var)
        {
            let mut substitution = Vec::new();
            self.db.types.matches(scheme.ty, ty, scheme.variables, &mut substitution);
            self.instantiates_to_action |= substitution.iter().any(|&(_, argument)| self.may_be_action(argument));
        }
    }

    fn bangs(&mut self, pattern: Pattern<'a>) {
        for part in pattern.descendants() {
            if let PatternKind::Bang(inner) = *part.kind {
                for var in inner.variables() {
                    self.force_variable(var);
                }
            }
        }
    }

    fn strict_fields(&mut self, con: ConId) {
        let is_strict = self.db.tables[con].is_strict;
        if !is_strict.contains(&true) {
            return;
        }
        for (&field, &is_strict) in self.db.constructor_typing(con).fields.iter().zip(is_strict) {
            if is_strict {
                self.force(field);
            }
        }
    }

    fn force_variable(&mut self, var: VarId) {
        match self.db.tables[var].scheme {
            Some(scheme) => self.force(scheme.ty),
            None => self.forces_variable = true,
        }
    }

    fn force(&mut self, ty: Ty) {
        if self.may_be_action(ty) {
            self.forces_action = true;
        } else if self.db.types.head(ty).is_none() {
            self.forces_variable = true;
        }
    }

    fn may_be_action(&self, ty: Ty) -> bool {
        let types = &self.db.types;
        match ActionType::of_head(self.db, ty) {
            Some(action_type) => types.arguments(ty).len() == action_type.parameter_count(self.db),
            None => types.is_application(ty) && types.head(ty).is_none(),
        }
    }
}
