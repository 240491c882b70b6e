//! Splits text into tokens, each with the column that the layout rule needs.

use super::ast::{Literal, Number};
use super::extensions::{Extension, Extensions};
use super::hints::{HintPragma, HintPragmas};
use super::literals::{self, Scanned};
use super::token::{Lexeme, Token};
use bumpalo::Bump;
use kontra_cps::support::unexpected_character;
use kontra_cps::{Diagnostic, Span};
use unicode_general_category::{GeneralCategory, get_general_category};

/// The distance between tab stops, which the Haskell Report fixes.
const TAB_WIDTH: u32 = 8;

/// About how many bytes of ordinary code make a token. Reserving room by it saves growing the list of tokens.
const BYTES_PER_TOKEN: usize = 4;

/// What the lexer finds in a text.
pub(super) struct Lexed<'a> {
    /// The last is always `EndOfFile`.
    pub(super) lexemes: Vec<Lexeme<'a>>,
    pub(super) hints: HintPragmas<'a>,
}

/// Reads a text that starts at offset `base` among the sources.
pub(super) fn lex<'a>(
    text: &'a str,
    base: usize,
    extensions: Extensions,
    arena: &'a Bump,
) -> Result<Lexed<'a>, Diagnostic> {
    let lexemes = Vec::with_capacity(text.len() / BYTES_PER_TOKEN);
    let hints = HintPragmas::default();
    let lexer = Lexer { text, base, extensions, arena, offset: 0, column: 1, starts_line: true, lexemes, hints };
    lexer.run()
}

struct Lexer<'a> {
    text: &'a str,
    /// Where the text starts among the sources.
    base: usize,
    extensions: Extensions,
    arena: &'a Bump,
    /// How many bytes of the text have been read.
    offset: usize,
    /// The column at `offset`.
    column: u32,
    /// Whether the line has had no token yet.
    starts_line: bool,
    lexemes: Vec<Lexeme<'a>>,
    hints: HintPragmas<'a>,
}

impl<'a> Lexer<'a> {
    fn run(mut self) -> Result<Lexed<'a>, Diagnostic> {
        while let Some(first) = self.rest().chars().next() {
            if first.is_whitespace() {
                self.advance(first.len_utf8());
            } else if let Err(message) = self.token_or_comment(first) {
                return Err(Diagnostic::new(self.span(first.len_utf8()), message));
            }
        }

