//! Finds the continuations that are labels or return addresses. Every other variable is left `Dynamic`, except `k`.

use super::{Plan, Role};
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::Brackets;
use kontra_cps::{Program, Var};
use rustc_hash::FxHashSet;

/// Each round of the search walks the whole program, and a program can be written to need a round for each of its
/// continuations. After this many the search gives up, and nothing is a label.
const MAX_ROUNDS: usize = 16;

/// In a bracketed program, a local continuation that a `let` binds is a label, and the last parameter of any other
/// continuation or thunk is its return address.
pub(super) fn with_frames_on_stack(plan: &Plan, brackets: &Brackets) -> SecondaryMap<Var, Role> {
    let mut roles = SecondaryMap::new();
    roles[plan.program.halt()] = Role::Return;
    for &var in plan.objects() {
        if brackets.is_local(var) {
            roles[var] = Role::Label;
        } else if let Some(code) = plan.code(var)
            && let Some(&last) = code.parameters.last()
        {
            roles[last] = Role::Return;
        }
    }
    roles
}

/// In any other program, a label is a continuation that is only jumped to, and only from the function that binds it.
/// Nothing is a return address, and `k` is a closure of the runtime's.
pub(super) fn with_frames_on_heap(plan: &Plan) -> SecondaryMap<Var, Role> {
    let mut roles = SecondaryMap::new();
    roles[plan.program.halt()] = Role::Static;

    // A candidate that fails is a function, so the jumps in its body leave a function too. Repeat until none fails.
    let mut candidates: FxHashSet<Var> =
        plan.objects().iter().copied().filter(|&var| plan.is_only_called(var)).collect();
    for _ in 0..MAX_ROUNDS {
        let count_before = candidates.len();
        remove_called_from_other_functions(plan.program, &mut candidates);
        if candidates.len() == count_before {
            for label in candidates {
                roles[label] = Role::Label;
            }
            break;
        }
    }
    roles
}

/// Removes the candidates that are used in another function than the one that binds them. Here a function is the
/// root, or any continuation or thunk that is not a candidate.
fn remove_called_from_other_functions(program: &Program, candidates: &mut FxHashSet<Var>) {
    let root = program.halt();
    let mut bound_in = SecondaryMap::<Var, Var>::with_default(root);
    // Each command is listed with the function that it is in.
    let mut worklist = vec![(program.root(), root)];
    while let Some((id, function)) = worklist.pop() {
        let command = &program[id];
        command.for_each_use(|var| {
            if bound_in[var] != function {
                candidates.remove(&var);
            }
        });

        let Some((bindings, body)) = command.group() else {
            worklist.extend(command.children().map(|child| (child, function)));
            continue;
        };
        for binding in bindings {
            if let Some((_, definition)) = binding.value.code() {
                bound_in[binding.var] = function;
                let inner = if candidates.contains(&binding.var) { function } else { binding.var };
                worklist.push((definition, inner));
            }
        }
        worklist.push((body, function));
    }
}
