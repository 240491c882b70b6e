//! The left sides of the laws that hold of whole and real numbers, and so tempt an optimiser, but need not hold of words
//! and doubles. Operations drawn at random would seldom fall into these shapes.

use super::Generator;
use super::arithmetic::number_type;
use super::boundary::boundary_i64;
use super::emit::{int, raw};
use super::types::Ty;
use kontra_cps::{Atom, Operand, Primitive};
use std::str::SplitWhitespace;

// A law is an expression in prefix form. `|` divides alternatives, of which one that exists is drawn.
//
// | word | meaning |
// |---|---|
// | `add`, `f64.add` | a primitive on the law's own type, or on the one named |
// | `CMP`, `ADD`, `DIV`, `REM`, `BIT`, `SHIFT`, `SIGN`, `OP` | one of a class of primitives, perhaps after a type |
// | `same` | the primitive that was applied last |
// | `it` | the last result |
// | `x`, `y`, `z` | the inputs |
// | `c`, `d` | two literals, which are often equal |
// | `s`, `t` | likewise, two counts of a shift |
// | `m` | a mask |
// | a number | itself |

const ANY_NUMBERS: &[&str] = &[
    "OP x c|y",
    "OP x|c x",
    "ADD ADD x c d",
    "ADD ADD x y x|y|z",
    "ADD x ADD x|y y|z",
    "mul|DIV mul|DIV x c d",
    "mul|DIV mul|DIV x y y|z",
    "DIV mul x c c",
    "mul DIV x c c",
    "ADD mul x c same y c",
    "ADD mul|DIV x z same y z",
    "ADD mul x c|y x|z",
    "mul ADD x c d",
    "sub 0 ADD|mul x y",
    "CMP x c",
    "CMP c x",
    "CMP ADD x 1|c x",
    "CMP x ADD x 1|c",
    "CMP ADD|mul x c d",
    "CMP ADD x c same y c",
    "CMP ADD|mul x z same y z",
    "CMP sub x y 0",
    "CMP 0 sub x y",
    "CMP mul x c|x|y 0",
    "i64.eq|i64.xor CMP x y 0|1",
    "i64.and|i64.or CMP x y CMP y x",
];

const WHOLE_NUMBERS: &[&str] = &[
    "DIV|REM x c",
    "sub x mul DIV x c c",
    "DIV DIV x c d",
    "REM REM|ADD|mul x c d",
    "eq REM x 2|c 0|1",
    "CMP DIV|REM|SHIFT x c 0|d",
    "SHIFT SHIFT x s t",
    "SHIFT SHIFT x s s",
    "SHIFT x i64.and y m",
    "ADD|BIT shl x s c|y",
    "and SHIFT x s m",
    "SHIFT and x m s",
    "and x m",
    "BIT BIT x c d",
    "BIT BIT x y x|y",
    "or shl x s shr|ushr x t",
];

const I64S: &[&str] = &[
    "eq|xor eq|xor x 0|1 0|1",
    "f64.OP to_f64 x same y",
    "f64.CMP to_f64 x same y",
    "int.OP to_int x same y",
    "int.to_i64 int.OP to_int x same y",
    "f64.to_i64 to_f64 x",
    "f64.single to_f64 x",
];

const INTS: &[&str] = &[
    "i64.OP to_i64 x same y",
    "i64.CMP to_i64 x same y",
    "f64.CMP to_f64 x same y",
    "to_i64|to_f64 OP x c|y",
    "to_i64 SHIFT x s",
    "i64.to_int to_i64 x",
    "i64.to_f64 to_i64 x",
];

const DOUBLES: &[&str] = &[
    "SIGN SIGN x",
    "SIGN OP x x|y",
    "mul sqrt x it",
    "mul|div SIGN x same y",
    "CMP 0 SIGN x",
    "CMP SIGN x 0|c",
    "CMP neg x same y",
    "OP x neg y",
    "single OP x y",
    "single OP single x same y",
    "mul|div x|1 div 1 y",
    "to_i64 OP x c",
    "i64.to_f64 to_i64 x",
];

const CLASSES: [(&str, &str); 8] = [
    ("CMP", "lt|lt|le|le|eq|eq|ult"),
    ("ADD", "add|sub"),
    ("DIV", "quot|quot|div|div|uquot"),
    ("REM", "rem|rem|mod|urem"),
    ("BIT", "and|or|xor"),
    ("SHIFT", "shl|shl|shr|ushr"),
    ("SIGN", "abs|neg|sqrt|single"),
    ("OP", "add|sub|mul|quot|div|rem"),
];

/// One law while it is made into commands.
struct Instance<'a> {
    words: SplitWhitespace<'static>,
    ty: &'a Ty,
    inputs: &'a [Atom],
    /// The seeds of `c` and `d`. One seed gives one literal of each type.
    literals: [u64; 2],
    counts: [i64; 2],
    last: Option<Application>,
}

