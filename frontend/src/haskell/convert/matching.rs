//! Compiles patterns to decision trees.
//!
//! The next test is always the first one of the first row, so nothing is evaluated that Haskell would leave alone, and
//! what it finds is applied to all the rows. A tree can be exponential, so one that grows too large is abandoned, and the
//! clauses are split into two trees, the second of which runs when the first fails.

use super::calls::Argument;
use super::declarations::Holding;
use super::dictionaries::Dictionary;
use super::literals::{integer, machine_integer};
use super::{Bound, Converter, Next};
use crate::haskell::tables::{ConId, VarId};
use crate::haskell::term::{Body, Clause, Match, Pattern, PatternKind, TermKind};
use crate::haskell::types::Checked;
use kontra_cps::support::deeper;
use kontra_cps::{self as ir, Arm, Atom, Binding, Command, CommandId, Representation, Span, Value, Var};
use rustc_hash::FxHashMap;

/// The holes at which a match has failed.
pub(super) type Failures = Vec<CommandId>;

#[derive(Clone, Copy)]
enum Binder<'a> {
    Variable,
    Proof,
    Dictionary,
    /// A lazy pattern, which goes by its first variable.
    Lazy(Pattern<'a>),
}

#[derive(Clone)]
struct Row<'a> {
    clause: usize,
    /// The next test is last.
    tests: Vec<(Atom, Pattern<'a>)>,
    /// A later test is known to fail, but those before it must still be made.
    is_doomed: bool,
    bindings: Vec<(VarId, Binder<'a>, Atom)>,
}

impl<'a> Row<'a> {
    /// Puts a pattern at a place among the tests, unless it only binds.
    fn insert(&mut self, at: usize, subject: Atom, pattern: Pattern<'a>) {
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

struct Tree<'a> {
    leaves: Vec<(CommandId, Row<'a>)>,
    failures: Failures,
    budget: usize,
}

impl<'a> Converter<'a, '_> {
    /// The first name that one of some patterns gives to all that it matches.
    pub(super) fn name_in(&self, mut patterns: impl Iterator<Item = Pattern<'a>>) -> &'a str {
        let named = |pattern: Pattern<'a>| match *pattern.kind {
            PatternKind::Bind(var, _) | PatternKind::Bang(Pattern { kind: &PatternKind::Bind(var, _), .. }) => {
                Some(self.checker.tables[var].name.text)
            }
            _ => None,
        };
        patterns.find_map(named).unwrap_or("x")
    }

    /// Whether matching a pattern starts by evaluating its subject.
    pub(super) fn forces(&self, pattern: Pattern<'a>) -> bool {
        match *pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) | PatternKind::Number(..) => false,
            PatternKind::Con(con, _, &[inner]) if self.checker.tables.is_newtype(self.checker.tables[con].data) => {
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
                deeper(|| second(self))?;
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
                let message = this.checker.tables.text(&format!("{{}}: Non-exhaustive patterns in {}", cases.subject));
                let callee =
                    this.failure("patternFailure", this.checker.tables.term(span, TermKind::Message(message)))?;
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
            .position(|clause| !self.checker.tables.cannot_fail(clause.body))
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
                self.program.fresh(self.checker.tables[var].name.text, representation, self.span)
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

    fn provide(&mut self, bindings: &[(VarId, Binder<'a>, Atom)]) {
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
                let tables = &self.checker.tables;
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

    fn decide(&mut self, mut rows: Vec<Row<'a>>, tree: &mut Tree<'a>) -> Checked {
        loop {
            tree.budget = tree.budget.saturating_sub(1);
            let Some(first) = rows.first().filter(|_| tree.budget > 0) else {
                return Ok(tree.failures.push(self.hole));
            };
            let Some(&(subject, pattern)) = first.tests.last() else {
                match rows.remove(0) {
                    Row { is_doomed: true, .. } => continue,
                    row => return Ok(tree.leaves.push((self.hole, row))),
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
                    let proof = self.checker.proof(cast);
                    let subject = self.view(subject, |this, value| this.cast(value, proof, Next::Here))?;
                    rows[0].replace(at, subject, inner);
                }
                (PatternKind::Con(con, ..), _) if self.checker.tables.is_newtype(self.checker.tables[con].data) => {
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
                (_, Some(key)) => return deeper(|| self.switch(subject, key, rows, tree)),
                (PatternKind::Number(number, evidence), None) => {
                    self.provide(&rows[0].bindings);
                    let literal = self.checker.tables.term(pattern.span, TermKind::Number(number, evidence[0]));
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
                    return Ok(self.emit(Command::Case(same, arms)));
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
            match test {
                Some((at, key)) if at + 1 == row.tests.len() => {
                    own.entry(key).or_insert_with(|| (keys.push(key), Vec::new()).1).push(index)
                }
                Some((_, key)) => {
                    (own.entry(key).or_insert_with(|| (keys.push(key), Vec::new()).1), shared.push(index)).1
                }
                None => shared.push(index),
            }
            tested.push(test);
        }
        let mut scrutinee = subject.operand.into();
        if let Key::Raw(wrapper, _) = first {
            let wrapper = self.wrapper(wrapper);
            scrutinee = self.open(scrutinee, wrapper)[0].into();
        }
        let is_complete = matches!(first, Key::Con(con) if self.checker.tables.siblings(con).len() == keys.len());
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
        Ok(self.emit(Command::Case(scrutinee, arms)))
    }

    fn named_fields(&mut self, con: ConId, fitting: &[(usize, usize, Pattern<'a>)]) -> Vec<Var> {
        let constructor = self.constructor(con);
        let mut fields = self.field_variables(constructor);
        let first = fields.len() - self.checker.tables[con].is_strict.len();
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
