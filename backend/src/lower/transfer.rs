//! Jumps, forces, catches and raises. Each gives the command to lower next, if it goes on in the same block.

use super::emit::block_arguments;
use super::{Lowered, Lowering};
use crate::layout::{EVALUATED, NO_VALUE, POINTER_TAG, THUNK_TAG};
use crate::plan::{REGISTER_ARGUMENTS, Role};
use crate::unit::signature;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, condcodes::IntCC, types::*};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, CommandId, Var};

type Next = Lowered<Option<CommandId>>;

enum Callee {
    Known(ir::FuncRef),
    /// The code of the closure that is the first argument.
    Unknown,
}

impl Lowering<'_, '_> {
    /// The label that a call returns to. A tail call has none.
    pub(super) fn return_point(&self, arguments: &[Atom]) -> Option<Var> {
        arguments.last()?.var().filter(|&last| self.plan.roles[last] == Role::Label)
    }

    pub(super) fn transfer(&mut self, target: Var, arguments: &[Atom]) -> Next {
        let (plan, next) = (self.plan, self.return_point(arguments));
        let mut values = self.atoms(arguments);
        let is_known = plan.code(target).is_some();
        match plan.roles[target] {
            Role::Label | Role::Return => return Ok(self.resume(target, values)),
            Role::Lifted => plan.free(target).iter().for_each(|&var| values.push(self.var(var))),
            Role::Static if is_known => values.insert(0, self.word(0)),
            _ => {
                if values.is_empty() && !is_known && !plan.is_bracketed {
                    values.push(self.word(NO_VALUE as i64));
                }
                values.insert(0, self.var(target));
            }
        }
        if let (Some(header), None, true) = (self.own.1, next, target == self.own.0) {
            let values: Vec<_> = values.into_iter().map(|value| self.convert(value, I64)).collect();
            self.jump(header, &values);
            return Ok(None);
        }
        let callee = if is_known { Callee::Known(self.import(self.unit.code[&target])) } else { Callee::Unknown };
        Ok(self.call(callee, values, next))
    }

    fn call(&mut self, callee: Callee, values: Vec<Value>, next: Option<Var>) -> Option<CommandId> {
        let mut values: Vec<_> = values.into_iter().map(|value| self.convert(value, I64)).collect();
        self.store_overflow(&mut values, REGISTER_ARGUMENTS);
        if let Some(next) = next {
            let pointers = self.keep_only(self.plan.free(next));
            self.spill(&pointers, next);
        }
        let call = match (callee, next) {
            (Callee::Known(function), None) => self.builder.ins().return_call(function, &values),
            (Callee::Known(function), Some(_)) => self.builder.ins().call(function, &values),
            (Callee::Unknown, _) => {
                let signature = self.builder.import_signature(signature(CallConv::Tail, values.len(), 1));
                let code = self.load(values[0], POINTER_TAG, 1);
                match next {
                    None => self.builder.ins().return_call_indirect(signature, code, &values),
                    Some(_) => self.builder.ins().call_indirect(signature, code, &values),
                }
            }
        };
        let count = self.plan.code(next?)?.0.iter().filter(|&&parameter| self.plan.is_passed(parameter)).count();
        let first = self.builder.inst_results(call)[0];
        let results = (0..count).map(|index| if index == 0 { first } else { self.load_overflow(index) }).collect();
        self.resume(next?, results)
    }

    /// Returns, or goes to a label. One with a single use is lowered on the spot.
    pub(super) fn resume(&mut self, local: Var, mut values: Vec<Value>) -> Option<CommandId> {
        let Some((_, body)) = self.plan.code(local) else {
            self.store_overflow(&mut values, 1);
            let first = values.first().copied().unwrap_or_else(|| self.word(NO_VALUE as i64));
            let first = self.convert(first, I64);
            self.builder.ins().return_(&[first]);
            return None;
        };
        let inputs = self.label_inputs(local);
        if self.plan.uses[local] == 1 {
            inputs.into_iter().zip(values).for_each(|(parameter, value)| self.define(parameter, value));
            self.path.code = local;
            return Some(body);
        }
        inputs[values.len()..].iter().for_each(|&var| values.push(self.var(var)));
        let types: Vec<_> = inputs.iter().map(|&var| self.machine_type(var)).collect();
        let block = *self.blocks.entry(local).or_insert_with(|| {
            let block = self.builder.create_block();
            types.iter().for_each(|&ty| _ = self.builder.append_block_param(block, ty));
            self.pending.push(local);
            block
        });
        let values: Vec<_> = values.into_iter().zip(types).map(|(value, ty)| self.convert(value, ty)).collect();
        self.jump(block, &values);
        None
    }

    fn stub(&mut self, name: &str, values: Vec<Value>, next: Option<Var>) -> Next {
        let stub = self.runtime_function(name, &signature(CallConv::Tail, values.len(), 1))?;
        Ok(self.call(Callee::Known(stub), values, next))
    }

    /// A transfer that the runtime makes, because frames are on the heap.
    fn heap_stub(&mut self, id: CommandId, name: &str, atoms: &[Atom]) -> Next {
        self.reserve(id, 0)?;
        let values = self.atoms(atoms);
        self.stub(name, values, None)
    }

    pub(super) fn force(&mut self, id: CommandId, thunk: Atom, next: Var) -> Next {
        if !self.plan.is_bracketed {
            return self.heap_stub(id, "heap_force", &[thunk, next.into()]);
        }
        let word = self.operand(thunk.operand);
        if thunk.ready {
            return Ok(self.resume(next, vec![word]));
        }
        let pointers = self.keep_only(self.plan.free(next));
        let (before, held, values) = self.fork(&pointers);
        let with = |value| block_arguments(&[&values[..], &[value]].concat());
        let (delayed, slow, done) = (self.cold_block(), self.cold_block(), self.builder.create_block());
        let is_thunk = self.masked(word, THUNK_TAG);
        self.builder.ins().brif(is_thunk, delayed, &[], done, &with(word));
        self.builder.switch_to_block(delayed);
        let kind = self.builder.ins().load(I8, MemFlagsData::trusted(), word, -(THUNK_TAG as i32));
        let (value, is_evaluated) =
            (self.load(word, THUNK_TAG, 1), self.builder.ins().icmp_imm_s(IntCC::Equal, kind, i64::from(EVALUATED)));
        self.builder.ins().brif(is_evaluated, done, &with(value), slow, &[]);
        self.builder.switch_to_block(slow);
        if self.plan.roles[next] == Role::Return {
            self.stub("force", vec![word], None)?;
            self.builder.switch_to_block(done);
            let value = self.builder.append_block_param(done, I64);
            return Ok(self.resume(next, vec![value]));
        }
        self.spill(&pointers, next);
        let stub = self.runtime_function("force", &signature(CallConv::Tail, 1, 1))?;
        let call = self.builder.ins().call(stub, &[word]);
        let value = self.builder.inst_results(call)[0];
        let results = self.rejoin(done, before, &held, &[value]);
        Ok(self.resume(next, results))
    }

    pub(super) fn catch(&mut self, id: CommandId, body: Var, handler: Var, next: Var) -> Next {
        let atoms = [body, handler, next].map(Atom::from);
        if !self.plan.is_bracketed {
            return self.heap_stub(id, "heap_catch", &atoms);
        }
        let values = self.atoms(&atoms);
        self.stub("catch", values, self.return_point(&atoms))
    }

    pub(super) fn raise(&mut self, exception: Atom) -> Next {
        let values = self.atoms(&[exception]);
        self.stub(if self.plan.is_bracketed { "raise" } else { "heap_raise" }, values, None)
    }
}
