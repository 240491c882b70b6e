//! The passes, by name, and the pipelines that order them.

mod contify;
mod dead_fields;
mod dead_parameters;
mod demand;
mod flow;
mod fuse;
mod merge;
mod peel;
mod reshape;
mod sink;
mod specialise;
mod split;
mod strictness;
mod unbox;
mod uncurry;

use crate::Pass;
use crate::simplify::{Rules, simplify};
use kontra_cps::Program;

/// One of Kontra's own passes.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn {
    name: &'static str,
    summary: &'static str,
    run: fn(&mut Program),
}

impl BuiltIn {
    /// All of them.
    pub fn all() -> &'static [BuiltIn] {
        PASSES
    }

    /// The one with this name.
    pub fn named(name: &str) -> Option<&'static BuiltIn> {
        PASSES.iter().find(|pass| pass.name == name)
    }

    /// What it does, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }
}

impl Pass for BuiltIn {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&self, program: &mut Program) {
        (self.run)(program);
    }
}

const fn pass(name: &'static str, summary: &'static str, run: fn(&mut Program)) -> BuiltIn {
    BuiltIn { name, summary, run }
}

const PASSES: &[BuiltIn] = &[
    pass("dead-code", "drop the bindings that nothing uses", |program| simplify(program, Rules::NONE)),
    pass("shrink", "drop dead bindings, inline those used once, and reduce eta redexes", |program| {
        simplify(program, Rules { shrink: true, ..Rules::NONE })
    }),
    pass("fold", "compute primitives on constants", |program| simplify(program, Rules { fold: true, ..Rules::NONE })),
    pass("known-case", "take the arm for a known constructor", |program| {
        simplify(program, Rules { known: true, ..Rules::NONE })
    }),
    pass("case-of-case", "send a jump that knows the answer of a test to its arm", |program| {
        simplify(program, Rules { join: true, ..Rules::NONE })
    }),
    pass("inline", "copy small continuations to their jumps", |program| {
        simplify(program, Rules { inline: true, ..Rules::NONE })
    }),
    pass("cse", "share common subexpressions", |program| {
        simplify(program, Rules { common: true, shrink: true, ..Rules::NONE })
    }),
    pass("eager", "evaluate cheap thunks at once", |program| simplify(program, Rules { eager: true, ..Rules::NONE })),
    pass("simplify", "the eight above in one walk", |program| simplify(program, Rules::ALL)),
    pass("split", "split recursive groups into their cycles", split::split),
    pass("contify", "turn functions that always return to one place into labels", contify::contify),
    pass("dead-parameters", "drop the parameters that nothing needs", dead_parameters::dead_parameters),
    pass("dead-fields", "empty the lazy fields that nothing reads", dead_fields::dead_fields),
    pass("uncurry", "merge a call with the application of its result", uncurry::uncurry),
    pass("specialise", "copy a loop for the functions and dictionaries that it is given", specialise::specialise),
    pass("sink", "move allocations into the branches that use them", sink::sink),
    pass("fuse", "merge loops that produce data with those that consume it", fuse::fuse),
    pass("merge", "keep one of the top-level functions that are alike", merge::merge),
    pass("strictness", "evaluate what is sure to be forced, and pass values for thunks", strictness::strictness),
    pass("unbox", "pass and return products as their fields", unbox::unbox),
    pass("peel", "test for a loop's base case before jumping to it", peel::peel),
];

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

/// Each step, with the least level that takes it. Passes leave a mess, and `simplify` tidies it.
const PIPELINE: &[(Level, &[&str])] = &[
    // Most of what the front end made is unused methods, and small functions that are used once or are worth inlining.
    (Level::O1, &["dead-fields", "split", "simplify", "split", "simplify"]),
    // Functions must take all their arguments before their loops can be seen, and only then can those be specialised.
    (Level::O1, &["uncurry", "simplify"]),
    (Level::O2, &["specialise", "split", "simplify", "uncurry", "sink", "simplify"]),
    // Fusion looks for thunks, and for loops that are still functions, so it comes before strictness and contification.
    (Level::O2, &["fuse", "merge", "sink", "simplify"]),
    // Only a value can be unboxed, so strictness comes first.
    (Level::O1, &["contify", "sink", "strictness", "simplify", "unbox", "simplify"]),
    // Unboxing a record shows the thunks and numbers in it, so both go round again.
    (Level::O2, &["sink", "simplify", "strictness", "simplify", "unbox", "simplify"]),
    // Copies that began unlike may have ended alike, and workers leave parameters unused and functions with one call.
    (Level::O1, &["merge", "dead-parameters", "contify", "sink", "simplify"]),
    // A peeled loop no longer shows what it is strict in, so this comes last.
    (Level::O2, &["peel", "simplify"]),
];

impl Level {
    /// The passes of this level, in order.
    pub fn passes(self) -> Vec<&'static dyn Pass> {
        let names = PIPELINE.iter().filter(|(least, _)| *least <= self).flat_map(|(_, names)| *names);
        names.map(|name| BuiltIn::named(name).expect("the pipeline names passes") as &dyn Pass).collect()
    }
}
