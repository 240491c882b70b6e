//! The trace that `kontra explain` prints.

use crate::Explanation;
use crate::haskell::core::{Binding, Database, Printer, Tables, VariableNames};
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};

/// The explanations of a whole compilation.
pub(crate) struct Trace {
    /// The name of the one binding to explain. Without it, every binding that has a name is explained.
    only: Option<String>,
    explanations: Vec<Explanation>,
}

impl Trace {
    pub(crate) fn new(only: Option<&str>) -> Self {
        Self { only: only.map(str::to_owned), explanations: Vec::new() }
    }

    pub(crate) fn into_explanations(self) -> Vec<Explanation> {
        self.explanations
    }

    /// A recorder for a binding group, if the group is to be explained.
    pub(super) fn start(&self, tables: &Tables, group: &[Binding]) -> Option<Recorder> {
        let mut names: Vec<_> = group.iter().map(|binding| tables[binding.var].name.text).collect();
        names.retain(|name| !name.is_empty());
        let is_wanted = match &self.only {
            Some(only) => names.contains(&only.as_str()),
            None => !names.is_empty(),
        };
        if !is_wanted {
            return None;
        }
        Some(Recorder { explanation: Explanation::new(names.join(", ")), names: VariableNames::numbered(), pauses: 0 })
    }

    /// Ends a group's explanation with its fault, or else with the types that it was given.
    pub(super) fn finish(&mut self, recorder: Recorder, db: &Database, group: &[Binding], fault: Option<&Diagnostic>) {
        let mut explanation = recorder.explanation;
        explanation.conclude(match fault {
            None => Ok(signatures(db, group)),
            Some(fault) => Err(fault.message.clone()),
        });
        self.explanations.push(explanation);
    }

    pub(super) fn count(&self) -> usize {
        self.explanations.len()
    }

    /// Drops the later explanations, whose bindings are going to be checked again.
    pub(super) fn truncate(&mut self, count: usize) {
        self.explanations.truncate(count);
    }
}

fn signatures(db: &Database, group: &[Binding]) -> String {
    let mut lines = Vec::new();
    for binding in group {
        let variable = &db.tables[binding.var];
        if let Some(scheme) = variable.scheme {
            lines.push(format!("{} :: {}", variable.name, db.printer().show_scheme(scheme)));
        }
    }
    lines.join("\n")
}

/// One step of inference.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A term is reached, with the type that is expected of it.
    Enter(Span, Ty),
    Leave,
    /// A name is given a type.
    Leaf(Span, Ty),
    Equation(Ty, Ty),
    Solution {
        unknown: Ty,
        solution: Ty,
    },
}

/// Writes the explanation of one binding group.
pub(super) struct Recorder {
    explanation: Explanation,
    names: VariableNames,
    /// How many searches are under way. Their many attempts are kept out of the explanation.
    pauses: u32,
}

impl Recorder {
    pub(super) fn record(&mut self, printer: Printer, event: Event) {
        if self.pauses > 0 {
            return;
        }
        let mut show = |ty| printer.show_with(ty, &mut self.names);
        match event {
            Event::Enter(span, ty) => self.explanation.enter(span, show(ty)),
            Event::Leave => self.explanation.leave(),
            Event::Leaf(span, ty) => self.explanation.leaf(span, show(ty)),
            Event::Equation(left, right) => self.explanation.equation(&show(left), &show(right)),
            Event::Solution { unknown, solution } => self.explanation.solution(&show(unknown), &show(solution)),
        }
    }

    /// Records what a search found, even while the recorder is paused.
    pub(super) fn remark(&mut self, text: String) {
        self.explanation.remark(text);
    }

    pub(super) fn pause(&mut self) {
        self.pauses += 1;
    }

    pub(super) fn resume(&mut self) {
        self.pauses -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sources;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_paused_recorder_takes_only_remarks() {
        let arena = Bump::new();
        let source = "f x = x";
        let mut fixture = Fixture::new(&arena, source);
        let group = fixture.binding_group("f");
        let first = fixture.ty("[a]");
        let second = fixture.ty("Int");
        let db = &fixture.db;
        assert!(Trace::new(Some("g")).start(&db.tables, group).is_none());

        let mut trace = Trace::new(Some("f"));
        let mut recorder = trace.start(&db.tables, group).unwrap();
        recorder.record(db.printer(), Event::Equation(first, first));
        recorder.pause();
        recorder.record(db.printer(), Event::Equation(second, second));
        recorder.remark("a proposal".into());
        recorder.resume();
        trace.finish(recorder, db, group, None);

        let text = trace.into_explanations()[0].render(&Sources::new("test", source.into()));
        assert!(text.contains("1) [t1]  =  [t1]") && text.contains("a proposal") && !text.contains("Int"), "{text}");
    }
}
