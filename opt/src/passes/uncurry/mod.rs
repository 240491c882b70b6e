//! Uncurrying and arity raising: a call whose result is applied at once goes to a copy that takes both sets of
//! arguments.
//!
//!     let j(g) = g(b, k) in f(a, j)    ~>    f'(a, b, k)      where  f'(x, y, r') = let r(g) = g(y, r') in (body of f)
//!
//! The result may be unwrapped from newtypes on the way, which is how `IO` and state monads become plain jumps. Because
//! the call site decides, a partial application that is shared keeps its sharing, unless it only allocates. Each copy
//! is simplified and searched in turn, so its own recursive calls find it. Recursion is monomorphic or has a signature,
//! so typing is preserved.

mod partial;

use super::reshape::field_types;
use crate::facts::{Census, Marked, arguments, atoms};
use crate::simplify::{Rules, Simplifier};
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// The largest thunk that is copied to where its result is applied.
const MAX_PARTIAL: usize = 40;

/// The newtypes that are unwrapped, and the representations of the arguments.
type Shape = (Vec<ConstructorId>, Vec<Representation>);

struct Application {
    newtypes: Vec<ConstructorId>,
    /// The `let`s between the return point and the jump.
    bindings: Vec<CommandId>,
    arguments: Vec<Atom>,
}

struct Uncurrier<'p> {
    simplifier: Simplifier<'p>,
    census: Census,
    workers: FxHashMap<(Var, Shape), Var>,
    makes_functions: FxHashMap<Var, bool>,
    budget: usize,
}

pub(crate) fn uncurry(program: &mut Program) {
    let census = Census::of(program);
    let (budget, workers, makes_functions) =
        (2000 + 3 * census.commands.len(), FxHashMap::default(), FxHashMap::default());
    let mut uncurrier =
        Uncurrier { simplifier: Simplifier::new(program, Rules::ALL), census, workers, makes_functions, budget };
    // Calls go before definitions. A loop whose own calls went first would no longer be one, and would be peeled.
    let mut pending = uncurrier.census.commands.clone();
    while let Some(id) = pending.pop() {
        let known = uncurrier.census.commands.len();
        uncurrier.open_label(id, false);
        uncurrier.rebuild(id);
        let mut call = Some(id);
        while let Some(id) = call {
            call = uncurrier.redirect(id);
        }
        pending.extend(&uncurrier.census.commands[known..]);
    }
    super::split::split(program);
}

