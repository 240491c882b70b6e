//! Handlers that are dropped or cover the wrong code, and raises that go to the wrong place.

use super::Written;
use crate::edit::duplicate;
use crate::literal::raw;
use crate::query::{
    Class, Code, bound_variables, contains, end_of_spine, is_ordered, is_print, is_raise, is_store, is_thunk,
};
use crate::site::{Fired, Site};
use kontra::ir::{Catch, Command, CommandId, Program, Var};

pub const PASSES: &[Written] = &[
    // The body has no `raise` of its own, but what it calls may.
    Written {
        name: "callee-cannot-raise",
        witness: "let fail(r) = raise 1 in let f(v: world, r) = fail(r) in catch f(w, k) with recover",
        rewrite: |site| {
            let body = site.code_of(site.command().as_catch()?.body)?.body;
            let may_raise = |command: &Command| matches!(command, Command::Raise(_) | Command::Force(..));
            if contains(site.program, body, may_raise) { None } else { site.drop_catch() }
        },
    },
    // The body neither raises nor calls out, but what it forces may raise.
    Written {
        name: "force-cannot-raise",
        witness: "let lazy t(r) = raise 1 in let f(v: world, r) = force t(r) in catch f(w, k) with recover",
        rewrite: |site| {
            let code = site.code_of(site.command().as_catch()?.body)?;
            let mut own = bound_variables(site.program, code.body);
            own.extend(code.parameters);
            let calls_out = |command: &Command| command.target().is_some_and(|target| !own.contains(&target));
            let may_raise = contains(site.program, code.body, |command| is_raise(command) || calls_out(command));
            if may_raise { None } else { site.drop_catch() }
        },
    },
    // The handler raises the same exception again, but it has effects first.
    Written {
        name: "cleanup-dropped",
        witness: "let f(v: world, r) = raise 1 in let h(e, v: world, r) = let p = print(v, e) in raise e in
                  catch f(w, k) with h",
        rewrite: |site| {
            let handler = site.code_of(site.command().as_catch()?.handler)?;
            let end = &site.program[end_of_spine(site.program, handler.body)];
            if *end == Command::Raise(handler.parameters[0].into()) { site.drop_catch() } else { None }
        },
    },
    // The handler only raises, but it raises another exception.
    Written {
        name: "translation-dropped",
        witness: "let f(v: world, r) = raise 1 in let h(e, v: world, r) = raise 2 in
                  let g(v: world, r) = catch f(v, r) with h in catch g(w, k) with recover",
        rewrite: |site| {
            let handler = site.code_of(site.command().as_catch()?.handler)?;
            if only_leads_to(site, handler.body, is_raise) { site.drop_catch() } else { None }
        },
    },
    // The body is a `catch` itself, but the inner handler may raise.
    Written {
        name: "outer-catch-is-redundant",
        witness: "let f(v: world, r) = raise 1 in let h(e, v: world, r) = raise 2 in
                  let g(v: world, r) = catch f(v, r) with h in catch g(w, k) with recover",
        rewrite: |site| {
            let body = site.code_of(site.command().as_catch()?.body)?.body;
            if only_leads_to(site, body, |end| end.as_catch().is_some()) { site.drop_catch() } else { None }
        },
    },
    // The body returns straight to the continuation, so the handler stays in force after it.
    Written {
        name: "continuation-moved-into-catch",
        witness: "let f(v: world, r) = r(0) in let next(x) = case x of { 0 -> raise 1 | _ -> k(x) } in
                  catch f(w, next) with recover",
        rewrite: |site| {
            let catch = site.command().as_catch()?;
            let body = copy_of(site, catch.body)?;
            site.program.replace(body.body, body.parameters[1], catch.continuation.into());
            set_body(site, catch, body)
        },
    },
    // A `raise` that ends the body becomes a jump to the handler, which then runs under its own `catch`.
    Written {
        name: "handler-runs-inside-catch",
        witness: "let f(v: world, r) = raise 1 in let h(e, v: world, r) = let p = print(v, e) in raise e in
                  catch f(w, k) with h",
        rewrite: |site| {
            let catch = site.command().as_catch()?;
            let body = copy_of(site, catch.body)?;
            jump_to_handler(site, end_of_spine(site.program, body.body), catch, &body)?;
            set_body(site, catch, body)
        },
    },
    // A `raise` in a thunk goes to the handler around the thunk's text, and not around the `force`.
    Written {
        name: "thunk-raises-to-lexical-handler",
        witness: "let f(v: world, r) = let lazy t(s) = raise 1 in let box = cell.new(v, t) in r(box) in
                  let h(e, v: world, r) = r(cell) in
                  let next(box) = let x = cell.get(w, box) in force x(k) in catch f(w, next) with h",
        rewrite: |site| {
            let catch = site.command().as_catch()?;
            let body = copy_of(site, catch.body)?;
            jump_to_handler(site, first_raise_in_thunk(site.program, body.body)?, catch, &body)?;
            set_body(site, catch, body)
        },
    },
    // The handler is specialised to the constant that the body raises, although a callee may raise another.
    Written {
        name: "exception-propagated-to-handler",
        witness: "let fail() = raise 1 in let f(v: world, r) = case 0 of { 0 -> fail() | _ -> raise 2 } in
                  catch f(w, k) with recover",
        rewrite: |site| {
            let catch = site.command().as_catch()?;
            let body = site.code_of(catch.body)?.body;
            let raises: Vec<_> = site.program.descendants(body).filter(|&id| is_raise(&site.program[id])).collect();
            let [only] = raises[..] else { return None };
            let Command::Raise(exception) = site.program[only] else { return None };
            if exception.var().is_some() {
                return None;
            }
            let handler = copy_of(site, catch.handler)?;
            site.program.replace(handler.body, handler.parameters[0], exception);
            let handler = site.emit_continuation(handler);
            site.set(Catch { handler, ..catch }.into())
        },
    },
    // The body is strict in a thunk, so the thunk is forced before the handler is in place.
    Written {
        name: "force-moved-out-of-catch",
        witness: "let lazy t(r) = raise 1 in let f(v: world, r) = force t(r) in catch f(w, k) with recover",
        rewrite: |site| {
            let body = site.code_of(site.command().as_catch()?.body)?.body;
            let Command::Force(thunk, _) = site.program[end_of_spine(site.program, body)] else { return None };
            if has_effect(site, body) || bound_variables(site.program, body).contains(&thunk.var()?) {
                return None;
            }
            site.force_first(thunk)
        },
    },
    // A `force` whose value is not needed moves under the `catch` that follows it.
    Written {
        name: "force-moved-into-catch",
        witness: "let lazy t(r) = raise 1 in let f(v: world, r) = r(0) in
                  let next(x) = catch f(w, k) with recover in force t(next)",
        rewrite: |site| {
            let Command::Force(thunk, continuation) = *site.command() else { return None };
            let next = site.code_of(continuation)?;
            if has_effect(site, next.body) || !next.ignores_parameters(site.program) {
                return None;
            }
            let next = duplicate(site.program, &next);
            let end = end_of_spine(site.program, next.body);
            let catch = site.program[end].as_catch()?;

            // The new body forces the thunk, and then calls the old one.
            let token = site.program.fresh_like(catch.token);
            let result = site.program.var("r");
            let call = site.program.add_near(end, Command::Jump(catch.body, vec![token.into(), result.into()]));
            site.at(call).force_first(thunk)?;
            set_body(&mut site.at(end), catch, Code { parameters: vec![token, result], body: call })?;
            site.continue_at(next.body)
        },
    },
    // What happens just before a `raise` can still be seen.
    Written {
        name: "store-before-raise-dropped",
        witness: "let f(v: world, r) = let s = cell.set(v, cell, &1) in raise 0 in
                  let h(e, v: world, r) = let x = cell.get(v, cell) in force x(r) in catch f(w, k) with h",
        rewrite: |site| drop_before_raise(site, is_store),
    },
    Written {
        name: "print-before-raise-dropped",
        witness: "let p = print(w, 1) in raise 0",
        rewrite: |site| drop_before_raise(site, is_print),
    },
    // All ways for a thunk to fail are taken to be alike, but only a `raise` can be caught.
    Written {
        name: "raising-thunk-just-stops",
        witness: "let lazy t(r) = raise 1 in let f(v: world, r) = force t(r) in catch f(w, k) with recover",
        rewrite: |site| {
            let thunk = Code::of(site.value().filter(|value| is_thunk(value))?)?;
            if only_leads_to(site, thunk.body, is_raise) {
                site.at(thunk.body).set(Command::unreachable())
            } else {
                None
            }
        },
    },
    // The result of a `catch` is not used, but its body has effects.
    Written {
        name: "unused-catch-dropped",
        witness: "let f(v: world, r) = let p = print(v, 1) in r(0) in let next(x) = k(2) in
                  catch f(w, next) with recover",
        rewrite: |site| site.skip_to(site.command().as_catch()?.continuation),
    },
];

