//! Lowers access to cells, arrays and bytes, with the write barrier. Indices are trusted to be in range.

use super::Lowering;
use super::emit::UNTAGGED;
use crate::Error;
use crate::contract::{
    CONTENTS_WORD, FIRST_FIELD_WORD, Header, Kind, POINTER_TAG, TAG_MASK, WORD_BYTES, YOUNG_BITS, displacement,
};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

/// What to add to the pointer to an array or to bytes, to get the address of the first element.
pub(super) const CONTENTS_OFFSET: i64 = displacement(POINTER_TAG, CONTENTS_WORD) as i64;

/// To the collector, a cell is a constructor with one field.
const CELL_HEADER: Header = Header::new(Kind::Constructor, 0, 1);

impl Lowering<'_> {
    pub(super) fn new_cell(&mut self, contents: Value) -> Value {
        self.allocate_box(CELL_HEADER, contents)
    }

    pub(super) fn get_cell(&mut self, cell: Value) -> Value {
        self.load(cell, POINTER_TAG, FIRST_FIELD_WORD)
    }

    pub(super) fn set_cell(&mut self, cell: Value, contents: Value) -> Result<(), Error> {
        let slot = self.builder.ins().iadd_imm_s(cell, i64::from(displacement(POINTER_TAG, FIRST_FIELD_WORD)));
        self.store_with_barrier(slot, contents)
    }

    /// An element of an array, or a 64-bit element of bytes.
    pub(super) fn get_word(&mut self, object: Value, index: Value) -> Value {
        let address = self.element_address(object, index, WORD_BYTES);
        self.load(address, UNTAGGED, 0)
    }

    pub(super) fn get_double(&mut self, bytes: Value, index: Value) -> Value {
        let address = self.element_address(bytes, index, WORD_BYTES);
        let double = self.builder.ins().load(F64, MemFlagsData::trusted(), address, 0);
        self.keep_load_apart();
        double
    }

    pub(super) fn set_array_element(&mut self, array: Value, index: Value, element: Value) -> Result<(), Error> {
        let slot = self.element_address(array, index, WORD_BYTES);
        self.store_with_barrier(slot, element)
    }

    pub(super) fn set_raw_word(&mut self, bytes: Value, index: Value, word: Value) {
        let address = self.element_address(bytes, index, WORD_BYTES);
        self.store(word, address, UNTAGGED, 0);
    }

    /// An unsigned element of bytes that is less than a word.
    pub(super) fn get_narrow(&mut self, bytes: Value, index: Value, ty: Type) -> Value {
        let address = self.element_address(bytes, index, ty.bytes().into());
        let element = self.builder.ins().load(ty, MemFlagsData::trusted(), address, 0);
        self.convert(element, I64)
    }

    pub(super) fn set_narrow(&mut self, bytes: Value, index: Value, word: Value, ty: Type) {
        let address = self.element_address(bytes, index, ty.bytes().into());
        let element = self.builder.ins().ireduce(ty, word);
        self.store(element, address, UNTAGGED, 0);
    }

    fn element_address(&mut self, object: Value, index: Value, element_bytes: u64) -> Value {
        let offset = self.builder.ins().ishl_imm_u(index, i64::from(element_bytes.ilog2()));
        let moved = self.builder.ins().iadd(object, offset);
        self.builder.ins().iadd_imm_s(moved, CONTENTS_OFFSET)
    }

    /// A word that is zero exactly if an address is in the young region.
    fn nonzero_unless_young(&mut self, address: Value) -> Value {
        let pointer = self.allocation_pointer();
        let difference = self.builder.ins().bxor(address, pointer);
        self.builder.ins().ushr_imm_u(difference, i64::from(YOUNG_BITS))
    }

    /// Stores a uniform word, and tells the runtime if an old slot may have come to point into the young region.
    fn store_with_barrier(&mut self, slot: Value, word: Value) -> Result<(), Error> {
        let done = self.builder.create_block();
        let previous = self.load(slot, UNTAGGED, 0);
        self.store(word, slot, UNTAGGED, 0);

        // Nothing need be remembered if the word is an immediate, or if the slot is young.
        let tag = self.masked(word, TAG_MASK);
        let slot_is_old = self.nonzero_unless_young(slot);
        let is_immediate = self.is_zero(tag);
        self.leave_if(is_immediate, done);
        let slot_is_young = self.is_zero(slot_is_old);
        self.leave_if(slot_is_young, done);

        // An old slot that held a young pointer is remembered already.
        let previous_is_old = self.nonzero_unless_young(previous);
        let previous_tag = self.masked(previous, TAG_MASK);
        let was_immediate = self.is_zero(previous_tag);
        let was_immediate = self.convert(was_immediate, I64);
        let remember = self.cold_block();
        let was_not_young = self.builder.ins().bor(previous_is_old, was_immediate);
        self.builder.ins().brif(was_not_young, remember, &[], done, &[]);

        self.builder.switch_to_block(remember);
        self.call_leaf("kontra_remember", &[slot])?;
        self.jump(done, &[]);
        self.builder.switch_to_block(done);
        Ok(())
    }
}
