//! Dead parameters: one that is only ever passed on to other dead parameters is dropped.
//!
//!     let rec f(x, y, r) = … f(z, y, r) … in f(1, 2, k)    ~>    let rec f(x, r) = … f(z, r) … in f(1, k)
//!
//! A function keeps its return parameter, so that the program stays bracketed. Dropping a parameter only removes
//! constraints, so typing is preserved.

use super::reshape::{Change, Changes, allows, reshape};
use crate::facts::{Census, Marked, arguments, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;

pub(crate) fn dead_parameters(program: &mut Program) {
    prepare(program);
    let (census, mut changes) = (Census::of(program), Changes::new());
    // The uses of each variable that are not yet known to be idle, and the variables that each parameter is given.
    let (mut uses, mut sources, mut candidates) =
        (census.uses.clone(), SecondaryMap::<Var, Vec<Var>>::new(), Vec::new());
    for (var, parameters, _) in census.continuations(program).filter(|&(var, ..)| !census.calls[var].is_empty()) {
        for (at, &parameter) in parameters
            .iter()
            .enumerate()
            .filter(|&(at, &own)| !program.is_local(own) && allows(program, var, parameters, at, Change::Drop))
        {
            sources[parameter] =
                census.calls[var].iter().filter_map(|&call| arguments(program, call)[at].var()).collect();
            sources[parameter].iter().for_each(|&source| uses[source] -= 1);
            changes[parameter] = Change::Drop;
            candidates.push(parameter);
        }
    }
    candidates.retain(|&parameter| uses[parameter] > 0);
    while let Some(alive) = candidates.pop() {
        if std::mem::take(&mut changes[alive]) == Change::Drop {
            candidates.extend(&sources[alive]);
        }
    }
    reshape(program, &census, &changes, SecondaryMap::new());
}
