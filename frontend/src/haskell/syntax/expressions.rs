//! Parses expressions, and patterns as expressions.

use super::Extension;
use super::ast::*;
use super::cursor::{Parsed, Parser};
use super::lexer::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    pub(super) fn node(&self, start: Span, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind: self.arena.alloc(kind), span: self.since(start) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let (items, _) = self.items(false)?;
        self.finish_expression(start, &items)
    }

    fn finish_expression(&mut self, start: Span, items: &[Item<'a>]) -> Parsed<Expr<'a>> {
        let expr = self.join(start, items);
        if !self.eat("::") {
            return Ok(expr);
        }
        let ty = self.ty()?;
        Ok(self.node(start, ExprKind::Typed(expr, ty)))
    }

    pub(super) fn join(&self, start: Span, items: &[Item<'a>]) -> Expr<'a> {
        if let [Item::Operand(only)] = items { *only } else { self.node(start, ExprKind::Operators(self.slice(items))) }
    }

    /// Operands and the operators between them, and, in a section, the operator that ends them.
    pub(super) fn items(&mut self, in_section: bool) -> Parsed<(Vec<Item<'a>>, Option<Name<'a>>)> {
        let mut items = Vec::new();
        loop {
            let span = self.span();
            items.extend(self.eat_token(Token::Operator(None, "-")).then_some(Item::Negate(span)));
            items.push(Item::Operand(self.nested(Self::operand)?));
            match self.operator()? {
                Some(operator) if !(in_section && self.at(")")) => items.push(Item::Operator(operator)),
                last => return Ok((items, last)),
            }
        }
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = if self.eat("\\") {
            self.lambda(start)?
        } else if self.eat("let") {
            let declarations = self.local_declarations()?;
            self.expect_after_separator("in")?;
            ExprKind::Let(declarations, self.expression()?)
        } else if self.eat("if") {
            let condition = self.expression()?;
            self.expect_after_separator("then")?;
            let yes = self.expression()?;
            self.expect_after_separator("else")?;
            ExprKind::If(condition, yes, self.expression()?)
        } else if self.eat("case") {
            let scrutinee = self.expression()?;
            self.expect("of")?;
            ExprKind::Case(scrutinee, self.alternatives()?)
        } else if self.eat("do") {
            let statements = self.block(true, Self::statement)?;
            ExprKind::Do(self.slice(&statements))
        } else {
            match self.atoms()?[..] {
                [only] => return Ok(only),
                ref atoms => ExprKind::Apply(atoms[0], self.slice(&atoms[1..])),
            }
        };
        Ok(self.node(start, kind))
    }

    fn lambda(&mut self, start: Span) -> Parsed<ExprKind<'a>> {
        if self.eat("case") {
            self.require(Extension::LambdaCase, "`\\case`", self.since(start))?;
            return Ok(ExprKind::Lambda(self.alternatives()?));
        }
        let patterns = self.atoms()?;
        self.expect("->")?;
        let result = (&[][..], self.expression()?);
        let clause = Clause {
            patterns: self.slice(&patterns),
            results: self.slice(&[result]),
            wheres: &[],
            span: self.since(start),
        };
        Ok(ExprKind::Lambda(self.slice(&[clause])))
    }

    fn alternatives(&mut self) -> Parsed<&'a [Clause<'a>]> {
        let clauses = self.block(false, |parser| {
            let start = parser.span();
            let (items, _) = parser.items(false)?;
            let pattern = parser.join(start, &items);
            parser.clause(start, &[pattern], "->")
        })?;
        Ok(self.slice(&clauses))
    }

    /// What follows the patterns of an equation or an alternative.
    pub(super) fn clause(&mut self, start: Span, patterns: &[Expr<'a>], sign: &str) -> Parsed<Clause<'a>> {
        let mut results = Vec::new();
        while results.is_empty() || self.at("|") && results.iter().all(|(guards, _): &(&[_], _)| !guards.is_empty()) {
            let guards = if self.eat("|") { self.separated(",", Self::statement)? } else { &[] };
            self.expect(sign)?;
            results.push((guards, self.expression()?));
        }
        let span = self.since(start);
        let wheres = if self.eat("where") { self.local_declarations()? } else { &[] };
        Ok(Clause { patterns: self.slice(patterns), results: self.slice(&results), wheres, span })
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.span();
        if self.eat("let") {
            let declarations = self.local_declarations()?;
            if self.ahead(0) != Token::Fixed("in") || self.peek() == Token::BlockEnd {
                return Ok(Statement::Let(declarations));
            }
            self.expect_after_separator("in")?;
            let body = self.expression()?;
            return Ok(Statement::Expr(self.node(start, ExprKind::Let(declarations, body))));
        }
        let first = self.expression()?;
        Ok(if self.eat("<-") { Statement::Bind(first, self.expression()?) } else { Statement::Expr(first) })
    }

    fn atoms(&mut self) -> Parsed<Vec<Expr<'a>>> {
        let mut atoms = vec![self.atom()?];
        while matches!(self.peek(), Token::Word(..) | Token::Literal(_) | Token::Fixed("(" | "[" | "_" | "~" | "!")) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Token::Word(..) => {
                let name = self.name("a name")?;
                if self.eat("@") { ExprKind::As(name, self.nested(Self::atom)?) } else { ExprKind::Name(name) }
            }
            Token::Literal(literal) => {
                self.advance();
                ExprKind::Literal(literal)
            }
            Token::Operator(None, "!") => {
                self.require(Extension::BangPatterns, "a pattern with `!`", start)?;
                self.advance();
                ExprKind::Bang(self.nested(Self::atom)?)
            }
            _ if self.eat("_") => ExprKind::Wildcard,
            _ if self.eat("~") => ExprKind::Lazy(self.nested(Self::atom)?),
            _ if self.eat("!") => ExprKind::Bang(self.nested(Self::atom)?),
            _ if self.eat("(") => self.parenthesised(start)?,
            _ if self.eat("[") => self.bracketed()?,
            _ => return Err(self.unexpected("an expression")),
        };
        let mut atom = self.node(start, kind);
        while self.eat("{") {
            let fields = self.until("}", |parser| {
                let label = parser.name("a field's name")?;
                parser.expect("=")?;
                Ok((label, parser.expression()?))
            })?;
            atom = self.node(start, ExprKind::Record(atom, fields));
        }
        Ok(atom)
    }

    fn parenthesised(&mut self, start: Span) -> Parsed<ExprKind<'a>> {
        let is_negation = self.peek() == Token::Operator(None, "-") && self.ahead(1) != Token::Fixed(")");
        if !is_negation && let Some(operator) = self.operator()? {
            let kind = match self.at(")") {
                true => ExprKind::Name(operator),
                false => ExprKind::RightSection(operator, self.items(false).map(|(items, _)| self.slice(&items))?),
            };
            return self.expect(")").map(|()| kind);
        }
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat(",") {
            let part_start = self.span();
            if self.at(",") || self.at(")") {
                parts.push(None);
                continue;
            }
            match self.items(parts.is_empty())? {
                (items, Some(operator)) => {
                    return self.expect(")").map(|()| ExprKind::LeftSection(self.slice(&items), operator));
                }
                (items, None) => parts.push(Some(self.finish_expression(part_start, &items)?)),
            }
        }
        self.expect(")")?;
        let span = self.since(start);
        match parts[..] {
            [Some(only)] => Ok(ExprKind::Parenthesised(only)),
            _ if parts.iter().all(Option::is_none) => Ok(ExprKind::Name(self.tuple_name(parts.len(), span)?)),
            _ => {
                if parts.iter().any(Option::is_none) {
                    self.require(Extension::TupleSections, "a tuple with a missing part", span)?;
                }
                self.tuple_name(parts.len(), span).map(|_| ExprKind::Tuple(self.slice(&parts)))
            }
        }
    }

    /// `()`, `(,)` and so on.
    pub(super) fn tuple_name(&self, size: usize, span: Span) -> Parsed<Name<'a>> {
        if size > 62 {
            return Err(Diagnostic::new(span, "a tuple may have at most 62 parts"));
        }
        Ok(Name::plain(self.arena.alloc_str(&format!("({})", ",".repeat(size.max(1) - 1))), span))
    }

    fn bracketed(&mut self) -> Parsed<ExprKind<'a>> {
        let elements = if self.at("]") { &[] } else { self.separated(",", Self::expression)? };
        let kind = match *elements {
            [result] if self.eat("|") => ExprKind::Comprehension(result, self.separated(",", Self::statement)?),
            [first, ..] if elements.len() <= 2 && self.eat("..") => ExprKind::Range(
                first,
                elements.get(1).copied(),
                if self.at("]") { None } else { Some(self.expression()?) },
            ),
            _ => ExprKind::List(elements),
        };
        self.expect("]").map(|()| kind)
    }
}
