//! Turns spans into lines and columns, for the messages of failures and for line tables.

use kontra_cps::Span;
use std::fmt;
use std::sync::OnceLock;

/// The files that a program's spans refer to. They lie one after another, so that a span alone says which it is in.
#[derive(Default)]
pub struct SourceMap<'a> {
    /// In the order of their starts.
    files: Vec<SourceFile<'a>>,
}

struct SourceFile<'a> {
    name: &'a str,
    text: &'a str,
    start: usize,
    /// The offset of each line. Most files of a library are never asked about.
    lines: OnceLock<Vec<usize>>,
}

/// Lines and columns count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place<'a> {
    pub(crate) file: &'a str,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl<'a> SourceMap<'a> {
    /// Adds a file, whose first byte spans call `start`.
    pub fn add(&mut self, name: &'a str, text: &'a str, start: usize) {
        let position = self.files.partition_point(|file| file.start <= start);
        self.files.insert(position, SourceFile { name, text, start, lines: OnceLock::new() });
    }

    /// Where a span starts, unless it is the default or is in no file.
    pub fn place(&self, span: Span) -> Option<Place<'a>> {
        if span == Span::default() {
            return None;
        }
        let position = span.range().start;
        let file = self.files[..self.files.partition_point(|file| file.start <= position)].last()?;
        let offset = position - file.start;
        let lines = file
            .lines
            .get_or_init(|| std::iter::once(0).chain(file.text.match_indices('\n').map(|(end, _)| end + 1)).collect());
        let line = lines.partition_point(|&start| start <= offset);
        let before = file.text.get(lines[line - 1]..offset)?;
        Some(Place { file: file.name, line, column: before.chars().count() + 1 })
    }

    /// The name of the file that starts first.
    pub(crate) fn main_file(&self) -> Option<&'a str> {
        self.files.first().map(|file| file.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_has_a_place_only_inside_a_file() {
        let mut map = SourceMap::default();
        map.add("second", "one\nλx y", 100);
        map.add("first", "a b", 0);
        let place = |start: usize| map.place(Span::new(start..start + 1)).map(|place| place.to_string());
        assert_eq!(place(0).as_deref(), Some("first:1:1"));
        assert_eq!(place(108).as_deref(), Some("second:2:4"));
        assert_eq!([place(50), place(105), place(200)], [None, None, None]);
        assert_eq!(map.place(Span::default()), None);
    }
}
