//! The workbench finds nothing wrong with Kontra's passes, and finds each of some passes that are wrong on purpose.

use kontra::ir::*;
use kontra::opt::{BuiltIn, Fault, Level, Pass, Verifier};

#[test]
fn the_passes_preserve_typing_and_behaviour() {
    for pass in BuiltIn::all() {
        Verifier::test(&[pass], 0..100).unwrap_or_else(|found| panic!("{found}"));
    }
    Verifier::test(&Level::O2.passes(), 100..200).unwrap_or_else(|found| panic!("{found}"));
}

/// Checks that a rewrite of each command is caught in this way, on a term that is reduced to a few bindings.
#[track_caller]
fn caught(fault: Fault, rewrite: fn(&mut Program, CommandId)) {
    let pass =
        ("wrong", |program: &mut Program| program.commands().into_iter().rev().for_each(|id| rewrite(program, id)));
    let found = Verifier::test(&[&pass as &dyn Pass], 0..5000).expect_err("the pass is not caught");
    let bindings: usize = found.program.commands().into_iter().map(|id| found.program[id].bindings().len()).sum();
    assert!(found.failure.fault() == fault && bindings <= 15, "{found}");
    println!("seed {}, {bindings} bindings", found.seed);
}

/// Drops a `let`, and puts an atom in place of its variable.
fn forward(program: &mut Program, id: CommandId, atom: Atom) {
    if let Command::Let(binding, body) = program.take(id) {
        program.replace(body, binding.var, atom);
        program[id] = program.take(body);
    }
}

/// The operands of a command that binds the result of some primitive.
fn operands(program: &mut Program, id: CommandId, wanted: Primitive) -> Option<&mut Vec<Atom>> {
    match &mut program[id] {
        Command::Let(Binding { value: Value::Primitive(primitive, atoms), .. }, _) if *primitive == wanted => {
            Some(atoms)
        }
        _ => None,
    }
}

#[test]
fn variable_capture() {
    caught(Fault::IllTyped, |program, id| {
        let Command::Let(Binding { var, value: Value::Construct(..), .. }, body) = program[id] else { return };
        // As if the next binder had the same name.
        if let Command::Let(Binding { var: inner, .. }, rest) = program[body] {
            program.replace(rest, var, inner.into());
        }
    });
}

#[test]
fn a_binding_moved_past_its_use() {
    caught(Fault::IllTyped, |program, id| {
        if let Command::Let(outer, body) = program[id].clone()
            && let Command::Let(inner, rest) = program[body].clone()
            && [&outer, &inner].iter().all(|binding| matches!(binding.value, Value::Construct(..)))
        {
            (program[id], program[body]) = (Command::Let(inner, body), Command::Let(outer, rest));
        }
    });
}

#[test]
fn a_dropped_argument() {
    caught(Fault::IllTyped, |program, id| {
        if let Command::Jump(_, arguments) = &mut program[id]
            && arguments.len() > 2
        {
            arguments.remove(0);
        }
    });
}

#[test]
fn a_dropped_force() {
    caught(Fault::IllTyped, |program, id| {
        if let Command::Force(thunk, next) = program[id] {
            program[id] = Command::Jump(next, vec![thunk]);
        }
    });
}

#[test]
fn a_polymorphic_variable_made_a_parameter() {
    caught(Fault::IllTyped, |program, id| {
        let Command::Let(Binding { var, value: Value::Continuation(..), .. }, body) = program[id] else { return };
        let (join, parameter, rest) = (program.var("j"), program.var("p"), program.take(body));
        let (rest, jump) = (program.add(rest, Span::default()), Command::Jump(join, vec![var.into()]));
        program.replace(rest, var, parameter.into());
        let jump = program.add(jump, Span::default());
        program[body] = Command::Let(Binding::new(join, Value::Continuation(vec![parameter], rest)), jump);
    });
}

#[test]
fn a_polymorphic_thunk_made_plain() {
    caught(Fault::IllTyped, |program, id| {
        if let Command::Let(Binding { var, .. }, _) = program[id] {
            program.set_poly(var, false);
        }
    });
}

#[test]
fn a_dropped_cast() {
    caught(Fault::IllTyped, |program, id| {
        if let Some(&mut [value, _]) = operands(program, id, Primitive::Cast).map(Vec::as_mut_slice) {
            forward(program, id, value);
        }
    });
}

#[test]
fn swapped_branches() {
    caught(Fault::Behaviour, |program, id| {
        if let Command::Case(_, arms) = &mut program[id]
            && let [first, second] = &mut arms[..]
            && first.pattern.fields().is_empty()
            && second.pattern.fields().is_empty()
        {
            std::mem::swap(&mut first.body, &mut second.body);
        }
    });
}

#[test]
fn swapped_operands() {
    caught(Fault::Behaviour, |program, id| {
        operands(program, id, Primitive::IntSub).into_iter().for_each(|atoms| atoms.reverse())
    });
}

#[test]
fn a_duplicated_effect() {
    caught(Fault::Behaviour, |program, id| {
        if let Some(atoms) = operands(program, id, Primitive::Print).cloned() {
            let unused = program.fresh("again", Representation::I64, Span::default());
            program.bind_before(id, Binding::new(unused, Value::Primitive(Primitive::Print, atoms)));
        }
    });
}

#[test]
fn a_dropped_effect() {
    caught(Fault::Behaviour, |program, id| {
        if operands(program, id, Primitive::CellSet).is_some() {
            forward(program, id, Operand::I64(0).into());
        }
    });
}

#[test]
fn a_thunk_forced_too_early() {
    caught(Fault::Behaviour, |program, id| {
        let Command::Let(Binding { var, value: Value::Thunk(..), .. }, body) = program[id] else { return };
        let (next, value, rest) = (program.var("j"), program.var("v"), program.take(body));
        let [rest, force] =
            [rest, Command::Force(var.into(), next)].map(|command| program.add(command, Span::default()));
        program[body] = Command::Let(Binding::new(next, Value::Continuation(vec![value], rest)), force);
    });
}
