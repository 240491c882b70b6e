//! Facts that can be read off a program without inferring its types.
//!
//! Each analysis describes the program as it was given. Only [`Occurrences`] and [`UseCounts`] can follow edits.

mod brackets;
mod components;
mod constructs;
mod free_variables;
mod nesting;
mod occurrences;
pub(crate) mod scope;
mod selector;
mod use_counts;

pub use brackets::{Brackets, Candidates, check_bracketed, check_pure};
pub use components::strongly_connected_components;
pub use constructs::Construct;
pub use free_variables::FreeVariables;
pub use nesting::Nesting;
pub use occurrences::{Continuation, Occurrences};
pub use selector::Selector;
pub use use_counts::UseCounts;

/// What the unit tests of this crate share.
#[cfg(test)]
pub(crate) mod testing {
    use crate::{Notation, Program, Var, parse, print};

    pub(crate) fn program(text: &str) -> Program {
        parse(text).unwrap()
    }

    pub(crate) fn text(program: &Program) -> String {
        print(program, Notation::Let)
    }

    /// The variable with this name that the program binds or uses.
    pub(crate) fn var(program: &Program, name: &str) -> Var {
        let mut all = Vec::new();
        for id in program.commands() {
            program[id].for_each_use(|var| all.push(var));
            program[id].clone().for_each_binder_mut(|var| all.push(*var));
        }
        all.into_iter().find(|&var| program.name(var) == name).unwrap()
    }
}
