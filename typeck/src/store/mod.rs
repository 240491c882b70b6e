//! Types, as a graph of shared nodes.
//!
//! Generalisation uses levels, after Rémy, "Extension of ML Type System with a Sorted Equational Theory on Types". The
//! store's level counts the enclosing scopes that quantify variables. A variable starts at the current level, and sinks
//! when it is unified into a type from an outer scope. When a scope ends, the variables that are still above the
//! current level are not free in the context, and so can be quantified.

mod copy;
mod region;
mod scheme;
mod unify;

pub(crate) use copy::{Copier, Variables};
pub(crate) use unify::Clash;

use cranelift_entity::{PrimaryMap, entity_impl};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{DataId, Representation, Span, Type};
use smallvec::SmallVec;

/// A type in a [`Store`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ty(u32);
entity_impl!(Ty, "ty");

/// A number of nested scopes that quantify variables.
pub(crate) type Level = u32;

/// The level of a quantified variable, and of every type that has one inside. A type at this level is a scheme.
const GENERIC: Level = Level::MAX;

/// A point in the course of inference: the number of variables that have been quantified so far.
///
/// Generalisation is in place, so a variable that an inner binding shares with its context turns generic later, when
/// an outer binding quantifies it. Their moments tell a scheme's own variables from those.
pub(crate) type Moment = u32;

/// The types that a unification variable may stand for (docs/ir.md, "Representations").
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Range {
    /// Any uniform word, thunks included. A parameter starts with this range.
    AnyWord,
    /// A uniform word that is not `lazy`. This is what lets `&a` and `a` be the same word.
    NotLazy,
}

/// The outermost constructor of a type. Those without a comment are as in [`Type`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Head {
    /// A unification variable, or at the generic level a quantified one.
    Var(Range),
    /// A variable that nothing may be learnt about, and that no type of a lower level may mention.
    Rigid,
    /// A node that was unified with another, which now stands for both.
    Link(Ty),
    Int,
    I64,
    F64,
    World,
    Bytes,
    Cell,
    Array,
    StrictCell,
    StrictArray,
    Arrow,
    Not,
    Lazy,
    Equal,
    Apply,
    Data(DataId),
}

impl Head {
    /// How the machine holds a value of a type with this head.
    pub(crate) fn representation(self) -> Representation {
        match self {
            Head::I64 => Representation::I64,
            Head::F64 => Representation::F64,
            Head::World => Representation::World,
            Head::Equal => Representation::Proof,
            Head::Var(_)
            | Head::Rigid
            | Head::Int
            | Head::Bytes
            | Head::Cell
            | Head::Array
            | Head::StrictCell
            | Head::StrictArray
            | Head::Arrow
            | Head::Not
            | Head::Lazy
            | Head::Apply
            | Head::Data(_) => Representation::Word,
            Head::Link(_) => unreachable!("a link is followed before its head is read"),
        }
    }
}

/// The operands of a head. Four fit in the space that a pointer and a length would take.
type Parts = SmallVec<[Ty; 4]>;

/// One constructor of a type, applied to its parts.
pub(crate) struct Node {
    pub(crate) head: Head,
    pub(crate) parts: Parts,
    /// The place in the program that asked for this type.
    pub(crate) origin: Span,
    /// No variable inside has a higher level.
    level: Level,
    /// The last traversal that came here.
    visited_by: u32,
    /// If that traversal was an instantiation, the copy that it made of this node.
    copy: Ty,
    /// If it is a quantified variable, when it became one.
    quantified_at: Moment,
}

/// What a written type leaves for its context to define.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Placeholder {
    Variable(u32),
    Hole(u32),
}

/// The types of one run of inference.
#[derive(Default)]
pub(crate) struct Store {
    nodes: PrimaryMap<Ty, Node>,
    /// The level of new variables.
    pub(crate) level: Level,
    /// The origin of new types.
    pub(crate) place: Span,
    /// The number of the current traversal, which lets it visit a shared node only once.
    traversal: u32,
    now: Moment,
    /// The oldest node that has become a link since the current [`region`] began.
    oldest_link: Option<Ty>,
    /// How many nodes have been freed with their regions.
    freed: usize,
    /// The first place where a variable came to stand for `(->)` or for `(->) σ`.
    pub(crate) partial_arrow: Option<Span>,
}

impl std::ops::Index<Ty> for Store {
    type Output = Node;

    fn index(&self, ty: Ty) -> &Node {
        &self.nodes[ty]
    }
}

