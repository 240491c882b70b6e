//! These tests pass without `z3` too. They then expect `tested` in place of `proved`, and skip what only it can find.

mod cases;
mod fuzz;
mod primitives;

use super::logic::Solver;
use super::{CompareOptions, Comparison, Verdict, compare};
use kontra_cps::parse;
use std::sync::LazyLock;
use std::time::Duration;

/// The limit is far off, so that a slow machine does not change a verdict.
fn options() -> CompareOptions {
    CompareOptions::new().time_limit(Duration::from_secs(600))
}

static HAS_SOLVER: LazyLock<bool> = LazyLock::new(|| {
    let is_installed = std::process::Command::new("z3").arg("--version").output().is_ok();
    let mut solver = Solver::new(options());
    solver.start();
    assert_eq!(solver.fault().is_none(), is_installed, "{:?}", solver.fault());
    is_installed
});

#[track_caller]
fn compare_texts(before: &str, after: &str, options: CompareOptions) -> Comparison {
    let read = |text: &str| parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    compare(&read(before), &read(after), options).unwrap_or_else(|error| panic!("{before}\n{after}\n{error}"))
}

#[test]
fn a_difference_shows_the_inputs_and_both_outcomes() {
    let before = "data M = N | J(int) let f(m, r) = case m of { J(x) -> r(m) | N -> r(N) } in k(f)";
    let after = "data M = J(int) | N
                 let f(m, r) = case m of { J(x) -> (case x of { 7 -> r(N) | _ -> r(m) }) | N -> r(m) } in k(f)";
    let text = compare_texts(before, after, options()).to_string();
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let expected = [
        "different",
        "the term calls k(f)",
        "the context calls f(m = J(7), r)",
        "before: the term calls r(J(7))",
        "after:  the term calls r(N)",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn without_a_solver_an_open_term_is_only_tested() {
    let before = "let f(a, r) = let b = int.add(a, a) in r(b) in k(f)";
    let after = "let f(a, r) = let b = int.mul(a, 2) in r(b) in k(f)";
    let comparison = compare_texts(before, after, options().without_solver());
    assert_eq!(comparison.verdict(), Verdict::Tested);
    assert!(comparison.to_string().contains("the solver is turned off"), "{comparison}");
}

#[test]
fn a_term_that_is_ill_typed_or_has_ambiguous_names_is_an_error() {
    let good = parse("k(1)").unwrap();
    let error = compare(&good, &parse("k(k)").unwrap(), options()).unwrap_err();
    assert!(error.notes.iter().any(|note| note.contains("second")), "{error:?}");

    let mut ambiguous = good.clone();
    let root = ambiguous.root();
    let arguments = vec![ambiguous.var("x").into()];
    ambiguous[root] = kontra_cps::Command::Jump(ambiguous.var("x"), arguments);
    assert!(compare(&ambiguous, &good, options()).unwrap_err().message.contains("two free variables"));
}

#[test]
fn a_long_term_needs_no_deep_stack() {
    let chain = |step: &str| format!("let x = int.add(0, 0) in {} k(x)", format!("let x = {step} in ").repeat(20_000));
    let comparison = compare_texts(&chain("int.add(x, 1)"), &chain("int.sub(x, -1)"), options());
    assert_eq!(comparison.verdict(), Verdict::Proved);
}
