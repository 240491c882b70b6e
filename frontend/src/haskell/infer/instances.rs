//! Checks the heads of instances, and finds their superclasses and the contexts of those that are derived.

use super::assumptions::assume_constraints;
use super::classes::{ClassEnv, check_dependencies};
use super::context::Context;
use super::kinds::check_kind;
use super::solver::Solver;
use super::written::TypeScope;
use crate::haskell::core::{Checked, Instance, InstanceId, Scheme, Superclasses, TypeId, TypeTable};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, TypeExpr};
use crate::unify::{Node, Spine, Ty};
use kontra_cps::{Diagnostic, Span};

/// The scheme of a written instance. Its type is a class applied to types.
pub(crate) fn instance_head<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &ClassEnv,
    written: TypeExpr<'a>,
) -> Checked<Scheme<'a>> {
    let module = cx.module();
    if !cx.is_library() {
        check_kind(cx, module, written, TypeId::CONSTRAINT)?;
    }
    let scheme = TypeScope::new(module).scheme(cx, written)?;
    if !cx.tables.is_class(cx.types.class_of(scheme.ty)) {
        return Err(not_a_class(written.span));
    }
    if cx.is_library() {
        return Ok(scheme);
    }

    let arguments = cx.types.arguments(scheme.ty);
    if !arguments.iter().all(|&argument| is_constructor_on_variables(cx.types, argument, scheme.variables)) {
        let what = "an instance for anything but a type constructor on distinct variables";
        cx.require(Extension::FlexibleInstances, what, written.span)?;
    }
    check_dependencies(cx, classes, scheme, written.span)?;
    Ok(scheme)
}

fn not_a_class(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this is not a class")
}

/// Whether a type has the form that Haskell 2010 allows in an instance.
fn is_constructor_on_variables(types: &TypeTable, ty: Ty, variables: &[Ty]) -> bool {
    let Spine { head: Node::Con(_), arguments } = types.spine(ty) else { return false };
    let is_new_variable =
        |(position, argument)| variables.contains(argument) && !arguments[..position].contains(argument);
    arguments.iter().enumerate().all(is_new_variable)
}

/// The scheme of the instance that an entry of a `deriving` clause asks for, with no context yet.
pub(crate) fn deriving_head<'a>(
    cx: &mut Context<'_, 'a>,
    data: TypeId,
    declaration: &ast::Data<'a>,
    written: TypeExpr<'a>,
) -> Checked<Scheme<'a>> {
    // The entry is a class that lacks its last argument. It may mention the type's parameters.
    let mut scope = TypeScope::new(cx.module());
    let parameter_count = cx.tables.parameter_count(cx.types, data);
    let name_at =
        |position| declaration.parameters.get(position).map_or("", |binder: &ast::Binder<'a>| binder.name.text);
    let variables = scope.quantify(cx.types, (0..parameter_count).map(name_at));
    let partial = scope.translate(cx, written)?;
    let Some(class) = cx.types.head(partial).filter(|&class| cx.tables.is_class(class)) else {
        return Err(not_a_class(written.span));
    };

    // The kind of that last argument says how many of the type's parameters the instance leaves off.
    let wrong_kind =
        || Diagnostic::new(written.span, format!("`{}` has the wrong kind for this class", declaration.name));
    let class_kind = cx.tables.kind_of(cx.types, class);
    let given = cx.types.arguments(partial).len();
    if given + 1 != cx.tables[class].class.parameters.len() {
        return Err(wrong_kind());
    }
    let subject_kind = *cx.types.parameters(class_kind).get(given).ok_or_else(wrong_kind)?;
    let left_off = cx.types.parameters(subject_kind).len();
    let kept = &variables[..parameter_count.checked_sub(left_off).ok_or_else(wrong_kind)?];

    let subject = cx.types.apply_constructor(data, kept);
    Ok(Scheme { variables: cx.tables.slice(kept), context: &[], ty: cx.types.apply(partial, &[subject]) })
}

/// Adds to a derived instance's context what is left of `needs` after solving. Tells whether anything was new.
pub(crate) fn grow_context(cx: &mut Context, classes: &ClassEnv, id: InstanceId, needs: &[Ty]) -> Checked<bool> {
    let Instance { scheme, span, .. } = cx.tables[id];
    let mut solver = Solver::default();
    let start = solver.checkpoint();
    solver.want(cx, needs, span);
    solver.simplify(cx, classes, start)?;

    let mut context = scheme.context.to_vec();
    for constraint in solver.constraints_since(start) {
        if !is_on_distinct_variables(cx.types, constraint, scheme.variables) {
            return Err(classes.no_instance(cx, constraint, span).note("a derived instance needs it for a field"));
        }
        if !cx.types.contains(&context, constraint) {
            context.push(constraint);
        }
    }
    cx.tables[id].scheme.context = cx.tables.slice(&context);
    Ok(context.len() > scheme.context.len())
}

/// Whether a constraint is made of some variables alone, each at most once, as `Show (f a)` is. As in GHC, only such a
/// constraint is inferred for a derived instance.
fn is_on_distinct_variables(types: &TypeTable, constraint: Ty, variables: &[Ty]) -> bool {
    let mut unused = variables.to_vec();
    let mut worklist = types.arguments(constraint);
    while let Some(ty) = worklist.pop() {
        let (ty, node) = types.find(ty);
        if let Node::App(head, argument) = node {
            worklist.extend([head, argument]);
        } else if let Some(position) = unused.iter().position(|&variable| variable == ty) {
            unused.swap_remove(position);
        } else {
            return false;
        }
    }
    true
}

/// Checks what can be checked of a user's instance only when all of the module's are declared.
pub(crate) fn check_instance_head(cx: &Context, classes: &ClassEnv, id: InstanceId) -> Checked {
    let Instance { class, scheme, span, .. } = cx.tables[id];
    for &earlier in classes.instances(class).iter().filter(|&&other| other < id) {
        let theirs = cx.tables[earlier].scheme;
        let is_same = scheme.covers(cx.types, theirs.ty) && theirs.covers(cx.types, scheme.ty);
        if is_same && !cx.tables.is_added_instance(cx.types, earlier) {
            let message = format!("there is already an instance `{}`", cx.printer().show(scheme.ty));
            return Err(Diagnostic::new(span, message).label(cx.tables[earlier].span, "here"));
        }
    }
    if cx.tables.known_name(class) == "Exception" && !scheme.variables.is_empty() {
        return Err(Diagnostic::new(span, "an exception type with type variables is not supported"));
    }
    Ok(())
}

/// Finds the dictionaries of an instance's superclasses, in terms of those of its context.
pub(crate) fn superclasses<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &ClassEnv,
    solver: &mut Solver<'a>,
    id: InstanceId,
) -> Checked<Superclasses<'a>> {
    let Instance { scheme, span, module, .. } = cx.tables[id];
    let start = solver.checkpoint();
    let found = cx.at_top_level(module, |mut cx| {
        let parameters = assume_constraints(&mut cx, scheme.context, span);
        let constraints = cx.superclasses_of(scheme.ty);
        let evidence = solver.want(&mut cx, &constraints, span);
        solver.finish_binding(&mut cx, classes, start)?;
        Ok(Superclasses { parameters, evidence })
    });
    if found.is_err() {
        solver.discard_since(start);
    }
    found.map_err(|fault| fault.note("the instance needs it for a superclass"))
}
