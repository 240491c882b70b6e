//! Warns of missing and unreachable cases (Maranget, "Warnings for pattern matching").

use crate::haskell::core::{ConId, Match, Part, Pattern, PatternKind, Tables, Term, TermKind};
use crate::haskell::syntax::ast::Number;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// The problem is NP-hard, so a match that takes more steps gets no warnings.
const MAX_STEPS: u32 = 200_000;

/// Adds the warnings for every match that the user wrote in a term.
pub(crate) fn warn_of_coverage<'a>(tables: &mut Tables<'a>, term: Term<'a>) {
    for part in term.parts() {
        if let Part::Term(term) = part
            && let TermKind::Function(cases) | TermKind::Case(_, cases) = *term.kind
            && cases.is_written
        {
            let warnings = Coverage { tables, steps: 0 }.warnings(cases, term.span);
            tables.warnings.extend(warnings);
        }
    }
}

/// What a pattern tests for first.
#[derive(Clone, Copy, PartialEq)]
enum Head<'a> {
    Con(ConId),
    Char(u32),
    Number(Number<'a>),
}

/// The patterns still to match, the next one last. `None` is a wildcard.
type Row<'a> = Vec<Option<Pattern<'a>>>;

/// The head and the fields of a row's next pattern, unless that matches anything.
fn next_test<'a>(row: &Row<'a>) -> Option<(Head<'a>, &'a [Pattern<'a>])> {
    let mut pattern = (*row.last()?)?;
    loop {
        pattern = match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) => return None,
            PatternKind::Con(con, _, fields) => return Some((Head::Con(con), fields)),
            PatternKind::Char(code) => return Some((Head::Char(code), &[])),
            PatternKind::Number(number, _) => return Some((Head::Number(number), &[])),
            PatternKind::Bind(_, inner)
            | PatternKind::Bang(inner)
            | PatternKind::Typed(inner, _)
            | PatternKind::Cast(inner, _) => inner,
        };
    }
}

fn next_head<'a>(row: &Row<'a>) -> Option<Head<'a>> {
    next_test(row).map(|(head, _)| head)
}

/// What is left of a row for a value with a head and so many fields, if the row can match it. With no head, the value
/// is one that no row tests for.
fn specialise<'a>(row: &Row<'a>, head: Option<Head<'a>>, arity: usize) -> Option<Row<'a>> {
    let (_, rest) = row.split_last()?;
    match next_test(row) {
        None => Some(rest.iter().copied().chain(std::iter::repeat_n(None, arity)).collect()),
        Some((own, fields)) if Some(own) == head => {
            Some(rest.iter().copied().chain(fields.iter().rev().copied().map(Some)).collect())
        }
        Some(_) => None,
    }
}

/// What a search for a value is meant to show. A constructor that refines a type may be impossible at the scrutinee's
/// type. To avoid false warnings, it can make a clause reachable, but it is never reported as missing.
#[derive(Clone, Copy, PartialEq)]
enum Question {
    IsReachable,
    IsMissing,
}

/// The check of one match.
struct Coverage<'c, 'a> {
    tables: &'c Tables<'a>,
    steps: u32,
}

