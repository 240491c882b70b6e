//! Small pieces of Cranelift's IR that the rest of the lowering is written in.

use super::Lowering;
use crate::Error;
use crate::contract::{TAG_BITS, displacement};
use crate::limits::is_internal_symbol;
use crate::lower::statics::Constant;
use crate::lower::word_signature;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, FuncRef, GlobalValueData, InstBuilder, InstructionData, MemFlagsData, Signature, TrapCode, Type,
    Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataId, FuncId, Module};

/// The tag of an address that is not a uniform word.
pub(super) const UNTAGGED: u64 = 0;

/// The trap after a call that does not return.
const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);

pub(super) fn block_arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}

/// The blocks of a computation that has a fast path and a slow one.
#[derive(Clone, Copy)]
pub(super) struct SlowPath {
    /// The cold block.
    pub(super) slow: Block,
    /// Where the two paths meet.
    pub(super) done: Block,
}

/// Values.
impl Lowering<'_> {
    pub(super) fn word(&mut self, word: i64) -> Value {
        self.builder.ins().iconst(I64, word)
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Word(word) => self.word(word),
            Constant::Address(offset) => self.data_address(self.unit.statics_symbol, offset.into()),
            Constant::Code(function) => {
                let code = self.callee(self.unit.function_id(function));
                self.builder.ins().func_addr(I64, code)
            }
        }
    }

    pub(super) fn data_address(&mut self, data: DataId, byte_offset: i64) -> Value {
        let symbol = self.unit.module.declare_data_in_func(data, self.builder.func);
        let GlobalValueData::Symbol { offset, colocated, .. } = &mut self.builder.func.global_values[symbol] else {
            unreachable!("data is declared as a symbol")
        };
        *offset = byte_offset.into();
        // The runtime is linked statically, so its data is as near as the program's own.
        *colocated = true;
        self.builder.ins().symbol_value(I64, symbol)
    }

    /// Widens a condition to a word, or sees the bits of a word as a double, or the reverse. A single stands for the
    /// double that it equals.
    pub(super) fn convert(&mut self, value: Value, to: Type) -> Value {
        let from = self.builder.func.dfg.value_type(value);
        if from == to {
            value
        } else if from == F32 {
            let double = self.builder.ins().fpromote(F64, value);
            self.convert(double, to)
        } else if to == F32 {
            let double = self.convert(value, F64);
            self.as_single(double).unwrap_or_else(|| self.builder.ins().fdemote(F32, double))
        } else if from.bits() < to.bits() {
            self.builder.ins().uextend(to, value)
        } else {
            self.builder.ins().bitcast(to, MemFlagsData::new(), value)
        }
    }

    /// `value & mask`. As a condition, it says whether any of those bits is set.
    pub(super) fn masked(&mut self, value: Value, mask: u64) -> Value {
        self.builder.ins().band_imm_s(value, mask as i64)
    }

    pub(super) fn is_zero(&mut self, value: Value) -> Value {
        self.builder.ins().icmp_imm_s(IntCC::Equal, value, 0)
    }

    /// A product of raw integers. By a literal that is next to a power of two, a shift and a sum take less time.
    pub(super) fn multiply(&mut self, a: Value, b: Value) -> Value {
        let (literal, other) = match self.literal_word(a) {
            Some(literal) => (Some(literal), b),
            None => (self.literal_word(b), a),
        };
        match literal {
            Some(literal @ 3..) if (literal - 1).is_power_of_two() => {
                let shifted = self.builder.ins().ishl_imm_u(other, i64::from(literal.ilog2()));
                self.builder.ins().iadd(shifted, other)
            }
            Some(literal @ 3..u64::MAX) if (literal + 1).is_power_of_two() => {
                let shifted = self.builder.ins().ishl_imm_u(other, i64::from(literal.ilog2() + 1));
                self.builder.ins().isub(shifted, other)
            }
            _ => self.builder.ins().imul(a, b),
        }
    }

    fn literal_word(&self, value: Value) -> Option<u64> {
        let InstructionData::UnaryImm { imm: literal, .. } = self.defining_instruction(value)? else { return None };
        Some(literal.bits() as u64)
    }

    /// The immediate for a raw integer, whose top bits are lost if it does not fit.
    pub(super) fn tag_integer(&mut self, integer: Value) -> Value {
        self.builder.ins().ishl_imm_u(integer, i64::from(TAG_BITS))
    }

    /// The raw integer in an immediate.
    pub(super) fn untag_integer(&mut self, word: Value) -> Value {
        self.builder.ins().sshr_imm_u(word, i64::from(TAG_BITS))
    }
}

/// Memory.
impl Lowering<'_> {
    /// Loads the word at an index of an object, through a pointer that has this tag.
    pub(super) fn load(&mut self, pointer: Value, tag: u64, index: u64) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), pointer, displacement(tag, index))
    }

    /// The reverse of [`load`](Self::load). It has no write barrier.
    pub(super) fn store(&mut self, value: Value, pointer: Value, tag: u64, index: u64) {
        self.builder.ins().store(MemFlagsData::trusted(), value, pointer, displacement(tag, index));
    }

    /// Loads an argument or a result that has no register from the overflow buffer.
    pub(super) fn load_overflow(&mut self, position: usize) -> Value {
        self.unit.grow_overflow(position + 1);
        let buffer = self.data_address(self.unit.overflow_symbol, 0);
        self.load(buffer, UNTAGGED, position as u64)
    }

    /// Stores the arguments or results that do not fit this many registers, and gives those that do.
    pub(super) fn store_overflow<'v>(&mut self, values: &'v [Value], registers: usize) -> &'v [Value] {
        self.unit.grow_overflow(values.len());
        for (position, &value) in values.iter().enumerate().skip(registers) {
            let buffer = self.data_address(self.unit.overflow_symbol, 0);
            self.store(value, buffer, UNTAGGED, position as u64);
        }
        &values[..values.len().min(registers)]
    }

    pub(super) fn allocation_pointer(&mut self) -> Value {
        self.builder.ins().get_pinned_reg(I64)
    }

    pub(super) fn set_allocation_pointer(&mut self, address: Value) {
        self.builder.ins().set_pinned_reg(address);
    }
}

