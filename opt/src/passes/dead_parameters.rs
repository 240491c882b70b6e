//! Dead parameters: one that is only ever passed on to other dead parameters is dropped.
//!
//!     let rec f(x, y, r) = … f(z, y, r) … in f(1, 2, k)    ~>    let rec f(x, r) = … f(z, r) … in f(1, k)
//!
//! A function keeps its return parameter, so that the program stays bracketed. Dropping a parameter only removes
//! constraints, so typing is preserved.

use super::split::split;
use crate::context::Context;
use crate::rewrite::reshape::{Change, Changes, Reshaping, reshape};
use cranelift_entity::SecondaryMap;
use kontra_cps::Var;
use kontra_cps::analysis::Occurrences;

pub(crate) fn dead_parameters(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let changes = find_dead(context, &occurrences);
    reshape(context, &occurrences, Reshaping { changes, ..Reshaping::default() });
    split(context);
}

fn find_dead(context: &Context, occurrences: &Occurrences) -> Changes {
    // Every parameter that could be dropped starts as dead. Being passed for one of those is not a real use.
    let mut changes = Changes::new();
    let mut real_uses = occurrences.use_counts().clone();
    // For each candidate, the variables that are passed for it.
    let mut sources = SecondaryMap::<Var, Vec<Var>>::new();
    let mut candidates = Vec::new();
    for continuation in occurrences.continuations(context) {
        if occurrences.calls(continuation.var).is_empty() {
            continue;
        }
        for (index, &parameter) in continuation.parameters.iter().enumerate() {
            if context.is_local(parameter) || !Change::Drop.suits(context, continuation, index) {
                continue;
            }
            for source in occurrences.arguments(context, continuation.var, index).filter_map(|atom| atom.var()) {
                real_uses.remove(source);
                sources[parameter].push(source);
            }
            changes[parameter] = Change::Drop;
            candidates.push(parameter);
        }
    }

    // A parameter with a real use is alive, and so is whatever is passed for it.
    let mut worklist: Vec<_> = candidates.into_iter().filter(|&parameter| real_uses.get(parameter) > 0).collect();
    while let Some(alive) = worklist.pop() {
        if changes[alive] == Change::Drop {
            changes[alive] = Change::Keep;
            worklist.extend(&sources[alive]);
        }
    }
    changes
}
