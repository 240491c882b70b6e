//! The λ-calculus with `let` and integers.

mod convert;
mod infer;
mod parse;
mod tree;
mod types;

use crate::Explanation;
use infer::Typing;
use kontra_cps::{Diagnostic, IBig, Primitive, Program, Span, Type};
use tree::{Node, NodeId, Tree};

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

/// A closed, well-typed term.
pub struct Term {
    tree: Tree,
    root: NodeId,
    typing: Typing,
}

impl Term {
    /// Reads a term and infers its type.
    pub fn parse(source: &str) -> Result<Self, Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        let typing = infer::infer(&tree, root, None)?;
        Ok(Self { tree, root, typing })
    }

    /// Reads a term, and records how its type is inferred, up to the result or the clash.
    pub fn explain(source: &str, explanation: &mut Option<Explanation>) -> Result<(), Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        let explanation = explanation.insert(Explanation::new(infer::SUBJECT.into()));
        infer::infer(&tree, root, Some(explanation))?;
        Ok(())
    }

    /// The principal type, as text.
    pub fn source_type(&self) -> String {
        types::show_alone(&self.typing.table, self.typing.ty)
    }

    /// The command that passes this term's value to `k`.
    pub fn convert(&self, strategy: Strategy) -> Program {
        convert::convert(&self.tree, self.root, &self.typing.polymorphic, strategy)
    }

    /// The type that the translation promises for `k`.
    pub fn translated_type(&self, strategy: Strategy) -> Type {
        Type::Not(vec![convert::translate_type(&self.typing.table, self.typing.ty, strategy)])
    }

    /// A command that passes an integer to `k`, if the term is an integer or a Church numeral.
    pub fn convert_for_running(&self, strategy: Strategy) -> Option<Program> {
        let Typing { table, ty, polymorphic } = &self.typing;
        if types::is_integer(table, *ty) {
            return Some(self.convert(strategy));
        }
        if !types::is_church_numeral(table, *ty) {
            return None;
        }
        let mut tree = self.tree.clone();
        let root = numeral_to_integer(&mut tree, self.root);
        Some(convert::convert(&tree, root, polymorphic, strategy))
    }
}

/// Builds `numeral (λn. n + 1) 0`.
fn numeral_to_integer(tree: &mut Tree, numeral: NodeId) -> NodeId {
    let span = Span::default();
    let binder = tree.add_binder("n", span);
    let n = tree.add(Node::Var(binder), span);
    let one = tree.add(Node::Int(IBig::ONE), span);
    let body = tree.add(Node::Arithmetic { operator: Primitive::IntAdd, left: n, right: one }, span);
    let successor = tree.add(Node::Lambda { binder, body }, span);
    let partial = tree.add(Node::Apply { function: numeral, argument: successor }, span);
    let zero = tree.add(Node::Int(IBig::ZERO), span);
    tree.add(Node::Apply { function: partial, argument: zero }, span)
}
