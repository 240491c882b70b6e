//! Checks the top-level bindings of a user's module in the order of their dependencies, and then its methods.
//!
//! A binding may fail only because a function without a signature got the wrong one of its types. So the checker can go
//! back, for [`widening`] and for [`revision`].

mod revision;
mod widening;

use super::body::{BodyChecker, check_global};
use super::classes::ClassEnv;
use super::context::Context;
use super::coverage::warn_of_coverage;
use super::gadt::History;
use super::schemes::{check_overloaded_signature, scheme_of};
use super::solver::{Checkpoint, Solver};
use super::trace::Trace;
use crate::haskell::core::{
    Binding, Checked, Database, Group, ModuleId, Origin, Part, Scheme, Term, TermKind, TypeId, VarId,
};
use crate::unify::Mark;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// The bindings at the top level of a module.
pub(crate) struct TopLevel<'a> {
    pub(crate) module: ModuleId,
    pub(crate) groups: &'a [Group<'a>],
    /// The methods that its classes and instances write out.
    pub(crate) methods: &'a [Binding<'a>],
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
    for bindings in top_level.methods.chunks(1) {
        let cycle = Group { is_recursive: false, binding_groups: db.tables.slice(&[bindings]) };
        units.push(Unit { bindings, cycle });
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
        reported: BTreeSet::new(),
        futile_widenings: 0,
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

/// The positions of the units that define each variable. Only an overloaded name has several.
type UnitsByName = FxHashMap<VarId, Vec<usize>>;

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
    /// The units whose failures have been reported.
    reported: BTreeSet<usize>,
    /// How many failures widening has been tried for in vain.
    futile_widenings: usize,
}

impl<'a> TopLevelChecker<'_, 'a> {
    fn check_all(&mut self) {
        let anything = Scheme::anything(&mut self.db.types, self.db.tables.arena);
        for unit in 0..self.units.len() {
            let mut checked = self.check_units(unit..=unit);
            if checked.is_err() && !self.db.types.is_exhausted() {
                checked = self.check_with_widening(unit, checked);
            }
            if checked.is_err() && self.reported.is_empty() && !self.db.types.is_exhausted() {
                checked = self.check_with_revisions(unit, checked);
            }
            if self.db.tables.report(checked).is_some() {
                continue;
            }
            // What follows would most likely take as long to fail.
            if self.db.types.is_exhausted() {
                return;
            }
            self.reported.insert(unit);
            self.recover(unit, anything);
        }

        let classes: BTreeSet<_> = self.top_level.overloads.values().copied().collect();
        for class in classes {
            let mut cx = Context::new(self.db, self.top_level.module);
            let checked = check_overloaded_signature(&mut cx, self.classes, class);
            self.db.tables.report(checked);
        }
    }

    /// Gives the bindings of a unit that failed their signatures, or else any type, so that their uses are not
    /// reported too.
    fn recover(&mut self, unit: usize, anything: Scheme<'a>) {
        for &Binding { var, .. } in self.units[unit].bindings {
            let mut declared = None;
            if self.db.tables[var].signature.is_some() {
                declared = scheme_of(&mut Context::new(self.db, self.top_level.module), var).ok();
            }
            self.db.tables[var].scheme = Some(declared.unwrap_or(anything));
            self.db.tables[var].is_unreliable = declared.is_none();

            // Any use of an overloaded name may have meant the definition that failed.
            if let Some(&class) = self.top_level.overloads.get(&var) {
                let name = self.db.tables[class].members[0];
                self.db.tables[name].scheme = Some(anything);
                self.db.tables[name].is_unreliable = true;
            }
        }
    }

    /// Forgets whatever was checked from the first of these units on, and checks them until one fails. Those that
    /// have been reported may fail again.
    fn check_units(&mut self, units: RangeInclusive<usize>) -> Checked {
        self.rewind_to(*units.start());
        for unit in units {
            self.starts.push(Start {
                trail: self.db.types.mark(),
                wanted: self.solver.checkpoint(),
                warnings: self.db.tables.warnings.len(),
                explanations: self.trace.as_ref().map_or(0, |trace| trace.count()),
            });
            let checked = self.check_unit(self.units[unit]);
            if checked.is_err() && self.reported.contains(&unit) {
                let anything = Scheme::anything(&mut self.db.types, self.db.tables.arena);
                self.recover(unit, anything);
                continue;
            }
            for &binding in checked? {
                self.db.tables[binding.var].definition = Some(binding);
                warn_of_coverage(&mut self.db.tables, &mut self.db.types, binding.term);
            }
        }
        Ok(())
    }

    fn rewind_to(&mut self, unit: usize) {
        let Some(&start) = self.starts.get(unit) else { return };
        for binding in self.units[unit..self.starts.len()].iter().flat_map(|unit| unit.bindings) {
            if let Some(&class) = self.top_level.overloads.get(&binding.var) {
                self.classes.forget_overload(&self.db.tables, class, binding.var);
            }
        }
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
        if !matches!(self.db.tables[bindings[0].var].origin, Origin::TopLevel) {
            let method = check_global(&mut Context::new(self.db, module), self.classes, self.solver, bindings[0])?;
            return Ok(self.db.tables.slice(&[method]));
        }
        let has_overloads = self.has_overloads(bindings);
        self.history.forget_accepted(bindings);
        let mut recorder = self.trace.as_ref().and_then(|trace| trace.start(&self.db.tables, bindings));

        let mut cx = Context::new(self.db, module).with_recorder(recorder.as_mut());
        let checked = BodyChecker::run(&mut cx, self.classes, self.solver, &mut self.history, |checker| {
            if !overloads.is_empty() {
                checker.declare_overloads(cycle, overloads)?;
            }
            let checked = if has_overloads {
                checker.check_overloads(bindings, cycle.is_recursive, overloads)?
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

    /// The units that one mentions, among those that `unsigned` gives for their variables.
    fn uses(&self, unit: usize, unsigned: &UnitsByName) -> BTreeSet<usize> {
        let mut used = BTreeSet::new();
        for part in self.units[unit].bindings.iter().flat_map(|binding| binding.term.parts()) {
            if let Part::Term(Term { kind: TermKind::Var(var), .. }) = part
                && let Some(units) = unsigned.get(var)
            {
                used.extend(units);
            }
        }
        used
    }

    /// A unit, and all those without signatures that its check depends on.
    fn reachable(&self, unit: usize, unsigned: &UnitsByName) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut worklist = vec![unit];
        while let Some(unit) = worklist.pop() {
            if reached.insert(unit) {
                worklist.extend(self.uses(unit, unsigned));
            }
        }
        reached
    }

    /// The units before one that have no signature.
    fn unsigned_before(&self, end: usize) -> UnitsByName {
        let mut unsigned = UnitsByName::default();
        for (position, unit) in self.units[..end].iter().enumerate() {
            for binding in unit.bindings {
                if self.db.tables[binding.var].signature.is_some() {
                    continue;
                }
                let name = match self.top_level.overloads.get(&binding.var) {
                    Some(&class) => self.db.tables[class].members[0],
                    None => binding.var,
                };
                unsigned.entry(name).or_default().push(position);
            }
        }
        unsigned
    }

    fn has_overloads(&self, bindings: &[Binding]) -> bool {
        bindings.iter().any(|binding| self.top_level.overloads.contains_key(&binding.var))
    }
}
