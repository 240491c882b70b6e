//! Chooses the rule for a redex, and applies those that change nothing around it.
//!
//! A rule leaves a no-op that leads to its result, and does not move the result, so each command keeps its place in
//! the source for messages.

use super::focus::Focus;
use super::{End, Rewrite, Rule, frames};
use kontra_cps::support::unknown_variant;
use kontra_cps::{
    Arm, Atom, Binding, Catch, Command, CommandId, Diagnostic, Effect, Operand, Pattern, Primitive, Program,
    Representation, Stop, Value, Var,
};

/// Rewrites the redex of a term that has no garbage.
pub(super) fn contract(term: &mut Program, focus: &Focus) -> Result<Rewrite, End> {
    let redex = term[focus.redex].clone();
    match redex {
        Command::Jump(target, arguments) => jump(term, focus, target, &arguments),
        Command::Case(scrutinee, arms) => case(term, focus, scrutinee, &arms),
        Command::Let(binding, body) => compute(term, focus, &binding, body),
        Command::Force(thunk, continuation) => force(term, focus, thunk, continuation),
        Command::Catch(variables) => frames::enter_catch(term, focus, Catch::from(variables)),
        Command::Raise(exception) => match focus.frames.last() {
            Some(frame) => frames::raise(term, focus, frame, exception),
            None => Err(stopped(term, focus, Stop::Uncaught)),
        },
        Command::LetRec(..) => unreachable!("a recursive group binds only values"),
        _ => unknown_variant(&redex),
    }
}

/// `jump`: a jump to a bound continuation becomes its body, with the arguments in place of the parameters.
fn jump(term: &mut Program, focus: &Focus, target: Var, arguments: &[Atom]) -> Result<Rewrite, End> {
    if let Some(frame) = focus.frames.iter().find(|frame| frame.result == target) {
        return frames::finish(term, focus, frame, arguments[0]);
    }
    let Some(Value::Continuation(parameters, body)) = focus.definition(term, target).cloned() else {
        return Err(free(focus, target));
    };
    let instance = term.instantiate(&parameters, body, arguments);
    term[focus.redex] = Command::no_op(instance);
    Ok(Rule::Jump.on(focus.name(target)))
}

/// `case`: a `case` becomes the first arm that fits, with the fields in place of the pattern's variables.
fn case(term: &mut Program, focus: &Focus, scrutinee: Atom, arms: &[Arm]) -> Result<Rewrite, End> {
    for arm in arms {
        if let Some(fields) = match_pattern(term, focus, &arm.pattern, scrutinee)? {
            let instance = term.instantiate(arm.pattern.fields(), arm.body, &fields);
            term[focus.redex] = Command::no_op(instance);
            return Ok(Rule::Case.alone());
        }
    }
    Err(stopped(term, focus, Stop::NoArm))
}

/// The atoms for a pattern's variables, if it fits.
fn match_pattern(term: &Program, focus: &Focus, pattern: &Pattern, scrutinee: Atom) -> Result<Option<Vec<Atom>>, End> {
    let wanted = match *pattern {
        Pattern::Default => return Ok(Some(Vec::new())),
        Pattern::Constructor(constructor, _) => Operand::Constructor(constructor),
        Pattern::Int(value) => Operand::Int(value),
        Pattern::I64(value) => Operand::I64(value),
        _ => unknown_variant(pattern),
    };
    let (found, fields) = match scrutinee.var() {
        None => (scrutinee.operand, Vec::new()),
        Some(var) => match focus.definition(term, var) {
            Some(Value::Construct(constructor, fields)) => (Operand::Constructor(*constructor), fields.clone()),
            _ => return Err(free(focus, var)),
        },
    };
    Ok(if found == wanted { Some(fields) } else { None })
}

