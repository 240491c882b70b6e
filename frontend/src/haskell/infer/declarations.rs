//! Gives types to a module's constructors and classes. In each function, `ids` are the types and classes that the
//! module declares, in increasing order.

use super::classes::{ClassEnv, check_ambiguity};
use super::context::Context;
use super::roles::check_role_annotation;
use super::written::TypeScope;
use crate::haskell::core::{Checked, ConId, ConstructorTyping, Dependency, Scheme, TypeDefinition, TypeId, VarId};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{self, DataKeyword, Name, TypeExpr, TypeKind};
use crate::unify::Ty;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Diagnostic, Span};

/// Reports each synonym that expands to itself, and each class that is its own superclass.
pub(crate) fn check_cycles(cx: &mut Context, ids: &[TypeId]) {
    debug_assert!(ids.is_sorted());
    let successors: Vec<_> = ids.iter().map(|&id| defined_in_terms_of(cx, id, ids)).collect();
    for component in strongly_connected_components(&successors) {
        let first = component[0];
        if component.len() == 1 && !successors[first].contains(&first) {
            continue;
        }
        let what = if cx.tables.is_class(ids[first]) { "superclasses" } else { "type synonyms" };
        let names: Vec<_> = component.iter().map(|&position| cx.tables[ids[position]].name.text).collect();
        let fault =
            Diagnostic::new(cx.tables[ids[first]].name.span, format!("a cycle of {what}: {}", names.join(", ")));
        cx.tables.errors.push(fault);
    }
}

/// The positions in `ids` of what a synonym expands to, or of what a class's context names.
fn defined_in_terms_of(cx: &mut Context, id: TypeId, ids: &[TypeId]) -> Vec<usize> {
    let parts = match cx.tables[id].definition {
        TypeDefinition::Synonym(_, body) => vec![body],
        TypeDefinition::Class(class) => class.context.to_vec(),
        _ => Vec::new(),
    };
    let mut positions = Vec::new();
    for constant in parts.into_iter().flat_map(TypeExpr::constants) {
        // A name that is not in scope is reported with the kinds.
        if let Ok(other) = cx.tables.type_constant(cx.module(), constant)
            && let Ok(position) = ids.binary_search(&other)
        {
            positions.push(position);
        }
    }
    positions
}

/// Types the constructors and the methods. The declarations must be free of cycles, and have their kinds.
pub(crate) fn declare_types(cx: &mut Context, ids: &[TypeId]) {
    for &id in ids {
        cx.types.reset_steps();
        let declared = declare_type(cx, id);
        // Those that follow one that is too large would most likely take as long to fail.
        if cx.tables.report(declared).is_none() && cx.types.is_exhausted() {
            break;
        }
    }
    if cx.is_library() || cx.tables.has_errors() {
        return;
    }

    // This waits for all the classes, since the dependencies of a superclass count.
    for &id in ids {
        let checked = check_role_annotation(cx, id);
        cx.tables.report(checked);
        if cx.tables.is_class(id) {
            let checked = check_methods_for_ambiguity(cx, id);
            cx.tables.report(checked);
        }
    }
}

pub(super) fn declare_type(cx: &mut Context, id: TypeId) -> Checked {
    match cx.tables[id].definition {
        TypeDefinition::Data(data) => {
            for (tag, written) in data.constructors.iter().enumerate() {
                let con = cx.tables[id].constructors[tag];
                declare_constructor(cx, con, data, written)?;
            }
        }
        TypeDefinition::Class(class) => declare_class(cx, id, class)?,
        TypeDefinition::Synonym(parameters, body) => {
            // Each use expands the synonym anew. This only finds the errors in one that is never used.
            let mut scope = TypeScope::new(cx.module());
            scope.quantify_binders(cx.types, parameters);
            scope.translate(cx, body)?;
        }
        _ => {}
    }
    Ok(())
}

