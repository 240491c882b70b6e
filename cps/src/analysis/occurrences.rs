//! Where each variable is bound, how often it is used, and which commands jump to it.

use super::UseCounts;
use crate::{Atom, Binding, Command, CommandId, Hint, Program, Value, Var};
use cranelift_entity::SecondaryMap;

/// A bound continuation, with its definition.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Continuation<'p> {
    /// The variable that names it.
    pub var: Var,
    /// Its parameters.
    pub parameters: &'p [Var],
    /// Its body.
    pub body: CommandId,
}

impl<'p> Continuation<'p> {
    /// The continuation that a binding defines, if it defines one.
    #[doc(hidden)]
    pub fn of(binding: &'p Binding) -> Option<Self> {
        let Value::Continuation(parameters, body) = &binding.value else { return None };
        Some(Self { var: binding.var, parameters, body: *body })
    }
}

/// The place of a binding.
#[derive(Clone, Copy, Debug)]
struct Site {
    /// The `let` or `let rec`.
    group: CommandId,
    /// Its position among the members.
    index: u32,
}

/// The occurrences of every variable in a program.
///
/// It describes the program as it was read, and does not borrow it. After an edit, a use that has gone is still
/// counted, a new one is not, and a binding that has gone or moved has no definition.
// Kontra's own passes report their other edits through the hidden methods, and so can go on asking.
#[derive(Clone, Debug)]
pub struct Occurrences {
    commands: Vec<CommandId>,
    sites: SecondaryMap<Var, Option<Site>>,
    uses: UseCounts,
    calls: SecondaryMap<Var, Vec<CommandId>>,
}

impl Occurrences {
    /// Reads a whole program.
    pub fn of(program: &Program) -> Self {
        let mut occurrences = Self {
            commands: Vec::new(),
            sites: SecondaryMap::with_capacity(program.variable_count()),
            uses: UseCounts::with_capacity(program.variable_count()),
            calls: SecondaryMap::with_capacity(program.variable_count()),
        };
        occurrences.sites.resize(program.variable_count());
        occurrences.calls.resize(program.variable_count());
        occurrences.commands = occurrences.add_tree(program, program.root());
        occurrences
    }

    /// The commands that the program had when it was read, in the order of the text.
    #[doc(hidden)]
    pub fn commands(&self) -> &[CommandId] {
        &self.commands
    }

    /// The number of uses of a variable.
    pub fn uses(&self, var: Var) -> u32 {
        self.uses.get(var)
    }

    /// The numbers of uses of all variables.
    #[doc(hidden)]
    pub fn use_counts(&self) -> &UseCounts {
        &self.uses
    }

    /// The jumps to a variable.
    pub fn calls(&self, var: Var) -> &[CommandId] {
        &self.calls[var]
    }

    /// What the jumps to a variable pass at one position.
    ///
    /// # Panics
    /// If one of them has no argument there.
    pub fn arguments(&self, program: &Program, var: Var, index: usize) -> impl Iterator<Item = Atom> {
        self.calls(var).iter().map(move |&call| program[call].arguments()[index])
    }

    /// Whether a variable is used other than as the target of a jump.
    pub fn escapes(&self, var: Var) -> bool {
        self.uses(var) as usize > self.calls(var).len()
    }

    /// The `let` or `let rec` that binds a variable. A parameter, a field and a free variable have none.
    pub fn binder(&self, var: Var) -> Option<CommandId> {
        self.sites[var].map(|site| site.group)
    }

