//! Writes a question about terms in SMT-LIB.
//!
//! Where a primitive has no exact encoding, the part that is missing is an uninterpreted function. That admits the true
//! result along with others, so `unsat` is still a proof, and `sat` is only a lead.

use super::term::{Node, Sort, Term, Terms};
use kontra_cps::support::unknown_variant;
use kontra_cps::{IBig, Primitive};
use std::collections::BTreeSet;

/// A question with more terms than this is not asked, since the solver would not answer it in time.
const MAX_TERMS: usize = 20_000;
/// Shifts and lengths of an `int` are exact up to this many bits, which covers all that a word can hold.
const EXACT_BITS: usize = 65;
/// A constant shift or mask of an `int` is written as arithmetic if it has at most this many bits.
const MAX_CONSTANT_BITS: usize = 4096;

const WORD: &str = "(_ BitVec 64)";
const TO_DOUBLE: &str = "(_ to_fp 11 53)";

const RELATIONS: [(Primitive, &str); 10] = [
    (Primitive::IntEq, "="),
    (Primitive::IntLt, "<"),
    (Primitive::IntLe, "<="),
    (Primitive::I64Eq, "="),
    (Primitive::I64Lt, "bvslt"),
    (Primitive::I64Le, "bvsle"),
    (Primitive::I64Ult, "bvult"),
    (Primitive::F64Eq, "fp.eq"),
    (Primitive::F64Lt, "fp.lt"),
    (Primitive::F64Le, "fp.leq"),
];

/// What some primitives are on operands that can only be 0 or 1.
const CONNECTIVES: [(Primitive, &str); 4] =
    [(Primitive::I64And, "and"), (Primitive::I64Or, "or"), (Primitive::I64Xor, "xor"), (Primitive::I64Eq, "=")];

/// That an `i64` is not zero, or that it is.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub(super) condition: Term,
    pub(super) holds: bool,
}

/// The commands that ask whether some facts can all hold.
pub(super) struct Question {
    pub(super) text: String,
    /// The inputs that it mentions.
    pub(super) inputs: Vec<Term>,
}

impl Question {
    /// It is `None` if it would be too large.
    pub(super) fn of(terms: &Terms, facts: &[Fact]) -> Option<Self> {
        let mut needed = BTreeSet::new();
        let mut worklist: Vec<Term> = facts.iter().map(|fact| fact.condition).collect();
        while let Some(term) = worklist.pop() {
            if needed.insert(term) {
                worklist.extend(terms.node(term).operands());
            }
            if needed.len() > MAX_TERMS {
                return None;
            }
        }

        // Each term is named by a `let`, after its operands.
        let mut encoder = Encoder {
            terms,
            needed: &needed,
            declarations: BTreeSet::new(),
            conjuncts: Vec::new(),
            truths: BTreeSet::new(),
        };
        let mut bindings = String::new();
        for &term in &needed {
            let expression = match encoder.formula(term) {
                Some(formula) => {
                    bindings += &format!("(let (({} {formula}))\n", formula_name(term));
                    encoder.truths.insert(term);
                    truth(formula_name(term))
                }
                None => encoder.expression(term),
            };
            bindings += &format!("(let (({} {expression}))\n", name(term));
        }
        for fact in facts {
            let formula = encoder.is_not_zero(fact.condition);
            encoder.conjuncts.push(if fact.holds { formula } else { format!("(not {formula})") });
        }

        // The default tactic is the strongest, but takes ten times as long to start.
        let is_linear = needed.iter().all(|&term| is_linear(terms.node(term)));
        let search = if is_linear { "smt" } else { "default" };
        let tactic = format!("(then simplify solve-eqs {search})");
        let declarations: String = encoder.declarations.into_iter().collect();
        let conjuncts = encoder.conjuncts.join(" ");
        let closing = ")".repeat(needed.len() + encoder.truths.len());
        let text =
            format!("{declarations}(assert {bindings}(and true {conjuncts}){closing})\n(check-sat-using {tactic})");
        let inputs = needed.into_iter().filter(|&term| matches!(terms.node(term), Node::Input(..))).collect();
        Some(Self { text, inputs })
    }
}

fn name(term: Term) -> String {
    format!("t{}", term.0)
}

fn formula_name(term: Term) -> String {
    format!("p{}", term.0)
}

