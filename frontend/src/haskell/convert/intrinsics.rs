//! The few functions of the library that Haskell cannot express, and the code that runs `main`.
//!
//! An action wraps a function that takes a token, and passes the thunk that it produces to its continuation.

use super::Converter;
use super::builder::Next;
use super::callees::Argument;
use crate::haskell::core::{Checked, TermKind, VarId};
use kontra_cps::{Atom, Catch, Command, Primitive, Var};

/// Runs of code points that share a general category and the distances to their other cases. See build.rs.
const UNICODE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/unicode.bin"));

impl<'a> Converter<'a, '_> {
    /// Applies the intrinsic that the library imports under a name to all its arguments.
    pub(super) fn intrinsic(&mut self, name: &str, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        match (name, arguments) {
            ("seq", [first, second]) => {
                self.evaluate_argument(first, Next::Here)?;
                self.evaluate_argument(second, next)
            }
            ("raise", [exception]) => {
                let exception = self.evaluate_argument(exception, Next::Here)?;
                // Nothing reaches the continuation, but the code that follows needs a place.
                Ok(self.builder.transfer(next, |_| Command::Raise(exception)))
            }
            ("unicode", []) => {
                let table = self.builder.program_mut().bytes(UNICODE);
                Ok(self.builder.give(table.into(), next))
            }
            ("io.return", [value]) => self.action(next, |this, _, result| {
                let thunk = this.delay_argument(value)?;
                Ok(this.builder.give(thunk, Next::To(result)))
            }),
            ("io.bind", [first, second]) => self.action(next, |this, token, result| {
                let produced = this.run_argument(first, token, Next::Here)?;
                this.run_applied(second, produced, token, Next::To(result))
            }),
            ("io.then", [first, second]) => self.action(next, |this, token, result| {
                this.run_argument(first, token, Next::Here)?;
                this.run_argument(second, token, Next::To(result))
            }),
            ("io.catch", [body, handler]) => {
                self.action(next, |this, token, result| this.catch(body, handler, token, result))
            }
            ("io.perform", [action]) => {
                let action = self.evaluate_argument(action, Next::Here)?;
                let token = self.builder.primitive(Primitive::WorldAssume, Vec::new());
                let produced = self.run_action(action, token, Next::Here);
                Ok(self.builder.force(produced, next))
            }
            _ => unreachable!("the library imports no other intrinsic"),
        }
    }

    /// Builds an `IO` value. `body` is given the token, and the continuation for the thunk that it produces.
    pub(super) fn action<T>(
        &mut self,
        next: Next,
        body: impl FnOnce(&mut Self, Var, Var) -> Checked<T>,
    ) -> Checked<Atom> {
        let var = self.builder.fresh("action");
        let token = self.builder.fresh_token();
        let wrapper = self.translator().io_constructor();
        let value = self.function_value(vec![token], |this, result| body(this, token, result))?;
        let function = self.builder.bind(var, value);
        let action = self.builder.construct(wrapper, vec![function]);
        Ok(self.builder.give(action, next))
    }

    /// Runs an action that is already evaluated. The value is the thunk that it produces.
    pub(super) fn run_action(&mut self, action: Atom, token: Atom, next: Next) -> Atom {
        let wrapper = self.translator().io_constructor();
        let function = self.builder.open_wrapper(action, wrapper);
        self.builder.call(function, vec![token], next)
    }

    fn run_argument(&mut self, action: &Argument<'a>, token: Var, next: Next) -> Checked<Atom> {
        let action = self.evaluate_argument(action, Next::Here)?;
        Ok(self.run_action(action, token.into(), next))
    }

    /// Runs the action that a function gives for an argument.
    fn run_applied(&mut self, function: &Argument<'a>, argument: Atom, token: Var, next: Next) -> Checked<Atom> {
        let function = self.evaluate_argument(function, Next::Here)?;
        let action = self.builder.call(function, vec![argument], Next::Here);
        Ok(self.run_action(action, token.into(), next))
    }

    fn catch(&mut self, body: &Argument<'a>, handler: &Argument<'a>, token: Var, continuation: Var) -> Checked {
        let body_var = self.builder.fresh("body");
        let handler_var = self.builder.fresh("handler");
        let exception = self.builder.fresh("e");
        let body_token = self.builder.fresh_token();
        let handler_token = self.builder.fresh_token();

        // The action is evaluated under the handler too, since that may raise.
        let body_value = self
            .function_value(vec![body_token], |this, result| this.run_argument(body, body_token, Next::To(result)))?;
        self.builder.bind(body_var, body_value);

        let handler_value = self.function_value(vec![exception, handler_token], |this, result| {
            this.run_applied(handler, Atom::ready(exception), handler_token, Next::To(result))
        })?;
        self.builder.bind(handler_var, handler_value);

        self.builder.emit(Command::from(Catch { body: body_var, token, continuation, handler: handler_var }));
        Ok(())
    }

    /// Runs `runMain main` with the program's first token.
    pub(super) fn run_main(&mut self, main: VarId) -> Checked {
        let main = self.db.tables.term(self.db.tables[main].name.span, TermKind::Var(main));
        let callee = self.library_call("runMain", Vec::new(), [Argument::Term(main)])?;
        let action = self.apply(callee, Next::Here)?;
        let token = self.builder.primitive(Primitive::World, Vec::new());
        self.run_action(action, token, Next::Here);
        Ok(())
    }
}
