//! "Propose, then check": what is tried for bindings without signatures when Damas-Milner is not enough.
//!
//! A proposal is accepted only by the ordinary check against a signature, so no guess can make the types unsound.

use super::BodyChecker;
use super::bindings::{Recursion, is_fully_general};
use crate::haskell::core::{Binding, Checked, Scheme};
use crate::haskell::infer::assumptions::Guesses;
use crate::haskell::infer::gadt::{self, Alternative, GadtSearch, Member, Path, Proposal};
use crate::haskell::syntax::Extension;
use kontra_cps::Diagnostic;

/// Nested bindings multiply the attempts, so one top-level binding gets only this many.
const MAX_ATTEMPTS: u32 = 2000;
/// Matches in sequence multiply a function's alternatives, so only this many are typed.
const MAX_ALTERNATIVES: usize = 256;
/// Inference for polymorphic recursion is undecidable, so Mycroft's iteration is cut off.
const MAX_ITERATIONS: usize = 8;
/// Under polymorphic recursion, each constraint that is added to a proposal may call for a larger one.
const MAX_CONTEXT_ROUNDS: usize = 8;

/// Counts the times that a term is checked again in a search.
#[derive(Default)]
pub(super) struct Attempts(u32);

impl Attempts {
    /// Counts an attempt, and tells whether it may be made.
    fn take(&mut self) -> bool {
        self.0 += 1;
        self.0 <= MAX_ATTEMPTS
    }
}

/// The checked bindings, or else notes that say why no proposal was accepted.
type Searched<'a> = Result<Vec<Binding<'a>>, Vec<String>>;

/// Why ordinary inference is not enough for a binding group.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// A GADT pattern had to guess at one of the group's own unknowns.
    Guessed,
    /// It failed on recursive functions.
    FailedRecursion,
}

