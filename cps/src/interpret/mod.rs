//! The reference interpreter, which defines what a well-typed program means.
//!
//! `machine` runs commands on the values of `datum`. `primitives` and `memory` give the primitives their meaning, which
//! `fold` lends to the optimiser, and `host` is the way out to the world.

mod cycles;
mod datum;
mod environment;
mod float;
mod fold;
mod host;
mod machine;
mod memory;
mod operands;
mod primitives;
mod profile;

pub use host::{Host, Scalar};
pub use profile::Profile;

use crate::{CommandId, Program};
use machine::{Machine, Next};
use std::fmt;

/// Why a program did not reach `k`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It divided by zero.
    DivisionByZero,
    /// No arm of a `case` fitted.
    NoArm,
    /// A thunk needed its own value.
    Loop,
    /// Nothing caught an exception.
    Uncaught,
    /// An index or a size was out of range.
    OutOfRange,
    /// The step limit ran out.
    StepLimit,
    /// It went wrong in a way that inference rules out.
    IllTyped,
    /// The host refused a call.
    Foreign(String),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::DivisionByZero => "division by zero",
            Stop::NoArm => "no arm of a case fits",
            Stop::Loop => "a thunk needs its own value",
            Stop::Uncaught => "an exception was not caught",
            Stop::OutOfRange => "an index or a size is out of range",
            Stop::StepLimit => "the step limit ran out",
            Stop::IllTyped => "the program is ill typed",
            Stop::Foreign(reason) => reason,
        })
    }
}

impl std::error::Error for Stop {}

/// Runs a program, for at most `step_limit` commands.
pub fn interpret(program: &Program, host: &mut dyn Host, step_limit: Option<u64>) -> Result<(), Stop> {
    run(program, host, step_limit.unwrap_or(u64::MAX), |_| {})
}

/// The same without a limit. A stop comes with the command at which it happened.
#[doc(hidden)]
pub fn interpret_locating(program: &Program, host: &mut dyn Host) -> Result<(), (Stop, CommandId)> {
    let mut latest = program.root();
    let end = run(program, host, u64::MAX, |id| latest = id);
    end.map_err(|stop| (stop, latest))
}

/// Runs a program, and tells `visit` of each command before it runs.
fn run(program: &Program, host: &mut dyn Host, step_limit: u64, mut visit: impl FnMut(CommandId)) -> Result<(), Stop> {
    let mut machine = Machine::new(program, host);
    let mut command = program.root();
    for _ in 0..step_limit {
        visit(command);
        match machine.step(command)? {
            Next::Command(next) => command = next,
            Next::Halt => return Ok(()),
        }
    }
    Err(Stop::StepLimit)
}
