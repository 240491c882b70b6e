//! The instances that have no declaration. Each is made when it is first needed.

use crate::haskell::core::{Instance, InstanceId, Origin, Scheme, TypeDefinition, TypeId};
use crate::haskell::infer::context::Context;
use crate::haskell::syntax::ast::{Clause, Expr, ExprKind, GuardedExpr, Literal, Name};
use crate::unify::Ty;
use kontra_cps::Span;

/// The instance for a tuple of constraints, or for `KnownNat` or `KnownSymbol` at a literal.
pub(super) fn implicit_instance(cx: &mut Context, goal: Ty) -> Option<InstanceId> {
    let class = cx.types.head(goal)?;
    let subject = if cx.tables.is_tuple(class) { class } else { known_literal(cx, class, goal)? };
    if let Some(&instance) = cx.tables.implicit_instances.get(&subject) {
        return Some(instance);
    }
    let instance = match cx.tables[subject].definition {
        TypeDefinition::Literal(literal) => literal_instance(cx, class, subject, literal),
        _ => tuple_instance(cx, subject),
    };
    cx.tables.implicit_instances.insert(subject, instance);
    Some(instance)
}

/// The literal that a constraint is about, if its class is the one that gives the value of such a literal.
fn known_literal(cx: &Context, class: TypeId, goal: Ty) -> Option<TypeId> {
    let subject = cx.types.subject_of(goal)?;
    let class_name = match cx.tables[subject].definition {
        TypeDefinition::Literal(Literal::String(_)) => "KnownSymbol",
        TypeDefinition::Literal(_) => "KnownNat",
        _ => return None,
    };
    if cx.tables.is_library_type(class) && cx.tables[class].name.text == class_name { Some(subject) } else { None }
}

/// A tuple of constraints is a class whose superclasses are its parameters, so its dictionary is the tuple of theirs.
fn tuple_instance(cx: &mut Context, tuple: TypeId) -> InstanceId {
    let size = cx.tables.tuple_size(tuple).unwrap_or(0);
    let parts: Vec<_> = (0..size).map(|_| cx.types.fresh_rigid("", 1)).collect();
    let parts = cx.tables.slice(&parts);
    cx.tables[tuple].class.parameters = parts;
    cx.tables[tuple].class.superclasses = parts;
    let ty = cx.types.apply_constructor(tuple, parts);
    add_instance(cx, Scheme { variables: parts, context: parts, ty }, Span::default())
}

/// The instance whose only method is `method _ = literal`.
fn literal_instance<'a>(cx: &mut Context<'_, 'a>, class: TypeId, subject: TypeId, literal: Literal<'a>) -> InstanceId {
    let span = cx.tables[subject].name.span;
    let argument = cx.types.constructor(subject);
    let head = cx.types.apply_constructor(class, &[argument]);
    let instance = add_instance(cx, Scheme::monomorphic(head), span);

    let tables = &mut *cx.tables;
    let value = Expr { kind: tables.arena.alloc(ExprKind::Literal(literal)), span };
    let clause = Clause {
        patterns: tables.slice(&[Expr { kind: &ExprKind::Wildcard, span }]),
        results: tables.slice(&[GuardedExpr { guards: &[], expr: value }]),
        where_declarations: &[],
        span,
    };
    let name = Name::plain(tables[tables[class].members[0]].name.text, span);
    let origin = Origin::InstanceMethod(instance, 0, Some(tables.slice(&[clause])));
    let method = tables.variable(name, tables[class].module, origin);
    tables[instance].methods[0] = Some(method);
    instance
}

/// Enters an instance with no methods, as one of its class's own module.
fn add_instance<'a>(cx: &mut Context<'_, 'a>, scheme: Scheme<'a>, span: Span) -> InstanceId {
    let class = cx.types.class_of(scheme.ty);
    let instance = Instance::new(cx.tables, class, cx.tables[class].module, span, scheme);
    instance.add_to(cx.tables)
}
