//! The trace that `kontra explain` prints. Inference calls these hooks, which return at once unless it is on.

use super::show::Names;
use super::{Checker, Ty};
use crate::explanation::Explanation;
use crate::haskell::term::Binding;
use kontra_cps::{Diagnostic, Span};

#[derive(Default)]
pub(crate) struct Trace {
    /// The binding asked for, or none for all of the main module.
    wanted: Option<String>,
    names: Names,
    is_on: bool,
    pub(crate) explanations: Vec<Explanation>,
}

impl<'a> Checker<'a> {
    pub(crate) fn explain(&mut self, name: Option<&str>) {
        self.trace = Some(Trace { wanted: name.map(str::to_owned), ..Trace::default() });
    }

    fn record(&mut self, event: impl FnOnce(&mut Explanation, &mut dyn FnMut(Ty) -> String)) {
        let Some(mut trace) = self.trace.take_if(|trace| trace.is_on) else { return };
        if let Some(explanation) = trace.explanations.last_mut() {
            event(explanation, &mut |ty| self.show(ty, &mut trace.names));
        }
        self.trace = Some(trace);
    }

    pub(super) fn start_trace(&mut self, part: &[Binding<'a>]) -> bool {
        let Some(trace) = &mut self.trace else { return false };
        let names: Vec<_> =
            part.iter().map(|binding| self.tables[binding.var].name.text).filter(|name| !name.is_empty()).collect();
        trace.is_on = trace.wanted.as_deref().map_or(!names.is_empty(), |wanted| names.contains(&wanted));
        trace.names = Names::default();
        trace.names.is_numbered = true;
        trace.explanations.extend(trace.is_on.then(|| Explanation::new(names.join(", "))));
        trace.is_on
    }

    pub(super) fn end_trace(&mut self, is_traced: bool, part: &[Binding<'a>], fault: Option<&Diagnostic>) {
        if is_traced {
            let line = |binding: &Binding| {
                Some(format!(
                    "{} :: {}",
                    self.tables[binding.var].name,
                    self.show_scheme(self.tables[binding.var].scheme?)
                ))
            };
            let outcome = fault.map_or_else(
                || Ok(part.iter().filter_map(line).collect::<Vec<_>>().join("\n")),
                |fault| Err(fault.message.clone()),
            );
            self.record(|explanation, _| explanation.conclude(outcome));
            self.suspend_trace();
        }
    }

    /// Keeps the many attempts of a search out of the trace. Tells whether it was on.
    pub(super) fn suspend_trace(&mut self) -> bool {
        self.trace.as_mut().is_some_and(|trace| std::mem::take(&mut trace.is_on))
    }

    pub(super) fn resume_trace(&mut self, was_on: bool) {
        self.trace.iter_mut().for_each(|trace| trace.is_on = was_on);
    }

    /// What a search found. It is recorded while the trace is suspended.
    pub(super) fn trace_note(&mut self, lines: impl FnOnce(&Self) -> Vec<String>) {
        if self.trace.as_ref().is_some_and(|trace| trace.explanations.last().is_some_and(Explanation::is_open)) {
            let lines = lines(self);
            self.trace
                .iter_mut()
                .filter_map(|trace| trace.explanations.last_mut())
                .for_each(|explanation| explanation.remark(&lines));
        }
    }

    /// Gives back the type that is expected of the term.
    pub(super) fn trace_enter(&mut self, span: Span, expected: Ty) -> Ty {
        self.record(|explanation, show| explanation.enter(span, show(expected)));
        expected
    }

    pub(super) fn trace_leave(&mut self) {
        self.record(|explanation, _| explanation.leave());
    }

    /// A name with its type, as a leaf, unless it is the whole term.
    pub(super) fn trace_head(&mut self, span: Span, ty: Ty, arguments: usize) {
        if arguments > 0 {
            self.trace_enter(span, ty);
            self.trace_leave();
        }
    }

    pub(super) fn trace_equation(&mut self, left: Ty, right: Ty) {
        self.record(|explanation, show| explanation.equation(show(left), show(right)));
    }

    pub(super) fn trace_solution(&mut self, meta: Ty, ty: Ty) {
        self.record(|explanation, show| explanation.solution(show(meta), show(ty)));
    }
}
