//! A wrong pass: one rewrite, which is tried at every command of a program.

use crate::site::{Binders, Fired, Site};
use kontra::ir::{Program, check_closed};
use kontra::opt::Pass;

/// Where a mutant comes from. Each group has its own score.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    Derived,
    Written,
}

/// What a mutant gets wrong.
#[derive(Clone, Copy, PartialEq)]
pub enum Bug {
    /// What the program does. Its output is always well typed, so only running a term can catch it.
    Behaviour,
    /// Types or scopes.
    Typing,
}

type Rewrite = Box<dyn Fn(&mut Site) -> Fired + Sync>;

pub struct Mutant {
    pub name: String,
    pub group: Group,
    pub bug: Bug,
    pub rewrite: Rewrite,
}

impl Mutant {
    /// The pass's output for a closed program, or `None` if it does not fire.
    ///
    /// Commands are visited from the leaves up. A rewrite changes only its own command and those inside it, so the
    /// commands that are still to be visited stay where they are.
    pub fn rewritten(&self, input: &Program) -> Option<Program> {
        let binders = Binders::of(input);
        let mut output = input.clone();
        let mut has_fired = false;
        for id in input.commands().into_iter().rev() {
            has_fired |= (self.rewrite)(&mut Site::new(&mut output, id, &binders)).is_some();
        }

        if !has_fired {
            return None;
        }
        if self.bug == Bug::Typing || is_well_typed(&output) {
            return Some(output);
        }
        self.rewritten_where_well_typed(input, &binders)
    }

    /// Undoes each rewrite that breaks typing, as if the pass knew the types. Otherwise inference would catch the
    /// mutant by accident, and the generator would get the credit.
    fn rewritten_where_well_typed(&self, input: &Program, binders: &Binders) -> Option<Program> {
        let mut accepted = None;
        let mut output = input.clone();
        for id in input.commands().into_iter().rev() {
            if (self.rewrite)(&mut Site::new(&mut output, id, binders)).is_none() {
                continue;
            }
            if is_well_typed(&output) {
                accepted = Some(output.clone());
            } else {
                output = accepted.as_ref().unwrap_or(input).clone();
            }
        }
        accepted
    }
}

fn is_well_typed(program: &Program) -> bool {
    check_closed(program).is_ok() && kontra::infer(program).is_ok()
}

impl Pass for Mutant {
    fn name(&self) -> &str {
        &self.name
    }

    fn run(&self, program: &mut Program) {
        if let Some(output) = self.rewritten(program) {
            *program = output;
        }
    }
}
