//! Checks the top-level bindings of a user's module, in the order of their dependencies.
//!
//! A function over a GADT may have no principal type, and only its uses show which was meant. So when a binding fails,
//! the types that were proposed before it are revised, to see whether others let it pass.

use super::{Checked, Checker, Scheme, Snapshot, Ty};
use crate::haskell::tables::{Entity, ModuleId, TypeId, VarId};
use crate::haskell::term::{Binding, Group};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// How many types may be revised together, and how many bindings may be checked again for one failure.
const MAX_DEPTH: u32 = 3;
const MAX_RECHECKS: usize = 4000;

pub(super) struct TopLevel<'a> {
    pub(super) module: ModuleId,
    pub(super) parts: Vec<(&'a [Binding<'a>], Group<'a>)>,
    pub(super) overloads: FxHashMap<VarId, TypeId>,
    pub(super) main: Option<Entity>,
    /// The state before each part that has been checked.
    pub(super) starts: Vec<Start<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    snapshot: Snapshot<'a>,
    warnings: usize,
    explanations: usize,
}

/// The proposals for one part, known by its first variable.
#[derive(Default)]
pub(super) struct Proposed<'a> {
    pub(super) accepted: Option<Vec<Scheme<'a>>>,
    /// Those that checked, but did not suit a use.
    spent: Vec<Vec<Scheme<'a>>>,
}

impl<'a> Checker<'a> {
    /// A binding that fails is taken to have any type, and checking goes on.
    pub(super) fn check_top_level(&mut self, mut top: TopLevel<'a>) {
        let anything = self.store.rigid("", 1);
        let anything = Scheme { variables: self.tables.slice(&[anything]), context: &[], ty: anything };
        for at in 0..top.parts.len() {
            let mut checked = self.check_parts(&mut top, at..=at);
            // Checking an overload again would define it twice.
            let may_revise = self.tables.errors.is_empty() && top.overloads.is_empty();
            if checked.is_err() && may_revise && !self.store.is_exhausted() {
                checked = self.check_with_revisions(&mut top, at).unwrap_or(checked);
            }
            if self.tables.report(checked).is_none() {
                // What follows would most likely take as long to fail.
                if self.store.is_exhausted() {
                    return;
                }
                for binding in top.parts[at].0 {
                    let stated = self.tables[binding.var].signature.and_then(|_| self.scheme_of(binding.var).ok());
                    self.tables[binding.var].scheme = stated.or(Some(anything));
                }
            }
        }
    }

    /// Forgets whatever was checked from the first of these parts on, and checks them.
    fn check_parts(&mut self, top: &mut TopLevel<'a>, range: RangeInclusive<usize>) -> Checked {
        if let Some(start) = top.starts.drain(range.start()..).next() {
            self.roll_back(start.snapshot);
            self.tables.warnings.truncate(start.warnings);
            self.trace.iter_mut().for_each(|trace| trace.explanations.truncate(start.explanations));
        }
        for &(part, group) in &top.parts[range] {
            let explanations = self.trace.as_ref().map_or(0, |trace| trace.explanations.len());
            top.starts.push(Start { snapshot: self.snapshot(), warnings: self.tables.warnings.len(), explanations });
            self.proposed.entry(part[0].var).and_modify(|proposed| proposed.accepted = None);
            let is_traced = self.start_trace(part);
            let checked = self.at_top_level(top.module, |this| {
                let checked = if part.iter().any(|binding| top.overloads.contains_key(&binding.var)) {
                    this.check_overloads(part, &group, &top.overloads)?
                } else {
                    this.check_part(part, group.is_recursive)?
                };
                let main = part.iter().find(|binding| top.main == Some(Entity::Var(binding.var)));
                main.map_or(Ok(()), |main| this.check_main(main.var)).map(|()| checked)
            });
            self.end_trace(is_traced, part, checked.as_ref().err());
            for &binding in checked? {
                self.tables[binding.var].definition = Some(binding);
                self.warn_of_coverage(binding.term);
            }
        }
        Ok(())
    }

    /// Checks a part that has failed again, with as few types revised as will do, or else with none.
    fn check_with_revisions(&mut self, top: &mut TopLevel<'a>, failed: usize) -> Option<Checked> {
        let first = (0..failed).find(|&at| self.accepted(top, at).is_some())?;
        let mut budget = MAX_RECHECKS;
        let mut checked = None;
        for depth in 1..=MAX_DEPTH {
            if self.revise(top, first..=failed, depth, &mut budget) {
                return Some(Ok(()));
            }
            checked = Some(self.check_parts(top, first..=failed));
        }
        checked
    }

    fn accepted(&self, top: &TopLevel<'a>, at: usize) -> Option<Vec<Scheme<'a>>> {
        self.proposed.get(&top.parts[at].0[0].var)?.accepted.clone()
    }

    /// Whether some parts, of which the last that was checked failed, all pass with so many of their types revised.
    fn revise(&mut self, top: &mut TopLevel<'a>, range: RangeInclusive<usize>, depth: u32, budget: &mut usize) -> bool {
        let suspects = (*range.start()..top.starts.len() - 1).filter_map(|at| Some((at, self.accepted(top, at)?)));
        for (at, mut schemes) in Vec::from_iter(suspects).into_iter().rev() {
            let (var, rest) = (top.parts[at].0[0].var, at + 1..=*range.end());
            let spent = self.proposed[&var].spent.len();
            while *budget > 0 && !self.store.is_exhausted() {
                *budget = budget.saturating_sub(1 + range.end() - at);
                self.proposed.entry(var).or_default().spent.push(schemes);
                let Some(other) = self.check_parts(top, at..=at).ok().and_then(|()| self.accepted(top, at)) else {
                    break;
                };
                if self.check_parts(top, rest.clone()).is_ok()
                    || depth > 1 && self.revise(top, rest.clone(), depth - 1, budget)
                {
                    return true;
                }
                schemes = other;
            }
            self.proposed.entry(var).or_default().spent.truncate(spent);
        }
        false
    }

    /// Whether a proposal is no more general than one that did not suit a use.
    pub(super) fn is_spent(&self, part: &[Binding<'a>], schemes: &[Scheme<'a>]) -> bool {
        let covers = |(old, new): (&Scheme, Ty)| self.store.matches(old.ty, new, old.variables, &mut Vec::new());
        let mut spent = self.proposed.get(&part[0].var).into_iter().flat_map(|proposed| &proposed.spent);
        spent.any(|earlier| earlier.iter().zip(schemes.iter().map(|scheme| scheme.ty)).all(covers))
    }
}
