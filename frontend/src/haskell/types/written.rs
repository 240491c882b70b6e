//! Translates written types. Synonyms are expanded, and a nested `forall` becomes a type constructor.

use super::{Checked, Checker, Node, Scheme, Ty};
use crate::haskell::names::suggestion;
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Binder, Name, TypeExpr, TypeKind};
use crate::haskell::tables::{BASE, TypeDefinition, TypeId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// Synonyms can double a type too, and each expansion takes memory.
const EXPANSION_STEPS: usize = 100;

impl<'a> Checker<'a> {
    /// Brings new rigid variables into scope, for a binding one level further in.
    pub(super) fn quantify(&mut self, names: impl IntoIterator<Item = &'a str>) -> Vec<Ty> {
        let start = self.type_variables.len();
        for name in names {
            let rigid = self.store.rigid(name, self.store.level + 1);
            self.type_variables.push((name, rigid));
        }
        self.type_variables[start..].iter().map(|&(_, rigid)| rigid).collect()
    }

    pub(super) fn quantify_binders(&mut self, binders: &[Binder<'a>]) -> Vec<Ty> {
        self.quantify(binders.iter().map(|binder| binder.name.text))
    }

    /// The variables of some types that are not in scope.
    pub(super) fn unbound(&self, types: impl IntoIterator<Item = TypeExpr<'a>>) -> Vec<&'a str> {
        let mut names = Vec::new();
        types.into_iter().for_each(|ty| ty.free_variables(&mut names));
        names.retain(|name| self.type_variables.iter().all(|(bound, _)| bound != name));
        names
    }

    /// The scheme of a signature, whose free variables are quantified unless it starts with `forall`.
    pub(super) fn signature(&mut self, written: TypeExpr<'a>) -> Checked<Scheme<'a>> {
        if self.tables[self.module].is_library {
            return self.scheme(written, true);
        }
        self.check_kind(written, "*")?;
        let scheme = self.scheme(written, true)?;
        self.check_ambiguity(scheme, written.span).map(|()| scheme)
    }

    pub(super) fn scheme(&mut self, written: TypeExpr<'a>, is_implicit: bool) -> Checked<Scheme<'a>> {
        let (binders, context, body) = if let TypeKind::Forall(binders, context, body) = *written.kind {
            (binders, context, body)
        } else {
            (None, &[][..], written)
        };
        let depth = self.type_variables.len();
        let variables = match binders {
            Some(binders) => self.quantify_binders(binders),
            None => self.quantify(if is_implicit { self.unbound([written]) } else { Vec::new() }),
        };
        let parts = self.context(context).and_then(|context| Ok((context, self.translate(body)?)));
        self.type_variables.truncate(depth);
        parts.map(|(context, ty)| self.hoist(variables, context, ty))
    }

    /// Moves each `forall` to the right of an arrow to the front.
    fn hoist(&mut self, mut variables: Vec<Ty>, mut context: Vec<Ty>, whole: Ty) -> Scheme<'a> {
        let (mut parameters, mut ty, mut has_moved) = (Vec::new(), whole, false);
        loop {
            if let Some((parameter, result)) = self.as_function(ty) {
                parameters.push(parameter);
                ty = result;
            } else if let Some((_, inner)) = self.open_forall(ty, self.store.level + 1) {
                variables.extend(inner.variables);
                context.extend(inner.context);
                (ty, has_moved) = (inner.ty, true);
            } else {
                let ty = if has_moved { self.function(&parameters, ty) } else { whole };
                return Scheme { variables: self.tables.slice(&variables), context: self.tables.slice(&context), ty };
            }
        }
    }

    pub(super) fn context(&mut self, written: &[TypeExpr<'a>]) -> Checked<Vec<Ty>> {
        let constraint = |&written: &TypeExpr<'a>| {
            let constraint = self.translate(written)?;
            if !self.store.head(constraint).is_some_and(|class| self.tables.is_class(class)) {
                return Err(Diagnostic::new(written.span, "this is not a class constraint"));
            }
            if self.store.spine(constraint).1.iter().any(|&argument| self.store.head(argument).is_some()) {
                self.require(
                    Extension::FlexibleContexts,
                    "a constraint on something other than a type variable",
                    written.span,
                )?;
            }
            Ok(constraint)
        };
        written.iter().map(constraint).collect()
    }

    pub(super) fn translate(&mut self, written: TypeExpr<'a>) -> Checked<Ty> {
        self.check_size(written.span)?;
        let (head, arguments) = written.spine();
        let arguments = arguments
            .into_iter()
            .map(|argument| ensure_sufficient_stack(|| self.translate(argument)))
            .collect::<Checked<Vec<_>>>()?;
        let head = match *head.kind {
            TypeKind::Var(name) => self.type_variable(name, head.span)?,
            TypeKind::Con(name) => {
                let id = self.tables.lookup_type(self.module, name)?;
                if let TypeDefinition::Synonym(parameters, body) = self.tables[id].definition {
                    return self.expand(id, name, parameters, body, &arguments);
                }
                self.store.con(id)
            }
            TypeKind::Forall(..) => {
                self.require(Extension::RankNTypes, "a `forall` or a context inside a type", head.span)?;
                let scheme = ensure_sufficient_stack(|| self.scheme(head, false))?;
                self.forall(scheme)
            }
            TypeKind::Kinded(inner, _) => self.translate(inner)?,
            TypeKind::Strict(_) | TypeKind::Apply(..) => {
                return Err(Diagnostic::new(head.span, "only a constructor's field can be marked strict"));
            }
        };
        Ok(self.store.apply(head, &arguments))
    }

    fn type_variable(&self, name: &str, span: Span) -> Checked<Ty> {
        self.type_variables.iter().rfind(|(bound, _)| *bound == name).map(|&(_, ty)| ty).ok_or_else(|| {
            let fault = Diagnostic::new(span, format!("the type variable `{name}` is not in scope"));
            suggestion(fault, name, self.type_variables.iter().map(|&(name, _)| name))
        })
    }

    fn expand(
        &mut self,
        id: TypeId,
        name: Name,
        parameters: &[Binder<'a>],
        body: TypeExpr<'a>,
        arguments: &[Ty],
    ) -> Checked<Ty> {
        let Some((own, others)) = arguments.split_at_checked(parameters.len()) else {
            return Err(Diagnostic::new(
                name.span,
                format!("the synonym `{name}` must be given all {} of its arguments", parameters.len()),
            ));
        };
        self.store.charge(EXPANSION_STEPS);
        let inner = parameters.iter().map(|parameter| parameter.name.text).zip(own.iter().copied()).collect();
        let outer = (
            std::mem::replace(&mut self.type_variables, inner),
            std::mem::replace(&mut self.module, self.tables[id].module),
        );
        let expansion = ensure_sufficient_stack(|| self.translate(body));
        (self.type_variables, self.module) = outer;
        expansion.map(|head| self.store.apply(head, others))
    }

    /// A scheme as a type. Schemes that differ only in the parts that are free get the same constructor, so that
    /// substitution and unification need know nothing of `forall`, and the IR can declare it as data.
    fn forall(&mut self, scheme: Scheme<'a>) -> Ty {
        let (mut key, mut parameters, mut arguments) =
            (vec![Ty(scheme.variables.len() as u32)], Vec::new(), Vec::new());
        let mut outline = |ty| self.outline(ty, scheme.variables, &mut key, &mut parameters, &mut arguments);
        let (context, ty) =
            (Vec::from_iter(scheme.context.iter().map(|&constraint| outline(constraint))), outline(scheme.ty));
        let definition = TypeDefinition::Forall(
            self.tables.slice(&parameters),
            Scheme { context: self.tables.slice(&context), ty, ..scheme },
        );
        let id = *self
            .foralls
            .entry(key)
            .or_insert_with(|| self.tables.type_constructor(Name::plain("Forall", Span::default()), BASE, definition));
        self.store.applied(id, &arguments)
    }

    fn outline(
        &mut self,
        ty: Ty,
        bound: &[Ty],
        key: &mut Vec<Ty>,
        parameters: &mut Vec<Ty>,
        arguments: &mut Vec<Ty>,
    ) -> Ty {
        const FREE: u32 = u32::MAX;
        const APPLICATION: u32 = u32::MAX - 1;
        match self.store.find(ty) {
            _ if !self.store.mentions(ty, bound) => {
                key.push(Ty(FREE));
                arguments.push(ty);
                parameters.push(self.store.rigid("", 0));
                parameters[parameters.len() - 1]
            }
            (_, Node::App(head, last)) => {
                key.push(Ty(APPLICATION));
                let [head, last] = [head, last]
                    .map(|part| ensure_sufficient_stack(|| self.outline(part, bound, key, parameters, arguments)));
                self.store.apply(head, &[last])
            }
            (variable, _) => {
                key.extend(bound.iter().position(|&own| own == variable).map(|at| Ty(at as u32)));
                variable
            }
        }
    }

    /// The scheme that a type stands for, if it is a `forall`, over new rigid variables of a level.
    pub(super) fn open_forall(&mut self, ty: Ty, level: u32) -> Option<(TypeId, Scheme<'a>)> {
        let id = self.store.head(ty)?;
        let TypeDefinition::Forall(parameters, scheme) = self.tables[id].definition else { return None };
        let (mut substitution, arguments) = (self.rigid_for(scheme.variables, level), self.store.spine(ty).1);
        let variables = self.tables.slice(&Vec::from_iter(substitution.iter().map(|&(_, rigid)| rigid)));
        substitution.extend(parameters.iter().copied().zip(arguments));
        Some((id, self.substitute_scheme(Scheme { variables, ..scheme }, &substitution)))
    }

    pub(super) fn rigid_for(&mut self, variables: &[Ty], level: u32) -> Vec<(Ty, Ty)> {
        let copy = |&variable: &Ty| {
            (
                variable,
                self.store.rigid(if let Node::Rigid(name, _) = self.store.find(variable).1 { name } else { "" }, level),
            )
        };
        variables.iter().map(copy).collect()
    }

    pub(super) fn substitute_scheme(&mut self, scheme: Scheme<'a>, substitution: &[(Ty, Ty)]) -> Scheme<'a> {
        let context = self.tables.arena.alloc_slice_fill_iter(
            scheme.context.iter().map(|&constraint| self.store.substitute(constraint, substitution)),
        );
        Scheme { variables: scheme.variables, context, ty: self.store.substitute(scheme.ty, substitution) }
    }
}
