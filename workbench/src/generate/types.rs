//! The generator's types. They say more than the IR's, so that a term stays in range and ends.

use super::Generator;
use kontra_cps::{DataId, Representation, Type};
use std::rc::Rc;

/// A type variable: a parameter of a declaration, a quantified variable or a hidden type. Each is unique in its term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TypeVariable(u32);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Ty {
    Int,
    I64,
    F64,
    /// A small `i64` that each recursive call lowers.
    Fuel,
    World,
    /// Bytes of at least this length, which must not be written.
    Text(usize),
    /// Bytes of this length, which may be.
    Buffer(usize),
    /// What it holds, which is `Lazy` unless the cell is strict.
    Cell(Rc<Ty>),
    /// The elements, likewise, and the length.
    Array(Rc<Ty>, usize),
    Lazy(Rc<Ty>),
    Data(DataId, Vec<Ty>),
    Function(Rc<Signature>),
    Proof(Rc<Ty>, Rc<Ty>),
    /// Wherever a value of this type has to be made or observed, one is in scope, and so is its [`Ty::viewer`].
    Variable(TypeVariable),
    /// It is the type only of a `let` or of a field.
    Forall(TypeVariable, Rc<Ty>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Ty>,
    /// Whether a token comes between those and the return parameter.
    pub(super) takes_token: bool,
    pub(super) results: Vec<Ty>,
}

impl From<Signature> for Ty {
    fn from(signature: Signature) -> Self {
        Ty::Function(signature.into())
    }
}

impl Ty {
    pub(super) fn lazy(self) -> Ty {
        Ty::Lazy(self.into())
    }

    /// The type of a function that takes no token.
    pub(super) fn function(parameters: Vec<Ty>, result: Ty) -> Ty {
        Signature { parameters, takes_token: false, results: vec![result] }.into()
    }

    /// The type of the function through which values of an unknown type are observed.
    pub(super) fn viewer(variable: TypeVariable) -> Ty {
        Ty::function(vec![Ty::Variable(variable)], Ty::Int)
    }

    pub(super) fn representation(&self) -> Representation {
        match self {
            Ty::I64 | Ty::Fuel => Representation::I64,
            Ty::F64 => Representation::F64,
            Ty::World => Representation::World,
            Ty::Proof(..) => Representation::Proof,
            Ty::Forall(_, body) => body.representation(),
            Ty::Int
            | Ty::Text(_)
            | Ty::Buffer(_)
            | Ty::Cell(_)
            | Ty::Array(..)
            | Ty::Lazy(_)
            | Ty::Data(..)
            | Ty::Function(_)
            | Ty::Variable(_) => Representation::Word,
        }
    }

    pub(super) fn substitute(&self, variable: TypeVariable, replacement: &Ty) -> Ty {
        let one = |ty: &Ty| Rc::new(ty.substitute(variable, replacement));
        let all = |types: &[Ty]| types.iter().map(|ty| ty.substitute(variable, replacement)).collect();
        match self {
            Ty::Variable(own) if *own == variable => replacement.clone(),
            Ty::Cell(element) => Ty::Cell(one(element)),
            Ty::Array(element, length) => Ty::Array(one(element), *length),
            Ty::Lazy(value) => Ty::Lazy(one(value)),
            Ty::Data(data, arguments) => Ty::Data(*data, all(arguments)),
            Ty::Function(signature) => {
                let parameters = all(&signature.parameters);
                Signature { parameters, takes_token: signature.takes_token, results: all(&signature.results) }.into()
            }
            Ty::Proof(left, right) => Ty::Proof(one(left), one(right)),
            Ty::Forall(own, body) if *own != variable => Ty::Forall(*own, one(body)),
            Ty::Int
            | Ty::I64
            | Ty::F64
            | Ty::Fuel
            | Ty::World
            | Ty::Text(_)
            | Ty::Buffer(_)
            | Ty::Variable(_)
            | Ty::Forall(..) => self.clone(),
        }
    }

    pub(super) fn mentions(&self, variable: TypeVariable) -> bool {
        self.substitute(variable, &Ty::Int) != *self
    }

    /// The type as the IR writes it. The variables in `bound` are numbered in order, and any other is a hole.
    pub(super) fn written(&self, bound: &[TypeVariable]) -> Type {
        let all = |types: &[Ty]| types.iter().map(|ty| ty.written(bound)).collect::<Vec<_>>();
        let memory = |element: &Ty, lazy: Type, strict: Type| {
            if let Ty::Lazy(value) = element {
                lazy.apply(value.written(bound))
            } else {
                strict.apply(element.written(bound))
            }
        };
        match self {
            Ty::Int => Type::Int,
            Ty::I64 | Ty::Fuel => Type::I64,
            Ty::F64 => Type::F64,
            Ty::World => Type::World,
            Ty::Text(_) | Ty::Buffer(_) => Type::Bytes,
            Ty::Cell(element) => memory(element, Type::Cell, Type::StrictCell),
            Ty::Array(element, _) => memory(element, Type::Array, Type::StrictArray),
            Ty::Lazy(value) => value.written(bound).lazy(),
            Ty::Data(data, arguments) => all(arguments).into_iter().fold(Type::Data(*data), Type::apply),
            Ty::Function(signature) => {
                let mut parameters = all(&signature.parameters);
                if signature.takes_token {
                    parameters.push(Type::World);
                }
                parameters.push(Type::Not(all(&signature.results)));
                Type::Not(parameters)
            }
            Ty::Proof(left, right) => left.written(bound).equal(right.written(bound)),
            Ty::Variable(variable) => match bound.iter().position(|own| own == variable) {
                Some(index) => Type::Var(index as u32),
                None => Type::Hole(variable.0),
            },
            Ty::Forall(variable, body) => body.written(&[bound, &[*variable]].concat()),
        }
    }
}

