//! Translates types, and declares the IR's data as it is needed.
//!
//! `a -> b` is `¬(lazy a, ¬b)`, a constraint is the data type of its dictionary, and `IO a` wraps `¬(world, ¬lazy a)`.

use super::names::readable;
use crate::haskell::core::{ConId, Constructor, Database, Instance, InstanceId, Scheme, TypeDefinition, TypeId};
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{ConstructorId, DataId, Field, Program, Type};
use rustc_hash::FxHashMap;

/// A built-in type that is a constructor around a raw number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Boxed {
    Int,
    Char,
    Double,
}

impl Boxed {
    /// The type that has this name in the library's base.
    pub(super) fn named(name: &str) -> Option<Self> {
        match name {
            "Int" => Some(Self::Int),
            "Char" => Some(Self::Char),
            "Double" => Some(Self::Double),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Int => "Int",
            Self::Char => "Char",
            Self::Double => "Double",
        }
    }

    fn contents(self) -> Type {
        match self {
            Self::Int | Self::Char => Type::I64,
            Self::Double => Type::F64,
        }
    }
}

/// How a constructor holds a field of the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holding {
    Lazy,
    Strict,
    /// Strict, and without this constructor of a [`Boxed`] type around it.
    Raw(ConstructorId),
}

/// The type of a function that takes all these arguments at once.
pub(super) fn function_type(parameters: impl IntoIterator<Item = Type>, result: Type) -> Type {
    let continuation = Type::Not(vec![result]);
    Type::Not(parameters.into_iter().map(Type::lazy).chain([continuation]).collect())
}

/// The data types that are declared in the IR so far.
#[derive(Default)]
pub(super) struct DeclaredTypes {
    data: FxHashMap<TypeId, DataId>,
    /// The constructor of the coercion type for each instance of `Coercible`.
    axioms: FxHashMap<InstanceId, ConstructorId>,
}

/// Translates types and constructors. Each method declares the data types that its answer mentions, if they are new.
pub(super) struct TypeTranslator<'t, 'a> {
    db: &'t mut Database<'a>,
    program: &'t mut Program,
    declared: &'t mut DeclaredTypes,
}

/// Types.
impl<'t, 'a> TypeTranslator<'t, 'a> {
    pub(super) fn new(db: &'t mut Database<'a>, program: &'t mut Program, declared: &'t mut DeclaredTypes) -> Self {
        Self { db, program, declared }
    }

    /// The IR's type for a type. A variable is numbered by its position in `variables`. Any other variable becomes a
    /// `Type::Hole`, and so does each part that is left when the budget of steps runs out.
    pub(super) fn translate(&mut self, ty: Ty, variables: &[Ty]) -> Type {
        if let Some((parameter, result)) = self.db.types.as_function(ty)
            && self.db.types.take_step()
        {
            let parameter = self.translate_part(parameter, variables);
            let result = self.translate_part(result, variables);
            return function_type([parameter], result);
        }
        let (root, node) = self.db.types.find(ty);
        match node {
            Node::App(head, argument) if self.db.types.take_step() => {
                let head = self.translate_part(head, variables);
                let argument = self.translate_part(argument, variables);
                head.apply(argument)
            }
            Node::Con(id) => self.type_constructor(id),
            _ => match variables.iter().position(|&variable| variable == root) {
                Some(position) => Type::Var(position as u32),
                None => Type::Hole(root.number()),
            },
        }
    }

    fn translate_part(&mut self, part: Ty, variables: &[Ty]) -> Type {
        ensure_sufficient_stack(|| self.translate(part, variables))
    }

    fn type_constructor(&mut self, id: TypeId) -> Type {
        if let Some(&data) = self.declared.data.get(&id) {
            return Type::Data(data);
        }
        match self.db.tables.known_name(id) {
            "->" => Type::Arrow,
            "Integer" => Type::Int,
            "Bytes" => Type::Bytes,
            "Cell" => Type::Cell,
            "Slots" => Type::Array,
            "Coercible" => {
                let data = self.program.declare_coercion("Coercible");
                self.declared.data.insert(id, data);
                Type::Data(data)
            }
            _ => Type::Data(self.declare(id)),
        }
    }
}