impl Uncurrier<'_> {
    /// What a return point does, if it only applies its result.
    fn application(&self, point: Var) -> Option<Application> {
        let (program, census) = (&*self.simplifier.program, &self.census);
        let (&[mut subject], mut id) = census.continuation(program, point).filter(|_| program.is_local(point))? else {
            return None;
        };
        let (mut newtypes, mut bindings) = (Vec::new(), Vec::new());
        while census.uses[subject] == 1 {
            match &program[id] {
                Command::Jump(target, arguments) if *target == subject => {
                    return Some(Application { newtypes, bindings, arguments: arguments.clone() });
                }
                Command::Case(scrutinee, arms) if scrutinee.var() == Some(subject) => {
                    let Arm { pattern: Pattern::Constructor(constructor, fields), body, .. } = arms.first()? else {
                        return None;
                    };
                    newtypes.push(Some(*constructor).filter(|&constructor| program.is_newtype(constructor))?);
                    (subject, id) = (fields[0], *body);
                }
                command => {
                    let is_inert = |binding: &Binding| match binding.value {
                        Value::Primitive(primitive, _) => {
                            primitive.effect() == Effect::Cheap
                                || primitive == Primitive::WorldAssume
                                || primitive == Primitive::World
                        }
                        Value::Foreign(..) => false,
                        _ => true,
                    };
                    bindings.extend((!command.bindings().is_empty()).then_some(id));
                    id = command.group().filter(|(bindings, _)| bindings.iter().all(is_inert))?.1;
                }
            }
        }
        None
    }

    /// Moves the bindings out of a shared label that applies its parameter, so that each jump can have its own copy.
    fn open_label(&mut self, mut id: CommandId, is_shared: bool) -> Option<()> {
        let Command::Let(Binding { var: label, .. }, _) = self.simplifier.program[id] else { return None };
        let application = self.application(label).filter(|_| is_shared || self.census.uses[label] > 1)?;
        let program = &mut *self.simplifier.program;
        let mut moved = Vec::new();
        for &inner in &application.bindings {
            let Command::Let(..) = program[inner] else { break };
            let binding = program.unbind(inner).pop()?;
            self.census.binders[binding.var] = Some((id, 0));
            moved.push(id);
            id = program.bind_before(id, binding);
            self.census.binders[label] = Some((id, 0));
        }
        moved.into_iter().for_each(|id| _ = support::ensure_sufficient_stack(|| self.open_label(id, true)));
        Some(())
    }

    /// Puts a copy of a thunk in place of a `force` whose result is applied, if it only makes the function.
    fn rebuild(&mut self, id: CommandId) -> Option<()> {
        let (program, census) = (&*self.simplifier.program, &self.census);
        let Command::Force(thunk, point) = program[id] else { return None };
        let &Value::Thunk(result, body) = census.value(program, thunk.var().filter(|_| !thunk.ready)?)? else {
            return None;
        };
        let size = program.size_up_to(body, MAX_PARTIAL);
        let is_call = |id: CommandId| arguments(program, id).last() == Some(&result.into());
        self.application(point).filter(|_| {
            self.simplifier.is_pure
                && size <= MAX_PARTIAL
                && program.descendants(body).any(is_call)
                && partial::is_partial(program, census, body)
        })?;
        self.budget = self.budget.checked_sub(size)?;
        let program = &mut *self.simplifier.program;
        let copy = program.copy(body, |var| if var == result { point } else { var }.into());
        program[id] = Command::LetRec(Vec::new(), copy);
        self.census.uses[point] -= 1;
        self.census.add(program, copy);
        Some(())
    }

    /// Whether a function returns one that it makes, itself or by a tail call.
    fn makes_function(&mut self, var: Var) -> bool {
        if let Some(&known) = self.makes_functions.get(&var) {
            return known;
        }
        self.makes_functions.insert(var, false);
        let (program, census, mut callees, mut found) = (&*self.simplifier.program, &self.census, Vec::new(), false);
        let Some((&[.., result], body)) = census.continuation(program, var) else { return false };
        for id in program.descendants(body) {
            match (&program[id], arguments(program, id).last().and_then(|last| last.var())) {
                (&Command::Jump(target, _), Some(value)) if target == result => {
                    found |= census.value(program, value).is_some()
                }
                (&Command::Jump(target, _), Some(next)) if next == result => callees.push(target),
                _ => {}
            }
        }
        found =
            found || callees.into_iter().any(|callee| support::ensure_sufficient_stack(|| self.makes_function(callee)));
        self.makes_functions.insert(var, found);
        found
    }

    /// Gives the new call, which may be applied again.
    fn redirect(&mut self, id: CommandId) -> Option<CommandId> {
        let Command::Jump(function, given) = &self.simplifier.program[id] else { return None };
        let (function, point) = (*function, given.last()?.var()?);
        self.census.continuation(self.simplifier.program, function)?;
        self.open_label(self.census.binders[point]?.0, false);
        let is_shared = self.census.uses[point] > 1;
        let application =
            self.application(point).filter(|application| !is_shared || application.bindings.is_empty())?;
        let application = self.makes_function(function).then_some(application)?;
        let worker = self.worker(function, &application)?;
        let program = &mut *self.simplifier.program;
        let mut passed = Vec::from(arguments(program, id));
        passed.pop();
        passed.extend(&application.arguments);
        if is_shared {
            application.arguments.iter().filter_map(|atom| atom.var()).for_each(|var| self.census.uses[var] += 1);
            program[id] = Command::Jump(worker, passed);
            return Some(id);
        }
        // The return point goes, and its bindings are linked in front of the call, each where it already is.
        let old = program.unbind(self.census.binders[point]?.0);
        let end = old
            .iter()
            .filter_map(|binding| binding.value.code())
            .flat_map(|(_, body)| std::iter::successors(Some(body), |&id| program[id].children().last()))
            .last();
        end.into_iter().for_each(|end| _ = program.take(end));
        let call = program.add_near(id, Command::Jump(worker, passed));
        let first = application.bindings.iter().rfold(call, |rest, &binding| {
            if let Command::Let(_, body) | Command::LetRec(_, body) = &mut program[binding] {
                *body = rest;
            }
            binding
        });
        program[id] = Command::LetRec(Vec::new(), first);
        Some(call)
    }

    fn worker(&mut self, function: Var, application: &Application) -> Option<Var> {
        let program = &mut *self.simplifier.program;
        let representation = |atom: &Atom| match atom.operand {
            Operand::Var(var) => program.representation(var),
            Operand::I64(_) => Representation::I64,
            Operand::F64(_) => Representation::F64,
            Operand::Refl => Representation::Proof,
            _ => Representation::Word,
        };
        let key = (
            function,
            (application.newtypes.clone(), Vec::from_iter(application.arguments.iter().map(representation))),
        );
        if let Some(&worker) = self.workers.get(&key) {
            return Some(worker);
        }
        let signature = match program.signature(function) {
            Some(signature) => Some(raised_signature(program, signature, &application.newtypes)?),
            None => None,
        };
        let (parameters, body) =
            self.census.continuation(program, function).map(|(parameters, body)| (Vec::from(parameters), body))?;
        self.budget = self.budget.checked_sub(program.size_up_to(body, self.budget))?;
        let (worker, mut own) = (
            program.fresh_like(function),
            Vec::from_iter(parameters.iter().map(|&parameter| program.fresh_like(parameter))),
        );
        program.set_signature(worker, signature);
        let copy = program.copy(body, |var| {
            parameters.iter().position(|&parameter| parameter == var).map_or(var, |at| own[at]).into()
        });
        let mut more: Vec<_> = key
            .1
            .1
            .iter()
            .map(|&representation| {
                program.fresh(
                    if representation == Representation::World { "w" } else { "x" },
                    representation,
                    Span::default(),
                )
            })
            .collect();
        *more.last_mut()? = program.new_local("r");
        let mut subject = program.var("f");
        let mut applied = program.add_near(body, Command::Jump(subject, atoms(&more)));
        for &constructor in application.newtypes.iter().rev() {
            let arm = Arm::new(Pattern::Constructor(constructor, vec![subject]), applied);
            subject = program.var("v");
            applied = program.add_near(body, Command::Case(subject.into(), vec![arm]));
        }
        let body = program
            .add_near(body, Command::Let(Binding::new(own.pop()?, Value::Continuation(vec![subject], applied)), copy));
        own.extend(more);
        self.workers.insert(key, worker);
        add_worker(&mut self.simplifier, &mut self.census, function, worker, own, body);
        Some(worker)
    }
}