impl Generator {
    pub(super) fn new_type_variable(&mut self) -> TypeVariable {
        self.type_variables += 1;
        TypeVariable(self.type_variables)
    }

    /// Whether a value of a type is or holds something mutable, and so can be made only with a token.
    pub(super) fn needs_token(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Buffer(_) | Ty::Cell(_) | Ty::Array(..) | Ty::World => true,
            Ty::Lazy(value) => self.needs_token(value),
            Ty::Data(data, _) => self.declaration(*data).needs_token,
            Ty::Int
            | Ty::I64
            | Ty::F64
            | Ty::Fuel
            | Ty::Text(_)
            | Ty::Function(_)
            | Ty::Proof(..)
            | Ty::Variable(_)
            | Ty::Forall(..) => false,
        }
    }

    /// Draws the types of evaluated words that the term is mostly made of. Each may be built from the earlier ones.
    pub(super) fn draw_palette(&mut self) {
        self.palette = vec![Ty::Int];
        for index in 0..self.declarations.len() {
            let parameters = self.declarations[index].parameters.len();
            let arguments = (0..parameters).map(|_| self.plain_type()).collect();
            self.palette.push(Ty::Data(self.declarations[index].id, arguments));
        }
        for _ in 0..self.rng.u8(..3) {
            let ty = if self.chance(10) { Ty::Text(self.pick(&[0, 3, 8])) } else { self.signature().into() };
            self.palette.push(ty);
        }
        for _ in 0..self.rng.u8(1..3) {
            let ty = self.mutable_type();
            self.palette.push(ty);
        }
    }

    fn mutable_type(&mut self) -> Ty {
        let element = if self.chance(70) { Ty::Int } else { self.pick(&self.palette.clone()) };
        let element = self.perhaps_lazy(element);
        match self.rng.u8(..3) {
            0 => Ty::Cell(element.into()),
            1 => Ty::Array(element.into(), self.rng.usize(1..4)),
            _ => Ty::Buffer(self.pick(&[3, 8, 16, 16, 17])),
        }
    }

    /// What a cell or an array holds.
    pub(super) fn perhaps_lazy(&mut self, value: Ty) -> Ty {
        if self.chance(65) { value.lazy() } else { value }
    }

    /// A type that a type variable may stand for: an evaluated word that can be made anywhere.
    pub(super) fn plain_type(&mut self) -> Ty {
        if self.is_crowded() {
            return Ty::Int;
        }
        let mut candidates: Vec<_> = self.palette.iter().filter(|ty| !self.needs_token(ty)).cloned().collect();
        for entry in &self.scope {
            if matches!(entry.ty, Ty::Variable(_)) {
                candidates.push(entry.ty.clone());
            }
        }
        self.pick(&candidates)
    }

    /// Any type that a parameter may have, and that can be made anywhere.
    pub(super) fn pure_type(&mut self) -> Ty {
        match self.rng.u8(..12) {
            0 | 1 => Ty::I64,
            2 => Ty::F64,
            3..6 => self.plain_type().lazy(),
            _ => self.plain_type(),
        }
    }

    /// One of the palette's types of mutable things.
    pub(super) fn stateful_type(&mut self) -> Option<Ty> {
        let candidates: Vec<_> = self.palette.iter().filter(|ty| self.needs_token(ty)).cloned().collect();
        self.rng.choice(candidates)
    }

    /// Any type that a parameter may have, and that can be made here.
    pub(super) fn any_type(&mut self) -> Ty {
        let has_token = self.place.token.is_some();
        self.type_for(has_token)
    }

    fn type_for(&mut self, has_token: bool) -> Ty {
        if has_token
            && self.chance(30)
            && let Some(ty) = self.stateful_type()
        {
            return ty;
        }
        self.pure_type()
    }

    /// The type of a function. Its parameters often repeat a type, so that they can be swapped or be aliases.
    pub(super) fn signature(&mut self) -> Signature {
        let takes_token = self.chance(40);
        let mut parameters = Vec::<Ty>::new();
        for _ in 0..self.pick(&[0, 1, 1, 1, 2, 2, 3]) {
            let ty = match parameters.last() {
                Some(last) if self.chance(40) => last.clone(),
                _ => self.type_for(takes_token),
            };
            parameters.push(ty);
        }
        // Without a token, the result is the only way out for what the function computes.
        let count = if takes_token && self.chance(10) { 0 } else { self.pick(&[1, 1, 1, 1, 1, 1, 2]) };
        let results = (0..count).map(|_| self.type_for(takes_token)).collect();
        Signature { parameters, takes_token, results }
    }

    /// The type of a function over an unknown type, of which it is given a value and a viewer.
    pub(super) fn polymorphic_signature(&mut self, variable: TypeVariable) -> Signature {
        let unknown = Ty::Variable(variable);
        let mut parameters = vec![unknown.clone(), Ty::viewer(variable)];
        match self.rng.u8(..6) {
            0 => parameters.push(unknown.clone()),
            1 => parameters.push(unknown.clone().lazy()),
            2 | 3 => parameters.extend(self.data_over(&unknown)),
            _ => {}
        }
        let results = match self.rng.u8(..4) {
            0 => vec![unknown],
            1 => vec![unknown, Ty::Int],
            _ => vec![Ty::Int],
        };
        Signature { parameters, takes_token: self.chance(20), results }
    }

    /// One instance of a type, if it is polymorphic.
    pub(super) fn instantiate(&mut self, ty: &Ty) -> Ty {
        let Ty::Forall(variable, body) = ty else { return ty.clone() };
        body.substitute(*variable, &self.plain_type())
    }
}
