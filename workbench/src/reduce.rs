//! Shrinks a term while something stays true of it. Each candidate is a blind edit, and inference weeds out the bad
//! ones.

use kontra_cps::*;
use kontra_opt::{BuiltIn, Pass};
use kontra_typeck::infer;

/// The smallest well-typed term found for which `is_interesting` holds. It must hold for the one given.
pub fn reduce(program: &Program, mut is_interesting: impl FnMut(&Program) -> bool) -> Program {
    let is_runnable = |program: &Program| {
        check_closed(program).is_ok() && infer(program).is_ok_and(|typing| typing.check_runnable().is_ok())
    };
    let (must_run, mut best) = (is_runnable(program), program.clone());
    let mut adopt = |best: &mut Program, mut candidate: Program| {
        let is_valid = if must_run { is_runnable(&candidate) } else { infer(&candidate).is_ok() };
        let is_better = is_valid && weight(&candidate) < weight(best) && is_interesting(&candidate);
        if is_better {
            candidate.compact();
            *best = candidate;
        }
        is_better
    };
    loop {
        let (before, mut at) = (weight(&best), 0);
        while let Some(&id) = best.commands().get(at) {
            at += usize::from(!edits(&best.clone(), id).any(|candidate| adopt(&mut best, candidate)));
        }
        for pass in ["split", "known-case", "fold", "shrink", "dead-parameters"].into_iter().filter_map(BuiltIn::named)
        {
            let mut candidate = best.clone();
            if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| pass.run(&mut candidate))).is_ok() {
                adopt(&mut best, candidate);
            }
        }
        // Only the text can lose a declaration.
        for line in (0..best.data().count() + best.foreigns().count()).rev() {
            let text = print(&best, Notation::Let);
            let others = text.split_inclusive('\n').enumerate().filter(|&(number, _)| number != line);
            parse(&String::from_iter(others.map(|(_, text)| text)))
                .into_iter()
                .for_each(|candidate| _ = adopt(&mut best, candidate));
        }
        if weight(&best) == before {
            return best;
        }
    }
}

/// Commands count most, then uses of variables, then declarations.
fn weight(program: &Program) -> (usize, usize, usize) {
    let mut uses = 0;
    let commands = program.descendants(program.root()).map(|id| program[id].for_each_use(|_| uses += 1)).count();
    (commands, uses, program.data().count() + program.foreigns().count())
}

/// Literals that might stand for a variable.
fn literals(program: &Program, var: Var) -> Vec<Atom> {
    let nullary = program
        .data()
        .flat_map(|(_, data)| &data.constructors)
        .filter(|&&constructor| program[constructor].fields.is_empty());
    let words = [Operand::Int(0), Operand::Int(1)]
        .into_iter()
        .chain(nullary.take(4).map(|&constructor| Operand::Constructor(constructor)));
    match program.representation(var) {
        Representation::Word => words.flat_map(|word| [word.into(), Atom::ready(word)]).collect(),
        Representation::I64 => vec![Operand::I64(0).into(), Operand::I64(1).into()],
        Representation::F64 => vec![Operand::F64(0).into()],
        Representation::Proof => vec![Operand::Refl.into()],
        _ => Vec::new(),
    }
}

/// The edits of one command, the boldest first.
fn edits(program: &Program, id: CommandId) -> impl Iterator<Item = Program> {
    let halt = program.halt();
    let mut ends =
        vec![Command::Jump(halt, vec![Operand::Int(0).into()]), Command::Case(Operand::Int(0).into(), Vec::new())];
    let (mut used, inner) = (Vec::new(), Vec::from_iter(program.descendants(id)));
    inner.iter().rev().take(8).for_each(|&id| program[id].for_each_use(|var| used.push(var)));
    ends.extend(used.iter().flat_map(|&target| {
        [Operand::Int(0).into(), Operand::I64(0).into()].map(|atom: Atom| Command::Jump(target, vec![atom]))
    }));
    // Each is the command that takes this one's place, and what replaces some variables in it.
    let mut choices: Vec<(Command, Vec<(Var, Atom)>)> = ends.into_iter().map(|end| (end, Vec::new())).collect();
    let mut enter = |body: CommandId, bound: &[Var], others: &[Atom]| {
        let options: Vec<_> = bound.iter().map(|&var| [&literals(program, var), others].concat()).collect();
        for choice in 0..options.iter().map(Vec::len).max().unwrap_or(0).max(1) {
            let picked =
                bound.iter().zip(&options).filter_map(|(&var, own)| Some((var, *own.get(choice % own.len().max(1))?)));
            choices.push((program[body].clone(), picked.collect()));
        }
    };
    if let Some((bindings, body)) = program[id].group() {
        enter(
            body,
            &Vec::from_iter(bindings.iter().map(|binding| binding.var)),
            bindings.first().map_or(&[], |binding| binding.value.atoms()),
        );
        let mut given = Vec::new();
        program[body].for_each_use(|var| given.push(var.into()));
        bindings
            .iter()
            .filter_map(|binding| binding.value.code())
            .for_each(|(parameters, definition)| enter(definition, parameters, &[&given[..], &[halt.into()]].concat()));
    }
    if let Command::Case(_, arms) = &program[id] {
        arms.iter().for_each(|arm| enter(arm.body, arm.pattern.fields(), &[]));
    }
    match &program[id] {
        Command::Case(scrutinee, arms) => choices.extend(
            (0..arms.len()).map(|at| (Command::Case(*scrutinee, [&arms[..at], &arms[at + 1..]].concat()), Vec::new())),
        ),
        Command::LetRec(members, body) => choices.extend(
            (0..members.len())
                .map(|at| (Command::LetRec([&members[..at], &members[at + 1..]].concat(), *body), Vec::new())),
        ),
        _ => {}
    }
    let mut own = Vec::new();
    program[id].for_each_use(|var| own.push(var));
    for (var, literal) in
        own.into_iter().flat_map(|var| literals(program, var).into_iter().map(move |literal| (var, literal)))
    {
        let mut command = program[id].clone();
        command.substitute(|used| if used == var { literal } else { used.into() });
        choices.push((command, Vec::new()));
    }
    choices.into_iter().map(move |(command, replacements)| {
        let mut edited = program.clone();
        edited[id] = command;
        replacements.into_iter().for_each(|(var, atom)| edited.replace(id, var, atom));
        edited
    })
}
