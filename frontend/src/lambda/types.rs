//! The types of λ-terms, and their text.

use crate::unify::{self, Language, TieBreak, Ty, Walk};
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// The most nodes that a type may have when it is written out, with its shared parts repeated.
pub(super) const MAX_WRITTEN_NODES: usize = 10_000;

/// A clash names two constructors in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Constructor {
    Integer,
    Bool,
    Char,
    Pair,
    Arrow,
}

impl Constructor {
    /// What a message calls a value of such a type.
    pub(super) fn description(self) -> &'static str {
        match self {
            Constructor::Integer => "an integer",
            Constructor::Bool => "a boolean",
            Constructor::Char => "a character",
            Constructor::Pair => "a pair",
            Constructor::Arrow => "a function",
        }
    }
}

pub(super) struct Lambda;

/// Church encodings have types that are exponential as trees and small as graphs. Inference bounds the size of the
/// graph, so it needs no budget of steps.
impl Language for Lambda {
    type Constructor = Constructor;

    const ARROW: Constructor = Constructor::Arrow;
    const WALK: Walk = Walk::Graph;
    const TIE_BREAK: TieBreak = TieBreak::Right;
    const MAX_STEPS: u64 = u64::MAX;

    fn index(constructor: Constructor) -> usize {
        constructor as usize
    }
}

pub(super) type Table = unify::Table<'static, Lambda>;

/// The outermost part of a type.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// An unknown or a rigid variable, as its root.
    Variable(Ty),
    Integer,
    Bool,
    Char,
    Pair(Ty, Ty),
    Function(Ty, Ty),
}

pub(super) fn shape(table: &Table, ty: Ty) -> Shape {
    if let Some((parameter, result)) = table.as_function(ty) {
        return Shape::Function(parameter, result);
    }
    match table.head(ty) {
        None => Shape::Variable(table.root(ty)),
        Some(Constructor::Integer) => Shape::Integer,
        Some(Constructor::Bool) => Shape::Bool,
        Some(Constructor::Char) => Shape::Char,
        Some(Constructor::Pair) => {
            let components = table.arguments(ty);
            Shape::Pair(components[0], components[1])
        }
        Some(Constructor::Arrow) => unreachable!("an arrow always has both its arguments"),
    }
}

/// Whether a type takes two arguments, and has `(a -> a) -> a -> a` as an instance.
pub(super) fn is_church_numeral(table: &Table, ty: Ty) -> bool {
    let Some((step, rest)) = table.as_function(ty) else { return false };
    let Some((zero, result)) = table.as_function(rest) else { return false };
    let may_be_a = |part: Ty| table.is_unknown(part) && table.root(part) != table.root(step);
    let step_fits = match table.as_function(step) {
        Some((from, to)) => may_be_a(from) && may_be_a(to),
        None => table.is_unknown(step),
    };
    step_fits && may_be_a(zero) && may_be_a(result)
}

/// Whether a type has at most [`MAX_WRITTEN_NODES`] nodes as a tree.
pub(super) fn is_writable(table: &Table, ty: Ty) -> bool {
    let mut visited = 0;
    let mut worklist = vec![ty];
    while let Some(ty) = worklist.pop() {
        visited += 1;
        if let Shape::Function(left, right) | Shape::Pair(left, right) = shape(table, ty) {
            if visited >= MAX_WRITTEN_NODES {
                return false;
            }
            worklist.extend([right, left]);
        }
    }
    true
}

/// Numbers variables from zero, in the order that they are met.
#[derive(Default)]
pub(super) struct Numbering(FxHashMap<Ty, usize>);

impl Numbering {
    pub(super) fn number(&mut self, variable: Ty) -> usize {
        let next = self.0.len();
        *self.0.entry(variable).or_insert(next)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Style {
    /// `a`, `b` and so on, for results and errors.
    Letters,
    /// `t1`, `t2` and so on, for the unknowns of an explanation.
    Numbers,
}

/// Writes types. A variable keeps its name from one type to the next.
pub(super) struct Printer {
    style: Style,
    numbering: Numbering,
}

impl Printer {
    pub(super) fn new(style: Style) -> Self {
        Self { style, numbering: Numbering::default() }
    }

    pub(super) fn show(&mut self, table: &Table, ty: Ty) -> String {
        if is_writable(table, ty) { self.write(table, ty) } else { "a very large type".into() }
    }

    fn write(&mut self, table: &Table, ty: Ty) -> String {
        ensure_sufficient_stack(|| match shape(table, ty) {
            Shape::Variable(variable) => self.name(variable),
            Shape::Integer => "Integer".into(),
            Shape::Bool => "Bool".into(),
            Shape::Char => "Char".into(),
            Shape::Pair(first, second) => format!("({}, {})", self.write(table, first), self.write(table, second)),
            Shape::Function(parameter, result) => {
                let left = self.write(table, parameter);
                let right = self.write(table, result);
                if table.as_function(parameter).is_some() {
                    format!("({left}) -> {right}")
                } else {
                    format!("{left} -> {right}")
                }
            }
        })
    }

    fn name(&mut self, variable: Ty) -> String {
        let number = self.numbering.number(variable);
        match self.style {
            Style::Letters if number < 26 => char::from(b'a' + number as u8).into(),
            Style::Letters => format!("t{number}"),
            Style::Numbers => format!("t{}", number + 1),
        }
    }
}

/// The text of a type whose variables need not agree with those of any other.
pub(super) fn show_alone(table: &Table, ty: Ty) -> String {
    Printer::new(Style::Letters).show(table, ty)
}
