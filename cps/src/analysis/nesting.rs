//! Which commands are inside which.

use crate::{CommandId, Program};
use cranelift_entity::SecondaryMap;

/// The commands of a subtree are consecutive in preorder, so a subtree is an interval.
#[derive(Clone, Copy, Debug, Default)]
struct Interval {
    start: u32,
    end: u32,
}

/// Tells in constant time whether one command is inside another.
#[derive(Clone, Debug)]
pub struct Nesting {
    intervals: SecondaryMap<CommandId, Interval>,
}

impl Nesting {
    /// Reads a whole program.
    pub fn of(program: &Program) -> Self {
        let mut intervals = SecondaryMap::<CommandId, Interval>::new();
        // Going backwards meets each command after its children. It ends where the last of those does.
        for (position, id) in program.commands().into_iter().enumerate().rev() {
            let start = position as u32;
            let end = program[id].children().next_back().map_or(start + 1, |last| intervals[last].end);
            intervals[id] = Interval { start, end };
        }
        Self { intervals }
    }

    /// Whether `inner` is `outer`, or is inside it.
    pub fn contains(&self, outer: CommandId, inner: CommandId) -> bool {
        let Interval { start, end } = self.intervals[outer];
        (start..end).contains(&self.intervals[inner].start)
    }
}

#[cfg(test)]
mod tests {
    use super::Nesting;
    use crate::analysis::testing::program;

    #[test]
    fn a_command_contains_just_its_descendants() {
        let program = program("let f(x) = case x of { 0 -> k(1) | _ -> let g() = k(2) in g() } in f(1)");
        let nesting = Nesting::of(&program);
        for outer in program.commands() {
            for inner in program.commands() {
                assert_eq!(nesting.contains(outer, inner), program.descendants(outer).any(|id| id == inner));
            }
        }
    }
}
