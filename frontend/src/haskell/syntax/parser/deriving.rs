//! Parses what asks for derived instances: the clauses of a data type, and standalone declarations.

use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Decl, Deriving, Strategy};
use crate::haskell::syntax::token::Token;

impl<'a> Parser<'a> {
    /// Adds to `entries` the classes of each `deriving [strategy] classes [via type]` that comes next.
    pub(super) fn deriving_clauses(&mut self, entries: &mut Vec<Deriving<'a>>) -> Parsed<()> {
        while self.at(Token::Deriving) {
            if !entries.is_empty() {
                self.extensions.require(Extension::DerivingStrategies, "a second `deriving` clause", self.span())?;
            }
            self.advance();
            let mut strategy = self.optional_strategy()?;
            let classes = self.atomic_type()?;
            if strategy.is_none() {
                strategy = self.optional_via()?;
            }
            entries.extend(self.tuple_parts(classes).iter().map(|&head| Deriving { strategy, head }));
        }
        Ok(())
    }

    /// `deriving [strategy | via type] instance [pragma] [context =>] C types`
    pub(super) fn standalone_deriving(&mut self) -> Parsed<Decl<'a>> {
        let keyword = self.span();
        self.expect(Token::Deriving)?;
        let strategy = match self.optional_via()? {
            None => self.optional_strategy()?,
            via => via,
        };
        self.expect(Token::Instance)?;
        self.extensions.require(Extension::StandaloneDeriving, "`deriving instance`", keyword)?;
        let overlap = self.optional_overlap_pragma();
        let head = self.ty()?;
        Ok(Decl::DerivedInstance { overlap, deriving: Deriving { strategy, head } })
    }

    fn optional_strategy(&mut self) -> Parsed<Option<Strategy<'a>>> {
        let strategy = match self.peek() {
            Token::Identifier { qualifier: None, text: "stock" } => Strategy::Stock,
            Token::Identifier { qualifier: None, text: "anyclass" } => Strategy::AnyClass,
            Token::Newtype => Strategy::Newtype,
            _ => return Ok(None),
        };
        self.extensions.require(Extension::DerivingStrategies, "a strategy for deriving", self.span())?;
        self.advance();
        Ok(Some(strategy))
    }

    fn optional_via(&mut self) -> Parsed<Option<Strategy<'a>>> {
        let keyword = self.span();
        if !self.eat_contextual_keyword("via") {
            return Ok(None);
        }
        self.extensions.require(Extension::DerivingVia, "`via`", keyword)?;
        Ok(Some(Strategy::Via(self.kinded_type()?)))
    }
}
