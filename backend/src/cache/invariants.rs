//! Finds the work that is worth caching: it holds a call or a loop, it can run again, and nothing that it uses can have
//! changed by then.
//!
//! The optimiser has moved what comes after an expression into its last branch. So a piece of work is a command, less
//! at most one command inside it, from which control does not come back.

use super::effects::Effects;
use super::survey::{Level, RETURNS, Routes, Survey, parts, round};
use crate::shape::representation;
use kontra_cps::analysis::Brackets;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// How many commands are read for each piece of work that is tried, and how many values one may give.
const MAX_STEPS: usize = 1500;
const MAX_RESULTS: usize = 8;

pub(super) struct Invariant {
    pub(super) start: CommandId,
    pub(super) end: End,
    /// The command for each run of which it gives one result.
    pub(super) anchor: CommandId,
}

pub(super) enum End {
    /// It passes values of these kinds to a label or a return parameter from outside.
    Exit(Var, Vec<Representation>),
    /// It stops short of this command, which uses these of its variables.
    Before(CommandId, Vec<Var>),
}

/// An outer one comes before those inside it.
pub(super) fn find(program: &Program) -> Vec<Invariant> {
    let Some(brackets) = Brackets::of(program).filter(Brackets::is_pure) else { return Vec::new() };
    let survey = Survey::of(program, brackets);
    let mut finder = Finder {
        effects: Effects::of(&survey),
        survey: &survey,
        loops: Vec::new(),
        rests: Default::default(),
        found: Vec::new(),
    };
    finder.command(program.root(), 0);
    finder.found
}

struct Finder<'s> {
    survey: &'s Survey<'s>,
    effects: Effects,
    /// The groups that the walk is inside, outermost first.
    loops: Vec<CommandId>,
    /// Where a piece of work ends, with what could repeat at its start.
    rests: FxHashMap<CommandId, Routes>,
    found: Vec<Invariant>,
}

impl Finder<'_> {
    /// `repeats` has the loops that may come round to this command again, and `RETURNS` if a new call may.
    fn command(&mut self, id: CommandId, repeats: Routes) {
        let (survey, mut repeats) = (self.survey, self.rests.remove(&id).unwrap_or(repeats));
        if repeats != 0
            && let Some((end, level)) = Search::new(self, id, repeats).run(id)
        {
            let outer = level.map_or(0, |depth| round(depth + 1).wrapping_sub(1));
            let outermost = || self.loops[(repeats & !outer).trailing_zeros() as usize - 1];
            let anchor = if level.is_some() { outermost() } else { survey.program.root() };
            if let End::Before(rest, _) = end {
                self.rests.entry(rest).or_insert(repeats);
            }
            self.found.push(Invariant { start: id, end, anchor });
            repeats &= outer;
        }
        let command = &survey.program[id];
        for (child, definition) in parts(command) {
            let depth = self.loops.len();
            let repeats = match (command, definition) {
                _ if survey.is_dead_end(child) => continue,
                (Command::Case(..), _) => repeats & (survey.routes[child] | RETURNS),
                (Command::LetRec(..), Some(Binding { value: Value::Continuation(..), .. })) => {
                    self.loops.push(id);
                    repeats | RETURNS | round(depth as u32 + 1)
                }
                (_, Some(&Binding { var, .. })) if survey.is_function(var) && !survey.bodies_of_catch.contains(var) => {
                    repeats | RETURNS
                }
                _ => repeats,
            };
            ensure_sufficient_stack(|| self.command(child, repeats));
            self.loops.truncate(depth);
        }
    }
}

/// What some commands hold.
#[derive(Default)]
struct Contents {
    level: Level,
    is_costly: bool,
    /// The uses of variables that the work binds.
    uses: Vec<Var>,
    /// The one local from outside, and a jump to it.
    exit: Option<Var>,
    jump: Option<CommandId>,
}

struct Search<'s> {
    survey: &'s Survey<'s>,
    finder: &'s Finder<'s>,
    /// The position of the start. What is bound from there on belongs to the work.
    start: u32,
    /// A variable of a higher level may have changed when the start is next reached.
    limit: Level,
    steps: usize,
}

impl<'s> Search<'s> {
    fn new(finder: &'s Finder, start: CommandId, repeats: Routes) -> Self {
        let (survey, limit) = (finder.survey, repeats.ilog2().checked_sub(1));
        Self { survey, finder, start: survey.positions[start], limit, steps: MAX_STEPS }
    }

    fn run(mut self, start: CommandId) -> Option<(End, Level)> {
        let mut whole = Contents::default();
        match self.read_all(start, true, &mut whole).and_then(|()| self.exit(&whole)) {
            Some(end) => whole.is_costly.then_some((end, whole.level)),
            None => Self { steps: MAX_STEPS, ..self }.descend(start),
        }
    }

