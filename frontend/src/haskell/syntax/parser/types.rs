//! Parses types, contexts and kinds. Contexts and kinds are parsed as types.
//!
//! ```text
//! type          = [forall binders .] (function type [=> type] | braces => type)
//! braces        = { (name :: type | application), … }
//! function type = operator type [-> type]
//! operator type = application {operator application}
//! application   = atomic type {atomic type}
//! atomic type   = name | * | _ | literal | parentheses | brackets | 'promoted | !atomic type | ~atomic type
//! ```

use super::names::NameClass;
use super::{Owner, Parsed, Parser};
use crate::haskell::syntax::ast::{Binder, Literal, Name, Number, TypeExpr, TypeKind};
use crate::haskell::syntax::token::Token;
use crate::haskell::syntax::{Extension, is_symbol};
use kontra_cps::{Diagnostic, Span};

/// What a declaration of a type or a class starts with.
pub(super) struct DeclarationHead<'a> {
    pub(super) name: Name<'a>,
    pub(super) parameters: &'a [Binder<'a>],
}

impl<'a> Parser<'a> {
    /// A node that reaches from `start` to the last token that was taken.
    fn type_node(&self, start: Span, kind: TypeKind<'a>) -> TypeExpr<'a> {
        TypeExpr { kind: self.arena.alloc(kind), span: self.span_from(start) }
    }

    /// The nodes for a type that has syntax of its own, such as `[a]`, as a constructor with arguments.
    fn built_in_type(&self, start: Span, constructor: Name<'a>, arguments: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        self.applied_type(start, TypeKind::Con(constructor), arguments)
    }

    fn applied_type(&self, start: Span, head: TypeKind<'a>, arguments: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        let mut ty = self.type_node(start, head);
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

    /// `T a b`, `(+) a b`, `a + b` or `(a + b) c`. `wanted` describes the name.
    pub(super) fn declaration_head(&mut self, wanted: &str) -> Parsed<DeclarationHead<'a>> {
        let is_infix = matches!(self.tokens.ahead(1), Token::Operator { .. } | Token::Backquote);
        if !is_infix && !self.at(Token::LeftParen) {
            let name = self.identifier_of(NameClass::Constructor, wanted)?;
            return Ok(DeclarationHead { name, parameters: self.binders()? });
        }

        let (head, arguments) = self.operator_type()?.spine();
        let TypeKind::Con(name) = *head.kind else {
            return Err(Diagnostic::new(head.span, format!("expected {wanted}")));
        };
        let is_built_in = name.text.starts_with(['(', '[']) || matches!(name.text, "->" | "~" | ":");
        if is_built_in && self.owner != Owner::Library {
            return Err(Diagnostic::new(head.span, format!("`{name}` is built in, and cannot be declared")));
        }
        if !name.text.starts_with(char::is_alphabetic) {
            self.extensions.require(Extension::TypeOperators, "declaring an operator as a type", name.span)?;
        }
        let parameters: Vec<_> = arguments.into_iter().map(as_binder).collect::<Parsed<_>>()?;
        Ok(DeclarationHead { name, parameters: self.slice(&parameters) })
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
            let context = parser.operator_type().ok()?;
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
        let parameter = self.operator_type()?;
        if !self.eat(Token::RightArrow) {
            return Ok(parameter);
        }
        let result = self.ty()?;
        Ok(self.built_in_type(start, Name::plain("->", start), &[parameter, result]))
    }

    /// Parses applications with operators between them. Their fixities are not known yet.
    fn operator_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let first = self.type_application()?;
        let mut rest = Vec::new();
        while let Some(operator) = self.optional_type_operator()? {
            rest.push(operator);
            rest.push(self.type_application()?);
        }
        Ok(match rest[..] {
            [] => first,
            [operator, second] => {
                let partial = self.type_node(start, TypeKind::Apply(operator, first));
                self.type_node(start, TypeKind::Apply(partial, second))
            }
            _ => self.type_node(start, TypeKind::Operators(self.slice(&[&[first], &rest[..]].concat()))),
        })
    }

