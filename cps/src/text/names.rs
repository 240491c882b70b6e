//! Chooses the names under which variables are printed. Those that share a hint are told apart by a suffix.

use super::quoted;
use crate::analysis::scope::{Step, Walk};
use crate::{Program, Var, check_scope};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// A name for each variable. A name is used again once its scope has ended, so that a change to one function does not
/// rename the variables of the next.
pub fn name_variables(program: &Program) -> SecondaryMap<Var, String> {
    let mut namer = Namer { program, names: SecondaryMap::new(), taken: FxHashMap::default() };
    for (_, data) in program.data() {
        namer.taken.extend(data.constructors.iter().map(|&id| (quoted(&program[id].name), 0)));
    }
    let free = check_scope(program);
    let is_scoped = free.is_ok();
    // Free variables are the program's interface, so they choose their names first.
    std::iter::once(program.halt()).chain(free.unwrap_or_default()).for_each(|var| namer.enter(var));
    let mut walk = Walk::new(program);
    while let Some(step) = walk.next(program) {
        match step {
            Step::Enter(var) => namer.enter(var),
            Step::Leave(var) if is_scoped => namer.leave(var),
            Step::Uses(id) if !is_scoped => program[id].for_each_use(|var| namer.enter(var)),
            _ => {}
        }
    }
    namer.names
}

struct Namer<'a> {
    program: &'a Program,
    names: SecondaryMap<Var, String>,
    /// The names in scope, each with the last suffix in use on it.
    taken: FxHashMap<String, u32>,
}

impl Namer<'_> {
    fn hint(&self, var: Var) -> String {
        self.program.name(var).replace(['`', '\n'], "_")
    }

    fn enter(&mut self, var: Var) {
        if !self.names[var].is_empty() {
            return;
        }
        let hint = self.hint(var);
        let mut name = quoted(&hint);
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(quoted(&hint)).or_default();
            *suffix += 1;
            name = quoted(&format!("{hint}_{suffix}"));
        }
        self.taken.insert(name.clone(), 0);
        self.names[var] = name;
    }

    fn leave(&mut self, var: Var) {
        self.taken.remove(&self.names[var]);
        if let Some(suffix) = self.taken.get_mut(&quoted(&self.hint(var))) {
            *suffix = suffix.saturating_sub(1);
        }
    }
}
