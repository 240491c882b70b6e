//! Fusion, a bounded form of Wadler's deforestation: a loop that takes apart a thunk made by another loop is merged
//! with it, so that the cell and the thunk between them are never built.
//!
//!     let lazy t(r) = from(1, n, r) in sum(0, t, k)    ~>    sum_from(0, 1, n, k)
//!
//! The worker is the consumer's body with the producer's in place of the `force`. Once simplified, it calls the
//! consumer on the producer again, which is a call to itself. Both loops are first copied for this call, so that all
//! the calls that end up in one cycle were at one type before.

mod depths;
mod loops;
mod worker;

use super::split::split;
use crate::context::Context;
use crate::simplify::FragmentSimplifier;
use depths::Depths;
use kontra_cps::analysis::{Occurrences, UseCounts};
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};
use loops::{Fusible, Loops};
use rustc_hash::{FxHashMap, FxHashSet};
use worker::{Attempt, Pairing};

/// How many commands may be copied on account of one call: a pipeline of a few small loops.
const BUDGET_PER_CALL: usize = 1200;
/// The copies may add the program's size and this many commands, so that a small program is not starved.
const BASE_BUDGET: usize = 8000;

struct Fuser<'c> {
    context: &'c mut Context,
    occurrences: Occurrences,
    depths: Depths,
    simplifier: FragmentSimplifier,
    /// The uses inside workers that are not yet bound, which `occurrences` does not count.
    draft_uses: UseCounts,
    /// The loops that belong to one call: copies and workers.
    private: FxHashSet<Var>,
    workers: FxHashMap<Pairing, Var>,
    /// What has been tried on account of the current call.
    attempts: FxHashSet<Attempt>,
    /// How many more commands may be copied on account of the current call.
    budget: usize,
    /// The commands that the last fusion made, which may have calls to fuse in turn.
    new_commands: Vec<CommandId>,
}

pub(crate) fn fuse(context: &mut Context) {
    if context.is_pure() {
        Fuser::new(context).run();
    }
    split(context);
}

impl<'c> Fuser<'c> {
    fn new(context: &'c mut Context) -> Self {
        Self {
            occurrences: Occurrences::of(context),
            depths: Depths::of(context),
            context,
            simplifier: FragmentSimplifier::default(),
            draft_uses: UseCounts::default(),
            private: FxHashSet::default(),
            workers: FxHashMap::default(),
            attempts: FxHashSet::default(),
            budget: 0,
            new_commands: Vec::new(),
        }
    }

    fn loops(&self) -> Loops<'_> {
        Loops { context: self.context, occurrences: &self.occurrences, private: &self.private }
    }

    fn run(&mut self) {
        let commands = self.occurrences.commands().to_vec();
        let mut total_budget = BASE_BUDGET + commands.len();
        // The calls inside a loop come before those that enter it, so a copy of it has them fused.
        for id in commands {
            if self.context[id].target().is_none() {
                continue;
            }
            let granted = total_budget.min(BUDGET_PER_CALL);
            self.budget = granted;
            self.attempts.clear();
            self.fuse_fully(id);
            total_budget -= granted - self.budget;
        }
        self.occurrences.use_counts().debug_assert_covers(self.context, self.context.root());
    }

    /// Fuses a call, and then the calls that this makes. So a worker is finished before anything around it is copied.
    fn fuse_fully(&mut self, call: CommandId) {
        let mut worklist = vec![call];
        while let Some(call) = worklist.pop() {
            for index in 0..self.context[call].arguments().len() {
                if let Some(fusible) = self.loops().fusible(call, index)
                    && let Some(consumer) = self.privatise(fusible.consumer)
                {
                    self.fuse_call(&fusible, consumer);
                    break;
                }
            }
            worklist.extend(self.new_commands.drain(..).rev());
        }
    }

    /// Puts the thunk's body in place of the call, and a call at each of its exits. `consumer` is the private copy.
    fn fuse_call(&mut self, fusible: &Fusible, consumer: Var) {
        let Fusible { call, index, binder, result, body, ref exits, .. } = *fusible;
        // The body is about to move, and the workers have to be bound where they will be in scope then.
        self.depths.place(self.context, body, call);
        let workers: Vec<_> = exits.iter().map(|&exit| self.worker_for(exit, consumer, index)).collect();

        let arguments = self.context[call].arguments().to_vec();
        self.occurrences.remove_uses(&self.context[call]);
        self.context.unbind(binder);
        self.context[call] = Command::no_op(body);

        for (&exit, worker) in exits.iter().zip(workers) {
            self.occurrences.remove_uses(&self.context[exit]);
            if let Some(worker) = worker {
                // The producer's arguments, except for its return point, take the thunk's place.
                let (_, producer_arguments) =
                    self.context[exit].arguments().split_last().expect("a producer is a function");
                let spliced = [&arguments[..index], producer_arguments, &arguments[index + 1..]].concat();
                self.context[exit] = Command::Jump(worker, spliced);
            } else {
                let call = ConsumerCall { consumer, arguments: &arguments, index };
                feed(self.context, exit, result, call);
            }
            // Only uses are reported. A thunk that `feed` makes is known not to fuse, and leaving its definition
            // unrecorded keeps it from being tried again.
            self.occurrences.add_uses_within(self.context, exit);
            self.new_commands.push(exit);
        }
    }
}

/// A call of a consumer, with the position of the argument that it takes apart.
#[derive(Clone, Copy)]
struct ConsumerCall<'a> {
    consumer: Var,
    arguments: &'a [Atom],
    index: usize,
}

impl ConsumerCall<'_> {
    /// The call, with `thunk` as the argument that is taken apart.
    fn on(self, thunk: Atom) -> Command {
        let mut arguments = self.arguments.to_vec();
        arguments[self.index] = thunk;
        Command::Jump(self.consumer, arguments)
    }
}

/// Rewrites an exit of a producer, so that what it would have passed to `result` is given to the consumer instead.
fn feed(context: &mut Context, exit: CommandId, result: Var, call: ConsumerCall) {
    let mut command = context.take(exit);
    context[exit] = if let Command::Force(thunk, _) = command {
        call.on(thunk)
    } else if command.target() == Some(result) {
        call.on(Atom::ready(command.arguments()[0]))
    } else {
        // Anything else is put off, in a thunk of its own.
        let thunk = context.var("t");
        let own_result = context.fresh_local("r");
        command.substitute(|var| Atom::from(if var == result { own_result } else { var }));
        let definition = context.add_near(exit, command);
        let rest = context.add_near(exit, call.on(thunk.into()));
        Command::Let(Binding::new(thunk, Value::Thunk(own_result, definition)), rest)
    };
}
