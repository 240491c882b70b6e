//! A program with what has been learnt of it, so that it is inferred and run once, though it is both the output of one
//! pass and the input of the next.

use crate::{Inputs, Run};
use kontra_cps::analysis::Brackets;
use kontra_cps::{Diagnostic, Program};
use kontra_typeck::{Interface, infer};
use std::sync::Arc;

/// A well-typed program, and its run if behaviour is being compared.
#[derive(Clone)]
pub struct Checked {
    program: Program,
    facts: Arc<Facts>,
}

/// These mention no variable or command, so they hold of any program that is the same term.
struct Facts {
    interface: Interface,
    is_bracketed: bool,
    is_pure: bool,
    run: Option<Run>,
}

/// A program that has passed inference, and has not been run yet.
pub(super) struct Typed {
    pub(super) program: Program,
    pub(super) interface: Interface,
    can_run: bool,
}

impl Typed {
    pub(super) fn of(program: Program) -> Result<Self, Box<IllTyped>> {
        let inferred = infer(&program).map(|typing| (Interface::of(&typing), typing.check_runnable().is_ok()));
        match inferred {
            Ok((interface, ends_well)) => {
                let can_run = ends_well && interface.is_closed();
                Ok(Self { program, interface, can_run })
            }
            Err(error) => Err(Box::new(IllTyped { program, error })),
        }
    }

    /// Finds the program's brackets and, if it can run and has an allowance, runs it.
    pub(super) fn finish(self, allowance: Option<Allowance>) -> Checked {
        let Self { program, interface, can_run } = self;
        let brackets = Brackets::of(&program);
        let run = match allowance {
            Some(Allowance { inputs, steps }) if can_run => Some(Run::of(&program, brackets.as_ref(), inputs, steps)),
            _ => None,
        };
        let is_pure = brackets.as_ref().is_some_and(Brackets::is_pure);
        Checked { program, facts: Arc::new(Facts { interface, is_bracketed: brackets.is_some(), is_pure, run }) }
    }
}

/// A program that inference refused.
pub(super) struct IllTyped {
    pub(super) program: Program,
    pub(super) error: Diagnostic,
}

/// What a run is given.
pub(super) struct Allowance<'a> {
    pub(super) inputs: &'a Inputs,
    pub(super) steps: u64,
}

impl Checked {
    /// The program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program, without what is known of it.
    pub fn into_program(self) -> Program {
        self.program
    }

    /// What it did, if behaviour is being compared and it can run.
    pub fn run(&self) -> Option<&Run> {
        self.facts.run.as_ref()
    }

    /// Whether this is a fair reduction of `original`: it still ends, and gains no index out of range.
    pub fn can_stand_for(&self, original: &Checked) -> bool {
        match (self.run(), original.run()) {
            (Some(run), Some(original)) => run.can_stand_for(original),
            _ => true,
        }
    }

    pub(super) fn is_pure(&self) -> bool {
        self.facts.is_pure
    }

    pub(super) fn is_bracketed(&self) -> bool {
        self.facts.is_bracketed
    }

    pub(super) fn interface(&self) -> &Interface {
        &self.facts.interface
    }

    /// These facts, for a program that is [the same term](super::is_same_term).
    pub(super) fn shared_with(&self, program: Program) -> Self {
        Self { program, facts: self.facts.clone() }
    }

    /// Lets the program forget what passes have left unused.
    pub(super) fn tidy(&mut self) {
        self.program.tidy();
    }
}
