//! Builds the decision tree for some rows of patterns.
//!
//! The next test is always the first one of the first row, so nothing is evaluated that Haskell would leave alone, and
//! what it finds is applied to all the rows. The leaves are left as holes, for [`matching`](super::matching) to fill.

use super::Converter;
use super::builder::Next;
use super::callees::Argument;
use super::environment::Bound;
use super::matching::Failures;
use super::rows::{Row, Test, forces};
use super::switch::Key;
use crate::haskell::core::{Checked, Clause, PatternKind, TermKind};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Arm, Atom, Command, CommandId, Pattern};

/// The steps that any tree may take, so that a small match is never split.
const BASE_STEPS: usize = 64;
/// The steps that a tree may take for each node of its patterns, which keeps the code linear in the source.
const STEPS_PER_PATTERN: usize = 4;

/// A hole at which a row has matched.
pub(super) struct Leaf<'a> {
    pub(super) hole: CommandId,
    pub(super) row: Row<'a>,
}

/// The open ends of a decision tree.
pub(super) struct Tree<'a> {
    pub(super) leaves: Vec<Leaf<'a>>,
    pub(super) failures: Failures,
    steps_left: usize,
}

impl Tree<'_> {
    /// An empty tree, with the budget for some clauses.
    fn new(clauses: &[Clause]) -> Self {
        // A single clause cannot be split, and its tree is linear anyway.
        let mut steps_left = usize::MAX;
        if clauses.len() > 1 {
            let patterns = clauses.iter().flat_map(|clause| clause.patterns);
            let size: usize = patterns.map(|pattern| pattern.descendants().count()).sum();
            steps_left = BASE_STEPS + STEPS_PER_PATTERN * size;
        }
        Self { leaves: Vec::new(), failures: Failures::new(), steps_left }
    }

    fn take_step(&mut self) {
        self.steps_left = self.steps_left.saturating_sub(1);
    }

    fn is_exhausted(&self) -> bool {
        self.steps_left == 0
    }
}

impl<'a> Converter<'a, '_> {
    /// Builds the tree for some clauses in the current hole. If it grows too large, the hole is left as it was.
    pub(super) fn decision_tree(&mut self, clauses: &[Clause<'a>], subjects: &[Atom]) -> Checked<Option<Tree<'a>>> {
        let start = self.builder.hole();
        let mut rows = Vec::with_capacity(clauses.len());
        for (position, clause) in clauses.iter().enumerate() {
            rows.push(Row::new(position, clause.patterns, subjects));
        }
        let mut tree = Tree::new(clauses);
        self.decide(rows, &mut tree)?;
        if tree.is_exhausted() {
            self.builder.take(start);
            self.builder.move_to(start);
            return Ok(None);
        }
        Ok(Some(tree))
    }

    /// Builds the part of a tree that chooses among some rows.
    pub(super) fn decide(&mut self, mut rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked {
        loop {
            // An exhausted tree will be thrown away, so it may end anywhere.
            tree.take_step();
            if rows.is_empty() || tree.is_exhausted() {
                tree.failures.push(self.builder.hole());
                return Ok(());
            }

            // The first row wins when it has no test left, unless it is doomed.
            let Some(&Test { subject, pattern }) = rows[0].tests.last() else {
                let row = rows.remove(0);
                if row.is_doomed {
                    continue;
                }
                tree.leaves.push(Leaf { hole: self.builder.hole(), row });
                return Ok(());
            };

            // Evaluate the subject if the test needs it. The `==` of a built-in number does.
            let key = self.key(pattern)?;
            let needs_value = forces(&self.db.tables, pattern) || matches!(key, Some(Key::Raw(..) | Key::Integer(_)));
            if needs_value && !subject.ready {
                let value = Atom::ready(self.builder.force(subject, Next::Here));
                for row in &mut rows {
                    row.learn_value(subject, value);
                }
                continue;
            }

            // A view, a cast or a newtype only changes the subject. Any other test branches.
            match (*pattern.kind, key) {
                (PatternKind::View(var, term, inner), _) => {
                    // The term may use the variables to its left.
                    self.bind_all_captures(&rows[0].captures)?;
                    self.environment.bind(var, Bound::Lazy(subject));
                    let subject = self.scrutinee(term, Some(inner))?;
                    rows[0].replace_next(Test { subject, pattern: inner });
                }
                (PatternKind::Cast(inner, cast), _) => {
                    // The proof may use witnesses that the row has just bound.
                    self.bind_captures(&rows[0].captures);
                    let witness = self.witness(self.db.proof(cast))?;
                    let subject = self.map_lazily(subject, |this, value| this.cast(value, &witness, Next::Here))?;
                    rows[0].replace_next(Test { subject, pattern: inner });
                }
                (PatternKind::Con(con, ..), _) if self.db.tables.is_newtype(self.db.tables[con].data) => {
                    let constructor = self.translator().constructor(con);
                    let contents =
                        self.map_lazily(subject, |this, value| Ok(this.builder.open_wrapper(value, constructor)))?;
                    for row in &mut rows {
                        row.unwrap_newtype(subject, contents);
                    }
                }
                (_, Some(key)) => return ensure_sufficient_stack(|| self.switch(subject, key, &rows, tree)),
                (_, None) => return self.branch_on_equality(rows, tree),
            }
        }
    }

    /// Applies a cast or unwraps a newtype without evaluating the subject: at once if it is ready, or else in a thunk.
    fn map_lazily(&mut self, subject: Atom, change: impl FnOnce(&mut Self, Atom) -> Checked<Atom>) -> Checked<Atom> {
        if subject.ready {
            return Ok(Atom::ready(change(self, subject.operand.into())?));
        }
        self.thunk("t", |this, next| {
            let value = this.builder.force(subject, Next::Here);
            let changed = change(this, value)?;
            Ok(this.builder.give(changed, next))
        })
    }

    /// Makes the first row's next test, which is of a number that only `==` can recognise. The answer says nothing
    /// about the other rows.
    fn branch_on_equality(&mut self, mut rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked {
        let Test { subject, pattern } = rows[0].tests.pop().expect("the row has a test");
        let PatternKind::Number(number, &[num_evidence, ref eq_evidence @ ..]) = *pattern.kind else {
            unreachable!("every other test has a key, or does not branch")
        };

        // The evidence may use dictionaries that the row has just bound.
        self.bind_captures(&rows[0].captures);
        let literal = self.db.tables.term(pattern.span, TermKind::Number(number, num_evidence));
        let dictionaries = self.dictionaries(eq_evidence)?;
        let comparison = self.library_call("==", dictionaries, [Argument::Lazy(subject), Argument::Term(literal)])?;
        let is_equal = self.apply(comparison, Next::Here)?;

        let other_rows = rows[1..].to_vec();
        let equal = self.boolean_arm("True", rows, tree)?;
        let unequal = self.boolean_arm("False", other_rows, tree)?;
        self.builder.emit(Command::Case(is_equal, vec![equal, unequal]));
        Ok(())
    }

    fn boolean_arm(&mut self, answer: &'static str, rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked<Arm> {
        let constructor = self.translator().known_constructor(answer);
        let body = self.nested(|this| this.decide(rows, tree))?;
        Ok(Arm::new(Pattern::Constructor(constructor, Vec::new()), body))
    }
}