fn declare_constructor<'a>(
    cx: &mut Context<'_, 'a>,
    con: ConId,
    data: &ast::Data<'a>,
    written: &ast::Constructor<'a>,
) -> Checked {
    let id = cx.tables[con].data;
    let mut scope = TypeScope::new(cx.module());

    // Bind the variables, and find the type that the constructor gives.
    let mut variables;
    let result;
    if let Some(written_result) = written.result {
        // The syntax of GADTs does not see the parameters of the declaration.
        variables = match written.variables {
            Some(binders) => scope.quantify_binders(cx.types, binders),
            None => {
                let implicit = scope.unbound(&[written.context, written.fields, &[written_result]].concat());
                scope.quantify(cx.types, implicit)
            }
        };
        result = scope.translate(cx, written_result)?;
        if cx.types.head(result) != Some(id) {
            let message = format!("a constructor of `{0}` must give a `{0}`", data.name);
            return Err(Diagnostic::new(written_result.span, message));
        }
    } else {
        variables = scope.quantify_binders(cx.types, data.parameters);
        result = cx.types.apply_constructor(id, &variables);
        variables.extend(scope.quantify_binders(cx.types, written.variables.unwrap_or(&[])));
        if let Some(constraint) = written.context.first()
            && !cx.has(Extension::GADTs)
        {
            cx.require(Extension::ExistentialQuantification, "a context on a constructor", constraint.span)?;
        }
    }

    let mut fields = Vec::new();
    for &field in written.fields {
        fields.push(scope.translate(cx, without_strictness(field))?);
    }
    let context = scope.context(cx, written.context)?;
    let mut signature = ConstructorSignature { variables, context, fields, result };
    signature.solve_equalities(cx);
    let ConstructorSignature { variables, context, fields, result } = signature;
    let typing = ConstructorTyping::new(cx.types, cx.tables.arena, &variables, &context, &fields, result);
    if data.keyword == DataKeyword::Newtype && (typing.hides_or_refines() || cx.tables[con].is_strict[0]) {
        let message = "the constructor of a newtype cannot be strict, hide a type or refine one";
        return Err(Diagnostic::new(written.name.span, message));
    }
    cx.tables[con].typing = typing;
    Ok(())
}

/// `forall variables. context => fields -> result`
struct ConstructorSignature {
    variables: Vec<Ty>,
    context: Vec<Ty>,
    fields: Vec<Ty>,
    result: Ty,
}

impl ConstructorSignature {
    /// Puts `t` in place of `a` for each constraint `a ~ t`, which makes an ordinary constructor of a GADT.
    fn solve_equalities(&mut self, cx: &mut Context) {
        for position in (0..self.context.len()).rev() {
            if !cx.is_named(self.context[position], "~") {
                continue;
            }
            let sides = cx.types.arguments(self.context[position]);
            let is_definition = |&(variable, meaning): &(Ty, Ty)| {
                self.variables.contains(&variable) && !cx.types.mentions(meaning, &[variable])
            };
            let Some(definition) = [(sides[0], sides[1]), (sides[1], sides[0])].into_iter().find(is_definition) else {
                continue;
            };
            self.context.remove(position);
            self.variables.retain(|&variable| variable != definition.0);
            self.context = cx.types.substitute_all(&self.context, &[definition]);
            self.fields = cx.types.substitute_all(&self.fields, &[definition]);
            self.result = cx.types.substitute(self.result, &[definition]);
        }
    }
}

fn without_strictness(mut field: TypeExpr) -> TypeExpr {
    while let TypeKind::Strict(inner) | TypeKind::Lazy(inner) = *field.kind {
        field = inner;
    }
    field
}

