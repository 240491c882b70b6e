//! Commands and atoms. They refer to each other by index into a [`Program`](crate::Program).

use crate::{ConstructorId, ForeignId, Primitive};
use cranelift_entity::entity_impl;

/// A variable. Each is bound at most once in a program, so nothing is ever shadowed or captured.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);
entity_impl!(Var, "v");

/// A command's place in its program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CommandId(u32);
entity_impl!(CommandId, "c");

/// An `int` literal that does not fit 64 bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BigId(u32);
entity_impl!(BigId, "big");

/// A `bytes` literal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BytesId(u32);
entity_impl!(BytesId, "bytes");

/// How the machine holds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Representation {
    /// A uniform word. Type variables range over these alone.
    Word,
    /// A raw 64-bit integer.
    I64,
    /// A raw double.
    F64,
    /// Nothing: the token that an effect needs.
    World,
    /// Nothing: the witness that two types are equal.
    Proof,
}

/// What a binding asks of the optimiser or the collector. It changes neither typing nor meaning, only cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hint {
    /// `inline`: a function is worth copying to its calls, though it is large.
    Inline,
    /// `noinline`: no pass may look into the definition, or move or share the work of a call to it.
    NoInline,
    /// `weak`: a major collection may return a thunk to its unevaluated state, so its value keeps nothing alive.
    Weak,
}

impl Hint {
    /// Every hint.
    pub const ALL: &[Hint] = &[Hint::Inline, Hint::NoInline, Hint::Weak];

    /// The word in the text form.
    pub fn name(self) -> &'static str {
        match self {
            Hint::Inline => "inline",
            Hint::NoInline => "noinline",
            Hint::Weak => "weak",
        }
    }
}

/// A variable or a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// A variable.
    Var(Var),
    /// An `int` that fits 64 bits.
    Int(i64),
    /// Any other `int`.
    Big(BigId),
    /// A raw integer.
    I64(i64),
    /// The bits of a raw double.
    F64(u64),
    /// A constructor without fields.
    Constructor(ConstructorId),
    /// Constant bytes.
    Bytes(BytesId),
    /// `≡`, the witness that a type equals itself.
    Refl,
}

/// An argument: `a`, or `&a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Atom {
    /// The value.
    pub operand: Operand,
    /// Whether the value is seen as a thunk that is already evaluated.
    pub ready: bool,
}

impl Atom {
    /// `&a`.
    pub fn ready(value: impl Into<Atom>) -> Self {
        Self { operand: value.into().operand, ready: true }
    }

    /// This atom with its variable, if it has one, replaced.
    pub fn substitute(self, replacement: impl FnOnce(Var) -> Atom) -> Self {
        let Some(var) = self.var() else { return self };
        let replaced = replacement(var);
        Self { operand: replaced.operand, ready: replaced.ready || self.ready }
    }

    /// The variable that this atom mentions, if any.
    pub fn var(self) -> Option<Var> {
        if let Operand::Var(var) = self.operand { Some(var) } else { None }
    }
}

impl From<Operand> for Atom {
    fn from(operand: Operand) -> Self {
        Self { operand, ready: false }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Self {
        Operand::Var(var).into()
    }
}

/// A computation that never returns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Command {
    /// `target(arguments…)`.
    Jump(Var, Vec<Atom>),
    /// `let binding in body`.
    Let(Binding, CommandId),
    /// `let rec binding and … in body`. The members are continuations, thunks and constructors.
    LetRec(Vec<Binding>, CommandId),
    /// `case scrutinee of { arms… }`. The first arm that fits is taken.
    Case(Atom, Vec<Arm>),
    /// `force thunk(continuation)`.
    Force(Atom, Var),
    /// `raise exception`.
    Raise(Atom),
    /// `catch body(token, continuation) with handler`, with the variables in that order. [`Catch`] names them.
    Catch([Var; 4]),
}

impl Command {
    /// A command that only goes on to `body`: a `let rec` with no members.
    ///
    /// It stands where a binding was removed, so that `body` keeps its [`CommandId`].
    pub fn no_op(body: CommandId) -> Self {
        Command::LetRec(Vec::new(), body)
    }

    /// A command that control never reaches: a `case` with no arms. It fits any context.
    pub fn unreachable() -> Self {
        Command::Case(Operand::Int(0).into(), Vec::new())
    }

    /// Whether this is a `case` with no arms.
    pub fn is_unreachable(&self) -> bool {
        matches!(self, Command::Case(_, arms) if arms.is_empty())
    }

    /// The variables of a `catch`, by name.
    pub fn as_catch(&self) -> Option<Catch> {
        if let Command::Catch(variables) = *self { Some(variables.into()) } else { None }
    }
}

/// The variables of `catch body(token, continuation) with handler`.
///
/// Read them with `Catch::from(variables)`, and build the command with `Command::from(Catch { … })`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Catch {
    /// The function that runs under the handler.
    pub body: Var,
    /// The token that the body and the handler are given.
    pub token: Var,
    /// Where the body or the handler returns.
    pub continuation: Var,
    /// The function that is called with the exception.
    pub handler: Var,
}

impl From<[Var; 4]> for Catch {
    fn from([body, token, continuation, handler]: [Var; 4]) -> Self {
        Self { body, token, continuation, handler }
    }
}

impl From<Catch> for Command {
    fn from(catch: Catch) -> Self {
        Command::Catch([catch.body, catch.token, catch.continuation, catch.handler])
    }
}

/// A variable and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Binding {
    /// The variable bound.
    pub var: Var,
    /// Its definition.
    pub value: Value,
}

impl Binding {
    /// `var = value`.
    pub fn new(var: Var, value: Value) -> Self {
        Self { var, value }
    }
}

/// The right-hand side of a binding.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// `f(parameters…) = body`.
    Continuation(Vec<Var>, CommandId),
    /// `lazy t(result) = body`.
    Thunk(Var, CommandId),
    /// `x = C(fields…)`.
    Construct(ConstructorId, Vec<Atom>),
    /// `x = primitive(arguments…)`.
    Primitive(Primitive, Vec<Atom>),
    /// `x = function(arguments…)`, a call to C.
    Foreign(ForeignId, Vec<Atom>),
}

/// One alternative of a `case`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Arm {
    /// What the scrutinee must be.
    pub pattern: Pattern,
    /// What happens then.
    pub body: CommandId,
}

impl Arm {
    /// `pattern -> body`.
    pub fn new(pattern: Pattern, body: CommandId) -> Self {
        Self { pattern, body }
    }
}

/// What an arm asks of the scrutinee.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// This constructor, with a variable for each field.
    Constructor(ConstructorId, Vec<Var>),
    /// This `int`.
    Int(i64),
    /// This raw integer.
    I64(i64),
    /// Anything.
    Default,
}
