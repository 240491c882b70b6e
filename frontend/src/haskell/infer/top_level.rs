//! Checks the top-level bindings of a user's module, in the order of their dependencies.
//!
//! A function over a GADT may have no principal type, and only its uses show which was meant. So when a binding fails,
//! the types that were proposed before it are *revised*, to see whether others let it pass.

use super::body::BodyChecker;
use super::classes::ClassEnv;
use super::context::Context;
use super::coverage::warn_of_coverage;
use super::gadt::{History, Solution};
use super::schemes::scheme_of;
use super::solver::{Checkpoint, Solver};
use super::trace::Trace;
use crate::haskell::core::{Binding, Checked, Database, Group, ModuleId, Part, Scheme, Term, TermKind, TypeId, VarId};
use crate::unify::Mark;
use kontra_cps::Diagnostic;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// How many types may be revised together. The search is exponential in this.
const MAX_REVISED: u32 = 3;
/// How many binding groups may be checked again for one failure, so that a plain error is still reported soon.
const MAX_RECHECKS: usize = 4000;

/// The bindings at the top level of a module.
pub(crate) struct TopLevel<'a> {
    pub(crate) module: ModuleId,
    pub(crate) groups: &'a [Group<'a>],
    /// The class of each definition of an overloaded name.
    pub(crate) overloads: FxHashMap<VarId, TypeId>,
    /// The binding that must be an action, if the module is a program.
    pub(crate) main: Option<VarId>,
}

/// Stores each checked definition in the tables, and reports each that fails. If the budget of steps runs out, it stops
/// and leaves the budget exhausted.
pub(crate) fn check_top_level<'a>(
    db: &mut Database<'a>,
    classes: &mut ClassEnv,
    solver: &mut Solver<'a>,
    trace: Option<&mut Trace>,
    top_level: TopLevel<'a>,
) {
    let mut units = Vec::new();
    for &cycle in top_level.groups {
        units.extend(cycle.binding_groups.iter().map(|&bindings| Unit { bindings, cycle }));
    }
    let history = History::default();
    TopLevelChecker {
        db,
        classes,
        solver,
        trace,
        top_level,
        units,
        starts: Vec::new(),
        history,
        suspects: BTreeSet::new(),
    }
    .check_all();
}

/// A binding group, which is what is checked at one time.
#[derive(Clone, Copy)]
struct Unit<'a> {
    bindings: &'a [Binding<'a>],
    /// The whole group that it is part of, with the bindings that only a signature separates from it.
    cycle: Group<'a>,
}

/// The state before a unit was checked.
#[derive(Clone, Copy)]
struct Start {
    trail: Mark,
    wanted: Checkpoint,
    warnings: usize,
    explanations: usize,
}

/// The check of one module's bindings. Its methods refer to a unit by its position in `units`.
struct TopLevelChecker<'c, 'a> {
    db: &'c mut Database<'a>,
    classes: &'c mut ClassEnv,
    solver: &'c mut Solver<'a>,
    trace: Option<&'c mut Trace>,
    top_level: TopLevel<'a>,
    units: Vec<Unit<'a>>,
    /// One for each unit that has been checked, the one that failed included.
    starts: Vec<Start>,
    history: History<'a>,
    /// The units whose types may be revised for the failure at hand.
    suspects: BTreeSet<usize>,
}

