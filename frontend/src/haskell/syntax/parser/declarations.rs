//! Tells the top-level declarations apart, and parses those that are too short for a file of their own.

use super::names::NameClass;
use super::types::DeclarationHead;
use super::{Owner, Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Decl, Foreign, Literal, Role, RoleAnnotation, TypeKind};
use crate::haskell::syntax::token::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    pub(super) fn top_declaration(&mut self) -> Parsed<Decl<'a>> {
        match self.peek() {
            Token::Data | Token::Newtype => self.data_declaration(),
            Token::Type => self.type_synonym(),
            Token::Class => self.class_declaration(),
            Token::Instance => self.instance_declaration(),
            Token::Deriving => self.standalone_deriving(),
            Token::Default => self.default_declaration(),
            Token::Foreign => self.foreign_import(),
            Token::Overload => self.overload_declaration(),
            _ => self.value_declaration(),
        }
    }

    /// `type T a = type` or `type T :: kind`
    fn type_synonym(&mut self) -> Parsed<Decl<'a>> {
        self.expect(Token::Type)?;
        self.refuse_family()?;
        if self.at(Token::identifier("role")) {
            return self.role_annotation();
        }
        let DeclarationHead { name, parameters } = self.declaration_head("the type's name")?;
        if parameters.is_empty() && self.eat(Token::DoubleColon) {
            self.extensions.require(Extension::StandaloneKindSignatures, "a signature for a type", name.span)?;
            return Ok(Decl::KindSignature(name, self.ty()?));
        }
        self.expect(Token::Equals)?;
        let body = self.kinded_type()?;
        Ok(Decl::Synonym { name, parameters, body })
    }

    /// `role T roles`, after `type`.
    fn role_annotation(&mut self) -> Parsed<Decl<'a>> {
        self.extensions.require(Extension::RoleAnnotations, "`type role`", self.span())?;
        self.advance();
        let written = self.atomic_type()?;
        let TypeKind::Con(name) = *written.kind else {
            return Err(Diagnostic::new(written.span, "expected the type's name"));
        };
        let mut roles = Vec::new();
        while self.at_type_argument() {
            roles.push(match self.peek() {
                Token::Identifier { qualifier: None, text: "nominal" } => Some(Role::Nominal),
                Token::Identifier { qualifier: None, text: "representational" } => Some(Role::Representational),
                Token::Identifier { qualifier: None, text: "phantom" } => Some(Role::Phantom),
                Token::Underscore => None,
                _ => return Err(self.unexpected("`nominal`, `representational`, `phantom` or `_`")),
            });
            self.advance();
        }
        Ok(Decl::Roles(RoleAnnotation { name, roles: self.slice(&roles) }))
    }

    /// Fails if the `type`, `data` or `newtype` that has just been taken starts a family or an instance of one.
    pub(super) fn refuse_family(&self) -> Parsed<()> {
        if !self.at(Token::identifier("family")) && !self.at(Token::Instance) {
            return Ok(());
        }
        let what = if self.at(Token::Instance) { "an instance of a family" } else { "a family" };
        Err(unsupported_family(what, self.tokens.previous_span().to(self.span())))
    }

    /// `default (types)`
    fn default_declaration(&mut self) -> Parsed<Decl<'a>> {
        let keyword = self.span();
        self.expect(Token::Default)?;
        let types = self.atomic_type()?;
        Ok(Decl::Default(self.tuple_parts(types), keyword))
    }

    /// `foreign import convention [safety] ["entity"] name :: type`
    fn foreign_import(&mut self) -> Parsed<Decl<'a>> {
        let start = self.span();
        self.expect(Token::Foreign)?;
        if self.eat_contextual_keyword("export") {
            return Err(Diagnostic::new(self.span_from(start), "`foreign export` is not supported"));
        }
        self.expect(Token::Import)?;

        // On x86-64, `stdcall` is the same convention as `ccall`.
        let is_primitive = match self.peek() {
            Token::Identifier { qualifier: None, text: "prim" } if self.owner == Owner::Library => true,
            Token::Identifier { qualifier: None, text: "ccall" | "stdcall" } => false,
            _ => return Err(self.unexpected("`ccall`")),
        };
        self.advance();

        // Safety makes no difference, since C cannot call back. Before `::`, the word is the name being defined.
        if let Token::Identifier { qualifier: None, text: "safe" | "unsafe" } = self.peek()
            && self.tokens.ahead(1) != Token::DoubleColon
        {
            self.advance();
        }

        let mut entity = None;
        if let Token::Literal(Literal::String(string)) = self.peek() {
            entity = entity_name(string);
            self.advance();
        }
        let name = self.declared_name(NameClass::Variable, "a variable")?;
        self.expect(Token::DoubleColon)?;
        let ty = self.ty()?;

        let foreign = Foreign { name, is_primitive, entity: entity.unwrap_or(name.text), ty };
        Ok(Decl::Foreign(self.arena.alloc(foreign)))
    }

    /// `overload`, and a block that has one definition and perhaps its signature.
    fn overload_declaration(&mut self) -> Parsed<Decl<'a>> {
        let keyword = self.span();
        self.expect(Token::Overload)?;
        match self.declarations_without_hints(Self::value_declaration)?[..] {
            [Decl::Function(name, clauses)] => Ok(Decl::Overload { name, clauses, signature: None }),
            [Decl::Signature(&[signed], ty), Decl::Function(name, clauses)] if signed.text == name.text => {
                Ok(Decl::Overload { name, clauses, signature: Some(ty) })
            }
            _ => Err(Diagnostic::new(keyword, "`overload` takes one definition, and perhaps its signature before it")),
        }
    }
}

pub(super) fn unsupported_family(what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(span, format!("type families are not supported, and this is {what}"))
        .note("the extension TypeFamilies is accepted only in a module that declares none")
}

/// The name of the function in an entity string such as `"static math.h sin"`, if it has one.
fn entity_name(string: &[u8]) -> Option<&str> {
    let words = str::from_utf8(string).ok()?.split_whitespace();
    words.rev().find(|word| *word != "static" && !word.ends_with(".h"))
}
