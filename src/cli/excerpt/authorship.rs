//! Tells the user's code from the library's, before or after any passes.
//!
//! Names cannot do this, since passes inline functions and lift anonymous ones to the top level. But a command keeps
//! its span wherever it is moved or copied.

use super::outline::spans_of;
use crate::cli::source::Source;
use kontra_cps::{Binding, Program, Span, Var};
use kontra_frontend::haskell::LIBRARY_PREFIX;
use std::collections::HashSet;

pub(in crate::cli) struct Authorship {
    /// Every span of the converted program.
    spans: HashSet<Span>,
    /// Those that the user wrote.
    own_spans: HashSet<Span>,
    /// The names of the user's top-level bindings.
    own_names: HashSet<String>,
}

impl Authorship {
    /// Reads a program that no pass has changed.
    pub(in crate::cli) fn of(converted: &Program, source: &Source) -> Self {
        let mut spans = HashSet::from([Span::default()]);
        spans.extend(converted.descendants(converted.root()).map(|id| converted.span(id)));
        spans.extend((0..converted.variable_count() as u32).map(|number| converted.var_span(Var::from_u32(number))));

        // The prefix counts in any language, so that the printed IR of a Haskell program still has a library.
        let mut own_spans = HashSet::new();
        let mut own_names = HashSet::new();
        for id in converted.spine(converted.root()) {
            if converted[id].group().is_none() {
                own_spans.extend(converted.descendants(id).map(|inner| converted.span(inner)));
            }
            for binding in converted[id].bindings() {
                let name = converted.name(binding.var);
                if !name.starts_with(LIBRARY_PREFIX) {
                    own_spans.extend(spans_of(converted, binding));
                    own_names.insert(name.to_owned());
                }
            }
        }

        // Conversion has already inlined the smallest functions of the library into the user's.
        own_spans.retain(|&span| span != Span::default() && source.is_own_file(source.sources.file(span)));
        Self { spans, own_spans, own_names }
    }

    /// Whether a span points into some other text than the source, as it does once the IR has been printed and read
    /// back.
    pub(in crate::cli) fn is_foreign(&self, span: Span) -> bool {
        !self.spans.contains(&span)
    }

    /// Whether a program's spans still point into the source. If some do not, the rest can only do so by chance.
    pub(in crate::cli) fn has_source_spans(&self, program: &Program) -> bool {
        program.descendants(program.root()).all(|id| !self.is_foreign(program.span(id)))
    }

    pub(in crate::cli) fn is_own(&self, span: Span) -> bool {
        self.own_spans.contains(&span)
    }

    /// Whether the user wrote a binding, or any command inside it.
    pub(in crate::cli) fn has_own_code(&self, program: &Program, binding: &Binding) -> bool {
        if self.is_foreign(program.var_span(binding.var)) {
            return self.own_names.contains(program.name(binding.var));
        }
        spans_of(program, binding).any(|span| self.is_own(span))
    }
}
