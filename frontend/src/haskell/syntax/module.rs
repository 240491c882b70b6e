//! Parses a module's header and imports.

use super::ast::*;
use super::cursor::{Parsed, Parser};
use super::lexer::Token;

impl<'a> Parser<'a> {
    pub(crate) fn module(&mut self) -> Parsed<Module<'a>> {
        let (mut name, mut exports, mut imports) = (None, None, Vec::new());
        if self.eat("module") {
            name = Some(self.module_name()?);
            exports = self.entries()?;
            self.expect("where")?;
        }
        let mut declarations = Vec::new();
        self.block(false, |parser| {
            match declarations.is_empty() && parser.eat("import") {
                true => imports.push(parser.import()?),
                false => declarations.push(parser.top_declaration()?),
            }
            Ok(())
        })?;
        if self.peek() != Token::End {
            return Err(self.unexpected("a new declaration"));
        }
        Ok(Module { name, exports, imports, declarations: self.gather(declarations) })
    }

    fn module_name(&mut self) -> Parsed<Name<'a>> {
        let name = self.word(true, "a module's name")?;
        Ok(Name::plain(self.arena.alloc_str(&name.to_string()), name.span))
    }

    fn import(&mut self) -> Parsed<Import<'a>> {
        let (is_qualified, module) = (self.eat_word("qualified"), self.module_name()?);
        let alias = if self.eat_word("as") { self.module_name()?.text } else { module.text };
        Ok(Import { module, alias, is_qualified, is_hiding: self.eat_word("hiding"), entries: self.entries()? })
    }

    /// A list in parentheses, which may have spare commas.
    fn entries(&mut self) -> Parsed<Option<&'a [Entry<'a>]>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let entries = self
            .until(")", |parser| if parser.at(",") || parser.at(")") { Ok(None) } else { parser.entry().map(Some) })?;
        Ok(Some(self.slice(&Vec::from_iter(entries.iter().flatten().copied()))))
    }

    fn entry(&mut self) -> Parsed<Entry<'a>> {
        if self.eat("module") {
            return Ok(Entry::Module(self.module_name()?));
        }
        let name = self.name("a name")?;
        Ok(if !name.is_constructor() {
            Entry::Value(name)
        } else if !self.eat("(") {
            Entry::Type(name, Some(&[]))
        } else if self.eat("..") {
            self.expect(")").map(|()| Entry::Type(name, None))?
        } else {
            Entry::Type(name, Some(self.until(")", |parser| parser.name("a name"))?))
        })
    }
}
