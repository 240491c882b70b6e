//! Everything that has a name: variables, constructors, types, classes, instances and modules.
//!
//! `resolve` makes the entries, and `infer` fills in their types.

use super::classes::{Axiom, Class, Instance};
use super::modules::{Module, Names};
use super::synonyms::PatternSynonyms;
use super::term::{Binding, Body, Pattern, PatternKind, Term, TermKind};
use super::{Checked, Scheme};
use crate::haskell::syntax::ast::{self, DataKeyword, Fixity, Name, TypeExpr};
use crate::haskell::syntax::{Extension, Extensions};
use crate::unify::Ty;
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Hint, Span};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// Defines an index type for each table, so that `tables[id]` is its entry and `entry.add_to(tables)` makes one.
macro_rules! index_types {
    ($($id:ident => $table:ident: $entry:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(crate) u32);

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
            pub(crate) fn add_to(self, tables: &mut Tables<'a>) -> $id {
                tables.$table.push(self);
                $id(tables.$table.len() as u32 - 1)
            }
        }
    )*};
}

index_types! {
    VarId => variables: Variable,
    ConId => constructors: Constructor,
    TypeId => types: TypeCon,
    InstanceId => instances: Instance,
    ModuleId => modules: Module
}

/// The module that the rest of the library is built on. It is loaded first.
pub(crate) const BASE: ModuleId = ModuleId(0);

/// The name of the module that makes a program.
pub(crate) const MAIN_MODULE: &str = "Main";

pub(crate) struct Tables<'a> {
    /// It holds the syntax trees, the terms, and every slice that the tables point to.
    pub(crate) arena: &'a Bump,
    variables: Vec<Variable<'a>>,
    constructors: Vec<Constructor<'a>>,
    types: Vec<TypeCon<'a>>,
    instances: Vec<Instance<'a>>,
    modules: Vec<Module<'a>>,
    foralls: FxHashMap<ForallShape, TypeId>,
    /// The instances of `Coercible` that have been needed.
    pub(crate) axioms: FxHashMap<Axiom, InstanceId>,
    /// The expressions that are statements of a user's `do` blocks, by their places. Only messages need them.
    pub(crate) statements: FxHashMap<Range<usize>, StatementRole<'a>>,
    pub(super) promoted: FxHashMap<ConId, TypeId>,
    pub(super) literals: FxHashMap<&'a str, TypeId>,
    /// The instances that the compiler has made, by the tuple or the literal that each is for.
    pub(crate) implicit_instances: FxHashMap<TypeId, InstanceId>,
    /// The types of the values that the code checked so far evaluates without looking inside them: by a bang, as a strict
    /// field, or in an empty `case`.
    pub(crate) forced_types: Vec<Ty>,
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) synonyms: PatternSynonyms,
    /// The selectors of the fields that share a name in one module, under each of them. The name refers to the first.
    pub(crate) duplicate_fields: FxHashMap<VarId, &'a [VarId]>,
}

/// What a `do` block does with the result of a statement.
#[derive(Clone, Copy)]
pub(crate) enum StatementRole<'a> {
    /// It is bound by `<-` to this variable, or to `…` for any other pattern.
    Bound(&'a str),
    Discarded,
    Last,
}

pub(crate) struct Variable<'a> {
    /// Its text is empty for a variable that desugaring made to hold the whole of a pattern binding.
    pub(crate) name: Name<'a>,
    pub(crate) module: ModuleId,
    pub(crate) origin: Origin<'a>,
    pub(crate) fixity: Fixity,
    pub(crate) hint: Option<Hint>,
    /// The members of its recursive group. It is empty unless a `let` or a user's module defines it recursively.
    /// Conversion adds the recursion that passes through methods.
    pub(crate) cycle: &'a [VarId],
    pub(crate) signature: Option<TypeExpr<'a>>,
    pub(crate) scheme: Option<Scheme<'a>>,
    /// Whether the scheme was known before the definition was checked, so that recursion may be polymorphic.
    pub(crate) is_declared: bool,
    /// Whether the binding group that it is the first of gets a wider type than Damas-Milner's, if polymorphic
    /// recursion gives one.
    pub(crate) may_widen: bool,
    /// Whether an error may have left the scheme too general. The error is in its definition, or in one that it uses.
    pub(crate) is_unreliable: bool,
    /// The definition of a global, once it is checked.
    pub(crate) definition: Option<Binding<'a>>,
}

impl Variable<'_> {
    /// Records the hint of a pragma. `NOINLINE` wins over `INLINE`, since a program may rely on it.
    pub(crate) fn add_hint(&mut self, hint: Hint) {
        if !self.is_opaque() {
            self.hint = Some(hint);
        }
    }

    /// Whether it has a `NOINLINE` pragma.
    pub(crate) fn is_opaque(&self) -> bool {
        self.hint == Some(Hint::NoInline)
    }
}

