//! The translation of types, in which a negation becomes a data type.
//!
//! A type variable stands only for a uniform word, so there is one data type for each *shape* of continuation. Under
//! closure conversion, `¬(σ, i64, τ)` becomes `Closure3 σ τ`.

use super::super::schemes::applied;
use kontra::ir::{DataId, Program, Representation, Type};
use std::collections::HashMap;

/// What becomes of a function's return continuation.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Returns {
    /// It is a closure like any other.
    Converted,
    /// It stays a continuation, and the shape of the function says what it is given.
    Kept,
}

/// The representations that a continuation takes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub(crate) parameters: Vec<Representation>,
    /// If it also takes a return continuation that is kept, what that takes.
    pub(crate) results: Option<Vec<Representation>>,
}

impl Shape {
    /// How many parameters the data type for this shape has.
    pub(crate) fn variable_count(&self) -> u32 {
        Type::Not(self.parameter_types()).variable_count()
    }

    /// The most general types for a continuation of this shape, with its variables numbered from zero.
    pub(crate) fn parameter_types(&self) -> Vec<Type> {
        let mut count = 0;
        let mut types = general_types(&self.parameters, &mut count);
        if let Some(results) = &self.results {
            types.push(Type::Not(general_types(results, &mut count)));
        }
        types
    }
}

fn general_types(representations: &[Representation], count: &mut u32) -> Vec<Type> {
    let mut next_variable = || {
        *count += 1;
        Type::Var(*count - 1)
    };
    let mut types = Vec::new();
    for representation in representations {
        types.push(match representation {
            Representation::I64 => Type::I64,
            Representation::F64 => Type::F64,
            Representation::World => Type::World,
            Representation::Proof => next_variable().equal(next_variable()),
            _ => next_variable(),
        });
    }
    types
}

/// The data type for the continuations of one shape.
#[derive(Clone)]
pub(crate) struct Family {
    pub(crate) shape: Shape,
    pub(crate) data: DataId,
}

/// The translation of a negation.
pub(crate) struct ClosureType {
    pub(crate) family: Family,
    /// One type for each parameter of the family's data type.
    pub(crate) arguments: Vec<Type>,
}

pub(super) struct TypeTranslator {
    /// What the name of each family starts with.
    stem: &'static str,
    returns: Returns,
    families: HashMap<Shape, DataId>,
}

impl TypeTranslator {
    pub(super) fn new(stem: &'static str, returns: Returns) -> Self {
        Self { stem, returns, families: HashMap::new() }
    }

    /// The type of a value.
    pub(super) fn value(&mut self, program: &mut Program, ty: &Type) -> Type {
        let Type::Not(parameters) = ty else {
            return ty.map_parts(|part| self.value(program, part));
        };
        let ClosureType { family, arguments } = self.closure(program, parameters);
        applied(family.data, arguments)
    }

    /// The type of a continuation that stays one. Only what it is given changes.
    pub(super) fn native(&mut self, program: &mut Program, ty: &Type) -> Type {
        ty.map_parts(|parameter| self.value(program, parameter))
    }

    /// The type of the closure for a continuation with these parameters.
    pub(super) fn closure(&mut self, program: &mut Program, parameters: &[Type]) -> ClosureType {
        let (parameters, results) = match parameters.split_last() {
            Some((Type::Not(results), others)) if self.returns == Returns::Kept => (others, Some(&results[..])),
            _ => (parameters, None),
        };

        // The arguments are in the order of the variables of `Shape::parameter_types`.
        let mut arguments = Vec::new();
        for ty in parameters.iter().chain(results.unwrap_or_default()) {
            if let Type::Equal(left, right) = ty {
                arguments.push(self.value(program, left));
                arguments.push(self.value(program, right));
            } else if ty.representation() == Representation::Word {
                arguments.push(self.value(program, ty));
            }
        }

        let shape = Shape { parameters: representations(parameters), results: results.map(representations) };
        debug_assert_eq!(arguments.len() as u32, shape.variable_count());
        ClosureType { family: self.family(program, shape), arguments }
    }

    /// Declares the data type for a shape, with no constructors, if this is its first use.
    pub(super) fn family(&mut self, program: &mut Program, shape: Shape) -> Family {
        let data = *self.families.entry(shape.clone()).or_insert_with(|| {
            let name = format!("{}{}", self.stem, shape.parameter_types().len());
            program.declare_data(&name, shape.variable_count())
        });
        Family { shape, data }
    }
}

pub(super) fn representations(types: &[Type]) -> Vec<Representation> {
    types.iter().map(Type::representation).collect()
}
