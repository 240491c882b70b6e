//! Whether a built-in pass did any work of its own. One that never does has not been tested.

use kontra_cps::Program;
use kontra_opt::{BuiltIn, Pass};
use kontra_workbench::{catch_panic, is_same_term};
use std::cell::OnceCell;

/// Other passes tidy up as these do. A pass that has done nothing else does not count as having fired.
const TIDYING_PASSES: [&str; 2] = ["split", "dead-code"];
/// Dropping dead code can break a cycle, which gives `split` more to do.
const TIDYING_ROUNDS: usize = 2;

/// A term that passes are run on.
pub(super) struct Baseline<'a> {
    term: &'a Program,
    /// The term after tidying, once a pass has changed it.
    tidied: OnceCell<Program>,
}

impl<'a> Baseline<'a> {
    pub(super) fn of(term: &'a Program) -> Self {
        Self { term, tidied: OnceCell::new() }
    }

    /// Whether a pass that changed the term into `output` only tidied it.
    pub(super) fn is_only_tidied(&self, pass: &dyn Pass, output: &Program) -> bool {
        if BuiltIn::named(pass.name()).is_none() || TIDYING_PASSES.contains(&pass.name()) {
            return false;
        }
        // If a tidying pass panics, that is reported when it is the one under test.
        catch_panic(|| is_same_term(self.tidied.get_or_init(|| tidy(self.term)), &tidy(output))).unwrap_or(false)
    }
}

fn tidy(program: &Program) -> Program {
    let mut tidied = program.clone();
    for _ in 0..TIDYING_ROUNDS {
        for name in TIDYING_PASSES {
            BuiltIn::named(name).expect("each tidying pass is built in").run(&mut tidied);
        }
    }
    tidied
}
