//! Peeling: the test with which a loop starts, and its small base case, are copied to the jumps to it.
//!
//!     let rec f(n, r) = case n of { 0 -> r(1) | _ -> c } in … f(m, j) …
//!     ~>    let rec f(n, r) = c in … case m of { 0 -> j(1) | _ -> f(m, j) } …
//!
//! A recursion then makes no call for its leaves, and a loop tests at its foot. The loop keeps its own test if it
//! escapes, or needs the fields. Typing is preserved, because this is a part of what inlining would copy.

use crate::analysis::effects::is_cheap_primitive;
use crate::context::{Code, Context, atoms};
use kontra_cps::analysis::Occurrences;
use kontra_cps::{Atom, Command, CommandId, Var};

// There is no budget for the whole program. These limits bound the growth for each loop instead.

/// The most cheap primitives before the test: enough to compute a condition.
const MAX_HEADER: usize = 3;
/// The largest base case, in commands: enough to build a result and return it.
const MAX_BASE: usize = 5;
/// The most jumps that get a copy. A loop with more is left alone.
const MAX_JUMPS: usize = 6;

/// A loop that starts by testing for a small base case.
struct Peelable {
    var: Var,
    code: Code,
    /// The `case` that makes the test.
    test: CommandId,
    /// The body of the arm that is not the base case.
    step: CommandId,
    /// Whether the loop still needs its own test once every jump has one.
    keeps_test: bool,
}

pub(crate) fn peel(context: &mut Context) {
    let mut occurrences = Occurrences::of(context);
    let groups = occurrences.commands().iter().filter(|&&id| matches!(context[id], Command::LetRec(..)));
    let members: Vec<_> = groups.flat_map(|&id| context[id].bindings()).map(|binding| binding.var).collect();
    // Inner loops go first, while their exits are still small. Each is analysed after those have been rewritten.
    for var in members.into_iter().rev() {
        if let Some(peelable) = peelable(context, &occurrences, var) {
            peel_loop(context, &mut occurrences, &peelable);
        }
    }
    occurrences.use_counts().debug_assert_covers(context, context.root());
}

fn peelable(context: &Context, occurrences: &Occurrences, var: Var) -> Option<Peelable> {
    let continuation = occurrences.continuation(context, var)?;
    if occurrences.calls(var).len() > MAX_JUMPS || occurrences.unfolding(context, var).is_none() {
        return None;
    }

    let is_header =
        |id: CommandId| matches!(&context[id], Command::Let(binding, _) if is_cheap_primitive(&binding.value));
    let test = context.spine(continuation.body).take(MAX_HEADER + 1).find(|&id| !is_header(id))?;
    let [first, second] = context[test].arms() else { return None };
    let step = if is_base_case(context, var, first.body) {
        second
    } else if is_base_case(context, var, second.body) {
        first
    } else {
        return None;
    };

    let keeps_test = occurrences.escapes(var) || !step.pattern.fields().is_empty();
    let code = Code::new(continuation.parameters, continuation.body);
    Some(Peelable { var, code, test, step: step.body, keeps_test })
}

/// Whether a command is small, and neither goes round the loop nor has one of its own.
fn is_base_case(context: &Context, var: Var, id: CommandId) -> bool {
    let is_looping = |command: &Command| {
        command.target() == Some(var) || matches!(command, Command::LetRec(members, _) if !members.is_empty())
    };
    context.size_up_to(id, MAX_BASE) <= MAX_BASE && !context.descendants(id).any(|id| is_looping(&context[id]))
}

fn peel_loop(context: &mut Context, occurrences: &mut Occurrences, peelable: &Peelable) {
    // The guard is the loop's body with a jump to the loop in place of the step.
    let Code { parameters, body } = &peelable.code;
    let step = std::mem::replace(&mut context[peelable.step], Command::Jump(peelable.var, atoms(parameters)));
    let guard = Code::new(parameters, context.copy(*body, Atom::from));
    context[peelable.step] = step;

    // The guards have jumps of their own, which must not be guarded again.
    let jumps = occurrences.calls(peelable.var).to_vec();
    for jump in jumps {
        // If the loop keeps its test, the guard repeats it. That pays only where it can save a stack frame.
        if peelable.keeps_test && !needs_frame(context, occurrences, jump) {
            continue;
        }
        let arguments = context[jump].arguments().to_vec();
        let guarded = context.instantiate(&guard, &arguments);
        context.move_command(guarded, jump);
        occurrences.add_tree(context, jump);
    }
    if !peelable.keeps_test {
        context[peelable.test] = Command::no_op(peelable.step);
    }
}

/// Whether a jump calls a function with a return point, and so is not a tail call.
fn needs_frame(context: &Context, occurrences: &Occurrences, jump: CommandId) -> bool {
    let Command::Jump(target, arguments) = &context[jump] else { unreachable!("a call is a jump") };
    let next = arguments.last().and_then(|last| last.var());
    !context.is_local(*target) && next.is_some_and(|next| occurrences.binder(next).is_some())
}
