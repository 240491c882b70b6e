//! Compiles the clauses of a match, each body once.
//!
//! A decision tree can be exponential, so one that grows too large is abandoned, and the clauses are split into two
//! trees, the second of which runs when the first fails.

use super::Converter;
use super::builder::Next;
use super::decision::Leaf;
use super::dictionaries::Dictionary;
use super::environment::Bound;
use super::rows::{Capture, CaptureKind};
use crate::haskell::core::{Body, Checked, Clause, Match, Pattern, TermKind, VarId};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Command, CommandId, Representation, Span, Var};

/// The holes at which a match has failed.
pub(super) type Failures = Vec<CommandId>;

impl<'a> Converter<'a, '_> {
    /// Converts a whole match, which raises an exception if no clause fits.
    pub(super) fn match_or_fail(&mut self, cases: Match<'a>, span: Span, subjects: &[Atom], result: Var) -> Checked {
        self.or_else(
            |this, failures| this.match_clauses(cases.clauses, subjects, result, failures),
            |this| {
                let problem = format!("Non-exhaustive patterns in {}", cases.subject);
                let callee = this.runtime_error("patternFailure", span, &problem)?;
                this.apply(callee, Next::To(result))?;
                Ok(())
            },
        )
    }

    /// Builds `second` where `first` fails: on the spot if that is one place, and as a label if it is several.
    pub(super) fn or_else(
        &mut self,
        first: impl FnOnce(&mut Self, &mut Failures) -> Checked,
        second: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let start = self.builder.hole();
        let mut failures = Failures::new();
        first(self, &mut failures)?;
        match failures[..] {
            [] => {}
            [only] => {
                self.builder.move_to(only);
                ensure_sufficient_stack(|| second(self))?;
            }
            _ => {
                let label = self.builder.fresh("otherwise");
                let body = self.nested(second)?;
                for hole in failures {
                    self.builder.fill(hole, Command::Jump(label, Vec::new()));
                }
                self.builder.bind_label_before(start, label, Vec::new(), body);
            }
        }
        Ok(())
    }

    /// Converts some clauses, and adds the holes at which none of them fits to `failures`.
    pub(super) fn match_clauses(
        &mut self,
        clauses: &[Clause<'a>],
        subjects: &[Atom],
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        // A tree has no way back from a leaf, so a clause whose guards can fail must be the last in its tree.
        let first_fallible = clauses.iter().position(|clause| !self.db.tables.cannot_fail(clause.body));
        let mut split = first_fallible.map_or(clauses.len(), |position| position + 1);
        if split == clauses.len() {
            let start = self.builder.hole();
            if let Some(tree) = self.decision_tree(clauses, subjects)? {
                failures.extend(tree.failures);
                return self.fill_leaves(start, tree.leaves, clauses, result, failures);
            }
            // The tree grew too large.
            split = clauses.len() / 2;
        }

        debug_assert!(0 < split && split < clauses.len(), "each part is smaller than the whole");
        let (first, second) = clauses.split_at(split);
        self.or_else(
            |this, first_failures| this.match_clauses(first, subjects, result, first_failures),
            |this| this.match_clauses(second, subjects, result, failures),
        )
    }

    /// Puts each clause's body at its leaf of the tree at `start`, or in a label if it has several leaves.
    fn fill_leaves(
        &mut self,
        start: CommandId,
        mut leaves: Vec<Leaf<'a>>,
        clauses: &[Clause<'a>],
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        // The leaves of one clause capture the same variables, but each in the order of its own path.
        leaves.sort_by_key(|leaf| leaf.row.clause);
        for leaf in &mut leaves {
            leaf.row.captures.sort_by_key(|capture| capture.var);
        }

        for leaves_of_clause in leaves.chunk_by(|left, right| left.row.clause == right.row.clause) {
            let body = clauses[leaves_of_clause[0].row.clause].body;
            if let [only] = leaves_of_clause {
                self.builder.move_to(only.hole);
                self.clause_body(&only.row.captures, body, result, failures)?;
            } else {
                self.shared_clause_body(start, leaves_of_clause, body, result, failures)?;
            }
        }
        Ok(())
    }

    /// Puts a body in a label that takes what the clause captures, and makes each of its leaves jump there.
    fn shared_clause_body(
        &mut self,
        start: CommandId,
        leaves: &[Leaf<'a>],
        body: &'a Body<'a>,
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        let mut parameters = Vec::new();
        let mut captures = Vec::new();
        for &capture in &leaves[0].row.captures {
            let representation = match capture.kind {
                CaptureKind::Proof => Representation::Proof,
                CaptureKind::Variable | CaptureKind::Dictionary | CaptureKind::LazyPattern(_) => Representation::Word,
            };
            let parameter = self.builder.fresh_as(self.db.tables[capture.var].name.text, representation);
            parameters.push(parameter);
            captures.push(Capture { atom: parameter.into(), ..capture });
        }
        let label = self.builder.fresh("clause");
        let body = self.nested(|this| this.clause_body(&captures, body, result, failures))?;

        for Leaf { hole, row } in leaves {
            debug_assert!(row.captures.iter().map(|own| own.var).eq(captures.iter().map(|shared| shared.var)));
            let arguments = row.captures.iter().map(|capture| capture.atom).collect();
            self.builder.fill(*hole, Command::Jump(label, arguments));
        }
        self.builder.bind_label_before(start, label, parameters, body);
        Ok(())
    }

    /// Binds what a row has captured, apart from the variables of its lazy patterns.
    pub(super) fn bind_captures(&mut self, captures: &[Capture<'a>]) {
        for &Capture { var, kind, atom } in captures {
            let bound = match kind {
                CaptureKind::Variable => Bound::Lazy(atom),
                CaptureKind::Proof => Bound::Proof(atom),
                CaptureKind::Dictionary => Bound::Dictionary(Dictionary::Lazy(atom)),
                CaptureKind::LazyPattern(_) => continue,
            };
            self.environment.bind(var, bound);
        }
    }

    fn clause_body(
        &mut self,
        captures: &[Capture<'a>],
        body: &'a Body<'a>,
        result: Var,
        failures: &mut Failures,
    ) -> Checked {
        self.bind_all_captures(captures)?;
        self.body(body, result, failures)
    }

    /// Binds what a row has captured, with the variables of its lazy patterns.
    pub(super) fn bind_all_captures(&mut self, captures: &[Capture<'a>]) -> Checked {
        self.bind_captures(captures);
        for capture in captures {
            if let CaptureKind::LazyPattern(pattern) = capture.kind {
                self.bind_lazy_pattern(pattern, capture.atom)?;
            }
        }
        Ok(())
    }

    /// Binds each variable of a lazy pattern to a thunk that matches the whole pattern.
    fn bind_lazy_pattern(&mut self, pattern: Pattern<'a>, subject: Atom) -> Checked {
        // The match in each thunk binds all the variables, so none gets its lasting meaning until every thunk is built.
        let mut thunks = Vec::new();
        for var in pattern.variables() {
            thunks.push((var, self.selector_thunk(var, pattern, subject)?));
        }
        for (var, thunk) in thunks {
            self.environment.bind(var, Bound::Lazy(thunk));
        }
        Ok(())
    }

    /// The thunk for `case subject of pattern -> var`.
    fn selector_thunk(&mut self, var: VarId, pattern: Pattern<'a>, subject: Atom) -> Checked<Atom> {
        let tables = &self.db.tables;
        let body = tables.body(Body::Result(tables.term(pattern.span, TermKind::Var(var))));
        let clause = Clause { patterns: tables.slice(&[pattern]), body, span: pattern.span };
        let cases = Match {
            arity: 1,
            clauses: tables.slice(&[clause]),
            subject: "a lazy pattern",
            is_written: false,
            scrutinees: None,
        };
        self.thunk(tables[var].name.text, |this, next| {
            this.with_continuation(next, |this, result| this.match_or_fail(cases, pattern.span, &[subject], result))
        })
    }
}
