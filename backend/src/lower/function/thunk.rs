//! Lowers `force`, and the start and the end of a thunk that updates itself (runtime/contract.rs, "Thunks").

use super::emit::block_arguments;
use super::{Lowering, Next};
use crate::Error;
use crate::closure::Role;
use crate::contract::{HEADER_WORD, Kind, OUTCOME_WORD, THUNK_TAG, displacement};
use crate::lower::word_signature;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, CommandId, Var};

const KIND_OFFSET: i32 = displacement(THUNK_TAG, HEADER_WORD);

impl Lowering<'_> {
    /// Marks the subject as running, and keeps it in the frame. Gives the thunk whose code this is.
    pub(super) fn start_thunk(&mut self, untagged_thunk: Value, untagged_subject: Value) -> Value {
        let subject = self.builder.ins().iadd_imm_s(untagged_subject, THUNK_TAG as i64);
        let running = self.builder.ins().iconst(I8, Kind::Running as i64);
        self.builder.ins().store(MemFlagsData::trusted(), running, subject, KIND_OFFSET);
        self.store_subject(subject);
        self.builder.ins().iadd_imm_s(untagged_thunk, THUNK_TAG as i64)
    }

    /// Ends the block by updating the thunk. The result may be another thunk, which the stub then evaluates.
    pub(super) fn finish_thunk(&mut self, result: Value) -> Result<(), Error> {
        let subject = self.load_subject();
        let update = self.stub("kontra_update", 2)?;
        self.emit_tail_call(update, &[result, subject]);
        Ok(())
    }

    pub(super) fn lower_force(&mut self, id: CommandId, thunk: Atom, continuation: Var) -> Result<Next, Error> {
        let role = self.plan.role(continuation);
        if !role.is_local() {
            return self.jump_to_allocating_stub(id, "kontra_heap_force", &[thunk, continuation.into()]);
        }
        let word = self.operand(thunk.operand);
        let is_value = thunk.ready || thunk.var().is_some_and(|var| self.path.evaluated == Some(var));
        let result = if is_value || role == Role::Return && self.updates_thunk {
            word
        } else if role == Role::Return {
            self.leave_to_force_if_thunk(word)?;
            word
        } else {
            self.evaluate(thunk, word, continuation)?
        };
        self.go_to_local(continuation, vec![result])
    }

    /// If a word is a thunk, leaves the function by a tail call that forces it.
    fn leave_to_force_if_thunk(&mut self, word: Value) -> Result<(), Error> {
        let blocks = self.slow_path();
        let is_thunk = self.masked(word, THUNK_TAG);
        self.branch_to_slow_path(is_thunk, blocks, &[]);

        self.builder.switch_to_block(blocks.slow);
        let force = self.stub("kontra_force", 1)?;
        self.emit_tail_call(force, &[word]);
        self.builder.switch_to_block(blocks.done);
        Ok(())
    }

    /// The value of a word, if it has one already. If it has none, this leaves for another block.
    pub(super) fn value_or_leave(&mut self, word: Value, other: Block) -> Value {
        let examine = self.builder.create_block();
        let done = self.builder.create_block();
        let is_thunk = self.masked(word, THUNK_TAG);
        self.builder.ins().brif(is_thunk, examine, &[], done, &[word.into()]);

        self.builder.switch_to_block(examine);
        let kind = self.builder.ins().uload8(I32, MemFlagsData::trusted(), word, KIND_OFFSET);
        let has_none = self.builder.ins().icmp_imm_s(IntCC::NotEqual, kind, Kind::Evaluated as i64);
        self.leave_if(has_none, other);
        let value = self.load(word, THUNK_TAG, OUTCOME_WORD);
        self.jump(done, &[value]);

        self.builder.switch_to_block(done);
        self.builder.append_block_param(done, I64)
    }

    /// The value of a word that may be a thunk, for a label.
    fn evaluate(&mut self, thunk: Atom, word: Value, label: Var) -> Result<Value, Error> {
        // If the thunk's variable is needed later, the value takes its place, as it would in a collection.
        let plan = self.plan;
        let mut live = plan.free(label).to_vec();
        let replaced = thunk.var().filter(|&var| live.contains(&var) && !plan.is_weak(var));
        live.retain(|&var| Some(var) != replaced);
        let roots = self.retain_live_roots(&live);
        let mut detour = self.begin_detour(&roots);
        self.hold_doubles(&mut detour);

        // A static thunk is never replaced by its value, so for that one the usual way leads through these blocks.
        let is_static = thunk.var().is_some_and(|var| plan.role(var) == Role::Static && plan.is_thunk(var));
        let examine = if is_static { self.builder.create_block() } else { self.cold_block() };
        let has_value = if is_static { self.builder.create_block() } else { self.cold_block() };
        let blocks = self.slow_path();
        let values_with = |value| [&detour.held_values[..], &[value]].concat();

        // Most often the word is the value itself.
        if is_static {
            self.jump(examine, &[]);
        } else {
            let is_thunk = self.masked(word, THUNK_TAG);
            self.builder.ins().brif(is_thunk, examine, &[], blocks.done, &block_arguments(&values_with(word)));
        }

        // Otherwise the thunk may hold its value. That edge needs a cold block of its own, or else Cranelift lays out
        // its moves in the middle of the fast path.
        self.builder.switch_to_block(examine);
        let kind = self.builder.ins().uload8(I32, MemFlagsData::trusted(), word, KIND_OFFSET);
        let value_or_code = self.load(word, THUNK_TAG, OUTCOME_WORD);
        let is_evaluated = self.builder.ins().icmp_imm_s(IntCC::Equal, kind, Kind::Evaluated as i64);
        self.builder.ins().brif(is_evaluated, has_value, &[], blocks.slow, &[]);
        self.builder.switch_to_block(has_value);
        self.jump(blocks.done, &values_with(value_or_code));

        // Otherwise its code is called from here, where the processor can learn which thunks come to this place. The
        // stub takes the rare kinds.
        self.builder.switch_to_block(blocks.slow);
        self.spill(&roots, label);
        self.save_doubles(&detour);
        let force = self.runtime_callee("kontra_force_started", &word_signature(CallConv::Tail, 2))?;
        let force = self.builder.ins().func_addr(I64, force);
        let can_start = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, kind, Kind::Evaluated as i64);
        let code = self.builder.ins().select(can_start, value_or_code, force);
        let signature = self.import_signature(2, 2);
        let untagged = self.builder.ins().iadd_imm_s(word, -(THUNK_TAG as i64));
        let call = self.builder.ins().call_indirect(signature, code, &[untagged, untagged]);
        let tagged_result = self.builder.inst_results(call)[1];
        let result = self.builder.ins().iadd_imm_s(tagged_result, -(THUNK_TAG as i64));
        self.end_detour(detour, blocks.done, &[result]);

        let value = self.builder.append_block_param(blocks.done, I64);
        if let Some(var) = replaced {
            self.define(var, value);
        }
        Ok(value)
    }
}
