//! Branches and loops within one function.

use super::boundary::boundary_i64;
use super::data::Variant;
use super::emit::{atoms, int, raw, variable};
use super::scope::{Exit, Token, Typed};
use super::types::Ty;
use super::{Generator, MAX_SIZE};
use kontra_cps::{Arm, Atom, Binding, Command, Operand, Pattern, Primitive, Representation, Value, Var};

impl Generator {
    /// The types of the values that some branches meet with.
    pub(super) fn join_types(&mut self) -> Vec<Ty> {
        let count = if self.real_token().is_some() { self.pick(&[0, 1, 1, 2]) } else { self.pick(&[1, 1, 2]) };
        let mut types: Vec<_> = (0..count).map(|_| self.any_type()).collect();
        if count == 2 && self.chance(50) {
            types[1] = types[0].clone();
        }
        types
    }

    /// Leaves the values that some branches meet with in the scope. To test one at once is a case of a case.
    fn meet(&mut self, build: impl FnOnce(&mut Self, &Exit)) {
        let types = self.join_types();
        let results = self.join(&types, build);
        self.push_all(results);
        if !types.is_empty() && !matches!(types.last(), Some(Ty::Variable(_))) && self.chance(40) {
            self.use_latest();
        }
    }

    /// A test of a comparison, or a switch on a number.
    pub(super) fn branch(&mut self) {
        if self.chance(30) {
            return self.case_of_case();
        }
        if self.chance(15) {
            return self.enumeration();
        }
        if self.chance(35) {
            let test = self.comparison();
            let patterns = match self.rng.u8(..4) {
                0 => [Pattern::I64(1), Pattern::Default],
                1 => [Pattern::I64(0), Pattern::I64(1)],
                _ => [Pattern::I64(0), Pattern::Default],
            };
            return self.switch(Typed { atom: test, ty: Ty::I64 }, patterns.to_vec());
        }

        // The scrutinee is often one of the literals. Those may repeat, and one may come after the default.
        let ty = self.pick(&[Ty::I64, Ty::Int]);
        let count = self.rng.i64(1..4);
        let literals: Vec<_> =
            if self.chance(40) { (0..count).collect() } else { (0..count).map(|_| self.switch_literal()).collect() };
        let value = if self.chance(60) { self.pick(&literals) } else { self.switch_literal() };
        let atom = match self.rng.u8(..6) {
            4 | 5 => self.congruent(value, &ty),
            0 if ty == Ty::Int => int(value),
            0 => raw(value),
            1 => self.number_variable(&ty),
            _ if ty == Ty::Int => {
                let word = self.opaque(value);
                self.primitive(Primitive::I64ToInt, &[word])
            }
            _ => self.opaque(value),
        };
        let pattern = if ty == Ty::Int { Pattern::Int } else { Pattern::I64 };
        let mut patterns: Vec<_> = literals.into_iter().map(pattern).collect();
        let default = if self.chance(10) { patterns.len() - 1 } else { patterns.len() };
        patterns.insert(default, Pattern::Default);
        self.switch(Typed { atom, ty }, patterns);
    }

    /// A test whose arms give constants or constructors to a label, which starts by testing those in turn.
    fn case_of_case(&mut self) {
        let test = self.comparison();
        let tested = Some(self.plain_type()).filter(|ty| matches!(ty, Ty::Data(..))).unwrap_or(Ty::I64);
        let other = self.any_type();
        self.meet(|this, exit| {
            let values = this.join(&[tested.clone(), other.clone()], |this, label| {
                let arm = |this: &mut Self| {
                    let known = if tested == Ty::I64 { raw(this.rng.i64(0..3)) } else { this.new_value(&tested) };
                    let other = this.value(&other);
                    this.jump(label.var, &[known, other]);
                };
                this.if_zero(test, arm, arm);
            });
            let arm = |this: &mut Self, fields: Vec<Typed>| {
                let start = this.scope.len();
                this.push_all(fields);
                this.push(values[1].atom, other.clone()).is_observed = this.rng.bool();
                this.block(start, exit);
            };
            if let Ty::Data(data, arguments) = &tested {
                let variants = this.variants(*data, arguments);
                this.case_of_data(values[0].atom, &variants, exit, |this, _, fields| arm(this, fields));
            } else {
                this.if_zero(values[0].atom, |this| arm(this, Vec::new()), |this| arm(this, vec![values[0].clone()]));
            }
        });
    }

    /// A constant of a type that has only those. It is matched with a default arm, and matched again in that.
    fn enumeration(&mut self) {
        let count = self.rng.usize(2..6);
        let variants = self.declare_alike(count, &[]);
        let ty = self.type_built_by(&variants[0]);
        let constant = Operand::Constructor(self.pick(&variants).id).into();
        let value = Typed { atom: self.hide(constant, &ty), ty };
        let first = Pattern::Constructor(self.pick(&variants).id, Vec::new());
        let result = self.join_one(&Ty::Int, |this, exit| {
            let named = this.nested(|this| this.jump(exit.var, &[int(-1)]));
            let others = this.nested(|this| {
                let digest = this.digest(&value, 1).expect("a constructor has a digest");
                this.jump(exit.var, &[digest]);
            });
            this.emit(Command::Case(value.atom, vec![Arm::new(first, named), Arm::new(Pattern::Default, others)]));
        });
        self.push(result, Ty::Int);
    }

