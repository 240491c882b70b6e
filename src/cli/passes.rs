//! The passes that the command line knows by name.

use kontra::transforms::{ClosureConvert, Defunctionalise, LambdaLift};
use kontra_opt::{BuiltIn, Pass};

#[derive(Clone, Copy)]
pub(super) struct NamedPass {
    pub(super) pass: &'static dyn Pass,
    pub(super) summary: &'static str,
}

/// These are in no pipeline.
const TRANSFORMS: [NamedPass; 3] = [
    NamedPass {
        pass: &LambdaLift::new(),
        summary: "move inner continuations to the top level, and pass what they captured",
    },
    NamedPass {
        pass: &ClosureConvert::new(),
        summary: "make each continuation a pair of closed code and an environment",
    },
    NamedPass {
        pass: &Defunctionalise::new(),
        summary: "make each continuation a constructor, and each call a `case`",
    },
];

impl NamedPass {
    pub(super) fn all() -> impl Iterator<Item = NamedPass> {
        BuiltIn::all().iter().map(|pass| NamedPass { pass, summary: pass.summary() }).chain(TRANSFORMS)
    }

    pub(super) fn find(name: &str) -> Option<NamedPass> {
        Self::all().find(|named| named.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        self.pass.name()
    }
}
