//! Lays out errors and warnings, quoting the source.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use kontra_cps::{Diagnostic, Span};
use kontra_frontend::{File, Sources};
use std::io::IsTerminal;
use std::ops::Range;

/// A longer span is cut to its first line, so that the quotation stays short.
const MAX_QUOTED_LINES: usize = 4;

/// A quotation shows all of a line between its marks. A script may write a whole program on one line, so a label on a
/// line of more bytes than this is quoted apart.
const MAX_SHARED_LINE: usize = 1000;

/// Later diagnostics are only counted, so that the first ones stay on the screen.
const MAX_DIAGNOSTICS: usize = 20;

/// An error that has no place in a source. Its first line is the title.
pub(super) fn plain_error(message: &str) -> String {
    let title_end = message.find('\n').unwrap_or(message.len());
    let (title, detail) = message.split_at(title_end);
    renderer().render(&[Group::with_title(Level::ERROR.primary_title(title))]) + detail
}

pub(super) fn errors(sources: &Sources, errors: &[Diagnostic]) -> String {
    render_all(sources, &Level::ERROR, errors)
}

pub(super) fn warnings(sources: &Sources, warnings: &[Diagnostic]) -> String {
    render_all(sources, &Level::WARNING, warnings)
}

fn render_all(sources: &Sources, level: &Level, diagnostics: &[Diagnostic]) -> String {
    let mut paragraphs = Vec::new();
    for diagnostic in diagnostics.iter().take(MAX_DIAGNOSTICS) {
        paragraphs.push(render(sources, level.clone(), diagnostic));
    }
    if diagnostics.len() > MAX_DIAGNOSTICS {
        paragraphs.push(format!("and {} more", diagnostics.len() - MAX_DIAGNOSTICS));
    }
    paragraphs.join("\n\n")
}

fn render(sources: &Sources, level: Level, diagnostic: &Diagnostic) -> String {
    let snippet_of = |span| Snippet::source(sources.file(span).text()).path(sources.file(span).name());

    let main_file = sources.file(diagnostic.span);
    let primary = AnnotationKind::Primary.span(quoted_range(main_file, diagnostic.span));
    let mut main_snippet = snippet_of(diagnostic.span).annotation(primary);

    // A label in the same file joins that quotation, and one in another file gets its own.
    let mut other_snippets = Vec::new();
    for (span, text) in &diagnostic.labels {
        // What Kontra generated has no place to point at.
        if *span == Span::default() {
            continue;
        }
        let file = sources.file(*span);
        let range = quoted_range(file, *span);
        let can_join = std::ptr::eq(file, main_file) && line_length(file.text(), range.start) <= MAX_SHARED_LINE;
        let label = AnnotationKind::Context.span(range).label(text);
        if can_join {
            main_snippet = main_snippet.annotation(label);
        } else {
            other_snippets.push(snippet_of(*span).annotation(label));
        }
    }

    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    let report =
        level.primary_title(&diagnostic.message).element(main_snippet).elements(other_snippets).elements(notes);
    renderer().render(&[report])
}

/// The number of bytes in the line around an offset.
fn line_length(text: &str, offset: usize) -> usize {
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    text[start..].find('\n').unwrap_or(text.len() - start)
}

/// The bytes of a file to mark for a span.
fn quoted_range(file: &File, span: Span) -> Range<usize> {
    let range = file.range(span);
    let text = &file.text()[range.clone()];
    let is_long = text.matches('\n').count() >= MAX_QUOTED_LINES;
    match text.find('\n') {
        Some(first_line_end) if is_long => range.start..range.start + first_line_end,
        _ => range,
    }
}

fn renderer() -> Renderer {
    let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if std::io::stderr().is_terminal() && !no_color && !is_dumb { Renderer::styled() } else { Renderer::plain() }
}
