//! What makes a term impure or unbracketed, and early exits.

use super::Generator;
use super::emit::{int, variable};
use super::scope::{Exit, Token};
use super::theme::Discipline;
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Primitive, Value};

impl Generator {
    /// Makes sure that a term is no better behaved than its theme says.
    pub(super) fn break_discipline(&mut self) {
        match self.theme.discipline {
            Discipline::Pure => {}
            Discipline::Impure => {
                if self.chance(15) {
                    self.forwarded_token()
                } else {
                    self.hidden_effect()
                }
            }
            Discipline::Unbracketed => self.first_class_continuation(),
        }
    }

    pub(super) fn escape(&mut self) {
        if self.real_token().is_some() && self.chance(50) {
            return self.break_discipline();
        }
        let Some(exit) = self.rng.choice(self.place.exits.clone()) else { return self.branch() };
        if self.place.token.is_none() && exit.types.iter().any(|ty| self.needs_token(ty)) {
            return;
        }
        if matches!(self.place.token, Some(Token::Assumed(_))) {
            return;
        }
        let test = self.comparison();
        self.unless_zero(test, |this| this.leave(&exit));
    }

    /// A thunk or a function with an effect that its type does not show. How often and when it runs can then be seen.
    fn hidden_effect(&mut self) {
        let outer = self.place.token;
        let body = |this: &mut Self, start: usize, exit: &Exit| {
            this.place.token =
                if this.chance(70) { outer } else { Some(Token::Real(this.new_token(Primitive::World))) };
            if this.chance(70) {
                this.print_something()
            } else {
                this.memory_operations()
            }
            this.block(start, exit);
        };
        let result = if self.chance(70) { Ty::Int } else { self.plain_type() };
        if self.chance(60) {
            let definition = self.thunk(&result, body);
            let thunk = self.bind_word("t", definition);
            self.push(thunk, result.lazy());
        } else {
            let signature = Signature { parameters: vec![self.pure_type()], takes_token: false, results: vec![result] };
            let definition = self.function(&signature, body);
            let function = self.bind_word("f", definition);
            self.push(function, signature.into());
        }
        // It is used again later, or only from inside a function that is called twice.
        match self.rng.u8(..4) {
            0 => {
                let value = self.scope.pop().expect("it was just pushed");
                let signature = Signature { parameters: Vec::new(), takes_token: false, results: vec![Ty::Int] };
                let definition = self.function(&signature, |this, start, exit| {
                    this.scope.push(value);
                    this.end_block(start, exit);
                });
                let function = self.bind_word("f", definition);
                self.push(function, signature.clone().into());
                self.push(function, signature.into());
            }
            1 => self.print_something(),
            _ => self.scope.push(self.scope[self.scope.len() - 1].clone()),
        }
    }

    fn first_class_continuation(&mut self) {
        match self.rng.u8(..3) {
            0 => self.upward_escape(),
            1 => self.two_returns(),
            _ => self.re_entry(),
        }
    }

    /// A function that leaves by an outer continuation, whoever calls it.
    fn escape_to(&mut self, exit: &Exit) -> Atom {
        let signature = Signature { parameters: vec![Ty::Int], takes_token: false, results: vec![Ty::Int] };
        let definition = self.function(&signature, |this, start, _| this.jump(exit.var, &[this.scope[start].atom]));
        self.bind_word("escape", definition)
    }

    /// The escape is taken from a callee, a thunk or the body of a `catch`.
    fn upward_escape(&mut self) {
        let result = self.join_one(&Ty::Int, |this, exit| {
            let start = this.scope.len();
            let escape = this.escape_to(exit);
            let take = |this: &mut Self, start: usize, inner: &Exit| {
                this.some_statements();
                let digest = this.observe_since(start).unwrap_or(int(2));
                this.jump(variable(escape), &[digest, inner.var.into()]);
            };
            if this.chance(40) {
                let definition = this.thunk(&Ty::Int, take);
                let thunk = this.bind_word("t", definition);
                this.push(thunk, Ty::Int.lazy());
            } else {
                let signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
                let definition = this.function(&signature, take);
                let function = this.bind_word("f", definition);
                let result = this.call_or_catch(function);
                this.push(result, Ty::Int);
            }
            this.end_block(start, exit);
        });
        self.push(result, Ty::Int);
    }

