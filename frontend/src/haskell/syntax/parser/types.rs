//! Parses types, contexts and kinds. Contexts and kinds are parsed as types.
//!
//! ```text
//! type          = [forall binders .] (function type [=> type] | braces => type)
//! braces        = { (name :: type | application), … }
//! function type = application [-> type]
//! application   = atomic type {atomic type}
//! atomic type   = name | * | parentheses | brackets | !atomic type | ~atomic type
//! ```

use super::names::NameClass;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Binder, Name, TypeExpr, TypeKind};
use crate::haskell::syntax::token::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    /// A node that reaches from `start` to the last token that was taken.
    fn type_node(&self, start: Span, kind: TypeKind<'a>) -> TypeExpr<'a> {
        TypeExpr { kind: self.arena.alloc(kind), span: self.span_from(start) }
    }

    /// The nodes for a type that has syntax of its own, such as `[a]`, as a constructor with arguments.
    fn built_in_type(&self, start: Span, constructor: Name<'a>, arguments: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        let mut ty = self.type_node(start, TypeKind::Con(constructor));
        for &argument in arguments {
            ty = self.type_node(start, TypeKind::Apply(ty, argument));
        }
        ty
    }

    // Quantifiers and contexts

    pub(super) fn ty(&mut self) -> Parsed<TypeExpr<'a>> {
        self.nested(Self::quantified_type)
    }

    fn quantified_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let binders = self.optional_forall()?;
        let mut context;
        if self.at(Token::LeftBrace) {
            context = self.record_braces(Self::constraint_in_braces)?;
            self.expect(Token::DoubleArrow)?;
        } else {
            // Only the arrow shows that what has been read is a context.
            let first = self.function_type()?;
            if !self.eat(Token::DoubleArrow) {
                return Ok(self.quantified(start, binders, &[], first));
            }
            context = self.tuple_parts(first);
        }
        let mut body = self.ty()?;

        // `C => D => t` is `(C, D) => t`.
        if let TypeKind::Forall { binders: None, context: inner_context, body: inner_body } = *body.kind {
            context = self.slice(&[context, inner_context].concat());
            body = inner_body;
        }
        Ok(self.quantified(start, binders, context, body))
    }

    /// The node for `forall binders. context => body`, which is the body alone if there is nothing else.
    fn quantified(
        &self,
        start: Span,
        binders: Option<&'a [Binder<'a>]>,
        context: &'a [TypeExpr<'a>],
        body: TypeExpr<'a>,
    ) -> TypeExpr<'a> {
        if binders.is_none() && context.is_empty() {
            return body;
        }
        self.type_node(start, TypeKind::Forall { binders, context, body })
    }

    /// `name :: type` for an overloaded name, or a class constraint.
    fn constraint_in_braces(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let name = self.attempt(|parser| {
            let name = parser.prefix_name("a name").ok()?;
            if parser.eat(Token::DoubleColon) { Some(name) } else { None }
        });
        let Some(name) = name else { return self.type_application() };
        let ty = self.ty()?;
        Ok(self.type_node(start, TypeKind::Overloaded(name, ty)))
    }

    /// `[forall binders .]`
    pub(super) fn optional_forall(&mut self) -> Parsed<Option<&'a [Binder<'a>]>> {
        let keyword = self.span();
        if !self.eat_contextual_keyword("forall") {
            return Ok(None);
        }
        if !self.extensions.has(Extension::ExplicitForAll) && !self.extensions.has(Extension::GADTs) {
            // The error names the extensions that people usually want, each of which implies `ExplicitForAll`.
            let error = Extension::RankNTypes.missing("`forall`", keyword);
            return Err(error.note("ScopedTypeVariables and ExistentialQuantification also allow it"));
        }
        let binders = self.binders()?;
        if !self.eat(Token::operator(".")) {
            return Err(self.unexpected("`.`"));
        }
        Ok(Some(binders))
    }

    /// Parses any number of `a` and `(a :: kind)`.
    pub(super) fn binders(&mut self) -> Parsed<&'a [Binder<'a>]> {
        let mut binders = Vec::new();
        while matches!(self.peek(), Token::Identifier { .. } | Token::LeftParen) {
            let is_parenthesised = self.eat(Token::LeftParen);
            let name = type_variable(self.identifier_of(NameClass::Variable, "a type variable")?)?;
            let mut kind = None;
            if is_parenthesised {
                kind = self.optional_kind_signature()?;
                self.expect(Token::RightParen)?;
            }
            binders.push(Binder { name, kind });
        }
        Ok(self.slice(&binders))
    }

    /// `[:: kind]`
    pub(super) fn optional_kind_signature(&mut self) -> Parsed<Option<TypeExpr<'a>>> {
        let start = self.span();
        if !self.eat(Token::DoubleColon) {
            return Ok(None);
        }
        self.extensions.require(Extension::KindSignatures, "a kind signature", start)?;
        Ok(Some(self.ty()?))
    }

    /// Parses `[context =>]` at the head of a declaration or a constructor, where what follows need not be a type.
    pub(super) fn optional_context(&mut self) -> &'a [TypeExpr<'a>] {
        let context = self.attempt(|parser| {
            let context = parser.type_application().ok()?;
            if parser.eat(Token::DoubleArrow) { Some(context) } else { None }
        });
        match context {
            Some(context) => self.tuple_parts(context),
            None => &[],
        }
    }

    /// Reads `()`, `C a` or `(C a, D b)` as a list: the parts of a tuple, or else the type alone.
    pub(super) fn tuple_parts(&self, ty: TypeExpr<'a>) -> &'a [TypeExpr<'a>] {
        let (head, arguments) = ty.spine();
        match head.kind {
            TypeKind::Con(name) if name.text.starts_with('(') => self.slice(&arguments),
            _ => self.slice(&[ty]),
        }
    }

    // Arrows, applications and atoms

    fn function_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let parameter = self.type_application()?;
        if !self.eat(Token::RightArrow) {
            return Ok(parameter);
        }
        let result = self.ty()?;
        Ok(self.built_in_type(start, Name::plain("->", start), &[parameter, result]))
    }

    /// Parses an atomic type and any arguments that follow it.
    pub(super) fn type_application(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let mut ty = self.atomic_type()?;
        while starts_type_argument(self.peek()) {
            let argument = self.atomic_type()?;
            ty = self.type_node(start, TypeKind::Apply(ty, argument));
        }
        Ok(ty)
    }

    pub(super) fn atomic_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        match self.peek() {
            Token::Bang | Token::Operator { qualifier: None, text: "!" } => {
                self.advance();
                let inner = self.nested(Self::atomic_type)?;
                Ok(self.type_node(start, TypeKind::Strict(inner)))
            }
            Token::Tilde if self.extensions.has(Extension::StrictData) => {
                self.advance();
                let inner = self.nested(Self::atomic_type)?;
                Ok(self.type_node(start, TypeKind::Lazy(inner)))
            }
            Token::Tilde => {
                let error = Diagnostic::new(start, "equality constraints are not supported");
                Err(error.note("a GADT can carry an equality"))
            }
            Token::Operator { qualifier: None, text: "*" } => {
                self.advance();
                Ok(self.built_in_type(start, Name::plain("*", start), &[]))
            }
            Token::LeftBracket => self.type_in_brackets(),
            Token::LeftParen => self.type_in_parentheses(),
            _ => {
                let name = self.identifier("a type")?;
                let kind =
                    if name.is_constructor() { TypeKind::Con(name) } else { TypeKind::Var(type_variable(name)?.text) };
                Ok(self.type_node(start, kind))
            }
        }
    }

    /// `[]` or `[type]`
    fn type_in_brackets(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        self.expect(Token::LeftBracket)?;
        let element = if self.at(Token::RightBracket) { None } else { Some(self.ty()?) };
        self.expect(Token::RightBracket)?;
        Ok(self.built_in_type(start, Name::plain("[]", start), element.as_slice()))
    }

    /// `(->)`, `()`, `(,)`, `(type)`, `(type :: kind)` or `(type, type)`
    fn type_in_parentheses(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        self.expect(Token::LeftParen)?;
        if self.eat(Token::RightArrow) {
            self.expect(Token::RightParen)?;
            return Ok(self.built_in_type(start, Name::plain("->", start), &[]));
        }

        // A tuple's constructor has only commas, and any other type has parts.
        let mut commas = 0;
        let mut parts: &[_] = &[];
        if matches!(self.peek(), Token::Comma | Token::RightParen) {
            while self.eat(Token::Comma) {
                commas += 1;
            }
        } else {
            parts = self.separated(Token::Comma, Self::ty)?;
            commas = parts.len() - 1;
        }
        let kind = self.optional_kind_signature()?;
        self.expect(Token::RightParen)?;

        let &[only] = parts else {
            let constructor = self.tuple_constructor(commas, start)?;
            return Ok(self.built_in_type(start, constructor, parts));
        };
        match kind {
            Some(kind) => Ok(self.type_node(start, TypeKind::Kinded(only, kind))),
            None => Ok(only),
        }
    }
}

fn type_variable(name: Name) -> Parsed<Name> {
    if name.qualifier.is_some() {
        return Err(Diagnostic::new(name.span, format!("a type variable cannot be qualified, as `{name}` is")));
    }
    Ok(name)
}

/// Whether a token that follows an atomic type starts another.
pub(super) fn starts_type_argument(token: Token) -> bool {
    matches!(
        token,
        Token::Identifier { .. }
            | Token::LeftParen
            | Token::LeftBracket
            | Token::Bang
            | Token::Operator { qualifier: None, text: "!" }
            | Token::Tilde
    )
}
