//! The rules that enter a `catch`, and that leave a `catch` or a thunk.
//!
//! A thunk is rewritten where it is bound, so that all its uses share the work. When it ends, the bindings that its
//! value needs move out in front of it, as in the call-by-need λ-calculus.

use super::focus::{Focus, Frame};
use super::rules::free;
use super::{End, Rewrite, Rule};
use kontra_cps::{Atom, Binding, Catch, Command, CommandId, Diagnostic, Program, Value, Var};
use rustc_hash::FxHashSet;

/// `catch`: gives a `catch` its own copy of its body, which can then be rewritten in place.
pub(super) fn enter_catch(term: &mut Program, focus: &Focus, catch: Catch) -> Result<Rewrite, End> {
    let Some(Value::Continuation(parameters, body)) = focus.definition(term, catch.body).cloned() else {
        return Err(free(focus, catch.body));
    };
    let new_parameters: Vec<Var> = parameters.iter().map(|&parameter| term.fresh_like(parameter)).collect();
    let arguments: Vec<Atom> = new_parameters.iter().map(|&parameter| parameter.into()).collect();
    let new_body = term.instantiate(&parameters, body, &arguments);

    let copy = term.fresh_like(catch.body);
    term.set_signature(copy, None);
    term[focus.redex] = Catch { body: copy, ..catch }.into();
    term.bind_before(focus.redex, Binding::new(copy, Value::Continuation(new_parameters, new_body)));
    Ok(Rule::Catch.on(focus.name(catch.body)))
}

/// `return` and `update`: the redex passes a value to a frame's return parameter.
pub(super) fn finish(term: &mut Program, focus: &Focus, frame: &Frame, value: Atom) -> Result<Rewrite, End> {
    if focus.frames.last().is_some_and(|innermost| innermost.var != frame.var) {
        return Err(irregular_control(term, focus, frame, "leaves a `force` or a `catch` that is still under way"));
    }
    match term[frame.caller].as_catch() {
        Some(catch) => {
            term[focus.redex] = Command::Jump(catch.continuation, vec![value]);
            check_result_is_dead(term, focus, frame)?;
            leave_catch(term, frame, catch);
            Ok(Rule::Return.on(focus.name(frame.var)))
        }
        None => {
            // The jump goes, so that the check finds only the other uses of its target.
            term[focus.redex] = Command::unreachable();
            check_result_is_dead(term, focus, frame)?;
            let group = hoist(term, focus, frame)?;
            if let Command::LetRec(members, _) = &mut term[group] {
                members.retain(|member| member.var != frame.var);
            } else {
                term.unbind(group);
            }
            term.replace(term.root(), frame.var, Atom::ready(value));
            Ok(Rule::Update.on(focus.name(frame.var)))
        }
    }
}

/// `raise`: an exception leaves the innermost frame. A thunk keeps its `raise`, for whoever forces it again.
pub(super) fn raise(term: &mut Program, focus: &Focus, frame: &Frame, exception: Atom) -> Result<Rewrite, End> {
    check_result_is_dead(term, focus, frame)?;
    match term[frame.caller].as_catch() {
        Some(catch) => {
            let arguments = vec![exception, catch.token.into(), catch.continuation.into()];
            term[focus.redex] = Command::Jump(catch.handler, arguments);
            leave_catch(term, frame, catch);
        }
        None => {
            // The `force` takes the place in the source of the `raise`, which a message may need.
            let raised_again = term.add_near(focus.redex, Command::Raise(exception));
            term[frame.caller] = Command::no_op(raised_again);
            hoist(term, focus, frame)?;
        }
    }
    Ok(Rule::Raise.on(focus.name(frame.var)))
}

/// Puts the body of a `catch` in place of the `catch`.
fn leave_catch(term: &mut Program, frame: &Frame, catch: Catch) {
    let binding = term.unbind(frame.binder).remove(0);
    let (parameters, _) = binding.value.code().expect("the body of a `catch` is a continuation");
    term.replace(frame.body, parameters[0], catch.token.into());
    term[frame.caller] = Command::no_op(frame.body);
}

/// Moves the bindings out of a thunk that has ended, and gives the new id of the thunk's own `let`.
///
/// They go in front of that `let`, except that those which need its recursive group join the group.
fn hoist(term: &mut Program, focus: &Focus, frame: &Frame) -> Result<CommandId, End> {
    let inner_lets: Vec<CommandId> = term.spine(frame.body).take_while(|&id| id != focus.redex).collect();
    let mut group = frame.binder;
    let mut members: FxHashSet<Var> = term[group].bindings().iter().map(|member| member.var).collect();

    for id in inner_lets {
        let is_recursive = matches!(term[id], Command::LetRec(..));
        let mut bindings = term.unbind(id);

        // What was generalised with the thunk must generalise by itself.
        for binding in &bindings {
            if term.is_poly(frame.var) && matches!(binding.value, Value::Thunk(..)) {
                term.set_poly(binding.var, true);
            }
        }

        if bindings.iter().any(|binding| uses_any(term, &binding.value, &members)) {
            for binding in bindings {
                check_can_be_member(term, focus, frame, &binding)?;
                members.insert(binding.var);
                term.join_group(group, binding);
            }
        } else if is_recursive {
            group = term.bind_group_before(group, bindings);
        } else {
            group = term.bind_before(group, bindings.remove(0));
        }
    }
    Ok(group)
}

fn uses_any(term: &Program, value: &Value, variables: &FxHashSet<Var>) -> bool {
    let mut used: Vec<Var> = value.atoms().iter().filter_map(|atom| atom.var()).collect();
    if let Some((_, body)) = value.code() {
        for id in term.descendants(body) {
            term[id].for_each_use(|var| used.push(var));
        }
    }
    used.iter().any(|var| variables.contains(var))
}

fn check_can_be_member(term: &Program, focus: &Focus, frame: &Frame, binding: &Binding) -> Result<(), End> {
    if let Value::Construct(constructor, _) = binding.value
        && term.is_newtype(constructor)
    {
        let message = format!("the value of the recursive thunk `{}` cannot be written", focus.name(frame.var));
        let fault = Diagnostic::new(term.var_span(binding.var), message);
        return Err(End::Refused(fault.note("`let rec` cannot bind the constructor of a newtype")));
    }
    Ok(())
}

/// A frame's return parameter goes when the frame does, so what the frame leaves behind must not hold it.
fn check_result_is_dead(term: &Program, focus: &Focus, frame: &Frame) -> Result<(), End> {
    if term.descendants(frame.body).any(|id| term[id].count_uses(frame.result) > 0) {
        return Err(irregular_control(term, focus, frame, "is kept, and may be used after its frame has ended"));
    }
    Ok(())
}

fn irregular_control(term: &Program, focus: &Focus, frame: &Frame, what_it_does: &str) -> End {
    let message = format!("the return continuation of `{}` {what_it_does}", focus.name(frame.var));
    let fault = Diagnostic::new(term.span(focus.redex), message)
        .label(term.var_span(frame.result), "it is bound here")
        .note("the rules of reduction cover thunks and bodies of `catch` that end once, and in order");
    End::Refused(fault)
}