/// Declarations.
impl TypeTranslator<'_, '_> {
    fn declare(&mut self, id: TypeId) -> DataId {
        let name = readable(self.db.tables[id].name.text);
        let parameter_count = match self.db.tables[id].definition {
            TypeDefinition::Forall(parameters, _) => parameters.len(),
            _ => self.db.parameter_count(id),
        };
        let data = if self.db.tables.known_name(id) == "IO" || self.db.tables.is_newtype(id) {
            self.program.declare_newtype(&name, parameter_count as u32)
        } else {
            self.program.declare_data(&name, parameter_count as u32)
        };

        // The type is recorded before its fields are translated, because they may mention it.
        self.declared.data.insert(id, data);
        if let Some(fields) = self.implicit_fields(id) {
            debug_assert!(self.db.tables[id].constructors.is_empty(), "the source gives the type no constructor");
            self.program.declare_constructor(data, &name, 0, fields);
        }
        for con in self.db.tables[id].constructors.clone() {
            self.declare_constructor(data, con);
        }
        data
    }

    /// The fields of the one constructor that a type has only in the IR, if it is such a type.
    fn implicit_fields(&mut self, id: TypeId) -> Option<Vec<Field>> {
        let known_name = self.db.tables.known_name(id);
        if let Some(boxed) = Boxed::named(known_name) {
            return Some(vec![boxed.contents().into()]);
        }
        if known_name == "IO" {
            let continuation = Type::Not(vec![Type::Var(0).lazy()]);
            return Some(vec![Type::Not(vec![Type::World, continuation]).into()]);
        }
        match self.db.tables[id].definition {
            TypeDefinition::Forall(parameters, scheme) => Some(vec![self.polymorphic_field(parameters, scheme)]),
            TypeDefinition::Overloaded => Some(vec![Type::Var(0).lazy().into()]),
            TypeDefinition::Class(_) => Some(self.dictionary_fields(id)),
            TypeDefinition::BuiltIn(_)
            | TypeDefinition::Data(_)
            | TypeDefinition::Synonym(..)
            | TypeDefinition::Promoted(_)
            | TypeDefinition::Literal(_) => None,
        }
    }

    /// The field for a scheme, in a type with these parameters. It takes its dictionaries one at a time.
    fn polymorphic_field(&mut self, parameters: &[Ty], scheme: Scheme) -> Field {
        let whole = self.db.types.function(scheme.context, scheme.ty);
        let variables = [parameters, scheme.variables].concat();
        Field::polymorphic(scheme.variables.len() as u32, self.translate(whole, &variables).lazy())
    }

    /// The superclasses, and then the methods.
    fn dictionary_fields(&mut self, class: TypeId) -> Vec<Field> {
        let parameters = self.db.tables[class].class.parameters;
        let mut fields = Vec::new();
        for &superclass in self.db.tables[class].class.superclasses {
            fields.push(self.translate(superclass, parameters).lazy().into());
        }
        for method in self.db.tables[class].members.clone() {
            // A method's scheme starts with the parameters and the constraint of its class.
            let Scheme { variables, context, ty } = self.db.tables[method].scheme.expect("the class is declared");
            let own = Scheme { variables: &variables[parameters.len()..], context: &context[1..], ty };
            fields.push(self.polymorphic_field(parameters, own));
        }
        fields
    }

    /// Declares a constructor, whose fields are the witnesses, the dictionaries, and then the fields of the source.
    fn declare_constructor(&mut self, data: DataId, con: ConId) {
        let typing = self.db.constructor_typing(con);
        let variables = [typing.universals, typing.existentials].concat();
        let mut fields = Vec::new();
        for &(left, right) in typing.equalities {
            let left = self.translate(left, &variables);
            let right = self.translate(right, &variables);
            fields.push(left.equal(right).into());
        }
        for &constraint in typing.scheme.context {
            fields.push(self.translate(constraint, &variables).lazy().into());
        }
        for (&field, holding) in typing.fields.iter().zip(self.holdings(con)) {
            let ty = match holding {
                Holding::Lazy => self.translate(field, &variables).lazy(),
                Holding::Strict => self.translate(field, &variables),
                Holding::Raw(wrapper) => self.program[wrapper].fields[0].ty.clone(),
            };
            fields.push(ty.into());
        }

        let name = match self.db.tables[con].name.text {
            "[]" => "Nil".into(),
            name => readable(name),
        };
        let constructor = self.program.declare_constructor(data, &name, typing.existentials.len() as u32, fields);
        debug_assert_eq!(self.program[constructor].tag as usize, self.db.tables[con].tag);
    }
}

/// Constructors.
impl TypeTranslator<'_, '_> {
    /// How a constructor holds each of the fields that it has in the source.
    pub(super) fn holdings(&mut self, con: ConId) -> Vec<Holding> {
        let fields = self.db.constructor_typing(con).fields;
        if self.db.tables.is_newtype(self.db.tables[con].data) {
            return vec![Holding::Strict; fields.len()];
        }
        let mut holdings = Vec::with_capacity(fields.len());
        for (&field, &is_strict) in fields.iter().zip(self.db.tables[con].is_strict) {
            holdings.push(if is_strict { self.strict_holding(field) } else { Holding::Lazy });
        }
        holdings
    }

