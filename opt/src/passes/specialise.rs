//! Specialisation on constant arguments: a loop that passes a function or a dictionary to itself unchanged is copied to
//! each call that knows which.
//!
//!     let rec map(f, xs, r) = … f(x, j) … map(f, ys, j) … in let g(x, r) = c in map(g, zs, k)
//!     ~>    … let rec map(xs, r) = … g(x, j) … map(ys, j) … in map(zs, k)
//!
//! Typing is preserved, because recursion without a signature is monomorphic, so the copy needs one instance of the
//! scheme: the one that the call used.

use crate::context::{Code, Context};
use kontra_cps::analysis::{Continuation, Nesting, Occurrences};
use kontra_cps::{Atom, Command, CommandId, Value, Var};
use rustc_hash::FxHashMap;

/// The largest loop that is copied, in commands. In a larger one, the calls that are saved hardly count.
const MAX_SIZE: usize = 400;
/// The copies may add half the program's size and this many commands, so that a small program is not starved.
const BASE_BUDGET: usize = 1000;

/// A call that gets its own copy of a loop.
struct Specialisation {
    function: Var,
    code: Code,
    /// The positions of the arguments that are built into the copy.
    fixed: Vec<usize>,
}

pub(crate) fn specialise(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let specialisations = find_specialisations(context, &occurrences);
    // The calls inside a loop come before those that enter it, so a copy of it has them specialised.
    for call in occurrences.commands() {
        if let Some(specialisation) = specialisations.get(call) {
            specialise_call(context, *call, specialisation);
        }
    }
}

/// The calls that get their own copy of a loop, as far as the budget goes.
fn find_specialisations(context: &Context, occurrences: &Occurrences) -> FxHashMap<CommandId, Specialisation> {
    let nesting = Nesting::of(context);
    let mut budget = BASE_BUDGET + occurrences.commands().len() / 2;
    let mut specialisations = FxHashMap::default();
    for &id in occurrences.commands() {
        // The loop is one small function, which may be copied.
        let Command::LetRec(members, scope) = &context[id] else { continue };
        let [member] = &members[..] else { continue };
        let Some(function) = Continuation::of(member) else { continue };
        let size = context.size_up_to(function.body, MAX_SIZE);
        if size > MAX_SIZE || occurrences.unfolding(context, function.var).is_none() {
            continue;
        }

        let (entries, recursive_calls): (Vec<_>, Vec<_>) =
            occurrences.calls(function.var).iter().partition(|&&call| nesting.contains(*scope, call));
        let invariant = invariant_parameters(context, occurrences, function, &recursive_calls);
        for call in entries {
            let arguments = context[call].arguments();
            let is_known = |&index: &usize| holds_code(context, occurrences, arguments[index]);
            let fixed: Vec<_> = invariant.iter().copied().filter(is_known).collect();
            if !fixed.is_empty() && size <= budget {
                budget -= size;
                let code = Code::new(function.parameters, function.body);
                specialisations.insert(call, Specialisation { function: function.var, code, fixed });
            }
        }
    }
    specialisations
}

/// The positions of the parameters that every recursive call passes on unchanged, and that have some other use.
fn invariant_parameters(
    context: &Context,
    occurrences: &Occurrences,
    function: Continuation,
    recursive_calls: &[CommandId],
) -> Vec<usize> {
    let mut invariant = Vec::new();
    for (index, &parameter) in function.parameters.iter().enumerate() {
        let is_passed_on = recursive_calls.iter().all(|&call| context[call].arguments()[index] == parameter.into());
        if is_passed_on && occurrences.uses(parameter) as usize > recursive_calls.len() {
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

fn specialise_call(context: &mut Context, call: CommandId, specialisation: &Specialisation) {
    let Specialisation { function, code, fixed } = specialisation;
    let copy = context.fresh_like(*function);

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
        if context[id].target() == Some(*function) {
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
}
