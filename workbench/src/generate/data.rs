//! Each term has data declarations of its own.

use super::Generator;
use super::types::{Ty, TypeVariable};
use kontra_cps::{ConstructorId, DataId, Field};

pub(super) struct Declaration {
    pub(super) id: DataId,
    pub(super) parameters: Vec<TypeVariable>,
    /// The first can be built for any arguments, and from no value of this type.
    variants: Vec<Variant>,
    pub(super) needs_token: bool,
}

/// A constructor, with the types of its fields.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) id: ConstructorId,
    /// The existential type. A value of it and its viewer are among the fields.
    pub(super) hidden: Option<TypeVariable>,
    pub(super) fields: Vec<Ty>,
    /// Whether its last field is one that no `case` reads.
    pub(super) has_unread_field: bool,
}

impl Variant {
    /// The fields, with a type in place of the hidden one.
    pub(super) fn fields_hiding(&self, ty: &Ty) -> Vec<Ty> {
        let Some(hidden) = self.hidden else { return self.fields.clone() };
        self.fields.iter().map(|field| field.substitute(hidden, ty)).collect()
    }

    /// Whether `≡` serves for each of its witnesses.
    pub(super) fn can_be_built(&self) -> bool {
        self.fields.iter().all(|field| {
            let field = if let Ty::Forall(_, body) = field { body } else { field };
            !matches!(field, Ty::Proof(left, right) if left != right)
        })
    }
}

/// The fields of a constructor that is not yet declared.
#[derive(Default)]
struct Shape {
    hidden: Option<TypeVariable>,
    fields: Vec<Ty>,
    has_unread_field: bool,
}

impl From<Vec<Ty>> for Shape {
    fn from(fields: Vec<Ty>) -> Self {
        Self { fields, ..Self::default() }
    }
}

impl Generator {
    pub(super) fn declaration(&self, id: DataId) -> &Declaration {
        &self.declarations[id.as_u32() as usize]
    }

