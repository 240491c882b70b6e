//! Parses the declarations that can be local: equations, signatures and fixities.

use super::declarations::unsupported_family;
use super::names::NameClass;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{
    Associativity, ChainItem, Clause, Decl, Expr, ExprKind, Fixity, GuardedExpr, Literal, MAX_PRECEDENCE, Name,
    TypeExpr,
};
use crate::haskell::syntax::hints::BlockExtent;
use crate::haskell::syntax::layout::Indentation;
use crate::haskell::syntax::token::Token;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// The left side of an equation that defines a function or a variable.
struct FunctionHead<'a> {
    name: Name<'a>,
    /// A variable has none.
    patterns: Vec<Expr<'a>>,
}

impl<'a> Parser<'a> {
    /// Parses a block of declarations, such as follows `let` or `where`.
    pub(crate) fn local_declarations(&mut self) -> Parsed<&'a [Decl<'a>]> {
        self.declarations_of(Self::value_declaration)
    }

    /// Parses a block whose items are read by `item`.
    pub(super) fn declarations_of(&mut self, item: fn(&mut Self) -> Parsed<Decl<'a>>) -> Parsed<&'a [Decl<'a>]> {
        let start = self.tokens.previous_span().range().end;
        let first = *self.tokens.current();
        let mut declarations = self.declarations_without_hints(item)?;
        if !declarations.is_empty() {
            let end = self.tokens.previous_span().range().end;
            let next = *self.tokens.current();
            declarations.extend(self.hints.take_within(&BlockExtent { start, first, end, next }));
        }
        Ok(self.slice(&declarations))
    }

    /// The same, but it leaves the block's `INLINE` and `NOINLINE` pragmas to the block around it.
    pub(super) fn declarations_without_hints(
        &mut self,
        item: fn(&mut Self) -> Parsed<Decl<'a>>,
    ) -> Parsed<Vec<Decl<'a>>> {
        let declarations = self.block(Indentation::Deeper, item)?;
        Ok(self.group_equations(&declarations))
    }

    /// `[where declarations]`
    pub(super) fn optional_where(&mut self) -> Parsed<&'a [Decl<'a>]> {
        if self.eat(Token::Where) { self.local_declarations() } else { Ok(&[]) }
    }

    /// Joins the adjacent equations of each function, which are parsed one at a time, into one declaration.
    pub(super) fn group_equations(&self, declarations: &[Decl<'a>]) -> Vec<Decl<'a>> {
        let mut grouped = Vec::with_capacity(declarations.len());
        for run in declarations.chunk_by(are_equations_of_one_function) {
            match *run {
                [Decl::Function(name, _), _, ..] => {
                    let clauses = self.arena.alloc_slice_fill_iter(run.iter().map(only_clause));
                    grouped.push(Decl::Function(name, clauses));
                }
                _ => grouped.extend(run),
            }
        }
        grouped
    }

    /// Parses a fixity declaration, a signature, or one equation.
    pub(super) fn value_declaration(&mut self) -> Parsed<Decl<'a>> {
        match self.peek() {
            Token::Type | Token::Data | Token::Newtype if self.extensions.has(Extension::TypeFamilies) => {
                Err(unsupported_family("an associated type", self.span()))
            }
            Token::Infixl => self.fixity_declaration(Associativity::Left),
            Token::Infixr => self.fixity_declaration(Associativity::Right),
            Token::Infix => self.fixity_declaration(Associativity::None),
            Token::Overload => {
                let error = Diagnostic::new(self.span(), "an `overload` must be at the top level of a module");
                Err(error.note("move it there, or give each local definition a name of its own"))
            }
            _ => match self.attempt(Self::signature_start) {
                Some(names) => self.rest_of_signature(names),
                None => self.equation(),
            },
        }
    }

    /// `infixl [precedence] operators`, or the same with the keyword for another associativity.
    fn fixity_declaration(&mut self, associativity: Associativity) -> Parsed<Decl<'a>> {
        self.advance();
        let mut precedence = MAX_PRECEDENCE;
        if let Token::Literal(Literal::Number(number)) = self.peek() {
            precedence = match number.digits.parse() {
                Ok(written) if written <= MAX_PRECEDENCE && number.exponent.is_none() => written,
                _ => return Err(self.unexpected(&format!("a precedence from 0 to {MAX_PRECEDENCE}"))),
            };
            self.advance();
        }
        let operators = self.separated(Token::Comma, |parser| {
            parser.optional_operator()?.ok_or_else(|| parser.unexpected("an operator"))
        })?;
        Ok(Decl::Fixity(Fixity { associativity, precedence }, operators))
    }

    /// `f, g ::`
    fn signature_start(&mut self) -> Option<&'a [Name<'a>]> {
        // Most declarations are equations. The token after the first name, `f` or `(+)`, rules them out cheaply.
        let ends_name = |distance| matches!(self.tokens.ahead(distance), Token::DoubleColon | Token::Comma);
        let may_be_signature = ends_name(1) || (self.at(Token::LeftParen) && ends_name(3));
        if !may_be_signature {
            return None;
        }
        let names = self.declared_names(NameClass::Variable, "a name").ok()?;
        if self.eat(Token::DoubleColon) { Some(names) } else { None }
    }

    /// Parses the type after `names ::`. If a right side follows, this is the pattern binding `x :: type = e`.
    fn rest_of_signature(&mut self, names: &'a [Name<'a>]) -> Parsed<Decl<'a>> {
        let ty = self.ty()?;
        match *names {
            [name] if matches!(self.peek(), Token::Equals | Token::Bar) => {
                let variable = Expr { kind: self.arena.alloc(ExprKind::Name(name)), span: name.span };
                self.typed_pattern_binding(variable, ty)
            }
            _ => Ok(Decl::Signature(names, ty)),
        }
    }

    /// Parses the right side after `pattern :: type`.
    fn typed_pattern_binding(&mut self, pattern: Expr<'a>, ty: TypeExpr<'a>) -> Parsed<Decl<'a>> {
        let start = pattern.span;
        let left = match *pattern.kind {
            // Only a bang that is outermost makes a binding strict.
            ExprKind::Bang(inner) => self.node(start, ExprKind::Bang(self.node(start, ExprKind::Typed(inner, ty)))),
            _ => self.node(start, ExprKind::Typed(pattern, ty)),
        };
        let clause = self.rest_of_clause(start, &[], Token::Equals)?;
        Ok(Decl::Pattern(left, self.arena.alloc(clause)))
    }

    /// Parses an equation. Its left side is read as an expression, whose shape then shows what is being defined.
    fn equation(&mut self) -> Parsed<Decl<'a>> {
        let start = self.span();
        let first_token = self.tokens.taken().len();
        let left = self.infix_expression()?;
        if matches!(self.peek(), Token::NextItem | Token::BlockEnd | Token::EndOfFile) {
            let error = Diagnostic::new(left.span, "this is not a declaration: it has no `=` or `::`");
            return Err(error.note(self.advice_for_expression(first_token)));
        }
        match self.as_function_head(left)? {
            None if self.eat(Token::DoubleColon) => {
                let ty = self.ty()?;
                self.typed_pattern_binding(left, ty)
            }
            Some(head) => {
                let clause = self.rest_of_clause(start, &head.patterns, Token::Equals)?;
                Ok(Decl::Function(head.name, self.slice(&[clause])))
            }
            None => {
                let clause = self.rest_of_clause(start, &[], Token::Equals)?;
                Ok(Decl::Pattern(left, self.arena.alloc(clause)))
            }
        }
    }

    /// Reads the left side of an equation as `f x y`, `x + y` or `(f . g) x`. Anything else is a pattern.
    fn as_function_head(&self, left: Expr<'a>) -> Parsed<Option<FunctionHead<'a>>> {
        match *left.kind {
            ExprKind::Name(name) if !name.is_constructor() => Ok(Some(FunctionHead { name, patterns: Vec::new() })),
            ExprKind::Parenthesised(inner) => {
                // A variable alone in parentheses is a pattern.
                let head = ensure_sufficient_stack(|| self.as_function_head(inner))?;
                Ok(head.filter(|head| !head.patterns.is_empty()))
            }
            ExprKind::Apply(function, arguments) => {
                let Some(mut head) = self.as_function_head(function)? else { return Ok(None) };
                head.patterns.extend(arguments);
                Ok(Some(head))
            }
            ExprKind::Operators(chain) => self.as_infix_function_head(chain, left.span),
            _ => Ok(None),
        }
    }

    /// Splits a chain at the operator that it defines, which is the first that is not a constructor.
    fn as_infix_function_head(&self, chain: &[ChainItem<'a>], span: Span) -> Parsed<Option<FunctionHead<'a>>> {
        for (index, &item) in chain.iter().enumerate() {
            let ChainItem::Operator(name) = item else { continue };
            if name.is_constructor() {
                continue;
            }
            let before = &chain[..index];
            let after = &chain[index + 1..];
            // Without the extension, `f !x = e` would define `!`, which is hardly ever what was meant.
            if is_spaced_like_bang_pattern(before, name, after) {
                self.extensions.require(Extension::BangPatterns, "a pattern with `!`", name.span)?;
            }
            let patterns = vec![self.chain_node(span, before), self.chain_node(span, after)];
            return Ok(Some(FunctionHead { name, patterns }));
        }
        Ok(None)
    }

    /// Parses what follows the patterns of an equation or an alternative: `sign e` or `| guards sign e | …`, and then
    /// perhaps a `where`. The sign is `=` or `->`, and the clause began at `start`.
    pub(super) fn rest_of_clause(&mut self, start: Span, patterns: &[Expr<'a>], sign: Token) -> Parsed<Clause<'a>> {
        let mut results = self.guarded_results(sign)?;
        if results.is_empty() {
            self.expect(sign)?;
            results.push(GuardedExpr { guards: &[], expr: self.expression()? });
        }
        let span = self.span_from(start);
        let where_declarations = self.optional_where()?;
        Ok(Clause { patterns: self.slice(patterns), results: self.slice(&results), where_declarations, span })
    }

    /// Parses any number of `| guards sign e`.
    pub(super) fn guarded_results(&mut self, sign: Token) -> Parsed<Vec<GuardedExpr<'a>>> {
        let mut results = Vec::new();
        while self.eat(Token::Bar) {
            let guards = self.separated(Token::Comma, Self::statement)?;
            self.expect(sign)?;
            results.push(GuardedExpr { guards, expr: self.expression()? });
        }
        Ok(results)
    }
}

/// Whether the second declaration is a further equation of the first. A variable can have only one.
fn are_equations_of_one_function(first: &Decl, second: &Decl) -> bool {
    let Decl::Function(first_name, [clause]) = first else { return false };
    let Decl::Function(second_name, _) = second else { return false };
    first_name.text == second_name.text && !clause.patterns.is_empty()
}

/// The clause of an equation that has not been grouped yet.
fn only_clause<'a>(equation: &Decl<'a>) -> Clause<'a> {
    let Decl::Function(_, [clause]) = equation else { unreachable!("an equation is parsed with one clause") };
    *clause
}

/// Whether an operator is a `!` that stands apart from the operand before it and touches the one after it.
fn is_spaced_like_bang_pattern(before: &[ChainItem], operator: Name, after: &[ChainItem]) -> bool {
    let Some(ChainItem::Operand(left)) = before.last() else { return false };
    let Some(ChainItem::Operand(right)) = after.first() else { return false };
    let place = operator.span.range();
    operator.text == "!" && left.span.range().end < place.start && place.end == right.span.range().start
}
