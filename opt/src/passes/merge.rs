//! Merging: of two top-level functions that differ only in the names that they bind, one is kept.
//!
//!     let rec f(x, r) = … f(y, r) … in let rec g(z, s) = … g(w, s) … in c    ~>    let rec f(x, r) = … in c[f/g]
//!
//! Specialisation and fusion make a copy for each call, and many end up alike. Equal definitions have equal schemes, so
//! typing is preserved. Local functions stay apart, since each may yet become a label where it is.

use crate::facts::{Marked, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

pub(crate) fn merge(program: &mut Program) {
    prepare(program);
    let (mut kept, mut seen) = (SecondaryMap::<Var, Option<Var>>::new(), FxHashMap::default());
    let mut id = program.root();
    while let Some((bindings, rest)) = program[id].group() {
        let vars = Vec::from_iter(bindings.iter().map(|binding| binding.var));
        match outline(program, id, &kept).map(|outline| seen.entry(outline)) {
            Some(Entry::Vacant(entry)) => _ = entry.insert(vars),
            Some(Entry::Occupied(entry)) => {
                vars.into_iter().zip(entry.get()).for_each(|(var, &earlier)| kept[var] = Some(earlier));
                program.unbind(id);
            }
            None => {}
        }
        id = rest;
    }
    for id in program.commands() {
        program[id].substitute(|var| kept[var].unwrap_or(var).into());
    }
}

/// The commands of a group of functions, in order and unlinked, and how each variable that they bind is declared. Those
/// variables are numbered after all the program's, in the order in which they appear.
type Outline = (Vec<Command>, Vec<(Representation, bool)>);

fn outline(program: &Program, id: CommandId, kept: &SecondaryMap<Var, Option<Var>>) -> Option<Outline> {
    let bodies: Vec<_> =
        program[id].bindings().iter().map(|binding| program.function_body(binding)).collect::<Option<_>>()?;
    let (mut numbers, mut outline, mut is_signed) = (FxHashMap::default(), Outline::default(), false);
    for id in std::iter::once(id).chain(bodies.into_iter().flat_map(|body| program.descendants(body))) {
        let mut command = program[id].clone();
        let number = |var: &mut Var| {
            let number = Var::from_u32((program.variable_count() + outline.1.len()) as u32);
            is_signed |= program.signature(*var).is_some();
            outline.1.push((program.representation(*var), program.is_poly(*var)));
            numbers.insert(std::mem::replace(var, number), number);
        };
        command.relink(number, |child| *child = program.root());
        command.substitute(|var| numbers.get(&var).copied().or(kept[var]).unwrap_or(var).into());
        outline.0.push(command);
    }
    (!is_signed).then_some(outline)
}
