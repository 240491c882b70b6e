//! Lowers a lazy producer, such as `++` or `map`, so that it makes several cells at a time.
//!
//! A producer returns a constructor with a thunk, its *tail*, which only calls the function again. Often that thunk
//! would come back to the same allocation without doing anything that takes long, fails or has an effect, because all
//! that it forces is evaluated. Then the next cell can stand for the thunk, and nothing can tell the difference. So the
//! way round is lowered as a loop, with a test for each thing that could lead off it. A test that fails ends the loop,
//! and the last cell gets the thunk.

use super::emit::UNTAGGED;
use super::object::{Members, Object};
use super::select::is_cheap;
use super::{Captured, Lowering};
use crate::Error;
use crate::closure::{Plan, Role};
use crate::contract::{LENGTH_WORD, POINTER_TAG, displacement};
use crate::shape::field_word;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use kontra_cps::{self as cps, Arm, Atom, Command, CommandId, Operand, Primitive, Var};

/// The most bytes that one call makes. The cells after the first are wasted if nothing reads them.
const MAX_BATCH_BYTES: u64 = 384;
/// How many commands are searched for the way round, which also bounds the code that is added.
const MAX_SEARCHED_COMMANDS: usize = 40;

/// One command on the way from the start of the tail to the next allocation.
#[derive(Clone, Copy)]
enum Step<'a> {
    /// A primitive, with the `let` that binds it.
    Compute { id: CommandId, var: Var, primitive: Primitive, arguments: &'a [Atom] },
    /// A `force`, which must find a value.
    Force { thunk: Atom, label: Var },
    /// A `case`, which must take this arm. The result of the tail goes to `result` there.
    Case { scrutinee: Atom, arms: &'a [Arm], taken: usize, result: Var },
    /// A jump to a label or to the producer.
    Jump { target: Var, arguments: &'a [Atom] },
}

/// A search for the way round.
struct Search<'a> {
    plan: &'a Plan<'a>,
    function: Var,
    /// The first `let` of the allocation.
    goal: CommandId,
    fuel: usize,
    steps: Vec<Step<'a>>,
}

impl<'a> Search<'a> {
    /// Whether the goal can be reached from a command whose result goes to `result`. If so, the steps have been added.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other command leads off the way")]
    fn reaches_goal(&mut self, id: CommandId, result: Var) -> bool {
        if id == self.goal {
            return true;
        }
        if self.fuel == 0 {
            return false;
        }
        self.fuel -= 1;

        let plan = self.plan;
        match &plan.program[id] {
            Command::Let(binding, body) if plan.role(binding.var) != Role::Dynamic => self.reaches_goal(*body, result),
            Command::Let(binding, body) => {
                let cps::Value::Primitive(primitive, arguments) = &binding.value else { return false };
                let step = Step::Compute { id, var: binding.var, primitive: *primitive, arguments };
                is_harmless(*primitive) && self.reaches_goal_by(step, *body, result)
            }
            &Command::Force(thunk, label) if plan.role(label) == Role::Label => {
                self.reaches_goal_by(Step::Force { thunk, label }, plan.body(label), result)
            }
            Command::Case(scrutinee, arms) => arms.iter().enumerate().any(|(taken, arm)| {
                self.reaches_goal_by(Step::Case { scrutinee: *scrutinee, arms, taken, result }, arm.body, result)
            }),
            Command::Jump(target, arguments) => {
                let step = Step::Jump { target: *target, arguments };
                if plan.role(*target) == Role::Label {
                    return self.reaches_goal_by(step, plan.body(*target), result);
                }
                let is_tail_call = arguments.last().and_then(|last| last.var()) == Some(result);
                let inner_result = return_parameter(plan, self.function);
                let is_first_call = *target == self.function && result != inner_result;
                is_tail_call && is_first_call && self.reaches_goal_by(step, plan.body(*target), inner_result)
            }
            _ => false,
        }
    }

    fn reaches_goal_by(&mut self, step: Step<'a>, next: CommandId, result: Var) -> bool {
        self.steps.push(step);
        let is_reached = self.reaches_goal(next, result);
        if !is_reached {
            self.steps.pop();
        }
        is_reached
    }
}

fn return_parameter(plan: &Plan, function: Var) -> Var {
    *plan.code(function).and_then(|code| code.parameters.last()).expect("the function returns")
}

/// Whether a primitive may run early, or for nothing. A read of bytes may only after a test that they are a literal.
fn is_harmless(primitive: Primitive) -> bool {
    use Primitive::{BytesGet8, BytesLength, I64Eq, I64Le, I64Lt, I64Ult, WorldAssume};
    is_cheap(primitive) || matches!(primitive, I64Eq | I64Lt | I64Le | I64Ult | BytesLength | BytesGet8 | WorldAssume)
}

/// An allocation that can go round as a loop.
pub(super) struct Producer<'a> {
    start: CommandId,
    /// The constructor that is returned.
    cell: Var,
    tail: Var,
    /// The tail's position among the fields of the cell's object.
    position: usize,
    steps: Vec<Step<'a>>,
}

