//! Edits that several mutants make.

use crate::query::Code;
use crate::site::Fired;
use kontra::ir::{Atom, CommandId, Program, Value};

/// Removes a `let` of one variable, and uses an atom in its place.
pub fn forward(program: &mut Program, binder: CommandId, replacement: Atom) -> Fired {
    let binding = program.unbind(binder).remove(0);
    program.replace(binder, binding.var, replacement);
    Some(())
}

/// Gives a `let` another right-hand side.
pub fn redefine(program: &mut Program, binder: CommandId, value: Value) -> Fired {
    program[binder].bindings_mut()[0].value = value;
    Some(())
}

/// Moves the binding of a `let` in front of another command.
pub fn move_binding(program: &mut Program, binder: CommandId, destination: CommandId) -> Fired {
    let binding = program.unbind(binder).remove(0);
    program.bind_before(destination, binding);
    Some(())
}

/// A copy of the body of some code, with arguments in place of its parameters.
pub fn instantiate(program: &mut Program, code: &Code, arguments: &[Atom]) -> CommandId {
    program.copy(code.body, |var| match code.parameters.iter().position(|&parameter| parameter == var) {
        Some(position) => arguments[position],
        None => var.into(),
    })
}

/// A copy of some code, with parameters of its own.
pub fn duplicate(program: &mut Program, code: &Code) -> Code {
    let parameters: Vec<_> = code.parameters.iter().map(|&parameter| program.fresh_like(parameter)).collect();
    let arguments: Vec<_> = parameters.iter().map(|&parameter| Atom::from(parameter)).collect();
    Code { body: instantiate(program, code, &arguments), parameters }
}
