//! Checks a global definition when it is first asked for, and keeps the result in the tables.

use crate::haskell::convert::OnDemand;
use crate::haskell::core::{
    BASE, Binding, Checked, Database, Generality, Instance, InstanceId, Origin, Scheme, Superclasses, Term, TermKind,
    TypeId, VarId, Variable,
};
use crate::haskell::derive::{self, Method};
use crate::haskell::infer::{self, ClassEnv, Context, Solver};
use crate::haskell::resolve::Resolver;
use crate::haskell::syntax::ast::{Decl, Name};
use crate::haskell::syntax::{Extensions, Owner, Parser};
use kontra_cps::Span;

pub(super) struct Definitions<'d, 'a> {
    pub(super) classes: &'d mut ClassEnv,
    /// It keeps the constraints on the unknowns that the monomorphism restriction leaves to a whole module.
    pub(super) solver: Solver<'a>,
}

impl<'d, 'a> Definitions<'d, 'a> {
    pub(super) fn new(classes: &'d mut ClassEnv) -> Self {
        Self { classes, solver: Solver::default() }
    }

    /// The binding of a global, if it is one that is defined on demand by text.
    pub(super) fn unchecked_binding(db: &mut Database<'a>, var: VarId) -> Option<Binding<'a>> {
        let Variable { origin, module, name, .. } = db.tables[var];
        let term = match origin {
            Origin::Local
            | Origin::TopLevel
            | Origin::Method(..)
            | Origin::InstanceMethod(_, _, None)
            | Origin::Foreign(_) => return None,
            Origin::Library(clauses)
            | Origin::DefaultMethod(_, clauses)
            | Origin::InstanceMethod(_, _, Some(clauses)) => {
                Resolver::new(&mut db.tables, module).definition(name, clauses)
            }
            Origin::Selector(data) => Resolver::new(&mut db.tables, module).selector(var, data),
        };
        Some(binding(var, term))
    }

    /// Defines and checks a method that its instance does not write out.
    fn derive_method(
        &mut self,
        db: &mut Database<'a>,
        var: VarId,
        instance: InstanceId,
        position: usize,
    ) -> Checked<Binding<'a>> {
        let Instance { class, module, span, .. } = db.tables[instance];
        let functors = self.classes.instances(db.tables.known_type("Functor"));
        let term = match derive::method(db, functors, instance, position)? {
            Method::Text(text, data) => derived_term(db, &text, data, db.tables[class].members[position], span)?,
            Method::Default => db.tables.term(span, TermKind::Var(db.tables[class].class.defaults[&position])),
            Method::Coerced(via) => {
                return infer::coerced_method(&mut Context::new(db, module), self.classes, &mut self.solver, var, via);
            }
        };
        self.check(db, binding(var, term))
    }

    fn check(&mut self, db: &mut Database<'a>, binding: Binding<'a>) -> Checked<Binding<'a>> {
        let module = db.tables[binding.var].module;
        infer::check_global(&mut Context::new(db, module), self.classes, &mut self.solver, binding)
    }
}

fn binding(var: VarId, term: Term) -> Binding {
    Binding { var, term, generality: Generality::Full, dictionaries: &[] }
}

/// Parses and resolves a derived method. The text is in no file, so all of it is blamed on one span.
fn derived_term<'a>(db: &mut Database<'a>, text: &str, data: TypeId, method: VarId, span: Span) -> Checked<Term<'a>> {
    let block = db.tables.text(&format!("{{{text}}}"));
    let mut parser = Parser::new(block, 0, Extensions::of_library(), Owner::Library, db.tables.arena)?;
    parser.relocate(span);
    let &[Decl::Function(name, clauses)] = parser.local_declarations()? else {
        unreachable!("the text defines one function")
    };
    let name = Name { text: db.tables[method].name.text, ..name };
    Ok(Resolver::for_derived_method(&mut db.tables, data, method).definition(name, clauses))
}

impl<'a> OnDemand<'a> for Definitions<'_, 'a> {
    fn scheme_of(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Scheme<'a>> {
        infer::scheme_of(&mut Context::new(db, BASE), var)
    }

    fn definition(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Option<Binding<'a>>> {
        if let Some(known) = db.tables[var].definition {
            return Ok(Some(known));
        }
        let checked = if let Origin::InstanceMethod(instance, position, None) = db.tables[var].origin {
            self.derive_method(db, var, instance, position)?
        } else if let Some(binding) = Self::unchecked_binding(db, var) {
            self.check(db, binding)?
        } else {
            return Ok(None);
        };
        db.tables[var].definition = Some(checked);
        Ok(Some(checked))
    }

    fn superclasses(&mut self, db: &mut Database<'a>, instance: InstanceId) -> Checked<Superclasses<'a>> {
        if let Some(known) = db.tables[instance].superclasses {
            return Ok(known);
        }
        let found = infer::superclasses(&mut Context::new(db, BASE), self.classes, &mut self.solver, instance)?;
        db.tables[instance].superclasses = Some(found);
        Ok(found)
    }
}
