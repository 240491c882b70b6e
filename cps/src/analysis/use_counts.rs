//! How often each variable is used.

use crate::{Atom, CommandId, Program, Var};
use cranelift_entity::SecondaryMap;

/// The number of uses of each variable. A pass that edits the program tells the table what it did.
///
/// A count that is too high only costs an optimisation. One that is too low lets a pass drop or move a binding that is
/// still needed, so a pass that edits ends with [`UseCounts::debug_assert_covers`].
#[derive(Clone, Debug, Default)]
pub struct UseCounts {
    counts: SecondaryMap<Var, u32>,
}

impl UseCounts {
    /// Counts the uses in a whole program.
    pub fn of(program: &Program) -> Self {
        let mut uses = Self::with_capacity(program.variable_count());
        uses.add_tree(program, program.root());
        uses
    }

    /// A table in which nothing is used, with room for so many variables.
    pub fn with_capacity(variables: usize) -> Self {
        let mut counts = SecondaryMap::new();
        counts.resize(variables);
        Self { counts }
    }

    /// The number of uses of a variable.
    pub fn get(&self, var: Var) -> u32 {
        self.counts[var]
    }

    /// Counts one more use of an atom's variable, if it has one.
    pub fn add(&mut self, atom: impl Into<Atom>) {
        if let Some(var) = atom.into().var() {
            self.counts[var] += 1;
        }
    }

    /// Counts the uses in a new command and in all that are inside it. Gives the number of those commands.
    pub fn add_tree(&mut self, program: &Program, id: CommandId) -> usize {
        let mut size = 0;
        for id in program.descendants(id) {
            program[id].for_each_use(|var| self.counts[var] += 1);
            size += 1;
        }
        size
    }

    /// Counts one use fewer, and gives the number that are left.
    pub fn remove(&mut self, var: Var) -> u32 {
        let count = &mut self.counts[var];
        debug_assert!(*count > 0, "a use of {var} is removed that was never counted");
        *count = count.saturating_sub(1);
        *count
    }

    /// Gives all the uses of a variable to the atom that replaces it.
    pub fn transfer(&mut self, var: Var, replacement: Atom) {
        let count = std::mem::take(&mut self.counts[var]);
        if let Some(heir) = replacement.var() {
            self.counts[heir] += count;
        }
    }

    /// Forgets the uses of a variable.
    pub fn clear(&mut self, var: Var) {
        self.counts[var] = 0;
    }

    /// Under debug assertions, counts the uses inside a command again, and panics if the table has too few.
    #[track_caller]
    pub fn debug_assert_covers(&self, program: &Program, id: CommandId) {
        if !cfg!(debug_assertions) {
            return;
        }
        let mut recount = Self::default();
        for id in program.descendants(id) {
            program[id].for_each_use(|var| {
                recount.add(var);
                let counted = self.get(var);
                assert!(recount.get(var) <= counted, "`{}` has more than {counted} uses", program.name(var));
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::UseCounts;
    use crate::analysis::testing::{program, var};

    #[test]
    fn a_replacement_inherits_the_uses() {
        let mut program = program("let f(x, y) = g(x, x, &y) in f(1, 2)");
        let x = var(&program, "x");
        let y = var(&program, "y");
        let mut uses = UseCounts::of(&program);
        assert_eq!([uses.get(x), uses.get(y)], [2, 1]);

        program.replace(program.root(), x, y.into());
        uses.transfer(x, y.into());
        assert_eq!([uses.get(x), uses.get(y)], [0, 3]);
        uses.debug_assert_covers(&program, program.root());
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic(expected = "`y` has more than 1 uses")]
    fn an_edit_that_is_not_reported_is_caught() {
        let mut program = program("let f(x, y) = g(x, y) in f(1, 2)");
        let uses = UseCounts::of(&program);
        program.replace(program.root(), var(&program, "x"), var(&program, "y").into());
        uses.debug_assert_covers(&program, program.root());
    }
}
