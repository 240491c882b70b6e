//! Recognises a variable from one stage to the next.
//!
//! Passes renumber variables, but a variable and all its copies keep their name and their span. That pair is their
//! *origin*. So a function has the same origin as the workers that are made from it.

use crate::cli::excerpt::authorship::Authorship;
use crate::cli::excerpt::outline::Outline;
use kontra_cps::{Program, Span, Var};
use std::collections::HashMap;

pub(super) type OriginId = usize;

#[derive(PartialEq, Eq, Hash)]
struct Origin {
    name: String,
    span: Span,
}

#[derive(Default)]
pub(super) struct Origins {
    ids: HashMap<Origin, OriginId>,
    /// The last variable that was printed under each name in the previous stage. No later variable can take the name
    /// of a top-level one, so this is exact for those.
    by_printed_name: HashMap<String, OriginId>,
}

impl Origins {
    /// The origin of each variable of the next stage.
    pub(super) fn identify(
        &mut self,
        program: &Program,
        outline: &Outline,
        authorship: &Authorship,
    ) -> HashMap<Var, OriginId> {
        let previous = std::mem::take(&mut self.by_printed_name);
        let has_source_spans = authorship.has_source_spans(program);
        let mut origins = HashMap::new();
        for number in 0..outline.line_count() {
            for &(_, var) in outline.line(number).mentions {
                if origins.contains_key(&var) {
                    continue;
                }
                let name = program.name(var);
                let span = program.var_span(var);

                // A pass that prints the IR and reads it back loses the spans, and leaves only the printed names.
                let inherited = if has_source_spans { None } else { previous.get(name).copied() };
                let unused = self.ids.len();
                let id = *self.ids.entry(Origin { name: name.into(), span }).or_insert(inherited.unwrap_or(unused));
                origins.insert(var, id);
                self.by_printed_name.insert(outline.name(var).trim_matches('`').into(), id);
            }
        }
        origins
    }
}
