//! Types and kinds, as they are written.

use super::{Literal, Name};
use kontra_cps::Span;
use kontra_cps::support::ensure_sufficient_stack;

/// A type, a constraint or a kind.
#[derive(Clone, Copy)]
pub(crate) struct TypeExpr<'a> {
    pub(crate) kind: &'a TypeKind<'a>,
    pub(crate) span: Span,
}

/// The forms of types. The types of functions, lists and tuples are applications of their constructors.
#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    /// A type variable.
    Var(&'a str),
    /// The name of a type or a class, or one of `->`, `[]`, `()`, `(,)` and so on, or the kind `*`.
    Con(Name<'a>),
    /// `'C`: a data constructor as a type. Promoted lists and tuples are applications of their constructors.
    Promoted(Name<'a>),
    /// A natural number or a string.
    Literal(Literal<'a>),
    /// `_`.
    Wildcard,
    /// `a + b * c`: operands and two or more operators, which alternate. A single operator is parsed as an application.
    Operators(&'a [TypeExpr<'a>]),
    /// A type and one argument.
    Apply(TypeExpr<'a>, TypeExpr<'a>),
    /// `forall binders. context => body`. The binders are `None` if only a context was written.
    Forall { binders: Option<&'a [Binder<'a>]>, context: &'a [TypeExpr<'a>], body: TypeExpr<'a> },
    /// `name :: type`, in the braces of a context: the overloaded name has a definition at that type.
    Overloaded(Name<'a>, TypeExpr<'a>),
    /// `(type :: kind)`.
    Kinded(TypeExpr<'a>, TypeExpr<'a>),
    /// `!type`, for a constructor's field.
    Strict(TypeExpr<'a>),
    /// `~type`, for a constructor's field under `StrictData`.
    Lazy(TypeExpr<'a>),
}

impl<'a> TypeExpr<'a> {
    /// The head of an application and all its arguments. Any other type is a head with no arguments.
    pub(crate) fn spine(self) -> (Self, Vec<Self>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let TypeKind::Apply(function, argument) = *head.kind {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The parameter and the result, if this is the type of a function.
    pub(crate) fn as_function(self) -> Option<(Self, Self)> {
        if let TypeKind::Apply(partial, result) = *self.kind
            && let TypeKind::Apply(head, parameter) = *partial.kind
            && let TypeKind::Con(Name { text: "->", .. }) = head.kind
        {
            return Some((parameter, result));
        }
        None
    }

    /// This type and all inside it, kinds included.
    fn descendants(self) -> impl Iterator<Item = Self> {
        let mut worklist = vec![self];
        std::iter::from_fn(move || {
            let ty = worklist.pop()?;
            match *ty.kind {
                TypeKind::Var(_)
                | TypeKind::Con(_)
                | TypeKind::Promoted(_)
                | TypeKind::Literal(_)
                | TypeKind::Wildcard => {}
                TypeKind::Operators(chain) => worklist.extend(chain),
                TypeKind::Apply(first, second) | TypeKind::Kinded(first, second) => worklist.extend([first, second]),
                TypeKind::Forall { binders, context, body } => {
                    worklist.extend(binders.unwrap_or_default().iter().filter_map(|binder| binder.kind));
                    worklist.extend(context);
                    worklist.push(body);
                }
                TypeKind::Overloaded(_, inner) | TypeKind::Strict(inner) | TypeKind::Lazy(inner) => {
                    worklist.push(inner)
                }
            }
            Some(ty)
        })
    }

    /// The names of types, classes and promoted constructors in it.
    pub(crate) fn constants(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|ty| matches!(ty.kind, TypeKind::Con(_) | TypeKind::Promoted(_)))
    }

    /// The overloaded names that the type's contexts constrain.
    pub(crate) fn overloaded_names(self) -> Vec<Name<'a>> {
        let mut names = Vec::new();
        for ty in self.descendants() {
            if let TypeKind::Overloaded(name, _) = *ty.kind {
                names.push(name);
            }
        }
        names
    }

    /// Appends the type's free variables to `found`, from left to right, unless they are there already. A kind's
    /// variables come before those of the type that has the kind.
    pub(crate) fn free_variables(self, found: &mut Vec<&'a str>) {
        match *self.kind {
            TypeKind::Var(name) => {
                if !found.contains(&name) {
                    found.push(name);
                }
            }
            TypeKind::Con(_) | TypeKind::Promoted(_) | TypeKind::Literal(_) | TypeKind::Wildcard => {}
            TypeKind::Operators(chain) => {
                for item in chain {
                    ensure_sufficient_stack(|| item.free_variables(found));
                }
            }
            TypeKind::Apply(function, argument) => ensure_sufficient_stack(|| {
                function.free_variables(found);
                argument.free_variables(found);
            }),
            TypeKind::Kinded(inner, kind) => ensure_sufficient_stack(|| {
                kind.free_variables(found);
                inner.free_variables(found);
            }),
            TypeKind::Overloaded(_, inner) | TypeKind::Strict(inner) | TypeKind::Lazy(inner) => {
                inner.free_variables(found)
            }
            TypeKind::Forall { binders, context, body } => {
                let mut inside = Vec::new();
                for constraint in context {
                    constraint.free_variables(&mut inside);
                }
                body.free_variables(&mut inside);

                let binders = binders.unwrap_or_default();
                for name in inside {
                    let is_bound = binders.iter().any(|binder| binder.name.text == name);
                    if !is_bound && !found.contains(&name) {
                        found.push(name);
                    }
                }
            }
        }
    }
}

/// A type variable at the place that binds it: `a` or `(a :: kind)`.
#[derive(Clone, Copy)]
pub(crate) struct Binder<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) kind: Option<TypeExpr<'a>>,
}
