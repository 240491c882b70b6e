//! Finds the variables that a pattern or a statement binds, before it is translated.

use super::labels::wildcard_fields;
use crate::haskell::core::{ModuleId, Tables};
use crate::haskell::syntax::ast::{ChainItem, Decl, Expr, ExprKind, Name, Statement};
use kontra_cps::support::ensure_sufficient_stack;

/// The variables that a pattern binds, from left to right. No fixity need be known, and a constructor only if it
/// has a `..` in its braces.
pub(super) fn bound_names<'a>(tables: &mut Tables<'a>, module: ModuleId, pattern: Expr<'a>) -> Vec<Name<'a>> {
    let mut names = Vec::new();
    // The parts of a pattern are pushed in reverse, so that the leftmost is taken first.
    let mut worklist = vec![pattern];
    while let Some(pattern) = worklist.pop() {
        match *pattern.kind {
            ExprKind::Name(name) => {
                if !name.is_constructor() {
                    names.push(name);
                }
            }
            ExprKind::As(name, inner) => {
                names.push(name);
                worklist.push(inner);
            }
            ExprKind::Apply(_, parts) | ExprKind::List(parts) => worklist.extend(parts.iter().rev()),
            ExprKind::Operators(chain) => {
                for item in chain.iter().rev() {
                    if let ChainItem::Operand(operand) = *item {
                        worklist.push(operand);
                    }
                }
            }
            ExprKind::Tuple(parts) => worklist.extend(parts.iter().rev().flatten()),
            ExprKind::Record { subject, fields } => {
                let implied = wildcard_fields(tables, module, subject, fields);
                worklist.extend(fields.named.iter().chain(&implied).rev().map(|field| field.value));
            }
            ExprKind::Parenthesised(inner)
            | ExprKind::Lazy(inner)
            | ExprKind::Bang(inner)
            | ExprKind::View(_, inner)
            | ExprKind::Typed(inner, _) => worklist.push(inner),
            ExprKind::Wildcard | ExprKind::Literal(_) => {}
            // These are not patterns, which is reported when they are translated.
            ExprKind::LeftSection(..)
            | ExprKind::RightSection(..)
            | ExprKind::Lambda(_)
            | ExprKind::Let(..)
            | ExprKind::If(..)
            | ExprKind::MultiWayIf(_)
            | ExprKind::TypeArgument(_)
            | ExprKind::ParallelComprehension(..)
            | ExprKind::Case(..)
            | ExprKind::Do(_)
            | ExprKind::RecursiveDo(_)
            | ExprKind::Range { .. }
            | ExprKind::Comprehension(..) => {}
        }
    }
    names
}

/// The variables that some declarations bind.
pub(super) fn declared_names<'a>(
    tables: &mut Tables<'a>,
    module: ModuleId,
    declarations: &[Decl<'a>],
) -> Vec<Name<'a>> {
    let mut names = Vec::new();
    for &declaration in declarations {
        match declaration {
            Decl::Function(name, _) => names.push(name),
            Decl::Pattern(pattern, _) => names.extend(bound_names(tables, module, pattern)),
            _ => {}
        }
    }
    names
}

/// The variables that some statements bind, with any that are shadowed.
pub(super) fn statement_names<'a>(
    tables: &mut Tables<'a>,
    module: ModuleId,
    statements: &[Statement<'a>],
) -> Vec<Name<'a>> {
    let mut names = Vec::new();
    for &statement in statements {
        match statement {
            Statement::Bind(pattern, _) => names.extend(bound_names(tables, module, pattern)),
            Statement::Let(declarations) => names.extend(declared_names(tables, module, declarations)),
            Statement::Rec(inner, _) => {
                names.extend(ensure_sufficient_stack(|| statement_names(tables, module, inner)))
            }
            Statement::Expr(_) => {}
        }
    }
    names
}
