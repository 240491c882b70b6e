//! Tells whether a call whose result is taken out of a box may go to a worker.
//!
//! The function gives a polymorphic value, and its worker gives one instance of it. From outside the function's group
//! that loses nothing, since the worker is generalised. Inside, the worker is monomorphic, so a call must want the
//! instance that the worker is already making. That is so if the call passes on the worker's own parameter, and the type
//! of that parameter mentions each variable that the box quantifies: a parameter has only one type.

use super::Uncurrier;
use super::application::Application;
use super::worker::Shape;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{CommandId, ConstructorId, Program, Type, Var};

impl Uncurrier<'_> {
    /// Whether the boxes of an application, if it has any, allow a call at this place to go to a worker.
    pub(super) fn may_open_boxes(&self, place: CommandId, function: Var, application: &Application) -> bool {
        let context = &*self.context;
        let mut wrappers = application.wrappers.iter().copied();
        let Some(first_box) = wrappers.find(|&wrapper| context.is_box(wrapper)) else { return true };
        if context.signature(function).is_some() {
            return false;
        }
        if !self.is_in_group_of(place, function) {
            return true;
        }
        let holds_the_function = wrappers.next().is_none();
        holds_the_function
            && first_parameter_fixes_instance(context, first_box)
            && self.passes_on(function, application)
    }

    fn is_in_group_of(&self, place: CommandId, function: Var) -> bool {
        let Some(group) = self.occurrences.binder(function) else { return false };
        let mut definitions = self.context[group].bindings().iter().filter_map(|member| member.value.code());
        definitions.any(|(_, body)| self.context.descendants(body).any(|id| id == place))
    }

    /// Whether the first argument is the one that the worker was given. A worker's own workers have copies of it.
    fn passes_on(&self, function: Var, application: &Application) -> bool {
        let Some(worker) = self.workers.get(&(function, Shape::of(self.context, application))) else { return false };
        let argument = application.arguments[0];
        !argument.ready && argument.var().is_some_and(|var| self.context.original(var) == self.first_further[worker])
    }
}

/// Whether a box holds a function whose first parameter mentions all the variables that the box quantifies.
fn first_parameter_fixes_instance(program: &Program, constructor: ConstructorId) -> bool {
    let field = &program[constructor].fields[0];
    let Type::Lazy(contents) = &field.ty else { unreachable!("a box holds a thunk") };
    let Some(parameter) = first_parameter(contents) else { return false };
    let first_quantified = program[program[constructor].data].parameters;
    (first_quantified..first_quantified + field.quantified).all(|variable| mentions(parameter, variable))
}

/// The first parameter in the written type of something that is called. If that is `φ σ τ`, then `φ` can only be `(->)`.
fn first_parameter(function: &Type) -> Option<&Type> {
    if let Type::Not(parameters) = function {
        return parameters.first();
    }
    let Type::Apply(partial, _) = function else { return None };
    let Type::Apply(_, domain) = &**partial else { return None };
    Some(domain)
}

fn mentions(ty: &Type, variable: u32) -> bool {
    *ty == Type::Var(variable)
        || ty.parts().into_iter().any(|part| ensure_sufficient_stack(|| mentions(part, variable)))
}
