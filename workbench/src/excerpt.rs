//! Shows an error inside the printed IR. The output of a pass has no source text of its own to quote.

use kontra_cps::{Diagnostic, Notation, Program, Span, list};
use kontra_typeck::infer;
use std::ops::Range;

/// How many lines are shown on each side of the one with the error.
const CONTEXT_LINES: usize = 5;

/// The message of an error that inference found in a program, then the lines around its place, then its notes.
pub(crate) fn show_in_listing(program: &Program, error: Diagnostic) -> String {
    show_fault(program, |relocated| infer(relocated).map(drop)).unwrap_or(error.message)
}

/// The same for the error of any check, if it finds one.
pub(crate) fn show_fault(program: &Program, check: impl FnOnce(&Program) -> Result<(), Diagnostic>) -> Option<String> {
    // The check is run on a copy whose spans point into the listing, so that the error's spans do too.
    let listing = list(program, Notation::Let);
    let mut relocated = program.clone();
    listing.relocate(&mut relocated);
    let error = check(&relocated).err()?;

    let mut notes = Vec::new();
    for (span, label) in &error.labels {
        if *span != Span::default() {
            let line = 1 + listing.text()[..span.range().start].matches('\n').count();
            notes.push(format!("line {line}: {label}"));
        }
    }
    notes.extend_from_slice(&error.notes);
    Some(format!("{error}\n{}{}", quote(listing.text(), error.span.range()), notes.join("\n")))
}

/// The numbered lines around a range of bytes, with carets under the range.
fn quote(text: &str, range: Range<usize>) -> String {
    let before = &text[..range.start];
    let marked_line = before.matches('\n').count();
    let shown_lines = marked_line.saturating_sub(CONTEXT_LINES)..=marked_line + CONTEXT_LINES;

    let mut quotation = String::new();
    for (index, line) in text.split_inclusive('\n').enumerate() {
        if shown_lines.contains(&index) {
            quotation.push_str(&format!("{:6} | {line}", index + 1));
        }
        if index == marked_line {
            let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
            let indent = " ".repeat(before[line_start..].chars().count());
            let carets = "^".repeat(text[range.clone()].chars().count().max(1));
            quotation.push_str(&format!("       | {indent}{carets}\n"));
        }
    }
    quotation
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_carets_count_characters() {
        let text = "one\né ≡x\nthree\n";
        let start = text.find('≡').unwrap();
        let expected = "     1 | one\n     2 | é ≡x\n       |   ^^\n     3 | three\n";
        assert_eq!(quote(text, start..start + "≡x".len()), expected);
    }

    #[test]
    fn only_nearby_lines_are_shown() {
        let quotation = quote(&"x\n".repeat(30), 20..21);
        assert!(quotation.starts_with("     6 | x\n"), "{quotation}");
        assert!(quotation.ends_with("    16 | x\n"), "{quotation}");
    }
}
