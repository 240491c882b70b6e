//! The reference interpreter, which defines what a well-typed program means.

mod memory;
mod primitives;
mod value;

use crate::analysis::FreeVariables;
use crate::*;
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};
use value::{Datum, Object, State};

/// An argument or result of a C function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scalar<'a> {
    /// An integer.
    I64(i64),
    /// A double.
    F64(f64),
    /// The contents of some `bytes`, and a NUL after them. It is never a result.
    Bytes(&'a [std::cell::Cell<u8>]),
}

/// The world outside an interpreted program.
pub trait Host {
    /// Writes a line.
    fn print(&mut self, line: &str);
    /// Calls a C function. Tokens are not among the arguments.
    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String>;
    /// The program's name and arguments.
    fn arguments(&self) -> &[Vec<u8>] {
        &[]
    }
}

/// Why a program did not reach `k`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It divided by zero.
    DivisionByZero,
    /// No arm of a `case` fitted.
    NoArm,
    /// A thunk needed its own value.
    Loop,
    /// Nothing caught an exception.
    Uncaught,
    /// An index or a size was out of range.
    OutOfRange,
    /// The step limit ran out.
    StepLimit,
    /// It went wrong in a way that inference rules out.
    IllTyped,
    /// The host refused a call.
    Foreign(String),
}

impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Stop::DivisionByZero => "division by zero",
            Stop::NoArm => "no arm of a case fits",
            Stop::Loop => "a thunk needs its own value",
            Stop::Uncaught => "an exception was not caught",
            Stop::OutOfRange => "an index or a size is out of range",
            Stop::StepLimit => "the step limit ran out",
            Stop::IllTyped => "the program is ill typed",
            Stop::Foreign(reason) => reason,
        })
    }
}

impl std::error::Error for Stop {}

/// Runs a program, for at most `step_limit` commands.
pub fn interpret(program: &Program, host: &mut dyn Host, step_limit: Option<u64>) -> Result<(), Stop> {
    let environment = FxHashMap::from_iter([(program.halt(), Datum::Halt)]);
    let mut machine =
        Machine { program, host, captures: FreeVariables::of(program), environment, frame: Datum::Nothing };
    let mut command = program.root();
    for _ in 0..step_limit.unwrap_or(u64::MAX) {
        let Some(next) = machine.step(command)? else { return Ok(()) };
        command = next;
    }
    Err(Stop::StepLimit)
}

struct Machine<'a> {
    program: &'a Program,
    host: &'a mut dyn Host,
    captures: FreeVariables,
    environment: FxHashMap<Var, Datum<'a>>,
    /// The innermost `force` or `catch` that has not returned.
    frame: Datum<'a>,
}

/// A thunk keeps the first outcome that reaches it.
fn settle<'a>(thunk: &Datum<'a>, state: State<'a>, outcome: &Datum<'a>) {
    if let Datum::Object(thunk) = thunk
        && let State::Running = { thunk.borrow().state }
    {
        *thunk.borrow_mut() = Object { state, fields: vec![outcome.clone()] };
    }
}

impl<'a> Machine<'a> {
    fn step(&mut self, id: CommandId) -> Result<Option<CommandId>, Stop> {
        let program = self.program;
        match &program[id] {
            Command::Jump(target, arguments) => self.jump(self.var(*target)?, self.atoms(arguments)?),
            Command::Let(binding, body) => self.bind(std::slice::from_ref(binding)).map(|()| Some(*body)),
            Command::LetRec(bindings, body) => self.bind(bindings).map(|()| Some(*body)),
            Command::Case(scrutinee, arms) => self.case(self.atom(*scrutinee)?, arms).map(Some),
            Command::Force(thunk, next) => self.force(self.atom(*thunk)?, self.var(*next)?),
            Command::Raise(exception) => self.raise(self.atom(*exception)?),
            Command::Catch([body, _, next, handler]) => {
                let frame = self.push_frame(State::Catch, self.var(*next)?, self.var(*handler)?);
                self.jump(self.var(*body)?, vec![Datum::Nothing, frame])
            }
        }
    }

