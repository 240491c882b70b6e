//! The values of a running program. The lifetime is that of the program's code.

use crate::{CommandId, ConstructorId, IBig, Operand, Program, Var};
use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::Rc;

/// What a variable stands for at run time. `&a` is the same datum as `a`.
#[derive(Clone)]
pub(super) enum Datum<'p> {
    Int(IBig),
    I64(i64),
    F64(f64),
    /// A token or a witness.
    Nothing,
    Bytes(Bytes),
    /// The continuation `k`.
    Halt,
    Object(Rc<Slot<'p>>),
}

impl<'p> Datum<'p> {
    /// The value of an operand, unless it is a variable.
    pub(super) fn literal(program: &Program, operand: Operand) -> Option<Self> {
        let datum = match operand {
            Operand::Var(_) => return None,
            Operand::Int(value) => Datum::Int(value.into()),
            Operand::Big(big) => Datum::Int(program[big].clone()),
            Operand::I64(value) => Datum::I64(value),
            Operand::F64(bits) => Datum::F64(f64::from_bits(bits)),
            Operand::Constructor(constructor) => Datum::object(Object::Data { constructor, fields: Vec::new() }),
            Operand::Bytes(bytes) => Datum::bytes(&program[bytes]),
            Operand::Refl => Datum::Nothing,
        };
        Some(datum)
    }

    /// New `bytes` with a copy of these contents.
    pub(super) fn bytes(contents: &[u8]) -> Self {
        Datum::Bytes(Bytes::new(contents.iter().copied()))
    }

    pub(super) fn object(object: Object<'p>) -> Self {
        Datum::Object(Slot::new(object))
    }
}

/// A mutable block of bytes. A clone of it is the same block.
#[derive(Clone)]
pub(super) struct Bytes(Rc<[Cell<u8>]>);

impl Bytes {
    pub(super) fn new(contents: impl Iterator<Item = u8>) -> Self {
        Self(contents.chain([0]).map(Cell::new).collect())
    }

    pub(super) fn contents(&self) -> &[Cell<u8>] {
        &self.0[..self.0.len() - 1]
    }

    /// The contents and a zero after them, as C is given them.
    pub(super) fn with_terminator(&self) -> &[Cell<u8>] {
        &self.0
    }
}

/// A value that holds other values.
pub(super) enum Object<'p> {
    /// A member of a recursive group that is still to be filled in, or an object that is being freed.
    Vacant,
    Data {
        constructor: ConstructorId,
        fields: Vec<Datum<'p>>,
    },
    Continuation {
        closure: Closure<'p>,
        parameters: &'p [Var],
    },
    Thunk(Thunk<'p>),
    /// The continuation that a `force` gives to a thunk's body, or a `catch` to its own.
    Frame(Frame<'p>),
    /// An array, or a cell as an array of one.
    Array(Vec<Datum<'p>>),
}

/// The code of a continuation or a thunk, with the values of its free variables.
pub(super) struct Closure<'p> {
    /// The variable that it was bound to, by which its body may refer to it.
    pub(super) var: Var,
    pub(super) body: CommandId,
    pub(super) captured: Vec<Datum<'p>>,
}

/// The states of a thunk. It goes from the first to the second, and then to one of the last two for good.
pub(super) enum Thunk<'p> {
    Delayed {
        closure: Closure<'p>,
        result: Var,
    },
    Running,
    Evaluated(Datum<'p>),
    /// It raised this exception.
    Failed(Datum<'p>),
}

/// A `force` or a `catch` that is under way.
#[derive(Clone)]
pub(super) struct Frame<'p> {
    pub(super) kind: FrameKind<'p>,
    /// Where the value goes on to.
    pub(super) continuation: Datum<'p>,
    /// The frame that was innermost before this one.
    pub(super) outer: Option<Rc<Slot<'p>>>,
}

#[derive(Clone)]
pub(super) enum FrameKind<'p> {
    Force { thunk: Rc<Slot<'p>> },
    Catch { handler: Datum<'p> },
}

/// The place of an object on the heap.
pub(super) struct Slot<'p>(RefCell<Object<'p>>);

impl<'p> Slot<'p> {
    pub(super) fn new(object: Object<'p>) -> Rc<Self> {
        Rc::new(Self(RefCell::new(object)))
    }

    pub(super) fn borrow(&self) -> Ref<'_, Object<'p>> {
        self.0.borrow()
    }

    pub(super) fn borrow_mut(&self) -> RefMut<'_, Object<'p>> {
        self.0.borrow_mut()
    }

    pub(super) fn set(&self, object: Object<'p>) {
        self.0.replace(object);
    }

    /// Leaves the slot vacant, and gives the values that its object held.
    fn take_contents(&mut self) -> Vec<Datum<'p>> {
        match std::mem::replace(self.0.get_mut(), Object::Vacant) {
            Object::Vacant | Object::Thunk(Thunk::Running) => Vec::new(),
            Object::Data { fields, .. } => fields,
            Object::Array(elements) => elements,
            Object::Continuation { closure, .. } | Object::Thunk(Thunk::Delayed { closure, .. }) => closure.captured,
            Object::Thunk(Thunk::Evaluated(outcome) | Thunk::Failed(outcome)) => vec![outcome],
            Object::Frame(frame) => {
                let subject = match frame.kind {
                    FrameKind::Force { thunk } => Datum::Object(thunk),
                    FrameKind::Catch { handler } => handler,
                };
                vec![subject, frame.continuation, frame.outer.map_or(Datum::Nothing, Datum::Object)]
            }
        }
    }
}

/// Frees a long chain of objects by a loop, where the default would recurse and overflow the stack.
impl Drop for Slot<'_> {
    fn drop(&mut self) {
        let mut worklist = self.take_contents();
        while let Some(datum) = worklist.pop() {
            if let Datum::Object(slot) = datum
                && let Some(mut unshared) = Rc::into_inner(slot)
            {
                worklist.append(&mut unshared.take_contents());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_is_freed_to_its_end_without_a_deep_stack() {
        let end = Slot::new(Object::Vacant);
        let mut chain = Datum::Object(end.clone());
        for _ in 0..200_000 {
            let thunk = Slot::new(Object::Thunk(Thunk::Evaluated(chain)));
            let frame = Frame { kind: FrameKind::Force { thunk }, continuation: Datum::Halt, outer: None };
            chain = Datum::object(Object::Array(vec![Datum::object(Object::Frame(frame))]));
        }
        drop(chain);
        assert_eq!(Rc::strong_count(&end), 1);
    }
}