        // The end of the file is put just after the last token, so that an error there quotes a line with code on it.
        let end = self.lexemes.last().map_or(self.base, |last| last.span.range().end);
        self.lexemes.push(Lexeme { token: Token::EndOfFile, span: Span::new(end..end), column: 0, starts_line: true });
        Ok(Lexed { lexemes: self.lexemes, hints: self.hints })
    }

    /// Reads whatever starts with the next character, `first`. After an error, nothing has been read.
    fn token_or_comment(&mut self, first: char) -> Result<(), String> {
        let rest = self.rest();
        match first {
            '{' if rest.starts_with("{-") => {
                let length = block_comment_length(rest).ok_or("this comment is not closed")?;
                let indentation = self.starts_line.then_some(self.column);
                if let Some(pragma) = HintPragma::read(&rest[..length], indentation) {
                    self.hints.add(self.base + self.offset, pragma);
                }
                match overlap_pragma(&rest[..length]) {
                    Some(pragma) => self.push(pragma, length),
                    None => self.advance(length),
                }
            }
            '#' if self.offset == 0 && rest.starts_with("#!") => self.skip_line(),
            '(' | ')' | ',' | ';' | '[' | ']' | '`' | '{' | '}' => {
                let punctuation = Token::reserved(&rest[..1]).expect("each punctuation mark has a token");
                self.push(punctuation, 1);
            }
            '0'..='9' => {
                let number = literals::number(rest, self.extensions, self.arena)?;
                self.push(Token::Literal(Literal::Number(number.value)), number.length);
            }
            '-' if self.is_negative_literal() => {
                let number = literals::number(&rest[1..], self.extensions, self.arena)?;
                let negated = Number { negative: true, ..number.value };
                self.push(Token::Literal(Literal::Number(negated)), "-".len() + number.length);
            }
            '?' if self.is_implicit_parameter() => {
                return Err("implicit parameters are not supported: a module with ImplicitParams must use none".into());
            }
            '\'' if is_tick(rest) => self.push(Token::Tick, 1),
            '\'' => {
                let character = literals::character(rest)?;
                self.push(Token::Literal(Literal::Char(character.value)), character.length);
            }
            '"' => {
                let string = literals::string(rest, self.arena)?;
                self.push(Token::Literal(Literal::String(string.value)), string.length);
            }
            _ if starts_identifier(first) => self.word(),
            _ if is_symbol(first) => self.symbols(),
            _ => return Err(unexpected_character(first)),
        }
        Ok(())
    }

    /// Whether the `?` that comes next starts a name.
    fn is_implicit_parameter(&self) -> bool {
        self.extensions.has(Extension::ImplicitParams)
            && self.rest()["?".len()..].starts_with(|next: char| next.is_lowercase() || next == '_')
    }

    /// Reads a keyword, an identifier, or a qualified name.
    fn word(&mut self) {
        let word = leading_word(self.rest());
        if let Some(keyword) = Token::reserved(word) {
            self.push(keyword, word.len());
        } else if word == "overload" && self.extensions.has(Extension::ClosedOverloading) {
            self.push(Token::Overload, word.len());
        } else if matches!(word, "mdo" | "rec") && self.extensions.has(Extension::RecursiveDo) {
            self.push(if word == "mdo" { Token::Mdo } else { Token::Rec }, word.len());
        } else {
            let name = qualified_name(self.rest(), word);
            self.push(name.value, name.length);
        }
    }

    /// Reads a run of symbols, which is an operator or the start of a comment.
    fn symbols(&mut self) {
        let symbols = leading_symbols(self.rest());
        let starts_comment = symbols.len() >= 2 && symbols.bytes().all(|byte| byte == b'-');
        if starts_comment {
            self.skip_line();
        } else {
            self.push(self.operator(symbols), symbols.len());
        }
    }

    /// The token for the run of symbols that comes next.
    fn operator(&self, symbols: &'a str) -> Token<'a> {
        if self.extensions.has(Extension::UnicodeSyntax)
            && let Some(token) = unicode_syntax(symbols)
        {
            return token;
        }
        if symbols == "!" && self.extensions.has(Extension::BangPatterns) && self.is_prefix() {
            return Token::Bang;
        }
        if symbols == "@" && self.extensions.has(Extension::TypeApplications) && self.is_prefix() {
            return Token::TypeAt;
        }
        Token::reserved(symbols).unwrap_or(Token::operator(symbols))
    }

    /// Whether the `-` that comes next is the sign of a number. So it is in `f -1`, but not in `x-1`.
    fn is_negative_literal(&self) -> bool {
        self.extensions.has(Extension::NegativeLiterals)
            && self.is_prefix()
            && self.rest()[1..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether the sign that comes next stands apart from what precedes it and touches what follows. So it does in
    /// `f !x`, but not in `a ! i`, `a!i` or `(!)`.
    fn is_prefix(&self) -> bool {
        let before = &self.text[..self.offset];
        let after = &self.rest()[1..];
        before.ends_with(|c: char| c.is_whitespace() || matches!(c, '(' | '[' | ',' | ';' | '{'))
            && after.starts_with(|c: char| !c.is_whitespace() && !matches!(c, ')' | ','))
    }

    /// The text that is still to be read.
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The span of the next `length` bytes.
    fn span(&self, length: usize) -> Span {
        let start = self.base + self.offset;
        Span::new(start..start + length)
    }

    /// Reads the next `length` bytes as a token.
    fn push(&mut self, token: Token<'a>, length: usize) {
        let span = self.span(length);
        self.lexemes.push(Lexeme { token, span, column: self.column, starts_line: self.starts_line });
        self.advance(length);
        // This holds even after a string that has a line break in a gap.
        self.starts_line = false;
    }

    /// Moves past the next `length` bytes, and keeps track of the column.
    fn advance(&mut self, length: usize) {
        for &byte in &self.text.as_bytes()[self.offset..self.offset + length] {
            match byte {
                b'\n' => {
                    self.column = 1;
                    self.starts_line = true;
                }
                b'\t' => self.column = self.column.next_multiple_of(TAB_WIDTH) + 1,
                // These bytes continue a character that has been counted.
                0x80..=0xbf => {}
                _ => self.column += 1,
            }
        }
        self.offset += length;
    }

    /// Moves to the end of the line. No token can follow on it, so the column need not be kept.
    fn skip_line(&mut self) {
        let rest = self.rest();
        self.offset += rest.find('\n').unwrap_or(rest.len());
    }
}

/// Reads the longest name that `text` starts with, given its first word: `x`, `Data.Map.insert` or `Map.!`.
///
/// A keyword or a reserved operator cannot be qualified, so `M.where` and `A...` have only `M` and `A` as names.
fn qualified_name<'a>(text: &'a str, first_word: &'a str) -> Scanned<Token<'a>> {
    let mut qualifier = None;
    let mut word = first_word;
    let mut length = word.len();
    while word.starts_with(char::is_uppercase)
        && let Some(after_dot) = text[length..].strip_prefix('.')
    {
        let module = &text[..length];
        let is_identifier = after_dot.starts_with(starts_identifier);
        let next = if is_identifier { leading_word(after_dot) } else { leading_symbols(after_dot) };
        if next.is_empty() || Token::reserved(next).is_some() {
            break;
        }
        qualifier = Some(module);
        length += ".".len() + next.len();
        if !is_identifier {
            return Scanned { value: Token::Operator { qualifier, text: next }, length };
        }
        word = next;
    }
    Scanned { value: Token::Identifier { qualifier, text: word }, length }
}

/// Whether the quote that `text` starts with promotes a constructor, rather than opens a character.
fn is_tick(text: &str) -> bool {
    let after = &text[1..];
    let starts_constructor = after.starts_with(|c: char| c.is_uppercase() || matches!(c, '[' | '(' | ':' | '`'));
    starts_constructor && after.chars().nth(1) != Some('\'')
}

/// What a symbol stands for under `UnicodeSyntax`.
fn unicode_syntax(symbols: &str) -> Option<Token<'static>> {
    match symbols {
        "∷" => Some(Token::DoubleColon),
        "⇒" => Some(Token::DoubleArrow),
        "→" => Some(Token::RightArrow),
        "←" => Some(Token::LeftArrow),
        "∀" => Some(Token::identifier("forall")),
        "★" => Some(Token::operator("*")),
        _ => None,
    }
}

// Comments and pragmas

/// The length of the `{- … -}` that `text` starts with, or `None` if it is not closed. Such comments nest.
pub(super) fn block_comment_length(text: &str) -> Option<usize> {
    debug_assert!(text.starts_with("{-"));
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"{-" => {
                depth += 1;
                length += 2;
            }
            b"-}" => {
                depth -= 1;
                length += 2;
            }
            _ => length += 1,
        }
    }
    Some(length)
}

