//! Parses a module: its header, its exports and its imports.

use super::names::NameClass;
use super::synonyms::Synonyms;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Import, ImportList, ListEntry, Literal, Members, Module, Name};
use crate::haskell::syntax::layout::Indentation;
use crate::haskell::syntax::token::Token;
use kontra_cps::Diagnostic;

impl<'a> Parser<'a> {
    /// Parses the whole text as a module.
    pub(crate) fn module(&mut self) -> Parsed<Module<'a>> {
        let mut name = None;
        let mut exports = None;
        if self.eat(Token::Module) {
            name = Some(self.module_name()?);
            exports = self.optional_entries()?;
            self.expect(Token::Where)?;
        }

        // The imports and the declarations are items of one block, and the imports come first.
        let mut imports = Vec::new();
        let mut declarations = Vec::new();
        let mut synonyms = Synonyms::default();
        self.block(Indentation::Deeper, |parser| {
            if declarations.is_empty() && parser.at(Token::Import) {
                imports.push(parser.import()?);
            } else if parser.at_pattern_synonym() {
                parser.pattern_synonym(&mut synonyms)?;
            } else {
                declarations.push(parser.top_declaration()?);
            }
            Ok(())
        })?;
        if !self.at(Token::EndOfFile) {
            return Err(self.unexpected("a new declaration"));
        }
        let mut declarations = self.group_equations(&declarations);
        declarations.extend(synonyms.expand(self.arena)?);
        declarations.extend(self.hints.take_rest());
        Ok(Module { name, exports, imports, declarations })
    }

    /// Parses the name of a module. The lexer reads `Data.Map` as `Map` with a qualifier, so this joins the two again.
    fn module_name(&mut self) -> Parsed<Name<'a>> {
        let name = self.identifier_of(NameClass::Constructor, "a module's name")?;
        Ok(Name::plain(self.arena.alloc_str(&name.to_string()), name.span))
    }

    /// `import [safe] [qualified] ["package"] M [qualified] [as N] [hiding] [(entries)]`
    fn import(&mut self) -> Parsed<Import<'a>> {
        self.expect(Token::Import)?;
        self.eat_contextual_keyword("safe");
        let mut is_qualified = self.eat_contextual_keyword("qualified");
        // No two packages have a module of the same name here, so the package says nothing.
        if let Token::Literal(Literal::String(_)) = self.peek() {
            self.extensions.require(Extension::PackageImports, "a package in an import", self.span())?;
            self.advance();
        }
        let module = self.module_name()?;
        if !is_qualified && self.at(Token::identifier("qualified")) {
            self.extensions.require(Extension::ImportQualifiedPost, "`qualified` after the module", self.span())?;
            self.advance();
            is_qualified = true;
        }
        let alias = if self.eat_contextual_keyword("as") { self.module_name()? } else { module };
        let is_hiding = self.eat_contextual_keyword("hiding");
        let list = match self.optional_entries()? {
            None if is_hiding => {
                return Err(Diagnostic::new(
                    self.tokens.previous_span(),
                    "`hiding` needs a list of names in parentheses",
                ));
            }
            None => ImportList::All,
            Some(entries) if is_hiding => ImportList::Hiding(entries),
            Some(entries) => ImportList::Only(entries),
        };
        Ok(Import { module, alias: alias.text, is_qualified, list })
    }

    /// Parses an import or export list. It may have spare commas.
    fn optional_entries(&mut self) -> Parsed<Option<&'a [ListEntry<'a>]>> {
        if !self.eat(Token::LeftParen) {
            return Ok(None);
        }
        let mut entries = Vec::new();
        loop {
            if !matches!(self.peek(), Token::Comma | Token::RightParen) {
                entries.push(self.entry()?);
            }
            if !self.eat(Token::Comma) {
                break;
            }
        }
        self.expect(Token::RightParen)?;
        Ok(Some(self.slice(&entries)))
    }

    /// `module M`, `f`, `T`, `type (+)`, `T (..)` or `T (A, b)`
    fn entry(&mut self) -> Parsed<ListEntry<'a>> {
        if self.eat(Token::Module) {
            return Ok(ListEntry::Module(self.module_name()?));
        }
        if self.at(Token::identifier("pattern")) && !matches!(self.tokens.ahead(1), Token::Comma | Token::RightParen) {
            self.extensions.require(Extension::PatternSynonyms, "`pattern` in a list of names", self.span())?;
            self.advance();
            return Ok(ListEntry::Value(self.prefix_name("a pattern synonym")?));
        }
        let is_type = self.at(Token::Type);
        if is_type {
            self.extensions.require(Extension::ExplicitNamespaces, "`type` in a list of names", self.span())?;
            self.advance();
        }
        let name = self.prefix_name("a name")?;
        if !is_type && !name.is_constructor() && !self.at(Token::LeftParen) {
            return Ok(ListEntry::Value(name));
        }
        if !self.eat(Token::LeftParen) {
            return Ok(ListEntry::Type(name, Members::Listed(&[])));
        }
        Ok(ListEntry::Type(name, self.members()?))
    }

    /// Parses the members of a type or a class, and the `)` after them.
    fn members(&mut self) -> Parsed<Members<'a>> {
        let entries = self.list_until(Token::RightParen, |parser| {
            if parser.eat(Token::DotDot) { Ok(None) } else { parser.prefix_name("a name").map(Some) }
        })?;
        let names: Vec<_> = entries.iter().flatten().copied().collect();
        if names.len() == entries.len() {
            return Ok(Members::Listed(self.slice(&names)));
        }
        if let Some(name) = names.first() {
            self.extensions.require(Extension::PatternSynonyms, "a name beside `..`", name.span)?;
        }
        Ok(Members::All(self.slice(&names)))
    }
}
