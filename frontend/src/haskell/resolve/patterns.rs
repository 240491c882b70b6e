//! Translates patterns, and brings their variables into scope.

use super::Resolver;
use crate::haskell::core::{ConId, Entity, Pattern, PatternKind, VarId};
use crate::haskell::syntax::ast::{Expr, ExprKind, Item, Literal, Name, Number};
use crate::haskell::syntax::{Extension, code_points};
use kontra_cps::{Diagnostic, Span};

/// The variables that a pattern binds, read from its syntax alone.
pub(super) fn binders(pattern: Expr) -> Vec<Name> {
    let (mut pending, mut found) = (vec![pattern], Vec::new());
    while let Some(pattern) = pending.pop() {
        match *pattern.kind {
            ExprKind::Name(name) => found.extend((!name.is_constructor()).then_some(name)),
            ExprKind::As(name, inner) => {
                found.push(name);
                pending.push(inner);
            }
            ExprKind::Apply(_, parts) | ExprKind::List(parts) => pending.extend(parts.iter().rev()),
            ExprKind::Operators(items) => pending.extend(
                items
                    .iter()
                    .rev()
                    .filter_map(|item| if let Item::Operand(operand) = item { Some(operand) } else { None }),
            ),
            ExprKind::Tuple(parts) => pending.extend(parts.iter().rev().flatten()),
            ExprKind::Record(_, fields) => pending.extend(fields.iter().rev().map(|(_, field)| field)),
            ExprKind::Parenthesised(inner)
            | ExprKind::Lazy(inner)
            | ExprKind::Bang(inner)
            | ExprKind::Typed(inner, _) => pending.push(inner),
            _ => {}
        }
    }
    found
}

impl<'a> Resolver<'a, '_> {
    /// A whole pattern, which `Strict` makes strict. Its variables must differ from those made since `first`.
    pub(super) fn parameter(&mut self, expr: Expr<'a>, first: VarId) -> Pattern<'a> {
        match (self.pattern(expr, first), self.has(Extension::Strict)) {
            (Pattern { kind: PatternKind::Lazy(inner), .. }, true) => *inner,
            (pattern, true) => self.tables.pattern(expr.span, PatternKind::Bang(pattern)),
            (pattern, false) => pattern,
        }
    }

    pub(super) fn pattern(&mut self, expr: Expr<'a>, first: VarId) -> Pattern<'a> {
        let pattern = kontra_cps::support::ensure_sufficient_stack(|| self.try_pattern(expr, first));
        self.tables.report(pattern).unwrap_or_else(|| {
            // Its variables still come into scope, so that their uses are not reported too.
            binders(expr).into_iter().for_each(|name| _ = self.bind(name, self.next_variable()));
            self.wild(expr.span)
        })
    }

    fn try_pattern(&mut self, Expr { kind, span }: Expr<'a>, first: VarId) -> Result<Pattern<'a>, Diagnostic> {
        let kind = match *kind {
            ExprKind::Wildcard => PatternKind::Wild,
            ExprKind::Name(name) if name.is_constructor() => return self.constructor_pattern(span, name, &[], first),
            ExprKind::Name(name @ Name { qualifier: None, .. }) => {
                PatternKind::Bind(self.bind(name, first), self.wild(span))
            }
            ExprKind::As(name, inner) => PatternKind::Bind(self.bind(name, first), self.pattern(inner, first)),
            ExprKind::Apply(Expr { kind: &ExprKind::Name(name), .. }, fields) if name.is_constructor() => {
                return self.constructor_pattern(span, name, fields, first);
            }
            ExprKind::Literal(Literal::Char(code)) => PatternKind::Char(code),
            ExprKind::Literal(Literal::Number(number)) => PatternKind::Number(number, &[]),
            ExprKind::Literal(Literal::String(bytes)) => {
                let characters: Vec<_> =
                    code_points(bytes).map(|code| self.tables.pattern(span, PatternKind::Char(code))).collect();
                return Ok(self.list_pattern(span, &characters));
            }
            ExprKind::Operators(&[Item::Negate(_), Item::Operand(operand)]) => match *operand.kind {
                ExprKind::Literal(Literal::Number(number)) => {
                    PatternKind::Number(Number { negative: true, ..number }, &[])
                }
                _ => return Err(Diagnostic::new(span, "in a pattern, only a number can be negated")),
            },
            ExprKind::Operators(items) => {
                let grouped = self.group_operators(items);
                return self.try_pattern(grouped, first);
            }
            ExprKind::Parenthesised(inner) => return Ok(self.pattern(inner, first)),
            ExprKind::Tuple(parts) if parts.iter().all(Option::is_some) => {
                let (data, fields) = (self.tables.tuple(parts.len()), self.patterns(parts.iter().flatten(), first));
                return Ok(self.con_pattern(self.tables[data].constructors[0], span, &fields));
            }
            ExprKind::List(elements) => {
                let elements = self.patterns(elements, first);
                return Ok(self.list_pattern(span, &elements));
            }
            ExprKind::Record(Expr { kind: &ExprKind::Name(name), .. }, fields) if name.is_constructor() => {
                let con = self.constructor(name)?;
                let fields = self.by_position(con, fields)?;
                let fields: Vec<_> = fields
                    .into_iter()
                    .map(|field| field.map_or(self.wild(span), |field| self.pattern(field, first)))
                    .collect();
                return Ok(self.con_pattern(con, span, &fields));
            }
            ExprKind::Lazy(inner) => PatternKind::Lazy(self.pattern(inner, first)),
            ExprKind::Bang(inner) => PatternKind::Bang(self.pattern(inner, first)),
            ExprKind::Typed(inner, ty) => {
                self.tables[self.module].extensions.require(
                    Extension::ScopedTypeVariables,
                    "a signature in a pattern",
                    span,
                )?;
                PatternKind::Typed(self.pattern(inner, first), ty)
            }
            _ => {
                return Err(Diagnostic::new(span, "this is not a pattern")
                    .note("a pattern is made of constructors, literals and variables"));
            }
        };
        Ok(self.tables.pattern(span, kind))
    }

    fn patterns<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr<'a>>, first: VarId) -> Vec<Pattern<'a>>
    where
        'a: 'e,
    {
        exprs.into_iter().map(|&expr| self.pattern(expr, first)).collect()
    }

    pub(super) fn constructor(&mut self, name: Name<'a>) -> Result<ConId, Diagnostic> {
        let Entity::Con(con) = self.lookup(name)? else { unreachable!("its name is a constructor's") };
        Ok(con)
    }

    fn constructor_pattern(
        &mut self,
        span: Span,
        name: Name<'a>,
        fields: &[Expr<'a>],
        first: VarId,
    ) -> Result<Pattern<'a>, Diagnostic> {
        let con = self.constructor(name)?;
        let (wanted, given) = (self.tables[con].is_strict.len(), fields.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(Diagnostic::new(
                span,
                format!("the constructor `{name}` has {wanted} field{plural}, but this pattern gives it {given}"),
            ));
        }
        let fields = self.patterns(fields, first);
        Ok(self.con_pattern(con, span, &fields))
    }

    fn list_pattern(&self, span: Span, elements: &[Pattern<'a>]) -> Pattern<'a> {
        let nil = self.con_pattern(self.tables.known_con("[]"), span, &[]);
        elements
            .iter()
            .rfold(nil, |rest, &element| self.con_pattern(self.tables.known_con(":"), span, &[element, rest]))
    }
}
