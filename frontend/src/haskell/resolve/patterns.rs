//! Reads expressions as patterns, and brings their variables into scope.

use super::Resolver;
use super::binders::bound_names;
use super::labels::wildcard_fields;
use super::scopes::BindingSite;
use crate::haskell::core::{Checked, Pattern, PatternKind, Term};
use crate::haskell::syntax::ast::{ChainItem, Expr, ExprKind, FieldBinding, Literal, Name, Number};
use crate::haskell::syntax::{Extension, code_points};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

impl<'a> Resolver<'a, '_> {
    /// An outermost pattern that has no others beside it, such as the one before a `<-`.
    pub(super) fn lone_pattern(&mut self, expr: Expr<'a>) -> Pattern<'a> {
        let site = self.new_binding_site();
        self.outermost_pattern(expr, site)
    }

    /// A pattern that is not part of another. Under `Strict`, `p` means `!p` and `~p` means `p`.
    pub(super) fn outermost_pattern(&mut self, expr: Expr<'a>, site: BindingSite) -> Pattern<'a> {
        let pattern = self.pattern(expr, site);
        if !self.has(Extension::Strict) {
            return pattern;
        }
        match *pattern.kind {
            PatternKind::Lazy(inner) => inner,
            _ => self.tables.pattern(expr.span, PatternKind::Bang(pattern)),
        }
    }

    fn pattern(&mut self, expr: Expr<'a>, site: BindingSite) -> Pattern<'a> {
        match ensure_sufficient_stack(|| self.translate_pattern(expr, site)) {
            Ok(pattern) => pattern,
            Err(fault) => {
                self.tables.errors.push(fault);
                // Its variables still come into scope, each at a site of its own, so that they cause no more errors.
                for name in bound_names(self.tables, self.module, expr) {
                    let own_site = self.new_binding_site();
                    self.bind(name, own_site);
                }
                self.wildcard(expr.span)
            }
        }
    }

    fn patterns(&mut self, exprs: impl IntoIterator<Item = Expr<'a>>, site: BindingSite) -> Vec<Pattern<'a>> {
        exprs.into_iter().map(|expr| self.pattern(expr, site)).collect()
    }

    /// Fails only for a fault in the outermost form, and before it has bound anything.
    fn translate_pattern(&mut self, Expr { kind, span }: Expr<'a>, site: BindingSite) -> Checked<Pattern<'a>> {
        let pattern = match *kind {
            ExprKind::Wildcard => self.wildcard(span),
            ExprKind::Parenthesised(inner) => self.pattern(inner, site),
            ExprKind::Literal(Literal::String(_)) if self.has(Extension::OverloadedStrings) => {
                let string = self.expression(Expr { kind, span });
                let equal = self.constructor_pattern(self.tables.known_con("True"), span, &[]);
                self.view(span, equal, |this, value| this.call_library("==", span, &[value, string]))
            }
            ExprKind::View(function, inner) => {
                // The function goes first, because it sees only the variables to its left.
                let function = self.expression(function);
                let inner = self.pattern(inner, site);
                self.view(span, inner, |this, value| this.apply(function.span, function, &[value]))
            }
            ExprKind::Literal(literal) => self.literal_pattern(span, literal),
            ExprKind::Name(name) if name.is_constructor() => self.positional_pattern(span, name, &[], site)?,
            ExprKind::Name(name) if name.qualifier.is_none() => {
                let var = self.bind(name, site);
                self.tables.pattern(span, PatternKind::Bind(var, self.wildcard(span)))
            }
            ExprKind::As(name, inner) => {
                let var = self.bind(name, site);
                let inner = self.pattern(inner, site);
                self.tables.pattern(span, PatternKind::Bind(var, inner))
            }
            ExprKind::Apply(head, fields) if let Some(name) = head.as_constructor() => {
                self.positional_pattern(span, name, fields, site)?
            }
            ExprKind::Record { subject, fields } if let Some(name) = subject.as_constructor() => {
                let implied = wildcard_fields(self.tables, self.module, subject, fields);
                self.record_pattern(span, name, &[fields.named, &implied].concat(), site)?
            }
            ExprKind::Operators(&[ChainItem::Negate(_), ChainItem::Operand(operand)]) => {
                let ExprKind::Literal(Literal::Number(number)) = *operand.kind else {
                    return Err(Diagnostic::new(span, "in a pattern, only a number can be negated"));
                };
                self.literal_pattern(span, Literal::Number(Number { negative: !number.negative, ..number }))
            }
            ExprKind::Operators(chain) => {
                let grouped = self.group_operators(chain);
                self.translate_pattern(grouped, site)?
            }
            ExprKind::Tuple(parts) if parts.iter().all(Option::is_some) => {
                let con = self.tuple_constructor(parts.len());
                let fields = self.patterns(parts.iter().flatten().copied(), site);
                self.constructor_pattern(con, span, &fields)
            }
            ExprKind::List(elements) => {
                let elements = self.patterns(elements.iter().copied(), site);
                self.list_pattern(span, &elements)
            }
            ExprKind::Lazy(inner) => {
                let inner = self.pattern(inner, site);
                self.tables.pattern(span, PatternKind::Lazy(inner))
            }
            ExprKind::Bang(inner) => {
                let inner = self.pattern(inner, site);
                self.tables.pattern(span, PatternKind::Bang(inner))
            }
            ExprKind::Typed(inner, ty) => {
                self.require(Extension::ScopedTypeVariables, "a signature in a pattern", span)?;
                let inner = self.pattern(inner, site);
                self.tables.pattern(span, PatternKind::Typed(inner, ty))
            }
            _ => {
                if let ExprKind::Apply(head, _) = *kind
                    && let ExprKind::Name(Name { text: word @ ("rec" | "mdo"), .. }) = *head.kind
                {
                    self.require(Extension::RecursiveDo, &format!("`{word}`"), head.span)?;
                }
                let fault = Diagnostic::new(span, "this is not a pattern");
                let fault = fault.note("a pattern is made of constructors, literals and variables");
                if let ExprKind::Apply(..) = kind {
                    return Err(fault.note("a parameter that uses `:` needs parentheses, as in `f (x : xs) = …`"));
                }
                return Err(fault);
            }
        };
        Ok(pattern)
    }

    /// The pattern that matches `inner` against what `look` makes of the value.
    pub(super) fn view(
        &mut self,
        span: Span,
        inner: Pattern<'a>,
        look: impl FnOnce(&mut Self, Term<'a>) -> Term<'a>,
    ) -> Pattern<'a> {
        let var = self.tables.local("", span);
        let value = self.use_variable(var, span);
        let term = look(self, value);
        self.tables.pattern(span, PatternKind::View(var, term, inner))
    }

    /// A string becomes a list of characters.
    fn literal_pattern(&self, span: Span, literal: Literal<'a>) -> Pattern<'a> {
        let character = |code| self.tables.pattern(span, PatternKind::Char(code));
        match literal {
            Literal::Number(number) => self.tables.pattern(span, PatternKind::Number(number, &[])),
            Literal::Char(code) => character(code),
            Literal::String(bytes) => {
                let characters: Vec<_> = code_points(bytes).map(character).collect();
                self.list_pattern(span, &characters)
            }
        }
    }

    fn list_pattern(&self, span: Span, elements: &[Pattern<'a>]) -> Pattern<'a> {
        let mut list = self.constructor_pattern(self.tables.known_con("[]"), span, &[]);
        for &element in elements.iter().rev() {
            list = self.constructor_pattern(self.tables.known_con(":"), span, &[element, list]);
        }
        list
    }

    /// `C p q`
    fn positional_pattern(
        &mut self,
        span: Span,
        name: Name<'a>,
        fields: &[Expr<'a>],
        site: BindingSite,
    ) -> Checked<Pattern<'a>> {
        let con = self.lookup_constructor(name)?;
        let arity = self.tables[con].arity();
        let given = fields.len();
        if given != arity {
            let plural = if arity == 1 { "" } else { "s" };
            let message =
                format!("the constructor `{name}` has {arity} field{plural}, but this pattern gives it {given}");
            let fault = Diagnostic::new(span, message);
            if given == 0 {
                return Err(fault.note(format!("a constructor and its fields go in parentheses, as in `({name} …)`")));
            }
            return Err(fault);
        }
        let fields = self.patterns(fields.iter().copied(), site);
        Ok(self.match_named(con, span, &fields))
    }

    /// `C {label = p}`. The fields that are not named match anything.
    fn record_pattern(
        &mut self,
        span: Span,
        name: Name<'a>,
        fields: &[FieldBinding<'a>],
        site: BindingSite,
    ) -> Checked<Pattern<'a>> {
        let con = self.lookup_constructor(name)?;
        let mut patterns = Vec::new();
        for field in self.fields_by_position(con, fields)? {
            patterns.push(match field {
                Some(written) => self.pattern(written, site),
                None => self.wildcard(span),
            });
        }
        Ok(self.match_named(con, span, &patterns))
    }
}
