//! Logs what inference does.
//!
//! Inference solves its unknowns in place, so the log holds copies of types, in which each unknown is replaced by a
//! *stand-in* that inference never sees.

use crate::haskell::core::{Clause, Pattern, Scheme, Term, TypeTable, VarId};
use crate::unify::{Level, Node, Substitution, Ty};
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// What inference is checking.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Term(Term<'a>),
    Pattern(Pattern<'a>),
    Clause(Clause<'a>),
    /// A term that must be a `Bool`.
    Condition,
    /// A term, and then the pattern that it must match.
    PatternGuard,
    /// The definition of a variable whose type is being inferred.
    Inferred(VarId),
    /// The definition of a variable that has a signature, or a proposed type.
    Declared(VarId),
}

/// One step of inference. All but the first two belong to the subject that was entered last.
#[derive(Clone)]
pub(crate) enum Event<'a> {
    /// A subject is reached, with the type that is expected of it.
    Enter(Subject<'a>, Ty),
    Leave,
    /// The type of a pattern, or of this use of the head of an application.
    Head(Ty),
    /// A type is taken apart as that of a function.
    Split {
        parameter: Ty,
        result: Ty,
    },
    /// A nested `forall` is instantiated to this type.
    Unpack(Ty),
    /// The types that a constructor's variables stand for in a pattern.
    Hidden(Substitution),
    Wanted(Ty),
    /// A variable has one type in all its uses, until it is generalised.
    Assume(VarId, Ty),
    Generalise(VarId, Scheme<'a>),
    /// Two types are unified for a reason other than the form of a term.
    Equate {
        left: Ty,
        right: Ty,
        reason: &'static str,
    },
    /// A unification failed, which ends the inference.
    Clash,
}

/// An event over stand-ins.
#[derive(Clone)]
pub(crate) struct Logged<'a> {
    pub(super) event: Event<'a>,
    /// What the enclosing GADT patterns provide, for an event that enters a subject.
    pub(super) equalities: Substitution,
    /// For a wanted constraint, the type that inference goes on working with.
    original: Option<Ty>,
}

/// A constraint as it was wanted, and as it was in the end. Defaults and dependencies may have solved its unknowns.
pub(super) struct Settlement {
    pub(super) wanted: Ty,
    pub(super) settled: Ty,
}

/// The log of one binding group.
#[derive(Default)]
pub(crate) struct Recorder<'a> {
    log: Vec<Logged<'a>>,
    /// What searches found. These outlast a rollback.
    remarks: Vec<String>,
    stand_ins: FxHashMap<Ty, Ty>,
    /// The steps that the trace has spent on types.
    steps: u64,
}

impl<'a> Recorder<'a> {
    #[cold]
    pub(crate) fn record(
        &mut self,
        types: &mut TypeTable<'a>,
        arena: &'a Bump,
        equalities: &[(Ty, Ty)],
        event: Event<'a>,
    ) {
        let logged = self.aside(types, |this, types| {
            let mut copy = |ty| this.copy(types, ty);
            let mut copied_equalities = Vec::new();
            let mut original = None;
            let event = match event {
                Event::Enter(subject, ty) => {
                    copied_equalities.extend(equalities.iter().map(|&(rigid, meaning)| (rigid, copy(meaning))));
                    Event::Enter(subject, copy(ty))
                }
                Event::Head(ty) => Event::Head(copy(ty)),
                Event::Split { parameter, result } => Event::Split { parameter: copy(parameter), result: copy(result) },
                Event::Unpack(ty) => Event::Unpack(copy(ty)),
                Event::Wanted(constraint) => {
                    original = Some(constraint);
                    Event::Wanted(copy(constraint))
                }
                Event::Assume(var, ty) => Event::Assume(var, copy(ty)),
                Event::Generalise(var, scheme) => {
                    let variables = arena.alloc_slice_fill_iter(scheme.variables.iter().map(|&ty| copy(ty)));
                    let context = arena.alloc_slice_fill_iter(scheme.context.iter().map(|&ty| copy(ty)));
                    Event::Generalise(var, Scheme { variables, context, ty: copy(scheme.ty) })
                }
                Event::Equate { left, right, reason } => Event::Equate { left: copy(left), right: copy(right), reason },
                Event::Leave | Event::Hidden(_) | Event::Clash => event,
            };
            Logged { event, equalities: copied_equalities, original }
        });
        self.log.push(logged);
    }

    /// What each constraint has come to be.
    pub(super) fn settlements(&mut self, types: &mut TypeTable<'a>) -> Vec<Settlement> {
        let mut settlements = Vec::new();
        for position in 0..self.log.len() {
            if let Logged { event: Event::Wanted(wanted), original: Some(original), .. } = self.log[position] {
                let settled = self.aside(types, |this, types| this.copy(types, original));
                settlements.push(Settlement { wanted, settled });
            }
        }
        settlements
    }

    /// Works on types without changing what inference can do: on a budget of its own, and leaving nothing solved. The
    /// unknowns that it makes are so deep that any type may solve them.
    pub(super) fn aside<T>(
        &mut self,
        types: &mut TypeTable<'a>,
        work: impl FnOnce(&mut Self, &mut TypeTable<'a>) -> T,
    ) -> T {
        let level = types.level();
        let steps = types.steps();
        let mark = types.mark();
        types.set_level(Level::MAX);
        types.restore_steps(self.steps);
        let result = work(self, types);
        self.steps = types.steps();
        types.undo(mark);
        types.restore_steps(steps);
        types.set_level(level);
        result
    }

    /// A type as it is now, over stand-ins. An unknown keeps its stand-in when it is generalised.
    fn copy(&mut self, types: &mut TypeTable, ty: Ty) -> Ty {
        let mut variables = Vec::new();
        types.visit_variables(ty, |variable, node| {
            if matches!(node, Node::Unknown { .. }) || self.stand_ins.contains_key(&variable) {
                variables.push(variable);
            }
        });
        variables.sort_unstable();
        variables.dedup();
        let mut substitution = Vec::new();
        for variable in variables {
            substitution.push((variable, *self.stand_ins.entry(variable).or_insert_with(|| types.fresh_unknown())));
        }
        types.substitute(ty, &substitution)
    }

    pub(crate) fn position(&self) -> usize {
        self.log.len()
    }

    /// Removes the events of an attempt that is given up.
    pub(crate) fn take_since(&mut self, position: usize) -> Vec<Logged<'a>> {
        self.log.split_off(position)
    }

    pub(crate) fn put_back(&mut self, events: Vec<Logged<'a>>) {
        self.log.extend(events);
    }

    /// Records what a search found. A local function is searched again in each attempt at the one around it.
    pub(crate) fn remark(&mut self, text: String) {
        if !self.remarks.contains(&text) {
            self.remarks.push(text);
        }
    }

    pub(super) fn into_remarks(self) -> Vec<String> {
        self.remarks
    }
}
