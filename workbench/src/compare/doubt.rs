//! The reasons for which a comparison falls short of a proof.

use kontra_cps::Primitive;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Doubt {
    // The solver.
    /// There is none that works, for this reason.
    NoSolver(String),
    TimeLimit,
    Undecided,

    // The bounds of the search.
    Loop,
    Steps,
    Turns,
    Paths,
    Size,
    AfterRunsOn,

    // What the game does not model exactly.
    PrivateMemory,
    SharedThunk,
    Length,
    Literal,
    Primitive(Primitive),
    Foreign(String),
    Opaque,
    Types,

    // Differences that were not confirmed, or do not count.
    Untried,
    Unconfirmed,
    WildContext,
    Failures,
    Sync,
    Imprecise,
    OutOfRange,
}

impl Doubt {
    /// Whether it arose because one call from the context may affect the next.
    pub(super) fn is_about_state(&self) -> bool {
        matches!(self, Doubt::PrivateMemory | Doubt::SharedThunk)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self {
            Doubt::NoSolver(reason) => reason,
            Doubt::TimeLimit => "z3 ran out of time",
            Doubt::Undecided => "z3 could not decide a condition",
            Doubt::Loop => "a loop was followed only to a bound",
            Doubt::Steps => "a run was cut short at the limit of steps",
            Doubt::Turns => "calls between the term and its context were followed only to a bound",
            Doubt::Paths => "there are too many paths to follow them all",
            Doubt::Size => "a number, an object or a condition is too large to follow",
            Doubt::AfterRunsOn => "AFTER was still running at the limit of steps, on an input on which BEFORE ended",
            Doubt::PrivateMemory => "a term keeps mutable state of its own between calls from its context",
            Doubt::SharedThunk => "the context might tell when a thunk is first forced, or make it return twice",
            Doubt::Length => "only a few lengths and indices of an array or of bytes were tried",
            Doubt::Literal => "a literal is written to, or stands for bytes that may be",
            Doubt::Primitive(primitive) => return write!(f, "`{}` is not modelled on unknowns", primitive.name()),
            Doubt::Foreign(name) => return write!(f, "what the C function `{name}` does is not known"),
            Doubt::Opaque => "a branch depends on the result of a C function, or on the bits of a NaN",
            Doubt::Types => "a path uses a value at two types, and it is not known that no context takes it",
            Doubt::Untried => "the terms may differ, but only in the bits of a NaN or on inputs too large to run",
            Doubt::Unconfirmed => "a difference could not be ruled out, but no context was found that shows it",
            Doubt::WildContext => {
                "a context might tell the terms apart by thunks with effects, or by returning under another handler"
            }
            Doubt::Failures => "both terms fail, but in different ways",
            Doubt::Sync => "AFTER lacks a `world.sync` that makes a failure precise",
            Doubt::Imprecise => {
                "the terms fail in different ways, which the imprecise failures of a pure term may allow"
            }
            Doubt::OutOfRange => "BEFORE can use an index or a size that is out of range, and AFTER then differs",
        };
        f.write_str(reason)
    }
}

/// Some doubts, each once, in the order in which they arose.
#[derive(Default)]
pub(super) struct Doubts(Vec<Doubt>);

impl Doubts {
    pub(super) fn add(&mut self, doubt: Doubt) {
        if !self.0.contains(&doubt) {
            self.0.push(doubt);
        }
    }

    pub(super) fn as_slice(&self) -> &[Doubt] {
        &self.0
    }
}
