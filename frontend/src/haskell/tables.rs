//! Everything that has a name: variables, constructors, types, classes, instances and modules.

use super::syntax::Extensions;
use super::syntax::ast::{self, Fixity, Name, TypeExpr};
use super::term::*;
use super::types::{EvidenceId, Scheme, Ty};
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

macro_rules! tables {
    ($($id:ident => $table:ident: $entry:ident),*) => {$(
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) struct $id(pub(super) u32);

        impl<'a> std::ops::Index<$id> for Tables<'a> {
            type Output = $entry<'a>;

            fn index(&self, id: $id) -> &$entry<'a> {
                &self.$table[id.0 as usize]
            }
        }

        impl<'a> std::ops::IndexMut<$id> for Tables<'a> {
            fn index_mut(&mut self, id: $id) -> &mut $entry<'a> {
                &mut self.$table[id.0 as usize]
            }
        }

        impl<'a> $entry<'a> {
            pub(super) fn add_to(self, tables: &mut Tables<'a>) -> $id {
                tables.$table.push(self);
                $id(tables.$table.len() as u32 - 1)
            }
        }
    )*};
}

tables! {
    VarId => variables: Variable,
    ConId => constructors: Constructor,
    TypeId => types: TypeCon,
    InstanceId => instances: Instance,
    ModuleId => modules: Module
}

/// The module that the rest of the library is built on. It is loaded first.
pub(super) const BASE: ModuleId = ModuleId(0);

pub(super) struct Tables<'a> {
    pub(super) arena: &'a Bump,
    pub(super) variables: Vec<Variable<'a>>,
    constructors: Vec<Constructor<'a>>,
    pub(super) types: Vec<TypeCon<'a>>,
    instances: Vec<Instance<'a>>,
    pub(super) modules: Vec<Module<'a>>,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
}

pub(super) struct Variable<'a> {
    pub(super) name: Name<'a>,
    pub(super) module: ModuleId,
    pub(super) origin: Origin<'a>,
    pub(super) fixity: Fixity,
    pub(super) signature: Option<TypeExpr<'a>>,
    pub(super) scheme: Option<Scheme<'a>>,
    /// Whether the scheme was known before the definition was checked, so that recursion may be polymorphic.
    pub(super) is_declared: bool,
    /// For a global, once it is checked.
    pub(super) definition: Option<Binding<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    Local,
    /// At the top level of a user's module, which is checked whole.
    TopLevel,
    /// At the top level of the library, and checked only if it is reached.
    Library(&'a [ast::Clause<'a>]),
    Method(TypeId, usize),
    DefaultMethod(TypeId, &'a [ast::Clause<'a>]),
    /// A derived one has no clauses.
    InstanceMethod(InstanceId, usize, Option<&'a [ast::Clause<'a>]>),
    Selector(TypeId),
    Foreign(&'a ast::Foreign<'a>),
}

pub(super) struct Constructor<'a> {
    pub(super) name: Name<'a>,
    pub(super) data: TypeId,
    pub(super) tag: usize,
    pub(super) fixity: Fixity,
    pub(super) is_infix: bool,
    pub(super) labels: &'a [VarId],
    pub(super) is_strict: &'a [bool],
    pub(super) typing: ConstructorTyping<'a>,
}

/// A constructor builds its type applied to `universals`, given that each equality holds.
#[derive(Clone, Copy, Default)]
pub(super) struct ConstructorTyping<'a> {
    /// As a function.
    pub(super) scheme: Scheme<'a>,
    pub(super) universals: &'a [Ty],
    pub(super) existentials: &'a [Ty],
    pub(super) equalities: &'a [(Ty, Ty)],
    pub(super) fields: &'a [Ty],
}

pub(super) struct TypeCon<'a> {
    pub(super) name: Name<'a>,
    pub(super) module: ModuleId,
    pub(super) definition: TypeDefinition<'a>,
    pub(super) kind: Option<Ty>,
    pub(super) constructors: Vec<ConId>,
    /// The selectors of a data type, or the methods of a class.
    pub(super) members: Vec<VarId>,
    pub(super) class: Class<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum TypeDefinition<'a> {
    /// With its number of parameters.
    BuiltIn(usize),
    Data(&'a ast::Data<'a>),
    Synonym(&'a [ast::Binder<'a>], TypeExpr<'a>),
    Class(&'a ast::Class<'a>),
    /// The constraint that an overloaded name has a definition at some type.
    Overloaded,
    /// A nested `forall`. Its parameters stand for the largest parts that do not mention what it binds.
    Forall(&'a [Ty], Scheme<'a>),
}