/// Where a variable comes from, with what is needed to define it on demand.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Local,
    /// At the top level of a user's module, which is checked whole.
    TopLevel,
    /// At the top level of the library, and checked only if it is reached.
    Library(&'a [ast::Clause<'a>]),
    /// The method at this position in a class.
    Method(TypeId, usize),
    DefaultMethod(TypeId, &'a [ast::Clause<'a>]),
    /// An instance's definition of the method at this position. It has no clauses if it is derived, or
    /// stands for a default with a signature.
    InstanceMethod(InstanceId, usize, Option<&'a [ast::Clause<'a>]>),
    /// A field of this data type.
    Selector(TypeId),
    Foreign(&'a ast::Foreign<'a>),
}

pub(crate) struct Constructor<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) data: TypeId,
    /// Its position among the constructors of its type.
    pub(crate) tag: usize,
    pub(crate) fixity: Fixity,
    pub(crate) is_infix: bool,
    /// The selector of each field, if it is a record.
    pub(crate) labels: &'a [VarId],
    /// Whether each field is strict.
    pub(crate) is_strict: &'a [bool],
    /// For a list or a tuple, it is empty until [`Tables::constructor_typing`] is asked for it.
    pub(crate) typing: ConstructorTyping<'a>,
}

impl Constructor<'_> {
    pub(crate) fn arity(&self) -> usize {
        self.is_strict.len()
    }

    /// Whether matching it teaches something about the arguments of its type, as in a GADT.
    pub(crate) fn refines(&self) -> bool {
        !self.typing.equalities.is_empty()
    }
}

/// A constructor builds its type applied to `universals`, given that each equality holds.
#[derive(Clone, Copy, Default)]
pub(crate) struct ConstructorTyping<'a> {
    /// Its type as a function.
    pub(crate) scheme: Scheme<'a>,
    pub(crate) universals: &'a [Ty],
    pub(crate) existentials: &'a [Ty],
    /// Each pairs one of the universals with the type that this constructor fixes it to.
    pub(crate) equalities: &'a [(Ty, Ty)],
    pub(crate) fields: &'a [Ty],
}

/// A type constructor, a synonym or a class.
pub(crate) struct TypeCon<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) module: ModuleId,
    pub(crate) definition: TypeDefinition<'a>,
    /// The inferred kind of a declared type. [`Tables::kind_of`] gives that of any type.
    pub(crate) kind: Option<Scheme<'a>>,
    /// Its standalone kind signature.
    pub(crate) signature: Option<TypeExpr<'a>>,
    pub(crate) fixity: Fixity,
    pub(crate) constructors: Vec<ConId>,
    /// The selectors of a data type, or the methods of a class.
    pub(crate) members: Vec<VarId>,
    pub(crate) role_annotation: Option<ast::RoleAnnotation<'a>>,
    /// Its instance of `Typeable`, once that has been needed.
    pub(crate) typeable: Option<InstanceId>,
    /// It is empty for anything but a declared class, or a tuple that has an instance as a constraint.
    pub(crate) class: Class<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeDefinition<'a> {
    /// A type without a declaration, and its number of parameters.
    BuiltIn(usize),
    Data(&'a ast::Data<'a>),
    Synonym(&'a [ast::Binder<'a>], TypeExpr<'a>),
    Class(&'a ast::Class<'a>),
    /// A data constructor as a type. Its name starts with a tick.
    Promoted(ConId),
    /// A number or a string as a type. Its name is the literal, in a spelling that equal literals share.
    Literal(ast::Literal<'a>),
    /// The constraint that an overloaded name has a definition at some type.
    Overloaded,
    /// A nested `forall`. Its parameters stand for the largest parts that do not mention what it binds.
    Forall(&'a [Ty], Scheme<'a>),
}

/// What a nested `forall` looks like without its free parts. Those of one shape share a type constructor.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct ForallShape {
    pub(crate) variable_count: usize,
    /// The constraints and then the type, each in prefix order.
    pub(crate) parts: Vec<ShapePart>,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ShapePart {
    /// A part that mentions no variable of the `forall`.
    Free,
    Application,
    /// The variable of the `forall` at this position.
    Bound(usize),
}

/// Adding entries.
impl<'a> Tables<'a> {
    pub(super) fn new(arena: &'a Bump) -> Self {
        let mut tables = Self {
            arena,
            variables: Vec::new(),
            constructors: Vec::new(),
            types: Vec::new(),
            instances: Vec::new(),
            modules: Vec::new(),
            foralls: FxHashMap::default(),
            axioms: FxHashMap::default(),
            statements: FxHashMap::default(),
            promoted: FxHashMap::default(),
            literals: FxHashMap::default(),
            implicit_instances: FxHashMap::default(),
            forced_types: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            synonyms: PatternSynonyms::default(),
            duplicate_fields: FxHashMap::default(),
        };
        let base = tables.module("Base", true, Extensions::of_library());
        debug_assert_eq!(base, BASE);
        tables.declare_built_ins();
        tables
    }

