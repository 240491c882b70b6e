//! Contification (Kennedy, "Compiling with Continuations, Continued"): functions that always return to the same place
//! become labels.
//!
//!     let rec f(n, r) = … f(m, r) … r(x) … in let k(y) = c in f(1, k)
//!     ~>    let k(y) = c in let rec f(n) = … f(m) … k(x) … in f(1)
//!
//! A group that is entered once moves to that jump, and any other moves inside `k` if it must. Typing is preserved,
//! because all the calls already agreed on the type of `r`.

use crate::context::Context;
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::{Nesting, Occurrences};
use kontra_cps::{Binding, Command, CommandId, Value, Var};
use rustc_hash::FxHashSet;

/// A group of functions whose calls from outside all pass the same return continuation.
struct Contifiable {
    /// The `let` or `let rec` that binds the functions.
    group: CommandId,
    /// The continuation that replaces their return parameters.
    returns_to: Var,
    /// The command that the group must move in front of. `None` if it can stay where it is.
    destination: Option<CommandId>,
}

pub(crate) fn contify(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let nesting = Nesting::of(context);
    let groups: Vec<_> =
        occurrences.commands().iter().filter_map(|&id| contifiable(context, &occurrences, &nesting, id)).collect();

    let mut replacements = SecondaryMap::new();
    for group in &groups {
        for result in drop_return_parameters(context, &occurrences, group.group) {
            replacements[result] = Some(group.returns_to);
        }
    }
    for &id in occurrences.commands() {
        context[id].substitute(|var| last_replacement(&replacements, var).into());
    }
    // Inner groups move first, so that an outer one with the same destination encloses them.
    for group in groups.iter().rev() {
        move_group(context, group);
    }
}

/// The group that a command binds, if its functions can become labels.
fn contifiable(context: &Context, occurrences: &Occurrences, nesting: &Nesting, id: CommandId) -> Option<Contifiable> {
    let (members, scope) = context[id].group()?;
    let mut return_parameters = FxHashSet::default();
    for member in members {
        return_parameters.insert(droppable_return_parameter(context, occurrences, member)?);
    }

    // Each call is a tail call within the group, or else an entry from its scope. All entries return to one place.
    let mut entries = Vec::new();
    let mut returns_to = None;
    for &call in members.iter().flat_map(|member| occurrences.calls(member.var)) {
        let next = context[call].arguments().last()?.var()?;
        if return_parameters.contains(&next) {
            continue;
        }
        let returns_elsewhere = returns_to.is_some_and(|earlier| earlier != next);
        if returns_elsewhere || !nesting.contains(scope, call) {
            return None;
        }
        returns_to = Some(next);
        entries.push(call);
    }
    let returns_to = returns_to?;

    // The group must end up where `returns_to` is in scope. It is in scope at any entry.
    if let [only_entry] = entries[..] {
        return Some(Contifiable { group: id, returns_to, destination: Some(only_entry) });
    }
    // A parameter has no binder to move the group under, so such a group is left alone.
    let binder = occurrences.binder(returns_to)?;
    if nesting.contains(binder, id) {
        return Some(Contifiable { group: id, returns_to, destination: None });
    }
    // Under a `let rec`, the entries could be in its definitions as well as its body, and no one place covers both.
    let Command::Let(_, body) = context[binder] else { return None };
    Some(Contifiable { group: id, returns_to, destination: Some(body) })
}

/// The return parameter of a function that is only ever called, and that has no signature or `noinline` to keep.
fn droppable_return_parameter(context: &Context, occurrences: &Occurrences, binding: &Binding) -> Option<Var> {
    let Value::Continuation(parameters, _) = &binding.value else { return None };
    if occurrences.escapes(binding.var) || context.signature(binding.var).is_some() || context.is_opaque(binding.var) {
        return None;
    }
    context.return_parameter(parameters)
}

/// Takes the last parameter from each member of a group, and the last argument from each call. Gives those parameters.
fn drop_return_parameters(context: &mut Context, occurrences: &Occurrences, group: CommandId) -> Vec<Var> {
    let mut dropped = Vec::new();
    let mut calls = Vec::<CommandId>::new();
    for binding in context[group].bindings_mut() {
        let Value::Continuation(parameters, _) = &mut binding.value else { unreachable!("each member is a function") };
        dropped.extend(parameters.pop());
        calls.extend(occurrences.calls(binding.var));
    }
    for call in calls {
        let Command::Jump(_, arguments) = &mut context[call] else { unreachable!("a call is a jump") };
        arguments.pop();
    }
    dropped
}

/// Follows replacements to their end, since a group may return to the return parameter of another that is contified.
fn last_replacement(replacements: &SecondaryMap<Var, Option<Var>>, mut var: Var) -> Var {
    while let Some(replacement) = replacements[var] {
        var = replacement;
    }
    var
}

fn move_group(context: &mut Context, contifiable: &Contifiable) {
    let Some(destination) = contifiable.destination else { return };
    let is_recursive = matches!(context[contifiable.group], Command::LetRec(..));
    let mut bindings = context.unbind(contifiable.group);
    if is_recursive {
        context.bind_group_before(destination, bindings);
    } else {
        context.bind_before(destination, bindings.remove(0));
    }
}
