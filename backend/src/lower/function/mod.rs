//! Lowers one function to Cranelift's IR, with its labels as blocks.
//!
//! Between functions and in memory, every value is a 64-bit word. Within a function, a double has its own type.
//!
//! This file has the walk over commands. The others each add the methods for one kind of construct to [`Lowering`],
//! on top of `emit`, which has small pieces of IR, and `frame`, which keeps track of where the variables are.

mod case;
mod division;
mod emit;
mod evaluated;
mod foreign;
mod frame;
mod integer;
mod memory;
mod nan;
mod object;
mod primitive;
mod producer;
mod select;
mod single;
mod thunk;
mod transfer;

use super::unit::Unit;
use super::{function_signature, tail_signature};
use crate::closure::{Plan, Role};
use crate::contract::REGISTER_RESULTS;
use crate::{Error, Options, shape};
use cranelift_codegen::ir::types::{F32, F64, I64};
use cranelift_codegen::ir::{Block, FuncRef, Function, SourceLoc, StackSlot, Type, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module};
use frame::{ClosureWord, Path};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Catch, Command, CommandId, Representation, Span, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Lowers one of the plan's functions.
pub(super) fn lower(
    plan: &Plan,
    options: Options,
    unit: &mut Unit,
    context: &mut FunctionBuilderContext,
    var: Var,
) -> Result<Function, Error> {
    let mut function = Function::new();
    let jumps = own_jumps(plan, var);
    function.signature = tail_signature(function_signature(plan, var).params.len(), register_results(plan, &jumps));
    let lowering = Lowering {
        plan,
        options,
        unit,
        builder: FunctionBuilder::new(&mut function, context),
        function: var,
        updates_thunk: plan.updates_itself(var),
        span: Span::default(),
        loop_header: None,
        label_blocks: FxHashMap::default(),
        pending_labels: Vec::new(),
        path: Path::new(var),
        raw_values: FxHashMap::default(),
        conditions: FxHashMap::default(),
        small_ints: FxHashSet::default(),
        singles: FxHashSet::default(),
        frame: None,
        callees: FxHashMap::default(),
    };
    lowering.lower_function(&jumps)?;
    Ok(function)
}

struct Jump<'a> {
    target: Var,
    arguments: &'a [Atom],
}

/// The jumps in a function's own blocks.
fn own_jumps<'a>(plan: &Plan<'a>, function: Var) -> Vec<Jump<'a>> {
    let mut jumps = Vec::new();
    let mut worklist = vec![plan.body(function)];
    while let Some(id) = worklist.pop() {
        let command = &plan.program[id];
        if let Command::Jump(target, arguments) = command {
            jumps.push(Jump { target: *target, arguments });
        }
        let Some((bindings, body)) = command.group() else {
            worklist.extend(command.children());
            continue;
        };
        for binding in bindings {
            if plan.role(binding.var) == Role::Label {
                worklist.push(plan.body(binding.var));
            }
        }
        worklist.push(body);
    }
    jumps
}

/// How many registers the returns among some jumps fill.
fn register_results(plan: &Plan, jumps: &[Jump]) -> usize {
    let mut results = 1;
    for jump in jumps.iter().filter(|jump| plan.role(jump.target) == Role::Return) {
        results = results.max(jump.arguments.iter().filter(|atom| plan.is_passed(atom.operand)).count());
    }
    results.min(REGISTER_RESULTS)
}

struct Lowering<'a> {
    plan: &'a Plan<'a>,
    options: Options<'a>,
    unit: &'a mut Unit,
    builder: FunctionBuilder<'a>,
    /// The function that is being lowered.
    function: Var,
    /// Whether it is the code of a thunk that updates itself.
    updates_thunk: bool,
    /// The place of the command that is being lowered.
    span: Span,

    /// The block that the function's tail calls to itself jump to, if it has any.
    loop_header: Option<Block>,
    /// The block of each label that has been jumped to. A label with one use needs none.
    label_blocks: FxHashMap<Var, Block>,
    /// The labels that have a block, and are not lowered yet.
    pending_labels: Vec<Var>,

    /// Where the uniform variables and the doubles are at this point.
    path: Path,
    /// The raw integers. The collector never changes them, so one value serves wherever they are in scope.
    raw_values: FxHashMap<Var, Value>,
    /// For a variable that is the result of a comparison, the condition before it was widened to a word.
    conditions: FxHashMap<Var, Value>,
    /// The `int`s that are known to be immediates, and not the least.
    small_ints: FxHashSet<Var>,
    /// The doubles that are known to equal singles, though they were not made from any here.
    singles: FxHashSet<Value>,

    /// The function's one stack slot, once it needs one.
    frame: Option<StackSlot>,
    /// The functions that have been declared in this one, so that it can call them.
    callees: FxHashMap<FuncId, FuncRef>,
}

/// What follows a command that has been lowered. A command hands this back rather than lower it itself, so that a
/// long chain of commands takes no stack.
enum Next {
    /// This command goes on in the current block.
    Command(CommandId),
    /// The current block has ended.
    Done,
}

/// Which of a closure's free variables to load.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Captured {
    Raw,
    Uniform,
}

