//! The entries for classes and instances.

use super::{ConId, EvidenceId, ModuleId, Scheme, Tables, TypeId, VarId};
use crate::haskell::syntax::ast;
use crate::unify::Ty;
use kontra_cps::Span;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Class<'a> {
    pub(crate) parameters: &'a [Ty],
    /// Constraints on the parameters.
    pub(crate) superclasses: &'a [Ty],
    pub(crate) dependencies: &'a [Dependency<'a>],
    /// The default definitions, by the position of their method.
    pub(crate) defaults: FxHashMap<usize, VarId>,
    /// The positions of the defaults that have a signature of their own. Each instance must check that it can use them.
    pub(crate) signed_defaults: Vec<usize>,
}

/// A functional dependency, between positions among a class's parameters.
#[derive(Clone, Copy)]
pub(crate) struct Dependency<'a> {
    pub(crate) from: &'a [usize],
    pub(crate) to: &'a [usize],
}

pub(crate) struct Instance<'a> {
    pub(crate) class: TypeId,
    pub(crate) module: ModuleId,
    pub(crate) span: Span,
    /// Its type is the class applied to the instance's types.
    pub(crate) scheme: Scheme<'a>,
    /// For each method of the class, the instance's own definition if it has one.
    pub(crate) methods: Vec<Option<VarId>>,
    /// The dictionaries of its superclasses, which are found when they are first needed.
    pub(crate) superclasses: Option<Superclasses<'a>>,
    pub(crate) derivation: Option<Derivation>,
    pub(crate) overlap: ast::Overlap,
    /// How many of the scheme's last variables are quantified in its premise alone. Only [`Axiom::Forall`] has any.
    pub(crate) bound_in_premise: usize,
}

impl<'a> Instance<'a> {
    /// An instance with no methods yet.
    pub(crate) fn new(tables: &Tables, class: TypeId, module: ModuleId, span: Span, scheme: Scheme<'a>) -> Self {
        let methods = vec![None; tables[class].members.len()];
        let overlap = ast::Overlap::default();
        Self {
            class,
            module,
            span,
            scheme,
            methods,
            superclasses: None,
            derivation: None,
            overlap,
            bound_in_premise: 0,
        }
    }
}

/// A rule for `Coercible`, which is written `≈` here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Axiom {
    Reflexive,
    Symmetric,
    Transitive,
    /// `f a ≈ g a`, if `f ≈ g`.
    Apply,
    /// A newtype with this many arguments `≈ b`, if its field is, without the arguments that the newtype lacks.
    Unwrap {
        newtype: TypeId,
        arguments: usize,
    },
    /// Two nested `forall`s of these shapes are related if their bodies are, whatever their variables stand for.
    Forall {
        left: TypeId,
        right: TypeId,
    },
    /// `T a… ≈ T b…`, if this many arguments are related as their roles ask.
    Lift {
        head: TypeId,
        arguments: usize,
    },
}

/// The dictionaries for an instance's superclasses.
#[derive(Clone, Copy)]
pub(crate) struct Superclasses<'a> {
    /// The variables for the dictionaries of the instance's context, which the evidence may use.
    pub(crate) parameters: &'a [VarId],
    pub(crate) evidence: &'a [EvidenceId],
}

/// How an instance is derived.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Derivation {
    /// From the type's constructors.
    Stock(TypeId),
    /// From the instance for the newtype's field.
    Newtype(TypeId),
    /// From the instance for this type, by `coerce`.
    Via(Ty),
    /// From the defaults of the class.
    AnyClass,
    /// That of `Typeable` for a type constructor, which has this constructor of `Shape` to itself.
    Typeable { subject: TypeId, shape: ConId },
}
