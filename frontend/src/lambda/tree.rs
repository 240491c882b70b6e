//! The syntax tree. It is a table of nodes, so that a deep term is dropped without recursion.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{IBig, Primitive, Span};
use std::collections::BTreeSet;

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

/// A predefined function.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Fst,
    Snd,
    CallCc,
}

#[derive(Clone)]
pub(super) enum Node {
    Var(BinderId),
    Int(IBig),
    Bool(bool),
    Char(u32),
    Builtin(Builtin),
    Pair { first: NodeId, second: NodeId },
    Lambda { binder: BinderId, body: NodeId },
    Apply { function: NodeId, argument: NodeId },
    Let { binder: BinderId, bound: NodeId, body: NodeId },
    Arithmetic { operator: Primitive, left: NodeId, right: NodeId },
    Compare { operator: Primitive, left: NodeId, right: NodeId },
    If { condition: NodeId, consequent: NodeId, alternative: NodeId },
    // A term that refers to itself through `binder`. `let rec f = M in N` is `let f = (fix f. M) in N`.
    Fix { binder: BinderId, body: NodeId },
}

/// What a term uses, where that bears on the whole of its typing or its translation.
#[derive(Clone, Default)]
pub(super) struct Features {
    pub(super) has_booleans: bool,
    pub(super) has_pairs: bool,
    pub(super) has_recursion: bool,
    /// The code of each character literal.
    pub(super) characters: BTreeSet<u32>,
    /// The place of the first `callcc`.
    pub(super) callcc: Option<Span>,
}

impl Features {
    fn record(&mut self, node: &Node, span: Span) {
        match *node {
            Node::Bool(_) | Node::Compare { .. } | Node::If { .. } => self.has_booleans = true,
            Node::Pair { .. } | Node::Builtin(Builtin::Fst | Builtin::Snd) => self.has_pairs = true,
            Node::Fix { .. } => self.has_recursion = true,
            Node::Char(code) => {
                self.characters.insert(code);
            }
            Node::Builtin(Builtin::CallCc) => self.callcc = self.callcc.or(Some(span)),
            Node::Var(_)
            | Node::Int(_)
            | Node::Lambda { .. }
            | Node::Apply { .. }
            | Node::Let { .. }
            | Node::Arithmetic { .. } => {}
        }
    }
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
    features: Features,
}

impl Tree {
    pub(super) fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.features.record(&node, span);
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

    pub(super) fn features(&self) -> &Features {
        &self.features
    }

    /// Whether a term is a λ, which may be recursive.
    pub(super) fn is_function(&self, id: NodeId) -> bool {
        match *self.node(id) {
            Node::Lambda { .. } => true,
            Node::Fix { body, .. } => matches!(self.node(body), Node::Lambda { .. }),
            _ => false,
        }
    }

    /// Whether a term is a syntactic value, so that evaluating it by value can neither loop nor jump.
    pub(super) fn is_value(&self, id: NodeId) -> bool {
        match *self.node(id) {
            Node::Var(_) | Node::Int(_) | Node::Bool(_) | Node::Char(_) | Node::Builtin(_) => true,
            Node::Pair { first, second } => ensure_sufficient_stack(|| self.is_value(first) && self.is_value(second)),
            _ => self.is_function(id),
        }
    }
}
