//! Inlining: a jump to a small continuation becomes a copy of its body.
//!
//!     let f(x, r) = c in … f(a, k) …    ~>    let f(x, r) = c in … c[a/x, k/r] …
//!
//! The budget grows with what is known about the arguments. Members of recursive groups are left to `unroll`, and the
//! depth and the total size of copies are bounded, so recursion through data ends too. Typing is preserved, because a
//! copy needs only the instance of the scheme that the jump did.

use super::Simplifier;
use super::uses::resolve;
use crate::context::{Code, Context};
use kontra_cps::support::argument_for;
use kontra_cps::{Atom, Command, CommandId, Hint, Value, Var};

/// How deep copies may nest, which ends the unfolding of a function that is passed to itself.
const MAX_DEPTH: u32 = 24;
/// The largest body that is copied without a hint. This and the budgets below are numbers of commands.
const MAX_SIZE: usize = 150;
/// The whole budget for a function that is marked `inline`: more than one that is written by hand is likely to need.
const HINTED: usize = 1000;

/// The budget of any call: about what the call itself costs, with its frame.
const CALL: usize = 14;
/// Added for each argument that is a known function, whose calls become known jumps.
const KNOWN_FUNCTION: usize = 50;
/// Added for each argument that is a known constructor or literal, which may decide a `case`.
const KNOWN_DATA: usize = 12;
/// Added for each other argument that is evaluated, which saves a `force`.
const EVALUATED: usize = 4;
/// Added if the result is taken apart or called at once, and again if the callee makes a function.
const USED_RESULT: usize = 12;
/// Added for each error path, which is out of the way and so hardly counts.
const ERROR_PATH: usize = 3;

/// The whole budget for a function that only reports an error: it is copied only if it is one command.
const FAILURE: usize = 1;
/// The whole budget while an error's message is made, where speed does not matter.
const COLD: usize = 4;
/// The whole budget for a function with a loop, since the loop costs far more than the call.
const LOOP: usize = 4;
/// The same if it is given a stream, which `fuse` can reach only once the loop is in sight.
const FUSIBLE_LOOP: usize = 40;
/// The whole budget for a label, which is a cheap jump already.
const LABEL: usize = 2;
/// The same if it starts with a step that the arguments decide.
const DECIDED_LABEL: usize = 6;

/// What the decision to inline needs to know of a body.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    /// It is counted no further than just past the largest size that could be copied.
    size: usize,
    error_paths: usize,
    has_loop: bool,
    makes_function: bool,
}

impl Profile {
    fn of(context: &Context, body: CommandId, max_size: usize) -> Self {
        let mut profile = Self::default();
        for id in context.descendants(body).take(max_size + 1) {
            let command = &context[id];
            profile.size += 1;
            profile.error_paths += usize::from(command.is_unreachable());
            profile.has_loop |= matches!(command, Command::LetRec(..));
            profile.makes_function |=
                matches!(command, Command::Let(binding, _) if context.function_body(binding).is_some());
        }
        profile
    }
}

