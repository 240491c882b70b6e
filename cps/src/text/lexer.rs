//! Splits text into tokens.

use crate::Span;
use crate::support::unexpected_character;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name, without its backquotes if it has any. Most keywords are names too.
    Name(&'a str),
    /// Something that starts like a number. The parser finds out which kind it is.
    Number(&'a str),
    /// What is between the quotation marks of a `bytes` literal.
    Bytes(&'a str),
    /// Punctuation, `let` or `in`.
    Fixed(&'static str),
    /// Text that is no token. It is an error only if the parser gets that far.
    Invalid(LexError),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LexError {
    UnclosedName,
    UnclosedBytes,
    Unexpected(char),
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LexError::UnclosedName => f.write_str("this backquote is not closed on its line"),
            LexError::UnclosedBytes => f.write_str("this quotation mark is not closed on its line"),
            LexError::Unexpected(character) => f.write_str(&unexpected_character(*character)),
        }
    }
}

/// A token and its place.
#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) span: Span,
}

const PUNCTUATION: [&str; 18] =
    ["!", ".", "≡", "(", ")", ",", "=", "->", "{", "}", "|", "&", ":", "¬", "⟨", "⟩", "<", ">"];

/// The first token at or after a byte of the source.
pub(super) fn next_lexeme(source: &str, from: usize) -> Lexeme<'_> {
    let rest = skip_space_and_comments(&source[from..]);
    let Some(first) = rest.chars().next() else {
        return Lexeme { token: Token::End, span: Span::new(from..from) };
    };
    let (token, length) = match first_token(rest, first) {
        Ok(found) => found,
        Err(error) => (Token::Invalid(error), first.len_utf8()),
    };
    let start = source.len() - rest.len();
    Lexeme { token, span: Span::new(start..start + length) }
}

fn skip_space_and_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with("--") {
        let line_end = rest.find('\n').unwrap_or(rest.len());
        rest = rest[line_end..].trim_start();
    }
    rest
}

/// The token that starts `text`, whose first character is `first`, and its length in bytes.
fn first_token(text: &str, first: char) -> Result<(Token<'_>, usize), LexError> {
    if let Some(word) = leading_name(text) {
        let token = match word {
            "let" => Token::Fixed("let"),
            "in" => Token::Fixed("in"),
            name => Token::Name(name),
        };
        return Ok((token, word.len()));
    }
    if let Some(number) = leading_number(text) {
        return Ok((Token::Number(number), number.len()));
    }
    if first == '`' {
        let name = up_to_backquote(&text[1..]).ok_or(LexError::UnclosedName)?;
        return Ok((Token::Name(name), name.len() + "``".len()));
    }
    if first == '"' {
        let contents = up_to_quotation_mark(&text[1..]).ok_or(LexError::UnclosedBytes)?;
        return Ok((Token::Bytes(contents), contents.len() + "\"\"".len()));
    }
    match PUNCTUATION.into_iter().find(|mark| text.starts_with(mark)) {
        Some(mark) => Ok((Token::Fixed(mark), mark.len())),
        None => Err(LexError::Unexpected(first)),
    }
}

/// A name may have dots, as `int.add` does. It cannot end with one, because a dot ends `forall a.`.
fn leading_name(text: &str) -> Option<&str> {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    let continues_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '.');
    let end = text.find(|c| !continues_name(c)).unwrap_or(text.len());
    Some(text[..end].trim_end_matches('.'))
}

/// Whether a name can be written without backquotes.
pub(super) fn is_plain_name(name: &str) -> bool {
    name != "let" && name != "in" && leading_name(name) == Some(name)
}

/// A number starts with a digit, or with `-` and a digit. It goes on through letters, digits, dots and the sign of an
/// exponent.
fn leading_number(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let mut end = if text.starts_with('-') { 1 } else { 0 };
    if !bytes.get(end)?.is_ascii_digit() {
        return None;
    }
    while let Some(&byte) = bytes.get(end) {
        let is_exponent_sign = matches!(byte, b'-' | b'+') && bytes[end - 1] == b'e';
        if !(byte.is_ascii_alphanumeric() || byte == b'.' || is_exponent_sign) {
            break;
        }
        end += 1;
    }
    Some(&text[..end])
}

/// The text before the next backquote, if there is one on this line.
fn up_to_backquote(text: &str) -> Option<&str> {
    let end = text.find(['`', '\n'])?;
    if text[end..].starts_with('`') { Some(&text[..end]) } else { None }
}

/// The text before the next quotation mark that is not escaped, if there is one on this line.
fn up_to_quotation_mark(text: &str) -> Option<&str> {
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate() {
        if byte == b'\n' {
            return None;
        }
        if byte == b'"' && !is_escaped {
            return Some(&text[..offset]);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

/// The bytes that the contents of a literal stand for, unless it has a malformed escape.
pub(super) fn unescape(contents: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = contents.bytes();
    while let Some(byte) = rest.next() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        let escaped = match rest.next()? {
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'x' => {
                // This also takes `\x+1` for `\x01`, which version 1 of the format has to go on reading.
                let digits = [rest.next()?, rest.next()?];
                u8::from_str_radix(str::from_utf8(&digits).ok()?, 16).ok()?
            }
            mark @ (b'\\' | b'\'' | b'"') => mark,
            _ => return None,
        };
        bytes.push(escaped);
    }
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(source: &str) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        let mut lexeme = next_lexeme(source, 0);
        while lexeme.token != Token::End {
            tokens.push(lexeme.token);
            lexeme = next_lexeme(source, lexeme.span.range().end);
        }
        tokens
    }

    #[test]
    fn a_name_has_dots_but_does_not_end_with_one() {
        assert_eq!(tokens("int.add a."), [Token::Name("int.add"), Token::Name("a"), Token::Fixed(".")]);
    }

    #[test]
    fn a_minus_starts_a_number_an_arrow_or_a_comment() {
        let expected = [Token::Number("-1.5e-7"), Token::Fixed("->"), Token::Number("2")];
        assert_eq!(tokens("-1.5e-7-> -- 1\n2"), expected);
    }

    #[test]
    fn backquotes_make_a_name_of_a_keyword() {
        assert_eq!(tokens("let `let`"), [Token::Fixed("let"), Token::Name("let")]);
        assert!(!is_plain_name("let"));
        assert!(!is_plain_name(""));
    }

    #[test]
    fn a_literal_ends_on_its_line() {
        assert_eq!(tokens(r#""a\"\\""#), [Token::Bytes(r#"a\"\\"#)]);
        assert_eq!(tokens("\"a\n\"")[0], Token::Invalid(LexError::UnclosedBytes));
        assert_eq!(tokens("`a\n`")[0], Token::Invalid(LexError::UnclosedName));
    }

    #[test]
    fn every_byte_survives_escaping() {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        assert_eq!(unescape(&bytes.escape_ascii().to_string()), Some(bytes));
        assert_eq!(unescape(r"\q"), None);
        assert_eq!(unescape(r"\x4"), None);
    }

    #[test]
    fn a_plus_may_stand_for_the_first_digit_of_an_escape() {
        assert_eq!(unescape(r"\x+1"), Some(vec![1]));
        assert_eq!(unescape(r"\x-1"), None);
    }
}
