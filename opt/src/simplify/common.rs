//! Common subexpressions: a pure primitive is computed once, a thunk is forced once, and a matched value is not
//! rebuilt.
//!
//!     let x = i64.add(a, b) in let y = i64.add(a, b) in c    ~>    let x = i64.add(a, b) in c[x/y]
//!
//! Two equal terms may have different types. So a witness is never shared, nor the value of a polymorphic thunk, nor a
//! constructor whose fields leave part of its type open, as `Left(e)` does.

use super::{Fact, Simplifier, State};
use crate::facts::Marked;
use kontra_cps::*;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Primitive(Primitive, Vec<Atom>),
    Construct(ConstructorId, Vec<Atom>),
}

impl Simplifier<'_> {
    fn key(&self, value: &Value) -> Option<Key> {
        match value {
            _ if !self.rules.common => None,
            Value::Primitive(primitive, atoms) => {
                let is_pure = !matches!(primitive.effect(), Effect::Reads | Effect::Writes);
                let is_monomorphic = primitive.result().representation() != Representation::Proof
                    && atoms.iter().all(|atom| atom.operand != Operand::Refl);
                (is_pure && is_monomorphic).then(|| Key::Primitive(*primitive, atoms.clone()))
            }
            // A number is cheaper to wrap again than to keep wrapped.
            Value::Construct(constructor, atoms) if !self.program.is_number(*constructor) => {
                Some(Key::Construct(*constructor, atoms.clone()))
            }
            _ => None,
        }
    }

    fn fields_fix_the_type(&self, constructor: ConstructorId) -> bool {
        let Constructor { data, fields, existentials, .. } = &self.program[constructor];
        let count = self.program[*data].parameters as usize;
        let occurs = |at: usize| {
            let mut others = vec![Type::Int; count];
            others[at] = Type::Var(0);
            fields.iter().any(|field| field.ty.substitute(&others).variable_count() > 0)
        };
        *existentials == 0 && fields.iter().all(|field| field.quantified == 0) && (0..count).all(occurs)
    }

    pub(super) fn earlier(&self, value: &Value) -> Option<Atom> {
        let &var = self.available.get(&self.key(value)?)?;
        let is_safe =
            if let Value::Construct(constructor, _) = value { self.fields_fix_the_type(*constructor) } else { true };
        (is_safe && self.variables[var].state != State::Gone && self.variables[var].uses > 0).then(|| var.into())
    }

    pub(super) fn offer(&mut self, var: Var, value: &Value) {
        if let Some(key) = self.key(value).filter(|key| !self.available.contains_key(key)) {
            self.available.insert(key.clone(), var);
            self.facts.push(Fact::Available(key));
        }
    }
}
