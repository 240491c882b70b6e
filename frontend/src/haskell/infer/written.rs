//! Translates written types. Synonyms are expanded, and a nested `forall` becomes a type constructor.

use super::classes::check_ambiguity;
use super::context::Context;
use super::kinds::check_kind;
use crate::haskell::core::{
    Checked, ForallShape, ModuleId, Scheme, ShapePart, TypeDefinition, TypeId, TypeTable, suggestion,
};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Binder, TypeExpr, TypeKind};
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// How many steps the expansion of a synonym counts as. Each nested synonym can double a type, and each expansion takes
/// memory.
const EXPANSION_STEPS: usize = 100;

/// The names that a written type can use: those of a module, and some type variables.
pub(super) struct TypeScope<'a> {
    module: ModuleId,
    /// The innermost is last.
    variables: Vec<(&'a str, Ty)>,
    wildcards: Wildcards,
}

/// Whether a `_` may stand for a type that is to be inferred.
#[derive(Clone, Copy)]
enum Wildcards {
    Refused,
    /// Under `PartialTypeSignatures`.
    ByExtension,
    Allowed,
}

/// Binding variables.
impl<'a> TypeScope<'a> {
    pub(super) fn new(module: ModuleId) -> Self {
        Self { module, variables: Vec::new(), wildcards: Wildcards::Refused }
    }

    /// The scope for the signatures inside a definition.
    pub(super) fn inside_definition(module: ModuleId) -> Self {
        Self { wildcards: Wildcards::ByExtension, ..Self::new(module) }
    }

    pub(super) fn depth(&self) -> usize {
        self.variables.len()
    }

    /// Unbinds the variables that were bound since the scope had this depth.
    pub(super) fn truncate(&mut self, depth: usize) {
        self.variables.truncate(depth);
    }

    pub(super) fn bind(&mut self, name: &'a str, ty: Ty) {
        self.variables.push((name, ty));
    }

    /// Binds each name to a new rigid variable, for a binding one level further in.
    pub(super) fn quantify(&mut self, types: &mut TypeTable<'a>, names: impl IntoIterator<Item = &'a str>) -> Vec<Ty> {
        let mut rigids = Vec::new();
        for name in names {
            let rigid = types.fresh_rigid(name, types.level() + 1);
            self.bind(name, rigid);
            rigids.push(rigid);
        }
        rigids
    }

