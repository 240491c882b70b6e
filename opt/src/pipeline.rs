//! The order of the passes at each level of optimisation, and the reasons for it.

use crate::{BuiltIn, Pass};

/// How hard to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// Not at all.
    O0,
    /// The rewrites that take little time.
    O1,
    /// Everything.
    #[default]
    O2,
}

/// Some passes that work together.
struct Stage {
    /// The least level that runs them.
    from: Level,
    passes: &'static [&'static str],
}

/// The stages, in order. Passes leave a mess, and `simplify` tidies it.
const PIPELINE: &[Stage] = &[
    // Most of what the front end made is unused methods, and small functions that are used once or are worth inlining.
    Stage { from: Level::O1, passes: &["dead-fields", "split", "simplify", "split", "simplify"] },
    // Functions must take all their arguments before their loops can be seen, and only then can those be specialised.
    Stage { from: Level::O1, passes: &["uncurry", "simplify"] },
    Stage { from: Level::O2, passes: &["specialise", "split", "simplify", "uncurry", "sink", "simplify"] },
    // Specialised loops show what their functions repeat. A table that has been fused is not there to be shared.
    Stage { from: Level::O1, passes: &["float"] },
    // Fusion looks for thunks, and for loops that are still functions, so it comes before strictness and contification.
    Stage { from: Level::O2, passes: &["fuse", "merge", "sink", "simplify"] },
    // A loop under a `catch` is seen to call nothing once it is a label.
    Stage { from: Level::O1, passes: &["contify", "handlers"] },
    // Only a value can be unboxed, so strictness comes first.
    Stage { from: Level::O1, passes: &["sink", "strictness", "simplify", "unbox", "simplify"] },
    // By now a cell is out of its wrappers, and what it held is still in time to be evaluated and unboxed.
    Stage { from: Level::O2, passes: &["promote", "forward"] },
    // Unboxing a record shows the thunks and numbers in it, so both go round again.
    Stage { from: Level::O2, passes: &["sink", "strictness", "simplify", "unbox", "simplify"] },
    // Copies that began unlike may have ended alike, and workers leave parameters unused and functions with one call.
    Stage { from: Level::O1, passes: &["merge", "dead-parameters", "contify", "sink"] },
    // The fields of a record that was inside another have only just become parameters.
    Stage { from: Level::O2, passes: &["strictness"] },
    // A peeled loop no longer shows what it is strict in, so this comes after.
    Stage { from: Level::O2, passes: &["peel"] },
    Stage { from: Level::O1, passes: &["simplify"] },
    // The thunks that are left will be made. The tests that avoid some of them would only hinder other passes.
    Stage { from: Level::O2, passes: &["speculate"] },
    // A join point that is left with one use would be a function of its own in first-class code.
    Stage { from: Level::O2, passes: &["shrink"] },
];

impl Level {
    /// The passes of this level, in order.
    pub fn passes(self) -> Vec<&'static dyn Pass> {
        let mut passes = Vec::<&dyn Pass>::new();
        for stage in PIPELINE.iter().filter(|stage| stage.from <= self) {
            for name in stage.passes {
                passes.push(BuiltIn::named(name).expect("the pipeline names only built-in passes"));
            }
        }
        passes
    }
}
