//! Recognises a `force` together with the return point that is made for it.

use kontra_cps::{Atom, Command, CommandId, Program, Value, Var};

/// `let point(value) = rest in force thunk(point)`.
pub(crate) struct Forcing {
    pub(crate) thunk: Atom,
    pub(crate) point: Var,
    pub(crate) value: Var,
    pub(crate) rest: CommandId,
}

impl Forcing {
    pub(crate) fn at(program: &Program, id: CommandId) -> Option<Self> {
        let Command::Let(binding, scope) = &program[id] else { return None };
        let Command::Force(thunk, point) = program[*scope] else { return None };
        let Value::Continuation(ref parameters, rest) = binding.value else { return None };
        if point == binding.var { Some(Self { thunk, point, value: parameters[0], rest }) } else { None }
    }
}
