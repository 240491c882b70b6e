//! Steps through the tokens of a text.

use super::Parsed;
use crate::text::lexer::{Lexeme, Token, next_lexeme};
use crate::{Diagnostic, Span};

/// A name and its place.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
}

/// A position in a text, with the two tokens after it.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    source: &'a str,
    next: Lexeme<'a>,
    second: Lexeme<'a>,
    /// The place of the last token taken.
    taken: Span,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let next = next_lexeme(source, 0);
        let second = next_lexeme(source, next.span.range().end);
        Self { source, next, second, taken: Span::default() }
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.next.token
    }

    /// The token after the next.
    pub(super) fn peek_second(&self) -> Token<'a> {
        self.second.token
    }

    /// The place of the next token.
    pub(super) fn span(&self) -> Span {
        self.next.span
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.taken)
    }

    pub(super) fn advance(&mut self) {
        self.taken = self.next.span;
        self.next = self.second;
        self.second = next_lexeme(self.source, self.next.span.range().end);
    }

    /// Whether the next token is this punctuation, `let` or `in`.
    pub(super) fn at(&self, fixed: &'static str) -> bool {
        self.peek() == Token::Fixed(fixed)
    }

    /// Takes that token if it is next, and tells whether it was.
    pub(super) fn eat(&mut self, fixed: &'static str) -> bool {
        let is_next = self.at(fixed);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Takes a word that is a keyword only before a name or an atom, and so stays usable as a variable: `force x(k)`
    /// has the keyword, while `force(x)` is a jump.
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let is_keyword = self.peek() == Token::Name(keyword) && starts_atom(self.peek_second());
        if is_keyword {
            self.advance();
        }
        is_keyword
    }

    pub(super) fn expect(&mut self, fixed: &'static str) -> Parsed<()> {
        if !self.eat(fixed) {
            return Err(self.unexpected(&format!("`{fixed}`")));
        }
        Ok(())
    }

    /// Takes a name where only this one can stand.
    pub(super) fn expect_word(&mut self, word: &'static str) -> Parsed<()> {
        self.one_of(&[word], |word| word)?;
        Ok(())
    }

    /// Takes any name. `wanted` says in an error what it is for.
    pub(super) fn name(&mut self, wanted: &str) -> Parsed<Name<'a>> {
        let Token::Name(text) = self.peek() else { return Err(self.unexpected(wanted)) };
        let span = self.span();
        self.advance();
        Ok(Name { text, span })
    }

    /// Takes the name of one of the choices.
    pub(super) fn one_of<T: Copy>(&mut self, choices: &[T], name_of: fn(T) -> &'static str) -> Parsed<T> {
        for &choice in choices {
            if self.peek() == Token::Name(name_of(choice)) {
                self.advance();
                return Ok(choice);
            }
        }
        let names: Vec<String> = choices.iter().map(|&choice| format!("`{}`", name_of(choice))).collect();
        Err(self.unexpected(&format!("one of {}", names.join(", "))))
    }

    /// The error for a next token that is not what is wanted.
    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let message = match self.peek() {
            Token::Invalid(error) => error.to_string(),
            Token::End => format!("expected {wanted}, but the text ends"),
            Token::Name(text) | Token::Number(text) | Token::Bytes(text) | Token::Fixed(text) => {
                format!("expected {wanted}, but found `{text}`")
            }
        };
        Diagnostic::new(self.span(), message)
    }
}

fn starts_atom(token: Token) -> bool {
    matches!(token, Token::Name(_) | Token::Number(_) | Token::Bytes(_) | Token::Fixed("&" | "≡"))
}
