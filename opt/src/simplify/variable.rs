//! What the simplifier knows of one variable, and the states that its binding goes through.

use super::inline::Profile;
use kontra_cps::{Atom, Value, Var};

/// How far the walk has got with a variable's binding.
///
/// While the scope of a `let` is visited, its right-hand side is held in [`Variable::value`], and not in the program.
/// When the scope ends, the binding is put back unless it is `Gone`.
///
/// ```text
///                    ┌──> Deferred ─────────────────────────────┐
///                    │       │ its scope ends                   │ it is moved to its use, or is dead
///                    │       v                                  v
/// Undefined ─ bound ─┼──> Visiting ──> Visited ───────────────> Gone ──> bound again, as from Undefined
///                    │       ^                 it is dead, or   ^
///                    │       │ in its turn     its scope ends   │
///                    └──> Queued ───────────────────────────────┘ a constructor in a group, when its scope ends
/// ```
///
/// A value that has no code needs no visit, so a plain `let` of one goes straight to `Visited`, or stays `Deferred`
/// until it is `Gone`. A binding is bound again when it has moved, or when the code around it is visited again.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum State {
    /// It is a parameter, a field or a free variable, or the walk has not reached its `let`.
    #[default]
    Undefined,
    /// It is a member of a recursive group that will stay, and is not yet visited.
    Queued,
    /// Its definition is left unvisited while its scope is, in the hope of moving it to its use.
    Deferred,
    /// The walk is inside its definition, which is therefore in no state to be read.
    Visiting,
    /// Its definition is simplified, and may be copied.
    Visited,
    /// It has no binding at its `let` any more, or the walk has left that `let`.
    Gone,
}

impl State {
    /// Whether the definition may be copied, taken apart or dropped.
    pub(super) fn is_available(self) -> bool {
        matches!(self, State::Deferred | State::Visited)
    }

    fn can_become(self, next: State) -> bool {
        match self {
            State::Undefined => next != State::Gone,
            State::Gone => true,
            State::Queued | State::Deferred => matches!(next, State::Visiting | State::Gone),
            State::Visiting => next == State::Visited,
            State::Visited => next == State::Gone,
        }
    }
}

/// A region of code in which no command runs more than once for each time that the region is entered. So a thunk that
/// moves within its frame is evaluated no more often. Each function and each loop has a frame of its own.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Frame(u32);

impl Frame {
    /// The frame of the code that runs at most once.
    pub(super) const TOP_LEVEL: Frame = Frame(0);

    pub(super) fn next(self) -> Frame {
        Frame(self.0 + 1)
    }
}

/// What matters about a point in the program.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) frame: Frame,
    /// How many inlined calls it is inside.
    pub(super) inlining_depth: u32,
    /// It runs only to report an error.
    pub(super) is_cold: bool,
}

#[derive(Clone, Default)]
pub(super) struct Variable {
    state: State,
    /// What has replaced it everywhere.
    pub(super) alias: Option<Atom>,
    /// What it is known to equal in the current scope.
    pub(super) known: Option<Atom>,
    /// Its definition, or the constructor that it has been matched with in the current scope.
    pub(super) value: Option<Value>,
    /// Where it was first bound.
    pub(super) place: Place,
    /// It is a member of a recursive group.
    pub(super) is_recursive: bool,
    /// Its only use is as the body of the `catch` that follows it.
    pub(super) runs_once: bool,
    /// It has just been moved next to its use, and must not be deferred again.
    pub(super) has_just_moved: bool,
    /// The thunk whose value this return point receives.
    pub(super) receives: Option<Var>,
    /// A summary of its definition, which is dropped when that changes.
    pub(super) profile: Option<Profile>,
}

impl Variable {
    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn set_state(&mut self, state: State) {
        debug_assert!(self.state.can_become(state), "a binding cannot go from {:?} to {state:?}", self.state);
        self.state = state;
    }
}
