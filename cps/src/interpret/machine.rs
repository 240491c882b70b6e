//! Runs commands, as docs/ir.md describes under "Meaning".
//!
//! Nothing returns, so the machine has no call stack. It has only a chain of frames, one for each `force` and `catch`
//! that is under way, which tells `raise` where to go. A frame is also a continuation: a jump to it restores the frames
//! that were outside it, and passes the value on.

use super::cycles::Cycles;
use super::datum::{Datum, Frame, FrameKind, Object, Slot, Thunk};
use super::environment::Environment;
use super::host::call_foreign;
use super::{Host, Stop, primitives};
use crate::{Arm, Atom, Binding, Catch, Command, CommandId, IBig, Pattern, Primitive, Program, Value, Var};
use std::rc::Rc;

/// What comes after a command.
pub(super) enum Next {
    Command(CommandId),
    /// The program has reached `k`.
    Halt,
}

pub(super) struct Machine<'p> {
    program: &'p Program,
    host: &'p mut dyn Host,
    environment: Environment<'p>,
    innermost_frame: Option<Rc<Slot<'p>>>,
    /// The operands of the current primitive. The vector is kept, since most steps would otherwise allocate one.
    operands: Vec<Datum<'p>>,
    cycles: Cycles<'p>,
}

impl<'p> Machine<'p> {
    pub(super) fn new(program: &'p Program, host: &'p mut dyn Host) -> Self {
        let environment = Environment::new(program);
        Self { program, host, environment, innermost_frame: None, operands: Vec::new(), cycles: Cycles::default() }
    }

    /// Runs one command.
    pub(super) fn step(&mut self, id: CommandId) -> Result<Next, Stop> {
        let program = self.program;
        match &program[id] {
            Command::Let(Binding { var, value: Value::Primitive(primitive, atoms), .. }, body) => {
                let result = self.apply(*primitive, atoms)?;
                self.environment.bind(*var, result);
                Ok(Next::Command(*body))
            }
            Command::Let(binding, body) => {
                self.bind(std::slice::from_ref(binding))?;
                Ok(Next::Command(*body))
            }
            Command::LetRec(bindings, body) => {
                self.bind(bindings)?;
                for binding in bindings {
                    if let Datum::Object(slot) = self.environment.get(binding.var)? {
                        self.cycles.suspect(slot);
                    }
                }
                Ok(Next::Command(*body))
            }
            Command::Jump(target, arguments) => self.jump(self.variable(*target)?, self.atoms(arguments)?),
            Command::Case(scrutinee, arms) => self.case(&self.atom(*scrutinee)?, arms),
            Command::Force(thunk, continuation) => self.force(self.atom(*thunk)?, self.variable(*continuation)?),
            Command::Raise(exception) => self.raise(self.atom(*exception)?),
            Command::Catch(variables) => self.catch(Catch::from(*variables)),
        }
    }

