//! Sinking: an allocation moves into the branches that use it, and is copied if it is small.
//!
//!     let lazy t(r) = c in case x of { A -> f(t) | B -> g(t) | C -> k() }
//!     ~>    case x of { A -> let lazy t(r) = c in f(t) | B -> let lazy t(r) = c in g(t) | C -> k() }
//!
//! A label moves too, so that it knows what all its jumps know. Nothing enters a function or a loop, so at most one
//! copy runs and sharing is kept. A binding further in can only be more general, so typing is preserved.

use crate::facts::{Census, Marked, prepare};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;
use rustc_hash::FxHashSet;

/// How far the uses are looked for, and how large a definition may be copied, in commands.
const MAX_SEARCH: usize = 600;
const MAX_COPY: usize = 12;

pub(crate) fn sink(program: &mut Program) {
    if prepare(program) {
        let census = Census::of(program);
        let within = census
            .commands
            .iter()
            .copied()
            .filter(|&id| program[id].bindings().iter().all(|binding| !census.top_level.contains(binding.var)));
        sink_all(program, within.collect(), |var| census.uses[var]);
    }
}

/// Inner bindings go first, and make way for the outer ones that they use. A copy leaves the counts too low, in which
/// case they are made again by the search.
pub(super) fn sink_all(program: &mut Program, commands: Vec<CommandId>, uses: impl Fn(Var) -> u32) {
    let mut copied = FxHashSet::default();
    for id in commands.into_iter().rev() {
        if let Command::LetRec(..) = program[id] {
            sink_loop(program, id);
        }
        let Command::Let(
            Binding { var, value: Value::Thunk(..) | Value::Construct(..) | Value::Continuation(..), .. },
            body,
        ) = program[id]
        else {
            continue;
        };
        // Shrinking moves all else that is used once.
        let is_selector = program.selection(&program[id].bindings()[0].value).is_some();
        if uses(var) < 2 && !copied.contains(&var) && !is_selector {
            continue;
        }
        let mut search = Search::of(program, var, if copied.contains(&var) { u32::MAX } else { uses(var) }, body);
        search.is_selector = is_selector;
        let may_copy = !program.is_local(var)
            && program[id].bindings()[0]
                .value
                .code()
                .is_none_or(|(_, definition)| program.size_up_to(definition, MAX_COPY) <= MAX_COPY);
        let mut places = Vec::new();
        search.places(program, body, may_copy, &mut places);
        if search.steps == 0 || places == [body] {
            continue;
        }
        let Some(binding) = program.unbind(id).pop() else { continue };
        let Some((&first, others)) = places.split_first() else { continue };
        for &place in others {
            let end = program.add_near(place, Command::Jump(var, Vec::new()));
            let template = program.add_near(place, Command::Let(binding.clone(), end));
            let copy = program.copy(template, |free| {
                copied.insert(free);
                free.into()
            });
            let Some(copy) = program.unbind(copy).pop() else { continue };
            program.replace(place, var, copy.var.into());
            program.bind_before(place, copy);
        }
        program.bind_before(first, binding);
    }
}

/// A loop moves without being copied, to where more is known of its free variables.
fn sink_loop(program: &mut Program, id: CommandId) {
    let Some((&[Binding { var, value: Value::Continuation(..), .. }], body)) = program[id].group() else { return };
    let (search, mut places) = (Search::of(program, var, u32::MAX, body), Vec::new());
    search.places(program, body, false, &mut places);
    if let [place] = places[..]
        && place != body
        && search.steps > 0
        && !program.is_local(var)
    {
        let (bindings, command) = (program.unbind(id), program.take(place));
        program[place] = Command::LetRec(bindings, program.add_near(place, command));
    }
}

struct Search {
    var: Var,
    /// Then it is not put off past a call, during which the collector might have cut it short.
    is_selector: bool,
    left: u32,
    steps: usize,
    /// The commands that have a use in them.
    using: FxHashSet<CommandId>,
}

impl Search {
    fn of(program: &Program, var: Var, uses: u32, scope: CommandId) -> Self {
        let mut search = Self { var, is_selector: false, left: uses, steps: MAX_SEARCH, using: FxHashSet::default() };
        search.command(program, scope);
        search
    }

    fn own_uses(&self, command: &Command) -> u32 {
        let mut count = 0;
        command.for_each_use(|var| count += u32::from(var == self.var));
        count
    }

    fn command(&mut self, program: &Program, id: CommandId) {
        if self.left > 0 && self.steps > 0 {
            let before = self.left;
            self.steps -= 1;
            self.left -= self.own_uses(&program[id]);
            program[id].children().for_each(|child| ensure_sufficient_stack(|| self.command(program, child)));
            self.using.extend((self.left < before).then_some(id));
        }
    }

    /// The innermost places, none inside another, that together cover the uses and of which at most one runs.
    fn places(&self, program: &Program, id: CommandId, may_copy: bool, found: &mut Vec<CommandId>) {
        let inner: Vec<_> = program[id].children().filter(|child| self.using.contains(child)).collect();
        let can_enter = match (&program[id], &inner[..]) {
            _ if self.own_uses(&program[id]) > 0 => false,
            (Command::Case(..), _) => inner.len() == 1 || may_copy,
            (Command::Let(binding, body), &[only]) => {
                only == *body
                    || (program.is_local(binding.var) || matches!(binding.value, Value::Thunk(..))) && !self.is_selector
            }
            (Command::LetRec(_, body), &[only]) => only == *body,
            _ => false,
        };
        if can_enter {
            inner.into_iter().for_each(|child| ensure_sufficient_stack(|| self.places(program, child, may_copy, found)))
        } else {
            found.push(id)
        }
    }
}
