//! Translates guards, `do` blocks and comprehensions.

use super::Resolver;
use crate::haskell::core::{Binding, Body, Generality, Group, Term, TermKind};
use crate::haskell::syntax::ast::{Expr, Statement};
use kontra_cps::{Diagnostic, Span};

impl<'a> Resolver<'a, '_> {
    pub(super) fn guards(
        &mut self,
        guards: &[Statement<'a>],
        result: impl FnOnce(&mut Self) -> &'a Body<'a>,
    ) -> &'a Body<'a> {
        self.scoped(|this| {
            let (pattern, term) = match guards.first() {
                None => return result(this),
                Some(&Statement::Let(declarations)) => {
                    return this.local(declarations, |this| this.guards(&guards[1..], result));
                }
                Some(&Statement::Bind(pattern, expr)) => {
                    let term = this.expression(expr);
                    (this.parameter(pattern, this.next_variable()), term)
                }
                Some(&Statement::Expr(condition)) => {
                    let (term, truth) = (this.expression(condition), this.tables.known_con("True"));
                    match *term.kind {
                        TermKind::Var(var) if var == this.tables.known_var("otherwise") => {
                            return this.guards(&guards[1..], result);
                        }
                        TermKind::Con(con, _) if con == truth => return this.guards(&guards[1..], result),
                        _ => (this.con_pattern(truth, condition.span, &[]), term),
                    }
                }
            };
            let rest = this.guards(&guards[1..], result);
            this.tables.body(Body::Guard(pattern, term, rest))
        })
    }

    pub(super) fn do_block(&mut self, span: Span, statements: &[Statement<'a>]) -> Term<'a> {
        self.scoped(|this| match *statements {
            [Statement::Expr(last)] => this.expression(last),
            [] | [_] => {
                let place = if let [Statement::Bind(pattern, _)] = statements { pattern.span } else { span };
                this.fail(Diagnostic::new(place, "a `do` block must end with an expression"))
            }
            [Statement::Expr(first), ref rest @ ..] => {
                let actions = [this.expression(first), this.do_block(span, rest)];
                this.known(">>", first.span, &actions)
            }
            [Statement::Let(declarations), ref rest @ ..] => {
                let body = this.local(declarations, |this| {
                    let rest = this.do_block(span, rest);
                    this.tables.body(Body::Result(rest))
                });
                this.tables.term(span, TermKind::Block(body))
            }
            [Statement::Bind(pattern, action), ref rest @ ..] => {
                let (action, pattern) = (this.expression(action), this.parameter(pattern, this.next_variable()));
                let (rest, place) = (this.do_block(span, rest), pattern.span);
                let message =
                    this.tables.term(place, TermKind::Message("Pattern match failure in do expression at {}"));
                let rows: [(&[_], _); 2] =
                    [(&[pattern], rest), (&[this.wild(place)], this.known("fail", place, &[message]))];
                let function = this.plain_match("do", &rows[..if this.tables.is_irrefutable(pattern) { 1 } else { 2 }]);
                this.known(
                    ">>=",
                    place.to(action.span),
                    &[action, this.tables.term(place, TermKind::Function(function))],
                )
            }
        })
    }

    /// `[result | statements] ++ tail`, with a loop for each generator and no list between them (Wadler's translation,
    /// in Peyton Jones, "The Implementation of Functional Programming Languages").
    pub(super) fn comprehension(
        &mut self,
        span: Span,
        result: Expr<'a>,
        statements: &[Statement<'a>],
        tail: Term<'a>,
    ) -> Term<'a> {
        let (cons, nil) = (self.tables.known_con(":"), self.tables.known_con("[]"));
        let filters = statements.iter().take_while(|statement| !matches!(statement, Statement::Bind(..))).count();
        let body = match *statements {
            [] => {
                let element = self.expression(result);
                return self.construct(cons, span, &[element, tail]);
            }
            [Statement::Bind(pattern, source), ref rest @ ..] => self.scoped(|this| {
                let (source, go) = (this.expression(source), this.tables.local("go", span));
                let ((more_pattern, more), go_term) = (this.temporary("rest", span), this.var(go, span));
                let (pattern, next) =
                    (this.parameter(pattern, this.next_variable()), this.apply(span, go_term, &[more]));
                let each = this.comprehension(span, result, rest, next);
                let [hit, miss] = [pattern, this.wild(span)]
                    .map(|head| [this.con_pattern(cons, pattern.span, &[head, more_pattern])]);
                let rows: [(&[_], _); 3] =
                    [(&[this.con_pattern(nil, source.span, &[])], tail), (&hit, each), (&miss, next)];
                let term = this.tables.term(span, TermKind::Function(this.plain_match("a comprehension", &rows)));
                let binding =
                    this.tables.slice(&[Binding { var: go, term, generality: Generality::None, dictionaries: &[] }]);
                let group = Group { is_recursive: true, binding_groups: this.tables.slice(&[binding]) };
                Body::Let(
                    this.tables.slice(&[group]),
                    this.tables.body(Body::Result(this.apply(span, go_term, &[source]))),
                )
            }),
            _ => {
                let passed = self.guards(&statements[..filters], |this| {
                    let rest = this.comprehension(span, result, &statements[filters..], tail);
                    this.tables.body(Body::Result(rest))
                });
                Body::Either(passed, self.tables.body(Body::Result(tail)))
            }
        };
        self.tables.term(span, TermKind::Block(self.tables.body(body)))
    }
}
