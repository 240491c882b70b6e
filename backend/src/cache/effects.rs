//! The work that must be done each time, although it is given no token: it makes its own with `world.assume`, and then
//! does more than fill and read arrays. Lazy input and tracing are like that.

use super::survey::{Survey, parts};
use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::*;

pub(super) struct Effects {
    functions: EntitySet<Var>,
}

/// Whether a command, apart from the known functions that it uses, may have such an effect.
fn is_direct(survey: &Survey, command: &Command) -> bool {
    use Primitive::*;
    match command {
        Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _) => {
            matches!(primitive, WorldSync | Print | CellNew | CellGet | CellSet)
        }
        Command::Let(Binding { value: Value::Foreign(function, _), .. }, _) => survey.program[*function].has_effect(),
        Command::Jump(target, arguments) if survey.variables[*target].value.is_none() => {
            arguments.iter().filter_map(|atom| atom.var()).any(|var| survey.is_token(var))
        }
        Command::Catch(_) => true,
        _ => false,
    }
}

impl Effects {
    /// What leads to a failure is left out, since a failure is not cached.
    pub(super) fn of(survey: &Survey) -> Self {
        let program = survey.program;
        let (mut users, mut found) = (SecondaryMap::<Var, Vec<Var>>::new(), Vec::new());
        let mut pending = vec![(program.root(), program.halt())];
        while let Some((id, owner)) = pending.pop() {
            let command = &program[id];
            found.extend(is_direct(survey, command).then_some(owner));
            command.for_each_use(|var| users[var].extend(survey.is_function(var).then_some(owner)));
            for (child, definition) in parts(command) {
                let function = definition.map(|binding| binding.var).filter(|&var| survey.is_function(var));
                pending.extend((!survey.is_dead_end(child)).then_some((child, function.unwrap_or(owner))));
            }
        }
        let mut functions = EntitySet::new();
        while let Some(function) = found.pop() {
            if functions.insert(function) {
                found.extend(&users[function]);
            }
        }
        Self { functions }
    }

    /// Whether a command, without its children, may have such an effect.
    pub(super) fn are_in(&self, survey: &Survey, command: &Command) -> bool {
        let mut is_used = false;
        command.for_each_use(|var| is_used |= survey.is_function(var) && self.functions.contains(var));
        is_used || is_direct(survey, command)
    }
}
