//! The depth of each command. Of two groups that are both in scope at one place, it tells which is the inner.

use cranelift_entity::SecondaryMap;
use kontra_cps::{CommandId, Program};

/// The number of commands around each command. Unlike `Nesting`, it can be kept up to date as code is added and moved.
pub(super) struct Depths {
    depths: SecondaryMap<CommandId, u32>,
}

impl Depths {
    pub(super) fn of(program: &Program) -> Self {
        let mut depths = Self { depths: SecondaryMap::new() };
        depths.number_below(program, program.root());
        depths
    }

    /// Records that a command, with all that is inside it, is a child of `parent`.
    pub(super) fn place(&mut self, program: &Program, id: CommandId, parent: CommandId) {
        self.depths[id] = self.depths[parent] + 1;
        self.number_below(program, id);
    }

    /// Of two commands that both enclose a third, the one that is inside the other.
    pub(super) fn inner(&self, first: CommandId, second: CommandId) -> CommandId {
        if self.depths[first] > self.depths[second] { first } else { second }
    }

    fn number_below(&mut self, program: &Program, id: CommandId) {
        for parent in program.descendants(id) {
            for child in program[parent].children() {
                self.depths[child] = self.depths[parent] + 1;
            }
        }
    }
}
