//! The rows of a matrix of patterns.

use crate::haskell::core::{ConId, Pattern, PatternKind};
use crate::haskell::syntax::ast::Number;

/// What a pattern tests for first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Head<'a> {
    Con(ConId),
    Char(u32),
    Number(Number<'a>),
}

/// The patterns still to match, the next one last. `None` is a wildcard.
pub(super) type Row<'a> = Vec<Option<Pattern<'a>>>;

/// The head and the fields of a row's next pattern, unless that may match anything.
fn next_test<'a>(row: &Row<'a>) -> Option<(Head<'a>, &'a [Pattern<'a>])> {
    let mut pattern = (*row.last()?)?;
    loop {
        pattern = match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) | PatternKind::View(..) => return None,
            PatternKind::Con(con, _, fields) => return Some((Head::Con(con), fields)),
            PatternKind::Char(code) => return Some((Head::Char(code), &[])),
            PatternKind::Number(number, _) => return Some((Head::Number(number), &[])),
            PatternKind::Bind(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::Typed(inner, _)
            | PatternKind::Cast(inner, _) => inner,
        };
    }
}

pub(super) fn next_head<'a>(row: &Row<'a>) -> Option<Head<'a>> {
    next_test(row).map(|(head, _)| head)
}

/// What is left of a row for a value with a head and so many fields, if the row can match it. With no head, the value
/// is one that no row tests for.
pub(super) fn specialise<'a>(row: &Row<'a>, head: Option<Head<'a>>, arity: usize) -> Option<Row<'a>> {
    let (_, rest) = row.split_last()?;
    match next_test(row) {
        None => Some(rest.iter().copied().chain(std::iter::repeat_n(None, arity)).collect()),
        Some((own, fields)) if Some(own) == head => {
            Some(rest.iter().copied().chain(fields.iter().rev().copied().map(Some)).collect())
        }
        Some(_) => None,
    }
}
