//! Words a diagnostic, quoting its source.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use kontra_cps::{Diagnostic, Span};
use kontra_frontend::Sources;
use std::io::IsTerminal;

/// A longer span is cut to its first line, so that the quotation stays short.
const MAX_LINES: usize = 4;

fn renderer() -> Renderer {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if std::io::stderr().is_terminal() && !is_refused { Renderer::styled() } else { Renderer::plain() }
}

pub(super) fn plain(message: &str) -> String {
    let (title, detail) =
        message.split_once('\n').map_or((message, String::new()), |(title, detail)| (title, format!("\n{detail}")));
    renderer().render(&[annotate_snippets::Group::with_title(Level::ERROR.primary_title(title))]) + &detail
}

pub(super) fn render(sources: &Sources, level: Level, fault: &Diagnostic) -> String {
    let quoted = |span: Span| {
        let (file, range) = (sources.file(span), sources.file(span).range(span));
        let text = &file.text()[range.clone()];
        let is_long = text.bytes().filter(|&byte| byte == b'\n').nth(MAX_LINES - 1).is_some();
        (
            Snippet::source(file.text()).path(file.name()),
            range.start..range.start + text.find('\n').filter(|_| is_long).unwrap_or(text.len()),
        )
    };
    let (snippet, range) = quoted(fault.span);
    let (mut own, mut others) = (snippet.annotation(AnnotationKind::Primary.span(range)), Vec::new());
    for (span, text) in fault.labels.iter().filter(|(span, _)| *span != Span::default()) {
        let (snippet, range) = quoted(*span);
        let label = AnnotationKind::Context.span(range).label(text);
        if std::ptr::eq(sources.file(*span), sources.file(fault.span)) {
            own = own.annotation(label)
        } else {
            others.push(snippet.annotation(label))
        }
    }
    let notes = fault.notes.iter().map(|note| Level::NOTE.message(note));
    renderer().render(&[level.primary_title(&fault.message).element(own).elements(others).elements(notes)])
}
