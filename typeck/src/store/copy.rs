//! Copies types from one store to another.

use super::{Head, Range, Store, Ty};
use kontra_cps::DataId;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// What unification variables become in a copy.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Variables {
    Flexible,
    Rigid,
    /// As `Rigid`, but under `lazy` for each variable that may stand for a thunk.
    RigidThunks,
}

/// Copies types into a scratch store, where unifying them does not change the typing that they came from.
pub(crate) struct Copier<'a> {
    source: &'a Store,
    variables: Variables,
    /// The heads that take the place of some declared types.
    replacements: FxHashMap<DataId, Head>,
    copies: FxHashMap<Ty, Ty>,
}

impl<'a> Copier<'a> {
    pub(crate) fn new(source: &'a Store, variables: Variables) -> Self {
        Self { source, variables, replacements: FxHashMap::default(), copies: FxHashMap::default() }
    }

    /// Gives the copies of a declared type another head.
    pub(crate) fn replace(&mut self, data: DataId, head: Head) {
        self.replacements.insert(data, head);
    }

    /// Every call must be given the same `scratch`.
    pub(crate) fn copy(&mut self, ty: Ty, scratch: &mut Store) -> Ty {
        let ty = self.source.find(ty);
        if let Some(&copy) = self.copies.get(&ty) {
            return copy;
        }

        let node = &self.source[ty];
        let mut parts = Vec::with_capacity(node.parts.len());
        for &part in &node.parts {
            parts.push(ensure_sufficient_stack(|| self.copy(part, scratch)));
        }
        let mut head = node.head;
        if self.variables != Variables::Flexible && matches!(head, Head::Var(_)) {
            head = Head::Rigid;
        }
        if let Head::Data(data) = head
            && let Some(&replacement) = self.replacements.get(&data)
        {
            head = replacement;
        }
        let mut copy = scratch.make(head, &parts);
        if self.variables == Variables::RigidThunks && node.head == Head::Var(Range::AnyWord) {
            copy = scratch.make(Head::Lazy, &[copy]);
        }
        self.copies.insert(ty, copy);
        copy
    }
}
