//! The few functions of the library that Haskell cannot express, and the code that runs `main`.

use super::calls::Argument;
use super::{Converter, Next};
use crate::haskell::core::{Checked, TermKind, VarId};
use kontra_cps::*;

/// Runs of code points that share a general category and the distances to their other cases. See build.rs.
const UNICODE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/unicode.bin"));

impl<'a> Converter<'a, '_> {
    fn token(&mut self) -> Var {
        self.program.fresh("w", Representation::World, self.span)
    }

    /// An `IO` value. `body` is given the token, and the continuation for the thunk that it produces.
    pub(super) fn action(&mut self, next: Next, body: impl FnOnce(&mut Self, Var, Var) -> Checked) -> Checked<Atom> {
        let (function, token, wrapper) = (self.fresh("action"), self.token(), self.wrapper("IO"));
        let value = self.function(vec![token], |this, result| body(this, token, result))?;
        self.bind(function, value);
        let action = self.construct("c", wrapper, vec![function.into()]);
        Ok(self.give(next, action))
    }

    fn run(&mut self, action: Atom, token: Atom, next: Next) -> Checked<Atom> {
        let wrapper = self.wrapper("IO");
        let function = self.open(action, wrapper)[0];
        self.call(function.into(), vec![token], next)
    }

    fn run_argument(&mut self, action: &Argument<'a>, token: Var, next: Next) -> Checked<Atom> {
        self.evaluate_argument(action, Next::Here).and_then(|action| self.run(action, token.into(), next))
    }

    /// Runs the action that a function gives for an argument.
    fn run_applied(&mut self, function: &Argument<'a>, argument: Atom, token: Var, result: Var) -> Checked {
        let action = self
            .evaluate_argument(function, Next::Here)
            .and_then(|function| self.call(function, vec![argument], Next::Here))?;
        self.run(action, token.into(), Next::To(result)).map(drop)
    }

    pub(super) fn intrinsic(&mut self, name: &str, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        match (name, arguments) {
            ("seq", [first, second]) => {
                self.evaluate_argument(first, Next::Here).and_then(|_| self.evaluate_argument(second, next))
            }
            ("raise", [exception]) => {
                let exception = self.evaluate_argument(exception, Next::Here)?;
                self.with(next, |this, _| {
                    let _: () = this.emit(Command::Raise(exception));
                    Ok(())
                })
            }
            ("unicode", []) => {
                let table = self.program.bytes(UNICODE);
                Ok(self.give(next, table.into()))
            }
            ("io.return", [value]) => {
                self.action(next, |this, _, result| this.delay_argument(value).map(|lazy| this.jump(result, [lazy])))
            }
            ("io.bind", [first, second]) => self.action(next, |this, token, result| {
                let produced = this.run_argument(first, token, Next::Here)?;
                this.run_applied(second, produced, token, result)
            }),
            ("io.then", [first, second]) => self.action(next, |this, token, result| {
                this.run_argument(first, token, Next::Here)?;
                this.run_argument(second, token, Next::To(result)).map(drop)
            }),
            ("io.catch", [body, handler]) => {
                self.action(next, |this, token, result| this.catch(body, handler, token, result))
            }
            ("io.perform", [action]) => {
                let action = self.evaluate_argument(action, Next::Here)?;
                let token = self.primitive(Primitive::WorldAssume, Vec::new());
                self.run(action, token, Next::Here).and_then(|produced| self.force(produced, next))
            }
            _ => unreachable!("the library imports no other intrinsic"),
        }
    }

    fn catch(&mut self, body: &Argument<'a>, handler: &Argument<'a>, token: Var, result: Var) -> Checked {
        let ([protected, recover, exception], [first, second]) =
            (["body", "handler", "e"].map(|name| self.fresh(name)), [self.token(), self.token()]);
        let value =
            self.function(vec![first], |this, result| this.run_argument(body, first, Next::To(result)).map(drop))?;
        self.bind(protected, value);
        let value = self.function(vec![exception, second], |this, result| {
            this.run_applied(handler, Atom::ready(exception), second, result)
        })?;
        self.bind(recover, value);
        self.emit(Command::Catch([protected, token, result, recover]));
        Ok(())
    }

    pub(super) fn run_main(&mut self, main: Option<VarId>) -> Checked {
        if let Some(main) = main {
            let main = self.db.tables.term(self.db.tables[main].name.span, TermKind::Var(main));
            let action =
                self.known("runMain", [Argument::Term(main)]).and_then(|callee| self.apply(callee, Next::Here))?;
            let token = self.primitive(Primitive::World, Vec::new());
            self.run(action, token, Next::Here)?;
        }
        self.jump(self.program.halt(), []);
        Ok(())
    }
}