#[derive(Default)]
pub(super) struct Class<'a> {
    pub(super) parameters: &'a [Ty],
    pub(super) superclasses: &'a [Ty],
    /// The positions that determine, and those that they determine.
    pub(super) dependencies: Vec<[Vec<usize>; 2]>,
    pub(super) defaults: FxHashMap<usize, VarId>,
    pub(super) instances: Vec<InstanceId>,
    pub(super) has_overlap: bool,
}

pub(super) struct Instance<'a> {
    pub(super) class: TypeId,
    pub(super) module: ModuleId,
    pub(super) span: Span,
    /// Its type is the class applied to the instance's types.
    pub(super) scheme: Scheme<'a>,
    pub(super) methods: Vec<Option<VarId>>,
    /// The dictionaries of the context, and the superclasses' in terms of them, once these are found.
    pub(super) superclasses: Option<(&'a [VarId], &'a [EvidenceId])>,
    pub(super) derivation: Option<Derivation>,
    pub(super) overlap: ast::Overlap,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Derivation {
    Stock(TypeId),
    Newtype(TypeId),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entity {
    Var(VarId),
    Con(ConId),
    Type(TypeId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Value,
    Type,
}

pub(super) type Names<'a> = FxHashMap<(Namespace, &'a str), Entity>;

pub(super) struct Module<'a> {
    pub(super) name: &'a str,
    pub(super) is_library: bool,
    pub(super) extensions: Extensions,
    pub(super) own: Names<'a>,
    pub(super) imports: Vec<(ast::Import<'a>, Rc<Names<'a>>)>,
    pub(super) exports: Rc<Names<'a>>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(arena: &'a Bump) -> Self {
        let (variables, constructors, types, instances, modules, errors, warnings) = Default::default();
        Self { arena, variables, constructors, types, instances, modules, errors, warnings }
    }

    pub(super) fn variable(&mut self, name: Name<'a>, module: ModuleId, origin: Origin<'a>) -> VarId {
        let fixity = Fixity::default();
        Variable { name, module, origin, fixity, signature: None, scheme: None, is_declared: false, definition: None }
            .add_to(self)
    }

    pub(super) fn local(&mut self, name: &'a str, span: Span) -> VarId {
        self.variable(Name::plain(name, span), BASE, Origin::Local)
    }

    pub(super) fn type_constructor(
        &mut self,
        name: Name<'a>,
        module: ModuleId,
        definition: TypeDefinition<'a>,
    ) -> TypeId {
        let (kind, constructors, members, class) = Default::default();
        TypeCon { name, module, definition, kind, constructors, members, class }.add_to(self)
    }

    pub(super) fn is_newtype(&self, data: TypeId) -> bool {
        matches!(self[data].definition, TypeDefinition::Data(ast::Data { is_newtype: true, .. }))
    }

    pub(super) fn is_class(&self, id: TypeId) -> bool {
        matches!(self[id].definition, TypeDefinition::Class(_) | TypeDefinition::Overloaded)
    }

    pub(super) fn siblings(&self, con: ConId) -> &[ConId] {
        &self[self[con].data].constructors
    }

    /// Gives the value, or records the error.
    pub(super) fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|fault| self.errors.push(fault)).ok()
    }

    pub(super) fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub(super) fn text(&self, text: &str) -> &'a str {
        self.arena.alloc_str(text)
    }

    pub(super) fn term(&self, span: Span, kind: TermKind<'a>) -> Term<'a> {
        Term { kind: self.arena.alloc(kind), span }
    }

    pub(super) fn pattern(&self, span: Span, kind: PatternKind<'a>) -> Pattern<'a> {
        Pattern { kind: self.arena.alloc(kind), span }
    }

    pub(super) fn body(&self, body: Body<'a>) -> &'a Body<'a> {
        self.arena.alloc(body)
    }

    /// Whether a body gives a result whatever its guards find.
    pub(super) fn cannot_fail(&self, mut body: &Body<'a>) -> bool {
        loop {
            body = match body {
                Body::Result(_) => return true,
                Body::Guard(pattern, ..) if !self.is_irrefutable(*pattern) => return false,
                Body::Either(first, _) if self.cannot_fail(first) => return true,
                Body::Let(_, rest) | Body::Guard(_, _, rest) | Body::Either(_, rest) => rest,
            };
        }
    }

    pub(super) fn is_irrefutable(&self, pattern: Pattern<'a>) -> bool {
        match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) => true,
            PatternKind::Char(_) | PatternKind::Number(..) => false,
            PatternKind::Con(con, _, fields) => {
                self.siblings(con).len() == 1 && fields.iter().all(|&field| self.is_irrefutable(field))
            }
            PatternKind::Bind(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::Typed(inner, _)
            | PatternKind::Cast(inner, _) => self.is_irrefutable(inner),
        }
    }
}
