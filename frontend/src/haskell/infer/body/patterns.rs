//! Checks patterns. What a pattern provides stays in scope until its clause ends.

use super::BodyChecker;
use crate::haskell::core::{
    CastId, Checked, ConId, ConstructorTyping, Pattern, PatternKind, Proof, Scheme, TermKind, TypeDefinition, TypeId,
    VarId,
};
use crate::haskell::infer::assumptions::{assume_constraints, assume_equal};
use crate::haskell::infer::kinds::check_kind;
use crate::haskell::infer::trace::{Event, Subject};
use crate::haskell::syntax::ast::{Number, TypeExpr};
use crate::unify::{Substitution, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

impl<'a> BodyChecker<'_, 'a> {
    pub(super) fn check_pattern(&mut self, pattern: Pattern<'a>, scrutinee: Ty) -> Checked<Pattern<'a>> {
        let span = pattern.span;
        let pattern = self.with_instantiation(pattern, scrutinee);
        self.cx.record(|| Event::Enter(Subject::Pattern(pattern), scrutinee));
        let checked = ensure_sufficient_stack(|| match *pattern.kind {
            PatternKind::Wild => Ok(pattern),
            PatternKind::Bind(var, inner) => {
                self.cx.tables[var].scheme = Some(Scheme::monomorphic(scrutinee));
                let inner = self.check_pattern(inner, scrutinee)?;
                Ok(self.cx.tables.pattern(span, PatternKind::Bind(var, inner)))
            }
            PatternKind::Bang(inner) => {
                self.cx.tables.forced_types.push(scrutinee);
                let inner = self.check_pattern(inner, scrutinee)?;
                Ok(self.cx.tables.pattern(span, PatternKind::Bang(inner)))
            }
            PatternKind::View(var, term, inner) => {
                self.cx.tables[var].scheme = Some(Scheme::monomorphic(scrutinee));
                let (term, ty) = self.infer(term)?;
                let inner = self.check_pattern(inner, ty)?;
                Ok(self.cx.tables.pattern(span, PatternKind::View(var, term, inner)))
            }
            PatternKind::Lazy(inner) => self.check_lazy_pattern(span, inner, scrutinee),
            PatternKind::Char(_) => {
                let character = self.cx.known("Char", &[]);
                let cast = self.expect_pattern(span, character, scrutinee)?;
                Ok(self.cast_pattern(span, pattern, cast))
            }
            PatternKind::Number(number, _) => self.check_number_pattern(span, number, scrutinee),
            PatternKind::Typed(inner, written) => self.check_annotated_pattern(span, inner, written, scrutinee),
            PatternKind::Con(con, _, fields) => self.check_constructor_pattern(span, con, fields, scrutinee),
            PatternKind::Cast(..) => unreachable!("only inference makes this, and it never checks its own output"),
        });
        self.cx.record(|| Event::Leave);
        checked
    }

    /// A constructor or a literal is matched against an instance of a polymorphic value. A view that only names the
    /// value gives that instance.
    fn with_instantiation(&mut self, pattern: Pattern<'a>, scrutinee: Ty) -> Pattern<'a> {
        let tables = &mut *self.cx.tables;
        let is_test = matches!(pattern.kind, PatternKind::Con(..) | PatternKind::Char(_) | PatternKind::Number(..));
        let head = self.cx.types.head(scrutinee);
        if !is_test || !head.is_some_and(|id| matches!(tables[id].definition, TypeDefinition::Forall(..))) {
            return pattern;
        }
        let var = tables.local("", pattern.span);
        tables.pattern(pattern.span, PatternKind::View(var, tables.term(pattern.span, TermKind::Var(var)), pattern))
    }

    /// Unifies a pattern's own type with the scrutinee's, and gives the cast that the scrutinee needs, if any.
    fn expect_pattern(&mut self, span: Span, own: Ty, scrutinee: Ty) -> Checked<Option<CastId>> {
        self.cx.record(|| Event::Head(own));
        self.cx.expect("this pattern", span, own, scrutinee)?;
        Ok(self.cx.coercion(scrutinee, own))
    }

    fn cast_pattern(&self, span: Span, pattern: Pattern<'a>, cast: Option<CastId>) -> Pattern<'a> {
        match cast {
            Some(cast) => self.cx.tables.pattern(span, PatternKind::Cast(pattern, cast)),
            None => pattern,
        }
    }

    fn check_lazy_pattern(&mut self, span: Span, inner: Pattern<'a>, scrutinee: Ty) -> Checked<Pattern<'a>> {
        // A lazy match may never happen, so its constructors must provide nothing. One that does enters a level.
        let level = self.cx.types.level();
        let inner = self.check_pattern(inner, scrutinee)?;
        if self.cx.types.level() != level {
            let message = "a lazy pattern cannot match a constructor that hides or refines a type";
            return Err(Diagnostic::new(span, message));
        }
        Ok(self.cx.tables.pattern(span, PatternKind::Lazy(inner)))
    }

    fn check_number_pattern(&mut self, span: Span, number: Number<'a>, scrutinee: Ty) -> Checked<Pattern<'a>> {
        let ty = self.cx.normal_form(scrutinee);
        let constraints = [self.number_constraint(number, ty), self.cx.known("Eq", &[ty])];
        let dictionaries = self.want(&constraints, span);
        let cast = self.expect_pattern(span, ty, scrutinee)?;
        let pattern = self.cx.tables.pattern(span, PatternKind::Number(number, dictionaries));
        Ok(self.cast_pattern(span, pattern, cast))
    }

    /// `pattern :: type`. A type variable that is not in scope comes to name whatever the scrutinee has there.
    fn check_annotated_pattern(
        &mut self,
        span: Span,
        inner: Pattern<'a>,
        written: TypeExpr<'a>,
        scrutinee: Ty,
    ) -> Checked<Pattern<'a>> {
        let module = self.cx.module();
        if !self.cx.is_library() {
            check_kind(&mut self.cx, module, written, TypeId::STAR)?;
        }
        for name in self.type_scope.unbound(&[written]) {
            self.type_scope.bind(name, self.cx.types.fresh_unknown());
        }
        let stated = self.type_scope.translate(&mut self.cx, written)?;
        let cast = self.expect_pattern(span, stated, scrutinee)?;
        let inner = self.check_pattern(inner, stated)?;
        Ok(self.cast_pattern(span, inner, cast))
    }

    fn check_constructor_pattern(
        &mut self,
        span: Span,
        con: ConId,
        fields: &[Pattern<'a>],
        scrutinee: Ty,
    ) -> Checked<Pattern<'a>> {
        let data = self.cx.tables[con].data;
        let typing = self.cx.tables.constructor_typing(self.cx.types, con);
        // A match puts nothing into the constructor's fields, so it is not noted as an instantiation.
        let arguments = self.cx.types.fresh_unknowns(typing.universals.len());
        let mut substitution: Substitution = typing.universals.iter().copied().zip(arguments.iter().copied()).collect();
        let own = self.cx.types.apply_constructor(data, &arguments);
        let cast = self.expect_pattern(span, own, scrutinee)?;

        // The constructor provides witnesses for its equalities, and then dictionaries for its context.
        let mut evidence = self.assume_indices(span, typing, &mut substitution)?;
        self.cx.record(|| Event::Hidden(substitution.clone()));
        let context = self.cx.types.substitute_all(typing.scheme.context, &substitution);
        evidence.extend(assume_constraints(&mut self.cx, &context, span));

        let mut checked = Vec::with_capacity(fields.len());
        for (&field, &ty) in fields.iter().zip(typing.fields) {
            let ty = self.cx.types.substitute(ty, &substitution);
            checked.push(self.check_pattern(field, ty)?);
        }
        let tables = &self.cx.tables;
        let pattern = tables.pattern(span, PatternKind::Con(con, tables.slice(&evidence), tables.slice(&checked)));
        Ok(self.cast_pattern(span, pattern, cast))
    }

    /// Adds a rigid variable to `substitution` for each type that a constructor hides, and assumes its equalities.
    /// Gives the variables for their witnesses.
    fn assume_indices(
        &mut self,
        span: Span,
        typing: ConstructorTyping<'a>,
        substitution: &mut Substitution,
    ) -> Checked<Vec<VarId>> {
        if typing.hides_or_refines() || !typing.scheme.context.is_empty() {
            self.cx.types.enter_level();
        }
        let level = self.cx.types.level();
        substitution.extend(self.cx.types.rigids_for(typing.existentials, level));

        let mut witnesses = Vec::new();
        for &(parameter, index) in typing.equalities {
            let parameter = self.cx.types.substitute(parameter, substitution);
            let index = self.cx.types.substitute(index, substitution);
            let witness = self.cx.tables.local("p", span);
            witnesses.push(witness);
            let proof = self.cx.tables.arena.alloc(Proof::Given(witness));
            let can_hold = assume_equal(&mut self.cx, &mut self.guesses, parameter, index, proof);
            // An equality that cannot hold makes the clause dead. After a guess, it means that the guess was wrong.
            if !can_hold && !self.guesses.is_empty() {
                self.cx.record(|| Event::Equate { left: index, right: parameter, reason: "its index" });
                self.cx.expect("the index of this pattern", span, index, parameter)?;
            }
            if !can_hold && let Some(survey) = &mut self.survey {
                survey.note_impossible_clause();
            } else if !can_hold && self.guesses.is_empty() {
                self.note_contradiction(span, parameter, index);
            }
        }
        Ok(witnesses)
    }
}
