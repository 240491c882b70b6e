//! Native code against the interpreter.

use crate::Folder;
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
    assert!(
        report.ends_with("60 terms, 60 of them also run natively, 0 failed\n") && !report.contains(" 0.0%"),
        "{report}"
    );
}

/// The runtime has its own algorithms, which change with the length, and the interpreter uses a library's.
#[test]
fn long_integers_agree_with_the_interpreter() {
    let (mut random, mut text) = (fastrand::Rng::with_seed(4), String::from("let w = world() in\n"));
    for _ in 0..60 {
        for name in ["a", "b"] {
            let (length, shift, sign) = (1 << random.u32(..12), random.u32(..200), random.choice(["", "-"]).unwrap());
            let digits = String::from_iter((0..random.usize(1..=length)).map(|_| random.digit(10)));
            // Powers of two, less one, make long carries.
            let start = if random.bool() {
                format!("{sign}1{digits}, {shift}")
            } else {
                format!("{sign}2, {}", 64 * (length / 16) + 63)
            };
            text +=
                &format!("let {name} = int.shl({start}i64) in let {name} = int.sub({name}, {}) in\n", random.u8(..2));
        }
        text += "let p = int.mul(a, b) in let q = int.mul(a, a) in\n";
        for operation in [
            "add(a, b)",
            "sub(a, b)",
            "quot(q, b)",
            "rem(q, b)",
            "gcd(p, q)",
            "and(a, b)",
            "xor(p, b)",
            "shr(p, 77i64)",
        ] {
            text += &format!("let x = int.{operation} in let _ = print(w, x) in\n");
        }
    }
    assert_eq!(agreed_output(&(text + "k()")).lines().count(), 480);
}

/// Nine arguments, which is more than the registers hold, pass through a chain of closures that do random arithmetic.
#[test]
fn native_arithmetic_agrees_with_the_interpreter() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = ["-1", "2305843009213693951", "-2305843009213693952", "-9223372036854775808", "18446744073709551616"];
    let mut text =
        String::from("let w = world() in let call(f, a, b, c, d, e, g, h, i, j) = f(a, b, c, d, e, g, h, i, j) in\n");
    text += "let next(a, b, c, d, e, f, g, h, i) = k(a) in\n";
    for _ in 0..300 {
        let literal = match random.choice(edges).filter(|_| random.bool()) {
            Some(edge) => edge.to_owned(),
            None => (random.i128(..) >> random.u32(..120) | 1).to_string(),
        };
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

#[test]
fn raw_primitives_agree_with_the_interpreter_on_edge_values() {
    let edges = |ty: &Type| match ty {
        Type::I64 => ["0i64", "-1i64", "65i64", "-9223372036854775808i64"],
        _ => ["0.0", "-2.5", "1e300", "0f7FF8000000000000"],
    };
    let mut text = String::from("let w = world() in\n");
    for primitive in Primitive::ALL.iter().filter(|one| matches!(one.parameters().first(), Some(Type::I64 | Type::F64)))
    {
        let (name, values) = (primitive.name(), edges(&primitive.parameters()[0]));
        for pair in values.iter().flat_map(|&a| values.map(|b| [a, b])) {
            if pair[1] == "0i64" && primitive.effect() == Effect::Divides {
                continue;
            }
            text += &format!("let x = {name}({}) in ", pair[..primitive.parameters().len()].join(", "));
            text += if *primitive.result() == Type::F64 { "let x = f64.to_i64(x) in " } else { "" };
            text += if *primitive.result() == Type::Int { "" } else { "let x = i64.to_int(x) in " };
            text += "let _ = print(w, x) in\n";
        }
    }
    text += "k()";
    assert!(agreed_output(&text).lines().count() > 500);
}
