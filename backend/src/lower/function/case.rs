//! Lowers `case`.

use super::select::Selection;
use super::{Lowering, Next};
use crate::Error;
use crate::contract::{FIRST_FIELD_WORD, HEADER_WORD, Header, POINTER_TAG, TAG_BITS, displacement};
use crate::shape::{Shape, field_word, immediate, representation};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::{FunctionBuilder, Switch};
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Arm, Atom, Command, CommandId, ConstructorId, Operand, Pattern, Program, Representation, Var};
use rustc_hash::FxHashMap;

/// How many commands of an arm are searched for a failure. One that only reports an error has few, and the bound keeps
/// nested `case`s from taking quadratic time.
const MAX_FAILURE_COMMANDS: usize = 8;
/// Up to this many keys are tested one by one, because a few branches are predicted better than a table.
const MAX_COMPARISONS: usize = 4;

/// Which arm each key leads to. A key is a constructor's tag or a literal number.
///
/// A block is made when something first leads to it, so an arm that cannot be reached is never lowered.
pub(super) struct Targets {
    arm_for_key: FxHashMap<i64, usize>,
    default_arm: Option<usize>,
    arm_blocks: Vec<Option<Block>>,
    /// The block that stops the program because no arm fits.
    pub(super) no_arm_block: Option<Block>,
}

impl Targets {
    fn new(program: &Program, arms: &[Arm]) -> Self {
        let mut arm_for_key = FxHashMap::default();
        let mut default_arm = None;
        for (index, arm) in arms.iter().enumerate() {
            let key = match &arm.pattern {
                Pattern::Constructor(constructor, _) => i64::from(program[*constructor].tag),
                Pattern::Int(number) | Pattern::I64(number) => *number,
                Pattern::Default => {
                    default_arm = Some(index);
                    break;
                }
                other => unknown_variant(other),
            };
            // The first arm for each key wins.
            arm_for_key.entry(key).or_insert(index);
        }
        Self { arm_for_key, default_arm, arm_blocks: vec![None; arms.len()], no_arm_block: None }
    }

    /// The block of an arm, unless nothing leads there.
    pub(super) fn arm_block(&self, arm: usize) -> Option<Block> {
        self.arm_blocks[arm]
    }

    fn block_for_key(&mut self, builder: &mut FunctionBuilder, key: i64) -> Block {
        match self.arm_for_key.get(&key) {
            Some(&arm) => *self.arm_blocks[arm].get_or_insert_with(|| builder.create_block()),
            None => self.default_block(builder),
        }
    }

    /// The block for a key that no arm names.
    fn default_block(&mut self, builder: &mut FunctionBuilder) -> Block {
        let block = match self.default_arm {
            Some(arm) => &mut self.arm_blocks[arm],
            None => &mut self.no_arm_block,
        };
        *block.get_or_insert_with(|| builder.create_block())
    }
}

/// A block to go to if a value equals a number.
#[derive(Clone, Copy)]
struct Branch {
    number: i64,
    block: Block,
}

/// Where a constructor's tag is found.
#[derive(Clone, Copy)]
enum TagPlace {
    InImmediate,
    /// In the header, and small enough that one load of 16 bits gives it.
    InHeader,
    /// In the header, where it may take all of `extra`.
    WideInHeader,
}

