//! Each primitive means to a proof what it means to the interpreter. A new one fails here until it is handled.

use super::{HAS_SOLVER, Verdict, compare_texts, options};
use crate::Behaviour;
use crate::compare::logic::{Chooser, Finding, Path, Solver, Sort, Term, Terms, is_arithmetic};
use crate::generate::{boundary_double, boundary_i64, boundary_int};
use fastrand::Rng;
use kontra_cps::{Atom, IBig, Operand, Primitive, Program, parse};

/// How many special numbers each sort has, and how many random operands a primitive is given besides.
const SPECIALS: usize = 5;
const SAMPLES: usize = 40;

/// The encodings of these leave the result open on some operands.
const INEXACT: [Primitive; 8] = [
    Primitive::IntGcd,
    Primitive::IntAnd,
    Primitive::IntOr,
    Primitive::IntXor,
    Primitive::IntShl,
    Primitive::IntShr,
    Primitive::IntBits,
    Primitive::IntToF64,
];

/// One of the special numbers, or else a random one.
fn draw(rng: &mut Rng, program: &mut Program, sort: Sort, special: Option<usize>) -> Operand {
    let integer = special.map(|number| [0, -1, i64::MIN, 7, -3][number]);
    let double = special.map(|number| [0.0, -0.0, f64::NAN, f64::INFINITY, -2.5][number]);
    match sort {
        Sort::Int => program.integer(integer.map_or_else(|| boundary_int(rng), IBig::from)),
        Sort::I64 => Operand::I64(integer.unwrap_or_else(|| boundary_i64(rng))),
        Sort::F64 => Operand::F64(double.unwrap_or_else(|| boundary_double(rng)).to_bits()),
    }
}

fn constant(terms: &mut Terms, program: &Program, literal: Operand) -> Term {
    match literal {
        Operand::Int(value) => terms.int(value),
        Operand::Big(id) => terms.int(program[id].clone()),
        Operand::I64(value) => terms.i64(value),
        Operand::F64(bits) => terms.f64(bits),
        Operand::Var(_) | Operand::Constructor(_) | Operand::Bytes(_) | Operand::Refl => panic!("it is no number"),
        _ => kontra_cps::support::unknown_variant(literal),
    }
}

fn is_nan(literal: Operand) -> bool {
    matches!(literal, Operand::F64(bits) if f64::from_bits(bits).is_nan())
}

/// An input that the path makes equal to a constant, so that it is the solver that computes with it.
fn disguise(path: &mut Path, constant: Term) -> Term {
    let input = path.input(path.terms.sort(constant));
    let is_equal = same_bits(path.terms, input, constant);
    assert_eq!(path.branch(is_equal), Ok(true));
    input
}

fn same_bits(terms: &mut Terms, left: Term, right: Term) -> Term {
    match terms.sort(left) {
        Sort::Int => terms.apply(Primitive::IntEq, &[left, right]),
        Sort::I64 => terms.apply(Primitive::I64Eq, &[left, right]),
        Sort::F64 => {
            let bits = [terms.apply(Primitive::F64ToBits, &[left]), terms.apply(Primitive::F64ToBits, &[right])];
            terms.apply(Primitive::I64Eq, &bits)
        }
    }
}

/// Some operations, applied to disguised constants.
struct Batch<'a> {
    path: Path<'a>,
    program: Program,
    /// That each result is the interpreter's.
    agreement: Term,
    count: usize,
}

