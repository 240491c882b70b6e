//! Chains of primitives on numbers, with operands that are repeated and related as peephole rules expect them.

use super::Generator;
use super::boundary::{self, SPECIAL_DOUBLES, SPECIAL_I64S};
use super::emit::{int, raw};
use super::scope::Entry;
use super::types::Ty;
use kontra_cps::{Arm, Atom, CType, Command, Effect, Operand, Pattern, Primitive as P, Type, Value, Var};
use std::sync::LazyLock;

/// The number of words in the table of a sweep.
const TABLE_LENGTH: usize = 24;

/// Every primitive that takes and gives only numbers. A new one is in here at once.
static NUMERIC: LazyLock<Vec<P>> = LazyLock::new(|| {
    let is_numeric = |primitive: &P| {
        let mut types = primitive.parameters().iter().chain([primitive.result()]);
        types.all(|ty| number_type(ty).is_some())
    };
    P::ALL.iter().copied().filter(is_numeric).collect()
});

/// Primitives that undo, absorb or distribute over each other, so that a rule may look for two of them together.
const FAMILIES: &[&[P]] = &[
    &[P::I64Add, P::I64Sub, P::I64Lt, P::I64Le, P::I64Ult, P::I64Eq],
    &[P::I64Mul, P::I64Quot, P::I64Div, P::I64Uquot],
    &[P::I64Rem, P::I64Mod, P::I64Urem, P::I64Eq, P::I64Add],
    &[P::I64Shl, P::I64Shr, P::I64Ushr],
    &[P::I64And, P::I64Or, P::I64Xor],
    &[P::IntAdd, P::IntSub, P::IntLt, P::IntLe],
    &[P::IntMul, P::IntQuot, P::IntRem],
    &[P::IntShl, P::IntShr],
    &[P::IntAnd, P::IntOr, P::IntXor],
    &[P::F64Add, P::F64Sub, P::F64Neg],
    &[P::F64Mul, P::F64Div, P::F64Sqrt],
    &[P::F64Neg, P::F64Abs, P::F64Sqrt, P::F64Single],
    &[P::F64Lt, P::F64Le, P::F64Eq, P::I64Xor, P::I64Eq],
    &[P::IntToI64, P::I64ToInt, P::IntToF64, P::I64ToF64, P::F64ToI64],
];

pub(super) fn number_type(ty: &Type) -> Option<Ty> {
    let pairs = [(Type::Int, Ty::Int), (Type::I64, Ty::I64), (Type::F64, Ty::F64)];
    pairs.into_iter().find(|(written, _)| written == ty).map(|(_, ty)| ty)
}

/// One link of a chain.
struct Step {
    primitive: P,
    operands: Vec<Atom>,
    result: Atom,
}

impl Generator {
    pub(super) fn draw_number_type(&mut self) -> Ty {
        self.pick(&[Ty::I64, Ty::I64, Ty::I64, Ty::F64, Ty::F64, Ty::Int, Ty::Int])
    }

    /// A literal that is likely to be at a boundary.
    pub(super) fn literal(&mut self, ty: &Ty) -> Atom {
        if *ty == Ty::Int {
            let value = boundary::boundary_int(&mut self.rng);
            self.program.integer(value).into()
        } else if *ty == Ty::F64 {
            Operand::F64(boundary::boundary_double(&mut self.rng).to_bits()).into()
        } else {
            raw(boundary::boundary_i64(&mut self.rng))
        }
    }

    pub(super) fn tempting_literal(&mut self, ty: &Ty) -> Atom {
        if *ty == Ty::F64 {
            Operand::F64(boundary::tempting_double(&mut self.rng).to_bits()).into()
        } else if *ty == Ty::I64 {
            raw(boundary::tempting_i64(&mut self.rng))
        } else if self.chance(80) {
            int(boundary::tempting_i64(&mut self.rng))
        } else {
            self.literal(ty)
        }
    }

    /// A variable that holds a number which no pass can know. It needs no observing.
    pub(super) fn opaque_number(&mut self, ty: &Ty) -> Atom {
        let bits = self.table_word(ty);
        let word = self.opaque(bits);
        self.number_from_word(word, ty)
    }

    fn table_word(&mut self, ty: &Ty) -> i64 {
        if *ty == Ty::F64 {
            return boundary::boundary_double(&mut self.rng).to_bits().cast_signed();
        }
        boundary::boundary_i64(&mut self.rng)
    }

