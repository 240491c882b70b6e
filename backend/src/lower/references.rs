//! The table `kontra_nodes`: the graph by which the collector finds the static thunks that code can still reach.
//!
//! A node is a piece of code or a static object, and its successors are those that it mentions. Only the nodes that
//! lead to a static thunk are kept. All the rest are `NO_NODE`.

use crate::closure::{Plan, Role};
use crate::contract::{ENTRY_PREFIX, NO_NODE, NO_THUNK};
use kontra_cps::{Atom, CommandId, Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// The code of a continuation or a thunk, or the fields of a static constructor. The root goes by the name of `k`.
    Definition(Var),
    /// A static thunk. It does not lead to its definition, which is dead once the thunk has run. Until then, the
    /// collector finds that node in the thunk's header, and for a weak thunk it always does.
    Thunk(Var),
}

struct Entry {
    node: Node,
    successors: Vec<Node>,
}

pub(super) struct References {
    /// The nodes that are kept.
    entries: Vec<Entry>,
    /// Where each of those starts in the table.
    indices: FxHashMap<Node, u32>,
}

impl References {
    pub(super) fn new(plan: &Plan) -> Self {
        let mut entries = whole_graph(plan);
        let useful = nodes_that_reach_a_thunk(&entries);
        entries.retain(|entry| useful.contains(&entry.node));

        let mut indices = FxHashMap::default();
        let mut next_index = NO_NODE + 1;
        for entry in &mut entries {
            entry.successors.retain(|successor| useful.contains(successor));
            indices.insert(entry.node, next_index);
            next_index += (ENTRY_PREFIX + entry.successors.len()) as u32;
        }
        Self { entries, indices }
    }

    /// The node of the code of a continuation or a thunk.
    pub(super) fn node_of_code(&self, var: Var) -> u32 {
        self.indices.get(&Node::Definition(var)).copied().unwrap_or(NO_NODE)
    }

    /// The node of a static object.
    pub(super) fn node_of_object(&self, var: Var) -> u32 {
        match self.indices.get(&Node::Thunk(var)) {
            Some(&index) => index,
            None => self.node_of_code(var),
        }
    }

    /// The table, given where each static thunk is in the block of static data.
    pub(super) fn table(&self, offset_of_thunk: impl Fn(Var) -> u32) -> Vec<u32> {
        // The first word is unused, so that no entry has the index `NO_NODE`.
        let mut table = vec![0];
        for entry in &self.entries {
            debug_assert_eq!(table.len() as u32, self.indices[&entry.node]);
            table.push(match entry.node {
                Node::Thunk(var) => offset_of_thunk(var),
                Node::Definition(_) => NO_THUNK,
            });
            table.push(entry.successors.len() as u32);
            table.extend(entry.successors.iter().map(|successor| self.indices[successor]));
        }
        table
    }
}

fn whole_graph(plan: &Plan) -> Vec<Entry> {
    let mut entries = Vec::new();
    for &var in plan.objects() {
        let successors = if let Some(code) = plan.code(var) {
            mentioned_in_code(plan, code.body)
        } else if let Some(Value::Construct(_, fields)) = plan.definition(var)
            && plan.role(var) == Role::Static
        {
            mentioned_in_atoms(plan, fields).collect()
        } else {
            // The collector finds the fields of a constructor on the heap by scanning it.
            continue;
        };
        entries.push(Entry { node: Node::Definition(var), successors });
    }

    let root = Node::Definition(plan.program.halt());
    entries.push(Entry { node: root, successors: mentioned_in_code(plan, plan.program.root()) });

    for &var in plan.objects() {
        if plan.role(var) == Role::Static && plan.is_thunk(var) {
            entries.push(Entry { node: Node::Thunk(var), successors: Vec::new() });
        }
    }
    entries
}

/// The node that a use of a variable leads to. A dynamic variable has none, since the collector sees its value.
fn mentioned_by_use(plan: &Plan, var: Var) -> Option<Node> {
    match plan.role(var) {
        Role::Dynamic | Role::Return => None,
        Role::Static if var == plan.program.halt() => None,
        Role::Static if plan.is_thunk(var) => Some(Node::Thunk(var)),
        Role::Static | Role::Label | Role::Lifted => Some(Node::Definition(var)),
    }
}

fn mentioned_in_atoms(plan: &Plan, atoms: &[Atom]) -> impl Iterator<Item = Node> {
    atoms.iter().filter_map(|atom| mentioned_by_use(plan, atom.var()?))
}

/// The nodes that some code leads to. The definitions in it have nodes of their own, so they are not entered.
fn mentioned_in_code(plan: &Plan, body: CommandId) -> Vec<Node> {
    let mut mentioned = Vec::new();
    let mut worklist = vec![body];
    while let Some(id) = worklist.pop() {
        let command = &plan.program[id];
        let Some((bindings, body)) = command.group() else {
            command.for_each_use(|var| mentioned.extend(mentioned_by_use(plan, var)));
            worklist.extend(command.children());
            continue;
        };

        // Only a dynamic binding does anything when it is reached. The others count where they are used.
        for binding in bindings {
            if plan.role(binding.var) != Role::Dynamic {
                continue;
            }
            if binding.value.code().is_some() {
                mentioned.push(Node::Definition(binding.var));
            }
            mentioned.extend(mentioned_in_atoms(plan, binding.value.atoms()));
        }
        worklist.push(body);
    }
    mentioned
}

/// Searches backwards from the static thunks.
fn nodes_that_reach_a_thunk(entries: &[Entry]) -> FxHashSet<Node> {
    let mut predecessors = FxHashMap::<Node, Vec<Node>>::default();
    let mut worklist = Vec::new();
    for entry in entries {
        for &successor in &entry.successors {
            predecessors.entry(successor).or_default().push(entry.node);
        }
        if let Node::Thunk(_) = entry.node {
            worklist.push(entry.node);
        }
    }

    let mut found = FxHashSet::default();
    while let Some(node) = worklist.pop() {
        let is_new = found.insert(node);
        if is_new && let Some(before) = predecessors.get(&node) {
            worklist.extend(before);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{bound, parse, plan_of};

    #[test]
    fn only_what_leads_to_a_static_thunk_has_a_node() {
        let program = parse(
            "let lazy table(r) = r(1) in
             let reader(s) = force table(s) in
             let caller(t) = reader(t) in
             let unrelated(x, u) = u(x) in
             let j(n) = unrelated(n, k) in
             caller(j)",
        );
        let plan = plan_of(&program);
        let references = References::new(&plan);
        let code = |name| references.node_of_code(bound(&program, name));
        assert_eq!(code("unrelated"), NO_NODE);
        assert_eq!(code("table"), NO_NODE);
        // So the thunk can be freed once the call has returned to `j`.
        assert_eq!(code("j"), NO_NODE);

        let offset = 40;
        let table = references.table(|_| offset);
        let thunk = references.node_of_object(bound(&program, "table"));
        assert_eq!(table[thunk as usize..], [offset, 0]);
        assert_eq!(table[code("reader") as usize..][..3], [NO_THUNK, 1, thunk]);
        assert_eq!(table[code("caller") as usize..][..3], [NO_THUNK, 1, code("reader")]);
    }
}
