//! The result of inference, and what can be asked of it.

use crate::infer::{Checked, Inference};
use crate::show::Names;
use crate::store::{Head, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::{Diagnostic, Program, Type, Var, check_scope};
use rustc_hash::FxHashMap;

/// The principal types of a well-typed program.
pub struct Typing<'a> {
    program: &'a Program,
    store: Store,
    types: SecondaryMap<Var, Ty>,
    free: Vec<Var>,
}

/// Checks scopes, and infers principal types.
pub fn infer(program: &Program) -> Result<Typing<'_>, Diagnostic> {
    run(program, None)
}

/// Infers types, and adds a line to `steps` for each rule applied, up to the result or the fault.
pub fn derive<'a>(program: &'a Program, steps: &mut Vec<String>) -> Result<Typing<'a>, Diagnostic> {
    run(program, Some(steps))
}

fn run<'a>(program: &'a Program, steps: Option<&mut Vec<String>>) -> Checked<Typing<'a>> {
    let free = check_scope(program)?;
    let mut inference = Inference::new(program, steps);
    for &var in free.iter().chain([&program.halt()]) {
        inference.parameter(var);
    }
    inference.command(program.root())?;
    Ok(Typing { program, store: inference.store, types: inference.types, free })
}

impl Typing<'_> {
    /// The free variables, with their types as text.
    pub fn free_variables(&self) -> Vec<(Var, String)> {
        let mut names = Names::default();
        self.free.iter().map(|&var| (var, names.show(self.program, &self.store, self.types[var]))).collect()
    }

    /// The type of any variable of the program, as text.
    pub fn show(&self, var: Var) -> String {
        Names::default().scheme(self.program, &self.store, self.types[var])
    }

    /// Whether `ty` is an instance of a variable's type. A hole in `ty` matches anything.
    pub fn covers(&self, var: Var, ty: &Type) -> bool {
        let mut scratch = Store::default();
        let general = self.export(self.types[var], &mut scratch, true, &mut FxHashMap::default());
        let mut variables = FxHashMap::default();
        let special = scratch.written(ty, &mut |store, variable| {
            let head = if matches!(variable, Type::Hole(_)) { Head::Var(true) } else { Head::Rigid };
            *variables.entry(variable.clone()).or_insert_with(|| store.make(head, &[]))
        });
        scratch.unify(general, special).is_ok()
    }

    /// Whether the free variables here, matched by name, have types at least as general as they have in `before`.
    /// This is what a pass must keep true.
    pub fn is_as_general_as(&self, before: &Typing) -> bool {
        let (mut scratch, mut ours, mut theirs) = (Store::default(), FxHashMap::default(), FxHashMap::default());
        let old: FxHashMap<_, _> = before.free.iter().map(|&var| (before.program.name(var), var)).collect();
        self.free.iter().all(|&var| {
            let Some(&old) = old.get(self.program.name(var)) else { return var == self.program.halt() };
            let general = self.export(self.types[var], &mut scratch, true, &mut ours);
            let special = before.export(before.types[old], &mut scratch, false, &mut theirs);
            scratch.unify(general, special).is_ok()
        })
    }

    /// Checks that `k` is given an `int`, or nothing.
    pub fn check_runnable(&self) -> Result<(), Diagnostic> {
        let halt = self.program.halt();
        if [vec![Type::Int], vec![]].into_iter().any(|parts| self.covers(halt, &Type::Not(parts))) {
            return Ok(());
        }
        let origin = self.store[self.store.find(self.types[halt])].origin;
        let fault = Diagnostic::new(origin, format!("`k` has type {}", self.show(halt)));
        Err(fault.note("a program that runs gives `k` an `int`"))
    }

    /// Copies a type into another store, where its variables are flexible or rigid.
    fn export(&self, ty: Ty, into: &mut Store, flexible: bool, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.store.find(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let node = &self.store[ty];
        let part =
            |&part: &Ty| kontra_cps::support::ensure_sufficient_stack(|| self.export(part, into, flexible, copies));
        let parts: Vec<_> = node.parts.iter().map(part).collect();
        let copy =
            into.make(if !flexible && matches!(node.head, Head::Var(_)) { Head::Rigid } else { node.head }, &parts);
        copies.insert(ty, copy);
        copy
    }
}
