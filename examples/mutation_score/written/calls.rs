//! Calls that are taken to be pure, known or bracketed.

use super::Written;
use crate::query::{Code, Transfer, count_uses, end_of_spine, is_foreign_effect, jumps_to, resumption};
use crate::site::Site;
use kontra::ir::{Atom, Command, Representation, Span, Value};

pub const PASSES: &[Written] = &[
    // A function that takes no token may still raise, or use one that it captured.
    Written {
        name: "unused-call-dropped",
        witness: "let f(n, r) = case n of { 0 -> raise 1 | _ -> r(n) } in let next(x) = k(0) in f(0, next)",
        rewrite: |site| {
            let arguments = site.command().arguments();
            let callee = site.code_of(site.command().target()?)?;
            let returns = !jumps_to(site.program, callee.body, *callee.parameters.last()?).is_empty();
            if !returns || has_token(site, arguments) {
                return None;
            }
            site.skip_to(arguments.last()?.var()?)
        },
    },
    Written {
        name: "unused-foreign-effect-dropped",
        witness: "let x = putchar(w, 65i64) in k(0)",
        rewrite: |site| {
            let is_unused = is_foreign_effect(site.program, site.value()?) && site.uses()? == 0;
            if is_unused { site.continue_at(site.body()?) } else { None }
        },
    },
    // The same call again is given the first one's result.
    Written {
        name: "repeated-call-shared",
        witness: "let f(n, r) = let p = print(w, n) in r(n) in let next(x) = f(1, k) in f(1, next)",
        rewrite: |site| {
            let next = Code::of(site.value()?)?;
            let Command::Jump(callee, arguments) = &site.program[end_of_spine(site.program, site.id)] else {
                return None;
            };
            let repeat = end_of_spine(site.program, next.body);
            let (continuation, inputs) = site.program[repeat].arguments().split_last()?;
            let is_same = site.program[repeat].target() == Some(*callee) && arguments.starts_with(inputs);
            if !is_same || resumption(site.program, site.id, Transfer::Call)?.body != next.body {
                return None;
            }
            let jump = Command::Jump(continuation.var()?, next.parameters.into_iter().map(Atom::from).collect());
            site.at(repeat).set(jump)
        },
    },
    // Every known call passes the same constant, but the function escapes.
    Written {
        name: "constant-argument-of-escaping-function",
        witness: "let f(n, r) = r(n) in let apply(g) = g(2, k) in let next(x) = apply(f) in f(1, next)",
        rewrite: |site| {
            let binding = site.binding()?;
            let code = Code::of(&binding.value)?;
            let calls = jumps_to(site.program, site.id, binding.var);
            let first_arguments = site.program[*calls.first()?].arguments();
            let position = (0..first_arguments.len()).find(|&position| {
                let constant = first_arguments[position];
                constant.var().is_none()
                    && calls.iter().all(|&call| site.program[call].arguments()[position] == constant)
            })?;
            let constant = first_arguments[position];
            site.program.replace(code.body, code.parameters[position], constant);
            Some(())
        },
    },
    // `f(x, y) = g(y, x)` is taken for an eta redex.
    Written {
        name: "eta-ignores-order",
        witness: "let g(a, b) = k(a) in let f(x, y) = g(y, x) in f(1, 2)",
        rewrite: |site| {
            let Value::Continuation(parameters, body) = site.value()? else { return None };
            let Command::Jump(target, arguments) = &site.program[*body] else { return None };
            let passes_all = parameters.iter().all(|&parameter| arguments.contains(&parameter.into()));
            if passes_all && arguments.len() == parameters.len() { site.forward((*target).into()) } else { None }
        },
    },
    // A continuation that passes its parameters on is bypassed, with the effects that it has first.
    Written {
        name: "eta-ignores-effects",
        witness: "let f(x) = let p = print(w, 1) in k(x) in f(2)",
        rewrite: |site| {
            let Value::Continuation(parameters, body) = site.value()? else { return None };
            let (_, rest) = site.program[*body].group()?;
            let Command::Jump(target, arguments) = &site.program[rest] else { return None };
            let passes_on = parameters.iter().map(|&parameter| Atom::from(parameter)).eq(arguments.iter().copied());
            if passes_on { site.forward((*target).into()) } else { None }
        },
    },
    // A function that drops its own continuation for another is taken to return as usual.
    Written {
        name: "escape-made-return",
        witness: "let escape(x, abandoned) = k(x) in let next(x) = k(0) in escape(1, next)",
        rewrite: |site| {
            let Value::Continuation(parameters, body) = site.value()? else { return None };
            let [_, .., own] = parameters[..] else { return None };
            let end = end_of_spine(site.program, *body);
            let [result] = *site.program[end].arguments() else { return None };
            if site.program.representation(own) != Representation::Word || count_uses(site.program, *body, own) > 0 {
                return None;
            }
            site.at(end).set(Command::Jump(own, vec![result]))
        },
    },
    // A function that has one `r(constant)` is taken to give that constant, although it also passes `r` on.
    Written {
        name: "constant-result-ignores-tail-calls",
        witness: "let g(r) = r(2) in let f(n, r) = case n of { 0 -> r(1) | _ -> g(r) } in
                  let next(x) = k(x) in f(1, next)",
        rewrite: |site| {
            let callee = site.code_of(site.command().target()?)?;
            let [only_return] = jumps_to(site.program, callee.body, *callee.parameters.last()?)[..] else {
                return None;
            };
            let [constant] = *site.program[only_return].arguments() else { return None };
            let continuation = site.command().arguments().last()?.var()?;
            if constant.var().is_some() {
                return None;
            }

            // The call is still made, and what it returns is ignored.
            let ignored = site.program.fresh("result", site.program.representation_of(constant), Span::default());
            let body = site.program.add_near(site.id, Command::Jump(continuation, vec![constant]));
            let next = site.emit_continuation(Code { parameters: vec![ignored], body });
            site.command_mut().substitute(|var| if var == continuation { next.into() } else { var.into() });
            Some(())
        },
    },
];

fn has_token(site: &Site, arguments: &[Atom]) -> bool {
    arguments.iter().any(|&argument| site.program.representation_of(argument) == Representation::World)
}
