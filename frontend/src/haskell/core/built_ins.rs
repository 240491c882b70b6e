//! The types that have no declaration, and the names in the library's base that the compiler itself uses.

use super::{BASE, ConId, Constructor, ConstructorTyping, Entity, Namespace, Tables, TypeDefinition, TypeId, VarId};
use crate::haskell::syntax::ast::{Associativity, Fixity, Name};
use kontra_cps::Span;

/// The name of each built-in type, and its number of parameters. Those with a constant in [`TypeId`] come first, so
/// that each gets its constant's index.
const BUILT_IN_TYPES: [(&str, usize); 13] = [
    ("*", 0),
    ("Constraint", 0),
    ("->", 2),
    ("Nat", 0),
    ("Symbol", 0),
    ("Int", 0),
    ("Char", 0),
    ("Double", 0),
    ("Integer", 0),
    ("Bytes", 0),
    ("Cell", 1),
    ("Slots", 1),
    ("IO", 1),
];

impl TypeId {
    /// The kind of types.
    pub(crate) const STAR: Self = Self(0);
    /// The kind of constraints.
    pub(crate) const CONSTRAINT: Self = Self(1);
    pub(crate) const ARROW: Self = Self(2);
}

impl<'a> Tables<'a> {
    pub(super) fn declare_built_ins(&mut self) {
        for (name, parameter_count) in BUILT_IN_TYPES {
            self.built_in_type(name, parameter_count);
        }
        debug_assert_eq!(self.known_type("*"), TypeId::STAR);
        debug_assert_eq!(self.known_type("Constraint"), TypeId::CONSTRAINT);
        debug_assert_eq!(self.known_type("->"), TypeId::ARROW);

        let list = self.built_in_type("[]", 1);
        self.built_in_constructor(list, "[]", 0, Fixity::default());
        self.built_in_constructor(list, ":", 2, Fixity { associativity: Associativity::Right, precedence: 5 });
        self.tuple(0);
    }

    /// The type of tuples of a size, which is made when it is first needed.
    pub(crate) fn tuple(&mut self, size: usize) -> TypeId {
        let name = format!("({})", ",".repeat(size.saturating_sub(1)));
        if let Some(&Entity::Type(id)) = self[BASE].own.get(&(Namespace::Type, name.as_str())) {
            return id;
        }
        let name = self.text(&name);
        let data = self.built_in_type(name, size);
        self.built_in_constructor(data, name, size, Fixity::default());
        data
    }

    /// The number of parts, if this is the type of tuples of two or more.
    pub(crate) fn tuple_size(&self, id: TypeId) -> Option<usize> {
        match self[id].definition {
            TypeDefinition::BuiltIn(size) if self[id].name.text.starts_with("(,") => Some(size),
            _ => None,
        }
    }

    /// Whether this is the type of tuples of some size, `()` included.
    pub(crate) fn is_tuple(&self, id: TypeId) -> bool {
        self.known_name(id).starts_with('(')
    }

    fn built_in_type(&mut self, name: &'a str, parameter_count: usize) -> TypeId {
        let definition = TypeDefinition::BuiltIn(parameter_count);
        let id = self.type_constructor(Name::plain(name, Span::default()), BASE, definition);
        self[BASE].own.insert((Namespace::Type, name), Entity::Type(id));
        id
    }

    fn built_in_constructor(&mut self, data: TypeId, name: &'a str, arity: usize, fixity: Fixity) {
        let constructor = Constructor {
            name: Name::plain(name, Span::default()),
            data,
            tag: self[data].constructors.len(),
            fixity,
            is_infix: name == ":",
            labels: &[],
            is_strict: self.arena.alloc_slice_fill_copy(arity, false),
            typing: ConstructorTyping::default(),
        };
        let con = constructor.add_to(self);
        self[data].constructors.push(con);
        self[BASE].own.insert((Namespace::Value, name), Entity::Con(con));
    }

    pub(crate) fn known_var(&self, name: &'static str) -> VarId {
        self.own_variable(BASE, name).unwrap_or_else(|| unreachable!("the library has `{name}`"))
    }

    pub(crate) fn known_con(&self, name: &'static str) -> ConId {
        match self[BASE].own.get(&(Namespace::Value, name)) {
            Some(&Entity::Con(con)) => con,
            _ => unreachable!("the library has `{name}`"),
        }
    }

    pub(crate) fn known_type(&self, name: &'static str) -> TypeId {
        match self[BASE].own.get(&(Namespace::Type, name)) {
            Some(&Entity::Type(id)) => id,
            _ => unreachable!("the library has `{name}`"),
        }
    }

    /// The name of a type of the library's base. It is empty for any other type, whatever that is called.
    pub(crate) fn known_name(&self, id: TypeId) -> &'a str {
        if self[id].module == BASE { self[id].name.text } else { "" }
    }
}
