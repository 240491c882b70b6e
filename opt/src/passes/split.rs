//! Splitting of recursive groups into their strongly connected components, without the members that nothing reaches.
//!
//!     let rec f(x) = g(x) and g(y) = g(y) and h() = h() in f(1)
//!     ~>    let rec g(y) = g(y) in let f(x) = g(x) in f(1)
//!
//! Inference already reads a group in this order, so typing is preserved. A member that is left out of every cycle
//! drops its signature, for a type that is at least as general.

use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;

/// The uses within one group. Those of the body come last.
struct Group {
    edges: Vec<Vec<usize>>,
    current: usize,
    /// Members that have been reached, and whose definitions are still to be read.
    pending: Vec<usize>,
}

struct Splitter<'p> {
    program: &'p mut Program,
    groups: Vec<Group>,
    members: SecondaryMap<Var, Option<(usize, usize)>>,
    reached: EntitySet<Var>,
}

pub(crate) fn split(program: &mut Program) {
    split_within(program, program.root());
}

pub(super) fn split_within(program: &mut Program, id: CommandId) {
    Splitter { program, groups: Vec::new(), members: SecondaryMap::new(), reached: EntitySet::new() }.command(id);
}

impl Splitter<'_> {
    fn used(
        groups: &mut [Group],
        members: &SecondaryMap<Var, Option<(usize, usize)>>,
        reached: &mut EntitySet<Var>,
        var: Var,
    ) {
        let is_first = reached.insert(var);
        if let Some((group, member)) = members[var] {
            let Group { edges, current, pending } = &mut groups[group];
            edges[*current].push(member);
            pending.extend(is_first.then_some(member));
        }
    }

    fn definition(&mut self, value: &Value) {
        value
            .atoms()
            .iter()
            .filter_map(|atom| atom.var())
            .for_each(|var| Self::used(&mut self.groups, &self.members, &mut self.reached, var));
        value.code().into_iter().for_each(|(_, body)| self.command(body));
    }

    /// A definition is read only once something that is alive has used it.
    fn command(&mut self, id: CommandId) {
        let command = self.program.take(id);
        self.program[id] = ensure_sufficient_stack(|| match command {
            Command::LetRec(bindings, body) => self.group(id, bindings, body),
            Command::Let(ref binding, body) => {
                self.command(body);
                if binding.value.code().is_some() && !self.reached.contains(binding.var) {
                    return self.program.take(body);
                }
                self.definition(&binding.value);
                command
            }
            _ => {
                command.for_each_use(|var| Self::used(&mut self.groups, &self.members, &mut self.reached, var));
                command.children().for_each(|child| self.command(child));
                command
            }
        });
    }

    fn group(&mut self, id: CommandId, bindings: Vec<Binding>, body: CommandId) -> Command {
        let (group, count) = (self.groups.len(), bindings.len());
        bindings.iter().enumerate().for_each(|(member, binding)| self.members[binding.var] = Some((group, member)));
        self.groups.push(Group { edges: vec![Vec::new(); count + 1], current: count, pending: Vec::new() });
        self.command(body);
        while let Some(member) = self.groups[group].pending.pop() {
            self.groups[group].current = member;
            self.definition(&bindings[member].value);
        }
        let edges = self.groups.pop().map(|group| group.edges).unwrap_or_default();
        let mut bindings: Vec<_> =
            bindings.into_iter().map(|binding| self.reached.contains(binding.var).then_some(binding)).collect();
        let mut command = self.program.take(body);
        for cycle in strongly_connected_components(&edges[..count]).into_iter().rev() {
            let mut members: Vec<_> = cycle.iter().filter_map(|&member| bindings[member].take()).collect();
            if !members.is_empty() {
                let rest = self.program.add(command, self.program.span(id));
                command = if cycle.len() > 1 || edges[cycle[0]].contains(&cycle[0]) {
                    Command::LetRec(members, rest)
                } else {
                    self.program.set_signature(members[0].var, None);
                    Command::Let(members.remove(0), rest)
                };
            }
        }
        command
    }
}
