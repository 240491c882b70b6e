//! Which passes changed a term. A pass that never fires has not been tested.

use kontra_cps::{Notation, Program, print};
use kontra_opt::{BuiltIn, Pass};

/// Other passes tidy up as these do. A pass that has done nothing else does not count as having fired.
const TIDYING_PASSES: [&str; 2] = ["split", "dead-code"];
/// Dropping dead code can break a cycle, which gives `split` more to do.
const TIDYING_ROUNDS: usize = 2;

/// How readily a pass changed a term, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Firing {
    Never,
    /// In some sequence of passes.
    InSequence,
    /// When it was the only pass to be run.
    Alone,
}

/// How readily each built-in pass changed one term.
pub(super) struct Firings(Vec<Firing>);

impl Firings {
    pub(super) fn new() -> Self {
        Self(vec![Firing::Never; BuiltIn::all().len()])
    }

    /// In the order of [`BuiltIn::all`].
    pub(super) fn by_pass(&self) -> &[Firing] {
        &self.0
    }

    pub(super) fn record(&mut self, pass: &dyn Pass, firing: Firing) {
        if let Some(index) = BuiltIn::all().iter().position(|built_in| built_in.name() == pass.name()) {
            self.0[index] = self.0[index].max(firing);
        }
    }
}

/// A term between two passes.
pub(super) struct Snapshot {
    pub(super) program: Program,
    /// Its text after tidying. It is kept, because each term is compared with the one before and the one after.
    tidied_text: String,
}

impl Snapshot {
    pub(super) fn of(program: Program) -> Self {
        let mut tidied = program.clone();
        for _ in 0..TIDYING_ROUNDS {
            for name in TIDYING_PASSES {
                BuiltIn::named(name).expect("each tidying pass is built in").run(&mut tidied);
            }
        }
        Self { program, tidied_text: print(&tidied, Notation::Let) }
    }
}

/// Whether a pass that turned one term into another did any work of its own.
pub(super) fn has_fired(pass: &dyn Pass, before: &Snapshot, after: &Snapshot) -> bool {
    if TIDYING_PASSES.contains(&pass.name()) {
        print(&before.program, Notation::Let) != print(&after.program, Notation::Let)
    } else {
        before.tidied_text != after.tidied_text
    }
}
