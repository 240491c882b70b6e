//! Changes how known continuations take their arguments and give their results. Three passes decide what to change.
//!
//! Each continuation gets a *worker* with the new convention, and every jump to it goes to the worker. If it is also
//! used as a value, it stays as a *wrapper* around one such jump, in a group with the worker. So a pass that reshapes
//! ends with `split`.
//!
//! Only this and `uncurry` rewrite a signature. A change that a signature cannot express must not be asked for:
//! [`Change::suits`] tells which those are.

mod convention;

pub(crate) use convention::{Change, Changes};

use crate::context::{Code, Context, atoms};
use convention::Convention;
use cranelift_entity::EntitySet;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Arm, Atom, Binding, Command, CommandId, ConstructorId, Pattern, Value, Var};
use rustc_hash::FxHashMap;

/// What a pass has decided to change.
#[derive(Default)]
pub(crate) struct Reshaping {
    pub(crate) changes: Changes,
    /// Variables that were thunks and that the pass has made values, so that their uses must say `&`.
    pub(crate) evaluated: EntitySet<Var>,
}

/// A continuation that gets a worker.
struct Original {
    var: Var,
    code: Code,
}

struct Worker {
    var: Var,
    convention: Convention,
}

/// The return parameter that a worker has in place of one whose result changes.
#[derive(Clone, Copy)]
struct ChangedReturn {
    parameter: Var,
    change: Change,
}

struct Reshaper<'c> {
    context: &'c mut Context,
    /// The key is the original's return parameter.
    returns: FxHashMap<Var, ChangedReturn>,
}

pub(crate) fn reshape(context: &mut Context, occurrences: &Occurrences, reshaping: Reshaping) {
    let Reshaping { changes, mut evaluated } = reshaping;
    let mut originals = Vec::new();
    for continuation in occurrences.continuations(context) {
        let has_change = continuation.parameters.iter().any(|&parameter| changes[parameter] != Change::Keep);
        if has_change && !occurrences.calls(continuation.var).is_empty() {
            let code = Code::new(continuation.parameters, continuation.body);
            originals.push(Original { var: continuation.var, code });
        }
    }

    // A parameter that is passed evaluated keeps its variable, which is then a value.
    for &parameter in originals.iter().flat_map(|original| &original.code.parameters) {
        if changes[parameter] == Change::Evaluate && !context.is_local(parameter) {
            evaluated.insert(parameter);
        }
    }
    for &id in occurrences.commands() {
        context[id].substitute(|var| if evaluated.contains(var) { Atom::ready(var) } else { var.into() });
    }

    // All workers are defined before any jump is redirected, since a tail call depends on its caller's convention too.
    let mut reshaper = Reshaper { context, returns: FxHashMap::default() };
    let mut workers = Vec::new();
    for original in &originals {
        let worker = reshaper.declare_worker(original, &changes);
        let code = reshaper.worker_code(&original.code, &worker.convention);
        let binding = occurrences.binding_mut(reshaper.context, original.var).expect("a `let` binds it");
        *binding = code.bound_to(worker.var);
        workers.push(worker);
    }
    for (original, worker) in originals.iter().zip(&workers) {
        for &call in occurrences.calls(original.var) {
            reshaper.redirect(call, worker);
        }
    }
    for (original, worker) in originals.iter().zip(&workers) {
        if occurrences.escapes(original.var) {
            let group = occurrences.binder(original.var).expect("a `let` binds it");
            reshaper.add_wrapper(group, original, worker);
        }
    }
}

