//! Modules, with their imports and exports.

use super::{Decl, Name};

/// An entry of an import or export list.
#[derive(Clone, Copy)]
pub(crate) enum ListEntry<'a> {
    /// A variable, or the `P` of `pattern P`.
    Value(Name<'a>),
    /// A type or a class, with some of its members.
    Type(Name<'a>, Members<'a>),
    /// `module M`.
    Module(Name<'a>),
}

impl<'a> ListEntry<'a> {
    pub(crate) fn name(self) -> Name<'a> {
        match self {
            Self::Value(name) | Self::Type(name, _) | Self::Module(name) => name,
        }
    }
}

/// The constructors, fields or methods that come with a type or a class in an import or export list.
#[derive(Clone, Copy)]
pub(crate) enum Members<'a> {
    /// `T (..)`, or `T (.., P)` with some pattern synonyms to bundle with the type.
    All(&'a [Name<'a>]),
    /// `T (A, b)`. A `T` on its own lists none.
    Listed(&'a [Name<'a>]),
}

/// Which of a module's exports an import takes.
#[derive(Clone, Copy)]
pub(crate) enum ImportList<'a> {
    /// There is no list.
    All,
    /// `(entries)`.
    Only(&'a [ListEntry<'a>]),
    /// `hiding (entries)`.
    Hiding(&'a [ListEntry<'a>]),
}

/// An `import` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Import<'a> {
    /// The text of a module's name is the whole of it, dots included, and it has no qualifier.
    pub(crate) module: Name<'a>,
    /// The qualifier of the imported names: what follows `as`, or else the module's name.
    pub(crate) alias: &'a str,
    /// Whether the names can be used only with their qualifier.
    pub(crate) is_qualified: bool,
    pub(crate) list: ImportList<'a>,
}

/// The contents of one file.
pub(crate) struct Module<'a> {
    /// `None` if the file has no `module` header.
    pub(crate) name: Option<Name<'a>>,
    /// `None` if there is no export list.
    pub(crate) exports: Option<&'a [ListEntry<'a>]>,
    /// The imports that are written. The implicit one of the Prelude is not among them.
    pub(crate) imports: Vec<Import<'a>>,
    pub(crate) declarations: Vec<Decl<'a>>,
}
