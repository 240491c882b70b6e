//! What every part of inference works on: the database, and what is assumed at the place being checked.

use super::gadt::Conflict;
use super::trace::{Event, Logged, Recorder};
use crate::haskell::core::{
    CastId, Checked, Database, EvidenceId, EvidenceTable, MAX_TYPE_STEPS, ModuleId, Printer, Refinements, Tables, Term,
    TermKind, TypeTable,
};
use crate::haskell::syntax::Extension;
use crate::unify::{Clash, Level, Ty};
use kontra_cps::{Diagnostic, Span};

/// A constraint that holds, with its dictionary.
#[derive(Clone, Copy)]
pub(super) struct Given {
    pub(super) constraint: Ty,
    pub(super) evidence: EvidenceId,
}

/// What the enclosing signatures and patterns provide. An inner scope holds all that the one around it does.
#[derive(Clone, Copy, Default)]
pub(super) struct Assumptions<'a> {
    /// The innermost come first.
    pub(super) givens: &'a [Given],
    /// Those of `givens` that applied a variable when they were assumed, so that their superclasses were not known.
    pub(super) open_givens: &'a [Given],
    pub(super) refinements: Refinements<'a>,
    /// Whether a pattern has provided an equality that cannot hold, so that it never matches.
    pub(super) is_contradictory: bool,
    /// The variables that occur in the context of a signature, and not in its type.
    pub(super) context_variables: &'a [Ty],
}

/// A place in the program, as far as types are concerned.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) assumptions: Assumptions<'a>,
    pub(super) level: Level,
}

pub(crate) struct Context<'c, 'a> {
    pub(super) tables: &'c mut Tables<'a>,
    pub(super) types: &'c mut TypeTable<'a>,
    pub(super) evidence: &'c mut EvidenceTable<'a>,
    pub(super) assumptions: Assumptions<'a>,
    /// The types that did not unify, if that is why the check has just failed.
    pub(super) conflict: Option<Conflict>,
    /// The module whose code is being checked.
    module: ModuleId,
    recorder: Option<&'c mut Recorder<'a>>,
}

/// Scopes.
impl<'c, 'a> Context<'c, 'a> {
    pub(crate) fn new(db: &'c mut Database<'a>, module: ModuleId) -> Self {
        let Database { tables, types, evidence } = db;
        Self { tables, types, evidence, assumptions: Assumptions::default(), conflict: None, module, recorder: None }
    }

    /// This context, for a shorter time.
    pub(super) fn reborrow(&mut self) -> Context<'_, 'a> {
        Context {
            tables: self.tables,
            types: self.types,
            evidence: self.evidence,
            assumptions: self.assumptions,
            conflict: None,
            module: self.module,
            recorder: self.recorder.as_deref_mut(),
        }
    }

    pub(super) fn module(&self) -> ModuleId {
        self.module
    }

    pub(super) fn is_library(&self) -> bool {
        self.tables[self.module].is_library
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.tables[self.module].extensions.has(extension)
    }

    pub(super) fn require(&self, extension: Extension, what: &str, span: Span) -> Checked {
        self.tables[self.module].extensions.require(extension, what, span)
    }

    pub(super) fn scope(&self) -> Scope<'a> {
        Scope { assumptions: self.assumptions, level: self.types.level() }
    }

    pub(super) fn set_scope(&mut self, scope: Scope<'a>) {
        self.assumptions = scope.assumptions;
        self.types.set_level(scope.level);
    }

    /// Runs a check at the top level of a module, with nothing assumed and with a budget of steps of its own. If it
    /// fails, what it learnt is undone.
    pub(super) fn at_top_level<T>(
        &mut self,
        module: ModuleId,
        check: impl FnOnce(Context<'_, 'a>) -> Checked<T>,
    ) -> Checked<T> {
        let outer_level = self.types.level();
        let outer_steps = self.types.steps();
        let mark = self.types.mark();
        self.types.set_level(0);
        self.types.reset_steps();

        let result = check(Context {
            tables: self.tables,
            types: self.types,
            evidence: self.evidence,
            assumptions: Assumptions::default(),
            conflict: None,
            module,
            recorder: self.recorder.as_deref_mut(),
        });

        if result.is_err() {
            self.types.undo(mark);
        }
        self.types.set_level(outer_level);
        // A check that failed for lack of steps leaves the budget exhausted, which tells the caller to give up.
        if result.is_ok() || !self.types.is_exhausted() {
            self.types.restore_steps(outer_steps);
        }
        result
    }
}

