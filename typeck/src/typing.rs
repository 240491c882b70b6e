//! The ways to run inference, its result, and what can be asked of that.

use crate::derivation::Derivation;
use crate::interface::Interface;
use crate::rules::{Solution, Wanted, solve};
use crate::scheme::Scheme;
use crate::show::TypeNames;
use crate::store::{Copier, Moment, Placeholder, Range, Store, Ty, Variables};
use cranelift_entity::SecondaryMap;
use kontra_cps::{Diagnostic, Program, Span, Type, Var, check_closed, check_scope};
use rustc_hash::FxHashMap;

/// The principal types of a well-typed program.
pub struct Typing<'a> {
    pub(crate) program: &'a Program,
    pub(crate) store: Store,
    pub(crate) types: SecondaryMap<Var, Ty>,
    generalised_at: SecondaryMap<Var, Moment>,
    /// The free variables, in the order of their first use.
    pub(crate) free: Vec<Var>,
}

/// Checks scopes, and infers principal types.
pub fn infer(program: &Program) -> Result<Typing<'_>, Diagnostic> {
    Typing::of(program, Wanted::AllVariables, None)
}

/// The same check, for a caller that asks for no type.
pub fn check(program: &Program) -> Result<(), Diagnostic> {
    Typing::of(program, Wanted::FreeVariables, None).map(drop)
}

/// The same check, which gives what [`Typing::free_variables`] would.
pub fn infer_free_variables(program: &Program) -> Result<Vec<(Var, String)>, Diagnostic> {
    Ok(Typing::of(program, Wanted::FreeVariables, None)?.free_variables())
}

/// Infers types, and adds a line to `steps` for each rule applied, up to the result or the fault.
pub fn derive<'a>(program: &'a Program, steps: &mut Vec<String>) -> Result<Typing<'a>, Diagnostic> {
    Typing::of(program, Wanted::AllVariables, Some(steps))
}

/// Checks that a program can run: it is well typed, its only free variable is `k`, and it gives `k` an `int` or
/// nothing.
pub fn check_runnable(program: &Program) -> Result<(), Diagnostic> {
    check_closed(program)?;
    Typing::of(program, Wanted::FreeVariables, None)?.check_runnable()
}

impl<'a> Typing<'a> {
    fn of(program: &'a Program, wanted: Wanted, steps: Option<&mut Vec<String>>) -> Result<Self, Diagnostic> {
        let free = check_scope(program)?;
        let derivation = steps.map(|steps| Derivation::new(program, steps));
        let Solution { store, types, generalised_at } = solve(program, &free, wanted, derivation)?;
        Ok(Self { program, store, types, generalised_at, free })
    }

    /// The free variables, with their types as text.
    pub fn free_variables(&self) -> Vec<(Var, String)> {
        let mut names = TypeNames::default();
        self.free.iter().map(|&var| (var, names.show(self.program, &self.store, self.types[var]))).collect()
    }

    /// The type of any variable of the program, as text.
    pub fn show(&self, var: Var) -> String {
        TypeNames::default().show_scheme(self.program, &self.store, self.types[var])
    }

    /// The type of any variable of the program, as data.
    ///
    /// It fails for a variable that the program neither binds nor uses, and for a type that is too large as a tree.
    pub fn scheme(&self, var: Var) -> Result<Scheme, Diagnostic> {
        let name = self.program.name(var);
        let fault = |message| Diagnostic::new(self.program.var_span(var), message);
        // The default entry is the store's first node, `ε`, which inference never enters for a variable.
        if self.types[var] == Ty::default() {
            return Err(fault(format!("`{name}` does not occur in the program")));
        }
        Scheme::read(&self.store, self.types[var], self.generalised_at[var])
            .map_err(|limit| fault(format!("the type of `{name}` {limit}")))
    }

    /// The first place where a type variable stands for `(->)` or for `(->) σ`, if there is one. The types of such a
    /// program rely on `(->) σ τ` being `¬(lazy σ, ¬τ)`, which a translation of negations seldom keeps true.
    pub fn partial_arrow(&self) -> Option<Span> {
        self.store.partial_arrow
    }

    /// Whether `ty` is an instance of a variable's type. A hole in `ty` matches anything.
    pub fn covers(&self, var: Var, ty: &Type) -> bool {
        // `ty` is an instance if the two types unify while the variables of `ty` are held rigid.
        let mut scratch = Store::default();
        let general = Copier::new(&self.store, Variables::Flexible).copy(self.types[var], &mut scratch);
        let mut placeholders = FxHashMap::default();
        let instance = scratch.import(ty, &mut |store, placeholder| {
            *placeholders.entry(placeholder).or_insert_with(|| match placeholder {
                Placeholder::Variable(_) => store.rigid_variable(),
                Placeholder::Hole(_) => store.fresh_variable(Range::NotLazy),
            })
        });
        scratch.unify(general, instance).is_ok()
    }

    /// Whether the free variables here, matched by name, have types at least as general as they have in `before`.
    /// This is what a pass must keep true.
    pub fn is_as_general_as(&self, before: &Typing) -> bool {
        Interface::of(self).narrowing(&Interface::of(before)).is_none()
    }

    /// Checks that `k` is given an `int`, or nothing.
    pub fn check_runnable(&self) -> Result<(), Diagnostic> {
        let halt = self.program.halt();
        if self.covers(halt, &Type::Not(vec![Type::Int])) || self.covers(halt, &Type::Not(Vec::new())) {
            return Ok(());
        }
        let origin = self.store[self.store.find(self.types[halt])].origin;
        let message = format!("`k` has type {}", self.show(halt));
        Err(Diagnostic::new(origin, message).note("a program that runs gives `k` an `int`"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::parse;

    fn is_as_general(after: &str, before: &str) -> bool {
        let after = parse(after).unwrap();
        let before = parse(before).unwrap();
        infer(&after).unwrap().is_as_general_as(&infer(&before).unwrap())
    }

    #[test]
    fn a_free_variable_may_become_more_general_but_not_less() {
        assert!(is_as_general("f(x, y)", "let j() = y(1) in f(x, y)"));
        assert!(!is_as_general("let j() = y(1) in f(x, y)", "f(x, y)"));
    }

    #[test]
    fn one_substitution_serves_all_free_variables() {
        assert!(!is_as_general("let j() = g(x) in f(x)", "let j() = g(y) in f(x)"));
    }

    #[test]
    fn only_k_may_become_free() {
        assert!(is_as_general("k(1)", "f(1)"));
        assert!(!is_as_general("f(1)", "k(1)"));
    }

    #[test]
    fn only_a_variable_that_stands_for_an_arrow_is_noted() {
        let has_partial_arrow = |field: &str| {
            let text = format!("data W f = W({field}) let g(x, r) = force x(r) in let w = W(g) in k(w)");
            infer(&parse(&text).unwrap()).unwrap().partial_arrow().is_some()
        };
        assert!(has_partial_arrow("f int"));
        assert!(!has_partial_arrow("(->) int int"));
    }

    #[test]
    fn a_hole_matches_where_a_variable_does_not() {
        let program = parse("k(1)").unwrap();
        let typing = infer(&program).unwrap();
        assert!(typing.covers(program.halt(), &Type::Not(vec![Type::Hole(0)])));
        assert!(!typing.covers(program.halt(), &Type::Not(vec![Type::Var(0)])));
    }
}
