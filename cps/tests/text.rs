//! The text form and the scope check.

use kontra_cps::{Binding, Command, Notation, Program, Span, Type, Value, check_closed, check_scope, parse, print};

fn reprint(source: &str, notation: Notation) -> String {
    print(&parse(source).unwrap(), notation)
}

/// Checks that a source is refused with a message that has these words, and that the error points at `quoted`.
#[track_caller]
fn assert_refused(source: &str, words: &str, quoted: &str) {
    let fault = match parse(source) {
        Ok(program) => check_closed(&program).unwrap_err(),
        Err(fault) => fault,
    };
    assert!(fault.message.contains(words), "{fault}");
    assert_eq!(&source[fault.span.range()], quoted);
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
fn a_variable_shadows_a_constructor_only_in_its_scope() {
    let printed = reprint("data T = A let f(A) = k(A) in f(A)", Notation::Let);
    assert_eq!(printed, "data T = A\n\nlet f(A_1) = k(A_1) in\nf(A)\n");
}

#[test]
fn keywords_of_the_extensions_stay_usable_as_variables() {
    let source = "let rec(lazy, case) = case(lazy) in\nlet force(data) = rec(data, k) in\nforce(1)\n";
    assert_eq!(reprint(source, Notation::Let), source);
}

#[test]
fn faults_have_a_place() {
    assert_refused("let f(x) = g(x) in f(1)", "`g` is not bound", "g(x)");
    assert_refused("k(1 2)", "expected `,` or `)`, but found `2`", "2");
    assert_refused("let x = int.add(1) in k(x)", "takes 2 arguments, but is given 1", "int.add(1)");
    assert_refused("data T = C(lazy lazy int) k(1)", "not `lazy`", "lazy lazy int");
    assert_refused("data T = A data T = B k(1)", "there is already a type `T`", "T");
    assert_refused("k(9223372036854775808i64)", "out of range", "9223372036854775808i64");
    assert_refused("version 3 k(1)", "expected version 1 or 2, but found `3`", "3");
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
    let f = program.var("f");
    let x = program.var("x");
    let body = program.add(Command::Jump(f, vec![x.into()]), Span::default());
    let binding = Binding::new(f, Value::Continuation(vec![x], program.root()));
    let root = program.add(Command::Let(binding, body), Span::default());
    program.set_root(root);
    assert_eq!(check_scope(&program).unwrap_err().message, "`x` is used outside its scope");
}

#[test]
fn hints_are_printed_under_version_2_and_their_words_can_still_be_names() {
    let hinted = "version 2\nlet noinline f(x) = k(x) in\nlet weak poly lazy t(r) = r(1) in\nforce t(f)\n";
    let plain = "let inline(weak) = k(weak) in\nlet lazy weak(r) = r(1) in\nforce weak(inline)\n";
    for text in [hinted, plain] {
        assert_eq!(kontra_cps::print(&kontra_cps::parse(text).unwrap(), kontra_cps::Notation::Let), text);
    }
    assert_refused("let inline x = int.add(1, 2) in k(x)", "only a continuation or a thunk can have a hint", "inline");
}

#[test]
fn the_holes_of_each_signature_are_numbered_from_one() {
    let mut program = parse("let rec f(x, y, z) = f(x, y, z) in k()").unwrap();
    let member = program[program.root()].bindings()[0].var;
    program.set_signature(member, Some(Type::Not(vec![Type::Hole(7127), Type::Hole(3), Type::Hole(7127)])));
    let text = print(&program, Notation::Let);
    assert!(text.contains("¬(_1, _2, _1)"), "{text}");
}
