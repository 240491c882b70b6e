//! Sinking: an allocation moves into the branches that use it, and is copied if it is small.
//!
//!     let lazy t(r) = c in case x of { A -> f(t) | B -> g(t) | C -> k() }
//!     ~>    case x of { A -> let lazy t(r) = c in f(t) | B -> let lazy t(r) = c in g(t) | C -> k() }
//!
//! A label moves too, so that it knows what all its jumps know. Nothing enters a function, and only a thunk that is
//! forced on the way out enters a loop, so at most one copy runs and sharing is kept. A binding further in can only be
//! more general, so typing is preserved.

use crate::analysis::effects::only_allocates;
use crate::context::Context;
use kontra_cps::analysis::{Selector, UseCounts};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Binding, Command, CommandId, Value, Var};
use rustc_hash::FxHashSet;

// There is no budget for the whole program. A binding gets at most one small copy for each of its uses.

/// How many commands are searched for the uses of one binding, which keeps the cost linear.
const MAX_SEARCH: usize = 600;
/// The same for a thunk with one use, of which there are many more.
const MAX_EXIT_SEARCH: usize = 60;
/// The largest definition that is copied into several branches, in commands.
const MAX_COPY: usize = 12;

pub(crate) fn sink(context: &mut Context) {
    if !context.is_pure() {
        return;
    }
    // A binding at the top level costs nothing where it is.
    let top_level = context.top_level();
    let commands: Vec<_> = context.descendants(context.root()).filter(|&id| !top_level.contains(id)).collect();
    let uses = UseCounts::of(context);
    sink_within(context, &commands, &uses);
}

/// Sinks the bindings of some commands, which are given in the order of the text.
pub(super) fn sink_within(context: &mut Context, commands: &[CommandId], uses: &UseCounts) {
    let mut sinker = Sinker { context, uses, miscounted: FxHashSet::default() };
    // Inner bindings go first, and make way for the outer ones that they use.
    for &id in commands.iter().rev() {
        if let Some(destinations) = sinker.destinations(id) {
            sinker.move_binding(id, &destinations);
        }
    }
}

/// The commands that a binding moves in front of. None is inside another, and at most one of them runs.
struct Destinations {
    /// This one gets the binding itself.
    first: CommandId,
    /// Each of these gets a copy.
    others: Vec<CommandId>,
}

struct Sinker<'a> {
    context: &'a mut Context,
    uses: &'a UseCounts,
    /// The variables that a copy uses. They have more uses than were counted, so their whole scope is searched.
    miscounted: FxHashSet<Var>,
}

impl Sinker<'_> {
    /// Where the binding of a command should move to, if anywhere.
    fn destinations(&self, id: CommandId) -> Option<Destinations> {
        let context = &*self.context;
        let ([binding], scope) = context[id].group()? else { return None };
        let var = binding.var;
        if context.is_opaque(var) {
            return None;
        }

        // A loop moves without being copied, to where more is known of its free variables.
        if matches!(context[id], Command::LetRec(..)) {
            let is_function = context.function_body(binding).is_some();
            if !is_function {
                return None;
            }
            let search = Search::run(context, var, Search::UNCOUNTED, scope)?;
            return search.destinations(scope, Mobility { may_copy: false, may_delay: true });
        }

        if !only_allocates(&binding.value) {
            return None;
        }
        // A binding that is used once is left to shrinking, unless it is a selector, which shrinking may not move.
        let is_selector = Selector::of(context, &binding.value).is_some();
        let uses = if self.miscounted.contains(&var) { Search::UNCOUNTED } else { self.uses.get(var) };
        if uses < 2 && !is_selector {
            let exit = if matches!(binding.value, Value::Thunk(..)) { forcing_exit(context, var, scope) } else { None };
            return exit.map(|first| Destinations { first, others: Vec::new() });
        }
        let is_small = binding.value.code().is_none_or(|(_, body)| context.size_up_to(body, MAX_COPY) <= MAX_COPY);
        let mobility = Mobility { may_copy: is_small && !context.is_local(var), may_delay: !is_selector };
        Search::run(context, var, uses, scope)?.destinations(scope, mobility)
    }

    fn move_binding(&mut self, id: CommandId, destinations: &Destinations) {
        let is_recursive = matches!(self.context[id], Command::LetRec(..));
        let binding = self.context.unbind(id).remove(0);
        for &place in &destinations.others {
            let copy = self.copy_binding(&binding, place);
            self.context.replace(place, binding.var, copy.var.into());
            self.context.bind_before(place, copy);
        }
        if is_recursive {
            self.context.bind_group_before(destinations.first, vec![binding]);
        } else {
            self.context.bind_before(destinations.first, binding);
        }
    }

    /// A copy of a binding, with new variables. Only a command can be copied, so it is wrapped in a temporary `let`.
    fn copy_binding(&mut self, binding: &Binding, near: CommandId) -> Binding {
        let end = self.context.add_near(near, Command::unreachable());
        let template = self.context.add_near(near, Command::Let(binding.clone(), end));
        let copy = self.context.copy(template, |free| {
            self.miscounted.insert(free);
            free.into()
        });
        self.context.unbind(copy).remove(0)
    }
}

