//! "Propose, then check": what is tried for bindings without signatures when Damas-Milner is not enough.
//!
//! A proposal is accepted only by the ordinary check against a signature, so no guess can make the types unsound.

use super::bindings::{Recursion, is_fully_general};
use super::gadt_search::Searched;
use super::{BodyChecker, Snapshot};
use crate::haskell::core::{Binding, Checked, MAX_TYPE_STEPS, Part, Scheme, TermKind};
use crate::haskell::infer::assumptions::Guesses;
use crate::haskell::infer::gadt::Proposal;
use kontra_cps::Diagnostic;

/// Nested bindings multiply the attempts, so those of one top-level binding get only this many steps on types in all.
const MAX_EFFORT: u64 = 2 * MAX_TYPE_STEPS;
/// An attempt counts as at least this many, for the work that is not on types.
const MIN_EFFORT: u64 = 1000;
/// Inference for polymorphic recursion is undecidable, so Mycroft's iteration is cut off. It gets one more round
/// for each function of a group, since what is learnt may have to pass through them all.
const MAX_ITERATIONS: usize = 8;
/// Under polymorphic recursion, each constraint that is added to a proposal may call for a larger one.
const MAX_CONTEXT_ROUNDS: usize = 8;

/// The work that has gone into checking terms again.
#[derive(Default)]
pub(super) struct Effort {
    steps: u64,
    /// How many attempts are under way, each inside the last.
    depth: u32,
}

impl Effort {
    pub(super) fn is_inside_attempt(&self) -> bool {
        self.depth > 0
    }

    fn is_spent(&self) -> bool {
        self.steps > MAX_EFFORT
    }
}

