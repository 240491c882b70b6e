//! The values of a running program.

use crate::{CommandId, ConstructorId, IBig, Var};
use std::{cell::RefCell, rc::Rc};

#[derive(Clone)]
pub(super) enum Datum<'a> {
    Int(IBig),
    I64(i64),
    F64(f64),
    /// A token or a witness.
    Nothing,
    /// The contents, and a zero after them for C.
    Bytes(Rc<RefCell<Vec<u8>>>),
    Halt,
    Object(Rc<RefCell<Object<'a>>>),
}

impl<'a> Datum<'a> {
    pub(super) fn bytes(contents: &[u8]) -> Self {
        Datum::Bytes(Rc::new(RefCell::new([contents, &[0]].concat())))
    }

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
    /// The one field is the exception that the thunk raised.
    Failed,
    /// The continuation of a thunk's body. The fields are the frame before it, who forced the thunk, and the thunk.
    Update,
    /// The continuation of a `catch`. The fields are the frame before it, what comes next, and the handler.
    Catch,
    /// A cell or an array.
    Mutable,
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
