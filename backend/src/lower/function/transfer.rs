//! Lowers jumps, `catch` and `raise`.

use super::emit::UNTAGGED;
use super::{Lowering, Next};
use crate::Error;
use crate::closure::Role;
use crate::contract::{CODE_WORD, NO_VALUE, POINTER_TAG, REGISTER_ARGUMENTS, REGISTER_RESULTS};
use crate::lower::{tail_signature, word_signature};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, ExtFuncData, FuncRef, Inst, InstBuilder, SigRef, Value};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, Catch, CommandId, Var};

#[derive(Clone, Copy)]
pub(super) enum Callee {
    Known(FuncRef),
    /// The code of the closure that is the first argument.
    Unknown,
}

/// What becomes of the current frame in a call.
#[derive(Clone, Copy, PartialEq)]
enum Transfer {
    /// It stays, and the callee returns to this label.
    ReturningTo(Var),
    /// The callee takes its place.
    Tail,
    /// It goes, and so do all the frames under it.
    Throw,
}

/// Jumps.
impl Lowering<'_> {
    /// The label that a call with these arguments returns to. A tail call has none.
    pub(super) fn return_point(&self, arguments: &[Atom]) -> Option<Var> {
        let last = arguments.last()?.var()?;
        if self.plan.role(last) == Role::Label { Some(last) } else { None }
    }

    /// A jump that passes no local leaves for first-class code, which runs on an empty stack.
    fn transfer(&self, arguments: &[Atom]) -> Transfer {
        let last = arguments.last().and_then(|last| last.var());
        if let Some(label) = self.return_point(arguments) {
            Transfer::ReturningTo(label)
        } else if last.is_some_and(|var| self.plan.role(var) == Role::Return)
            || !self.plan.has_return_address(self.function)
        {
            Transfer::Tail
        } else {
            Transfer::Throw
        }
    }

    pub(super) fn lower_jump(&mut self, target: Var, arguments: &[Atom]) -> Result<Next, Error> {
        let values = self.passed_values(arguments);
        self.jump_with_values(target, arguments, values)
    }

    /// Lowers a jump, given the values of the arguments that are passed.
    pub(super) fn jump_with_values(
        &mut self,
        target: Var,
        arguments: &[Atom],
        mut values: Vec<Value>,
    ) -> Result<Next, Error> {
        let plan = self.plan;
        let is_known = plan.code(target).is_some();

        // Add what the target takes besides its parameters, as `Plan::inputs` lists it.
        match plan.role(target) {
            Role::Label | Role::Return => return self.go_to_local(target, values),
            Role::Lifted => {
                for &var in plan.free(target) {
                    values.push(self.variable(var));
                }
            }
            // The code of a static closure never looks at the closure, so any word will do.
            Role::Static if is_known => values.insert(0, self.word(0)),
            Role::Static | Role::Dynamic => {
                // If `k` is a closure, an unknown one may be `k`, whose code always reads one argument.
                let may_be_halt = !is_known && plan.role(plan.program.halt()) == Role::Static;
                if may_be_halt && values.is_empty() {
                    values.push(self.word(NO_VALUE as i64));
                }
                values.insert(0, self.variable(target));
            }
        }

        // A tail call to the function itself is a jump to the head of its loop.
        let transfer = self.transfer(arguments);
        if target == self.function
            && transfer == Transfer::Tail
            && let Some(header) = self.loop_header
        {
            self.jump_with_inputs(header, &plan.inputs(target), values);
            return Ok(Next::Done);
        }
        let callee = if is_known { Callee::Known(self.callee(self.unit.function_id(target))) } else { Callee::Unknown };
        self.call(callee, values, transfer)
    }

    fn convert_to_words(&mut self, values: &mut [Value]) {
        for value in values {
            *value = self.convert(*value, I64);
        }
    }

    /// Calls compiled code or a stub.
    fn call(&mut self, callee: Callee, mut arguments: Vec<Value>, transfer: Transfer) -> Result<Next, Error> {
        self.convert_to_words(&mut arguments);
        let in_registers = self.store_overflow(&arguments, REGISTER_ARGUMENTS);
        let label = match transfer {
            Transfer::ReturningTo(label) => label,
            // A thunk stays on the stack, to be updated.
            Transfer::Tail if self.updates_thunk => {
                self.describe_last_call();
                let call = self.emit_call(callee, in_registers, 1);
                self.finish_thunk(self.builder.inst_results(call)[0])?;
                return Ok(Next::Done);
            }
            Transfer::Tail => {
                self.emit_tail_call(callee, in_registers);
                return Ok(Next::Done);
            }
            Transfer::Throw => return self.throw(callee, in_registers),
        };

        let roots = self.retain_live_roots(self.plan.free(label));
        self.spill(&roots, label);
        let count = self.plan.passed_parameters(label).count();
        let call = self.emit_call(callee, in_registers, count.clamp(1, REGISTER_RESULTS));

        let mut results = Vec::new();
        for position in 0..count {
            if position < REGISTER_RESULTS {
                results.push(self.builder.inst_results(call)[position]);
            } else {
                results.push(self.load_overflow(position));
            }
        }
        Ok(self.go_to_label(label, results))
    }

    /// The stub that empties the stack leaves the arguments in their registers, so it takes the callee through memory.
    fn throw(&mut self, callee: Callee, arguments: &[Value]) -> Result<Next, Error> {
        let code = match callee {
            Callee::Known(function) => self.builder.ins().func_addr(I64, function),
            Callee::Unknown => self.load(arguments[0], POINTER_TAG, CODE_WORD),
        };
        let target = self.runtime_word("kontra_throw_target")?;
        self.store(code, target, UNTAGGED, 0);

        let mut registers = arguments.to_vec();
        registers.resize(REGISTER_ARGUMENTS, self.word(0));
        let stub = self.stub("kontra_throw", REGISTER_ARGUMENTS)?;
        self.emit_tail_call(stub, &registers);
        Ok(Next::Done)
    }

    fn emit_call(&mut self, callee: Callee, arguments: &[Value], results: usize) -> Inst {
        match callee {
            Callee::Known(function) => {
                let function = self.with_results(function, arguments.len(), results);
                self.builder.ins().call(function, arguments)
            }
            Callee::Unknown => {
                let signature = self.import_signature(arguments.len(), results);
                let code = self.load(arguments[0], POINTER_TAG, CODE_WORD);
                self.builder.ins().call_indirect(signature, code, arguments)
            }
        }
    }

    pub(super) fn emit_tail_call(&mut self, callee: Callee, arguments: &[Value]) {
        let results = self.builder.func.signature.returns.len();
        match callee {
            Callee::Known(function) => {
                let function = self.with_results(function, arguments.len(), results);
                self.builder.ins().return_call(function, arguments)
            }
            Callee::Unknown => {
                let signature = self.import_signature(arguments.len(), results);
                let code = self.load(arguments[0], POINTER_TAG, CODE_WORD);
                self.builder.ins().return_call_indirect(signature, code, arguments)
            }
        };
    }

    pub(super) fn import_signature(&mut self, parameters: usize, results: usize) -> SigRef {
        self.builder.import_signature(tail_signature(parameters, results))
    }

    /// Every function is declared with one result. Results are in registers that no call keeps, so each call may ask
    /// for as many as it expects.
    fn with_results(&mut self, function: FuncRef, parameters: usize, results: usize) -> FuncRef {
        if results == 1 {
            return function;
        }
        let signature = self.import_signature(parameters, results);
        let declaration = self.builder.func.dfg.ext_funcs[function].clone();
        self.builder.import_function(ExtFuncData { signature, ..declaration })
    }

    /// Goes to a label, or returns.
    pub(super) fn go_to_local(&mut self, local: Var, values: Vec<Value>) -> Result<Next, Error> {
        if self.plan.role(local) == Role::Label {
            return Ok(self.go_to_label(local, values));
        }
        debug_assert_eq!(self.plan.role(local), Role::Return);
        let mut results = self.store_overflow(&values, REGISTER_RESULTS).to_vec();
        self.convert_to_words(&mut results);
        while results.len() < self.builder.func.signature.returns.len() {
            results.push(self.word(NO_VALUE as i64));
        }
        if self.updates_thunk {
            self.finish_thunk(results[0])?;
        } else {
            self.builder.ins().return_(&results);
        }
        Ok(Next::Done)
    }

    fn go_to_label(&mut self, label: Var, mut values: Vec<Value>) -> Next {
        // A label with one use is lowered on the spot, so it keeps all that is known on the way to it.
        if self.plan.uses(label) == 1 {
            self.define_parameters(label, values);
            self.path.code = label;
            return Next::Command(self.plan.body(label));
        }

        let inputs = self.label_inputs(label);
        for &var in &inputs[values.len()..] {
            values.push(self.variable(var));
        }
        let block = self.label_block(label, &inputs);
        self.jump_with_inputs(block, &inputs, values);
        Next::Done
    }

    pub(super) fn define_parameters(&mut self, continuation: Var, values: Vec<Value>) {
        for (parameter, value) in self.plan.passed_parameters(continuation).zip(values) {
            self.define(parameter, value);
        }
    }

    /// Jumps to a block that takes these variables.
    pub(super) fn jump_with_inputs(&mut self, block: Block, inputs: &[Var], mut values: Vec<Value>) {
        for (value, &input) in values.iter_mut().zip(inputs) {
            *value = self.convert(*value, self.input_type(input));
        }
        self.jump(block, &values);
    }

    /// The block of a label. The first jump makes it, so a label that nothing reaches is never lowered.
    fn label_block(&mut self, label: Var, inputs: &[Var]) -> Block {
        if let Some(&block) = self.label_blocks.get(&label) {
            return block;
        }
        let block = self.builder.create_block();
        for &input in inputs {
            self.builder.append_block_param(block, self.input_type(input));
        }
        self.label_blocks.insert(label, block);
        self.pending_labels.push(label);
        block
    }
}