    pub(crate) fn module(&mut self, name: &'a str, is_library: bool, extensions: Extensions) -> ModuleId {
        Module {
            name,
            is_library,
            is_explained: false,
            extensions,
            own: Names::default(),
            imports: Vec::new(),
            exports: Rc::default(),
        }
        .add_to(self)
    }

    pub(crate) fn variable(&mut self, name: Name<'a>, module: ModuleId, origin: Origin<'a>) -> VarId {
        let fixity = Fixity::default();
        Variable {
            name,
            module,
            origin,
            fixity,
            hint: None,
            cycle: &[],
            signature: None,
            scheme: None,
            is_declared: false,
            may_widen: false,
            is_unreliable: false,
            definition: None,
        }
        .add_to(self)
    }

    /// A local variable that the source does not name.
    pub(crate) fn local(&mut self, name: &'a str, span: Span) -> VarId {
        self.variable(Name::plain(name, span), BASE, Origin::Local)
    }

    pub(crate) fn type_constructor(
        &mut self,
        name: Name<'a>,
        module: ModuleId,
        definition: TypeDefinition<'a>,
    ) -> TypeId {
        let class = Class::default();
        TypeCon {
            name,
            module,
            definition,
            kind: None,
            signature: None,
            fixity: Fixity::default(),
            constructors: Vec::new(),
            members: Vec::new(),
            role_annotation: None,
            typeable: None,
            class,
        }
        .add_to(self)
    }

    /// The type constructor for the `forall`s of a shape. The first of them gives it its definition.
    pub(crate) fn forall_constructor(&mut self, shape: ForallShape, parameters: &[Ty], scheme: Scheme<'a>) -> TypeId {
        if let Some(&id) = self.foralls.get(&shape) {
            return id;
        }
        let definition = TypeDefinition::Forall(self.slice(parameters), scheme);
        let id = self.type_constructor(Name::plain("Forall", Span::default()), BASE, definition);
        self.foralls.insert(shape, id);
        id
    }

    /// The index that the next variable will get. Indices grow in the order that entries are made.
    pub(crate) fn next_variable(&self) -> VarId {
        VarId(self.variables.len() as u32)
    }

    pub(crate) fn next_type(&self) -> TypeId {
        TypeId(self.types.len() as u32)
    }

    /// Gives the value, or records the error.
    pub(crate) fn report<T>(&mut self, result: Checked<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(fault) => {
                self.errors.push(fault);
                None
            }
        }
    }
}

/// Questions about entries.
impl Tables<'_> {
    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(crate) fn is_newtype(&self, data: TypeId) -> bool {
        matches!(self[data].definition, TypeDefinition::Data(ast::Data { keyword: DataKeyword::Newtype, .. }))
    }

    pub(crate) fn is_class(&self, id: TypeId) -> bool {
        matches!(self[id].definition, TypeDefinition::Class(_) | TypeDefinition::Overloaded)
    }

    /// Whether this is the class of an overloaded name.
    pub(crate) fn is_overloaded(&self, id: TypeId) -> bool {
        matches!(self[id].definition, TypeDefinition::Overloaded)
    }

    pub(crate) fn is_library_type(&self, id: TypeId) -> bool {
        self[self[id].module].is_library
    }

    /// The variable that the name of a variable refers to. It is another only for a duplicate field.
    pub(crate) fn bearer_of_name(&self, var: VarId) -> VarId {
        self.duplicate_fields.get(&var).map_or(var, |selectors| selectors[0])
    }

    /// The extension that lets a type ask to derive a class, if the class is one of GHC's for generic programming.
    pub(crate) fn generics_extension(&self, class: TypeId) -> Option<Extension> {
        let home = &self[self[class].module];
        match home.name {
            "GHC.Generics" if home.is_library => Some(Extension::DeriveGeneric),
            "Data.Data" if home.is_library => Some(Extension::DeriveDataTypeable),
            _ => None,
        }
    }

    /// All the constructors of a constructor's type, itself included.
    pub(crate) fn siblings(&self, con: ConId) -> &[ConId] {
        &self[self[con].data].constructors
    }
}

/// Allocating in the arena.
impl<'a> Tables<'a> {
    pub(crate) fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub(crate) fn text(&self, text: &str) -> &'a str {
        self.arena.alloc_str(text)
    }

    pub(crate) fn term(&self, span: Span, kind: TermKind<'a>) -> Term<'a> {
        Term { kind: self.arena.alloc(kind), span }
    }

    pub(crate) fn pattern(&self, span: Span, kind: PatternKind<'a>) -> Pattern<'a> {
        Pattern { kind: self.arena.alloc(kind), span }
    }

    pub(crate) fn body(&self, body: Body<'a>) -> &'a Body<'a> {
        self.arena.alloc(body)
    }
}
