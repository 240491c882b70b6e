//! Translates `do` blocks and list comprehensions.

use super::Resolver;
use super::binders::statement_names;
use crate::haskell::core::{Binding, Body, Generality, Group, StatementRole, Term, TermKind};
use crate::haskell::syntax::ast::{Decl, Expr, ExprKind, Name, Statement};
use kontra_cps::{Diagnostic, Span};

/// `pattern <- source`, in a comprehension.
#[derive(Clone, Copy)]
struct Generator<'a> {
    pattern: Expr<'a>,
    source: Term<'a>,
}

impl<'a> Resolver<'a, '_> {
    /// Translates the remaining statements of the `do` block at `span`.
    pub(super) fn do_block(&mut self, span: Span, statements: &[Statement<'a>]) -> Term<'a> {
        self.in_new_scope(|this| match *statements {
            [Statement::Expr(last)] => this.action(last, StatementRole::Last),
            [Statement::Bind(pattern, _)] => this.error_term(lacks_final_expression(pattern.span)),
            [Statement::Let(&[.., Decl::Function(name, _)])] => this.error_term(lacks_final_expression(name.span)),
            [Statement::Let(_) | Statement::Rec(..)] | [] => this.error_term(lacks_final_expression(span)),
            [Statement::Expr(first), ref rest @ ..] => {
                let action = this.action(first, StatementRole::Discarded);
                let rest = this.do_block(span, rest);
                this.call_library(">>", first.span, &[action, rest])
            }
            [Statement::Let(declarations), ref rest @ ..] => {
                let body = this.with_declarations(declarations, |this| {
                    let rest = this.do_block(span, rest);
                    this.tables.body(Body::Result(rest))
                });
                this.tables.term(span, TermKind::Block(body))
            }
            [Statement::Rec(recursive, keyword), ref rest @ ..] => {
                let bind = this.fixed_point(keyword, recursive);
                this.do_block(span, &[&[bind], rest].concat())
            }
            [Statement::Bind(pattern, action), ref rest @ ..] => this.monadic_bind(span, pattern, action, rest),
        })
    }

    /// Translates the expression of a statement, and records its role for messages.
    fn action(&mut self, expr: Expr<'a>, role: StatementRole<'a>) -> Term<'a> {
        let term = self.expression(expr);
        if !self.tables[self.module].is_library {
            self.tables.statements.insert(term.span.range(), role);
        }
        term
    }

    /// `pattern <- action; rest` becomes `action >>= \case {pattern -> rest; _ -> fail "…"}`.
    fn monadic_bind(&mut self, span: Span, pattern: Expr<'a>, action: Expr<'a>, rest: &[Statement<'a>]) -> Term<'a> {
        // The action goes first, because it does not see the variables of the pattern.
        let name = match pattern.kind {
            ExprKind::Name(name) => name.text,
            _ => "…",
        };
        let action = self.action(action, StatementRole::Bound(name));
        let pattern = self.lone_pattern(pattern);
        let rest = self.do_block(span, rest);

        // A pattern that always matches must not call `fail`, which not every monad has.
        let place = pattern.span;
        let success = self.plain_clause(&[pattern], rest);
        let continuation = if self.tables.is_irrefutable(pattern) {
            self.generated_function(place, "do", &[success])
        } else {
            let fail = self.call_with_message("fail", place, "Pattern match failure in do expression at {}");
            let failure = self.plain_clause(&[self.wildcard(place)], fail);
            self.generated_function(place, "do", &[success, failure])
        };
        self.call_library(">>=", place.to(action.span), &[action, continuation])
    }

    /// `[element | qualifiers] ++ tail`, with a loop for each generator and no list between them (Wadler's translation,
    /// in Peyton Jones, "The Implementation of Functional Programming Languages").
    pub(super) fn comprehension(
        &mut self,
        span: Span,
        element: Expr<'a>,
        qualifiers: &[Statement<'a>],
        tail: Term<'a>,
    ) -> Term<'a> {
        let body = match *qualifiers {
            [] => {
                let element = self.expression(element);
                return self.construct(self.tables.known_con(":"), span, &[element, tail]);
            }
            [Statement::Bind(pattern, source), ref rest @ ..] => {
                let generator = Generator { pattern, source: self.expression(source) };
                self.in_new_scope(|this| this.generator_loop(span, element, generator, rest, tail))
            }
            [_, ..] => {
                // All the qualifiers up to the next generator act as guards. If one fails, only the tail is left.
                let next_generator = qualifiers.iter().position(|qualifier| matches!(qualifier, Statement::Bind(..)));
                let (guards, rest) = qualifiers.split_at(next_generator.unwrap_or(qualifiers.len()));
                let passed = self.with_guards(guards, |this| {
                    let elements = this.comprehension(span, element, rest, tail);
                    this.tables.body(Body::Result(elements))
                });
                Body::Either(passed, self.tables.body(Body::Result(tail)))
            }
        };
        self.tables.term(span, TermKind::Block(self.tables.body(body)))
    }

    /// `[element | p | q]` becomes `[element | (xs, ys) <- zip [xs | p] [ys | q]]`, where `xs` and `ys` are tuples of
    /// the variables that the branches bind.
    pub(super) fn parallel_comprehension(
        &mut self,
        span: Span,
        element: Expr<'a>,
        branches: &[&[Statement<'a>]],
    ) -> Term<'a> {
        let nil = self.empty_list(span);
        let mut zipped: Option<Generator> = None;
        for branch in branches.iter().rev() {
            let mut pattern = self.tuple_of_variables(span, branch);
            let mut source = self.comprehension(span, pattern, branch, nil);
            if let Some(rest) = zipped {
                pattern = self.pair(span, pattern, rest.pattern);
                source = self.call_library("zip", span, &[source, rest.source]);
            }
            zipped = Some(Generator { pattern, source });
        }
        let generator = zipped.expect("a comprehension has a branch");
        let body = self.in_new_scope(|this| this.generator_loop(span, element, generator, &[], nil));
        self.tables.term(span, TermKind::Block(self.tables.body(body)))
    }

    /// An expression or a pattern with each variable that some statements bind. It is made of pairs, since the size of
    /// a tuple is limited.
    pub(super) fn tuple_of_variables(&mut self, span: Span, statements: &[Statement<'a>]) -> Expr<'a> {
        let mut names = statement_names(self.tables, self.module, statements);
        names.sort_by_key(|name| name.text);
        names.dedup_by_key(|name| name.text);
        let variables = names.into_iter().map(|name| self.syntax(name.span, ExprKind::Name(name)));
        let tuple = variables.reduce(|first, second| self.pair(span, first, second));
        tuple.unwrap_or_else(|| self.syntax(span, ExprKind::Name(Name::plain("()", span))))
    }

    fn pair(&self, span: Span, first: Expr<'a>, second: Expr<'a>) -> Expr<'a> {
        self.syntax(span, ExprKind::Tuple(self.tables.slice(&[Some(first), Some(second)])))
    }

    /// `[element | pattern <- source, qualifiers] ++ tail` becomes this:
    ///
    /// ```text
    /// let go []               = tail
    ///     go (pattern : rest) = [element | qualifiers] ++ go rest
    ///     go (_ : rest)       = go rest
    /// in go source
    /// ```
    fn generator_loop(
        &mut self,
        span: Span,
        element: Expr<'a>,
        generator: Generator<'a>,
        qualifiers: &[Statement<'a>],
        tail: Term<'a>,
    ) -> Body<'a> {
        let source = generator.source;
        let go = self.tables.local("go", span);
        let rest = self.temporary("rest", span);
        let go_term = self.use_variable(go, span);
        let go_rest = self.apply(span, go_term, &[rest.term]);
        let pattern = self.lone_pattern(generator.pattern);
        let elements = self.comprehension(span, element, qualifiers, go_rest);

        // These are the three equations of `go`.
        let cons = self.tables.known_con(":");
        let empty = self.constructor_pattern(self.tables.known_con("[]"), source.span, &[]);
        let matching = self.constructor_pattern(cons, pattern.span, &[pattern, rest.pattern]);
        let other = self.constructor_pattern(cons, pattern.span, &[self.wildcard(span), rest.pattern]);
        let clauses = [
            self.plain_clause(&[empty], tail),
            self.plain_clause(&[matching], elements),
            self.plain_clause(&[other], go_rest),
        ];
        let function = self.generated_function(span, "a comprehension", &clauses);

        // The loop is a recursive group on its own.
        let binding = Binding { var: go, term: function, generality: Generality::None, dictionaries: &[] };
        let binding_group = self.tables.slice(&[binding]);
        let group = Group { is_recursive: true, binding_groups: self.tables.slice(&[binding_group]) };
        let go_source = self.apply(span, go_term, &[source]);
        Body::Let(self.tables.slice(&[group]), self.tables.body(Body::Result(go_source)))
    }
}

fn lacks_final_expression(span: Span) -> Diagnostic {
    Diagnostic::new(span, "a `do` block must end with an expression")
        .note("add a last statement, such as `return ()`, that lines up with the others")
}
