//! Chooses how an instance is derived, by GHC's rules.

use super::STOCK_METHODS;
use crate::haskell::core::{Checked, Derivation, ModuleId, Tables, TypeId};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::Strategy;
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};

/// An instance that a module asks to have derived.
pub(crate) struct Request {
    pub(crate) module: ModuleId,
    pub(crate) class: TypeId,
    pub(crate) data: TypeId,
    pub(crate) span: Span,
}

impl Request {
    /// How the instance is derived, if it can be. `via` is the type that a strategy names. Nothing is derived for
    /// `Typeable`, which every type has anyway, or for the classes of generics.
    pub(crate) fn choose(
        &self,
        tables: &Tables,
        strategy: Option<Strategy>,
        via: Option<Ty>,
    ) -> Checked<Option<Derivation>> {
        if let Some(extension) = tables.generics_extension(self.class) {
            self.require(tables, extension)?;
            return Ok(None);
        }
        if tables.known_name(self.class) == "Typeable" {
            return Ok(None);
        }
        let derivation = match strategy {
            None => self.without_strategy(tables)?,
            Some(Strategy::Stock) => self.stock(tables)?,
            Some(Strategy::Newtype) => self.through_field(tables)?,
            Some(Strategy::AnyClass) => {
                self.require(tables, Extension::DeriveAnyClass)?;
                Derivation::AnyClass
            }
            Some(Strategy::Via(_)) => Derivation::Via(via.expect("the type after `via` has been translated")),
        };
        Ok(Some(derivation))
    }

    fn without_strategy(&self, tables: &Tables) -> Checked<Derivation> {
        let extensions = tables[self.module].extensions;
        let name = tables.known_name(self.class);
        let is_stock = STOCK_METHODS.iter().any(|&(class, _)| class == name);
        if !is_stock && extensions.has(Extension::DeriveAnyClass) {
            return Ok(Derivation::AnyClass);
        }
        if !tables.is_newtype(self.data) {
            return self.stock(tables);
        }
        let may_use_field = extensions.has(Extension::GeneralizedNewtypeDeriving);
        match name {
            // These see the constructor or the shape of the field, so a newtype never takes them from its field.
            "Show" | "Read" | "Traversable" => self.stock(tables),
            "Functor" | "Foldable" if may_use_field => Ok(Derivation::Stock(self.data)),
            "Functor" | "Foldable" | "Eq" | "Ord" | "Bounded" | "Ix" if !may_use_field => self.stock(tables),
            _ => self.through_field(tables),
        }
    }

    fn stock(&self, tables: &Tables) -> Checked<Derivation> {
        let constructors = &tables[self.data].constructors;
        let is_enumeration = !constructors.is_empty() && constructors.iter().all(|&con| tables[con].arity() == 0);
        match tables.known_name(self.class) {
            "Eq" | "Ord" | "Show" | "Read" => {}
            "Functor" => self.require(tables, Extension::DeriveFunctor)?,
            "Foldable" => self.require(tables, Extension::DeriveFoldable)?,
            "Traversable" => self.require(tables, Extension::DeriveTraversable)?,
            "Enum" | "Bounded" | "Ix" if is_enumeration => {}
            "Bounded" | "Ix" if constructors.len() == 1 => {}
            "Enum" => return Err(self.refusal(tables, "its constructors must have no fields")),
            "Bounded" | "Ix" => {
                return Err(self.refusal(tables, "it must have one constructor, or only constructors without fields"));
            }
            _ => {
                let why = "only Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable can";
                let advice = "the extension DeriveAnyClass derives an instance that keeps all of the class's defaults";
                return Err(self.refusal(tables, why).note(advice));
            }
        }
        Ok(Derivation::Stock(self.data))
    }

    fn through_field(&self, tables: &Tables) -> Checked<Derivation> {
        if !tables.is_newtype(self.data) {
            return Err(self.refusal(tables, "only a newtype can take an instance from its field"));
        }
        self.require(tables, Extension::GeneralizedNewtypeDeriving)?;
        Ok(Derivation::Newtype(self.data))
    }

    fn require(&self, tables: &Tables, extension: Extension) -> Checked {
        tables[self.module].extensions.require(extension, &format!("deriving `{}`", tables[self.class].name), self.span)
    }

    fn refusal(&self, tables: &Tables, why: &str) -> Diagnostic {
        let message =
            format!("`{}` cannot be derived for `{}`: {why}", tables[self.class].name, tables[self.data].name);
        Diagnostic::new(self.span, message)
    }
}