impl Reshaper<'_> {
    /// The worker takes over the signature, since it is what the recursive calls reach, and the hint, since it has the
    /// body.
    fn declare_worker(&mut self, original: &Original, changes: &Changes) -> Worker {
        let context = &mut *self.context;
        let parameters = &original.code.parameters;
        let convention = Convention {
            changes: parameters.iter().map(|&parameter| changes[parameter]).collect(),
            returns: context.return_parameter(parameters).is_some(),
        };
        let var = context.fresh_like(original.var);
        let signature = context.signature(original.var).and_then(|old| convention.signature(context, old));
        context.set_signature(var, signature);
        context.set_signature(original.var, None);
        context.set_hint(original.var, None);
        Worker { var, convention }
    }

    /// The original's body, after bindings that make its old parameters out of the new ones.
    fn worker_code(&mut self, original: &Code, convention: &Convention) -> Code {
        let mut code = Code::new(&[], original.body);
        for (index, &parameter) in original.parameters.iter().enumerate() {
            let change = convention.changes[index];
            if convention.changes_result(index) {
                let result = self.context.fresh_parameter(parameter);
                self.returns.insert(parameter, ChangedReturn { parameter: result, change });
                code.parameters.push(result);
                let adapter = self.old_result_to_new(code.body, result, change);
                code.body = self.context.add_near(code.body, Command::Let(adapter.bound_to(parameter), code.body));
                continue;
            }
            match change {
                Change::Drop => {}
                Change::Keep | Change::Evaluate => code.parameters.push(parameter),
                Change::Unpack(constructor) => {
                    let fields = self.context.fresh_fields(constructor);
                    let product = Binding::new(parameter, Value::Construct(constructor, atoms(&fields)));
                    code.parameters.extend(fields);
                    code.body = self.context.add_near(code.body, Command::Let(product, code.body));
                }
            }
        }
        code
    }

    /// A label that takes a result as the original gave it, and passes it to `result` as the worker does.
    fn old_result_to_new(&mut self, near: CommandId, result: Var, change: Change) -> Code {
        let value = self.context.var("v");
        let command = match change {
            Change::Evaluate => Command::Force(value.into(), result),
            Change::Unpack(constructor) => {
                let fields = self.context.fresh_fields(constructor);
                let jump = self.context.add_near(near, Command::Jump(result, atoms(&fields)));
                unpack(value.into(), constructor, fields, jump)
            }
            Change::Keep | Change::Drop => unreachable!("a result that changes is evaluated or unpacked"),
        };
        Code::new(&[value], self.context.add_near(near, command))
    }

    /// A label that takes a result as the worker gives it, and passes it to `next` as the original did.
    fn new_result_to_old(&mut self, near: CommandId, next: Var, change: Change) -> Code {
        let value = self.context.var("v");
        match change {
            Change::Evaluate => {
                Code::new(&[value], self.context.add_near(near, Command::Jump(next, vec![Atom::ready(value)])))
            }
            Change::Unpack(constructor) => {
                let jump = self.context.add_near(near, Command::Jump(next, vec![value.into()]));
                let fields = self.context.fresh_fields(constructor);
                let product = Binding::new(value, Value::Construct(constructor, atoms(&fields)));
                Code::new(&fields, self.context.add_near(near, Command::Let(product, jump)))
            }
            Change::Keep | Change::Drop => unreachable!("a result that changes is evaluated or unpacked"),
        }
    }

    /// Replaces a jump to the original by the commands that convert each argument, and then a jump to the worker.
    fn redirect(&mut self, call: CommandId, worker: &Worker) {
        let Command::Jump(_, arguments) = self.context.take(call) else { unreachable!("a call is a jump") };
        let mut new_call = NewCall { hole: call, arguments: Vec::new() };
        for (index, argument) in arguments.into_iter().enumerate() {
            let change = worker.convention.changes[index];
            if worker.convention.changes_result(index) {
                let next = argument.var().expect("a function is given a local last");
                self.pass_return_point(&mut new_call, next, change);
            } else {
                self.pass_argument(&mut new_call, argument, change);
            }
        }
        self.context[new_call.hole] = Command::Jump(worker.var, new_call.arguments);
    }

    /// Adds what the worker takes for one argument, after any commands that convert it.
    fn pass_argument(&mut self, call: &mut NewCall, argument: Atom, change: Change) {
        let context = &mut *self.context;
        match change {
            Change::Drop => {}
            Change::Keep => call.arguments.push(argument),
            Change::Evaluate if argument.ready => call.arguments.push(argument.operand.into()),
            Change::Evaluate => {
                let rest = context.add_near(call.hole, Command::unreachable());
                let point = context.fresh_local("j");
                let value = context.var("v");
                let force = context.add_near(call.hole, Command::Force(argument, point));
                context[call.hole] = Command::Let(Code::new(&[value], rest).bound_to(point), force);
                call.hole = rest;
                call.arguments.push(value.into());
            }
            Change::Unpack(constructor) => {
                let rest = context.add_near(call.hole, Command::unreachable());
                let fields = context.fresh_fields(constructor);
                call.arguments.extend(atoms(&fields));
                context[call.hole] = unpack(argument, constructor, fields, rest);
                call.hole = rest;
            }
        }
    }

    /// Adds a return point that takes the worker's result, and passes it to `next` in the old form.
    fn pass_return_point(&mut self, call: &mut NewCall, next: Var, change: Change) {
        // A tail call between two workers that return alike stays a tail call.
        if let Some(own) = self.returns.get(&next)
            && own.change == change
        {
            call.arguments.push(own.parameter.into());
            return;
        }
        let point = self.context.fresh_local("j");
        let adapter = self.new_result_to_old(call.hole, next, change);
        call.hole = self.context.bind_before(call.hole, adapter.bound_to(point));
        call.arguments.push(point.into());
    }

    /// Binds the original's variable again, to a continuation that has the old convention and jumps to the worker.
    fn add_wrapper(&mut self, group: CommandId, original: &Original, worker: &Worker) {
        let old = &original.code.parameters;
        let parameters: Vec<_> = old.iter().map(|&parameter| self.context.fresh_parameter(parameter)).collect();
        let body = self.context.add_near(group, Command::Jump(original.var, atoms(&parameters)));
        self.redirect(body, worker);
        self.context.join_group(group, Code { parameters, body }.bound_to(original.var));
    }
}

/// A jump to a worker while its arguments are being converted.
struct NewCall {
    /// Where the next command goes.
    hole: CommandId,
    arguments: Vec<Atom>,
}

fn unpack(product: Atom, constructor: ConstructorId, fields: Vec<Var>, body: CommandId) -> Command {
    Command::Case(product, vec![Arm::new(Pattern::Constructor(constructor, fields), body)])
}