    /// The constructors of a data type at some arguments.
    pub(super) fn variants(&self, id: DataId, arguments: &[Ty]) -> Vec<Variant> {
        let declaration = self.declaration(id);
        let mut variants = declaration.variants.clone();
        for field in variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            for (&parameter, argument) in declaration.parameters.iter().zip(arguments) {
                *field = field.substitute(parameter, argument);
            }
        }
        variants
    }

    /// One of the declared types that have parameters, with one type for all of them.
    pub(super) fn data_over(&mut self, argument: &Ty) -> Option<Ty> {
        let is_suitable = |declaration: &&Declaration| !declaration.parameters.is_empty() && !declaration.needs_token;
        let candidates: Vec<_> = self.declarations.iter().filter(is_suitable).collect();
        let declaration = self.rng.choice(candidates)?;
        Some(Ty::Data(declaration.id, vec![argument.clone(); declaration.parameters.len()]))
    }

    pub(super) fn declare_data_types(&mut self) {
        self.palette = vec![Ty::Int];
        for _ in 0..self.rng.u32(..=self.theme.statements.min(3)) {
            self.declare_random_type();
        }
    }

    fn declare_random_type(&mut self) {
        let parameters: Vec<_> = (0..self.pick(&[0, 0, 1, 1, 2])).map(|_| self.new_type_variable()).collect();
        if self.chance(15) {
            let field = self.word_field(&parameters);
            self.declare_wrapper(parameters, field, Keyword::Newtype);
            return;
        }

        let id = self.declare(&parameters, Keyword::Data);
        let own = Ty::Data(id, parameters.iter().copied().map(Ty::Variable).collect());
        let first = match self.rng.u8(..10) {
            0 | 1 => vec![self.pick(&[Ty::I64, Ty::I64, Ty::F64])].into(),
            2 => self.existential_shape(),
            3 => self.polymorphic_shape(),
            _ => self.plain_shape(&parameters),
        };
        self.add_variant(id, first);
        for _ in 0..self.pick(&[0, 0, 0, 1, 1, 1, 2, 3]) {
            let shape = match self.rng.u8(..10) {
                0..3 => self.recursive_shape(&parameters, &own),
                3..5 => self.witness_shape(&parameters),
                5 => self.existential_shape(),
                6 => Shape::default(),
                _ => self.plain_shape(&parameters),
            };
            self.add_variant(id, shape);
        }
    }

    /// Declares a type with one constructor, which has one field.
    pub(super) fn declare_wrapper(&mut self, parameters: Vec<TypeVariable>, field: Ty, kind: Keyword) -> Variant {
        let id = self.declare(&parameters, kind);
        self.add_variant(id, vec![field].into())
    }

    /// Declares a lazy list of a type, and gives its empty constructor and its other one.
    pub(super) fn declare_list(&mut self, element: Ty) -> [Variant; 2] {
        let id = self.declare(&[], Keyword::Data);
        let rest = Ty::Data(id, Vec::new()).lazy();
        [self.add_variant(id, Shape::default()), self.add_variant(id, vec![element, rest].into())]
    }

    /// Declares a type whose constructors all have the same fields.
    pub(super) fn declare_alike(&mut self, count: usize, fields: &[Ty]) -> Vec<Variant> {
        let id = self.declare(&[], Keyword::Data);
        (0..count).map(|_| self.add_variant(id, fields.to_vec().into())).collect()
    }

    /// The type that a constructor builds, if that has no parameters.
    pub(super) fn type_built_by(&self, variant: &Variant) -> Ty {
        Ty::Data(self.program[variant.id].data, Vec::new())
    }

    pub(super) fn declare(&mut self, parameters: &[TypeVariable], kind: Keyword) -> DataId {
        let name = format!("T{}", self.declarations.len());
        let id = match kind {
            Keyword::Data => self.program.declare_data(&name, parameters.len() as u32),
            Keyword::Newtype => self.program.declare_newtype(&name, parameters.len() as u32),
            Keyword::Coercion => self.program.declare_coercion(&name),
        };
        debug_assert_eq!(id.as_u32() as usize, self.declarations.len(), "a declaration is found by its number");
        let parameters = parameters.to_vec();
        self.declarations.push(Declaration { id, parameters, variants: Vec::new(), needs_token: false });
        id
    }

    fn add_variant(&mut self, data: DataId, Shape { hidden, fields, has_unread_field }: Shape) -> Variant {
        let declaration = self.declaration(data);
        let bound: Vec<_> = declaration.parameters.iter().copied().chain(hidden).collect();
        let written = |ty: &Ty| Field::polymorphic(matches!(ty, Ty::Forall(..)).into(), ty.written(&bound));
        let name = format!("{}{}", char::from(b'A' + declaration.variants.len() as u8), data.as_u32());
        let id = self.program.declare_constructor(
            data,
            &name,
            hidden.is_some().into(),
            fields.iter().map(written).collect(),
        );

        let needs_token = fields.iter().any(|field| self.needs_token(field));
        let variant = Variant { id, hidden, fields, has_unread_field };
        let declaration = &mut self.declarations[data.as_u32() as usize];
        declaration.needs_token |= needs_token;
        declaration.variants.push(variant.clone());
        variant
    }

    /// An evaluated word that a field may hold: a parameter, an earlier type or a function.
    fn word_field(&mut self, parameters: &[TypeVariable]) -> Ty {
        let simple = match self.rng.choice(parameters) {
            Some(&parameter) if self.chance(70) => Ty::Variable(parameter),
            _ => Ty::Int,
        };
        let is_complete = |declaration: &&Declaration| !declaration.variants.is_empty() && !declaration.needs_token;
        // The last one may be the type that is being declared.
        let earlier = &self.declarations[..self.declarations.len().saturating_sub(1)];
        let earlier = self.rng.choice(earlier.iter().filter(is_complete).collect::<Vec<_>>());
        match (self.rng.u8(..8), earlier) {
            (0 | 1, Some(earlier)) => Ty::Data(earlier.id, vec![simple; earlier.parameters.len()]),
            (2, _) => Ty::function(vec![self.pick(&[Ty::Int, Ty::Int.lazy(), Ty::I64])], simple),
            _ => simple,
        }
    }

    /// Fields often repeat a type, so that a pass can confuse them and stay well typed.
    fn plain_shape(&mut self, parameters: &[TypeVariable]) -> Shape {
        let mut fields = Vec::<Ty>::new();
        for _ in 0..self.pick(&[0, 1, 1, 2, 2, 2, 3, 5]) {
            let field = match self.rng.u8(..24) {
                0..7 if !fields.is_empty() => fields[fields.len() - 1].clone(),
                7..10 => Ty::I64,
                10 => Ty::F64,
                11 => Ty::Cell(self.perhaps_lazy(Ty::Int).into()),
                12 if !self.theme.is_pure() => Ty::World,
                13..18 => self.word_field(parameters).lazy(),
                _ => self.word_field(parameters),
            };
            fields.push(field);
        }
        let has_unread_field = self.chance(25);
        if has_unread_field {
            fields.push(Ty::Int.lazy());
        }
        Shape { has_unread_field, ..fields.into() }
    }

    fn recursive_shape(&mut self, parameters: &[TypeVariable], own: &Ty) -> Shape {
        let element = self.word_field(parameters);
        let element = if self.chance(50) { element.lazy() } else { element };
        let rest = if self.chance(70) { own.clone().lazy() } else { own.clone() };
        vec![element, rest].into()
    }

    fn existential_shape(&mut self) -> Shape {
        let hidden = self.new_type_variable();
        let mut fields = vec![Ty::Variable(hidden), Ty::viewer(hidden)];
        if self.chance(30) {
            fields.push(Ty::function(vec![Ty::Variable(hidden)], Ty::Variable(hidden)));
        }
        Shape { hidden: Some(hidden), ..fields.into() }
    }

    fn polymorphic_shape(&mut self) -> Shape {
        let variable = self.new_type_variable();
        let unknown = Ty::Variable(variable);
        let body = match self.rng.u8(..3) {
            0 => Ty::Proof(unknown.clone().into(), unknown.into()),
            1 => Ty::function(vec![unknown.clone(), Ty::viewer(variable)], unknown),
            _ => Ty::function(vec![unknown, Ty::viewer(variable)], Ty::Int),
        };
        vec![Ty::Forall(variable, body.into())].into()
    }

    /// A constructor of a GADT. With no parameter to refine, its witness is absurd, and its arms only have to type.
    fn witness_shape(&mut self, parameters: &[TypeVariable]) -> Shape {
        if let Some(&parameter) = parameters.first() {
            return vec![Ty::Proof(Ty::Variable(parameter).into(), Ty::Int.into()), Ty::Int].into();
        }
        let variable = self.new_type_variable();
        vec![Ty::Forall(variable, Ty::Proof(Ty::Variable(variable).into(), Ty::Int.into()).into())].into()
    }
}

/// The keyword of a declaration.
#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Data,
    Newtype,
    /// Its parameters and constructors are left out of its `Declaration`, so no other statement uses it.
    Coercion,
}
