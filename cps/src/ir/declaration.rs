//! Declarations of data and of C functions: the only places where a program holds types.

use crate::support::ensure_sufficient_stack;
use crate::{Program, Representation};
use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;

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
    /// `!cell`, which applied to `τ` is a mutable cell that holds a `τ`.
    StrictCell,
    /// `!array`, which applied to `τ` is a mutable array of `τ`.
    StrictArray,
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
        self.map_leaves(&mut |leaf| {
            let Type::Var(number) = leaf else { return leaf.clone() };
            arguments.get(*number as usize).unwrap_or(leaf).clone()
        })
    }

    /// This type with its holes numbered from zero, in the order in which they first appear.
    pub(crate) fn with_holes_in_order(&self) -> Self {
        let mut numbers = FxHashMap::default();
        self.map_leaves(&mut |leaf| {
            let Type::Hole(hole) = leaf else { return leaf.clone() };
            let next_number = numbers.len() as u32;
            Type::Hole(*numbers.entry(*hole).or_insert(next_number))
        })
    }

    /// Replaces each type that has no parts, from left to right.
    fn map_leaves(&self, replace: &mut impl FnMut(&Type) -> Type) -> Self {
        if matches!(self, Type::Not(_) | Type::Lazy(_) | Type::Apply(..) | Type::Equal(..)) {
            self.map_parts(|part| part.map_leaves(replace))
        } else {
            replace(self)
        }
    }

    /// This type with each of its [parts](Self::parts) replaced, from left to right. A translation of types calls this
    /// for the forms that it leaves alone.
    pub fn map_parts(&self, mut replace: impl FnMut(&Type) -> Type) -> Self {
        let mut map = |part: &Type| ensure_sufficient_stack(|| replace(part));
        match self {
            Type::Not(parameters) => Type::Not(parameters.iter().map(map).collect()),
            Type::Lazy(inner) => map(inner).lazy(),
            Type::Apply(head, argument) => map(head).apply(map(argument)),
            Type::Equal(left, right) => map(left).equal(map(right)),
            Type::Var(_)
            | Type::Int
            | Type::I64
            | Type::F64
            | Type::World
            | Type::Data(_)
            | Type::Bytes
            | Type::Cell
            | Type::Array
            | Type::StrictCell
            | Type::StrictArray
            | Type::Arrow
            | Type::Hole(_) => self.clone(),
        }
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Not(parameters) => parameters.iter().collect(),
            Type::Lazy(inner) => vec![inner],
            Type::Apply(left, right) | Type::Equal(left, right) => vec![left, right],
            Type::Var(_)
            | Type::Int
            | Type::I64
            | Type::F64
            | Type::World
            | Type::Data(_)
            | Type::Bytes
            | Type::Cell
            | Type::Array
            | Type::StrictCell
            | Type::StrictArray
            | Type::Arrow
            | Type::Hole(_) => Vec::new(),
        }
    }

    /// One more than the highest number of a variable in it, or zero if it has none.
    pub fn variable_count(&self) -> u32 {
        if let Type::Var(number) = self {
            return number + 1;
        }
        let counts = self.parts().into_iter().map(|part| ensure_sufficient_stack(|| part.variable_count()));
        counts.max().unwrap_or(0)
    }

    /// Whether it has a part that version 1 of the format lacks.
    pub(crate) fn needs_version_2(&self) -> bool {
        matches!(self, Type::StrictCell | Type::StrictArray)
            || self.parts().into_iter().any(|part| ensure_sufficient_stack(|| part.needs_version_2()))
    }

    /// Whether a type variable may stand for it (docs/ir.md, "Representations").
    fn is_evaluated_word(&self) -> bool {
        self.representation() == Representation::Word && !matches!(self, Type::Lazy(_))
    }

    /// Why it is not well formed where it is written.
    pub(crate) fn fault(&self, position: Position) -> Option<&'static str> {
        if let Position::Field { variables } = position {
            if matches!(self, Type::Var(number) if *number >= variables) {
                return Some("a type variable is not in scope");
            }
            if matches!(self, Type::Hole(_)) {
                return Some("only a signature may have a hole");
            }
        }
        // Only the parameters of a continuation may be raw or lazy.
        let parts = self.parts();
        if !matches!(self, Type::Not(_)) && !parts.iter().all(|part| part.is_evaluated_word()) {
            return Some("the argument of a type must be a uniform word, and not `lazy`; wrap it in a data type");
        }
        parts.into_iter().find_map(|part| ensure_sufficient_stack(|| part.fault(position)))
    }

    /// How the machine holds a value of this type.
    pub fn representation(&self) -> Representation {
        match self {
            Type::I64 => Representation::I64,
            Type::F64 => Representation::F64,
            Type::World => Representation::World,
            Type::Equal(..) => Representation::Proof,
            Type::Var(_)
            | Type::Int
            | Type::Not(_)
            | Type::Lazy(_)
            | Type::Data(_)
            | Type::Apply(..)
            | Type::Bytes
            | Type::Cell
            | Type::Array
            | Type::StrictCell
            | Type::StrictArray
            | Type::Arrow
            | Type::Hole(_) => Representation::Word,
        }
    }
}

/// Where a type is written.
#[derive(Clone, Copy)]
pub(crate) enum Position {
    /// In a constructor's field, with this many variables in scope.
    Field { variables: u32 },
    /// In a signature, which quantifies all its variables and may have holes.
    Signature,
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
    /// Whether its values are proofs that its two arguments have the same values (docs/ir.md, "Coercions").
    pub is_coercion: bool,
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
    /// Why a data declaration is not well formed.
    pub(crate) fn data_fault(&self, id: DataId) -> Option<&'static str> {
        let data = &self[id];
        if data.is_newtype && !self.is_plain_wrapper(data) {
            return Some("a newtype has one constructor, with one field: a uniform word that is not `lazy`");
        }
        for &constructor in &data.constructors {
            let Constructor { existentials, fields, .. } = &self[constructor];
            for field in fields {
                let variables = data.parameters + existentials + field.quantified;
                if let Some(fault) = field.ty.fault(Position::Field { variables }) {
                    return Some(fault);
                }
            }
        }
        None
    }

    /// Whether a value of the type can be the same word as its only field.
    fn is_plain_wrapper(&self, data: &Data) -> bool {
        let [constructor] = data.constructors[..] else { return false };
        let Constructor { existentials, fields, .. } = &self[constructor];
        let [field] = &fields[..] else { return false };
        *existentials == 0 && field.quantified == 0 && field.ty.is_evaluated_word()
    }

    /// Why some declaration that was made with the builder is not well formed.
    pub(crate) fn declaration_fault(&self) -> Option<String> {
        let describe = |name: &str, fault: &str| format!("in the declaration of `{name}`: {fault}");
        for (id, data) in self.data() {
            if let Some(fault) = self.data_fault(id) {
                return Some(describe(&data.name, fault));
            }
        }
        for (_, foreign) in self.foreigns() {
            if let Some(fault) = foreign.fault() {
                return Some(describe(&foreign.name, fault));
            }
        }
        self.coercion_fault()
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

    /// Why the declaration is not well formed.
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
            CType::I8 | CType::I16 | CType::I32 | CType::I64 | CType::U8 | CType::U16 | CType::U32 | CType::Void => {
                Type::I64
            }
        }
    }
}
