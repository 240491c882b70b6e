//! Kontra's optimiser. The `kontra` crate exports what is stable.

#![warn(clippy::wildcard_enum_match_arm)]

mod analysis;
mod context;
mod passes;
mod pipeline;
mod rewrite;
mod simplify;

pub use passes::BuiltIn;
pub use pipeline::Level;

use kontra_cps::Program;

/// A transformation of the IR. It never mentions a type: inference checks what it leaves.
pub trait Pass: Sync {
    /// What reports call it.
    fn name(&self) -> &str;
    /// Rewrites a well-typed program in place.
    fn run(&self, program: &mut Program);

    /// The same, for a pass that runs outside the process and so may give no result. The verifier calls this.
    #[doc(hidden)]
    fn run_or_abort(&self, program: &mut Program) -> Result<(), Abort> {
        self.run(program);
        Ok(())
    }
}

/// Why a pass gave no result.
pub struct Abort {
    /// The rest of a sentence that starts with the pass's name. It is the same for all the terms that show one fault.
    pub reason: String,
    /// What else is known about this run.
    pub detail: String,
}

/// A name and a function make a pass.
impl<F: Fn(&mut Program) + Sync> Pass for (&str, F) {
    fn name(&self) -> &str {
        self.0
    }

    fn run(&self, program: &mut Program) {
        self.1(program);
    }
}

/// Runs passes in order on a well-typed program, without checking them.
pub fn apply(program: &mut Program, passes: &[&dyn Pass]) {
    for pass in passes {
        pass.run(program);
        program.tidy();
    }
}
