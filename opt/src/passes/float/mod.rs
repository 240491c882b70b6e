//! Full laziness: costly work that a loop or a function repeats with the same inputs becomes a thunk outside it (Peyton
//! Jones, Partain and Santos, "Let-floating: moving bindings to give faster programs").
//!
//!     let rec go(x, r) = … length(ys, j) … in b
//!     ~>    let weak poly lazy t(s) = length(ys, s) in let rec go(x, r) = … force t(j) … in b
//!
//! The work is a call or the body of a thunk, and a `force` takes its place. So it runs no sooner and no more often than
//! it did. The program is pure and the work is given no token, so each run has the same result; `pinned` deals with the
//! tokens that it makes itself. The thunk is `weak`, or it would keep its value for as long as the loop, be that an
//! endless list.
//!
//! The thunk is `poly lazy`, so it gets the principal type of the work, and its one `force` takes the instance that the
//! work had in place. What is forced is monomorphic, as the result of a call is. Work that uses the group which it
//! leaves has to join that group, where it may not generalise, so `find` allows that only where one instance will do.

mod calls;
mod choices;
mod cost;
mod find;
mod inputs;
mod pinned;
mod survey;

use crate::context::{Code, Context, atoms};
use crate::simplify::{Rules, simplify};
use find::{Float, Outcome};
use inputs::{Input, Placement};
use kontra_cps::{Arm, Atom, Binding, Command, CommandId, Hint, Program, Representation, Span, Value, Var};

/// Each round leaves the inside of what it floats to the next. Loops that are nested more deeply than this are rare.
const MAX_ROUNDS: usize = 3;

pub(crate) fn float(program: &mut Program) {
    for round in 0..MAX_ROUNDS {
        let mut has_changed = false;
        Context::with(program, |context| {
            if round == 0 && context.is_pure() {
                choices::split_choices(context);
            }
            has_changed = float_once(context);
        });
        if !has_changed {
            return;
        }
        // The inputs that were copied are mostly dead, and must not count as uses in the next round.
        Context::with(program, |context| simplify(context, Rules::NONE));
    }
}

/// Tells whether it floated anything.
fn float_once(context: &mut Context) -> bool {
    if !context.is_pure() {
        return false;
    }
    let floats = find::floats(context);
    let mut outside = Vec::new();
    for float in &floats {
        let thunk = extract(context, float);
        match float.work.placement {
            Placement::Member => context.join_group(float.group, thunk),
            Placement::Before => outside.push((float.group, thunk)),
        }
    }
    // These come last, because a binding in front of a group takes over its id.
    for (group, thunk) in outside {
        context.bind_before(group, thunk);
    }
    !floats.is_empty()
}

/// Replaces the work by a `force`, and gives the binding of the thunk that does it.
fn extract(context: &mut Context, float: &Float) -> Binding {
    let Float { mut site, exit, .. } = *float;
    if let Some(binder) = float.exit_binder {
        let label = context.unbind(binder).remove(0);
        site = context.bind_before(site, label);
    }
    let thunk = context.var("floated");
    context.set_poly(thunk, true);
    context.set_hint(thunk, Some(Hint::Weak));
    let result = context.fresh_local("r");

    // The template shares its variables and commands with the program, so only a copy of it may be used.
    let mut template = site;
    for input in float.work.inputs.iter().rev() {
        template = rebuild_around(context, input, template);
    }
    let copy_returning_to = |context: &mut Context, next: Var| {
        context.copy(template, |var| Atom::from(if var == exit { next } else { var }))
    };

    let body = match &float.outcome {
        Outcome::Value => {
            let body = copy_returning_to(context, result);
            context[site] = Command::Force(thunk.into(), exit);
            body
        }
        Outcome::Packed(representations) => {
            let packer = context.fresh_local("j");
            let work = copy_returning_to(context, packer);
            let pack = pack(context, site, representations, result);
            context[site] = unpack(context, site, thunk, exit);
            context.add_near(site, Command::Let(pack.bound_to(packer), work))
        }
    };
    Binding::new(thunk, Value::Thunk(result, body))
}

/// A command that binds the variables of an input again, and then goes on to `body`.
fn rebuild_around(context: &mut Context, input: &Input, body: CommandId) -> CommandId {
    let command = match *input {
        Input::Group(group) => {
            if let Command::Let(binding, _) = &context[group] {
                Command::Let(binding.clone(), body)
            } else {
                Command::LetRec(context[group].bindings().to_vec(), body)
            }
        }
        Input::Forced { thunk, point, value } => {
            let force = context.add_near(body, Command::Force(thunk, point));
            Command::Let(Code::new(&[value], body).bound_to(point), force)
        }
        Input::Fields { case, arm } => {
            let Command::Case(scrutinee, arms) = &context[case] else { unreachable!("fields are bound by a `case`") };
            Command::Case(*scrutinee, vec![Arm::new(arms[arm].pattern.clone(), body)])
        }
    };
    context.add_near(body, command)
}

/// `(x…) = let results(s) = s(x…) in result(results)`. Without types, only a closure can hold any values at all.
fn pack(context: &mut Context, near: CommandId, representations: &[Representation], result: Var) -> Code {
    let values: Vec<Var> = representations.iter().map(|&kind| context.fresh("x", kind, Span::default())).collect();
    let closure = context.var("results");
    let receiver = context.fresh_local("r");
    let give = context.add_near(near, Command::Jump(receiver, atoms(&values)));
    let finish = context.add_near(near, Command::Jump(result, atoms(&[closure])));
    let body = context.add_near(near, Command::Let(Code::new(&[receiver], give).bound_to(closure), finish));
    Code::new(&values, body)
}

/// `let j(results) = results(exit) in force thunk(j)`.
fn unpack(context: &mut Context, near: CommandId, thunk: Var, exit: Var) -> Command {
    let closure = context.var("results");
    let point = context.fresh_local("j");
    let call = context.add_near(near, Command::Jump(closure, atoms(&[exit])));
    let force = context.add_near(near, Command::Force(thunk.into(), point));
    Command::Let(Code::new(&[closure], call).bound_to(point), force)
}
