//! Parses names: identifiers, operators, and the forms that turn one into the other.

use super::{Parsed, Parser};
use crate::haskell::syntax::ast::Name;
use crate::haskell::syntax::token::Token;
use kontra_cps::{Diagnostic, Span};

/// The size of the largest tuple, which is that of GHC 9.0.
const MAX_TUPLE_SIZE: usize = 62;

/// How a name is spelled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NameClass {
    /// It starts with a small letter, or is an operator that does not start with a colon.
    Variable,
    /// It starts with a capital letter or a colon. Types, classes and modules are spelled so too.
    Constructor,
}

impl NameClass {
    fn of(name: Name) -> Self {
        if name.is_constructor() { Self::Constructor } else { Self::Variable }
    }
}

// In each method, `wanted` describes the name for the error that is given if it is missing.
impl<'a> Parser<'a> {
    /// The next token as a name, if it is an identifier. It is not taken.
    fn peek_identifier(&self) -> Option<Name<'a>> {
        let Token::Identifier { qualifier, text } = self.peek() else { return None };
        Some(Name { qualifier, text, span: self.span() })
    }

    /// Parses an identifier of either class.
    pub(super) fn identifier(&mut self, wanted: &str) -> Parsed<Name<'a>> {
        let name = self.peek_identifier().ok_or_else(|| self.unexpected(wanted))?;
        self.advance();
        Ok(name)
    }

    /// Parses an identifier of one class.
    pub(super) fn identifier_of(&mut self, class: NameClass, wanted: &str) -> Parsed<Name<'a>> {
        match self.peek_identifier() {
            Some(name) if NameClass::of(name) == class => {
                self.advance();
                Ok(name)
            }
            Some(_) if class == NameClass::Constructor => {
                Err(self.unexpected(wanted).note("it starts with a capital letter"))
            }
            _ => Err(self.unexpected(wanted)),
        }
    }

    /// Parses an operator that is made of symbols.
    fn optional_symbolic_operator(&mut self) -> Option<Name<'a>> {
        let Token::Operator { qualifier, text } = self.peek() else { return None };
        let name = Name { qualifier, text, span: self.span() };
        self.advance();
        Some(name)
    }

    /// Parses a name in prefix form: `f` or `(+)`.
    pub(super) fn prefix_name(&mut self, wanted: &str) -> Parsed<Name<'a>> {
        let is_operator = self.at(Token::LeftParen)
            && matches!(self.tokens.ahead(1), Token::Operator { .. })
            && self.tokens.ahead(2) == Token::RightParen;
        if !is_operator {
            return self.identifier(wanted);
        }

        // Layout can still cut the operator off from its `(`. It does not apply to the `)`.
        self.advance();
        let operator = self.optional_symbolic_operator();
        self.tokens.advance();
        operator.ok_or_else(|| self.unexpected(wanted))
    }

    /// Parses a name in infix form: `+` or `` `f` ``.
    pub(super) fn optional_operator(&mut self) -> Parsed<Option<Name<'a>>> {
        if !self.eat(Token::Backquote) {
            return Ok(self.optional_symbolic_operator());
        }
        let name = self.prefix_name("a name")?;
        self.expect(Token::Backquote)?;
        Ok(Some(name))
    }

    /// Parses the name that a declaration introduces. It is in prefix form, and has no qualifier.
    pub(super) fn declared_name(&mut self, class: NameClass, wanted: &str) -> Parsed<Name<'a>> {
        let name = self.prefix_name(wanted)?;
        if NameClass::of(name) == class && name.qualifier.is_none() {
            return Ok(name);
        }
        let letter = match class {
            NameClass::Variable => "a small letter",
            NameClass::Constructor => "a capital letter",
        };
        let error = Diagnostic::new(name.span, format!("expected {wanted}, but found `{name}`"));
        Err(error.note(format!("it starts with {letter}, and has no qualifier")))
    }

    /// Parses one or more declared names, with commas between them.
    pub(super) fn declared_names(&mut self, class: NameClass, wanted: &str) -> Parsed<&'a [Name<'a>]> {
        self.separated(Token::Comma, |parser| parser.declared_name(class, wanted))
    }

    /// The name of the tuple constructor that is written with so many commas: `()`, `(,)` and so on.
    pub(super) fn tuple_constructor(&self, commas: usize, span: Span) -> Parsed<Name<'a>> {
        check_tuple_size(commas + 1, span)?;
        let text = format!("({})", ",".repeat(commas));
        Ok(Name::plain(self.arena.alloc_str(&text), span))
    }
}

pub(super) fn check_tuple_size(size: usize, span: Span) -> Parsed<()> {
    if size > MAX_TUPLE_SIZE {
        return Err(Diagnostic::new(span, format!("a tuple may have at most {MAX_TUPLE_SIZE} parts")));
    }
    Ok(())
}