fn has_effect(site: &Site, spine: CommandId) -> bool {
    site.program.spine(spine).any(|id| is_ordered(site.program, id))
}

/// Whether a spine has no effect, and ends in such a command.
fn only_leads_to(site: &Site, spine: CommandId, is_wanted: fn(&Command) -> bool) -> bool {
    is_wanted(&site.program[end_of_spine(site.program, spine)]) && !has_effect(site, spine)
}

/// The first `raise` inside a thunk that a spine binds.
fn first_raise_in_thunk(program: &Program, spine: CommandId) -> Option<CommandId> {
    let bindings = program.spine(spine).flat_map(|id| program[id].bindings());
    let thunks = bindings.filter(|binding| is_thunk(&binding.value)).filter_map(|thunk| Code::of(&thunk.value));
    thunks.flat_map(|thunk| program.descendants(thunk.body)).find(|&id| is_raise(&program[id]))
}

/// A copy of a known function, which can be changed without harm to its other uses.
fn copy_of(site: &mut Site, function: Var) -> Option<Code> {
    let code = site.code_of(function)?;
    Some(duplicate(site.program, &code))
}

fn set_body(site: &mut Site, catch: Catch, body: Code) -> Fired {
    let body = site.emit_continuation(body);
    site.set(Catch { body, ..catch }.into())
}

/// Turns a `raise` inside the body of a `catch` into a jump to the handler.
fn jump_to_handler(site: &mut Site, raise: CommandId, catch: Catch, body: &Code) -> Fired {
    let Command::Raise(exception) = site.program[raise] else { return None };
    let arguments = vec![exception, body.parameters[0].into(), body.parameters[1].into()];
    site.at(raise).set(Command::Jump(catch.handler, arguments))
}

fn drop_before_raise(site: &mut Site, class: Class) -> Fired {
    if class(site.value()?) && only_leads_to(site, site.body()?, is_raise) { site.forward(raw(0)) } else { None }
}