impl Batch<'_> {
    /// Adds `primitives[1](primitives[0](operands…), more…)`, and so on, unless the interpreter gives no result.
    /// `operand` gives the literal for a position, and whether to disguise it.
    fn add(&mut self, primitives: &[Primitive], mut operand: impl FnMut(&mut Program, usize, Sort) -> (Operand, bool)) {
        let mut previous: Option<(Operand, Term)> = None;
        let mut has_open_bits = false;
        for &primitive in primitives {
            let mut literals: Vec<Atom> = previous.iter().map(|&(literal, _)| literal.into()).collect();
            let mut operands: Vec<Term> = previous.iter().map(|&(_, term)| term).collect();
            for (position, ty) in primitive.parameters().iter().enumerate().skip(operands.len()) {
                let (literal, is_disguised) = operand(&mut self.program, position, Sort::of(ty).unwrap());
                let term = constant(self.path.terms, &self.program, literal);
                literals.push(literal.into());
                operands.push(if is_disguised { disguise(&mut self.path, term) } else { term });
            }
            let Some(result) = primitive.fold(&mut self.program, &literals) else { return };
            if has_open_bits && primitive == Primitive::F64ToBits {
                return;
            }
            let keeps_bits = matches!(primitive, Primitive::F64Neg | Primitive::F64Abs | Primitive::F64FromBits);
            has_open_bits = is_nan(result) && (has_open_bits || !keeps_bits);
            previous = Some((result, self.path.terms.apply(primitive, &operands)));
        }

        let (expected, term) = previous.unwrap();
        let terms = &mut *self.path.terms;
        let agrees = if has_open_bits {
            let is_number = terms.apply(Primitive::F64Eq, &[term, term]);
            terms.apply_to_i64(Primitive::I64Eq, is_number, 0)
        } else {
            let expected = constant(terms, &self.program, expected);
            same_bits(terms, term, expected)
        };
        self.agreement = terms.apply(Primitive::I64And, &[self.agreement, agrees]);
        self.count += 1;
    }

    /// Whether the agreement can have this value.
    fn can_be(&mut self, agreement: i64) -> bool {
        let is_opposite = self.path.terms.apply_to_i64(Primitive::I64Eq, self.agreement, 1 - agreement);
        match self.path.refute(&[is_opposite]) {
            Finding::Never => false,
            Finding::At(_) => true,
            Finding::Unknown(doubt) => panic!("{doubt}"),
        }
    }
}

/// Checks that the solver admits the interpreter's results, and that it admits no others if the encodings are exact.
fn check_batch(solver: &mut Solver, primitives: &[Primitive], fill: impl FnOnce(&mut Batch)) {
    let mut terms = Terms::default();
    let truth = terms.i64(1);
    let mut untried = Vec::new();
    // On this trail every condition holds.
    let trail = vec![1; 1000];
    let path = Path::new(&mut terms, Chooser::Exhaustive { solver, trail, untried: &mut untried });
    let mut batch = Batch { path, program: Program::new(), agreement: truth, count: 0 };
    fill(&mut batch);
    assert!(batch.count > 0, "{primitives:?} was not tried");
    assert!(batch.can_be(1), "{primitives:?} excludes a result of the interpreter");
    if !primitives.iter().any(|primitive| INEXACT.contains(primitive)) {
        assert!(!batch.can_be(0), "{primitives:?} admits a result that the interpreter does not give");
    }
}

fn arithmetic() -> impl Iterator<Item = Primitive> {
    Primitive::ALL.iter().copied().filter(|&primitive| is_arithmetic(primitive))
}

#[test]
fn each_arithmetic_primitive_is_encoded_as_the_interpreter_computes_it() {
    if !*HAS_SOLVER {
        return;
    }
    let mut rng = Rng::with_seed(1);
    let mut solver = Solver::new(options());
    for primitive in arithmetic() {
        check_batch(&mut solver, &[primitive], |batch| {
            for sample in 0..SPECIALS * SPECIALS + SAMPLES {
                let is_special = sample < SPECIALS * SPECIALS;
                batch.add(&[primitive], |program, position, sort| {
                    let special =
                        if is_special { Some([sample % SPECIALS, sample / SPECIALS][position]) } else { None };
                    // A constant on the right is encoded apart.
                    (draw(&mut rng, program, sort, special), position == 0 || is_special || sample % 2 == 0)
                });
            }
        });
    }
}