impl Store {
    /// An empty store, with room for so many nodes.
    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self { nodes: PrimaryMap::with_capacity(nodes), ..Self::default() }
    }

    /// How many nodes have been made.
    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len() + self.freed
    }

    pub(crate) fn heads(&self) -> impl Iterator<Item = Head> {
        self.nodes.values().map(|node| node.head)
    }

    /// A new type. If it is a variable, it has the current level.
    pub(crate) fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let is_variable = matches!(head, Head::Var(_) | Head::Rigid);
        debug_assert!(!is_variable || parts.is_empty(), "a variable has no parts");

        let mut level = if is_variable { self.level } else { 0 };
        for &part in parts {
            level = level.max(self[self.find(part)].level);
        }
        let parts = Parts::from_slice(parts);
        let origin = self.place;
        self.nodes.push(Node { head, parts, origin, level, visited_by: 0, copy: Ty::default(), quantified_at: 0 })
    }

    /// A new type that has no parts, such as `int`.
    pub(crate) fn constant(&mut self, head: Head) -> Ty {
        self.make(head, &[])
    }

    /// A new unification variable at the current level.
    pub(crate) fn fresh_variable(&mut self, range: Range) -> Ty {
        self.make(Head::Var(range), &[])
    }

    /// A new rigid variable, which may not escape the current level.
    pub(crate) fn rigid_variable(&mut self) -> Ty {
        self.make(Head::Rigid, &[])
    }

    /// A new variable that is already quantified, from which a declared scheme can be built.
    pub(crate) fn generic_variable(&mut self) -> Ty {
        let variable = self.fresh_variable(Range::NotLazy);
        self.quantify(variable);
        variable
    }

    fn quantify(&mut self, variable: Ty) {
        self.now += 1;
        let node = &mut self.nodes[variable];
        node.level = GENERIC;
        node.quantified_at = self.now;
    }

    pub(crate) fn now(&self) -> Moment {
        self.now
    }

    /// Whether a variable had been quantified by some moment.
    pub(crate) fn was_quantified(&self, variable: Ty, moment: Moment) -> bool {
        self.is_generic(variable) && self[self.find(variable)].quantified_at <= moment
    }

    /// Whether a type is a quantified variable, or has one inside.
    pub(crate) fn is_generic(&self, ty: Ty) -> bool {
        self[self.find(ty)].level == GENERIC
    }

    /// The node that stands for a type, which is never a link.
    pub(crate) fn find(&self, mut ty: Ty) -> Ty {
        while let Head::Link(next) = self[ty].head {
            ty = next;
        }
        ty
    }

    /// Like [`Self::find`], and also points each link on the way straight at the result.
    fn find_and_compress(&mut self, mut ty: Ty) -> Ty {
        let root = self.find(ty);
        while let Head::Link(next) = self[ty].head {
            self.nodes[ty].head = Head::Link(root);
            ty = next;
        }
        root
    }

    /// Makes every node count as not yet visited.
    fn start_traversal(&mut self) {
        self.traversal += 1;
    }

    /// Marks a node as visited by the current traversal, and tells whether this is the first time.
    fn visit(&mut self, ty: Ty) -> bool {
        let node = &mut self.nodes[ty];
        let is_first_visit = node.visited_by != self.traversal;
        node.visited_by = self.traversal;
        is_first_visit
    }

    /// Builds a written type in the store. `define` gives the meaning of each variable and hole.
    pub(crate) fn import(&mut self, written: &Type, define: &mut dyn FnMut(&mut Self, Placeholder) -> Ty) -> Ty {
        match written {
            Type::Var(number) => define(self, Placeholder::Variable(*number)),
            Type::Hole(number) => define(self, Placeholder::Hole(*number)),
            Type::Int => self.constant(Head::Int),
            Type::I64 => self.constant(Head::I64),
            Type::F64 => self.constant(Head::F64),
            Type::World => self.constant(Head::World),
            Type::Bytes => self.constant(Head::Bytes),
            Type::Cell => self.constant(Head::Cell),
            Type::Array => self.constant(Head::Array),
            Type::StrictCell => self.constant(Head::StrictCell),
            Type::StrictArray => self.constant(Head::StrictArray),
            Type::Arrow => self.constant(Head::Arrow),
            Type::Data(data) => self.constant(Head::Data(*data)),
            Type::Not(parameters) => self.import_compound(Head::Not, parameters, define),
            Type::Lazy(value) => self.import_compound(Head::Lazy, [&**value], define),
            Type::Equal(left, right) => self.import_compound(Head::Equal, [&**left, &**right], define),
            Type::Apply(function, argument) => self.import_compound(Head::Apply, [&**function, &**argument], define),
            _ => unknown_variant(written),
        }
    }

    fn import_compound<'w>(
        &mut self,
        head: Head,
        written_parts: impl IntoIterator<Item = &'w Type>,
        define: &mut dyn FnMut(&mut Self, Placeholder) -> Ty,
    ) -> Ty {
        let mut parts = Parts::new();
        for written in written_parts {
            parts.push(ensure_sufficient_stack(|| self.import(written, define)));
        }
        self.make(head, &parts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A large program has millions of nodes, and they are most of the memory that inference takes.
    #[test]
    fn a_node_is_small() {
        assert!(size_of::<Node>() <= 56);
    }
}
