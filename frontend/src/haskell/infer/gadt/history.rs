//! Remembers the proposals for each binding group, so that one that does not suit a later use can be revised.

use super::Proposal;
use crate::haskell::core::{Binding, Scheme, TypeTable, VarId};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct History<'a> {
    /// By the first variable of the group.
    groups: FxHashMap<VarId, Record<'a>>,
}

#[derive(Default)]
struct Record<'a> {
    /// The proposal that the group has now. There is none if ordinary inference typed it.
    accepted: Option<Proposal<'a>>,
    /// Those that checked, but are set aside because a use failed.
    rejected: Vec<Proposal<'a>>,
}

impl<'a> History<'a> {
    fn record(&mut self, group: &[Binding]) -> &mut Record<'a> {
        self.groups.entry(group[0].var).or_default()
    }

    pub(crate) fn accepted(&self, group: &[Binding]) -> Option<&Proposal<'a>> {
        self.groups.get(&group[0].var)?.accepted.as_ref()
    }

    pub(crate) fn accept(&mut self, group: &[Binding], proposal: Proposal<'a>) {
        self.record(group).accepted = Some(proposal);
    }

    /// Called before a group is checked again.
    pub(crate) fn forget_accepted(&mut self, group: &[Binding]) {
        if let Some(record) = self.groups.get_mut(&group[0].var) {
            record.accepted = None;
        }
    }

    pub(crate) fn reject(&mut self, group: &[Binding], proposal: Proposal<'a>) {
        self.record(group).rejected.push(proposal);
    }

    pub(crate) fn rejected_count(&self, group: &[Binding]) -> usize {
        self.groups.get(&group[0].var).map_or(0, |record| record.rejected.len())
    }

    /// Takes back the rejections since there were this many.
    pub(crate) fn truncate_rejected(&mut self, group: &[Binding], count: usize) {
        self.record(group).rejected.truncate(count);
    }

    /// Whether a proposal is no more general than one that was rejected.
    pub(crate) fn is_rejected(&self, types: &TypeTable, group: &[Binding], proposal: &[Scheme]) -> bool {
        let Some(record) = self.groups.get(&group[0].var) else { return false };
        let covers = |rejected: &Proposal| rejected.iter().zip(proposal).all(|(old, new)| old.covers(types, new.ty));
        record.rejected.iter().any(covers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn rejecting_a_proposal_rejects_its_instances() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "f x = x");
        let group = fixture.binding_group("f");
        let rejected = fixture.scheme("a -> a");
        let narrower = fixture.scheme("[a] -> [a]");
        let other = fixture.scheme("a -> b");
        let mut history = History::default();
        history.reject(group, vec![rejected]);
        assert!(history.is_rejected(&fixture.db.types, group, &[narrower]));
        assert!(!history.is_rejected(&fixture.db.types, group, &[other]));
    }
}
