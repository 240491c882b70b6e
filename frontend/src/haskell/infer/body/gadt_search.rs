//! Checks the proposals of a GADT [`Search`], and takes the best or blames the clause that is wrong.

use super::BodyChecker;
use crate::haskell::core::{Binding, Checked, Scheme, prefix_form};
use crate::haskell::infer::assumptions::Guesses;
use crate::haskell::infer::coverage::count_missing_gadt_cases;
use crate::haskell::infer::gadt::{Conflict, Goal, Proposal, Search, Solution, Survey};
use kontra_cps::Diagnostic;

/// If more clauses than this are wrong under every type, then what the others agree on is not worth looking for.
const MAX_WRONG_CLAUSES: usize = 3;

pub(super) enum Searched<'a> {
    /// The checked bindings.
    Found(Vec<Binding<'a>>),
    /// The error under the type that most clauses agree on.
    Blamed(Diagnostic),
    /// There is no type. An enclosing search may find one by repairing this conflict.
    Nothing(Option<Conflict>),
}

impl<'a> BodyChecker<'_, 'a> {
    /// `has_failed` says that ordinary inference has, so that someone must be blamed if there is no type.
    pub(super) fn search_gadt(&mut self, group: &[Binding<'a>], has_failed: bool) -> Searched<'a> {
        let preferred = self.history.preferred_rank(group);
        let goal = match preferred {
            Some(preferred) => Goal::Another { rejected: self.history.rejected_proposals(group), preferred },
            None => Goal::Best,
        };
        let mut search = self.explore(group, goal);
        if let Some(second) = search.with_untied_start(&mut self.cx) {
            let second = self.finish_search(group, second);
            if second.generalises(self.cx.types, &search) {
                search = second;
            }
        }
        if let Some(&best) = search.solutions(self.cx.types).first() {
            if !self.effort.is_inside_attempt() {
                self.remark_on_steps(&search, best);
            }
            let Ok(checked) = self.check_proposal(group, best.proposal.clone()) else { return Searched::Nothing(None) };
            if preferred.is_none()
                && let Some(rival) = search.rival(&self.cx)
            {
                self.warn_of_choice(group, best, rival);
            }
            self.history.accept(group, best.clone());
            return Searched::Found(checked);
        }

        let outer_conflict = search.into_outer_conflict();
        if !has_failed || preferred.is_some() || (outer_conflict.is_some() && self.effort.is_inside_attempt()) {
            return Searched::Nothing(outer_conflict);
        }
        match self.blame(group) {
            Some(fault) => Searched::Blamed(fault),
            None => Searched::Nothing(outer_conflict),
        }
    }

    fn explore(&mut self, group: &[Binding<'a>], goal: Goal<'a>) -> Search<'a> {
        let search = Search::new(&mut self.cx, group, goal);
        self.finish_search(group, search)
    }

    /// Checks proposals until the search has no more.
    fn finish_search(&mut self, group: &[Binding<'a>], mut search: Search<'a>) -> Search<'a> {
        while let Some(proposal) = search.next(self.cx.types) {
            if self.attempt(|this| this.try_proposal(group, proposal, &mut search)).is_none() {
                break;
            }
        }
        search
    }

    fn try_proposal(&mut self, group: &[Binding<'a>], proposal: Proposal<'a>, search: &mut Search<'a>) {
        let survey = self.survey_proposal(group, &proposal);
        if search.is_ruled_out_by(&survey) {
            return;
        }
        if survey.has_failures() {
            search.report_failures(&mut self.cx, &survey);
            return;
        }

        // Only now are the class constraints worth solving.
        let start = self.snapshot();
        let Ok(checked) = self.check_proposal(group, proposal) else {
            search.report_class_error(&mut self.cx, &survey);
            return;
        };
        let mut missing = 0;
        let mut with_contexts = Vec::new();
        for binding in checked {
            missing += count_missing_gadt_cases(self.cx.tables, self.cx.types, binding.term);
            with_contexts.push(self.cx.tables[binding.var].scheme.expect("the binding has been checked"));
        }
        self.roll_back(start);
        search.report_success(&mut self.cx, &survey, with_contexts, missing);
    }

    /// Checks each clause under a proposal, and learns nothing.
    fn survey_proposal(&mut self, group: &[Binding<'a>], proposal: &[Scheme<'a>]) -> Survey {
        let start = self.snapshot();
        for (binding, &scheme) in group.iter().zip(proposal) {
            self.cx.tables[binding.var].scheme = Some(scheme);
        }
        self.guesses = Guesses::default();
        self.survey = Some(Survey::default());
        for (member, (&binding, &scheme)) in group.iter().zip(proposal).enumerate() {
            if let Some(survey) = &mut self.survey {
                survey.start_member(member);
            }
            self.survey_part(|this| this.check_against_scheme(binding, scheme));
        }
        self.roll_back(start);
        self.survey.take().expect("a nested search puts back the survey that it found")
    }

    /// The first error under the type that the most clauses agree on.
    fn blame(&mut self, group: &[Binding<'a>]) -> Option<Diagnostic> {
        for tolerance in 1..=MAX_WRONG_CLAUSES {
            let search = self.explore(group, Goal::Agreement(tolerance));
            let Some(&agreed) = search.solutions(self.cx.types).first() else { continue };
            let fault = self.error_under(group, agreed.proposal.clone()).err()?;
            let declaration = self.declaration(group[0], agreed.proposal[0]);
            return Some(fault.note(format!("the rest of the definition suggests `{declaration}`")));
        }
        None
    }

    /// Checks a proposal that is expected to fail. Its steps stay in the trace, so that `explain` shows the error.
    fn error_under(&mut self, group: &[Binding<'a>], mut proposal: Proposal<'a>) -> Checked {
        let start = self.snapshot();
        let outcome = self.check_as_signatures(group, &mut proposal).map(drop);
        let log = self.cx.take_log_since(start.log);
        self.roll_back(start);
        if outcome.is_err() {
            self.cx.put_back_log(log);
        }
        outcome
    }

    fn warn_of_choice(&mut self, group: &[Binding<'a>], chosen: &Solution<'a>, rival: &Solution<'a>) {
        for ((&binding, &own), &other) in group.iter().zip(&chosen.proposal).zip(&rival.proposal) {
            let taken = self.declaration(binding, own);
            let possible = self.declaration(binding, other);
            if taken != possible {
                let name = self.cx.tables[binding.var].name;
                let warning = Diagnostic::new(
                    name.span,
                    format!("`{name}` has more than one type, and none is the most general"),
                )
                .note(format!("it is taken to be `{taken}`; write that signature if it is what you mean"))
                .note(format!("it could also be `{possible}`"));
                self.cx.tables.warnings.push(warning);
                return;
            }
        }
    }

    fn declaration(&self, binding: Binding<'a>, scheme: Scheme<'a>) -> String {
        let name = prefix_form(self.cx.tables[binding.var].name.text);
        format!("{name} :: {}", self.cx.printer().show_scheme(scheme))
    }

    fn remark_on_steps(&mut self, search: &Search<'a>, solution: &Solution<'a>) {
        self.cx.remark(|printer| {
            let mut text = String::from(
                "the types that were tried on the way, each repaired for a clause that fails under the last:",
            );
            for proposal in search.steps_to(solution) {
                let schemes: Vec<String> = proposal.iter().map(|&scheme| printer.show_scheme(scheme)).collect();
                text += &format!("\n  {}", schemes.join(", and "));
            }
            text
        });
    }
}
