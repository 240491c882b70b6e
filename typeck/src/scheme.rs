//! Inferred types as data, for a pass that needs to look at them.

use crate::store::{Head, Moment, Range, Store, Ty};
use kontra_cps::Type;
use kontra_cps::support::{MAX_TYPE_DEPTH, ensure_sufficient_stack};
use rustc_hash::FxHashMap;
use std::fmt;

/// A type that shares its parts can be exponentially larger as a tree, so the tree is limited to this many nodes.
const MAX_NODES: usize = 1_000_000;

/// A type variable. Two from the same [`Typing`](crate::Typing) are equal if they are the same variable, whichever
/// schemes they were found in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeVariable {
    node: u32,
    is_rigid: bool,
    may_be_lazy: bool,
}

impl TypeVariable {
    pub(crate) fn ty(self) -> Ty {
        Ty::from_u32(self.node)
    }

    /// Whether it stands for a type that the code cannot know: an existential of a pattern, or a variable of a signature
    /// as the definition under that signature sees it.
    pub fn is_rigid(self) -> bool {
        self.is_rigid
    }

    /// Whether it may stand for a `lazy` type, which no variable of a declaration or a signature may.
    pub fn may_be_lazy(self) -> bool {
        self.may_be_lazy
    }
}

/// The type of a variable, with the type variables that each use may choose told apart from those that it may not.
///
/// `Type::Var(n)` numbers the shared variables first and the quantified ones after them, as in a constructor's
/// [`Field`](kontra_cps::Field).
#[derive(Clone, Debug)]
pub struct Scheme {
    ty: Type,
    /// The shared variables, and then the quantified ones. Each kind is in the order of first appearance.
    variables: Vec<TypeVariable>,
    shared_count: usize,
}

impl Scheme {
    /// The type. It has no holes, and shows `(->) σ τ` as `¬(lazy σ, ¬τ)`.
    pub fn ty(&self) -> &Type {
        &self.ty
    }

    /// All the variables of the type: `Type::Var(n)` stands for the one at position `n`.
    pub fn variables(&self) -> &[TypeVariable] {
        &self.variables
    }

    /// The monomorphic variables, which are the same at every use. They may occur in the types of other variables, and
    /// an enclosing binding may quantify them.
    pub fn shared(&self) -> &[TypeVariable] {
        &self.variables[..self.shared_count]
    }

    /// The variables that each use chooses for itself. A parameter and a free variable have none.
    pub fn quantified(&self) -> &[TypeVariable] {
        &self.variables[self.shared_count..]
    }

    /// Reads a type whose own variables had all been quantified at the moment `generalised_at`.
    pub(crate) fn read(store: &Store, ty: Ty, generalised_at: Moment) -> Result<Self, Limit> {
        let mut reader = Reader { store, nodes: 0, variables: Vec::new(), numbers: FxHashMap::default() };
        let tree = reader.read(ty, 0)?;

        // The tree numbers its variables as they appear. Put the shared ones first.
        let (quantified, mut ordered): (Vec<Ty>, Vec<Ty>) =
            reader.variables.iter().partition(|&&variable| store.was_quantified(variable, generalised_at));
        let shared_count = ordered.len();
        ordered.extend(quantified);

        let mut renumbered = vec![Type::Var(0); ordered.len()];
        let mut variables = Vec::new();
        for (number, variable) in (0..).zip(ordered) {
            renumbered[reader.numbers[&variable] as usize] = Type::Var(number);
            let head = store[variable].head;
            variables.push(TypeVariable {
                node: variable.as_u32(),
                is_rigid: head == Head::Rigid,
                may_be_lazy: head == Head::Var(Range::AnyWord),
            });
        }
        Ok(Self { ty: tree.substitute(&renumbered), variables, shared_count })
    }
}

/// Why a type cannot be given as a tree. As text, it is the rest of a sentence about the type.
pub(crate) enum Limit {
    Size,
    Depth,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Size => write!(f, "is larger than the limit of {MAX_NODES} nodes"),
            Limit::Depth => write!(f, "nests deeper than the limit of {MAX_TYPE_DEPTH}"),
        }
    }
}

/// Unfolds a type of the store into a tree.
struct Reader<'a> {
    store: &'a Store,
    nodes: usize,
    /// The variables that have been met, in order, and the position of each.
    variables: Vec<Ty>,
    numbers: FxHashMap<Ty, u32>,
}

impl Reader<'_> {
    fn read(&mut self, ty: Ty, depth: usize) -> Result<Type, Limit> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err(Limit::Size);
        }
        if depth > MAX_TYPE_DEPTH {
            return Err(Limit::Depth);
        }

        let ty = self.store.find(ty);
        let node = &self.store[ty];
        let mut part = |index: usize| ensure_sufficient_stack(|| self.read(node.parts[index], depth + 1));
        let tree = match node.head {
            Head::Var(_) | Head::Rigid => self.variable(ty),
            Head::Link(_) => unreachable!("a link is followed before its head is read"),
            Head::Int => Type::Int,
            Head::I64 => Type::I64,
            Head::F64 => Type::F64,
            Head::World => Type::World,
            Head::Bytes => Type::Bytes,
            Head::Cell => Type::Cell,
            Head::Array => Type::Array,
            Head::StrictCell => Type::StrictCell,
            Head::StrictArray => Type::StrictArray,
            Head::Arrow => Type::Arrow,
            Head::Data(data) => Type::Data(data),
            Head::Not => Type::Not((0..node.parts.len()).map(part).collect::<Result<_, _>>()?),
            Head::Lazy => part(0)?.lazy(),
            Head::Equal => part(0)?.equal(part(1)?),
            Head::Apply => apply(part(0)?, part(1)?),
        };
        Ok(tree)
    }

    fn variable(&mut self, variable: Ty) -> Type {
        let number = self.numbers.entry(variable).or_insert_with(|| {
            self.variables.push(variable);
            self.variables.len() as u32 - 1
        });
        Type::Var(*number)
    }
}

/// An application. A full one of `(->)` becomes the negation that it means, so that equal types are equal trees.
fn apply(function: Type, argument: Type) -> Type {
    if let Type::Apply(head, domain) = &function
        && **head == Type::Arrow
    {
        return Type::Not(vec![Type::Lazy(domain.clone()), Type::Not(vec![argument])]);
    }
    function.apply(argument)
}