/// The command that forces a thunk and thereby leaves its scope, if a loop of labels starts on the way there.
///
/// Such a `force` is often a tail call, which strictness would turn into a call before the loop.
fn forcing_exit(context: &Context, thunk: Var, scope: CommandId) -> Option<CommandId> {
    let mut inner_labels = FxHashSet::default();
    let mut has_loop = false;
    let mut pending = vec![scope];
    for _ in 0..MAX_EXIT_SEARCH {
        let id = pending.pop()?;
        let command = &context[id];
        if command.count_uses(thunk) > 0 {
            let leaves = matches!(command, Command::Force(_, next) if !inner_labels.contains(next));
            return (leaves && has_loop && !context.is_weak(thunk)).then_some(id);
        }
        for label in command.bindings().iter().filter(|binding| context.is_local(binding.var)) {
            has_loop |= matches!(command, Command::LetRec(..));
            inner_labels.insert(label.var);
            pending.extend(label.value.code().map(|(_, body)| body));
        }
        pending.extend(command.group().map(|(_, body)| body));
        pending.extend(command.arms().iter().map(|arm| arm.body));
    }
    None
}

/// How a binding may move.
#[derive(Clone, Copy)]
struct Mobility {
    /// It may be copied into several arms of a `case`.
    may_copy: bool,
    /// It may enter a label or a thunk. A selector may not: until it is made, it keeps its whole record alive.
    may_delay: bool,
}

/// Where in its scope a variable is used.
struct Search<'c> {
    context: &'c Context,
    var: Var,
    uses_left: u32,
    steps_left: usize,
    /// The commands that have a use somewhere in them.
    using: FxHashSet<CommandId>,
}

impl<'c> Search<'c> {
    /// A number of uses that makes the search go on to the end of the scope.
    const UNCOUNTED: u32 = u32::MAX;

    /// Searches a scope until it has met `uses` uses of a variable. Gives nothing if it runs out of steps.
    fn run(context: &'c Context, var: Var, uses: u32, scope: CommandId) -> Option<Self> {
        let mut search = Self { context, var, uses_left: uses, steps_left: MAX_SEARCH, using: FxHashSet::default() };
        search.visit(scope);
        (search.steps_left > 0).then_some(search)
    }

    fn visit(&mut self, id: CommandId) {
        if self.uses_left == 0 || self.steps_left == 0 {
            return;
        }
        let command = &self.context[id];
        let uses_before = self.uses_left;
        self.steps_left -= 1;
        self.uses_left -= command.count_uses(self.var);
        for child in command.children() {
            ensure_sufficient_stack(|| self.visit(child));
        }
        if self.uses_left < uses_before {
            self.using.insert(id);
        }
    }

    /// The innermost places that together cover the uses, unless the binding is there already.
    fn destinations(&self, scope: CommandId, mobility: Mobility) -> Option<Destinations> {
        let mut places = Vec::new();
        self.descend(scope, mobility, &mut places);
        let (&first, others) = places.split_first()?;
        if first == scope {
            return None;
        }
        Some(Destinations { first, others: others.to_vec() })
    }

    fn descend(&self, id: CommandId, mobility: Mobility, places: &mut Vec<CommandId>) {
        let users: Vec<_> = self.context[id].children().filter(|child| self.using.contains(child)).collect();
        if !self.can_enter(&self.context[id], &users, mobility) {
            places.push(id);
            return;
        }
        for child in users {
            ensure_sufficient_stack(|| self.descend(child, mobility, places));
        }
    }

    /// Whether the binding can pass a command, to those of its children that use it.
    fn can_enter(&self, command: &Command, users: &[CommandId], mobility: Mobility) -> bool {
        if command.count_uses(self.var) > 0 {
            return false;
        }
        match command {
            Command::Case(..) => users.len() == 1 || mobility.may_copy,
            Command::Let(binding, body) => {
                let runs_at_most_once = self.context.is_local(binding.var) || matches!(binding.value, Value::Thunk(..));
                users == [*body] || (users.len() == 1 && runs_at_most_once && mobility.may_delay)
            }
            Command::LetRec(_, body) => users == [*body],
            Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => false,
            _ => unknown_variant(command),
        }
    }
}
