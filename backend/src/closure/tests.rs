use super::*;
use crate::testing::{bound, parse, plan_of};

fn names<'a>(program: &'a Program, vars: &[Var]) -> Vec<&'a str> {
    vars.iter().map(|&var| program.name(var)).collect()
}

/// Checks the role of a bound variable, and what it needs from outside.
#[track_caller]
fn expect(plan: &Plan, name: &str, role: Role, free: &[&str]) {
    let var = bound(plan.program, name);
    assert_eq!(plan.role(var), role, "the role of `{name}`");
    assert_eq!(names(plan.program, plan.free(var)), free, "what `{name}` needs");
}

#[test]
fn a_return_point_is_a_label_in_a_bracketed_program() {
    let program = parse(
        "let id(x, r) = r(x) in
         let outer(a, s) = let j(b) = let c = int.add(a, b) in s(c) in id(a, j) in
         outer(1, k)",
    );
    let plan = plan_of(&program);
    expect(&plan, "id", Role::Lifted, &[]);
    expect(&plan, "j", Role::Label, &["a"]);
    assert_eq!(names(&program, &plan.functions()), ["id", "outer", "k"]);
    assert_eq!(names(&program, &plan.inputs(bound(&program, "outer"))), ["a"]);
}

#[test]
fn a_closure_holds_its_raw_variables_first_and_no_tokens() {
    let program = parse(
        "let make(a, n: i64, w: world, r) =
           let f(x, s) = let y = int.shl(a, n) in let z = print(w, y) in s(x) in r(f)
         in let w = world() in let j(g) = g(0, k) in make(1, 2i64, w, j)",
    );
    let plan = plan_of(&program);
    expect(&plan, "f", Role::Dynamic, &["n", "a"]);
    assert_eq!(names(&program, &plan.inputs(bound(&program, "f"))), ["f", "x"]);
}

#[test]
fn a_function_is_lifted_only_over_a_few_variables() {
    let program = parse(
        "let outer(a, b, c, d, r) =
           let few(s) = let x = int.add(a, b) in s(x) in
           let many(t) = let y = int.add(c, d) in few(t) in
           let j(z) = many(r) in
           many(j)
         in outer(1, 2, 3, 4, k)",
    );
    let plan = plan_of(&program);
    expect(&plan, "few", Role::Lifted, &["a", "b"]);
    expect(&plan, "many", Role::Dynamic, &["a", "b", "c", "d"]);
    expect(&plan, "j", Role::Label, &["many"]);
}

#[test]
fn members_of_a_lifted_group_need_what_the_others_need() {
    let program = parse(
        "let outer(a, b, r) =
           let rec ping(n, s) = case n of { 0 -> s(a) | _ -> pong(0, s) }
           and pong(m, t) = case m of { 0 -> t(b) | _ -> ping(0, t) } in
           let j(z) = ping(z, r) in
           ping(1, j)
         in outer(1, 2, k)",
    );
    let plan = plan_of(&program);
    expect(&plan, "ping", Role::Lifted, &["a", "b"]);
    expect(&plan, "pong", Role::Lifted, &["a", "b"]);
    expect(&plan, "j", Role::Label, &["a", "b"]);
    assert_eq!(names(&program, &plan.inputs(bound(&program, "pong"))), ["m", "a", "b"]);
}

#[test]
fn a_closed_thunk_is_static_only_at_the_top_level() {
    let program = parse(
        "data Box = Box(lazy int)
         let lazy top(r) = r(1) in
         let f(s) = let box = Box(top) in let lazy inner(t) = force top(t) in force inner(s) in
         let n = int.add(1, 2) in
         let lazy late(u) = u(n) in
         f(k)",
    );
    let plan = plan_of(&program);
    expect(&plan, "top", Role::Static, &[]);
    expect(&plan, "box", Role::Static, &[]);
    expect(&plan, "inner", Role::Dynamic, &[]);
    expect(&plan, "late", Role::Dynamic, &["n"]);
}

#[test]
fn what_is_live_includes_what_a_label_needs() {
    let program = parse(
        "let f(a, b, unused, r) = let j(x) = let y = int.add(a, x) in r(y) in let c = int.add(b, b) in j(c) in
         f(1, 2, 3, k)",
    );
    let plan = plan_of(&program);
    let spine: Vec<CommandId> = program.spine(plan.body(bound(&program, "f"))).collect();
    assert_eq!(names(&program, &plan.live(spine[1])), ["a", "b"]);
    assert_eq!(names(&program, &plan.live(spine[2])), ["a", "c"]);
}
