//! In a pure program, a computation that could fail in several ways may do so in any one of them (docs/ir.md,
//! "Meaning"). The interpreter picks one, so two of its runs can differ though the terms do not.

use super::transcript::Transcript;
use crate::compare::Both;
use crate::compare::pair::Pair;
use kontra_cps::analysis::Brackets;
use kontra_cps::{Arm, Command, CommandId, Effect, Pattern, Program, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether imprecision might account for a difference: the first term is pure, both runs failed at some point, and the
/// first had another way to fail. It errs towards yes.
pub(super) fn may_explain(pair: &Pair, programs: &Both<Program>, transcripts: &Both<Transcript>) -> bool {
    let Some(brackets) = &pair.brackets else { return false };
    brackets.is_pure()
        && has_failed(&programs.before, &transcripts.before)
        && has_failed(&programs.after, &transcripts.after)
        && has_rival_failure(pair.program(), brackets, &transcripts.before)
}

fn has_failed(program: &Program, run: &Transcript) -> bool {
    run.stops() || run.profile.visits().any(|(id, _)| matches!(program[id], Command::Raise(_)))
}

/// Looks for a command that can fail and that a run did not reach, or ran repeatedly and so might have run again. The
/// arms that a `case` turned down do not count, and neither do handlers.
fn has_rival_failure(term: &Program, brackets: &Brackets, run: &Transcript) -> bool {
    let visits: FxHashMap<CommandId, u64> = run.profile.visits().collect();
    let catches = term.descendants(term.root()).filter_map(|id| term[id].as_catch());
    let handlers: FxHashSet<_> = catches.map(|catch| catch.handler).collect();

    let mut worklist = vec![term.root()];
    while let Some(id) = worklist.pop() {
        let command = &term[id];
        let count = visits.get(&id).copied().unwrap_or(0);
        if count != 1 && can_fail(term, brackets, command) {
            return true;
        }
        for arm in command.arms() {
            if count == 0 || visits.contains_key(&arm.body) {
                worklist.push(arm.body);
            }
        }
        for binding in command.bindings() {
            if let Some((_, body)) = binding.value.code()
                && (!handlers.contains(&binding.var) || visits.contains_key(&body))
            {
                worklist.push(body);
            }
        }
        worklist.extend(command.group().map(|(_, body)| body));
    }
    false
}

fn can_fail(program: &Program, brackets: &Brackets, command: &Command) -> bool {
    match command {
        Command::Raise(_) | Command::Force(..) | Command::Catch(_) => true,
        Command::Jump(target, _) => !brackets.is_local(*target),
        Command::LetRec(bindings, _) => !bindings.is_empty(),
        Command::Let(binding, _) => {
            matches!(binding.value, Value::Primitive(primitive, _) if primitive.effect() == Effect::Divides)
        }
        Command::Case(_, arms) => !is_exhaustive(program, arms),
        _ => kontra_cps::support::unknown_variant(command),
    }
}

fn is_exhaustive(program: &Program, arms: &[Arm]) -> bool {
    let mut covered = FxHashSet::default();
    for arm in arms {
        if arm.pattern == Pattern::Default {
            return true;
        }
        if let Pattern::Constructor(constructor, _) = arm.pattern {
            covered.insert(constructor);
            if covered.len() == program.siblings(constructor).len() {
                return true;
            }
        }
    }
    false
}