/// Where a turn of the loop can end.
#[derive(Clone, Copy)]
struct Exits {
    /// It makes the thunk after all.
    suspend: Block,
    /// It takes the word for the last cell's tail.
    finish: Block,
}

impl<'a> Lowering<'a> {
    /// Recognises a producer, given what the `let`s from `start` allocate, and the command after them.
    pub(super) fn producer(&self, start: CommandId, members: &Members, next: CommandId) -> Option<Producer<'a>> {
        let plan = self.plan;
        let Command::Jump(target, arguments) = &plan.program[next] else { return None };
        let cell = members.objects.last()?;
        let returns_cell = matches!(arguments[..], [only] if only.var() == Some(cell.var));
        let is_constructor = plan.code(cell.var).is_none();
        let is_small = 2 * members.most_bytes() <= MAX_BATCH_BYTES;
        let is_function = plan.has_return_address(self.function) && !plan.is_thunk(self.function);
        if !(is_function && plan.role(*target) == Role::Return && returns_cell && is_constructor && is_small) {
            return None;
        }

        let mut found = None;
        for (position, &field) in cell.fields.iter().enumerate() {
            let Operand::Var(tail) = field else { continue };
            let is_member = members.objects.iter().any(|object| object.var == tail);
            if !is_member || !plan.updates_itself(tail) || plan.uses(tail) > 1 {
                continue;
            }
            let mut search =
                Search { plan, function: self.function, goal: start, fuel: MAX_SEARCHED_COMMANDS, steps: Vec::new() };
            if search.reaches_goal(plan.body(tail), return_parameter(plan, tail)) {
                // With two tails it is a tree, of which no one path is likely to be read.
                if found.is_some() {
                    return None;
                }
                found = Some(Producer { start, cell: cell.var, tail, position, steps: search.steps });
            }
        }
        found
    }

    /// Lowers the allocation and the return that follows it.
    pub(super) fn lower_producer(&mut self, producer: &Producer, mut members: Members) -> Result<(), Error> {
        let index =
            members.objects.iter().position(|object| object.var == producer.tail).expect("the tail is a member");
        let tail = members.objects.remove(index);
        let turns = MAX_BATCH_BYTES / members.most_bytes();
        self.reserve(producer.start, MAX_BATCH_BYTES + tail.bytes())?;

        // The loop defines variables again, whose present values the rest of the function may need.
        let raw_values = self.raw_values.clone();
        let conditions = self.conditions.clone();

        // Each turn is given the slot in which to put its cell. Nothing collects, so the first can be in the frame.
        let live = self.plan.live(producer.start);
        let first_slot = self.scratch_word();
        let turns = self.word(turns as i64);
        let header = self.builder.create_block();
        self.jump_to_turn(header, &live, first_slot, turns);
        self.builder.switch_to_block(header);
        for &var in &live {
            let value = self.builder.append_block_param(header, self.machine_type(var));
            self.define(var, value);
            self.conditions.remove(&var);
        }
        let slot = self.builder.append_block_param(header, I64);
        let turns = self.builder.append_block_param(header, I64);

        // Make the cell, with no tail yet.
        let placeholder = self.word(0);
        self.define(producer.tail, placeholder);
        self.place_members(&members)?;
        let cell = self.variable(producer.cell);
        self.store(cell, slot, UNTAGGED, 0);
        let tail_offset = displacement(POINTER_TAG, field_word(producer.position));
        let tail_slot = self.builder.ins().iadd_imm_s(cell, i64::from(tail_offset));
        let captured: Vec<Value> = tail.fields.iter().map(|&field| self.operand(field)).collect();

        // Go round.
        let exits = Exits { suspend: self.builder.create_block(), finish: self.builder.create_block() };
        let turns_left = self.builder.ins().iadd_imm_s(turns, -1);
        let is_last = self.is_zero(turns_left);
        self.leave_if(is_last, exits.suspend);
        for &step in &producer.steps {
            self.take_step(step, exits)?;
        }
        self.jump_to_turn(header, &live, tail_slot, turns_left);

        self.builder.switch_to_block(exits.suspend);
        self.suspend(tail, &captured, exits.finish);

        self.builder.switch_to_block(exits.finish);
        let last_tail = self.builder.append_block_param(exits.finish, I64);
        self.store(last_tail, tail_slot, UNTAGGED, 0);
        let first_cell = self.load(first_slot, UNTAGGED, 0);
        self.go_to_local(return_parameter(self.plan, self.function), vec![first_cell])?;

        self.raw_values = raw_values;
        self.conditions = conditions;
        Ok(())
    }

    fn jump_to_turn(&mut self, header: Block, live: &[Var], slot: Value, turns: Value) {
        let mut values: Vec<Value> = live.iter().map(|&var| self.variable(var)).collect();
        values.extend([slot, turns]);
        self.jump(header, &values);
    }

    /// Allocates the thunk, with the values that its free variables had before the steps.
    fn suspend(&mut self, tail: Object, captured: &[Value], finish: Block) {
        let var = tail.var;
        for (&held, &value) in self.plan.free(var).iter().zip(captured) {
            self.define(held, value);
        }
        self.allocate_objects(&[tail]);
        let thunk = self.variable(var);
        self.jump(finish, &[thunk]);
    }

    fn take_step(&mut self, step: Step, exits: Exits) -> Result<(), Error> {
        match step {
            Step::Compute { id, var, primitive, arguments } => {
                if primitive == Primitive::BytesGet8 {
                    let values = self.passed_values(arguments);
                    self.leave_unless_in_literal(values[0], values[1], exits.suspend);
                }
                self.lower_primitive(id, var, primitive, arguments)?;
            }
            Step::Force { thunk, label } => {
                let word = self.operand(thunk.operand);
                let value = if thunk.ready { word } else { self.value_or_leave(word, exits.suspend) };
                self.define_parameters(label, vec![value]);
            }
            Step::Case { scrutinee, arms, taken, result } => {
                let value = self.operand(scrutinee.operand);
                let targets = self.dispatch(scrutinee, value, arms)?;
                for (index, arm) in arms.iter().enumerate() {
                    if let Some(block) = targets.arm_block(index)
                        && index != taken
                    {
                        self.builder.switch_to_block(block);
                        self.leave_loop(arm, result, exits);
                    }
                }
                if let Some(block) = targets.no_arm_block {
                    self.builder.switch_to_block(block);
                    self.jump(exits.suspend, &[]);
                }
                // An earlier arm may hide this one, which is then lowered in a block that nothing reaches.
                let block = targets.arm_block(taken).unwrap_or_else(|| self.builder.create_block());
                self.builder.switch_to_block(block);
                self.unpack(value, &arms[taken].pattern)?;
            }
            Step::Jump { target, arguments } => {
                let values = self.passed_values(arguments);
                if self.plan.role(target) == Role::Dynamic {
                    let closure = self.variable(target);
                    self.load_captured(closure, Captured::Raw);
                    self.load_captured(closure, Captured::Uniform);
                    // A variable that an exit was the first to load would not be there for the steps after it.
                    for &var in self.plan.free(target) {
                        self.variable(var);
                    }
                }
                self.define_parameters(target, values);
            }
        }
        Ok(())
    }

    /// Ends the loop in an arm that leads off the way round. If it only gives or forces a word, that is the tail.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the thunk does for any other command")]
    fn leave_loop(&mut self, arm: &Arm, result: Var, exits: Exits) {
        let tail = match &self.plan.program[arm.body] {
            Command::Jump(target, arguments) if *target == result => arguments.first().copied(),
            Command::Force(thunk, target) if *target == result && self.plan.is_pure() => Some(*thunk),
            _ => None,
        };
        match tail {
            Some(atom) if !atom.var().is_some_and(|var| arm.pattern.fields().contains(&var)) => {
                let word = self.operand(atom.operand);
                self.jump(exits.finish, &[word]);
            }
            _ => self.jump(exits.suspend, &[]),
        }
    }

    /// Leaves for another block unless an index is inside static bytes, which are never written.
    fn leave_unless_in_literal(&mut self, bytes: Value, index: Value, other: Block) {
        let statics = self.data_address(self.unit.statics_symbol, 0);
        let size = self.load(statics, UNTAGGED, 0);
        let offset = self.builder.ins().isub(bytes, statics);
        let is_on_heap = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, offset, size);
        self.leave_if(is_on_heap, other);
        let length = self.load(bytes, POINTER_TAG, LENGTH_WORD);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.leave_if(is_outside, other);
    }
}
