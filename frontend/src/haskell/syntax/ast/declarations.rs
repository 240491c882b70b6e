//! Declarations, at the top level and inside other things.

use super::{Binder, Clause, Expr, Name, TypeExpr};
use kontra_cps::{Hint, Span};

/// A declaration. Only the first four forms can be local, or be in the body of a class or an instance.
#[derive(Clone, Copy)]
pub(crate) enum Decl<'a> {
    /// `f, g :: type`.
    Signature(&'a [Name<'a>], TypeExpr<'a>),
    /// `infixl 6 +, -`.
    Fixity(Fixity, &'a [Name<'a>]),
    /// `{-# INLINE f #-}` or `{-# NOINLINE f #-}`. These come last in their block.
    Hint(Hint, &'a str),
    /// The adjacent equations of a function, or the one equation of a variable.
    Function(Name<'a>, &'a [Clause<'a>]),
    /// `(x, y) = e`: a pattern other than a variable, and a clause with no patterns of its own.
    Pattern(Expr<'a>, &'a Clause<'a>),
    /// `data` or `newtype`.
    Data(&'a Data<'a>),
    /// `type Name parameters = body`.
    Synonym {
        name: Name<'a>,
        parameters: &'a [Binder<'a>],
        body: TypeExpr<'a>,
    },
    /// `type T :: kind`.
    KindSignature(Name<'a>, TypeExpr<'a>),
    Class(&'a Class<'a>),
    /// `instance head where body`. The head includes any context.
    Instance {
        overlap: Overlap,
        head: TypeExpr<'a>,
        body: &'a [Decl<'a>],
    },
    /// `deriving instance head`.
    DerivedInstance {
        overlap: Overlap,
        deriving: Deriving<'a>,
    },
    /// `default f, g :: type`, in a class.
    DefaultSignature(&'a [Name<'a>], TypeExpr<'a>),
    Roles(RoleAnnotation<'a>),
    /// `default (types)`, and the span of the keyword.
    Default(&'a [TypeExpr<'a>], Span),
    Foreign(&'a Foreign<'a>),
    /// It follows the declarations that implement it.
    PatternSynonym(&'a PatternSynonym<'a>),
    /// One definition of an overloaded name (`ClosedOverloading`).
    Overload {
        name: Name<'a>,
        clauses: &'a [Clause<'a>],
        signature: Option<TypeExpr<'a>>,
    },
}

/// How an operator groups with others of the same precedence.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Associativity {
    /// `infixl`.
    Left,
    /// `infixr`.
    Right,
    /// `infix`.
    None,
}

/// How an operator groups with its neighbours.
#[derive(Clone, Copy)]
pub(crate) struct Fixity {
    pub(crate) associativity: Associativity,
    /// From 0 to [`MAX_PRECEDENCE`]. A higher one binds more tightly.
    pub(crate) precedence: u8,
}

/// The highest precedence, which an operator has unless it is given another.
pub(crate) const MAX_PRECEDENCE: u8 = 9;

impl Default for Fixity {
    fn default() -> Self {
        Self { associativity: Associativity::Left, precedence: MAX_PRECEDENCE }
    }
}

impl Fixity {
    /// Whether an operator takes the operand between it and the next one. It is `None` if the two cannot be mixed.
    pub(crate) fn goes_before(self, next: Self) -> Option<bool> {
        if self.precedence != next.precedence {
            return Some(self.precedence > next.precedence);
        }
        match (self.associativity, next.associativity) {
            (Associativity::Left, Associativity::Left) => Some(true),
            (Associativity::Right, Associativity::Right) => Some(false),
            _ => None,
        }
    }
}

/// A `data` or `newtype` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub(crate) keyword: DataKeyword,
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    /// The kind that the type has once it is applied to `parameters`, as in `data T a :: * -> *`.
    pub(crate) kind: Option<TypeExpr<'a>>,
    pub(crate) constructors: &'a [Constructor<'a>],
    /// The classes of the `deriving` clauses.
    pub(crate) deriving: &'a [Deriving<'a>],
}

/// A request for a derived instance.
#[derive(Clone, Copy)]
pub(crate) struct Deriving<'a> {
    pub(crate) strategy: Option<Strategy<'a>>,
    /// In a clause, the class without its last argument. Standing alone, the whole head with its context.
    pub(crate) head: TypeExpr<'a>,
}

