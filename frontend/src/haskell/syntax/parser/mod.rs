//! A recursive-descent parser. This file has its state and its basic steps, and each of the others has one part of the
//! grammar.
//!
//! A method that is named after a construct parses it, from its first token on unless its comment says otherwise. One
//! whose name starts with `eat` or `optional` takes nothing if the construct is not there.

mod advice;
mod blocks;
mod classes;
mod data;
mod declarations;
mod deriving;
mod expressions;
mod module;
mod names;
mod synonyms;
mod types;
mod values;

use super::extensions::Extensions;
use super::hints::HintPragmas;
use super::layout::TokenStream;
use super::lexer::{Lexed, lex};
use super::token::Token;
use advice::Assignment;
use bumpalo::Bump;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

/// How deeply constructs may nest. The stack grows as it is needed, so without a limit a file of opening brackets could
/// use up the memory.
const MAX_NESTING: u32 = 10_000;

/// Whose a text is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    User,
    /// Only the library may import the compiler's primitives.
    Library,
}

/// The parser of one text. It cannot be used again after it has given an error.
pub(crate) struct Parser<'a> {
    tokens: TokenStream<'a>,
    hints: HintPragmas<'a>,
    arena: &'a Bump,
    extensions: Extensions,
    owner: Owner,
    /// How many calls of [`Self::nested`] are under way.
    nesting: u32,
    /// The last statement of a `do` block that was followed by `=`.
    assignment: Option<Assignment<'a>>,
}

impl<'a> Parser<'a> {
    /// A parser for a text that starts at offset `base` among the sources. It fails if the text has a lexical error.
    pub(crate) fn new(
        text: &'a str,
        base: usize,
        extensions: Extensions,
        owner: Owner,
        arena: &'a Bump,
    ) -> Parsed<Self> {
        let Lexed { lexemes, hints } = lex(text, base, extensions, arena)?;
        Ok(Self { tokens: TokenStream::new(lexemes), hints, arena, extensions, owner, nesting: 0, assignment: None })
    }

    /// Makes generated code appear to be at the place that asked for it.
    pub(crate) fn relocate(&mut self, span: Span) {
        self.tokens.relocate(span);
    }

    // Single tokens

    fn peek(&self) -> Token<'a> {
        self.tokens.peek()
    }

    fn at(&self, token: Token) -> bool {
        self.peek() == token
    }

    /// Takes the next token, which the caller has seen with `peek`.
    fn advance(&mut self) {
        debug_assert!(!matches!(self.peek(), Token::NextItem | Token::BlockEnd | Token::EndOfFile));
        self.tokens.advance();
    }

    /// Takes the next token if it is this one, and says whether it was.
    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.at(token);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Takes a word that is special here, and an ordinary identifier elsewhere.
    fn eat_contextual_keyword(&mut self, word: &str) -> bool {
        self.eat(Token::identifier(word))
    }

    /// Takes a keyword, a reserved operator or a punctuation mark, or fails.
    fn expect(&mut self, token: Token) -> Parsed<()> {
        if self.eat(token) {
            return Ok(());
        }
        let spelling = token.spelling().expect("the token has a fixed spelling");
        Err(self.unexpected(&format!("`{spelling}`")))
    }

    // Places and errors

    /// The span of the next token.
    fn span(&self) -> Span {
        self.tokens.current().span
    }

    /// The span from `start` to the end of the last token that was taken.
    fn span_from(&self, start: Span) -> Span {
        start.to(self.tokens.previous_span())
    }

    /// The error for a next token that is not what the grammar needs. `wanted` describes what it does need.
    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let lexeme = self.tokens.current();
        if let Some(assignment) = self.assignment
            && assignment.sign == lexeme.span
        {
            return assignment.error();
        }

        let found = if lexeme.token == Token::EndOfFile {
            "the file ends".to_owned()
        } else if matches!(self.peek(), Token::NextItem | Token::BlockEnd) {
            "this line is not indented enough to continue the one before".to_owned()
        } else if let Some(name) = lexeme.name() {
            format!("found `{name}`")
        } else if let Some(spelling) = lexeme.token.spelling() {
            format!("found `{spelling}`")
        } else {
            debug_assert!(matches!(lexeme.token, Token::Literal(_)));
            "found a literal".to_owned()
        };
        let error = Diagnostic::new(lexeme.span, format!("expected {wanted}, but {found}"));

        if let Token::Operator { qualifier: None, text: "→" | "←" | "∷" | "⇒" | "∀" } = lexeme.token {
            error.note("this symbol needs {-# LANGUAGE UnicodeSyntax #-}")
        } else if let Some(advice) = self.advice_for_token(wanted) {
            error.note(advice)
        } else if lexeme.starts_line && lexeme.token != Token::EndOfFile {
            error.note("check this line's indentation, and that the brackets before it are closed")
        } else {
            error
        }
    }

    // Combinators

    /// Runs a parser one level deeper. Every cycle in the grammar must go through this.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Diagnostic::new(self.span(), format!("this nests deeper than the limit of {MAX_NESTING}")));
        }
        self.nesting += 1;
        let result = ensure_sufficient_stack(|| parse(self));
        self.nesting -= 1;
        result
    }

    /// Runs a parser, and goes back to where it started if it gives nothing. It must not parse a block or a record.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.tokens.checkpoint();
        let result = parse(self);
        if result.is_none() {
            self.tokens.rewind(start);
        }
        result
    }

    /// Parses one or more items, with a separator between them.
    fn separated<T: Copy>(
        &mut self,
        separator: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(self.slice(&items))
    }

    /// Parses any number of items with commas between them, and then a closing bracket.
    fn list_until<T: Copy>(&mut self, closing: Token, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let items = if self.at(closing) { &[] } else { self.separated(Token::Comma, item)? };
        self.expect(closing)?;
        Ok(items)
    }

    /// Copies items into the arena.
    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }
}