    fn var(&self, var: Var) -> Result<Datum<'a>, Stop> {
        self.environment.get(&var).cloned().ok_or(Stop::IllTyped)
    }

    fn atom(&self, atom: Atom) -> Result<Datum<'a>, Stop> {
        Ok(match atom.operand {
            Operand::Var(var) => self.var(var)?,
            literal => primitives::literal(self.program, literal).ok_or(Stop::IllTyped)?,
        })
    }

    fn atoms(&self, atoms: &[Atom]) -> Result<Vec<Datum<'a>>, Stop> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    /// Makes every object before filling any, so that the members of a group can hold each other.
    fn bind(&mut self, bindings: &'a [Binding]) -> Result<(), Stop> {
        for Binding { var, value } in bindings {
            let datum = match value {
                Value::Continuation(parameters, body) => Datum::object(State::Closure(*var, parameters, *body), vec![]),
                Value::Thunk(result, body) => Datum::object(State::Delayed(*var, *result, *body), vec![]),
                Value::Construct(constructor, _) => Datum::object(State::Data(*constructor), vec![]),
                Value::Primitive(primitive, atoms) => primitives::apply(*primitive, &self.atoms(atoms)?, self.host)?,
                Value::Foreign(id, atoms) => primitives::call(&self.program[*id], &self.atoms(atoms)?, self.host)?,
            };
            self.environment.insert(*var, datum);
        }
        for Binding { var, value } in bindings {
            if let (Datum::Object(object), false) = (self.var(*var)?, matches!(value, Value::Primitive(..))) {
                object.borrow_mut().fields = match value {
                    Value::Construct(_, atoms) => self.atoms(atoms)?,
                    _ => self.captures.captured_by(*var).iter().map(|&var| self.var(var)).collect::<Result<_, _>>()?,
                };
            }
        }
        Ok(())
    }

    fn enter(&mut self, var: Var, object: &Rc<RefCell<Object<'a>>>) {
        self.environment.clear();
        self.environment
            .extend(self.captures.captured_by(var).iter().copied().zip(object.borrow().fields.iter().cloned()));
        self.environment.insert(var, Datum::Object(object.clone()));
    }

    fn jump(&mut self, mut target: Datum<'a>, arguments: Vec<Datum<'a>>) -> Result<Option<CommandId>, Stop> {
        loop {
            let object = match (target, &arguments[..]) {
                (Datum::Object(object), _) => object,
                (Datum::Halt, []) => return Ok(None),
                (Datum::Halt, [Datum::Int(n)]) => {
                    self.host.print(&n.to_string());
                    return Ok(None);
                }
                _ => return Err(Stop::IllTyped),
            };
            let state = object.borrow().state;
            match (state, &object.borrow().fields[..]) {
                (State::Closure(var, parameters, body), _) if parameters.len() == arguments.len() => {
                    self.enter(var, &object);
                    self.environment.extend(parameters.iter().copied().zip(arguments));
                    return Ok(Some(body));
                }
                (State::Update | State::Catch, [before, next, subject]) if arguments.len() == 1 => {
                    if let State::Update = state {
                        settle(subject, State::Evaluated, &arguments[0]);
                    }
                    (self.frame, target) = (before.clone(), next.clone());
                }
                _ => return Err(Stop::IllTyped),
            }
        }
    }

    fn push_frame(&mut self, state: State<'a>, next: Datum<'a>, subject: Datum<'a>) -> Datum<'a> {
        self.frame = Datum::object(state, vec![self.frame.clone(), next, subject]);
        self.frame.clone()
    }

    fn raise(&mut self, exception: Datum<'a>) -> Result<Option<CommandId>, Stop> {
        while let Datum::Object(frame) = self.frame.clone() {
            let [before, next, subject] = [0, 1, 2].map(|index| frame.borrow().fields[index].clone());
            self.frame = before;
            if let State::Catch = { frame.borrow().state } {
                return self.jump(subject, vec![exception, Datum::Nothing, next]);
            }
            settle(&subject, State::Failed, &exception);
        }
        Err(Stop::Uncaught)
    }

    fn force(&mut self, thunk: Datum<'a>, next: Datum<'a>) -> Result<Option<CommandId>, Stop> {
        let Datum::Object(object) = &thunk else { return self.jump(next, vec![thunk]) };
        let state = object.borrow().state;
        match state {
            State::Delayed(var, result, body) => {
                self.enter(var, object);
                *object.borrow_mut() = Object { state: State::Running, fields: Vec::new() };
                let frame = self.push_frame(State::Update, next, thunk);
                self.environment.insert(result, frame);
                Ok(Some(body))
            }
            State::Running => Err(Stop::Loop),
            State::Failed => {
                let exception = object.borrow().fields[0].clone();
                self.raise(exception)
            }
            State::Evaluated => {
                let value = object.borrow().fields.clone();
                self.jump(next, value)
            }
            _ => self.jump(next, vec![thunk]),
        }
    }

    fn case(&mut self, scrutinee: Datum<'a>, arms: &[Arm]) -> Result<CommandId, Stop> {
        let arm = arms.iter().find(|arm| match (&arm.pattern, &scrutinee) {
            (Pattern::Constructor(wanted, _), Datum::Object(object)) => {
                matches!(object.borrow().state, State::Data(constructor) if constructor == *wanted)
            }
            (Pattern::Int(wanted), Datum::Int(n)) => *n == IBig::from(*wanted),
            (Pattern::I64(wanted), Datum::I64(n)) => n == wanted,
            (pattern, _) => *pattern == Pattern::Default,
        });
        let arm = arm.ok_or(Stop::NoArm)?;
        if let (Pattern::Constructor(_, vars), Datum::Object(object)) = (&arm.pattern, scrutinee) {
            self.environment.extend(vars.iter().copied().zip(object.borrow().fields.iter().cloned()));
        }
        Ok(arm.body)
    }
}
