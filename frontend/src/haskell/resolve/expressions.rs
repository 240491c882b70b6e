//! Translates expressions.

use super::Resolver;
use crate::haskell::core::{Body, Entity, Term, TermKind, TypeArgument};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{
    self, Binder, ChainItem, Expr, ExprKind, GuardedExpr, Literal, Name, Number, Statement, TypeExpr, TypeKind,
};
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
            ExprKind::Literal(string @ Literal::String(_)) if self.has(Extension::OverloadedStrings) => {
                self.call_library("fromString", span, &[self.tables.term(span, TermKind::Literal(string))])
            }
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
            ExprKind::MultiWayIf(results) => self.multi_way_if(span, results),
            ExprKind::Case(scrutinee, alternatives) => {
                let scrutinee = self.expression(scrutinee);
                let alternatives = self.clauses("case", alternatives);
                self.tables.term(span, TermKind::Case(scrutinee, alternatives))
            }
            ExprKind::Do(statements) => self.do_block(span, statements),
            ExprKind::RecursiveDo(statements) => self.recursive_do(span, statements),
            ExprKind::Comprehension(element, qualifiers) => {
                let nil = self.empty_list(span);
                self.comprehension(span, element, qualifiers, nil)
            }
            ExprKind::ParallelComprehension(element, branches) => self.parallel_comprehension(span, element, branches),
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
            ExprKind::TypeArgument(_) => unreachable!("an application translates its own type arguments"),
            // Without the extension, `f @T` is read as a pattern with a space in it.
            ExprKind::As(name, inner)
                if name.span.range().end + "@".len() < inner.span.range().start
                    && let Err(fault) = self.require(Extension::TypeApplications, "a type as an argument", span) =>
            {
                self.error_term(fault)
            }
            ExprKind::Wildcard | ExprKind::As(..) | ExprKind::Lazy(_) | ExprKind::Bang(_) | ExprKind::View(..) => {
                self.error_term(Diagnostic::new(span, "this can only be a pattern, but an expression is expected here"))
            }
        }
    }

    fn name(&mut self, name: Name<'a>) -> Term<'a> {
        match self.lookup(name) {
            Ok(Entity::Var(var)) if let Some(con) = self.tables.synonyms.matched_by(var) => {
                self.build_named(con, name.span, &[])
            }
            Ok(Entity::Var(var)) if self.tables.duplicate_fields.contains_key(&var) => match self.lookup_label(name) {
                Ok(label) => self.use_variable(label.selector, name.span),
                Err(fault) => self.error_term(fault),
            },
            Ok(Entity::Var(var)) => self.use_variable(var, name.span),
            Ok(Entity::Con(con)) => self.construct(con, name.span, &[]),
            Ok(Entity::Type(_)) => unreachable!("no type is in the namespace of values"),
            Err(fault) => self.error_term(fault),
        }
    }

    fn application(&mut self, span: Span, head: Expr<'a>, arguments: &[Expr<'a>]) -> Term<'a> {
        let mut head = match self.selector_for(head, arguments[0]) {
            Some(selector) => self.use_variable(selector, head.span),
            None => self.expression(head),
        };
        let mut rest = arguments;
        while let Some(position) = rest.iter().position(is_type_argument) {
            let terms = self.expressions(rest[..position].iter().copied());
            let count = rest[position..].iter().take_while(|&argument| is_type_argument(argument)).count();
            let (types, after) = rest[position..].split_at(count);
            head = self.type_application(self.apply(span, head, &terms), types);
            rest = after;
        }
        let arguments = self.expressions(rest.iter().copied());

        // As in GHC, `f $ x` is typed as `f x`, so that `runST $ do …` works.
        if arguments.len() > 1
            && let TermKind::Var(var) = *head.kind
            && var == self.tables.known_var("$")
        {
            return self.apply(span, arguments[0], &arguments[1..]);
        }
        self.apply(span, head, &arguments)
    }

    /// `function @types`
    fn type_application(&self, function: Term<'a>, written: &[Expr<'a>]) -> Term<'a> {
        let span = function.span.to(written[written.len() - 1].span);
        let mut types = Vec::new();
        for argument in written {
            let ExprKind::TypeArgument(ty) = *argument.kind else { unreachable!("these are type arguments") };
            types.push(TypeArgument { ty, variable: None, span: argument.span });
        }
        let (head, arguments) = match *function.kind {
            TermKind::Apply(head, arguments) => (head, arguments),
            _ => (function, &[][..]),
        };
        let (variable, earlier) = match *head.kind {
            TermKind::TypeApply(variable, earlier) => (variable, earlier),
            _ => (head, &[][..]),
        };

        // The types for a `forall` that follows some parameters in a signature go to the head, by name.
        if !arguments.is_empty() {
            let signature = if let TermKind::Var(var) = *variable.kind { self.tables[var].signature } else { None };
            let binders = signature.and_then(|ty| binders_after(ty, arguments.len())).unwrap_or_default();
            if binders.len() < types.len() {
                return self.tables.term(span, TermKind::TypeApply(function, self.tables.slice(&types)));
            }
            for (argument, binder) in types.iter_mut().zip(binders) {
                argument.variable = Some(binder.name.text);
            }
        }
        let types = self.tables.slice(&[earlier, &types].concat());
        self.apply(span, self.tables.term(span, TermKind::TypeApply(variable, types)), arguments)
    }

    /// `-operand` is `negate operand`, except that the sign of a number becomes part of the literal.
    fn negation(&mut self, span: Span, operand: Expr<'a>) -> Term<'a> {
        if let ExprKind::Literal(Literal::Number(number)) = *operand.kind {
            let negated = Literal::Number(Number { negative: !number.negative, ..number });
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

    fn multi_way_if(&mut self, span: Span, results: &[GuardedExpr<'a>]) -> Term<'a> {
        let mut body = self.right_sides(results);
        if !self.tables.cannot_fail(body) {
            let failure = self.call_with_message("patternFailure", span, "{}: Non-exhaustive guards in multi-way if");
            body = self.tables.body(Body::Either(body, self.tables.body(Body::Result(failure))));
        }
        self.tables.term(span, TermKind::Block(body))
    }

    pub(super) fn empty_list(&self, span: Span) -> Term<'a> {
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

fn is_type_argument(argument: &Expr) -> bool {
    matches!(argument.kind, ExprKind::TypeArgument(_))
}

/// The variables of the `forall` that a signature has after so many parameters.
fn binders_after(mut ty: TypeExpr<'_>, parameters: usize) -> Option<&[Binder<'_>]> {
    for _ in 0..parameters {
        while let TypeKind::Forall { body, .. } = *ty.kind {
            ty = body;
        }
        (_, ty) = ty.as_function()?;
    }
    match *ty.kind {
        TypeKind::Forall { binders, .. } => binders,
        _ => None,
    }
}
