//! Chooses types where inference leaves them too open to be translated.
//!
//! A type is *pinned* by adding code that never runs. That is done in a copy of the program which is only used to infer
//! types. The program itself is well typed at any instance of its principal types, and so at the pinned ones.

use super::super::schemes::ExceptionProbe;
use super::natives::Natives;
use kontra::infer;
use kontra::ir::{Binding, Command, CommandId, Diagnostic, Program, Type, Value, Var, check_scope};

/// Makes each return continuation whose type is a variable take one word. The shape of a function says what it returns,
/// so that has to be known even if it never does.
pub(super) fn pin_returns(program: &mut Program, natives: &Natives) -> Result<(), Diagnostic> {
    refuse_declared_return_variables(program)?;
    let original = program.clone();
    let typing = infer(&original)?;

    let mut scopes: Vec<(Var, CommandId)> = Vec::new();
    for var in check_scope(&original)? {
        scopes.push((var, original.root()));
    }
    for id in original.commands() {
        for binding in original[id].bindings() {
            if let Some(([.., result], body)) = binding.value.code() {
                scopes.push((*result, body));
            }
        }
    }
    for (var, scope) in scopes {
        if natives.contains(var) && !matches!(typing.scheme(var)?.ty(), Type::Not(_)) {
            let pin = program.var("pin");
            let value = program.var("x");
            let jump = program.add_near(scope, Command::Jump(var, vec![value.into()]));
            program.bind_before(scope, Binding::new(pin, Value::Continuation(vec![value], jump)));
        }
    }

    let message = "a function that never returns is used where the result is not one uniform word";
    let reason = "a program with a `poly lazy` thunk keeps its return continuations, and so the type of a closure has to \
                  say how many results it has, and how they are held";
    match infer(program) {
        Ok(pinned) if pinned.is_as_general_as(&typing) => Ok(()),
        Ok(_) => Err(Diagnostic::new(program.span(program.root()), message).note(reason)),
        Err(clash) => Err(Diagnostic::new(clash.span, message).note(reason)),
    }
}

/// The argument of a data type is translated as a value, so it cannot be the type of a return continuation.
fn refuse_declared_return_variables(program: &Program) -> Result<(), Diagnostic> {
    for (_, data) in program.data() {
        let fields = data.constructors.iter().flat_map(|&constructor| &program[constructor].fields);
        if fields.into_iter().any(|field| has_return_variable(&field.ty)) {
            let message = format!("the type `{}` has a function whose last parameter is not a negation", data.name);
            let reason =
                "a program with a `poly lazy` thunk keeps its return continuations, which must be known as such";
            return Err(Diagnostic::new(program.span(program.root()), message).note(reason));
        }
    }
    Ok(())
}

fn has_return_variable(ty: &Type) -> bool {
    let Type::Not(parameters) = ty else { return ty.parts().into_iter().any(has_return_variable) };
    match parameters.split_last() {
        Some((Type::Not(results), others)) => others.iter().chain(results).any(has_return_variable),
        Some((Type::Var(_), _)) => true,
        _ => parameters.iter().any(has_return_variable),
    }
}

/// Puts `int` for each variable in the type of exceptions.
pub(super) fn pin_exceptions(program: &mut Program) -> Result<(), Diagnostic> {
    let probe = ExceptionProbe::add_to(program);
    let typing = infer(program)?;
    let exception = typing.scheme(probe.exception)?;
    for var in check_scope(program)? {
        if typing.scheme(var)?.variables().iter().any(|variable| exception.variables().contains(variable)) {
            let message = format!("the type of exceptions shares a variable with that of `{}`", program.name(var));
            let reason = "one function holds the code for all types, so it can raise only exceptions of a known type";
            return Err(Diagnostic::new(program.span(program.root()), message).note(reason));
        }
    }
    let ground = exception.ty().substitute(&vec![Type::Int; exception.variables().len()]);
    program.set_signature(probe.continuation, Some(Type::Not(vec![ground])));
    Ok(())
}
