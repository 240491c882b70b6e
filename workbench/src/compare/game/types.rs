//! What the game reads from types. A value is known by how it is used, so a type is only advice, and a variable in it
//! stands for anything.

use super::datum::{BlockKind, Holds};
use kontra_cps::support::unknown_variant;
use kontra_cps::{ConstructorId, DataId, Program, Type};

/// A type of which nothing is known.
pub(super) const ANY: Type = Type::Var(0);

/// The outermost layer of a type.
pub(crate) enum Form {
    Any,
    Int,
    /// A number, a token or a witness that is not a uniform word.
    Raw,
    /// A declared type, with its arguments.
    Data(DataId, Vec<Type>),
    Continuation(Vec<Type>),
    Thunk(Type),
    /// A block, with the type of an element as it is stored.
    Block(BlockKind, Type),
}

impl Form {
    pub(crate) fn of(ty: &Type) -> Self {
        let mut head = ty;
        let mut arguments = Vec::new();
        while let Type::Apply(function, argument) = head {
            arguments.insert(0, (**argument).clone());
            head = function;
        }
        let argument = |position: usize| arguments.get(position).cloned().unwrap_or(ANY);
        match head {
            Type::Var(_) | Type::Hole(_) => Form::Any,
            Type::Int => Form::Int,
            Type::I64 | Type::F64 | Type::World | Type::Equal(..) => Form::Raw,
            Type::Data(data) => Form::Data(*data, arguments),
            Type::Not(parameters) => Form::Continuation(parameters.clone()),
            Type::Arrow => Form::Continuation(vec![argument(0).lazy(), Type::Not(vec![argument(1)])]),
            Type::Lazy(value) => Form::Thunk((**value).clone()),
            Type::Cell => Form::Block(BlockKind::Cell(Holds::Thunks), argument(0).lazy()),
            Type::Array => Form::Block(BlockKind::Array(Holds::Thunks), argument(0).lazy()),
            Type::StrictCell => Form::Block(BlockKind::Cell(Holds::Values), argument(0)),
            Type::StrictArray => Form::Block(BlockKind::Array(Holds::Values), argument(0)),
            Type::Bytes => Form::Block(BlockKind::Bytes, Type::I64),
            Type::Apply(..) => unreachable!("every application has been taken apart"),
            _ => unknown_variant(head),
        }
    }
}

/// The types of a constructor's fields, in a value of type `ty`.
pub(crate) fn field_types(program: &Program, constructor: ConstructorId, ty: &Type) -> Vec<Type> {
    let arguments = if let Form::Data(_, arguments) = Form::of(ty) { arguments } else { Vec::new() };
    program[constructor].fields.iter().map(|field| field.ty.substitute(&arguments)).collect()
}

pub(super) fn parameter_types(ty: &Type, count: usize) -> Vec<Type> {
    if let Form::Continuation(parameters) = Form::of(ty)
        && parameters.len() == count
    {
        return parameters;
    }
    vec![ANY; count]
}

/// The type of a thunk's value.
pub(super) fn value_type(ty: &Type) -> Type {
    if let Form::Thunk(value) = Form::of(ty) { value } else { ANY }
}

pub(crate) fn element_type(ty: &Type) -> Type {
    if let Form::Block(_, element) = Form::of(ty) { element } else { ANY }
}

/// Whether two blocks certainly hold values of different types, and so are not one block.
pub(super) fn hold_different_types(first: &Type, second: &Type) -> bool {
    let contents = |block: &Type| Form::of(&value_type(&element_type(block)));
    match (contents(first), contents(second)) {
        (Form::Any, _) | (_, Form::Any) => false,
        (Form::Data(first, _), Form::Data(second, _)) => first != second,
        (first, second) => std::mem::discriminant(&first) != std::mem::discriminant(&second),
    }
}
