//! Joins first-class code to the functions that return through the stack. Both rewrites are eta expansions.
//!
//!     f(x, c)                   ~>    let j(y) = c(y) in f(x, j)                  where `c` is first class
//!     let f(x, r) = … in g(f)   ~>    let f(x, r) = … and f'(x, c) = f(x, c) in g(f')
//!
//! Afterwards, what returns through the stack is always given a local, and nothing else ever is.

use cranelift_entity::EntitySet;
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Atom, Binding, Catch, Command, CommandId, Program, Representation, Value, Var};
use rustc_hash::FxHashMap;

/// A jump, a `force` or a `catch` that returns through the stack to a first-class continuation.
pub(super) struct Call {
    pub(super) command: CommandId,
    /// At least as many words as are returned.
    pub(super) results: usize,
    /// Whether it is in a function that may have frames under it.
    pub(super) is_on_stack: bool,
}

/// A function that is also used where a first-class continuation is expected.
struct Closure {
    function: Var,
    results: usize,
}

#[derive(Default)]
pub(super) struct Bridges {
    calls: Vec<Call>,
    closures: Vec<Closure>,
}

impl Bridges {
    pub(super) fn add_call(&mut self, call: Call) {
        self.calls.push(call);
    }

    pub(super) fn add_closure(&mut self, function: Var, results: usize) {
        self.closures.push(Closure { function, results });
    }

    pub(super) fn build(mut self, program: &mut Program, locals: &mut EntitySet<Var>) {
        self.wrap_closures(program);
        // Bridging a call moves no binding, since a call is never a `let`.
        let occurrences = Occurrences::of(program);
        for call in &self.calls {
            bridge_call(program, &occurrences, call, locals);
        }
    }

    fn wrap_closures(&mut self, program: &mut Program) {
        let occurrences = Occurrences::of(program);
        let mut wrappers = FxHashMap::default();
        for &Closure { function, results } in &self.closures {
            let group = occurrences.binder(function).expect("a `let` binds it");
            let parameters = fresh_parameters(program, &occurrences, function).expect("it is a continuation");
            let call = program.add_near(group, Command::Jump(function, atoms(&parameters)));
            let wrapper = program.fresh_like(function);
            program.join_group(group, Binding::new(wrapper, Value::Continuation(parameters, call)));
            wrappers.insert(function, wrapper);
            self.calls.push(Call { command: call, results, is_on_stack: false });
        }

        // A known call still goes to the function itself.
        for &id in occurrences.commands() {
            let callee = program[id].target();
            program[id].substitute(|var| wrappers.get(&var).copied().unwrap_or(var).into());
            if let Command::Jump(target, _) = &mut program[id] {
                *target = callee.expect("it was a jump");
            }
        }
    }
}

fn bridge_call(program: &mut Program, occurrences: &Occurrences, call: &Call, locals: &mut EntitySet<Var>) {
    let point = program.var("bridge");
    locals.insert(point);
    let continuation = replace_continuation(&mut program[call.command], point);

    // Words are passed on unseen, so a spare one does no harm. Where there is no result, the first word says so.
    let results = fresh_parameters(program, occurrences, continuation).unwrap_or_else(|| {
        let span = program.span(call.command);
        (0..call.results.max(1)).map(|_| program.fresh("word", Representation::I64, span)).collect()
    });
    let onward = program.add_near(call.command, Command::Jump(continuation, atoms(&results)));
    program.bind_before(call.command, Binding::new(point, Value::Continuation(results, onward)));

    // The frames under the call are dead, and a loop of such calls would pile them up. So a throw drops them first.
    if call.is_on_stack {
        let restart = program.var("restart");
        let bridged = program.take(call.command);
        let body = program.add_near(call.command, bridged);
        let throw = program.add_near(call.command, Command::Jump(restart, Vec::new()));
        program[call.command] = Command::Let(Binding::new(restart, Value::Continuation(Vec::new(), body)), throw);
    }
}

/// Makes a call return elsewhere, and gives where it returned before.
fn replace_continuation(command: &mut Command, new: Var) -> Var {
    if let Some(catch) = command.as_catch() {
        *command = Catch { continuation: new, ..catch }.into();
        return catch.continuation;
    }
    if let Command::Force(_, continuation) = command {
        return std::mem::replace(continuation, new);
    }
    let Command::Jump(_, arguments) = command else { unreachable!("nothing else returns") };
    let last = arguments.last_mut().expect("a call has a continuation");
    std::mem::replace(last, new.into()).var().expect("a continuation is a variable")
}

/// Copies of the parameters of a known continuation.
fn fresh_parameters(program: &mut Program, occurrences: &Occurrences, continuation: Var) -> Option<Vec<Var>> {
    let parameters = occurrences.continuation(program, continuation)?.parameters.to_vec();
    Some(parameters.into_iter().map(|parameter| program.fresh_like(parameter)).collect())
}

fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().map(|&var| var.into()).collect()
}