impl Simplifier<'_> {
    /// A copy of the code that a jump leads to, with its uses counted, if it fits the budget. It deepens `self.place`,
    /// which the caller restores once the copy has been visited.
    pub(super) fn copy_if_worthwhile(&mut self, target: Var, arguments: &[Atom]) -> Option<Code> {
        let variable = &self.variables[target];
        if !self.rules.inline || !variable.state().is_available() || self.place.inlining_depth >= MAX_DEPTH {
            return None;
        }
        if variable.is_recursive {
            let code = self.loop_to_unroll(target, arguments)?;
            return Some(self.copy_for_jump(&code));
        }
        let (parameters, body) = self.value(target.into())?.code()?;
        let code = Code::new(parameters, body);
        let is_hinted = self.context.hint(target) == Some(Hint::Inline);
        let max_size = if is_hinted { HINTED } else { MAX_SIZE };
        let profile = *self.variables[target].profile.get_or_insert_with(|| Profile::of(self.context, body, max_size));

        let budget = if is_hinted && !self.place.is_cold {
            HINTED
        } else if self.context.is_local(target) {
            self.label_budget(&code, arguments)
        } else {
            self.function_budget(target, profile, arguments)
        };
        let allowance = budget + ERROR_PATH * profile.error_paths;
        if profile.size > allowance.min(max_size).min(self.fuel) {
            return None;
        }
        Some(self.copy_for_jump(&code))
    }

    fn copy_for_jump(&mut self, code: &Code) -> Code {
        let copy = self.context.copy_code(code, |free| resolve(&self.variables, free.into()));
        let size = self.uses.add_tree(self.context, copy.body);
        self.fuel = self.fuel.saturating_sub(size);
        self.place.inlining_depth += 1;
        copy
    }

    fn label_budget(&self, label: &Code, arguments: &[Atom]) -> usize {
        // What the jump passes for an operand of the label, if that is one of its parameters.
        let passed_for = |operand: Atom| {
            let parameter = operand.var().filter(|var| label.parameters.contains(var))?;
            Some(argument_for(parameter, &label.parameters, arguments))
        };
        let is_decided = if let Command::Let(_, rest) = self.context[label.body]
            && let Command::Force(thunk, _) = self.context[rest]
        {
            passed_for(thunk).is_some_and(|argument| argument.ready)
        } else if let Command::Case(scrutinee, _) = self.context[label.body] {
            passed_for(scrutinee)
                .is_some_and(|argument| self.newtype_field(argument).is_some() || self.is_box(argument))
        } else {
            false
        };
        if is_decided { DECIDED_LABEL } else { LABEL }
    }

    fn function_budget(&self, function: Var, profile: Profile, arguments: &[Atom]) -> usize {
        if self.is_failure(function) {
            return FAILURE;
        }
        if self.place.is_cold {
            return COLD;
        }
        let known_functions = arguments.iter().filter(|&&argument| self.is_function(argument)).count();
        if profile.has_loop && known_functions == 0 {
            let has_stream = arguments.iter().any(|&argument| self.is_stream(argument));
            return if has_stream { FUSIBLE_LOOP } else { LOOP };
        }

        let Some((&return_point, values)) = arguments.split_last() else { return CALL };
        let mut budget = CALL + KNOWN_FUNCTION * known_functions;
        for &value in values {
            if self.is_data(value) {
                budget += KNOWN_DATA;
            } else if value.ready {
                budget += EVALUATED;
            }
        }
        if self.uses_result_at_once(return_point) {
            budget += if profile.makes_function { 2 * USED_RESULT } else { USED_RESULT };
        }
        budget
    }

    /// Whether an atom is a known function, perhaps inside a newtype.
    fn is_function(&self, atom: Atom) -> bool {
        if let Some(field) = self.newtype_field(atom) {
            return matches!(self.value(self.resolve(field)), Some(Value::Continuation(..)));
        }
        matches!(self.value(atom), Some(Value::Continuation(..)))
            && atom.var().is_some_and(|var| !self.context.is_local(var))
    }

    /// What an atom wraps, if it is known to be the constructor of a newtype.
    fn newtype_field(&self, atom: Atom) -> Option<Atom> {
        let Value::Construct(constructor, fields) = self.value(atom)? else { return None };
        if self.context.is_newtype(*constructor) { Some(fields[0]) } else { None }
    }

    /// Whether an atom is known to be a box. `case-of-case` cannot pass its polymorphic field to a join point.
    fn is_box(&self, atom: Atom) -> bool {
        matches!(self.value(atom), Some(&Value::Construct(constructor, _)) if self.context.is_box(constructor))
    }

    fn is_data(&self, atom: Atom) -> bool {
        atom.var().is_none() || matches!(self.value(atom), Some(Value::Construct(..)))
    }

    /// Whether an atom is a thunk, made for one use, that ends in a call and so may call a loop.
    fn is_stream(&self, atom: Atom) -> bool {
        let Some(&Value::Thunk(_, body)) = self.value(atom) else { return false };
        if !atom.var().is_some_and(|var| self.awaits_only_use(var)) {
            return false;
        }
        let target = self.context.spine(body).take(MAX_SIZE).find_map(|id| self.context[id].target());
        target.is_some_and(|target| !self.context.is_local(target))
    }

    /// Whether a return point starts by taking its result apart, or by calling it.
    fn uses_result_at_once(&self, return_point: Atom) -> bool {
        let Some((&[result], mut body)) = self.value(return_point).and_then(Value::code) else { return false };
        while let Command::Let(_, rest) = self.context[body] {
            body = rest;
        }
        let first = &self.context[body];
        matches!(first, Command::Case(scrutinee, _) if scrutinee.var() == Some(result))
            || first.target() == Some(result)
    }
}
