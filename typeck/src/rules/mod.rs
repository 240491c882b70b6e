//! The typing rules. The comment on the code that implements one starts with the rule's name in docs/ir.md.
//!
//! Variables are unique and scopes have been checked, so the context `Γ` is one table that is only ever added to. This
//! file has that state, and the steps that several rules share.

mod atoms;
mod bindings;
mod commands;
mod recursion;

use crate::dependencies::Dependencies;
use crate::derivation::{Derivation, Rule};
use crate::show::TypeNames;
use crate::store::{Clash, Head, Moment, Placeholder, Range, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, ConstructorId, Diagnostic, Field, Program, Representation, Type, Var};
use smallvec::SmallVec;

/// The store starts with room for this many nodes for each variable, which most programs stay within. Room that is
/// never touched costs nothing, while growing would copy all the nodes.
const EXPECTED_NODES_PER_VARIABLE: usize = 4;

/// The result of applying a rule.
type Checked<T = ()> = Result<T, Diagnostic>;

/// A list of types that seldom needs the heap.
type Types = SmallVec<[Ty; 6]>;

/// Makes the type that stands for a `forall` variable: [`Store::generic_variable`] where the scheme is assumed, and
/// [`Store::rigid_variable`] where something is checked against it.
type Quantifier = fn(&mut Store) -> Ty;

/// Whose types are still right when inference ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    AllVariables,
    /// This takes a third of the memory.
    FreeVariables,
}

/// The type of each variable of a program.
pub(crate) struct Solution {
    pub(crate) store: Store,
    pub(crate) types: SecondaryMap<Var, Ty>,
    pub(crate) generalised_at: SecondaryMap<Var, Moment>,
}

/// Types a well-scoped program with these free variables.
pub(crate) fn solve<'a>(
    program: &'a Program,
    free: &[Var],
    wanted: Wanted,
    derivation: Option<Derivation<'a>>,
) -> Checked<Solution> {
    let mut store = Store::with_capacity(EXPECTED_NODES_PER_VARIABLE * program.variable_count());
    let exception = store.fresh_variable(Range::NotLazy);
    let types = SecondaryMap::with_capacity(program.variable_count());
    let mut inference = Inference {
        program,
        wanted,
        store,
        types,
        generalised_at: SecondaryMap::with_capacity(program.variable_count()),
        exception,
        is_known_pure: false,
        dependencies: None,
        derivation,
    };

    // Free variables are monomorphic, like parameters. `k` has a type even if nothing uses it.
    for &var in free {
        inference.parameter(var);
    }
    inference.parameter(program.halt());

    inference.command(program.root())?;
    debug_assert_eq!(inference.store.level, 0, "every scope that was entered has been left");
    Ok(Solution { store: inference.store, types: inference.types, generalised_at: inference.generalised_at })
}

struct Inference<'a> {
    program: &'a Program,
    wanted: Wanted,
    store: Store,
    /// `Γ`: the type or scheme of each variable that has been bound so far.
    types: SecondaryMap<Var, Ty>,
    /// When each variable's scheme was complete. A parameter keeps the first moment, and so quantifies nothing.
    generalised_at: SecondaryMap<Var, Moment>,
    /// `ε`, the one type of all exceptions.
    exception: Ty,
    /// Whether the program has been found to be pure, which is checked at the first `poly lazy`.
    is_known_pure: bool,
    /// The dependencies within recursive groups. They are worked out at the first group that needs them.
    dependencies: Option<Dependencies>,
    derivation: Option<Derivation<'a>>,
}

/// A data type, applied to a fresh variable for each of its parameters.
struct DataInstance {
    ty: Ty,
    arguments: Types,
}

impl<'a> Inference<'a> {
    /// Gives a parameter the most general type that its representation allows.
    fn parameter(&mut self, var: Var) -> Ty {
        let representation = self.program.representation(var);
        let ty = match representation {
            Representation::Word => self.store.fresh_variable(Range::AnyWord),
            Representation::I64 => self.store.constant(Head::I64),
            Representation::F64 => self.store.constant(Head::F64),
            Representation::World => self.store.constant(Head::World),
            Representation::Proof => {
                let left = self.store.fresh_variable(Range::NotLazy);
                let right = self.store.fresh_variable(Range::NotLazy);
                self.store.make(Head::Equal, &[left, right])
            }
            _ => unknown_variant(representation),
        };
        self.types[var] = ty;
        ty
    }

    /// Records that a bound variable's scheme has all its quantifiers, if anyone will read it.
    fn complete_scheme(&mut self, var: Var) {
        if self.wanted == Wanted::AllVariables {
            self.generalised_at[var] = self.store.now();
        }
    }

