//! Strictness: what is sure to be forced is evaluated first, and what is always evaluated is passed as a value.
//!
//!     let lazy t(r) = c in b         ~>    let r(t) = b[&t/t] in c             if b forces t
//!     let f(x, r) = b in f(a, k)     ~>    let f(x, r) = b[&x/x] in (let j(v) = f(v, k) in force a(j))
//!
//! A `poly lazy` thunk stays, since a parameter could not be used at several types. So does one at the top level, which
//! costs nothing there. Only a pure program is changed.

use super::demand::Demands;
use super::flow::{Returns, settle};
use super::reshape::{Change, Changes, allows, reshape};
use crate::facts::{Census, Marked, arguments, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;

pub(crate) fn strictness(program: &mut Program) {
    if !prepare(program) {
        return;
    }
    let (demands, census) = (Demands::of(program), Census::of(program));
    let (mut changes, mut ready, mut thunks) = (Changes::new(), SecondaryMap::<Var, bool>::new(), Vec::new());
    for &id in &census.commands {
        if let Command::Let(Binding { var, value: Value::Thunk(..), .. }, _) = program[id] {
            ready[var] = demands.strict.contains(var) && !program.is_poly(var) && !census.top_level.contains(var);
            thunks.extend(ready[var].then_some(id));
        }
    }
    // What may be evaluated without being strict, with the atoms that flow into it.
    let mut flows = Vec::new();
    for (var, parameters, _) in census.continuations(program).filter(|&(var, ..)| !census.calls[var].is_empty()) {
        for (at, &parameter) in parameters
            .iter()
            .enumerate()
            .filter(|&(at, &own)| !program.is_local(own) && allows(program, var, parameters, at, Change::Evaluate))
        {
            if demands.strict.contains(parameter) {
                changes[parameter] = Change::Evaluate;
            } else if !census.escapes(var) {
                flows.push((parameter, census.calls[var].iter().map(|&call| arguments(program, call)[at]).collect()));
            }
        }
    }
    flows.extend(
        Returns::of(program, &census)
            .flows(program, &census, Change::Evaluate)
            .filter_map(|(result, flow)| (!flow.forces).then_some((result, flow.sources))),
    );
    let is_value = |atom: Atom, changes: &Changes| {
        atom.ready || atom.var().is_some_and(|var| ready[var] || changes[var] == Change::Evaluate)
    };
    settle(&flows, &mut changes, |atom, changes| is_value(atom, changes).then_some(Change::Evaluate));
    for id in thunks {
        if let Command::Let(Binding { var, value: Value::Thunk(result, definition), .. }, body) = program[id] {
            program[id] = Command::Let(Binding::new(result, Value::Continuation(vec![var], body)), definition);
        }
    }
    reshape(program, &census, &changes, ready);
}
