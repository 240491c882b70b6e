//! Strongly connected components, after Tarjan, "Depth-First Search and Linear Graph Algorithms".

use crate::support::ensure_sufficient_stack;

/// The strongly connected components of the graph in which `successors[n]` lists the nodes that `n` points to.
///
/// Each component comes after those that it points to, and lists its members in increasing order.
pub fn strongly_connected_components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let low_links = vec![UNVISITED; successors.len()];
    let mut search = Search { successors, low_links, stack: Vec::new(), components: Vec::new() };
    for node in 0..successors.len() {
        if search.low_links[node] == UNVISITED {
            search.visit(node);
        }
    }
    debug_assert!(search.stack.is_empty(), "every node is in a component");
    search.components
}

const UNVISITED: usize = 0;
/// The low link of a node whose component is complete. It is the greatest, so that it lowers no other.
const FINISHED: usize = usize::MAX;

struct Search<'g> {
    successors: &'g [Vec<usize>],
    /// For each node on the stack, the lowest position there that it reaches. Positions count from one.
    low_links: Vec<usize>,
    /// The visited nodes whose components are not complete.
    stack: Vec<usize>,
    components: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn visit(&mut self, node: usize) {
        self.stack.push(node);
        let position = self.stack.len();
        self.low_links[node] = position;
        for &successor in &self.successors[node] {
            if self.low_links[successor] == UNVISITED {
                ensure_sufficient_stack(|| self.visit(successor));
            }
            self.low_links[node] = self.low_links[node].min(self.low_links[successor]);
        }

        // A node that reaches no earlier node on the stack is the root of a component. Its members are that node and
        // all those pushed since.
        if self.low_links[node] == position {
            let mut component = self.stack.split_off(position - 1);
            for &member in &component {
                self.low_links[member] = FINISHED;
            }
            component.sort_unstable();
            self.components.push(component);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::strongly_connected_components;

    #[test]
    fn a_component_comes_after_those_that_it_points_to() {
        let graph = [vec![1], vec![2, 3], vec![1], vec![], vec![4]];
        assert_eq!(strongly_connected_components(&graph), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }

    #[test]
    fn an_edge_into_a_finished_component_joins_nothing() {
        let graph = [vec![1, 2], vec![], vec![1]];
        assert_eq!(strongly_connected_components(&graph), [vec![1], vec![2], vec![0]]);
    }

    #[test]
    fn a_long_cycle_does_not_overflow_the_stack() {
        let graph: Vec<_> = (0..200_000).map(|node| vec![(node + 1) % 200_000]).collect();
        assert_eq!(strongly_connected_components(&graph).len(), 1);
    }
}