    /// Adds a fresh variable for each of a declaration's variables. Those never stand for a `lazy` type.
    fn push_fresh_variables(&mut self, arguments: &mut Types, count: u32) {
        for _ in 0..count {
            arguments.push(self.store.fresh_variable(Range::NotLazy));
        }
    }

    /// A fresh instance of the type that a constructor builds.
    fn instantiate_data(&mut self, constructor: ConstructorId) -> DataInstance {
        let data = self.program[constructor].data;
        let mut arguments = Types::new();
        self.push_fresh_variables(&mut arguments, self.program[data].parameters);

        let mut ty = self.store.constant(Head::Data(data));
        for &argument in &arguments {
            ty = self.store.make(Head::Apply, &[ty, argument]);
        }
        DataInstance { ty, arguments }
    }

    /// The type of a field, where `arguments` stand for the data type's parameters and the constructor's existentials.
    fn field_type(&mut self, field: &Field, arguments: &[Ty], quantifier: Quantifier) -> Ty {
        let mut arguments = Types::from_slice(arguments);
        for _ in 0..field.quantified {
            arguments.push(quantifier(&mut self.store));
        }
        self.declared_type(&field.ty, &arguments)
    }

    /// A type from a declaration or from the table of primitives, with `arguments` for its variables.
    fn declared_type(&mut self, written: &Type, arguments: &[Ty]) -> Ty {
        self.store.import(written, &mut |_, placeholder| match placeholder {
            Placeholder::Variable(number) => arguments[number as usize],
            Placeholder::Hole(_) => unreachable!("the scope check allows a hole only in a signature"),
        })
    }

    fn check_operand_count(&self, wanted: usize, given: usize) -> Checked {
        if wanted != given {
            return Err(Diagnostic::new(self.store.place, format!("{wanted} operands are needed, not {given}")));
        }
        Ok(())
    }

    /// Checks that the representation that a variable was made with is that of its type.
    fn check_representation(&self, var: Var) -> Checked {
        let ty = self.store.find(self.types[var]);
        let needed = self.store[ty].head.representation();
        if self.program.representation(var) != needed {
            let message = format!("`{}` must have the representation {needed:?}", self.program.name(var));
            return Err(Diagnostic::new(self.program.var_span(var), message));
        }
        Ok(())
    }

    /// Checks the premise `atom : wanted` of a rule.
    fn expect(&mut self, rule: Rule, atom: Atom, wanted: Ty) -> Checked {
        let found = self.atom(atom)?;
        self.record(rule, atom, "is used at", wanted);
        self.unify(self.describe(atom), found, wanted)?;
        self.record(Rule::Unify, atom, ":", found);
        Ok(())
    }

    /// What an error calls an atom.
    fn describe(&self, atom: Atom) -> &'a str {
        match atom.var() {
            Some(var) => self.program.name(var),
            None => "a literal",
        }
    }

    /// Unifies the type that something has with the type that it is used at. `subject` names it in an error.
    fn unify(&mut self, subject: &str, found: Ty, wanted: Ty) -> Checked {
        match self.store.unify(found, wanted) {
            Ok(()) => Ok(()),
            Err(clash) => Err(self.describe_clash(clash, subject, found, wanted)),
        }
    }

    #[cold]
    fn describe_clash(&mut self, clash: Clash, subject: &str, found: Ty, wanted: Ty) -> Diagnostic {
        let (left, relation, right) = match clash {
            Clash::Mismatch { left, right } => (left, "does not match", right),
            Clash::Infinite { variable, ty } => (variable, "would be an infinite type, as it occurs in", ty),
            Clash::OutOfRange { variable, ty } => {
                (variable, "is a uniform word (evaluated, in data or a thunk), so it cannot be", ty)
            }
            Clash::Escape { variable, rigid } => (variable, "belongs outside the scope of the rigid variable", rigid),
        };

        // Inference ends here, so the derivation can give up its names.
        let mut names = match self.derivation.take() {
            Some(derivation) => derivation.into_type_names(),
            None => TypeNames::default(),
        };
        let mut show = |ty| names.show(self.program, &self.store, ty);

        // The whole types are printed first, so that their variables are named from left to right.
        let note = format!("{subject} has type {}, but is used at type {}", show(found), show(wanted));
        let left_text = show(left);
        let right_text = show(right);
        Diagnostic::new(self.store.place, format!("{left_text} {relation} {right_text}"))
            .note(note)
            .label(self.store[left].origin, format!("{left_text} comes from here"))
            .label(self.store[right].origin, format!("{right_text} comes from here"))
    }

    /// Adds a step to the derivation, if one was asked for.
    #[inline]
    fn record(&mut self, rule: Rule, atom: Atom, relation: &str, ty: Ty) {
        if let Some(derivation) = &mut self.derivation {
            derivation.record(&self.store, rule, atom, relation, ty);
        }
    }
}
