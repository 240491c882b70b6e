//! The core language, in which names are resolved and sugar is gone.
//!
//! `resolve` makes these trees. Inference gives back the same kind of tree, with dictionaries and casts made explicit.

use super::{CastId, ConId, EvidenceId, Tables, TypeId, VarId};
use crate::haskell::syntax::ast::{Literal, Number, TypeExpr};
use crate::unify::Ty;
use kontra_cps::Span;

#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub(crate) kind: &'a TermKind<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum TermKind<'a> {
    /// After inference, a variable that is monomorphic here. If it belongs to the group being defined, it takes that
    /// group's own dictionaries.
    Var(VarId),
    /// Inference adds the dictionaries of the constructor's context.
    Con(ConId, &'a [EvidenceId]),
    Literal(Literal<'a>),
    /// The text of a run-time error, in which `{}` stands for this term's place.
    Message(&'a str),
    Apply(Term<'a>, &'a [Term<'a>]),
    List(&'a [Term<'a>]),
    Function(Match<'a>),
    Case(Term<'a>, Match<'a>),
    /// A body that cannot fail.
    Block(&'a Body<'a>),

    // Inference removes these.
    Typed(Term<'a>, TypeExpr<'a>),
    TypeApply(Term<'a>, &'a [TypeArgument<'a>]),

    // Only inference makes these.
    /// A polymorphic variable, with its dictionaries and the type of this use.
    Instance(VarId, &'a [EvidenceId], Ty),
    /// A numeric literal, with its `Num` or `Fractional` dictionary.
    Number(Number<'a>, EvidenceId),
    Cast(Term<'a>, CastId),
    /// Wraps a polymorphic value as the data of a nested `forall`. The variables are the dictionaries that it takes.
    Pack(TypeId, &'a [VarId], Term<'a>),
    /// Unwraps such a value, and gives it dictionaries.
    Unpack(TypeId, Term<'a>, &'a [EvidenceId]),
}

/// `@type`.
#[derive(Clone, Copy)]
pub(crate) struct TypeArgument<'a> {
    pub(crate) ty: TypeExpr<'a>,
    /// The variable that it is for, unless that is simply the next. A scheme has the variables of a `forall` that is
    /// written after an arrow at its front, so their types are given by name, before any other argument.
    pub(crate) variable: Option<&'a str>,
    pub(crate) span: Span,
}

/// The clauses of a function or of a `case`.
#[derive(Clone, Copy)]
pub(crate) struct Match<'a> {
    /// How many patterns each clause has.
    pub(crate) arity: usize,
    pub(crate) clauses: &'a [Clause<'a>],
    /// What messages call the match, such as "function f".
    pub(crate) subject: &'a str,
    /// Whether the user wrote the clauses, so that missing and unreachable ones deserve a warning.
    pub(crate) is_written: bool,
    /// Inference adds this if some clause matches a constructor that refines a type.
    pub(crate) scrutinees: Option<&'a Scrutinees<'a>>,
}

/// The types of what a match examines, which tell the constructors that can occur.
pub(crate) struct Scrutinees<'a> {
    pub(crate) types: &'a [Ty],
    /// What the enclosing patterns provide.
    pub(crate) equalities: &'a [(Ty, Ty)],
}

#[derive(Clone, Copy)]
pub(crate) struct Clause<'a> {
    pub(crate) patterns: &'a [Pattern<'a>],
    pub(crate) body: &'a Body<'a>,
    pub(crate) span: Span,
}

/// The right side of a clause. If it fails, the next clause is tried.
#[derive(Clone, Copy)]
pub(crate) enum Body<'a> {
    Result(Term<'a>),
    Let(&'a [Group<'a>], &'a Body<'a>),
    /// It fails unless the term matches the pattern.
    Guard(Pattern<'a>, Term<'a>, &'a Body<'a>),
    /// A strict binding's variable is evaluated first. Inference turns this into a guard, or removes it.
    Force(VarId, Span, &'a Body<'a>),
    /// The second is tried if the first fails.
    Either(&'a Body<'a>, &'a Body<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub(crate) kind: &'a PatternKind<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum PatternKind<'a> {
    Wild,
    /// `x@p`. A plain variable has a wildcard for `p`.
    Bind(VarId, Pattern<'a>),
    /// Inference adds variables for the constructor's witnesses and dictionaries.
    Con(ConId, &'a [VarId], &'a [Pattern<'a>]),
    Char(u32),
    /// Inference adds the dictionaries that make the number and compare it.
    Number(Number<'a>, &'a [EvidenceId]),
    Bang(Pattern<'a>),
    Lazy(Pattern<'a>),
    /// Binds the value to a variable that only the term sees, and matches that term against the pattern.
    View(VarId, Term<'a>, Pattern<'a>),
    /// Inference removes this.
    Typed(Pattern<'a>, TypeExpr<'a>),
    /// Only inference makes this.
    Cast(Pattern<'a>, CastId),
}

/// Bindings that depend on each other, or a single one.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub(crate) is_recursive: bool,
    /// The bindings, divided and ordered for inference. There the use of a variable with a signature does not count as
    /// a dependency, so a *binding group* is one binding with a signature, or some without that depend on each other.
    pub(crate) binding_groups: &'a [&'a [Binding<'a>]],
}

/// How far the type of a binding without a signature is generalised.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generality {
    Full,
    /// Under the monomorphism restriction, so not over a variable that has a constraint.
    Restricted,
    /// Not at all. It is a helper that desugaring made, whose type comes from its use.
    None,
}

#[derive(Clone, Copy)]
pub(crate) struct Binding<'a> {
    pub(crate) var: VarId,
    pub(crate) term: Term<'a>,
    pub(crate) generality: Generality,
    /// Inference adds a variable for each constraint of the binding's scheme.
    pub(crate) dictionaries: &'a [VarId],
}

impl<'a> Group<'a> {
    pub(crate) fn bindings(self) -> impl Iterator<Item = &'a Binding<'a>> {
        self.binding_groups.iter().copied().flatten()
    }
}

impl<'a> Pattern<'a> {
    /// This pattern and all inside it, from left to right.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Pattern<'a>> {
        let mut worklist = vec![self];
        std::iter::from_fn(move || {
            let pattern = worklist.pop()?;
            match *pattern.kind {
                PatternKind::Con(_, _, fields) => worklist.extend(fields.iter().rev()),
                PatternKind::Bind(_, inner)
                | PatternKind::Bang(inner)
                | PatternKind::Lazy(inner)
                | PatternKind::View(_, _, inner)
                | PatternKind::Typed(inner, _)
                | PatternKind::Cast(inner, _) => worklist.push(inner),
                PatternKind::Wild | PatternKind::Char(_) | PatternKind::Number(..) => {}
            }
            Some(pattern)
        })
    }

    pub(crate) fn variables(self) -> impl Iterator<Item = VarId> {
        self.descendants().filter_map(|pattern| match *pattern.kind {
            PatternKind::Bind(var, _) => Some(var),
            _ => None,
        })
    }
}

impl<'a> Tables<'a> {
    /// Whether a body gives a result whatever its guards find.
    pub(crate) fn cannot_fail(&self, mut body: &Body<'a>) -> bool {
        loop {
            body = match body {
                Body::Result(_) => return true,
                Body::Guard(pattern, ..) if !self.is_irrefutable(*pattern) => return false,
                Body::Either(first, _) if self.cannot_fail(first) => return true,
                Body::Let(_, rest) | Body::Guard(_, _, rest) | Body::Force(_, _, rest) | Body::Either(_, rest) => rest,
            };
        }
    }

    /// Whether a pattern matches every value, though it may evaluate it.
    pub(crate) fn is_irrefutable(&self, pattern: Pattern<'a>) -> bool {
        match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) => true,
            PatternKind::Char(_) | PatternKind::Number(..) => false,
            PatternKind::Con(con, _, fields) => {
                let is_total = self.siblings(con).len() == 1 || self.is_error_call(con);
                is_total && fields.iter().all(|&field| self.is_irrefutable(field))
            }
            PatternKind::Bind(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::View(_, _, inner)
            | PatternKind::Typed(inner, _)
            | PatternKind::Cast(inner, _) => self.is_irrefutable(inner),
        }
    }

    /// The library's synonym `ErrorCall` cannot fail. The first release had it as its type's only constructor, so a
    /// statement that matches it must not need `MonadFail`.
    fn is_error_call(&self, con: ConId) -> bool {
        self.is_library_type(self[con].data) && self[con].name.text == "ErrorCall"
    }

    /// Whether some of these clauses matches a constructor that refines a type.
    pub(crate) fn matches_on_gadt(&self, clauses: &[Clause<'a>]) -> bool {
        let patterns = clauses.iter().flat_map(|clause| clause.patterns);
        patterns
            .flat_map(|pattern| pattern.descendants())
            .any(|pattern| matches!(*pattern.kind, PatternKind::Con(con, ..) if self[con].refines()))
    }
}
