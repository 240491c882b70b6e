//! The local variables that are in scope.

use crate::haskell::core::VarId;
use rustc_hash::FxHashMap;

/// Nested scopes, kept as one table and a log from which it is restored. A lookup costs the same at any depth.
#[derive(Default)]
pub(super) struct Scopes<'a> {
    /// The innermost variable of each name.
    visible: FxHashMap<&'a str, VarId>,
    /// One entry for each variable in scope, shadowed or not, with the innermost last.
    undo_log: Vec<Undo<'a>>,
}

struct Undo<'a> {
    name: &'a str,
    /// What the name referred to before.
    shadowed: Option<VarId>,
}

/// The start of a scope.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<'a> Scopes<'a> {
    pub(super) fn get(&self, name: &str) -> Option<VarId> {
        self.visible.get(name).copied()
    }

    /// The names in scope, in no particular order.
    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.keys().copied()
    }

    /// Brings a variable into scope, and gives the one that it shadows.
    pub(super) fn bind(&mut self, name: &'a str, var: VarId) -> Option<VarId> {
        let shadowed = self.visible.insert(name, var);
        self.undo_log.push(Undo { name, shadowed });
        shadowed
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.undo_log.len())
    }

    /// Takes all that was bound since the mark out of scope.
    pub(super) fn restore(&mut self, Mark(length): Mark) {
        debug_assert!(length <= self.undo_log.len(), "inner scopes end first");
        for Undo { name, shadowed } in self.undo_log.drain(length..).rev() {
            match shadowed {
                Some(outer) => self.visible.insert(name, outer),
                None => self.visible.remove(name),
            };
        }
    }
}

/// A construct whose variables must have different names: the patterns of a clause, or a block of declarations.
///
/// Variables are numbered in the order that they are made, and a site makes all of its own before anything inside it is
/// translated. So the number of its first variable is enough to tell its own from those of the scopes around it.
#[derive(Clone, Copy)]
pub(super) struct BindingSite {
    first: VarId,
}

impl BindingSite {
    pub(super) fn starting_at(first: VarId) -> Self {
        Self { first }
    }

    /// Whether a variable that is in scope at this site is one of its own.
    pub(super) fn binds(self, var: VarId) -> bool {
        var >= self.first
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_a_scope_uncovers_what_it_shadowed() {
        let mut scopes = Scopes::default();
        assert_eq!(scopes.bind("x", VarId(0)), None);
        let mark = scopes.mark();
        assert_eq!(scopes.bind("x", VarId(1)), Some(VarId(0)));
        scopes.bind("y", VarId(2));
        assert_eq!(scopes.get("x"), Some(VarId(1)));

        scopes.restore(mark);
        assert_eq!(scopes.get("x"), Some(VarId(0)));
        assert_eq!(scopes.names().collect::<Vec<_>>(), ["x"]);
    }

    #[test]
    fn a_name_bound_twice_in_one_scope_leaves_nothing_behind() {
        let mut scopes = Scopes::default();
        let mark = scopes.mark();
        scopes.bind("x", VarId(0));
        scopes.bind("x", VarId(1));
        scopes.restore(mark);
        assert_eq!(scopes.get("x"), None);
    }

    #[test]
    fn a_site_tells_a_repeated_name_from_one_that_shadows() {
        let mut scopes = Scopes::default();
        scopes.bind("x", VarId(0));
        let site = BindingSite::starting_at(VarId(1));
        let outer = scopes.bind("x", VarId(1)).unwrap();
        let repeated = scopes.bind("x", VarId(2)).unwrap();
        assert!(!site.binds(outer));
        assert!(site.binds(repeated));
    }
}
