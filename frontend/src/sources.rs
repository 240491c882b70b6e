//! The files of one compilation. They lie end to end, so that a span alone says which file it is in.

use kontra_cps::Span;
use std::borrow::Cow;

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

    /// The bytes of the text that a span in this file covers.
    pub fn range(&self, span: Span) -> std::ops::Range<usize> {
        let offset = |at: usize| self.text.floor_char_boundary(at.saturating_sub(self.start));
        offset(span.range().start)..offset(span.range().end.max(span.range().start))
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

    /// Gives the offset at which the file starts.
    pub(crate) fn add(&mut self, name: &str, text: Cow<'static, str>) -> usize {
        let start = self.files.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.files.push(File { name: name.into(), text, start });
        start
    }

    /// The main file.
    pub fn main(&self) -> &File {
        &self.files[0]
    }

    /// The file that a span is in.
    pub fn file(&self, span: Span) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= span.range().start) - 1]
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
        format!("{}:{line}:{}", file.name, before.chars().rev().take_while(|&c| c != '\n').count() + 1)
    }
}
