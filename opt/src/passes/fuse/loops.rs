//! Recognises producers, consumers, and the calls that give the result of one to the other.

use crate::analysis::effects::{is_cheap_primitive, only_allocates};
use crate::analysis::once::is_used_at_most_once;
use crate::context::Context;
use kontra_cps::analysis::{Continuation, Occurrences};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Binding, Command, CommandId, Program, Value, Var};
use rustc_hash::FxHashSet;

/// The largest loop that is copied, in commands. The dead code left by fusing its inner loops counts too.
pub(super) const MAX_SIZE: usize = 1000;

/// A call of a consumer on a thunk that calls a producer.
pub(super) struct Fusible {
    pub(super) call: CommandId,
    pub(super) consumer: Var,
    /// The position of the thunk among the arguments.
    pub(super) index: usize,
    /// The `let` of the thunk.
    pub(super) binder: CommandId,
    /// The thunk's return parameter.
    pub(super) result: Var,
    /// The thunk's body.
    pub(super) body: CommandId,
    /// The commands of that body that use `result`. At least one calls a producer.
    pub(super) exits: Vec<CommandId>,
}

/// How surely a loop takes a parameter apart.
#[derive(Clone, Copy, PartialEq)]
enum Consumption {
    /// Every call does, before anything else that matters.
    Certain,
    /// Only some branches do.
    Possible,
}

/// The commands of a body that pass control to its return parameter.
pub(super) fn exits(program: &Program, body: CommandId, result: Var) -> Vec<CommandId> {
    program.descendants(body).filter(|&id| program[id].count_uses(result) > 0).collect()
}

/// A view of the program, for asking about its loops.
#[derive(Clone, Copy)]
pub(super) struct Loops<'a> {
    pub(super) context: &'a Context,
    pub(super) occurrences: &'a Occurrences,
    pub(super) private: &'a FxHashSet<Var>,
}

impl<'a> Loops<'a> {
    /// The fusion of a call with its argument at `index`, if that is safe and worthwhile.
    pub(super) fn fusible(self, call: CommandId, index: usize) -> Option<Fusible> {
        let Self { context, occurrences, .. } = self;
        let consumer = context[call].target()?;

        // The argument is a thunk, not yet evaluated, that nothing else uses.
        let argument = context[call].arguments()[index];
        let thunk = argument.var()?;
        if argument.ready || occurrences.uses(thunk) != 1 || context.is_weak(thunk) {
            return None;
        }
        let &Value::Thunk(result, body) = occurrences.unfolding(context, thunk)? else { return None };

        // Only `let`s lie between its binding and the call, so each call has a thunk of its own.
        let binder = occurrences.binder(thunk)?;
        if !matches!(context[binder], Command::Let(..)) || context.spine(binder).last() != Some(call) {
            return None;
        }

        // The callee is a loop that uses the parameter once, to force it and match the value.
        let callee = self.as_loop(consumer)?;
        let parameter = callee.parameters[index];
        if occurrences.uses(parameter) != 1 {
            return None;
        }
        let consumption = self.consumption(parameter, callee.body)?;
        if !self.calls_directly(callee.body, consumer) && !self.calls_from_inner_loop(callee.body, consumer) {
            return None;
        }

        // The thunk calls another loop. Neither loop holds this call, or it would be unrolled without end.
        let exits = exits(context, body, result);
        let is_other_producer = |var| var != consumer && self.is_producer(var) && !self.holds(var, call);
        let calls_producer = exits.iter().filter_map(|&exit| context[exit].target()).any(is_other_producer);
        if !calls_producer || self.holds(consumer, call) {
            return None;
        }

        // The thunk's body will run before the call. Unless it is sure to be needed, it may only allocate.
        if consumption != Consumption::Certain && exits != [self.after_allocations(body)] {
            return None;
        }
        Some(Fusible { call, consumer, index, binder, result, body, exits })
    }