/// What is between `{-#` and `#-}`, if a block comment is a pragma.
pub(super) fn pragma_contents(comment: &str) -> Option<&str> {
    comment.strip_prefix("{-#")?.strip_suffix("#-}")
}

/// The token for a block comment, if it is one of the pragmas that the parser reads. All others are comments.
fn overlap_pragma(comment: &str) -> Option<Token<'static>> {
    match pragma_contents(comment)?.trim().to_ascii_uppercase().as_str() {
        "OVERLAPPING" => Some(Token::Overlapping),
        "OVERLAPPABLE" => Some(Token::Overlappable),
        "OVERLAPS" => Some(Token::Overlaps),
        _ => None,
    }
}

// Classes of characters

fn starts_identifier(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_identifier(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    }
    c.is_alphanumeric() || get_general_category(c) == GeneralCategory::NonspacingMark
}

/// Whether a character can be part of an operator.
pub(crate) fn is_symbol(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_punctuation()
            && !matches!(c, '(' | ')' | ',' | ';' | '[' | ']' | '`' | '{' | '}' | '_' | '"' | '\'');
    }
    // Unicode counts this one as a symbol, but here it stands for a byte that is not UTF-8.
    if c == char::REPLACEMENT_CHARACTER {
        return false;
    }
    matches!(
        get_general_category(c),
        GeneralCategory::MathSymbol
            | GeneralCategory::CurrencySymbol
            | GeneralCategory::ModifierSymbol
            | GeneralCategory::OtherSymbol
            | GeneralCategory::DashPunctuation
            | GeneralCategory::OtherPunctuation
            | GeneralCategory::ConnectorPunctuation
    )
}

fn leading_word(text: &str) -> &str {
    literals::leading(text, continues_identifier)
}

