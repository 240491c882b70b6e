//! The stream of tokens as the parser sees it under the layout rule.
//!
//! The Haskell Report describes layout as a pass that inserts braces and semicolons, but that pass must know where the
//! parser would fail. So here nothing is inserted. The parser says when it opens and closes a block, and
//! [`TokenStream::peek`] compares the first token of each line with the column of the innermost block:
//!
//! - A line that is further right continues the current item.
//! - A line that is level shows as `NextItem`, until the parser accepts it.
//! - A line that is further left shows as `BlockEnd`, until the parser closes the block.
//!
//! `parser/blocks.rs` is the parser's half of the algorithm.

use super::token::{Lexeme, Token};
use kontra_cps::Span;

/// A block that is open.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Block {
    /// It is in braces, so indentation means nothing in it.
    Explicit,
    /// Its items start in this column.
    Implicit { column: u32 },
    /// It has the guards of a multi-way `if`. A line that is left of this column ends it, but none starts an item.
    Guards { column: u32 },
}

/// Where the first token of an implicit block must be, compared with the column of the block around it.
#[derive(Clone, Copy)]
pub(super) enum Indentation {
    Deeper,
    /// This is the rule for `do`, as under GHC's `NondecreasingIndentation`.
    DeeperOrLevel,
}

/// A place in the stream to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    position: usize,
    open_blocks: usize,
}

pub(super) struct TokenStream<'a> {
    /// The last is `EndOfFile`.
    lexemes: Vec<Lexeme<'a>>,
    /// The index of the next lexeme. It never passes the last.
    position: usize,
    /// The open blocks, with the innermost last.
    blocks: Vec<Block>,
    /// The index of the last lexeme that the parser accepted as the start of an item. No `NextItem` shows before it.
    accepted: Option<usize>,
}

impl<'a> TokenStream<'a> {
    pub(super) fn new(lexemes: Vec<Lexeme<'a>>) -> Self {
        debug_assert!(lexemes.last().is_some_and(|last| last.token == Token::EndOfFile));
        Self { lexemes, position: 0, blocks: Vec::new(), accepted: None }
    }

    /// Gives every token the same span. Their columns stay, so layout is not affected.
    pub(super) fn relocate(&mut self, span: Span) {
        for lexeme in &mut self.lexemes {
            lexeme.span = span;
        }
    }

    /// The next token, or the `NextItem` or `BlockEnd` that layout puts before it.
    pub(super) fn peek(&self) -> Token<'a> {
        let lexeme = self.current();
        if lexeme.starts_line
            && let Some(&Block::Implicit { column }) = self.blocks.last()
        {
            if lexeme.column < column {
                return Token::BlockEnd;
            }
            if lexeme.column == column && self.accepted != Some(self.position) {
                return Token::NextItem;
            }
        }
        if lexeme.starts_line
            && let Some(&Block::Guards { column }) = self.blocks.last()
            && lexeme.column < column
        {
            return Token::BlockEnd;
        }
        lexeme.token
    }

    /// The next lexeme, whatever the layout.
    pub(super) fn current(&self) -> &Lexeme<'a> {
        &self.lexemes[self.position]
    }

    /// The token that is `distance` after the next one, whatever the layout.
    pub(super) fn ahead(&self, distance: usize) -> Token<'a> {
        self.lexemes.get(self.position + distance).map_or(Token::EndOfFile, |lexeme| lexeme.token)
    }

    /// The lexemes that have been taken, in order.
    pub(super) fn taken(&self) -> &[Lexeme<'a>] {
        &self.lexemes[..self.position]
    }

    /// The span of the last token that was taken, or of the first token if none has been.
    pub(super) fn previous_span(&self) -> Span {
        self.lexemes[self.position.saturating_sub(1)].span
    }

    /// Takes the next lexeme, whatever the layout. The end of the file is never taken.
    pub(super) fn advance(&mut self) {
        if self.position + 1 < self.lexemes.len() {
            self.position += 1;
        }
    }

    /// Takes a `NextItem`, so that `peek` shows the token behind it.
    pub(super) fn accept_next_item(&mut self) {
        debug_assert_eq!(self.peek(), Token::NextItem);
        self.accepted = Some(self.position);
    }

    /// Opens the block that follows a keyword such as `where`, and takes its `{` if it has one.
    ///
    /// If the next token is not indented enough, the block is empty. Then nothing is opened, and the result is `None`.
    pub(super) fn open_block(&mut self, indentation: Indentation) -> Option<Block> {
        if self.current().token == Token::LeftBrace {
            self.open_braces();
            return Some(Block::Explicit);
        }

        let column = self.current().column;
        let enclosing_column = match self.blocks.last() {
            Some(&(Block::Implicit { column } | Block::Guards { column })) => column,
            Some(Block::Explicit) | None => 0,
        };
        let is_indented_enough = match indentation {
            Indentation::Deeper => column > enclosing_column,
            Indentation::DeeperOrLevel => column >= enclosing_column,
        };
        if !is_indented_enough {
            return None;
        }

        let block = Block::Implicit { column };
        self.blocks.push(block);
        // The first item needs no separator before it.
        self.accepted = Some(self.position);
        Some(block)
    }

    /// Opens the block of a multi-way `if`, whose first `|` comes next.
    pub(super) fn open_guards(&mut self) {
        debug_assert_eq!(self.peek(), Token::Bar);
        self.blocks.push(Block::Guards { column: self.current().column });
    }

    /// Takes the `{` that comes next, and turns layout off until the block is closed.
    pub(super) fn open_braces(&mut self) {
        debug_assert_eq!(self.current().token, Token::LeftBrace);
        self.advance();
        self.blocks.push(Block::Explicit);
    }

    /// Closes the innermost block. If it is explicit, the parser has taken its `}`.
    pub(super) fn close_block(&mut self) {
        let closed = self.blocks.pop();
        debug_assert!(closed.is_some());
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { position: self.position, open_blocks: self.blocks.len() }
    }

    /// Goes back to a checkpoint. The state of layout is not restored, so no block may have been entered since.
    pub(super) fn rewind(&mut self, checkpoint: Checkpoint) {
        debug_assert_eq!(self.blocks.len(), checkpoint.open_blocks);
        debug_assert!(self.accepted <= Some(checkpoint.position));
        self.position = checkpoint.position;
    }
}