/// The constant that stands for a term which the solver chooses.
pub(super) fn constant_name(term: Term) -> String {
    format!("x{}", term.0)
}

fn is_linear(node: &Node) -> bool {
    let Node::Apply(primitive, _) = node else { return true };
    matches!(
        primitive,
        Primitive::IntAdd
            | Primitive::IntSub
            | Primitive::IntEq
            | Primitive::IntLt
            | Primitive::IntLe
            | Primitive::I64Eq
            | Primitive::I64Lt
            | Primitive::I64Le
            | Primitive::I64Ult
            | Primitive::I64And
    )
}

fn word(value: i64) -> String {
    format!("#x{value:016x}")
}

fn integer(value: &IBig) -> String {
    if *value < IBig::ZERO { format!("(- {})", -value) } else { value.to_string() }
}

fn double(value: f64) -> String {
    format!("({TO_DOUBLE} {})", word(value.to_bits().cast_signed()))
}

fn power_of_two(exponent: usize) -> IBig {
    IBig::ONE << exponent
}

fn truth(condition: String) -> String {
    format!("(ite {condition} {} {})", word(1), word(0))
}

/// The result of the first arm whose condition holds.
fn first_that_holds(arms: impl Iterator<Item = (String, String)>, otherwise: &str) -> String {
    let mut text = String::new();
    let mut count = 0;
    for (condition, result) in arms {
        text += &format!("(ite {condition} {result} ");
        count += 1;
    }
    text + otherwise + &")".repeat(count)
}

/// How many zero bits a word has before its first one, when its bits are read in this order.
fn count_zeros(operand: &str, positions: impl Iterator<Item = u32>) -> String {
    let arms =
        positions.zip(0..).map(|(bit, count)| (format!("(= ((_ extract {bit} {bit}) {operand}) #b1)"), word(count)));
    first_that_holds(arms, &word(64))
}

/// `i64.quot`, `i64.div` or `i64.uquot`.
fn quotient(primitive: Primitive, a: &str, b: &str) -> String {
    if primitive == Primitive::I64Uquot {
        return format!("(bvudiv {a} {b})");
    }
    if primitive == Primitive::I64Quot {
        return format!("(bvsdiv {a} {b})");
    }
    let zero = word(0);
    let rounds_down = format!("(and (distinct (bvsrem {a} {b}) {zero}) (bvslt (bvxor {a} {b}) {zero}))");
    format!("(bvsub (bvsdiv {a} {b}) {})", truth(rounds_down))
}

/// The product of a double and a constant.
fn scale(operand: &str, factor: f64) -> String {
    if factor == 1.0 {
        operand.into()
    } else if factor == -1.0 {
        format!("(fp.neg {operand})")
    } else if factor == 2.0 {
        format!("(fp.add RNE {operand} {operand})")
    } else {
        format!("(fp.mul RNE {operand} {})", double(factor))
    }
}

/// Whether a double is a power of two, and its reciprocal is one too.
fn has_exact_reciprocal(value: f64) -> bool {
    let has_no_fraction = value.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
    has_no_fraction && value.is_normal() && value.recip().is_normal()
}

/// `operand & mask`, as a sum with one part for each run of ones in the mask.
fn mask_with(operand: &str, mask: &IBig) -> String {
    if *mask < IBig::ZERO {
        return format!("(- {operand} {})", mask_with(operand, &!mask));
    }
    let has_bit = |position: usize| (mask >> position) & IBig::ONE == IBig::ONE;
    let low_bits = |count: usize| format!("(mod {operand} {})", power_of_two(count));
    let mut sum = String::from("(+ 0 0");
    let mut position = 0;
    while power_of_two(position) <= *mask {
        let start = position;
        while has_bit(position) {
            position += 1;
        }
        if position > start {
            sum += &format!(" (- {} {})", low_bits(position), low_bits(start));
        }
        position += 1;
    }
    sum + ")"
}

struct Encoder<'a> {
    terms: &'a Terms,
    /// The terms of the question.
    needed: &'a BTreeSet<Term>,
    declarations: BTreeSet<String>,
    /// What must hold.
    conjuncts: Vec<String>,
    /// The terms that can only be 0 or 1. Each is named as a formula too, which the solver handles far better.
    truths: BTreeSet<Term>,
}

