//! Splits text into tokens, each with the column that the layout rule needs.

use super::ast::{Literal, Name};
use super::{Extension, Extensions, literals};
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Span};
use unicode_general_category::{GeneralCategory as Category, get_general_category};

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Token<'a> {
    /// An identifier, with its qualifier.
    Word(Option<&'a str>, &'a str),
    Operator(Option<&'a str>, &'a str),
    /// A keyword, a reserved operator or punctuation.
    Fixed(&'a str),
    Literal(Literal<'a>),
    /// What the layout rule puts before a line that is level with its block, or left of it.
    NextItem,
    BlockEnd,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) span: Span,
    pub(super) column: u32,
    pub(super) starts_line: bool,
}

impl<'a> Lexeme<'a> {
    pub(super) fn name(self) -> Option<Name<'a>> {
        let (Token::Word(qualifier, text) | Token::Operator(qualifier, text)) = self.token else { return None };
        Some(Name { qualifier, text, span: self.span })
    }
}

const UNICODE: [(&str, &str); 6] = [("∷", "::"), ("⇒", "=>"), ("→", "->"), ("←", "<-"), ("∀", "forall"), ("★", "*")];

fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "case" | "class" | "data" | "default" | "deriving" | "do" | "else" | "foreign" | "if" | "import" | "in" | "_"
    ) || matches!(
        word,
        "infix" | "infixl" | "infixr" | "instance" | "let" | "module" | "newtype" | "of" | "then" | "type" | "where"
    )
}

fn is_reserved(operator: &str) -> bool {
    matches!(operator, ".." | "::" | "=" | "\\" | "|" | "<-" | "->" | "@" | "~" | "=>")
}

pub(crate) fn is_symbol(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_punctuation()
            && !matches!(c, '(' | ')' | ',' | ';' | '[' | ']' | '`' | '{' | '}' | '_' | '"' | '\'');
    }
    c != '\u{fffd}'
        && matches!(
            get_general_category(c),
            Category::MathSymbol
                | Category::CurrencySymbol
                | Category::ModifierSymbol
                | Category::OtherSymbol
                | Category::DashPunctuation
                | Category::OtherPunctuation
                | Category::ConnectorPunctuation
        )
}

fn word(text: &str) -> &str {
    let continues = |c: char| {
        c.is_alphanumeric()
            || c == '_'
            || c == '\''
            || !c.is_ascii() && get_general_category(c) == Category::NonspacingMark
    };
    &text[..text.find(|c| !continues(c)).unwrap_or(text.len())]
}

fn symbols(text: &str) -> &str {
    &text[..text.find(|c| !is_symbol(c)).unwrap_or(text.len())]
}

/// The length of the nested comment that starts the text, if it ends.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let step = match text.as_bytes().get(at..at + 2)? {
            b"{-" => 1,
            b"-}" => -1,
            _ => 0,
        };
        (depth, at) = (depth + step, at + 1 + usize::from(step != 0));
    }
    Some(at)
}

/// A name with all its qualifiers.
fn qualified(text: &str) -> (Token<'_>, usize) {
    let mut start = 0;
    loop {
        let (qualifier, current) = (text.get(..start.max(1) - 1).filter(|_| start > 0), word(&text[start..]));
        let end = start + current.len();
        let after = text[end..].strip_prefix('.').filter(|_| current.starts_with(char::is_uppercase)).unwrap_or("");
        if after.starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_keyword(word(after)) {
            start = end + 1;
        } else if !symbols(after).is_empty() && !is_reserved(symbols(after)) {
            return (Token::Operator(Some(&text[..end]), symbols(after)), end + 1 + symbols(after).len());
        } else {
            return (if is_keyword(current) { Token::Fixed(current) } else { Token::Word(qualifier, current) }, end);
        }
    }
}

struct Lexer<'a> {
    text: &'a str,
    arena: &'a Bump,
    extensions: Extensions,
}

