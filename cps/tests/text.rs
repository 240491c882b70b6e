//! The text form and the scope check.

use kontra_cps::*;

fn reprint(source: &str, notation: Notation) -> String {
    print(&parse(source).unwrap(), notation)
}

fn fault(source: &str) -> (String, &str) {
    let fault = parse(source).and_then(|program| check_closed(&program)).unwrap_err();
    (fault.message, &source[fault.span.range()])
}

const EVERYTHING: &str = "\
data Rose a = Rose(a, lazy (List (Rose a)), ¬(i64, ¬a))
data List a = Nil | Cons(a, List a)
foreign putchar(world, i32) -> i32

let done(w: world, x: f64) = k(-100000000000000000000) in
let w_1 = world() in
let rec ones = Cons(1, ones)
and lazy `>>=`(r) = r(Nil)
and spin(n: i64) =
  case n of {
  | 0i64 -> done(w_1, 0f7FF0000000000000)
  | _ ->
    let c = putchar(w_1, n) in
    done(w_1, -1.5e-7)
  }
in
force &ones(k)
";

#[test]
fn every_construct_survives_both_notations() {
    assert_eq!(reprint(EVERYTHING, Notation::Let), EVERYTHING);
    let back = reprint(&reprint(EVERYTHING, Notation::Thielecke), Notation::Let);
    assert_eq!(back, EVERYTHING);
}

#[test]
fn a_let_is_not_recursive_and_may_shadow() {
    assert_eq!(reprint("let k(x) = k(x) in k(1)", Notation::Let), "let k_1(x) = k(x) in\nk_1(1)\n");
    assert_eq!(reprint("j⟨1⟩ { j⟨x⟩ = j⟨x⟩ }", Notation::Let), "let j_1(x) = j(x) in\nj_1(1)\n");
}

#[test]
fn keywords_of_the_extensions_stay_usable_as_variables() {
    let source = "let rec(lazy, case) = case(lazy) in\nlet force(data) = rec(data, k) in\nforce(1)\n";
    assert_eq!(reprint(source, Notation::Let), source);
}

#[test]
fn faults_have_a_place() {
    assert_eq!(fault("let f(x) = g(x) in f(1)"), ("`g` is not bound".into(), "g(x)"));
    assert_eq!(fault("k(1 2)"), ("expected `,` or `)`, but found `2`".into(), "2"));
    assert_eq!(fault("let x = int.add(1) in k(x)").1, "int.add(1)");
    assert_eq!(fault("data T = C(lazy lazy int) k(1)").1, "lazy lazy int");
    assert_eq!(fault("data T = A data T = B k(1)").0, "there is already a type `T`");
    assert_eq!(fault("k(9223372036854775808i64)").1, "9223372036854775808i64");
    assert_eq!(fault("version 2 k(1)").0, "expected version 1, but found `2`");
}

#[test]
fn a_truncated_program_is_refused() {
    for (end, _) in EVERYTHING.trim_end().char_indices() {
        assert!(parse(&EVERYTHING[..end]).is_err(), "{}", &EVERYTHING[..end]);
    }
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let source = "let j(x) = ".repeat(50_000) + "k(x)" + &" in j(1)".repeat(50_000);
    let program = parse(&reprint(&source, Notation::Thielecke)).unwrap();
    assert_eq!(check_scope(&program), Ok(vec![program.halt()]));
}

#[test]
fn the_scope_check_refuses_an_escaped_parameter() {
    let mut program = Program::new();
    let [f, x] = ["f", "x"].map(|name| program.fresh(name, Representation::Word, Span::default()));
    let body = program.add(Command::Jump(f, vec![x.into()]), Span::default());
    let binding = Binding::new(f, Value::Continuation(vec![x], program.root()));
    let root = program.add(Command::Let(binding, body), Span::default());
    program.set_root(root);
    assert_eq!(check_scope(&program).unwrap_err().message, "`x` is used outside its scope");
}
