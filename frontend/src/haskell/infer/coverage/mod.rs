//! Warns of missing and unreachable cases (Maranget, "Warnings for pattern matching").

mod missing;
mod rows;

use crate::haskell::core::{Clause, ConId, Match, Part, PatternKind, Tables, Term, TermKind, TypeTable};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};
use missing::missing_values;
use rows::{Head, Row, next_head, specialise};

/// The problem is NP-hard, so a question that takes more steps leads to no warning.
const MAX_STEPS: u32 = 200_000;
/// Missing cases are counted only to compare two types, so the count for one match stops here.
const MAX_COUNTED: usize = 1000;

/// Adds the warnings for every match that the user wrote in a checked term.
pub(crate) fn warn_of_coverage<'a>(tables: &mut Tables<'a>, types: &mut TypeTable<'a>, term: Term<'a>) {
    for (span, cases) in written_matches(term) {
        warn_of_unreachable(tables, cases);
        if cases.clauses.iter().any(|clause| has_refutable_view(tables, clause)) {
            continue;
        }
        let rows = certain_rows(tables, cases);
        let Some(values) = missing_values(tables, types, &rows, cases.arity, cases.scrutinees, 1).pop() else {
            continue;
        };
        let note = if values.is_empty() {
            "all its guards may fail".into()
        } else {
            let mut values = values.into_iter();
            let shown: Vec<String> = (0..cases.arity).map(|_| show_value(tables, &mut values)).collect();
            format!("nothing matches `{}`", shown.join(" "))
        };
        let message = format!("this {} does not cover every case", cases.subject);
        let whole = cases.clauses.first().map_or(span, |first| first.span.to(span));
        tables.warnings.push(Diagnostic::new(whole, message).note(note));
    }
}

/// How many cases the matches on GADTs in a checked term leave out.
pub(crate) fn count_missing_gadt_cases<'a>(
    tables: &mut Tables<'a>,
    types: &mut TypeTable<'a>,
    term: Term<'a>,
) -> usize {
    let mut count = 0;
    for (_, cases) in written_matches(term) {
        if cases.scrutinees.is_some() {
            // A guard that may fail does so under every type, so each clause counts as covering its patterns.
            let rows: Vec<Row> = cases.clauses.iter().map(row_of).collect();
            count += missing_values(tables, types, &rows, cases.arity, cases.scrutinees, MAX_COUNTED).len();
        }
    }
    count
}

fn written_matches(term: Term<'_>) -> impl Iterator<Item = (Span, Match<'_>)> {
    term.parts().filter_map(|part| match part {
        Part::Term(Term { kind: &(TermKind::Function(cases) | TermKind::Case(_, cases)), span })
            if cases.is_written && (!cases.clauses.is_empty() || cases.scrutinees.is_some()) =>
        {
            Some((span, cases))
        }
        _ => None,
    })
}

fn row_of<'a>(clause: &Clause<'a>) -> Row<'a> {
    clause.patterns.iter().rev().copied().map(Some).collect()
}

/// Whether a clause has a view that may fail. Nothing is known of the values that such a clause covers.
fn has_refutable_view<'a>(tables: &Tables<'a>, clause: &Clause<'a>) -> bool {
    let mut parts = clause.patterns.iter().flat_map(|pattern| pattern.descendants());
    parts.any(|part| matches!(part.kind, PatternKind::View(..)) && !tables.is_irrefutable(part))
}

/// A clause whose guards may fail covers nothing for certain.
fn certain_rows<'a>(tables: &Tables<'a>, cases: Match<'a>) -> Vec<Row<'a>> {
    cases.clauses.iter().filter(|clause| tables.cannot_fail(clause.body)).map(row_of).collect()
}

fn warn_of_unreachable<'a>(tables: &mut Tables<'a>, cases: Match<'a>) {
    let mut steps = 0;
    let mut rows = Vec::new();
    for clause in cases.clauses {
        let row = row_of(clause);
        if !is_useful(tables, &rows, &row, &mut steps) {
            let message = "this case is unreachable: those before it match all that it does";
            tables.warnings.push(Diagnostic::new(clause.span, message));
        }
        if steps > MAX_STEPS {
            return;
        }
        if tables.cannot_fail(clause.body) && !has_refutable_view(tables, clause) {
            rows.push(row);
        }
    }
}

/// Whether some values may match `row` and none of `rows`. Types play no part, so a last case for what they rule out
/// gets no warning.
fn is_useful<'a>(tables: &Tables<'a>, rows: &[Row<'a>], row: &Row<'a>, steps: &mut u32) -> bool {
    *steps = steps.saturating_add(1 + rows.len() as u32);
    if rows.is_empty() || *steps > MAX_STEPS {
        return true;
    }
    if row.is_empty() {
        return false;
    }
    let mut is_useful_with = |head: Option<Head<'a>>| {
        let arity = if let Some(Head::Con(con)) = head { tables[con].arity() } else { 0 };
        let rows: Vec<_> = rows.iter().filter_map(|row| specialise(row, head, arity)).collect();
        specialise(row, head, arity)
            .is_some_and(|row| ensure_sufficient_stack(|| is_useful(tables, &rows, &row, steps)))
    };
    match (next_head(row), rows.iter().find_map(next_head)) {
        (None, Some(Head::Con(tested))) => {
            tables.siblings(tested).iter().any(|&con| is_useful_with(Some(Head::Con(con))))
        }
        (head, _) => is_useful_with(head),
    }
}

/// The text of the next value, whose constructors are in prefix order.
fn show_value(tables: &Tables, values: &mut impl Iterator<Item = Option<ConId>>) -> String {
    let Some(con) = values.next().flatten() else { return "_".into() };
    let fields: Vec<String> =
        (0..tables[con].arity()).map(|_| ensure_sufficient_stack(|| show_value(tables, values))).collect();
    let name = tables[con].name.text;
    if fields.is_empty() {
        name.into()
    } else if name.starts_with('(') {
        format!("({})", fields.join(", "))
    } else if tables[con].is_infix {
        format!("({})", fields.join(&format!(" {name} ")))
    } else {
        format!("({name} {})", fields.join(" "))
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
        warn_of_coverage(&mut fixture.db.tables, &mut fixture.db.types, term);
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
}
