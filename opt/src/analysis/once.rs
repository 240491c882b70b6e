//! Tells whether a variable is used at most once at run time, even if that use is inside a loop.
//!
//! It is if the loop is entered once, and each turn either goes round once more or reaches the use. The inner loop of a
//! list comprehension is like that: its last turn goes on with the outer one.

use crate::context::Context;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Binding, Command, CommandId, Value, Var};
use rustc_hash::FxHashMap;

/// The most commands that are read. The body of a loop is read twice, so this also bounds the cost of nested loops.
const MAX_STEPS: usize = 2000;

/// Whether each run of a command reaches at most one use of a variable, be it now or when a thunk is forced.
pub(crate) fn is_used_at_most_once(context: &Context, id: CommandId, var: Var) -> bool {
    debug_assert!(context.is_pure(), "otherwise a call could return twice");
    let mut counter = Counter { context, subject: var, weights: FxHashMap::default(), steps_left: MAX_STEPS };
    counter.weights.insert(var, 1);
    counter.count(id).is_some_and(|count| count <= 1)
}

struct Counter<'c> {
    context: &'c Context,
    subject: Var,
    /// How many uses of the subject a use of each variable may lead to.
    weights: FxHashMap<Var, u32>,
    steps_left: usize,
}

impl Counter<'_> {
    /// The most uses that a command reaches. Gives nothing if no bound is found.
    fn count(&mut self, id: CommandId) -> Option<u32> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let context = self.context;
        let command = &context[id];

        // A function that is handed to other code may be called any number of times.
        let mut total = 0_u32;
        let mut escapes = false;
        command.for_each_use(|var| {
            let weight = self.weights.get(&var).copied().unwrap_or(0);
            let is_called = command.target() == Some(var) && command.count_uses(var) == 1;
            escapes |= weight > 0 && var != self.subject && !is_called && !context.is_local(var);
            total = total.saturating_add(weight);
        });
        if escapes {
            return None;
        }

        if let Command::Let(binding, _) = command {
            total = total.saturating_add(self.count_definition(binding)?);
        } else {
            self.weigh_group(command.bindings())?;
        }
        let mut most = 0;
        for next in command.arms().iter().map(|arm| arm.body).chain(command.group().map(|(_, body)| body)) {
            most = most.max(ensure_sufficient_stack(|| self.count(next))?);
        }
        Some(total.saturating_add(most))
    }

    /// A thunk runs at most once, so it is counted where it is made. A continuation is counted at each use.
    fn count_definition(&mut self, binding: &Binding) -> Option<u32> {
        let Some((_, body)) = binding.value.code() else { return Some(0) };
        let count = ensure_sufficient_stack(|| self.count(body))?;
        if matches!(binding.value, Value::Thunk(..)) {
            return Some(count);
        }
        self.weights.insert(binding.var, count);
        Some(0)
    }

    /// Finds that a group never reaches the subject, or else that a call to a member reaches it at most once.
    fn weigh_group(&mut self, members: &[Binding]) -> Option<()> {
        for weight in [0, 1] {
            for member in members {
                self.weights.insert(member.var, weight);
            }
            let mut fits = true;
            for member in members {
                let Value::Continuation(_, body) = member.value else { return None };
                fits &= ensure_sufficient_stack(|| self.count(body))? <= weight;
            }
            if fits {
                return Some(());
            }
        }
        None
    }
}
