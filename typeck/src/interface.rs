//! What a program asks of its context: the types of its free variables.

use crate::show::TypeNames;
use crate::store::{Copier, Head, Moment, Placeholder, Range, Store, Ty, Variables};
use crate::{Scheme, Typing};
use kontra_cps::{DataId, Diagnostic, Program, Type, Var};
use rustc_hash::FxHashMap;

/// The types of a program's free variables. Unlike a [`Typing`], it is small and does not borrow the program.
///
/// Variables and declared types are known by name, because a program that was printed and parsed again numbers them
/// differently.
pub struct Interface {
    store: Store,
    variables: Vec<FreeVariable>,
    declared_types: FxHashMap<String, DataId>,
}

struct FreeVariable {
    name: String,
    is_halt: bool,
    ty: Ty,
}

/// How a program asks more of its context than another did.
#[derive(Debug, PartialEq)]
pub enum Narrowing {
    /// A free variable is new, or its old type is not an instance of its new one.
    Types,
    /// The types fit, except that a variable in the type of this free variable can no longer stand for a `lazy` type.
    /// Their text does not show that.
    Range(String),
}

impl Narrowing {
    /// What a reader cannot see from the types before and after.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Types => None,
            Self::Range(name) => Some(format!("a variable in the type of `{name}` can no longer stand for a thunk")),
        }
    }
}

impl Interface {
    /// The interface of a well-typed program.
    pub fn of(typing: &Typing) -> Self {
        Self::copied(typing, Copier::new(&typing.store, Variables::Flexible), typing.program)
    }

    /// The interface that a pass promises for its output, given the typing of its input and its translation of types.
    /// The types that `translate` takes and gives both refer to the declarations of `output`.
    pub fn translated(
        input: &Typing,
        output: &mut Program,
        mut translate: impl FnMut(&mut Program, Var, &Type) -> Type,
    ) -> Result<Self, Diagnostic> {
        let mut copier = Copier::new(&input.store, Variables::Flexible);
        let kept = declared_types(output);
        for (id, data) in input.program.data() {
            let same =
                kept.get(&data.name).copied().unwrap_or_else(|| output.declare_data(&data.name, data.parameters));
            copier.replace(id, Head::Data(same));
        }

        let mut interface = Self::copied(input, copier, output);
        for (variable, &var) in interface.variables.iter_mut().zip(&input.free) {
            let scheme = Scheme::read(&interface.store, variable.ty, Moment::default()).map_err(|limit| {
                Diagnostic::new(input.program.var_span(var), format!("the type of `{}` {limit}", variable.name))
            })?;
            let translated = translate(output, var, scheme.ty());
            // What the old type did not have is a type of the context's choice, so a translation cannot match anything.
            variable.ty = interface.store.import(&translated, &mut |store, placeholder| match placeholder {
                Placeholder::Variable(number) if (number as usize) < scheme.variables().len() => {
                    scheme.variables()[number as usize].ty()
                }
                Placeholder::Variable(_) | Placeholder::Hole(_) => store.fresh_variable(Range::NotLazy),
            });
        }
        interface.declared_types = declared_types(output);
        Ok(interface)
    }

    /// `declarations` is the program that the copies of declared types belong to.
    fn copied(typing: &Typing, mut copier: Copier, declarations: &Program) -> Self {
        let program = typing.program;
        let mut store = Store::default();
        let mut variables = Vec::new();
        for &var in &typing.free {
            let ty = copier.copy(typing.types[var], &mut store);
            variables.push(FreeVariable { name: program.name(var).into(), is_halt: var == program.halt(), ty });
        }
        Self { store, variables, declared_types: declared_types(declarations) }
    }

    /// `x : τ` for each free variable, with commas between. `program` has the declarations.
    pub fn show(&self, program: &Program) -> String {
        let mut names = TypeNames::default();
        let mut entries = Vec::new();
        for variable in &self.variables {
            entries.push(format!("{} : {}", variable.name, names.show(program, &self.store, variable.ty)));
        }
        entries.join(", ")
    }

    /// Whether a declared type occurs in it, or in what it was translated from.
    pub fn mentions_data(&self) -> bool {
        self.store.heads().any(|head| matches!(head, Head::Data(_)))
    }

    /// Whether no variable but `k` is free.
    pub fn is_closed(&self) -> bool {
        self.variables.iter().all(|var| var.is_halt)
    }

    /// Why some context that suits `before` does not suit this. It is `None` if they all do.
    pub fn narrowing(&self, before: &Interface) -> Option<Narrowing> {
        if self.first_misfit(before, Variables::Rigid).is_some() {
            return Some(Narrowing::Types);
        }
        // A rigid variable is not `lazy`, so the contexts that choose thunks need a match of their own.
        let misfit = self.first_misfit(before, Variables::RigidThunks)?;
        Some(Narrowing::Range(misfit.name.clone()))
    }

    /// The first free variable whose type does not cover the one in `before`, with the variables of that one held fixed.
    fn first_misfit(&self, before: &Interface, fixed: Variables) -> Option<&FreeVariable> {
        let types_before: FxHashMap<&str, Ty> = before.variables.iter().map(|var| (&*var.name, var.ty)).collect();

        // One substitution must serve for all the variables, so they share the store and the copiers.
        let mut scratch = Store::default();
        let mut ours = Copier::new(&self.store, Variables::Flexible);
        let mut theirs = Copier::new(&before.store, fixed);
        for (name, &data) in &self.declared_types {
            // A type that was not declared before equals nothing that the context has.
            let head = before.declared_types.get(name).map_or(Head::Rigid, |&old| Head::Data(old));
            ours.replace(data, head);
        }

        for var in &self.variables {
            let Some(&type_before) = types_before.get(&*var.name) else {
                // `k` is always in scope. Any other free variable that is new asks more of the context.
                if var.is_halt {
                    continue;
                }
                return Some(var);
            };
            let general = ours.copy(var.ty, &mut scratch);
            let instance = theirs.copy(type_before, &mut scratch);
            if scratch.unify(general, instance).is_err() {
                return Some(var);
            }
        }
        None
    }
}

fn declared_types(program: &Program) -> FxHashMap<String, DataId> {
    program.data().map(|(id, data)| (data.name.clone(), id)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::infer;
    use kontra_cps::parse;

    fn interface(text: &str) -> Interface {
        Interface::of(&infer(&parse(text).unwrap()).unwrap())
    }

    #[test]
    fn declared_types_are_matched_by_name() {
        let before = interface("data A = A data B = B f(B)");
        assert_eq!(interface("data B = B f(B)").narrowing(&before), None);
        assert_eq!(interface("data B = B data A = A f(A)").narrowing(&before), Some(Narrowing::Types));
        assert_eq!(interface("data A = A data C = B f(B)").narrowing(&before), Some(Narrowing::Types));
    }

    #[test]
    fn a_variable_that_could_be_a_thunk_must_stay_so() {
        let any_word = interface("f(x)");
        let not_lazy = interface("let lazy t(r) = r(x) in f(x)");
        assert_eq!(not_lazy.narrowing(&any_word), Some(Narrowing::Range("x".into())));
        assert_eq!(any_word.narrowing(&not_lazy), None);
        assert_eq!(any_word.narrowing(&any_word), None);
        assert_eq!(not_lazy.narrowing(&not_lazy), None);
    }
}