impl<'a> Coverage<'_, 'a> {
    fn warnings(mut self, cases: Match<'a>, span: Span) -> Vec<Diagnostic> {
        let Some(first) = cases.clauses.first() else { return Vec::new() };
        let mut warnings = Vec::new();

        // A clause whose guards may fail covers nothing for certain.
        let mut rows = Vec::new();
        for clause in cases.clauses {
            let row: Row = clause.patterns.iter().rev().copied().map(Some).collect();
            if self.witness(&rows, &row, Question::IsReachable).is_none() {
                let message = "this case is unreachable: those before it match all that it does";
                warnings.push(Diagnostic::new(clause.span, message));
            }
            if self.tables.cannot_fail(clause.body) {
                rows.push(row);
            }
        }

        if let Some(mut values) = self.witness(&rows, &vec![None; cases.arity], Question::IsMissing) {
            values.reverse();
            let note = if values.is_empty() {
                "all its guards may fail".into()
            } else {
                format!("nothing matches `{}`", values.join(" "))
            };
            let message = format!("this {} does not cover every case", cases.subject);
            warnings.push(Diagnostic::new(first.span.to(span), message).note(note));
        }
        if self.steps > MAX_STEPS { Vec::new() } else { warnings }
    }

    /// The text of some values that `row` matches and none of `rows` does, the first value last.
    fn witness(&mut self, rows: &[Row<'a>], row: &Row<'a>, question: Question) -> Option<Vec<String>> {
        self.steps = self.steps.saturating_add(1 + rows.len() as u32);
        if row.is_empty() || self.steps > MAX_STEPS {
            return if rows.is_empty() { Some(Vec::new()) } else { None };
        }
        if let Some(head) = next_head(row) {
            return self.witness_with(Some(head), rows, row, question);
        }

        // The row takes any value here. Literals are too many to list, so then one that no row tests for will do.
        let Some(Head::Con(tested)) = rows.iter().find_map(next_head) else {
            return self.witness_with(None, rows, row, question);
        };
        for &con in self.tables.siblings(tested) {
            let head = Some(Head::Con(con));
            let may_be_impossible = self.tables[con].refines() && !rows.iter().any(|row| next_head(row) == head);
            if question == Question::IsMissing && may_be_impossible {
                continue;
            }
            if let Some(values) = self.witness_with(head, rows, row, question) {
                return Some(values);
            }
        }
        None
    }

    /// Like [`Self::witness`], where the first value has this head.
    fn witness_with(
        &mut self,
        head: Option<Head<'a>>,
        rows: &[Row<'a>],
        row: &Row<'a>,
        question: Question,
    ) -> Option<Vec<String>> {
        let con = if let Some(Head::Con(con)) = head { Some(con) } else { None };
        let arity = con.map_or(0, |con| self.tables[con].arity());
        let rows: Vec<_> = rows.iter().filter_map(|row| specialise(row, head, arity)).collect();
        let row = specialise(row, head, arity)?;
        let mut values = ensure_sufficient_stack(|| self.witness(&rows, &row, question))?;

        // There are too few values if the steps ran out, but then they are not shown.
        let mut fields = values.split_off(values.len().saturating_sub(arity));
        fields.reverse();
        values.push(match con {
            Some(con) => self.show_construction(con, &fields),
            None => "_".into(),
        });
        Some(values)
    }

    fn show_construction(&self, con: ConId, fields: &[String]) -> String {
        let name = self.tables[con].name.text;
        if fields.is_empty() {
            name.into()
        } else if name.starts_with('(') {
            format!("({})", fields.join(", "))
        } else if self.tables[con].is_infix {
            format!("({})", fields.join(&format!(" {name} ")))
        } else {
            format!("({name} {})", fields.join(" "))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    /// The note of each warning about `f`, or its message if it has none.
    fn warnings(source: &str) -> Vec<String> {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, source);
        let term = fixture.binding_group("f")[0].term;
        warn_of_coverage(&mut fixture.db.tables, term);
        let warnings = fixture.db.tables.warnings.iter();
        warnings.map(|warning| warning.notes.first().unwrap_or(&warning.message).clone()).collect()
    }

    #[test]
    fn a_missing_case_is_shown() {
        assert_eq!(warnings("data T = A | B; f [] y = y; f (A : _) y = y"), ["nothing matches `(B : _) _`"]);
        assert!(warnings("data T = A | B; f (A, x) = x; f (B, x) = x").is_empty());
    }

    #[test]
    fn a_clause_that_earlier_ones_cover_is_unreachable() {
        let found = warnings("data T = A | B; f A = A; f B = A; f x = x");
        assert_eq!(found, ["this case is unreachable: those before it match all that it does"]);
    }

    #[test]
    fn a_constructor_that_refines_is_never_reported_missing() {
        assert!(warnings("data T a where { I :: T Int; C :: T Char }; f I = I").is_empty());
    }
}