/// Where a derived instance gets its methods.
#[derive(Clone, Copy)]
pub(crate) enum Strategy<'a> {
    /// From the type's constructors.
    Stock,
    /// From the instance for a newtype's field.
    Newtype,
    /// From the defaults of the class.
    AnyClass,
    /// From the instance for this type, which has the same values.
    Via(TypeExpr<'a>),
}

/// `type role T nominal _`.
#[derive(Clone, Copy)]
pub(crate) struct RoleAnnotation<'a> {
    pub(crate) name: Name<'a>,
    /// One for each parameter. `None` leaves it to inference.
    pub(crate) roles: &'a [Option<Role>],
}

/// How `coerce` may change an argument of a type. Later roles allow less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// To any type.
    Phantom,
    /// To a type with the same values.
    Representational,
    /// Not at all.
    Nominal,
}

/// The word that a [`Data`] declaration starts with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DataKeyword {
    Data,
    /// A newtype has exactly one constructor, with one field and no context.
    Newtype,
}

/// A data constructor, in the ordinary syntax or in that of GADTs.
#[derive(Clone, Copy)]
pub(crate) struct Constructor<'a> {
    pub(crate) name: Name<'a>,
    /// The variables of its `forall`, if one was written.
    pub(crate) variables: Option<&'a [Binder<'a>]>,
    /// The constraints before its `=>`.
    pub(crate) context: &'a [TypeExpr<'a>],
    /// The types of its fields, with their marks of strictness.
    pub(crate) fields: &'a [TypeExpr<'a>],
    /// The names of the fields, in the same order, if it is a record. Otherwise there are none.
    pub(crate) labels: &'a [Name<'a>],
    /// Whether it is declared between its two fields, which is then how `Show` and `Read` write it.
    pub(crate) is_infix: bool,
    /// The type that it constructs. Only the syntax of GADTs gives one.
    pub(crate) result: Option<TypeExpr<'a>>,
}

/// A `class` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Class<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    /// The superclasses.
    pub(crate) context: &'a [TypeExpr<'a>],
    pub(crate) dependencies: &'a [FunctionalDependency<'a>],
    /// The signatures, the fixities and the default definitions of the methods.
    pub(crate) body: &'a [Decl<'a>],
}

/// `from -> to`: the parameters of a class that determine some others.
#[derive(Clone, Copy)]
pub(crate) struct FunctionalDependency<'a> {
    pub(crate) from: &'a [Name<'a>],
    pub(crate) to: &'a [Name<'a>],
}

/// What the pragma of an instance says about another instance that fits the same constraint.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overlap {
    /// `OVERLAPPING` or `OVERLAPS`: this instance is chosen over a more general one.
    pub(crate) overlapping: bool,
    /// `OVERLAPPABLE` or `OVERLAPS`: a more specific instance is chosen over this one.
    pub(crate) overlappable: bool,
}

/// A `foreign import`.
#[derive(Clone, Copy)]
pub(crate) struct Foreign<'a> {
    /// The Haskell variable that it defines.
    pub(crate) name: Name<'a>,
    /// Whether it imports a primitive of the compiler, which only the library may do, rather than a C function.
    pub(crate) is_primitive: bool,
    /// The name of the primitive or of the C function.
    pub(crate) entity: &'a str,
    pub(crate) ty: TypeExpr<'a>,
}

/// Ties together the declarations that the parser makes of a pattern synonym.
#[derive(Clone, Copy)]
pub(crate) struct PatternSynonym<'a> {
    /// The synonym's name, which is also that of the function that matches it.
    pub(crate) name: Name<'a>,
    /// The constructor with which that function gives the values of the parameters.
    pub(crate) success: Name<'a>,
    /// The function that the synonym is in an expression, if it is bidirectional.
    pub(crate) builder: Option<Name<'a>>,
    pub(crate) parameters: &'a [Name<'a>],
    /// Whether each parameter is also a selector.
    pub(crate) is_record: bool,
    pub(crate) pattern: Expr<'a>,
}

/// Whether a name is that of a helper of a pattern synonym. It has a word and then a dot, so no source can spell it.
pub(crate) fn is_generated(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.contains('.')
}
