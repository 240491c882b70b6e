//! Parses expressions, and patterns as expressions.
//!
//! The levels of the grammar, from the loosest to the tightest, are:
//!
//! ```text
//! expression = chain [:: type]
//! chain      = [-] operand {operator [-] operand}
//! operand    = (block | atom) {block | atom | @atomic type}
//! block      = lambda | let | if | case | do
//! atom       = (name | literal | parentheses | brackets | _ | name@atom | ~atom | !atom) {record braces}
//! ```

use super::advice::{Assignment, LAMBDA};
use super::names::check_tuple_size;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{
    ChainItem, Clause, Expr, ExprKind, FieldBinding, Fields, GuardedExpr, Name, Statement,
};
use crate::haskell::syntax::layout::Indentation;
use crate::haskell::syntax::token::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    /// A node that reaches from `start` to the last token that was taken.
    pub(super) fn node(&self, start: Span, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind: self.arena.alloc(kind), span: self.span_from(start) }
    }

    /// The node for a chain. A lone operand stands for itself.
    pub(super) fn chain_node(&self, start: Span, chain: &[ChainItem<'a>]) -> Expr<'a> {
        match *chain {
            [ChainItem::Operand(only)] => only,
            _ => self.node(start, ExprKind::Operators(self.slice(chain))),
        }
    }

    // Chains of operators

    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let expr = self.infix_expression()?;
        self.with_optional_type(start, expr)
    }

    /// Parses the `:: type` that may follow an expression that began at `start`.
    fn with_optional_type(&mut self, start: Span, expr: Expr<'a>) -> Parsed<Expr<'a>> {
        if !self.eat(Token::DoubleColon) {
            return Ok(expr);
        }
        let ty = self.ty()?;
        Ok(self.node(start, ExprKind::Typed(expr, ty)))
    }

    /// Parses an expression that stands between brackets or commas, where it may be a view pattern.
    fn enclosed_expression(&mut self) -> Parsed<Expr<'a>> {
        let expr = self.expression()?;
        self.with_optional_view(expr)
    }

    /// Parses the `-> pattern` that may follow an expression.
    fn with_optional_view(&mut self, function: Expr<'a>) -> Parsed<Expr<'a>> {
        if !self.at(Token::RightArrow) {
            return Ok(function);
        }
        let allowed = self.extensions.require(Extension::ViewPatterns, "a pattern with `->`", self.span());
        allowed.map_err(|fault| fault.note(LAMBDA))?;
        self.advance();
        let pattern = self.nested(Self::enclosed_expression)?;
        Ok(self.node(function.span, ExprKind::View(function, pattern)))
    }

    /// Parses an expression up to any `:: type`.
    pub(super) fn infix_expression(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let chain = self.chain()?;
        Ok(self.chain_node(start, &chain))
    }

    fn chain(&mut self) -> Parsed<Vec<ChainItem<'a>>> {
        let mut chain = Vec::new();
        self.push_operand(&mut chain)?;
        while let Some(operator) = self.optional_operator()? {
            chain.push(ChainItem::Operator(operator));
            self.push_operand(&mut chain)?;
        }
        Ok(chain)
    }

    /// Parses an operand, with any minus sign before it, onto the end of a chain.
    fn push_operand(&mut self, chain: &mut Vec<ChainItem<'a>>) -> Parsed<()> {
        let start = self.span();
        if self.eat(Token::operator("-")) {
            chain.push(ChainItem::Negate(start));
        }
        chain.push(ChainItem::Operand(self.nested(Self::operand)?));
        Ok(())
    }

    // Operands

    /// Parses a function and any arguments that follow it.
    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let is_block = starts_block(self.peek());
        let function = self.block_or_atom()?;
        if is_block && !self.extensions.has(Extension::BlockArguments) {
            return Ok(function);
        }
        let mut arguments = Vec::new();
        while let Some(argument) = self.optional_argument()? {
            arguments.push(argument);
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        Ok(self.node(start, ExprKind::Apply(function, self.slice(&arguments))))
    }

    fn optional_argument(&mut self) -> Parsed<Option<Expr<'a>>> {
        let start = self.span();
        let token = self.peek();
        if matches!(token, Token::At | Token::TypeAt) {
            self.extensions.require(Extension::TypeApplications, "a type as an argument", start)?;
            if token == Token::At {
                return Err(Diagnostic::new(
                    start,
                    "the `@` of a type argument has a space before it, and none after it",
                ));
            }
            self.advance();
            let ty = self.atomic_type()?;
            return Ok(Some(self.node(start, ExprKind::TypeArgument(ty))));
        }
        if starts_block(token) {
            let what =
                format!("`{}` as an argument, without `$` or parentheses,", token.spelling().unwrap_or_default());
            self.extensions.require(Extension::BlockArguments, &what, start)?;
        } else if !starts_argument(token) {
            return Ok(None);
        }
        Ok(Some(self.block_or_atom()?))
    }

    fn block_or_atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Token::Backslash => self.lambda()?,
            Token::Let => self.let_expression()?,
            Token::If => self.if_expression()?,
            Token::Case => self.case_expression()?,
            Token::Do => ExprKind::Do(self.statements()?),
            Token::Mdo => ExprKind::RecursiveDo(self.statements()?),
            _ => return self.atom(),
        };
        Ok(self.node(start, kind))
    }

    /// `\patterns -> e` or `\case alternatives`
    fn lambda(&mut self) -> Parsed<ExprKind<'a>> {
        let start = self.span();
        self.expect(Token::Backslash)?;
        if self.eat(Token::Case) {
            self.extensions.require(Extension::LambdaCase, "`\\case`", self.span_from(start))?;
            return Ok(ExprKind::Lambda(self.alternatives()?));
        }
        let patterns = self.atoms()?;
        self.expect(Token::RightArrow)?;
        let body = self.expression()?;
        let clause = Clause {
            patterns: self.slice(&patterns),
            results: self.slice(&[GuardedExpr { guards: &[], expr: body }]),
            where_declarations: &[],
            span: self.span_from(start),
        };
        Ok(ExprKind::Lambda(self.slice(&[clause])))
    }

    /// `let declarations in e`
    fn let_expression(&mut self) -> Parsed<ExprKind<'a>> {
        self.expect(Token::Let)?;
        let declarations = self.local_declarations()?;
        Ok(ExprKind::Let(declarations, self.let_body()?))
    }

    /// `in e`
    fn let_body(&mut self) -> Parsed<Expr<'a>> {
        self.expect_after_optional_separator(Token::In)?;
        self.expression()
    }

    /// `if e then e else e`
    fn if_expression(&mut self) -> Parsed<ExprKind<'a>> {
        self.expect(Token::If)?;
        if self.at(Token::Bar) || (self.at(Token::LeftBrace) && self.tokens.ahead(1) == Token::Bar) {
            return self.multi_way_if();
        }
        let condition = self.expression()?;
        self.expect_after_optional_separator(Token::Then)?;
        let yes = self.expression()?;
        self.expect_after_optional_separator(Token::Else)?;
        let no = self.expression()?;
        Ok(ExprKind::If(condition, yes, no))
    }

    /// Parses the `| guards -> e | …` after an `if`, which may be in braces.
    fn multi_way_if(&mut self) -> Parsed<ExprKind<'a>> {
        self.extensions.require(Extension::MultiWayIf, "`if |`", self.tokens.previous_span().to(self.span()))?;
        let has_braces = self.at(Token::LeftBrace);
        if has_braces {
            self.tokens.open_braces();
        } else {
            self.tokens.open_guards();
        }
        let results = self.guarded_results(Token::RightArrow)?;
        if has_braces {
            self.expect(Token::RightBrace)?;
        }
        self.tokens.close_block();
        Ok(ExprKind::MultiWayIf(self.slice(&results)))
    }

    /// `case e of alternatives`
    fn case_expression(&mut self) -> Parsed<ExprKind<'a>> {
        self.expect(Token::Case)?;
        let scrutinee = self.expression()?;
        self.expect(Token::Of)?;
        Ok(ExprKind::Case(scrutinee, self.alternatives()?))
    }

    fn alternatives(&mut self) -> Parsed<&'a [Clause<'a>]> {
        let clauses = self.block(Indentation::Deeper, Self::alternative)?;
        if clauses.is_empty() {
            self.extensions.require(
                Extension::EmptyCase,
                "a `case` without alternatives",
                self.tokens.previous_span(),
            )?;
        }
        Ok(self.slice(&clauses))
    }

    fn alternative(&mut self) -> Parsed<Clause<'a>> {
        let start = self.span();
        let pattern = self.infix_expression()?;
        self.rest_of_clause(start, &[pattern], Token::RightArrow)
    }

    /// Parses `do`, `mdo` or `rec`, and the block that follows it.
    fn statements(&mut self) -> Parsed<&'a [Statement<'a>]> {
        let indentation = if self.at(Token::Rec) { Indentation::Deeper } else { Indentation::DeeperOrLevel };
        self.advance();
        let statements = self.block(indentation, |parser| {
            let start = parser.span();
            if parser.at(Token::Rec) {
                return Ok(Statement::Rec(parser.statements()?, start));
            }
            let statement = parser.statement()?;
            if let Statement::Expr(left) = statement
                && parser.at(Token::Equals)
                && parser.assignment.is_none_or(|inner| inner.sign != parser.span())
            {
                parser.assignment = Some(Assignment { left, sign: parser.span() });
            }
            Ok(statement)
        })?;
        Ok(self.slice(&statements))
    }

    /// `let declarations`, `pattern <- e` or `e`
    pub(super) fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.span();
        if self.eat(Token::Let) {
            let declarations = self.local_declarations()?;
            // An `in` makes this an expression after all, unless it is left of the block and so ends an outer `let`.
            let has_body = self.tokens.current().token == Token::In && !self.at(Token::BlockEnd);
            if !has_body {
                return Ok(Statement::Let(declarations));
            }
            let body = self.let_body()?;
            return Ok(Statement::Expr(self.node(start, ExprKind::Let(declarations, body))));
        }

        let first = self.expression()?;
        if self.eat(Token::LeftArrow) {
            return Ok(Statement::Bind(first, self.expression()?));
        }
        Ok(Statement::Expr(first))
    }

    // Atoms

    /// Parses one or more atoms.
    fn atoms(&mut self) -> Parsed<Vec<Expr<'a>>> {
        let mut atoms = vec![self.atom()?];
        while starts_argument(self.peek()) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = self.atom_without_braces()?;
        let mut atom = self.node(start, kind);
        while self.at(Token::LeftBrace) {
            let fields = self.fields()?;
            atom = self.node(start, ExprKind::Record { subject: atom, fields });
        }
        Ok(atom)
    }

    /// `{field, …}`, in which the last may be `..`
    fn fields(&mut self) -> Parsed<Fields<'a>> {
        let mut wildcard = None;
        let entries = self.record_braces(|parser| {
            if wildcard.is_some() {
                return Err(Diagnostic::new(parser.span(), "nothing can follow the `..` of a record"));
            }
            if !parser.at(Token::DotDot) {
                return parser.field_binding().map(Some);
            }
            parser.extensions.require(Extension::RecordWildCards, "`..` in a record", parser.span())?;
            wildcard = Some(parser.span());
            parser.advance();
            Ok(None)
        })?;
        let named: Vec<_> = entries.iter().flatten().copied().collect();
        Ok(Fields { named: self.slice(&named), wildcard })
    }

    /// `label = e` or `label`
    fn field_binding(&mut self) -> Parsed<FieldBinding<'a>> {
        let label = self.prefix_name("a field's name")?;
        if matches!(self.peek(), Token::Comma | Token::RightBrace) {
            self.extensions.require(Extension::NamedFieldPuns, "a field without `=`", label.span)?;
            let value = self.node(label.span, ExprKind::Name(Name::plain(label.text, label.span)));
            return Ok(FieldBinding { label, value });
        }
        self.expect(Token::Equals)?;
        Ok(FieldBinding { label, value: self.enclosed_expression()? })
    }

    fn atom_without_braces(&mut self) -> Parsed<ExprKind<'a>> {
        match self.peek() {
            Token::Identifier { .. } => {
                let name = self.identifier("a name")?;
                // Here an `@` after a space starts a type, unless it can be that of a pattern.
                let is_variable = !name.is_constructor() && name.qualifier.is_none();
                let touches_next = name.span.range().end == self.span().range().start;
                if (is_variable || touches_next) && self.eat(Token::At) {
                    if !is_variable {
                        let message = format!("only a variable can be bound by `@`, and `{name}` is not one");
                        return Err(Diagnostic::new(name.span, message));
                    }
                    return Ok(ExprKind::As(name, self.nested(Self::atom)?));
                }
                Ok(ExprKind::Name(name))
            }
            Token::Literal(literal) => {
                self.advance();
                Ok(ExprKind::Literal(literal))
            }
            Token::Underscore => {
                self.advance();
                Ok(ExprKind::Wildcard)
            }
            Token::Tilde => {
                self.advance();
                Ok(ExprKind::Lazy(self.nested(Self::atom)?))
            }
            // Where an atom must start, a `!` is a bang however it is spaced.
            Token::Bang | Token::Operator { qualifier: None, text: "!" } => {
                self.extensions.require(Extension::BangPatterns, "a pattern with `!`", self.span())?;
                self.advance();
                Ok(ExprKind::Bang(self.nested(Self::atom)?))
            }
            Token::LeftParen => self.parentheses(),
            Token::LeftBracket => self.brackets(),
            _ => Err(self.unexpected("an expression")),
        }
    }

    /// Parses anything in parentheses: an operator, a section, an expression or a tuple.
    fn parentheses(&mut self) -> Parsed<ExprKind<'a>> {
        let start = self.span();
        self.expect(Token::LeftParen)?;

        // `(+)` or `(+ e)`. But `(- e)` is a negation.
        let is_negation = self.at(Token::operator("-")) && self.tokens.ahead(1) != Token::RightParen;
        if !is_negation && let Some(operator) = self.optional_operator()? {
            if self.eat(Token::RightParen) {
                return Ok(ExprKind::Name(operator));
            }
            let chain = self.chain()?;
            self.expect(Token::RightParen)?;
            return Ok(ExprKind::RightSection(operator, self.slice(&chain)));
        }

        if self.at_missing_part() {
            return self.rest_of_tuple(start, None);
        }

        // This reads a chain as `chain` does, except that `(e +)` may end it with an operator.
        let chain_start = self.span();
        let mut chain = Vec::new();
        self.push_operand(&mut chain)?;
        while let Some(operator) = self.optional_operator()? {
            if self.eat(Token::RightParen) {
                return Ok(ExprKind::LeftSection(self.slice(&chain), operator));
            }
            chain.push(ChainItem::Operator(operator));
            self.push_operand(&mut chain)?;
        }
        let first = self.chain_node(chain_start, &chain);
        let first = self.with_optional_type(chain_start, first)?;
        let first = self.with_optional_view(first)?;

        if self.eat(Token::RightParen) {
            return Ok(ExprKind::Parenthesised(first));
        }
        self.rest_of_tuple(start, Some(first))
    }

    /// Whether the part of a tuple that comes next is left out, as both are in `(,)`.
    fn at_missing_part(&self) -> bool {
        matches!(self.peek(), Token::Comma | Token::RightParen)
    }

    /// Parses what follows the first part of a tuple that began at `start`. With no parts at all, it is a constructor.
    fn rest_of_tuple(&mut self, start: Span, first: Option<Expr<'a>>) -> Parsed<ExprKind<'a>> {
        let mut parts = vec![first];
        while self.eat(Token::Comma) {
            let part = if self.at_missing_part() { None } else { Some(self.enclosed_expression()?) };
            parts.push(part);
        }
        self.expect(Token::RightParen)?;
        let span = self.span_from(start);

        if parts.iter().all(Option::is_none) {
            let commas = parts.len() - 1;
            return Ok(ExprKind::Name(self.tuple_constructor(commas, span)?));
        }
        if parts.iter().any(Option::is_none) {
            self.extensions.require(Extension::TupleSections, "a tuple with a missing part", span)?;
        }
        debug_assert!(parts.len() >= 2);
        check_tuple_size(parts.len(), span)?;
        Ok(ExprKind::Tuple(self.slice(&parts)))
    }

    /// Parses anything in square brackets: a list, a range or a comprehension.
    fn brackets(&mut self) -> Parsed<ExprKind<'a>> {
        self.expect(Token::LeftBracket)?;
        if self.eat(Token::RightBracket) {
            return Ok(ExprKind::List(&[]));
        }
        let elements = self.separated(Token::Comma, Self::enclosed_expression)?;
        let kind = match self.peek() {
            Token::Bar if elements.len() == 1 => {
                self.advance();
                let branches = self.separated(Token::Bar, |parser| parser.separated(Token::Comma, Self::statement))?;
                if let [qualifiers] = branches {
                    ExprKind::Comprehension(elements[0], qualifiers)
                } else {
                    let what = "a comprehension with several branches";
                    self.extensions.require(Extension::ParallelListComp, what, self.span_from(elements[0].span))?;
                    ExprKind::ParallelComprehension(elements[0], branches)
                }
            }
            Token::DotDot if elements.len() <= 2 => {
                self.advance();
                let last = if self.at(Token::RightBracket) { None } else { Some(self.expression()?) };
                ExprKind::Range { first: elements[0], second: elements.get(1).copied(), last }
            }
            _ => ExprKind::List(elements),
        };
        self.expect(Token::RightBracket)?;
        Ok(kind)
    }
}

/// Whether a token starts one of the expressions that need no parentheses under `BlockArguments`.
fn starts_block(token: Token) -> bool {
    matches!(token, Token::Backslash | Token::Let | Token::If | Token::Case | Token::Do | Token::Mdo)
}

/// Whether a token that follows an atom starts another.
fn starts_argument(token: Token) -> bool {
    matches!(
        token,
        Token::Identifier { .. }
            | Token::Literal(_)
            | Token::LeftParen
            | Token::LeftBracket
            | Token::Underscore
            | Token::Tilde
            | Token::Bang
    )
}
