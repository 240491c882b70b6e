//! Lowers one closure, with its labels as blocks. Every variable is a 64-bit word to Cranelift, and every transfer is
//! a `jump` or a `return_call`. Each body starts with one heap check, where the live variables are the only roots.

use crate::layout::*;
use crate::plan::{Plan, bindings, immediate};
use crate::unit::{Unit, signature};
use crate::{Error, failed};
use cranelift_codegen::ir::{self, InstBuilder, condcodes::IntCC, types::I64};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, Switch, Variable};
use cranelift_module::{DataId, FuncId, Linkage, Module};
use kontra_cps::{Arm, Atom, Binding, Command, CommandId, Operand, Pattern, Value, Var, deeper};
use rustc_hash::FxHashMap;

/// Of the six argument registers, one holds the closure.
pub(crate) const REGISTER_ARGUMENTS: usize = 5;
const UPDATE_BYTES: i64 = 32;

pub(crate) type Lowered<T = ()> = Result<T, Error>;

pub(crate) struct Lowering<'a, 'f> {
    pub(crate) plan: &'a Plan<'a>,
    pub(crate) unit: &'a mut Unit,
    pub(crate) builder: FunctionBuilder<'f>,
    parameters: Vec<ir::Value>,
    variables: FxHashMap<Var, Variable>,
    blocks: FxHashMap<Var, ir::Block>,
    /// Labels that are jumped to and not yet lowered.
    pending: Vec<Var>,
    roots: Option<ir::StackSlot>,
}

impl<'a, 'f> Lowering<'a, 'f> {
    pub(crate) fn new(plan: &'a Plan<'a>, unit: &'a mut Unit, mut builder: FunctionBuilder<'f>) -> Self {
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let parameters = builder.block_params(entry).to_vec();
        let (variables, blocks, pending, roots) = Default::default();
        Self { plan, unit, builder, parameters, variables, blocks, pending, roots }
    }

    pub(crate) fn finish(mut self) {
        self.builder.seal_all_blocks();
        self.builder.finalize(self.unit.module.target_config());
    }

    /// The allocation pointer takes r15, which C expects back.
    pub(crate) fn entry_from_c(&mut self, root: FuncId) -> Lowered {
        let saved = self.builder.ins().get_pinned_reg(I64);
        self.builder.ins().set_pinned_reg(self.parameters[0]);
        let root = self.unit.module.declare_func_in_func(root, self.builder.func);
        self.builder.ins().call(root, &[]);
        self.builder.ins().set_pinned_reg(saved);
        self.builder.ins().return_(&[]);
        Ok(())
    }

    pub(crate) fn root(&mut self) -> Lowered {
        self.body(self.plan.program.root(), Vec::new())?;
        self.labels()
    }

    pub(crate) fn update(&mut self) -> Lowered {
        let [thunk, next] = [2, 3].map(|index| self.load(self.parameters[0], POINTER_TAG, index));
        self.runtime("kontra_update", &[thunk, self.parameters[1]])?;
        self.transfer(None, next, POINTER_TAG, vec![self.parameters[1]]);
        Ok(())
    }

    pub(crate) fn closure(&mut self, var: Var) -> Lowered {
        let (parameters, body, tag) = match self.plan.values.get(&var) {
            Some(Value::Continuation(parameters, body)) => (&parameters[..], *body, POINTER_TAG),
            Some(Value::Thunk(result, body)) => (std::slice::from_ref(result), *body, THUNK_TAG),
            _ => {
                self.runtime("kontra_print", &[self.parameters[1]])?;
                self.builder.ins().return_(&[]);
                return Ok(());
            }
        };
        let closure = self.parameters[0];
        self.define(var, closure);
        self.unit.most_arguments = self.unit.most_arguments.max(parameters.len());
        for (index, &parameter) in parameters.iter().enumerate() {
            let value = self.parameters.get(index + 1).copied().unwrap_or_else(|| {
                let overflow = self.address(self.unit.overflow);
                self.load(overflow, 0, index)
            });
            self.define(parameter, value);
        }
        for (index, field) in self.plan.fields(var).into_iter().enumerate() {
            if let Operand::Var(captured) = field {
                let value = self.load(closure, tag, 2 + index);
                self.define(captured, value);
            }
        }
        if tag == THUNK_TAG {
            let blackhole = self.constant(header(BLACKHOLE, 1, 0, 0) as i64);
            self.store(blackhole, closure, tag, 0);
        }
        self.body(body, [&self.plan.live(var), parameters, &[var]].concat())?;
        self.labels()
    }

