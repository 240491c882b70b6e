//! Builds one `case` of a decision tree, which tests a subject for all the rows at once.

use super::Converter;
use super::decision::Tree;
use super::declarations::{Boxed, Holding};
use super::literals::{NumberType, integer, machine_integer};
use super::names::subject_name;
use super::rows::{Capture, CaptureKind, Row, Test};
use crate::haskell::core::{Checked, ConId, Pattern, PatternKind, VarId};
use kontra_cps::{self as ir, Arm, Atom, Command, ConstructorId, Representation, Var};
use rustc_hash::FxHashMap;

/// What an arm of a `case` asks of the subject. No value fits two different keys.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Con(ConId),
    /// The contents of an `Int` or a `Char`.
    Raw(Boxed, i64),
    Integer(i64),
}

/// A row's test that the `case` answers.
#[derive(Clone, Copy)]
struct KeyedTest {
    position: usize,
    key: Key,
}

/// Which rows go to which arms.
struct Partition<'r, 'a> {
    rows: &'r [Row<'a>],
    /// For each row, its test of the subject, if it has one with a key.
    tests: Vec<Option<KeyedTest>>,
    /// The keys, in the order that they first appear.
    keys: Vec<Key>,
    /// For each key, the rows whose very next test asks for it. They go to that arm alone.
    exclusive: FxHashMap<Key, Vec<usize>>,
    /// The other rows. They go to every arm, since they must make their earlier tests even where this one fails.
    shared: Vec<usize>,
}

/// The rows that go on in one arm.
struct ArmRows<'a> {
    rows: Vec<Row<'a>>,
    matches: Vec<ConstructorMatch<'a>>,
}

/// A constructor pattern that an arm has matched, whose fields are still to be tested.
struct ConstructorMatch<'a> {
    /// Its row, among those of the arm.
    row: usize,
    /// Where it was among the tests of that row.
    position: usize,
    /// The variables for the constructor's witnesses and dictionaries.
    evidence: &'a [VarId],
    fields: &'a [Pattern<'a>],
}

impl<'r, 'a> Partition<'r, 'a> {
    fn new(rows: &'r [Row<'a>], tests: Vec<Option<KeyedTest>>) -> Self {
        debug_assert_eq!(rows.len(), tests.len());
        let mut keys = Vec::new();
        let mut exclusive = FxHashMap::<Key, Vec<usize>>::default();
        let mut shared = Vec::new();
        for (index, &test) in tests.iter().enumerate() {
            let Some(KeyedTest { position, key }) = test else {
                shared.push(index);
                continue;
            };
            if !exclusive.contains_key(&key) {
                keys.push(key);
            }
            let rows_of_key = exclusive.entry(key).or_default();
            if position + 1 == rows[index].tests.len() {
                rows_of_key.push(index);
            } else {
                shared.push(index);
            }
        }
        Self { rows, tests, keys, exclusive, shared }
    }

    /// The rows for the arm with a key, or for the default arm, in their order and with the subject's test answered.
    fn arm_rows(&self, key: Option<Key>) -> ArmRows<'a> {
        let exclusive: &[usize] = match key {
            Some(key) => &self.exclusive[&key],
            None => &[],
        };
        let mut indices = [exclusive, &self.shared].concat();
        indices.sort_unstable();

        let mut arm = ArmRows { rows: Vec::with_capacity(indices.len()), matches: Vec::new() };
        for index in indices {
            let mut row = self.rows[index].clone();
            match self.tests[index] {
                Some(KeyedTest { position, key: own }) if Some(own) == key => {
                    let passed = row.tests.remove(position);
                    if let PatternKind::Con(_, evidence, fields) = *passed.pattern.kind {
                        arm.matches.push(ConstructorMatch { row: arm.rows.len(), position, evidence, fields });
                    }
                }
                Some(KeyedTest { position, .. }) => row.doom(position),
                None => {}
            }
            arm.rows.push(row);
        }
        arm
    }
}

