//! Strictness: what is sure to be forced is evaluated first, and what is always evaluated is passed as a value.
//!
//!     let lazy t(r) = c in b         ~>    let r(t) = b[&t/t] in c             if b forces t
//!     let f(x, r) = b in f(a, k)     ~>    let f(x, r) = b[&x/x] in (let j(v) = f(v, k) in force a(j))
//!
//! A `poly lazy` thunk stays, since a parameter could not be used at several types. So does one at the top level, which
//! costs nothing there, and a `weak` one, whose value a parameter would keep alive. Only a pure program is changed.

use super::split::split;
use crate::analysis::demand::strict_variables;
use crate::analysis::flow::{self, Flow};
use crate::analysis::returns::returners;
use crate::context::{Code, Context};
use crate::rewrite::reshape::{Change, Reshaping, reshape};
use cranelift_entity::EntitySet;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Atom, Binding, Command, CommandId, Value, Var};

/// A `let` of a thunk that its body is sure to force.
struct StrictThunk {
    id: CommandId,
    var: Var,
    result: Var,
    definition: CommandId,
    body: CommandId,
}

pub(crate) fn strictness(context: &mut Context) {
    if !context.is_pure() {
        return;
    }
    let occurrences = Occurrences::of(context);
    let strict = strict_variables(context);
    let thunks = strict_thunks(context, &occurrences, &strict);
    let reshaping = evaluated_parameters(context, &occurrences, &strict, &thunks);

    // The thunk's return parameter becomes a label for the rest, and its definition runs at once.
    for thunk in thunks {
        let rest = Code::new(&[thunk.var], thunk.body).bound_to(thunk.result);
        context[thunk.id] = Command::Let(rest, thunk.definition);
    }
    reshape(context, &occurrences, reshaping);
    split(context);
}

fn strict_thunks(context: &Context, occurrences: &Occurrences, strict: &EntitySet<Var>) -> Vec<StrictThunk> {
    let top_level = context.top_level();
    let mut thunks = Vec::new();
    for &id in occurrences.commands() {
        if let Command::Let(Binding { var, value: Value::Thunk(result, definition), .. }, body) = context[id]
            && strict.contains(var)
            && !context.is_poly(var)
            && !context.is_opaque(var)
            && !context.is_weak(var)
            && !top_level.contains(id)
        {
            thunks.push(StrictThunk { id, var, result, definition, body });
        }
    }
    thunks
}

/// The parameters and results that are passed as values: those that are strict, and those that only get values.
fn evaluated_parameters(
    context: &Context,
    occurrences: &Occurrences,
    strict: &EntitySet<Var>,
    thunks: &[StrictThunk],
) -> Reshaping {
    let mut reshaping = Reshaping::default();
    for thunk in thunks {
        reshaping.evaluated.insert(thunk.var);
    }

    let mut flows = Vec::new();
    for continuation in occurrences.continuations(context) {
        if occurrences.calls(continuation.var).is_empty() {
            continue;
        }
        for (index, &parameter) in continuation.parameters.iter().enumerate() {
            if context.is_local(parameter) || !Change::Evaluate.suits(context, continuation, index) {
                continue;
            }
            if strict.contains(parameter) {
                reshaping.changes[parameter] = Change::Evaluate;
            } else if !occurrences.escapes(continuation.var) {
                let sources = occurrences.arguments(context, continuation.var, index).collect();
                flows.push(Flow { var: parameter, sources });
            }
        }
    }
    for returner in returners(context, occurrences) {
        let last = returner.function.parameters.len() - 1;
        if !returner.ends_in_force && Change::Evaluate.suits(context, returner.function, last) {
            flows.push(returner.flow);
        }
    }

    let is_evaluated = |var| reshaping.evaluated.contains(var) || reshaping.changes[var] == Change::Evaluate;
    let change_for = |atom: Atom| (atom.ready || atom.var().is_some_and(is_evaluated)).then_some(Change::Evaluate);
    for (var, change) in flow::solve(&flows, change_for) {
        reshaping.changes[var] = change;
    }
    reshaping
}
