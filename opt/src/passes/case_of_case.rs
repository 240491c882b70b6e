//! Case of case, through join points: a continuation that only tests its parameter, and is given a known constructor
//! somewhere, has its arms named. It is then small enough to inline.
//!
//!     let j(v) = case v of { Nil -> c | Cons(x, xs) -> d } in … j(Nil) …
//!     ~>    let a() = c in let b(x, xs) = d in let j(v) = case v of { Nil -> a() | Cons(x, xs) -> b(x, xs) } in …
//!
//! Parameters are monomorphic, so an arm that binds a polymorphic field stays as it is. An existential type is no
//! obstacle, since the join point generalises over it.

use crate::facts::{Marked, arguments, atoms, prepare};
use kontra_cps::*;
use rustc_hash::FxHashSet;

pub(crate) fn case_of_case(program: &mut Program) {
    prepare(program);
    split_tests(program, program.root());
}

pub(crate) fn split_tests(program: &mut Program, within: CommandId) {
    let commands: Vec<_> = program.descendants(within).collect();
    let built = commands
        .iter()
        .flat_map(|&id| program[id].bindings())
        .filter(|binding| matches!(binding.value, Value::Construct(..)));
    let built: FxHashSet<_> = built.map(|binding| binding.var).collect();
    let is_known = |atom: &Atom| !atom.ready && atom.var().is_none_or(|var| built.contains(&var));
    let mut known = FxHashSet::default();
    for &id in &commands {
        if let Command::Jump(target, _) = program[id] {
            known.extend(
                arguments(program, id)
                    .iter()
                    .enumerate()
                    .filter(|(_, atom)| is_known(atom))
                    .map(|(at, _)| (target, at)),
            );
        }
    }
    for id in commands.into_iter().rev() {
        let Command::Let(Binding { var, value: Value::Continuation(parameters, body), .. }, _) = &program[id] else {
            continue;
        };
        let Command::Case(scrutinee, arms) = &program[*body] else { continue };
        if program.is_local(*var)
            && parameters
                .iter()
                .enumerate()
                .any(|(at, &own)| scrutinee.var() == Some(own) && known.contains(&(*var, at)))
        {
            let (parameters, arms) = (parameters.clone(), arms.clone());
            arms.iter().for_each(|arm| name_arm(program, id, &parameters, arm));
        }
    }
}

fn name_arm(program: &mut Program, id: CommandId, parameters: &[Var], arm: &Arm) {
    if matches!(program[arm.body], Command::Jump(..)) {
        return;
    }
    let (inner, mut used) = (Vec::from_iter(program.descendants(arm.body)), FxHashSet::default());
    inner.iter().for_each(|&id| program[id].for_each_use(|var| _ = used.insert(var)));
    let passed: Vec<_> =
        parameters.iter().chain(arm.pattern.fields()).copied().filter(|var| used.contains(var)).collect();
    if passed.iter().any(|&var| program.is_general(var)) {
        return;
    }
    let (join, own) = (program.new_local("arm"), Vec::from_iter(passed.iter().map(|&var| program.new_parameter(var))));
    for id in inner {
        program[id].substitute(|var| passed.iter().position(|&other| other == var).map_or(var, |at| own[at]).into());
    }
    let command = std::mem::replace(&mut program[arm.body], Command::Jump(join, atoms(&passed)));
    let body = program.add_near(arm.body, command);
    program.bind_before(id, Binding::new(join, Value::Continuation(own, body)));
}
