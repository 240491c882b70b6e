//! The syntax tree. It is a table of nodes, so that a deep term is dropped without recursion.

use kontra_cps::{IBig, Primitive, Span};

#[derive(Clone, Copy)]
pub(super) struct NodeId(usize);

/// A variable that a `λ` or a `let` binds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BinderId(usize);

impl BinderId {
    /// Its place in a side table of [`Tree::binder_count`] entries.
    pub(super) fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone)]
pub(super) enum Node {
    Var(BinderId),
    Int(IBig),
    Lambda { binder: BinderId, body: NodeId },
    Apply { function: NodeId, argument: NodeId },
    Let { binder: BinderId, bound: NodeId, body: NodeId },
    Arithmetic { operator: Primitive, left: NodeId, right: NodeId },
}

#[derive(Clone)]
pub(super) struct Binder {
    pub(super) name: String,
    pub(super) span: Span,
}

#[derive(Clone, Default)]
pub(super) struct Tree {
    nodes: Vec<(Node, Span)>,
    binders: Vec<Binder>,
}

impl Tree {
    pub(super) fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.nodes.push((node, span));
        NodeId(self.nodes.len() - 1)
    }

    pub(super) fn add_binder(&mut self, name: &str, span: Span) -> BinderId {
        self.binders.push(Binder { name: name.into(), span });
        BinderId(self.binders.len() - 1)
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0].0
    }

    pub(super) fn span(&self, id: NodeId) -> Span {
        self.nodes[id.0].1
    }

    pub(super) fn binder(&self, id: BinderId) -> &Binder {
        &self.binders[id.0]
    }

    pub(super) fn binder_count(&self) -> usize {
        self.binders.len()
    }
}
