//! Shrinks a term while something stays true of it. Each candidate is a blind edit, and inference weeds out the bad
//! ones.

mod edits;

use crate::catch_panic;
use edits::edits_of;
use kontra_cps::{CommandId, Notation, Program, parse, print};
use kontra_opt::{BuiltIn, Pass};
use kontra_typeck::{check_runnable, infer};

/// Passes that shrink a term in ways that need edits in several places at once.
const SHRINKING_PASSES: [&str; 5] = ["split", "known-case", "fold", "shrink", "dead-parameters"];

/// The smallest well-typed term found for which `is_interesting` holds. It must hold for the one given.
pub fn reduce(program: &Program, mut is_interesting: impl FnMut(&Program) -> bool) -> Program {
    let mut reducer = Reducer {
        best: program.clone(),
        weight: Weight::of(program),
        must_run: check_runnable(program).is_ok(),
        is_interesting: &mut is_interesting,
    };
    // Every round but the last lowers the weight, so this ends.
    loop {
        let weight_before = reducer.weight;
        reducer.edit_commands();
        reducer.run_shrinking_passes();
        reducer.drop_declarations();
        if reducer.weight == weight_before {
            return reducer.best;
        }
    }
}

/// The measure that reduction lowers. The fields are compared in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Weight {
    commands: usize,
    variable_uses: usize,
    declarations: usize,
}

impl Weight {
    fn of(program: &Program) -> Self {
        let declarations = program.data().count() + program.foreigns().count();
        let mut weight = Self { commands: 0, variable_uses: 0, declarations };
        for id in program.descendants(program.root()) {
            weight.commands += 1;
            program[id].for_each_use(|_| weight.variable_uses += 1);
        }
        weight
    }
}

struct Reducer<'a> {
    /// The smallest interesting term so far.
    best: Program,
    /// The weight of `best`.
    weight: Weight,
    /// Whether the first term could run. Then every later one must too.
    must_run: bool,
    is_interesting: &'a mut dyn FnMut(&Program) -> bool,
}

impl Reducer<'_> {
    /// Makes a candidate the best term if it is valid, lighter and interesting, and tells whether it was.
    fn consider(&mut self, mut candidate: Program) -> bool {
        let is_valid = if self.must_run { check_runnable(&candidate).is_ok() } else { infer(&candidate).is_ok() };
        if !is_valid {
            return false;
        }
        let weight = Weight::of(&candidate);
        if weight >= self.weight || !(self.is_interesting)(&candidate) {
            return false;
        }
        candidate.compact();
        self.best = candidate;
        self.weight = weight;
        true
    }

    /// Edits each command, in the order of the text, until no edit of it is taken.
    fn edit_commands(&mut self) {
        // An edit that is taken renumbers the commands, so they are counted by position.
        let mut position = 0;
        while let Some(&id) = self.best.commands().get(position) {
            if !self.edit_command(id) {
                position += 1;
            }
        }
    }

    /// Takes the first edit of a command that improves the term, and tells whether there was one.
    fn edit_command(&mut self, id: CommandId) -> bool {
        for edit in edits_of(&self.best, id) {
            let candidate = edit.apply(&self.best, id);
            if self.consider(candidate) {
                return true;
            }
        }
        false
    }

    fn run_shrinking_passes(&mut self) {
        for name in SHRINKING_PASSES {
            let pass = BuiltIn::named(name).expect("each shrinking pass is built in");
            let mut candidate = self.best.clone();
            // The term may be one on which this very pass panics.
            if catch_panic(|| pass.run(&mut candidate)).is_ok() {
                self.consider(candidate);
            }
        }
    }

    /// A [`Program`] cannot lose a declaration, but its text can: each is one of its first lines. They are tried from
    /// the last, so that dropping one does not move those still to be tried.
    fn drop_declarations(&mut self) {
        for index in (0..self.weight.declarations).rev() {
            let text = print(&self.best, Notation::Let);
            let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
            lines.retain(|line| *line != "version 2\n");
            lines.remove(index);
            if let Ok(candidate) = parse(&lines.concat()) {
                self.consider(candidate);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_interesting_is_left() {
        let text = "data T = A | B
            let f(t, r) = case t of { A -> let x = int.rem(7, 2) in r(x) | B -> r(0) } in
            let g(y) = let z = int.add(y, y) in k(z) in
            f(A, g)";
        let reduced = reduce(&parse(text).unwrap(), |term| print(term, Notation::Let).contains("int.rem"));
        assert!(check_runnable(&reduced).is_ok());
        assert!(print(&reduced, Notation::Let).starts_with("let x = int.rem(7, 2) in\n"));
        assert_eq!(reduced.size(), 2);
    }
}
