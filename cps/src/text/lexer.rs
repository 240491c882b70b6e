//! Splits text into tokens, and steps through them.

use crate::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Number(&'a str),
    /// What is between the quotes.
    Bytes(&'a str),
    /// Punctuation, `let` or `in`.
    Fixed(&'static str),
    /// The rest of the text, which starts with no token.
    Invalid(&'a str),
    End,
}

const PUNCTUATION: [&str; 17] = [".", "≡", "(", ")", ",", "=", "->", "{", "}", "|", "&", ":", "¬", "⟨", "⟩", "<", ">"];

fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let end = text.find(|c: char| !(c.is_alphanumeric() || matches!(c, '_' | '\'' | '.'))).unwrap_or(text.len());
    text[..end].trim_end_matches('.').len()
}

/// Whether a name can be written without backquotes.
pub(super) fn is_plain(name: &str) -> bool {
    !matches!(name, "" | "let" | "in") && name_length(name) == name.len()
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let start = usize::from(bytes[0] == b'-');
    if !bytes.get(start).is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    let continues = |i: usize| match bytes[i] {
        b'-' | b'+' => bytes[i - 1] == b'e',
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (start..bytes.len()).find(|&i| !continues(i)).unwrap_or(bytes.len())
}

/// The token that starts `text`, and its length.
fn token(text: &str, first: char) -> Result<(Token<'_>, usize), String> {
    if let length @ 1.. = name_length(text) {
        let token = match &text[..length] {
            "let" => Token::Fixed("let"),
            "in" => Token::Fixed("in"),
            name => Token::Name(name),
        };
        Ok((token, length))
    } else if let length @ 1.. = number_length(text) {
        Ok((Token::Number(&text[..length]), length))
    } else if let Some(quoted) = text.strip_prefix('`') {
        match quoted.find(['`', '\n']) {
            Some(end) if quoted[end..].starts_with('`') => Ok((Token::Name(&quoted[..end]), end + 2)),
            _ => Err("this backquote is not closed on its line".into()),
        }
    } else if let Some(quoted) = text.strip_prefix('"') {
        let mut escaped = false;
        let end = quoted.find(|c| {
            let ends = c == '\n' || c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            ends
        });
        match end {
            Some(end) if quoted[end..].starts_with('"') => Ok((Token::Bytes(&quoted[..end]), end + 2)),
            _ => Err("this quotation mark is not closed on its line".into()),
        }
    } else if let Some(mark) = PUNCTUATION.into_iter().find(|mark| text.starts_with(mark)) {
        Ok((Token::Fixed(mark), mark.len()))
    } else {
        Err(crate::support::unexpected_character(first))
    }
}

/// The bytes that a literal stands for.
pub(super) fn unescape(text: &str) -> Option<Vec<u8>> {
    let (mut bytes, mut rest) = (Vec::new(), text.bytes());
    while let Some(byte) = rest.next() {
        bytes.push(match (byte == b'\\').then(|| rest.next()) {
            None => byte,
            Some(Some(b'n')) => b'\n',
            Some(Some(b'r')) => b'\r',
            Some(Some(b't')) => b'\t',
            Some(Some(b'x')) => u8::from_str_radix(str::from_utf8(&[rest.next()?, rest.next()?]).ok()?, 16).ok()?,
            Some(other) => other.filter(|mark| b"\\'\"".contains(mark))?,
        });
    }
    Some(bytes)
}

/// The tokens of a text, read two ahead.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    source: &'a str,
    ahead: [(Token<'a>, Span); 2],
    taken: Span,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut tokens = Self { source, ahead: [(Token::End, Span::new(0..0)); 2], taken: Span::default() };
        tokens.advance();
        tokens.advance();
        tokens
    }

    /// The first token at or after a byte.
    fn read(&self, from: usize) -> (Token<'a>, Span) {
        let mut rest = self.source[from..].trim_start();
        while rest.starts_with("--") {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let Some(first) = rest.chars().next() else { return (Token::End, Span::new(from..from)) };
        let (token, length) = token(rest, first).unwrap_or((Token::Invalid(rest), first.len_utf8()));
        let start = self.source.len() - rest.len();
        (token, Span::new(start..start + length))
    }

    /// The next token, or with 1 the one after it.
    pub(super) fn peek(&self, ahead: usize) -> Token<'a> {
        self.ahead[ahead].0
    }

    pub(super) fn span(&self) -> Span {
        self.ahead[0].1
    }

    /// From `start` to the end of the last token taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.taken)
    }

    pub(super) fn advance(&mut self) {
        self.taken = self.span();
        self.ahead = [self.ahead[1], self.read(self.ahead[1].1.range().end)];
    }

    fn advance_if(&mut self, is_found: bool) -> bool {
        is_found.then(|| self.advance()).is_some()
    }

    pub(super) fn at(&self, text: &str) -> bool {
        matches!(self.peek(0), Token::Fixed(mark) if mark == text)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.advance_if(self.at(text))
    }

    /// Takes a word that is a keyword only before a name or an atom, so that it stays usable as a variable.
    pub(super) fn eat_keyword(&mut self, word: &str) -> bool {
        let found = self.peek(0) == Token::Name(word)
            && matches!(self.peek(1), Token::Name(_) | Token::Number(_) | Token::Bytes(_) | Token::Fixed("&" | "≡"));
        self.advance_if(found)
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self, what: &str) -> Result<(&'a str, Span), Diagnostic> {
        let (Token::Name(name), span) = self.ahead[0] else { return Err(self.unexpected(what)) };
        self.advance();
        Ok((name, span))
    }

    /// Takes a name from a table.
    pub(super) fn one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Result<T, Diagnostic> {
        let Some(&(_, meaning)) = table.iter().find(|(name, _)| self.peek(0) == Token::Name(name)) else {
            let names: Vec<_> = table.iter().map(|(name, _)| format!("`{name}`")).collect();
            return Err(self.unexpected(&format!("one of {}", names.join(", "))));
        };
        self.advance();
        Ok(meaning)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let message = match self.peek(0) {
            Token::Invalid(rest) => rest.chars().next().and_then(|first| token(rest, first).err()).unwrap_or_default(),
            Token::End => format!("expected {wanted}, but the text ends"),
            Token::Name(text) | Token::Number(text) | Token::Bytes(text) | Token::Fixed(text) => {
                format!("expected {wanted}, but found `{text}`")
            }
        };
        Diagnostic::new(self.span(), message)
    }
}
