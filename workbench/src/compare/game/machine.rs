//! Runs one term for one turn. It follows the reference interpreter, with unknowns among its values.
//!
//! A shared thunk may or may not have been evaluated by an earlier call from the context. That cannot be seen if its
//! evaluation is *quiet*: it has no effect, touches no mutable memory, passes no control to the context, and leaves
//! its frames in order. Anything else that happens inside a shared thunk raises a doubt.

use super::context::{Context, Fate, Manners, Memory};
use super::datum::{Closure, Datum, Frame, FrameKind, Object, ObjectId, Owner, Thunk, ThunkState, UnknownId, Value};
use crate::compare::Doubt;
use crate::compare::logic::Term;
use kontra_cps::analysis::FreeVariables;
use kontra_cps::support::unknown_variant;
use kontra_cps::{Arm, Atom, Binding, Catch, Command, CommandId, ConstructorId, ForeignId, Operand, Pattern};
use kontra_cps::{Program, Stop, Value as Definition, Var};
use rustc_hash::FxHashMap;

/// A command may make choices this many times in a turn. It is the bound to which loops are searched.
const MAX_ITERATIONS: u32 = 20;
/// An exception is remembered if it has at most this many parts.
const MAX_EXCEPTION_PARTS: usize = 32;

/// How a term ends its turn.
#[derive(Clone)]
pub(super) enum Ending {
    Jump {
        target: UnknownId,
        arguments: Vec<Datum>,
    },
    /// It forces a thunk of a wild context, which is to return to `frame`.
    Force {
        thunk: UnknownId,
        frame: Datum,
    },
    /// An exception reaches the frames that the context had in this turn.
    Raise {
        turn: usize,
        exception: Datum,
    },
    Stop(Stop),
    /// It has come back to a state that it was in.
    Diverges,
    /// The run was given up.
    Cut(Doubt),
}

impl From<Doubt> for Ending {
    fn from(doubt: Doubt) -> Self {
        Ending::Cut(doubt)
    }
}

/// The result of a part of a step, unless the turn ends there.
pub(super) type Step<T = CommandId> = Result<T, Ending>;

/// Something that the outside sees, but that leaves the term in control.
pub(super) struct Output {
    /// The C function that is called, or `None` for `print`.
    pub(super) function: Option<ForeignId>,
    pub(super) arguments: Vec<Term>,
}

/// A failure, in a form that can be compared with one of the other term's.
#[derive(PartialEq)]
pub(super) enum Failure {
    /// The constructors and the leaves of the exception.
    Raise(Vec<Value>),
    Stop(Stop),
    /// An exception that cannot be compared.
    Other,
}

/// What a term has done in this turn.
#[derive(Default)]
pub(super) struct Activity {
    pub(super) outputs: Vec<Output>,
    /// The contents of the context's blocks that it has touched.
    pub(super) memory: Memory,
    pub(super) syncs: usize,
    pub(super) has_failed: bool,
    pub(super) steps: usize,
    /// How often each command has made a choice.
    iterations: FxHashMap<CommandId, u32>,
    /// A call since which nothing has changed. To make it again is to loop for ever.
    pub(super) landmark: Option<Call>,
    calls: usize,
}

#[derive(PartialEq)]
pub(super) struct Call {
    target: ObjectId,
    arguments: Vec<Datum>,
    frame: Option<ObjectId>,
}