/// The commands that need the runtime's stubs.
impl Lowering<'_> {
    pub(super) fn stub(&mut self, symbol: &str, parameters: usize) -> Result<Callee, Error> {
        let stub = self.runtime_callee(symbol, &word_signature(CallConv::Tail, parameters))?;
        Ok(Callee::Known(stub))
    }

    /// Jumps to a stub as to a function of the program.
    fn jump_to_stub(&mut self, symbol: &str, arguments: &[Atom]) -> Result<Next, Error> {
        let values = self.passed_values(arguments);
        let stub = self.stub(symbol, values.len())?;
        self.call(stub, values, self.transfer(arguments))
    }

    /// Jumps to a stub that makes a frame on the heap. The stub never collects, so a heap check comes first.
    pub(super) fn jump_to_allocating_stub(
        &mut self,
        id: CommandId,
        symbol: &str,
        arguments: &[Atom],
    ) -> Result<Next, Error> {
        // The frame comes out of the runtime's own room, so none of the compiled code's is reserved.
        self.reserve(id, 0)?;
        self.jump_to_stub(symbol, arguments)
    }

    pub(super) fn lower_catch(&mut self, id: CommandId, catch: Catch) -> Result<Next, Error> {
        let arguments = [catch.body.into(), catch.handler.into(), catch.continuation.into()];
        if self.plan.role(catch.continuation).is_local() {
            self.jump_to_stub("kontra_catch", &arguments)
        } else {
            self.jump_to_allocating_stub(id, "kontra_heap_catch", &arguments)
        }
    }

    pub(super) fn lower_raise(&mut self, exception: Atom) -> Result<Next, Error> {
        let arguments = vec![self.operand(exception.operand), self.place_text()];
        let stub = self.stub("kontra_raise", arguments.len())?;
        self.call(stub, arguments, Transfer::Tail)
    }
}
