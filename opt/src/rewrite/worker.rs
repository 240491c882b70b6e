//! Adds a function that a pass has put together from copies.

use crate::context::{Code, Context};
use crate::simplify::FragmentSimplifier;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{CommandId, Var};

/// A function that is not yet bound anywhere.
pub(crate) struct Worker {
    pub(crate) var: Var,
    pub(crate) code: Code,
}

impl Worker {
    /// Simplifies it, and makes it a member of a group. Gives the commands of its body, in the order of the text.
    ///
    /// The group becomes recursive whether or not it needs to be, so the pass ends with `split`.
    pub(crate) fn install(
        self,
        group: CommandId,
        context: &mut Context,
        occurrences: &mut Occurrences,
        simplifier: &mut FragmentSimplifier,
    ) -> Vec<CommandId> {
        let body = self.code.body;
        simplifier.simplify(context, body);
        occurrences.join_group(context, group, self.code.bound_to(self.var));
        occurrences.add_tree(context, body)
    }
}
