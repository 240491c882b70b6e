//! Cells, arrays and bytes. Each has a definite length, and an unknown index takes one path for each element.
//!
//! A block that the context can reach is *public*: it holds anything at the start of a turn, and is compared at the
//! end. Any other is *private*. A private block that is shared must never change, or a call would depend on the calls
//! before it.

use super::context::Context;
use super::datum::{Block, BlockKind, Datum, Object, ObjectId, UnknownId, Value};
use super::machine::{Ending, Machine, Step};
use crate::compare::Doubt;
use crate::compare::logic::{Sort, Term};
use kontra_cps::{Primitive, Stop};

/// The interpreter stops at a size or a count of a shift from here on.
pub(super) const INTERPRETER_MAX_SIZE: i64 = 1 << 31;
/// A longer block is not followed.
const MAX_LENGTH: i64 = 1 << 14;
/// An unknown length is tried below this.
const LENGTHS_TRIED: i64 = 4;
/// An unknown index is tried below this.
const INDICES_TRIED: i64 = 16;
/// Making this many elements counts as one step.
const ELEMENTS_PER_STEP: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Private(ObjectId),
    Public(UnknownId),
}

impl Machine<'_> {
    pub(super) fn place(&self, datum: Datum, kind: BlockKind, context: &mut Context) -> Result<Place, Doubt> {
        match (datum.value, self.object(datum)) {
            (Value::Unknown(id), _) => Ok(Place::Public(context.as_block(id, kind)?)),
            (_, Some(Object::Lent(id))) if context.kind_and_length(*id).0 == kind => Ok(Place::Public(*id)),
            (Value::Object(id), Some(Object::Block(block))) if block.kind == kind => Ok(Place::Private(id)),
            (_, _) => Err(Doubt::Types),
        }
    }

    pub(super) fn block(&mut self, id: ObjectId) -> &mut Block {
        let Object::Block(block) = &mut self.heap[id.0] else { unreachable!("a private place is a block") };
        block
    }

    pub(super) fn length(&mut self, place: Place, context: &Context) -> usize {
        match place {
            Place::Private(id) => self.block(id).elements.len(),
            Place::Public(id) => context.kind_and_length(id).1,
        }
    }

    pub(super) fn elements(&mut self, place: Place, context: &mut Context) -> &mut Vec<Datum> {
        match place {
            Place::Private(id) => &mut self.block(id).elements,
            Place::Public(id) => {
                self.activity.memory.entry(id).or_insert_with(|| context.initial_contents(id).to_vec())
            }
        }
    }

    pub(super) fn read(&mut self, place: Place, context: &mut Context) -> &[Datum] {
        if !matches!(place, Place::Private(id) if self.block(id).is_literal) {
            self.require_unshared(context);
        }
        self.elements(place, context)
    }

    pub(super) fn write(&mut self, place: Place, context: &mut Context) -> &mut [Datum] {
        self.require_unshared(context);
        self.activity.landmark = None;
        if let Place::Private(id) = place {
            let block = self.block(id);
            if block.is_literal {
                context.doubts.add(Doubt::Literal);
            } else if block.owner != Some(context.turn) {
                context.doubts.add(Doubt::PrivateMemory);
            }
        }
        self.elements(place, context)
    }

    pub(super) fn new_block(&mut self, kind: BlockKind, elements: Vec<Datum>, context: &mut Context) -> Datum {
        self.require_unshared(context);
        self.activity.steps += elements.len() / ELEMENTS_PER_STEP;
        self.allocate(Object::Block(Block { kind, elements, owner: self.owner(context), is_literal: false }))
    }

    pub(super) fn literal(&mut self, contents: &[u8], context: &mut Context) -> Datum {
        self.activity.steps += contents.len() / ELEMENTS_PER_STEP;
        let elements = bytes(contents, context);
        self.allocate(Object::Block(Block { kind: BlockKind::Bytes, elements, owner: None, is_literal: true }))
    }

    /// The position of the first of `width` elements, for an index that counts in such groups.
    pub(super) fn index(&mut self, place: Place, index: Datum, width: usize, context: &mut Context) -> Step<usize> {
        let count = (self.length(place, context) / width) as i64;
        Ok(width * settle_below(index, count, INDICES_TRIED, context)?)
    }

    /// Reads `width` bytes as a little-endian number.
    pub(super) fn load(&mut self, operands: &[Datum], width: usize, context: &mut Context) -> Step<Term> {
        let place = self.place(operands[1], BlockKind::Bytes, context)?;
        let start = self.index(place, operands[2], width, context)?;
        let bytes = self.read(place, context)[start..start + width].to_vec();
        let mut number = context.as_number(bytes[0], Sort::I64)?;
        for (shift, &byte) in (0..).step_by(8).zip(&bytes).skip(1) {
            let byte = context.as_number(byte, Sort::I64)?;
            let shifted = context.path.terms.apply_to_i64(Primitive::I64Shl, byte, shift);
            number = context.path.terms.apply(Primitive::I64Or, &[number, shifted]);
        }
        Ok(number)
    }

    /// Writes the low `width` bytes of a number.
    pub(super) fn store(&mut self, operands: &[Datum], width: usize, context: &mut Context) -> Step<()> {
        let place = self.place(operands[1], BlockKind::Bytes, context)?;
        let start = self.index(place, operands[2], width, context)?;
        let number = context.as_number(operands[3], Sort::I64)?;
        let bytes = &mut self.write(place, context)[start..start + width];
        for (shift, byte) in (0..).step_by(8).zip(bytes) {
            let shifted = context.path.terms.apply_to_i64(Primitive::I64Ushr, number, shift);
            *byte = context.path.terms.apply_to_i64(Primitive::I64And, shifted, 0xff).into();
        }
        Ok(())
    }
}

pub(super) fn bytes(contents: &[u8], context: &mut Context) -> Vec<Datum> {
    contents.iter().map(|&byte| context.path.terms.i64(byte.into()).into()).collect()
}

/// The length for a new block. A negative one is zero.
pub(super) fn settle_length(length: Datum, context: &mut Context) -> Step<usize> {
    let number = context.as_number(length, Sort::I64)?;
    let is_negative = context.path.terms.apply_to_i64(Primitive::I64Lt, number, 0);
    if context.path.branch(is_negative)? {
        return Ok(0);
    }
    let length = settle_below(length, INTERPRETER_MAX_SIZE, LENGTHS_TRIED, context)?;
    if length as i64 > MAX_LENGTH {
        return Err(Doubt::Size.into());
    }
    Ok(length)
}

/// Checks that a number is in `0..limit`, and gives it a definite value. If it is unknown, that is below `tried`.
fn settle_below(number: Datum, limit: i64, tried: i64, context: &mut Context) -> Step<usize> {
    let number = context.as_number(number, Sort::I64)?;
    let path = &mut context.path;
    let is_in_range = path.terms.apply_to_i64(Primitive::I64Ult, number, limit);
    if limit == 0 || !path.branch(is_in_range)? {
        return Err(Ending::Stop(Stop::OutOfRange));
    }
    if let Some(value) = path.terms.as_i64(number) {
        return Ok(value as usize);
    }
    for value in 0..tried.min(limit) {
        let is_equal = path.terms.apply_to_i64(Primitive::I64Eq, number, value);
        if value == limit - 1 || path.branch(is_equal)? {
            return Ok(value as usize);
        }
    }
    Err(Doubt::Length.into())
}
