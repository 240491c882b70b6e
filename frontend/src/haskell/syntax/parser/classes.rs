//! Parses the declarations of classes and instances.

use super::names::NameClass;
use super::types::DeclarationHead;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Class, Decl, FunctionalDependency, Name, Overlap};
use crate::haskell::syntax::token::Token;

impl<'a> Parser<'a> {
    /// `class [context =>] C parameters [| dependencies] [where declarations]`
    pub(super) fn class_declaration(&mut self) -> Parsed<Decl<'a>> {
        let start = self.span();
        self.expect(Token::Class)?;
        let context = self.optional_context();
        let DeclarationHead { name, parameters } = self.declaration_head("the class's name")?;
        if parameters.len() != 1 {
            let what = "a class without exactly one parameter";
            self.extensions.require(Extension::MultiParamTypeClasses, what, self.span_from(start))?;
        }

        let mut dependencies: &[_] = &[];
        if self.eat(Token::Bar) {
            dependencies = self.separated(Token::Comma, Self::functional_dependency)?;
            let what = "a functional dependency";
            self.extensions.require(Extension::FunctionalDependencies, what, self.span_from(start))?;
        }

        let body = if self.eat(Token::Where) { self.declarations_of(Self::class_member)? } else { &[] };
        Ok(Decl::Class(self.arena.alloc(Class { name, parameters, context, dependencies, body })))
    }

    /// `default f, g :: type`, or anything that can be local.
    fn class_member(&mut self) -> Parsed<Decl<'a>> {
        if !self.at(Token::Default) {
            return self.value_declaration();
        }
        self.extensions.require(Extension::DefaultSignatures, "a signature for a default", self.span())?;
        self.advance();
        let names = self.declared_names(NameClass::Variable, "a method's name")?;
        self.expect(Token::DoubleColon)?;
        Ok(Decl::DefaultSignature(names, self.ty()?))
    }

    /// `a b -> c`
    fn functional_dependency(&mut self) -> Parsed<FunctionalDependency<'a>> {
        let from = self.type_variable_names()?;
        self.expect(Token::RightArrow)?;
        let to = self.type_variable_names()?;
        Ok(FunctionalDependency { from, to })
    }

    fn type_variable_names(&mut self) -> Parsed<&'a [Name<'a>]> {
        let binders = self.binders()?;
        Ok(self.arena.alloc_slice_fill_iter(binders.iter().map(|binder| binder.name)))
    }

    /// `instance [pragma] [context =>] C types [where declarations]`
    pub(super) fn instance_declaration(&mut self) -> Parsed<Decl<'a>> {
        self.expect(Token::Instance)?;
        let overlap = self.optional_overlap_pragma();
        let head = self.ty()?;
        let body = self.optional_where()?;
        Ok(Decl::Instance { overlap, head, body })
    }

    /// Under `OverlappingInstances`, an instance without a pragma has `OVERLAPS`.
    pub(super) fn optional_overlap_pragma(&mut self) -> Overlap {
        if self.eat(Token::Overlaps) {
            return Overlap { overlapping: true, overlappable: true };
        }
        let overlapping = self.eat(Token::Overlapping);
        let overlappable = self.eat(Token::Overlappable);
        if !overlapping && !overlappable && self.extensions.has(Extension::OverlappingInstances) {
            return Overlap { overlapping: true, overlappable: true };
        }
        Overlap { overlapping, overlappable }
    }
}