    fn labels(&mut self) -> Lowered {
        while let Some(label) = self.pending.pop() {
            let Value::Continuation(parameters, body) = self.plan.values[&label] else { continue };
            self.builder.switch_to_block(self.blocks[&label]);
            self.body(*body, [&self.plan.live(label)[..], parameters].concat())?;
        }
        Ok(())
    }

    fn body(&mut self, id: CommandId, mut live: Vec<Var>) -> Lowered {
        if let Some(bytes) = self.allocation(id) {
            live.retain(|&var| self.plan.is_word(Operand::Var(var)) && !self.plan.statics.contains(&var));
            self.heap_check(bytes, &live)?;
        }
        self.command(id)
    }

    /// The most that a command allocates before it jumps. A big integer takes no bytes here, but needs the check.
    fn allocation(&self, mut id: CommandId) -> Option<i64> {
        let program = self.plan.program;
        let mut total = None;
        let mut add = |bytes: Option<i64>| total = bytes.map(|bytes| bytes + total.unwrap_or(0)).or(total);
        while let Some((group, body)) = bindings(&program[id]) {
            for binding in group {
                add(Some(self.plan.bytes(binding.var)).filter(|&bytes| bytes > 0));
                if let Value::Primitive(..) = binding.value {
                    add(self.plan.is_word(Operand::Var(binding.var)).then_some(0));
                }
            }
            id = body;
        }
        add(match &program[id] {
            Command::Case(_, arms) => arms.iter().filter_map(|arm| deeper(|| self.allocation(arm.body))).max(),
            Command::Jump(..) => None,
            _ => Some(UPDATE_BYTES),
        });
        total
    }

