//! Specialisation on constant arguments: a loop that passes a function or a dictionary to itself unchanged is copied to
//! each call that knows which.
//!
//!     let rec map(f, xs, r) = … f(x, j) … map(f, ys, j) … in let g(x, r) = c in map(g, zs, k)
//!     ~>    … let rec map(xs, r) = … g(x, j) … map(ys, j) … in map(zs, k)
//!
//! Typing is preserved, because recursion without a signature is monomorphic, so the copy needs one instance of the
//! scheme: the one that the call used.

use crate::facts::{Census, Marked, arguments, prepare};
use kontra_cps::*;

const MAX_SIZE: usize = 400;

pub(crate) fn specialise(program: &mut Program) {
    prepare(program);
    let census = Census::of(program);
    let (mut budget, mut copies) = (1000 + census.commands.len() / 2, Vec::new());
    for &id in &census.commands {
        let Command::LetRec(bindings, scope) = &program[id] else { continue };
        let &[Binding { var, value: Value::Continuation(ref parameters, body), .. }] = &bindings[..] else { continue };
        let (outer, inner): (Vec<_>, Vec<_>) =
            census.calls[var].iter().partition(|&&call| census.is_before(*scope, call));
        let size = program.size_up_to(body, MAX_SIZE);
        let is_constant = |&at: &usize| {
            let is_used = census.uses[parameters[at]] as usize > inner.len();
            is_used && inner.iter().all(|&call| arguments(program, call)[at] == parameters[at].into())
        };
        let constant: Vec<_> = (0..parameters.len()).filter(is_constant).collect();
        for call in outer.into_iter().filter(|_| size <= MAX_SIZE && program.signature(var).is_none()) {
            let fixed: Vec<_> = constant
                .iter()
                .copied()
                .filter(|&at| holds_code(program, &census, arguments(program, call)[at]))
                .collect();
            if !fixed.is_empty() && size <= budget {
                budget -= size;
                copies.push((call, var, parameters.clone(), body, fixed));
            }
        }
    }
    // The inner calls go first, so that a copy of an outer loop has them specialised.
    copies.sort_by_key(|&(call, ..)| census.position(call));
    for (call, var, parameters, body, fixed) in copies {
        let (given, own) = (Vec::from(arguments(program, call)), program.fresh_like(var));
        let replacements: Vec<_> = (0..parameters.len())
            .map(|at| if fixed.contains(&at) { given[at] } else { program.fresh_like(parameters[at]).into() })
            .collect();
        let copy = program.copy(body, |var| {
            parameters.iter().position(|&parameter| parameter == var).map_or(var.into(), |at| replacements[at])
        });
        let varying =
            |atoms: &[Atom]| Vec::from_iter((0..atoms.len()).filter(|at| !fixed.contains(at)).map(|at| atoms[at]));
        for id in program.descendants(copy).chain([call]).collect::<Vec<_>>() {
            if matches!(program[id], Command::Jump(target, _) if target == var) {
                program[id] = Command::Jump(own, varying(arguments(program, id)));
            }
        }
        let definition =
            Value::Continuation(varying(&replacements).iter().filter_map(|atom| atom.var()).collect(), copy);
        let jump = program.take(call);
        program[call] = Command::LetRec(vec![Binding::new(own, definition)], program.add_near(call, jump));
    }
}

/// Whether an atom is a known function, or a known record that has one.
fn holds_code(program: &Program, census: &Census, atom: Atom) -> bool {
    let is_function = |atom: &Atom| {
        atom.var().is_some_and(|var| census.continuation(program, var).is_some() && !program.is_local(var))
    };
    match atom.var().and_then(|var| census.value(program, var)) {
        Some(Value::Construct(constructor, fields)) => {
            program.siblings(*constructor).len() == 1 && fields.iter().any(is_function)
        }
        _ => is_function(&atom),
    }
}
