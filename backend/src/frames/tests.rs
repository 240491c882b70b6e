use super::Frames;
use crate::testing::{bound, parse};
use kontra_cps::analysis::Brackets;

/// Of some functions of a program that is not bracketed, those that return through the stack.
fn on_stack<'a>(source: &str, functions: &[&'a str]) -> Vec<&'a str> {
    let mut program = parse(source);
    assert!(Brackets::of(&program).is_none());
    let frames = Frames::choose(&mut program, None);
    let occurrences = kontra_cps::analysis::Occurrences::of(&program);
    let returns = |name: &&str| {
        let definition = occurrences.definition(&program, bound(&program, name)).unwrap();
        frames.locals.contains(*definition.code().unwrap().0.last().unwrap())
    };
    functions.iter().copied().filter(returns).collect()
}

const CALLCC: &str = "let callcc(f, r) = let escape(v, unused) = r(v) in f(escape, r) in";
const DEEP: &str = "let rec deep(n, g, s) = case n of { 0 -> g(n, s) | _ -> let j(x) = s(n) in deep(0, g, j) } in";

#[test]
fn only_the_callers_of_a_capture_leave_the_stack() {
    let source = format!(
        "{CALLCC} {DEEP}
         let id(y, t) = t(y) in
         let body(exit, u) = u(1) in
         let caller(m, p) = let after(z) = deep(z, id, p) in callcc(body, after) in
         caller(1, k)"
    );
    assert_eq!(on_stack(&source, &["callcc", "caller", "deep", "id"]), ["deep", "id"]);
}

#[test]
fn a_function_that_only_escapes_stays_on_the_stack() {
    let source = format!("{CALLCC} {DEEP} let body(exit, u) = deep(5, exit, u) in callcc(body, k)");
    assert_eq!(on_stack(&source, &["callcc", "deep", "escape"]), ["deep", "escape"]);
}

#[test]
fn what_may_call_a_capturing_function_leaves_the_stack() {
    let source = format!("{DEEP} let capture(y, r) = let c(v, unused) = r(v) in c(y, r) in deep(5, capture, k)");
    assert_eq!(on_stack(&source, &["deep", "capture"]), [""; 0]);
}

#[test]
fn a_thunk_that_may_escape_has_its_frame_on_the_heap() {
    let source = "let done(a) = k(a) in
                  let lazy plain(r) = r(1) in
                  let lazy leaves(s) = done(2) in
                  let j(x) = force leaves(done) in force plain(j)";
    assert_eq!(on_stack(source, &["plain", "leaves"]), ["plain"]);
}
