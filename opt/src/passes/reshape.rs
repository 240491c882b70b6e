//! Changes how known continuations take their arguments and give their results. Three passes decide what to change.
//!
//! Each gets a *worker* with the new convention, and every jump to it goes to the worker. If it is also used as a
//! value, it stays as a *wrapper* around one such jump.

use crate::facts::{Census, Marked, atoms};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Change {
    #[default]
    Keep,
    Drop,
    /// A thunk is passed as its value.
    Evaluate,
    /// A product is passed as its fields.
    Unpack(ConstructorId),
}

/// The change for each parameter. That for a return parameter applies to the result.
pub(super) type Changes = SecondaryMap<Var, Change>;

struct Worker {
    var: Var,
    changes: Vec<Change>,
    /// Whether the last change is that of the result.
    returns: bool,
}

fn changed_types(program: &Program, ty: &Type, change: Change) -> Option<Vec<Type>> {
    Some(match (change, ty) {
        (Change::Keep, _) => vec![ty.clone()],
        (Change::Drop, _) => Vec::new(),
        (Change::Evaluate, Type::Lazy(inner)) => vec![(**inner).clone()],
        (Change::Evaluate, _) => return None,
        (Change::Unpack(constructor), _) => field_types(program, ty, constructor)?,
    })
}

/// The fields of a constructor at a written type, if that is the constructor's type applied to all its arguments.
pub(super) fn field_types(program: &Program, mut ty: &Type, constructor: ConstructorId) -> Option<Vec<Type>> {
    let mut arguments = Vec::new();
    while let Type::Apply(head, last) = ty {
        arguments.insert(0, (**last).clone());
        ty = head;
    }
    (*ty == Type::Data(program[constructor].data))
        .then(|| program[constructor].fields.iter().map(|field| field.ty.substitute(&arguments)).collect())
}

fn changed_signature(program: &Program, signature: &Type, worker: &Worker) -> Option<Type> {
    let Type::Not(parameters) = signature else { return None };
    let changed = parameters.iter().zip(&worker.changes).enumerate().map(|(at, (ty, &change))| match ty {
        _ if change == Change::Keep || !worker.returns || at + 1 < parameters.len() => {
            changed_types(program, ty, change)
        }
        Type::Not(result) => Some(vec![Type::Not(changed_types(program, result.first()?, change)?)]),
        _ => None,
    });
    Some(Type::Not(changed.collect::<Option<Vec<_>>>()?.concat()))
}

/// Whether a change to a continuation's parameter can be written in its signature, if it has one.
pub(super) fn allows(program: &Program, var: Var, parameters: &[Var], at: usize, change: Change) -> bool {
    program.signature(var).is_none_or(|signature| {
        let changes = (0..parameters.len()).map(|other| if other == at { change } else { Change::Keep }).collect();
        changed_signature(program, signature, &Worker { var, changes, returns: !program.is_local(var) }).is_some()
    })
}

/// `ready` are variables that have become values, whose uses must now say `&`.
pub(super) fn reshape(program: &mut Program, census: &Census, changes: &Changes, mut ready: SecondaryMap<Var, bool>) {
    let is_changed = |&(var, parameters, _): &(Var, &[Var], CommandId)| {
        !census.calls[var].is_empty() && parameters.iter().any(|&own| changes[own] != Change::Keep)
    };
    let chosen: Vec<_> = census
        .continuations(program)
        .filter(is_changed)
        .map(|(var, parameters, body)| (var, Vec::from(parameters), body))
        .collect();
    for &parameter in chosen.iter().flat_map(|(_, parameters, _)| parameters) {
        ready[parameter] = changes[parameter] == Change::Evaluate && !program.is_local(parameter);
    }
    census
        .commands
        .iter()
        .for_each(|&id| program[id].substitute(|var| if ready[var] { Atom::ready(var) } else { var.into() }));
    let (mut workers, mut results, mut calls) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (var, parameters, body) in chosen {
        let returns = parameters.last().is_some_and(|&last| program.is_local(last));
        let worker = Worker {
            var: program.fresh_like(var),
            changes: parameters.iter().map(|&own| changes[own]).collect(),
            returns,
        };
        program.set_signature(
            worker.var,
            program.signature(var).and_then(|signature| changed_signature(program, signature, &worker)),
        );
        program.set_signature(var, None);
        calls.extend(census.calls[var].iter().map(|&call| (call, workers.len())));
        let value = worker_definition(program, &parameters, body, &worker, &mut results);
        workers.push((var, parameters, worker, value));
    }
    calls.into_iter().for_each(|(call, at)| redirect(program, call, &workers[at].2, &results));
    for (var, parameters, worker, value) in workers {
        let (id, position) = census.binders[var].expect("it is bound by a `let`");
        program[id].bindings_mut()[position as usize] = Binding::new(worker.var, value);
        if census.escapes(var) {
            let own: Vec<_> = parameters.iter().map(|&parameter| program.new_parameter(parameter)).collect();
            let call = program.add_near(id, Command::Jump(var, atoms(&own)));
            redirect(program, call, &worker, &results);
            program.join_group(id, Binding::new(var, Value::Continuation(own, call)));
        }
    }
    super::split::split(program);
}