impl<'a> BodyChecker<'_, 'a> {
    /// Finds the types of a binding group that has no signatures.
    pub(super) fn infer_or_search(&mut self, group: &[Binding<'a>], is_recursive: bool) -> Checked<Vec<Binding<'a>>> {
        // Inside an alternative, a local function is inferred whole, but a local value is part of the alternative.
        let are_functions = is_fully_general(group);
        let was_steering = self.probes.is_steering();
        let is_in_alternative = was_steering && !are_functions;
        self.probes.set_steering(is_in_alternative);
        let outer_guesses = std::mem::take(&mut self.guesses);

        let start = self.snapshot();
        let mut result = self.infer_group(group, Recursion::Monomorphic);
        let guesses = self.guesses;
        let reason = if guesses.are_all_inside(start.scope.level) && !is_in_alternative {
            Some(Reason::Guessed)
        } else if result.is_err() && is_recursive && are_functions {
            Some(Reason::FailedRecursion)
        } else {
            None
        };

        if let Some(reason) = reason {
            let first_attempt = self.cx.take_log_since(start.log);
            self.roll_back(start);
            result = match (self.search(group, reason), result) {
                (Ok(better), _) => Ok(better),
                // The guesses stand after all. They were rolled back, so they are made again.
                (Err(_), Ok(_)) => self.infer_group(group, Recursion::Monomorphic),
                (Err(notes), Err(fault)) => {
                    self.cx.put_back_log(first_attempt);
                    Err(notes.into_iter().fold(fault, Diagnostic::note))
                }
            };
        }

        // Guesses that were not settled here are passed on to the enclosing binding.
        self.probes.set_steering(was_steering);
        self.guesses = outer_guesses;
        if reason != Some(Reason::Guessed) || result.is_err() {
            self.guesses.merge(guesses);
        }
        result
    }

    fn search(&mut self, group: &[Binding<'a>], reason: Reason) -> Searched<'a> {
        match reason {
            Reason::Guessed => self.search_gadt(group),
            Reason::FailedRecursion => match self.mycroft_iteration(group) {
                Some(checked) => Ok(checked),
                // Inference may have failed before it came to a constructor that refines a type, so the GADT search
                // is tried too. If that fails, its notes are dropped, since the error may not be about GADTs.
                None if self.cx.has(Extension::GADTs) => self.search_gadt(group).map_err(|_| Vec::new()),
                None => Err(Vec::new()),
            },
        }
    }

    /// Mycroft's iteration for polymorphic recursion: assume the most general type, infer, and assume what was found.
    fn mycroft_iteration(&mut self, group: &[Binding<'a>]) -> Option<Vec<Binding<'a>>> {
        let start = self.snapshot();
        let arena = self.cx.tables.arena;
        let mut assumed = vec![Scheme::anything(self.cx.types, arena); group.len()];
        for _ in 0..MAX_ITERATIONS {
            let is_inferred = self.attempts.take() && self.infer_group(group, Recursion::Assumed(&assumed)).is_ok();
            // The schemes are copied so that they outlast the rollback.
            let mut found = Vec::new();
            for binding in group {
                let scheme = self.cx.tables[binding.var].scheme.expect("inference has been tried on the group");
                found.push(scheme.rename(self.cx.types, arena, start.scope.level + 1, []));
            }
            self.roll_back(start);
            if !is_inferred {
                return None;
            }
            let is_fixed_point = found.iter().zip(&assumed).all(|(new, old)| new.covers(self.cx.types, old.ty));
            if is_fixed_point {
                return self.check_proposal(group, found).ok();
            }
            assumed = found;
        }
        None
    }

    /// Types the alternatives of some functions, and checks what the GADT search proposes from them.
    fn search_gadt(&mut self, group: &[Binding<'a>]) -> Searched<'a> {
        let start = self.snapshot();
        let members = gadt::members(&mut self.cx, group);
        self.cx.types.enter_level();
        let alternatives: Vec<_> = group.iter().map(|&binding| self.type_alternatives(binding, &members)).collect();
        let search = GadtSearch::new(&mut self.cx, self.classes, &members, &alternatives);
        self.roll_back(start);

        let mut first_failure = None;
        for proposal in search.proposals(&self.cx) {
            if self.history.is_rejected(self.cx.types, group, &proposal) || !self.attempts.take() {
                continue;
            }
            let shown = self.cx.printer().show_scheme(proposal[0]);
            match self.check_proposal(group, proposal.clone()) {
                Ok(checked) => {
                    self.history.accept(group, proposal);
                    return Ok(checked);
                }
                Err(fault) => {
                    first_failure.get_or_insert_with(|| format!("they suggest `{shown}`, but then {}", fault.message));
                }
            }
        }
        let mut notes = search.into_notes(first_failure);
        notes.push(format!("give `{}` a signature", self.cx.tables[group[0].var].name));
        Err(notes)
    }

    /// Infers a function once for each path through its GADT matches. A path that has no type is left out.
    fn type_alternatives(&mut self, binding: Binding<'a>, members: &[Member]) -> Vec<Alternative> {
        let mut found = Vec::new();
        let mut path = Path::default();
        while found.len() < MAX_ALTERNATIVES && self.attempts.take() {
            let start = self.snapshot();
            self.probes.begin(members, path, start.scope.level);
            let ty = match self.infer(binding.term) {
                Ok((_, ty)) if self.simplify(start).is_ok() => Some(ty),
                _ => None,
            };
            let (alternative, taken) = self.probes.end(ty);
            match alternative {
                Some(alternative) => {
                    found.push(alternative);
                    // Class constraints are found again when a proposal is checked.
                    self.solver.discard_since(start.wanted);
                }
                None => self.roll_back(start),
            }
            path = taken;
            if !path.advance() {
                break;
            }
        }
        found
    }

    /// Checks bindings as if they had these signatures, with the class constraints that turn out to be missing. If that
    /// fails, nothing is learnt.
    fn check_proposal(&mut self, group: &[Binding<'a>], mut proposal: Proposal<'a>) -> Checked<Vec<Binding<'a>>> {
        let start = self.snapshot();
        for _ in 0..MAX_CONTEXT_ROUNDS {
            let attempt = self.check_as_signatures(group, &mut proposal);
            if let Ok(Some(checked)) = attempt {
                for &scheme in &proposal {
                    self.cx.remark(|printer| format!("checked as a signature: {}", printer.show_scheme(scheme)));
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
    fn check_as_signatures(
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
