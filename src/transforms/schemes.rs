//! Turns inferred schemes into the types that a program may write: fields of constructors, and signatures.

use kontra::analysis::{Scheme, TypeVariable};
use kontra::ir::{Binding, Command, DataId, Field, Program, Type, Value, Var};

/// Numbers the type variables of a new declaration in the order in which they are added.
#[derive(Default)]
pub(super) struct Numbering {
    /// The number of the first. A constructor's existentials come after the parameters of its type.
    first: u32,
    variables: Vec<TypeVariable>,
}

impl Numbering {
    pub(super) fn starting_at(first: u32) -> Self {
        Self { first, variables: Vec::new() }
    }

    pub(super) fn add(&mut self, variables: &[TypeVariable]) {
        for variable in variables {
            if !self.variables.contains(variable) {
                self.variables.push(*variable);
            }
        }
    }

    pub(super) fn count(&self) -> u32 {
        self.variables.len() as u32
    }

    /// What stands for each of some variables, which must have been added.
    pub(super) fn types(&self, variables: &[TypeVariable]) -> Vec<Type> {
        let mut types = Vec::new();
        for variable in variables {
            let position = self.variables.iter().position(|added| added == variable);
            types.push(Type::Var(self.first + position.expect("the variable has been added") as u32));
        }
        types
    }

    /// A field that is as polymorphic as a scheme. `ty` is the scheme's type, or a translation of it. The shared
    /// variables must have been added.
    pub(super) fn field(&self, scheme: &Scheme, ty: &Type) -> Field {
        let quantified = scheme.quantified().len() as u32;
        let first_quantified = self.first + self.count();
        let mut types = self.types(scheme.shared());
        types.extend((first_quantified..first_quantified + quantified).map(Type::Var));
        Field::polymorphic(quantified, ty.substitute(&types))
    }
}

/// The signature that states a scheme, with a hole for each shared variable. `ty` is the scheme's type, or a
/// translation of it.
pub(super) fn signature(scheme: &Scheme, ty: &Type) -> Type {
    let mut types: Vec<Type> = (0..scheme.shared().len() as u32).map(Type::Hole).collect();
    types.extend((0..scheme.quantified().len() as u32).map(Type::Var));
    ty.substitute(&types)
}

pub(super) fn is_polymorphic(scheme: &Scheme) -> bool {
    !scheme.quantified().is_empty()
}

pub(super) fn applied(data: DataId, arguments: Vec<Type>) -> Type {
    arguments.into_iter().fold(Type::Data(data), Type::apply)
}

/// A continuation that is never called, and whose parameter has the type of the program's exceptions.
pub(super) struct ExceptionProbe {
    pub(super) continuation: Var,
    pub(super) exception: Var,
}

impl ExceptionProbe {
    /// Puts `let rec probe(e) = raise e in` at the start of a program.
    pub(super) fn add_to(program: &mut Program) -> Self {
        let root = program.root();
        let continuation = program.var("probe");
        let exception = program.var("e");
        let raise = program.add_near(root, Command::Raise(exception.into()));
        program.bind_group_before(root, vec![Binding::new(continuation, Value::Continuation(vec![exception], raise))]);
        Self { continuation, exception }
    }
}
