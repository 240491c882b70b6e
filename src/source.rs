//! Reads the input, and quotes it in diagnostics.

use crate::{Failure, Input, Language, other};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use kontra_cps::{Diagnostic, Span};

pub(crate) struct Source {
    name: String,
    pub(crate) text: String,
    pub(crate) language: Language,
}

impl Source {
    pub(crate) fn read(input: &Input) -> Result<Self, Failure> {
        let name = input.file.display().to_string();
        let language = match (input.lang, input.file.extension().and_then(|extension| extension.to_str())) {
            (Some(language), _) => language,
            (None, Some("lam" | "in")) => Language::Lam,
            (None, Some("cps")) => Language::Cps,
            _ => return Err(Failure::Usage(format!("{name} is not a .lam or .cps file; give --lang"))),
        };
        let bytes = if name == "-" {
            std::io::read_to_string(std::io::stdin()).map(String::into_bytes)
        } else {
            std::fs::read(&input.file)
        };
        let bytes = bytes.map_err(|error| other(format!("cannot read {name}: {error}")))?;
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned();
        Ok(Self { name, text, language })
    }

    pub(crate) fn locate<T>(&self, result: Result<T, Diagnostic>) -> Result<T, Failure> {
        result.map_err(|fault| Failure::Source(self.render(&fault)))
    }

    pub(crate) fn render(&self, fault: &Diagnostic) -> String {
        let labels = fault.labels.iter().filter(|(span, _)| *span != Span::default());
        let snippet = Snippet::source(&self.text)
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(fault.span.range()))
            .annotations(labels.map(|(span, text)| AnnotationKind::Context.span(span.range()).label(text)));
        let notes = fault.notes.iter().map(|note| Level::NOTE.message(note));
        Renderer::plain().render(&[Level::ERROR.primary_title(&fault.message).element(snippet).elements(notes)])
    }
}
