//! Compiles the clauses of a match, each body once.
//!
//! A decision tree can be exponential, so one that grows too large is abandoned, and the clauses are split into two
//! trees, the second of which runs when the first fails.

use super::decision::{Binder, Row, Tree};
use super::dictionaries::Dictionary;
use super::{Bound, Converter, Next};
use crate::haskell::core::{Body, Checked, Clause, Match, Pattern, PatternKind, TermKind, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Binding, Command, CommandId, Representation, Span, Value, Var};

/// The holes at which a match has failed.
pub(super) type Failures = Vec<CommandId>;

impl<'a> Converter<'a, '_> {
    /// The first name that one of some patterns gives to all that it matches.
    pub(super) fn name_in(&self, mut patterns: impl Iterator<Item = Pattern<'a>>) -> &'a str {
        let named = |pattern: Pattern<'a>| match *pattern.kind {
            PatternKind::Bind(var, _) | PatternKind::Bang(Pattern { kind: &PatternKind::Bind(var, _), .. }) => {
                Some(self.db.tables[var].name.text)
            }
            _ => None,
        };
        patterns.find_map(named).unwrap_or("x")
    }

    /// Whether matching a pattern starts by evaluating its subject.
    pub(super) fn forces(&self, pattern: Pattern<'a>) -> bool {
        match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) | PatternKind::Number(..) => false,
            PatternKind::Con(con, _, &[inner]) if self.db.tables.is_newtype(self.db.tables[con].data) => {
                self.forces(inner)
            }
            PatternKind::Bind(_, inner) | PatternKind::Cast(inner, _) | PatternKind::Typed(inner, _) => {
                self.forces(inner)
            }
            PatternKind::Con(..) | PatternKind::Char(_) | PatternKind::Bang(_) => true,
        }
    }

    /// Builds `second` where `first` fails: on the spot if that is one place, and otherwise as a label.
    pub(super) fn or_else(
        &mut self,
        first: impl FnOnce(&mut Self, &mut Failures) -> Checked,
        second: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let (start, mut failures) = (self.hole, Failures::new());
        first(self, &mut failures)?;
        match failures[..] {
            [] => {}
            [only] => {
                self.hole = only;
                ensure_sufficient_stack(|| second(self))?;
            }
            _ => {
                let (label, body) = (self.fresh("otherwise"), self.inside(second)?);
                failures.into_iter().for_each(|hole| self.program[hole] = Command::Jump(label, Vec::new()));
                self.program.bind_before(start, Binding::new(label, Value::Continuation(Vec::new(), body)));
            }
        }
        Ok(())
    }

    pub(super) fn clauses(&mut self, cases: Match<'a>, span: Span, subjects: &[Atom], result: Var) -> Checked {
        self.or_else(
            |this, failures| this.rows(cases.clauses, subjects, result, failures),
            |this| {
                let message = this.db.tables.text(&format!("{{}}: Non-exhaustive patterns in {}", cases.subject));
                let callee = this.failure("patternFailure", this.db.tables.term(span, TermKind::Message(message)))?;
                this.apply(callee, Next::To(result)).map(drop)
            },
        )
    }

    /// A clause whose guards can fail ends its tree.
    pub(super) fn rows(
        &mut self,
        clauses: &[Clause<'a>],
        subjects: &[Atom],
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        let mut split = clauses
            .iter()
            .position(|clause| !self.db.tables.cannot_fail(clause.body))
            .map_or(clauses.len(), |at| at + 1);
        if split == clauses.len() {
            let row = |(clause, Clause { patterns, .. }): (usize, &Clause<'a>)| {
                let mut row = Row { clause, tests: Vec::new(), is_doomed: false, bindings: Vec::new() };
                patterns
                    .iter()
                    .zip(subjects)
                    .rev()
                    .for_each(|(&pattern, &subject)| row.insert(row.tests.len(), subject, pattern));
                row
            };
            let size: usize =
                clauses.iter().flat_map(|clause| clause.patterns).map(|pattern| pattern.descendants().count()).sum();
            let (start, budget) = (self.hole, if clauses.len() > 1 { 64 + 4 * size } else { usize::MAX });
            let mut tree = Tree { leaves: Vec::new(), failures: Failures::new(), budget };
            self.decide(clauses.iter().enumerate().map(row).collect(), &mut tree)?;
            if tree.budget > 0 {
                failures.extend(tree.failures);
                return self.fill(start, tree.leaves, clauses, result, failures);
            }
            (self.hole, split) = (start, clauses.len() / 2);
        }
        let (first, second) = clauses.split_at(split);
        self.or_else(
            |this, own| this.rows(first, subjects, result, own),
            |this| this.rows(second, subjects, result, failures),
        )
    }

    /// Puts each clause's body at its leaf, or in a label if it has several.
    fn fill(
        &mut self,
        start: CommandId,
        mut leaves: Vec<(CommandId, Row<'a>)>,
        clauses: &[Clause<'a>],
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        leaves.sort_by_key(|(_, row)| row.clause);
        leaves.iter_mut().for_each(|(_, row)| row.bindings.sort_by_key(|&(var, ..)| var));
        for same in leaves.chunk_by(|(_, a), (_, b)| a.clause == b.clause) {
            let (hole, Row { clause, bindings, .. }) = &same[0];
            if same.len() == 1 {
                self.hole = *hole;
                self.leaf(bindings, clauses[*clause].body, result, failures)?;
                continue;
            }
            let parameter = |&(var, binder, _): &(VarId, Binder<'a>, Atom)| {
                let representation =
                    if let Binder::Proof = binder { Representation::Proof } else { Representation::Word };
                self.program.fresh(self.db.tables[var].name.text, representation, self.span)
            };
            let parameters: Vec<_> = bindings.iter().map(parameter).collect();
            let bindings: Vec<_> = bindings
                .iter()
                .zip(&parameters)
                .map(|(&(var, binder, _), &parameter)| (var, binder, parameter.into()))
                .collect();
            let (label, body) = (
                self.fresh("clause"),
                self.inside(|this| this.leaf(&bindings, clauses[*clause].body, result, failures))?,
            );
            for (hole, row) in same {
                self.program[*hole] = Command::Jump(label, row.bindings.iter().map(|&(.., atom)| atom).collect());
            }
            self.program.bind_before(start, Binding::new(label, Value::Continuation(parameters, body)));
        }
        Ok(())
    }

    pub(super) fn provide(&mut self, bindings: &[(VarId, Binder<'a>, Atom)]) {
        for &(var, binder, atom) in bindings {
            match binder {
                Binder::Variable => self.environment.insert(var, Bound::Lazy(atom)),
                Binder::Proof => self.environment.insert(var, Bound::Proof(atom)),
                Binder::Dictionary => self.environment.insert(var, Bound::Dictionary(Dictionary::Lazy(atom))),
                Binder::Lazy(_) => None,
            };
        }
    }

    fn leaf(
        &mut self,
        bindings: &[(VarId, Binder<'a>, Atom)],
        body: &'a Body<'a>,
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        self.provide(bindings);
        for &(_, binder, subject) in bindings {
            let Binder::Lazy(pattern) = binder else { continue };
            let select = |var: VarId| {
                let tables = &self.db.tables;
                let clause = Clause {
                    patterns: tables.slice(&[pattern]),
                    body: tables.body(Body::Result(tables.term(pattern.span, TermKind::Var(var)))),
                    span: pattern.span,
                };
                let cases =
                    Match { arity: 1, clauses: tables.slice(&[clause]), subject: "a lazy pattern", is_written: false };
                let thunk = self.thunk(tables[var].name.text, |this, next| {
                    this.with(next, |this, result| this.clauses(cases, pattern.span, &[subject], result))
                })?;
                Ok((var, Bound::Lazy(thunk)))
            };
            let thunks = pattern.variables().map(select).collect::<Checked<Vec<_>>>()?;
            self.environment.extend(thunks);
        }
        self.body(body, result, failures)
    }
}
