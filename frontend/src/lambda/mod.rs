//! The λ-calculus with `let`, recursion, a few types of data and `callcc`. docs/lambda.md describes it.

mod builder;
mod convert;
mod data;
mod infer;
mod parse;
mod show;
mod tree;
mod types;

use crate::Explanation;
use convert::Converter;
use infer::Typing;
use kontra_cps::{Diagnostic, IBig, Primitive, Program, Span, Type};
use tree::{Node, NodeId, Tree};
use types::Shape;

/// The order of evaluation that a translation gives a term.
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

/// What a translation does with the continuations that it needs for its own ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It binds one for each subterm, and so leaves administrative redexes.
    Plotkin,
    /// It binds one only where a call returns or branches join.
    OnePass,
}

/// Which `let`s generalise in a term that uses `callcc`. In any other term, all do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generalisation {
    /// Those that bind a value.
    Restricted,
    /// All of them. This is sound by name. By value it is not, and the translation may be ill typed.
    Unrestricted,
}

/// A closed, well-typed term.
pub struct Term {
    tree: Tree,
    root: NodeId,
    typing: Typing,
}

impl Term {
    /// Reads a term and infers its type.
    pub fn parse(source: &str, generalisation: Generalisation) -> Result<Self, Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        let typing = infer::infer(&tree, root, generalisation, None)?;
        Ok(Self { tree, root, typing })
    }

    /// Reads a term, and records how its type is inferred, up to the result or the clash.
    pub fn explain(
        source: &str,
        generalisation: Generalisation,
        explanation: &mut Option<Explanation>,
    ) -> Result<(), Diagnostic> {
        let (tree, root) = parse::parse(source)?;
        let explanation = explanation.insert(Explanation::new(infer::SUBJECT.into()));
        infer::infer(&tree, root, generalisation, Some(explanation))?;
        Ok(())
    }

    /// The principal type, as text.
    pub fn source_type(&self) -> String {
        types::show_alone(&self.typing.table, self.typing.ty)
    }

    /// The command that passes this term's value to `k`, or why the strategy has none.
    pub fn convert(&self, strategy: Strategy, style: Style) -> Result<Program, Diagnostic> {
        Ok(Converter::new(&self.tree, &self.typing, strategy, style)?.pass_to_halt(self.root))
    }

    /// The type that the translation promises for `k`.
    pub fn translated_type(&self, strategy: Strategy) -> Type {
        let declarations = data::Declarations::new(&mut Program::new(), self.tree.features(), strategy);
        Type::Not(vec![declarations.translate_type(&self.typing.table, self.typing.ty)])
    }

    /// A program that prints the term's value, or the number of a Church numeral. There is none for any other function,
    /// nor for a term whose type is a variable.
    pub fn convert_for_running(&self, strategy: Strategy, style: Style) -> Result<Option<Program>, Diagnostic> {
        let Typing { table, ty, .. } = &self.typing;
        if types::is_church_numeral(table, *ty) {
            let mut tree = self.tree.clone();
            let root = numeral_to_integer(&mut tree, self.root);
            return Ok(Some(Converter::new(&tree, &self.typing, strategy, style)?.pass_to_halt(root)));
        }
        let converter = Converter::new(&self.tree, &self.typing, strategy, style)?;
        Ok(match types::shape(table, *ty) {
            Shape::Integer => Some(converter.pass_to_halt(self.root)),
            Shape::Bool | Shape::Char | Shape::Pair(..) => Some(show::print_value(converter, self.root)),
            Shape::Function(..) | Shape::Variable(_) => None,
        })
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
