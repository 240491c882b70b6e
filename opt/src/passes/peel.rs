//! Peeling: the test with which a loop starts, and its small base case, are copied to the jumps to it.
//!
//!     let rec f(n, r) = case n of { 0 -> r(1) | _ -> c } in … f(m, j) …
//!     ~>    let rec f(n, r) = c in … case m of { 0 -> j(1) | _ -> f(m, j) } …
//!
//! A recursion then makes no call for its leaves, and a loop tests at its foot. The loop keeps its own test if it
//! escapes, or needs the fields. Typing is preserved, because this is a part of what inlining would copy.

use crate::facts::{Census, Marked, arguments, atoms, prepare};
use kontra_cps::*;

const MAX_HEADER: usize = 3;
const MAX_BASE: usize = 5;
const MAX_JUMPS: usize = 6;

pub(crate) fn peel(program: &mut Program) {
    prepare(program);
    let mut census = Census::of(program);
    let groups = census.commands.iter().filter(|&&id| matches!(program[id], Command::LetRec(..)));
    let loops = Vec::from_iter(groups.flat_map(|&id| program[id].bindings()).map(|binding| binding.var));
    // Inner loops go first, while their exits are still small.
    for var in loops.into_iter().rev() {
        peel_one(program, &mut census, var);
    }
}

/// Whether a command is small, and neither goes round a loop nor has one.
fn is_base(program: &Program, var: Var, id: CommandId) -> bool {
    let is_looping = |id| match &program[id] {
        Command::LetRec(bindings, _) => !bindings.is_empty(),
        command => matches!(command, Command::Jump(target, _) if *target == var),
    };
    program.size_up_to(id, MAX_BASE) <= MAX_BASE && !program.descendants(id).any(is_looping)
}

fn peel_one(program: &mut Program, census: &mut Census, var: Var) -> Option<()> {
    let ((parameters, body), jumps) = (census.continuation(program, var)?, census.calls[var].clone());
    let is_cheap = |&id: &CommandId| {
        matches!(&program[id], Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _)
            if primitive.effect() == Effect::Cheap)
    };
    let test = program.spine(body).take(MAX_HEADER + 1).find(|id| !is_cheap(id))?;
    let Command::Case(_, arms) = &program[test] else { return None };
    let base = arms.iter().position(|arm| is_base(program, var, arm.body)).filter(|_| arms.len() == 2)?;
    let (parameters, rest) = (Vec::from(parameters), arms[1 - base].body);
    let keeps_test = census.escapes(var) || !arms[1 - base].pattern.fields().is_empty();
    if jumps.len() > MAX_JUMPS || program.signature(var).is_some() {
        return None;
    }
    let own = std::mem::replace(&mut program[rest], Command::Jump(var, atoms(&parameters)));
    let guard = program.copy(body, Atom::from);
    program[rest] = own;
    for jump in jumps {
        let given = Vec::from(arguments(program, jump));
        // A second test pays only where it can save a frame.
        if !keeps_test || !program.is_local(var) && given.last().and_then(|last| census.binders[last.var()?]).is_some()
        {
            let copy = program.copy(guard, |free| {
                parameters.iter().position(|&parameter| parameter == free).map_or(free.into(), |at| given[at])
            });
            program[jump] = program.take(copy);
            census.add(program, jump);
        }
    }
    if !keeps_test {
        program[test] = Command::LetRec(Vec::new(), rest);
    }
    Some(())
}
