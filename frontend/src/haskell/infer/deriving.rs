//! Finds the heads and the contexts of derived instances, and defines the methods that are coerced from another type's.

use super::assumptions::assume_constraints;
use super::classes::ClassEnv;
use super::context::Context;
use super::instances::{instance_head, not_a_class};
use super::schemes::scheme_of;
use super::solver::Solver;
use super::written::TypeScope;
use crate::haskell::core::{
    Binding, Checked, Generality, Instance, InstanceId, Origin, Scheme, TermKind, TypeId, TypeTable, VarId,
};
use crate::haskell::syntax::ast::{self, Deriving, Strategy, TypeExpr};
use crate::unify::{Node, Ty};
use kontra_cps::Diagnostic;

pub(crate) struct DerivedHead<'a> {
    pub(crate) scheme: Scheme<'a>,
    /// The type after `via`, over the variables of the scheme.
    pub(crate) via: Option<Ty>,
}

fn written_via(deriving: Deriving) -> Option<TypeExpr> {
    if let Some(Strategy::Via(written)) = deriving.strategy { Some(written) } else { None }
}

/// The instance that an entry of a `deriving` clause asks for, with no context yet.
pub(crate) fn clause_head<'a>(
    cx: &mut Context<'_, 'a>,
    data: TypeId,
    declaration: &ast::Data<'a>,
    deriving: Deriving<'a>,
) -> Checked<DerivedHead<'a>> {
    // The entry is a class that lacks its last argument. It may mention the type's parameters, and other variables.
    let written = deriving.head;
    let mut scope = TypeScope::new(cx.module());
    let parameter_count = cx.tables.parameter_count(cx.types, data);
    let name_at =
        |position| declaration.parameters.get(position).map_or("", |binder: &ast::Binder<'a>| binder.name.text);
    let parameters = scope.quantify(cx.types, (0..parameter_count).map(name_at));
    let others = scope.quantify(cx.types, scope.unbound(&[written]));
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
    let (kept, dropped) = parameters.split_at(parameter_count.checked_sub(left_off).ok_or_else(wrong_kind)?);

    let via = written_via(deriving).map(|written| scope.translate(cx, written)).transpose()?;
    if via.into_iter().chain([partial]).any(|ty| cx.types.mentions(ty, dropped)) {
        let message = "this mentions a parameter that an instance of the class must leave off";
        return Err(Diagnostic::new(written.span, message));
    }
    let subject = cx.types.apply_constructor(data, kept);
    let variables = cx.tables.slice(&[kept, &others].concat());
    Ok(DerivedHead { scheme: Scheme { variables, context: &[], ty: cx.types.apply(partial, &[subject]) }, via })
}

/// The instance that `deriving instance` asks for.
pub(crate) fn standalone_head<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &ClassEnv,
    deriving: Deriving<'a>,
) -> Checked<DerivedHead<'a>> {
    let scheme = instance_head(cx, classes, deriving.head)?;
    let mut scope = TypeScope::new(cx.module());
    for &variable in scheme.variables {
        scope.bind(cx.types.name(variable), variable);
    }
    let via = written_via(deriving).map(|written| scope.translate(cx, written)).transpose()?;
    Ok(DerivedHead { scheme, via })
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

/// Defines an instance's method as `coerce` of the same method at the type `via`.
pub(crate) fn coerced_method<'a>(
    cx: &mut Context<'_, 'a>,
    classes: &ClassEnv,
    solver: &mut Solver<'a>,
    var: VarId,
    via: Ty,
) -> Checked<Binding<'a>> {
    let Origin::InstanceMethod(id, position, None) = cx.tables[var].origin else {
        unreachable!("only a derived method is coerced")
    };
    let Instance { class, module, span, scheme: instance, .. } = cx.tables[id];
    let method = cx.tables[class].members[position];
    let general = scheme_of(cx, method)?;
    let own = scheme_of(cx, var)?;

    // A method's variables are the parameters of its class, and then those that it has in the instance too.
    let mut arguments = cx.types.arguments(instance.ty);
    arguments.pop();
    arguments.push(via);
    arguments.extend(&own.variables[instance.variables.len()..]);
    let substitution: Vec<_> = general.variables.iter().copied().zip(arguments).collect();
    cx.types.note_instantiation(&substitution);
    let constraints = cx.types.substitute_all(general.context, &substitution);
    let source = cx.types.substitute(general.ty, &substitution);

    let start = solver.checkpoint();
    let defined = cx.at_top_level(module, |mut cx| {
        cx.types.enter_level();
        let dictionaries = assume_constraints(&mut cx, own.context, span);
        let coercible = cx.known("Coercible", &[source, own.ty]);
        let coercion = solver.want(&mut cx, &[coercible], span);
        let evidence = solver.want(&mut cx, &constraints, span);
        solver.finish_binding(&mut cx, classes, start)?;

        let conversion = cx.types.function(&[source], own.ty);
        let coerce = cx.tables.term(span, TermKind::Instance(cx.tables.known_var("coerce"), coercion, conversion));
        let original = cx.tables.term(span, TermKind::Instance(method, evidence, source));
        let term = cx.tables.term(span, TermKind::Apply(coerce, cx.tables.slice(&[original])));
        Ok(Binding { var, term, generality: Generality::Full, dictionaries })
    });
    if defined.is_err() {
        solver.discard_since(start);
    }
    cx.tables[var].is_declared = true;
    defined.map_err(|fault| fault.note(format!("the derived method `{}` needs it", cx.tables[method].name)))
}
