//! Plays the turns of one path, and keeps the script from which a context can be written.

use super::context::{Context, Manners, Memory};
use super::datum::{Datum, FrameKind, Object, UnknownId};
use super::machine::{Activity, Ending, Failure, Machine, Step};
use super::relate::{Exposure, ExposureKind, Relation, Shape, outline_all};
use super::types::{Form, parameter_types, value_type};
use crate::compare::logic::{Finding, Model, Path, Term};
use crate::compare::pair::Pair;
use crate::compare::{Both, Doubt};
use kontra_cps::analysis::FreeVariables;
use kontra_cps::{Representation, Stop, Type};

/// A term may take this many steps in a turn. A whole program gets more, since it has only one turn and few paths.
const OPEN_STEPS: usize = 10_000;
const CLOSED_STEPS: usize = 100_000;
/// A play ends after this many turns. A proof needs one for each call that a term makes to its context on one path.
const MAX_TURNS: usize = 40;
/// The context goes back to an earlier exposure only within this many turns, since the choices multiply.
const REVISITING_TURNS: usize = 6;
const RANDOM_REVISITING_TURNS: usize = 12;

/// What all the plays of a comparison share.
pub(crate) struct Game<'a> {
    pair: &'a Pair,
    free_variables: Both<FreeVariables>,
}

/// How the context opens a turn.
pub(crate) enum Opening {
    /// It starts the term, with a value for each free variable.
    Start(Vec<Datum>),
    Jump {
        exposure: usize,
        arguments: Vec<Argument>,
    },
    Force {
        exposure: usize,
        continuation: Datum,
    },
    Raise(Datum),
}

pub(crate) struct Argument {
    /// The name of the parameter.
    pub(crate) name: String,
    pub(crate) value: Datum,
}

/// Where a term passes control to the context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Port {
    Continuation(UnknownId),
    /// The handler that the context installed in this turn.
    Handler(usize),
}

pub(crate) struct Reply {
    pub(crate) port: Port,
    pub(crate) arguments: Vec<Shape>,
    /// The shapes of the contents of the context's blocks.
    pub(crate) memory: Vec<(UnknownId, Vec<Shape>)>,
}

pub(crate) struct Turn {
    pub(crate) opening: Opening,
    /// Whether the context installs a handler first.
    pub(crate) has_handler: bool,
    /// What the context puts in its blocks first.
    pub(crate) memory: Memory,
    /// One reply if the terms go to the same port, and otherwise one for each term that reaches a port.
    pub(crate) replies: Vec<Reply>,
}

/// Inputs on which the last turn of a play seems to tell the terms apart.
pub(crate) struct Lead {
    pub(crate) model: Model,
    /// Whether each term was seen to loop for ever.
    pub(crate) diverges: Both<bool>,
    /// Whether the terms may have failed in different ways, at any time in the play.
    pub(crate) may_fail_differently: bool,
}

pub(crate) struct Play<'a> {
    pub(crate) context: Context<'a>,
    machines: Both<Machine<'a>>,
    pub(crate) exposures: Vec<Exposure>,
    pub(crate) turns: Vec<Turn>,
    pub(crate) steps: usize,
}

impl<'a> Game<'a> {
    pub(crate) fn new(pair: &'a Pair) -> Self {
        Self { pair, free_variables: pair.programs.map(FreeVariables::of) }
    }

    pub(crate) fn start(&'a self, path: Path<'a>, manners: Manners) -> Play<'a> {
        let machines = Both {
            before: Machine::new(&self.pair.programs.before, &self.free_variables.before),
            after: Machine::new(&self.pair.programs.after, &self.free_variables.after),
        };
        let context = Context::new(self.pair, path, manners);
        Play { context, machines, exposures: Vec::new(), turns: Vec::new(), steps: 0 }
    }
}

