//! Steps through tokens, applying the layout rule as it goes.
//!
//! An item of a block is parsed greedily. If what follows it is neither a separator nor the block's end, the block is
//! closed there, which is the Report's parse-error rule.

use super::ast::Name;
use super::lexer::{Lexeme, Token, lex};
use super::{Extension, Extensions};
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Span};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

const MAX_NESTING: u32 = 10_000;

pub(crate) struct Parser<'a> {
    pub(super) arena: &'a Bump,
    pub(super) extensions: Extensions,
    pub(super) is_library: bool,
    lexemes: Vec<Lexeme<'a>>,
    position: usize,
    /// The columns of the enclosing blocks; 0 for one in braces.
    blocks: Vec<u32>,
    /// The position of a token whose indentation has been acted on.
    settled: usize,
    nesting: u32,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        text: &'a str,
        base: usize,
        extensions: Extensions,
        is_library: bool,
        arena: &'a Bump,
    ) -> Parsed<Self> {
        let lexemes = lex(text, base, extensions, arena)?;
        Ok(Self {
            arena,
            extensions,
            is_library,
            lexemes,
            position: 0,
            blocks: Vec::new(),
            settled: usize::MAX,
            nesting: 0,
        })
    }

    /// Makes generated code appear to be at the place that asked for it.
    pub(crate) fn relocate(&mut self, span: Span) {
        self.lexemes.iter_mut().for_each(|lexeme| lexeme.span = span);
    }

    pub(super) fn peek(&self) -> Token<'a> {
        let lexeme = &self.lexemes[self.position];
        match self.blocks.last() {
            Some(&block) if lexeme.starts_line && block > 0 && lexeme.column < block => Token::BlockEnd,
            Some(&block)
                if lexeme.starts_line && lexeme.column == block && block > 0 && self.settled != self.position =>
            {
                Token::NextItem
            }
            _ => lexeme.token,
        }
    }

    /// A later token, whatever the layout.
    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.lexemes.get(self.position + count).map_or(Token::End, |lexeme| lexeme.token)
    }

    pub(super) fn span(&self) -> Span {
        self.lexemes[self.position].span
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.position.max(1) - 1].span)
    }

    pub(super) fn advance(&mut self) {
        self.position = (self.position + 1).min(self.lexemes.len() - 1);
    }

    pub(super) fn at(&self, fixed: &str) -> bool {
        self.peek() == Token::Fixed(fixed)
    }

    pub(super) fn eat_token(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        self.position += usize::from(found);
        found
    }

    pub(super) fn eat(&mut self, fixed: &str) -> bool {
        self.eat_token(Token::Fixed(fixed))
    }

    /// Takes a word that is special only here.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.eat_token(Token::Word(None, word))
    }

    pub(super) fn expect(&mut self, fixed: &str) -> Parsed<()> {
        if self.eat(fixed) { Ok(()) } else { Err(self.unexpected(&format!("`{fixed}`"))) }
    }

    /// `then` and `else` may start a line of a `do` block.
    pub(super) fn expect_after_separator(&mut self, keyword: &str) -> Parsed<()> {
        if self.peek() == Token::NextItem && self.ahead(0) == Token::Fixed(keyword) {
            self.settled = self.position;
        } else if self.ahead(1) == Token::Fixed(keyword) {
            self.eat(";");
        }
        self.expect(keyword)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let lexeme = self.lexemes[self.position];
        let found = match (lexeme.token, lexeme.name()) {
            (_, Some(name)) => format!("found `{name}`"),
            (Token::Fixed(text), _) => format!("found `{text}`"),
            (Token::Literal(_), _) => "found a literal".into(),
            _ => "the file ends".into(),
        };
        let is_cut = matches!(self.peek(), Token::NextItem | Token::BlockEnd) && lexeme.token != Token::End;
        let found = if is_cut { "this line is not indented enough to continue the one before".into() } else { found };
        let fault = Diagnostic::new(lexeme.span, format!("expected {wanted}, but {found}"));
        match lexeme.token {
            Token::Operator(None, "→" | "←" | "∷" | "⇒" | "∀") => {
                fault.note("this symbol needs {-# LANGUAGE UnicodeSyntax #-}")
            }
            Token::End => fault,
            _ if lexeme.starts_line => {
                fault.note("check this line's indentation, and that the brackets before it are closed")
            }
            _ => fault,
        }
    }

    pub(super) fn require(&self, extension: Extension, what: &str, span: Span) -> Parsed<()> {
        self.extensions.require(extension, what, span)
    }

    pub(super) fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Diagnostic::new(self.span(), format!("this nests deeper than the limit of {MAX_NESTING}")));
        }
        self.nesting += 1;
        let result = kontra_cps::support::ensure_sufficient_stack(|| parse(self));
        self.nesting -= 1;
        result
    }

    /// Takes the next token as a name, if it is one that fits.
    pub(super) fn name_if(&mut self, fits: impl FnOnce(Token, Name) -> bool) -> Option<Name<'a>> {
        let lexeme = Lexeme { token: self.peek(), ..self.lexemes[self.position] };
        lexeme.name().filter(|&name| fits(lexeme.token, name)).inspect(|_| self.advance())
    }

    pub(super) fn word(&mut self, is_constructor: bool, what: &str) -> Parsed<Name<'a>> {
        let fits =
            |token: Token, name: Name| matches!(token, Token::Word(..)) && name.is_constructor() == is_constructor;
        self.name_if(fits).ok_or_else(|| self.unexpected(what))
    }

    /// A word, or an operator in parentheses.
    pub(super) fn name(&mut self, what: &str) -> Parsed<Name<'a>> {
        let is_operator =
            self.at("(") && matches!(self.ahead(1), Token::Operator(..)) && self.ahead(2) == Token::Fixed(")");
        self.position += usize::from(is_operator);
        let name = self.name_if(|token, _| is_operator || matches!(token, Token::Word(..)));
        self.position += usize::from(is_operator);
        name.ok_or_else(|| self.unexpected(what))
    }

    /// The name that a declaration gives to a constructor, or to a variable.
    pub(super) fn new_name(&mut self, is_constructor: bool, what: &str) -> Parsed<Name<'a>> {
        let name = self.name(what)?;
        if name.is_constructor() == is_constructor && name.qualifier.is_none() {
            return Ok(name);
        }
        let letter = if is_constructor { "a capital" } else { "a small" };
        Err(Diagnostic::new(name.span, format!("expected {what}, but found `{name}`"))
            .note(format!("it starts with {letter} letter, and has no qualifier")))
    }

    /// An operator, or a word in backquotes.
    pub(super) fn operator(&mut self) -> Parsed<Option<Name<'a>>> {
        if !self.eat("`") {
            return Ok(self.name_if(|token, _| matches!(token, Token::Operator(..))));
        }
        let name = self.name("a name")?;
        self.expect("`").map(|()| Some(name))
    }

    pub(super) fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// One or more items.
    pub(super) fn separated<T: Copy>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(self.slice(&items))
    }

    /// Items with commas between, up to a closing bracket. Layout does not apply inside braces.
    pub(super) fn until<T: Copy>(&mut self, close: &str, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let depth = self.blocks.len();
        self.blocks.extend((close == "}").then_some(0));
        let items = if self.at(close) { &[] } else { self.separated(",", item)? };
        self.expect(close)?;
        self.blocks.truncate(depth);
        Ok(items)
    }

    /// Runs a parser, and goes back if it gives nothing.
    pub(super) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (position, depth) = (self.position, self.blocks.len());
        parse(self).or_else(|| {
            self.position = position;
            self.blocks.truncate(depth);
            None
        })
    }

    /// As in GHC, a `do` block may be level with the block around it.
    pub(super) fn block<T>(
        &mut self,
        may_be_level: bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (explicit, column) = (self.ahead(0) == Token::Fixed("{"), self.lexemes[self.position].column);
        let mut items = Vec::new();
        if explicit {
            self.advance();
        } else if column + u32::from(may_be_level) <= self.blocks.last().copied().unwrap_or(0) {
            return Ok(items);
        }
        self.blocks.push(if explicit { 0 } else { column });
        self.settled = self.position;
        let mut is_separated = true;
        loop {
            match self.peek() {
                Token::NextItem => (self.settled, is_separated) = (self.position, true),
                Token::Fixed(";") => is_separated = self.eat(";"),
                Token::BlockEnd
                | Token::End
                | Token::Fixed("}" | ")" | "]" | "," | "in" | "where" | "then" | "else" | "of" | "`") => break,
                // An empty `let` may end a guard. Elsewhere, the item's own error says more.
                Token::Fixed("=" | "->") if items.is_empty() => break,
                Token::Operator(_, text) if text != "-" && text != "!" => break,
                _ if !is_separated => break,
                _ => {
                    items.push(self.nested(&mut item)?);
                    is_separated = false;
                }
            }
        }
        if explicit {
            self.expect("}")?;
        }
        self.blocks.pop();
        Ok(items)
    }
}
