//! Fusion, a bounded form of Wadler's deforestation: a loop that takes apart a thunk made by another loop is merged
//! with it, so that the cell and the thunk between them are never built.
//!
//!     let lazy t(r) = from(1, n, r) in sum(0, t, k)    ~>    sum_from(0, 1, n, k)
//!
//! The worker is the consumer's body with the producer's in place of the `force`. Once simplified, it calls the
//! consumer on the producer again, which is a call to itself. Both loops are first copied for this call, so that all
//! the calls that end up in one cycle were at one type before.

use super::sink::sink_all;
use super::uncurry::add_worker;
use crate::facts::{Census, Marked, arguments, atoms};
use crate::simplify::{Rules, Simplifier};
use kontra_cps::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The largest loop that is copied, with what fusing its inner loops has left dead.
const MAX_SIZE: usize = 1000;
/// How many commands may be copied on account of one call.
const ALLOWANCE: usize = 1200;

/// How a loop uses a parameter: it forces it at one place, and only matches the value.
#[derive(Clone, Copy)]
struct Consumption {
    /// Whether every call does, before anything else that matters.
    is_certain: bool,
}

struct Fuser<'p> {
    simplifier: Simplifier<'p>,
    census: Census,
    /// The loops that belong to one call.
    private: FxHashSet<Var>,
    workers: FxHashMap<(Var, usize, Var), Var>,
    /// Where the loops merged for this call came from, and the producer's size. Meeting them again means no end.
    tried: FxHashSet<(Span, Span, usize)>,
    budget: usize,
}

pub(crate) fn fuse(program: &mut Program) {
    let census = Census::of(program);
    let (mut total, (private, workers, tried, budget)) = (8000 + census.commands.len(), Default::default());
    let mut fuser = Fuser { simplifier: Simplifier::new(program, Rules::ALL), census, private, workers, tried, budget };
    let is_pure = fuser.simplifier.is_pure;
    // Inner loops come first, so that a copy of an outer one has them fused.
    let commands = fuser.census.commands.clone();
    for id in commands.into_iter().filter(|_| is_pure) {
        let (granted, mut pending) = (total.min(ALLOWANCE), vec![id]);
        fuser.budget = granted;
        while let Some(id) = pending.pop() {
            let (count, known) = (arguments(fuser.simplifier.program, id).len(), fuser.census.commands.len());
            (0..count).find_map(|at| fuser.fuse(id, at));
            // A worker is finished at once, before anything around it is copied.
            pending.extend(fuser.census.commands[known..].iter().rev());
        }
        total -= granted - fuser.budget;
        fuser.tried.clear();
    }
    super::split::split(program);
}

/// The commands of a body that pass control to its return parameter.
fn exits(program: &Program, body: CommandId, result: Var) -> Vec<CommandId> {
    let returns = |&id: &CommandId| {
        let mut found = false;
        program[id].for_each_use(|var| found |= var == result);
        found
    };
    program.descendants(body).filter(returns).collect()
}

/// Whether a loop goes round other than from a function inside it, where no thunk could follow to be fused.
fn calls_itself(program: &Program, var: Var, id: CommandId) -> bool {
    let is_function =
        |child| program[id].bindings().iter().any(|binding| program.function_body(binding) == Some(child));
    matches!(program[id], Command::Jump(target, _) if target == var)
        || program[id].children().any(|child| !is_function(child) && calls_itself(program, var, child))
}

/// Makes an exit of a producer go on as `call`, with what it would have produced as the argument at a position.
fn feed(program: &mut Program, exit: CommandId, result: Var, call: &Command, at: usize) {
    let (mut produced, mut call) = (program.take(exit), call.clone());
    let Command::Jump(_, arguments) = &mut call else { unreachable!("a call is a jump") };
    match produced {
        Command::Force(thunk, _) => arguments[at] = thunk,
        Command::Jump(target, value) if target == result => arguments[at] = Atom::ready(value[0]),
        _ => {
            let (thunk, own) = (program.var("t"), program.new_local("r"));
            produced.substitute(|var| if var == result { own } else { var }.into());
            arguments[at] = thunk.into();
            let definition = Value::Thunk(own, program.add_near(exit, produced));
            call = Command::Let(Binding::new(thunk, definition), program.add_near(exit, call));
        }
    }
    program[exit] = call;
}

