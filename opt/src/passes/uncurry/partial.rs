//! Tells whether a thunk only puts a function together, so that doing it again for each call costs a constant.

use crate::facts::{Census, Marked};
use kontra_cps::*;
use rustc_hash::FxHashSet;

const MAX_STEPS: usize = 120;

/// A walk over all that the thunk could do or share. It does not enter the functions that are made.
struct Walk<'p> {
    program: &'p Program,
    census: &'p Census,
    steps: usize,
    /// The calls and thunks that the walk is inside.
    path: Vec<Var>,
    used: FxHashSet<Var>,
    /// Thunks that hold a recursive call. Only a function that is made may use one, or it could loop.
    guards: Vec<Var>,
}

pub(super) fn is_partial(program: &Program, census: &Census, body: CommandId) -> bool {
    let mut walk = Walk { program, census, steps: 0, path: Vec::new(), used: FxHashSet::default(), guards: Vec::new() };
    walk.command(body) && walk.guards.iter().all(|guard| !walk.used.contains(guard))
}

impl Walk<'_> {
    fn inside(&mut self, var: Var, body: CommandId) -> bool {
        self.path.push(var);
        let is_cheap = self.command(body);
        self.path.pop();
        is_cheap
    }

    fn call(&mut self, callee: Var) -> bool {
        let is_thunk = |var: &&Var| matches!(self.census.value(self.program, **var), Some(Value::Thunk(..)));
        match self.path.iter().position(|&var| var == callee) {
            Some(start) => self.path[start..].iter().rfind(is_thunk).map(|&guard| self.guards.push(guard)).is_some(),
            None => self.census.continuation(self.program, callee).is_some_and(|(_, body)| self.inside(callee, body)),
        }
    }

    fn command(&mut self, id: CommandId) -> bool {
        let program = self.program;
        self.steps += 1;
        program[id].for_each_use(|var| _ = self.used.insert(var));
        match &program[id] {
            _ if self.steps > MAX_STEPS => false,
            Command::Jump(target, _) => program.is_local(*target) || self.call(*target),
            Command::Force(..) | Command::Raise(_) => true,
            Command::Case(_, arms) => arms.iter().all(|arm| self.command(arm.body)),
            command => command.group().is_some_and(|(bindings, body)| {
                let is_cheap = |binding: &Binding| match binding.value {
                    Value::Continuation(..) if !program.is_local(binding.var) => true,
                    _ if matches!(command, Command::LetRec(..)) => false,
                    Value::Continuation(_, body) | Value::Thunk(_, body) => self.inside(binding.var, body),
                    Value::Primitive(primitive, _) => primitive.effect() == Effect::Cheap,
                    ref other => matches!(other, Value::Construct(..)),
                };
                bindings.iter().all(is_cheap) && self.command(body)
            }),
        }
    }
}