    fn number_from_word(&mut self, word: Atom, ty: &Ty) -> Atom {
        let mut number = word;
        if *ty == Ty::F64 {
            number = self.primitive(P::F64FromBits, &[word]);
        } else if *ty == Ty::Int {
            number = self.primitive(P::I64ToInt, &[word]);
            if self.chance(40) {
                let factor = int(self.pick(&[2, 3, 4, 1 << 33, i64::MAX]));
                number = self.primitive(P::IntMul, &[number, factor]);
            }
        }
        let entry = self.push(number, ty.clone());
        entry.is_observed = true;
        entry.is_bounded = true;
        number
    }

    /// A variable of a type of numbers.
    pub(super) fn number_variable(&mut self, ty: &Ty) -> Atom {
        match self.recent_of(ty) {
            Some(atom) => atom,
            None => self.opaque_number(ty),
        }
    }

    /// Applies some primitives, each of which is likely to use the one before. The first takes `ty`.
    pub(super) fn chain(&mut self, ty: &Ty, length: u32) {
        let mut previous: Option<Step> = None;
        for _ in 0..length {
            let primitive = self.next_primitive(ty, previous.as_ref());
            let operands = self.operands(primitive, previous.as_ref());
            // A rule may insist that an intermediate result has no other use.
            if let Some(previous) = &previous
                && operands.contains(&previous.result)
                && self.chance(35)
                && let Some(entry) = self.scope.iter_mut().rfind(|entry| entry.atom == previous.result)
            {
                entry.is_observed = true;
            }
            let result = self.apply_safely(primitive, &operands);
            let result_type = number_type(primitive.result()).expect("it is numeric");
            self.push(result, result_type).is_bounded = primitive == P::I64ToInt;
            previous = Some(Step { primitive, operands, result });
        }
    }

    fn next_primitive(&mut self, ty: &Ty, previous: Option<&Step>) -> P {
        let mut wanted = ty.clone();
        if let Some(previous) = previous {
            let families: Vec<_> = FAMILIES.iter().filter(|family| family.contains(&previous.primitive)).collect();
            if self.chance(12) {
                return previous.primitive;
            } else if self.chance(35)
                && let Some(family) = self.rng.choice(families)
            {
                return self.pick(family);
            } else if self.chance(30) {
                wanted = number_type(previous.primitive.result()).expect("it is numeric");
            }
        }
        let takes_wanted = |primitive: &P| number_type(&primitive.parameters()[0]).as_ref() == Some(&wanted);
        let candidates: Vec<_> = NUMERIC.iter().copied().filter(takes_wanted).collect();
        self.pick(&candidates)
    }

    fn operands(&mut self, primitive: P, previous: Option<&Step>) -> Vec<Atom> {
        let types: Vec<_> = primitive.parameters().iter().filter_map(number_type).collect();
        let is_symmetric = types.len() == 2 && types[0] == types[1];

        // The operands of the step before, perhaps swapped, tempt a pass to share the two results.
        if let Some(previous) = previous
            && previous.primitive.parameters() == primitive.parameters()
            && self.chance(25)
        {
            let mut operands = previous.operands.clone();
            if is_symmetric && self.chance(50) {
                operands.reverse();
            }
            return operands;
        }

        let first = match previous {
            Some(previous) if previous.primitive.result() == &primitive.parameters()[0] && self.chance(65) => {
                previous.result
            }
            _ if self.chance(12) => self.literal(&types[0]),
            _ => self.number_variable(&types[0]),
        };
        let [_, second_type] = &types[..] else { return vec![first] };

        let related = previous.and_then(|previous| {
            let index = if self.chance(70) { previous.operands.len() - 1 } else { 0 };
            let fits = previous.primitive.parameters()[index] == primitive.parameters()[1];
            fits.then_some(previous.operands[index])
        });
        let second = match related {
            Some(operand) if self.chance(35) => operand,
            _ if is_symmetric && self.chance(15) => first,
            _ if first.var().is_none() || self.chance(62) => self.tempting_literal(second_type),
            _ => self.number_variable(second_type),
        };
        if is_symmetric && self.chance(20) { vec![second, first] } else { vec![first, second] }
    }

    /// Applies a primitive so that it cannot fail, grow without bound, or show what docs/ir.md leaves open.
    pub(super) fn apply_safely(&mut self, primitive: P, operands: &[Atom]) -> Atom {
        if primitive.effect() == Effect::Divides {
            return self.divide(primitive, operands[0], operands[1]);
        }
        if primitive == P::F64ToBits {
            return self.bits_unless_nan(operands[0]);
        }
        let mut operands = operands.to_vec();
        if primitive == P::IntMul && !operands.iter().any(|&operand| self.is_bounded(operand)) {
            let word = self.primitive(P::IntToI64, &operands[1..]);
            operands[1] = self.primitive(P::I64ToInt, &[word]);
        }
        if primitive == P::IntShl && operands[0] != int(0) && !matches!(operands[1].operand, Operand::I64(..=200)) {
            // The remainder keeps its sign, so negative counts are tried too.
            operands[1] = self.primitive(P::I64Rem, &[operands[1], raw(131)]);
        }
        self.primitive(primitive, &operands)
    }