impl Lowering<'_> {
    fn lower_function(mut self, jumps: &[Jump]) -> Result<(), Error> {
        self.enter_function(jumps);
        self.lower_command(self.plan.body(self.function))?;
        while let Some(label) = self.pending_labels.pop() {
            self.enter_label(label);
            self.lower_command(self.plan.body(label))?;
        }
        self.builder.seal_all_blocks();
        self.builder.finalize(self.unit.module.target_config());
        Ok(())
    }

    /// Starts the entry block, and defines the function's inputs and free variables.
    fn enter_function(&mut self, jumps: &[Jump]) {
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);

        let inputs = self.plan.inputs(self.function);
        let mut values = self.builder.block_params(entry).to_vec();
        for position in values.len()..inputs.len() {
            values.push(self.load_overflow(position));
        }

        if self.updates_thunk {
            values[0] = self.start_thunk(values[0], values[1]);
        }

        // A function that calls itself is a loop. Raw values never move, so they are loaded once, outside it.
        let has_closure = self.plan.role(self.function) == Role::Dynamic;
        if has_closure {
            self.load_captured(values[0], Captured::Raw);
        }
        if jumps.iter().any(|jump| self.is_tail_call_to_itself(jump)) {
            let header = self.builder.create_block();
            self.jump_with_inputs(header, &inputs, values.clone());
            for (value, &input) in values.iter_mut().zip(&inputs) {
                *value = self.builder.append_block_param(header, self.input_type(input));
            }
            self.builder.switch_to_block(header);
            self.loop_header = Some(header);
        }

        for (&input, &value) in inputs.iter().zip(&values) {
            self.define(input, value);
        }
        if has_closure {
            self.load_captured(values[0], Captured::Uniform);
        }
    }

    /// Defines free variables from the function's closure. A thunk loads them all at once, because it no longer keeps
    /// them alive when it is running.
    fn load_captured(&mut self, closure: Value, wanted: Captured) {
        let layout = self.closure_layout(self.function);
        for (position, &var) in self.plan.free(self.function).iter().enumerate() {
            let kind = if self.is_uniform(var) { Captured::Uniform } else { Captured::Raw };
            if kind != wanted {
                continue;
            }
            let index = layout.captured_word(position);
            if kind == Captured::Uniform && !self.plan.is_thunk(self.function) {
                self.define_unloaded(var, ClosureWord { closure, index });
            } else {
                let value = self.load(closure, layout.tag, index);
                self.define(var, value);
            }
        }
    }

    fn is_tail_call_to_itself(&self, jump: &Jump) -> bool {
        // The root goes by the name of `k`, but a jump to `k` ends the program.
        let is_root = self.function == self.plan.program.halt();
        !is_root && jump.target == self.function && self.return_point(jump.arguments).is_none()
    }

    /// Starts the block of a label, and defines its inputs.
    fn enter_label(&mut self, label: Var) {
        let block = self.label_blocks[&label];
        self.builder.switch_to_block(block);
        self.path = Path::new(label);
        let values = self.builder.block_params(block).to_vec();
        for (input, value) in self.label_inputs(label).into_iter().zip(values) {
            self.define(input, value);
        }
    }

    /// A label's block takes its parameters, and then the uniform variables and the doubles that it needs, since a call
    /// may have moved those on some of the ways there.
    fn label_inputs(&self, label: Var) -> Vec<Var> {
        let moving = self.plan.free(label).iter().copied().filter(|&var| self.is_uniform(var) || self.is_double(var));
        self.plan.passed_parameters(label).chain(moving).collect()
    }

    /// Lowers a command and all that follows it, and so ends the current block.
    fn lower_command(&mut self, mut id: CommandId) -> Result<(), Error> {
        loop {
            self.move_to(self.plan.program.origin(id));
            if let Some(test) = self.evaluated_test(id) {
                id = self.lower_evaluated_test(test)?;
                continue;
            }
            let next = match &self.plan.program[id] {
                Command::Let(..) | Command::LetRec(..) => self.lower_lets(id)?,
                Command::Jump(target, arguments) => self.lower_jump(*target, arguments)?,
                Command::Case(scrutinee, arms) => self.lower_case(*scrutinee, arms)?,
                Command::Force(thunk, continuation) => self.lower_force(id, *thunk, *continuation)?,
                Command::Catch(variables) => self.lower_catch(id, Catch::from(*variables))?,
                Command::Raise(exception) => self.lower_raise(*exception)?,
                other => unknown_variant(other),
            };
            match next {
                Next::Command(command) => id = command,
                Next::Done => return Ok(()),
            }
        }
    }

    /// Says where the code from here on comes from. Code with no place counts as part of the line before it.
    fn move_to(&mut self, span: Span) {
        self.span = span;
        if self.options.line_tables && span != Span::default() {
            self.builder.set_srcloc(SourceLoc::new(span.range().start as u32));
        }
    }

    fn is_uniform(&self, var: Var) -> bool {
        shape::is_uniform(self.plan.program, var)
    }

    /// The type in which a variable is passed to a block.
    fn input_type(&self, var: Var) -> Type {
        if self.plan.is_single(var) { F32 } else { self.machine_type(var) }
    }

    /// The type that a variable has within a function.
    fn machine_type(&self, var: Var) -> Type {
        if self.plan.program.representation(var) == Representation::F64 { F64 } else { I64 }
    }
}