fn declare_class<'a>(cx: &mut Context<'_, 'a>, id: TypeId, class: &ast::Class<'a>) -> Checked {
    let mut scope = TypeScope::new(cx.module());
    let parameters = scope.quantify_binders(cx.types, class.parameters);
    let superclasses = scope.context(cx, class.context)?;
    let own_constraint = cx.types.apply_constructor(id, &parameters);
    let mut dependencies = Vec::new();
    for dependency in class.dependencies {
        let from = cx.tables.slice(&parameter_positions(class, dependency.from)?);
        let to = cx.tables.slice(&parameter_positions(class, dependency.to)?);
        dependencies.push(Dependency { from, to });
    }
    cx.tables[id].class.parameters = cx.tables.slice(&parameters);
    cx.tables[id].class.superclasses = cx.tables.slice(&superclasses);
    cx.tables[id].class.dependencies = cx.tables.slice(&dependencies);

    // A method's scheme starts with the parameters and the constraint of its class.
    let mut give_scheme = |cx: &mut Context<'_, 'a>, var: VarId, written| -> Checked {
        let own = scope.scheme(cx, written)?;
        cx.tables[var].scheme = Some(Scheme {
            variables: cx.tables.slice(&[&parameters, own.variables].concat()),
            context: cx.tables.slice(&[&[own_constraint], own.context].concat()),
            ty: own.ty,
        });
        cx.tables[var].is_declared = true;
        Ok(())
    };
    for (position, method) in cx.tables[id].members.clone().into_iter().enumerate() {
        let written = cx.tables[method].signature.expect("a method is declared by its signature");
        give_scheme(cx, method, written)?;
        if let Some(&default) = cx.tables[id].class.defaults.get(&position) {
            cx.tables[default].scheme = cx.tables[method].scheme;
            cx.tables[default].is_declared = true;
        }
    }
    for &member in class.body {
        let ast::Decl::DefaultSignature(names, written) = member else { continue };
        for &name in names {
            let mut defaults = cx.tables[id].class.defaults.iter();
            let Some((&position, &default)) = defaults.find(|&(_, &var)| cx.tables[var].name.text == name.text) else {
                return Err(Diagnostic::new(name.span, format!("the class gives `{name}` no default definition")));
            };
            give_scheme(cx, default, written)?;
            cx.tables[id].class.signed_defaults.push(position);
        }
    }
    Ok(())
}

fn parameter_positions(class: &ast::Class, names: &[Name]) -> Checked<Vec<usize>> {
    let mut positions = Vec::new();
    for name in names {
        let Some(position) = class.parameters.iter().position(|parameter| parameter.name.text == name.text) else {
            return Err(Diagnostic::new(name.span, format!("`{name}` is not a parameter of the class")));
        };
        positions.push(position);
    }
    Ok(positions)
}

fn check_methods_for_ambiguity(cx: &mut Context, class: TypeId) -> Checked {
    for method in cx.tables[class].members.clone() {
        if let Some(scheme) = cx.tables[method].scheme
            && let Some(written) = cx.tables[method].signature
        {
            check_ambiguity(cx, scheme, written.span)?;
        }
    }
    Ok(())
}

/// Enters a `default` declaration. The module's instances must be declared.
pub(crate) fn declare_defaults<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &mut ClassEnv,
    written: &[TypeExpr<'a>],
    span: Span,
) -> Checked {
    let mut defaults = Vec::new();
    for &candidate in written {
        let ty = TypeScope::new(cx.module()).translate(cx, candidate)?;
        let constraint = cx.known("Num", &[ty]);
        let as_string = cx.known("IsString", &[ty]);
        let is_allowed = classes.may_hold(cx, constraint)
            || (cx.has(Extension::OverloadedStrings) && classes.may_hold(cx, as_string))
            || cx.has(Extension::ExtendedDefaultRules);
        if !is_allowed {
            return Err(Diagnostic::new(candidate.span, "a default type must be an instance of `Num`"));
        }
        defaults.push(ty);
    }
    if classes.default_types(cx.module()).is_some() {
        return Err(Diagnostic::new(span, "a module can have only one `default` declaration"));
    }
    classes.set_default_types(cx.module(), defaults);
    Ok(())
}
