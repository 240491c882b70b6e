//! Translates expressions.

use super::Resolver;
use crate::haskell::core::{Body, Entity, Term, TermKind};
use crate::haskell::syntax::ast::{self, ChainItem, Expr, ExprKind, Literal, Name, Number, Statement};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

impl<'a> Resolver<'a, '_> {
    pub(super) fn expression(&mut self, expr: Expr<'a>) -> Term<'a> {
        ensure_sufficient_stack(|| self.translate_expression(expr))
    }

    /// An expression, as a body that cannot fail.
    pub(super) fn result(&mut self, expr: Expr<'a>) -> &'a Body<'a> {
        let term = self.expression(expr);
        self.tables.body(Body::Result(term))
    }

    fn expressions(&mut self, exprs: impl IntoIterator<Item = Expr<'a>>) -> Vec<Term<'a>> {
        exprs.into_iter().map(|expr| self.expression(expr)).collect()
    }

    fn translate_expression(&mut self, Expr { kind, span }: Expr<'a>) -> Term<'a> {
        match *kind {
            ExprKind::Name(name) => self.name(name),
            ExprKind::Literal(literal) => self.tables.term(span, TermKind::Literal(literal)),
            ExprKind::Parenthesised(inner) => self.expression(inner),
            ExprKind::Apply(head, arguments) => self.application(span, head, arguments),
            ExprKind::Operators(&[ChainItem::Negate(_), ChainItem::Operand(operand)]) => self.negation(span, operand),
            ExprKind::Operators(chain) => {
                let grouped = self.group_operators(chain);
                self.expression(grouped)
            }
            ExprKind::LeftSection(chain, operator) => {
                let operand = self.left_section_operand(chain, operator);
                let operator = self.name(operator);
                let operand = self.expression(operand);
                self.apply(span, operator, &[operand])
            }
            ExprKind::RightSection(operator, chain) => {
                let operand = self.right_section_operand(operator, chain);
                let operator = self.name(operator);
                self.section(span, operator, &[None, Some(operand)])
            }
            ExprKind::Tuple(parts) => {
                let con = self.tuple_constructor(parts.len());
                let constructor = self.construct(con, span, &[]);
                self.section(span, constructor, parts)
            }
            ExprKind::Lambda(clauses) => self.lambda(span, clauses),
            ExprKind::Let(declarations, body) => {
                let block = self.with_declarations(declarations, |this| this.result(body));
                self.tables.term(span, TermKind::Block(block))
            }
            ExprKind::If(condition, yes, no) => self.conditional(span, condition, yes, no),
            ExprKind::Case(scrutinee, alternatives) => {
                let scrutinee = self.expression(scrutinee);
                let alternatives = self.clauses("case", alternatives);
                self.tables.term(span, TermKind::Case(scrutinee, alternatives))
            }
            ExprKind::Do(statements) => self.do_block(span, statements),
            ExprKind::Comprehension(element, qualifiers) => {
                let nil = self.empty_list(span);
                self.comprehension(span, element, qualifiers, nil)
            }
            ExprKind::List([]) => self.empty_list(span),
            ExprKind::List(elements) => {
                let elements = self.expressions(elements.iter().copied());
                self.tables.term(span, TermKind::List(self.tables.slice(&elements)))
            }
            ExprKind::Range { first, second, last } => self.range(span, first, second, last),
            ExprKind::Record { subject, fields } => match self.record(span, subject, fields) {
                Ok(term) => term,
                Err(fault) => self.error_term(fault),
            },
            ExprKind::Typed(inner, ty) => {
                let inner = self.expression(inner);
                self.tables.term(span, TermKind::Typed(inner, ty))
            }
            ExprKind::Wildcard | ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Bang(_) => {
                self.error_term(Diagnostic::new(span, "this can only be a pattern, but an expression is expected here"))
            }
        }
    }

    fn name(&mut self, name: Name<'a>) -> Term<'a> {
        match self.lookup(name) {
            Ok(Entity::Var(var)) => self.use_variable(var, name.span),
            Ok(Entity::Con(con)) => self.construct(con, name.span, &[]),
            Ok(Entity::Type(_)) => unreachable!("no type is in the namespace of values"),
            Err(fault) => self.error_term(fault),
        }
    }

    fn application(&mut self, span: Span, head: Expr<'a>, arguments: &[Expr<'a>]) -> Term<'a> {
        let head = self.expression(head);
        let arguments = self.expressions(arguments.iter().copied());

        // As in GHC, `f $ x` is typed as `f x`, so that `runST $ do …` works.
        if arguments.len() > 1
            && let TermKind::Var(var) = *head.kind
            && var == self.tables.known_var("$")
        {
            return self.apply(span, arguments[0], &arguments[1..]);
        }
        self.apply(span, head, &arguments)
    }

    /// `-operand` is `negate operand`, except that the sign of a number becomes part of the literal.
    fn negation(&mut self, span: Span, operand: Expr<'a>) -> Term<'a> {
        if let ExprKind::Literal(Literal::Number(number)) = *operand.kind {
            let negated = Literal::Number(Number { negative: true, ..number });
            return self.tables.term(span, TermKind::Literal(negated));
        }
        let operand = self.expression(operand);
        self.call_library("negate", span, &[operand])
    }

    /// Applies `head` to arguments of which some may be missing, which gives a function of the missing ones.
    ///
    /// `(, e)` becomes `case e of y -> \x -> (x, y)`, so that all the calls of the function share the value of `e`.
    fn section(&mut self, span: Span, head: Term<'a>, arguments: &[Option<Expr<'a>>]) -> Term<'a> {
        let given = self.expressions(arguments.iter().flatten().copied());
        if given.len() == arguments.len() {
            return self.apply(span, head, &given);
        }

        // Every argument gets a variable, whether it is given or not.
        let mut variables = Vec::new();
        let mut given_patterns = Vec::new();
        let mut missing_patterns = Vec::new();
        for argument in arguments {
            let variable = self.temporary("x", argument.map_or(span, |expr| expr.span));
            variables.push(variable.term);
            match argument {
                Some(_) => given_patterns.push(variable.pattern),
                None => missing_patterns.push(variable.pattern),
            }
        }

        // The function binds the missing arguments, and a `case` around it binds each of the others.
        let call = self.apply(span, head, &variables);
        let mut term = self.generated_function(span, "section", &[self.plain_clause(&missing_patterns, call)]);
        for (pattern, value) in given_patterns.into_iter().zip(given) {
            term = self.generated_case(span, "section", value, &[self.plain_clause(&[pattern], term)]);
        }
        term
    }

    fn lambda(&mut self, span: Span, clauses: &[ast::Clause<'a>]) -> Term<'a> {
        let mut function = self.clauses("lambda", clauses);
        // An ordinary lambda has no room for another clause, so a warning that one is missing would not help.
        function.is_written = clauses.len() != 1;
        self.tables.term(span, TermKind::Function(function))
    }

    /// `if condition then yes else no` becomes the guarded right sides `| condition = yes | otherwise = no`.
    fn conditional(&mut self, span: Span, condition: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Term<'a> {
        let yes = self.with_guards(&[Statement::Expr(condition)], |this| this.result(yes));
        let no = self.result(no);
        self.tables.term(span, TermKind::Block(self.tables.body(Body::Either(yes, no))))
    }

    fn empty_list(&self, span: Span) -> Term<'a> {
        self.construct(self.tables.known_con("[]"), span, &[])
    }

    /// `[first, second .. last]` becomes a call of a method of `Enum`.
    fn range(&mut self, span: Span, first: Expr<'a>, second: Option<Expr<'a>>, last: Option<Expr<'a>>) -> Term<'a> {
        let method = match (second, last) {
            (None, None) => "enumFrom",
            (None, Some(_)) => "enumFromTo",
            (Some(_), None) => "enumFromThen",
            (Some(_), Some(_)) => "enumFromThenTo",
        };
        let arguments = self.expressions(std::iter::once(first).chain(second).chain(last));
        self.call_library(method, span, &arguments)
    }
}
