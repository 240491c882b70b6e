//! Contification (Kennedy, "Compiling with Continuations, Continued"): functions that always return to the same place
//! become labels.
//!
//!     let rec f(n, r) = … f(m, r) … r(x) … in let k(y) = c in f(1, k)
//!     ~>    let k(y) = c in let rec f(n) = … f(m) … k(x) … in f(1)
//!
//! A group that is entered once moves to that jump, and any other moves inside `k` if it must. Typing is preserved,
//! because all the calls already agreed on the type of `r`.

use crate::facts::{Census, Marked, arguments, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;

pub(crate) fn contify(program: &mut Program) {
    prepare(program);
    let census = Census::of(program);
    let (mut returns, mut moves) = (SecondaryMap::<Var, Option<Var>>::new(), Vec::new());
    for &id in &census.commands {
        let Some((next, entries)) = common_continuation(program, &census, id) else { continue };
        let binder = census.binders[next].map(|(binder, _)| binder);
        let destination = match (&entries[..], binder) {
            (&[only], _) => Some(only),
            (_, Some(binder)) if census.is_before(binder, id) => None,
            (_, Some(binder)) if let Command::Let(_, body) = program[binder] => Some(body),
            // A parameter's scope is not known here, and neither is a place inside a group.
            _ => continue,
        };
        moves.push((id, next, destination));
    }
    for &(id, next, _) in &moves {
        for var in Vec::from_iter(program[id].bindings().iter().map(|binding| binding.var)) {
            for &call in &census.calls[var] {
                if let Command::Jump(_, arguments) = &mut program[call] {
                    arguments.pop();
                }
            }
        }
        for binding in program[id].bindings_mut() {
            if let Value::Continuation(parameters, _) = &mut binding.value {
                parameters.pop().into_iter().for_each(|result| returns[result] = Some(next));
            }
        }
    }
    for &id in &census.commands {
        program[id]
            .substitute(|var| std::iter::successors(Some(var), |&var| returns[var]).last().unwrap_or(var).into());
    }
    // An inner group goes first, so that an outer one that moves to the same place ends up around it.
    for (id, _, destination) in moves.into_iter().rev() {
        let Some(destination) = destination.filter(|&destination| destination != id) else { continue };
        let is_recursive = matches!(program[id], Command::LetRec(..));
        let (mut bindings, command) = (program.unbind(id), program.take(destination));
        let rest = program.add_near(destination, command);
        program[destination] =
            if is_recursive { Command::LetRec(bindings, rest) } else { Command::Let(bindings.remove(0), rest) };
    }
}

/// The continuation that every call from outside a group passes, and those calls.
fn common_continuation(program: &Program, census: &Census, id: CommandId) -> Option<(Var, Vec<CommandId>)> {
    let result = |binding: &Binding| {
        let is_plain = !census.escapes(binding.var) && program.signature(binding.var).is_none();
        census
            .continuation(program, binding.var)?
            .0
            .last()
            .copied()
            .filter(|&result| is_plain && program.is_local(result))
    };
    let own: rustc_hash::FxHashSet<_> = program[id].bindings().iter().map(result).collect::<Option<_>>()?;
    let calls = program[id].bindings().iter().flat_map(|binding| &census.calls[binding.var]);
    let passed = |call: CommandId| arguments(program, call).last().and_then(|last| last.var());
    let entries: Vec<_> = calls.copied().filter(|&call| passed(call).is_none_or(|next| !own.contains(&next))).collect();
    let next = passed(*entries.first()?)?;
    let is_inside = |call: CommandId| program[id].group().is_some_and(|(_, body)| !census.is_before(body, call));
    entries.iter().all(|&call| passed(call) == Some(next) && !is_inside(call)).then_some((next, entries))
}
