//! Translates expressions.

use super::Resolver;
use crate::haskell::core::{Body, Clause, Entity, Match, Term, TermKind};
use crate::haskell::syntax::ast::{self, Expr, ExprKind, Item, Literal, Name, Number};
use kontra_cps::{Diagnostic, Span};

impl<'a> Resolver<'a, '_> {
    fn name(&mut self, name: Name<'a>) -> Term<'a> {
        match self.lookup(name) {
            Ok(Entity::Var(var)) => self.var(var, name.span),
            Ok(Entity::Con(con)) => self.construct(con, name.span, &[]),
            Ok(Entity::Type(_)) => unreachable!("it is a value"),
            Err(fault) => self.fail(fault),
        }
    }

    fn expressions(&mut self, exprs: &[Expr<'a>]) -> Vec<Term<'a>> {
        exprs.iter().map(|&expr| self.expression(expr)).collect()
    }

    pub(super) fn expression(&mut self, expr: Expr<'a>) -> Term<'a> {
        self.scoped(|this| this.translate(expr))
    }

    fn translate(&mut self, Expr { kind, span }: Expr<'a>) -> Term<'a> {
        let kind = match *kind {
            ExprKind::Name(name) => return self.name(name),
            ExprKind::Literal(literal) => TermKind::Literal(literal),
            ExprKind::Parenthesised(inner) => return self.expression(inner),
            ExprKind::Apply(head, arguments) => {
                let (head, arguments) = (self.expression(head), self.expressions(arguments));
                // As in GHC, `f $ x` is typed as `f x`, so that `runST $ do` works.
                let is_dollar = matches!(*head.kind, TermKind::Var(var) if var == self.tables.known_var("$"))
                    && arguments.len() > 1;
                return if is_dollar {
                    self.apply(span, arguments[0], &arguments[1..])
                } else {
                    self.apply(span, head, &arguments)
                };
            }
            ExprKind::Operators(&[Item::Negate(_), Item::Operand(operand)]) => return self.negation(span, operand),
            ExprKind::Operators(items) => {
                let grouped = self.group_operators(items);
                return self.expression(grouped);
            }
            ExprKind::LeftSection(items, operator) => {
                let left = self.section_operand(items, operator, true);
                let (operator, left) = (self.name(operator), self.expression(left));
                return self.apply(span, operator, &[left]);
            }
            ExprKind::RightSection(operator, items) => {
                let right = self.section_operand(items, operator, false);
                let operator = self.name(operator);
                return self.partial(span, operator, &[None, Some(right)]);
            }
            ExprKind::Tuple(parts) => {
                let data = self.tables.tuple(parts.len());
                return self.partial(span, self.construct(self.tables[data].constructors[0], span, &[]), parts);
            }
            ExprKind::Lambda(clauses) => {
                TermKind::Function(Match { is_written: clauses.len() != 1, ..self.clauses("lambda", clauses) })
            }
            ExprKind::Let(declarations, body) => TermKind::Block(self.local(declarations, |this| this.result(body))),
            ExprKind::If(condition, yes, no) => {
                let yes = self.guards(&[ast::Statement::Expr(condition)], |this| this.result(yes));
                let no = self.result(no);
                TermKind::Block(self.tables.body(Body::Either(yes, no)))
            }
            ExprKind::Case(scrutinee, clauses) => {
                TermKind::Case(self.expression(scrutinee), self.clauses("case", clauses))
            }
            ExprKind::Do(statements) => return self.do_block(span, statements),
            ExprKind::Comprehension(result, statements) => {
                let nil = self.construct(self.tables.known_con("[]"), span, &[]);
                return self.comprehension(span, result, statements, nil);
            }
            ExprKind::List([]) => TermKind::Con(self.tables.known_con("[]"), &[]),
            ExprKind::List(elements) => {
                let elements = self.expressions(elements);
                TermKind::List(self.tables.slice(&elements))
            }
            ExprKind::Range(first, second, last) => {
                let bounds = self.expressions(&Vec::from_iter([Some(first), second, last].into_iter().flatten()));
                let names = [["enumFrom", "enumFromTo"], ["enumFromThen", "enumFromThenTo"]];
                return self.known(names[usize::from(second.is_some())][usize::from(last.is_some())], span, &bounds);
            }
            ExprKind::Record(subject, fields) => {
                return self.record(span, subject, fields).unwrap_or_else(|fault| self.fail(fault));
            }
            ExprKind::Typed(inner, ty) => TermKind::Typed(self.expression(inner), ty),
            ExprKind::Wildcard | ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Bang(_) => {
                return self
                    .fail(Diagnostic::new(span, "this can only be a pattern, but an expression is expected here"));
            }
        };
        self.tables.term(span, kind)
    }

    pub(super) fn result(&mut self, expr: Expr<'a>) -> &'a Body<'a> {
        let term = self.expression(expr);
        self.tables.body(Body::Result(term))
    }

    fn negation(&mut self, span: Span, operand: Expr<'a>) -> Term<'a> {
        match *operand.kind {
            ExprKind::Literal(Literal::Number(number)) => {
                self.tables.term(span, TermKind::Literal(Literal::Number(Number { negative: true, ..number })))
            }
            _ => {
                let operand = self.expression(operand);
                self.known("negate", span, &[operand])
            }
        }
    }

    /// A function of the missing arguments. Those that are given are shared between its calls.
    fn partial(&mut self, span: Span, head: Term<'a>, arguments: &[Option<Expr<'a>>]) -> Term<'a> {
        let given = self.expressions(&Vec::from_iter(arguments.iter().flatten().copied()));
        if given.len() == arguments.len() {
            return self.apply(span, head, &given);
        }
        let (patterns, terms): (Vec<_>, Vec<_>) =
            arguments.iter().map(|argument| self.temporary("x", argument.map_or(span, |given| given.span))).unzip();
        let those = |is_given| {
            patterns
                .iter()
                .zip(arguments)
                .filter(move |(_, argument)| argument.is_some() == is_given)
                .map(|(&pattern, _)| pattern)
        };
        let function = self.plain_match("section", &[(&Vec::from_iter(those(false)), self.apply(span, head, &terms))]);
        let function = self.tables.term(span, TermKind::Function(function));
        those(true).zip(given).fold(function, |inner, (pattern, term)| {
            self.tables.term(span, TermKind::Case(term, self.plain_match("section", &[(&[pattern], inner)])))
        })
    }

    pub(super) fn clauses(&mut self, subject: &'a str, clauses: &[ast::Clause<'a>]) -> Match<'a> {
        let arity = clauses.first().map_or(1, |clause| clause.patterns.len());
        let mut translated = Vec::new();
        for clause in clauses {
            if clause.patterns.len() != arity {
                let fault = Diagnostic::new(
                    clause.span,
                    format!("the equations of {subject} have different numbers of arguments"),
                );
                self.tables.errors.push(fault.label(clauses[0].span, format!("this one has {arity}")));
            }
            translated.push(self.scoped(|this| {
                let first = this.next_variable();
                let patterns: Vec<_> = clause.patterns.iter().map(|&pattern| this.parameter(pattern, first)).collect();
                let body = this.local(clause.wheres, |this| {
                    let bodies: Vec<_> = clause
                        .results
                        .iter()
                        .map(|&(guards, result)| this.guards(guards, |this| this.result(result)))
                        .collect();
                    bodies
                        .into_iter()
                        .rev()
                        .reduce(|rest, first| this.tables.body(Body::Either(first, rest)))
                        .expect("a clause has a result")
                });
                Clause { patterns: this.tables.slice(&patterns), body, span: clause.span }
            }));
        }
        Match { arity, clauses: self.tables.slice(&translated), subject, is_written: true }
    }
}
