//! Lazy lists that one loop makes, others transform, and a last one takes apart. Chance alone would seldom make these.

use super::Generator;
use super::data::Variant;
use super::emit::{int, raw, variable};
use super::scope::Exit;
use super::types::{Signature, Ty};
use kontra_cps::{Arm, Atom, Binding, Command, Operand, Pattern, Primitive, Value, Var};

/// A type of lazy lists of `int`s.
struct List {
    ty: Ty,
    nil: Variant,
    cons: Variant,
}

impl Generator {
    /// Each loop is bound as early or as late as it can be, since a pass that merges them must respect both scopes.
    pub(super) fn stream(&mut self) {
        let element = if self.chance(50) { Ty::Int } else { Ty::Int.lazy() };
        let [nil, cons] = self.declare_list(element);
        let list = List { ty: self.type_built_by(&nil), nil, cons };

        let early_consumer = if self.chance(50) { Some(self.consumer(&list)) } else { None };
        let mut thunk = self.source(&list);
        for _ in 0..self.pick(&[0, 0, 1, 2]) {
            let transformer = self.transformer(&list);
            let definition = self.thunk(&list.ty, |this, _, exit| this.jump(transformer, &[thunk, exit.var.into()]));
            thunk = self.bind_word("list", definition);
        }
        let consumer = early_consumer.unwrap_or_else(|| self.consumer(&list));
        for turn in 0..self.pick(&[1, 1, 1, 1, 2]) {
            if turn > 0 {
                self.force_if_evaluated(thunk, &list.ty);
            }
            let results = self.call_with(consumer.into(), &[int(0), thunk], &[Ty::Int]);
            self.push_all(results);
        }
    }

    /// Forces a thunk only if that does nothing, so the term behaves alike whatever `lazy.evaluated` gives.
    fn force_if_evaluated(&mut self, thunk: Atom, ty: &Ty) {
        self.join(&[], |this, exit| {
            let is_evaluated = this.primitive(Primitive::LazyEvaluated, &[thunk]);
            this.unless_zero(is_evaluated, |this| this.jump(exit.var, &[]));
            this.force(thunk, ty);
            this.jump(exit.var, &[]);
        });
    }

    /// A thunk that calls a producer.
    fn source(&mut self, list: &List) -> Atom {
        let early_producer = if self.chance(60) { Some(self.producer(list)) } else { None };
        let length = self.rng.i64(0..6);
        let definition = self.thunk(&list.ty, |this, _, exit| {
            if early_producer.is_none() {
                this.opaque_number(&Ty::Int);
            }
            let producer = early_producer.unwrap_or_else(|| this.producer(list));
            let length = if this.chance(50) { this.opaque(length) } else { raw(length) };
            this.jump(producer, &[length, exit.var.into()]);
        });
        self.bind_word("list", definition)
    }

    /// Binds a recursive function that takes no token. `body` is given the function and its parameters.
    fn recursive(
        &mut self,
        name: &str,
        signature: Signature,
        body: impl FnOnce(&mut Self, Var, &[Atom], &Exit),
    ) -> Var {
        let var = self.program.var(name);
        let definition = self.function(&signature, |this, start, exit| {
            let parameters: Vec<_> = this.scope.drain(start..).map(|entry| entry.atom).collect();
            body(this, var, &parameters, exit);
        });
        self.bind_group(vec![Binding::new(var, definition)]);
        var
    }

    /// It counts down, and may skip a number.
    fn producer(&mut self, list: &List) -> Var {
        let signature = Signature { parameters: vec![Ty::I64], takes_token: false, results: vec![list.ty.clone()] };
        self.recursive("from", signature, |this, own, parameters, exit| {
            let counter = parameters[0];
            this.unless_zero(counter, |this| this.jump(exit.var, &[Operand::Constructor(list.nil.id).into()]));
            let next = this.primitive(Primitive::I64Sub, &[counter, raw(1)]);
            if this.chance(40) {
                let test = this.primitive(Primitive::I64Sub, &[counter, raw(2)]);
                this.unless_zero(test, |this| this.jump(own, &[next, exit.var.into()]));
            }
            let number = this.primitive(Primitive::I64ToInt, &[counter]);
            this.yield_element(list, number, own, next, exit);
        })
    }

    /// Returns a cell with something made from `number`, whose rest is a call of `own` on `seed`.
    fn yield_element(&mut self, list: &List, number: Atom, own: Var, seed: Atom, exit: &Exit) {
        let captured = self.recent_of(&Ty::Int);
        self.carry = self.mix(Some(number), captured);
        let element = self.value(&list.cons.fields[0]);
        let definition = self.thunk(&list.ty, |this, _, rest| this.jump(own, &[seed, rest.var.into()]));
        let rest = self.bind_word("rest", definition);
        let cell = self.bind_word("cell", Value::Construct(list.cons.id, vec![element, rest]));
        self.jump(exit.var, &[cell]);
    }

    /// Forces a list. Returns `empty` if it is, and otherwise goes on with its first number and its rest.
    fn uncons(&mut self, list: &List, thunk: Atom, empty: Atom, exit: &Exit) -> [Atom; 2] {
        let cell = self.force(thunk, &list.ty);
        let fields = self.fresh_all("y", &list.cons.fields);
        let finish = self.nested(|this| this.jump(exit.var, &[empty]));
        let rest = self.new_hole();
        let pattern = Pattern::Constructor(list.cons.id, fields.iter().map(|field| variable(field.atom)).collect());
        let arms = vec![Arm::new(Pattern::Constructor(list.nil.id, Vec::new()), finish), Arm::new(pattern, rest)];
        self.emit(Command::Case(cell, arms));
        self.hole = rest;
        [self.digest(&fields[0], 1).expect("an `int` has a digest"), fields[1].atom]
    }

    /// A map, which may also filter.
    fn transformer(&mut self, list: &List) -> Var {
        let parameters = vec![list.ty.clone().lazy()];
        let signature = Signature { parameters, takes_token: false, results: vec![list.ty.clone()] };
        self.recursive("map", signature, |this, own, parameters, exit| {
            let [number, rest] = this.uncons(list, parameters[0], Operand::Constructor(list.nil.id).into(), exit);
            if this.chance(40) {
                let word = this.primitive(Primitive::IntToI64, &[number]);
                let test = this.primitive(Primitive::I64And, &[word, raw(3)]);
                this.unless_zero(test, |this| this.jump(own, &[rest, exit.var.into()]));
            }
            this.yield_element(list, number, own, rest, exit);
        })
    }

    /// A fold from the left or from the right, which may stop before it forces the rest.
    fn consumer(&mut self, list: &List) -> Var {
        let parameters = vec![Ty::Int, list.ty.clone().lazy()];
        let signature = Signature { parameters, takes_token: false, results: vec![Ty::Int] };
        self.recursive("fold", signature, |this, own, parameters, exit| {
            let total = parameters[0];
            if this.chance(25) {
                let test = this.primitive(Primitive::IntLt, &[total, int(3)]);
                this.unless_zero(test, |this| this.jump(exit.var, &[total]));
            }
            let [number, rest] = this.uncons(list, parameters[1], total, exit);
            let start = this.scope.len();
            this.push(number, Ty::Int);
            this.some_statements();
            let digest = this.observe_since(start);
            if this.chance(70) {
                let total = this.mix(Some(total), digest).expect("there is a total");
                return this.jump(own, &[total, rest, exit.var.into()]);
            }
            let later = this.call_with(own.into(), &[total, rest], &[Ty::Int])[0].atom;
            let total = this.mix(Some(later), digest).expect("there is a total");
            this.jump(exit.var, &[total]);
        })
    }
}
