//! Exceptions, handlers, and the failures that stop a program.

use super::Generator;
use super::emit::{int, raw, variable};
use super::scope::{Exit, Typed};
use super::theme::Failure;
use super::types::{Signature, Ty};
use kontra_cps::{Arm, Atom, Binding, Catch, Command, Effect, Pattern, Primitive, Type, Value, Var};

impl Generator {
    /// Ends with a failure. After an effect it may raise any number, and otherwise it fails as the theme does.
    fn fail(&mut self, exit: &Exit) {
        if self.real_token().is_some() && self.place.is_caught && self.chance(60) {
            let exception = self.value(&Ty::Int);
            return self.raise_precisely(exception);
        }
        match self.theme.failure {
            Failure::Raise(exception) => self.emit(Command::Raise(int(exception))),
            Failure::Stop => {
                self.stop();
                self.leave(exit);
            }
        }
    }

    /// Stops the program in a way that gives nothing to use, so that a pass may take it for dead code.
    fn stop(&mut self) {
        let zero = if self.chance(70) { self.opaque(0) } else { raw(0) };
        match self.rng.u8(..12) {
            0 | 1 => {
                let rest = self.new_hole();
                self.emit(Command::Case(zero, vec![Arm::new(Pattern::I64(1), rest)]));
                self.hole = rest;
            }
            2 => {
                let thunk = self.program.var("t");
                let definition = self.thunk(&Ty::Int, |this, _, exit| {
                    let own = this.force(thunk.into(), &Ty::Int);
                    let more = this.primitive(Primitive::IntAdd, &[own, int(1)]);
                    this.jump(exit.var, &[more]);
                });
                self.bind_group(vec![Binding::new(thunk, definition)]);
                self.force(thunk.into(), &Ty::Int);
            }
            3 | 4 => {
                let variants = self.declare_alike(2, &[Ty::Int]);
                let built = self.bind_word("d", Value::Construct(variants[0].id, vec![int(0)]));
                self.open(built, &variants[1]);
            }
            _ => self.divide_by(zero),
        }
    }

    fn divide_by(&mut self, zero: Atom) {
        let divisions: Vec<_> = Primitive::ALL.iter().filter(|own| own.effect() == Effect::Divides).collect();
        let division = *self.pick(&divisions);
        let (ty, zero) = match *division.result() == Type::Int {
            true if zero.var().is_none() => (Ty::Int, int(0)),
            true => (Ty::Int, self.primitive(Primitive::I64ToInt, &[zero])),
            false => (Ty::I64, zero),
        };
        // Rules for `0 / x` and `x / x` forget this case.
        let dividend = if self.chance(50) { zero } else { self.value(&ty) };
        self.primitive(division, &[dividend, zero]);
    }

    /// A division by zero between two effects. Its result is used, but only where the run would not go.
    fn division_between_effects(&mut self, token: Var) {
        let zero = self.opaque(0);
        let zero_int = self.primitive(Primitive::I64ToInt, &[zero]);
        let effect = |this: &mut Self| if this.chance(50) { this.put_letter(token) } else { this.print_something() };
        if self.chance(50) {
            let signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
            let definition = self.function(&signature, |this, _, exit| {
                this.print_something();
                this.jump(exit.var, &[int(0)]);
            });
            let function = self.bind_word("f", definition);
            self.call_with(function, &[token.into()], &signature.results);
        } else {
            effect(self);
        }
        let quotient = self.primitive(Primitive::IntQuot, &[int(1), zero_int]);
        match self.rng.u8(..3) {
            0 => effect(self),
            1 => {
                let definition = self.thunk(&Ty::Int, |this, _, exit| this.jump(exit.var, &[quotient]));
                self.bind_word("t", definition);
            }
            _ => {
                let halt = self.program.halt();
                let rest = self.new_hole();
                let unreached = self.nested(|this| this.jump(halt, &[quotient]));
                self.emit(Command::Case(
                    zero,
                    vec![Arm::new(Pattern::I64(0), rest), Arm::new(Pattern::Default, unreached)],
                ));
                self.hole = rest;
            }
        }
    }

    /// A test that is zero only now and then, unless a failure here would be caught.
    fn failure_test(&mut self) -> Atom {
        let is_caught = self.place.is_caught && (self.real_token().is_some() || self.theme.failure != Failure::Stop);
        if is_caught && self.chance(50) {
            return self.comparison();
        }
        let fails = is_caught && self.chance(50);
        self.opaque((!fails).into())
    }

    pub(super) fn may_fail(&mut self) {
        let test = self.failure_test();
        self.join(&[], |this, exit| this.if_zero(test, |this| this.fail(exit), |this| this.leave(exit)));
    }

