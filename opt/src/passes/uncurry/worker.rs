//! Builds the copy of a function that also applies its result.

use super::Uncurrier;
use super::application::Application;
use crate::context::{Code, Context, atoms};
use crate::rewrite::signatures::{field_types, parameter_types};
use crate::rewrite::worker::Worker;
use kontra_cps::{Arm, Atom, Command, CommandId, ConstructorId, Pattern, Program, Representation, Span, Type, Var};

/// What tells apart the workers of one function. A polymorphic function may have its result applied in several ways.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    wrappers: Vec<ConstructorId>,
    arguments: Vec<Representation>,
}

impl Shape {
    pub(super) fn of(context: &Context, application: &Application) -> Self {
        let arguments = application.arguments.iter().map(|&argument| context.representation_of(argument)).collect();
        Self { wrappers: application.wrappers.clone(), arguments }
    }
}

impl Uncurrier<'_> {
    /// The worker for a function and a way of applying its result, if its signature and the budget allow one.
    pub(super) fn worker(&mut self, function: Var, application: &Application) -> Option<Var> {
        let context = &mut *self.context;
        let shape = Shape::of(context, application);
        if let Some(&worker) = self.workers.get(&(function, shape.clone())) {
            return Some(worker);
        }

        let signature = match context.signature(function) {
            Some(signature) => Some(raised_signature(context, signature, &shape.wrappers)?),
            None => None,
        };
        let original = self.occurrences.continuation(context, function)?;
        let original = Code::new(original.parameters, original.body);
        self.budget = self.budget.checked_sub(context.size_up_to(original.body, self.budget))?;

        let worker = context.fresh_like(function);
        context.set_signature(worker, signature);
        let code = raised_code(context, &original, &shape);
        self.workers.insert((function, shape), worker);
        self.first_further.insert(worker, code.parameters[original.parameters.len() - 1]);

        let group = self.occurrences.binder(function).expect("a `let` binds it");
        let commands =
            Worker { var: worker, code }.install(group, context, &mut self.occurrences, &mut self.simplifier);
        self.worklist.extend(commands);
        Some(worker)
    }
}

/// A copy of a function whose return parameter is a label that applies the result to further parameters.
fn raised_code(context: &mut Context, original: &Code, shape: &Shape) -> Code {
    let Code { mut parameters, body } = context.copy_code(original, Atom::from);
    let result = parameters.pop().expect("a function has a return parameter");

    let (_, values) = shape.arguments.split_last().expect("the result is a function, so it is passed a local last");
    let mut further = Vec::new();
    for &representation in values {
        let name = if representation == Representation::World { "w" } else { "x" };
        further.push(context.fresh(name, representation, Span::default()));
    }
    further.push(context.fresh_local("r"));

    let label = applying_label(context, original.body, &shape.wrappers, &further);
    parameters.extend(further);
    Code { parameters, body: context.add_near(original.body, Command::Let(label.bound_to(result), body)) }
}

/// A label that unwraps its parameter and applies it. It is built from the inside out.
fn applying_label(context: &mut Context, near: CommandId, wrappers: &[ConstructorId], arguments: &[Var]) -> Code {
    let mut subject = context.var("f");
    let mut body = context.add_near(near, Command::Jump(subject, atoms(arguments)));
    for &constructor in wrappers.iter().rev() {
        if context.is_box(constructor) {
            let point = Code::new(&[subject], body).bound_to(context.fresh_local("j"));
            subject = context.fresh_fields(constructor)[0];
            let force = context.add_near(near, Command::Force(subject.into(), point.var));
            body = context.add_near(near, Command::Let(point, force));
        }
        let arm = Arm::new(Pattern::Constructor(constructor, vec![subject]), body);
        subject = context.var("v");
        body = context.add_near(near, Command::Case(subject.into(), vec![arm]));
    }
    Code::new(&[subject], body)
}

/// The worker's signature, if the function's shows its result to be a function under these newtypes.
fn raised_signature(program: &Program, signature: &Type, newtypes: &[ConstructorId]) -> Option<Type> {
    let Type::Not(parameters) = signature else { return None };
    let (Type::Not(results), first) = parameters.split_last()? else { return None };
    let mut result = results.first()?.clone();
    for &constructor in newtypes {
        result = field_types(program, &result, constructor)?.pop()?;
    }
    Some(Type::Not([first, &parameter_types(result)?].concat()))
}