    fn is_bounded(&self, atom: Atom) -> bool {
        atom.var().is_none() || self.scope.iter().any(|entry| entry.atom == atom && entry.is_bounded)
    }

    /// A division by a variable is guarded, which also catches a pass that moves it out of the guard.
    fn divide(&mut self, primitive: P, dividend: Atom, divisor: Atom) -> Atom {
        let ty = number_type(primitive.result()).expect("it is numeric");
        let literal = if ty == Ty::Int { int } else { raw };
        if divisor.var().is_none() {
            let divisor = if divisor == literal(0) { literal(self.pick(&[2, 4, 8, -2, 3])) } else { divisor };
            return self.primitive(primitive, &[dividend, divisor]);
        }
        self.join_one(&ty, |this, exit| {
            let test = if ty == Ty::Int { this.primitive(P::IntBits, &[divisor]) } else { divisor };
            this.unless_zero(test, |this| this.jump(exit.var, &[dividend]));
            let result = this.primitive(primitive, &[dividend, divisor]);
            this.jump(exit.var, &[result]);
        })
    }

    /// An `i64` that differs for any two doubles, but is the same for all NaNs.
    pub(super) fn bits_unless_nan(&mut self, double: Atom) -> Atom {
        let bits = self.primitive(P::F64ToBits, &[double]);
        let is_number = self.primitive(P::F64Le, &[double, Operand::F64(f64::INFINITY.to_bits()).into()]);
        // No number has all its bits set.
        let mask = self.primitive(P::I64Sub, &[is_number, raw(1)]);
        self.primitive(P::I64Or, &[bits, mask])
    }

    /// A comparison, which may go either way.
    pub(super) fn comparison(&mut self) -> Atom {
        let latest = self.recent(|entry| matches!(entry.ty, Ty::Int | Ty::I64 | Ty::F64));
        let ty = latest.map_or(Ty::I64, |index| self.scope[index].ty.clone());
        let test = self.compare_numbers(&ty).result;
        if self.chance(15) { self.primitive(P::I64Xor, &[test, raw(1)]) } else { test }
    }

    fn compare_numbers(&mut self, ty: &Ty) -> Step {
        let primitive = if *ty == Ty::Int {
            self.pick(&[P::IntEq, P::IntLt, P::IntLe])
        } else if *ty == Ty::F64 {
            self.pick(&[P::F64Eq, P::F64Eq, P::F64Lt, P::F64Le])
        } else {
            self.pick(&[P::I64Eq, P::I64Lt, P::I64Le, P::I64Ult])
        };
        let operands = self.operands(primitive, None);
        Step { primitive, result: self.primitive(primitive, &operands), operands }
    }

    /// Runs `round` on each three neighbours in a table of boundary values. So a rule that is wrong for one value is
    /// caught nearly whenever it fires.
    fn sweep_table(&mut self, ty: &Ty, round: impl FnOnce(&mut Self, &[Entry])) {
        let table = self.table(ty);
        self.count_down(raw(TABLE_LENGTH as i64 - 2), |this, counter, next| {
            // A literal is never written, so any token serves to read it.
            let token = match this.place.token {
                Some(token) => token.var(),
                None => this.new_token(P::WorldAssume),
            };
            let previous = this.primitive(P::I64Add, &[counter, raw(1)]);
            for index in [counter, next, previous] {
                let word = this.primitive(P::BytesGet64, &[token.into(), table, index]);
                this.number_from_word(word, ty);
            }
            let inputs = this.scope[this.scope.len() - 3..].to_vec();
            round(this, &inputs);
        });
    }

    /// A sweep of chains, and of tests.
    pub(super) fn sweep(&mut self) {
        let ty = self.draw_number_type();
        self.sweep_table(&ty, |this, inputs| {
            for _ in 0..this.rng.u32(1..=this.theme.statements.min(5)) {
                // The inputs come back into sight, since results drift away from the boundaries.
                this.scope.extend(inputs[..2].iter().chain(&inputs[..2]).cloned());
                if this.chance(30) {
                    this.branch_on_comparison(&ty);
                } else {
                    let length = this.rng.u32(1..5);
                    this.chain(&ty, length);
                }
            }
        });
    }

