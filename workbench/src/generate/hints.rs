//! Puts hints on some functions and thunks of a finished term. No hint may change what the term does.

use fastrand::Rng;
use kontra_cps::analysis::Brackets;
use kontra_cps::{Hint, Program, Value};

/// The share of terms that get hints, in per cent. It is small because `noinline` leaves the passes less to do.
const HINTED_TERMS: u32 = 25;
/// The share of such a term's functions and thunks that get one, in per cent.
const HINTED_BINDINGS: u32 = 30;

pub(super) fn add_hints(term: &mut Program, rng: &mut Rng) {
    if rng.u32(..100) >= HINTED_TERMS {
        return;
    }
    let brackets = Brackets::of(term);
    let is_pure = brackets.as_ref().is_some_and(Brackets::is_pure);

    let mut hints = Vec::new();
    for binding in term.descendants(term.root()).flat_map(|id| term[id].bindings()) {
        let is_local = brackets.as_ref().is_some_and(|brackets| brackets.is_local(binding.var));
        if binding.value.code().is_none() || is_local || rng.u32(..100) >= HINTED_BINDINGS {
            continue;
        }
        // A weak thunk may be evaluated again, which only a pure program cannot see.
        let may_be_weak = is_pure && matches!(binding.value, Value::Thunk(..));
        let choices = if may_be_weak { Hint::ALL } else { &[Hint::Inline, Hint::NoInline] };
        hints.push((binding.var, choices[rng.usize(..choices.len())]));
    }
    for (var, hint) in hints {
        term.set_hint(var, Some(hint));
    }
}
