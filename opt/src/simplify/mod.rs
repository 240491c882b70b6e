//! The one walk behind all the local rewrites. Each has its own file, and runs alone or with the others.
//!
//! The walk keeps exact counts of uses, as in Appel and Jim, "Shrinking Lambda Expressions in Linear Time". A binding
//! that is used once waits, unvisited, until its use is met, and is then visited there, knowing all that is known
//! there. So a chain of reductions, each of which enables the next, takes one walk.

mod bind;
mod common;
mod diverge;
mod eager;
mod fold;
mod inline;
mod join;
mod known;
mod shrink;

use crate::facts::{Marked, prepare};
use cranelift_entity::SecondaryMap;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// Which rewrites are on. Dead bindings always go.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rules {
    pub(crate) shrink: bool,
    pub(crate) fold: bool,
    pub(crate) known: bool,
    pub(crate) join: bool,
    pub(crate) inline: bool,
    pub(crate) common: bool,
    pub(crate) eager: bool,
}

impl Rules {
    pub(crate) const NONE: Rules =
        Rules { shrink: false, fold: false, known: false, join: false, inline: false, common: false, eager: false };
    pub(crate) const ALL: Rules =
        Rules { shrink: true, fold: true, known: true, join: true, inline: true, common: true, eager: true };
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    /// Nothing may be done with its definition, if it has one.
    #[default]
    Opaque,
    Waiting,
    Visited,
    /// It has been moved to its use, or is dead.
    Gone,
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// Code with the same frame runs at most once for each time that the rest of it does.
    frame: u32,
    /// How many inlined calls it is inside.
    depth: u32,
    /// It runs only to report an error.
    is_cold: bool,
}

#[derive(Clone, Default)]
struct Variable {
    uses: u32,
    alias: Option<Atom>,
    /// What it is known to equal from here on in.
    known: Option<Atom>,
    /// Its definition, or the constructor that it has been matched with.
    value: Option<Value>,
    state: State,
    place: Place,
    is_recursive: bool,
    /// Its only use is as the body of the `catch` that follows it.
    runs_once: bool,
    /// It has just been moved next to its use, and waits no more.
    is_placed: bool,
    /// The thunk whose value this continuation receives.
    receives: Option<Var>,
    profile: Option<inline::Profile>,
}

/// Something that was learnt on the way in, and must be forgotten on the way out.
enum Fact {
    Known(Var),
    Value(Var),
    Available(common::Key),
}

pub(crate) struct Simplifier<'p> {
    pub(crate) program: &'p mut Program,
    rules: Rules,
    pub(crate) is_pure: bool,
    variables: SecondaryMap<Var, Variable>,
    available: FxHashMap<common::Key, Var>,
    /// The labels that have been made for the arms of each label.
    joins: FxHashMap<Var, Vec<Var>>,
    facts: Vec<Fact>,
    place: Place,
    frames: u32,
    /// How many more commands inlining may copy.
    fuel: usize,
}

pub(crate) fn simplify(program: &mut Program, rules: Rules) {
    let root = program.root();
    Simplifier::new(program, rules).run(root);
}

impl<'p> Simplifier<'p> {
    pub(crate) fn new(program: &'p mut Program, rules: Rules) -> Self {
        let (is_pure, variables) = (prepare(program), SecondaryMap::with_capacity(program.variable_count()));
        Self {
            program,
            rules,
            is_pure,
            variables,
            available: FxHashMap::default(),
            joins: FxHashMap::default(),
            facts: Vec::new(),
            place: Place::default(),
            frames: 0,
            fuel: 0,
        }
    }

    /// Simplifies a command, knowing nothing of its free variables.
    pub(crate) fn run(&mut self, id: CommandId) {
        self.frames += u32::from(id != self.program.root());
        self.place = Place { frame: self.frames, ..Place::default() };
        for id in self.program.descendants(id).filter(|_| self.frames > 0) {
            self.program[id].for_each_use(|var| self.variables[var] = Variable::default());
        }
        self.fuel = 2000 + 4 * self.count(id);
        self.scoped(id, |_| {});
    }

    /// Counts the uses in a new command, and gives its size.
    fn count(&mut self, id: CommandId) -> usize {
        self.program
            .descendants(id)
            .map(|id| self.program[id].for_each_use(|var| self.variables[var].uses += 1))
            .count()
    }

    fn retain(&mut self, atom: Atom) -> Atom {
        atom.var().into_iter().for_each(|var| self.variables[var].uses += 1);
        atom
    }

    /// Makes a variable stand for an atom, which gains its uses.
    fn alias(&mut self, var: Var, atom: Atom) {
        let uses = std::mem::take(&mut self.variables[var].uses);
        atom.var().into_iter().for_each(|other| self.variables[other].uses += uses);
        self.variables[var].alias = Some(atom);
    }

    fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(alias) = atom.var().and_then(|var| self.variables[var].alias) {
            atom = atom.substitute(|_| alias);
        }
        atom
    }

    /// An atom in its best form, with its use moved over.
    fn refresh(&mut self, atom: Atom) -> Atom {
        let atom = self.resolve(atom);
        let Some(known) = atom.var().and_then(|var| self.variables[var].known) else { return atom };
        self.retain(self.resolve(known));
        self.release(atom);
        self.refresh(atom.substitute(|_| known))
    }

    fn value(&self, atom: Atom) -> Option<&Value> {
        self.variables[atom.var()?].value.as_ref()
    }

    fn learn(&mut self, var: Var, atom: Atom) {
        if !self.program.is_general(var) && self.variables[var].known.is_none() {
            self.variables[var].known = Some(atom);
            self.facts.push(Fact::Known(var));
        }
    }

    /// Visits a command, and then forgets what `enter` and the command itself taught.
    fn scoped(&mut self, id: CommandId, enter: impl FnOnce(&mut Self)) {
        let (facts, place) = (self.facts.len(), self.place);
        enter(self);
        self.command(id);
        self.place = place;
        for fact in self.facts.drain(facts..).rev() {
            match fact {
                Fact::Known(var) => self.variables[var].known = None,
                Fact::Value(var) => self.variables[var].value = None,
                Fact::Available(key) => _ = self.available.remove(&key),
            }
        }
    }

    /// Goes on with another command, in this one's place.
    fn become_(&mut self, id: CommandId, other: CommandId) {
        self.program[id] = self.program.take(other);
        self.command(id);
    }

    fn command(&mut self, id: CommandId) {
        let mut command = self.program.take(id);
        if !matches!(command, Command::LetRec(..)) {
            command.substitute(|var| self.refresh(var.into()));
        }
        ensure_sufficient_stack(|| match command {
            Command::Let(binding, body) => self.bind(id, binding, body),
            Command::LetRec(bindings, body) => self.bind_group(id, bindings, body),
            Command::Jump(target, arguments) => self.jump(id, target, arguments),
            Command::Force(thunk, next) => self.force(id, thunk, next),
            Command::Case(scrutinee, arms) => self.case(id, scrutinee, arms),
            other => self.finish(id, other),
        });
    }

    /// Leaves a command as it is, unless something that it uses should first be moved here.
    fn finish(&mut self, id: CommandId, command: Command) {
        let call = match &command {
            Command::Jump(callee, arguments) => arguments.last().and_then(|last| Some((*callee, last.var()?))),
            Command::Force(thunk, next) => thunk.var().filter(|_| !thunk.ready).map(|callee| (callee, *next)),
            _ => None,
        };
        self.program[id] = command;
        if call.and_then(|(callee, next)| self.cut_off(id, callee, next)).is_some() || self.place_waiting(id) {
            self.command(id);
        }
    }

    fn jump(&mut self, id: CommandId, target: Var, arguments: Vec<Atom>) {
        let outer = self.place;
        if !self.is_waiting(target)
            && let Some(jump) = self.thread(target, &arguments)
        {
            arguments.into_iter().chain([target.into()]).for_each(|atom| self.release(atom));
            self.program[id] = jump;
            return self.command(id);
        }
        let Some((parameters, body)) = self.take_once(target).or_else(|| self.copy_if_worthwhile(target, &arguments))
        else {
            return self.finish(id, Command::Jump(target, arguments));
        };
        parameters.into_iter().zip(&arguments).for_each(|(parameter, &argument)| self.alias(parameter, argument));
        arguments.into_iter().chain([target.into()]).for_each(|atom| self.release(atom));
        self.become_(id, body);
        self.place = outer;
    }

    fn force(&mut self, id: CommandId, thunk: Atom, next: Var) {
        if thunk.ready && (self.rules.known || self.rules.shrink) {
            return self.jump(id, next, vec![thunk.operand.into()]);
        }
        let Some(var) = thunk.var().filter(|_| !thunk.ready) else {
            return self.finish(id, Command::Force(thunk, next));
        };
        if let Some((parameters, body)) = self.take_once(var) {
            self.alias(parameters[0], next.into());
            [var, next].into_iter().for_each(|var| self.release(var.into()));
            return self.become_(id, body);
        }
        if self.rules.common && self.is_pure && self.is_waiting(next) && self.can_move(next) {
            self.variables[next].receives = Some(var);
        }
        self.finish(id, Command::Force(thunk, next));
        self.variables[next].receives = None;
    }
}
