//! Specialisation on constant arguments: a loop that passes a function or a dictionary to itself unchanged is copied to
//! each call that knows which.
//!
//!     let rec map(f, xs, r) = … f(x, j) … map(f, ys, j) … in let g(x, r) = c in map(g, zs, k)
//!     ~>    … let rec map(xs, r) = … g(x, j) … map(ys, j) … in map(zs, k)
//!
//! Typing is preserved, because recursion without a signature is monomorphic, so the copy needs one instance of the
//! scheme: the one that the call used.

use crate::analysis::forcing::Forcing;
use crate::context::{Code, Context};
use kontra_cps::analysis::{Continuation, Occurrences};
use kontra_cps::{Atom, Command, CommandId, Value, Var};
use rustc_hash::FxHashMap;

/// The largest loop that is copied, in commands. In a larger one, the calls that are saved hardly count.
const MAX_SIZE: usize = 400;
/// The copies may add half the program's size and this many commands, so that a small program is not starved.
const BASE_BUDGET: usize = 1000;

/// A loop that may be copied.
struct Loop {
    code: Code,
    size: usize,
    /// The positions of the parameters that it passes to itself unchanged.
    invariant: Vec<usize>,
    /// The calls in its own body.
    recursive_calls: Vec<CommandId>,
}

pub(crate) fn specialise(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let loops = find_loops(context, &occurrences);
    let mut budget = BASE_BUDGET + occurrences.commands().len() / 2;

    // The calls inside a loop come before those that enter it, so a copy of it has them specialised. The copy may also
    // pass what it has learnt to another loop, so it is searched next.
    let mut pending: Vec<_> = occurrences.commands().iter().rev().copied().collect();
    while let Some(call) = pending.pop() {
        let Some(function) = context[call].target() else { continue };
        let Some(callee) = loops.get(&function) else { continue };
        if callee.size > budget || callee.recursive_calls.contains(&call) {
            continue;
        }
        let arguments = context[call].arguments();
        let is_known = |&index: &usize| holds_code(context, &occurrences, arguments[index]);
        let fixed: Vec<_> = callee.invariant.iter().copied().filter(is_known).collect();
        if !fixed.is_empty() {
            let body = specialise_call(context, call, function, &callee.code, &fixed);
            let copied: Vec<_> = context.descendants(body).collect();
            budget = budget.saturating_sub(copied.len());
            pending.extend(copied);
        }
    }
}

/// The small functions that are alone in their groups, and have an invariant parameter.
fn find_loops(context: &Context, occurrences: &Occurrences) -> FxHashMap<Var, Loop> {
    let mut loops = FxHashMap::default();
    for &id in occurrences.commands() {
        let Command::LetRec(members, _) = &context[id] else { continue };
        let [member] = &members[..] else { continue };
        let Some(function) = Continuation::of(member) else { continue };
        let size = context.size_up_to(function.body, MAX_SIZE);
        if size > MAX_SIZE || occurrences.unfolding(context, function.var).is_none() {
            continue;
        }

        let is_recursive_call = |&id: &CommandId| context[id].target() == Some(function.var);
        let recursive_calls: Vec<_> = context.descendants(function.body).filter(is_recursive_call).collect();
        let invariant = invariant_parameters(context, occurrences, function, &recursive_calls);
        if !invariant.is_empty() {
            let code = Code::new(function.parameters, function.body);
            loops.insert(function.var, Loop { code, size, invariant, recursive_calls });
        }
    }
    loops
}

/// The positions of the parameters that have some other use than being passed on, and that every recursive call passes
/// on unchanged. A thunk that has been forced may be passed on as its value.
fn invariant_parameters(
    context: &Context,
    occurrences: &Occurrences,
    function: Continuation,
    recursive_calls: &[CommandId],
) -> Vec<usize> {
    let forcings: Vec<_> = context.descendants(function.body).filter_map(|id| Forcing::at(context, id)).collect();
    let mut invariant = Vec::new();
    for (index, &parameter) in function.parameters.iter().enumerate() {
        let is_its_value = |argument: Atom| {
            forcings.iter().any(|forcing| forcing.thunk == parameter.into() && argument == Atom::ready(forcing.value))
        };
        let arguments = recursive_calls.iter().map(|&call| context[call].arguments()[index]);
        let others: Vec<_> = arguments.filter(|&argument| argument != parameter.into()).collect();
        let has_other_use = occurrences.uses(parameter) as usize > recursive_calls.len() - others.len();
        if has_other_use && others.into_iter().all(is_its_value) {
            invariant.push(index);
        }
    }
    invariant
}

/// Whether an atom is a known function, or a known record that has one.
fn holds_code(context: &Context, occurrences: &Occurrences, atom: Atom) -> bool {
    let is_function = |var: Var| occurrences.continuation(context, var).is_some() && !context.is_local(var);
    let Some(var) = atom.var() else { return false };
    if let Some(Value::Construct(constructor, fields)) = occurrences.definition(context, var) {
        return context.siblings(*constructor).len() == 1
            && fields.iter().filter_map(|field| field.var()).any(is_function);
    }
    is_function(var)
}

/// Gives a call its own copy of a loop, with the arguments at the positions `fixed` built in. Gives the copy's body.
fn specialise_call(context: &mut Context, call: CommandId, function: Var, code: &Code, fixed: &[usize]) -> CommandId {
    let copy = context.fresh_like(function);

    // The copy has the fixed arguments built in, and a new parameter for each of the others.
    let mut arguments = context[call].arguments().to_vec();
    let mut parameters = Vec::new();
    for (index, &parameter) in code.parameters.iter().enumerate() {
        if !fixed.contains(&index) {
            let own = context.fresh_like(parameter);
            parameters.push(own);
            arguments[index] = own.into();
        }
    }
    let body = context.instantiate(code, &arguments);

    // The call, and the copy's own calls, go to the copy.
    let commands: Vec<_> = context.descendants(body).chain([call]).collect();
    for id in commands {
        // What is forced may now be known, and be passed to another loop.
        if let Some(Forcing { thunk, value, rest, .. }) = Forcing::at(context, id)
            && thunk.ready
        {
            context.replace(rest, value, thunk.operand.into());
        }
        if context[id].target() == Some(function) {
            let mut varying = Vec::new();
            for (index, &argument) in context[id].arguments().iter().enumerate() {
                if !fixed.contains(&index) {
                    varying.push(argument);
                }
            }
            context[id] = Command::Jump(copy, varying);
        }
    }
    context.bind_group_before(call, vec![Code { parameters, body }.bound_to(copy)]);
    body
}
