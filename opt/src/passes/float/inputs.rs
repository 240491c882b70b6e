//! Decides whether some work is the same each time round a loop.
//!
//! It is if each variable that it uses is bound outside the loop, or is an *input*: a variable that the loop binds, but
//! only from others of these two kinds. The floated thunk binds its inputs again.

use super::cost::is_costly;
use super::pinned::Pinned;
use super::survey::Survey;
use cranelift_entity::EntitySet;
use kontra_cps::{Atom, Command, CommandId, Representation, Value, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The most commands in one piece of work with its inputs. It bounds the search, and the size of the copy.
pub(super) const MAX_COMMANDS: usize = 1500;

/// How some variables are bound.
#[derive(Clone, Copy)]
pub(super) enum Input {
    /// By this `let` or `let rec`.
    Group(CommandId),
    /// By `let point(value) = … in force thunk(point)`.
    Forced { thunk: Atom, point: Var, value: Var },
    /// By the pattern of an arm.
    Fields { case: CommandId, arm: usize },
}

/// Where a thunk goes, with respect to the group that its work leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    Before,
    /// The work uses the group.
    Member,
}

/// Work that is the same each time round a loop.
pub(super) struct Invariant {
    /// In the order of their scopes, outermost first.
    pub(super) inputs: Vec<Input>,
    pub(super) placement: Placement,
    /// Whether the work or a thunk among its inputs is worth sharing.
    pub(super) is_costly: bool,
}

/// A command that is examined, with the one local from outside that it may use.
#[derive(Clone, Copy)]
pub(super) struct Work {
    pub(super) site: CommandId,
    pub(super) exit: Var,
}

impl Work {
    /// The `let` of the exit, if it is inside the command. The exit's definition is then no part of the work.
    pub(super) fn exit_binder(self, survey: &Survey) -> Option<CommandId> {
        let binder = survey.occurrences.binder(self.exit)?;
        (survey.positions[binder] > survey.positions[self.site]).then_some(binder)
    }
}

pub(super) struct Search<'a> {
    survey: &'a Survey<'a>,
    pinned: &'a Pinned<'a>,
    /// The groups whose definitions hold the work. They cannot be copied into it.
    enclosing: &'a EntitySet<CommandId>,
    work: Work,
    /// The position of the group that the work is to leave.
    boundary: u32,
    placement: Placement,
    /// The inputs, by their positions.
    inputs: BTreeMap<u32, Input>,
    unread: Vec<Input>,
    /// How often the work and the definitions of its inputs use each input.
    uses: FxHashMap<Var, u32>,
    commands_left: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        survey: &'a Survey<'a>,
        pinned: &'a Pinned<'a>,
        enclosing: &'a EntitySet<CommandId>,
        work: Work,
        group: CommandId,
    ) -> Self {
        Self {
            survey,
            pinned,
            enclosing,
            work,
            boundary: survey.positions[group],
            placement: Placement::Before,
            inputs: BTreeMap::new(),
            unread: Vec::new(),
            uses: FxHashMap::default(),
            commands_left: MAX_COMMANDS,
        }
    }

    /// The work with its inputs, if it can leave the group.
    pub(super) fn run(mut self) -> Option<Invariant> {
        let Survey { context, occurrences, positions, .. } = self.survey;
        self.read_tree(self.work.site, positions[self.work.site])?;
        while let Some(input) = self.unread.pop() {
            self.read_input(input)?;
        }

        let mut has_costly_input = false;
        let mut is_shared = false;
        for input in self.inputs.values() {
            let Input::Group(group) = *input else { continue };
            for binding in context[group].bindings() {
                if let Value::Thunk(_, body) = binding.value {
                    has_costly_input |= is_costly(context, occurrences, body, None);
                }
                let is_object = !matches!(binding.value, Value::Primitive(..));
                let own_uses = self.uses.get(&binding.var).copied().unwrap_or(0);
                is_shared |= is_object && own_uses < occurrences.uses(binding.var);
            }
        }
        // A copy of a thunk that the loop still needs would do its work a second time.
        if has_costly_input && is_shared {
            return None;
        }
        Some(Invariant {
            is_costly: has_costly_input || is_costly(context, occurrences, self.work.site, Some(self.work.exit)),
            inputs: self.inputs.into_values().collect(),
            placement: self.placement,
        })
    }

    fn read_input(&mut self, input: Input) -> Option<()> {
        let context = self.survey.context;
        let source = match input {
            Input::Group(group) => {
                let start = self.survey.positions[group];
                self.read_command(group, start)?;
                for (_, body) in context[group].bindings().iter().filter_map(|binding| binding.value.code()) {
                    self.read_tree(body, start)?;
                }
                return Some(());
            }
            Input::Forced { thunk, .. } => thunk,
            Input::Fields { case, .. } => {
                let Command::Case(scrutinee, _) = context[case] else { unreachable!("fields are bound by a `case`") };
                scrutinee
            }
        };
        // The loop keeps its own `force` or `case`, so this use is not counted as the work's.
        source.var().map_or(Some(()), |var| self.require(var))
    }

    /// Reads a command and all under it. What is bound at or after the position `start` is bound inside.
    fn read_tree(&mut self, id: CommandId, start: u32) -> Option<()> {
        let context = self.survey.context;
        let after_work = self.survey.occurrences.continuation(context, self.work.exit).map(|exit| exit.body);
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            self.read_command(id, start)?;
            pending.extend(context[id].children().filter(|&child| Some(child) != after_work));
        }
        Some(())
    }

    fn read_command(&mut self, id: CommandId, start: u32) -> Option<()> {
        let command = &self.survey.context[id];
        self.commands_left = self.commands_left.checked_sub(1)?;
        if self.pinned.includes(command) {
            return None;
        }
        let mut is_invariant = true;
        command.for_each_use(|var| {
            *self.uses.entry(var).or_default() += 1;
            if self.survey.bound_at[var] < start && var != self.work.exit {
                is_invariant &= self.require(var).is_some();
            }
        });
        is_invariant.then_some(())
    }

    /// Makes a variable available to the floated thunk, or fails.
    fn require(&mut self, var: Var) -> Option<()> {
        let Survey { context, occurrences, bound_at, recipes, .. } = self.survey;
        if context.is_local(var) || context.representation(var) == Representation::World || self.pinned.names(var) {
            return None;
        }
        if bound_at[var] < self.boundary {
            return Some(());
        }
        // The group's parameters have its position too, but no `let` binds them.
        if bound_at[var] == self.boundary {
            occurrences.binder(var)?;
            self.placement = Placement::Member;
            return Some(());
        }
        let input = recipes[var]?;
        if matches!(input, Input::Group(group) if self.enclosing.contains(group)) {
            return None;
        }
        if self.inputs.insert(bound_at[var], input).is_none() {
            self.unread.push(input);
        }
        Some(())
    }
}