/// The rewrites of terms look at a conversion and what is next to it.
#[test]
fn conversions_compose_as_in_the_interpreter() {
    if !*HAS_SOLVER {
        return;
    }
    let mut rng = Rng::with_seed(2);
    let mut solver = Solver::new(options());
    let conversions = [Primitive::IntToI64, Primitive::I64ToInt, Primitive::F64ToBits];
    for inner in arithmetic() {
        for outer in arithmetic() {
            let has_conversion = conversions.contains(&outer) || inner == Primitive::I64ToInt;
            let is_two_shifts = inner == Primitive::I64Ushr && outer == inner;
            if *inner.result() != outer.parameters()[0] || !(has_conversion || is_two_shifts) {
                continue;
            }
            // No rewrite looks at these, and the solver is slow to convert a result that is left open.
            let is_bitwise = matches!(inner, Primitive::IntAnd | Primitive::IntOr | Primitive::IntXor);
            if INEXACT.contains(&inner) && !is_bitwise {
                continue;
            }
            check_batch(&mut solver, &[inner, outer], |batch| {
                for sample in 0..SAMPLES / 2 {
                    batch.add(&[inner, outer], |program, position, sort| {
                        let special = if sample < SPECIALS { Some(sample) } else { None };
                        (draw(&mut rng, program, sort, special), position == 0 || sample % 3 == 0)
                    });
                }
            });
        }
    }
}

#[test]
fn a_constant_factor_or_divisor_is_encoded_as_the_interpreter_computes_it() {
    if !*HAS_SOLVER {
        return;
    }
    let mut rng = Rng::with_seed(4);
    let mut solver = Solver::new(options());
    let constants = [1.0, -1.0, 2.0, 0.5, -8.0, 3.0, 0.0, f64::MIN_POSITIVE, 2f64.powi(1023), f64::INFINITY];
    for (primitive, constant_position) in [(Primitive::F64Mul, 0), (Primitive::F64Mul, 1), (Primitive::F64Div, 1)] {
        check_batch(&mut solver, &[primitive], |batch| {
            for constant in constants.repeat(10) {
                batch.add(&[primitive], |program, position, sort| {
                    let is_constant = position == constant_position;
                    let random = draw(&mut rng, program, sort, None);
                    (if is_constant { Operand::F64(constant.to_bits()) } else { random }, !is_constant)
                });
            }
        });
    }
}

#[test]
fn operations_on_the_results_of_comparisons_are_those_on_words() {
    if !*HAS_SOLVER {
        return;
    }
    let mut rng = Rng::with_seed(3);
    let mut solver = Solver::new(options());
    for outer in [Primitive::I64And, Primitive::I64Or, Primitive::I64Xor, Primitive::I64Eq] {
        let primitives = [Primitive::I64Lt, outer];
        check_batch(&mut solver, &primitives, |batch| {
            for _ in 0..SAMPLES {
                batch.add(&primitives, |_, position, _| (Operand::I64(rng.i64(0..3)), position == 0));
            }
        });
    }
}

/// Between them these use every other primitive. `x` is an `i64` to print, and `t` a thunk.
const PROGRAMS: [&str; 11] = [
    "let v = world.assume() in let x = world.sync(v) in X let x = print(w, 5) in X",
    "let n = argument.count(w) in let x = i64.ushr(n, 31i64) in X",
    "let b = int.decimal(-120) in let x = bytes.length(b) in X let x = bytes.get8(w, b, 0i64) in X",
    "let c = cell.new(w, &1) in let d = cell.new(w, &1) in let x = cell.set(w, d, &2) in X \
     let x = cell.same(c, d) in X let x = cell.same(c, c) in X let t = cell.get(w, c) in T let t = cell.get(w, d) in T",
    "let a = array.new(w, 3i64, &1) in let x = array.set(w, a, 2i64, &2) in X let b = array.clone(w, a) in \
     let x = array.set(w, b, 0i64, &3) in let x = array.length(b) in X let x = array.same(a, b) in X \
     let x = array.same(a, a) in X let t = array.get(w, a, 0i64) in T let t = array.get(w, b, 0i64) in T \
     let t = array.get(w, b, 2i64) in T",
    "let a = bytes.new(w, 17i64) in let x = bytes.set64(w, a, 1i64, -81985529216486896i64) in X \
     let b = bytes.clone(w, a) in let x = bytes.set8(w, b, 9i64, 511i64) in X let x = bytes.get64(w, a, 1i64) in X \
     let x = bytes.get64(w, b, 1i64) in X let x = bytes.get8(w, b, 15i64) in X let x = bytes.get64(w, b, 0i64) in X",
    "let c = !cell.new(w, 1) in let d = !cell.new(w, 1) in let x = !cell.set(w, c, 2) in X let x = !cell.same(c, d) in X \
     let n = !cell.get(w, c) in let a = !array.new(w, 2i64, n) in let b = !array.clone(w, a) in \
     let x = !array.set(w, b, 1i64, 5) in let x = !array.length(b) in X let x = !array.same(a, b) in X \
     let n = !array.get(w, a, 1i64) in let x = int.to_i64(n) in X",
    "let a = bytes.new(w, 16i64) in let x = bytes.setf64(w, a, 1i64, 2.5) in let x = bytes.get64(w, a, 1i64) in X \
     let d = bytes.getf64(w, a, 1i64) in let x = f64.to_i64(d) in X",
    "let a = bytes.new(w, 8i64) in let x = bytes.set32(w, a, 1i64, -2i64) in let x = bytes.set16(w, a, 3i64, 65537i64) in \
     let x = bytes.get32(w, a, 1i64) in X let x = bytes.get16(w, a, 2i64) in X",
    "let x = bytes.get8(w, \"ab\", 1i64) in X let x = bytes.length(\"abc\") in X",
    "let p = equal.sym(≡) in let p = equal.trans(p, p) in let q = equal.apply(≡, p) in let h = equal.head(q) in \
     let p = equal.argument(q) in let n = cast(4, p) in let t = cell.new(w, &n) in let t = cell.get(w, t) in T",
];

