//! Reads the pragmas at the head of a file.
//!
//! This works on the text and not on tokens, because the extensions decide whether the file goes through the C
//! preprocessor, and how it is split into tokens.

use super::extensions::Extensions;
use super::lexer::{block_comment_length, pragma_contents};
use kontra_cps::{Diagnostic, Span};

impl Extensions {
    /// Turns on what the pragmas before the first token ask for. The text starts at offset `base` among the sources.
    pub(crate) fn read_pragmas(&mut self, text: &str, base: usize) -> Result<(), Diagnostic> {
        let mut rest = text.trim_start();
        while let Some(length) = comment_length(rest) {
            let (comment, after) = rest.split_at(length);
            for request in requests(comment) {
                if !self.enable_named(request.name) {
                    let start = base + offset_within(text, request.word);
                    let span = Span::new(start..start + request.word.len());
                    return Err(Diagnostic::new(span, format!("the extension `{}` is not supported", request.name)));
                }
            }
            rest = after.trim_start();
        }
        Ok(())
    }
}

/// A word of a pragma that asks for an extension.
struct Request<'t> {
    /// The word itself, such as `GADTs` or `-XGADTs`. It is a slice of the file's text.
    word: &'t str,
    /// The name of the extension.
    name: &'t str,
}

/// The length of the comment, pragma or preprocessor directive that `text` starts with, if there is one and it ends.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("--") || text.starts_with('#') {
        text.find('\n')
    } else if text.starts_with("{-") {
        block_comment_length(text)
    } else {
        None
    }
}

/// The extensions that a comment asks for: each word of a `LANGUAGE` pragma, or the flags `-XName` and `-cpp` in any
/// other pragma, such as `OPTIONS_GHC`.
fn requests(comment: &str) -> Vec<Request<'_>> {
    let Some(contents) = pragma_contents(comment) else { return Vec::new() };
    let mut words = contents.split([' ', ',', '\n', '\r', '\t']).filter(|word| !word.is_empty());
    let is_language = words.next().is_some_and(|keyword| keyword.eq_ignore_ascii_case("LANGUAGE"));

    let mut requests = Vec::new();
    for word in words {
        if is_language {
            requests.push(Request { word, name: word });
        } else if let Some(name) = word.strip_prefix("-X") {
            requests.push(Request { word, name });
        } else if word == "-cpp" {
            requests.push(Request { word, name: "CPP" });
        }
    }
    requests
}

/// Where `part`, which is a slice of `whole`, starts in it.
fn offset_within(whole: &str, part: &str) -> usize {
    debug_assert!(whole.as_bytes().as_ptr_range().contains(&part.as_ptr()));
    part.as_ptr().addr() - whole.as_ptr().addr()
}

#[cfg(test)]
mod tests {
    use super::super::extensions::Extension;
    use super::*;

    fn read(text: &str) -> Result<Extensions, Diagnostic> {
        let mut extensions = Extensions::default();
        extensions.read_pragmas(text, 100)?;
        Ok(extensions)
    }

    #[test]
    fn pragmas_are_read_up_to_the_first_token() {
        let text = "#!sh\n-- a\n{- b -} {-# language GADTs,\n Strict #-} {-# OPTIONS_GHC -O2 -cpp -XLambdaCase #-}\n\
            x {-# LANGUAGE TupleSections #-}";
        let extensions = read(text).unwrap();
        for extension in [Extension::GADTs, Extension::Strict, Extension::Cpp, Extension::LambdaCase] {
            assert!(extensions.has(extension), "{extension:?}");
        }
        assert!(!extensions.has(Extension::TupleSections));
    }

    #[test]
    fn an_unknown_extension_is_refused_at_its_word() {
        let expected = Diagnostic::new(Span::new(113..121), "the extension `Arrows` is not supported");
        assert_eq!(read(" {-# OPTIONS -XArrows #-}").err(), Some(expected));
    }
}
