//! The data declarations of a translation, and the translation of types.

use super::Strategy;
use super::tree::Features;
use super::types::{Numbering, Shape, Table, shape};
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{ConstructorId, DataId, Program, Type};

#[derive(Clone, Copy)]
struct Booleans {
    data: DataId,
    no: ConstructorId,
    yes: ConstructorId,
}

/// A data type that has one constructor.
#[derive(Clone, Copy)]
struct Record {
    data: DataId,
    constructor: ConstructorId,
}

impl Record {
    fn declare(program: &mut Program, name: &str, parameters: u32, fields: Vec<Type>) -> Self {
        let data = program.declare_data(name, parameters);
        let constructor = program.declare_constructor(data, name, 0, fields.into_iter().map(Into::into).collect());
        Self { data, constructor }
    }
}

/// A type is declared only if the term uses it. In a new program, the same features always give the same numbers.
pub(super) struct Declarations {
    strategy: Strategy,
    booleans: Option<Booleans>,
    characters: Option<Record>,
    pairs: Option<Record>,
}

fn declared<T>(declaration: Option<T>) -> T {
    declaration.expect("a type can only come from a construct that the features record")
}

impl Declarations {
    pub(super) fn new(program: &mut Program, features: &Features, strategy: Strategy) -> Self {
        let mut declarations = Self { strategy, booleans: None, characters: None, pairs: None };
        if features.has_booleans {
            let data = program.declare_data("Bool", 0);
            let no = program.declare_constructor(data, "False", 0, Vec::new());
            let yes = program.declare_constructor(data, "True", 0, Vec::new());
            declarations.booleans = Some(Booleans { data, no, yes });
        }
        if !features.characters.is_empty() {
            declarations.characters = Some(Record::declare(program, "Char", 0, vec![Type::I64]));
        }
        if features.has_pairs {
            let fields = vec![declarations.passed_type(Type::Var(0)), declarations.passed_type(Type::Var(1))];
            declarations.pairs = Some(Record::declare(program, "Pair", 2, fields));
        }
        declarations
    }

    pub(super) fn boolean(&self, truth: bool) -> ConstructorId {
        let booleans = declared(self.booleans);
        if truth { booleans.yes } else { booleans.no }
    }

    pub(super) fn character(&self) -> ConstructorId {
        declared(self.characters).constructor
    }

    pub(super) fn pair(&self) -> ConstructorId {
        declared(self.pairs).constructor
    }

    /// The type that a value has in the IR.
    pub(super) fn translate_type(&self, table: &Table, ty: Ty) -> Type {
        self.translate(table, ty, &mut Numbering::default())
    }

    fn translate(&self, table: &Table, ty: Ty, numbering: &mut Numbering) -> Type {
        ensure_sufficient_stack(|| match shape(table, ty) {
            Shape::Variable(variable) => Type::Var(numbering.number(variable) as u32),
            Shape::Integer => Type::Int,
            Shape::Bool => Type::Data(declared(self.booleans).data),
            Shape::Char => Type::Data(declared(self.characters).data),
            Shape::Pair(first, second) => {
                let first = self.translate(table, first, numbering);
                let second = self.translate(table, second, numbering);
                Type::Data(declared(self.pairs).data).apply(first).apply(second)
            }
            Shape::Function(parameter, result) => {
                let parameter = self.translate(table, parameter, numbering);
                let result = self.translate(table, result, numbering);
                Type::Not(vec![self.passed_type(parameter), not(result)])
            }
        })
    }

    /// The type of an argument, or of a component of a pair, whose value has this type.
    fn passed_type(&self, value: Type) -> Type {
        match self.strategy {
            Strategy::Value | Strategy::TextbookValue => value,
            Strategy::Name => not(not(value)),
            Strategy::Need => value.lazy(),
        }
    }
}

fn not(ty: Type) -> Type {
    Type::Not(vec![ty])
}