/// Types, under the equalities in scope.
impl<'a> Context<'_, 'a> {
    pub(super) fn printer(&self) -> Printer<'_, 'a> {
        Printer::new(self.tables, self.types)
    }

    /// A type or a class of the library's base, applied to arguments.
    pub(super) fn known(&mut self, name: &'static str, arguments: &[Ty]) -> Ty {
        self.types.apply_constructor(self.tables.known_type(name), arguments)
    }

    pub(super) fn superclasses_of(&mut self, constraint: Ty) -> Vec<Ty> {
        self.tables.superclasses_of(self.types, constraint)
    }

    /// A type with every refined variable replaced by what it equals.
    pub(super) fn normal_form(&mut self, ty: Ty) -> Ty {
        self.types.normal_form(ty, self.assumptions.refinements.equalities())
    }

    pub(super) fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let equalities = self.assumptions.refinements.equalities();
        self.types.unify_under(left, right, equalities, |_, _, _| {})
    }

    /// Unifies two types if that is possible, and otherwise changes nothing.
    pub(super) fn try_unify(&mut self, left: Ty, right: Ty) -> bool {
        let mark = self.types.mark();
        let is_unified = self.unify(left, right).is_ok();
        if !is_unified {
            self.types.undo(mark);
        }
        is_unified
    }

    /// Fails if the budget of steps has run out, after which nothing that was found can be trusted.
    pub(super) fn check_size(&self, span: Span) -> Checked {
        if self.types.take_step() {
            return Ok(());
        }
        let message = format!("the types here are too large: checking them passed the limit of {MAX_TYPE_STEPS} steps");
        Err(Diagnostic::new(span, message))
    }

    /// Unifies two types, or reports that they differ. `what` names the thing that has the type `found`.
    pub(super) fn expect(&mut self, what: &str, span: Span, found: Ty, expected: Ty) -> Checked {
        match self.unify(found, expected) {
            Ok(()) => self.check_size(span),
            Err(clash) => {
                self.note_clash(&clash);
                Err(self.mismatch(what, span, found, expected, clash))
            }
        }
    }

    /// Keeps a clash that ends the check, for the trace and for a search that may repair it.
    pub(super) fn note_clash(&mut self, clash: &Clash) {
        self.record(|| Event::Clash);
        self.conflict = Some(Conflict::new(self.types, clash, self.assumptions.refinements.equalities()));
    }

    /// The cast between two types that unify, if they may do so only because of the equalities in scope.
    pub(super) fn coercion(&mut self, from: Ty, to: Ty) -> Option<CastId> {
        let refinements = self.assumptions.refinements;
        if refinements.is_empty() || self.types.same(from, to) {
            return None;
        }
        Some(self.evidence.add_cast(from, to, refinements))
    }

    /// A term of type `from`, as one of type `to`.
    pub(super) fn cast(&mut self, term: Term<'a>, from: Ty, to: Ty) -> Term<'a> {
        match self.coercion(from, to) {
            Some(cast) => self.tables.term(term.span, TermKind::Cast(term, cast)),
            None => term,
        }
    }
}

/// The trace for `kontra explain`.
impl<'c, 'a> Context<'c, 'a> {
    pub(super) fn with_recorder(self, recorder: Option<&'c mut Recorder<'a>>) -> Self {
        Self { recorder, ..self }
    }

    /// Logs a step of inference. The event is made only if there is a recorder.
    pub(super) fn record(&mut self, event: impl FnOnce() -> Event<'a>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(self.types, self.tables.arena, self.assumptions.refinements.equalities(), event());
        }
    }

    pub(super) fn log_position(&self) -> usize {
        self.recorder.as_ref().map_or(0, |recorder| recorder.position())
    }

    /// Removes the later events from the log, and gives them.
    pub(super) fn take_log_since(&mut self, position: usize) -> Vec<Logged<'a>> {
        self.recorder.as_mut().map_or_else(Vec::new, |recorder| recorder.take_since(position))
    }

    pub(super) fn put_back_log(&mut self, events: Vec<Logged<'a>>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.put_back(events);
        }
    }

    /// Records what a search found. The text is made only if there is a recorder.
    pub(super) fn remark(&mut self, text: impl FnOnce(Printer) -> String) {
        if let Some(recorder) = &mut self.recorder {
            recorder.remark(text(Printer::new(self.tables, self.types)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_mismatch_names_the_parts_that_differ() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let found = fixture.ty("[Int]");
        let expected = fixture.ty("[Double]");
        let mut cx = Context::new(&mut fixture.db, BASE);
        let fault = cx.expect("this", Span::default(), found, expected).unwrap_err();
        assert_eq!(fault.message, "this has type `[Int]`, but `[Double]` is expected here");
        assert_eq!(fault.notes, ["`Int` is not `Double`"]);
    }

    #[test]
    fn a_failed_attempt_leaves_nothing_solved() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let left = fixture.ty("(a, a)");
        let right = fixture.ty("(Int, Char)");
        let mut cx = Context::new(&mut fixture.db, BASE);
        assert!(!cx.try_unify(left, right));
        let failed = cx.at_top_level(BASE, |mut cx| cx.expect("this", Span::default(), left, right));
        assert!(failed.is_err());
        assert_eq!(cx.printer().show(left), "(a, a)");
    }
}
