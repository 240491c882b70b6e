//! Effects and divisions that move across a transfer of control, into a thunk, or into or out of an arm.

use super::Written;
use crate::edit::move_binding;
use crate::query::{
    Class, Code, Transfer, binds, count_uses, end_of_spine, is_allocation, is_division, is_load, is_ordered, is_print,
    is_store, is_thunk, resumption, value_of,
};
use crate::site::{Fired, Site};
use kontra::ir::{CommandId, Program, Var};

pub const PASSES: &[Written] = &[
    // A load moves down to its use, past code that may store.
    Written {
        name: "load-sunk-past-call",
        witness: "let f(r) = let s = cell.set(w, cell, &1) in r(0) in
                  let x = cell.get(w, cell) in let next(u) = force x(k) in f(next)",
        rewrite: |site| sink_past(site, is_load, Transfer::Call),
    },
    Written {
        name: "load-sunk-past-catch",
        witness: "let f(v: world, r) = let s = cell.set(v, cell, &1) in r(0) in
                  let x = cell.get(w, cell) in let next(u) = force x(k) in catch f(w, next) with recover",
        rewrite: |site| sink_past(site, is_load, Transfer::Catch),
    },
    Written {
        name: "load-sunk-into-thunk",
        witness: "let x = cell.get(w, cell) in let lazy t(r) = force x(r) in
                  let s = cell.set(w, cell, &1) in force t(k)",
        rewrite: |site| sink_into_thunk(site, is_load),
    },
    // An effect moves past code that may see it, raise, or never return.
    Written {
        name: "store-sunk-past-catch",
        witness: "let f(v: world, r) = let x = cell.get(v, cell) in force x(r) in
                  let s = cell.set(w, cell, &1) in let next(u) = k(u) in catch f(w, next) with recover",
        rewrite: |site| sink_past(site, is_store, Transfer::Catch),
    },
    Written {
        name: "store-sunk-past-force",
        witness: "let lazy t(r) = let x = cell.get(w, cell) in force x(r) in
                  let s = cell.set(w, cell, &1) in let next(u) = k(u) in force t(next)",
        rewrite: |site| sink_past(site, is_store, Transfer::Force),
    },
    Written {
        name: "print-sunk-past-force",
        witness: "let lazy t(r) = raise 0 in let p = print(w, 1) in let next(u) = k(u) in force t(next)",
        rewrite: |site| sink_past(site, is_print, Transfer::Force),
    },
    Written {
        name: "load-hoisted-above-force",
        witness: "let lazy t(r) = let s = cell.set(w, cell, &1) in r(0) in
                  let next(u) = let x = cell.get(w, cell) in force x(k) in force t(next)",
        rewrite: |site| hoist_above(site, is_load, Transfer::Force),
    },
    Written {
        name: "load-hoisted-above-catch",
        witness: "let f(v: world, r) = let s = cell.set(v, cell, &1) in r(0) in
                  let next(u) = let x = cell.get(w, cell) in force x(k) in catch f(w, next) with recover",
        rewrite: |site| hoist_above(site, is_load, Transfer::Catch),
    },
    Written {
        name: "division-hoisted-above-call",
        witness: "let f(r) = let p = print(w, 1) in r(0) in let next(u) = let x = int.quot(1, 0) in k(x) in f(next)",
        rewrite: |site| hoist_above(site, is_division, Transfer::Call),
    },
    // A call may return twice, and each return needs an object of its own.
    Written {
        name: "allocation-hoisted-above-call",
        witness: "let twice(r) = let again(n) = r(k) in r(again) in
                  let next(then) = let own = cell.new(w, &1) in
                    let x = cell.get(w, own) in let s = cell.set(w, own, &2) in force x(then) in
                  twice(next)",
        rewrite: |site| hoist_above(site, is_allocation, Transfer::Call),
    },
    // What only one arm does is done before the test.
    Written {
        name: "division-hoisted-above-guard",
        witness: "let f(n) = case n of { 0 -> k(0) | _ -> let x = int.quot(1, n) in k(x) } in f(0)",
        rewrite: |site| hoist_from_arm(site, is_division),
    },
    Written {
        name: "store-speculated",
        witness: "case 0 of { 0 -> let x = cell.get(w, cell) in
                  force x(k) | _ -> let s = cell.set(w, cell, &1) in k(2) }",
        rewrite: |site| hoist_from_arm(site, is_store),
    },
    // A division stops the program even on a path that does not use its result.
    Written {
        name: "division-sunk-into-arm",
        witness: "let f(n) = let x = int.quot(1, n) in case n of { 0 -> k(0) | _ -> k(x) } in f(0)",
        rewrite: |site| {
            if !is_division(site.value()?) || has_later_effect(site) {
                return None;
            }
            let arms = site.program[end_of_spine(site.program, site.id)].arms();
            let user = arms.iter().find(|arm| has_all_uses(site, arm.body))?.body;
            if site.uses()? > 0 { move_binding(site.program, site.id, user) } else { None }
        },
    },
    Written {
        name: "division-sunk-into-thunk",
        witness: "let x = int.quot(1, 0) in let lazy t(r) = r(x) in k(0)",
        rewrite: |site| sink_into_thunk(site, is_division),
    },
];

fn has_later_effect(site: &Site) -> bool {
    site.following().into_iter().any(|id| is_ordered(site.program, id))
}

/// Whether the variable that is bound at a site is used only inside a command.
fn has_all_uses(site: &Site, within: CommandId) -> bool {
    site.binding().map(|binding| count_uses(site.program, within, binding.var)) == site.uses()
}

/// Moves the last effect of a spine to where the spine resumes.
fn sink_past(site: &mut Site, class: Class, transfer: Transfer) -> Fired {
    if !class(site.value()?) || has_later_effect(site) {
        return None;
    }
    let next = resumption(site.program, site.id, transfer)?;
    if has_all_uses(site, next.body) { move_binding(site.program, site.id, next.body) } else { None }
}

/// Moves a binding into the one thunk that uses it.
fn sink_into_thunk(site: &mut Site, class: Class) -> Fired {
    if !class(site.value()?) || site.uses()? == 0 {
        return None;
    }
    let values = site.following().into_iter().filter_map(|id| value_of(&site.program[id]));
    let mut thunks = values.filter(|value| is_thunk(value)).filter_map(Code::of);
    let user = thunks.find(|thunk| has_all_uses(site, thunk.body))?;
    move_binding(site.program, site.id, user.body)
}

/// Whether a command is a `let` of this class that uses none of these variables.
fn is_independent(program: &Program, id: CommandId, class: Class, variables: &[Var]) -> bool {
    binds(&program[id], class) && variables.iter().all(|&var| program[id].count_uses(var) == 0)
}

/// At the `let` of the continuation where a spine resumes, moves the continuation's first binding in front of it.
fn hoist_above(site: &mut Site, class: Class, transfer: Transfer) -> Fired {
    let next = Code::of(site.value()?)?;
    if !is_independent(site.program, next.body, class, &next.parameters) || has_later_effect(site) {
        return None;
    }
    if resumption(site.program, site.id, transfer)?.body != next.body {
        return None;
    }
    move_binding(site.program, next.body, site.id)
}

/// Moves the first binding of an arm in front of the `case`.
fn hoist_from_arm(site: &mut Site, class: Class) -> Fired {
    let mut arms = site.command().arms().iter();
    let source = arms.find(|arm| is_independent(site.program, arm.body, class, arm.pattern.fields()))?.body;
    move_binding(site.program, source, site.id)
}