impl Encoder<'_> {
    /// The formula that says that a term is 1, if it can only be 0 or 1.
    fn formula(&self, term: Term) -> Option<String> {
        if let Some(value @ (0 | 1)) = self.terms.as_i64(term) {
            return Some((value == 1).to_string());
        }
        let Node::Apply(primitive, operands) = self.terms.node(term) else { return None };
        let [left, right] = operands[..] else { return None };
        let operator_in = |table: &[(Primitive, &'static str)]| Some(table.iter().find(|(own, _)| own == primitive)?.1);
        if let Some(connective) = operator_in(&CONNECTIVES)
            && self.truths.contains(&left)
            && self.truths.contains(&right)
        {
            return Some(format!("({connective} {} {})", formula_name(left), formula_name(right)));
        }
        Some(format!("({} {} {})", operator_in(&RELATIONS)?, name(left), name(right)))
    }

    fn is_not_zero(&self, term: Term) -> String {
        if self.truths.contains(&term) { formula_name(term) } else { format!("(distinct {} {})", name(term), word(0)) }
    }

    fn expression(&mut self, term: Term) -> String {
        match self.terms.node(term) {
            Node::Int(value) => integer(value),
            Node::I64(value) => word(*value),
            Node::F64(bits) => double(f64::from_bits(*bits)),
            Node::Input(_, sort) => self.constant(term, if *sort == Sort::Int { "Int" } else { WORD }),
            Node::Apply(primitive, operands) => self.primitive(term, *primitive, operands),
            Node::Call(function, operands) => {
                let function = format!("c{}", function.as_u32());
                self.declare(&function, &vec![WORD; operands.len()].join(" "), WORD);
                let operands: Vec<String> = operands.iter().map(|&operand| name(operand)).collect();
                if operands.is_empty() { function } else { format!("({function} {})", operands.join(" ")) }
            }
        }
    }

    fn constant(&mut self, term: Term, sort: &str) -> String {
        let constant = constant_name(term);
        self.declare(&constant, "", sort);
        constant
    }

    fn declare(&mut self, function: &str, parameters: &str, result: &str) {
        self.declarations.insert(format!("(declare-fun {function} ({parameters}) {result})\n"));
    }

    fn primitive(&mut self, term: Term, primitive: Primitive, operands: &[Term]) -> String {
        let first = operands[0];
        let last = operands[operands.len() - 1];
        let a = name(first);
        let b = name(last);
        let count = format!("(bvand {b} {})", word(63));
        match primitive {
            // Integers of any size. The solver's `div` and `mod` agree with ours if the dividend is not negative.
            Primitive::IntAdd => format!("(+ {a} {b})"),
            Primitive::IntSub => format!("(- {a} {b})"),
            Primitive::IntMul => format!("(* {a} {b})"),
            Primitive::IntQuot => format!("(ite (>= {a} 0) (div {a} {b}) (- (div (- {a}) {b})))"),
            Primitive::IntRem => format!("(ite (>= {a} 0) (mod {a} {b}) (- (mod (- {a}) {b})))"),
            Primitive::IntGcd => {
                self.declare("gcd", "Int Int", "Int");
                let general = format!("(gcd (abs {a}) (abs {b}))");
                format!("(ite (or (= {b} 0) (= {a} {b})) (abs {a}) (ite (= {a} 0) (abs {b}) {general}))")
            }
            Primitive::IntAnd => self.conjunction(first, last),
            Primitive::IntOr => format!("(- (+ {a} {b}) {})", self.conjunction(first, last)),
            Primitive::IntXor => format!("(- (+ {a} {b}) (* 2 {}))", self.conjunction(first, last)),
            Primitive::IntShl => self.shift("*", "shl", first, last),
            Primitive::IntShr => self.shift("div", "shr", first, last),
            Primitive::IntBits => {
                self.declare("bits", "Int", WORD);
                let arms =
                    (0..=EXACT_BITS).map(|bits| (format!("(< (abs {a}) {})", power_of_two(bits)), word(bits as i64)));
                first_that_holds(arms, &format!("(bits (abs {a}))"))
            }
            Primitive::IntToI64 => format!("((_ int2bv 64) {a})"),
            Primitive::IntToF64 => {
                self.declare("nearest", "Int", WORD);
                let fits = format!("(and (<= (- {limit}) {a}) (< {a} {limit}))", limit = power_of_two(63));
                format!("(ite {fits} ({TO_DOUBLE} RNE ((_ int2bv 64) {a})) ({TO_DOUBLE} (nearest {a})))")
            }

            // Raw integers.
            Primitive::I64Add => format!("(bvadd {a} {b})"),
            Primitive::I64Sub => format!("(bvsub {a} {b})"),
            Primitive::I64Mul => format!("(bvmul {a} {b})"),
            Primitive::I64Quot | Primitive::I64Div | Primitive::I64Uquot => quotient(primitive, &a, &b),
            Primitive::I64Rem => self.remainder("bvsrem", Primitive::I64Quot, operands),
            Primitive::I64Mod => self.remainder("bvsmod", Primitive::I64Div, operands),
            Primitive::I64Urem => self.remainder("bvurem", Primitive::I64Uquot, operands),
            Primitive::I64And => format!("(bvand {a} {b})"),
            Primitive::I64Or => format!("(bvor {a} {b})"),
            Primitive::I64Xor => format!("(bvxor {a} {b})"),
            Primitive::I64Shl => format!("(bvshl {a} {count})"),
            Primitive::I64Shr => format!("(bvashr {a} {count})"),
            Primitive::I64Ushr => format!("(bvlshr {a} {count})"),
            Primitive::I64Popcount => {
                let bits: String =
                    (0..64).map(|bit| format!(" ((_ zero_extend 6) ((_ extract {bit} {bit}) {a}))")).collect();
                format!("((_ zero_extend 57) (bvadd{bits}))")
            }
            Primitive::I64Clz => count_zeros(&a, (0..64).rev()),
            Primitive::I64Ctz => count_zeros(&a, 0..64),
            Primitive::I64ToInt => self.widened(first),
            Primitive::I64ToF64 => format!("({TO_DOUBLE} RNE {a})"),

            // Raw doubles. The solver has only one NaN, so here operands commute. It takes minutes to see that for
            // itself, so the usual ways to write one value are all given the same text.
            Primitive::F64Add => format!("(fp.add RNE {} {})", name(first.min(last)), name(first.max(last))),
            Primitive::F64Sub => format!("(fp.sub RNE {a} {b})"),
            Primitive::F64Mul => match (self.as_double(first), self.as_double(last)) {
                (_, Some(factor)) => scale(&a, factor),
                (Some(factor), None) => scale(&b, factor),
                (None, None) => format!("(fp.mul RNE {} {})", name(first.min(last)), name(first.max(last))),
            },
            Primitive::F64Div => match self.as_double(last) {
                Some(divisor) if has_exact_reciprocal(divisor) => scale(&a, divisor.recip()),
                Some(_) | None => format!("(fp.div RNE {a} {b})"),
            },
            Primitive::F64Neg => format!("(fp.neg {a})"),
            Primitive::F64Abs => format!("(fp.abs {a})"),
            Primitive::F64Sqrt => format!("(fp.sqrt RNE {a})"),
            Primitive::F64Single => format!("({TO_DOUBLE} RNE ((_ to_fp 8 24) RNE {a}))"),
            Primitive::F64ToI64 => {
                let special_cases = [
                    (format!("(fp.isNaN {a})"), word(0)),
                    (format!("(fp.geq {a} {})", double(i64::MAX as f64)), word(i64::MAX)),
                    (format!("(fp.leq {a} {})", double(i64::MIN as f64)), word(i64::MIN)),
                ];
                first_that_holds(special_cases.into_iter(), &format!("((_ fp.to_sbv 64) RTZ {a})"))
            }
            Primitive::F64ToBits => {
                // Any bits that make this double will do, which leaves a NaN's sign and payload open.
                let bits = self.constant(term, WORD);
                self.conjuncts.push(format!("(= ({TO_DOUBLE} {bits}) {a})"));
                bits
            }
            Primitive::F64FromBits => format!("({TO_DOUBLE} {a})"),

            Primitive::IntEq
            | Primitive::IntLt
            | Primitive::IntLe
            | Primitive::I64Eq
            | Primitive::I64Lt
            | Primitive::I64Le
            | Primitive::I64Ult
            | Primitive::F64Eq
            | Primitive::F64Lt
            | Primitive::F64Le => unreachable!("a comparison is written as a formula"),
            Primitive::IntDecimal
            | Primitive::World
            | Primitive::WorldAssume
            | Primitive::WorldSync
            | Primitive::Print
            | Primitive::ArgumentCount
            | Primitive::ArgumentGet
            | Primitive::CellNew
            | Primitive::CellGet
            | Primitive::CellSet
            | Primitive::CellSame
            | Primitive::ArrayNew
            | Primitive::ArrayGet
            | Primitive::ArraySet
            | Primitive::ArrayLength
            | Primitive::ArrayClone
            | Primitive::ArraySame
            | Primitive::StrictCellNew
            | Primitive::StrictCellGet
            | Primitive::StrictCellSet
            | Primitive::StrictCellSame
            | Primitive::StrictArrayNew
            | Primitive::StrictArrayGet
            | Primitive::StrictArraySet
            | Primitive::StrictArrayLength
            | Primitive::StrictArrayClone
            | Primitive::StrictArraySame
            | Primitive::BytesNew
            | Primitive::BytesLength
            | Primitive::BytesClone
            | Primitive::BytesGet8
            | Primitive::BytesSet8
            | Primitive::BytesGet64
            | Primitive::BytesSet64
            | Primitive::BytesGet16
            | Primitive::BytesSet16
            | Primitive::BytesGet32
            | Primitive::BytesSet32
            | Primitive::BytesGetF64
            | Primitive::BytesSetF64
            | Primitive::LazyEvaluated
            | Primitive::Cast
            | Primitive::CoercionCast
            | Primitive::EqualSym
            | Primitive::EqualTrans
            | Primitive::EqualApply
            | Primitive::EqualHead
            | Primitive::EqualArgument => unreachable!("`{}` is not a function on numbers", primitive.name()),
            _ => unknown_variant(primitive),
        }
    }

    fn as_double(&self, term: Term) -> Option<f64> {
        if let Node::F64(bits) = *self.terms.node(term) { Some(f64::from_bits(bits)) } else { None }
    }

    /// A remainder. If the question has its quotient too, it is written by way of that, since the solver cannot relate
    /// the two in time.
    fn remainder(&self, operator: &str, division: Primitive, operands: &[Term]) -> String {
        let a = name(operands[0]);
        let b = name(operands[1]);
        let quotient_node = Node::Apply(division, operands.to_vec());
        if self.terms.find(&quotient_node).is_some_and(|term| self.needed.contains(&term)) {
            return format!("(bvsub {a} (bvmul {} {b}))", quotient(division, &a, &b));
        }
        format!("({operator} {a} {b})")
    }

    /// `int.and`. A constant operand is on the right.
    fn conjunction(&mut self, left: Term, right: Term) -> String {
        let a = name(left);
        let b = name(right);
        let limit = power_of_two(MAX_CONSTANT_BITS);
        if let Some(mask) = self.terms.as_int(right)
            && (-&limit..limit).contains(mask)
        {
            return mask_with(&a, mask);
        }
        self.declare("conjunction", "Int Int", "Int");
        format!("(ite (= {a} {b}) {a} (conjunction {a} {b}))")
    }

    /// A shift of an `int`, as `operator` applied to a power of two. `fallback` names the function for large counts.
    fn shift(&mut self, operator: &str, fallback: &str, value: Term, count: Term) -> String {
        let a = name(value);
        let b = name(count);
        let shifted = |count: usize| format!("({operator} {a} {})", power_of_two(count));
        if let Some(count) = self.terms.as_i64(count)
            && count <= MAX_CONSTANT_BITS as i64
        {
            return shifted(usize::try_from(count).unwrap_or(0));
        }
        self.declare(fallback, &format!("Int {WORD}"), "Int");
        let arms = (0..=EXACT_BITS).map(|count| (format!("(bvsle {b} {})", word(count as i64)), shifted(count)));
        first_that_holds(arms, &format!("({fallback} {a} {b})"))
    }

    /// `i64.to_int`. The solver is slow to convert, so two common operands are written without a conversion.
    fn widened(&mut self, operand: Term) -> String {
        let a = name(operand);
        let modulus = power_of_two(64);
        if let Node::Apply(Primitive::IntToI64, operands) = self.terms.node(operand) {
            let half = power_of_two(63);
            return format!("(- (mod (+ {} {half}) {modulus}) {half})", name(operands[0]));
        }
        if self.truths.contains(&operand) {
            return format!("(ite {} 1 0)", formula_name(operand));
        }
        format!("(- (bv2nat {a}) (ite (bvslt {a} {}) {modulus} 0))", word(0))
    }
}
