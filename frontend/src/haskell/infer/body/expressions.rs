//! Checks terms against the types expected of them. To infer a type is to check against an unknown.

use super::BodyChecker;
use crate::haskell::core::{
    Binding, Body, Checked, Generality, Group, Match, Pattern, PatternKind, Scheme, Term, TermKind, VarId,
};
use crate::haskell::infer::assumptions::assume_constraints;
use crate::haskell::infer::schemes::scheme_of;
use crate::haskell::infer::trace::{Event, Subject};
use crate::haskell::syntax::ast::{Literal, Number};
use crate::unify::{Clash, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

impl<'a> BodyChecker<'_, 'a> {
    pub(super) fn infer(&mut self, term: Term<'a>) -> Checked<(Term<'a>, Ty)> {
        let ty = self.cx.types.fresh_unknown();
        Ok((self.check(term, ty)?, ty))
    }

    pub(super) fn check(&mut self, term: Term<'a>, expected: Ty) -> Checked<Term<'a>> {
        let outer = self.snapshot();
        self.cx.record(|| Event::Enter(Subject::Term(term), expected));
        let checked = ensure_sufficient_stack(|| self.check_polymorphic(term, expected));
        self.cx.record(|| Event::Leave);
        self.leave(outer);
        checked
    }

    /// Checks a term against a type that may be a `forall`, or may be refined.
    fn check_polymorphic(&mut self, term: Term<'a>, expected: Ty) -> Checked<Term<'a>> {
        // A branching term hands the type on as it is, since each branch may have more equalities.
        let normal = match term.kind {
            TermKind::Case(..) | TermKind::Block(_) => expected,
            _ => self.cx.normal_form(expected),
        };
        let inner_level = self.cx.types.level() + 1;
        let checked = match self.cx.tables.open_forall(self.cx.types, normal, inner_level) {
            Some((forall, scheme)) => {
                self.cx.types.enter_level();
                let dictionaries = assume_constraints(&mut self.cx, scheme.context, term.span);
                let inner = self.check(term, scheme.ty)?;
                match self.repacked_variable(inner, normal) {
                    Some(variable) => variable,
                    None => self.cx.tables.term(term.span, TermKind::Pack(forall, dictionaries, inner)),
                }
            }
            None => self.check_monomorphic(term, normal)?,
        };
        Ok(self.cx.cast(checked, normal, expected))
    }

    /// The variable that a checked term only unpacks, if it already has this `forall` as its type. It is then passed on
    /// as it is, so that a loop does not wrap it once more at each turn.
    fn repacked_variable(&self, checked: Term<'a>, forall: Ty) -> Option<Term<'a>> {
        let TermKind::Unpack(_, packed, []) = *checked.kind else { return None };
        let TermKind::Var(var) = *packed.kind else { return None };
        let scheme = self.cx.tables[var].scheme?;
        if self.cx.types.same(scheme.ty, forall) { Some(packed) } else { None }
    }

    fn check_monomorphic(&mut self, term: Term<'a>, expected: Ty) -> Checked<Term<'a>> {
        let span = term.span;
        match *term.kind {
            TermKind::Literal(Literal::Number(number)) => {
                let constraint = self.number_constraint(number, expected);
                let dictionary = self.want(&[constraint], span)[0];
                Ok(self.cx.tables.term(span, TermKind::Number(number, dictionary)))
            }
            TermKind::Literal(Literal::Char(_)) => {
                let character = self.cx.known("Char", &[]);
                self.cx.expect("this character", span, character, expected)?;
                Ok(self.cx.cast(term, character, expected))
            }
            TermKind::Literal(Literal::String(_)) | TermKind::Message(_) => {
                let character = self.cx.known("Char", &[]);
                let string = self.cx.known("[]", &[character]);
                let fits = self.cx.expect("this string", span, string, expected);
                fits.map_err(|fault| self.advise_overloaded_strings(fault, expected))?;
                Ok(self.cx.cast(term, string, expected))
            }
            TermKind::List(elements) => self.check_list(span, elements, expected),
            TermKind::Function(function) => self.check_function(span, function, expected),
            TermKind::Case(scrutinee, alternatives) => self.check_case(span, scrutinee, alternatives, expected),
            TermKind::Block(body) => {
                let body = self.check_body(body, expected)?;
                Ok(self.cx.tables.term(span, TermKind::Block(body)))
            }
            TermKind::Apply(head, arguments) => self.check_application(span, head, arguments, expected),
            TermKind::Var(_) | TermKind::Con(..) | TermKind::Typed(..) | TermKind::TypeApply(..) => {
                self.check_application(span, term, &[], expected)
            }
            TermKind::Instance(..)
            | TermKind::Number(..)
            | TermKind::Cast(..)
            | TermKind::Pack(..)
            | TermKind::Unpack(..) => unreachable!("only inference makes these, and it never checks its own output"),
        }
    }

    fn advise_overloaded_strings(&mut self, fault: Diagnostic, expected: Ty) -> Diagnostic {
        let constraint = self.cx.known("IsString", &[expected]);
        let is_other_type = self.cx.types.head(expected).is_some_and(|id| self.cx.tables.known_name(id) != "[]");
        if is_other_type && self.classes.may_hold(&mut self.cx, constraint) {
            return fault.note("a string can have this type under {-# LANGUAGE OverloadedStrings #-}");
        }
        fault
    }

    /// The constraint that lets a numeric literal have a type.
    pub(super) fn number_constraint(&mut self, number: Number, ty: Ty) -> Ty {
        let class = if number.exponent.is_some() { "Fractional" } else { "Num" };
        self.cx.known(class, &[ty])
    }

    fn check_list(&mut self, span: Span, elements: &[Term<'a>], expected: Ty) -> Checked<Term<'a>> {
        let element_type = self.cx.types.fresh_unknown();
        let list_type = self.cx.known("[]", &[element_type]);
        self.cx.expect("this list", span, list_type, expected)?;
        let mut checked = Vec::with_capacity(elements.len());
        for &element in elements {
            checked.push(self.check(element, element_type)?);
        }
        let list = self.cx.tables.term(span, TermKind::List(self.cx.tables.slice(&checked)));
        Ok(self.cx.cast(list, list_type, expected))
    }

    /// The rule Abs.
    fn check_function(&mut self, span: Span, function: Match<'a>, expected: Ty) -> Checked<Term<'a>> {
        let mut parameters = Vec::new();
        let mut result = expected;
        while parameters.len() < function.arity {
            let Some((parameter, rest)) = self.unify_with_function(result) else {
                return Err(self.too_many_parameters(span, function, expected));
            };
            parameters.push(parameter);
            result = rest;
        }
        let checked = self.check_match(function, &parameters, result)?;
        let found = self.cx.types.function(&parameters, result);
        let term = self.cx.tables.term(span, TermKind::Function(checked));
        Ok(self.cx.cast(term, found, expected))
    }

    fn too_many_parameters(&self, span: Span, function: Match<'a>, expected: Ty) -> Diagnostic {
        let Match { subject, arity, clauses, .. } = function;
        let plural = if arity == 1 { "" } else { "s" };
        let expected = self.cx.printer().show(expected);
        let subject = match subject.strip_prefix("function ") {
            Some(name) => format!("equation of `{name}`"),
            None => subject.into(),
        };
        let message = format!("this {subject} takes {arity} argument{plural}, but `{expected}` is expected here");
        Diagnostic::new(clauses.first().map_or(span, |clause| clause.span), message)
    }

    /// The parameter and the result of a type, which is made a function's if it is not known yet.
    pub(super) fn unify_with_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let normal = self.cx.normal_form(ty);
        if let Some((parameter, result)) = self.cx.types.as_function(normal) {
            self.cx.record(|| Event::Split { parameter, result });
            return Some((parameter, result));
        }
        let parameter = self.cx.types.fresh_unknown();
        let result = self.cx.types.fresh_unknown();
        let function = self.cx.types.function(&[parameter], result);
        if !self.cx.try_unify(normal, function) {
            self.cx.note_clash(&Clash::Differ(normal, function));
            return None;
        }
        self.cx.record(|| Event::Split { parameter, result });
        Some((parameter, result))
    }

    fn check_case(&mut self, span: Span, scrutinee: Term<'a>, cases: Match<'a>, expected: Ty) -> Checked<Term<'a>> {
        let unreliable_uses = self.solver.unreliable_use_count();
        let (scrutinee, ty) = self.infer(scrutinee)?;
        // What the patterns of a GADT teach depends on the true type of the scrutinee, so without it the clauses cannot
        // be judged. An error has been reported, and so the term that stands in for them is never converted.
        if self.solver.unreliable_use_count() > unreliable_uses
            && self.cx.tables.matches_on_gadt(cases.clauses)
            && !self.cx.types.unknowns(&[ty]).is_empty()
        {
            self.solver.note_unreliable_use(expected);
            return Ok(scrutinee);
        }
        let checked = self.check_match(cases, &[ty], expected)?;
        Ok(self.cx.tables.term(span, TermKind::Case(scrutinee, checked)))
    }

    pub(super) fn check_body(&mut self, body: &Body<'a>, expected: Ty) -> Checked<&'a Body<'a>> {
        if self.cx.assumptions.is_contradictory {
            return self.check_inaccessible(body, expected);
        }
        let outer = self.snapshot();
        let checked = ensure_sufficient_stack(|| match *body {
            Body::Result(term) => self.check(term, expected).map(Body::Result),
            Body::Let(groups, rest) => self.check_let(groups, rest, expected),
            Body::Guard(pattern, term, rest) => self.check_guard(pattern, term, rest, expected),
            Body::Force(var, span, rest) => self.check_force(var, span, rest, expected),
            Body::Either(first, second) => {
                Ok(Body::Either(self.check_body(first, expected)?, self.check_body(second, expected)?))
            }
        })?;
        self.leave(outer);
        Ok(self.cx.tables.body(checked))
    }

    /// The rule Let.
    fn check_let(&mut self, groups: &[Group<'a>], rest: &Body<'a>, expected: Ty) -> Checked<Body<'a>> {
        if let [group] = *groups
            && let [&[helper]] = *group.binding_groups
            && helper.generality == Generality::None
        {
            // A helper's type comes from its use, so that is checked first.
            let ty = self.cx.types.fresh_unknown();
            self.cx.tables[helper.var].scheme = Some(Scheme::monomorphic(ty));
            self.cx.record(|| Event::Assume(helper.var, ty));
            let rest = self.check_body(rest, expected)?;
            let term = self.check_definition(Subject::Inferred(helper.var), helper.term, ty)?;
            return Ok(self.let_one(Binding { term, ..helper }, group.is_recursive, rest));
        }
        let groups = self.check_groups(groups)?;
        Ok(Body::Let(groups, self.check_body(rest, expected)?))
    }

    /// `let binding in rest`.
    pub(super) fn let_one(&self, binding: Binding<'a>, is_recursive: bool, rest: &'a Body<'a>) -> Body<'a> {
        let tables = &self.cx.tables;
        let group = Group { is_recursive, binding_groups: tables.slice(&[tables.slice(&[binding])]) };
        Body::Let(tables.slice(&[group]), rest)
    }

    /// Forcing a variable is the guard `!_ <- var`. An overloaded one is a function of its dictionaries, and so is a
    /// value already.
    fn check_force(&mut self, var: VarId, span: Span, rest: &Body<'a>, expected: Ty) -> Checked<Body<'a>> {
        if !scheme_of(&mut self.cx, var)?.context.is_empty() {
            return Ok(*self.check_body(rest, expected)?);
        }
        let tables = &self.cx.tables;
        let bang = tables.pattern(span, PatternKind::Bang(tables.pattern(span, PatternKind::Wild)));
        let term = tables.term(span, TermKind::Var(var));
        self.check_guard(bang, term, rest, expected)
    }

    fn check_guard(
        &mut self,
        pattern: Pattern<'a>,
        term: Term<'a>,
        rest: &Body<'a>,
        expected: Ty,
    ) -> Checked<Body<'a>> {
        // A condition is a match on `True` that the user did not write, so a mismatch is blamed on the term.
        let is_condition =
            matches!(*pattern.kind, PatternKind::Con(con, ..) if con == self.cx.tables.known_con("True"));
        let ty = if is_condition { self.cx.known("Bool", &[]) } else { self.cx.types.fresh_unknown() };
        self.cx.record(|| Event::Enter(if is_condition { Subject::Condition } else { Subject::PatternGuard }, ty));
        let term = self.check(term, ty)?;
        let pattern = self.check_pattern(pattern, ty)?;
        self.cx.record(|| Event::Leave);
        Ok(Body::Guard(pattern, term, self.check_body(rest, expected)?))
    }
}
