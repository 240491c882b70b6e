//! Declarations of data and of C functions: the only places where a program holds types.

use crate::{Program, Representation, ensure_sufficient_stack};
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
    /// A block of bytes.
    Bytes,
    /// `cell`, which applied to `τ` is a mutable cell that holds a `lazy τ`.
    Cell,
    /// `array`, which applied to `τ` is a mutable array of `lazy τ`.
    Array,
    /// `(->)`, which applied to `σ` and `τ` is the same as `¬(lazy σ, ¬τ)`.
    Arrow,
    /// A witness that two types are the same.
    Equal(Box<Type>, Box<Type>),
    /// In a signature, a type from outside. Holes with one number are one type.
    Hole(u32),
}

impl Type {
    /// This type applied to an argument.
    pub fn apply(self, argument: Type) -> Self {
        Type::Apply(Box::new(self), Box::new(argument))
    }

    /// `lazy self`.
    pub fn lazy(self) -> Self {
        Type::Lazy(Box::new(self))
    }

    /// `equal self other`.
    pub fn equal(self, other: Type) -> Self {
        Type::Equal(Box::new(self), Box::new(other))
    }

    /// This type with `Var(n)` replaced by `arguments[n]`, where there is one.
    pub fn substitute(&self, arguments: &[Type]) -> Self {
        let part = |ty: &Type| ensure_sufficient_stack(|| ty.substitute(arguments));
        match self {
            Type::Var(n) => arguments.get(*n as usize).unwrap_or(self).clone(),
            Type::Not(parts) => Type::Not(parts.iter().map(part).collect()),
            Type::Lazy(inner) => part(inner).lazy(),
            Type::Apply(head, last) => part(head).apply(part(last)),
            Type::Equal(left, right) => part(left).equal(part(right)),
            _ => self.clone(),
        }
    }

    fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Not(parts) => parts.iter().collect(),
            Type::Lazy(inner) => vec![inner],
            Type::Apply(left, right) | Type::Equal(left, right) => vec![left, right],
            _ => Vec::new(),
        }
    }

    /// One more than the highest number of a variable in it.
    pub fn variable_count(&self) -> u32 {
        let inner = || {
            self.parts().into_iter().map(|part| ensure_sufficient_stack(|| part.variable_count())).max().unwrap_or(0)
        };
        if let Type::Var(n) = self { n + 1 } else { inner() }
    }

    fn is_evaluated_word(&self) -> bool {
        self.representation() == Representation::Word && !matches!(self, Type::Lazy(_))
    }

    /// Why it is not well formed with this many variables in scope.
    pub(crate) fn fault(&self, variables: u32, holes: bool) -> Option<&'static str> {
        let parts = self.parts();
        match self {
            Type::Var(n) if *n >= variables => Some("a type variable is not in scope"),
            Type::Hole(_) if !holes => Some("only a signature may have a hole"),
            Type::Lazy(_) | Type::Apply(..) | Type::Equal(..) if !parts.iter().all(|part| part.is_evaluated_word()) => {
                Some("the argument of a type must be a uniform word, and not `lazy`; wrap it in a data type")
            }
            _ => parts.into_iter().find_map(|part| ensure_sufficient_stack(|| part.fault(variables, holes))),
        }
    }

    /// How the machine holds a value of this type.
    pub fn representation(&self) -> Representation {
        match self {
            Type::I64 => Representation::I64,
            Type::F64 => Representation::F64,
            Type::World => Representation::World,
            Type::Equal(..) => Representation::Proof,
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
    /// Whether its one constructor costs nothing at run time.
    pub is_newtype: bool,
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
    /// How many types it hides. They are numbered after the parameters.
    pub existentials: u32,
    /// Its fields.
    pub fields: Vec<Field>,
}

/// The scheme of a constructor's field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// How many variables it quantifies. They are numbered after the existentials.
    pub quantified: u32,
    /// Its type.
    pub ty: Type,
}

impl Field {
    /// `forall α…. ty`.
    pub fn polymorphic(quantified: u32, ty: Type) -> Self {
        Self { quantified, ty }
    }
}

impl From<Type> for Field {
    fn from(ty: Type) -> Self {
        Self::polymorphic(0, ty)
    }
}

impl Program {
    pub(crate) fn data_fault(&self, id: DataId) -> Option<&'static str> {
        let data = &self[id];
        let constructors: Vec<_> = data.constructors.iter().map(|&id| &self[id]).collect();
        let is_transparent = matches!(constructors[..], [Constructor { existentials: 0, fields, .. }]
            if matches!(&fields[..], [Field { quantified: 0, ty }] if ty.is_evaluated_word()));
        if data.is_newtype && !is_transparent {
            return Some("a newtype has one constructor, with one field: a uniform word that is not `lazy`");
        }
        constructors.into_iter().find_map(|Constructor { existentials, fields, .. }| {
            fields.iter().find_map(|field| field.ty.fault(data.parameters + existentials + field.quantified, false))
        })
    }

    /// Why some declaration that was made with the builder is not well formed.
    pub(crate) fn declaration_fault(&self) -> Option<String> {
        let data = self.data().find_map(|(id, data)| Some((&data.name, self.data_fault(id)?)));
        let (name, fault) = data.or_else(|| self.foreigns().find_map(|(_, f)| Some((&f.name, f.fault()?))))?;
        Some(format!("in the declaration of `{name}`: {fault}"))
    }
}

/// `foreign name(parameters…) -> result`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Foreign {
    /// Its name in the text form, which is unique.
    pub name: String,
    /// The C symbol.
    pub symbol: String,
    /// What it takes.
    pub parameters: Vec<CType>,
    /// What it gives.
    pub result: CType,
}

impl Foreign {
    /// Whether it takes a token, and so may have an effect.
    pub fn has_effect(&self) -> bool {
        self.parameters.contains(&CType::World)
    }

    pub(crate) fn fault(&self) -> Option<&'static str> {
        if self.symbol.is_empty() || !self.symbol.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            Some("a C function's name has only ASCII letters, digits and `_`")
        } else if self.parameters.contains(&CType::Void) || matches!(self.result, CType::World | CType::Bytes) {
            Some("`void` can only be a result, and `world` and `bytes` only parameters")
        } else {
            None
        }
    }
}

/// The type of a C function's parameter or result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CType {
    /// `int8_t`.
    I8,
    /// `int16_t`.
    I16,
    /// `uint8_t`.
    U8,
    /// `uint16_t`.
    U16,
    /// `uint32_t`.
    U32,
    /// A pointer to the contents of some `bytes`, which a zero follows. It is valid during the call.
    Bytes,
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
            CType::F32 | CType::F64 => Type::F64,
            CType::World => Type::World,
            CType::Bytes => Type::Bytes,
            _ => Type::I64,
        }
    }
}
