//! Keeps the counts of uses right as atoms are replaced and code is dropped.

use super::Simplifier;
use super::variable::{State, Variable};
use crate::analysis::effects::is_removable;
use cranelift_entity::SecondaryMap;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, CommandId, Value, Var};

/// An atom with its aliases applied.
pub(super) fn resolve(variables: &SecondaryMap<Var, Variable>, mut atom: Atom) -> Atom {
    while let Some(var) = atom.var()
        && let Some(alias) = variables[var].alias
    {
        atom = atom.substitute(|_| alias);
    }
    atom
}

impl Simplifier<'_> {
    /// Makes a variable stand for an atom, which gains its uses.
    pub(super) fn alias(&mut self, var: Var, atom: Atom) {
        debug_assert_ne!(atom.var(), Some(var), "an alias for itself would never resolve");
        self.uses.transfer(var, atom);
        self.variables[var].alias = Some(atom);
    }

    pub(super) fn resolve(&self, atom: impl Into<Atom>) -> Atom {
        resolve(&self.variables, atom.into())
    }

    /// The best that is known for an atom here. The use is moved over to it.
    pub(super) fn refresh(&mut self, atom: Atom) -> Atom {
        let mut atom = self.resolve(atom);
        while let Some(var) = atom.var()
            && let Some(known) = self.variables[var].known
        {
            let known = self.resolve(known);
            self.uses.add(known);
            self.release(atom);
            atom = atom.substitute(|_| known);
        }
        atom
    }

    /// Takes away one use, and then whatever has no use left.
    pub(super) fn release(&mut self, atom: Atom) {
        let Some(var) = self.resolve(atom).var() else { return };
        if self.uses.remove(var) > 0 {
            return;
        }
        let variable = &mut self.variables[var];
        if variable.state().is_available()
            && let Some(value) = variable.value.clone()
            && is_removable(self.context, &value)
        {
            variable.set_state(State::Gone);
            ensure_sufficient_stack(|| self.release_value(&value));
        }
    }

    pub(super) fn release_jump(&mut self, target: Var, arguments: &[Atom]) {
        for &argument in arguments {
            self.release(argument);
        }
        self.release(target.into());
    }

    /// Takes away the uses in a definition that is dropped.
    pub(super) fn release_value(&mut self, value: &Value) {
        for &atom in value.atoms() {
            self.release(atom);
        }
        if let Some((_, body)) = value.code() {
            self.release_command(body);
        }
    }

    /// Takes away the uses in a command that is dropped.
    pub(super) fn release_command(&mut self, id: CommandId) {
        let mut used = Vec::new();
        for id in self.context.descendants(id) {
            self.context[id].for_each_use(|var| used.push(var));
        }
        for var in used {
            self.release(var.into());
        }
    }
}