impl Play<'_> {
    /// Plays until the context has nothing more to try, or the terms may differ.
    pub(crate) fn run(&mut self) -> Option<Lead> {
        self.try_run().unwrap_or_else(|doubt| {
            self.context.doubts.add(doubt);
            None
        })
    }

    fn try_run(&mut self) -> Result<Option<Lead>, Doubt> {
        let pair = self.context.pair;
        let mut values = Vec::new();
        for free in &pair.free {
            let program = pair.program();
            values.push(self.context.value(program.name(free.var), program.representation(free.var), free.ty.clone()));
        }

        let mut opening = Opening::Start(values);
        loop {
            let known_exposures = self.exposures.len();
            let has_handler = self.installs_handler(&opening);
            let endings = self.run_both(&opening, has_handler);
            let mut conditions = self.compare_outputs(&endings);
            let replies = self.compare_endings(&endings, &mut conditions)?;
            let memory = std::mem::take(&mut self.context.memory);
            self.turns.push(Turn { opening, has_handler, memory, replies });

            match self.context.path.refute(&conditions) {
                Finding::Never => {}
                Finding::At(model) => return Ok(Some(self.lead(model, &endings))),
                Finding::Unknown(doubt) => return Err(doubt),
            }
            if pair.is_closed || !passes_control(&endings.before) || !passes_control(&endings.after) {
                return Ok(None);
            }
            self.context.turn += 1;
            match self.choose_opening(known_exposures, &endings.before)? {
                Some(next) => opening = next,
                None => return Ok(None),
            }
        }
    }

    fn lead(&self, model: Model, endings: &Both<Ending>) -> Lead {
        let mut failures = self.machines.before.failures.iter().zip(&self.machines.after.failures);
        let is_cut = matches!(endings.before, Ending::Cut(_)) || matches!(endings.after, Ending::Cut(_));
        let may_fail_differently =
            is_cut || failures.any(|(before, after)| before != after || *before == Failure::Other);
        Lead { model, diverges: endings.map(|ending| matches!(ending, Ending::Diverges)), may_fail_differently }
    }

    /// Whether the context has frames of its own around a move. A wild one always may.
    fn installs_handler(&mut self, opening: &Opening) -> bool {
        match opening {
            Opening::Start(_) | Opening::Force { .. } => true,
            Opening::Raise(_) => false,
            Opening::Jump { exposure, .. } if self.is_return(*exposure) => {
                self.context.has_been_wild |= self.context.manners == Manners::Wild;
                self.context.manners == Manners::Wild
            }
            Opening::Jump { .. } => true,
        }
    }

    /// Whether an exposure is a local of a bracketed term, so that a jump to it is a return.
    fn is_return(&self, exposure: usize) -> bool {
        let Some(brackets) = &self.context.pair.brackets else { return false };
        match self.machines.before.object(self.exposures[exposure].values.before) {
            Some(Object::Continuation(closure)) => brackets.is_local(closure.var),
            Some(Object::Frame(_)) => true,
            Some(_) => false,
            None => matches!(self.machines.after.object(self.exposures[exposure].values.after), Some(Object::Frame(_))),
        }
    }

    fn run_both(&mut self, opening: &Opening, has_handler: bool) -> Both<Ending> {
        let step_limit = if self.context.pair.is_closed { CLOSED_STEPS } else { OPEN_STEPS };
        let mut run = |machine: &mut Machine, side: fn(&Both<Datum>) -> Datum| {
            machine.activity = Activity::default();
            if has_handler {
                machine.push_frame(FrameKind::Context { turn: self.context.turn }, false);
            }
            let first = open(machine, opening, &self.exposures, side, &mut self.context);
            let ending = machine.run(first, step_limit, &mut self.context);
            self.steps += machine.activity.steps;
            ending
        };
        let before = run(&mut self.machines.before, |values| values.before);
        let after = run(&mut self.machines.after, |values| values.after);
        Both { before, after }
    }

    /// The conditions under which the terms have printed the same and made the same calls to C.
    fn compare_outputs(&mut self, endings: &Both<Ending>) -> Vec<Term> {
        let path = &mut self.context.path;
        let Both { before, after } = self.machines.map(|machine| &machine.activity);
        let mismatch = path.terms.i64(0);
        let mut conditions = Vec::new();
        for (before, after) in before.outputs.iter().zip(&after.outputs) {
            if before.function != after.function {
                conditions.push(mismatch);
                break;
            }
            for (&before, &after) in before.arguments.iter().zip(&after.arguments) {
                conditions.push(path.equality(before, after));
            }
        }

        // A run that was cut short might still have caught up.
        let falls_behind = |own: &Activity, ending: &Ending, other: &Activity| {
            own.outputs.len() < other.outputs.len() && !matches!(ending, Ending::Cut(_))
        };
        if falls_behind(before, &endings.before, after) || falls_behind(after, &endings.after, before) {
            conditions.push(mismatch);
        }
        if after.syncs < before.syncs && after.has_failed {
            self.context.doubts.add(Doubt::Sync);
        }
        conditions
    }

    /// Adds the conditions under which the terms end a turn alike.
    fn compare_endings(&mut self, endings: &Both<Ending>, conditions: &mut Vec<Term>) -> Result<Vec<Reply>, Doubt> {
        if let Some(doubt) = self.excuse(endings) {
            self.context.doubts.add(doubt);
            return Ok(self.separate_replies(endings));
        }

        let (port, arguments, types) = match (&endings.before, &endings.after) {
            (Ending::Stop(_), Ending::Stop(_)) | (Ending::Diverges, Ending::Diverges) => return Ok(Vec::new()),
            (Ending::Jump { target, arguments: before }, Ending::Jump { target: other, arguments: after })
                if target == other =>
            {
                let types = parameter_types(&self.context.unknown(*target).ty, before.len());
                (Port::Continuation(*target), Both { before: before.clone(), after: after.clone() }, types)
            }
            (Ending::Force { thunk, frame: before }, Ending::Force { thunk: other, frame: after })
                if thunk == other =>
            {
                let types = vec![Type::Not(vec![value_type(&self.context.unknown(*thunk).ty)])];
                (Port::Continuation(*thunk), Both { before: vec![*before], after: vec![*after] }, types)
            }
            (Ending::Raise { turn, exception: before }, Ending::Raise { turn: other, exception: after })
                if turn == other =>
            {
                let types = vec![self.context.pair.exception.clone()];
                (Port::Handler(*turn), Both { before: vec![*before], after: vec![*after] }, types)
            }
            (_, _) => {
                conditions.push(self.context.path.terms.i64(0));
                return Ok(self.separate_replies(endings));
            }
        };

        let mut relation = Relation::new(&mut self.machines, &mut self.context, &mut self.exposures);
        let arguments = relation.lists(arguments.map(Vec::as_slice), &types)?;
        let memory = relation.memory()?;
        conditions.append(&mut relation.conditions);
        Ok(vec![Reply { port, arguments, memory }])
    }

    /// Why two endings can be called neither the same nor different.
    fn excuse(&self, endings: &Both<Ending>) -> Option<Doubt> {
        // Nothing catches an exception that leaves a whole program.
        let stops = |ending: &Ending| {
            matches!(ending, Ending::Stop(_) | Ending::Diverges)
                || (self.context.pair.is_closed && matches!(ending, Ending::Raise { .. }))
        };
        match (&endings.before, &endings.after) {
            (Ending::Cut(doubt), _) => Some(doubt.clone()),
            (before, Ending::Cut(Doubt::Steps)) if !matches!(before, Ending::Diverges) => Some(Doubt::AfterRunsOn),
            (_, Ending::Cut(doubt)) => Some(doubt.clone()),
            (Ending::Stop(before), Ending::Stop(after)) if before == after => None,
            (Ending::Diverges, Ending::Diverges) | (Ending::Raise { .. }, Ending::Raise { .. }) => None,
            (Ending::Stop(Stop::OutOfRange), _) => Some(Doubt::OutOfRange),
            (before, after) if stops(before) && stops(after) => Some(Doubt::Failures),
            (_, _) => None,
        }
    }

    fn separate_replies(&self, endings: &Both<Ending>) -> Vec<Reply> {
        let mut replies = Vec::new();
        for (ending, machine) in [(&endings.before, &self.machines.before), (&endings.after, &self.machines.after)] {
            let (port, arguments) = match ending {
                Ending::Jump { target, arguments } => (Port::Continuation(*target), arguments.as_slice()),
                Ending::Raise { turn, exception } => (Port::Handler(*turn), std::slice::from_ref(exception)),
                Ending::Force { .. } | Ending::Stop(_) | Ending::Diverges | Ending::Cut(_) => continue,
            };
            replies.push(Reply { port, arguments: outline_all(arguments, machine, &self.context), memory: Vec::new() });
        }
        replies
    }

    /// Chooses the context's next move. The exposures from `first_new` on have not been tried.
    fn choose_opening(&mut self, first_new: usize, last_ending: &Ending) -> Result<Option<Opening>, Doubt> {
        // The context can also raise an exception, which matters unless it comes straight back to the same frames.
        let handlers = self.machines.map(Machine::bare_context);
        let has_unwound = matches!(last_ending, Ending::Raise { .. });
        let can_raise = !has_unwound && (handlers.before.is_none() || handlers.before != handlers.after);

        // Once a call may leave a trace there is no proof, but a second call may show a difference.
        let keeps_state = self.context.doubts.as_slice().iter().any(Doubt::is_about_state);
        let revisiting_turns = if self.context.path.is_random() { RANDOM_REVISITING_TURNS } else { REVISITING_TURNS };
        let first = if keeps_state && self.context.turn < revisiting_turns { 0 } else { first_new };

        let count = self.exposures.len() - first + usize::from(can_raise);
        if count == 0 {
            return Ok(None);
        }
        if self.context.turn >= MAX_TURNS {
            return Err(Doubt::Turns);
        }
        let exposure = first + self.context.path.choose(count);
        let Some(Exposure { ty, kind, .. }) = self.exposures.get(exposure) else {
            let exception = self.context.value("e", Representation::Word, self.context.pair.exception.clone());
            return Ok(Some(Opening::Raise(exception)));
        };
        if *kind == ExposureKind::Continuation {
            return Ok(Some(Opening::Jump { exposure, arguments: self.choose_arguments(exposure)? }));
        }
        let continuation = self.context.value("r", Representation::Word, Type::Not(vec![value_type(ty)]));
        Ok(Some(Opening::Force { exposure, continuation }))
    }

    fn choose_arguments(&mut self, exposure: usize) -> Result<Vec<Argument>, Doubt> {
        let program = self.context.pair.program();
        let Exposure { values, ty, .. } = &self.exposures[exposure];
        let objects = (self.machines.before.object(values.before), self.machines.after.object(values.after));
        let parameters: Vec<(&str, Representation)> = match (objects, Form::of(ty)) {
            ((Some(Object::Continuation(closure)), _) | (_, Some(Object::Continuation(closure))), _) => {
                closure.parameters.iter().map(|&var| (program.name(var), program.representation(var))).collect()
            }
            ((Some(_), _) | (_, Some(_)), _) => vec![("x", Representation::Word)],
            (_, Form::Continuation(types)) => types.iter().map(|ty| ("x", ty.representation())).collect(),
            (_, _) => return Err(Doubt::Types),
        };

        let types = parameter_types(ty, parameters.len());
        let mut arguments = Vec::new();
        for ((name, representation), ty) in parameters.into_iter().zip(types) {
            arguments.push(Argument { name: name.into(), value: self.context.value(name, representation, ty) });
        }
        Ok(arguments)
    }
}

fn passes_control(ending: &Ending) -> bool {
    matches!(ending, Ending::Jump { .. } | Ending::Force { .. } | Ending::Raise { .. })
}

/// Makes the context's move on one term. `side` picks that term's half of an exposure.
fn open(
    machine: &mut Machine,
    opening: &Opening,
    exposures: &[Exposure],
    side: fn(&Both<Datum>) -> Datum,
    context: &mut Context,
) -> Step {
    match opening {
        Opening::Start(values) => {
            machine.start(context.pair.free.iter().map(|free| free.var).zip(values.iter().copied()))
        }
        Opening::Jump { exposure, arguments } => {
            let arguments = arguments.iter().map(|argument| argument.value).collect();
            machine.jump(side(&exposures[*exposure].values), arguments, context)
        }
        Opening::Force { exposure, continuation } => {
            let Exposure { values, kind, .. } = &exposures[*exposure];
            if *kind == ExposureKind::NewThunk
                && let Some(thunk) = machine.inspect_thunk(side(values), context)
            {
                thunk.owner = Some(context.turn);
            }
            machine.force(side(values), *continuation, context)
        }
        Opening::Raise(exception) => machine.raise(*exception, context),
    }
}
