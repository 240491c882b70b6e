//! The λ-calculus with `let` and integers.

mod convert;
mod infer;
mod parse;

use crate::Explanation;
use kontra_cps::{Diagnostic, IBig, Primitive, Program, Span, Type};

/// How a term is translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Call by value.
    Value,
    /// Call by name.
    Name,
    /// Call by name, with memoised thunks.
    Need,
    /// Call by value with the thesis's rule for `let`, which loses polymorphism.
    TextbookValue,
}

type NodeId = usize;
/// An index into [`Tree::binders`].
type Binder = usize;

#[derive(Clone)]
enum Node {
    Var(Binder),
    Int(IBig),
    Lambda(Binder, NodeId),
    Apply(NodeId, NodeId),
    Let(Binder, NodeId, NodeId),
    Arithmetic(Primitive, NodeId, NodeId),
}

#[derive(Clone, Default)]
struct Tree {
    nodes: Vec<(Node, Span)>,
    binders: Vec<(String, Span)>,
}

impl Tree {
    fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.nodes.push((node, span));
        self.nodes.len() - 1
    }

    fn bind(&mut self, name: &str, span: Span) -> Binder {
        self.binders.push((name.into(), span));
        self.binders.len() - 1
    }
}

/// A closed, well-typed term.
pub struct Term {
    tree: Tree,
    root: NodeId,
    typing: infer::Typing,
}

impl Term {
    /// Reads a term and infers its type.
    pub fn parse(source: &str) -> Result<Self, Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        Ok(Self { typing: infer::infer(&tree, root, None)?, tree, root })
    }

    /// Reads a term, and records how its type is inferred, up to the result or the clash.
    pub fn explain(source: &str, explanation: &mut Option<Explanation>) -> Result<(), Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        infer::infer(&tree, root, Some(explanation.insert(Explanation::default()))).map(drop)
    }

    /// The principal type, as text.
    pub fn source_type(&self) -> String {
        self.typing.text()
    }

    /// The command that passes this term's value to `k`.
    pub fn convert(&self, strategy: Strategy) -> Program {
        convert::convert(&self.tree, self.root, &self.typing.polymorphic, strategy)
    }

    /// The type that the translation promises for `k`.
    pub fn translated_type(&self, strategy: Strategy) -> Type {
        Type::Not(vec![self.typing.translate(strategy)])
    }

    /// A command that passes an integer to `k`, if the term is an integer or a Church numeral.
    pub fn convert_for_running(&self, strategy: Strategy) -> Option<Program> {
        if !self.typing.is_numeral() {
            return self.typing.is_integer().then(|| self.convert(strategy));
        }
        let (mut tree, span) = (self.tree.clone(), Span::default());
        let n = tree.bind("n", span);
        let [var, zero, one] = [Node::Var(n), Node::Int(IBig::ZERO), Node::Int(IBig::ONE)].map(|n| tree.add(n, span));
        let sum = tree.add(Node::Arithmetic(Primitive::IntAdd, var, one), span);
        let successor = tree.add(Node::Lambda(n, sum), span);
        let root =
            [successor, zero].into_iter().fold(self.root, |f, argument| tree.add(Node::Apply(f, argument), span));
        Some(convert::convert(&tree, root, &self.typing.polymorphic, strategy))
    }
}