impl<'a> TopLevelChecker<'_, 'a> {
    fn check_all(&mut self) {
        let anything = Scheme::anything(&mut self.db.types, self.db.tables.arena);
        for unit in 0..self.units.len() {
            let mut checked = self.check_units(unit..=unit);
            if checked.is_err() && self.may_revise() {
                checked = self.check_with_revisions(unit, checked);
            }
            if self.db.tables.report(checked).is_some() {
                continue;
            }
            // What follows would most likely take as long to fail.
            if self.db.types.is_exhausted() {
                return;
            }
            self.recover(unit, anything);
        }
    }

    /// Gives the bindings of a unit that failed their signatures, or else any type, so that their uses are not
    /// reported too.
    fn recover(&mut self, unit: usize, anything: Scheme<'a>) {
        for &Binding { var, .. } in self.units[unit].bindings {
            let mut scheme = anything;
            if self.db.tables[var].signature.is_some() {
                scheme = scheme_of(&mut Context::new(self.db, self.top_level.module), var).unwrap_or(anything);
            }
            self.db.tables[var].scheme = Some(scheme);
        }
    }

    /// Forgets whatever was checked from the first of these units on, and checks them until one fails.
    fn check_units(&mut self, units: RangeInclusive<usize>) -> Checked {
        self.rewind_to(*units.start());
        for unit in units {
            self.starts.push(Start {
                trail: self.db.types.mark(),
                wanted: self.solver.checkpoint(),
                warnings: self.db.tables.warnings.len(),
                explanations: self.trace.as_ref().map_or(0, |trace| trace.count()),
            });
            for &binding in self.check_unit(self.units[unit])? {
                self.db.tables[binding.var].definition = Some(binding);
                warn_of_coverage(&mut self.db.tables, &mut self.db.types, binding.term);
            }
        }
        Ok(())
    }

    fn rewind_to(&mut self, unit: usize) {
        let Some(&start) = self.starts.get(unit) else { return };
        self.starts.truncate(unit);
        self.db.types.undo(start.trail);
        self.solver.discard_since(start.wanted);
        self.db.tables.warnings.truncate(start.warnings);
        if let Some(trace) = &mut self.trace {
            trace.truncate(start.explanations);
        }
    }

    fn check_unit(&mut self, Unit { bindings, cycle }: Unit<'a>) -> Checked<&'a [Binding<'a>]> {
        let TopLevel { module, ref overloads, main, .. } = self.top_level;
        self.history.forget_accepted(bindings);
        let mut recorder = self.trace.as_ref().and_then(|trace| trace.start(&self.db.tables, bindings));

        let mut cx = Context::new(self.db, module).with_recorder(recorder.as_mut());
        let checked = BodyChecker::run(&mut cx, self.classes, self.solver, &mut self.history, |checker| {
            let checked = if bindings.iter().any(|binding| overloads.contains_key(&binding.var)) {
                checker.check_overloads(bindings, cycle, overloads)?
            } else {
                checker.check_binding_group(bindings, cycle.is_recursive)?
            };
            if let Some(binding) = bindings.iter().find(|binding| Some(binding.var) == main) {
                checker.check_main(binding.var)?;
            }
            Ok(checked)
        });

        if let Some(trace) = &mut self.trace
            && let Some(recorder) = recorder
        {
            trace.finish(recorder, self.db, bindings, checked.as_ref().err());
        }
        checked
    }

    fn may_revise(&self) -> bool {
        // Checking an overload again would define it twice.
        !self.db.tables.has_errors() && self.top_level.overloads.is_empty() && !self.db.types.is_exhausted()
    }

    fn accepted(&self, unit: usize) -> Option<Solution<'a>> {
        self.history.accepted(self.units[unit].bindings).cloned()
    }

    /// Tries to make a unit pass, with as few earlier types revised as will do. If none do, they stay as they were.
    fn check_with_revisions(&mut self, failed: usize, mut outcome: Checked) -> Checked {
        let Err(fault) = &outcome else { return outcome };
        if (0..failed).all(|unit| self.accepted(unit).is_none()) {
            return outcome;
        }
        self.suspects = self.find_suspects(failed, fault);
        let Some(&first) = self.suspects.first() else { return self.check_units(failed..=failed) };
        let mut rechecks = MAX_RECHECKS;
        for count in 1..=MAX_REVISED {
            if self.revise(first..=failed, count, &mut rechecks) {
                return Ok(());
            }
            // The search has left other types behind. Checking again restores the original ones, and the error.
            outcome = self.check_units(first..=failed);
        }
        outcome
    }

    /// The units with a proposed type that bears on a fault. A type does not if the fault stays where it is when the
    /// definition is given every type at once.
    fn find_suspects(&mut self, failed: usize, fault: &Diagnostic) -> BTreeSet<usize> {
        let mut unsigned = FxHashMap::default();
        for (position, unit) in self.units[..failed].iter().enumerate() {
            let variables = unit.bindings.iter().map(|binding| binding.var);
            unsigned
                .extend(variables.filter(|&var| self.db.tables[var].signature.is_none()).map(|var| (var, position)));
        }

        let anything = Scheme::anything(&mut self.db.types, self.db.tables.arena);
        let mut suspects = BTreeSet::new();
        for used in self.uses(failed, &unsigned) {
            let sources = self.proposals_behind(used, &unsigned);
            if sources.is_subset(&suspects) {
                continue;
            }
            let bindings = self.units[used].bindings;
            let schemes: Vec<_> =
                bindings.iter().map(|binding| self.db.tables[binding.var].scheme.replace(anything)).collect();
            let is_unmoved = self.check_units(failed..=failed).is_err_and(|own| own.span == fault.span);
            for (binding, scheme) in bindings.iter().zip(schemes) {
                self.db.tables[binding.var].scheme = scheme;
            }
            if !is_unmoved {
                suspects.extend(sources);
            }
        }
        suspects
    }

    /// The units that one mentions, among those that `unsigned` gives for their variables.
    fn uses(&self, unit: usize, unsigned: &FxHashMap<VarId, usize>) -> BTreeSet<usize> {
        let mut used = BTreeSet::new();
        for part in self.units[unit].bindings.iter().flat_map(|binding| binding.term.parts()) {
            if let Part::Term(Term { kind: TermKind::Var(var), .. }) = part {
                used.extend(unsigned.get(var));
            }
        }
        used
    }

    /// The units with a proposed type that a unit's own type depends on.
    fn proposals_behind(&self, unit: usize, unsigned: &FxHashMap<VarId, usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut worklist = vec![unit];
        while let Some(unit) = worklist.pop() {
            if reached.insert(unit) {
                worklist.extend(self.uses(unit, unsigned));
            }
        }
        reached.retain(|&unit| self.accepted(unit).is_some());
        reached
    }

    /// Tells whether some units all pass when up to `count` of them get other types. The last unit that was checked
    /// has failed, so only those before it are suspects, and the nearest is tried first.
    fn revise(&mut self, units: RangeInclusive<usize>, count: u32, rechecks: &mut usize) -> bool {
        let failed = self.starts.len() - 1;
        let suspects: Vec<_> = self
            .suspects
            .range(*units.start()..failed.max(*units.start()))
            .filter_map(|&unit| Some((unit, self.accepted(unit)?)))
            .collect();
        for (suspect, proposal) in suspects.into_iter().rev() {
            let bindings = self.units[suspect].bindings;
            let already_rejected = self.history.rejected_count(bindings);
            if self.try_other_types(suspect..=*units.end(), proposal, count, rechecks) {
                return true;
            }
            self.history.truncate_rejected(bindings, already_rejected);
        }
        false
    }

    /// Gives the first of some units each type after `proposal` in turn, until the others pass.
    fn try_other_types(
        &mut self,
        units: RangeInclusive<usize>,
        mut proposal: Solution<'a>,
        count: u32,
        rechecks: &mut usize,
    ) -> bool {
        let (suspect, last) = units.into_inner();
        while *rechecks > 0 && !self.db.types.is_exhausted() {
            *rechecks = rechecks.saturating_sub(last - suspect + 1);
            self.history.reject(self.units[suspect].bindings, proposal);
            if self.check_units(suspect..=suspect).is_err() {
                return false;
            }
            let Some(next) = self.accepted(suspect) else { return false };
            if self.check_units(suspect + 1..=last).is_ok() {
                return true;
            }
            if count > 1 && self.revise(suspect + 1..=last, count - 1, rechecks) {
                return true;
            }
            proposal = next;
        }
        false
    }
}
