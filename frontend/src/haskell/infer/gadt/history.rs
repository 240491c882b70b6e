//! Remembers the proposals for each binding group, so that one that does not suit a later use can be revised.

use super::{Proposal, Rank, Solution};
use crate::haskell::core::{Binding, VarId};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct History<'a> {
    /// By the first variable of the group.
    groups: FxHashMap<VarId, Record<'a>>,
}

#[derive(Default)]
struct Record<'a> {
    /// The proposal that the group has now. There is none if ordinary inference typed it.
    accepted: Option<Solution<'a>>,
    /// Those that checked, but are set aside because a use failed. The first is the one that was preferred.
    rejected: Vec<Solution<'a>>,
}

impl<'a> History<'a> {
    fn record(&mut self, group: &[Binding]) -> &mut Record<'a> {
        self.groups.entry(group[0].var).or_default()
    }

    pub(crate) fn accepted(&self, group: &[Binding]) -> Option<&Solution<'a>> {
        self.groups.get(&group[0].var)?.accepted.as_ref()
    }

    pub(crate) fn accept(&mut self, group: &[Binding], solution: Solution<'a>) {
        self.record(group).accepted = Some(solution);
    }

    /// Called before a group is checked again.
    pub(crate) fn forget_accepted(&mut self, group: &[Binding]) {
        if let Some(record) = self.groups.get_mut(&group[0].var) {
            record.accepted = None;
        }
    }

    pub(crate) fn reject(&mut self, group: &[Binding], solution: Solution<'a>) {
        self.record(group).rejected.push(solution);
    }

    pub(crate) fn rejected_count(&self, group: &[Binding]) -> usize {
        self.rejected(group).len()
    }

    /// Takes back the rejections since there were this many.
    pub(crate) fn truncate_rejected(&mut self, group: &[Binding], count: usize) {
        self.record(group).rejected.truncate(count);
    }

    /// If a group's type is being revised, the rank of the one that it had at first.
    pub(crate) fn preferred_rank(&self, group: &[Binding]) -> Option<Rank> {
        self.rejected(group).first().map(|solution| solution.rank)
    }

    pub(crate) fn rejected_proposals(&self, group: &[Binding]) -> Vec<Proposal<'a>> {
        self.rejected(group).iter().map(|solution| solution.proposal.clone()).collect()
    }

    fn rejected(&self, group: &[Binding]) -> &[Solution<'a>] {
        self.groups.get(&group[0].var).map_or(&[], |record| &record.rejected)
    }
}
