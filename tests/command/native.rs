//! Native code against the interpreter.

use crate::Folder;
use fastrand::Rng;
use kontra::ir::{Effect, Primitive, Type};

/// What a command prints, in the interpreter and in native code, with and without a collection at every allocation.
fn agreed_output(text: &str) -> String {
    let folder = Folder::with("a.cps", text);
    let wanted = folder.prints("kontra run -O0 --interpret a.cps");
    for script in ["kontra run -O0 a.cps", "KONTRA_GC_STRESS=1 kontra run -O0 a.cps", "kontra run a.cps"] {
        assert_eq!(folder.prints(script), wanted, "{script}");
    }
    wanted
}

#[test]
fn generated_terms_pass_the_fuzzer() {
    let report = Folder::new().prints("kontra fuzz --seed 1000 --count 60 --native-every 1");
    assert!(report.ends_with("60 terms, 60 of them also run natively, 0 failed\n"), "{report}");
}

#[test]
fn the_fuzzer_makes_every_pass_fire() {
    let report = Folder::new().prints("kontra fuzz --count 1000 --native-every 0");
    assert!(!report.contains("never fired"), "{report}");
}

/// Binds a name to a random integer, of up to some thousands of digits.
fn bind_long_integer(random: &mut Rng, name: &str) -> String {
    let max_digits: usize = 1 << random.u32(..12);
    let shift = random.u32(..200);
    let sign = random.choice(["", "-"]).unwrap();
    let digits: String = (0..random.usize(1..=max_digits)).map(|_| random.digit(10)).collect();

    let shifted = if random.bool() {
        format!("int.shl({sign}1{digits}, {shift}i64)")
    } else {
        // A power of two that fills whole words. Less one, it makes long carries.
        format!("int.shl({sign}2, {}i64)", 64 * (max_digits / 16) + 63)
    };
    format!("let {name} = {shifted} in let {name} = int.sub({name}, {}) in\n", random.u8(..2))
}

/// The runtime has its own algorithms, which change with the length, and the interpreter uses a library's.
#[test]
fn long_integers_agree_with_the_interpreter() {
    const ROUNDS: usize = 60;
    const OPERATIONS: [&str; 8] =
        ["add(a, b)", "sub(a, b)", "quot(q, b)", "rem(q, b)", "gcd(p, q)", "and(a, b)", "xor(p, b)", "shr(p, 77i64)"];

    let mut random = Rng::with_seed(4);
    let mut text = String::from("let w = world() in\n");
    for _ in 0..ROUNDS {
        text += &bind_long_integer(&mut random, "a");
        text += &bind_long_integer(&mut random, "b");
        text += "let p = int.mul(a, b) in let q = int.mul(a, a) in\n";
        for operation in OPERATIONS {
            text += &format!("let x = int.{operation} in let _ = print(w, x) in\n");
        }
    }
    text += "k()";
    assert_eq!(agreed_output(&text).lines().count(), ROUNDS * OPERATIONS.len());
}

/// Nine arguments, which is more than the registers hold, pass through a chain of closures that do random arithmetic.
#[test]
fn native_arithmetic_agrees_with_the_interpreter() {
    let mut random = Rng::with_seed(1);
    let edges = ["-1", "2305843009213693951", "-2305843009213693952", "-9223372036854775808", "18446744073709551616"];
    let mut text =
        String::from("let w = world() in let call(f, a, b, c, d, e, g, h, i, j) = f(a, b, c, d, e, g, h, i, j) in\n");
    text += "let next(a, b, c, d, e, f, g, h, i) = k(a) in\n";
    for _ in 0..300 {
        // Half of the literals are at an edge of a representation. None is zero, since it may be a divisor.
        let edge = random.choice(edges).unwrap();
        let literal =
            if random.bool() { edge.to_owned() } else { ((random.i128(..) >> random.u32(..120)) | 1).to_string() };
        let operation = random.choice(["add", "sub", "mul", "mul", "quot", "rem", "gcd", "and", "or", "xor"]).unwrap();
        let operand = random.char('a'..='i');
        text += &format!(
            "let next(a, b, c, d, e, f, g, h, i) = let x = int.{operation}({operand}, {literal}) in \
             let less = int.lt(x, i) in let low = int.to_i64(x) in let both = i64.xor(low, less) in \
             let y = i64.to_int(both) in let p = print(w, x) in let q = print(w, y) in \
             call(next, x, a, b, c, d, e, f, g, y) in\n"
        );
    }
    text += "next(1, 2, 3, 4, 5, 6, 7, 8, 9)";
    assert_eq!(agreed_output(&text).lines().count(), 601);
}