    pub(super) fn quantify_binders(&mut self, types: &mut TypeTable<'a>, binders: &[Binder<'a>]) -> Vec<Ty> {
        self.quantify(types, binders.iter().map(|binder| binder.name.text))
    }

    /// The variables of some types that are not in scope, from left to right.
    pub(super) fn unbound(&self, written: &[TypeExpr<'a>]) -> Vec<&'a str> {
        let mut names = Vec::new();
        for ty in written {
            ty.free_variables(&mut names);
        }
        names.retain(|name| self.variables.iter().all(|(bound, _)| bound != name));
        names
    }

    fn lookup(&self, name: &str, span: Span) -> Checked<Ty> {
        if let Some(&(_, ty)) = self.variables.iter().rfind(|&&(bound, _)| bound == name) {
            return Ok(ty);
        }
        let fault = Diagnostic::new(span, format!("the type variable `{name}` is not in scope"));
        Err(suggestion(fault, name, self.variables.iter().map(|&(bound, _)| bound)))
    }
}

/// Translating.
impl<'a> TypeScope<'a> {
    /// The scheme of a signature, with its kind and its context checked.
    pub(super) fn signature(&mut self, cx: &mut Context<'_, 'a>, written: TypeExpr<'a>) -> Checked<Scheme<'a>> {
        // The library is trusted, which saves every compilation these checks.
        if cx.tables[self.module].is_library {
            return self.scheme(cx, written);
        }
        check_kind(cx, self.module, written, TypeId::STAR)?;
        let scheme = self.scheme(cx, written)?;
        check_ambiguity(cx, scheme, written.span)?;
        Ok(scheme)
    }

    /// The scheme of a whole type. Its unbound variables are quantified, unless it starts with `forall`.
    pub(super) fn scheme(&mut self, cx: &mut Context<'_, 'a>, written: TypeExpr<'a>) -> Checked<Scheme<'a>> {
        let is_explicit = matches!(written.kind, TypeKind::Forall { binders: Some(_), .. });
        let implicit = if is_explicit { Vec::new() } else { self.unbound(&[written]) };
        self.scheme_over(cx, implicit, written)
    }

    /// The scheme that quantifies `implicit`, and whatever the type's own `forall` binds.
    fn scheme_over(
        &mut self,
        cx: &mut Context<'_, 'a>,
        implicit: Vec<&'a str>,
        written: TypeExpr<'a>,
    ) -> Checked<Scheme<'a>> {
        let (binders, context, body) = match *written.kind {
            TypeKind::Forall { binders, context, body } => (binders.unwrap_or(&[]), context, body),
            _ => (&[][..], &[][..], written),
        };
        let depth = self.depth();
        let names = implicit.into_iter().chain(binders.iter().map(|binder| binder.name.text));
        let variables = self.quantify(cx.types, names);
        let translated = self.qualified_type(cx, context, body);
        self.truncate(depth);
        let (context, ty) = translated?;
        Ok(hoist_foralls(cx, variables, context, ty))
    }

    fn qualified_type(
        &mut self,
        cx: &mut Context<'_, 'a>,
        context: &[TypeExpr<'a>],
        body: TypeExpr<'a>,
    ) -> Checked<(Vec<Ty>, Ty)> {
        Ok((self.context(cx, context)?, self.translate(cx, body)?))
    }

    pub(super) fn context(&mut self, cx: &mut Context<'_, 'a>, written: &[TypeExpr<'a>]) -> Checked<Vec<Ty>> {
        let mut context = Vec::new();
        for &entry in written {
            // A synonym may stand for a tuple of constraints.
            let mut worklist = vec![self.translate(cx, entry)?];
            while let Some(constraint) = worklist.pop() {
                cx.check_size(entry.span)?;
                if cx.types.head(constraint).is_some_and(|head| cx.tables.is_tuple(head)) {
                    worklist.extend(cx.types.arguments(constraint).into_iter().rev());
                } else {
                    self.check_constraint(cx, constraint, entry)?;
                    context.push(constraint);
                }
            }
        }
        Ok(context)
    }

    fn check_constraint(&self, cx: &mut Context<'_, 'a>, constraint: Ty, written: TypeExpr<'a>) -> Checked {
        let Some(class) = cx.types.head(constraint) else {
            let what = "a variable as a constraint";
            return cx.tables[self.module].extensions.require(Extension::ConstraintKinds, what, written.span);
        };
        if !cx.tables.is_class(class) {
            return Err(Diagnostic::new(written.span, "this is not a class constraint"));
        }
        let is_on_class = !matches!(written.kind, TypeKind::Overloaded(..)) && !cx.is_named(constraint, "~");
        if is_on_class && cx.types.arguments(constraint).iter().any(|&argument| cx.types.head(argument).is_some()) {
            let what = "a constraint on something other than a type variable";
            cx.tables[self.module].extensions.require(Extension::FlexibleContexts, what, written.span)?;
        }
        Ok(())
    }

    fn check_wildcard(&self, cx: &Context, span: Span) -> Checked {
        match self.wildcards {
            Wildcards::Refused => {
                Err(Diagnostic::new(span, "a wildcard can stand for a type only inside a definition"))
            }
            Wildcards::ByExtension => cx.require(Extension::PartialTypeSignatures, "a wildcard in a signature", span),
            Wildcards::Allowed => Ok(()),
        }
    }

    /// Translates a type in which each `_` is a new unknown.
    pub(super) fn translate_partial(&mut self, cx: &mut Context<'_, 'a>, written: TypeExpr<'a>) -> Checked<Ty> {
        let outer = std::mem::replace(&mut self.wildcards, Wildcards::Allowed);
        let translated = self.translate(cx, written);
        self.wildcards = outer;
        translated
    }

    pub(super) fn translate(&mut self, cx: &mut Context<'_, 'a>, written: TypeExpr<'a>) -> Checked<Ty> {
        cx.check_size(written.span)?;
        let (head, written_arguments) = cx.tables.type_spine(self.module, written)?;
        let mut arguments = Vec::with_capacity(written_arguments.len());
        for argument in written_arguments {
            arguments.push(ensure_sufficient_stack(|| self.translate(cx, argument))?);
        }
        let head = match *head.kind {
            TypeKind::Var(name) => self.lookup(name, head.span)?,
            TypeKind::Con(_) | TypeKind::Promoted(_) | TypeKind::Literal(_) => {
                let id = cx.tables.type_constant(self.module, head)?;
                return apply_named_type(cx, id, head.span, &arguments);
            }
            TypeKind::Wildcard => {
                self.check_wildcard(cx, head.span)?;
                cx.types.fresh_unknown()
            }
            TypeKind::Forall { .. } => {
                let what = "a `forall` or a context inside a type";
                cx.tables[self.module].extensions.require(Extension::RankNTypes, what, head.span)?;
                let scheme = ensure_sufficient_stack(|| self.scheme_over(cx, Vec::new(), head))?;
                forall_type(cx, scheme)
            }
            TypeKind::Overloaded(name, ty) => {
                let class = cx.tables.lookup_overloaded(self.module, name)?;
                let ty = ensure_sufficient_stack(|| self.translate(cx, ty))?;
                cx.types.apply_constructor(class, &[ty])
            }
            TypeKind::Kinded(inner, _) => ensure_sufficient_stack(|| self.translate(cx, inner))?,
            TypeKind::Strict(_) | TypeKind::Lazy(_) => {
                return Err(Diagnostic::new(head.span, "only a constructor's field can be marked strict"));
            }
            TypeKind::Apply(..) | TypeKind::Operators(_) => unreachable!("the head of a spine is no application"),
        };
        Ok(cx.types.apply(head, &arguments))
    }
}

/// Applies a type constructor, or expands a synonym in the scope of the module that declares it.
fn apply_named_type(cx: &mut Context, id: TypeId, span: Span, arguments: &[Ty]) -> Checked<Ty> {
    let TypeDefinition::Synonym(parameters, body) = cx.tables[id].definition else {
        return Ok(cx.types.apply_constructor(id, arguments));
    };
    let Some((own, extra)) = arguments.split_at_checked(parameters.len()) else {
        let name = cx.tables[id].name;
        let message = format!("the synonym `{name}` must be given all {} of its arguments", parameters.len());
        return Err(Diagnostic::new(span, message));
    };
    cx.types.charge(EXPANSION_STEPS);
    let mut scope = TypeScope::new(cx.tables[id].module);
    for (parameter, &argument) in parameters.iter().zip(own) {
        scope.bind(parameter.name.text, argument);
    }
    let expansion = ensure_sufficient_stack(|| scope.translate(cx, body))?;
    Ok(cx.types.apply(expansion, extra))
}

/// Makes a scheme, in which each `forall` to the right of an arrow is moved to the front.
fn hoist_foralls<'a>(cx: &mut Context<'_, 'a>, mut variables: Vec<Ty>, mut context: Vec<Ty>, whole: Ty) -> Scheme<'a> {
    let level = cx.types.level() + 1;
    let (mut parameters, mut result) = cx.types.split_function(whole);
    let mut has_moved = false;
    while let Some((_, inner)) = cx.tables.open_forall(cx.types, result, level) {
        variables.extend(inner.variables);
        context.extend(inner.context);
        let (more_parameters, inner_result) = cx.types.split_function(inner.ty);
        parameters.extend(more_parameters);
        result = inner_result;
        has_moved = true;
    }
    let ty = if has_moved { cx.types.function(&parameters, result) } else { whole };
    Scheme { variables: cx.tables.slice(&variables), context: cx.tables.slice(&context), ty }
}

/// A scheme as a type: a constructor, applied to the scheme's free parts. Schemes that differ only in those parts get
/// the same constructor. So substitution and unification need know nothing of `forall`, and the IR can declare it as
/// data.
fn forall_type<'a>(cx: &mut Context<'_, 'a>, scheme: Scheme<'a>) -> Ty {
    let mut outline =
        Outline { bound: scheme.variables, parts: Vec::new(), parameters: Vec::new(), free_parts: Vec::new() };
    let context: Vec<_> = scheme.context.iter().map(|&constraint| outline.add(cx.types, constraint)).collect();
    let ty = outline.add(cx.types, scheme.ty);

    let shape = ForallShape { variable_count: scheme.variables.len(), parts: outline.parts };
    let definition = Scheme { variables: scheme.variables, context: cx.tables.slice(&context), ty };
    let id = cx.tables.forall_constructor(shape, &outline.parameters, definition);
    cx.types.apply_constructor(id, &outline.free_parts)
}

/// Takes the free parts out of the types under a `forall`.
struct Outline<'a> {
    bound: &'a [Ty],
    parts: Vec<ShapePart>,
    /// A new variable for each of `free_parts`.
    parameters: Vec<Ty>,
    free_parts: Vec<Ty>,
}

impl Outline<'_> {
    /// Gives the type with a parameter in place of each largest part that mentions no bound variable.
    fn add(&mut self, types: &mut TypeTable, ty: Ty) -> Ty {
        if !types.mentions(ty, self.bound) {
            let parameter = types.fresh_rigid("", 0);
            self.parts.push(ShapePart::Free);
            self.parameters.push(parameter);
            self.free_parts.push(ty);
            return parameter;
        }
        match types.find(ty) {
            (_, Node::App(head, argument)) => ensure_sufficient_stack(|| {
                self.parts.push(ShapePart::Application);
                let head = self.add(types, head);
                let argument = self.add(types, argument);
                types.apply(head, &[argument])
            }),
            (variable, _) => {
                let position = self.bound.iter().position(|&bound| bound == variable);
                self.parts.push(ShapePart::Bound(position.expect("the leaf mentions a bound variable")));
                variable
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// Translates a type in a scope that is otherwise empty.
    fn scheme<'a>(fixture: &mut Fixture<'a>, text: &str) -> Checked<Scheme<'a>> {
        let written = fixture.written(text);
        TypeScope::new(BASE).scheme(&mut Context::new(&mut fixture.db, BASE), written)
    }

    #[test]
    fn synonyms_are_expanded_and_foralls_are_hoisted() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class C a; type Make r = forall a. C a => a -> r");
        let scheme = scheme(&mut fixture, "Int -> Make Char").unwrap();
        assert_eq!(fixture.db.printer().show_scheme(scheme), "C a => Int -> a -> Char");
    }

    #[test]
    fn an_explicit_forall_must_bind_every_variable() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let fault = scheme(&mut fixture, "forall a. a -> b").err().unwrap();
        assert_eq!(fault.message, "the type variable `b` is not in scope");
    }

    #[test]
    fn nested_foralls_unify_if_they_differ_only_in_their_free_parts() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "");
        let open = fixture.ty("(forall a. a -> r) -> Int");
        let closed = fixture.ty("(forall b. b -> [Int]) -> Int");
        let other = fixture.ty("(forall b. b -> b) -> Int");
        assert!(fixture.db.types.unify(open, other).is_err());
        assert!(fixture.db.types.unify(open, closed).is_ok());
    }
}
