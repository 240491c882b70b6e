//! Common subexpressions: a pure primitive is computed once, a thunk is forced once, and a matched value is not
//! rebuilt.
//!
//!     let x = i64.add(a, b) in let y = i64.add(a, b) in c    ~>    let x = i64.add(a, b) in c[x/y]
//!
//! Two equal terms may have different types. So a witness is never shared, nor the value of a polymorphic thunk, nor a
//! constructor whose fields leave part of its type open, as `Left(e)` does.

use super::variable::State;
use super::{Fact, Simplifier};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Constructor, ConstructorId, Effect, Primitive, Representation, Type, Value, Var};
use std::collections::hash_map::Entry;

/// A right-hand side that may be shared.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    Primitive(Primitive, Vec<Atom>),
    Construct(ConstructorId, Vec<Atom>),
}

/// Whether two calls of a primitive on the same operands always give the same result.
fn gives_equal_results(primitive: Primitive) -> bool {
    match primitive.effect() {
        Effect::Cheap | Effect::Pure | Effect::Divides => true,
        Effect::Reads | Effect::Writes => false,
        effect => unknown_variant(effect),
    }
}

impl Simplifier<'_> {
    /// The variable that already holds a value.
    pub(super) fn common_subexpression(&self, value: &Value) -> Option<Atom> {
        let &var = self.available.get(&self.expression(value)?)?;
        if let Value::Construct(constructor, _) = value
            && !self.fields_fix_the_type(*constructor)
        {
            return None;
        }
        // One that has lost all its uses has been dropped, or is about to be.
        let is_alive = self.variables[var].state() != State::Gone && self.uses.get(var) > 0;
        is_alive.then_some(var.into())
    }

    /// Offers a variable to the later bindings of the same value, until the current scope ends.
    pub(super) fn make_available(&mut self, var: Var, value: &Value) {
        let Some(expression) = self.expression(value) else { return };
        if let Entry::Vacant(entry) = self.available.entry(expression) {
            self.facts.push(Fact::Available(entry.key().clone()));
            entry.insert(var);
        }
    }

    fn expression(&self, value: &Value) -> Option<Expression> {
        if !self.rules.cse {
            return None;
        }
        match value {
            Value::Primitive(primitive, arguments) => {
                // A coercion is built by a constructor, and so may be polymorphic without showing it.
                let is_monomorphic = primitive.result().representation() != Representation::Proof
                    && *primitive != Primitive::CoercionCast
                    && !arguments.iter().any(|&argument| self.context.is_polymorphic_witness(argument));
                if !gives_equal_results(*primitive) || !is_monomorphic {
                    return None;
                }
                Some(Expression::Primitive(*primitive, arguments.clone()))
            }
            // A number is cheaper to wrap again than to keep wrapped.
            Value::Construct(constructor, _) if self.context.is_number(*constructor) => None,
            Value::Construct(constructor, fields) => Some(Expression::Construct(*constructor, fields.clone())),
            Value::Continuation(..) | Value::Thunk(..) | Value::Foreign(..) => None,
            _ => unknown_variant(value),
        }
    }

    /// Whether two values that a constructor builds from the same fields must have the same type.
    fn fields_fix_the_type(&self, constructor: ConstructorId) -> bool {
        let Constructor { data, fields, existentials, .. } = &self.context[constructor];
        if *existentials > 0 || fields.iter().any(|field| field.quantified > 0) {
            return false;
        }
        // A parameter occurs in a field if a variable is left there when all the others are made `int`.
        let parameters = self.context[*data].parameters as usize;
        (0..parameters).all(|parameter| {
            let mut arguments = vec![Type::Int; parameters];
            arguments[parameter] = Type::Var(0);
            fields.iter().any(|field| field.ty.substitute(&arguments).variable_count() > 0)
        })
    }
}
