//! Recognises the commands that reach one word of a cell or an array, lazy or strict.

use kontra_cps::{Atom, Command, Primitive, Value, Var};

#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// A cell is made with these contents.
    Create(Atom),
    Read,
    Write(Atom),
}

#[derive(Clone, Copy)]
pub(crate) struct Access {
    /// The variable that the command binds.
    pub(crate) result: Var,
    pub(crate) memory: Var,
    /// A cell has none.
    pub(crate) index: Option<Atom>,
    pub(crate) action: Action,
}

impl Access {
    pub(crate) fn of(command: &Command) -> Option<Self> {
        let Command::Let(binding, _) = command else { return None };
        let Value::Primitive(primitive, operands) = &binding.value else { return None };
        let (memory, index, action) = match (primitive.lazy_twin(), &operands[..]) {
            (Primitive::CellNew, &[_, contents]) => (binding.var.into(), None, Action::Create(contents)),
            (Primitive::CellGet, &[_, cell]) => (cell, None, Action::Read),
            (Primitive::CellSet, &[_, cell, contents]) => (cell, None, Action::Write(contents)),
            (Primitive::ArrayGet, &[_, array, index]) => (array, Some(index), Action::Read),
            (Primitive::ArraySet, &[_, array, index, contents]) => (array, Some(index), Action::Write(contents)),
            _ => return None,
        };
        Some(Self { result: binding.var, memory: memory.var()?, index, action })
    }
}