impl Lowering<'_> {
    pub(super) fn lower_case(&mut self, scrutinee: Atom, arms: &[Arm]) -> Result<Next, Error> {
        let program = self.plan.program;
        let arms = match arms.iter().position(|arm| arm.pattern == Pattern::Default) {
            Some(default) => &arms[..=default],
            None => arms,
        };

        // Some `case`s need no branch.
        let Some(first) = arms.first() else {
            self.call_fatal("kontra_no_arm")?;
            return Ok(Next::Done);
        };
        if first.pattern == Pattern::Default {
            return Ok(Next::Command(first.body));
        }
        let value = self.operand(scrutinee.operand);
        if let Pattern::Constructor(constructor, _) = first.pattern
            && program.siblings(constructor).len() == 1
        {
            self.unpack(value, &first.pattern)?;
            return Ok(Next::Command(first.body));
        }
        if let Some(local) = self.receiver_of_tag(arms) {
            let tag = self.read_tag(value, TagPlace::InImmediate);
            return self.go_to_local(local, vec![tag]);
        }
        if let Some(selection) = Selection::of(program, arms) {
            return self.lower_selection(scrutinee.operand, &selection);
        }

        let targets = self.dispatch(scrutinee, value, arms)?;
        self.lower_arms(value, arms, &targets)
    }

    /// Ends the block with a branch to the arm that the scrutinee's value fits. There must be an arm.
    pub(super) fn dispatch(&mut self, scrutinee: Atom, value: Value, arms: &[Arm]) -> Result<Targets, Error> {
        let program = self.plan.program;
        let mut targets = Targets::new(program, arms);
        if let Pattern::Constructor(constructor, _) = arms[0].pattern {
            self.dispatch_on_constructor(value, program.siblings(constructor), &mut targets);
        } else {
            self.dispatch_on_number(scrutinee, value, &mut targets)?;
        }
        Ok(targets)
    }

    /// Lowers the arms that can be reached. The body of the last is left to the caller.
    fn lower_arms(&mut self, value: Value, arms: &[Arm], targets: &Targets) -> Result<Next, Error> {
        if let Some(block) = targets.no_arm_block {
            self.builder.switch_to_block(block);
            self.builder.set_cold_block(block);
            self.call_fatal("kontra_no_arm")?;
        }

        let Some(last) = targets.arm_blocks.iter().rposition(Option::is_some) else { return Ok(Next::Done) };
        for (index, arm) in arms[..=last].iter().enumerate() {
            let Some(block) = targets.arm_blocks[index] else { continue };
            self.builder.switch_to_block(block);
            if is_failure(self.plan.program, arm.body) {
                self.builder.set_cold_block(block);
            }
            if index < last {
                // Each arm starts from what was known at the branch.
                let at_branch = self.path.clone();
                self.unpack(value, &arm.pattern)?;
                ensure_sufficient_stack(|| self.lower_command(arm.body))?;
                self.path = at_branch;
            }
        }
        self.unpack(value, &arms[last].pattern)?;
        Ok(Next::Command(arms[last].body))
    }

    /// Recognises `case x of { A -> j(0i64) | B -> j(1i64) | … }` on a whole enumeration, and gives `j` if that is a
    /// label or the return address.
    fn receiver_of_tag(&self, arms: &[Arm]) -> Option<Var> {
        let program = self.plan.program;
        let Pattern::Constructor(first, _) = arms[0].pattern else { return None };
        let Command::Jump(receiver, _) = program[arms[0].body] else { return None };
        let constructors = program.siblings(first);
        if arms.len() != constructors.len() || !self.plan.role(receiver).is_local() {
            return None;
        }
        for (arm, &constructor) in arms.iter().zip(constructors) {
            let Command::Jump(target, arguments) = &program[arm.body] else { return None };
            let tag = Atom::from(Operand::I64(program[constructor].tag.into()));
            let passes_tag = *target == receiver && arguments[..] == [tag];
            if !passes_tag || arm.pattern != Pattern::Constructor(constructor, Vec::new()) {
                return None;
            }
        }
        Some(receiver)
    }

    /// Branches on which of a type's constructors a value is.
    fn dispatch_on_constructor(&mut self, value: Value, constructors: &[ConstructorId], targets: &mut Targets) {
        let program = self.plan.program;
        let mut immediates = Vec::new();
        let mut objects = Vec::new();
        for &constructor in constructors {
            let tag = i64::from(program[constructor].tag);
            match Shape::of(program, constructor) {
                Shape::Immediate(_) => immediates.push(tag),
                // A wrapper is its type's only constructor, so nothing will be tested.
                Shape::Object { .. } | Shape::Wrapper { .. } => objects.push(tag),
            }
        }

        let is_wide = objects.iter().any(|&tag| u16::try_from(tag).is_err());
        let in_header = if is_wide { TagPlace::WideInHeader } else { TagPlace::InHeader };
        if objects.is_empty() {
            self.dispatch_on_tag(value, TagPlace::InImmediate, &immediates, targets);
        } else if immediates.is_empty() {
            self.dispatch_on_tag(value, in_header, &objects, targets);
        } else {
            let for_objects = self.builder.create_block();
            let is_object = self.masked(value, POINTER_TAG);
            self.leave_if(is_object, for_objects);
            self.dispatch_on_tag(value, TagPlace::InImmediate, &immediates, targets);
            self.builder.switch_to_block(for_objects);
            self.dispatch_on_tag(value, in_header, &objects, targets);
        }
    }

    /// Branches on a constructor's tag, which is known to be one of `tags`.
    fn dispatch_on_tag(&mut self, value: Value, place: TagPlace, tags: &[i64], targets: &mut Targets) {
        // One target needs no test. It is the default, if some tag leads there, and otherwise that of the last tag.
        let unnamed = tags.iter().find(|tag| !targets.arm_for_key.contains_key(tag));
        let untested = *unnamed.or(tags.last()).expect("there is a tag");
        let otherwise = targets.block_for_key(&mut self.builder, untested);

        let mut branches = Vec::new();
        for &tag in tags {
            let block = targets.block_for_key(&mut self.builder, tag);
            if block != otherwise {
                branches.push(Branch { number: tag, block });
            }
        }
        if branches.is_empty() {
            self.jump(otherwise, &[]);
        } else if matches!(place, TagPlace::InImmediate) && branches.len() <= MAX_COMPARISONS {
            // Comparing the word itself saves a shift.
            for branch in &mut branches {
                branch.number <<= TAG_BITS;
            }
            self.switch(value, &branches, otherwise);
        } else {
            // A table takes an index of 32 bits, and a wider one would be tested first.
            let mut tag = self.read_tag(value, place);
            if !matches!(place, TagPlace::InHeader) {
                tag = self.builder.ins().ireduce(I32, tag);
            }
            self.switch(tag, &branches, otherwise);
        }
    }

    fn read_tag(&mut self, value: Value, place: TagPlace) -> Value {
        match place {
            TagPlace::InImmediate => self.builder.ins().ushr_imm_u(value, i64::from(TAG_BITS)),
            TagPlace::InHeader => {
                let offset = displacement(POINTER_TAG, HEADER_WORD) + Header::EXTRA_BYTE;
                self.builder.ins().uload16(I32, MemFlagsData::trusted(), value, offset)
            }
            TagPlace::WideInHeader => {
                let header = self.load(value, POINTER_TAG, HEADER_WORD);
                self.builder.ins().ushr_imm_u(header, i64::from(Header::EXTRA_BYTE) * i64::from(u8::BITS))
            }
        }
    }

    /// Branches on an `int` or a raw integer.
    fn dispatch_on_number(&mut self, scrutinee: Atom, value: Value, targets: &mut Targets) -> Result<(), Error> {
        // The result of a comparison is 1 or 0, so the branch can use the comparison itself.
        if let Some(var) = scrutinee.var()
            && let Some(&condition) = self.conditions.get(&var)
        {
            let if_true = targets.block_for_key(&mut self.builder, 1);
            let if_false = targets.block_for_key(&mut self.builder, 0);
            self.builder.ins().brif(condition, if_true, &[], if_false, &[]);
            return Ok(());
        }

        let is_raw = representation(self.plan.program, scrutinee.operand) == Representation::I64;
        let mut keys: Vec<i64> = targets.arm_for_key.keys().copied().collect();
        keys.sort_unstable();
        let mut branches = Vec::new();
        for key in keys {
            let block = targets.block_for_key(&mut self.builder, key);
            let word = if is_raw { Some(key) } else { immediate(key) };
            if let Some(number) = word {
                branches.push(Branch { number, block });
            } else {
                // An `int` that is too large for an immediate is an object, and its address says nothing.
                let is_equal = self.equals_big_literal(value, key)?;
                self.leave_if(is_equal, block);
            }
        }
        let otherwise = targets.default_block(&mut self.builder);
        self.switch(value, &branches, otherwise);
        Ok(())
    }

    fn switch(&mut self, value: Value, branches: &[Branch], otherwise: Block) {
        if branches.len() > MAX_COMPARISONS {
            let mut switch = Switch::new();
            for branch in branches {
                switch.set_entry(u128::from(branch.number as u64), branch.block);
            }
            switch.emit(&mut self.builder, value, otherwise);
            return;
        }
        for branch in branches {
            let is_equal = self.builder.ins().icmp_imm_s(IntCC::Equal, value, branch.number);
            self.leave_if(is_equal, branch.block);
        }
        self.jump(otherwise, &[]);
    }

    /// Defines the variables of a pattern that a value fits, apart from those that nothing uses.
    pub(super) fn unpack(&mut self, value: Value, pattern: &Pattern) -> Result<(), Error> {
        let Pattern::Constructor(constructor, variables) = pattern else { return Ok(()) };
        match Shape::of(self.plan.program, *constructor) {
            Shape::Immediate(_) => {}
            Shape::Wrapper { field } => {
                if self.plan.uses(variables[field]) > 0 {
                    let integer = self.unwrap_integer(value)?;
                    self.define(variables[field], integer);
                }
            }
            Shape::Object { fields, .. } => {
                for (position, field) in fields.into_iter().enumerate() {
                    let var = variables[field];
                    if self.plan.uses(var) > 0 {
                        let ty = self.machine_type(var);
                        let offset = displacement(POINTER_TAG, field_word(position));
                        let loaded = self.builder.ins().load(ty, MemFlagsData::trusted(), value, offset);
                        if ty.is_float() {
                            self.keep_load_apart();
                        }
                        self.define(var, loaded);
                    }
                }
            }
        }
        Ok(())
    }

    /// The raw integer in a value whose shape is [`Shape::Wrapper`].
    fn unwrap_integer(&mut self, value: Value) -> Result<Value, Error> {
        let small = self.untag_integer(value);
        let is_object = self.masked(value, POINTER_TAG);
        self.fast_unless(small, is_object, |this| Ok(this.load(value, POINTER_TAG, FIRST_FIELD_WORD)))
    }
}

/// Whether a short command ends in a `raise`, or in a call that is not expected to return. Such a call is recognised by
/// its return point, which does nothing but fail.
fn is_failure(program: &Program, start: CommandId) -> bool {
    let fails = |id: CommandId| matches!(program[id], Command::Raise(_)) || program[id].is_unreachable();
    for id in program.spine(start).take(MAX_FAILURE_COMMANDS) {
        let mut definitions = program[id].bindings().iter().filter_map(|binding| binding.value.code());
        if fails(id) || definitions.any(|(_, body)| fails(body)) {
            return true;
        }
    }
    false
}
