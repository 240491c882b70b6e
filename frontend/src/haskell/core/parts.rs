//! Lists all that a term is made of.

use super::{Body, Match, Pattern, PatternKind, Term, TermKind};

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Term(Term<'a>),
    Body(&'a Body<'a>),
    /// A whole pattern of a clause or a guard.
    Pattern(Pattern<'a>),
}

impl<'a> Term<'a> {
    /// This term and all inside it, each before its own parts, and in no other order.
    pub(crate) fn parts(self) -> impl Iterator<Item = Part<'a>> {
        let mut worklist = vec![Part::Term(self)];
        std::iter::from_fn(move || {
            let part = worklist.pop()?;
            match part {
                Part::Term(term) => push_parts_of_term(term, &mut worklist),
                Part::Body(body) => push_parts_of_body(body, &mut worklist),
                Part::Pattern(pattern) => push_views(pattern, &mut worklist),
            }
            Some(part)
        })
    }
}

fn push_parts_of_body<'a>(body: &Body<'a>, worklist: &mut Vec<Part<'a>>) {
    match *body {
        Body::Result(term) => worklist.push(Part::Term(term)),
        Body::Let(groups, rest) => {
            let bindings = groups.iter().flat_map(|group| group.bindings());
            worklist.extend(bindings.map(|binding| Part::Term(binding.term)));
            worklist.push(Part::Body(rest));
        }
        Body::Guard(pattern, term, rest) => {
            worklist.extend([Part::Pattern(pattern), Part::Term(term), Part::Body(rest)])
        }
        Body::Force(_, _, rest) => worklist.push(Part::Body(rest)),
        Body::Either(first, second) => worklist.extend([Part::Body(first), Part::Body(second)]),
    }
}

fn push_parts_of_term<'a>(term: Term<'a>, worklist: &mut Vec<Part<'a>>) {
    match *term.kind {
        TermKind::Apply(head, arguments) => {
            worklist.extend(arguments.iter().copied().map(Part::Term));
            worklist.push(Part::Term(head));
        }
        TermKind::List(elements) => worklist.extend(elements.iter().copied().map(Part::Term)),
        TermKind::Function(cases) => push_clauses(cases, worklist),
        TermKind::Case(scrutinee, cases) => {
            push_clauses(cases, worklist);
            worklist.push(Part::Term(scrutinee));
        }
        TermKind::Block(body) => worklist.push(Part::Body(body)),
        TermKind::Typed(inner, _)
        | TermKind::TypeApply(inner, _)
        | TermKind::Cast(inner, _)
        | TermKind::Pack(_, _, inner)
        | TermKind::Unpack(_, inner, _) => worklist.push(Part::Term(inner)),
        TermKind::Var(_)
        | TermKind::Con(..)
        | TermKind::Literal(_)
        | TermKind::Message(_)
        | TermKind::Instance(..)
        | TermKind::Number(..) => {}
    }
}

fn push_views<'a>(pattern: Pattern<'a>, worklist: &mut Vec<Part<'a>>) {
    for part in pattern.descendants() {
        if let PatternKind::View(_, term, _) = *part.kind {
            worklist.push(Part::Term(term));
        }
    }
}

fn push_clauses<'a>(cases: Match<'a>, worklist: &mut Vec<Part<'a>>) {
    for clause in cases.clauses {
        worklist.extend(clause.patterns.iter().copied().map(Part::Pattern));
        worklist.push(Part::Body(clause.body));
    }
}