/// `results` maps each old return parameter to the new one, and says how the two differ.
fn worker_definition(
    program: &mut Program,
    parameters: &[Var],
    mut body: CommandId,
    worker: &Worker,
    results: &mut FxHashMap<Var, (Var, Change)>,
) -> Value {
    let mut own = Vec::new();
    for (&parameter, &change) in parameters.iter().zip(&worker.changes) {
        let value = match change {
            Change::Drop => continue,
            _ if change != Change::Keep && program.is_local(parameter) => {
                let (result, value) = (program.new_parameter(parameter), program.var("v"));
                results.insert(parameter, (result, change));
                own.push(result);
                let command = if let Change::Unpack(constructor) = change {
                    let fields = program.new_fields(constructor);
                    let jump = program.add_near(body, Command::Jump(result, atoms(&fields)));
                    Command::Case(value.into(), vec![Arm::new(Pattern::Constructor(constructor, fields), jump)])
                } else {
                    Command::Force(value.into(), result)
                };
                Value::Continuation(vec![value], program.add_near(body, command))
            }
            Change::Unpack(constructor) => {
                let fields = program.new_fields(constructor);
                own.extend(&fields);
                Value::Construct(constructor, atoms(&fields))
            }
            Change::Keep | Change::Evaluate => {
                own.push(parameter);
                continue;
            }
        };
        body = program.add_near(body, Command::Let(Binding::new(parameter, value), body));
    }
    Value::Continuation(own, body)
}

fn redirect(program: &mut Program, mut id: CommandId, worker: &Worker, results: &FxHashMap<Var, (Var, Change)>) {
    let Command::Jump(_, arguments) = program.take(id) else { unreachable!("a call is a jump") };
    let (mut passed, count) = (Vec::new(), arguments.len());
    for (at, (argument, &change)) in arguments.into_iter().zip(&worker.changes).enumerate() {
        let rest =
            if change == Change::Keep { id } else { program.add_near(id, Command::Jump(worker.var, Vec::new())) };
        program[id] = match (change, argument.var().filter(|_| worker.returns && at + 1 == count)) {
            (Change::Drop, _) => continue,
            (Change::Keep, _) => {
                passed.push(argument);
                continue;
            }
            // A tail call between two workers stays one.
            (_, Some(next)) if results.get(&next).is_some_and(|&(_, own)| own == change) => {
                passed.push(results[&next].0.into());
                continue;
            }
            (_, Some(next)) => {
                let (point, value) = (program.new_local("j"), program.var("v"));
                let jump = program.add_near(
                    id,
                    Command::Jump(
                        next,
                        vec![if change == Change::Evaluate { Atom::ready(value) } else { value.into() }],
                    ),
                );
                let definition = if let Change::Unpack(constructor) = change {
                    let fields = program.new_fields(constructor);
                    let build = Binding::new(value, Value::Construct(constructor, atoms(&fields)));
                    Value::Continuation(fields, program.add_near(id, Command::Let(build, jump)))
                } else {
                    Value::Continuation(vec![value], jump)
                };
                passed.push(point.into());
                Command::Let(Binding::new(point, definition), rest)
            }
            (Change::Evaluate, _) if argument.ready => {
                passed.push(argument.operand.into());
                continue;
            }
            (Change::Evaluate, _) => {
                let (point, value) = (program.new_local("j"), program.var("v"));
                passed.push(value.into());
                Command::Let(
                    Binding::new(point, Value::Continuation(vec![value], rest)),
                    program.add_near(id, Command::Force(argument, point)),
                )
            }
            (Change::Unpack(constructor), _) => {
                let fields = program.new_fields(constructor);
                passed.extend(atoms(&fields));
                Command::Case(argument, vec![Arm::new(Pattern::Constructor(constructor, fields), rest)])
            }
        };
        id = rest;
    }
    program[id] = Command::Jump(worker.var, passed);
}
