//! Questions about commands that several mutants ask.

use kontra::ir::{Atom, Command, CommandId, Effect, Pattern, Primitive, Program, Value, Var};
use std::collections::HashSet;

/// The parameters and the body of a continuation or a thunk.
pub struct Code {
    pub parameters: Vec<Var>,
    pub body: CommandId,
}

impl Code {
    pub fn of(value: &Value) -> Option<Self> {
        let (parameters, body) = value.code()?;
        Some(Self { parameters: parameters.to_vec(), body })
    }

    pub fn ignores_parameters(&self, program: &Program) -> bool {
        self.parameters.iter().all(|&parameter| count_uses(program, self.body, parameter) == 0)
    }
}

/// The right-hand side of a plain `let`.
pub fn value_of(command: &Command) -> Option<&Value> {
    if let Command::Let(binding, _) = command { Some(&binding.value) } else { None }
}

/// The operands of a value that applies this primitive.
pub fn operands<const N: usize>(value: &Value, wanted: Primitive) -> Option<[Atom; N]> {
    match value {
        Value::Primitive(primitive, atoms) if *primitive == wanted => atoms.as_slice().try_into().ok(),
        _ => None,
    }
}

/// A class of right-hand sides.
pub type Class = fn(&Value) -> bool;

pub fn is_division(value: &Value) -> bool {
    matches!(value, Value::Primitive(primitive, _) if primitive.effect() == Effect::Divides)
}

/// It goes by the name, so that it covers every kind of memory and every size of element.
fn is_operation(value: &Value, operation: &str) -> bool {
    matches!(value, Value::Primitive(primitive, _) if primitive.name().contains(operation))
}

pub fn is_load(value: &Value) -> bool {
    is_operation(value, ".get") && !matches!(value, Value::Primitive(Primitive::ArgumentGet, _))
}

pub fn is_store(value: &Value) -> bool {
    is_operation(value, ".set")
}

pub fn is_allocation(value: &Value) -> bool {
    is_operation(value, ".new")
}

pub fn is_clone(value: &Value) -> bool {
    is_operation(value, ".clone")
}

pub fn is_print(value: &Value) -> bool {
    matches!(value, Value::Primitive(Primitive::Print, _))
}

pub fn is_thunk(value: &Value) -> bool {
    matches!(value, Value::Thunk(..))
}

pub fn is_foreign_effect(program: &Program, value: &Value) -> bool {
    matches!(value, Value::Foreign(function, _) if program[*function].has_effect())
}

/// Whether a command is a plain `let` of this class.
pub fn binds(command: &Command, class: Class) -> bool {
    value_of(command).is_some_and(class)
}

/// Whether a command is a `let` whose place among the effects matters.
pub fn is_ordered(program: &Program, id: CommandId) -> bool {
    let Some(value) = value_of(&program[id]) else { return false };
    let touches_memory = is_load(value) || is_store(value) || is_clone(value);
    touches_memory || is_print(value) || is_division(value) || is_foreign_effect(program, value)
}

pub fn is_raise(command: &Command) -> bool {
    matches!(command, Command::Raise(_))
}

/// The first command of a spine that is not a `let`.
pub fn end_of_spine(program: &Program, id: CommandId) -> CommandId {
    program.spine(id).last().unwrap_or(id)
}

pub fn contains(program: &Program, within: CommandId, is_wanted: impl Fn(&Command) -> bool) -> bool {
    program.descendants(within).any(|id| is_wanted(&program[id]))
}

pub fn count_uses(program: &Program, within: CommandId, var: Var) -> u32 {
    program.descendants(within).map(|id| program[id].count_uses(var)).sum()
}

pub fn jumps_to(program: &Program, within: CommandId, target: Var) -> Vec<CommandId> {
    program.descendants(within).filter(|&id| program[id].target() == Some(target)).collect()
}

pub fn forces(command: &Command, thunk: Var) -> bool {
    matches!(command, Command::Force(operand, _) if *operand == thunk.into())
}

/// The variables that are bound anywhere in a command.
pub fn bound_variables(program: &Program, within: CommandId) -> HashSet<Var> {
    let mut bound = HashSet::new();
    for id in program.descendants(within) {
        for binding in program[id].bindings() {
            bound.insert(binding.var);
            if let Some((parameters, _)) = binding.value.code() {
                bound.extend(parameters);
            }
        }
        for arm in program[id].arms() {
            bound.extend(arm.pattern.fields());
        }
    }
    bound
}

pub fn free_variables(program: &Program, value: &Value) -> Vec<Var> {
    let mut free: Vec<Var> = value.atoms().iter().filter_map(|atom| atom.var()).collect();
    if let Some((parameters, body)) = value.code() {
        for id in program.descendants(body) {
            program[id].for_each_use(|var| free.push(var));
        }
        let bound = bound_variables(program, body);
        free.retain(|var| !bound.contains(var) && !parameters.contains(var));
    }
    free
}

/// A `case` that takes one arm on `1i64` and another on `0i64`.
pub struct Branch {
    pub condition: Atom,
    pub if_true: CommandId,
    pub if_false: CommandId,
}

impl Branch {
    pub fn of(command: &Command) -> Option<Self> {
        let Command::Case(condition, arms) = command else { return None };
        let arm_for = |value| arms.iter().find(|arm| [Pattern::I64(value), Pattern::Default].contains(&arm.pattern));
        let if_true = arm_for(1)?.body;
        let if_false = arm_for(0)?.body;
        if if_true == if_false { None } else { Some(Self { condition: *condition, if_true, if_false }) }
    }
}

/// A way for the end of a spine to run other code, and then to resume at a continuation.
#[derive(Clone, Copy)]
pub enum Transfer {
    /// A jump, which resumes at its last argument.
    Call,
    Force,
    Catch,
    /// A `catch`, which resumes at its handler.
    Handler,
}

/// The continuation at which a spine resumes, if the spine ends in this transfer and binds that continuation itself.
pub fn resumption(program: &Program, spine: CommandId, transfer: Transfer) -> Option<Code> {
    let end = &program[end_of_spine(program, spine)];
    let continuation = match (transfer, end) {
        (Transfer::Call, Command::Jump(_, arguments)) => arguments.last()?.var()?,
        (Transfer::Force, Command::Force(_, continuation)) => *continuation,
        (Transfer::Catch, _) => end.as_catch()?.continuation,
        (Transfer::Handler, _) => end.as_catch()?.handler,
        _ => return None,
    };
    let mut bindings = program.spine(spine).flat_map(|id| program[id].bindings());
    let binding = bindings.find(|binding| binding.var == continuation)?;
    if is_thunk(&binding.value) { None } else { Code::of(&binding.value) }
}