impl Fuser<'_> {
    /// A small function that calls itself, or that is a worker made here.
    fn as_loop(&self, var: Var) -> Option<(Vec<Var>, CommandId)> {
        let program = &*self.simplifier.program;
        let (parameters, body) = self
            .census
            .continuation(program, var)
            .filter(|_| !program.is_local(var) && program.signature(var).is_none())?;
        let is_recursive = || {
            self.private.contains(&var)
                || program.descendants(body).any(|id| matches!(program[id], Command::Jump(target, _) if target == var))
        };
        (program.size_up_to(body, MAX_SIZE) <= MAX_SIZE && is_recursive()).then(|| (parameters.into(), body))
    }

    /// Whether it is a loop that puts a thunk of its own in a cell, and does not take its own result apart. Any other
    /// would only be unrolled.
    fn is_producer(&self, var: Var) -> bool {
        let program = &*self.simplifier.program;
        let is_thunk = |&field: &Atom| self.thunk(field).is_some();
        let is_cell =
            |binding: &Binding| matches!(&binding.value, Value::Construct(_, fields) if fields.iter().any(is_thunk));
        self.as_loop(var).is_some_and(|(_, body)| {
            program.descendants(body).any(|id| program[id].bindings().iter().any(is_cell))
                && !program.descendants(body).any(|id| self.consumes(id, var))
        })
    }

    /// The body of the thunk that an atom names.
    fn thunk(&self, atom: Atom) -> Option<CommandId> {
        let value = self.census.value(self.simplifier.program, atom.var()?)?;
        if let &Value::Thunk(_, body) = value { Some(body) } else { None }
    }

    /// Whether a command calls a loop that takes apart what a function gives.
    fn consumes(&self, id: CommandId, function: Var) -> bool {
        let program = &*self.simplifier.program;
        let Command::Jump(consumer, given) = &program[id] else { return false };
        let is_result = |body| {
            program.spine(body).last().is_some_and(|id| matches!(program[id], Command::Jump(to, _) if to == function))
        };
        let is_consumed = |at: usize| {
            self.as_loop(*consumer)
                .is_some_and(|(parameters, own)| self.consumption(parameters[at], own, true).is_some())
        };
        (0..given.len()).any(|at| self.thunk(given[at]).is_some_and(is_result) && is_consumed(at))
    }

    /// A loop that is given its own result, or gives itself another's, would be unrolled without end.
    fn is_inside(&self, call: CommandId, var: Var) -> bool {
        self.as_loop(var).is_some_and(|(_, body)| self.simplifier.program.descendants(body).any(|id| id == call))
    }

    /// Follows the one way from the start of a body to the `force`, which must be safe to take twice.
    fn consumption(&self, parameter: Var, id: CommandId, is_certain: bool) -> Option<Consumption> {
        let (program, census) = (&*self.simplifier.program, &self.census);
        let once = |next: Var| census.continuation(program, next).filter(|_| census.uses[next] == 1);
        match &program[id] {
            Command::Force(thunk, next) if *thunk == parameter.into() => {
                let (&[value], body) = once(*next)? else { return None };
                let is_matched = matches!(program[body], Command::Case(scrutinee, _) if scrutinee == value.into());
                (is_matched && census.uses[value] == 1).then_some(Consumption { is_certain })
            }
            Command::Force(_, next) => self.consumption(parameter, once(*next)?.1, is_certain),
            Command::Case(_, arms) => {
                arms.iter().find_map(|arm| self.consumption(parameter, arm.body, is_certain && arms.len() == 1))
            }
            Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _)
                if primitive.effect() != Effect::Cheap =>
            {
                None
            }
            Command::Let(Binding { value: Value::Thunk(..) | Value::Foreign(..), .. }, _) => None,
            command => self.consumption(parameter, command.group()?.1, is_certain),
        }
    }

    fn fuse(&mut self, id: CommandId, at: usize) -> Option<()> {
        let program = &*self.simplifier.program;
        let (Command::Jump(consumer, given), census) = (&program[id], &self.census) else { return None };
        let (consumer, thunk) =
            (*consumer, given[at].var().filter(|&thunk| !given[at].ready && census.uses[thunk] == 1)?);
        let (&Value::Thunk(result, body), (binder, _)) = (census.value(program, thunk)?, census.binders[thunk]?) else {
            return None;
        };
        // The thunk must be made for this call, and not once for many.
        program.spine(binder).find(|&last| last == id).filter(|_| matches!(program[binder], Command::Let(..)))?;
        let (parameters, own) = self.as_loop(consumer).filter(|(parameters, _)| census.uses[parameters[at]] == 1)?;
        let consumption =
            self.consumption(parameters[at], own, true).filter(|_| calls_itself(program, consumer, own))?;
        let exits = exits(program, body, result);
        let is_loop = |exit: CommandId| match program[exit] {
            Command::Jump(producer, _) => {
                producer != consumer && self.is_producer(producer) && !self.is_inside(id, producer)
            }
            _ => false,
        };
        let only_allocates = |&id: &CommandId| {
            program[id]
                .bindings()
                .iter()
                .all(|binding| !matches!(binding.value, Value::Primitive(..) | Value::Foreign(..)))
        };
        let last = std::iter::successors(Some(body), |&id| {
            program[id].group().filter(|_| only_allocates(&id)).map(|(_, rest)| rest)
        })
        .last()?;
        let is_direct = exits == [last];
        if !exits.iter().any(|&exit| is_loop(exit))
            || self.is_inside(id, consumer)
            || !is_direct && !consumption.is_certain
        {
            return None;
        }

        let consumer = self.privatise(consumer)?;
        let workers: Vec<_> = exits.iter().map(|&exit| self.worker_for(exit, consumer, at)).collect();
        let program = &mut *self.simplifier.program;
        let given = Vec::from(arguments(program, id));
        program.unbind(binder);
        program[id] = Command::LetRec(Vec::new(), body);
        for (&exit, worker) in exits.iter().zip(workers) {
            given
                .iter()
                .filter_map(|atom| atom.var())
                .for_each(|var| self.census.uses[var] += u32::from(exits.len() > 1));
            match worker.zip(arguments(program, exit).split_last()) {
                Some((worker, (_, inner))) => {
                    program[exit] = Command::Jump(worker, [&given[..at], inner, &given[at + 1..]].concat())
                }
                None => feed(program, exit, result, &Command::Jump(consumer, given.clone()), at),
            }
            self.census.commands.push(exit);
        }
        Some(())
    }

    /// The worker for a consumer and the loop that an exit calls, if it calls one.
    fn worker_for(&mut self, exit: CommandId, consumer: Var, at: usize) -> Option<Var> {
        let Command::Jump(producer, _) = self.simplifier.program[exit] else { return None };
        let producer = (producer != consumer && self.is_producer(producer)).then(|| self.privatise(producer))??;
        self.workers.get(&(consumer, at, producer)).copied().or_else(|| self.worker(consumer, at, producer))
    }

    fn copy(&mut self, var: Var, rename: impl Fn(Var) -> Var) -> Option<(Vec<Var>, CommandId)> {
        let (parameters, body) = self.as_loop(var).filter(|_| self.budget > 0)?;
        let program = &mut *self.simplifier.program;

        let own: Vec<_> = parameters.iter().map(|&parameter| program.fresh_like(parameter)).collect();
        let copy = program.copy(body, |var| {
            parameters.iter().position(|&parameter| parameter == var).map_or(rename(var), |at| own[at]).into()
        });
        super::split::split_within(program, copy);
        self.budget = self.budget.saturating_sub(program.size_up_to(copy, MAX_SIZE));
        Some((own, copy))
    }

    /// A copy whose recursive calls go to itself. Its commands are counted, but not searched, since it is only a
    /// pattern.
    fn privatise(&mut self, var: Var) -> Option<Var> {
        if self.private.contains(&var) {
            return Some(var);
        }
        let own = self.simplifier.program.fresh_like(var);
        let ((parameters, body), searched) =
            (self.copy(var, |free| if free == var { own } else { free })?, self.census.commands.len());
        add_worker(&mut self.simplifier, &mut self.census, var, own, parameters, body);
        self.census.commands.truncate(searched);
        self.private.insert(own);
        Some(own)
    }

    fn worker(&mut self, consumer: Var, at: usize, producer: Var) -> Option<Var> {
        let (program, (_, production)) = (&*self.simplifier.program, self.as_loop(producer)?);
        let likeness =
            (program.var_span(consumer), program.var_span(producer), program.size_up_to(production, MAX_SIZE));
        self.tried.insert(likeness).then_some(())?;
        let ((mut parameters, body), (mut inner, production)) =
            (self.copy(consumer, |free| free)?, self.copy(producer, |free| free)?);
        let (program, result) = (&mut *self.simplifier.program, inner.pop()?);
        let force = program
            .descendants(body)
            .find(|&id| matches!(program[id], Command::Force(thunk, _) if thunk == parameters[at].into()))?;
        let Command::Force(_, next) = program[force] else { return None };
        // Where the producer goes on without a cell, as `filter` does, the consumer starts again.
        let again = Command::Jump(consumer, atoms(&parameters));
        for exit in exits(program, production, result) {
            if !matches!(program[exit], Command::Jump(target, _) if target == result) {
                feed(program, exit, result, &again, at);
            }
        }
        program.replace(production, result, next.into());
        program[force] = program.take(production);
        parameters.splice(at..=at, inner);
        let worker = program.fresh_like(consumer);
        self.simplifier.run(body);
        self.simplifier.run(body);
        let (commands, mut uses) =
            (Vec::from_iter(self.simplifier.program.descendants(body)), FxHashMap::<Var, u32>::default());
        commands
            .iter()
            .for_each(|&id| self.simplifier.program[id].for_each_use(|var| *uses.entry(var).or_default() += 1));
        sink_all(self.simplifier.program, commands, |var| uses.get(&var).copied().unwrap_or(0));
        let [first, second] = [consumer, producer].map(|var| self.census.binders[var].map(|(group, _)| group));
        let beside = if self.census.is_before(first?, second?) { producer } else { consumer };
        add_worker(&mut self.simplifier, &mut self.census, beside, worker, parameters, body);
        self.workers.insert((consumer, at, producer), worker);
        self.private.insert(worker);

        Some(worker)
    }
}
