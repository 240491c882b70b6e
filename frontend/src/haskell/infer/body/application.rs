//! Checks a head with all its arguments at once, so that what is known of its type reaches them. A lone variable or
//! constructor is an application to no arguments.

use super::BodyChecker;
use super::type_arguments::TypeArguments;
use crate::haskell::core::{
    Binding, Body, CastId, Checked, ConstructorTyping, EvidenceId, Generality, Origin, Term, TermKind, TypeId, VarId,
};
use crate::haskell::infer::schemes::scheme_of;
use crate::haskell::infer::trace::Event;
use crate::haskell::syntax::ast::TypeExpr;
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

const DO_IS_AN_ACTION: &str = "a `do` block makes an action, so only a function whose result is an action can run one";

/// One thing that is done to the head of an application.
#[derive(Clone, Copy)]
enum Step<'a> {
    /// It is given a term, for a parameter of this type.
    Argument(Term<'a>, Ty),
    /// It is a nested `forall`, which is instantiated with these dictionaries.
    Unpack(TypeId, &'a [EvidenceId]),
    Cast(CastId),
}

impl<'a> BodyChecker<'_, 'a> {
    /// The rule App.
    pub(super) fn check_application(
        &mut self,
        span: Span,
        head: Term<'a>,
        arguments: &[Term<'a>],
        expected: Ty,
    ) -> Checked<Term<'a>> {
        let (checked_head, head_type) = self.infer_head(head, &mut TypeArguments::default())?;
        self.cx.record(|| Event::Head(head_type));
        if let TermKind::Var(var) = *head.kind
            && self.cx.tables[var].is_unreliable
        {
            self.solver.note_unreliable_use(head_type);
        }

        let mut steps = Vec::new();
        let result = self.find_parameters(head, head_type, arguments, &mut steps)?;
        let result = self.expose(result, head.span, &mut steps);

        // The result meets the expected type first, so that the arguments know what they can. A mismatch is reported
        // only after they are checked, when the type is known best.
        let result_fits = self.cx.try_unify(result, expected);
        if !result_fits && self.is_statement(span, head) && self.cx.types.head(expected).is_some() {
            // The first statement tells the monad. The others would only be blamed for agreeing with `expected`.
            if let Some(Step::Argument(action, parameter)) =
                steps.iter().find(|step| matches!(step, Step::Argument(..)))
            {
                self.check(*action, *parameter)?;
            }
            let fits = self.cx.expect("the `do` block of this statement", span, result, expected);
            fits.map_err(|fault| Diagnostic::new(fault.span, fault.message).note(DO_IS_AN_ACTION))?;
        }
        let mut checked = self.check_arguments(&mut steps);
        if checked.is_ok() && !result_fits {
            checked = self.cx.expect(&self.describe(head, arguments), span, result, expected);
        }
        checked.map_err(|fault| self.advise(fault, span, head, arguments))?;
        self.cx.check_size(span)?;

        let term = self.build_application(span, checked_head, &steps);
        Ok(self.cx.cast(term, result, expected))
    }

    /// Adds a step for each argument, with the type of its parameter, and gives the type that is left.
    fn find_parameters(
        &mut self,
        head: Term<'a>,
        head_type: Ty,
        arguments: &[Term<'a>],
        steps: &mut Vec<Step<'a>>,
    ) -> Checked<Ty> {
        let mut result = head_type;
        for (position, &argument) in arguments.iter().enumerate() {
            let function = self.expose(result, head.span, steps);
            let Some((parameter, rest)) = self.unify_with_function(function) else {
                self.work_out_schemes(arguments);
                return Err(self.too_many_arguments(head, head_type, &arguments[..=position], function));
            };
            steps.push(Step::Argument(argument, parameter));
            result = rest;
        }
        Ok(result)
    }

    /// `function @types`. The types go to the variables of the function's scheme, and any that are left to those of
    /// the `forall` that it then has as its type.
    fn infer_type_application(
        &mut self,
        span: Span,
        function: Term<'a>,
        mut types: TypeArguments<'a>,
    ) -> Checked<(Term<'a>, Ty)> {
        let (head, arguments) = match *function.kind {
            TermKind::Apply(head, arguments) => (head, arguments),
            _ => (function, &[][..]),
        };
        let types_of_head = if arguments.is_empty() { &mut types } else { &mut TypeArguments::default() };
        let (checked_head, head_type) = ensure_sufficient_stack(|| self.infer_head(head, types_of_head))?;
        let mut steps = Vec::new();
        let mut ty = self.find_parameters(head, head_type, arguments, &mut steps)?;
        self.check_arguments(&mut steps)?;

        while let Some(argument) = types.peek() {
            let Some((forall, scheme)) = self.cx.tables.open_forall(self.cx.types, ty, 0) else {
                let message = format!("{} has no type variable left for this type", self.describe(head, arguments));
                let note = "only the variables of a written signature can be given with `@`";
                return Err(Diagnostic::new(argument.span, message).note(note));
            };
            let (dictionaries, instance) = self.instantiate_with(scheme, &mut types, span)?;
            steps.push(Step::Unpack(forall, dictionaries));
            ty = instance;
        }
        Ok((self.build_application(span, checked_head, &steps), ty))
    }

    /// Uncovers the shape of a type that is refined or is a `forall`, and adds to `steps` what that does to the term.
    fn expose(&mut self, ty: Ty, span: Span, steps: &mut Vec<Step<'a>>) -> Ty {
        let normal = self.cx.normal_form(ty);
        if let Some(cast) = self.cx.coercion(ty, normal) {
            steps.push(Step::Cast(cast));
        }
        // The level plays no part, since the rigid variables are instantiated at once.
        let Some((forall, scheme)) = self.cx.tables.open_forall(self.cx.types, normal, 0) else { return normal };
        let (dictionaries, instance) = self.instantiate(scheme, span);
        self.cx.record(|| Event::Unpack(instance));
        steps.push(Step::Unpack(forall, dictionaries));
        instance
    }

    /// Replaces each argument by its checked form. A function that matches on a GADT goes last, so that the others have
    /// told it what it is given.
    fn check_arguments(&mut self, steps: &mut [Step<'a>]) -> Checked {
        let mut postponed = Vec::new();
        for step in steps {
            let Step::Argument(argument, parameter) = step else { continue };
            match argument.kind {
                TermKind::Function(function) if self.cx.tables.matches_on_gadt(function.clauses) => {
                    postponed.push((argument, *parameter));
                }
                _ => *argument = self.check(*argument, *parameter)?,
            }
        }
        for (argument, parameter) in postponed {
            *argument = self.check(*argument, parameter)?;
        }
        Ok(())
    }

    /// Applies the steps to a head. Arguments that follow each other make one application.
    fn build_application(&self, span: Span, head: Term<'a>, steps: &[Step<'a>]) -> Term<'a> {
        let tables = &self.cx.tables;
        let apply = |function, arguments: &mut Vec<Term<'a>>| {
            if arguments.is_empty() {
                return function;
            }
            tables.term(span, TermKind::Apply(function, tables.slice(&std::mem::take(arguments))))
        };
        let mut term = head;
        let mut arguments = Vec::new();
        for &step in steps {
            match step {
                Step::Argument(argument, _) => arguments.push(argument),
                Step::Unpack(forall, dictionaries) => {
                    term = tables.term(span, TermKind::Unpack(forall, apply(term, &mut arguments), dictionaries));
                }
                Step::Cast(cast) => term = tables.term(span, TermKind::Cast(apply(term, &mut arguments), cast)),
            }
        }
        apply(term, &mut arguments)
    }

    /// Infers the type of a head, which takes as many of the type arguments as it has variables for.
    fn infer_head(&mut self, head: Term<'a>, types: &mut TypeArguments<'a>) -> Checked<(Term<'a>, Ty)> {
        match *head.kind {
            TermKind::Var(var) => self.infer_variable(var, types, head.span),
            TermKind::Con(con, _) => {
                let ConstructorTyping { scheme, fields, .. } = self.cx.tables.constructor_typing(self.cx.types, con);
                for (&field, &is_strict) in fields.iter().zip(self.cx.tables[con].is_strict) {
                    if is_strict {
                        self.cx.tables.forced_types.push(field);
                    }
                }
                types.skip_kinds_of(self.cx.tables, self.cx.tables[con].data);
                let (dictionaries, ty) = self.instantiate_with(scheme, types, head.span)?;
                Ok((self.cx.tables.term(head.span, TermKind::Con(con, dictionaries)), ty))
            }
            TermKind::Typed(inner, written) => self.infer_annotated(head.span, inner, written, types),
            TermKind::TypeApply(function, own) => {
                self.infer_type_application(head.span, function, TypeArguments::new(own))
            }
            _ => self.infer(head),
        }
    }

    /// The rule Var.
    fn infer_variable(&mut self, var: VarId, types: &mut TypeArguments<'a>, span: Span) -> Checked<(Term<'a>, Ty)> {
        let scheme = scheme_of(&mut self.cx, var)?;
        if scheme.is_monomorphic() {
            return Ok((self.cx.tables.term(span, TermKind::Var(var)), scheme.ty));
        }
        // The order of the variables of an inferred type is an accident, so none of them can be given.
        let variable = &self.cx.tables[var];
        if let Origin::Method(parent, _) | Origin::Selector(parent) = variable.origin {
            types.skip_kinds_of(self.cx.tables, parent);
        }
        let is_specified = variable.signature.is_some() || matches!(variable.origin, Origin::Selector(_));
        let (dictionaries, ty) =
            if is_specified { self.instantiate_with(scheme, types, span)? } else { self.instantiate(scheme, span) };
        Ok((self.cx.tables.term(span, TermKind::Instance(var, dictionaries, ty)), ty))
    }

    /// `term :: type`. If the type is polymorphic, this is `let it :: type; it = term in it`.
    fn infer_annotated(
        &mut self,
        span: Span,
        term: Term<'a>,
        written: TypeExpr<'a>,
        types: &mut TypeArguments<'a>,
    ) -> Checked<(Term<'a>, Ty)> {
        let scheme = self.type_scope.signature(&mut self.cx, written)?;
        if scheme.is_monomorphic() {
            return Ok((self.check(term, scheme.ty)?, scheme.ty));
        }
        let var = self.cx.tables.local("it", span);
        self.cx.tables[var].signature = Some(written);
        self.cx.tables[var].scheme = Some(scheme);
        let binding = Binding { var, term, generality: Generality::Full, dictionaries: &[] };
        let binding = self.check_against_scheme(binding, scheme)?;
        let (used, ty) = self.infer_variable(var, types, span)?;
        let body = self.let_one(binding, false, self.cx.tables.body(Body::Result(used)));
        Ok((self.cx.tables.term(span, TermKind::Block(self.cx.tables.body(body))), ty))
    }

    /// Lets advice see the types of the variables among some arguments that will not be checked.
    fn work_out_schemes(&mut self, arguments: &[Term<'a>]) {
        for argument in arguments {
            if let TermKind::Var(var) = *argument.kind {
                // A faulty signature is reported where its binding is checked.
                _ = scheme_of(&mut self.cx, var);
            }
        }
    }
}
