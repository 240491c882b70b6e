//! Coercions between a newtype and its field, alone and inside other types.

use super::Generator;
use super::data::Keyword;
use super::scope::Typed;
use super::types::{Ty, TypeVariable};
use kontra_cps::{Atom, DataId, Field, Operand, Primitive, Type, Value};

/// A value of the coercion type, with the two types that it relates.
struct Coercion {
    atom: Atom,
    from: Ty,
    to: Ty,
}

impl Generator {
    /// Casts a value to a type that has the same values. Mutable memory then has a name at each type.
    pub(super) fn coerce_something(&mut self) {
        let field = Some(self.plain_type()).filter(|ty| self.is_closed(ty)).unwrap_or(Ty::Int);
        let wrapper = self.declare_wrapper(Vec::new(), field.clone(), Keyword::Newtype);
        let newtype = self.type_built_by(&wrapper);
        let mut coercion =
            if self.chance(50) { self.axiom(newtype, field, None) } else { self.axiom(field, newtype, None) };
        if self.chance(70) {
            coercion = self.lift(&coercion);
        }

        let original = Typed { atom: self.value(&coercion.from), ty: coercion.from };
        let cast = self.primitive(Primitive::CoercionCast, &[original.atom, coercion.atom]);
        self.push(cast, coercion.to.clone());
        if self.needs_token(&original.ty) {
            self.access_aliases(&original, &Typed { atom: cast, ty: coercion.to });
        }
    }

    /// A coercion between two types that have those of another as a part.
    fn lift(&mut self, inner: &Coercion) -> Coercion {
        let variable = self.new_type_variable();
        let part = Ty::Variable(variable);
        if self.chance(20) {
            // What the constructor of one box builds is then matched by that of another.
            let from = self.holder(variable, part.clone().lazy()).substitute(variable, &inner.from);
            let to = self.holder(variable, part.lazy()).substitute(variable, &inner.to);
            return self.axiom(from, to, Some(inner));
        }
        let whole = match self.rng.u8(..6) {
            0 | 1 if self.place.token.is_some() => Ty::Cell(self.perhaps_lazy(part).into()),
            2 if self.place.token.is_some() => Ty::Array(self.perhaps_lazy(part).into(), 2),
            3 => Ty::function(vec![part.clone()], part),
            4 => Ty::function(vec![part.lazy()], Ty::Int),
            _ => {
                let field = self.perhaps_lazy(part);
                self.holder(variable, field)
            }
        };
        self.axiom(whole.substitute(variable, &inner.from), whole.substitute(variable, &inner.to), Some(inner))
    }

    /// Declares a type with one parameter and one field.
    fn holder(&mut self, parameter: TypeVariable, field: Ty) -> Ty {
        let variant = self.declare_wrapper(vec![parameter], field, Keyword::Data);
        Ty::Data(self.program[variant.id].data, vec![Ty::Variable(parameter)])
    }

    /// Declares an axiom, and builds a coercion with it.
    fn axiom(&mut self, from: Ty, to: Ty, premise: Option<&Coercion>) -> Coercion {
        let data = self.coercion_type();
        let mut fields = vec![Type::Var(0).equal(from.written(&[])), Type::Var(1).equal(to.written(&[]))];
        let mut arguments = vec![Operand::Refl.into(), Operand::Refl.into()];
        if let Some(premise) = premise {
            fields.push(Type::Data(data).apply(premise.from.written(&[])).apply(premise.to.written(&[])));
            arguments.push(premise.atom);
        }
        let name = format!("Axiom{}", self.program[data].constructors.len());
        let constructor =
            self.program.declare_constructor(data, &name, 0, fields.into_iter().map(Field::from).collect());
        Coercion { atom: self.bind_word("c", Value::Construct(constructor, arguments)), from, to }
    }

    fn coercion_type(&mut self) -> DataId {
        match self.program.coercion_type() {
            Some(data) => data,
            None => self.declare(&[], Keyword::Coercion),
        }
    }
}