/// Calls a primitive, and prints its result as an `int`.
fn call_and_print(primitive: Primitive, operands: &[&str]) -> String {
    let to_int = match primitive.result() {
        Type::Int => "",
        Type::F64 => "let x = f64.to_i64(x) in let x = i64.to_int(x) in ",
        _ => "let x = i64.to_int(x) in ",
    };
    format!("let x = {}({}) in {to_int}let _ = print(w, x) in\n", primitive.name(), operands.join(", "))
}

#[test]
fn raw_primitives_agree_with_the_interpreter_on_edge_values() {
    let mut text = String::from("let w = world() in\n");
    for &primitive in Primitive::ALL {
        let edges = match primitive.parameters().first() {
            Some(Type::I64) => ["0i64", "-1i64", "65i64", "-9223372036854775808i64"],
            Some(Type::F64) => ["0.0", "-2.5", "1e300", "0f7FF8000000000000"],
            _ => continue,
        };
        for left in edges {
            for right in edges {
                let divides_by_zero = primitive.effect() == Effect::Divides && right == "0i64";
                if !divides_by_zero {
                    text += &call_and_print(primitive, &[left, right][..primitive.parameters().len()]);
                }
            }
        }
    }
    text += "k()";
    assert!(agreed_output(&text).lines().count() > 500);
}

/// The operands are constants, which `fold` and Cranelift see, and then fields that are loaded just before their use.
#[test]
fn nans_have_the_same_bits_everywhere() {
    const EDGES: [&str; 6] =
        ["0.0", "-1.0", "0f7FF0000000000000", "0f7FF8000000000001", "0fFFF8000100000000", "0f7FF0000200000000"];
    const OPERATIONS: [&str; 8] = [
        "let x = f64.add(a, b) in",
        "let x = f64.sub(a, b) in",
        "let x = f64.mul(a, b) in",
        "let x = f64.div(a, b) in",
        "let x = f64.sqrt(a) in",
        "let x = f64.single(a) in",
        "let c = f64.neg(a) in let d = f64.neg(b) in let x = f64.mul(c, d) in",
        "let c = f64.single(a) in let d = f64.single(b) in let e = f64.add(c, d) in let x = f64.single(e) in",
    ];
    const PRINT: &str = "let bits = f64.to_bits(x) in let n = i64.to_int(bits) in let _ = print(w, n) in";

    // Each operation has a loop of its own over a list of operands, which is too long to be unrolled.
    let mut text = String::from("data Pairs = End | Pair(f64, f64, Pairs)\nlet w = world() in let pairs = End in\n");
    for left in EDGES {
        for right in EDGES {
            text += &format!("let pairs = Pair({right}, {left}, pairs) in\n");
            for operation in OPERATIONS {
                let with_constants = operation.replace("(a", &format!("({left}")).replace("b)", &format!("{right})"));
                text += &format!("{with_constants} {PRINT}\n");
            }
        }
    }
    text += "let next() = k() in\n";
    for operation in OPERATIONS {
        text += &format!(
            "let rec each(list) = case list of {{ End -> next() | Pair(b, a, _) -> {operation} {PRINT} \
             case list of {{ Pair(_, _, rest) -> each(rest) }} }} in let next() = each(pairs) in\n"
        );
    }
    text += "next()";
    assert_eq!(agreed_output(&text).lines().count(), 2 * OPERATIONS.len() * EDGES.len().pow(2));
}
