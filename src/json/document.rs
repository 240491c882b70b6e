//! A JSON document in which each value knows its place.
//!
//! `serde_json` keeps no places, and both the reader and inference need them. So it reads only the scalars here.

use kontra_cps::{Diagnostic, Span};
use serde_json::{Deserializer, Value as Scalar};

/// The format nests far less deep than this. The limit keeps the recursion over any other text shallow.
const MAX_DEPTH: usize = 32;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// A value, and its place in the text.
pub(super) struct Node {
    pub(super) span: Span,
    content: Content,
}

enum Content {
    Scalar(Scalar),
    Array(Vec<Node>),
    Object(Vec<Member>),
}

pub(super) struct Member {
    pub(super) key: String,
    pub(super) value: Node,
}

impl Node {
    pub(super) fn parse(text: &str) -> Parsed<Self> {
        let mut parser = Parser { text, offset: 0 };
        let document = parser.value(0)?;
        parser.skip_space();
        if parser.offset < text.len() {
            return Err(parser.unexpected("the end of the text"));
        }
        Ok(document)
    }

    /// The keys and indices that lead to the innermost value around a place.
    pub(super) fn path_to(&self, place: Span) -> String {
        let is_around = |node: &Node| node.span.range().contains(&place.range().start);
        let mut path = String::new();
        let mut node = self;
        loop {
            if let Content::Array(items) = &node.content
                && let Some(index) = items.iter().position(is_around)
            {
                path.push_str(&format!("[{index}]"));
                node = &items[index];
            } else if let Content::Object(members) = &node.content
                && let Some(member) = members.iter().find(|member| is_around(&member.value))
            {
                let separator = if path.is_empty() { "" } else { "." };
                path.push_str(&format!("{separator}{}", member.key));
                node = &member.value;
            } else {
                return path;
            }
        }
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span, message)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match &self.content {
            Content::Scalar(Scalar::String(_)) => "a string".into(),
            Content::Scalar(scalar) => format!("`{scalar}`"),
            Content::Array(_) => "an array".into(),
            Content::Object(_) => "an object".into(),
        };
        self.error(format!("expected {wanted}, but found {found}"))
    }

    fn scalar(&self) -> Option<&Scalar> {
        if let Content::Scalar(scalar) = &self.content { Some(scalar) } else { None }
    }

    pub(super) fn is_null(&self) -> bool {
        self.scalar().is_some_and(Scalar::is_null)
    }

    pub(super) fn boolean(&self) -> Parsed<bool> {
        self.scalar().and_then(Scalar::as_bool).ok_or_else(|| self.unexpected("`true` or `false`"))
    }

    pub(super) fn natural(&self) -> Parsed<u64> {
        self.scalar().and_then(Scalar::as_u64).ok_or_else(|| self.unexpected("a natural number"))
    }

    pub(super) fn string(&self) -> Parsed<&str> {
        self.scalar().and_then(Scalar::as_str).ok_or_else(|| self.unexpected("a string"))
    }

    pub(super) fn array(&self) -> Parsed<&[Node]> {
        if let Content::Array(items) = &self.content { Ok(items) } else { Err(self.unexpected("an array")) }
    }

    pub(super) fn members(&self) -> Parsed<&[Member]> {
        if let Content::Object(members) = &self.content { Ok(members) } else { Err(self.unexpected("an object")) }
    }

    /// Checks that this is an object with no keys but these. A misspelt key would otherwise pass for one left out.
    pub(super) fn allow_keys(&self, keys: &[&str]) -> Parsed<()> {
        let members = self.members()?;
        for (index, Member { key, value }) in members.iter().enumerate() {
            if !keys.contains(&key.as_str()) {
                return Err(value.error(format!("unknown key `{key}`; expected {}", alternatives(keys))));
            }
            if members[..index].iter().any(|earlier| earlier.key == *key) {
                return Err(value.error(format!("the key `{key}` is given twice")));
            }
        }
        Ok(())
    }

    pub(super) fn optional(&self, key: &str) -> Parsed<Option<&Node>> {
        Ok(self.members()?.iter().find(|member| member.key == key).map(|member| &member.value))
    }

    pub(super) fn get(&self, key: &str) -> Parsed<&Node> {
        self.optional(key)?.ok_or_else(|| self.error(format!("the key `{key}` is missing")))
    }

    /// A boolean that is false if it is left out.
    pub(super) fn flag(&self, key: &str) -> Parsed<bool> {
        self.optional(key)?.map_or(Ok(false), Node::boolean)
    }

    /// An array that is empty if it is left out.
    pub(super) fn list(&self, key: &str) -> Parsed<&[Node]> {
        self.optional(key)?.map_or(Ok(&[]), Node::array)
    }

    /// The meaning of a string that must be one of some words.
    pub(super) fn one_of<T: Copy>(&self, words: &[(&str, T)]) -> Parsed<T> {
        let found = self.string()?;
        match words.iter().find(|(word, _)| *word == found) {
            Some(&(_, meaning)) => Ok(meaning),
            None => Err(self.none_of(&Vec::from_iter(words.iter().map(|(word, _)| *word)), found)),
        }
    }

    /// The error for a string that is none of the words that it may be.
    pub(super) fn none_of(&self, words: &[&str], found: &str) -> Diagnostic {
        self.error(format!("expected {}, but found `{found}`", alternatives(words)))
    }
}

