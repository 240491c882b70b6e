//! The command, from outside.

use std::process::{Command, Output};

fn kontra(arguments: &[&str], file: &str, text: &str, stress: bool) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_kontra"));
    command.current_dir(&folder).env("KONTRA_GC_STRESS", if stress { "1" } else { "0" });
    command.args(arguments).arg(file).output().unwrap()
}

fn printed(arguments: &[&str], file: &str, text: &str, stress: bool) -> String {
    let output = kontra(arguments, file, text, stress);
    assert!(output.status.success(), "{text}\n{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn examples_print_what_they_say() {
    for entry in std::fs::read_dir("examples").unwrap().map(Result::unwrap) {
        let (name, text) = (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap());
        let wanted = text.lines().find_map(|line| line.strip_prefix("-- prints: ")).unwrap();
        for (mode, stress) in [("--interpret", false), ("-O0", false), ("-O", true), ("--strategy=need", true)] {
            assert_eq!(printed(&["run", mode], &name, &text, stress).trim(), wanted, "{name} {mode}");
        }
    }
}

#[test]
fn faults_are_reported_with_status_1() {
    for (file, text, wanted) in [
        ("a.cps", "let f(g) = g(g) in k(1)", "infinite type"),
        ("a.cps", "let f(x) = x(1) in\nf(2)", "a.cps:2:1"),
        ("a.cps", "let f(x) = k(1) in f(1i64)", "cannot be i64"),
        ("a.cps", "let lazy t(r) = r(1) in k(&t)", "cannot be lazy int"),
        ("a.cps", "j(1)", "`j` is not bound"),
        ("a.cps", "let x = int.quot(1, 0) in k(x)", "division by zero"),
        ("a.cps", "let rec lazy t(r) = force t(r) in force t(k)", "needs its own value"),
        ("a.lam", "\\x. x x", "cannot contain itself"),
    ] {
        let output = kontra(&["run"], file, text, false);
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(wanted),
            "{output:?}"
        );
    }
}

#[test]
fn only_the_textbook_let_loses_polymorphism() {
    let term = "let id = λx. x in id id";
    assert_eq!(printed(&["verify"], "a.lam", term, false).matches("covers").count(), 3);
    assert_eq!(kontra(&["verify", "--strategy=value", "--textbook-let"], "a.lam", term, false).status.code(), Some(1));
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
        let operation = random.choice(["add", "sub", "mul", "mul", "quot", "rem"]).unwrap();
        let operand = random.char('a'..='i');
        text += &format!(
            "let next(a, b, c, d, e, f, g, h, i) = let x = int.{operation}({operand}, {literal}) in \
             let less = int.lt(x, i) in let low = int.to_i64(x) in let both = i64.xor(low, less) in \
             let y = i64.to_int(both) in let p = print(w, x) in let q = print(w, y) in \
             call(next, x, a, b, c, d, e, f, g, y) in\n"
        );
    }
    text += "next(1, 2, 3, 4, 5, 6, 7, 8, 9)";
    let wanted = printed(&["run", "--interpret"], "a.cps", &text, false);
    assert_eq!(wanted.lines().count(), 601);
    for stress in [false, true] {
        assert_eq!(printed(&["run"], "a.cps", &text, stress), wanted);
    }
}

#[test]
fn a_function_prints_its_type() {
    assert_eq!(printed(&["run"], "a.lam", "λx. x", false), "a -> a\n");
}

#[test]
fn raw_primitives_agree_with_the_interpreter_on_edge_values() {
    use kontra_cps::{Primitive, Type};
    let edges = |ty: &Type| match ty {
        Type::I64 => ["0i64", "-1i64", "65i64", "-9223372036854775808i64"],
        _ => ["0.0", "-2.5", "1e300", "0f7FF8000000000000"],
    };
    let mut text = String::from("let w = world() in\n");
    for primitive in Primitive::ALL.iter().filter(|one| matches!(one.parameters().first(), Some(Type::I64 | Type::F64)))
    {
        let (name, values) = (primitive.name(), edges(&primitive.parameters()[0]));
        for pair in values.iter().flat_map(|&a| values.map(|b| [a, b])) {
            if pair[1] == "0i64" && matches!(name, "i64.quot" | "i64.rem") {
                continue;
            }
            text += &format!("let x = {name}({}) in ", pair[..primitive.parameters().len()].join(", "));
            text += if primitive.result() == Type::F64 { "let x = f64.to_i64(x) in " } else { "" };
            text += if primitive.result() == Type::Int { "" } else { "let x = i64.to_int(x) in " };
            text += "let _ = print(w, x) in\n";
        }
    }
    text += "k()";
    assert_eq!(printed(&["run"], "a.cps", &text, false), printed(&["run", "--interpret"], "a.cps", &text, false));
}
