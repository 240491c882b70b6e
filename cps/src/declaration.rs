//! Declarations of data and of C functions: the only places where a program holds types.

use crate::Representation;
use cranelift_entity::entity_impl;

/// A declared data type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DataId(u32);
entity_impl!(DataId, "data");

/// A declared constructor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstructorId(u32);
entity_impl!(ConstructorId, "constructor");

/// A declared C function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ForeignId(u32);
entity_impl!(ForeignId, "foreign");

/// A type as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// A variable. In a declaration, the parameter at this position.
    Var(u32),
    /// An integer of any size.
    Int,
    /// A raw 64-bit integer.
    I64,
    /// A raw double.
    F64,
    /// The token that an effect needs.
    World,
    /// A continuation with these parameters.
    Not(Vec<Type>),
    /// A memoised thunk.
    Lazy(Box<Type>),
    /// A declared type.
    Data(DataId),
    /// A type applied to one argument.
    Apply(Box<Type>, Box<Type>),
}

impl Type {
    /// How the machine holds a value of this type.
    pub fn representation(&self) -> Representation {
        match self {
            Type::I64 => Representation::I64,
            Type::F64 => Representation::F64,
            Type::World => Representation::World,
            _ => Representation::Word,
        }
    }
}

/// `data name parameters… = constructors…`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Data {
    /// The type's name.
    pub name: String,
    /// How many parameters it takes.
    pub parameters: u32,
    /// Its constructors, in order.
    pub constructors: Vec<ConstructorId>,
}

/// One alternative of a data declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constructor {
    /// The constructor's name.
    pub name: String,
    /// The type that it builds.
    pub data: DataId,
    /// Its position among that type's constructors.
    pub tag: u32,
    /// The types of its fields.
    pub fields: Vec<Type>,
}

/// `foreign name(parameters…) -> result`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Foreign {
    /// The C symbol.
    pub name: String,
    /// What it takes.
    pub parameters: Vec<CType>,
    /// What it gives.
    pub result: CType,
}

/// The type of a C function's parameter or result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CType {
    /// `int32_t`.
    I32,
    /// `int64_t`.
    I64,
    /// `float`.
    F32,
    /// `double`.
    F64,
    /// A parameter that is not passed, and marks the function as having an effect.
    World,
    /// No result; the IR sees `0i64`.
    Void,
}

impl CType {
    /// The type that the IR sees.
    pub fn ir_type(self) -> Type {
        match self {
            CType::I32 | CType::I64 | CType::Void => Type::I64,
            CType::F32 | CType::F64 => Type::F64,
            CType::World => Type::World,
        }
    }
}