/// Calls to the runtime. runtime/contract.rs describes the kinds.
impl Lowering<'_> {
    /// Declares a function of the program or of the runtime in the current function, once, so that it can be called.
    pub(super) fn callee(&mut self, id: FuncId) -> FuncRef {
        *self.callees.entry(id).or_insert_with(|| {
            let callee = self.unit.module.declare_func_in_func(id, self.builder.func);
            // The runtime is linked statically, so a near call reaches it.
            self.builder.func.dfg.ext_funcs[callee].colocated = true;
            callee
        })
    }

    pub(super) fn runtime_callee(&mut self, symbol: &str, signature: &Signature) -> Result<FuncRef, Error> {
        debug_assert!(is_internal_symbol(symbol), "a foreign function must not be able to clash with `{symbol}`");
        let id = self.unit.import_function(symbol, signature)?;
        Ok(self.callee(id))
    }

    /// The address of one of the runtime's variables.
    pub(super) fn runtime_word(&mut self, symbol: &str) -> Result<Value, Error> {
        debug_assert!(is_internal_symbol(symbol), "a foreign function must not be able to clash with `{symbol}`");
        let data = self.unit.import_word(symbol)?;
        Ok(self.data_address(data, 0))
    }

    /// Calls a routine that neither allocates nor collects. The result is arbitrary if the routine has none.
    pub(super) fn call_leaf(&mut self, symbol: &str, arguments: &[Value]) -> Result<Value, Error> {
        let routine = self.runtime_callee(symbol, &word_signature(CallConv::SystemV, arguments.len()))?;
        let call = self.builder.ins().call(routine, arguments);
        Ok(self.builder.inst_results(call)[0])
    }

    /// Calls a routine that may allocate. It does not collect, and leaves the room that the last heap check promised.
    pub(super) fn call_allocating(&mut self, symbol: &str, arguments: &[Value]) -> Result<Value, Error> {
        let saved_pointer = self.runtime_word("kontra_allocation_pointer")?;
        let before = self.allocation_pointer();
        self.store(before, saved_pointer, UNTAGGED, 0);
        let result = self.call_leaf(symbol, arguments)?;
        let after = self.load(saved_pointer, UNTAGGED, 0);
        self.set_allocation_pointer(after);
        Ok(result)
    }

    /// The place of the current command, as a C string for the message of a failure. It is null if there is none.
    pub(super) fn place_text(&mut self) -> Value {
        let Some(place) = self.options.sources.place(self.span) else { return self.word(0) };
        let text = self.unit.statics.c_string(place.to_string());
        self.constant(text)
    }

    /// Ends the block with a call to a routine that ends the program.
    pub(super) fn call_fatal(&mut self, symbol: &str) -> Result<(), Error> {
        let place = self.place_text();
        self.call_leaf(symbol, &[place])?;
        self.builder.ins().trap(UNREACHABLE);
        Ok(())
    }
}

/// Branches.
impl Lowering<'_> {
    pub(super) fn jump(&mut self, block: Block, values: &[Value]) {
        self.builder.ins().jump(block, &block_arguments(values));
    }

    /// A block that is seldom run, and is laid out after the others.
    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Leaves for another block if the condition holds, and otherwise goes on in a new one, which is as cold as this one.
    pub(super) fn leave_if(&mut self, condition: Value, other: Block) {
        let is_cold = self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block));
        let next = if is_cold { self.cold_block() } else { self.builder.create_block() };
        self.builder.ins().brif(condition, other, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    pub(super) fn slow_path(&mut self) -> SlowPath {
        let slow = self.cold_block();
        let done = self.builder.create_block();
        SlowPath { slow, done }
    }

    /// Ends the block with a branch to the slow path if the condition holds, and otherwise past it, with these values.
    pub(super) fn branch_to_slow_path(&mut self, condition: Value, blocks: SlowPath, fast_values: &[Value]) {
        self.builder.ins().brif(condition, blocks.slow, &[], blocks.done, &block_arguments(fast_values));
    }

    /// Fills in the slow path for a word, and goes on where the two paths meet. The fast one must have ended.
    pub(super) fn finish_slow_path(
        &mut self,
        blocks: SlowPath,
        compute: impl FnOnce(&mut Self) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        self.builder.switch_to_block(blocks.slow);
        let result = compute(self)?;
        self.jump(blocks.done, &[result]);
        self.builder.switch_to_block(blocks.done);
        Ok(self.builder.append_block_param(blocks.done, I64))
    }

    /// Gives `fast`, unless the condition holds, which is rare. Then it gives what `compute` does, on a slow path.
    pub(super) fn fast_unless(
        &mut self,
        fast: Value,
        condition: Value,
        compute: impl FnOnce(&mut Self) -> Result<Value, Error>,
    ) -> Result<Value, Error> {
        let blocks = self.slow_path();
        self.branch_to_slow_path(condition, blocks, &[fast]);
        self.finish_slow_path(blocks, compute)
    }
}
