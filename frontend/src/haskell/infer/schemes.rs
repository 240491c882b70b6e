//! The schemes that follow from declarations alone. Each is worked out when it is first needed.

use super::classes::ClassEnv;
use super::context::Context;
use super::trace::Event;
use super::written::TypeScope;
use crate::haskell::core::{Checked, Instance, InstanceId, Origin, Scheme, TypeId, VarId, Variable, prefix_form};
use kontra_cps::Diagnostic;

/// The scheme of a variable that has a declaration, or whose type has been inferred.
pub(crate) fn scheme_of<'a>(cx: &mut Context<'_, 'a>, var: VarId) -> Checked<Scheme<'a>> {
    if let Some(scheme) = cx.tables[var].scheme {
        return Ok(scheme);
    }
    let Variable { origin, module, signature, name, .. } = cx.tables[var];
    let scheme = match (origin, signature) {
        (Origin::InstanceMethod(instance, position, _), _) => instance_method_scheme(cx, instance, position),
        (Origin::Selector(data), _) => selector_scheme(cx, var, data)?,
        (Origin::Method(class, _), _) if cx.tables.is_overloaded(class) => overloaded_scheme(cx, class),
        (_, Some(written)) => cx.at_top_level(module, |mut cx| TypeScope::new(module).signature(&mut cx, written))?,
        (_, None) => return Err(Diagnostic::new(name.span, format!("`{name}` needs a signature"))),
    };
    cx.tables[var].scheme = Some(scheme);
    Ok(scheme)
}

/// An instance's definition of a method takes the instance's dictionaries, and then the method's own.
fn instance_method_scheme<'a>(cx: &mut Context<'_, 'a>, id: InstanceId, position: usize) -> Scheme<'a> {
    let Instance { class, scheme: instance, .. } = cx.tables[id];
    let method = cx.tables[class].members[position];
    let method = cx.tables[method].scheme.expect("a class is declared before its instances");

    // A method's scheme starts with the parameters and the constraint of its class.
    let (parameters, own_variables) = method.variables.split_at(cx.tables[class].class.parameters.len());
    let at_instance = parameters.iter().copied().zip(cx.types.arguments(instance.ty));
    let own = Scheme { variables: own_variables, ..method }.rename(cx.types, cx.tables.arena, 1, at_instance);
    Scheme {
        variables: cx.tables.slice(&[instance.variables, own.variables].concat()),
        context: cx.tables.slice(&[instance.context, &own.context[1..]].concat()),
        ty: own.ty,
    }
}

fn selector_scheme<'a>(cx: &mut Context<'_, 'a>, label: VarId, data: TypeId) -> Checked<Scheme<'a>> {
    let mut constructors = cx.tables[data].constructors.iter().map(|&con| &cx.tables[con]);
    let found = constructors.find_map(|constructor| {
        let position = constructor.labels.iter().position(|&own| own == label)?;
        Some((constructor.typing, position))
    });
    let (typing, position) = found.expect("some constructor has the field");
    let field = typing.fields[position];
    let (_, record) = cx.types.split_function(typing.scheme.ty);

    for &hidden in typing.existentials {
        if cx.types.mentions(field, &[hidden]) && !cx.types.mentions(record, &[hidden]) {
            let name = cx.tables[label].name;
            let message = format!("the field `{name}` has a hidden type, so only a pattern can select it");
            return Err(Diagnostic::new(name.span, message));
        }
    }
    Ok(Scheme { variables: typing.scheme.variables, context: &[], ty: cx.types.function(&[record], field) })
}

/// `{name :: a} => a`. The solver then improves each use, to at least the lcg of the definitions.
fn overloaded_scheme<'a>(cx: &mut Context<'_, 'a>, class: TypeId) -> Scheme<'a> {
    let anything = Scheme::anything(cx.types, cx.tables.arena);
    let constraint = cx.types.apply_constructor(class, &[anything.ty]);
    Scheme { context: cx.tables.slice(&[constraint]), ..anything }
}

/// Checks the signature that an overloaded name itself may have. It is `{name :: t} => t`, for a `t` that covers every
/// definition.
pub(super) fn check_overloaded_signature(cx: &mut Context, classes: &ClassEnv, class: TypeId) -> Checked {
    let Variable { module, signature, name, .. } = cx.tables[cx.tables[class].members[0]];
    let Some(written) = signature else { return Ok(()) };
    let scheme = cx.at_top_level(module, |mut cx| TypeScope::new(module).signature(&mut cx, written))?;
    let own = cx.types.apply_constructor(class, &[scheme.ty]);
    if !matches!(*scheme.context, [only] if cx.types.same(only, own)) {
        let name = prefix_form(name.text);
        let message = format!("`{name}` is overloaded, so its signature must have the form `{{{name} :: t}} => t`");
        return Err(
            Diagnostic::new(written.span, message).note("the signature of one definition goes after `overload`")
        );
    }
    for &instance in classes.instances(class) {
        let Instance { scheme: definition, span, .. } = cx.tables[instance];
        if !(Scheme { ty: own, ..scheme }).covers(cx.types, definition.ty) {
            let shown = cx.printer().show(cx.types.arguments(definition.ty)[0]);
            let message = format!("this definition has type `{shown}`, which the signature of `{name}` does not cover");
            return Err(Diagnostic::new(span, message).label(written.span, "the signature"));
        }
    }
    Ok(())
}

/// Checks that `main` is an action.
pub(crate) fn check_main(cx: &mut Context, main: VarId) -> Checked {
    let span = cx.tables[main].name.span;
    let scheme = scheme_of(cx, main)?;
    let result = cx.types.fresh_unknown();
    let (context, ty) = scheme.instantiate(cx.types);
    let action = cx.known("IO", &[result]);
    if !context.is_empty() {
        return Err(Diagnostic::new(span, "`main` must have a type without constraints, such as `IO ()`"));
    }
    cx.record(|| Event::Equate { left: ty, right: action, reason: "`main` is an action" });
    cx.expect("`main`", span, ty, action)
}