    /// A thunk that would fail, and code that nearly forces it.
    pub(super) fn unneeded_failure(&mut self) {
        let definition = self.thunk(&Ty::Int, |this, _, exit| {
            this.place.is_caught = false;
            // A division alone is what a pass is likeliest to evaluate early.
            if this.theme.failure == Failure::Stop && this.chance(50) {
                let zero = this.opaque(0);
                let zero = this.primitive(Primitive::I64ToInt, &[zero]);
                let quotient = this.primitive(Primitive::IntQuot, &[int(1), zero]);
                return this.jump(exit.var, &[quotient]);
            }
            this.fail(exit);
        });
        let thunk = self.bind_word("t", definition);
        let test = self.opaque(1);
        let force_if_zero = |this: &mut Self, thunk: Atom, exit: &Exit| {
            this.if_zero(test, |this| this.emit(Command::Force(thunk, exit.var)), |this| this.leave(exit));
        };
        let result = if self.chance(50) {
            self.join_one(&Ty::Int, |this, exit| force_if_zero(this, thunk, exit))
        } else {
            let signature = Signature { parameters: vec![Ty::Int.lazy()], takes_token: false, results: vec![Ty::Int] };
            let definition = self.function(&signature, |this, start, exit| {
                let parameter = this.scope.remove(start).atom;
                force_if_zero(this, parameter, exit);
            });
            let function = self.bind_word("f", definition);
            self.call_with(function, &[thunk], &signature.results)[0].atom
        };
        self.push(result, Ty::Int);
    }

    /// A `catch`. What raises may be in its body, or be a function or a thunk from outside it.
    pub(super) fn catch(&mut self) {
        // What a `catch` returns is a uniform word.
        let results = vec![if self.chance(20) { self.plain_type().lazy() } else { self.plain_type() }];
        let raiser = if self.chance(50) { self.raiser() } else { None };
        let body = Signature { parameters: Vec::new(), takes_token: true, results: results.clone() };
        let definition = self.function(&body, |this, start, exit| this.protected_block(start, exit, raiser.as_ref()));
        let body = self.bind_word("body", definition);

        // A second `catch` of the same body forces again the thunks that the first has left failed.
        for _ in 0..self.pick(&[1, 1, 1, 2]) {
            let handler = Signature { parameters: vec![Ty::Int], takes_token: true, results: results.clone() };
            let definition = self.function(&handler, |this, start, exit| {
                if this.place.is_caught && this.chance(50) {
                    this.print_something();
                    this.may_fail();
                }
                this.block(start, exit);
            });
            let handler = self.bind_word("handler", definition);
            let values = self.join(&results, |this, exit| {
                let token = this.real_token().expect("a `catch` is made only where there is a token");
                let catch = Catch { body: variable(body), token, continuation: exit.var, handler: variable(handler) };
                this.emit(catch.into());
            });
            self.push_all(values);
        }
        // What fails after a `catch` must not reach its handler.
        if self.place.is_caught {
            self.may_fail();
        }
    }

    /// A function or a thunk that is likely to raise. It is not in scope, so it is used only where that is caught.
    fn raiser(&mut self) -> Option<Typed> {
        let body = |this: &mut Self, start: usize, exit: &Exit| {
            this.place.is_caught = true;
            this.some_statements();
            this.may_fail();
            this.block(start, exit);
        };
        let (ty, definition): (Ty, Value) = if self.chance(50) {
            if self.theme.failure == Failure::Stop {
                return None;
            }
            (Ty::Int.lazy(), self.thunk(&Ty::Int, body))
        } else {
            let signature = self.signature();
            (signature.clone().into(), self.function(&signature, body))
        };
        Some(Typed { atom: self.bind_word("raiser", definition), ty })
    }

    /// Effects come before and after the failure, so that to move either across it shows.
    fn protected_block(&mut self, start: usize, exit: &Exit, raiser: Option<&Typed>) {
        self.place.is_caught = true;
        self.some_effects();
        match raiser {
            Some(raiser) => {
                let digest = self.digest(raiser, 1);
                self.push(digest.unwrap_or(int(0)), Ty::Int);
            }
            None if self.place.depth < 4 && self.chance(30) => self.catch(),
            None => self.may_fail(),
        }
        self.some_effects();
        self.block(start, exit);
    }

    pub(super) fn some_effects(&mut self) {
        match self.rng.u8(..3) {
            0 => self.print_something(),
            1 => self.write_something(),
            _ => {}
        }
    }

    /// A failure that nothing catches can come only last, or the rest of the term would not run.
    pub(super) fn final_failure(&mut self) {
        if !self.chance(if self.theme.failure == Failure::Stop { 80 } else { 15 }) {
            return;
        }
        let token = self.real_token().expect("a term starts with a token");
        let digest = self.carry.take().unwrap_or(int(0));
        self.primitive(Primitive::Print, &[token.into(), digest]);
        if self.chance(25) {
            self.division_between_effects(token);
        } else {
            self.join(&[], Self::fail);
        }
        self.primitive(Primitive::Print, &[token.into(), int(1)]);
    }
}
