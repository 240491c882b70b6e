//! The rows of a match: for each clause, the tests that it has left, and what it has bound so far.

use crate::haskell::core::{Pattern, PatternKind, Tables, VarId};
use kontra_cps::Atom;

/// Whether matching a pattern starts by evaluating its subject. A number does so only if its `==` does.
pub(super) fn forces(tables: &Tables, pattern: Pattern) -> bool {
    match *pattern.kind {
        PatternKind::Wild | PatternKind::Lazy(_) | PatternKind::Number(..) | PatternKind::View(..) => false,
        PatternKind::Con(con, _, &[inner]) if tables.is_newtype(tables[con].data) => forces(tables, inner),
        PatternKind::Bind(_, inner) | PatternKind::Cast(inner, _) | PatternKind::Typed(inner, _) => {
            forces(tables, inner)
        }
        PatternKind::Con(..) | PatternKind::Char(_) | PatternKind::Bang(_) => true,
    }
}

/// A pattern that a subject has yet to match.
#[derive(Clone, Copy)]
pub(super) struct Test<'a> {
    /// A thunk, or a value that is marked as ready.
    pub(super) subject: Atom,
    pub(super) pattern: Pattern<'a>,
}

/// A variable that a pattern has bound.
#[derive(Clone, Copy)]
pub(super) struct Capture<'a> {
    pub(super) var: VarId,
    pub(super) kind: CaptureKind<'a>,
    pub(super) atom: Atom,
}

#[derive(Clone, Copy)]
pub(super) enum CaptureKind<'a> {
    Variable,
    Proof,
    Dictionary,
    /// The subject of a lazy pattern. The pattern's first variable serves as the capture's `var`.
    LazyPattern(Pattern<'a>),
}

#[derive(Clone)]
pub(super) struct Row<'a> {
    /// The position of its clause.
    pub(super) clause: usize,
    /// A stack: the next test is last.
    pub(super) tests: Vec<Test<'a>>,
    pub(super) captures: Vec<Capture<'a>>,
    /// Whether a later test is known to fail. Those before it must still be made, because they may not terminate.
    pub(super) is_doomed: bool,
}

impl<'a> Row<'a> {
    /// The row that matches some patterns from left to right.
    pub(super) fn new(clause: usize, patterns: &[Pattern<'a>], subjects: &[Atom]) -> Self {
        debug_assert_eq!(patterns.len(), subjects.len());
        let mut row = Self { clause, tests: Vec::new(), captures: Vec::new(), is_doomed: false };
        for (&pattern, &subject) in patterns.iter().zip(subjects).rev() {
            row.insert(row.tests.len(), Test { subject, pattern });
        }
        row
    }

    /// Puts a test at a position. What its pattern only binds is captured at once, and may leave nothing to test.
    pub(super) fn insert(&mut self, position: usize, test: Test<'a>) {
        let subject = test.subject;
        match *test.pattern.kind {
            PatternKind::Wild => {}
            PatternKind::Bind(var, inner) => {
                self.captures.push(Capture { var, kind: CaptureKind::Variable, atom: subject });
                self.insert(position, Test { subject, pattern: inner });
            }
            PatternKind::Lazy(inner) => {
                if let Some(var) = inner.variables().next() {
                    self.captures.push(Capture { var, kind: CaptureKind::LazyPattern(inner), atom: subject });
                }
            }
            PatternKind::Bang(inner) if subject.ready => self.insert(position, Test { subject, pattern: inner }),
            PatternKind::Bang(_)
            | PatternKind::Con(..)
            | PatternKind::Char(_)
            | PatternKind::Number(..)
            | PatternKind::View(..)
            | PatternKind::Cast(..) => self.tests.insert(position, test),
            PatternKind::Typed(..) => unreachable!("inference removes annotations"),
        }
    }

    fn replace(&mut self, position: usize, test: Test<'a>) {
        self.tests.remove(position);
        self.insert(position, test);
    }

    pub(super) fn replace_next(&mut self, test: Test<'a>) {
        self.replace(self.tests.len() - 1, test);
    }

    /// The position of the test that the row makes soonest on a subject.
    pub(super) fn first_test_on(&self, subject: Atom) -> Option<usize> {
        self.tests.iter().rposition(|test| test.subject == subject)
    }

    /// Notes that the test at a position will fail, so that it and those after it need not be made.
    pub(super) fn doom(&mut self, position: usize) {
        self.tests.drain(..=position);
        self.is_doomed = true;
    }

    /// Puts the value of a thunk wherever the row has the thunk.
    pub(super) fn learn_value(&mut self, thunk: Atom, value: Atom) {
        debug_assert!(value.ready);
        for capture in &mut self.captures {
            if capture.atom == thunk {
                capture.atom = value;
            }
        }
        // A test may vanish, which moves only those at higher positions.
        for position in (0..self.tests.len()).rev() {
            let Test { subject, pattern } = self.tests[position];
            if subject == thunk {
                self.replace(position, Test { subject: value, pattern });
            }
        }
    }

    /// If the row matches a subject against the constructor of its newtype, matches `contents` against the field.
    pub(super) fn unwrap_newtype(&mut self, subject: Atom, contents: Atom) {
        for position in (0..self.tests.len()).rev() {
            let test = self.tests[position];
            if test.subject == subject
                && let PatternKind::Con(_, _, &[field]) = *test.pattern.kind
            {
                self.replace(position, Test { subject: contents, pattern: field });
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Program, Span};

    fn pattern<'a>(kind: &'a PatternKind<'a>) -> Pattern<'a> {
        Pattern { kind, span: Span::default() }
    }

    fn thunks(count: usize) -> Vec<Atom> {
        let mut program = Program::new();
        (0..count).map(|_| program.var("t").into()).collect()
    }

    #[test]
    fn a_bang_pattern_is_a_test_until_its_subject_is_evaluated() {
        let variable = PatternKind::Bind(VarId(0), pattern(&PatternKind::Wild));
        let bang = PatternKind::Bang(pattern(&variable));
        let atoms = thunks(2);
        let mut row = Row::new(0, &[pattern(&bang)], &atoms[..1]);
        assert_eq!(row.tests.len(), 1);
        assert!(row.captures.is_empty());

        row.learn_value(atoms[0], Atom::ready(atoms[1]));
        assert!(row.tests.is_empty());
        assert_eq!(row.captures[0].atom, Atom::ready(atoms[1]));
    }

    #[test]
    fn a_doomed_row_keeps_the_tests_to_the_left() {
        let subjects = thunks(3);
        let mut row = Row::new(0, &[pattern(&PatternKind::Char(0)); 3], &subjects);
        row.doom(row.first_test_on(subjects[1]).unwrap());
        assert!(row.is_doomed);
        assert_eq!(row.tests.iter().map(|test| test.subject).collect::<Vec<_>>(), [subjects[0]]);
    }
}
