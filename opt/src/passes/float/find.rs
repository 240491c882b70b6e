//! Finds the work to float, and the outermost group that each piece can leave with profit.
//!
//! The walk reads the scope of a `let` before its definitions. So it knows how a function is used when it enters it, and
//! a call takes the thunks of its arguments along before those are tried alone.

use super::calls::{Call, call_at};
use super::inputs::{Input, Invariant, Placement, Search, Work};
use super::pinned::Pinned;
use super::survey::{Loops, Survey, has_existentials};
use crate::analysis::failure::is_failure;
use crate::context::Context;
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Arm, Binding, Command, CommandId, Representation, Value, Var};

/// Work that is to become a thunk.
pub(super) struct Float {
    pub(super) site: CommandId,
    /// The local that it returns to.
    pub(super) exit: Var,
    /// The `let` of that local, if it lies inside the work, and so must first move in front of it.
    pub(super) exit_binder: Option<CommandId>,
    pub(super) outcome: Outcome,
    /// The group that it leaves.
    pub(super) group: CommandId,
    pub(super) work: Invariant,
}

/// What the work returns.
pub(super) enum Outcome {
    /// One word that is not `lazy`, which can be the thunk's value.
    Value,
    /// Values of these representations, which have to be packed.
    Packed(Vec<Representation>),
}

/// A group whose code may run more than once for each time that it is bound.
#[derive(Clone, Copy)]
struct Repeater {
    group: CommandId,
    /// It is an outermost function that is called more than once, so even the last turn of its loop is repeated. An inner
    /// function is too often the one-shot continuation of a monad to be counted so.
    is_called_often: bool,
}

/// What is around a command.
#[derive(Clone, Default)]
struct Place {
    /// The groups that may run it again, and that work may leave, outermost first.
    repeaters: Vec<Repeater>,
    /// Whether it is inside a `noinline` binding, which may be called any number of times.
    is_opaque: bool,
    /// The position of the innermost binder whose type variables may stand for several types, or are rigid.
    generalised_at: u32,
}

/// The uses of a variable that the walk has met.
#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// One of them may run more than once, or hands the variable to other code.
    is_repeated: bool,
    /// The greatest `Place::generalised_at` among them, or the maximum if one hands the variable to other code.
    generalised_at: u32,
    /// The loops that may run one of them again.
    running: Loops,
}

pub(super) fn floats(context: &Context) -> Vec<Float> {
    let survey = Survey::of(context);
    let mut finder = Finder {
        survey: &survey,
        pinned: &Pinned::of(context, &survey.occurrences),
        uses: SecondaryMap::new(),
        enclosing: EntitySet::new(),
        copied: EntitySet::new(),
        floats: Vec::new(),
    };
    finder.visit(context.root(), &Place::default());
    finder.floats
}

struct Finder<'a> {
    survey: &'a Survey<'a>,
    pinned: &'a Pinned<'a>,
    uses: SecondaryMap<Var, Uses>,
    /// The groups whose definitions the walk is in.
    enclosing: EntitySet<CommandId>,
    /// The groups that are inputs of some float. Nothing is taken out of them, since they are yet to be copied.
    copied: EntitySet<CommandId>,
    floats: Vec<Float>,
}

