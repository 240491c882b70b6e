//! How a worker's parameters differ from those of the continuation that it replaces.

use crate::context::Context;
use crate::rewrite::signatures::field_types;
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::Continuation;
use kontra_cps::{ConstructorId, Program, Type, Var};

/// What happens to one parameter, or to a function's result.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Change {
    #[default]
    Keep,
    Drop,
    /// A thunk is passed as its value.
    Evaluate,
    /// A product is passed as its fields.
    Unpack(ConstructorId),
}

/// The change for each parameter. That for a return parameter applies to the result.
pub(crate) type Changes = SecondaryMap<Var, Change>;

impl Change {
    /// Whether this change to one parameter can be written in the continuation's signature, if it has one.
    pub(crate) fn suits(self, context: &Context, continuation: Continuation, index: usize) -> bool {
        let Some(signature) = context.signature(continuation.var) else { return true };
        let mut changes = vec![Change::Keep; continuation.parameters.len()];
        changes[index] = self;
        let convention = Convention { changes, returns: !context.is_local(continuation.var) };
        convention.signature(context, signature).is_some()
    }

    /// The types that are passed in place of one, if it is written precisely enough to tell.
    fn apply(self, program: &Program, ty: &Type) -> Option<Vec<Type>> {
        match self {
            Change::Keep => Some(vec![ty.clone()]),
            Change::Drop => Some(Vec::new()),
            Change::Evaluate => {
                let Type::Lazy(value) = ty else { return None };
                Some(vec![Type::clone(value)])
            }
            Change::Unpack(constructor) => field_types(program, ty, constructor),
        }
    }
}

/// The changes to all the parameters of one continuation.
pub(super) struct Convention {
    pub(super) changes: Vec<Change>,
    /// Whether the last change is that of the result.
    pub(super) returns: bool,
}

impl Convention {
    /// Whether the change at a position is a change to the result.
    pub(super) fn changes_result(&self, index: usize) -> bool {
        self.returns && index + 1 == self.changes.len() && self.changes[index] != Change::Keep
    }

    /// The worker's signature, given that of the continuation.
    pub(super) fn signature(&self, program: &Program, signature: &Type) -> Option<Type> {
        let Type::Not(parameters) = signature else { return None };
        let mut changed = Vec::new();
        for (index, (ty, change)) in parameters.iter().zip(&self.changes).enumerate() {
            if self.changes_result(index) {
                let Type::Not(results) = ty else { return None };
                changed.push(Type::Not(change.apply(program, results.first()?)?));
            } else {
                changed.extend(change.apply(program, ty)?);
            }
        }
        Some(Type::Not(changed))
    }
}
