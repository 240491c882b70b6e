//! Lowers one function, with its labels as blocks. Between functions and in memory every value is a 64-bit word.

mod case;
mod emit;
mod foreign;
mod frame;
mod integer;
mod object;
mod primitive;
mod single;
mod transfer;

use crate::Error;
use crate::layout::{POINTER_TAG, THUNK_TAG};
use crate::plan::{Plan, REGISTER_ARGUMENTS, Role};
use crate::shape::is_erased;
use crate::unit::{Unit, signature};
use cranelift_codegen::ir::{self, InstBuilder, types::*};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use cranelift_module::{FuncId, Module};
use frame::Path;
use kontra_cps::{Command, CommandId, Operand, Representation, Var};
use rustc_hash::FxHashMap;

type Lowered<T = ()> = Result<T, Error>;

pub(crate) struct Lowering<'a, 'f> {
    plan: &'a Plan<'a>,
    unit: &'a mut Unit,
    builder: FunctionBuilder<'f>,
    /// The function being lowered, and the block that its calls to itself jump to.
    own: (Var, Option<ir::Block>),
    path: Path,
    /// Raw variables never move, so they need no place in the path.
    raw: FxHashMap<Var, ir::Value>,
    /// The conditions behind those that are results of comparisons.
    conditions: FxHashMap<Var, ir::Value>,
    blocks: FxHashMap<Var, ir::Block>,
    /// Labels that are jumped to and not yet lowered.
    pending: Vec<Var>,
    slots: Option<ir::StackSlot>,
    imports: FxHashMap<FuncId, ir::FuncRef>,
}

impl Plan<'_> {
    /// Whether a variable is passed at run time.
    fn is_passed(&self, var: Var) -> bool {
        self.roles[var] != Role::Return && !is_erased(self.program, Operand::Var(var))
    }

    /// What the code of a function takes: itself unless it is lifted, its parameters, and then what it was lifted over.
    fn inputs(&self, var: Var) -> Vec<Var> {
        let Some((parameters, _)) = self.code(var) else { return Vec::new() };
        let parameters = parameters.iter().copied().filter(|&parameter| self.is_passed(parameter));
        match self.roles[var] {
            Role::Lifted => parameters.chain(self.free(var).iter().copied()).collect(),
            _ => std::iter::once(var).chain(parameters).collect(),
        }
    }
}

pub(crate) fn entry_signature(plan: &Plan, var: Var) -> ir::Signature {
    signature(CallConv::Tail, plan.inputs(var).len().min(REGISTER_ARGUMENTS), 1)
}

impl<'a, 'f> Lowering<'a, 'f> {
    /// The root goes by the name of `k`.
    pub(crate) fn function(plan: &'a Plan<'a>, unit: &'a mut Unit, builder: FunctionBuilder<'f>, var: Var) -> Lowered {
        let (raw, conditions, blocks, pending, slots, imports) = Default::default();
        let path = Path::new(var);
        let mut this =
            Self { plan, unit, builder, own: (var, None), path, raw, conditions, blocks, pending, slots, imports };
        this.enter(var);
        this.command(plan.code(var).map_or(plan.program.root(), |(_, body)| body))?;
        while let Some(label) = this.pending.pop() {
            let block = this.blocks[&label];
            this.builder.switch_to_block(block);
            this.path = Path::new(label);
            let values = this.builder.block_params(block).to_vec();
            this.label_inputs(label).into_iter().zip(values).for_each(|(var, value)| this.define(var, value));
            this.command(plan.code(label).expect("a label is a continuation").1)?;
        }
        this.builder.seal_all_blocks();
        this.builder.finalize(this.unit.module.target_config());
        Ok(())
    }

    fn enter(&mut self, var: Var) {
        let plan = self.plan;
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        let (inputs, mut values) = (plan.inputs(var), self.builder.block_params(entry).to_vec());
        for index in values.len()..inputs.len() {
            values.push(self.load_overflow(index));
        }
        // Raw values never move, so they are loaded outside the loop.
        self.load_captured(var, values.first(), false);
        if self.calls_itself(var) {
            let header = self.builder.create_block();
            self.jump(header, &values);
            values = values.iter().map(|_| self.builder.append_block_param(header, I64)).collect();
            self.builder.switch_to_block(header);
            self.own.1 = Some(header);
        }
        inputs.iter().zip(&values).for_each(|(&input, &value)| self.define(input, value));
        self.load_captured(var, values.first(), true);
    }

    fn load_captured(&mut self, var: Var, closure: Option<&ir::Value>, pointers: bool) {
        let plan = self.plan;
        let Some(&closure) = closure.filter(|_| plan.roles[var] == Role::Dynamic) else { return };
        let (tag, first) =
            (if plan.is_thunk(var) { THUNK_TAG } else { POINTER_TAG }, 1 + usize::from(!plan.is_only_called(var)));
        for (index, &captured) in plan.free(var).iter().enumerate() {
            if self.is_pointer(captured) == pointers {
                let value = self.load(closure, tag, first + index);
                self.define(captured, value);
            }
        }
    }

    /// Whether some tail call in a function's own blocks is to itself.
    fn calls_itself(&self, var: Var) -> bool {
        let plan = self.plan;
        let mut pending = Vec::from_iter(plan.code(var).map(|(_, body)| body));
        while let Some(id) = pending.pop() {
            match (&plan.program[id], plan.program[id].group()) {
                (Command::Jump(target, arguments), _) if *target == var && self.return_point(arguments).is_none() => {
                    return true;
                }
                (_, Some((bindings, body))) => {
                    let labels = bindings.iter().filter(|binding| plan.roles[binding.var] == Role::Label);
                    pending.extend(labels.filter_map(|binding| Some(binding.value.code()?.1)).chain([body]));
                }
                (other, None) => pending.extend(other.children()),
            }
        }
        false
    }

    /// A label's block takes its parameters, and the pointers that it needs, since a collection may have moved them.
    fn label_inputs(&self, label: Var) -> Vec<Var> {
        let parameters = self.plan.code(label).map_or(&[][..], |(parameters, _)| parameters);
        let pointers = self.plan.free(label).iter().filter(|&&var| self.is_pointer(var));
        parameters.iter().filter(|&&var| self.plan.is_passed(var)).chain(pointers).copied().collect()
    }

    fn is_pointer(&self, var: Var) -> bool {
        self.plan.program.representation(var) == Representation::Word
    }

    fn machine_type(&self, var: Var) -> ir::Type {
        if self.plan.program.representation(var) == Representation::F64 { F64 } else { I64 }
    }

    fn command(&mut self, mut id: CommandId) -> Lowered {
        loop {
            let next = match &self.plan.program[id] {
                Command::Jump(target, arguments) => self.transfer(*target, arguments)?,
                Command::Force(thunk, next) => self.force(id, *thunk, *next)?,
                Command::Catch([body, _, next, handler]) => self.catch(id, *body, *handler, *next)?,
                Command::Raise(exception) => self.raise(*exception)?,
                Command::Case(scrutinee, arms) => self.case(*scrutinee, arms)?,
                command => {
                    let (bindings, body) = command.group().expect("a command that the back end does not know");
                    self.bind(id, bindings).map(|()| Some(body))?
                }
            };
            let Some(next) = next else { return Ok(()) };
            id = next;
        }
    }

    fn jump(&mut self, block: ir::Block, values: &[ir::Value]) {
        self.builder.ins().jump(block, &emit::block_arguments(values));
    }
}