impl<'a> Lexer<'a> {
    /// The token at an offset, or none for a comment, and its length.
    fn token(&self, at: usize, first: char) -> Result<(Option<Token<'a>>, usize), String> {
        let rest = &self.text[at..];
        let line = || Ok((None, rest.find('\n').unwrap_or(rest.len())));
        let literal = |literal, length| (Token::Literal(literal), length);
        let (token, length) = match first {
            '{' if rest.starts_with("{-") => {
                let length = comment_length(rest).ok_or("this comment is not closed")?;
                let pragma =
                    rest[..length].strip_prefix("{-#").and_then(|inner| inner.strip_suffix("#-}")).map(str::trim);
                let is_kept = |word: &&str| pragma.is_some_and(|pragma| pragma.eq_ignore_ascii_case(word));
                return Ok((
                    ["OVERLAPPING", "OVERLAPPABLE", "OVERLAPS"].into_iter().find(is_kept).map(Token::Fixed),
                    length,
                ));
            }
            '#' if at == 0 && rest.starts_with("#!") => return line(),
            '(' | ')' | ',' | ';' | '[' | ']' | '`' | '{' | '}' => (Token::Fixed(&rest[..1]), 1),
            '0'..='9' => literals::number(rest, self.arena).map(|(n, length)| literal(Literal::Number(n), length))?,
            '\'' => literals::character(rest).map(|(code, length)| literal(Literal::Char(code), length))?,
            '"' => literals::string(rest, self.arena).map(|(bytes, length)| literal(Literal::String(bytes), length))?,
            _ if first.is_alphabetic() || first == '_' => match qualified(rest) {
                (Token::Word(None, "overload"), length) if self.extensions.has(Extension::ClosedOverloading) => {
                    (Token::Fixed("overload"), length)
                }
                other => other,
            },
            _ if is_symbol(first) => {
                let operator = symbols(rest);
                if operator.len() > 1 && operator.bytes().all(|byte| byte == b'-') {
                    return line();
                }
                (self.operator(at, operator), operator.len())
            }
            _ => return Err(kontra_cps::support::unexpected_character(first)),
        };
        Ok((Some(token), length))
    }

    fn operator(&self, at: usize, operator: &'a str) -> Token<'a> {
        let is_prefix = || {
            self.text[..at].ends_with(|c: char| c.is_whitespace() || "([,;{".contains(c))
                && self.text[at + 1..].starts_with(|c: char| !c.is_whitespace() && c != ')' && c != ',')
        };
        let ascii =
            UNICODE.iter().find(|(unicode, _)| *unicode == operator && self.extensions.has(Extension::UnicodeSyntax));
        match ascii.map_or(operator, |(_, ascii)| ascii) {
            "forall" => Token::Word(None, "forall"),
            "!" if self.extensions.has(Extension::BangPatterns) && is_prefix() => Token::Fixed("!"),
            reserved if is_reserved(reserved) => Token::Fixed(reserved),
            other => Token::Operator(None, other),
        }
    }
}

/// The text starts at `base` among the sources.
pub(super) fn lex<'a>(
    text: &'a str,
    base: usize,
    extensions: Extensions,
    arena: &'a Bump,
) -> Result<Vec<Lexeme<'a>>, Diagnostic> {
    let (lexer, mut lexemes) = (Lexer { text, arena, extensions }, Vec::with_capacity(text.len() / 4));
    let (mut at, mut column, mut starts_line, mut end) = (0, 1, true, base);
    while let Some(first) = text[at..].chars().next() {
        let place = || Span::new(base + at..base + at + first.len_utf8());
        let (token, length) = match first.is_whitespace() {
            true => (None, first.len_utf8()),
            false => lexer.token(at, first).map_err(|message| Diagnostic::new(place(), message))?,
        };
        if let Some(token) = token {
            end = base + at + length;
            lexemes.push(Lexeme { token, span: Span::new(base + at..end), column, starts_line });
        }
        for byte in text[at..at + length].bytes() {
            starts_line |= byte == b'\n';
            column = match byte {
                b'\n' => 1,
                b'\t' => column.next_multiple_of(8) + 1,
                _ => column + u32::from(byte >> 6 != 2),
            };
        }
        starts_line &= token.is_none();
        at += length;
    }
    lexemes.push(Lexeme { token: Token::End, span: Span::new(end..end), column: 0, starts_line: true });
    Ok(lexemes)
}