#[test]
fn each_other_primitive_is_proved_to_do_what_the_interpreter_does() {
    for statements in PROGRAMS {
        // Each `T` opens a continuation, which is closed after the end.
        let forces = statements.matches('T').count();
        let body = statements.replace('X', "let n = i64.to_int(x) in let u = print(w, n) in");
        let body = body.replace('T', "let j(n) = let u = print(w, n) in");
        let text = format!("let w = world() in {body} k(){}", " in force t(j)".repeat(forces));

        let behaviour = Behaviour::of(&parse(&text).unwrap(), 1000);
        assert_eq!(behaviour.end, Ok(()), "{text}");
        let output = String::from_utf8(behaviour.output).unwrap();
        let prints: String = output.lines().map(|line| format!("let u = print(w, {line}) in ")).collect();
        let comparison = compare_texts(&text, &format!("let w = world() in {prints} k()"), options());
        assert_eq!(comparison.verdict(), Verdict::Proved, "{text}\n{comparison}");
    }

    // The program's arguments are not modelled, so nothing is proved past one.
    let reads_argument = "let w = world() in let b = argument.get(w, 0i64) in k()";
    assert_eq!(compare_texts(reads_argument, "k()", options()).verdict(), Verdict::Tested);

    // Nor is it known which thunks are evaluated.
    let tests_thunk = "let x = lazy.evaluated(&1) in k()";
    assert_eq!(compare_texts(tests_thunk, "k()", options()).verdict(), Verdict::Tested);

    let all = format!("{} {reads_argument} {tests_thunk}", PROGRAMS.join(" "));
    for &primitive in Primitive::ALL.iter().filter(|&&primitive| primitive != Primitive::CoercionCast) {
        assert!(
            is_arithmetic(primitive) || all.contains(&format!(" {}(", primitive.name())),
            "{primitive:?} is not tried"
        );
    }
}

#[test]
fn an_index_or_a_size_is_out_of_range_where_the_interpreter_says() {
    let uses = [
        "array.new(w, N, &0)",
        "bytes.new(w, N)",
        "int.shl(0, N)",
        "int.shl(1, N)",
        "array.get(w, a, N)",
        "array.set(w, a, N, &1)",
        "bytes.get8(w, b, N)",
        "bytes.set8(w, b, N, 0i64)",
        "bytes.get64(w, b, N)",
        "bytes.set64(w, b, N, 0i64)",
    ];
    let start = "let w = world() in let a = array.new(w, 2i64, &0) in let b = bytes.new(w, 15i64) in";
    for call in uses {
        for number in [-1, 0, 1, 2, 14, 15, 1i64 << 31] {
            let text = format!("{start} let x = {} in k()", call.replace('N', &format!("{number}i64")));
            let is_in_range = Behaviour::of(&parse(&text).unwrap(), 10).end.is_ok();
            let expected = if is_in_range { Verdict::Proved } else { Verdict::Tested };
            assert_eq!(compare_texts(&text, "k()", options()).verdict(), expected, "{text}");
        }
    }
}
