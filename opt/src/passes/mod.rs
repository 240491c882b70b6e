//! The passes, by name. Each file opens with its rewrite, and the reason that it preserves typing.

mod contify;
mod dead_fields;
mod dead_parameters;
mod float;
mod forward;
mod fuse;
mod handlers;
mod merge;
mod peel;
mod promote;
mod sink;
mod specialise;
mod speculate;
mod split;
mod strictness;
mod unbox;
mod uncurry;

use crate::Pass;
use crate::context::Context;
use crate::simplify::{Rules, simplify};
use kontra_cps::Program;

/// One of Kontra's own passes.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn {
    name: &'static str,
    summary: &'static str,
    run: Run,
}

#[derive(Clone, Copy, Debug)]
enum Run {
    /// One walk of the simplifier, with these rewrites.
    Simplifier(Rules),
    InContext(fn(&mut Context)),
    /// A pass that needs none of a context's facts, and so does not pay for them.
    Plain(fn(&mut Program)),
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
        match self.run {
            Run::Simplifier(rules) => Context::with(program, |context| simplify(context, rules)),
            Run::InContext(pass) => Context::with(program, pass),
            Run::Plain(pass) => pass(program),
        }
    }
}

const PASSES: &[BuiltIn] = &[
    BuiltIn { name: "dead-code", summary: "drop the bindings that nothing uses", run: Run::Simplifier(Rules::NONE) },
    BuiltIn {
        name: "shrink",
        summary: "drop dead bindings, inline those used once, and reduce eta redexes",
        run: Run::Simplifier(Rules { shrink: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "fold",
        summary: "compute primitives on constants",
        run: Run::Simplifier(Rules { fold: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "known-case",
        summary: "take the arm for a known constructor",
        run: Run::Simplifier(Rules { known_case: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "case-of-case",
        summary: "send a jump that knows the answer of a test to its arm",
        run: Run::Simplifier(Rules { case_of_case: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "inline",
        summary: "copy small continuations to their jumps",
        run: Run::Simplifier(Rules { inline: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "cse",
        summary: "share common subexpressions",
        run: Run::Simplifier(Rules { cse: true, shrink: true, ..Rules::NONE }),
    },
    BuiltIn {
        name: "eager",
        summary: "evaluate cheap thunks at once",
        run: Run::Simplifier(Rules { eager: true, ..Rules::NONE }),
    },
    BuiltIn { name: "simplify", summary: "the eight above in one walk", run: Run::Simplifier(Rules::ALL) },
    BuiltIn { name: "split", summary: "split recursive groups into their cycles", run: Run::Plain(split::split) },
    BuiltIn {
        name: "contify",
        summary: "turn functions that always return to one place into labels",
        run: Run::InContext(contify::contify),
    },
    BuiltIn {
        name: "dead-parameters",
        summary: "drop the parameters that nothing needs",
        run: Run::InContext(dead_parameters::dead_parameters),
    },
    BuiltIn {
        name: "dead-fields",
        summary: "empty the lazy fields that nothing reads",
        run: Run::InContext(dead_fields::dead_fields),
    },
    BuiltIn {
        name: "uncurry",
        summary: "merge a call with the application of its result",
        run: Run::InContext(uncurry::uncurry),
    },
    BuiltIn {
        name: "specialise",
        summary: "copy a loop for the functions and dictionaries that it is given",
        run: Run::InContext(specialise::specialise),
    },
    BuiltIn {
        name: "sink",
        summary: "move allocations into the branches that use them",
        run: Run::InContext(sink::sink),
    },
    BuiltIn {
        name: "float",
        summary: "share the work that a loop repeats, in a weak thunk outside it",
        run: Run::Plain(float::float),
    },
    BuiltIn {
        name: "fuse",
        summary: "merge loops that produce data with those that consume it",
        run: Run::InContext(fuse::fuse),
    },
    BuiltIn {
        name: "merge",
        summary: "keep one of the top-level functions that are alike",
        run: Run::InContext(merge::merge),
    },
    BuiltIn {
        name: "strictness",
        summary: "evaluate what is sure to be forced, and pass values for thunks",
        run: Run::InContext(strictness::strictness),
    },
    BuiltIn { name: "unbox", summary: "pass and return products as their fields", run: Run::InContext(unbox::unbox) },
    BuiltIn {
        name: "peel",
        summary: "test for a loop's base case before jumping to it",
        run: Run::InContext(peel::peel),
    },
    BuiltIn {
        name: "handlers",
        summary: "make a raise to a known handler a jump",
        run: Run::InContext(handlers::handlers),
    },
    BuiltIn {
        name: "forward",
        summary: "give a read what was last written or read there",
        run: Run::InContext(forward::forward),
    },
    BuiltIn {
        name: "promote",
        summary: "turn cells that do not escape into parameters",
        run: Run::InContext(promote::promote),
    },
    BuiltIn {
        name: "speculate",
        summary: "run a cheap thunk at once if what it forces is found evaluated",
        run: Run::InContext(speculate::speculate),
    },
];
