//! The files of one compilation. They lie end to end, so that a span alone says which file it is in.

use kontra_cps::Span;
use std::borrow::Cow;
use std::ops::Range;

/// A source file.
#[derive(Clone, Debug)]
pub struct File {
    name: String,
    text: Cow<'static, str>,
    start: usize,
}

impl File {
    /// What diagnostics call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its contents.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The position of its first byte among all the sources.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The bytes of the text that a span in this file covers.
    pub fn range(&self, span: Span) -> Range<usize> {
        let Range { start, end } = span.range();
        self.offset(start)..self.offset(end.max(start))
    }

    /// The offset in this file for a position among all the sources. The text can always be sliced there.
    fn offset(&self, position: usize) -> usize {
        self.text.floor_char_boundary(position.saturating_sub(self.start))
    }
}

/// All the files that have been read. The first is the main one.
#[derive(Clone, Debug)]
pub struct Sources {
    files: Vec<File>,
}

impl Sources {
    /// Just the main file.
    pub fn new(name: &str, text: String) -> Self {
        Self { files: vec![File { name: name.into(), text: text.into(), start: 0 }] }
    }

    /// Adds a file, and gives the position at which it starts.
    pub(crate) fn add(&mut self, name: &str, text: Cow<'static, str>) -> usize {
        // A gap of one byte keeps a span at the very end of a file in that file.
        let last = self.files.last().expect("there is a main file");
        let start = last.start + last.text.len() + 1;
        self.files.push(File { name: name.into(), text, start });
        start
    }

    /// The main file.
    pub fn main(&self) -> &File {
        &self.files[0]
    }

    /// All the files, in order.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The file that a span is in.
    pub fn file(&self, span: Span) -> &File {
        let started = self.files.partition_point(|file| file.start <= span.range().start);
        &self.files[started - 1]
    }

    /// Whether a span is in the Haskell library, whose text alone is built in.
    pub(crate) fn is_in_library(&self, span: Span) -> bool {
        matches!(self.file(span).text, Cow::Borrowed(_))
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        let file = self.file(span);
        &file.text[file.range(span)]
    }

    /// `FILE:LINE:COLUMN`.
    pub fn place(&self, span: Span) -> String {
        let file = self.file(span);
        let before = &file.text[..file.range(span).start];
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{}:{line}:{column}", file.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_finds_its_file_line_and_column() {
        let mut sources = Sources::new("main", "one".into());
        let start = sources.add("other", "first\nλx y".into());
        let y = Span::new(start + 10..start + 11);
        assert_eq!(sources.text(y), "y");
        assert_eq!(sources.place(y), "other:2:4");
        assert_eq!(sources.place(Span::new(3..3)), "main:1:4");
    }
}