/// As in "`a`, `b` or `c`".
pub(super) fn alternatives(words: &[&str]) -> String {
    match words {
        [others @ .., last] if !others.is_empty() => format!("`{}` or `{last}`", others.join("`, `")),
        _ => format!("`{}`", words.concat()),
    }
}

struct Parser<'t> {
    text: &'t str,
    offset: usize,
}

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Parsed<Node> {
        self.skip_space();
        if depth > MAX_DEPTH {
            return Err(self.error(format!("this nests deeper than the limit of {MAX_DEPTH}")));
        }
        let start = self.offset;
        let content = if self.eat('[') {
            Content::Array(self.sequence(']', |parser| parser.value(depth + 1))?)
        } else if self.eat('{') {
            Content::Object(self.sequence('}', |parser| parser.member(depth + 1))?)
        } else {
            Content::Scalar(self.scalar()?)
        };
        Ok(Node { span: Span::new(start..self.offset), content })
    }

    /// Items with commas between, and then the closing bracket.
    fn sequence<T>(&mut self, close: char, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(',') {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        // Most sequences are very short, and spare room in each would be most of the document's memory.
        items.shrink_to_fit();
        Ok(items)
    }

    fn member(&mut self, depth: usize) -> Parsed<Member> {
        self.skip_space();
        if !self.rest().starts_with('"') {
            return Err(self.unexpected("a key in quotation marks"));
        }
        let Scalar::String(key) = self.scalar()? else { unreachable!("it starts with a quotation mark") };
        if !self.eat(':') {
            return Err(self.unexpected("`:`"));
        }
        Ok(Member { key, value: self.value(depth)? })
    }

    fn scalar(&mut self) -> Parsed<Scalar> {
        let mut scalars = Deserializer::from_str(&self.text[self.offset..]).into_iter::<Scalar>();
        match scalars.next() {
            Some(Ok(scalar)) => {
                self.offset += scalars.byte_offset();
                Ok(scalar)
            }
            Some(Err(_)) if self.rest().starts_with('"') => Err(self.error("this string is malformed or not closed")),
            Some(Err(_)) | None => Err(self.unexpected("a value")),
        }
    }

    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    fn skip_space(&mut self) {
        self.offset = self.text.len() - self.rest().trim_start_matches([' ', '\t', '\n', '\r']).len();
    }

    /// Skips space, and then takes a mark if it is next.
    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        let is_next = self.rest().starts_with(mark);
        if is_next {
            self.offset += mark.len_utf8();
        }
        is_next
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        match self.rest().chars().next() {
            Some(found) => self.error(format!("expected {wanted}, but found {found:?}")),
            None => self.error(format!("expected {wanted}, but the text ends")),
        }
    }

    /// An error at the next character. There is no path to it, so the message has its line and column.
    fn error(&self, message: impl AsRef<str>) -> Diagnostic {
        let before = &self.text[..self.offset];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        let message = format!("bad JSON at line {line}, column {column}: {}", message.as_ref());
        Diagnostic::new(Span::new(self.offset..self.offset + length), message)
    }
}
