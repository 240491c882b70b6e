//! Kontra's back end, for x86-64 Linux. It chooses representations for a program that has passed inference.
//!
//! 1. `erase` removes what only inference needs.
//! 2. `frames` decides which calls use the stack.
//! 3. `closure` plans what each continuation becomes, and what each closure holds.
//! 4. `lower` follows the plan, and has Cranelift make an object file.
//! 5. `link` joins that with the runtime, whose source is in ../runtime.
#![warn(clippy::wildcard_enum_match_arm)]

mod closure;
#[path = "../runtime/contract.rs"]
#[allow(dead_code, reason = "only the runtime needs some of the contract")]
mod contract;
mod erase;
mod frames;
mod hosted;
mod limits;
mod link;
mod lower;
mod output;
#[path = "../runtime/services/mod.rs"]
#[allow(dead_code, reason = "only the runtime needs some of its services")]
mod services;
mod shape;
mod source_map;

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
pub use link::{LinkOptions, link, runtime_archive, shared_library};
pub use output::{Uninterrupted, write_whole};
pub use source_map::{Place, SourceMap};

use closure::Plan;
use frames::Frames;
use kontra_cps::Program;
use kontra_cps::analysis::Brackets;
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
    /// A list of the functions whose frames are on the heap.
    Frames,
}

/// How to compile.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// What to give.
    pub emit: Emit,
    /// Whether Cranelift is to spend time on fast code.
    pub optimise: bool,
    /// What the program's spans refer to. A failure names its place if this has one.
    pub sources: &'a SourceMap<'a>,
    /// Whether the object has line tables.
    pub line_tables: bool,
}

/// Compiles a closed program that has passed inference.
pub fn compile(mut program: Program, options: Options) -> Result<Vec<u8>, Error> {
    // A pass may have added constructors since the driver checked.
    check_limits(&program).map_err(|fault| Error::cannot_generate(fault.message))?;
    // Brackets and purity are those of the checked program. Erasure drops tokens, so it could make any program look pure.
    let brackets = Brackets::of(&program);
    erase::erase(&mut program, brackets.as_ref());
    let frames = Frames::choose(&mut program, brackets.as_ref());
    if options.emit == Emit::Frames {
        return Ok(frames.listing(&program, options.sources).into_bytes());
    }
    let plan = Plan::new(&program, &frames.locals, brackets.as_ref().is_some_and(Brackets::is_pure));
    lower::lower(&plan, options)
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
        let brackets = Brackets::of(program).expect("the test's program is bracketed");
        let frames = crate::Frames::choose(&mut program.clone(), Some(&brackets));
        Plan::new(program, &frames.locals, brackets.is_pure())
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
