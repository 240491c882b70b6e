//! Builds the decision tree for some rows of patterns.
//!
//! The next test is always the first one of the first row, so nothing is evaluated that Haskell would leave alone, and
//! what it finds is applied to all the rows.

use super::calls::Argument;
use super::declarations::Holding;
use super::literals::{integer, machine_integer};
use super::matching::Failures;
use super::{Converter, Next};
use crate::haskell::core::{Checked, ConId, Pattern, PatternKind, TermKind, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{self as ir, Arm, Atom, Command, CommandId, Representation, Var};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) enum Binder<'a> {
    Variable,
    Proof,
    Dictionary,
    /// A lazy pattern, which goes by its first variable.
    Lazy(Pattern<'a>),
}

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub(super) clause: usize,
    /// The next test is last.
    pub(super) tests: Vec<(Atom, Pattern<'a>)>,
    /// A later test is known to fail, but those before it must still be made.
    pub(super) is_doomed: bool,
    pub(super) bindings: Vec<(VarId, Binder<'a>, Atom)>,
}

impl<'a> Row<'a> {
    /// Puts a pattern at a place among the tests, unless it only binds.
    pub(super) fn insert(&mut self, at: usize, subject: Atom, pattern: Pattern<'a>) {
        match *pattern.kind {
            PatternKind::Wild => {}
            PatternKind::Bind(var, inner) => {
                self.bindings.push((var, Binder::Variable, subject));
                self.insert(at, subject, inner);
            }
            PatternKind::Lazy(inner) => {
                self.bindings.extend(inner.variables().next().map(|first| (first, Binder::Lazy(inner), subject)))
            }
            PatternKind::Bang(inner) if subject.ready => self.insert(at, subject, inner),
            _ => self.tests.insert(at, (subject, pattern)),
        }
    }

    fn replace(&mut self, at: usize, subject: Atom, pattern: Pattern<'a>) {
        self.tests.remove(at);
        self.insert(at, subject, pattern);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Con(ConId),
    /// The contents of an `Int` or a `Char`, whose wrapper has this name.
    Raw(&'static str, i64),
    Integer(i64),
}

pub(super) struct Tree<'a> {
    pub(super) leaves: Vec<(CommandId, Row<'a>)>,
    pub(super) failures: Failures,
    pub(super) budget: usize,
}

impl<'a> Converter<'a, '_> {
    fn key(&mut self, pattern: Pattern<'a>) -> Checked<Option<Key>> {
        Ok(match *pattern.kind {
            PatternKind::Con(con, ..) => Some(Key::Con(con)),
            PatternKind::Char(code) => Some(Key::Raw("Char", code.into())),
            PatternKind::Number(number, evidence) => {
                match self.dictionary(evidence[0]).map(|dictionary| self.number_type(&dictionary))? {
                    "Int" => Some(Key::Raw("Int", machine_integer(number))),
                    "Integer" => i64::try_from(&integer(number)).ok().map(Key::Integer),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    pub(super) fn decide(&mut self, mut rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked {
        loop {
            tree.budget = tree.budget.saturating_sub(1);
            let Some(first) = rows.first().filter(|_| tree.budget > 0) else {
                tree.failures.push(self.hole);
                return Ok(());
            };
            let Some(&(subject, pattern)) = first.tests.last() else {
                match rows.remove(0) {
                    Row { is_doomed: true, .. } => continue,
                    row => {
                        tree.leaves.push((self.hole, row));
                        return Ok(());
                    }
                }
            };
            let (at, key) = (first.tests.len() - 1, self.key(pattern)?);
            let is_strict = self.forces(pattern) || matches!(key, Some(Key::Raw(..) | Key::Integer(_)));
            if is_strict && !subject.ready {
                let value = Atom::ready(self.force(subject, Next::Here)?);
                rows.iter_mut().for_each(|row| evaluated(row, subject, value));
                continue;
            }
            match (*pattern.kind, key) {
                (PatternKind::Cast(inner, cast), _) => {
                    self.provide(&rows[0].bindings);
                    let proof = self.db.proof(cast);
                    let subject = self.view(subject, |this, value| this.cast(value, proof, Next::Here))?;
                    rows[0].replace(at, subject, inner);
                }
                (PatternKind::Con(con, ..), _) if self.db.tables.is_newtype(self.db.tables[con].data) => {
                    let constructor = self.constructor(con);
                    let inner = self.view(subject, |this, value| this.open(value, constructor)[0].into())?;
                    for row in &mut rows {
                        let own = row.tests.iter().rposition(|&(own, pattern)| {
                            own == subject && matches!(pattern.kind, PatternKind::Con(..))
                        });
                        if let Some((at, &PatternKind::Con(_, _, &[field]))) = own.map(|at| (at, row.tests[at].1.kind))
                        {
                            row.replace(at, inner, field);
                        }
                    }
                }
                (_, Some(key)) => return ensure_sufficient_stack(|| self.switch(subject, key, rows, tree)),
                (PatternKind::Number(number, evidence), None) => {
                    self.provide(&rows[0].bindings);
                    let literal = self.db.tables.term(pattern.span, TermKind::Number(number, evidence[0]));
                    let equality = self.dictionaries(&evidence[1..])?;
                    let same = self
                        .known_method("==", equality, [Argument::Lazy(subject), Argument::Term(literal)])
                        .and_then(|callee| self.apply(callee, Next::Here))?;
                    let others = rows[1..].into();
                    rows[0].tests.pop();
                    let mut arms = Vec::new();
                    for (answer, rows) in [("True", rows), ("False", others)] {
                        arms.push(Arm::new(
                            ir::Pattern::Constructor(self.known_constructor(answer), Vec::new()),
                            self.inside(|this| this.decide(rows, tree))?,
                        ));
                    }
                    self.emit(Command::Case(same, arms));
                    return Ok(());
                }
                _ => unreachable!("a row keeps only the patterns that test something"),
            }
        }
    }

    /// A subject after a change that costs nothing, without evaluating it.
    fn view(&mut self, subject: Atom, change: impl FnOnce(&mut Self, Atom) -> Atom) -> Checked<Atom> {
        if subject.ready {
            return Ok(Atom::ready(change(self, subject.operand.into())));
        }
        self.thunk("t", |this, next| {
            let value = this.force(subject, Next::Here).map(|value| change(this, value))?;
            Ok(this.give(next, value))
        })
    }

    fn switch(&mut self, subject: Atom, first: Key, rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked {
        // Each row that tests the subject next goes to one arm. The others go to all.
        let (mut keys, mut tested, mut own, mut shared) =
            (Vec::new(), Vec::new(), FxHashMap::<Key, Vec<usize>>::default(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            let at = row.tests.iter().rposition(|&(own, _)| own == subject);
            let test = if let Some(at) = at { self.key(row.tests[at].1)?.map(|key| (at, key)) } else { None };
            if let Some((_, key)) = test
                && !own.contains_key(&key)
            {
                keys.push(key);
                own.insert(key, Vec::new());
            }
            match test {
                Some((at, key)) if at + 1 == row.tests.len() => own.entry(key).or_default().push(index),
                _ => shared.push(index),
            }
            tested.push(test);
        }
        let mut scrutinee = subject.operand.into();
        if let Key::Raw(wrapper, _) = first {
            let wrapper = self.wrapper(wrapper);
            scrutinee = self.open(scrutinee, wrapper)[0].into();
        }
        let is_complete = matches!(first, Key::Con(con) if self.db.tables.siblings(con).len() == keys.len());
        let mut arms = Vec::new();
        for key in keys.into_iter().map(Some).chain((!is_complete).then_some(None)) {
            let mut chosen = [key.map_or(&[][..], |key| &own[&key]), &shared].concat();
            chosen.sort_unstable();
            let (mut fitting, mut left) = (Vec::new(), Vec::new());
            for index in chosen {
                let mut row = rows[index].clone();
                match tested[index] {
                    Some((at, own)) if Some(own) == key => fitting.push((left.len(), at, row.tests.remove(at).1)),
                    Some((at, _)) => row.is_doomed = row.tests.drain(..=at).count() > 0,
                    None => {}
                }
                left.push(row);
            }
            let (pattern, fields) = match key {
                None => (ir::Pattern::Default, Vec::new()),
                Some(Key::Raw(_, n)) => (ir::Pattern::I64(n), Vec::new()),
                Some(Key::Integer(n)) => (ir::Pattern::Int(n), Vec::new()),
                Some(Key::Con(con)) => {
                    let (constructor, fields) = (self.constructor(con), self.named_fields(con, &fitting));
                    (ir::Pattern::Constructor(constructor, fields.clone()), fields)
                }
            };
            let body = self.inside(|this| {
                if let Some(Key::Con(con)) = key {
                    this.unpack(con, &fields, &fitting, &mut left);
                }
                this.decide(left, tree)
            })?;
            arms.push(Arm::new(pattern, body));
        }
        self.emit(Command::Case(scrutinee, arms));
        Ok(())
    }

    fn named_fields(&mut self, con: ConId, fitting: &[(usize, usize, Pattern<'a>)]) -> Vec<Var> {
        let constructor = self.constructor(con);
        let mut fields = self.field_variables(constructor);
        let first = fields.len() - self.db.tables[con].is_strict.len();
        for (at, field) in fields[first..].iter_mut().enumerate() {
            let name = self.name_in(fitting.iter().filter_map(|(.., pattern)| {
                if let PatternKind::Con(_, _, own) = pattern.kind { Some(own[at]) } else { None }
            }));
            *field = self.program.fresh(name, self.program.representation(*field), self.span);
        }
        fields
    }

    /// Gives a constructor's fields to the rows that asked for it, each at the place of its test.
    fn unpack(&mut self, con: ConId, fields: &[Var], fitting: &[(usize, usize, Pattern<'a>)], rows: &mut [Row<'a>]) {
        let holdings = self.holdings(con);
        let (evidence, own) = fields.split_at(fields.len() - holdings.len());
        let subject = |(&field, holding): (&Var, Holding)| match holding {
            Holding::Lazy => field.into(),
            Holding::Strict => Atom::ready(field),
            Holding::Raw(wrapper) => Atom::ready(self.construct("c", wrapper, vec![field.into()])),
        };
        let subjects: Vec<_> = own.iter().zip(holdings).map(subject).collect();
        for &(row, at, pattern) in fitting {
            let PatternKind::Con(_, variables, patterns) = *pattern.kind else { continue };
            let binder = |field| {
                if self.program.representation(field) == Representation::Proof {
                    Binder::Proof
                } else {
                    Binder::Dictionary
                }
            };
            rows[row]
                .bindings
                .extend(variables.iter().zip(evidence).map(|(&var, &field)| (var, binder(field), field.into())));
            patterns.iter().zip(&subjects).for_each(|(&pattern, &subject)| rows[row].insert(at, subject, pattern));
        }
    }
}

/// Tells a row the value of a thunk.
fn evaluated(row: &mut Row, thunk: Atom, value: Atom) {
    row.bindings.iter_mut().filter(|(.., own)| *own == thunk).for_each(|(.., own)| *own = value);
    for at in (0..row.tests.len()).rev() {
        if let (own, pattern) = row.tests[at]
            && own == thunk
        {
            row.replace(at, value, pattern);
        }
    }
}
