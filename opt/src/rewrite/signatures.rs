//! Reads written types, for the rewrites that must change the signature of a polymorphically recursive function.

use kontra_cps::{ConstructorId, Program, Type};

/// The types of a constructor's fields at a written type, if that is the constructor's own type with its arguments.
pub(crate) fn field_types(program: &Program, ty: &Type, constructor: ConstructorId) -> Option<Vec<Type>> {
    let mut head = ty;
    let mut arguments = Vec::new();
    while let Type::Apply(inner, argument) = head {
        arguments.push(Type::clone(argument));
        head = inner;
    }
    arguments.reverse();
    if *head != Type::Data(program[constructor].data) {
        return None;
    }
    Some(program[constructor].fields.iter().map(|field| field.ty.substitute(&arguments)).collect())
}

/// The parameters of a written type of continuations, which may be spelt with `(->)`.
pub(crate) fn parameter_types(ty: Type) -> Option<Vec<Type>> {
    if let Type::Not(parameters) = ty {
        return Some(parameters);
    }
    let Type::Apply(partial, range) = ty else { return None };
    let Type::Apply(arrow, domain) = *partial else { return None };
    if *arrow != Type::Arrow {
        return None;
    }
    Some(vec![domain.lazy(), Type::Not(vec![*range])])
}
