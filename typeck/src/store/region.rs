//! Frees the nodes that were made for one binding, apart from its scheme. Most of a store is instances, which are dead as
//! soon as they have been unified.

use super::{Node, Store, Ty};
use cranelift_entity::{EntityRef, PrimaryMap};
use kontra_cps::support::ensure_sufficient_stack;

/// The nodes from some point on. Regions do not nest.
#[derive(Clone, Copy)]
pub(crate) struct Region {
    start: Ty,
}

impl Store {
    pub(crate) fn begin_region(&mut self) -> Region {
        self.oldest_link = None;
        Region { start: self.nodes.next_key() }
    }

    /// Frees a region but for one type, and gives that type's new place. No other type of the region may be used again.
    pub(crate) fn end_region(&mut self, region: Region, kept: Ty) -> Ty {
        // Only a link can lead from an older node to a newer one.
        if self.oldest_link.is_some_and(|link| link < region.start) {
            return kept;
        }
        self.start_traversal();
        let mut survivors = Vec::new();
        let kept = self.evacuate(region, kept, &mut survivors);

        let mut nodes = Vec::from(std::mem::take(&mut self.nodes));
        self.freed += nodes.len() - region.start.index() - survivors.len();
        nodes.truncate(region.start.index());
        nodes.append(&mut survivors);
        self.nodes = PrimaryMap::from(nodes);
        kept
    }

    /// Copies the part of a type that is in the region, without its links, and gives the place that the copy will have.
    fn evacuate(&mut self, region: Region, ty: Ty, survivors: &mut Vec<Node>) -> Ty {
        let ty = self.find(ty);
        if ty < region.start {
            return ty;
        }
        if self.visit(ty) {
            let mut parts = self[ty].parts.clone();
            for part in &mut parts {
                *part = ensure_sufficient_stack(|| self.evacuate(region, *part, survivors));
            }
            self.nodes[ty].copy = Ty::new(region.start.index() + survivors.len());
            survivors.push(Node { parts, ..self[ty] });
        }
        self[ty].copy
    }
}

#[cfg(test)]
mod tests {
    use crate::store::{Head, Range, Store};

    #[test]
    fn a_region_is_freed_unless_an_older_type_has_been_solved() {
        let mut store = Store::default();
        let outer = store.fresh_variable(Range::AnyWord);

        let region = store.begin_region();
        store.constant(Head::Int);
        let shared = store.constant(Head::Bytes);
        let whole = store.make(Head::Not, &[shared, outer, shared]);
        let kept = store.end_region(region, whole);
        assert_eq!(store.nodes.len(), 3);
        assert_eq!(store.node_count(), 4);
        let parts = &store[kept].parts;
        assert!(parts[0] == parts[2] && parts[1] == outer && store[parts[0]].head == Head::Bytes);

        let region = store.begin_region();
        let solution = store.constant(Head::Int);
        assert!(store.unify(outer, solution).is_ok());
        store.end_region(region, kept);
        assert_eq!(store[store.find(outer)].head, Head::Int);
    }
}
