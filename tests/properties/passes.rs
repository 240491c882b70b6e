//! The workbench finds nothing wrong with Kontra's passes, and finds each of some passes that are wrong on purpose.

use kontra::ir::{Atom, Binding, Command, CommandId, Operand, Primitive, Program, Representation, Span, Value, Var};
use kontra::opt::{BuiltIn, Fault, Level, Pass, Verifier};
use std::ops::Range;

/// The size that docs/testing.md promises for a reduced term.
const MAX_REDUCED_BINDINGS: usize = 15;

#[track_caller]
fn assert_sound(passes: &[&dyn Pass], seeds: Range<u64>) {
    if let Err(counterexample) = Verifier::test(passes, seeds) {
        panic!("{counterexample}");
    }
}

#[test]
fn the_passes_preserve_typing_and_behaviour() {
    for pass in BuiltIn::all() {
        assert_sound(&[pass], 0..100);
    }
    assert_sound(&Level::O2.passes(), 100..200);
}

/// Checks that a rewrite of each command is caught in this way, on a term that is reduced to a few bindings.
#[track_caller]
fn caught(fault: Fault, rewrite: fn(&mut Program, CommandId)) {
    // Inner commands come first, so that a rewrite does not move those that are still to come.
    let rewrite_all = |program: &mut Program| {
        for id in program.commands().into_iter().rev() {
            rewrite(program, id);
        }
    };
    let found = Verifier::test(&[&("wrong", rewrite_all)], 0..5000).expect_err("the pass is not caught");
    assert_eq!(found.failure.fault(), fault, "{found}");

    let bindings: usize = found.program.commands().into_iter().map(|id| found.program[id].bindings().len()).sum();
    assert!(bindings <= MAX_REDUCED_BINDINGS, "{found}");
    println!("seed {}, {bindings} bindings", found.seed);
}

/// Drops a `let`, and puts an atom in place of its variable.
fn replace_binding(program: &mut Program, id: CommandId, atom: Atom) {
    if let Command::Let(binding, body) = program.take(id) {
        program.replace(body, binding.var, atom);
        program[id] = program.take(body);
    }
}

/// Turns the command `c` at `id` into `let join(parameter) = c in first`.
fn run_first(program: &mut Program, id: CommandId, first: Command, join: Var, parameter: Var) {
    let rest = program.take(id);
    let rest = program.add(rest, Span::default());
    let first = program.add(first, Span::default());
    program[id] = Command::Let(Binding::new(join, Value::Continuation(vec![parameter], rest)), first);
}

/// The operands of a command, if it binds the result of this primitive.
fn operands(program: &mut Program, id: CommandId, wanted: Primitive) -> Option<&mut Vec<Atom>> {
    let Command::Let(binding, _) = &mut program[id] else { return None };
    match &mut binding.value {
        Value::Primitive(primitive, atoms) if *primitive == wanted => Some(atoms),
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
            && matches!(outer.value, Value::Construct(..))
            && matches!(inner.value, Value::Construct(..))
        {
            program[id] = Command::Let(inner, body);
            program[body] = Command::Let(outer, rest);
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
        let join = program.var("j");
        let parameter = program.var("p");
        program.replace(body, var, parameter.into());
        run_first(program, body, Command::Jump(join, vec![var.into()]), join, parameter);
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
        if let Some(atoms) = operands(program, id, Primitive::Cast) {
            let value = atoms[0];
            replace_binding(program, id, value);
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
        if let Some(atoms) = operands(program, id, Primitive::IntSub) {
            atoms.reverse();
        }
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
            replace_binding(program, id, Operand::I64(0).into());
        }
    });
}

#[test]
fn a_thunk_forced_too_early() {
    caught(Fault::Behaviour, |program, id| {
        let Command::Let(Binding { var, value: Value::Thunk(..), .. }, body) = program[id] else { return };
        let join = program.var("j");
        let value = program.var("v");
        run_first(program, body, Command::Force(var.into(), join), join, value);
    });
}
