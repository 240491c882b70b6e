//! Checks a global definition when it is first asked for, and keeps the result in the tables.

use crate::haskell::convert::OnDemand;
use crate::haskell::core::{
    BASE, Binding, Checked, Database, Generality, Instance, InstanceId, Origin, Scheme, Superclasses, Term, VarId,
    Variable,
};
use crate::haskell::derive;
use crate::haskell::infer::{self, ClassEnv, Context, Solver};
use crate::haskell::resolve::Resolver;
use crate::haskell::syntax::ast::{Decl, Name};
use crate::haskell::syntax::{Extensions, Owner, Parser};

pub(super) struct Definitions<'d, 'a> {
    pub(super) classes: &'d mut ClassEnv,
    /// It keeps the constraints on the unknowns that the monomorphism restriction leaves to a whole module.
    pub(super) solver: Solver<'a>,
}

impl<'d, 'a> Definitions<'d, 'a> {
    pub(super) fn new(classes: &'d mut ClassEnv) -> Self {
        Self { classes, solver: Solver::default() }
    }

    /// The binding of a global, if it is one that is defined on demand.
    pub(super) fn unchecked_binding(&self, db: &mut Database<'a>, var: VarId) -> Checked<Option<Binding<'a>>> {
        let Variable { origin, module, name, .. } = db.tables[var];
        let term = match origin {
            Origin::Local | Origin::TopLevel | Origin::Method(..) | Origin::Foreign(_) => return Ok(None),
            Origin::Library(clauses)
            | Origin::DefaultMethod(_, clauses)
            | Origin::InstanceMethod(_, _, Some(clauses)) => {
                Resolver::new(&mut db.tables, module).definition(name, clauses)
            }
            Origin::InstanceMethod(instance, position, None) => self.derive_method(db, instance, position)?,
            Origin::Selector(data) => Resolver::new(&mut db.tables, module).selector(var, data),
        };
        Ok(Some(Binding { var, term, generality: Generality::Full, dictionaries: &[] }))
    }

    fn derive_method(&self, db: &mut Database<'a>, instance: InstanceId, position: usize) -> Checked<Term<'a>> {
        let functors = self.classes.instances(db.tables.known_type("Functor"));
        let text = derive::method_text(db, functors, instance, position)?;

        // The text is in no file, so all of it is blamed on the place that asks for the instance.
        let Instance { class, span, derivation, .. } = db.tables[instance];
        let block = db.tables.text(&format!("{{{text}}}"));
        let mut parser = Parser::new(block, 0, Extensions::of_library(), Owner::Library, db.tables.arena)?;
        parser.relocate(span);
        let &[Decl::Function(name, clauses)] = parser.local_declarations()? else {
            unreachable!("the text defines one function")
        };

        let data = derivation.expect("the instance is derived").data();
        let method = db.tables[class].members[position];
        let name = Name { text: db.tables[method].name.text, ..name };
        Ok(Resolver::for_derived_method(&mut db.tables, data, method).definition(name, clauses))
    }
}

impl<'a> OnDemand<'a> for Definitions<'_, 'a> {
    fn scheme_of(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Scheme<'a>> {
        infer::scheme_of(&mut Context::new(db, BASE), var)
    }

    fn definition(&mut self, db: &mut Database<'a>, var: VarId) -> Checked<Option<Binding<'a>>> {
        if let Some(known) = db.tables[var].definition {
            return Ok(Some(known));
        }
        let Some(binding) = self.unchecked_binding(db, var)? else { return Ok(None) };
        let module = db.tables[var].module;
        let checked = infer::check_global(&mut Context::new(db, module), self.classes, &mut self.solver, binding)?;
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