/// `force`: forcing `&a` passes `a` on. The focus is inside any other thunk that can be evaluated.
fn force(term: &mut Program, focus: &Focus, thunk: Atom, continuation: Var) -> Result<Rewrite, End> {
    if let Some(var) = thunk.var()
        && !thunk.ready
    {
        let is_running = focus.frames.iter().any(|frame| frame.var == var);
        return Err(if is_running { stopped(term, focus, Stop::Loop) } else { free(focus, var) });
    }
    term[focus.redex] = Command::Jump(continuation, vec![thunk.operand.into()]);
    Ok(Rule::Force.alone())
}

/// `primitive`, `cast` and `print`: the result of a primitive takes the place of its variable.
fn compute(term: &mut Program, focus: &Focus, binding: &Binding, body: CommandId) -> Result<Rewrite, End> {
    if let Value::Foreign(function, _) = binding.value {
        let name = &term[function].name;
        return Err(no_rule(term, focus, name, "what a C function does is not part of the term"));
    }
    let Value::Primitive(primitive, ref operands) = binding.value else { unreachable!("any other binding is a value") };

    if primitive == Primitive::CoercionCast {
        return Err(no_rule(term, focus, primitive.name(), "a term shows each constructor of a newtype"));
    }

    // Only a word can be free, so every witness that evaluation meets is `≡`.
    let mut rewrite = Rule::Primitive.on(primitive.name());
    let result = if primitive == Primitive::Cast {
        debug_assert_eq!(operands[1].operand, Operand::Refl);
        rewrite = Rule::Cast.alone();
        operands[0]
    } else if term.representation(binding.var) == Representation::Proof {
        Operand::Refl.into()
    } else if primitive == Primitive::Print {
        rewrite = Rule::Print.on(decimal(term, focus, operands[1])?);
        Operand::I64(0).into()
    } else if primitive == Primitive::WorldSync {
        Operand::I64(0).into()
    } else {
        fold(term, focus, primitive, operands)?.into()
    };

    term.replace(body, binding.var, result);
    term[focus.redex] = Command::no_op(body);
    Ok(rewrite)
}

/// The digits of an `int`.
fn decimal(term: &Program, focus: &Focus, number: Atom) -> Result<String, End> {
    if let Some(var) = number.var() {
        Err(free(focus, var))
    } else if let Operand::Int(value) = number.operand {
        Ok(value.to_string())
    } else if let Operand::Big(big) = number.operand {
        Ok(term[big].to_string())
    } else {
        unreachable!("a well-typed `print` is given an `int`")
    }
}

/// The result of a primitive, as the interpreter computes it.
fn fold(term: &mut Program, focus: &Focus, primitive: Primitive, operands: &[Atom]) -> Result<Operand, End> {
    if matches!(primitive.effect(), Effect::Reads | Effect::Writes) {
        let reason = "a term has no notation for what cells, arrays, new bytes or the program's arguments hold";
        return Err(no_rule(term, focus, primitive.name(), reason));
    }
    // Numbers are always substituted and memory is never made, so an operand that is a variable is free.
    if let Some(var) = operands.iter().find_map(|operand| operand.var()) {
        return Err(free(focus, var));
    }
    if primitive.effect() == Effect::Divides && matches!(operands[1].operand, Operand::Int(0) | Operand::I64(0)) {
        return Err(stopped(term, focus, Stop::DivisionByZero));
    }
    primitive.fold(term, operands).ok_or_else(|| {
        let message = format!("the numbers of this `{}` are too large to show step by step", primitive.name());
        End::Refused(Diagnostic::new(term.span(focus.redex), message))
    })
}

pub(super) fn free(focus: &Focus, var: Var) -> End {
    End::Free(focus.name(var).into())
}

fn stopped(term: &Program, focus: &Focus, stop: Stop) -> End {
    End::Stopped(Diagnostic::new(term.span(focus.redex), stop.to_string()))
}

fn no_rule(term: &Program, focus: &Focus, operation: &str, reason: &str) -> End {
    let message = format!("there is no rule of reduction for `{operation}`");
    End::Refused(Diagnostic::new(term.span(focus.redex), message).note(reason))
}
