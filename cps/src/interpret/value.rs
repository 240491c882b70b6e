//! The values of a running program.

use crate::{CommandId, ConstructorId, IBig, Var};
use std::{cell::RefCell, rc::Rc};

#[derive(Clone)]
pub(super) enum Datum<'a> {
    Int(IBig),
    I64(i64),
    F64(f64),
    World,
    Halt,
    Object(Rc<RefCell<Object<'a>>>),
}

impl<'a> Datum<'a> {
    pub(super) fn object(state: State<'a>, fields: Vec<Self>) -> Self {
        Datum::Object(Rc::new(RefCell::new(Object { state, fields })))
    }
}

pub(super) struct Object<'a> {
    pub(super) state: State<'a>,
    pub(super) fields: Vec<Datum<'a>>,
}

#[derive(Clone, Copy)]
pub(super) enum State<'a> {
    Data(ConstructorId),
    Closure(Var, &'a [Var], CommandId),
    Delayed(Var, Var, CommandId),
    Running,
    /// The one field is the thunk's value.
    Evaluated,
    /// The continuation of a thunk's body. The fields are the thunk and who forced it.
    Update,
}

/// Frees a long chain by a loop, where the default would recurse.
impl Drop for Object<'_> {
    fn drop(&mut self) {
        while let Some(field) = self.fields.pop() {
            if let Datum::Object(object) = field
                && let Some(last) = Rc::into_inner(object)
            {
                self.fields.append(&mut last.borrow_mut().fields);
            }
        }
    }
}