    fn variable(&self, var: Var) -> Result<Datum<'p>, Stop> {
        self.environment.get(var).cloned()
    }

    #[inline(always)]
    fn atom(&self, atom: Atom) -> Result<Datum<'p>, Stop> {
        match atom.var() {
            Some(var) => self.variable(var),
            None => Ok(Datum::literal(self.program, atom.operand).expect("any other operand is a literal")),
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> Result<Vec<Datum<'p>>, Stop> {
        let mut data = Vec::with_capacity(atoms.len());
        for &atom in atoms {
            data.push(self.atom(atom)?);
        }
        Ok(data)
    }

    fn apply(&mut self, primitive: Primitive, atoms: &[Atom]) -> Result<Datum<'p>, Stop> {
        for &atom in atoms {
            self.operands.push(self.atom(atom)?);
        }
        let result = primitives::apply(primitive, &self.operands, self.host);
        self.operands.clear();
        if let Ok(Datum::Object(slot)) = &result
            && matches!(primitive.lazy_twin(), Primitive::CellNew | Primitive::ArrayNew | Primitive::ArrayClone)
        {
            self.cycles.suspect(slot);
        }
        result
    }

    fn bind(&mut self, bindings: &'p [Binding]) -> Result<(), Stop> {
        // Every object gets its slot before any is filled, so that the members of a group can hold each other.
        for binding in bindings {
            let datum = match &binding.value {
                // A newtype is its field, as in native code, so that a coercion has nothing to change.
                Value::Construct(constructor, atoms) if self.program.is_newtype(*constructor) => {
                    self.atoms(atoms)?.pop().ok_or(Stop::IllTyped)?
                }
                Value::Continuation(..) | Value::Thunk(..) | Value::Construct(..) => Datum::object(Object::Vacant),
                Value::Primitive(primitive, atoms) => self.apply(*primitive, atoms)?,
                Value::Foreign(id, atoms) => call_foreign(&self.program[*id], &self.atoms(atoms)?, self.host)?,
            };
            self.environment.bind(binding.var, datum);
        }

        for binding in bindings {
            let object = match &binding.value {
                Value::Continuation(parameters, body) => {
                    Object::Continuation { closure: self.environment.close_over(binding.var, *body)?, parameters }
                }
                Value::Thunk(result, body) => {
                    let closure = self.environment.close_over(binding.var, *body)?;
                    Object::Thunk(Thunk::Delayed { closure, result: *result })
                }
                Value::Construct(constructor, _) if self.program.is_newtype(*constructor) => continue,
                Value::Construct(constructor, atoms) => {
                    Object::Data { constructor: *constructor, fields: self.atoms(atoms)? }
                }
                Value::Primitive(..) | Value::Foreign(..) => continue,
            };
            // It has no slot only if the group binds its variable twice.
            let Datum::Object(slot) = self.environment.get(binding.var)? else { return Err(Stop::IllTyped) };
            slot.set(object);
        }
        Ok(())
    }

    fn jump(&mut self, mut target: Datum<'p>, arguments: Vec<Datum<'p>>) -> Result<Next, Stop> {
        // Any number of frames may pass the value on before it reaches code.
        loop {
            if let Datum::Halt = target {
                return self.halt(&arguments);
            }
            let Datum::Object(slot) = target else { return Err(Stop::IllTyped) };
            match &*slot.borrow() {
                Object::Continuation { closure, parameters } => {
                    if parameters.len() != arguments.len() {
                        return Err(Stop::IllTyped);
                    }
                    self.environment.enter(closure, &slot);
                    for (&parameter, argument) in parameters.iter().zip(arguments) {
                        self.environment.bind(parameter, argument);
                    }
                    return Ok(Next::Command(closure.body));
                }
                Object::Frame(frame) => {
                    let [value] = &arguments[..] else { return Err(Stop::IllTyped) };
                    if let FrameKind::Force { thunk } = &frame.kind {
                        self.finish_thunk(thunk, Thunk::Evaluated(value.clone()));
                    }
                    self.innermost_frame = frame.outer.clone();
                    target = frame.continuation.clone();
                }
                Object::Vacant | Object::Data { .. } | Object::Thunk(_) | Object::Array(_) => {
                    return Err(Stop::IllTyped);
                }
            }
        }
    }

    /// A jump to `k`.
    fn halt(&mut self, arguments: &[Datum]) -> Result<Next, Stop> {
        match arguments {
            [] => {}
            [Datum::Int(result)] => self.host.print(&result.to_string()),
            _ => return Err(Stop::IllTyped),
        }
        Ok(Next::Halt)
    }

    fn case(&mut self, scrutinee: &Datum<'p>, arms: &[Arm]) -> Result<Next, Stop> {
        for arm in arms {
            if self.match_pattern(&arm.pattern, scrutinee) {
                return Ok(Next::Command(arm.body));
            }
        }
        Err(Stop::NoArm)
    }

    /// Tells whether a pattern fits, and if so binds its variables.
    fn match_pattern(&mut self, pattern: &Pattern, scrutinee: &Datum<'p>) -> bool {
        match pattern {
            Pattern::Default => true,
            Pattern::Int(wanted) => matches!(scrutinee, Datum::Int(value) if *value == IBig::from(*wanted)),
            Pattern::I64(wanted) => matches!(scrutinee, Datum::I64(value) if value == wanted),
            Pattern::Constructor(wanted, vars) if self.program.is_newtype(*wanted) => {
                for &var in vars {
                    self.environment.bind(var, scrutinee.clone());
                }
                true
            }
            Pattern::Constructor(wanted, vars) => {
                let Datum::Object(slot) = scrutinee else { return false };
                let Object::Data { constructor, fields } = &*slot.borrow() else { return false };
                // After a coercion between boxes, the constructor is that of another type.
                if self.program[*constructor].tag != self.program[*wanted].tag {
                    return false;
                }
                for (&var, field) in vars.iter().zip(fields) {
                    self.environment.bind(var, field.clone());
                }
                true
            }
        }
    }

    fn force(&mut self, operand: Datum<'p>, continuation: Datum<'p>) -> Result<Next, Stop> {
        // Anything other than a thunk is an `&a`, and is its own value.
        let Datum::Object(slot) = &operand else { return self.jump(continuation, vec![operand]) };
        let object = slot.borrow();
        let Object::Thunk(thunk) = &*object else {
            drop(object);
            return self.jump(continuation, vec![operand]);
        };

        // Each arm lets go of the thunk before it goes on, because what follows may write to it.
        match thunk {
            Thunk::Delayed { closure, result } => {
                let body = closure.body;
                self.environment.enter(closure, slot);
                let frame = self.push_frame(FrameKind::Force { thunk: slot.clone() }, continuation);
                self.environment.bind(*result, frame);
                drop(object);
                slot.set(Object::Thunk(Thunk::Running));
                Ok(Next::Command(body))
            }
            Thunk::Running => Err(Stop::Loop),
            Thunk::Evaluated(value) => {
                let value = value.clone();
                drop(object);
                self.jump(continuation, vec![value])
            }
            Thunk::Failed(exception) => {
                let exception = exception.clone();
                drop(object);
                self.raise(exception)
            }
        }
    }

    fn catch(&mut self, catch: Catch) -> Result<Next, Stop> {
        let body = self.variable(catch.body)?;
        let handler = self.variable(catch.handler)?;
        let continuation = self.variable(catch.continuation)?;
        let frame = self.push_frame(FrameKind::Catch { handler }, continuation);
        self.jump(body, vec![Datum::Nothing, frame])
    }

    /// Pops frames up to the nearest `catch`. Each thunk on the way keeps the exception.
    fn raise(&mut self, exception: Datum<'p>) -> Result<Next, Stop> {
        while let Some(frame) = self.pop_frame() {
            match frame.kind {
                FrameKind::Force { thunk } => self.finish_thunk(&thunk, Thunk::Failed(exception.clone())),
                FrameKind::Catch { handler } => {
                    return self.jump(handler, vec![exception, Datum::Nothing, frame.continuation]);
                }
            }
        }
        Err(Stop::Uncaught)
    }

    /// Adds a frame to the chain, and gives it as a continuation.
    fn push_frame(&mut self, kind: FrameKind<'p>, continuation: Datum<'p>) -> Datum<'p> {
        let outer = self.innermost_frame.take();
        let slot = Slot::new(Object::Frame(Frame { kind, continuation, outer }));
        self.innermost_frame = Some(slot.clone());
        Datum::Object(slot)
    }

    /// Gives a copy of the innermost frame, since the program may still hold the frame itself and jump to it.
    fn pop_frame(&mut self) -> Option<Frame<'p>> {
        let slot = self.innermost_frame.take()?;
        let Object::Frame(frame) = &*slot.borrow() else { unreachable!("the chain holds only frames") };
        self.innermost_frame = frame.outer.clone();
        Some(frame.clone())
    }

    /// Records how a thunk's body ended. If it ends more than once, the thunk keeps the first outcome.
    fn finish_thunk(&mut self, thunk: &Rc<Slot<'p>>, outcome: Thunk<'p>) {
        let is_running = matches!(*thunk.borrow(), Object::Thunk(Thunk::Running));
        if is_running {
            thunk.set(Object::Thunk(outcome));
            self.cycles.suspect(thunk);
        }
    }
}
