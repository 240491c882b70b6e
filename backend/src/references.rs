//! The graph by which the collector finds the static thunks that code can still reach.
//!
//! A node is a piece of code or a static object. Only those that lead to a static thunk are kept; the rest are node 0.

use crate::plan::{Plan, Role};
use kontra_cps::{Value, Var};
use rustc_hash::FxHashMap;

/// A static thunk has a node apart from that of its code, which is dead once it has run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Code(Var),
    Thunk(Var),
}

pub(crate) struct References {
    /// The nodes that are kept, each with its successors.
    kept: Vec<(Node, Vec<Node>)>,
    indices: FxHashMap<Node, u32>,
}

fn target(plan: &Plan, var: Var) -> Option<Node> {
    match plan.roles[var] {
        Role::Static if plan.is_thunk(var) => Some(Node::Thunk(var)),
        Role::Static | Role::Label | Role::Lifted if var != plan.program.halt() => Some(Node::Code(var)),
        _ => None,
    }
}

/// What the code of `var` refers to, outside the definitions in it. The root's code goes by the name of `k`.
fn successors(plan: &Plan, var: Var) -> Vec<Node> {
    let (program, mut found) = (plan.program, Vec::new());
    let mut pending = match plan.values[var] {
        None => vec![program.root()],
        Some(Value::Construct(_, fields)) => return fields.iter().filter_map(|a| target(plan, a.var()?)).collect(),
        Some(value) => Vec::from_iter(value.code().map(|(_, body)| body)),
    };
    while let Some(id) = pending.pop() {
        let Some((bindings, body)) = program[id].group() else {
            program[id].for_each_use(|var| found.extend(target(plan, var)));
            pending.extend(program[id].children());
            continue;
        };
        for binding in bindings.iter().filter(|binding| plan.roles[binding.var] == Role::Dynamic) {
            found.extend(binding.value.code().map(|_| Node::Code(binding.var)));
            found.extend(binding.value.atoms().iter().filter_map(|atom| target(plan, atom.var()?)));
        }
        pending.push(body);
    }
    found
}

impl References {
    pub(crate) fn new(plan: &Plan) -> Self {
        let has_node = |&var: &Var| plan.code(var).is_some() || plan.roles[var] == Role::Static;
        let holders = plan.objects.iter().copied().filter(has_node).chain([plan.program.halt()]);
        let mut kept: Vec<_> = holders.map(|var| (Node::Code(var), successors(plan, var))).collect();
        let mut predecessors = FxHashMap::<Node, Vec<Node>>::default();
        for (node, successors) in &kept {
            successors.iter().for_each(|&successor| predecessors.entry(successor).or_default().push(*node));
        }
        let thunks =
            plan.objects.iter().filter_map(|&var| target(plan, var)).filter(|node| matches!(node, Node::Thunk(_)));
        let mut pending: Vec<_> = thunks.collect();
        kept.extend(pending.iter().map(|&node| (node, Vec::new())));
        let mut indices = FxHashMap::default();
        while let Some(node) = pending.pop() {
            if indices.insert(node, 0).is_none() {
                pending.extend(predecessors.get(&node).into_iter().flatten());
            }
        }
        kept.retain(|(node, _)| indices.contains_key(node));
        let mut next = 1;
        for (node, successors) in &mut kept {
            successors.retain(|successor| indices.contains_key(successor));
            indices.insert(*node, next);
            next += 2 + successors.len() as u32;
        }
        Self { kept, indices }
    }

    /// The node of a continuation's or a thunk's code.
    pub(crate) fn code(&self, var: Var) -> u32 {
        self.indices.get(&Node::Code(var)).copied().unwrap_or(0)
    }

    /// The node of a static object.
    pub(crate) fn object(&self, var: Var) -> u32 {
        self.indices.get(&Node::Thunk(var)).copied().unwrap_or_else(|| self.code(var))
    }

    /// For each node: where its static thunk is, how many successors it has, and those.
    pub(crate) fn table(&self, offset: impl Fn(Var) -> u32) -> Vec<u32> {
        let mut table = vec![0];
        for (node, successors) in &self.kept {
            table.extend([if let Node::Thunk(var) = node { offset(*var) } else { 0 }, successors.len() as u32]);
            table.extend(successors.iter().map(|successor| self.indices[successor]));
        }
        table
    }
}
