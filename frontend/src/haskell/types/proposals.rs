//! "Propose, then check": what is tried for bindings without signatures when Damas-Milner is not enough.
//!
//! A proposal is accepted only by the ordinary check against a signature, so no guess can make the types unsound.

use super::alternatives::Probe;
use super::store::MAX_STEPS;
use super::{Checked, Checker, Node, Scheme, Ty, Wanted};
use crate::haskell::syntax::Extension;
use crate::haskell::term::{Binding, Generality};

/// Nested bindings multiply the attempts, so one top-level binding gets only this many.
const MAX_ATTEMPTS: u32 = 2000;
const ALLOWANCE: u64 = MAX_STEPS / 20;
const MAX_ITERATIONS: usize = 8;

#[derive(Default)]
pub(super) struct Search {
    /// The lowest level of an unknown that a GADT pattern has solved by guessing.
    guessed: Option<u32>,
    attempts: u32,
    /// One for each binding whose alternatives are being typed. Only the last chooses clauses, and only if it is
    /// active.
    pub(super) probes: Vec<Probe>,
    pub(super) is_active: bool,
}

impl Search {
    pub(super) fn note_guess(&mut self, level: u32) {
        self.guessed = Some(self.guessed.map_or(level, |lowest| lowest.min(level)));
    }

    pub(super) fn has_guessed(&self) -> bool {
        self.guessed.is_some()
    }

    pub(super) fn is_probing(&self) -> bool {
        self.is_active
    }

    pub(super) fn may_try(&mut self) -> bool {
        self.attempts += 1;
        self.attempts <= MAX_ATTEMPTS
    }
}