    fn heap_check(&mut self, bytes: i64, live: &[Var]) -> Lowered {
        let limit = self.unit.module.declare_data("kontra_heap_limit", Linkage::Import, true, false);
        let limit = self.address(limit.map_err(failed)?);
        let limit = self.load(limit, 0, 0);
        let pointer = self.builder.ins().get_pinned_reg(I64);
        let end = self.offset(pointer, bytes);
        let full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, end, limit);
        let enough = self.rarely(full);
        let empty = || ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, 8, 3);
        let slot = *self.roots.get_or_insert_with(|| self.builder.create_sized_stack_slot(empty()));
        let size = &mut self.builder.func.sized_stack_slots[slot].size;
        *size = (*size).max(8 * live.len() as u32);
        let roots = self.builder.ins().stack_addr(I64, slot, 0);
        for (index, &var) in live.iter().enumerate() {
            let value = self.var(var);
            self.store(value, roots, 0, index);
        }
        let [count, bytes] = [live.len() as i64, bytes].map(|n| self.constant(n));
        let pointer = self.runtime("kontra_collect", &[roots, count, bytes])?;
        self.builder.ins().set_pinned_reg(pointer);
        for (index, &var) in live.iter().enumerate() {
            let value = self.load(roots, 0, index);
            self.define(var, value);
        }
        self.builder.ins().jump(enough, &[]);
        self.builder.switch_to_block(enough);
        Ok(())
    }

    fn command(&mut self, mut id: CommandId) -> Lowered {
        let program = self.plan.program;
        while let Some((group, body)) = bindings(&program[id]) {
            self.group(group)?;
            id = body;
        }
        match &program[id] {
            Command::Jump(target, arguments) => self.atoms(arguments).map(|values| self.jump(*target, values)),
            Command::Case(scrutinee, arms) => deeper(|| self.case(scrutinee.operand, arms)),
            Command::Force(thunk, next) => self.force(thunk.operand, *next),
            _ => unreachable!("a command that the back end does not know"),
        }
    }

    /// Places every object before filling any, so that the members of a group can hold each other.
    fn group(&mut self, group: &[Binding]) -> Lowered {
        for Binding { var, value, .. } in group {
            let value = match (value, self.plan.bytes(*var)) {
                (Value::Primitive(primitive, atoms), _) => self.primitive(*primitive, atoms)?,
                (Value::Foreign(id, atoms), _) => self.foreign(&self.plan.program[*id], atoms)?,
                (_, 0) => continue,
                (Value::Thunk(..), bytes) => self.allocate(bytes, THUNK_TAG),
                (_, bytes) => self.allocate(bytes, POINTER_TAG),
            };
            self.define(*var, value);
        }
        for Binding { var, value, .. } in group.iter().filter(|binding| self.plan.bytes(binding.var) > 0) {
            let mut words = vec![self.constant(self.plan.header(*var) as i64)];
            words.extend(self.unit.code.get(var).copied().map(|code| self.code_address(code)));
            for field in self.plan.fields(*var) {
                words.push(self.operand(field)?);
            }
            let object = self.var(*var);
            self.fill(object, if matches!(value, Value::Thunk(..)) { THUNK_TAG } else { POINTER_TAG }, &words);
        }
        Ok(())
    }

    fn jump(&mut self, target: Var, arguments: Vec<ir::Value>) {
        if let Some(Value::Continuation(parameters, _)) = self.plan.values.get(&target)
            && self.plan.labels.contains(&target)
        {
            parameters.iter().zip(arguments).for_each(|(&parameter, value)| self.define(parameter, value));
            let block = *self.blocks.entry(target).or_insert_with(|| {
                self.pending.push(target);
                self.builder.create_block()
            });
            self.builder.ins().jump(block, &[]);
        } else {
            let closure = self.var(target);
            self.transfer(self.unit.code.get(&target).copied(), closure, POINTER_TAG, arguments);
        }
    }

    fn transfer(&mut self, known: Option<FuncId>, closure: ir::Value, tag: u64, mut arguments: Vec<ir::Value>) {
        self.unit.most_arguments = self.unit.most_arguments.max(arguments.len());
        for (index, &value) in arguments.iter().enumerate().skip(REGISTER_ARGUMENTS) {
            let overflow = self.address(self.unit.overflow);
            self.store(value, overflow, 0, index);
        }
        arguments.truncate(REGISTER_ARGUMENTS);
        arguments.extend(arguments.is_empty().then(|| self.constant(NOTHING as i64)));
        arguments.insert(0, closure);
        if let Some(code) = known {
            let code = self.unit.module.declare_func_in_func(code, self.builder.func);
            self.builder.ins().return_call(code, &arguments);
        } else {
            let signature = self.builder.import_signature(signature(CallConv::Tail, arguments.len(), 0));
            let code = self.load(closure, tag, 1);
            self.builder.ins().return_call_indirect(signature, code, &arguments);
        }
    }

    fn force(&mut self, thunk: Operand, next: Var) -> Lowered {
        let thunk = self.operand(thunk)?;
        let [ready, boxed, evaluated, delayed, running] = [(); 5].map(|()| self.builder.create_block());
        let is_thunk = self.masked(thunk, THUNK_TAG);
        self.builder.ins().brif(is_thunk, boxed, &[], ready, &[]);

        self.builder.switch_to_block(ready);
        self.jump(next, vec![thunk]);

        self.builder.switch_to_block(boxed);
        let word = self.load(thunk, THUNK_TAG, 0);
        let kind = self.masked(word, KIND_MASK);
        let mut switch = Switch::new();
        switch.set_entry(EVALUATED.into(), evaluated);
        switch.set_entry(THUNK.into(), delayed);
        switch.emit(&mut self.builder, kind, running);

        self.builder.switch_to_block(evaluated);
        let value = self.load(thunk, THUNK_TAG, 1);
        self.jump(next, vec![value]);

        self.builder.switch_to_block(delayed);
        let frame = self.allocate(UPDATE_BYTES, POINTER_TAG);
        let header = self.constant(header(PLAIN, 1, 2, 0) as i64);
        let words = [header, self.code_address(self.unit.update), thunk, self.var(next)];
        self.fill(frame, POINTER_TAG, &words);
        self.transfer(None, thunk, THUNK_TAG, vec![frame]);

        self.builder.switch_to_block(running);
        self.stop("kontra_loop")
    }

    fn case(&mut self, scrutinee: Operand, arms: &[Arm]) -> Lowered {
        let program = self.plan.program;
        let word = self.operand(scrutinee)?;
        let by_constructor = arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(..)));
        let key = if by_constructor { self.constructor_tag(word) } else { word };
        let (mut switch, mut blocks) = (Switch::new(), Vec::new());
        let default = arms.iter().position(|arm| arm.pattern == Pattern::Default);
        for arm in &arms[..default.unwrap_or(arms.len())] {
            let block = self.builder.create_block();
            let entry = match arm.pattern {
                Pattern::Constructor(constructor, _) => Some(program[constructor].tag.into()),
                Pattern::Int(n) if immediate(program, Operand::Int(n)).is_none() => {
                    let literal = self.operand(Operand::Int(n))?;
                    let differs = self.runtime("kontra_int_compare", &[word, literal])?;
                    let next = self.builder.create_block();
                    self.builder.ins().brif(differs, next, &[], block, &[]);
                    self.builder.switch_to_block(next);
                    None
                }
                Pattern::Int(n) => immediate(program, Operand::Int(n)),
                Pattern::I64(n) => Some(n),
                _ => unreachable!("a pattern that the back end does not know"),
            };
            match entry.map(|entry| u128::from(entry as u64)) {
                Some(entry) if switch.entries().contains_key(&entry) => continue,
                Some(entry) => switch.set_entry(entry, block),
                None => {}
            }
            blocks.push((block, arm));
        }
        let otherwise = self.builder.create_block();
        switch.emit(&mut self.builder, key, otherwise);
        for (block, arm) in blocks {
            self.builder.switch_to_block(block);
            if let Pattern::Constructor(_, fields) = &arm.pattern {
                let mut fields = fields.clone();
                fields.sort_by_key(|&field| self.plan.is_word(Operand::Var(field)));
                for (index, field) in fields.into_iter().enumerate() {
                    let value = self.load(word, POINTER_TAG, 1 + index);
                    self.define(field, value);
                }
            }
            self.command(arm.body)?;
        }
        self.builder.switch_to_block(otherwise);
        if let Some(index) = default { self.command(arms[index].body) } else { self.stop("kontra_no_arm") }
    }

    fn constructor_tag(&mut self, word: ir::Value) -> ir::Value {
        let [boxed, done] = [(); 2].map(|()| self.builder.create_block());
        let tag = self.builder.append_block_param(done, I64);
        let [two, shift] = [2, CONSTRUCTOR_SHIFT.into()].map(|n| self.constant(n));
        let (is_pointer, small) = (self.masked(word, POINTER_TAG), self.builder.ins().ushr(word, two));
        self.builder.ins().brif(is_pointer, boxed, &[], done, &[small.into()]);
        self.builder.switch_to_block(boxed);
        let header = self.load(word, POINTER_TAG, 0);
        let stored = self.builder.ins().ushr(header, shift);
        self.builder.ins().jump(done, &[stored.into()]);
        self.builder.switch_to_block(done);
        tag
    }

    pub(crate) fn atoms(&mut self, atoms: &[Atom]) -> Lowered<Vec<ir::Value>> {
        atoms.iter().map(|atom| self.operand(atom.operand)).collect()
    }

    fn operand(&mut self, operand: Operand) -> Lowered<ir::Value> {
        match (operand, immediate(self.plan.program, operand)) {
            (_, Some(word)) => Ok(self.constant(word)),
            (Operand::Var(var), _) => Ok(self.var(var)),
            (Operand::Int(n), _) => self.big_literal(&n.into()),
            (Operand::Big(big), _) => self.big_literal(&self.plan.program[big]),
            _ => unreachable!("an operand that the back end does not know"),
        }
    }

    fn variable(&mut self, var: Var) -> Variable {
        *self.variables.entry(var).or_insert_with(|| self.builder.declare_var(I64))
    }

    fn var(&mut self, var: Var) -> ir::Value {
        if let Some(&data) = self.unit.data.get(&var) {
            let address = self.address(data);
            return self.offset(address, POINTER_TAG as i64);
        }
        let variable = self.variable(var);
        self.builder.use_var(variable)
    }

    fn define(&mut self, var: Var, value: ir::Value) {
        let variable = self.variable(var);
        self.builder.def_var(variable, value);
    }

    fn allocate(&mut self, bytes: i64, tag: u64) -> ir::Value {
        let pointer = self.builder.ins().get_pinned_reg(I64);
        let end = self.offset(pointer, bytes);
        self.builder.ins().set_pinned_reg(end);
        self.offset(pointer, tag as i64)
    }

    fn fill(&mut self, object: ir::Value, tag: u64, words: &[ir::Value]) {
        words.iter().enumerate().for_each(|(index, &word)| self.store(word, object, tag, index));
    }

    fn load(&mut self, object: ir::Value, tag: u64, index: usize) -> ir::Value {
        self.builder.ins().load(I64, ir::MemFlagsData::trusted(), object, 8 * index as i32 - tag as i32)
    }

    fn store(&mut self, value: ir::Value, object: ir::Value, tag: u64, index: usize) {
        self.builder.ins().store(ir::MemFlagsData::trusted(), value, object, 8 * index as i32 - tag as i32);
    }

    pub(crate) fn constant(&mut self, n: i64) -> ir::Value {
        self.builder.ins().iconst(I64, n)
    }

    pub(crate) fn offset(&mut self, base: ir::Value, bytes: i64) -> ir::Value {
        let bytes = self.constant(bytes);
        self.builder.ins().iadd(base, bytes)
    }

    pub(crate) fn masked(&mut self, word: ir::Value, mask: u64) -> ir::Value {
        let mask = self.constant(mask as i64);
        self.builder.ins().band(word, mask)
    }

    pub(crate) fn address(&mut self, data: DataId) -> ir::Value {
        let symbol = self.unit.module.declare_data_in_func(data, self.builder.func);
        self.builder.ins().symbol_value(I64, symbol)
    }

    fn code_address(&mut self, code: FuncId) -> ir::Value {
        let code = self.unit.module.declare_func_in_func(code, self.builder.func);
        self.builder.ins().func_addr(I64, code)
    }

    /// Goes on in a cold block where the condition holds, and gives the block where it does not.
    pub(crate) fn rarely(&mut self, condition: ir::Value) -> ir::Block {
        let [cold, usual] = [(); 2].map(|()| self.builder.create_block());
        self.builder.set_cold_block(cold);
        self.builder.ins().brif(condition, cold, &[], usual, &[]);
        self.builder.switch_to_block(cold);
        usual
    }

    /// Calls the runtime. The result of a function that has none is meaningless.
    pub(crate) fn runtime(&mut self, name: &str, arguments: &[ir::Value]) -> Lowered<ir::Value> {
        self.call_c(name, &signature(CallConv::SystemV, arguments.len(), 1), arguments)
    }

    pub(crate) fn call_c(&mut self, name: &str, shape: &ir::Signature, arguments: &[ir::Value]) -> Lowered<ir::Value> {
        let function = self.unit.module.declare_function(name, Linkage::Import, shape).map_err(failed)?;
        let function = self.unit.module.declare_func_in_func(function, self.builder.func);
        let call = self.builder.ins().call(function, arguments);
        Ok(self.builder.inst_results(call)[0])
    }

    pub(crate) fn stop(&mut self, reason: &str) -> Lowered {
        self.runtime(reason, &[])?;
        self.builder.ins().trap(ir::TrapCode::unwrap_user(1));
        Ok(())
    }
}
