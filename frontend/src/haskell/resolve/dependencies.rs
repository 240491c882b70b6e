//! Sorts the bindings of a block by their dependencies.
//!
//! There are two analyses. The first counts every use, and gives the [`Group`]s, which are what the IR must bind
//! together. The second divides each of those for inference. It ignores the uses of variables with signatures,
//! because their types are known already.

use crate::haskell::core::{Binding, Group, Tables, VarId};
use kontra_cps::analysis::strongly_connected_components;
use rustc_hash::FxHashMap;

/// A binding that is not yet in a group.
pub(super) struct UnsortedBinding<'a> {
    pub(super) binding: Binding<'a>,
    /// The variables that its term uses, whether or not they belong to the same block.
    pub(super) uses: Vec<VarId>,
}

/// The groups of a block's bindings. Each comes after those that it uses.
pub(super) fn sort_into_groups<'a>(tables: &Tables<'a>, bindings: &[UnsortedBinding<'a>]) -> &'a [Group<'a>] {
    let successors = dependency_graph(bindings);
    let mut groups = Vec::new();
    for members in strongly_connected_components(&successors) {
        let is_recursive = members.len() > 1 || successors[members[0]].contains(&members[0]);
        let binding_groups = binding_groups(tables, bindings, &successors, &members);
        groups.push(Group { is_recursive, binding_groups });
    }
    tables.slice(&groups)
}

/// For each binding, the positions of the bindings that it uses.
pub(super) fn dependency_graph(bindings: &[UnsortedBinding]) -> Vec<Vec<usize>> {
    let positions: FxHashMap<VarId, usize> =
        bindings.iter().enumerate().map(|(position, unsorted)| (unsorted.binding.var, position)).collect();
    let mut successors = Vec::with_capacity(bindings.len());
    for UnsortedBinding { uses, .. } in bindings {
        successors.push(uses.iter().filter_map(|var| positions.get(var).copied()).collect());
    }
    successors
}

/// Divides one group for inference. `members` has the positions of its bindings.
fn binding_groups<'a>(
    tables: &Tables<'a>,
    bindings: &[UnsortedBinding<'a>],
    successors: &[Vec<usize>],
    members: &[usize],
) -> &'a [&'a [Binding<'a>]] {
    debug_assert!(members.is_sorted());

    // The nodes of this graph are indices into `members`, and its edges lead only to bindings without a signature.
    let mut subgraph = Vec::new();
    for &member in members {
        let mut edges = Vec::new();
        for &used in &successors[member] {
            if let Ok(node) = members.binary_search(&used)
                && tables[bindings[used].binding.var].signature.is_none()
            {
                edges.push(node);
            }
        }
        subgraph.push(edges);
    }

    let mut binding_groups: Vec<&[Binding]> = Vec::new();
    for component in strongly_connected_components(&subgraph) {
        let group = component.into_iter().map(|node| bindings[members[node]].binding);
        binding_groups.push(tables.arena.alloc_slice_fill_iter(group));
    }
    tables.slice(&binding_groups)
}

#[cfg(test)]
mod tests {
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// The names in the binding group of `f`.
    fn inferred_with_f(source: &str) -> String {
        let arena = Bump::new();
        let fixture = Fixture::new(&arena, source);
        let group = fixture.binding_group("f");
        let names: Vec<_> = group.iter().map(|binding| fixture.db.tables[binding.var].name.text).collect();
        names.join(" ")
    }

    #[test]
    fn a_use_counts_however_deeply_it_is_nested() {
        assert_eq!(inferred_with_f("f x = y where {y = g x}; g x = f (h x); h x = x"), "f g");
    }

    #[test]
    fn a_signature_breaks_a_cycle() {
        assert_eq!(inferred_with_f("f x = g x; g :: a -> b; g x = f x"), "f");
    }

    #[test]
    fn a_local_variable_shadows_a_binding_only_in_its_own_scope() {
        assert_eq!(inferred_with_f("f g = g; g x = f x"), "f");
        assert_eq!(inferred_with_f("f x = (\\g -> g) g; g x = f x"), "f g");
    }
}
