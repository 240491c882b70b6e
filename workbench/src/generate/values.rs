//! Makes a value of any type.

use super::Generator;
use super::data::{Keyword, Variant};
use super::emit::raw;
use super::scope::Exit;
use super::types::Ty;
use kontra_cps::{Atom, DataId, Operand, Primitive, Value};

impl Generator {
    pub(super) fn values(&mut self, types: &[Ty]) -> Vec<Atom> {
        types.iter().map(|ty| self.value(ty)).collect()
    }

    /// A value from the scope or a new one. The caller gives it to something that is observed.
    pub(super) fn value(&mut self, ty: &Ty) -> Atom {
        let is_opaque = matches!(ty, Ty::Variable(_) | Ty::Proof(..) | Ty::Text(_)) || self.needs_token(ty);
        let must_be_new = *ty == Ty::Fuel || (self.carry.is_some() && !is_opaque);
        let may_be_new = !matches!(ty, Ty::Variable(_)) && !self.is_crowded();
        let is_new = must_be_new || (may_be_new && self.chance(25));
        if !is_new && let Some(index) = self.recent(|entry| entry.ty == *ty) {
            // What is mutable is looked at when its block ends, whoever else has had it.
            self.scope[index].is_observed |= !self.needs_token(ty) && self.rng.bool();
            return self.scope[index].atom;
        }
        let start = self.scope.len();
        let atom = self.new_value(ty);
        for index in start..self.scope.len() {
            self.scope[index].is_observed |= !self.needs_token(&self.scope[index].ty);
        }
        atom
    }

    /// A statement that makes a value, and perhaps uses it at once.
    pub(super) fn introduce(&mut self, ty: &Ty) {
        let atom = self.new_value(ty);
        if self.scope.last().is_none_or(|entry| entry.atom != atom) {
            self.push(atom, ty.clone());
        }
        if self.chance(40) {
            self.use_latest();
        }
    }

    /// A value that is bound in one of the ways that generalise, and that is then observed at two types.
    pub(super) fn introduce_polymorphic(&mut self) {
        let variable = self.new_type_variable();
        let function = Ty::from(self.polymorphic_signature(variable));
        let body = match self.rng.u8(..4) {
            0 | 1 if self.theme.is_pure() => function.lazy(),
            2 => {
                let parameter = self.new_type_variable();
                let keyword = self.pick(&[Keyword::Data, Keyword::Newtype]);
                let wrapper = self.declare_wrapper(vec![parameter], Ty::Variable(parameter), keyword);
                Ty::Data(self.program[wrapper.id].data, vec![function])
            }
            _ => function,
        };
        self.introduce(&Ty::Forall(variable, body.into()));
    }

    /// A new value. If that takes a binding, it is left last in the scope, still to be observed.
    pub(super) fn new_value(&mut self, ty: &Ty) -> Atom {
        let atom = match ty {
            Ty::Int | Ty::I64 | Ty::F64 => return self.new_number(ty),
            Ty::Fuel => return self.fuel(),
            Ty::Proof(left, right) => {
                debug_assert_eq!(left, right, "only `≡` can be made from nothing");
                return Operand::Refl.into();
            }
            Ty::Variable(_) => return self.recent_of(ty).expect("a value of each type variable is in scope"),
            Ty::World => return self.new_token(Primitive::World).into(),
            Ty::Data(data, arguments) => return self.construct(*data, arguments),
            Ty::Text(length) => self.new_text(*length),
            Ty::Buffer(_) | Ty::Cell(_) | Ty::Array(..) => self.allocate(ty),
            Ty::Lazy(value) if self.needs_token(value) || self.is_crowded() || self.chance(30) => {
                return Atom::ready(self.value(value));
            }
            Ty::Lazy(value) => {
                let thunk = self.thunk(value, Self::block);
                self.bind_word("t", thunk)
            }
            Ty::Function(signature) => {
                let function = self.function(signature, Self::block);
                self.bind_word("f", function)
            }
            Ty::Forall(variable, body) => {
                // A new variable keeps this definition apart from any other of the same type that it is inside.
                let body = body.substitute(*variable, &Ty::Variable(self.new_type_variable()));
                self.generalised(&body)
            }
        };
        if atom.var().is_some() {
            self.push(atom, ty.clone());
        }
        atom
    }

    /// A value whose type variable generalises. Its parts stay out of the scope, since that variable has no values here.
    fn generalised(&mut self, ty: &Ty) -> Atom {
        let start = self.scope.len();
        let atom = if let Ty::Lazy(value) = ty {
            let thunk = self.thunk(value, Self::block);
            let var = self.program.var("t");
            self.program.set_poly(var, true);
            self.bind(var, thunk)
        } else {
            self.new_value(ty)
        };
        self.scope.truncate(start);
        atom
    }

    fn new_number(&mut self, ty: &Ty) -> Atom {
        match self.carry.take() {
            Some(carry) if *ty == Ty::Int => carry,
            Some(carry) => {
                let word = self.primitive(Primitive::IntToI64, &[carry]);
                if *ty == Ty::I64 { word } else { self.primitive(Primitive::I64ToF64, &[word]) }
            }
            None if self.chance(25) => self.opaque_number(ty),
            None => self.literal(ty),
        }
    }

    pub(super) fn fuel(&mut self) -> Atom {
        if let Some(fuel) = self.place.fuel {
            return fuel;
        }
        let amount = self.pick(&[0, 1, 2, 2, 3, 3]);
        if self.chance(50) { self.opaque(amount) } else { raw(amount) }
    }

    pub(super) fn thunk(&mut self, ty: &Ty, body: impl FnOnce(&mut Self, usize, &Exit)) -> Value {
        let exit = Exit { var: self.program.var("r"), types: vec![ty.clone()] };
        let start = self.nested(|this| {
            this.enter_code(None);
            body(this, this.scope.len(), &exit);
        });
        Value::Thunk(exit.var, start)
    }

    fn construct(&mut self, data: DataId, arguments: &[Ty]) -> Atom {
        let variants: Vec<_> = self.variants(data, arguments).into_iter().filter(Variant::can_be_built).collect();
        let mut variant = if self.is_crowded() { variants[0].clone() } else { self.pick(&variants) };
        // Only a field can take the carry.
        if variant.fields.is_empty() && self.carry.is_some() && !self.is_crowded() {
            variant = self.pick(&variants);
        }

        let hidden = self.plain_type();
        // Depth makes the recursion of a type end.
        self.place.depth += 2;
        let fields = self.values(&variant.fields_hiding(&hidden));
        self.place.depth -= 2;
        if fields.is_empty() && self.chance(80) {
            return Operand::Constructor(variant.id).into();
        }
        let atom = self.bind_word("d", Value::Construct(variant.id, fields));
        self.push(atom, Ty::Data(data, arguments.to_vec())).constructor = Some(variant.id);
        atom
    }
}
