//! Checks a method of an instance that has a signature of its own.

use super::BodyChecker;
use crate::haskell::core::{Binding, Body, Checked, Scheme, TermKind};
use crate::haskell::infer::assumptions::assume_constraints;
use crate::haskell::infer::written::TypeScope;
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{TypeExpr, TypeKind};
use crate::unify::{Substitution, Ty};

impl<'a> BodyChecker<'_, 'a> {
    /// The definition must have the `written` type, which must be at least as general as the one that the class needs.
    pub(super) fn check_signed_method(
        &mut self,
        binding: Binding<'a>,
        needed: Scheme<'a>,
        instance_variables: &[Ty],
        written: TypeExpr<'a>,
    ) -> Checked<Binding<'a>> {
        // The signature sees the variables of the instance even without `ScopedTypeVariables`.
        let mut scope = TypeScope::new(self.cx.module());
        for &variable in instance_variables {
            scope.bind(self.cx.types.name(variable), variable);
        }
        let outer = self.snapshot();
        self.cx.types.enter_level();
        let stated = scope.signature(&mut self.cx, written)?;

        // A signature that only repeats the class's must not make the method slower, so nothing is put around it.
        if let Some(renaming) = self.renaming(stated, needed, instance_variables.len()) {
            self.leave(outer);
            if let TypeKind::Forall { binders: Some(binders), .. } = written.kind
                && self.cx.has(Extension::ScopedTypeVariables)
            {
                for (binder, &variable) in binders.iter().zip(stated.variables) {
                    let meaning = self.cx.types.substitute(variable, &renaming);
                    self.type_scope.bind(binder.name.text, meaning);
                }
            }
            return self.check_in_current_scope(binding, needed);
        }

        // Any other is checked as `let method :: written; method = definition in method`.
        self.cx.tables[binding.var].is_declared = true;
        let dictionaries = assume_constraints(&mut self.cx, needed.context, written.span);
        let name = self.cx.tables[binding.var].name;
        let var = self.cx.tables.local(name.text, name.span);
        self.cx.tables[var].signature = Some(written);
        self.cx.tables[var].scheme = Some(stated);
        let used = self.check(self.cx.tables.term(written.span, TermKind::Var(var)), needed.ty);
        let used = used.map_err(|fault| fault.note("the signature must be at least as general as the class's"))?;
        let inner = self.check_against_scheme(Binding { var, ..binding }, stated)?;
        self.leave(outer);

        let body = self.let_one(inner, false, self.cx.tables.body(Body::Result(used)));
        let term = self.cx.tables.term(binding.term.span, TermKind::Block(self.cx.tables.body(body)));
        Ok(Binding { term, dictionaries, ..binding })
    }

    /// The method's own variable for each one of `stated`, if the two schemes say the same. The first `shared` variables
    /// of `needed` are those of the instance.
    fn renaming(&mut self, stated: Scheme<'a>, needed: Scheme<'a>, shared: usize) -> Option<Substitution> {
        let types = &mut *self.cx.types;
        let mut renaming = Substitution::new();
        if !types.matches(stated.ty, needed.ty, stated.variables, &mut renaming) {
            return None;
        }
        let own_variables = &needed.variables[shared..];
        let mut unused = own_variables.to_vec();
        for &(_, image) in &renaming {
            let position = unused.iter().position(|&own| types.same(own, image))?;
            unused.swap_remove(position);
        }

        // The signature may leave out the constraints of the instance, which hold in any case.
        let context = types.substitute_all(stated.context, &renaming);
        let asks_no_more = context.iter().all(|&constraint| types.contains(needed.context, constraint));
        let is_stated =
            |&constraint: &Ty| !types.mentions(constraint, own_variables) || types.contains(&context, constraint);
        if asks_no_more && needed.context.iter().all(is_stated) { Some(renaming) } else { None }
    }
}
