//! Thunks that are evaluated too early, too often or not at all.

use super::Written;
use crate::edit::instantiate;
use crate::query::{
    Code, binds, bound_variables, contains, end_of_spine, forces, is_division, is_load, is_print, is_raise, is_store,
    is_thunk,
};
use crate::site::{Fired, Site};
use kontra::ir::{Command, CommandId, Primitive, Value, Var};

/// A thunk of at most this many commands looks cheap enough to speculate or to copy.
const SMALL: usize = 6;

pub const PASSES: &[Written] = &[
    // A small thunk is evaluated at once, although it may stop, raise or read what changes later.
    Written {
        name: "division-speculated",
        witness: "let lazy t(r) = let x = int.quot(1, 0) in r(x) in k(0)",
        rewrite: |site| speculate(site, |command| binds(command, is_division)),
    },
    Written {
        name: "load-speculated",
        witness: "let lazy t(r) = let x = cell.get(w, cell) in force x(r) in
                  let s = cell.set(w, cell, &1) in force t(k)",
        rewrite: |site| speculate(site, |command| binds(command, is_load)),
    },
    Written {
        name: "force-speculated",
        witness: "let lazy t(r) = raise 1 in let lazy u(r) = force t(r) in k(0)",
        rewrite: |site| speculate(site, |command| matches!(command, Command::Force(..))),
    },
    Written {
        name: "partial-case-speculated",
        witness: "let lazy t(r) = case None of { Some(x) -> r(x) } in k(0)",
        rewrite: |site| speculate(site, |command| command.arms().len() == 1),
    },
    // One arm forces the thunk, but not all do.
    Written {
        name: "strict-in-one-arm",
        witness: "let lazy t(r) = raise 1 in case 0 of { 0 -> k(0) | _ -> force t(k) }",
        rewrite: |site| {
            let thunk = bound_thunk(site)?;
            let arms = site.program[end_of_spine(site.program, site.id)].arms();
            if arms.iter().any(|arm| ends_by_forcing(site, arm.body, thunk)) { evaluate_now(site) } else { None }
        },
    },
    // The thunk is sure to be forced, but effects come first.
    Written {
        name: "strict-past-effect",
        witness: "let lazy t(r) = raise 1 in let p = print(w, 1) in force t(k)",
        rewrite: |site| if ends_by_forcing(site, site.id, bound_thunk(site)?) { evaluate_now(site) } else { None },
    },
    // The callee forces its parameter somewhere, but not on every path.
    Written {
        name: "callee-assumed-strict",
        witness: "let f(t, r) = case 0 of { 0 -> r(0) | _ -> force t(r) } in let lazy t(r) = raise 1 in f(t, k)",
        rewrite: |site| {
            let callee = site.code_of(site.command().target()?)?;
            let is_forced =
                |&parameter: &Var| contains(site.program, callee.body, |command| forces(command, parameter));
            let position = callee.parameters.iter().position(is_forced)?;
            let argument = site.command().arguments()[position];
            if argument.ready { None } else { site.force_first(argument) }
        },
    },
    // Storing a thunk does not evaluate it.
    Written {
        name: "stored-thunk-evaluated",
        witness: "let lazy t(r) = raise 1 in let s = cell.set(w, cell, t) in k(0)",
        rewrite: |site| {
            let [_, _, stored] = site.operands(Primitive::CellSet)?;
            if is_thunk(site.definition(stored)?) { site.force_first(stored) } else { None }
        },
    },
    Written {
        name: "field-evaluated",
        witness: "let lazy t(r) = raise 1 in let s = Later(t) in k(0)",
        rewrite: |site| {
            let Value::Construct(_, fields) = site.value()? else { return None };
            let field = *fields.iter().find(|&&field| site.definition(field).is_some_and(is_thunk))?;
            site.force_first(field)
        },
    },
    // A small thunk is copied to each `force`, so its effects are repeated.
    Written {
        name: "small-thunk-not-memoised",
        witness: "let lazy t(r) = let p = print(w, 1) in r(0) in let next(x) = force t(k) in force t(next)",
        rewrite: |site| {
            let Command::Force(thunk, _) = *site.command() else { return None };
            let code = site.code_of(thunk)?;
            if site.program.size_up_to(code.body, SMALL) <= SMALL { inline(site, &code) } else { None }
        },
    },
    // The thunk has one use in the text, but that may run many times.
    Written {
        name: "single-use-inlined-into-function",
        witness: "let lazy t(r) = let p = print(w, 1) in r(0) in let f(r) = force t(r) in
                  let next(x) = f(k) in f(next)",
        rewrite: |site| {
            let thunk = bound_thunk(site)?;
            let code = Code::of(site.value()?)?;
            let force = site.program.descendants(site.id).find(|&id| forces(&site.program[id], thunk))?;
            if site.uses()? != 1 {
                return None;
            }
            inline(&mut site.at(force), &code)?;
            site.continue_at(site.body()?)
        },
    },
    // A thunk that raises has no value to keep, but it keeps its exception.
    Written {
        name: "failure-not-memoised",
        witness: "let lazy t(r) = let p = print(w, 1) in raise 0 in let f(v: world, r) = force t(r) in
                  let next(x) = catch f(w, k) with recover in catch f(w, next) with recover",
        rewrite: |site| {
            let Command::Force(thunk, _) = *site.command() else { return None };
            let code = site.code_of(thunk)?;
            if is_raise(&site.program[end_of_spine(site.program, code.body)]) { inline(site, &code) } else { None }
        },
    },
    // The value is not used, but the thunk may fail.
    Written {
        name: "unused-force-dropped",
        witness: "let lazy t(r) = raise 1 in let next(x) = k(0) in force t(next)",
        rewrite: |site| {
            let Command::Force(_, continuation) = *site.command() else { return None };
            site.skip_to(continuation)
        },
    },
    // `lazy t(r) = …; force u(r)` becomes `u`, without what comes before the `force`.
    Written {
        name: "forwarder-loses-effects",
        witness: "let lazy u(r) = r(0) in let lazy t(r) = let p = print(w, 1) in force u(r) in force t(k)",
        rewrite: |site| {
            let Value::Thunk(result, body) = *site.value()? else { return None };
            let Command::Force(inner, next) = site.program[end_of_spine(site.program, body)] else { return None };
            let is_from_outside = !bound_variables(site.program, body).contains(&inner.var()?);
            if next == result && is_from_outside { site.forward(inner) } else { None }
        },
    },
    // A second `force` reuses what the first one gave. But a thunk that returns twice keeps only its first value.
    Written {
        name: "thunk-assumed-to-return-once",
        witness: "let saved = cell.new(w, &k) in
                  let lazy t(r) = let s = cell.set(w, saved, &r) in r(1) in
                  let again(r) = r(2) in
                  let first(x) =
                    let second(y) = case x of { 1 -> let r = cell.get(w, saved) in force r(again) | _ -> k(y) } in
                    force t(second)
                  in force t(first)",
        rewrite: |site| {
            let Value::Continuation(parameters, body) = site.value()? else { return None };
            let Command::Force(thunk, first) = site.program[end_of_spine(site.program, site.id)] else { return None };
            let thunk = thunk.var()?;
            if first != site.binding()?.var || site.uses()? != 1 {
                return None;
            }
            let value = parameters[0];
            let repeat = site.program.descendants(*body).find(|&id| forces(&site.program[id], thunk))?;
            let Command::Force(_, second) = site.program[repeat] else { return None };
            site.at(repeat).set(Command::Jump(second, vec![value.into()]))
        },
    },
];

