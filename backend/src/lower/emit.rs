//! Small pieces of Cranelift IR that the rest of the lowering is written in.

use super::{Lowered, Lowering};
use crate::failed;
use crate::statics::Constant;
use crate::unit::signature;
use cranelift_codegen::ir::{self, Block, InstBuilder, MemFlagsData, Value, types::I64};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataId, FuncId, Linkage, Module};

pub(super) fn block_arguments(values: &[Value]) -> Vec<ir::BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}

impl Lowering<'_, '_> {
    pub(super) fn word(&mut self, n: i64) -> Value {
        self.builder.ins().iconst(I64, n)
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Word(n) => self.word(n),
            Constant::Address(offset) => self.address(self.unit.statics_symbol, offset.into()),
            Constant::Code(var) => {
                let code = self.import(self.unit.code[&var]);
                self.builder.ins().func_addr(I64, code)
            }
        }
    }

    /// The runtime is linked statically, so every symbol is near.
    pub(super) fn address(&mut self, data: DataId, at: i64) -> Value {
        let symbol = self.unit.module.declare_data_in_func(data, self.builder.func);
        if let ir::GlobalValueData::Symbol { offset, colocated, .. } = &mut self.builder.func.global_values[symbol] {
            (*offset, *colocated) = (at.into(), true);
        }
        self.builder.ins().symbol_value(I64, symbol)
    }

    pub(super) fn import(&mut self, id: FuncId) -> ir::FuncRef {
        *self.imports.entry(id).or_insert_with(|| {
            let function = self.unit.module.declare_func_in_func(id, self.builder.func);
            self.builder.func.dfg.ext_funcs[function].colocated = true;
            function
        })
    }

    pub(super) fn runtime_function(&mut self, name: &str, signature: &ir::Signature) -> Lowered<ir::FuncRef> {
        let id = self.unit.module.declare_function(&format!("kontra_{name}"), Linkage::Import, signature);
        Ok(self.import(id.map_err(failed)?))
    }

    /// Calls a function of the runtime that neither allocates nor collects.
    pub(super) fn runtime(&mut self, name: &str, arguments: &[Value]) -> Lowered<Value> {
        let function = self.runtime_function(name, &signature(CallConv::SystemV, arguments.len(), 1))?;
        let call = self.builder.ins().call(function, arguments);
        Ok(self.builder.inst_results(call)[0])
    }

    /// Calls one that may allocate. It does not collect, and leaves the room that the last heap check promised.
    pub(super) fn allocating(&mut self, name: &str, arguments: &[Value]) -> Lowered<Value> {
        let data =
            self.unit.module.declare_data("kontra_allocation_pointer", Linkage::Import, true, false).map_err(failed)?;
        let (home, pointer) = (self.address(data, 0), self.builder.ins().get_pinned_reg(I64));
        self.store(pointer, home, 0, 0);
        let result = self.runtime(name, arguments)?;
        let pointer = self.load(home, 0, 0);
        self.builder.ins().set_pinned_reg(pointer);
        Ok(result)
    }

    /// Ends the block with a call that ends the program.
    pub(super) fn stop(&mut self, name: &str) -> Lowered {
        self.runtime(name, &[])?;
        self.builder.ins().trap(ir::TrapCode::unwrap_user(1));
        Ok(())
    }

    pub(super) fn load(&mut self, object: Value, tag: u64, index: usize) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), object, 8 * index as i32 - tag as i32)
    }

    pub(super) fn store(&mut self, value: Value, object: Value, tag: u64, index: usize) {
        self.builder.ins().store(MemFlagsData::trusted(), value, object, 8 * index as i32 - tag as i32);
    }

    pub(super) fn load_overflow(&mut self, index: usize) -> Value {
        let overflow = self.address(self.unit.overflow, 0);
        self.unit.overflow_words = self.unit.overflow_words.max(index + 1);
        self.load(overflow, 0, index)
    }

    /// Stores the values from `first` on where the other side looks for them, and leaves those before.
    pub(super) fn store_overflow(&mut self, values: &mut Vec<Value>, first: usize) {
        self.unit.overflow_words = self.unit.overflow_words.max(values.len());
        for (index, &value) in values.iter().enumerate().skip(first) {
            let overflow = self.address(self.unit.overflow, 0);
            self.store(value, overflow, 0, index);
        }
        values.truncate(first);
    }

    pub(super) fn convert(&mut self, value: Value, to: ir::Type) -> Value {
        match self.builder.func.dfg.value_type(value) {
            from if from == to => value,
            from if from.bits() < to.bits() => self.builder.ins().uextend(to, value),
            _ => self.builder.ins().bitcast(to, MemFlagsData::new(), value),
        }
    }

    pub(super) fn masked(&mut self, value: Value, mask: u64) -> Value {
        self.builder.ins().band_imm_s(value, mask as i64)
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Leaves for another block if the condition holds, and otherwise goes on in a new one.
    pub(super) fn leave_if(&mut self, condition: Value, other: Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, other, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    /// `usual`, or the result of `rare` if the condition holds.
    pub(super) fn unless(
        &mut self,
        condition: Value,
        usual: Value,
        rare: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        let (slow, done) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(condition, slow, &[], done, &block_arguments(&[usual]));
        self.finish_rare(slow, done, rare)
    }

    /// Fills the cold block of a two-way choice, and goes on where the two ways meet.
    pub(super) fn finish_rare(
        &mut self,
        slow: Block,
        done: Block,
        rare: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        self.builder.switch_to_block(slow);
        let result = rare(self)?;
        self.jump(done, &[result]);
        self.builder.switch_to_block(done);
        Ok(self.builder.append_block_param(done, I64))
    }
}
