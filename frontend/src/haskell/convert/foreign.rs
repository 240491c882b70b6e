//! Calls foreign imports: C functions, and for the library, the IR's primitives.

use super::Converter;
use super::builder::Next;
use super::callees::Argument;
use super::marshal::Delivery;
use crate::haskell::core::{Checked, ForeignSignature, Origin, VarId};
use crate::haskell::syntax::ast;
use kontra_cps::{Atom, CType, Primitive, Type, Var};

/// What an import does with its arguments once they are unwrapped.
#[derive(Clone, Copy)]
enum Operation<'a> {
    /// It calls the C function with this name.
    C(&'a str),
    Primitive(Primitive),
    /// It gives its argument back, to be wrapped as another type.
    Identity,
}

impl<'a> Operation<'a> {
    /// The operation of an import. It is `None` for one of the [`intrinsics`](super::intrinsics).
    fn of(import: &ast::Foreign<'a>) -> Option<Self> {
        if !import.is_primitive {
            Some(Self::C(import.entity))
        } else if import.entity == "identity" {
            Some(Self::Identity)
        } else {
            Primitive::named(import.entity).map(Self::Primitive)
        }
    }

    /// Whether its first argument is a token.
    fn takes_token(self, signature: &ForeignSignature) -> bool {
        match self {
            Self::C(_) => signature.is_action,
            Self::Primitive(primitive) => matches!(primitive.parameters(), [Type::World, ..]),
            Self::Identity => false,
        }
    }

    /// Whether it takes a thunk at a position among its arguments in the IR, as `cell.set` does.
    fn takes_thunk(self, position: usize) -> bool {
        let Self::Primitive(primitive) = self else { return false };
        matches!(primitive.parameters().get(position), Some(Type::Lazy(_)))
    }

    fn gives_thunk(self) -> bool {
        let Self::Primitive(primitive) = self else { return false };
        matches!(primitive.result(), Type::Lazy(_))
    }
}

impl<'a> Converter<'a, '_> {
    fn import(&self, var: VarId) -> &'a ast::Foreign<'a> {
        let Origin::Foreign(import) = self.db.tables[var].origin else {
            unreachable!("a variable that is called and has no definition is a foreign import")
        };
        import
    }

    fn foreign_signature(&mut self, var: VarId) -> Checked<ForeignSignature> {
        let scheme = self.scheme_of(var)?;
        ForeignSignature::of(self.db, self.import(var), scheme)
    }

    pub(super) fn foreign_arity(&mut self, var: VarId) -> Checked<usize> {
        Ok(self.foreign_signature(var)?.parameters.len())
    }

    /// The arity of an import, if each call of it is written out. That spares the arguments their thunks.
    pub(super) fn inline_arity(&mut self, var: VarId) -> Checked<Option<usize>> {
        let signature = self.foreign_signature(var)?;
        if signature.is_action || signature.parameters.is_empty() {
            return Ok(None);
        }
        Ok(Some(signature.parameters.len()))
    }

    /// Applies an import to all its arguments. For one in `IO`, the value is the action, which is not run yet.
    pub(super) fn foreign_call(&mut self, var: VarId, arguments: &[Argument<'a>], next: Next) -> Checked<Atom> {
        let import = self.import(var);
        let Some(operation) = Operation::of(import) else {
            return self.intrinsic(import.entity, arguments, next);
        };
        let signature = self.foreign_signature(var)?;
        debug_assert_eq!(arguments.len(), signature.parameters.len());
        if !signature.is_action {
            return self.perform(operation, &signature, arguments, None, next);
        }
        self.action(next, |this, token, result| {
            this.perform(operation, &signature, arguments, Some(token), Next::To(result))
        })
    }

    /// Unwraps the arguments, does the operation and wraps its result. There is a token only inside an action.
    fn perform(
        &mut self,
        operation: Operation,
        signature: &ForeignSignature,
        arguments: &[Argument<'a>],
        token: Option<Var>,
        next: Next,
    ) -> Checked<Atom> {
        debug_assert_eq!(token.is_some(), signature.is_action);
        let operands = self.operands(operation, signature, arguments, token)?;
        let raw = match operation {
            Operation::C(symbol) => self.call_c(symbol, signature, operands),
            Operation::Primitive(primitive) => self.builder.primitive(primitive, operands),
            Operation::Identity => operands[0],
        };

        let delivery = if signature.is_action { Delivery::Thunk } else { Delivery::Value };
        if !operation.gives_thunk() {
            return self.marshal_result(raw, &signature.result, delivery, next);
        }
        match delivery {
            Delivery::Thunk => Ok(self.builder.give(raw, next)),
            Delivery::Value => Ok(self.builder.force(raw, next)),
        }
    }

    fn operands(
        &mut self,
        operation: Operation,
        signature: &ForeignSignature,
        arguments: &[Argument<'a>],
        token: Option<Var>,
    ) -> Checked<Vec<Atom>> {
        let takes_token = operation.takes_token(signature);
        let first_position = usize::from(takes_token);
        let mut operands = Vec::new();
        for (position, (argument, crossing)) in arguments.iter().zip(&signature.parameters).enumerate() {
            if operation.takes_thunk(first_position + position) {
                operands.push(self.delay_argument(argument)?);
            } else {
                operands.push(self.marshal_argument(argument, crossing)?);
            }
        }

        // A primitive that needs a token and is imported as pure assumes one, after its arguments are evaluated.
        if takes_token {
            let token = match token {
                Some(token) => token.into(),
                None => self.builder.primitive(Primitive::WorldAssume, Vec::new()),
            };
            operands.insert(0, token);
        }
        Ok(operands)
    }

    fn call_c(&mut self, symbol: &str, signature: &ForeignSignature, operands: Vec<Atom>) -> Atom {
        let scalar_only = "`ForeignSignature::of` lets only scalars cross to C";
        let mut parameters = Vec::new();
        if signature.is_action {
            parameters.push(CType::World);
        }
        for parameter in &signature.parameters {
            parameters.push(parameter.c_type.expect(scalar_only));
        }
        let result = signature.result.c_type.expect(scalar_only);
        self.builder.call_c(symbol, parameters, result, operands)
    }
}