pub(super) struct Machine<'a> {
    pub(super) program: &'a Program,
    free_variables: &'a FreeVariables,
    pub(super) heap: Vec<Object<'a>>,
    environment: FxHashMap<Var, Datum>,
    pub(super) innermost_frame: Option<ObjectId>,
    pub(super) activity: Activity,
    /// The failures of the whole play, caught or not.
    pub(super) failures: Vec<Failure>,
    /// How many C functions with an effect it has called in the whole play.
    pub(super) foreign_calls: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(program: &'a Program, free_variables: &'a FreeVariables) -> Self {
        Self {
            program,
            free_variables,
            heap: Vec::new(),
            environment: FxHashMap::default(),
            innermost_frame: None,
            activity: Activity::default(),
            failures: Vec::new(),
            foreign_calls: 0,
        }
    }

    /// Runs from the first step of a turn to its end.
    pub(super) fn run(&mut self, first: Step, step_limit: usize, context: &mut Context) -> Ending {
        let mut next = first;
        let ending = loop {
            match next {
                Ok(_) if self.activity.steps >= step_limit => break Ending::Cut(Doubt::Steps),
                Ok(id) => next = self.counted_step(id, context),
                Err(ending) => break ending,
            }
        };
        match &ending {
            Ending::Jump { .. } | Ending::Force { .. } => self.require_unshared(context),
            Ending::Stop(stop) => self.note_failure(Failure::Stop(stop.clone())),
            Ending::Diverges => self.note_failure(Failure::Stop(Stop::StepLimit)),
            Ending::Raise { .. } | Ending::Cut(_) => {}
        }
        ending
    }

    /// Binds the free variables, and gives the first command.
    pub(super) fn start(&mut self, values: impl Iterator<Item = (Var, Datum)>) -> Step {
        self.environment.extend(values);
        Ok(self.program.root())
    }

    fn counted_step(&mut self, id: CommandId, context: &mut Context) -> Step {
        self.activity.steps += 1;
        let choices = context.path.choices();
        let next = self.step(id, context)?;
        if context.path.choices() > choices {
            let iterations = self.activity.iterations.entry(id).or_default();
            *iterations += 1;
            if *iterations > MAX_ITERATIONS {
                return Err(Doubt::Loop.into());
            }
        }
        Ok(next)
    }

    fn step(&mut self, id: CommandId, context: &mut Context) -> Step {
        let command = &self.program[id];
        match command {
            Command::Let(binding, body) => {
                self.bind(std::slice::from_ref(binding), context)?;
                Ok(*body)
            }
            Command::LetRec(bindings, body) => {
                self.bind(bindings, context)?;
                Ok(*body)
            }
            Command::Jump(target, arguments) => {
                let arguments = self.atoms(arguments, context);
                self.jump(self.environment[target], arguments, context)
            }
            Command::Case(scrutinee, arms) => {
                let scrutinee = self.atom(*scrutinee, context);
                self.case(scrutinee, arms, context)
            }
            Command::Force(thunk, continuation) => {
                let thunk = self.atom(*thunk, context);
                self.force(thunk, self.environment[continuation], context)
            }
            Command::Raise(exception) => {
                let exception = self.atom(*exception, context);
                self.raise(exception, context)
            }
            Command::Catch(variables) => {
                let catch = Catch::from(*variables);
                let handler = self.environment[&catch.handler];
                let continuation = self.environment[&catch.continuation];
                let frame = self.push_frame(FrameKind::Catch { handler, continuation }, self.is_in_shared_thunk());
                self.jump(self.environment[&catch.body], vec![Value::Token.into(), frame], context)
            }
            _ => unknown_variant(command),
        }
    }

    fn atom(&mut self, atom: Atom, context: &mut Context) -> Datum {
        let terms = &mut *context.path.terms;
        let datum: Datum = match atom.operand {
            Operand::Var(var) => self.environment[&var],
            Operand::Int(value) => terms.int(value).into(),
            Operand::Big(id) => terms.int(self.program[id].clone()).into(),
            Operand::I64(value) => terms.i64(value).into(),
            Operand::F64(bits) => terms.f64(bits).into(),
            Operand::Constructor(constructor) => Value::Constant(constructor).into(),
            Operand::Bytes(id) => self.literal(&self.program[id], context),
            Operand::Refl => Value::Proof.into(),
            _ => unknown_variant(atom.operand),
        };
        Datum { value: datum.value, is_ready: datum.is_ready || atom.ready }
    }

    fn atoms(&mut self, atoms: &[Atom], context: &mut Context) -> Vec<Datum> {
        atoms.iter().map(|&atom| self.atom(atom, context)).collect()
    }

    pub(super) fn allocate(&mut self, object: Object<'a>) -> Datum {
        self.heap.push(object);
        Value::Object(ObjectId(self.heap.len() - 1)).into()
    }

    /// The object that a datum is, if it is one and is not seen as a thunk by `&`.
    pub(super) fn object(&self, datum: Datum) -> Option<&Object<'a>> {
        if let Datum { value: Value::Object(id), is_ready: false } = datum { Some(&self.heap[id.0]) } else { None }
    }

    /// The owner of an object that is made now.
    pub(super) fn owner(&self, context: &Context) -> Owner {
        if self.is_in_shared_thunk() { None } else { Some(context.turn) }
    }

    fn bind(&mut self, bindings: &'a [Binding], context: &mut Context) -> Step<()> {
        // Every object gets its place before any is filled, so that the members of a group can hold each other.
        for binding in bindings {
            let datum = match &binding.value {
                Definition::Continuation(..) | Definition::Thunk(..) | Definition::Construct(..) => {
                    self.allocate(Object::Vacant)
                }
                Definition::Primitive(primitive, atoms) => {
                    let operands = self.atoms(atoms, context);
                    self.primitive(*primitive, &operands, context)?
                }
                Definition::Foreign(function, atoms) => {
                    let operands = self.atoms(atoms, context);
                    self.call_foreign(*function, &operands, context)?
                }
                _ => unknown_variant(&binding.value),
            };
            self.environment.insert(binding.var, datum);
        }

        for binding in bindings {
            let object = match &binding.value {
                Definition::Continuation(..) => Object::Continuation(self.close_over(binding)),
                Definition::Thunk(..) => Object::Thunk(Thunk {
                    var: binding.var,
                    state: ThunkState::Delayed(self.close_over(binding)),
                    owner: self.owner(context),
                    is_exposed: false,
                    has_spanned_turns: false,
                }),
                Definition::Construct(constructor, atoms) => Object::Data(*constructor, self.atoms(atoms, context)),
                Definition::Primitive(..) | Definition::Foreign(..) => continue,
                _ => unknown_variant(&binding.value),
            };
            let Value::Object(id) = self.environment[&binding.var].value else { unreachable!("it was given a place") };
            self.heap[id.0] = object;
        }
        Ok(())
    }

    fn close_over(&self, binding: &'a Binding) -> Closure<'a> {
        let (parameters, body) = binding.value.code().expect("it is a continuation or a thunk");
        let captured = self.free_variables.captured_by(binding.var).iter().map(|var| self.environment[var]).collect();
        Closure { var: binding.var, parameters, body, captured }
    }

    fn enter(&mut self, id: ObjectId, closure: Closure, arguments: &[Datum]) -> Step {
        if closure.parameters.len() != arguments.len() {
            return Err(Doubt::Types.into());
        }
        self.environment.clear();
        self.environment.extend(self.free_variables.captured_by(closure.var).iter().copied().zip(closure.captured));
        self.environment.insert(closure.var, Value::Object(id).into());
        self.environment.extend(closure.parameters.iter().copied().zip(arguments.iter().copied()));
        Ok(closure.body)
    }

    pub(super) fn jump(&mut self, mut target: Datum, arguments: Vec<Datum>, context: &mut Context) -> Step {
        // Any number of frames may pass the value on before it reaches code.
        loop {
            if let Value::Unknown(target) = target.value {
                context.as_continuation(target, &arguments)?;
                return Err(Ending::Jump { target, arguments });
            }
            let Value::Object(id) = target.value else { return Err(Doubt::Types.into()) };
            if let Object::Continuation(closure) = &self.heap[id.0] {
                let closure = closure.clone();
                self.watch_for_divergence(id, &arguments)?;
                return self.enter(id, closure, &arguments);
            }
            let (&Object::Frame(frame), &[value]) = (&self.heap[id.0], arguments.as_slice()) else {
                return Err(Doubt::Types.into());
            };

            let is_out_of_order = self.innermost_frame != Some(id);
            if is_out_of_order && (frame.is_in_shared_thunk || self.is_in_shared_thunk()) {
                context.doubts.add(Doubt::SharedThunk);
            }
            self.innermost_frame = frame.outer;
            target = match frame.kind {
                FrameKind::Force { thunk, continuation } => {
                    self.finish_thunk(thunk, ThunkState::Evaluated(value), context);
                    continuation
                }
                FrameKind::ForceUnknown { continuation } | FrameKind::Catch { continuation, .. } => continuation,
                FrameKind::Context { .. } => unreachable!("no variable holds the context's frames"),
            };
        }
    }

    /// Finds a cycle by Brent's method: each call is compared with the last one whose number is a power of two.
    fn watch_for_divergence(&mut self, target: ObjectId, arguments: &[Datum]) -> Step<()> {
        let call = Call { target, arguments: arguments.to_vec(), frame: self.innermost_frame };
        if self.activity.landmark.as_ref() == Some(&call) {
            return Err(Ending::Diverges);
        }
        self.activity.calls += 1;
        if self.activity.calls.is_power_of_two() {
            self.activity.landmark = Some(call);
        }
        Ok(())
    }

    fn case(&mut self, scrutinee: Datum, arms: &[Arm], context: &mut Context) -> Step {
        for arm in arms {
            let fits = match &arm.pattern {
                Pattern::Default => true,
                Pattern::Int(wanted) => {
                    let wanted = context.path.terms.int(*wanted);
                    is_number(scrutinee, wanted, context)?
                }
                Pattern::I64(wanted) => {
                    let wanted = context.path.terms.i64(*wanted);
                    is_number(scrutinee, wanted, context)?
                }
                Pattern::Constructor(wanted, vars) => {
                    let (constructor, fields) = self.as_data(scrutinee, *wanted, context)?;
                    if constructor == *wanted {
                        self.environment.extend(vars.iter().copied().zip(fields));
                    }
                    constructor == *wanted
                }
                _ => unknown_variant(&arm.pattern),
            };
            if fits {
                return Ok(arm.body);
            }
        }
        Err(Ending::Stop(Stop::NoArm))
    }

    /// The constructor and the fields of a value whose type has the constructor `sibling`.
    pub(super) fn as_data(
        &self,
        datum: Datum,
        sibling: ConstructorId,
        context: &mut Context,
    ) -> Result<(ConstructorId, Vec<Datum>), Doubt> {
        match (datum.value, self.object(datum)) {
            (Value::Constant(constructor), _) => Ok((constructor, Vec::new())),
            (Value::Unknown(id), _) => context.as_data(id, sibling),
            (_, Some(Object::Data(constructor, fields))) => Ok((*constructor, fields.clone())),
            (_, _) => Err(Doubt::Types),
        }
    }

    pub(super) fn force(&mut self, operand: Datum, continuation: Datum, context: &mut Context) -> Step {
        if operand.is_ready {
            return self.jump(continuation, vec![operand.value.into()], context);
        }
        if let Value::Unknown(thunk) = operand.value {
            return self.force_unknown(thunk, continuation, context);
        }
        let Value::Object(id) = operand.value else { return Err(Doubt::Types.into()) };
        let Some(thunk) = self.inspect_thunk(operand, context) else { return Err(Doubt::Types.into()) };

        match thunk.state.clone() {
            ThunkState::Delayed(closure) => {
                thunk.state = ThunkState::Running { since_turn: context.turn };
                let is_shared = thunk.owner != Some(context.turn) || self.is_in_shared_thunk();
                let frame = self.push_frame(FrameKind::Force { thunk: id, continuation }, is_shared);
                self.activity.landmark = None;
                self.enter(id, closure, &[frame])
            }
            ThunkState::Running { .. } => Err(Ending::Stop(Stop::Loop)),
            ThunkState::Evaluated(value) => self.jump(continuation, vec![value], context),
            ThunkState::Failed(exception) => self.raise(exception, context),
        }
    }

    /// The thunk that a datum is, for a use that depends on its state.
    pub(super) fn inspect_thunk(&mut self, datum: Datum, context: &mut Context) -> Option<&mut Thunk<'a>> {
        let Datum { value: Value::Object(id), is_ready: false } = datum else { return None };
        let Object::Thunk(thunk) = &mut self.heap[id.0] else { return None };
        let is_suspended = matches!(thunk.state, ThunkState::Running { since_turn } if since_turn != context.turn);
        if is_suspended || thunk.has_spanned_turns {
            context.doubts.add(Doubt::SharedThunk);
        }
        Some(thunk)
    }

    fn force_unknown(&mut self, thunk: UnknownId, continuation: Datum, context: &mut Context) -> Step {
        if context.manners == Manners::Wild {
            context.has_been_wild = true;
            let frame = self.push_frame(FrameKind::ForceUnknown { continuation }, self.is_in_shared_thunk());
            return Err(Ending::Force { thunk, frame });
        }
        match context.as_tame_thunk(thunk)? {
            Fate::Returns(value) => self.jump(continuation, vec![value], context),
            Fate::Raises(exception) => self.raise(exception, context),
            Fate::Stops => Err(Ending::Stop(Stop::NoArm)),
        }
    }

    /// Records how a thunk's body ended. If it ends more than once, the thunk keeps the first outcome.
    fn finish_thunk(&mut self, id: ObjectId, outcome: ThunkState<'a>, context: &Context) {
        if let Object::Thunk(thunk) = &mut self.heap[id.0]
            && let ThunkState::Running { since_turn } = thunk.state
        {
            thunk.has_spanned_turns = since_turn != context.turn;
            thunk.state = outcome;
            self.activity.landmark = None;
        }
    }

    pub(super) fn raise(&mut self, exception: Datum, context: &mut Context) -> Step {
        self.note_failure(self.describe_exception(exception));
        while let Some(frame) = self.frame() {
            self.innermost_frame = frame.outer;
            match frame.kind {
                FrameKind::Force { thunk, .. } => self.finish_thunk(thunk, ThunkState::Failed(exception), context),
                FrameKind::ForceUnknown { .. } => {}
                FrameKind::Catch { handler, continuation } => {
                    return self.jump(handler, vec![exception, Value::Token.into(), continuation], context);
                }
                FrameKind::Context { turn } => return Err(Ending::Raise { turn, exception }),
            }
        }
        Err(Ending::Stop(Stop::Uncaught))
    }

    fn note_failure(&mut self, failure: Failure) {
        self.activity.has_failed = true;
        self.failures.push(failure);
    }

    fn describe_exception(&self, exception: Datum) -> Failure {
        let mut parts = Vec::new();
        let mut worklist = vec![exception];
        while let Some(datum) = worklist.pop() {
            match self.object(datum.value.into()) {
                None => parts.push(datum.value),
                Some(Object::Data(constructor, fields)) if parts.len() < MAX_EXCEPTION_PARTS => {
                    parts.push(Value::Constant(*constructor));
                    worklist.extend(fields);
                }
                Some(_) => return Failure::Other,
            }
        }
        Failure::Raise(parts)
    }

    /// Adds a frame to the chain, and gives it as a continuation.
    pub(super) fn push_frame(&mut self, kind: FrameKind, is_in_shared_thunk: bool) -> Datum {
        let outer = self.innermost_frame.replace(ObjectId(self.heap.len()));
        self.allocate(Object::Frame(Frame { kind, outer, is_in_shared_thunk }))
    }

    fn frame(&self) -> Option<Frame> {
        let Object::Frame(frame) = self.heap[self.innermost_frame?.0] else { unreachable!("the chain holds frames") };
        Some(frame)
    }

    /// The turn whose context would get an exception that is raised now, if the term would not notice it on the way.
    pub(super) fn bare_context(&self) -> Option<usize> {
        let mut frame = self.frame()?;
        if let FrameKind::ForceUnknown { .. } = frame.kind
            && let Object::Frame(outer) = self.heap[frame.outer?.0]
        {
            frame = outer;
        }
        if let FrameKind::Context { turn } = frame.kind { Some(turn) } else { None }
    }

    fn is_in_shared_thunk(&self) -> bool {
        self.frame().is_some_and(|frame| frame.is_in_shared_thunk)
    }

    /// Notes something that a quiet evaluation would not do.
    pub(super) fn require_unshared(&self, context: &mut Context) {
        if self.is_in_shared_thunk() {
            context.doubts.add(Doubt::SharedThunk);
        }
    }
}

fn is_number(scrutinee: Datum, wanted: Term, context: &mut Context) -> Result<bool, Doubt> {
    let number = context.as_number(scrutinee, context.path.terms.sort(wanted))?;
    let is_equal = context.path.equality(number, wanted);
    context.path.branch(is_equal)
}
