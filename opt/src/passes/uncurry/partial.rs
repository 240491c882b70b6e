//! Tells whether a thunk only puts a function together, so that doing it again for each call costs a constant.

use crate::analysis::effects::is_cheap_primitive;
use crate::context::Context;
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Binding, Command, CommandId, Value, Var};
use rustc_hash::FxHashSet;

/// The most commands that the thunk may run, in its callees too. It bounds the work that each call repeats.
const MAX_STEPS: usize = 120;

/// A walk over all that the thunk could do or share. It does not enter the functions that are made.
struct Walk<'a> {
    context: &'a Context,
    occurrences: &'a Occurrences,
    steps: usize,
    /// The calls, labels and thunks that the walk is inside.
    path: Vec<Var>,
    /// The variables that the walked commands use.
    used: FxHashSet<Var>,
    /// Thunks that hold a recursive call. If a walked command used one, it might force it, and so loop.
    guards: Vec<Var>,
}

pub(super) fn is_partial(context: &Context, occurrences: &Occurrences, body: CommandId) -> bool {
    let mut walk =
        Walk { context, occurrences, steps: 0, path: Vec::new(), used: FxHashSet::default(), guards: Vec::new() };
    walk.is_cheap(body) && walk.guards.iter().all(|guard| !walk.used.contains(guard))
}

impl Walk<'_> {
    fn is_cheap(&mut self, id: CommandId) -> bool {
        let command = &self.context[id];
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return false;
        }
        command.for_each_use(|var| {
            self.used.insert(var);
        });
        match command {
            // The body of a label is walked where it is bound.
            Command::Jump(target, _) => self.context.is_local(*target) || self.is_cheap_call(*target),
            // A thunk from outside stays shared, and one from inside is walked where it is bound.
            Command::Force(..) | Command::Raise(_) => true,
            Command::Catch(_) => false,
            Command::Case(_, arms) => arms.iter().all(|arm| self.is_cheap(arm.body)),
            Command::Let(binding, body) => self.is_cheap_binding(binding) && self.is_cheap(*body),
            Command::LetRec(members, body) => {
                members.iter().all(|member| self.context.function_body(member).is_some()) && self.is_cheap(*body)
            }
            _ => unknown_variant(command),
        }
    }

    fn is_cheap_binding(&mut self, binding: &Binding) -> bool {
        match binding.value {
            Value::Continuation(..) if !self.context.is_local(binding.var) => true,
            Value::Continuation(_, body) | Value::Thunk(_, body) => {
                !self.context.is_opaque(binding.var) && self.is_cheap_inside(binding.var, body)
            }
            Value::Construct(..) => true,
            Value::Primitive(..) | Value::Foreign(..) => is_cheap_primitive(&binding.value),
            _ => unknown_variant(&binding.value),
        }
    }

    fn is_cheap_call(&mut self, callee: Var) -> bool {
        if self.context.is_opaque(callee) {
            return false;
        }
        let Some(start) = self.path.iter().position(|&var| var == callee) else {
            let function = self.occurrences.continuation(self.context, callee);
            return function.is_some_and(|function| self.is_cheap_inside(callee, function.body));
        };
        // A recursive call is harmless only inside a thunk that is not forced here.
        let is_thunk = |&var: &Var| matches!(self.occurrences.definition(self.context, var), Some(Value::Thunk(..)));
        let Some(guard) = self.path[start..].iter().copied().rfind(is_thunk) else { return false };
        self.guards.push(guard);
        true
    }

    fn is_cheap_inside(&mut self, var: Var, body: CommandId) -> bool {
        self.path.push(var);
        let is_cheap = self.is_cheap(body);
        self.path.pop();
        is_cheap
    }
}
