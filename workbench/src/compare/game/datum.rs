//! The values of a symbolic run.

use crate::compare::logic::Term;
use kontra_cps::{CommandId, ConstructorId, Primitive, Var};

/// A word of the context's choosing. Both terms see the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct UnknownId(pub(super) usize);

/// An object on the heap of one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ObjectId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Token,
    Proof,
    Number(Term),
    /// A constructor without fields.
    Constant(ConstructorId),
    Object(ObjectId),
    Unknown(UnknownId),
}

/// What a variable stands for. Unlike the interpreter, it keeps `&a` apart from `a`, since an unknown does not show
/// whether it is a thunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Datum {
    pub(crate) value: Value,
    pub(crate) is_ready: bool,
}

impl From<Value> for Datum {
    fn from(value: Value) -> Self {
        Self { value, is_ready: false }
    }
}

impl From<Term> for Datum {
    fn from(term: Term) -> Self {
        Value::Number(term).into()
    }
}

pub(super) enum Object<'a> {
    /// A member of a recursive group that is still to be filled in.
    Vacant,
    Data(ConstructorId, Vec<Datum>),
    Continuation(Closure<'a>),
    Thunk(Thunk<'a>),
    Frame(Frame),
    Block(Block),
    /// A block that the context has been given, and that counts as one of its own from then on.
    Lent(UnknownId),
}

#[derive(Clone)]
pub(super) struct Closure<'a> {
    pub(super) var: Var,
    pub(super) parameters: &'a [Var],
    pub(super) body: CommandId,
    pub(super) captured: Vec<Datum>,
}

/// The turn that alone has seen an object so far. In any other turn the object is *shared*: the context could have
/// played that turn many times, or others before it. What a shared thunk makes is shared from the start.
pub(super) type Owner = Option<usize>;

pub(super) struct Thunk<'a> {
    pub(super) var: Var,
    pub(super) state: ThunkState<'a>,
    pub(super) owner: Owner,
    pub(super) is_exposed: bool,
    /// Whether it was running while the context had control, which may then have chosen its value on an earlier return.
    pub(super) has_spanned_turns: bool,
}

#[derive(Clone)]
pub(super) enum ThunkState<'a> {
    Delayed(Closure<'a>),
    Running { since_turn: usize },
    Evaluated(Datum),
    Failed(Datum),
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) kind: FrameKind,
    pub(super) outer: Option<ObjectId>,
    /// Whether it, or a frame outside it in the same turn, belongs to a shared thunk.
    pub(super) is_in_shared_thunk: bool,
}

#[derive(Clone, Copy)]
pub(super) enum FrameKind {
    Force {
        thunk: ObjectId,
        continuation: Datum,
    },
    /// The `force` of one of the context's thunks.
    ForceUnknown {
        continuation: Datum,
    },
    Catch {
        handler: Datum,
        continuation: Datum,
    },
    /// All the frames that the context has when it opens this turn.
    Context {
        turn: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Cell(Holds),
    Array(Holds),
    Bytes,
}

/// Whether a cell or an array is lazy or strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Thunks,
    Values,
}

impl Holds {
    /// The form for this kind of memory of a primitive on the lazy kind.
    pub(crate) fn primitive(self, lazy: Primitive) -> Primitive {
        if self == Holds::Thunks { lazy } else { lazy.strict_twin() }
    }
}

/// A cell, an array or some bytes that only its term can reach.
pub(super) struct Block {
    pub(super) kind: BlockKind,
    pub(super) elements: Vec<Datum>,
    pub(super) owner: Owner,
    pub(super) is_literal: bool,
}
