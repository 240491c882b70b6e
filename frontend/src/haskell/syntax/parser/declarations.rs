//! Tells the top-level declarations apart, and parses those that are too short for a file of their own.

use super::names::NameClass;
use super::{Owner, Parsed, Parser};
use crate::haskell::syntax::ast::{Decl, Foreign, Literal};
use crate::haskell::syntax::token::Token;
use kontra_cps::Diagnostic;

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

    /// `type T a = type`
    fn type_synonym(&mut self) -> Parsed<Decl<'a>> {
        self.expect(Token::Type)?;
        let name = self.identifier_of(NameClass::Constructor, "the type's name")?;
        let parameters = self.binders()?;
        self.expect(Token::Equals)?;
        let body = self.ty()?;
        Ok(Decl::Synonym { name, parameters, body })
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
        match self.declarations_without_hints()?[..] {
            [Decl::Function(name, clauses)] => Ok(Decl::Overload { name, clauses, signature: None }),
            [Decl::Signature(&[signed], ty), Decl::Function(name, clauses)] if signed.text == name.text => {
                Ok(Decl::Overload { name, clauses, signature: Some(ty) })
            }
            _ => Err(Diagnostic::new(keyword, "`overload` takes one definition, and perhaps its signature before it")),
        }
    }
}

/// The name of the function in an entity string such as `"static math.h sin"`, if it has one.
fn entity_name(string: &[u8]) -> Option<&str> {
    let words = str::from_utf8(string).ok()?.split_whitespace();
    words.rev().find(|word| *word != "static" && !word.ends_with(".h"))
}
