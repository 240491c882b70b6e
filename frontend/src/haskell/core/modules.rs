//! The entries for modules, with the names that each defines, imports and exports.

use super::{ConId, ModuleId, TypeId, VarId};
use crate::haskell::syntax::{Extensions, ast};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What a name can stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entity {
    Var(VarId),
    Con(ConId),
    Type(TypeId),
}

impl Entity {
    pub(crate) fn namespace(self) -> Namespace {
        match self {
            Self::Var(_) | Self::Con(_) => Namespace::Value,
            Self::Type(_) => Namespace::Type,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Value,
    Type,
}

pub(crate) type Names<'a> = FxHashMap<(Namespace, &'a str), Entity>;

pub(crate) struct Module<'a> {
    pub(crate) name: &'a str,
    pub(crate) is_library: bool,
    /// Whether it is the file that was given to `kontra explain`.
    pub(crate) is_explained: bool,
    pub(crate) extensions: Extensions,
    /// What it defines at its top level.
    pub(crate) own: Names<'a>,
    pub(crate) imports: Vec<Imported<'a>>,
    pub(crate) exports: Rc<Names<'a>>,
}

impl<'a> Module<'a> {
    /// The imports whose names can be used with this qualifier.
    pub(super) fn imports_as(&self, qualifier: Option<&str>) -> impl Iterator<Item = &Imported<'a>> {
        self.imports.iter().filter(move |import| match qualifier {
            Some(alias) => alias == import.syntax.alias,
            None => !import.syntax.is_qualified,
        })
    }
}

/// An import, with the names that it brings.
pub(crate) struct Imported<'a> {
    pub(crate) syntax: ast::Import<'a>,
    pub(crate) exporter: ModuleId,
    pub(crate) names: Rc<Names<'a>>,
}
