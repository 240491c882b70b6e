//! Inlining: a jump to a small continuation becomes a copy of its body.
//!
//!     let f(x, r) = c in … f(a, k) …    ~>    let f(x, r) = c in … c[a/x, k/r] …
//!
//! The budget grows with what is known about the arguments. Members of recursive groups are never copied, and the depth
//! and the total size of copies are bounded, so recursion through data ends too. Typing is preserved, because a copy
//! needs only the instance of the scheme that the jump did.

use super::{Simplifier, State};
use crate::facts::Marked;
use kontra_cps::*;

const MAX_DEPTH: u32 = 24;
const MAX_SIZE: usize = 150;
// In commands: the budget of any call, and what each kind of knowledge adds to it.
const CALL: usize = 14;
const KNOWN_FUNCTION: usize = 50;
const KNOWN_DATA: usize = 12;
const EVALUATED: usize = 4;
const USED_RESULT: usize = 12;
const FUSIBLE: usize = 40;
const FAILURE: usize = 3;
/// The whole budget while an error's message is made.
const COLD: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Profile {
    size: usize,
    /// Its error paths, which are out of the way and so hardly count.
    failures: usize,
    has_loop: bool,
    /// Whether it gives back a function that it makes.
    makes_function: bool,
}

impl Simplifier<'_> {
    fn profile(&mut self, var: Var, body: CommandId) -> Profile {
        let program = &*self.program;
        *self.variables[var].profile.get_or_insert_with(|| {
            let mut profile = Profile { size: 0, failures: 0, has_loop: false, makes_function: false };
            for id in program.descendants(body).take(MAX_SIZE + 1) {
                profile.size += 1;
                profile.failures += usize::from(matches!(&program[id], Command::Case(_, arms) if arms.is_empty()));
                profile.has_loop |= matches!(program[id], Command::LetRec(..));
                profile.makes_function |=
                    matches!(&program[id], Command::Let(binding, _) if program.function_body(binding).is_some());
            }
            profile
        })
    }

    fn is_function(&self, atom: Atom) -> bool {
        match self.value(atom) {
            Some(Value::Continuation(..)) => atom.var().is_some_and(|var| !self.program.is_local(var)),
            Some(Value::Construct(constructor, fields)) if self.program.is_newtype(*constructor) => {
                matches!(self.value(self.resolve(fields[0])), Some(Value::Continuation(..)))
            }
            _ => false,
        }
    }

    /// Whether an atom is a thunk, made for one use, that may call a loop.
    fn is_stream(&self, atom: Atom) -> bool {
        let Some(&Value::Thunk(_, body)) =
            self.value(atom).filter(|_| atom.var().is_some_and(|var| self.is_waiting(var)))
        else {
            return false;
        };
        let last = self.program.spine(body).take(MAX_SIZE).last();
        last.is_some_and(|id| matches!(self.program[id], Command::Jump(target, _) if !self.program.is_local(target)))
    }

    fn is_newtype(&self, atom: Atom) -> bool {
        matches!(self.value(atom), Some(&Value::Construct(constructor, _)) if self.program.is_newtype(constructor))
    }

    fn is_data(&self, atom: Atom) -> bool {
        atom.var().is_none() || matches!(self.value(atom), Some(Value::Construct(..)))
    }

    /// Whether a return point starts by taking its result apart, or by calling it.
    fn uses_result(&self, atom: Atom) -> bool {
        let Some((&[result], mut body)) = self.value(atom).and_then(Value::code) else { return false };
        while let Command::Let(_, rest) = self.program[body] {
            body = rest;
        }
        matches!(self.program[body], Command::Case(scrutinee, _) if scrutinee.var() == Some(result))
            || matches!(self.program[body], Command::Jump(target, _) if target == result)
    }

    /// A label is a cheap jump already, so it is copied only to decide something.
    fn label_budget(&self, parameters: &[Var], body: CommandId, arguments: &[Atom]) -> usize {
        let argument =
            |atom: Atom| parameters.iter().position(|&parameter| atom.var() == Some(parameter)).map(|at| arguments[at]);
        match self.program[body] {
            Command::Let(_, rest)
                if let Command::Force(thunk, _) = self.program[rest]
                    && argument(thunk).is_some_and(|known| known.ready) =>
            {
                6
            }
            Command::Case(scrutinee, _) if argument(scrutinee).is_some_and(|known| self.is_newtype(known)) => 6,
            _ => 2,
        }
    }

    pub(super) fn copy_if_worthwhile(&mut self, target: Var, arguments: &[Atom]) -> Option<(Vec<Var>, CommandId)> {
        let variable = &self.variables[target];
        let is_candidate =
            self.rules.inline && matches!(variable.state, State::Waiting | State::Visited) && !variable.is_recursive;
        let (parameters, body) =
            variable.value.as_ref().filter(|_| is_candidate && self.place.depth < MAX_DEPTH)?.code()?;
        let (parameters, profile) = (Vec::from(parameters), self.profile(target, body));
        let functions = arguments.iter().filter(|&&argument| self.is_function(argument)).count();
        let budget = match arguments.split_last() {
            _ if self.program.is_local(target) => self.label_budget(&parameters, body, arguments),
            _ if self.is_failure(target) => 1,
            _ if self.place.is_cold => COLD,
            _ if profile.has_loop && functions == 0 && arguments.iter().any(|&argument| self.is_stream(argument)) => {
                FUSIBLE
            }
            _ if profile.has_loop && functions == 0 => 4,
            Some((&last, others)) => {
                let bonus = |&argument: &Atom| {
                    if self.is_data(argument) { KNOWN_DATA } else { EVALUATED * usize::from(argument.ready) }
                };
                let result =
                    USED_RESULT * usize::from(self.uses_result(last)) * (1 + usize::from(profile.makes_function));
                CALL + KNOWN_FUNCTION * functions + others.iter().map(bonus).sum::<usize>() + result
            }
            None => CALL,
        };
        if profile.size > (budget + FAILURE * profile.failures).min(MAX_SIZE).min(self.fuel) {
            return None;
        }
        let copies: Vec<_> = parameters.iter().map(|&parameter| self.program.fresh_like(parameter)).collect();
        let variables = &self.variables;
        let copy = self.program.copy(body, |mut var| {
            let mut atom = Atom::from(var);
            while let Some(alias) = variables[var].alias {
                atom = atom.substitute(|_| alias);
                let Some(next) = atom.var() else { return atom };
                var = next;
            }
            atom.substitute(|var| {
                parameters.iter().position(|&parameter| parameter == var).map_or(var, |at| copies[at]).into()
            })
        });
        self.fuel = self.fuel.saturating_sub(self.count(copy));
        self.place.depth += 1;
        Some((copies, copy))
    }
}
