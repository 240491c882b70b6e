//! Generalisation and instantiation. A scheme has no list of variables: they are its nodes at the generic level.

use super::{GENERIC, Head, Parts, Store, Ty};
use kontra_cps::support::ensure_sufficient_stack;

impl Store {
    /// Quantifies, in place, the variables of a type that are above the current level. Tells whether the type then has
    /// any quantified variable.
    pub(crate) fn generalise(&mut self, ty: Ty) -> bool {
        let ty = self.find_and_compress(ty);
        let level = self[ty].level;
        if level == GENERIC {
            return true;
        }
        if level <= self.level {
            return false;
        }

        if matches!(self[ty].head, Head::Var(_)) {
            self.quantify(ty);
            return true;
        }

        let mut is_generic = false;
        for index in 0..self[ty].parts.len() {
            is_generic |= ensure_sufficient_stack(|| self.generalise(self[ty].parts[index]));
        }
        // With either new level, a second visit returns early above, so a shared node is read once.
        self.nodes[ty].level = if is_generic { GENERIC } else { self.level };
        is_generic
    }

    /// Generalises a type that may already be a scheme, as a signature with holes is. [`Self::generalise`] alone would
    /// stop at the first generic node.
    pub(crate) fn generalise_further(&mut self, scheme: Ty) {
        self.start_traversal();
        let mut worklist = vec![scheme];
        while let Some(ty) = worklist.pop() {
            let ty = self.find(ty);
            if self[ty].level != GENERIC {
                self.generalise(ty);
            } else if self.visit(ty) {
                worklist.extend(&self[ty].parts);
            }
        }
    }

    /// A copy of a scheme with fresh variables for its quantified ones. The parts that have none are shared.
    pub(crate) fn instantiate(&mut self, scheme: Ty) -> Ty {
        self.start_traversal();
        self.copy_generic_nodes(scheme)
    }

    fn copy_generic_nodes(&mut self, ty: Ty) -> Ty {
        let ty = self.find_and_compress(ty);
        if self[ty].level != GENERIC {
            return ty;
        }
        // Types have no cycles, so the copy of a node that was visited before is complete.
        if !self.visit(ty) {
            return self[ty].copy;
        }

        let mut parts = Parts::from_slice(&self[ty].parts);
        for part in &mut parts {
            *part = ensure_sufficient_stack(|| self.copy_generic_nodes(*part));
        }
        let copy = self.make(self[ty].head, &parts);
        self.nodes[copy].origin = self[ty].origin;
        self.nodes[ty].copy = copy;
        copy
    }
}

#[cfg(test)]
mod tests {
    use crate::store::{Head, Range, Store};

    #[test]
    fn only_the_variables_of_the_inner_scope_are_quantified() {
        let mut store = Store::default();
        let outer = store.fresh_variable(Range::AnyWord);
        store.level += 1;
        let inner = store.fresh_variable(Range::AnyWord);
        let scheme = store.make(Head::Not, &[outer, inner, inner]);
        store.level -= 1;
        assert!(store.generalise(scheme));

        let instance = store.instantiate(scheme);
        let parts = &store[instance].parts;
        assert_eq!(parts[0], outer);
        assert_ne!(parts[1], inner);
        assert_eq!(parts[1], parts[2]);
    }

    #[test]
    fn a_variable_that_the_outer_scope_has_seen_is_not_quantified() {
        let mut store = Store::default();
        let outer = store.fresh_variable(Range::AnyWord);
        store.level += 1;
        let inner = store.fresh_variable(Range::AnyWord);
        let ty = store.make(Head::Not, &[inner]);
        assert_eq!(store.unify(outer, ty), Ok(()));
        store.level -= 1;
        assert!(!store.generalise(inner));
    }

    #[test]
    fn the_hole_of_a_scheme_is_quantified_later() {
        let mut store = Store::default();
        store.level += 1;
        let quantified = store.generic_variable();
        let hole = store.fresh_variable(Range::NotLazy);
        let scheme = store.make(Head::Not, &[quantified, hole]);
        store.level -= 1;
        assert!(!store.is_generic(hole));
        store.generalise_further(scheme);
        assert!(store.is_generic(hole));
    }
}