    fn strict_holding(&mut self, field: Ty) -> Holding {
        match self.db.types.head(field) {
            Some(id) if Boxed::named(self.db.tables.known_name(id)).is_some() => {
                Holding::Raw(self.only_constructor(id))
            }
            _ => Holding::Strict,
        }
    }

    fn constructors(&mut self, id: TypeId) -> &[ConstructorId] {
        let Type::Data(data) = ensure_sufficient_stack(|| self.type_constructor(id)) else {
            unreachable!("a type with constructors is a data type in the IR")
        };
        &self.program[data].constructors
    }

    pub(super) fn constructor(&mut self, con: ConId) -> ConstructorId {
        let Constructor { data: id, tag, .. } = self.db.tables[con];
        // `Shape` gains constructors while the library is checked, which may be after it was declared.
        for missing in self.constructors(id).len()..=tag {
            self.declare_constructor(self.declared.data[&id], self.db.tables[id].constructors[missing]);
        }
        self.constructors(id)[tag]
    }

    /// The constructor for an instance of `Coercible`. Two witnesses give its conclusion, and its premises follow.
    pub(super) fn axiom(&mut self, instance: InstanceId) -> ConstructorId {
        if let Some(&constructor) = self.declared.axioms.get(&instance) {
            return constructor;
        }
        let Instance { class, scheme, bound_in_premise, .. } = self.db.tables[instance];
        let Type::Data(data) = self.type_constructor(class) else { unreachable!("a class is a data type in the IR") };
        let variables = [self.db.tables[class].class.parameters, scheme.variables].concat();
        let mut fields = Vec::new();
        for (position, side) in self.db.types.arguments(scheme.ty).into_iter().enumerate() {
            fields.push(Type::Var(position as u32).equal(self.translate(side, &variables)).into());
        }
        for &premise in scheme.context {
            fields.push(Field::polymorphic(bound_in_premise as u32, self.translate(premise, &variables)));
        }
        let existentials = scheme.variables.len() - bound_in_premise;
        let constructor = self.program.declare_constructor(data, "Axiom", existentials as u32, fields);
        self.declared.axioms.insert(instance, constructor);
        constructor
    }

    /// The constructor with this name in the library's base.
    pub(super) fn known_constructor(&mut self, name: &'static str) -> ConstructorId {
        self.constructor(self.db.tables.known_con(name))
    }

    /// The constructor that a class, a nested `forall` or a built-in type has only in the IR.
    pub(super) fn only_constructor(&mut self, id: TypeId) -> ConstructorId {
        let constructors = self.constructors(id);
        debug_assert_eq!(constructors.len(), 1);
        constructors[0]
    }

    pub(super) fn box_constructor(&mut self, boxed: Boxed) -> ConstructorId {
        self.only_constructor(self.db.tables.known_type(boxed.name()))
    }

    pub(super) fn io_constructor(&mut self) -> ConstructorId {
        self.only_constructor(self.db.tables.known_type("IO"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_recursive_type_is_declared_once_with_its_strict_numbers_unboxed() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "data T a = C !Int !a (T a)");
        let con = fixture.db.tables.known_con("C");
        let mut program = Program::new();
        let mut declared = DeclaredTypes::default();
        let mut translator = TypeTranslator::new(&mut fixture.db, &mut program, &mut declared);

        let constructor = translator.constructor(con);
        let int = translator.box_constructor(Boxed::Int);
        assert_eq!(translator.holdings(con), [Holding::Raw(int), Holding::Strict, Holding::Lazy]);

        let itself = Type::Data(program[constructor].data).apply(Type::Var(0));
        assert_eq!(program[constructor].fields, [Type::I64.into(), Type::Var(0).into(), itself.lazy().into()]);
        assert_eq!(program.data().count(), 2);
    }

    #[test]
    fn a_variable_that_is_not_listed_becomes_a_hole() {
        let arena = Bump::new();
        let mut db = Database::new(&arena);
        let listed = db.types.fresh_unknown();
        let other = db.types.fresh_unknown();
        let function = db.types.function(&[listed], other);
        let mut program = Program::new();
        let mut declared = DeclaredTypes::default();

        let translated = TypeTranslator::new(&mut db, &mut program, &mut declared).translate(function, &[listed]);
        assert_eq!(translated, Type::Not(vec![Type::Var(0).lazy(), Type::Not(vec![Type::Hole(other.number())])]));
    }
}
