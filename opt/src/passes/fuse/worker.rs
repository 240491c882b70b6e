//! Builds the loop that does the work of a consumer and a producer.

use super::loops::{MAX_SIZE, exits};
use super::{ConsumerCall, Fuser, feed};
use crate::analysis::once::is_used_at_most_once;
use crate::context::{Code, atoms};
use crate::passes::sink::sink_within;
use crate::passes::split::split_within;
use crate::rewrite::worker::Worker;
use kontra_cps::analysis::Selector;
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};

/// Two private loops, and the position of the parameter through which the first takes the result of the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pairing {
    consumer: Var,
    index: usize,
    producer: Var,
}

/// A pairing in terms of the loops that were copied. If one comes up again and the producer still has the same size,
/// then fusion is only unrolling, and must stop.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Attempt {
    original_consumer: Var,
    original_producer: Var,
    producer_size: usize,
}

impl Fuser<'_> {
    /// The worker for a private consumer and the producer that an exit calls, if it calls one and the budget allows.
    pub(super) fn worker_for(&mut self, exit: CommandId, consumer: Var, index: usize) -> Option<Var> {
        let producer = self.context[exit].target()?;
        if producer == consumer || !self.loops().is_producer(producer) {
            return None;
        }
        let pairing = Pairing { consumer, index, producer: self.privatise(producer)? };
        if let Some(&worker) = self.workers.get(&pairing) {
            return Some(worker);
        }
        if !self.attempts.insert(self.attempt(pairing)?) {
            return None;
        }

        let code = self.merge_loops(pairing)?;
        let worker = self.context.fresh_like(consumer);
        self.tidy_draft(code.body, consumer);
        // It uses the free variables of both loops, so it is bound with the inner of the two.
        let group = self.depths.inner(self.group_of(consumer), self.group_of(pairing.producer));
        let commands = self.install(Worker { var: worker, code }, group);
        self.new_commands.extend(commands);
        self.workers.insert(pairing, worker);
        Some(worker)
    }

    /// A copy of a loop whose recursive calls go to itself. It is only a template for workers, so it is not searched
    /// for calls to fuse.
    pub(super) fn privatise(&mut self, var: Var) -> Option<Var> {
        if self.private.contains(&var) {
            return Some(var);
        }
        let copy = self.context.fresh_like(var);
        let code = self.copy_loop(var, |free| Atom::from(if free == var { copy } else { free }))?;
        self.install(Worker { var: copy, code }, self.group_of(var));
        Some(copy)
    }

    fn attempt(&self, pairing: Pairing) -> Option<Attempt> {
        let production = self.loops().as_loop(pairing.producer)?.body;
        Some(Attempt {
            original_consumer: self.context.original(pairing.consumer),
            original_producer: self.context.original(pairing.producer),
            producer_size: self.context.size_up_to(production, MAX_SIZE),
        })
    }

    /// The consumer's code, with the producer's in place of the `force`, and its parameters in place of the thunk.
    fn merge_loops(&mut self, Pairing { consumer, index, producer }: Pairing) -> Option<Code> {
        let mut merged = self.copy_loop(consumer, Atom::from)?;
        let mut production = self.copy_loop(producer, Atom::from)?;
        let result = production.parameters.pop()?;
        let context = &mut *self.context;

        let consumed = Atom::from(merged.parameters[index]);
        let forces_consumed = |&id: &CommandId| matches!(context[id], Command::Force(thunk, _) if thunk == consumed);
        let force = context.descendants(merged.body).find(forces_consumed)?;
        let Command::Force(_, next) = context[force] else { unreachable!("it was found as a `force`") };

        // Where the producer goes on without a cell, as `filter` does, the consumer starts again.
        let arguments = atoms(&merged.parameters);
        for exit in exits(context, production.body, result) {
            if context[exit].target() != Some(result) {
                feed(context, exit, result, ConsumerCall { consumer, arguments: &arguments, index });
            }
        }
        context.replace(production.body, result, next.into());
        context.move_command(production.body, force);
        merged.parameters.splice(index..=index, production.parameters);
        Some(merged)
    }

    /// Removes the cell between the loops, and moves each thunk next to the call that takes it, where it can be fused.
    fn tidy_draft(&mut self, body: CommandId, consumer: Var) {
        self.simplifier.simplify(self.context, body);
        let commands: Vec<_> = self.context.descendants(body).collect();
        self.draft_uses.add_tree(self.context, body);
        sink_within(self.context, &commands, &self.draft_uses);
        let commands: Vec<_> = self.context.descendants(body).collect();
        for id in commands {
            self.sink_into_loop(id, consumer);
        }
    }

    /// Moves a thunk into an inner loop, if its only use is there, in a call of the consumer that runs at most once.
    fn sink_into_loop(&mut self, id: CommandId, consumer: Var) {
        let context = &mut *self.context;
        let Command::Let(Binding { var, value: ref value @ Value::Thunk(..), .. }, scope) = context[id] else { return };
        // Until a selector is made, it keeps its whole record alive.
        if context.hint(var).is_some() || Selector::of(context, value).is_some() {
            return;
        }
        let users: Vec<_> = context.descendants(scope).filter(|&user| context[user].count_uses(var) > 0).collect();
        let [call] = users[..] else { return };
        if context[call].target() != Some(consumer) || context.spine(scope).last() == Some(call) {
            return;
        }
        if is_used_at_most_once(context, scope, var) {
            let binding = context.unbind(id).remove(0);
            context.bind_before(call, binding);
        }
    }

    /// A copy of a loop's code, which is charged to the budget. Gives nothing once that is spent.
    fn copy_loop(&mut self, var: Var, rename: impl Fn(Var) -> Atom) -> Option<Code> {
        if self.budget == 0 {
            return None;
        }
        let function = self.loops().as_loop(var)?;
        let code = Code::new(function.parameters, function.body);
        let copy = self.context.copy_code(&code, rename);
        // What earlier fusions have left dead in the loop is not charged for.
        split_within(self.context, copy.body);
        self.budget = self.budget.saturating_sub(self.context.size_up_to(copy.body, MAX_SIZE));
        Some(copy)
    }

    fn group_of(&self, var: Var) -> CommandId {
        self.occurrences.binder(var).expect("a `let` binds each loop")
    }

    /// Binds a private loop in a group, and gives the commands of its body.
    fn install(&mut self, worker: Worker, group: CommandId) -> Vec<CommandId> {
        self.private.insert(worker.var);
        let body = worker.code.body;
        let commands = worker.install(group, self.context, &mut self.occurrences, &mut self.simplifier);
        self.depths.place(self.context, body, group);
        commands
    }
}