impl Finder<'_> {
    fn visit(&mut self, id: CommandId, place: &Place) {
        let context = self.survey.context;
        let command = &context[id];
        self.note_uses(command, place);
        if self.try_call(id, place) {
            for child in command.children() {
                self.skip(child);
            }
            return;
        }
        for arm in command.arms() {
            let inner = self.place_of_arm(id, arm, place);
            ensure_sufficient_stack(|| self.visit(arm.body, &inner));
        }
        if let Some((bindings, body)) = command.group() {
            ensure_sufficient_stack(|| self.visit(body, place));
            self.visit_definitions(id, bindings, place);
        }
    }

    fn note_uses(&mut self, command: &Command, place: &Place) {
        let context = self.survey.context;
        let mut running = 0;
        for repeater in &place.repeaters {
            running |= self.survey.loops[repeater.group];
        }
        command.for_each_use(|var| {
            let is_run_here = command.target() == Some(var) || command.as_catch().is_some() || context.is_local(var);
            let uses = &mut self.uses[var];
            uses.count += 1;
            uses.running |= running;
            uses.is_repeated |= !is_run_here || place.is_opaque || !place.repeaters.is_empty();
            uses.generalised_at = uses.generalised_at.max(if is_run_here { place.generalised_at } else { u32::MAX });
        });
    }

    /// Notes the uses in code that is not searched for work in this round.
    fn skip(&mut self, id: CommandId) {
        let context = self.survey.context;
        let unknown = Place { repeaters: Vec::new(), is_opaque: true, generalised_at: u32::MAX };
        for id in context.descendants(id) {
            self.note_uses(&context[id], &unknown);
        }
    }

    /// The place of an arm. If only other arms call a loop again, then in this one the loop is over.
    fn place_of_arm(&self, case: CommandId, arm: &Arm, place: &Place) -> Place {
        let Survey { context, continued, positions, .. } = self.survey;
        let mut inner = place.clone();
        self.keep_repeaters(&mut inner, continued[arm.body] | !continued[case], arm.body);
        if has_existentials(context, &arm.pattern) {
            inner.generalised_at = positions[case];
        }
        inner
    }

    /// Keeps the repeaters that can reach some code, which only the loops in `running` do. A failure is not repeated.
    fn keep_repeaters(&self, place: &mut Place, running: Loops, code: CommandId) {
        let loops = &self.survey.loops;
        place.repeaters.retain(|repeater| repeater.is_called_often || running & loops[repeater.group] != 0);
        if !place.repeaters.is_empty() && is_failure(self.survey.context, &self.survey.occurrences, code) {
            place.repeaters.clear();
        }
    }

    fn visit_definitions(&mut self, group: CommandId, bindings: &[Binding], place: &Place) {
        // The uses so far are all those from outside the group.
        let mut outside = Uses::default();
        for binding in bindings {
            let uses = self.uses[binding.var];
            outside.count += uses.count;
            outside.running |= uses.running;
            outside.is_repeated |= uses.is_repeated;
            outside.generalised_at = outside.generalised_at.max(uses.generalised_at);
        }

        self.enclosing.insert(group);
        for binding in bindings {
            let Some((_, body)) = binding.value.code() else { continue };
            let inner = self.place_of_definition(group, binding, outside, place);
            let mut is_taken = self.copied.contains(group);
            if !is_taken && let Value::Thunk(exit, site) = binding.value {
                is_taken = self.try_work(Work { site, exit }, Outcome::Value, &inner);
            }
            if is_taken {
                self.skip(body);
            } else {
                ensure_sufficient_stack(|| self.visit(body, &inner));
            }
        }
        self.enclosing.remove(group);
    }

    fn place_of_definition(&self, group: CommandId, binding: &Binding, outside: Uses, place: &Place) -> Place {
        let Survey { context, positions, .. } = self.survey;
        let var = binding.var;
        let is_recursive = matches!(context[group], Command::LetRec(..));
        let is_thunk = matches!(binding.value, Value::Thunk(..));

        // A definition runs only in the turns of a loop that use it.
        let mut inner = place.clone();
        if let Some((_, body)) = binding.value.code() {
            self.keep_repeaters(&mut inner, outside.running, body);
        }
        if context.is_opaque(var) {
            inner.repeaters.clear();
            inner.is_opaque = true;
        } else if !is_thunk {
            let is_outermost_function = !context.is_local(var) && inner.repeaters.is_empty();
            let is_called_often = is_outermost_function && (outside.count > 1 || outside.is_repeated);
            if is_recursive || is_called_often {
                inner.repeaters.push(Repeater { group, is_called_often });
            }
        }

        // A continuation with one use needs one instance, unless that use is itself under a later generalisation.
        let has_one_instance = if is_thunk {
            !context.is_poly(var)
        } else {
            outside.count == 1 && outside.generalised_at < positions[group]
        };
        if !has_one_instance || context[group].bindings().len() > 1 || context.signature(var).is_some() {
            inner.generalised_at = positions[group];
        }
        inner
    }

    /// Floats a command if it is a call, and that is possible and worthwhile. Tells whether it did.
    fn try_call(&mut self, site: CommandId, place: &Place) -> bool {
        if place.repeaters.is_empty() {
            return false;
        }
        let Some(Call { callee, work }) = call_at(self.survey, site) else { return false };

        // What the call returns shows in its return point, or else in the callee's return parameter.
        let Survey { context, occurrences, received, receives_value, .. } = self.survey;
        let function = occurrences.continuation(context, callee);
        let own_result = function.and_then(|function| context.return_parameter(function.parameters));
        let mut receivers = own_result.into_iter().chain([work.exit]);
        let outcome = if receivers.clone().any(|local| receives_value.contains(local)) {
            Outcome::Value
        } else if let Some(representations) = receivers.find_map(|local| received[local].clone())
            && !representations.contains(&Representation::World)
        {
            Outcome::Packed(representations)
        } else {
            return false;
        };

        // A `force` takes a frame, so a function's tail call may only become one of the few thunks that are made once.
        let mut place = place.clone();
        if occurrences.binder(work.exit).is_none() && !self.survey.thunk_results.contains(work.exit) {
            place.repeaters.retain(|repeater| repeater.is_called_often);
        }
        self.try_work(work, outcome, &place)
    }

    /// Floats some work out of as many groups as it can leave, if it is worth it. Tells whether it did.
    fn try_work(&mut self, work: Work, outcome: Outcome, place: &Place) -> bool {
        let mut furthest = None;
        for &Repeater { group, .. } in place.repeaters.iter().rev() {
            let Some(invariant) = Search::new(self.survey, self.pinned, &self.enclosing, work, group).run() else {
                break;
            };
            // In the group's cycle the thunk has one type, so what lies between must need no more of it.
            if invariant.placement == Placement::Member && place.generalised_at > self.survey.positions[group] {
                break;
            }
            furthest = Some((group, invariant));
        }

        let Some((group, invariant)) = furthest else { return false };
        if !invariant.is_costly {
            return false;
        }
        for input in &invariant.inputs {
            if let Input::Group(copied) = *input {
                self.copied.insert(copied);
            }
        }
        let exit_binder = work.exit_binder(self.survey);
        self.floats.push(Float { site: work.site, exit: work.exit, exit_binder, outcome, group, work: invariant });
        true
    }
}