    /// A sweep of [laws](super::laws). It does not count towards the size at which the rest of the term is crowded.
    pub(super) fn sweep_laws(&mut self) {
        let size = self.size;
        let ty = self.pick(&[Ty::I64, Ty::I64, Ty::I64, Ty::I64, Ty::F64, Ty::F64, Ty::Int]);
        self.sweep_table(&ty, |this, inputs| {
            let inputs: Vec<_> = inputs.iter().map(|input| input.atom).collect();
            for _ in 0..5 * this.theme.statements {
                this.law(&ty, &inputs);
            }
        });
        self.size = size;
    }

    /// A test, after which each arm shows its operands, and compares them again.
    fn branch_on_comparison(&mut self, ty: &Ty) {
        let Step { primitive, operands, result: test } = self.compare_numbers(ty);
        let pattern = Pattern::I64(self.rng.i64(0..2));
        let results = self.join(&[Ty::Int], |this, exit| {
            let mut arms = Vec::new();
            for pattern in [pattern, Pattern::Default] {
                let body = this.nested(|this| {
                    let start = this.scope.len();
                    match this.rng.u8(..4) {
                        0 => this.chain(ty, 2),
                        1 => this.lookalike(primitive, operands.clone()),
                        2 => {
                            let again = this.primitive(primitive, &operands);
                            this.push(again, Ty::I64);
                        }
                        _ => {}
                    }
                    this.push(operands[0], ty.clone());
                    this.end_block(start, exit);
                });
                arms.push(Arm::new(pattern, body));
            }
            this.emit(Command::Case(test, arms));
        });
        self.push_all(results);
    }

    /// It has each special value, and some neighbours that are equal, opposite or one apart.
    fn table(&mut self, ty: &Ty) -> Atom {
        let mut words = if *ty == Ty::F64 {
            SPECIAL_DOUBLES.map(|double| double.to_bits().cast_signed()).to_vec()
        } else {
            SPECIAL_I64S.to_vec()
        };
        self.rng.shuffle(&mut words);
        while words.len() < TABLE_LENGTH {
            let index = self.rng.usize(..words.len());
            let neighbour = words[index];
            let word = match self.rng.u8(..12) {
                0 => neighbour,
                1 if *ty == Ty::F64 => neighbour ^ i64::MIN,
                1 => neighbour.wrapping_neg(),
                2 | 4 if *ty != Ty::F64 => neighbour.wrapping_add(1),
                3 if *ty != Ty::F64 => -1,
                _ => self.table_word(ty),
            };
            words.insert(index, word);
        }
        let bytes: Vec<_> = words.into_iter().flat_map(i64::to_le_bytes).collect();
        self.program.bytes(bytes).into()
    }

    /// A call to one of the C functions that the interpreter can stand in for.
    pub(super) fn foreign_call(&mut self) {
        if let Some(token) = self.real_token()
            && self.chance(60)
        {
            for _ in 0..self.rng.u8(1..4) {
                self.put_letter(token);
            }
        } else if self.chance(40) {
            let first = self.number_variable(&Ty::F64);
            let second = self.tempting_literal(&Ty::F64);
            let symbol = self.pick(&["pow", "atan2"]);
            let result = self.call_c(symbol, &[CType::F64; 2], CType::F64, &[first, second]);
            self.push(result, Ty::F64);
        } else if self.chance(50) {
            let operand = self.number_variable(&Ty::I64);
            let result = self.call_c("labs", &[CType::I64], CType::I64, &[operand]);
            self.push(result, Ty::I64);
        } else {
            let operand = self.number_variable(&Ty::F64);
            let symbol = self.pick(&["floor", "ceil", "rint"]);
            let result = self.call_c(symbol, &[CType::F64], CType::F64, &[operand]);
            self.push(result, Ty::F64);
        }
    }

    pub(super) fn put_letter(&mut self, token: Var) {
        let letter = raw(self.rng.u8(b'a'..=b'c').into());
        let result = self.call_c("putchar", &[CType::World, CType::I32], CType::I32, &[token.into(), letter]);
        self.push(result, Ty::I64).is_observed = self.rng.bool();
    }

    fn call_c(&mut self, symbol: &str, parameters: &[CType], result: CType, arguments: &[Atom]) -> Atom {
        let declared = self.program.foreigns().find(|(_, foreign)| foreign.symbol == symbol).map(|(id, _)| id);
        let function = declared.unwrap_or_else(|| self.program.declare_foreign(symbol, parameters.to_vec(), result));
        let representation = result.ir_type().representation();
        let var = self.fresh("n", representation);
        self.bind(var, Value::Foreign(function, arguments.to_vec()))
    }
}
