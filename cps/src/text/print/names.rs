//! Chooses the names under which variables are printed. Those that share a hint are told apart by a suffix.

use crate::analysis::scope::{Step, Walk};
use crate::text::words::quoted;
use crate::{Program, Var, check_scope};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// A name for each variable. A name is used again once its scope has ended, so that a change to one function does not
/// rename the variables of the next.
pub fn name_variables(program: &Program) -> SecondaryMap<Var, String> {
    let mut namer = Namer::new(program);
    namer.name(program.halt());
    match check_scope(program) {
        Ok(free) => namer.name_by_scope(&free),
        Err(_) => namer.name_all_apart(),
    }
    namer.names
}

struct Namer<'a> {
    program: &'a Program,
    /// The name of each variable, or the empty string if it has none yet.
    names: SecondaryMap<Var, String>,
    /// The names that are in use. Each maps to the last suffix added to it, so that the search for a free one resumes
    /// there.
    taken: FxHashMap<String, u32>,
}

impl<'a> Namer<'a> {
    /// The names of constructors are taken from the start, since a variable would shadow them.
    fn new(program: &'a Program) -> Self {
        let mut taken = FxHashMap::default();
        for (_, data) in program.data() {
            for &constructor in &data.constructors {
                taken.insert(quoted(&program[constructor].name), 0);
            }
        }
        Self { program, names: SecondaryMap::new(), taken }
    }

    /// Names the variables of a well-scoped program.
    fn name_by_scope(&mut self, free: &[Var]) {
        // Free variables are the program's interface, so they choose first.
        for &var in free {
            self.name(var);
        }
        let mut walk = Walk::new(self.program);
        while let Some(step) = walk.next(self.program) {
            match step {
                Step::Enter(var) => self.name(var),
                Step::Leave(var) => self.release(var),
                Step::Uses(_) => {}
            }
        }
    }

    /// Names the variables of an ill-scoped program. No name is used twice, so that the text shows the fault.
    fn name_all_apart(&mut self) {
        let program = self.program;
        let mut walk = Walk::new(program);
        while let Some(step) = walk.next(program) {
            match step {
                Step::Enter(var) => self.name(var),
                Step::Leave(_) => {}
                Step::Uses(id) => program[id].for_each_use(|var| self.name(var)),
            }
        }
    }

    /// A variable's own name, without the characters that backquotes cannot hold.
    fn hint(&self, var: Var) -> String {
        self.program.name(var).replace(['`', '\n'], "_")
    }

    /// Gives a variable a name that is not in use, unless it already has one.
    fn name(&mut self, var: Var) {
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

    /// Frees a variable's name, and steps the search for a suffix back so that it can be found again.
    fn release(&mut self, var: Var) {
        self.taken.remove(&self.names[var]);
        if let Some(suffix) = self.taken.get_mut(&quoted(&self.hint(var))) {
            *suffix = suffix.saturating_sub(1);
        }
    }
}
