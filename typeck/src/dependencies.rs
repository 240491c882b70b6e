//! Which members of each recursive group use which others.

use cranelift_entity::SecondaryMap;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Binding, Command, CommandId, Program, Var};
use rustc_hash::FxHashMap;

/// For each member of a recursive group, the positions in that group of the members that its definition uses.
pub(crate) struct Dependencies {
    uses: FxHashMap<Var, Vec<usize>>,
}

impl Dependencies {
    /// Reads all groups in one walk, since a walk for each would be quadratic in their nesting.
    pub(crate) fn of(program: &Program) -> Self {
        let mut walk =
            Walk { program, members: SecondaryMap::new(), defining: SecondaryMap::new(), uses: FxHashMap::default() };
        walk.command(program.root());
        Self { uses: walk.uses }
    }

    /// Takes out the graph of one group, as the list of successors of each member. It can be taken only once.
    pub(crate) fn take_graph(&mut self, group: &[Binding]) -> Vec<Vec<usize>> {
        group.iter().map(|member| self.uses.remove(&member.var).unwrap_or_default()).collect()
    }
}

/// Where a variable is bound by a `let rec`.
#[derive(Clone, Copy)]
struct Member {
    group: CommandId,
    position: usize,
}

struct Walk<'a> {
    program: &'a Program,
    members: SecondaryMap<Var, Option<Member>>,
    /// For each group, the member whose definition the walk is inside.
    defining: SecondaryMap<CommandId, Option<Var>>,
    uses: FxHashMap<Var, Vec<usize>>,
}

impl Walk<'_> {
    fn command(&mut self, id: CommandId) {
        let command = &self.program[id];
        if let Command::LetRec(bindings, body) = command {
            self.group(id, bindings);
            ensure_sufficient_stack(|| self.command(*body));
            return;
        }
        command.for_each_use(|var| self.record_use(var));
        for child in command.children() {
            ensure_sufficient_stack(|| self.command(child));
        }
    }

    fn group(&mut self, group: CommandId, bindings: &[Binding]) {
        for (position, binding) in bindings.iter().enumerate() {
            self.members[binding.var] = Some(Member { group, position });
        }
        for binding in bindings {
            self.defining[group] = Some(binding.var);
            for var in binding.value.atoms().iter().filter_map(|atom| atom.var()) {
                self.record_use(var);
            }
            if let Some((_, body)) = binding.value.code() {
                ensure_sufficient_stack(|| self.command(body));
            }
        }
        self.defining[group] = None;
    }

    fn record_use(&mut self, var: Var) {
        if let Some(used) = self.members[var]
            && let Some(user) = self.defining[used.group]
        {
            self.uses.entry(user).or_default().push(used.position);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_use_in_an_inner_group_counts_and_a_use_in_the_body_does_not() {
        let text = "let rec f() = let rec inner() = h() in inner() and g() = k() and h() = g() in f()";
        let program = kontra_cps::parse(text).unwrap();
        let graph = Dependencies::of(&program).take_graph(program[program.root()].bindings());
        assert_eq!(graph, [vec![2], vec![], vec![1]]);
    }
}
