//! Splitting of recursive groups into their strongly connected components, without the members that nothing reaches.
//!
//!     let rec f(x) = g(x) and g(y) = g(y) and h() = h() in f(1)
//!     ~>    let rec g(y) = g(y) in let f(x) = g(x) in f(1)
//!
//! Inference already reads a group in this order, so typing is preserved. A member that is left out of every cycle
//! drops its signature, for a type that is at least as general.

use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Binding, Command, CommandId, Program, Value, Var};

/// A `let` or `let rec`, and the groups that take its place. If it has none, it is dead.
struct Regrouping {
    id: CommandId,
    /// The outermost comes first.
    components: Vec<Component>,
}

struct Component {
    /// Positions in the old group.
    members: Vec<usize>,
    is_cycle: bool,
}

pub(crate) fn split(program: &mut Program) {
    split_within(program, program.root());
}

pub(super) fn split_within(program: &mut Program, id: CommandId) {
    let mut analysis = Analysis {
        program,
        open_groups: Vec::new(),
        memberships: SecondaryMap::new(),
        live: EntitySet::new(),
        regroupings: Vec::new(),
    };
    analysis.command(id);
    // A group comes after those in its body, so the command that moves up into its place is already rewritten.
    for regrouping in analysis.regroupings {
        regroup(program, regrouping);
    }
}

fn regroup(program: &mut Program, Regrouping { id, components }: Regrouping) {
    let (_, body) = program[id].group().expect("only a `let` is regrouped");
    let mut bindings: Vec<_> = program.unbind(id).into_iter().map(Some).collect();
    let mut command = program.take(body);
    for component in components.into_iter().rev() {
        let take = |&member: &usize| bindings[member].take().expect("a member is in one component");
        let mut members: Vec<_> = component.members.iter().map(take).collect();
        let rest = program.add_near(id, command);
        command = if component.is_cycle {
            Command::LetRec(members, rest)
        } else {
            let only = members.remove(0);
            program.set_signature(only.var, None);
            Command::Let(only, rest)
        };
    }
    program[id] = command;
}

/// A recursive group that the walk is inside.
struct OpenGroup {
    /// For each member, the members that its definition uses.
    dependencies: Vec<Vec<usize>>,
    /// The member whose definition is being read. `None` in the body.
    reading: Option<usize>,
    /// The members that are alive, and whose definitions are still to be read.
    worklist: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Membership {
    /// A position in the stack of open groups.
    group: usize,
    member: usize,
}

/// A walk that reads a scope before its definitions, and a definition only once something that is alive has used it.
struct Analysis<'p> {
    program: &'p Program,
    open_groups: Vec<OpenGroup>,
    memberships: SecondaryMap<Var, Option<Membership>>,
    live: EntitySet<Var>,
    regroupings: Vec<Regrouping>,
}

impl Analysis<'_> {
    fn command(&mut self, id: CommandId) {
        let command = &self.program[id];
        ensure_sufficient_stack(|| match command {
            Command::LetRec(members, body) => self.group(id, members, *body),
            Command::Let(binding, body) => {
                self.command(*body);
                // Dropping any other value is left to the simplifier, which knows about effects.
                if binding.value.code().is_some() && !self.live.contains(binding.var) {
                    self.regroupings.push(Regrouping { id, components: Vec::new() });
                } else {
                    self.definition(&binding.value);
                }
            }
            Command::Jump(..) | Command::Case(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {
                command.for_each_use(|var| self.note_use(var));
                for arm in command.arms() {
                    self.command(arm.body);
                }
            }
            _ => unknown_variant(command),
        });
    }

    fn definition(&mut self, value: &Value) {
        for var in value.atoms().iter().filter_map(|atom| atom.var()) {
            self.note_use(var);
        }
        if let Some((_, body)) = value.code() {
            self.command(body);
        }
    }

    fn note_use(&mut self, var: Var) {
        let is_first_use = self.live.insert(var);
        let Some(Membership { group, member }) = self.memberships[var] else { return };
        let group = &mut self.open_groups[group];
        if let Some(user) = group.reading {
            group.dependencies[user].push(member);
        }
        if is_first_use {
            group.worklist.push(member);
        }
    }

    fn group(&mut self, id: CommandId, members: &[Binding], body: CommandId) {
        let group = self.open_groups.len();
        for (member, binding) in members.iter().enumerate() {
            self.memberships[binding.var] = Some(Membership { group, member });
        }
        let dependencies = vec![Vec::new(); members.len()];
        self.open_groups.push(OpenGroup { dependencies, reading: None, worklist: Vec::new() });

        self.command(body);
        while let Some(member) = self.open_groups[group].worklist.pop() {
            self.open_groups[group].reading = Some(member);
            self.definition(&members[member].value);
        }

        // A dead member was never read, so it depends on nothing and is a component of its own.
        let dependencies = self.open_groups.pop().expect("it was pushed above").dependencies;
        let mut components = Vec::new();
        for component in strongly_connected_components(&dependencies) {
            let first = component[0];
            if self.live.contains(members[first].var) {
                let is_cycle = component.len() > 1 || dependencies[first].contains(&first);
                components.push(Component { members: component, is_cycle });
            }
        }
        self.regroupings.push(Regrouping { id, components });
    }
}
