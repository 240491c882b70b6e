//! Translates types, and declares the IR's data as it is needed.
//!
//! `a -> b` is `¬(lazy a, ¬b)`, a constraint is the data type of its dictionary, and `IO a` wraps `¬(world, ¬lazy a)`.

use super::Converter;
use crate::haskell::core::{ConId, Scheme, TypeDefinition, TypeId};
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{ConstructorId, Field, Type};

/// How a constructor holds a field of the source.
#[derive(Clone, Copy)]
pub(super) enum Holding {
    Lazy,
    Strict,
    /// Strict, and without this wrapper.
    Raw(ConstructorId),
}

pub(super) fn function_type(parameters: impl IntoIterator<Item = Type>, result: Type) -> Type {
    Type::Not(parameters.into_iter().map(Type::lazy).chain([Type::Not(vec![result])]).collect())
}

impl<'a> Converter<'a, '_> {
    /// A variable is numbered by its place in `variables`. Any other is a hole.
    pub(super) fn ty(&mut self, ty: Ty, variables: &[Ty]) -> Type {
        let part = |this: &mut Self, ty| ensure_sufficient_stack(|| this.ty(ty, variables));
        if let Some((parameter, result)) = self.db.types.as_function(ty).filter(|_| self.db.types.take_step()) {
            return function_type([part(self, parameter)], part(self, result));
        }
        match self.db.types.find(ty) {
            (_, Node::App(head, last)) if self.db.types.take_step() => part(self, head).apply(part(self, last)),
            (_, Node::Con(id)) => self.type_constructor(id),
            (variable, _) => variables
                .iter()
                .position(|&own| own == variable)
                .map_or(Type::Hole(variable.number()), |at| Type::Var(at as u32)),
        }
    }

    /// A field for a scheme, which may quantify more than the `outer` variables.
    fn polymorphic_field(&mut self, outer: &[Ty], own: &[Ty], context: &[Ty], ty: Ty) -> Field {
        let whole = self.db.types.function(context, ty);
        Field::polymorphic(own.len() as u32, self.ty(whole, &[outer, own].concat()).lazy())
    }

    fn type_constructor(&mut self, id: TypeId) -> Type {
        if let Some(&data) = self.data.get(&id) {
            return Type::Data(data);
        }
        let (known, definition) = (self.db.tables.known_name(id), self.db.tables[id].definition);
        let count = match (known, definition) {
            ("->", _) => return Type::Arrow,
            ("Integer", _) => return Type::Int,
            ("Bytes", _) => return Type::Bytes,
            ("Cell", _) => return Type::Cell,
            ("Slots", _) => return Type::Array,
            (_, TypeDefinition::Forall(parameters, _)) => parameters.len(),
            _ => self.db.parameter_count(id),
        };
        let name = readable(self.db.tables[id].name.text);
        let is_newtype = known == "IO" || self.db.tables.is_newtype(id);
        let data = if is_newtype {
            self.program.declare_newtype(&name, count as u32)
        } else {
            self.program.declare_data(&name, count as u32)
        };
        self.data.insert(id, data);
        let only = match (known, definition) {
            ("Int" | "Char", _) => Some(vec![Type::I64.into()]),
            ("Double", _) => Some(vec![Type::F64.into()]),
            ("IO", _) => Some(vec![Type::Not(vec![Type::World, Type::Not(vec![Type::Var(0).lazy()])]).into()]),
            (_, TypeDefinition::Forall(parameters, Scheme { variables, context, ty })) => {
                Some(vec![self.polymorphic_field(parameters, variables, context, ty)])
            }
            (_, TypeDefinition::Overloaded) => Some(vec![Type::Var(0).lazy().into()]),
            (_, TypeDefinition::Class(_)) => Some(self.dictionary_fields(id)),
            _ => None,
        };
        if let Some(fields) = only {
            self.program.declare_constructor(data, &name, 0, fields);
        }
        for con in self.db.tables[id].constructors.clone() {
            let (existentials, fields) = self.constructor_fields(con);
            let name = self.db.tables[con].name.text;
            self.program.declare_constructor(
                data,
                &readable(if name == "[]" { "Nil" } else { name }),
                existentials,
                fields,
            );
        }
        Type::Data(data)
    }

    /// The superclasses, and then the methods.
    fn dictionary_fields(&mut self, class: TypeId) -> Vec<Field> {
        let (parameters, superclasses) =
            (self.db.tables[class].class.parameters, self.db.tables[class].class.superclasses);
        let mut fields: Vec<Field> =
            superclasses.iter().map(|&superclass| self.ty(superclass, parameters).lazy().into()).collect();
        for method in self.db.tables[class].members.clone() {
            let Scheme { variables, context, ty } = self.db.tables[method].scheme.expect("the class is declared");
            fields.push(self.polymorphic_field(parameters, &variables[parameters.len()..], &context[1..], ty));
        }
        fields
    }

    /// The witnesses, the dictionaries, and then the fields of the source.
    fn constructor_fields(&mut self, con: ConId) -> (u32, Vec<Field>) {
        let typing = self.db.constructor_typing(con);
        let (variables, mut fields) = ([typing.universals, typing.existentials].concat(), Vec::new());
        fields.extend(
            typing.equalities.iter().map(|&(left, right)| self.ty(left, &variables).equal(self.ty(right, &variables))),
        );
        fields.extend(typing.scheme.context.iter().map(|&constraint| self.ty(constraint, &variables).lazy()));
        fields.extend(typing.fields.iter().zip(self.holdings(con)).map(|(&field, holding)| match holding {
            Holding::Lazy => self.ty(field, &variables).lazy(),
            Holding::Strict => self.ty(field, &variables),
            Holding::Raw(wrapper) => self.program[wrapper].fields[0].ty.clone(),
        }));
        (typing.existentials.len() as u32, fields.into_iter().map(Field::from).collect())
    }

    pub(super) fn holdings(&mut self, con: ConId) -> Vec<Holding> {
        let (typing, is_newtype) =
            (self.db.constructor_typing(con), self.db.tables.is_newtype(self.db.tables[con].data));
        let is_strict = self.db.tables[con].is_strict;
        let holding = |(&field, &is_strict): (&Ty, &bool)| match self.db.types.head(field) {
            _ if is_newtype => Holding::Strict,
            _ if !is_strict => Holding::Lazy,
            Some(id) if matches!(self.db.tables.known_name(id), "Int" | "Char" | "Double") => {
                Holding::Raw(self.only_constructor(id))
            }
            _ => Holding::Strict,
        };
        typing.fields.iter().zip(is_strict).map(holding).collect()
    }

    fn constructors(&mut self, id: TypeId) -> &[ConstructorId] {
        let Type::Data(data) = ensure_sufficient_stack(|| self.type_constructor(id)) else {
            unreachable!("the type has constructors")
        };
        &self.program[data].constructors
    }

    /// That of a wrapper, a dictionary or a `forall`.
    pub(super) fn only_constructor(&mut self, id: TypeId) -> ConstructorId {
        self.constructors(id)[0]
    }

    pub(super) fn wrapper(&mut self, name: &'static str) -> ConstructorId {
        self.only_constructor(self.db.tables.known_type(name))
    }

    pub(super) fn constructor(&mut self, con: ConId) -> ConstructorId {
        let (data, tag) = (self.db.tables[con].data, self.db.tables[con].tag);
        self.constructors(data)[tag]
    }

    pub(super) fn known_constructor(&mut self, name: &'static str) -> ConstructorId {
        self.constructor(self.db.tables.known_con(name))
    }
}

/// A word for the built-in names, which would otherwise need backquotes in the IR.
pub(super) fn readable(name: &str) -> String {
    match name {
        "[]" => "List".into(),
        ":" => "Cons".into(),
        "()" => "Unit".into(),
        "->" => "Function".into(),
        _ if name.starts_with("(,") => format!("Tuple{}", name.len() - 1),
        _ => name.into(),
    }
}
