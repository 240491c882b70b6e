//! Parses pattern synonyms and their signatures. Once a module has been read, [`expand`] turns them into ordinary
//! declarations.

mod expand;

use super::names::NameClass;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Binder, ChainItem, Clause, Expr, ExprKind, Name, TypeExpr};
use crate::haskell::syntax::layout::Indentation;
use crate::haskell::syntax::token::Token;
use kontra_cps::Diagnostic;

/// The pattern synonyms of a module, and their signatures.
#[derive(Default)]
pub(super) struct Synonyms<'a> {
    definitions: Vec<Definition<'a>>,
    signatures: Vec<Signature<'a>>,
}

struct Definition<'a> {
    head: Head<'a>,
    pattern: Expr<'a>,
    direction: Direction<'a>,
}

/// `P x y`, `x :+ y` or `P {x, y}`.
struct Head<'a> {
    name: Name<'a>,
    parameters: &'a [Name<'a>],
    is_record: bool,
}

/// What a synonym means in an expression.
enum Direction<'a> {
    /// Nothing. It is written `head <- pattern`.
    Unidirectional,
    /// Its pattern. It is written `head = pattern`.
    Bidirectional,
    /// The equations after `head <- pattern where`.
    Explicit(&'a [Clause<'a>]),
}

/// `pattern P :: forall universals. required => forall existentials. provided => body`
#[derive(Clone, Copy)]
struct Signature<'a> {
    name: Name<'a>,
    universals: Option<&'a [Binder<'a>]>,
    required: &'a [TypeExpr<'a>],
    existentials: &'a [Binder<'a>],
    provided: &'a [TypeExpr<'a>],
    body: TypeExpr<'a>,
}

impl<'a> Parser<'a> {
    /// Whether a declaration of a pattern synonym comes next. Without the extension, that is only so where `pattern`
    /// could not be a function that is being defined.
    pub(super) fn at_pattern_synonym(&self) -> bool {
        if !self.at(Token::identifier("pattern")) {
            return false;
        }
        if self.extensions.has(Extension::PatternSynonyms) {
            return true;
        }
        let name_length = match self.tokens.ahead(1) {
            Token::Identifier { .. } => 1,
            Token::LeftParen if matches!(self.tokens.ahead(2), Token::Operator { .. }) => 3,
            _ => return false,
        };
        let mut distance = 1 + name_length;
        while matches!(self.tokens.ahead(distance), Token::Identifier { .. }) {
            distance += 1;
        }
        matches!(self.tokens.ahead(distance), Token::DoubleColon | Token::LeftArrow | Token::Comma)
    }

    /// Parses a definition or a signature that starts with `pattern`.
    pub(super) fn pattern_synonym(&mut self, synonyms: &mut Synonyms<'a>) -> Parsed<()> {
        self.extensions.require(Extension::PatternSynonyms, "a pattern synonym", self.span())?;
        self.advance();
        let signed = self.attempt(|parser| {
            let names = parser.declared_names(NameClass::Constructor, "a name").ok()?;
            if parser.eat(Token::DoubleColon) { Some(names) } else { None }
        });
        match signed {
            Some(names) => {
                let signature = self.synonym_signature(names[0])?;
                synonyms.signatures.extend(names.iter().map(|&name| Signature { name, ..signature }));
            }
            None => synonyms.definitions.push(self.synonym_definition()?),
        }
        Ok(())
    }

    /// Parses what follows the `::`.
    fn synonym_signature(&mut self, name: Name<'a>) -> Parsed<Signature<'a>> {
        let universals = self.optional_forall()?;
        let required = self.optional_context();
        let existentials = self.optional_forall()?.unwrap_or_default();
        let provided = self.optional_context();
        Ok(Signature { name, universals, required, existentials, provided, body: self.ty()? })
    }

    fn synonym_definition(&mut self) -> Parsed<Definition<'a>> {
        let head = self.synonym_head()?;
        if self.eat(Token::Equals) {
            return Ok(Definition { head, pattern: self.expression()?, direction: Direction::Bidirectional });
        }
        if !self.eat(Token::LeftArrow) {
            return Err(self.unexpected("`=` or `<-`"));
        }
        let pattern = self.expression()?;
        let mut direction = Direction::Unidirectional;
        if self.eat(Token::Where) {
            let equations = self.block(Indentation::Deeper, |parser| parser.builder_equation(head.name))?;
            if equations.is_empty() {
                return Err(self.unexpected(&format!("an equation for `{}`", head.name)));
            }
            direction = Direction::Explicit(self.slice(&equations));
        }
        Ok(Definition { head, pattern, direction })
    }

    fn synonym_head(&mut self) -> Parsed<Head<'a>> {
        let parameter = |parser: &mut Self| parser.declared_name(NameClass::Variable, "a parameter");
        if let Some(left) = self.attempt(|parser| parameter(parser).ok()) {
            let name = match self.optional_operator()? {
                Some(name) if name.is_constructor() => name,
                _ => return Err(Diagnostic::new(left.span, "a pattern synonym is named like a constructor")),
            };
            let right = parameter(self)?;
            return Ok(Head { name, parameters: self.slice(&[left, right]), is_record: false });
        }

        let name = self.declared_name(NameClass::Constructor, "the synonym's name")?;
        if self.at(Token::LeftBrace) {
            return Ok(Head { name, parameters: self.record_braces(parameter)?, is_record: true });
        }
        let mut parameters = Vec::new();
        while matches!(self.peek(), Token::Identifier { .. }) {
            parameters.push(parameter(self)?);
        }
        Ok(Head { name, parameters: self.slice(&parameters), is_record: false })
    }

    /// Parses an equation in the `where` of a synonym.
    fn builder_equation(&mut self, synonym: Name<'a>) -> Parsed<Clause<'a>> {
        let left = self.infix_expression()?;
        let is_synonym = |head: Expr| head.as_constructor().is_some_and(|name| name.text == synonym.text);
        let is_operator = |item: &ChainItem| matches!(item, ChainItem::Operator(name) if name.text == synonym.text);
        let patterns = match *left.kind {
            ExprKind::Name(_) if is_synonym(left) => Vec::new(),
            ExprKind::Apply(head, arguments) if is_synonym(head) => arguments.to_vec(),
            ExprKind::Operators(chain) if let Some(position) = chain.iter().position(is_operator) => {
                vec![self.chain_node(left.span, &chain[..position]), self.chain_node(left.span, &chain[position + 1..])]
            }
            _ => return Err(Diagnostic::new(left.span, format!("this `where` can define only `{synonym}`"))),
        };
        self.rest_of_clause(left.span, &patterns, Token::Equals)
    }
}