    /// A small function that may be copied, and that calls itself or that this pass has made.
    pub(super) fn as_loop(self, var: Var) -> Option<Continuation<'a>> {
        let context = self.context;
        let function = self.occurrences.continuation(context, var)?;
        if context.is_local(var) || self.occurrences.unfolding(context, var).is_none() {
            return None;
        }
        if context.size_up_to(function.body, MAX_SIZE) > MAX_SIZE {
            return None;
        }
        let is_recursive = self.private.contains(&var)
            || context.descendants(function.body).any(|id| context[id].target() == Some(var));
        is_recursive.then_some(function)
    }

    /// Whether it is a loop that puts a thunk of its own in a cell, and does not take its own result apart. Any other
    /// would only be unrolled.
    pub(super) fn is_producer(self, var: Var) -> bool {
        let Some(function) = self.as_loop(var) else { return false };
        let commands = || self.context.descendants(function.body);
        let is_lazy_cell = |binding: &Binding| {
            let Value::Construct(_, fields) = &binding.value else { return false };
            fields.iter().any(|&field| self.thunk_body(field).is_some())
        };
        commands().flat_map(|id| self.context[id].bindings()).any(is_lazy_cell)
            && !commands().any(|id| self.consumes_result_of(id, var))
    }

    fn thunk_body(self, atom: Atom) -> Option<CommandId> {
        let &Value::Thunk(_, body) = self.occurrences.definition(self.context, atom.var()?)? else { return None };
        Some(body)
    }

    /// Whether a command passes a consumer a thunk that ends by calling `function`.
    fn consumes_result_of(self, id: CommandId, function: Var) -> bool {
        let context = self.context;
        let Command::Jump(callee, arguments) = &context[id] else { return false };
        for (index, &argument) in arguments.iter().enumerate() {
            if let Some(body) = self.thunk_body(argument)
                && let Some(last) = context.spine(body).last()
                && context[last].target() == Some(function)
                && let Some(callee) = self.as_loop(*callee)
                && self.consumption(callee.parameters[index], callee.body).is_some()
            {
                return true;
            }
        }
        false
    }

    /// Whether a command is in the body of a loop.
    fn holds(self, var: Var, id: CommandId) -> bool {
        self.as_loop(var).is_some_and(|function| self.context.descendants(function.body).any(|inner| inner == id))
    }

    /// Whether a command has a jump to `target` that is not inside a nested function, into which no thunk could be
    /// moved. It is asked only of a loop, so `MAX_SIZE` bounds the recursion.
    fn calls_directly(self, id: CommandId, target: Var) -> bool {
        let command = &self.context[id];
        let is_function_body =
            |child| command.bindings().iter().any(|binding| self.context.function_body(binding) == Some(child));
        command.target() == Some(target)
            || command.children().any(|child| !is_function_body(child) && self.calls_directly(child, target))
    }

    /// Whether a command has a jump to `target` that runs at most once, so that a thunk can be moved to it after all.
    fn calls_from_inner_loop(self, id: CommandId, target: Var) -> bool {
        let mut calls = self.context.descendants(id).filter(|&id| self.context[id].target() == Some(target));
        calls.next().is_some() && calls.next().is_none() && is_used_at_most_once(self.context, id, target)
    }

    /// The first command of a spine that does more than allocate.
    fn after_allocations(self, mut id: CommandId) -> CommandId {
        while let Some((bindings, rest)) = self.context[id].group()
            && bindings.iter().all(|binding| only_allocates(&binding.value))
        {
            id = rest;
        }
        id
    }

    /// Looks for the path from a command to a `force` of `parameter` whose value is only matched. The worker starts
    /// again whenever the producer skips an element, so every command on that path must be safe to run twice.
    fn consumption(self, parameter: Var, id: CommandId) -> Option<Consumption> {
        let command = &self.context[id];
        match command {
            Command::Force(thunk, next) => {
                let point = self.occurrences.continuation(self.context, *next)?;
                if self.occurrences.uses(*next) != 1 {
                    return None;
                }
                if *thunk != parameter.into() {
                    return self.consumption(parameter, point.body);
                }
                let &[value] = point.parameters else { return None };
                let is_matched = matches!(self.context[point.body], Command::Case(tested, _) if tested == value.into());
                (is_matched && self.occurrences.uses(value) == 1).then_some(Consumption::Certain)
            }
            Command::Case(_, arms) => {
                let consumption = arms.iter().find_map(|arm| self.consumption(parameter, arm.body))?;
                Some(if arms.len() == 1 { consumption } else { Consumption::Possible })
            }
            Command::Let(binding, body) => {
                let is_repeatable = is_cheap_primitive(&binding.value)
                    || matches!(binding.value, Value::Continuation(..) | Value::Construct(..));
                if is_repeatable { self.consumption(parameter, *body) } else { None }
            }
            Command::LetRec(_, body) => self.consumption(parameter, *body),
            Command::Jump(..) | Command::Raise(_) | Command::Catch(_) => None,
            _ => unknown_variant(command),
        }
    }
}
