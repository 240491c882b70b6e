//! Converts terms to code that evaluates them.

use super::Converter;
use super::builder::{Next, ThunkKind};
use super::callees::{Argument, Callee, Head};
use super::dictionaries::Dictionary;
use super::environment::Bound;
use super::matching::Failures;
use super::names::subject_name;
use crate::haskell::core::{Body, Checked, EvidenceId, Proof, Term, TermKind, TypeId, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Var};

/// How many arguments a definition takes at once.
pub(super) fn arity(term: Term) -> usize {
    match term.kind {
        TermKind::Function(function) => function.arity,
        _ => 0,
    }
}

impl<'a> Converter<'a, '_> {
    /// Evaluates a term to weak head normal form.
    pub(super) fn evaluate(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        let outer_span = self.builder.replace_span(term.span);
        let value = ensure_sufficient_stack(|| self.evaluate_kind(term, next))?;
        self.builder.replace_span(outer_span);
        Ok(value)
    }

    fn evaluate_kind(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        match *term.kind {
            TermKind::Literal(_) | TermKind::Message(_) | TermKind::Number(..) => self.literal(term, next),
            TermKind::Var(_) | TermKind::Instance(..) | TermKind::Con(..) | TermKind::Apply(..) => {
                let callee = self.callee(term)?;
                self.apply(callee, next)
            }
            TermKind::List(elements) => self.list(elements, next),
            TermKind::Function(function) => self.curried(function.arity, Vec::new(), next, |this, arguments, next| {
                this.with_continuation(next, |this, result| this.match_or_fail(function, term.span, &arguments, result))
            }),
            TermKind::Case(scrutinee, alternatives) => {
                let first_pattern = alternatives.clauses.first().map(|clause| clause.patterns[0]);
                let subject = self.scrutinee(scrutinee, first_pattern)?;
                self.with_continuation(next, |this, result| {
                    this.match_or_fail(alternatives, term.span, &[subject], result)
                })
            }
            TermKind::Block(body) => self.with_continuation(next, |this, result| this.block(body, result)),
            TermKind::Cast(inner, cast) => match self.db.proof(cast) {
                Proof::Refl => self.evaluate(inner, next),
                proof => {
                    let value = self.evaluate(inner, Next::Here)?;
                    let witness = self.witness(proof)?;
                    self.cast(value, &witness, next)
                }
            },
            TermKind::Pack(forall, parameters, inner) => self.pack(forall, parameters, inner, next),
            TermKind::Unpack(forall, inner, evidence) => self.unpack(forall, inner, evidence, next),
            TermKind::Typed(..) | TermKind::TypeApply(..) => unreachable!("inference removes annotations"),
        }
    }

    /// The spine of a list is built at once, from its end.
    fn list(&mut self, elements: &[Term<'a>], next: Next) -> Checked<Atom> {
        let cons = self.translator().known_constructor(":");
        let nil = self.translator().known_constructor("[]");
        let mut list = self.builder.construct(nil, Vec::new());
        for &element in elements.iter().rev() {
            let element = self.delay(element)?;
            list = self.builder.construct(cons, vec![element, Atom::ready(list)]);
        }
        Ok(self.builder.give(list, next))
    }

    fn block(&mut self, body: &'a Body<'a>, result: Var) -> Checked {
        let mut failures = Failures::new();
        self.body(body, result, &mut failures)?;
        debug_assert!(failures.is_empty(), "the body of a block cannot fail");
        Ok(())
    }

    /// Wraps a term as the data of a nested `forall`, whose field takes a dictionary for each of `parameters`.
    fn pack(&mut self, forall: TypeId, parameters: &[VarId], inner: Term<'a>, next: Next) -> Checked<Atom> {
        let body = |this: &mut Self, dictionaries: Vec<Atom>, next| {
            for (&parameter, thunk) in parameters.iter().zip(dictionaries) {
                this.environment.bind(parameter, Bound::Dictionary(Dictionary::Lazy(thunk)));
            }
            this.evaluate(inner, next)
        };
        let field = self.with_thunk_kind(ThunkKind::Polymorphic, |this| {
            this.thunk("t", |this, next| this.curried(parameters.len(), Vec::new(), next, body))
        })?;
        let constructor = self.translator().only_constructor(forall);
        let packed = self.builder.construct(constructor, vec![field]);
        Ok(self.builder.give(packed, next))
    }

    fn unpack(&mut self, forall: TypeId, inner: Term<'a>, evidence: &[EvidenceId], next: Next) -> Checked<Atom> {
        let packed = self.evaluate(inner, Next::Here)?;
        let constructor = self.translator().only_constructor(forall);
        let field = self.builder.open_wrapper(packed, constructor);
        let dictionaries = self.dictionaries(evidence)?;
        self.apply(Callee::new(Head::Unknown(Argument::Lazy(field)), 0, dictionaries), next)
    }

    /// Variables for the arguments that a definition takes at once, named as its patterns name them.
    pub(super) fn definition_parameters(&mut self, term: Term<'a>) -> Vec<Var> {
        let TermKind::Function(function) = term.kind else { return Vec::new() };
        let mut parameters = Vec::new();
        for position in 0..function.arity {
            let patterns = function.clauses.iter().map(|clause| clause.patterns[position]);
            parameters.push(self.builder.fresh(subject_name(&self.db.tables, patterns)));
        }
        parameters
    }

    /// Converts a definition, given all the arguments that it takes at once.
    pub(super) fn definition_body(&mut self, term: Term<'a>, arguments: &[Atom], result: Var) -> Checked {
        debug_assert_eq!(arguments.len(), arity(term));
        if let TermKind::Function(function) = *term.kind {
            return self.match_or_fail(function, term.span, arguments, result);
        }
        self.evaluate(term, Next::To(result))?;
        Ok(())
    }
}