    /// The right-hand side of a variable's binding.
    pub fn definition<'p>(&self, program: &'p Program, var: Var) -> Option<&'p Value> {
        self.binding(program, var).map(|binding| &binding.value)
    }

    /// The same, if it may be copied to a use of the variable, or have its fields put in place of a pattern's.
    ///
    /// That preserves typing unless the variable has a signature, which may be all that lets its group recurse at
    /// several types. A `noinline` binding asks for it not to be done.
    pub fn unfolding<'p>(&self, program: &'p Program, var: Var) -> Option<&'p Value> {
        let is_hidden = program.signature(var).is_some() || program.hint(var) == Some(Hint::NoInline);
        if is_hidden { None } else { self.definition(program, var) }
    }

    /// The continuation that a variable is bound to.
    pub fn continuation<'p>(&self, program: &'p Program, var: Var) -> Option<Continuation<'p>> {
        Continuation::of(self.binding(program, var)?)
    }

    /// The continuations that the program binds, in the order of the text.
    pub fn continuations<'p>(&self, program: &'p Program) -> impl Iterator<Item = Continuation<'p>> {
        self.commands.iter().flat_map(|&id| program[id].bindings()).filter_map(Continuation::of)
    }

    /// A variable's binding, to change.
    pub fn binding_mut<'p>(&self, program: &'p mut Program, var: Var) -> Option<&'p mut Binding> {
        let site = self.sites[var]?;
        program[site.group].bindings_mut().get_mut(site.index as usize).filter(|binding| binding.var == var)
    }

    /// A variable's binding. An edit may have removed it since its site was recorded, so the site is checked.
    fn binding<'p>(&self, program: &'p Program, var: Var) -> Option<&'p Binding> {
        let site = self.sites[var]?;
        program[site.group].bindings().get(site.index as usize).filter(|binding| binding.var == var)
    }

    /// Reports a new command, with all that are inside it. Gives those commands, in the order of the text.
    #[doc(hidden)]
    pub fn add_tree(&mut self, program: &Program, id: CommandId) -> Vec<CommandId> {
        let commands: Vec<_> = program.descendants(id).collect();
        for &id in &commands {
            program[id].for_each_use(|var| self.uses.add(var));
            self.record_bindings(program, id);
            if let Some(target) = program[id].target() {
                self.calls[target].push(id);
            }
        }
        commands
    }

    /// Reports only the uses in a new command and in all that are inside it. What they bind has no known definition.
    #[doc(hidden)]
    pub fn add_uses_within(&mut self, program: &Program, id: CommandId) {
        self.uses.add_tree(program, id);
    }

    /// Reports that a `let` or `let rec` has bindings that are new, or that were elsewhere.
    #[doc(hidden)]
    pub fn record_bindings(&mut self, program: &Program, group: CommandId) {
        for (index, binding) in (0..).zip(program[group].bindings()) {
            self.sites[binding.var] = Some(Site { group, index });
        }
    }

    /// Adds a binding to a group, as [`Program::join_group`] does. The uses in its definition are not counted.
    #[doc(hidden)]
    pub fn join_group(&mut self, program: &mut Program, group: CommandId, binding: Binding) {
        let index = program[group].bindings().len() as u32;
        self.sites[binding.var] = Some(Site { group, index });
        program.join_group(group, binding);
    }

    /// Reports one more use of an atom's variable, if it has one.
    #[doc(hidden)]
    pub fn add_use(&mut self, atom: impl Into<Atom>) {
        self.uses.add(atom);
    }

    /// Reports that a command is about to be replaced. The uses in its children stay counted.
    #[doc(hidden)]
    pub fn remove_uses(&mut self, command: &Command) {
        command.for_each_use(|var| {
            self.uses.remove(var);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::Occurrences;
    use crate::analysis::testing::{program, var};
    use crate::{Atom, Operand};

    #[test]
    fn calls_are_told_from_other_uses() {
        let program = program("let f(x) = k(x) in let g(y) = f(1) in case a of { 0 -> f(2) | _ -> h(g) }");
        let occurrences = Occurrences::of(&program);
        let f = var(&program, "f");
        let g = var(&program, "g");
        assert!(!occurrences.escapes(f));
        assert!(occurrences.escapes(g));
        assert_eq!(Vec::from_iter(occurrences.arguments(&program, f, 0)), [1, 2].map(|n| Atom::from(Operand::Int(n))));
        assert_eq!(occurrences.binder(f), Some(program.root()));
        assert_eq!(occurrences.binder(var(&program, "x")), None);
        assert_eq!(Vec::from_iter(occurrences.continuations(&program).map(|found| found.var)), [f, g]);
    }

    #[test]
    fn a_definition_follows_its_binding() {
        let mut program = program("let f(x) = k(x) in let g(y) = k(y) in f(g)");
        let mut occurrences = Occurrences::of(&program);
        let f = var(&program, "f");
        let g = var(&program, "g");
        let binding = program.unbind(occurrences.binder(g).unwrap()).remove(0);
        assert_eq!(occurrences.definition(&program, g), None);

        let group = occurrences.binder(f).unwrap();
        occurrences.join_group(&mut program, group, binding.clone());
        assert_eq!(occurrences.definition(&program, g), Some(&binding.value));
        assert_eq!(occurrences.binder(g), Some(group));
    }
}
