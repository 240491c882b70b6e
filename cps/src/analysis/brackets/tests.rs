use super::{Brackets, check_bracketed, check_pure};
use crate::analysis::testing::{program, var};

fn purity(text: &str) -> Option<bool> {
    Brackets::of(&program(text)).map(|brackets| brackets.is_pure())
}

#[test]
fn return_points_and_return_parameters_are_locals() {
    let program = program("let f(x, r) = r(x) in let j(y) = k(y) in f(1, j)");
    let brackets = Brackets::of(&program).unwrap();
    let locals = ["f", "x", "r", "j", "y", "k"].map(|name| brackets.is_local(var(&program, name)));
    assert_eq!(locals, [false, false, true, true, false, true]);
}

#[test]
fn dead_code_that_captures_a_local_is_a_label() {
    let program = program("let dead(x) = g(1, k) in k(0)");
    assert!(Brackets::of(&program).unwrap().is_local(var(&program, "dead")));
}

#[test]
fn free_variables_that_meet_only_each_other_may_be_captured() {
    assert_eq!(purity("let f(x, r) = g(y) in f(1, k)"), Some(true));
}

#[test]
fn a_pure_program_only_passes_its_token() {
    assert_eq!(purity("let w = world() in let f(v: world, r) = (let u = print(v, 1) in r(0)) in f(w, k)"), Some(true));
    assert_eq!(purity("let w = world() in let f(r) = (let u = print(w, 1) in r(0)) in f(k)"), Some(false));
    assert_eq!(purity("let f(r) = (let w = world() in r(0)) in f(k)"), Some(false));
}

#[test]
fn a_pure_division_is_preferred() {
    // Either `f` or `j` is a label, and `f` comes first.
    assert_eq!(purity("let f(x) = raise 0 in let j(y) = (let w = world() in raise 0) in f(j)"), Some(true));
}

/// Undecided definitions `f1` to `f{count}`, each inside the one before. The innermost uses a label that `f{binder}`
/// binds, and `f{function}` is passed to something that turns out to be a label.
fn nest(count: usize, binder: usize, function: usize) -> String {
    let mut text = String::new();
    for depth in 1..=count {
        text.push_str(&format!("let f{depth}(x) = "));
        if depth == binder {
            text.push_str("let label() = raise 0 in ");
        }
    }
    text.push_str("label()");
    for depth in (1..=count).rev() {
        if depth == function {
            text.push_str(&format!(" in let u(y) = k(0) in u(f{depth})"));
        } else {
            text.push_str(" in raise 0");
        }
    }
    text
}

#[test]
fn a_capture_makes_labels_of_just_the_definitions_that_it_crosses() {
    for count in 1..=17 {
        for binder in 1..=count {
            for function in 1..=count {
                let text = nest(count, binder, function);
                assert_eq!(purity(&text).is_some(), function <= binder, "{text}");
            }
        }
    }
}

/// One implication for each variable and each definition that captures it would make 200 million.
#[test]
fn deep_undecided_nesting_is_not_quadratic() {
    let count = 20_000;
    let mut text: String = (0..count).map(|n| format!("let f{n}(x{n}) = let g{n}(y) = raise 0 in ")).collect();
    text.push_str("case 0 of {");
    text.extend((0..count).map(|n| format!("| {n} -> g{n}(x{n})")));
    text.push('}');
    text.push_str(&" in raise 0".repeat(count));
    assert_eq!(purity(&text), Some(true));
}

/// Checks the message of a program that is not pure, and the text at its place.
#[track_caller]
fn assert_blames(text: &str, message: &str, place: &str) {
    let error = check_pure(&program(text)).unwrap_err();
    assert_eq!(error.message, message);
    assert_eq!(&text[error.span.range()], place);
}

#[test]
fn a_captured_local_is_blamed() {
    assert_blames(
        "let callcc(f, r) = (let escape(x, d) = r(x) in f(escape, r)) in callcc(g, k)",
        "`r` is a local, but the function `escape` captures it",
        "r(x)",
    );
    assert_blames("let lazy t(r) = k(1) in force t(k)", "`k` is a local, but the thunk `t` captures it", "k(1)");
}

#[test]
fn a_local_that_is_used_as_a_value_is_blamed() {
    assert_blames(
        "data B = B(¬int) let f(x, r) = (let b = B(r) in raise b) in f(1, k)",
        "`r` is a local, but it is stored in a constructor",
        "b = B(r)",
    );
    assert_blames("let j() = raise 0 in k(j)", "`j` is a local, but it is passed last to the local `k`", "k(j)");
}

#[test]
fn a_function_without_a_return_continuation_is_blamed_with_its_reasons() {
    let text = "let fail(e) = raise e in let f(x, r) = case x of { 0 -> r(1) | _ -> fail(x) } in f(1, k)";
    let error = check_bracketed(&program(text)).unwrap_err();
    assert_eq!(error.message, "`fail` is a local, but the function `f` captures it");
    assert_eq!(&text[error.span.range()], "fail(x)");
    let labels: Vec<&str> = error.labels.iter().map(|(_, label)| label.as_str()).collect();
    assert_eq!(labels[0], "`fail` is a local, since a jump passes it the value `x` last");
    assert!(error.notes.iter().any(|note| note.contains("must take a return continuation")));

    assert_blames(
        "data B = B(¬int) let rec b = B(fail) and fail(e) = raise e in k(b)",
        "`fail` is a local, but it is stored in a constructor",
        "b = B(fail)",
    );
}

#[test]
fn each_misuse_of_a_token_is_blamed() {
    assert_blames(
        "let w = world() in let f(r) = (let u = print(w, 1) in r(0)) in f(k)",
        "the function `f` captures the token `w`",
        "u = print(w, 1)",
    );
    assert_blames(
        "let lazy t(r) = (let w = world() in r(0)) in force t(k)",
        "the thunk `t` makes the token `w`",
        "w = world()",
    );
    assert_blames(
        "data B = B(world) let w = world() in let b = B(w) in k(0)",
        "a constructor holds the token `w`",
        "b = B(w)",
    );
}

#[test]
fn a_breach_that_no_choice_avoids_is_blamed_first() {
    // One of `f` and `j` must be a function, but `g` is one for sure.
    let text = "let w = world() in let f(x) = (let u = print(w, 1) in raise 0) in \
                let j(y) = (let u = print(w, 2) in raise 0) in let g(r) = (let u = print(w, 3) in r(0)) in f(j)";
    assert_blames(text, "the function `g` captures the token `w`", "u = print(w, 3)");
}
