//! Checks the clauses of a function or of a `case`.

use super::BodyChecker;
use crate::haskell::core::{Body, Checked, Clause, Match, Scrutinees, TermKind};
use crate::haskell::infer::gadt::Survey;
use crate::haskell::infer::trace::{Event, Subject};
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};

impl<'a> BodyChecker<'_, 'a> {
    pub(super) fn check_match(&mut self, cases: Match<'a>, parameters: &[Ty], result: Ty) -> Checked<Match<'a>> {
        if cases.clauses.is_empty() {
            self.cx.tables.forced_types.extend(parameters);
        }
        let mut scrutinees = None;
        let mut surveyed = None;
        if self.cx.tables.matches_on_gadt(cases.clauses) || self.is_empty_match_on_gadt(cases, parameters) {
            let types = self.cx.tables.slice(parameters);
            let equalities = self.cx.assumptions.refinements.equalities();
            scrutinees = Some(&*self.cx.tables.arena.alloc(Scrutinees { types, equalities }));
            surveyed = self.survey.as_mut().map(Survey::start_match);
        }

        let mut clauses = Vec::with_capacity(cases.clauses.len());
        for &clause in cases.clauses {
            if surveyed.is_some() {
                self.survey_part(|this| this.check_clause(clause, parameters, result, surveyed));
            } else {
                clauses.push(self.check_clause(clause, parameters, result, None)?);
            }
        }
        Ok(Match { clauses: self.cx.tables.slice(&clauses), scrutinees, ..cases })
    }

    /// Such a match claims that no constructor can have its scrutinee's indices.
    fn is_empty_match_on_gadt(&mut self, cases: Match<'a>, parameters: &[Ty]) -> bool {
        let ([], &[scrutinee]) = (cases.clauses, parameters) else { return false };
        let scrutinee = self.cx.normal_form(scrutinee);
        let Some(data) = self.cx.types.head(scrutinee) else { return false };
        self.cx.tables[data].constructors.iter().any(|&con| self.cx.tables[con].refines())
    }

    /// `surveyed` is the number that the survey has for the match, if it has one.
    fn check_clause(
        &mut self,
        clause: Clause<'a>,
        parameters: &[Ty],
        result: Ty,
        surveyed: Option<usize>,
    ) -> Checked<Clause<'a>> {
        let outer = self.snapshot();
        self.cx.record(|| Event::Enter(Subject::Clause(clause), result));
        let mut patterns = Vec::with_capacity(parameters.len());
        for (&pattern, &ty) in clause.patterns.iter().zip(parameters) {
            patterns.push(self.check_pattern(pattern, ty)?);
        }
        if let Some(number) = surveyed
            && let Some(survey) = &mut self.survey
        {
            survey.note_clause(self.cx.types, number, self.cx.assumptions.refinements.equalities());
        }
        let body = self.check_body(clause.body, result)?;
        self.cx.record(|| Event::Leave);
        self.leave(outer);
        Ok(Clause { patterns: self.cx.tables.slice(&patterns), body, span: clause.span })
    }

    /// Warns that a pattern never matches, since it needs two types to be equal that are not.
    pub(super) fn note_contradiction(&mut self, span: Span, found: Ty, needed: Ty) {
        self.cx.assumptions.is_contradictory = true;
        if self.cx.is_library() {
            return;
        }
        let found = self.cx.normal_form(found);
        let printer = self.cx.printer();
        let mut names = printer.names_for(&[found, needed]);
        let mut show = |ty| printer.show_with(ty, &mut names);
        let note = format!("it matches only if `{}` is `{}`", show(found), show(needed));
        self.cx.tables.warnings.push(Diagnostic::new(span, "this pattern is inaccessible").note(note));
    }

    /// A body that is never reached becomes `undefined`. As in GHC, its types must fit, but it needs no instances.
    pub(super) fn check_inaccessible(&mut self, body: &Body<'a>, expected: Ty) -> Checked<&'a Body<'a>> {
        let start = self.snapshot();
        self.cx.assumptions.is_contradictory = false;
        self.check_body(body, expected)?;
        self.solver.discard_since(start.wanted);

        self.cx.assumptions.is_contradictory = false;
        let undefined = TermKind::Var(self.cx.tables.known_var("undefined"));
        let checked = self.check(self.cx.tables.term(Span::default(), undefined), expected)?;
        self.leave(start);
        Ok(self.cx.tables.body(Body::Result(checked)))
    }

    /// Checks a part of a function for the survey. If it fails, that is noted, and nothing is learnt from it. The term is
    /// not kept, since a proposal that passes is checked again.
    pub(super) fn survey_part<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) {
        let start = self.snapshot();
        let outer_guesses = self.guesses;
        self.cx.conflict = None;
        if check(self).is_err() {
            let survey = self.survey.as_mut().expect("a proposal is being tried");
            survey.note_failure(self.cx.conflict.take(), !self.guesses.is_empty());
            self.roll_back(start);
        }
        self.guesses = outer_guesses;
    }
}
