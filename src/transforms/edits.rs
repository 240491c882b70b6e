//! Small questions and edits that the transforms share.

use kontra::analysis::Brackets;
use kontra::ir::{
    Arm, Atom, Binding, Command, CommandId, ConstructorId, Pattern, Program, Representation, Span, Value, Var,
};
use std::collections::HashMap;

/// The program's locals, if a transform has to leave them alone. A `poly lazy` thunk is well typed only in a pure
/// program, and a program that passes its return continuations around as values is not pure.
pub(super) fn locals_to_keep(program: &Program) -> Option<Brackets> {
    for id in program.descendants(program.root()) {
        for binding in program[id].bindings() {
            if matches!(binding.value, Value::Thunk(..)) && program.is_poly(binding.var) {
                return Brackets::of(program);
            }
        }
    }
    None
}

/// A command and all that are inside it. Each `let` comes after the commands of its definitions, and before its body.
pub(super) fn definitions_first(program: &Program, root: CommandId) -> Vec<CommandId> {
    enum Task {
        Open(CommandId),
        List(CommandId),
    }
    let mut order = Vec::new();
    let mut worklist = vec![Task::Open(root)];
    while let Some(task) = worklist.pop() {
        match task {
            Task::List(id) => order.push(id),
            Task::Open(id) => {
                let mut children = program[id].children().rev();
                if program[id].group().is_some() {
                    worklist.extend(children.next().map(Task::Open));
                }
                worklist.push(Task::List(id));
                worklist.extend(children.map(Task::Open));
            }
        }
    }
    order
}

/// A new variable with the name and the representation of another, but not its signature or hint.
pub(super) fn namesake(program: &mut Program, var: Var) -> Var {
    let name = program.name(var).to_owned();
    program.fresh(&name, program.representation(var), program.var_span(var))
}

/// A new variable for a uniform word that belongs with another, such as `f_code` for `f`.
pub(super) fn companion(program: &mut Program, var: Var, suffix: &str) -> Var {
    let name = format!("{}_{suffix}", program.name(var));
    program.fresh(&name, Representation::Word, program.var_span(var))
}

/// A new parameter for each representation.
pub(super) fn fresh_parameters(program: &mut Program, representations: &[Representation]) -> Vec<Var> {
    let mut parameters = Vec::new();
    for &representation in representations {
        let name = match representation {
            Representation::Proof => "p",
            Representation::World => "w",
            _ => "x",
        };
        parameters.push(program.fresh(name, representation, Span::default()));
    }
    parameters
}

pub(super) fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().copied().map(Atom::from).collect()
}

/// Makes a command, and all inside it, use other variables.
pub(super) fn rename(program: &mut Program, within: CommandId, renaming: &HashMap<Var, Var>) {
    let commands: Vec<CommandId> = program.descendants(within).collect();
    for id in commands {
        program[id].substitute(|var| renaming.get(&var).copied().unwrap_or(var).into());
    }
}

/// Puts a `let` for each binding in front of a command, the first one outermost. Gives the command's new id.
pub(super) fn bind_all_before(program: &mut Program, mut id: CommandId, bindings: Vec<Binding>) -> CommandId {
    for binding in bindings {
        id = program.bind_before(id, binding);
    }
    id
}

/// Wraps a command in `case value of { constructor(fields…) -> … }`. Gives the command's new id.
pub(super) fn open_before(
    program: &mut Program,
    id: CommandId,
    value: Var,
    constructor: ConstructorId,
    fields: Vec<Var>,
) -> CommandId {
    let command = program.take(id);
    let moved = program.add_near(id, command);
    program[id] = Command::Case(value.into(), vec![Arm::new(Pattern::Constructor(constructor, fields), moved)]);
    moved
}