/// The thunk that a plain `let` binds.
fn bound_thunk(site: &Site) -> Option<Var> {
    if is_thunk(site.value()?) { Some(site.binding()?.var) } else { None }
}

fn ends_by_forcing(site: &Site, spine: CommandId, thunk: Var) -> bool {
    forces(&site.program[end_of_spine(site.program, spine)], thunk)
}

/// Forces the thunk that is bound here as soon as it is made.
fn evaluate_now(site: &mut Site) -> Fired {
    let thunk = bound_thunk(site)?;
    let body = site.body()?;
    site.at(body).force_first(thunk.into())
}

/// Evaluates a small thunk at once if it has such a command, and neither raises nor writes in its own text.
fn speculate(site: &mut Site, is_overlooked: fn(&Command) -> bool) -> Fired {
    let Value::Thunk(_, body) = *site.value()? else { return None };
    if site.program.size_up_to(body, SMALL) > SMALL || !contains(site.program, body, is_overlooked) {
        return None;
    }
    let is_unsafe = |command: &Command| is_raise(command) || binds(command, is_store) || binds(command, is_print);
    if contains(site.program, body, is_unsafe) { None } else { evaluate_now(site) }
}

/// Replaces a `force` with a copy of the thunk's code.
fn inline(site: &mut Site, thunk: &Code) -> Fired {
    let Command::Force(_, continuation) = *site.command() else { return None };
    let copy = instantiate(site.program, thunk, &[continuation.into()]);
    site.continue_at(copy)
}
