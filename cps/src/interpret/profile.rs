//! Runs a program and counts what it does.

use super::{Host, Stop, run};
use crate::{CommandId, Program};
use cranelift_entity::SecondaryMap;

/// How a run ended, and how often it ran each command.
#[derive(Clone, Debug)]
pub struct Profile {
    /// Whether it reached `k`.
    pub end: Result<(), Stop>,
    visits: SecondaryMap<CommandId, u64>,
}

impl Profile {
    /// Runs a program, for at most `step_limit` commands.
    pub fn of(program: &Program, host: &mut dyn Host, step_limit: u64) -> Self {
        let mut visits = SecondaryMap::new();
        let end = run(program, host, step_limit, |id| visits[id] += 1);
        Self { end, visits }
    }

    /// Each command that ran, with the number of times.
    pub fn visits(&self) -> impl Iterator<Item = (CommandId, u64)> {
        self.visits.iter().filter(|(_, count)| **count > 0).map(|(id, &count)| (id, count))
    }
}
