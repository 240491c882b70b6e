//! `catch`es whose parts are each a few commands, as the rules that simplify exceptions expect to find them.

use super::Generator;
use super::emit::{int, variable};
use super::scope::Exit;
use super::theme::Failure;
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Catch, Command, Primitive};

impl Generator {
    /// Runs code under a handler. Both give an `int`, and the handler is given the exception.
    pub(super) fn try_with(
        &mut self,
        body: impl FnOnce(&mut Self, usize, &Exit),
        handler: impl FnOnce(&mut Self, usize, &Exit),
    ) -> Atom {
        self.join_one(&Ty::Int, |this, exit| {
            let catch = this.prepare_catch(body, handler, exit);
            this.emit(catch.into());
        })
    }

    /// Binds the body and the handler of a `catch`.
    pub(super) fn prepare_catch(
        &mut self,
        body: impl FnOnce(&mut Self, usize, &Exit),
        handler: impl FnOnce(&mut Self, usize, &Exit),
        exit: &Exit,
    ) -> Catch {
        let mut signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
        let definition = self.function(&signature, body);
        let body = variable(self.bind_word("body", definition));
        signature.parameters.push(Ty::Int);
        let definition = self.function(&signature, handler);
        let handler = variable(self.bind_word("handler", definition));
        let token = self.real_token().expect("a `catch` is made only where there is a token");
        Catch { body, token, continuation: exit.var, handler }
    }

    /// A small `catch` inside another, which shows whatever gets out of the first.
    pub(super) fn small_catch(&mut self) {
        let Failure::Raise(exception) = self.theme.failure else { return self.catch() };
        let thunk = self.failing_thunk(exception);
        for _ in 0..self.pick(&[1, 2]) {
            let outer = |this: &mut Self, _, exit: &Exit| {
                let body = |this: &mut Self, _, exit: &Exit| this.small_body(thunk, exception, exit);
                if this.chance(25) {
                    let catch = this.prepare_catch(body, Self::small_handler, exit);
                    this.force(thunk, &Ty::Int);
                    return this.emit(catch.into());
                }
                let catch = this.prepare_catch(body, Self::small_handler, exit);
                this.emit(catch.into());
            };
            let result = self.try_with(outer, |this, start, exit| {
                let marked = this.primitive(Primitive::IntAdd, &[this.scope[start].atom, int(1000)]);
                this.jump(exit.var, &[marked]);
            });
            self.push(result, Ty::Int);
        }
    }

    /// In an impure term it may have an effect first, which shows whether it runs again once it has failed.
    fn failing_thunk(&mut self, exception: i64) -> Atom {
        let token = self.place.token;
        let definition = self.thunk(&Ty::Int, |this, _, _| {
            if !this.theme.is_pure() && this.chance(70) {
                this.place.token = token;
                this.print_something();
            }
            this.emit(Command::Raise(int(exception)));
        });
        self.bind_word("t", definition)
    }

    fn small_body(&mut self, thunk: Atom, exception: i64, exit: &Exit) {
        match self.rng.u8(..7) {
            0 => self.jump(exit.var, &[int(0)]),
            1 | 2 => self.emit(Command::Force(thunk, exit.var)),
            3 => self.emit(Command::Raise(int(exception))),
            4 => {
                self.write_something();
                self.emit(Command::Raise(int(exception)));
            }
            // The exception that is in sight is not the one that is raised.
            _ => {
                let signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
                let definition = self.function(&signature, |this, _, _| this.raise_precisely(int(1)));
                let raiser = variable(self.bind_word("raiser", definition));
                let token = self.real_token().expect("the body of a `catch` has a token");
                let test = self.opaque(0);
                let call = |this: &mut Self| this.jump(raiser, &[token.into(), exit.var.into()]);
                self.if_zero(test, call, |this| this.raise_precisely(int(2)));
            }
        }
    }

    /// It recovers, cleans up and raises again, or raises something else.
    fn small_handler(&mut self, start: usize, exit: &Exit) {
        let exception = self.scope[start].atom;
        let token = self.real_token().expect("a handler has a token");
        match self.rng.u8(..5) {
            0 => self.jump(exit.var, &[exception]),
            1 => self.emit(Command::Raise(exception)),
            // Nothing else here can fail, so this is precise too.
            2 => self.emit(Command::Raise(int(3))),
            _ => {
                self.primitive(Primitive::Print, &[token.into(), exception]);
                self.emit(Command::Raise(exception));
            }
        }
    }

    pub(super) fn raise_precisely(&mut self, exception: Atom) {
        let token = self.real_token().expect("only an effect makes a failure precise");
        self.primitive(Primitive::WorldSync, &[token.into()]);
        self.emit(Command::Raise(exception));
    }
}