impl<'a> Checker<'a> {
    pub(super) fn search_types(&mut self, part: &[Binding<'a>], is_recursive: bool) -> Checked<Vec<Binding<'a>>> {
        let is_function = part.iter().all(|binding| binding.generality == Generality::Full);
        let (start, earlier) = (self.snapshot(), self.search.guessed.take());
        let was_active = std::mem::replace(&mut self.search.is_active, false);
        self.search.is_active = was_active && !is_function;
        let mut result = self.infer_part(part, None);
        let guessed = self.search.guessed;
        let is_ours = guessed.is_some_and(|level| level > start.level) && !self.search.is_active;
        if is_ours || result.is_err() && is_recursive && is_function {
            self.roll_back(start);
            let trace = self.suspend_trace();
            // Inference may have failed before it came to a constructor that refines a type.
            let better = match (!is_ours).then(|| self.iterate(part)) {
                None => self.infer_gadt(part),
                Some(Some(checked)) => Ok(checked),
                Some(None) if self.has(Extension::GADTs) => self.infer_gadt(part).map_err(|_| Vec::new()),
                Some(None) => Err(Vec::new()),
            };
            self.resume_trace(trace);
            result = match (better, result) {
                (Ok(better), _) => Ok(better),
                (Err(_), Ok(_)) => self.infer_part(part, None),
                (Err(notes), Err(fault)) => Err(notes.into_iter().fold(fault, |fault, note| fault.note(note))),
            };
        }
        self.search.is_active = was_active;
        self.search.guessed = earlier;
        guessed.filter(|_| !is_ours || result.is_err()).into_iter().for_each(|level| self.search.note_guess(level));
        result
    }

    /// Runs a search that may use only a part of the steps on types, so that some are left to check what it finds.
    pub(super) fn on_allowance(&mut self, search: impl FnOnce(&mut Self)) {
        let withheld = MAX_STEPS.saturating_sub(self.store.steps.get() + ALLOWANCE);
        self.store.steps.set(self.store.steps.get() + withheld);
        search(self);
        self.store.steps.set(self.store.steps.get() - withheld);
    }

    /// A copy of a scheme that outlasts a rollback, over new variables.
    pub(super) fn detach(&mut self, scheme: Scheme<'a>) -> Scheme<'a> {
        let substitution = self.rigid_for(scheme.variables, self.store.level + 1);
        let variables = self.tables.slice(&Vec::from_iter(substitution.iter().map(|&(_, rigid)| rigid)));
        self.substitute_scheme(Scheme { variables, ..scheme }, &substitution)
    }

    /// Mycroft's iteration for polymorphic recursion: assume the most general type, infer, and assume what was found.
    fn iterate(&mut self, part: &[Binding<'a>]) -> Option<Vec<Binding<'a>>> {
        let (start, anything) = (self.snapshot(), self.store.rigid("", 0));
        let mut assumed =
            vec![Scheme { variables: self.tables.slice(&[anything]), context: &[], ty: anything }; part.len()];
        for _ in 0..MAX_ITERATIONS {
            let inferred = self.search.may_try() && self.infer_part(part, Some(&assumed)).is_ok();
            self.leave(start);
            let found: Option<Vec<_>> =
                part.iter().map(|binding| self.tables[binding.var].scheme.map(|scheme| self.detach(scheme))).collect();
            self.roll_back(start);
            let found = found.filter(|_| inferred)?;
            if found
                .iter()
                .zip(&assumed)
                .all(|(new, old)| self.store.matches(new.ty, old.ty, new.variables, &mut Vec::new()))
            {
                return self.check_proposal(part, found).ok();
            }
            assumed = found;
        }
        None
    }

    /// Checks bindings as if they had these signatures, with the class constraints that turn out to be missing.
    pub(super) fn check_proposal(
        &mut self,
        part: &[Binding<'a>],
        mut schemes: Vec<Scheme<'a>>,
    ) -> Checked<Vec<Binding<'a>>> {
        let start = self.snapshot();
        for _ in 0..MAX_ITERATIONS {
            part.iter().zip(&schemes).for_each(|(binding, &scheme)| self.tables[binding.var].scheme = Some(scheme));
            self.search.guessed = None;
            let checked = part
                .iter()
                .zip(&schemes)
                .map(|(&binding, &scheme)| self.check_declared(binding, scheme))
                .collect::<Checked<Vec<_>>>();
            let missing = checked.and_then(|checked| Ok((checked, self.missing_constraints(start.wanted, &schemes)?)));
            let (checked, missing) = missing.inspect_err(|_| self.roll_back(start))?;
            if missing.iter().all(Vec::is_empty) {
                self.trace_note(|this| {
                    Vec::from_iter(
                        schemes.iter().map(|&scheme| format!("checked as a signature: {}", this.show_scheme(scheme))),
                    )
                });
                return Ok(checked);
            }
            self.roll_back(start);
            schemes
                .iter_mut()
                .zip(missing)
                .for_each(|(scheme, more)| scheme.context = self.tables.slice(&[scheme.context, &more].concat()));
        }
        Err(kontra_cps::Diagnostic::new(part[0].term.span, "its class constraints keep growing"))
    }

    fn missing_constraints(&mut self, start: usize, schemes: &[Scheme<'a>]) -> Checked<Vec<Vec<Ty>>> {
        self.simplify(start)?;
        let (level, wanted) = (self.store.level, Vec::from(&self.wanted[start..]));
        let mut missing = vec![Vec::<Wanted>::new(); schemes.len()];
        for wanted in wanted {
            let outer = std::mem::replace(&mut self.scope, wanted.scope);
            let (constraint, mut inner) = (self.normal_form(wanted.constraint), Vec::new());
            self.scope = outer;
            self.store.for_each_variable(constraint, &mut |variable, node| {
                inner.extend(matches!(node, Node::Rigid(_, own) if own > level).then_some(variable))
            });
            match schemes.iter().position(|scheme| inner.iter().all(|variable| scheme.variables.contains(variable))) {
                Some(_) if inner.is_empty() && self.store.head(self.store.spine(constraint).1[0]).is_none() => {}
                Some(owner) if !inner.is_empty() && self.store.metas(&[constraint], level + 1).is_empty() => {
                    missing[owner].push(wanted)
                }
                _ if self.is_hopeless(constraint) => return Err(self.no_instance(&wanted)),
                _ => {}
            }
        }
        missing
            .iter()
            .map(|wanted| {
                Ok(self.minimal_context(wanted)?.into_iter().map(|ty| self.store.substitute(ty, &[])).collect())
            })
            .collect()
    }
}