    /// `+`, `~`, `` `T` ``, `` `f` `` or `':`
    fn optional_type_operator(&mut self) -> Parsed<Option<TypeExpr<'a>>> {
        let start = self.span();
        if self.eat(Token::Tilde) {
            return Ok(Some(self.built_in_type(start, Name::plain("~", start), &[])));
        }
        let is_promoted = self.eat_tick()?;
        let Some(name) = self.optional_operator()? else {
            return if is_promoted { Err(self.unexpected("an operator")) } else { Ok(None) };
        };
        self.extensions.require(Extension::TypeOperators, "an operator in a type", name.span)?;
        let kind = if is_promoted { TypeKind::Promoted(name) } else { named_type(name)? };
        Ok(Some(self.type_node(start, kind)))
    }

    fn eat_tick(&mut self) -> Parsed<bool> {
        if self.at(Token::Tick) {
            self.extensions.require(Extension::DataKinds, "a promoted constructor", self.span())?;
        }
        Ok(self.eat(Token::Tick))
    }

    /// Whether the next token, which follows an atomic type, starts another.
    pub(super) fn at_type_argument(&mut self) -> bool {
        match self.peek() {
            Token::Identifier { .. } | Token::LeftParen | Token::LeftBracket | Token::Underscore => true,
            Token::Literal(_) | Token::Bang | Token::Operator { qualifier: None, text: "!" } => true,
            Token::Operator { qualifier: None, text: "*" } => self.extensions.has(Extension::StarIsType),
            Token::Tick => !matches!(self.tokens.ahead(1), Token::Operator { .. } | Token::Backquote),
            Token::Tilde => self.at_prefix_operator(),
            _ => false,
        }
    }

    /// Whether the next token stands apart from the one before it, and touches the one after it.
    fn at_prefix_operator(&mut self) -> bool {
        let place = self.span().range();
        let is_apart = self.tokens.previous_span().range().end < place.start;
        let checkpoint = self.tokens.checkpoint();
        self.advance();
        let touches_next = self.span().range().start == place.end;
        self.tokens.rewind(checkpoint);
        is_apart && touches_next
    }

    /// Parses an atomic type and any arguments that follow it.
    pub(super) fn type_application(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        let mut ty = self.atomic_type()?;
        // No type keeps a kind as an argument, so one that is written after `@` is dropped.
        while self.eat(Token::TypeAt) {
            self.atomic_type()?;
        }
        while self.at_type_argument() {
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
            Token::Tilde => {
                self.extensions.require(Extension::StrictData, "a field that is marked lazy", start)?;
                self.advance();
                let inner = self.nested(Self::atomic_type)?;
                Ok(self.type_node(start, TypeKind::Lazy(inner)))
            }
            Token::Operator { qualifier: None, text: "*" } => {
                self.extensions.require(Extension::StarIsType, "`*` as a kind", start)?;
                self.advance();
                Ok(self.built_in_type(start, Name::plain("*", start), &[]))
            }
            Token::Underscore => {
                self.advance();
                Ok(self.type_node(start, TypeKind::Wildcard))
            }
            Token::Literal(
                literal @ (Literal::String(_) | Literal::Number(Number { exponent: None, negative: false, .. })),
            ) => {
                self.extensions.require(Extension::DataKinds, "a literal in a type", start)?;
                self.advance();
                Ok(self.type_node(start, TypeKind::Literal(literal)))
            }
            Token::Tick => self.promoted_type(),
            Token::LeftBracket => self.type_in_brackets(),
            Token::LeftParen => self.type_in_parentheses(),
            _ => {
                let name = self.identifier("a type")?;
                Ok(self.type_node(start, named_type(name)?))
            }
        }
    }

    /// `'C`, `'(:+)`, `'[types]` or `'(types)`
    fn promoted_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        self.eat_tick()?;
        if self.eat(Token::LeftBracket) {
            let elements = self.list_until(Token::RightBracket, Self::kinded_type)?;
            return Ok(self.promoted_list(start, elements));
        }
        let (head, parts) = self.nested(Self::atomic_type)?.spine();
        match *head.kind {
            TypeKind::Con(name) if name.is_constructor() => {
                Ok(self.applied_type(start, TypeKind::Promoted(name), &parts))
            }
            _ => Err(Diagnostic::new(self.span_from(start), "only a constructor, a list or a tuple can be promoted")),
        }
    }

    fn promoted_list(&self, start: Span, elements: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        let mut list = self.type_node(start, TypeKind::Promoted(Name::plain("[]", start)));
        for &element in elements.iter().rev() {
            list = self.applied_type(start, TypeKind::Promoted(Name::plain(":", start)), &[element, list]);
        }
        list
    }

    /// `type [:: kind]`
    pub(super) fn kinded_type(&mut self) -> Parsed<TypeExpr<'a>> {
        let ty = self.ty()?;
        match self.optional_kind_signature()? {
            Some(kind) => Ok(self.type_node(ty.span, TypeKind::Kinded(ty, kind))),
            None => Ok(ty),
        }
    }

    /// `[]`, `[type]`, or a promoted list of two or more types, which needs no tick.
    fn type_in_brackets(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        self.expect(Token::LeftBracket)?;
        let elements = self.list_until(Token::RightBracket, Self::kinded_type)?;
        if elements.len() < 2 {
            return Ok(self.built_in_type(start, Name::plain("[]", start), elements));
        }
        self.extensions.require(Extension::DataKinds, "a list of types", self.span_from(start))?;
        Ok(self.promoted_list(start, elements))
    }

    /// `(->)`, `(+)`, `()`, `(,)`, `(type)` or `(type, type)`
    fn type_in_parentheses(&mut self) -> Parsed<TypeExpr<'a>> {
        let start = self.span();
        self.expect(Token::LeftParen)?;
        if let Some(operator) = self.attempt(Self::operator_before_parenthesis) {
            self.expect(Token::RightParen)?;
            return Ok(self.built_in_type(start, operator, &[]));
        }

        // A tuple's constructor has only commas, and any other type has parts.
        let mut commas = 0;
        let mut parts: &[_] = &[];
        if matches!(self.peek(), Token::Comma | Token::RightParen) {
            while self.eat(Token::Comma) {
                commas += 1;
            }
        } else {
            parts = self.separated(Token::Comma, Self::kinded_type)?;
            commas = parts.len() - 1;
        }
        self.expect(Token::RightParen)?;

        if let &[only] = parts {
            return Ok(only);
        }
        let constructor = self.tuple_constructor(commas, start)?;
        Ok(self.built_in_type(start, constructor, parts))
    }

    fn operator_before_parenthesis(&mut self) -> Option<Name<'a>> {
        let span = self.span();
        let name = match self.peek() {
            Token::RightArrow => Name::plain("->", span),
            Token::Tilde => Name::plain("~", span),
            Token::Operator { qualifier, text } => Name { qualifier, text, span },
            _ => return None,
        };
        self.advance();
        if self.at(Token::RightParen) { Some(name) } else { None }
    }
}

fn type_variable(name: Name) -> Parsed<Name> {
    if name.qualifier.is_some() {
        return Err(Diagnostic::new(name.span, format!("a type variable cannot be qualified, as `{name}` is")));
    }
    Ok(name)
}

/// In a type, every operator that is made of symbols is a constructor.
fn named_type(name: Name) -> Parsed<TypeKind> {
    let is_variable = !name.is_constructor() && !name.text.starts_with(is_symbol);
    Ok(if is_variable { TypeKind::Var(type_variable(name)?.text) } else { TypeKind::Con(name) })
}

/// Reads an argument in the head of a declaration as a parameter.
fn as_binder(argument: TypeExpr) -> Parsed<Binder> {
    let (variable, kind) = match *argument.kind {
        TypeKind::Kinded(inner, kind) => (inner, Some(kind)),
        _ => (argument, None),
    };
    match *variable.kind {
        TypeKind::Var(text) => Ok(Binder { name: Name::plain(text, variable.span), kind }),
        _ => Err(Diagnostic::new(argument.span, "a parameter must be a type variable")),
    }
}
