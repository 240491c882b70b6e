//! Builds the small pieces of core that the translations are made of.

use super::Resolver;
use crate::haskell::core::{Body, Clause, ConId, Match, Pattern, PatternKind, Term, TermKind, VarId};
use kontra_cps::Span;

/// A variable that the source cannot name.
#[derive(Clone, Copy)]
pub(super) struct Temporary<'a> {
    /// The pattern that binds it.
    pub(super) pattern: Pattern<'a>,
    /// A use of it.
    pub(super) term: Term<'a>,
}

impl<'a> Resolver<'a, '_> {
    // Terms

    /// A use of a variable, which counts as a dependency of the bindings that are being translated.
    pub(super) fn use_variable(&mut self, var: VarId, span: Span) -> Term<'a> {
        self.uses.push(var);
        self.tables.term(span, TermKind::Var(var))
    }

    /// Applies `head` to arguments. Nested applications are flattened, and without arguments the result is `head`.
    pub(super) fn apply(&self, span: Span, head: Term<'a>, arguments: &[Term<'a>]) -> Term<'a> {
        if arguments.is_empty() {
            return head;
        }
        if let TermKind::Apply(function, earlier_arguments) = *head.kind {
            return self.apply(span, function, &[earlier_arguments, arguments].concat());
        }
        self.tables.term(span, TermKind::Apply(head, self.tables.slice(arguments)))
    }

    /// Applies a variable of the library's base, whatever its name means here.
    pub(super) fn call_library(&self, name: &'static str, span: Span, arguments: &[Term<'a>]) -> Term<'a> {
        let function = self.tables.term(span, TermKind::Var(self.tables.known_var(name)));
        self.apply(span, function, arguments)
    }

    /// Applies a function of the library's base to the text of a run-time error, in which `{}` stands for the place.
    pub(super) fn call_with_message(&self, name: &'static str, span: Span, message: &'a str) -> Term<'a> {
        let message = self.tables.term(span, TermKind::Message(message));
        self.call_library(name, span, &[message])
    }

    pub(super) fn construct(&self, con: ConId, span: Span, arguments: &[Term<'a>]) -> Term<'a> {
        let constructor = self.tables.term(span, TermKind::Con(con, &[]));
        self.apply(span, constructor, arguments)
    }

    pub(super) fn tuple_constructor(&mut self, size: usize) -> ConId {
        let data = self.tables.tuple(size);
        self.tables[data].constructors[0]
    }

    /// A new variable that the source cannot refer to. Its name is only for people who read the IR.
    pub(super) fn temporary(&mut self, name: &'a str, span: Span) -> Temporary<'a> {
        let var = self.tables.local(name, span);
        let pattern = self.tables.pattern(span, PatternKind::Bind(var, self.wildcard(span)));
        Temporary { pattern, term: self.use_variable(var, span) }
    }

    // Patterns

    pub(super) fn wildcard(&self, span: Span) -> Pattern<'a> {
        self.tables.pattern(span, PatternKind::Wild)
    }

    pub(super) fn constructor_pattern(&self, con: ConId, span: Span, fields: &[Pattern<'a>]) -> Pattern<'a> {
        self.tables.pattern(span, PatternKind::Con(con, &[], self.tables.slice(fields)))
    }

    // Matches that the user did not write, and so gets no warnings about

    /// `patterns -> result`, with no guards.
    pub(super) fn plain_clause(&self, patterns: &[Pattern<'a>], result: Term<'a>) -> Clause<'a> {
        let body = self.tables.body(Body::Result(result));
        Clause { patterns: self.tables.slice(patterns), body, span: result.span }
    }

    /// `\case clauses`, of any arity. The subject is what the message calls it if no clause matches.
    pub(super) fn generated_function(&self, span: Span, subject: &'a str, clauses: &[Clause<'a>]) -> Term<'a> {
        self.tables.term(span, TermKind::Function(self.generated_match(subject, clauses)))
    }

    /// `case scrutinee of clauses`. The subject is what the message calls it if no clause matches.
    pub(super) fn generated_case(
        &self,
        span: Span,
        subject: &'a str,
        scrutinee: Term<'a>,
        clauses: &[Clause<'a>],
    ) -> Term<'a> {
        self.tables.term(span, TermKind::Case(scrutinee, self.generated_match(subject, clauses)))
    }

    /// A match of one or more clauses.
    fn generated_match(&self, subject: &'a str, clauses: &[Clause<'a>]) -> Match<'a> {
        let arity = clauses[0].patterns.len();
        debug_assert!(clauses.iter().all(|clause| clause.patterns.len() == arity));
        Match { arity, clauses: self.tables.slice(clauses), subject, is_written: false, scrutinees: None }
    }
}
