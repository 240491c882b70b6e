//! The passes that a command was told to run: built-in ones, and then perhaps the user's command.

use super::arguments::Selection;
use super::failure::Failure;
use super::pass_command::{self, PassCommand};
use super::source::Source;
use super::subprocess::Errors;
use kontra_opt::Pass;
use kontra_workbench::{Checked, Checker, Reduced};
use std::time::Instant;

pub(super) struct Pipeline {
    built_in: Vec<&'static dyn Pass>,
    command: Option<PassCommand>,
}

impl Pipeline {
    /// `errors` says what becomes of the command's standard error.
    pub(super) fn of(selection: &Selection, errors: Errors) -> Self {
        Self::new(selection.built_in_passes(), PassCommand::of(&selection.external, errors))
    }

    pub(super) fn new(built_in: Vec<&'static dyn Pass>, command: Option<PassCommand>) -> Self {
        Self { built_in, command }
    }

    pub(super) fn passes(&self) -> Vec<&dyn Pass> {
        self.built_in_then(self.command.as_ref())
    }

    fn built_in_then<'a>(&self, last: Option<&'a impl Pass>) -> Vec<&'a dyn Pass> {
        let mut passes: Vec<&dyn Pass> = self.built_in.clone();
        if let Some(last) = last {
            passes.push(last);
        }
        passes
    }

    /// Shrinks a term on which these passes fail. The command is not run on any candidate after the deadline.
    pub(super) fn reduce(
        &self,
        checker: &Checker,
        term: &Checked,
        failure: kontra_workbench::Failure,
        deadline: Option<Instant>,
    ) -> Reduced {
        let hurried = self.command.as_ref().map(|command| command.hurried(deadline));
        checker.reduce_trying(term, &self.passes(), &self.built_in_then(hurried.as_ref()), failure)
    }
}

/// The failure of a command that relies on its passes. Unless the pass is the user's, the fault is Kontra's.
pub(super) fn blame(source: &Source, failure: kontra_workbench::Failure) -> Failure {
    if failure.pass() == pass_command::NAME || failure.refusal().is_some() {
        return verdict(source, failure);
    }
    Failure::Internal(failure.to_string())
}

/// The failure of a command that tests its passes. A refusal is shown at its place in the source.
pub(super) fn verdict(source: &Source, failure: kontra_workbench::Failure) -> Failure {
    let Some(reason) = failure.refusal() else { return Failure::other(failure) };
    let mut error = reason.clone();
    error.message = failure.to_string();
    source.failure(error)
}