impl<'a> BodyChecker<'_, 'a> {
    /// Finds the types of a binding group that has no signatures.
    pub(super) fn infer_or_search(&mut self, group: &[Binding<'a>], is_recursive: bool) -> Checked<Vec<Binding<'a>>> {
        let outer_survey = self.survey.take();
        let outer_guesses = std::mem::take(&mut self.guesses);
        let start = self.snapshot();
        let mut result = self.infer_group(group, Recursion::Monomorphic);

        // A GADT pattern may have had to guess at one of the group's own unknowns. Or inference may have failed, before
        // it came to such a pattern, or for want of polymorphic recursion.
        let guesses = self.guesses;
        let has_guessed = guesses.are_all_inside(start.scope.level);
        let is_over_gadt = has_guessed || (result.is_err() && self.has_gadt_match(group));
        let may_need_recursion = result.is_err() && is_recursive && is_fully_general(group);
        if (is_over_gadt || may_need_recursion) && !self.cx.types.is_exhausted() {
            let first_attempt = self.cx.take_log_since(start.log);
            let first_conflict = self.cx.conflict.take();
            self.roll_back(start);
            let searched = if is_over_gadt {
                self.search_gadt(group, result.is_err())
            } else {
                let checked = self.mycroft_iteration(group).and_then(|found| self.check_proposal(group, found).ok());
                checked.map_or(Searched::Nothing(None), Searched::Found)
            };
            result = match (searched, result) {
                (Searched::Found(better), _) => Ok(better),
                (Searched::Blamed(fault), _) => Err(fault),
                // The guesses stand after all. They were rolled back, so they are made again.
                (Searched::Nothing(_), Ok(_)) => self.infer_group(group, Recursion::Monomorphic),
                (Searched::Nothing(conflict), Err(fault)) => {
                    self.cx.put_back_log(first_attempt);
                    self.cx.conflict = conflict.or(first_conflict);
                    let name = self.cx.tables[group[0].var].name;
                    let advice = format!("no type was found that most cases of `{name}` agree on; give it a signature");
                    Err(if has_guessed { fault.note(advice) } else { fault })
                }
            };
        } else if result.is_ok() && self.cx.tables[group[0].var].may_widen && !self.effort.is_spent() {
            result = self.widen(group, start);
        }

        // Guesses that were not settled here are passed on to the enclosing binding.
        self.survey = outer_survey;
        self.guesses = outer_guesses;
        if !has_guessed || result.is_err() {
            self.guesses.merge(guesses);
        }
        if result.is_ok() {
            self.cx.conflict = None;
        }
        result
    }

    fn has_gadt_match(&self, group: &[Binding<'a>]) -> bool {
        group.iter().flat_map(|binding| binding.term.parts()).any(|part| {
            let Part::Term(term) = part else { return false };
            matches!(*term.kind, TermKind::Function(cases) | TermKind::Case(_, cases) if self.cx.tables.matches_on_gadt(cases.clauses))
        })
    }

    /// Makes an attempt, unless too much has gone into others. Its steps are not counted against the binding's own.
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.effort.is_spent() {
            return None;
        }
        let before = self.cx.types.steps();
        self.effort.depth += 1;
        let result = work(self);
        self.effort.depth -= 1;
        self.effort.steps += MIN_EFFORT.max(self.cx.types.steps() - before);

        // What was found after the steps ran out means nothing.
        let is_reliable = !self.cx.types.is_exhausted();
        self.cx.types.restore_steps(before);
        if is_reliable { Some(result) } else { None }
    }

    /// Checks again a group that Damas-Milner has typed since `start`. It gets the types that polymorphic recursion
    /// gives if one of them is wider, and otherwise those that it had.
    fn widen(&mut self, group: &[Binding<'a>], start: Snapshot<'a>) -> Checked<Vec<Binding<'a>>> {
        let narrow = self.copy_schemes(group, start);
        self.roll_back(start);
        if let Some(wide) = self.mycroft_iteration(group)
            && !self.all_subsume(&narrow, &wide)
            && let Ok(checked) = self.check_proposal(group, wide)
        {
            return Ok(checked);
        }
        self.infer_group(group, Recursion::Monomorphic)
    }

    /// Mycroft's iteration for polymorphic recursion: assume the most general type, infer, and assume what was found.
    fn mycroft_iteration(&mut self, group: &[Binding<'a>]) -> Option<Proposal<'a>> {
        let start = self.snapshot();
        let mut assumed = vec![Scheme::anything(self.cx.types, self.cx.tables.arena); group.len()];
        for _ in 0..MAX_ITERATIONS + group.len() {
            let inferred = self.attempt(|this| this.infer_group(group, Recursion::Assumed(&assumed)));
            if !matches!(inferred, Some(Ok(_))) {
                self.roll_back(start);
                return None;
            }
            let found = self.copy_schemes(group, start);
            self.roll_back(start);
            self.lower_unknowns(&found);
            if self.all_subsume(&found, &assumed) {
                return Some(found);
            }
            assumed = found;
        }
        None
    }

    /// The schemes that a group has been given since `start`, copied so that they outlast a rollback.
    fn copy_schemes(&mut self, group: &[Binding<'a>], start: Snapshot<'a>) -> Proposal<'a> {
        let arena = self.cx.tables.arena;
        let mut copies = Vec::new();
        for binding in group {
            let scheme = self.cx.tables[binding.var].scheme.expect("the group has been inferred");
            copies.push(scheme.trim(self.cx.types, arena).rename(self.cx.types, arena, start.scope.level + 1, []));
        }
        copies
    }

    /// The unknowns of a local function's scheme belong to the scope around it, which a rollback forgets.
    fn lower_unknowns(&mut self, schemes: &[Scheme<'a>]) {
        let level = self.cx.types.level();
        for scheme in schemes {
            for unknown in self.cx.types.unknowns_from(&[&[scheme.ty], scheme.context].concat(), level + 1) {
                self.cx.types.lower_level(unknown, level);
            }
        }
    }

    fn all_subsume(&self, general: &[Scheme<'a>], special: &[Scheme<'a>]) -> bool {
        general.iter().zip(special).all(|(general, &special)| general.subsumes(self.cx.types, special))
    }

    /// Checks bindings as if they had these signatures, with the class constraints that turn out to be missing. If that
    /// fails, nothing is learnt.
    pub(super) fn check_proposal(
        &mut self,
        group: &[Binding<'a>],
        mut proposal: Proposal<'a>,
    ) -> Checked<Vec<Binding<'a>>> {
        let start = self.snapshot();
        for _ in 0..MAX_CONTEXT_ROUNDS {
            let attempt = self.check_as_signatures(group, &mut proposal);
            if let Ok(Some(checked)) = attempt {
                if !self.effort.is_inside_attempt() {
                    for &scheme in &proposal {
                        self.cx.remark(|printer| format!("checked as a signature: {}", printer.show_scheme(scheme)));
                    }
                }
                return Ok(checked);
            }
            // An error ends the search. Otherwise the proposal has gained constraints, and is checked again.
            self.roll_back(start);
            attempt?;
        }
        Err(Diagnostic::new(group[0].term.span, "its class constraints keep growing"))
    }

    /// Gives the checked bindings if the schemes have all the constraints that they need. Otherwise adds those.
    pub(super) fn check_as_signatures(
        &mut self,
        group: &[Binding<'a>],
        schemes: &mut [Scheme<'a>],
    ) -> Checked<Option<Vec<Binding<'a>>>> {
        let start = self.snapshot();
        self.guesses = Guesses::default();
        for (binding, &scheme) in group.iter().zip(schemes.iter()) {
            self.cx.tables[binding.var].scheme = Some(scheme);
        }
        let mut checked = Vec::new();
        for (&binding, &scheme) in group.iter().zip(schemes.iter()) {
            checked.push(self.check_against_scheme(binding, scheme)?);
        }

        self.simplify(start)?;
        let missing = self.solver.missing_contexts(&mut self.cx, self.classes, schemes, start.wanted)?;
        if missing.iter().all(Vec::is_empty) {
            return Ok(Some(checked));
        }
        for (scheme, more) in schemes.iter_mut().zip(missing) {
            scheme.context = self.cx.tables.slice(&[scheme.context, &more].concat());
        }
        Ok(None)
    }
}