impl<'a> Converter<'a, '_> {
    /// The key of a pattern, if a `case` can test it.
    pub(super) fn key(&mut self, pattern: Pattern<'a>) -> Checked<Option<Key>> {
        match *pattern.kind {
            PatternKind::Con(con, ..) => Ok(Some(Key::Con(con))),
            PatternKind::Char(code) => Ok(Some(Key::Raw(Boxed::Char, code.into()))),
            PatternKind::Number(number, evidence) => match self.number_type(evidence[0])? {
                Some(NumberType::Int) => Ok(Some(Key::Raw(Boxed::Int, machine_integer(number)))),
                Some(NumberType::Integer) => Ok(i64::try_from(&integer(number)).ok().map(Key::Integer)),
                Some(NumberType::Double | NumberType::Float) | None => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// Emits a `case` on a subject, which the first row tests next for `first_key`, and builds the tree in each arm.
    pub(super) fn switch(&mut self, subject: Atom, first_key: Key, rows: &[Row<'a>], tree: &mut Tree<'a>) -> Checked {
        debug_assert!(subject.ready, "the subject of a `case` is evaluated");
        let mut tests = Vec::with_capacity(rows.len());
        for row in rows {
            tests.push(self.keyed_test(row, subject)?);
        }
        let partition = Partition::new(rows, tests);

        let mut scrutinee = subject.operand.into();
        if let Key::Raw(boxed, _) = first_key {
            let wrapper = self.translator().box_constructor(boxed);
            scrutinee = self.builder.open_wrapper(scrutinee, wrapper);
        }

        let mut arms = Vec::new();
        for &key in &partition.keys {
            let arm_rows = partition.arm_rows(Some(key));
            let arm = match key {
                Key::Con(con) => self.constructor_arm(con, arm_rows, tree)?,
                Key::Raw(_, value) => self.plain_arm(ir::Pattern::I64(value), arm_rows, tree)?,
                Key::Integer(value) => self.plain_arm(ir::Pattern::Int(value), arm_rows, tree)?,
            };
            arms.push(arm);
        }
        let is_exhaustive = matches!(first_key, Key::Con(con) if self.db.tables.siblings(con).len() == arms.len());
        if !is_exhaustive {
            arms.push(self.plain_arm(ir::Pattern::Default, partition.arm_rows(None), tree)?);
        }
        self.builder.emit(Command::Case(scrutinee, arms));
        Ok(())
    }

    fn keyed_test(&mut self, row: &Row<'a>, subject: Atom) -> Checked<Option<KeyedTest>> {
        let Some(position) = row.first_test_on(subject) else { return Ok(None) };
        let key = self.key(row.tests[position].pattern)?;
        Ok(key.map(|key| KeyedTest { position, key }))
    }

    /// An arm that binds nothing.
    fn plain_arm(&mut self, pattern: ir::Pattern, arm: ArmRows<'a>, tree: &mut Tree<'a>) -> Checked<Arm> {
        debug_assert!(arm.matches.is_empty());
        let body = self.nested(|this| this.decide(arm.rows, tree))?;
        Ok(Arm::new(pattern, body))
    }

    fn constructor_arm(&mut self, con: ConId, mut arm: ArmRows<'a>, tree: &mut Tree<'a>) -> Checked<Arm> {
        let constructor = self.translator().constructor(con);
        let evidence_count = self.builder.program()[constructor].fields.len() - self.db.tables[con].arity();
        let fields = self.field_variables(constructor, evidence_count, &arm.matches);
        let body = self.nested(|this| {
            let (evidence, own_fields) = fields.split_at(evidence_count);
            let subjects = this.field_subjects(con, own_fields);
            for matched in &arm.matches {
                this.enter_fields(&mut arm.rows[matched.row], matched, evidence, &subjects);
            }
            this.decide(arm.rows, tree)
        })?;
        Ok(Arm::new(ir::Pattern::Constructor(constructor, fields), body))
    }

    /// Variables for a constructor's evidence, and then for the fields of the source, named as the patterns name them.
    fn field_variables(
        &mut self,
        constructor: ConstructorId,
        evidence_count: usize,
        matches: &[ConstructorMatch<'a>],
    ) -> Vec<Var> {
        let field_count = self.builder.program()[constructor].fields.len();
        let mut fields = Vec::with_capacity(field_count);
        for position in 0..evidence_count {
            fields.push(self.builder.fresh_field(constructor, position, None));
        }
        for position in evidence_count..field_count {
            let patterns = matches.iter().map(|matched| matched.fields[position - evidence_count]);
            let name = subject_name(&self.db.tables, patterns);
            fields.push(self.builder.fresh_field(constructor, position, Some(name)));
        }
        fields
    }

    /// The fields of the source as subjects. A raw one is boxed again, which the optimiser undoes where it can.
    fn field_subjects(&mut self, con: ConId, fields: &[Var]) -> Vec<Atom> {
        let mut subjects = Vec::with_capacity(fields.len());
        for (&field, holding) in fields.iter().zip(self.translator().holdings(con)) {
            let subject = match holding {
                Holding::Lazy => field.into(),
                Holding::Strict => Atom::ready(field),
                Holding::Raw(wrapper) => Atom::ready(self.builder.construct(wrapper, vec![field.into()])),
            };
            subjects.push(subject);
        }
        subjects
    }

    /// Gives a row the evidence of a constructor that it has matched, and a test for each field.
    fn enter_fields(&self, row: &mut Row<'a>, matched: &ConstructorMatch<'a>, evidence: &[Var], subjects: &[Atom]) {
        for (&var, &field) in matched.evidence.iter().zip(evidence) {
            let is_proof = self.builder.program().representation(field) == Representation::Proof;
            let kind = if is_proof { CaptureKind::Proof } else { CaptureKind::Dictionary };
            row.captures.push(Capture { var, kind, atom: field.into() });
        }
        // Each goes under those before it in the stack, so the fields are tested from left to right.
        debug_assert_eq!(matched.fields.len(), subjects.len());
        for (&pattern, &subject) in matched.fields.iter().zip(subjects) {
            row.insert(matched.position, Test { subject, pattern });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Operand, Span};

    #[test]
    fn a_row_with_an_earlier_test_is_doomed_in_the_other_arms() {
        let test = Pattern { kind: &PatternKind::Char(0), span: Span::default() };
        let wild = Pattern { kind: &PatternKind::Wild, span: Span::default() };
        let subjects = [Atom::ready(Operand::Int(0)), Atom::ready(Operand::Int(1))];
        let rows = [
            Row::new(0, &[wild, test], &subjects),
            Row::new(1, &[test, test], &subjects),
            Row::new(2, &[wild, wild], &subjects),
        ];
        let asks_for = |value| Some(KeyedTest { position: 0, key: Key::Integer(value) });
        let partition = Partition::new(&rows, vec![asks_for(10), asks_for(20), None]);

        let clauses_and_dooms =
            |key| -> Vec<_> { partition.arm_rows(key).rows.iter().map(|row| (row.clause, row.is_doomed)).collect() };
        assert_eq!(clauses_and_dooms(Some(Key::Integer(10))), [(0, false), (1, true), (2, false)]);
        assert_eq!(clauses_and_dooms(Some(Key::Integer(20))), [(1, false), (2, false)]);
        assert_eq!(clauses_and_dooms(None), [(1, true), (2, false)]);
    }
}