    fn switch_literal(&mut self) -> i64 {
        if self.chance(75) { self.rng.i64(-1..4) } else { boundary_i64(&mut self.rng) }
    }

    fn switch(&mut self, scrutinee: Typed, patterns: Vec<Pattern>) {
        self.meet(|this, exit| {
            let mut arms = Vec::new();
            for pattern in patterns {
                let body = this.nested(|this| {
                    let start = this.scope.len();
                    // What a pass concludes about the scrutinee in this arm should show.
                    if pattern == Pattern::Default && this.chance(40) {
                        return this.test_again(&scrutinee, exit);
                    }
                    if this.chance(50) {
                        this.push(scrutinee.atom, scrutinee.ty.clone());
                    }
                    this.block(start, exit);
                });
                arms.push(Arm::new(pattern, body));
            }
            this.emit(Command::Case(scrutinee.atom, arms));
        });
    }

    /// Ends with a second switch on a number, whose first arm is likely to be the one that fits.
    fn test_again(&mut self, scrutinee: &Typed, exit: &Exit) {
        let literal = if scrutinee.ty == Ty::Int { Pattern::Int } else { Pattern::I64 };
        let mut arms = Vec::new();
        for pattern in [literal(self.rng.i64(-1..2)), literal(self.rng.i64(2..4)), Pattern::Default] {
            let body = self.nested(|this| {
                this.carry = Some(int(arms.len() as i64 + 50));
                this.leave(exit);
                this.carry = None;
            });
            arms.push(Arm::new(pattern, body));
        }
        self.emit(Command::Case(scrutinee.atom, arms));
    }

    /// A `case` with a block in each arm. With one constructor, the current block goes on in its arm.
    pub(super) fn match_data(&mut self, scrutinee: Atom, variants: &[Variant]) {
        if let [only] = variants {
            let fields = self.open(scrutinee, only);
            return self.push_all(fields);
        }
        self.meet(|this, exit| {
            this.case_of_data(scrutinee, variants, exit, |this, _, fields| {
                let start = this.scope.len();
                this.push_all(fields);
                this.block(start, exit);
            });
        });
    }

    /// Runs `round` with a counter, and with the number below it, down to one. The digest of the rounds stays in scope.
    pub(super) fn count_down(&mut self, count: Atom, round: impl FnOnce(&mut Self, Atom, Atom)) {
        let total = self.join_one(&Ty::Int, |this, exit| {
            let label = this.program.var("loop");
            let counter = this.fresh("i", Representation::I64);
            let total = this.program.var("total");
            let body = this.nested(|this| {
                this.unless_zero(counter.into(), |this| this.jump(exit.var, &[total.into()]));
                let next = this.primitive(Primitive::I64Sub, &[counter.into(), raw(1)]);
                let start = this.scope.len();
                round(this, counter.into(), next);
                let digest = this.observe_since(start);
                let total = this.mix(Some(total.into()), digest).expect("there is a total");
                this.jump(label, &[next, total]);
            });
            this.bind_group(vec![Binding::new(label, Value::Continuation(vec![counter, total], body))]);
            this.jump(label, &[count, int(0)]);
        });
        self.push(total, Ty::Int);
    }

    /// A loop that carries values round. Some stay as they are, and some change places.
    pub(super) fn label_loop(&mut self) {
        let mut types = self.join_types();
        types.push(Ty::Int);
        let rounds = self.pick(&[0, 1, 2, 3, 3, 4]);
        let count = if self.chance(70) { self.opaque(rounds) } else { raw(rounds) };
        let initial = self.values(&types);
        let results = self.join(&types, |this, exit| {
            let label = this.program.var("loop");
            let counter = this.fresh("i", Representation::I64);
            let carried = this.fresh_all("c", &types);
            let body = this.nested(|this| {
                this.unless_zero(counter.into(), |this| this.jump(exit.var, &atoms(&carried)));
                this.place.exits.push(exit.clone());
                this.loop_round(label, counter, &carried);
            });
            let parameters = std::iter::once(counter).chain(carried.iter().map(|value| variable(value.atom)));
            this.bind_group(vec![Binding::new(label, Value::Continuation(parameters.collect(), body))]);
            this.jump(label, &[&[count], &initial[..]].concat());
        });
        self.push_all(results);
    }

    fn loop_round(&mut self, label: Var, counter: Var, carried: &[Typed]) {
        let next = self.primitive(Primitive::I64Sub, &[counter.into(), raw(1)]);
        if self.can_make_token() && self.chance(40) {
            self.place.token = Some(Token::Real(self.new_token(Primitive::World)));
        }
        let start = self.scope.len();
        self.push(counter, Ty::I64).is_observed = true;
        self.push_all(carried.to_vec());
        if self.place.token.is_some() && self.chance(30) {
            self.memory_operations();
        } else if self.size <= MAX_SIZE {
            // Without the limit, a theme of nothing but loops would nest them for ever.
            self.statement();
        }
        self.some_statements();

        self.carry = self.observe_since(start);
        let mut arguments = vec![next];
        for (index, value) in carried.iter().enumerate() {
            // The last one takes the carry, if no other has.
            let is_invariant = index + 1 < carried.len() && self.chance(30);
            arguments.push(if is_invariant { value.atom } else { self.value(&value.ty) });
        }
        self.jump(label, &arguments);
    }
}
