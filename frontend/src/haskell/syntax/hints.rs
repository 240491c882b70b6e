//! Reads the pragmas `INLINE` and `NOINLINE`, and finds the block of declarations that each stands in.
//!
//! They are comments to the grammar and to layout, so one that is misplaced or malformed cannot break a program. The
//! lexer sets them aside, and the parser collects those of a block when it has parsed that block.

use super::ast::Decl;
use super::lexer::pragma_contents;
use super::token::{Lexeme, Token};
use kontra_cps::Hint;
use std::collections::BTreeMap;

/// A pragma that gives a hint to some names.
pub(super) struct HintPragma<'a> {
    hint: Hint,
    names: Vec<&'a str>,
    /// Its column, if no token comes before it on its line.
    indentation: Option<u32>,
}

impl<'a> HintPragma<'a> {
    /// Reads a block comment of the form `{-# keyword [CONLIKE] [phase] names #-}`. There are no phases here, so a
    /// pragma holds throughout.
    pub(super) fn read(comment: &'a str, indentation: Option<u32>) -> Option<Self> {
        let is_separator = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | ',');
        let contents = pragma_contents(comment)?.trim_start();
        let (keyword, rest) = contents.split_at(contents.find(|c| is_separator(c) || c == '[')?);
        let hint = match keyword.to_ascii_uppercase().as_str() {
            "INLINE" => Hint::Inline,
            "NOINLINE" | "NOTINLINE" | "OPAQUE" => Hint::NoInline,
            _ => return None,
        };

        let after_phase = rest.split_once(']').map_or(rest, |(_, after)| after);
        let mut names: Vec<_> = after_phase.split(is_separator).filter(|name| !name.is_empty()).collect();
        if names.len() > 1 && names[0].eq_ignore_ascii_case("CONLIKE") {
            names.remove(0);
        }
        Some(Self { hint, names, indentation })
    }
}

/// The pragmas that no block has taken yet, by their offsets among the sources.
#[derive(Default)]
pub(super) struct HintPragmas<'a>(BTreeMap<usize, HintPragma<'a>>);

/// The tokens that mark where a block lies.
pub(super) struct BlockExtent<'a> {
    /// The offset at which the keyword before it ends.
    pub(super) start: usize,
    /// Its `{`, or else the first token of its first item.
    pub(super) first: Lexeme<'a>,
    /// The offset at which its last token ends.
    pub(super) end: usize,
    /// The token that follows it.
    pub(super) next: Lexeme<'a>,
}

impl<'a> HintPragmas<'a> {
    pub(super) fn add(&mut self, offset: usize, pragma: HintPragma<'a>) {
        self.0.insert(offset, pragma);
    }

    /// Takes the pragmas of a block, as declarations. The blocks inside it have taken theirs already.
    pub(super) fn take_within(&mut self, block: &BlockExtent) -> Vec<Decl<'a>> {
        let is_explicit = block.first.token == Token::LeftBrace;
        let end = if is_explicit {
            block.end
        } else if block.next.token == Token::EndOfFile {
            usize::MAX
        } else {
            block.next.span.range().start
        };

        let mut offsets = Vec::new();
        for (&offset, pragma) in self.0.range(block.start..).take_while(|&(&offset, _)| offset < end) {
            // After the last token, a line that is indented less belongs to an outer block, as does all that follows.
            if offset >= block.end && pragma.indentation.is_some_and(|column| column < block.first.column) {
                break;
            }
            offsets.push(offset);
        }
        let mut declarations = Vec::new();
        for offset in offsets {
            declarations.extend(self.0.remove(&offset).into_iter().flat_map(into_declarations));
        }
        declarations
    }

    /// Takes all the pragmas that are left, which belong to the top level.
    pub(super) fn take_rest(&mut self) -> Vec<Decl<'a>> {
        std::mem::take(&mut self.0).into_values().flat_map(into_declarations).collect()
    }
}

fn into_declarations(pragma: HintPragma<'_>) -> impl Iterator<Item = Decl<'_>> {
    pragma.names.into_iter().map(move |name| Decl::Hint(pragma.hint, name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(comment: &str) -> Option<(Hint, Vec<&str>)> {
        HintPragma::read(comment, None).map(|pragma| (pragma.hint, pragma.names))
    }

    #[test]
    fn every_spelling_is_read() {
        assert_eq!(read("{-#notInline f'#-}"), Some((Hint::NoInline, vec!["f'"])));
        assert_eq!(read("{-# OPAQUE f, g #-}"), Some((Hint::NoInline, vec!["f", "g"])));
        assert_eq!(read("{-# INLINE CONLIKE [~1] ( <+> ) #-}"), Some((Hint::Inline, vec!["<+>"])));
        assert_eq!(read("{-# INLINE conlike f #-}"), Some((Hint::Inline, vec!["f"])));
        assert_eq!(read("{-# INLINE[0] conlike #-}"), Some((Hint::Inline, vec!["conlike"])));
        assert_eq!(read("{-# INLINABLE f #-}"), None);
    }
}
