//! Reads the operands of a primitive at the types that it expects.

use super::Stop;
use super::datum::{Bytes, Datum, Object, Slot, Thunk};
use crate::{IBig, Primitive};
use std::cell::RefMut;
use std::rc::Rc;

/// The operands of one call. Each method takes a position, and stops the program if the operand has another type.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a, 'p>(&'a [Datum<'p>]);

impl<'a, 'p> Operands<'a, 'p> {
    /// Checks that there are as many as the primitive takes.
    pub(super) fn of(primitive: Primitive, operands: &'a [Datum<'p>]) -> Result<Self, Stop> {
        if operands.len() != primitive.parameters().len() {
            return Err(Stop::IllTyped);
        }
        Ok(Self(operands))
    }

    /// An operand of any type.
    pub(super) fn any(self, position: usize) -> Datum<'p> {
        self.0[position].clone()
    }

    /// A token or a witness.
    pub(super) fn nothing(self, position: usize) -> Result<(), Stop> {
        if let Datum::Nothing = self.0[position] { Ok(()) } else { Err(Stop::IllTyped) }
    }

    pub(super) fn int(self, position: usize) -> Result<&'a IBig, Stop> {
        if let Datum::Int(value) = &self.0[position] { Ok(value) } else { Err(Stop::IllTyped) }
    }

    pub(super) fn i64(self, position: usize) -> Result<i64, Stop> {
        if let Datum::I64(value) = self.0[position] { Ok(value) } else { Err(Stop::IllTyped) }
    }

    /// An `i64`, read as unsigned.
    pub(super) fn u64(self, position: usize) -> Result<u64, Stop> {
        Ok(self.i64(position)?.cast_unsigned())
    }

    pub(super) fn f64(self, position: usize) -> Result<f64, Stop> {
        if let Datum::F64(value) = self.0[position] { Ok(value) } else { Err(Stop::IllTyped) }
    }

    pub(super) fn bytes(self, position: usize) -> Result<&'a Bytes, Stop> {
        if let Datum::Bytes(bytes) = &self.0[position] { Ok(bytes) } else { Err(Stop::IllTyped) }
    }

    /// Whether a thunk has its value. Anything other than a thunk is an `&a`, and is its own value.
    pub(super) fn is_evaluated(self, position: usize) -> bool {
        let Datum::Object(slot) = &self.0[position] else { return true };
        !matches!(*slot.borrow(), Object::Thunk(Thunk::Delayed { .. } | Thunk::Running | Thunk::Failed(_)))
    }

    /// The identity of a cell or an array.
    pub(super) fn slot(self, position: usize) -> Result<&'a Rc<Slot<'p>>, Stop> {
        if let Datum::Object(slot) = &self.0[position] { Ok(slot) } else { Err(Stop::IllTyped) }
    }

    /// The elements of a cell or an array.
    pub(super) fn elements(self, position: usize) -> Result<RefMut<'a, [Datum<'p>]>, Stop> {
        let object = self.slot(position)?.borrow_mut();
        let elements = RefMut::filter_map(object, |object| {
            if let Object::Array(elements) = object { Some(elements.as_mut_slice()) } else { None }
        });
        elements.map_err(|_| Stop::IllTyped)
    }
}