#[cfg(test)]
mod tests {
    use super::super::extensions::Extensions;
    use super::super::lexer::lex;
    use super::*;
    use bumpalo::Bump;

    fn stream<'a>(text: &'a str, arena: &'a Bump) -> TokenStream<'a> {
        TokenStream::new(lex(text, 0, Extensions::default(), arena).unwrap().lexemes)
    }

    /// Takes the next token, which must be this identifier.
    #[track_caller]
    fn take(tokens: &mut TokenStream, text: &str) {
        assert_eq!(tokens.peek(), Token::identifier(text));
        tokens.advance();
    }

    #[test]
    fn a_level_line_starts_an_item_and_a_deeper_one_continues_it() {
        let arena = Bump::new();
        let mut tokens = stream("a\n b\nc", &arena);
        assert_eq!(tokens.open_block(Indentation::Deeper), Some(Block::Implicit { column: 1 }));
        take(&mut tokens, "a");
        take(&mut tokens, "b");
        assert_eq!(tokens.peek(), Token::NextItem);
        tokens.accept_next_item();
        take(&mut tokens, "c");
        assert_eq!(tokens.peek(), Token::BlockEnd);
        tokens.close_block();
        assert_eq!(tokens.peek(), Token::EndOfFile);
    }

    #[test]
    fn one_line_can_end_several_blocks() {
        let arena = Bump::new();
        let mut tokens = stream("a b c\nd", &arena);
        for text in ["a", "b", "c"] {
            tokens.open_block(Indentation::Deeper);
            take(&mut tokens, text);
        }
        for _ in 0..2 {
            assert_eq!(tokens.peek(), Token::BlockEnd);
            tokens.close_block();
        }
        assert_eq!(tokens.peek(), Token::NextItem);
    }

    #[test]
    fn a_level_block_opens_only_where_that_is_allowed() {
        let arena = Bump::new();
        let mut tokens = stream("a\nb", &arena);
        tokens.open_block(Indentation::Deeper);
        take(&mut tokens, "a");
        assert_eq!(tokens.open_block(Indentation::Deeper), None);
        assert_eq!(tokens.peek(), Token::NextItem);
        assert_eq!(tokens.open_block(Indentation::DeeperOrLevel), Some(Block::Implicit { column: 1 }));
        take(&mut tokens, "b");
    }

    #[test]
    fn braces_turn_layout_off() {
        let arena = Bump::new();
        let mut tokens = stream("  a {\nb\n  c }", &arena);
        tokens.open_block(Indentation::Deeper);
        take(&mut tokens, "a");
        assert_eq!(tokens.open_block(Indentation::Deeper), Some(Block::Explicit));
        take(&mut tokens, "b");
        take(&mut tokens, "c");
    }

    #[test]
    fn the_stream_stops_at_the_end_and_can_be_rewound() {
        let arena = Bump::new();
        let mut tokens = stream("a", &arena);
        let start = tokens.checkpoint();
        take(&mut tokens, "a");
        tokens.advance();
        assert_eq!(tokens.peek(), Token::EndOfFile);
        tokens.rewind(start);
        take(&mut tokens, "a");
    }
}
