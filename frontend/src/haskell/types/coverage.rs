//! Warns of missing and unreachable cases (Maranget, "Warnings for pattern matching").

use super::Checker;
use crate::haskell::syntax::ast::Number;
use crate::haskell::tables::ConId;
use crate::haskell::term::*;
use kontra_cps::Diagnostic;
use kontra_cps::support::ensure_sufficient_stack;

/// The problem is NP-hard, so a match that takes more steps gets no warnings.
const MAX_STEPS: u32 = 200_000;

#[derive(Clone, Copy, PartialEq)]
enum Head<'a> {
    Con(ConId),
    Char(u32),
    Number(Number<'a>),
}

/// The patterns still to match, the next one last. None matches anything.
type Row<'a> = Vec<Option<Pattern<'a>>>;

fn split<'a>(pattern: Option<Pattern<'a>>) -> Option<(Head<'a>, &'a [Pattern<'a>])> {
    match *pattern?.kind {
        PatternKind::Wild | PatternKind::Lazy(_) => None,
        PatternKind::Con(con, _, fields) => Some((Head::Con(con), fields)),
        PatternKind::Char(code) => Some((Head::Char(code), &[])),
        PatternKind::Number(number, _) => Some((Head::Number(number), &[])),
        PatternKind::Bind(_, inner)
        | PatternKind::Bang(inner)
        | PatternKind::Typed(inner, _)
        | PatternKind::Cast(inner, _) => split(Some(inner)),
    }
}

fn specialise<'a>(row: &Row<'a>, head: Option<Head<'a>>, arity: usize) -> Option<Row<'a>> {
    let (&first, rest) = row.split_last()?;
    match split(first) {
        None => Some([rest, &vec![None; arity]].concat()),
        Some((own, fields)) => {
            (Some(own) == head).then(|| rest.iter().copied().chain(fields.iter().rev().copied().map(Some)).collect())
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn warn_of_coverage(&mut self, term: Term<'a>) {
        let (mut terms, mut bodies) = (vec![term], Vec::<&Body>::new());
        while !terms.is_empty() || !bodies.is_empty() {
            match bodies.pop().copied() {
                Some(Body::Result(term)) => terms.push(term),
                Some(Body::Let(groups, rest)) => {
                    (
                        terms.extend(groups.iter().flat_map(|group| group.bindings()).map(|binding| binding.term)),
                        bodies.push(rest),
                    )
                        .1
                }
                Some(Body::Guard(_, term, rest)) => {
                    terms.push(term);
                    bodies.push(rest);
                }
                Some(Body::Either(first, second)) => bodies.extend([first, second]),
                None => {}
            }
            let Some(term) = terms.pop() else { continue };
            if let TermKind::Function(cases) | TermKind::Case(_, cases) = *term.kind {
                self.check_coverage(cases, term);
                bodies.extend(cases.clauses.iter().map(|clause| clause.body));
            }
            match *term.kind {
                TermKind::Apply(head, arguments) => terms.extend(arguments.iter().chain([&head])),
                TermKind::List(elements) => terms.extend(elements),
                TermKind::Block(body) => bodies.push(body),
                TermKind::Case(inner, _)
                | TermKind::Cast(inner, _)
                | TermKind::Pack(_, _, inner)
                | TermKind::Unpack(_, inner, _) => terms.push(inner),
                _ => {}
            }
        }
    }

    fn check_coverage(&mut self, cases: Match<'a>, term: Term<'a>) {
        let (mut rows, mut steps, mut warnings) = (Vec::new(), 0, Vec::new());
        for clause in cases.clauses.iter().filter(|_| cases.is_written) {
            let row: Row = clause.patterns.iter().rev().copied().map(Some).collect();
            if self.witness(&rows, &row, false, &mut steps).is_none() {
                warnings.push(Diagnostic::new(
                    clause.span,
                    "this case is unreachable: those before it match all that it does",
                ));
            }
            rows.extend(self.tables.cannot_fail(clause.body).then_some(row));
        }
        if let Some(mut missing) = self
            .witness(&rows, &vec![None; cases.arity], true, &mut steps)
            .filter(|_| cases.is_written && !cases.clauses.is_empty())
        {
            missing.reverse();
            let fault = Diagnostic::new(
                cases.clauses[0].span.to(term.span),
                format!("this {} does not cover every case", cases.subject),
            );
            warnings.push(if missing.is_empty() {
                fault.note("all its guards may fail")
            } else {
                fault.note(format!("nothing matches `{}`", missing.join(" ")))
            });
        }
        self.tables.warnings.extend(warnings.into_iter().filter(|_| steps <= MAX_STEPS));
    }

    /// Values that `row` matches and no other does, the first one last. A constructor that refines a type may be
    /// impossible, so it is never reported as missing.
    fn witness(&self, rows: &[Row<'a>], row: &Row<'a>, is_missing: bool, steps: &mut u32) -> Option<Vec<String>> {
        *steps = steps.saturating_add(1 + rows.len() as u32);
        let Some(&first) = row.last().filter(|_| *steps <= MAX_STEPS) else { return rows.is_empty().then(Vec::new) };
        let mut under = |head: Option<Head<'a>>| {
            let con = if let Some(Head::Con(con)) = head { Some(&self.tables[con]) } else { None };
            let arity = con.map_or(0, |con| con.is_strict.len());
            let rows: Vec<_> = rows.iter().filter_map(|row| specialise(row, head, arity)).collect();
            let mut found =
                ensure_sufficient_stack(|| self.witness(&rows, &specialise(row, head, arity)?, is_missing, steps))?;
            let fields: Vec<_> = found.drain(found.len().saturating_sub(arity)..).rev().collect();
            found.push(match con.map(|con| (con.name.text, con.is_infix)) {
                None => "_".into(),
                Some((name, _)) if arity == 0 => name.into(),
                Some((name, _)) if name.starts_with('(') => format!("({})", fields.join(", ")),
                Some((name, true)) => format!("({})", fields.join(&format!(" {name} "))),
                Some((name, false)) => format!("({name} {})", fields.join(" ")),
            });
            Some(found)
        };
        if let Some((head, _)) = split(first) {
            return under(Some(head));
        }
        match rows.iter().find_map(|row| split(*row.last()?)) {
            Some((Head::Con(con), _)) => {
                let is_present = |con| {
                    rows.iter().any(|row| {
                        row.last().and_then(|&first| split(first)).is_some_and(|(head, _)| head == Head::Con(con))
                    })
                };
                let is_possible =
                    |&&con: &&ConId| !is_missing || self.tables[con].typing.equalities.is_empty() || is_present(con);
                self.tables.siblings(con).iter().filter(is_possible).find_map(|&con| under(Some(Head::Con(con))))
            }
            _ => under(None),
        }
    }
}
