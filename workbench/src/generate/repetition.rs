//! Loops whose rounds all start with the same work. That tempts a pass, or the back end, to do the work once, which is
//! wrong if it allocates, reads or prints.

use super::Generator;
use super::emit::{int, raw, variable};
use super::scope::{Token, Typed};
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Primitive};
use std::ops::RangeInclusive;

/// Enough rounds to show a result that is kept only once the work has been seen to repeat.
const ROUNDS: RangeInclusive<i64> = 3..=5;

impl Generator {
    pub(super) fn repetition(&mut self) {
        if self.place.token.is_some() && self.chance(70) { self.repeat_with_memory() } else { self.repeat_call() }
    }

    fn repeat(&mut self, round: impl FnOnce(&mut Self, Atom)) {
        let rounds = self.rng.i64(ROUNDS);
        let count = self.opaque(rounds);
        self.count_down(count, |this, counter, _| round(this, counter));
    }

    /// Each round makes or reads some memory, does work that never varies, and then changes the memory.
    fn repeat_with_memory(&mut self) {
        let outer = if self.chance(50) { Some(self.some_memory()) } else { None };
        self.repeat(|this, counter| {
            this.renew_token();
            let is_read_first = outer.is_some();
            let memory = outer.unwrap_or_else(|| this.new_memory());
            if is_read_first {
                this.read_everything(&memory);
            }
            this.constant_work();

            this.renew_token();
            this.push(counter, Ty::I64);
            this.read_everything(&memory);
            this.write_to(&memory);
        });
    }

    fn read_everything(&mut self, memory: &Typed) {
        let contents = self.read_all(memory);
        self.push_all(contents);
    }

    /// With a token of its own, a part of a round has no input that shows it to depend on the others.
    fn renew_token(&mut self) {
        if self.can_make_token() && self.chance(80) {
            self.place.token = Some(Token::Real(self.new_token(Primitive::World)));
        }
    }

    /// Each round calls a function that takes no token, with the same arguments.
    fn repeat_call(&mut self) {
        let takes_no_token = |ty: &Ty| matches!(ty, Ty::Function(signature) if !signature.takes_token);
        let Some(index) = self.recent(|entry| takes_no_token(&entry.ty)) else { return self.introduce_function() };
        let Typed { atom, ty } = self.typed(index);
        let Ty::Function(signature) = &ty else { unreachable!("a function was looked for") };
        let callee = if self.chance(50) { self.hide(atom, &ty) } else { atom };
        let arguments = self.arguments(signature);
        self.repeat(|this, _| {
            let results = this.call_with(callee, &arguments, &signature.results);
            this.push_all(results);
        });
    }

    /// A loop that gives the same each time, which tempts a pass to do it once along with what is next to it.
    pub(super) fn constant_work(&mut self) {
        let outer = self.place.token.take();
        self.count_down(raw(2), |this, counter, _| {
            this.push(counter, Ty::I64);
        });
        self.place.token = outer;
    }

    /// A function whose only sign of an effect is that it hands a captured token to another, which no pass can know.
    pub(super) fn forwarded_token(&mut self) {
        let token = self.real_token().expect("a discipline is broken only where there is a token");
        let inner = Signature { parameters: vec![Ty::Int], takes_token: true, results: vec![Ty::Int] };
        let definition = self.function(&inner, |this, start, exit| {
            let own = this.real_token().expect("the function takes a token");
            this.primitive(Primitive::Print, &[own.into(), this.scope[start].atom]);
            this.jump(exit.var, &[int(1)]);
        });
        let printer = self.bind_word("f", definition);
        let printer = self.hide(printer, &inner.clone().into());

        let outer = Signature { takes_token: false, ..inner };
        let definition = self.function(&outer, |this, start, exit| {
            this.jump(variable(printer), &[this.scope[start].atom, token.into(), exit.var.into()]);
        });
        let forwarder = self.bind_word("f", definition);
        self.push(forwarder, outer.into());
        if self.chance(50) {
            self.repeat_call();
        }
    }
}