/// Simplifies a new function, and binds it beside another.
pub(super) fn add_worker(
    simplifier: &mut Simplifier,
    census: &mut Census,
    beside: Var,
    worker: Var,
    parameters: Vec<Var>,
    body: CommandId,
) {
    // The second walk finds what the first has left used once.
    simplifier.run(body);
    simplifier.run(body);
    let (group, _) = census.binders[beside].expect("it is bound by a `let`");
    census.binders[worker] = Some((group, simplifier.program[group].bindings().len() as u32));
    simplifier.program.join_group(group, Binding::new(worker, Value::Continuation(parameters, body)));
    census.add(simplifier.program, body);
}

fn raised_signature(program: &Program, signature: &Type, newtypes: &[ConstructorId]) -> Option<Type> {
    let Type::Not(parameters) = signature else { return None };
    let (Type::Not(result), first) = parameters.split_last()? else { return None };
    let more = match newtypes
        .iter()
        .try_fold(result.first()?.clone(), |ty, &constructor| field_types(program, &ty, constructor)?.pop())?
    {
        Type::Not(more) => more,
        Type::Apply(partial, range) => match *partial {
            Type::Apply(arrow, domain) if *arrow == Type::Arrow => vec![domain.lazy(), Type::Not(vec![*range])],
            _ => return None,
        },
        _ => return None,
    };
    Some(Type::Not([first, &more].concat()))
}
