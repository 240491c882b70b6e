//! Johnsson's set equations, which say what each lifted function has to be given.

use super::super::edits::locals_to_keep;
use kontra::analysis::FreeVariables;
use kontra::ir::{Diagnostic, Program, Value, Var, check_scope};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The variables that are in scope at the top level, and so need not be passed.
pub(super) fn globals(program: &Program) -> Result<HashSet<Var>, Diagnostic> {
    let mut globals: HashSet<Var> = check_scope(program)?.into_iter().collect();
    for id in program.spine(program.root()) {
        globals.extend(program[id].bindings().iter().map(|binding| binding.var));
    }
    Ok(globals)
}

/// The extra parameters of each function that is to be lifted. They are the variables that it captures, with each
/// lifted function among those replaced by its own extra parameters.
pub(super) fn solve(program: &Program, globals: &HashSet<Var>) -> HashMap<Var, BTreeSet<Var>> {
    let free = FreeVariables::of(program);
    let locals = locals_to_keep(program);
    let mut extras: HashMap<Var, BTreeSet<Var>> = HashMap::new();

    // A function captures only what is bound before it or in its own group, so groups are solved in the order of the text.
    for id in program.commands() {
        let mut group = Vec::new();
        for binding in program[id].bindings() {
            let is_kept =
                globals.contains(&binding.var) || locals.as_ref().is_some_and(|kept| kept.is_local(binding.var));
            if matches!(binding.value, Value::Continuation(..)) && !is_kept {
                extras.insert(binding.var, BTreeSet::new());
                group.push(binding.var);
            }
        }

        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for &function in &group {
                let mut needed = BTreeSet::new();
                for captured in free.captured_by(function) {
                    if let Some(inherited) = extras.get(captured) {
                        needed.extend(inherited);
                    } else if !globals.contains(captured) {
                        needed.insert(*captured);
                    }
                }
                has_grown |= needed.len() > extras[&function].len();
                extras.insert(function, needed);
            }
        }
    }
    extras
}
