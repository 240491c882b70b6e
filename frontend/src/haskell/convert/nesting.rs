//! Builds code inside other code: the bodies of functions and thunks, and what jumps to a join point.
//!
//! Each method runs a closure between a pair of calls to the [builder](super::builder), such as `begin_nested` and
//! `end_nested`. They are methods of the converter because the closure goes on converting. A closure that builds a
//! body must end it with a jump, and any value that it gives back is ignored.

use super::Converter;
use super::builder::{Next, ThunkKind};
use crate::haskell::core::Checked;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, CommandId, Representation, Value, Var};

impl Converter<'_, '_> {
    /// Builds a command of its own, and comes back to the current hole.
    pub(super) fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<CommandId> {
        let nested = self.builder.begin_nested();
        ensure_sufficient_stack(|| build(self))?;
        Ok(self.builder.end_nested(nested))
    }

    /// A function, to be bound. `body` is given the return continuation, which is added as the last parameter.
    pub(super) fn function_value<T>(
        &mut self,
        mut parameters: Vec<Var>,
        body: impl FnOnce(&mut Self, Var) -> Checked<T>,
    ) -> Checked<Value> {
        let result = self.builder.fresh("r");
        parameters.push(result);
        let body = self.nested(|this| body(this, result))?;
        Ok(Value::Continuation(parameters, body))
    }

    /// A thunk, to be bound. `body` is given the continuation for its value.
    pub(super) fn thunk_value<T>(&mut self, body: impl FnOnce(&mut Self, Var) -> Checked<T>) -> Checked<Value> {
        let result = self.builder.fresh("r");
        let body = self.nested(|this| body(this, result))?;
        Ok(Value::Thunk(result, body))
    }

    /// Binds a new thunk.
    pub(super) fn thunk(&mut self, name: &str, body: impl FnOnce(&mut Self, Next) -> Checked<Atom>) -> Checked<Atom> {
        let var = self.builder.fresh_thunk(name);
        let value = self.thunk_value(|this, result| body(this, Next::To(result)))?;
        Ok(self.builder.bind(var, value))
    }

    /// Builds a value whose own thunks are of some kind.
    pub(super) fn with_thunk_kind(
        &mut self,
        kind: ThunkKind,
        build: impl FnOnce(&mut Self) -> Checked<Atom>,
    ) -> Checked<Atom> {
        let outer = self.builder.replace_thunk_kind(kind);
        let value = build(self)?;
        self.builder.replace_thunk_kind(outer);
        Ok(value)
    }

    /// Builds code that needs a continuation to jump to. For `Here`, that is a new join point.
    pub(super) fn with_continuation(
        &mut self,
        next: Next,
        build: impl FnOnce(&mut Self, Var) -> Checked,
    ) -> Checked<Atom> {
        match next {
            Next::To(continuation) => {
                build(self, continuation)?;
                Ok(continuation.into())
            }
            Next::Here => {
                let join = self.builder.begin_join("v", Representation::Word);
                build(self, join.continuation)?;
                Ok(self.builder.end_join(join))
            }
        }
    }

    /// A function that takes `missing` more arguments, one at a time. `body` is given them all, after those in `given`.
    /// If none is missing, this is just `body`.
    pub(super) fn curried(
        &mut self,
        missing: usize,
        mut given: Vec<Atom>,
        next: Next,
        body: impl FnOnce(&mut Self, Vec<Atom>, Next) -> Checked<Atom>,
    ) -> Checked<Atom> {
        if missing == 0 {
            return body(self, given, next);
        }
        let var = self.builder.fresh("f");
        let parameter = self.builder.fresh("x");
        given.push(parameter.into());
        let value = self
            .function_value(vec![parameter], |this, result| this.curried(missing - 1, given, Next::To(result), body))?;
        let function = self.builder.bind(var, value);
        Ok(self.builder.give(function, next))
    }
}
