//! Kontra's back end, for x86-64 Linux. It chooses representations for a program that has passed inference.
//!
//! 1. `erase` removes what only inference needs.
//! 2. `closure` plans what each continuation becomes, and what each closure holds.
//! 3. `lower` follows the plan, and has Cranelift make an object file.
//! 4. `link` joins that with the runtime, whose source is in ../runtime.
#![warn(clippy::wildcard_enum_match_arm)]

mod closure;
#[path = "../runtime/contract.rs"]
#[allow(dead_code, reason = "only the runtime needs some of the contract")]
mod contract;
mod erase;
mod hosted;
mod limits;
mod link;
mod lower;
mod output;
#[path = "../runtime/services/mod.rs"]
#[allow(dead_code, reason = "only the runtime needs some of its services")]
mod services;
mod shape;

extern crate alloc;

// The runtime has no test harness of its own, so these parts of it are tested from here.
#[cfg(test)]
#[path = "../runtime/system/control_groups.rs"]
mod control_groups;
#[cfg(test)]
#[path = "../runtime/magnitude/mod.rs"]
mod magnitude;

pub use hosted::{Blocking, flush_streams, runtime_function};
pub use limits::check_limits;
pub use link::link;
pub use output::{Uninterrupted, write_whole};

use closure::Plan;
use kontra_cps::Program;
use kontra_cps::analysis::Brackets;
use lower::Goal;
use std::fmt;

/// What [`compile`] gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// An ELF object, for [`link`].
    Object,
    /// Cranelift's IR.
    Clif,
    /// Cranelift's listing of the machine code.
    Asm,
}

/// Compiles a closed program that has passed inference.
pub fn compile(mut program: Program, emit: Emit, optimise: bool) -> Result<Vec<u8>, Error> {
    // A pass may have added constructors since the driver checked.
    check_limits(&program).map_err(|fault| Error::cannot_generate(fault.message))?;
    // Brackets and purity are those of the checked program. Erasure drops tokens, so it could make any program look pure.
    let brackets = Brackets::of(&program);
    erase::erase(&mut program, brackets.as_ref());
    let plan = Plan::new(&program, brackets.as_ref());
    let goal = if optimise { Goal::FastCode } else { Goal::FastBuild };
    lower::lower(&plan, goal, emit)
}

/// Why there is no output.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    /// Cranelift has failed, or the program is past one of the back end's limits.
    fn cannot_generate(reason: impl fmt::Display) -> Self {
        Self(format!("cannot generate code: {reason}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// What the unit tests share.
#[cfg(test)]
mod testing {
    use crate::closure::Plan;
    use kontra_cps::analysis::Brackets;
    use kontra_cps::{Program, Var};

    pub(crate) fn plan_of(program: &Program) -> Plan<'_> {
        Plan::new(program, Brackets::of(program).as_ref())
    }

    pub(crate) fn parse(source: &str) -> Program {
        kontra_cps::parse(source).expect("the test's program parses")
    }

    /// The variable that a `let` or a `let rec` binds under this name.
    pub(crate) fn bound(program: &Program, name: &str) -> Var {
        let bindings = program.descendants(program.root()).flat_map(|id| program[id].bindings());
        let mut vars = bindings.map(|binding| binding.var);
        vars.find(|&var| program.name(var) == name).expect("the test's program binds the name")
    }
}