fn leading_symbols(text: &str) -> &str {
    literals::leading(text, is_symbol)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the tokens before the end of the file.
    #[track_caller]
    fn check_with(extensions: Extensions, text: &str, expected: &[Token]) {
        let arena = Bump::new();
        let lexemes = lex(text, 0, extensions, &arena).unwrap().lexemes;
        let mut tokens: Vec<_> = lexemes.iter().map(|lexeme| lexeme.token).collect();
        assert_eq!(tokens.pop(), Some(Token::EndOfFile));
        assert_eq!(tokens, expected);
    }

    #[track_caller]
    fn check(text: &str, expected: &[Token]) {
        check_with(Extensions::default(), text, expected);
    }

    /// The column of each token, and whether it starts its line.
    fn places(text: &str) -> Vec<(u32, bool)> {
        let arena = Bump::new();
        let lexemes = lex(text, 0, Extensions::default(), &arena).unwrap().lexemes;
        lexemes.iter().map(|lexeme| (lexeme.column, lexeme.starts_line)).collect()
    }

    const X: Token = Token::Identifier { qualifier: None, text: "x" };

    #[test]
    fn only_a_whole_word_is_a_keyword() {
        check("let let' _ _x", &[Token::Let, Token::identifier("let'"), Token::Underscore, Token::identifier("_x")]);
    }

    #[test]
    fn only_a_whole_run_of_symbols_is_reserved() {
        check("= == -> ->>", &[Token::Equals, Token::operator("=="), Token::RightArrow, Token::operator("->>")]);
    }

    #[test]
    fn a_name_takes_all_its_qualifiers() {
        check("Data.Map.insert", &[Token::Identifier { qualifier: Some("Data.Map"), text: "insert" }]);
        check("Data.Map.!", &[Token::Operator { qualifier: Some("Data.Map"), text: "!" }]);
        check("F..", &[Token::Operator { qualifier: Some("F"), text: "." }]);
    }

    #[test]
    fn other_dots_are_operators() {
        check("x.x", &[X, Token::operator("."), X]);
        check("F. x", &[Token::identifier("F"), Token::operator("."), X]);
        check("F.where", &[Token::identifier("F"), Token::operator("."), Token::Where]);
    }

    #[test]
    fn comments_are_skipped() {
        check("x --- one\nx {- two {- three -} -} x -- four", &[X, X, X]);
        check("#!/bin/sh\nx", &[X]);
        check("x --> x", &[X, Token::operator("-->"), X]);
    }

    #[test]
    fn only_the_overlap_pragmas_are_tokens() {
        check("{-# INLINE x #-} {-# overlaps #-} {- OVERLAPS -}", &[Token::Overlaps]);
    }

    #[test]
    fn a_bang_is_told_from_an_operator_by_its_spacing() {
        let bang_patterns = Extensions::default().with("BangPatterns");
        let operator = Token::operator("!");
        check_with(bang_patterns, "x !x", &[X, Token::Bang, X]);
        check_with(bang_patterns, "x ! x!x", &[X, operator, X, operator, X]);
        check_with(bang_patterns, "(!)", &[Token::LeftParen, operator, Token::RightParen]);
        check("x !x", &[X, operator, X]);
    }

    #[test]
    fn extensions_add_tokens() {
        let extensions = Extensions::default().with("UnicodeSyntax").with("ClosedOverloading");
        check_with(extensions, "overload → ∀", &[Token::Overload, Token::RightArrow, Token::identifier("forall")]);
        check("overload →", &[Token::identifier("overload"), Token::operator("→")]);
    }

    #[test]
    fn columns_count_characters_and_tab_stops() {
        assert_eq!(places("λé x\ty\n\t\tz"), [(1, true), (4, false), (9, false), (17, true), (0, true)]);
    }

    #[test]
    fn a_token_can_start_its_line_after_a_comment_but_not_after_a_string() {
        assert_eq!(places("x {-\n-} y"), [(1, true), (4, true), (0, true)]);
        assert_eq!(places("\"\\\n\\\" y"), [(1, true), (4, false), (0, true)]);
    }

    #[test]
    fn spans_count_from_the_base_and_the_file_ends_at_its_last_token() {
        let arena = Bump::new();
        let lexemes = lex(" ab -- c\n", 100, Extensions::default(), &arena).unwrap().lexemes;
        let spans: Vec<_> = lexemes.iter().map(|lexeme| lexeme.span.range()).collect();
        assert_eq!(spans, [101..103, 103..103]);
    }

    #[test]
    fn an_error_points_at_the_start_of_what_is_wrong() {
        let arena = Bump::new();
        let error = |text| lex(text, 100, Extensions::default(), &arena).err().unwrap();
        assert_eq!(error("x {- {- -}"), Diagnostic::new(Span::new(102..103), "this comment is not closed"));
        assert_eq!(error("x \"a\\q\""), Diagnostic::new(Span::new(102..103), "this escape is not known"));
        assert_eq!(error("x \u{fffd}").span, Span::new(102..105));
    }
}