    fn exit(&self, contents: &Contents) -> Option<End> {
        let (program, next) = (self.survey.program, contents.exit?);
        let variable = &self.survey.variables[next];
        let results: Vec<_> = match (variable.value.and_then(Value::code), contents.jump.map(|id| &program[id])) {
            (Some((parameters, _)), _) => parameters.iter().map(|&var| program.representation(var)).collect(),
            (_, Some(Command::Jump(_, atoms))) => atoms.iter().map(|a| representation(program, a.operand)).collect(),
            _ => vec![variable.is_result_of_thunk.then_some(Representation::Word)?],
        };
        are_results(results.iter().copied()).then_some(End::Exit(next, results))
    }

    /// Goes down while just one child is not invariant. The work ends at the first place that can take over from it
    /// after the last thing that is costly.
    fn descend(mut self, mut id: CommandId) -> Option<(End, Level)> {
        let (survey, program) = (self.survey, self.survey.program);
        let (mut work, mut best, mut live) = (Contents::default(), None, Vec::new());
        while let Some(next) = self.step(id, &mut work) {
            let mut command = program[id].clone();
            command.for_each_binder_mut(|var| live.push((*var, survey.variables[*var].uses)));
            for used in work.uses.drain(..) {
                live.iter_mut().filter(|(var, _)| *var == used).for_each(|(_, left)| *left -= 1);
            }
            live.retain(|&(_, left)| left > 0);
            // A function is better called directly than looked up.
            let is_value = |&(var, _): &(Var, u32)| !survey.brackets.is_local(var) && !survey.is_function(var);
            if work.is_costly
                && live.iter().all(is_value)
                && are_results(live.iter().map(|&(var, _)| program.representation(var)))
            {
                work.is_costly = false;
                best = Some((End::Before(next, live.iter().map(|&(var, _)| var).collect()), work.level));
            }
            id = next;
        }
        best
    }

    /// Adds a command to the work, with all its children but the one that it gives.
    fn step(&mut self, id: CommandId, work: &mut Contents) -> Option<CommandId> {
        let (survey, mut varying) = (self.survey, None);
        self.read(id, true, work).filter(|()| work.exit.is_none())?;
        let command = &survey.program[id];
        for (child, definition) in parts(command) {
            let (definition, mut part) = (definition.map(|binding| binding.var), Contents::default());
            let runs = !definition.is_some_and(|var| survey.is_function(var));
            if self.is_closed(child, runs, &mut part) {
                (work.level, work.is_costly) = (work.level.max(part.level), work.is_costly || part.is_costly);
                work.uses.append(&mut part.uses);
            } else if definition.is_some_and(|var| !survey.brackets.is_local(var)) || varying.replace(child).is_some() {
                return None;
            }
        }
        varying
    }

    fn is_closed(&mut self, id: CommandId, runs: bool, contents: &mut Contents) -> bool {
        self.read_all(id, runs, contents).is_some() && contents.exit.is_none()
    }

    /// `runs` is false where a cost does not count: in a function that is only made, or on the way to a failure.
    fn read_all(&mut self, id: CommandId, runs: bool, contents: &mut Contents) -> Option<()> {
        let (survey, command) = (self.survey, &self.survey.program[id]);
        let runs = runs && !survey.is_dead_end(id);
        self.read(id, runs, contents)?;
        parts(command).try_for_each(|(child, definition)| {
            let is_function = definition.is_some_and(|binding| survey.is_function(binding.var));
            ensure_sufficient_stack(|| self.read_all(child, runs && !is_function, contents))
        })
    }

    /// Reads a command without its children. Fails if it is not invariant.
    fn read(&mut self, id: CommandId, runs: bool, contents: &mut Contents) -> Option<()> {
        let (survey, command) = (self.survey, &self.survey.program[id]);
        // One piece of work may hold another, but they must not overlap.
        self.steps = self.steps.checked_sub(1).filter(|_| !self.finder.rests.contains_key(&id))?;
        let mut is_invariant = survey.is_dead_end(id) || !self.finder.effects.are_in(survey, command);
        command.for_each_use(|var| {
            let variable = &survey.variables[var];
            if variable.position >= self.start {
                contents.uses.push(var);
            } else if survey.brackets.is_local(var) {
                is_invariant &= *contents.exit.get_or_insert(var) == var;
            } else {
                is_invariant &= variable.level <= self.limit && !survey.is_token(var);
                contents.level = contents.level.max(variable.level);
            }
        });
        contents.is_costly |= runs
            && match command {
                Command::Jump(target, _) if contents.exit == Some(*target) => {
                    contents.jump = Some(id);
                    false
                }
                // Text is as quickly unpacked again.
                Command::Jump(_, arguments) if arguments.iter().any(|a| matches!(a.operand, Operand::Bytes(_))) => {
                    false
                }
                Command::Jump(target, _) => !survey.brackets.is_local(*target),
                Command::LetRec(bindings, _) => bindings.iter().any(|binding| survey.brackets.is_local(binding.var)),
                _ => false,
            };
        is_invariant.then_some(())
    }
}

fn are_results(mut representations: impl ExactSizeIterator<Item = Representation>) -> bool {
    representations.len() <= MAX_RESULTS
        && representations.all(|kind| !matches!(kind, Representation::World | Representation::Proof))
}