    /// Runs a function that takes only a token, perhaps under a handler that gives the exception.
    fn call_or_catch(&mut self, function: Atom) -> Atom {
        let token = self.real_token().expect("an escape is made only where there is a token");
        if self.chance(50) {
            return self.call_with(function, &[token.into()], &[Ty::Int])[0].atom;
        }
        self.try_with(
            |this, _, exit| {
                let token = this.real_token().expect("the body of a `catch` has a token");
                this.jump(variable(function), &[token.into(), exit.var.into()]);
            },
            Self::end_block,
        )
    }

    /// A continuation that is given two others, and chooses between them.
    fn two_returns(&mut self) {
        let exits = ["yes", "no"].map(|name| Exit { var: self.program.var(name), types: vec![Ty::Int] });
        let parameter = self.program.var("p");
        let body = self.nested(|this| {
            let start = this.scope.len();
            this.push(parameter, Ty::Int);
            let test = this.comparison();
            this.if_zero(test, |this| this.block(start, &exits[0]), |this| this.leave(&exits[1]));
        });
        let chooser = self.bind_word("choose", Value::Continuation(vec![parameter, exits[0].var, exits[1].var], body));
        for _ in 0..2 {
            let result = self.join_one(&Ty::Int, |this, exit| {
                let argument = this.value(&Ty::Int);
                let value = this.join_one(&Ty::Int, |this, other| {
                    this.jump(variable(chooser), &[argument, exit.var.into(), other.var.into()]);
                });
                let marked = this.primitive(Primitive::IntAdd, &[value, int(1000)]);
                this.jump(exit.var, &[marked]);
            });
            self.push(result, Ty::Int);
        }
    }

    /// A cell that shows whether it was made before a continuation that runs twice, or in it.
    fn new_counter(&mut self, token: Atom) -> Atom {
        self.primitive(Primitive::CellNew, &[token, Atom::ready(int(1))])
    }

    /// A call or a thunk that returns a second time, through a continuation that it has left in a cell.
    fn re_entry(&mut self) {
        let token = Atom::from(self.real_token().expect("an escape is made only where there is a token"));
        let function_type = Ty::function(vec![Ty::Int], Ty::Int);
        let identity = self.identity();
        let saved = self.primitive(Primitive::CellNew, &[token, Atom::ready(identity)]);
        let save_and_return = |this: &mut Self, start: usize, exit: &Exit| {
            let escape = this.escape_to(exit);
            this.primitive(Primitive::CellSet, &[token, saved, Atom::ready(escape)]);
            this.block(start, exit);
        };
        let counter = if self.chance(50) { Some(self.new_counter(token)) } else { None };
        let first = if self.chance(50) {
            let definition = self.thunk(&Ty::Int, save_and_return);
            let thunk = self.bind_word("t", definition);
            self.push(thunk, Ty::Int.lazy());
            self.force(thunk, &Ty::Int)
        } else {
            let signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
            let definition = self.function(&signature, save_and_return);
            let function = self.bind_word("f", definition);
            self.call_or_catch(function)
        };

        // What comes here runs twice. The cell is emptied before the jump back, so that there is no third time.
        let counter = counter.unwrap_or_else(|| self.new_counter(token));
        let count = self.primitive(Primitive::CellGet, &[token, counter]);
        self.primitive(Primitive::CellSet, &[token, counter, Atom::ready(int(2))]);
        let count = self.force(count, &Ty::Int);
        self.primitive(Primitive::Print, &[token, count]);
        self.primitive(Primitive::Print, &[token, first]);
        self.some_statements();
        let thunk = self.primitive(Primitive::CellGet, &[token, saved]);
        self.primitive(Primitive::CellSet, &[token, saved, Atom::ready(identity)]);
        let again = self.force(thunk, &function_type);
        let next = self.primitive(Primitive::IntAdd, &[first, int(1)]);
        let results = self.call_with(again, &[next], &[Ty::Int]);
        self.push_all(results);
    }
}
