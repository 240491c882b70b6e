//! Parses types, contexts and kinds.

use super::Extension;
use super::ast::*;
use super::cursor::{Parsed, Parser};
use super::lexer::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    fn type_node(&self, start: Span, kind: TypeKind<'a>) -> TypeExpr<'a> {
        TypeExpr { kind: self.arena.alloc(kind), span: self.since(start) }
    }

    fn applied(&self, start: Span, name: Name<'a>, arguments: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        let head = self.type_node(start, TypeKind::Con(name));
        arguments.iter().fold(head, |head, &last| self.type_node(start, TypeKind::Apply(head, last)))
    }

    pub(super) fn ty(&mut self) -> Parsed<TypeExpr<'a>> {
        self.nested(|parser| {
            let start = parser.span();
            let binders = parser.quantifier()?;
            let mut ty = parser.function_type()?;
            let mut context = &[][..];
            if parser.eat("=>") {
                (context, ty) = (parser.as_context(ty), parser.ty()?);
                // `C => D => t` is `(C, D) => t`.
                if let TypeKind::Forall(None, more, inner) = *ty.kind {
                    (context, ty) = (parser.arena.alloc_slice_copy(&[context, more].concat()), inner);
                }
            }
            Ok(if binders.is_none() && context.is_empty() {
                ty
            } else {
                parser.type_node(start, TypeKind::Forall(binders, context, ty))
            })
        })
    }

    /// `forall a b.`, if it is there.
    pub(super) fn quantifier(&mut self) -> Parsed<Option<&'a [Binder<'a>]>> {
        let start = self.span();
        if !self.eat_word("forall") {
            return Ok(None);
        }
        if !self.extensions.has(Extension::ExplicitForAll) && !self.extensions.has(Extension::GADTs) {
            let fault = self.require(Extension::RankNTypes, "`forall`", start);
            fault.map_err(|fault| fault.note("ScopedTypeVariables and ExistentialQuantification also allow it"))?;
        }
        let binders = self.binders()?;
        if self.eat_token(Token::Operator(None, ".")) { Ok(Some(binders)) } else { Err(self.unexpected("`.`")) }
    }

    pub(super) fn binders(&mut self) -> Parsed<&'a [Binder<'a>]> {
        let mut binders = Vec::new();
        while matches!(self.peek(), Token::Word(..) | Token::Fixed("(")) {
            let is_kinded = self.eat("(");
            binders.push(Binder {
                name: self.word(false, "a type variable")?,
                kind: if is_kinded { self.kind()? } else { None },
            });
            if is_kinded {
                self.expect(")")?;
            }
        }
        Ok(self.slice(&binders))
    }

    /// `:: kind`, if it is there.
    pub(super) fn kind(&mut self) -> Parsed<Option<TypeExpr<'a>>> {
        let start = self.span();
        if !self.eat("::") {
            return Ok(None);
        }
        self.require(Extension::KindSignatures, "a kind signature", start)?;
        self.ty().map(Some)
    }

    /// A context and its `=>`, if they are there.
    pub(super) fn context(&mut self) -> &'a [TypeExpr<'a>] {
        let context = self.attempt(|parser| parser.application_type().ok().filter(|_| parser.eat("=>")));
        context.map_or(&[], |ty| self.as_context(ty))
    }

    /// The parts of a tuple, or else the type itself.
    pub(super) fn as_context(&self, ty: TypeExpr<'a>) -> &'a [TypeExpr<'a>] {
        match ty.spine() {
            (TypeExpr { kind: TypeKind::Con(name), .. }, parts) if name.text.starts_with('(') => self.slice(&parts),
            _ => self.slice(&[ty]),
        }
    }

    fn function_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let left = self.application_type()?;
        if !self.eat("->") {
            return Ok(left);
        }
        let right = self.ty()?;
        Ok(self.applied(start, Name::plain("->", start), &[left, right]))
    }

    pub(super) fn application_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let mut ty = self.atomic_type()?;
        while matches!(self.peek(), Token::Word(..) | Token::Fixed("(" | "[" | "!" | "~") | Token::Operator(None, "!"))
        {
            let last = self.atomic_type()?;
            ty = self.type_node(start, TypeKind::Apply(ty, last));
        }
        Ok(ty)
    }

    pub(super) fn atomic_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let built_in = |text| Name::plain(text, start);
        if self.eat("!") || self.eat_token(Token::Operator(None, "!")) {
            let inner = self.nested(Self::atomic_type)?;
            Ok(self.type_node(start, TypeKind::Strict(inner)))
        } else if self.extensions.has(Extension::StrictData) && self.eat("~") {
            // Where fields are strict unless marked, the mark means the opposite.
            let inner = self.nested(Self::atomic_type)?;
            Ok(self.type_node(start, TypeKind::Strict(self.type_node(start, TypeKind::Strict(inner)))))
        } else if self.eat_token(Token::Operator(None, "*")) {
            Ok(self.applied(start, built_in("*"), &[]))
        } else if self.eat("[") {
            let element = if self.at("]") { None } else { Some(self.ty()?) };
            self.expect("]").map(|()| self.applied(start, built_in("[]"), element.as_slice()))
        } else if self.eat("(") {
            self.parenthesised_type(start)
        } else if self.at("~") {
            Err(Diagnostic::new(start, "equality constraints are not supported").note("a GADT can carry an equality"))
        } else {
            let name =
                self.name_if(|token, _| matches!(token, Token::Word(..))).ok_or_else(|| self.unexpected("a type"))?;
            Ok(self
                .type_node(start, if name.is_constructor() { TypeKind::Con(name) } else { TypeKind::Var(name.text) }))
        }
    }

    fn parenthesised_type(&mut self, start: Span) -> Parsed<TypeExpr<'a>> {
        if self.eat("->") {
            return self.expect(")").map(|()| self.applied(start, Name::plain("->", start), &[]));
        }
        let commas = std::iter::from_fn(|| self.eat(",").then_some(())).count();
        let parts = if commas > 0 || self.at(")") { &[] } else { self.separated(",", Self::ty)? };
        let kind = self.kind()?;
        self.expect(")")?;
        Ok(match (parts, kind) {
            (&[only], None) => only,
            (&[only], Some(kind)) => self.type_node(start, TypeKind::Kinded(only, kind)),
            _ => self.applied(start, self.tuple_name(parts.len().max(commas + 1), start)?, parts),
        })
    }
}