#[derive(Clone)]
struct Application {
    primitive: Primitive,
    operands: Vec<Atom>,
    result: Atom,
}

impl Generator {
    /// Computes one law on some inputs of a type. Only its result is observed, so its parts have one use each.
    pub(super) fn law(&mut self, ty: &Ty, inputs: &[Atom]) {
        let own: &[&[&str]] = if *ty == Ty::F64 {
            &[ANY_NUMBERS, DOUBLES]
        } else if *ty == Ty::I64 {
            &[ANY_NUMBERS, WHOLE_NUMBERS, I64S]
        } else {
            &[&ANY_NUMBERS[..12], &WHOLE_NUMBERS[..8], INTS]
        };
        let law = self.pick(&own.concat());
        let mut literals = [self.rng.u64(..), self.rng.u64(..)];
        let mut counts = [0; 2].map(|_| self.pick(&[1, 1, 2, 3, 8, 16, 24, 31, 32, 32, 33, 48, 56, 63, 64]));
        if self.chance(25) {
            literals[1] = literals[0];
            counts[1] = counts[0];
        }
        let mut instance = Instance { words: law.split_whitespace(), ty, inputs, literals, counts, last: None };
        self.expression(&mut instance, ty);
        debug_assert!(instance.words.next().is_none(), "`{law}` has words left over");

        let last = instance.last.expect("a law applies a primitive");
        self.push(last.result, number_type(last.primitive.result()).expect("it is numeric"));
        if self.chance(25) {
            self.lookalike(last.primitive, last.operands);
        }
    }

    fn expression(&mut self, instance: &mut Instance, wanted: &Ty) -> Atom {
        let alternatives: Vec<_> = instance.words.next().expect("a law has all its operands").split('|').collect();
        let primitives: Vec<_> = alternatives.iter().flat_map(|word| primitives_named(word, instance)).collect();
        let Some(primitive) = self.rng.choice(primitives) else {
            let word = self.pick(&alternatives);
            return self.leaf(word, instance, wanted);
        };
        let mut operands = Vec::new();
        for parameter in primitive.parameters() {
            operands.push(self.expression(instance, &number_type(parameter).expect("it is numeric")));
        }
        let result = self.apply_safely(primitive, &operands);
        instance.last = Some(Application { primitive, operands, result });
        result
    }

    fn leaf(&mut self, word: &str, instance: &Instance, wanted: &Ty) -> Atom {
        let whole = match word {
            "x" | "y" | "z" if wanted != instance.ty => return self.number_variable(wanted),
            "x" => return instance.inputs[0],
            "y" => return instance.inputs[1],
            "z" => return instance.inputs[2],
            "it" => return instance.last.as_ref().expect("`it` follows a primitive").result,
            "c" => return self.literal_from(instance.literals[0], wanted),
            "d" => return self.literal_from(instance.literals[1], wanted),
            "s" => instance.counts[0],
            "t" => instance.counts[1],
            "m" => self.pick(&[1, 7, 31, 31, 63, 127, 0xff, 0xffff, 0x7fff_ffff, 0xffff_ffff, 0xffff_ffff]),
            number => number.parse().expect("any other word of a law is a number"),
        };
        if *wanted == Ty::F64 {
            Operand::F64((whole as f64).to_bits()).into()
        } else if *wanted == Ty::Int {
            int(whole)
        } else {
            raw(whole)
        }
    }

    fn literal_from(&mut self, seed: u64, ty: &Ty) -> Atom {
        let outer = std::mem::replace(&mut self.rng, fastrand::Rng::with_seed(seed));
        let literal = match self.rng.u8(..10) {
            0..5 => self.tempting_literal(ty),
            _ if *ty == Ty::F64 => self.literal(ty),
            // Two of these overflow when a pass adds or multiplies them.
            5..8 => {
                let large = [i64::MAX, i64::MAX, i64::MIN, (1 << 32) + 1, 3 << 61, boundary_i64(&mut self.rng)];
                if *ty == Ty::Int { int(self.pick(&large)) } else { raw(self.pick(&large)) }
            }
            _ => self.literal(ty),
        };
        self.rng = outer;
        literal
    }
}

fn primitives_named(word: &str, instance: &Instance) -> Vec<Primitive> {
    if word == "same" {
        return vec![instance.last.as_ref().expect("`same` follows a primitive").primitive];
    }
    let own_prefix = if *instance.ty == Ty::Int {
        "int"
    } else if *instance.ty == Ty::I64 {
        "i64"
    } else {
        "f64"
    };
    let (prefix, name) = word.split_once('.').unwrap_or((own_prefix, word));
    let names = CLASSES.iter().find(|(class, _)| *class == name).map_or(name, |(_, members)| members);
    names.split('|').filter_map(|name| Primitive::named(&format!("{prefix}.{name}"))).collect()
}
