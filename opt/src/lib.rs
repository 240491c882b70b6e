//! Kontra's optimiser. The `kontra` crate exports what is stable.

#![warn(clippy::wildcard_enum_match_arm)]

mod analysis;
mod context;
mod passes;
mod pipeline;
mod rewrite;
mod simplify;
mod translation;

pub use passes::BuiltIn;
pub use pipeline::Level;
pub use translation::Translation;

use kontra_cps::{Diagnostic, Program};

/// A transformation of the IR. It need not mention a type: inference checks what it leaves.
pub trait Pass: Sync {
    /// What reports call it.
    fn name(&self) -> &str;
    /// Rewrites a well-typed program in place.
    fn run(&self, program: &mut Program);

    /// The same, for a pass that changes types, or that does not cover every program. It gives its translation of types,
    /// or says which construct it cannot handle, and why. A verifier calls this in place of `run`.
    fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
        self.run(program);
        Ok(Translation::identity())
    }

    /// The same, for a pass that runs outside the process and so may give no result.
    #[doc(hidden)]
    fn run_or_abort(&self, program: &mut Program) -> Result<Result<Translation, Diagnostic>, Abort> {
        Ok(self.try_run(program))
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
