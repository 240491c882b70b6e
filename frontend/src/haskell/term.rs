//! The core language: names are resolved and sugar is gone. Inference gives back the same kind of tree, with
//! dictionaries and casts made explicit, and no types but those that say where they go.

use super::syntax::ast::{Literal, Number, TypeExpr};
use super::tables::{ConId, TypeId, VarId};
use super::types::{CastId, EvidenceId, Ty};
use kontra_cps::Span;

#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    pub(super) kind: &'a TermKind<'a>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum TermKind<'a> {
    /// After inference: a variable that takes no dictionaries, or those of the group being defined.
    Var(VarId),
    Con(ConId, &'a [EvidenceId]),
    Literal(Literal<'a>),
    /// The library's text for an error at this term's place.
    Message(&'a str),
    Apply(Term<'a>, &'a [Term<'a>]),
    List(&'a [Term<'a>]),
    Function(Match<'a>),
    Case(Term<'a>, Match<'a>),
    /// A body that cannot fail.
    Block(&'a Body<'a>),
    /// Only before inference.
    Typed(Term<'a>, TypeExpr<'a>),
    /// The rest only after it. A variable at an instance of its scheme.
    Instance(VarId, &'a [EvidenceId], Ty),
    /// With its `Num` or `Fractional` dictionary.
    Number(Number<'a>, EvidenceId),
    Cast(Term<'a>, CastId),
    /// A polymorphic value as data, with the dictionaries that it takes.
    Pack(TypeId, &'a [VarId], Term<'a>),
    Unpack(TypeId, Term<'a>, &'a [EvidenceId]),
}

#[derive(Clone, Copy)]
pub(super) struct Match<'a> {
    pub(super) arity: usize,
    pub(super) clauses: &'a [Clause<'a>],
    /// What a failure says that the patterns belong to.
    pub(super) subject: &'a str,
    /// Whether missing and unreachable cases deserve a warning.
    pub(super) is_written: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub(super) patterns: &'a [Pattern<'a>],
    pub(super) body: &'a Body<'a>,
    pub(super) span: Span,
}

/// The right side of a clause, which may fail over to the next.
#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Result(Term<'a>),
    Let(&'a [Group<'a>], &'a Body<'a>),
    Guard(Pattern<'a>, Term<'a>, &'a Body<'a>),
    Either(&'a Body<'a>, &'a Body<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub(super) kind: &'a PatternKind<'a>,
    pub(super) span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum PatternKind<'a> {
    Wild,
    Bind(VarId, Pattern<'a>),
    /// Inference adds variables for the constructor's witnesses and dictionaries.
    Con(ConId, &'a [VarId], &'a [Pattern<'a>]),
    Char(u32),
    /// Inference adds the dictionaries that make it and compare it.
    Number(Number<'a>, &'a [EvidenceId]),
    Bang(Pattern<'a>),
    Lazy(Pattern<'a>),
    Typed(Pattern<'a>, TypeExpr<'a>),
    Cast(Pattern<'a>, CastId),
}

/// Bindings that depend on each other, or a single one.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) is_recursive: bool,
    /// The order of inference, in which the use of a variable with a signature is no dependency.
    pub(super) parts: &'a [&'a [Binding<'a>]],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Generality {
    Full,
    /// Under the monomorphism restriction.
    Restricted,
    /// A helper that sugar made, whose type comes from its use.
    None,
}

#[derive(Clone, Copy)]
pub(super) struct Binding<'a> {
    pub(super) var: VarId,
    pub(super) term: Term<'a>,
    pub(super) generality: Generality,
    /// Added by inference.
    pub(super) dictionaries: &'a [VarId],
}

impl<'a> Group<'a> {
    pub(super) fn bindings(self) -> impl Iterator<Item = &'a Binding<'a>> {
        self.parts.iter().copied().flatten()
    }
}

impl<'a> Pattern<'a> {
    /// This pattern and all inside it.
    pub(super) fn descendants(self) -> impl Iterator<Item = Pattern<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let pattern = pending.pop()?;
            match *pattern.kind {
                PatternKind::Con(_, _, fields) => pending.extend(fields.iter().rev()),
                PatternKind::Bind(_, inner) | PatternKind::Bang(inner) | PatternKind::Lazy(inner) => {
                    pending.push(inner)
                }
                PatternKind::Typed(inner, _) | PatternKind::Cast(inner, _) => pending.push(inner),
                PatternKind::Wild | PatternKind::Char(_) | PatternKind::Number(..) => {}
            }
            Some(pattern)
        })
    }

    pub(super) fn variables(self) -> impl Iterator<Item = VarId> {
        self.descendants()
            .filter_map(|pattern| if let PatternKind::Bind(var, _) = pattern.kind { Some(*var) } else { None })
    }
}
