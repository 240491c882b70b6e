//! Speculation (Faxén, "Dynamic Cheap Eagerness"): a thunk that does little but force others is run at once, if a test
//! finds those evaluated already.
//!
//!     let lazy t(r) = (let j(v) = … r(y) in force x(j)) in b
//!     ~>    let join(t) = b in let delay() = (let lazy t(r) = … in join(t)) in let j(v) = … join(&y) in
//!           let e = lazy.evaluated(x) in case e of { 0i64 -> delay() | _ -> force x(j) }
//!
//! So a lazy counter stays a number, and builds no chain. The copy of the thunk's body is an *attempt*. It takes constant
//! time, cannot fail and has no effect, and wherever the body might do more, the attempt makes the thunk after all.
//!
//! Typing is preserved, because the attempt is a copy of the body in the same scope, and `t` was monomorphic already.

mod attempt;
mod outlook;

use crate::analysis::failure::is_failure;
use crate::context::{Code, Context};
use attempt::Attempt;
use cranelift_entity::EntitySet;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Binding, Command, CommandId, Value, Var};
use outlook::Outlook;

/// A `let` of a thunk that could be a parameter instead.
struct PlainThunk {
    var: Var,
    result: Var,
    definition: CommandId,
    scope: CommandId,
}

impl PlainThunk {
    fn at(context: &Context, id: CommandId) -> Option<Self> {
        let Command::Let(Binding { var, value: Value::Thunk(result, definition), .. }, scope) = context[id] else {
            return None;
        };
        if context.is_poly(var) || context.is_opaque(var) || context.is_weak(var) {
            return None;
        }
        Some(Self { var, result, definition, scope })
    }
}

pub(crate) fn speculate(context: &mut Context) {
    if !context.is_pure() {
        return;
    }
    let occurrences = Occurrences::of(context);

    // The walk goes from the outside in, so it knows which of a thunk's operands were left as thunks.
    let mut delayed = EntitySet::new();
    let mut pending = repeated_code(context);
    while let Some(id) = pending.pop() {
        if let Some(thunk) = PlainThunk::at(context, id) {
            if is_worth_attempting(context, &occurrences, &delayed, &thunk) {
                context[id] = speculated(context, &thunk);
                pending.push(thunk.scope);
                continue;
            }
            delayed.insert(thunk.var);
        }
        pending.extend(context[id].children());
    }
}

/// The bodies of the outermost functions and loops. What is outside them runs once, and is not worth more code.
fn repeated_code(context: &Context) -> Vec<CommandId> {
    let mut bodies = Vec::new();
    let mut pending = vec![context.root()];
    while let Some(id) = pending.pop() {
        let command = &context[id];
        for binding in command.bindings() {
            let Some((_, body)) = binding.value.code() else { continue };
            let is_loop = matches!(command, Command::LetRec(..)) && context.is_local(binding.var);
            if is_loop || context.function_body(binding).is_some() {
                bodies.push(body);
            } else {
                pending.push(body);
            }
        }
        pending.extend(command.group().map(|(_, body)| body));
        pending.extend(command.arms().iter().map(|arm| arm.body));
    }
    bodies
}

/// Whether an attempt is small, and likely to succeed. It is not if it needs a thunk that has only just been made.
fn is_worth_attempting(
    context: &Context,
    occurrences: &Occurrences,
    delayed: &EntitySet<Var>,
    thunk: &PlainThunk,
) -> bool {
    let Some(outlook) = Outlook::of(context, thunk.definition, thunk.result) else { return false };
    outlook.succeeds
        && outlook.obstacles.iter().all(|&id| is_failure(context, occurrences, id))
        && !outlook.tested.iter().any(|&operand| delayed.contains(operand))
}

/// What replaces the `let` of a thunk.
fn speculated(context: &mut Context, thunk: &PlainThunk) -> Command {
    let join = context.fresh_local("join");
    let copy = context.instantiate(&Code::new(&[thunk.result], thunk.definition), &[join.into()]);
    let fallback = Binding::new(context.fresh_like(thunk.var), Value::Thunk(thunk.result, thunk.definition));
    let attempt = Attempt::make(context, copy, join, fallback);
    Command::Let(Code::new(&[thunk.var], thunk.scope).bound_to(join), attempt)
}
