//! Checks the heads of instances, and finds their superclasses.

use super::assumptions::assume_constraints;
use super::classes::{ClassEnv, check_dependencies};
use super::context::Context;
use super::kinds::check_kind;
use super::solver::Solver;
use super::written::TypeScope;
use crate::haskell::core::{Checked, Instance, InstanceId, Scheme, Superclasses, TypeId, TypeTable};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::TypeExpr;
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

pub(super) fn not_a_class(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this is not a class")
}

/// Whether a type has the form that Haskell 2010 allows in an instance.
fn is_constructor_on_variables(types: &TypeTable, ty: Ty, variables: &[Ty]) -> bool {
    let Spine { head: Node::Con(_), arguments } = types.spine(ty) else { return false };
    let is_new_variable =
        |(position, argument)| variables.contains(argument) && !arguments[..position].contains(argument);
    arguments.iter().enumerate().all(is_new_variable)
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
    if matches!(cx.tables.known_name(class), "~" | "Coercible" | "Typeable") {
        let message = format!("only the compiler can make an instance of `{}`", cx.tables[class].name);
        return Err(Diagnostic::new(span, message));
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
        cx.types.enter_level();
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
