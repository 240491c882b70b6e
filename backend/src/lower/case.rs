//! Lowers `case`.

use super::{Lowered, Lowering};
use crate::layout::{EXTRA_SHIFT, POINTER_TAG};
use crate::plan::Role;
use crate::shape::{Shape, immediate, representation};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, condcodes::IntCC, types::*};
use cranelift_frontend::Switch;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Arm, Atom, Command, CommandId, ConstructorId, Operand, Pattern, Representation, Var};
use rustc_hash::FxHashMap;

/// How many bindings an error path is expected to have.
const MAX_FAILURE: usize = 8;

impl Lowering<'_, '_> {
    /// Gives the last arm's body, which the caller lowers.
    pub(super) fn case(&mut self, scrutinee: Atom, arms: &[Arm]) -> Lowered<Option<CommandId>> {
        let program = self.plan.program;
        let arms = &arms[..arms.iter().position(|arm| arm.pattern == Pattern::Default).map_or(arms.len(), |at| at + 1)];
        match arms {
            [] => return self.stop("no_arm").map(|()| None),
            [Arm { pattern: Pattern::Default, body, .. }] => return Ok(Some(*body)),
            _ => {}
        }
        let value = self.operand(scrutinee.operand);
        if let Pattern::Constructor(constructor, _) = arms[0].pattern
            && program.siblings(constructor).len() == 1
        {
            return self.unpack(value, &arms[0].pattern).map(|()| Some(arms[0].body));
        }
        if let Some(next) = self.receives_tag(arms) {
            let tag = self.builder.ins().ushr_imm_u(value, 2);
            return Ok(self.resume(next, vec![tag]));
        }
        // The first arm for each key wins. A block is made when something first leads to it.
        let mut targets =
            Targets { blocks: vec![None; arms.len() + 1], keys: FxHashMap::default(), default: arms.len() };
        for (index, arm) in arms.iter().enumerate().rev() {
            match arm.pattern {
                Pattern::Constructor(constructor, _) => _ = targets.keys.insert(program[constructor].tag.into(), index),
                Pattern::Int(n) | Pattern::I64(n) => _ = targets.keys.insert(n, index),
                _ => targets.default = index,
            }
        }
        match arms[0].pattern {
            Pattern::Constructor(constructor, _) => self.dispatch(value, constructor, &mut targets),
            _ => self.dispatch_on_number(scrutinee, value, &mut targets)?,
        }
        let mut reached: Vec<_> =
            targets.blocks.into_iter().enumerate().filter_map(|(at, block)| Some((arms.get(at), block?))).collect();
        reached.sort_by_key(|(arm, _)| arm.is_some());
        let (count, path) = (reached.len(), self.path.clone());
        for (index, (arm, block)) in reached.into_iter().enumerate() {
            self.builder.switch_to_block(block);
            let Some(arm) = arm else {
                self.builder.set_cold_block(block);
                self.stop("no_arm")?;
                continue;
            };
            if self.is_failure(arm.body) {
                self.builder.set_cold_block(block);
            }
            self.path = path.clone();
            self.unpack(value, &arm.pattern)?;
            if index + 1 == count {
                return Ok(Some(arm.body));
            }
            ensure_sufficient_stack(|| self.command(arm.body))?;
        }
        Ok(None)
    }

    /// The label to which each arm only passes its constructor's number, if the type is an enumeration.
    fn receives_tag(&self, arms: &[Arm]) -> Option<Var> {
        let program = self.plan.program;
        let (&Command::Jump(next, _), &Pattern::Constructor(first, _)) = (&program[arms[0].body], &arms[0].pattern)
        else {
            return None;
        };
        let passes_tag = |(arm, &constructor): (&Arm, &ConstructorId)| {
            let tag = Operand::I64(program[constructor].tag.into());
            arm.pattern == Pattern::Constructor(constructor, Vec::new())
                && program[arm.body] == Command::Jump(next, vec![tag.into()])
        };
        let is_whole =
            arms.len() == program.siblings(first).len() && arms.iter().zip(program.siblings(first)).all(passes_tag);
        (is_whole && matches!(self.plan.roles[next], Role::Label | Role::Return)).then_some(next)
    }

    /// Whether a short command ends in a `raise`, or in a call that is not expected back.
    fn is_failure(&self, id: CommandId) -> bool {
        let program = self.plan.program;
        let is_end = |id: CommandId| {
            matches!(&program[id], Command::Raise(_))
                || matches!(&program[id], Command::Case(_, arms) if arms.is_empty())
        };
        let mut spine = program.spine(id).take(MAX_FAILURE);
        spine.any(|id| {
            is_end(id)
                || program[id]
                    .bindings()
                    .iter()
                    .filter_map(|binding| binding.value.code())
                    .any(|(_, body)| is_end(body))
        })
    }

    fn target(&mut self, targets: &mut Targets, key: Option<i64>) -> Block {
        let arm = key.and_then(|key| targets.keys.get(&key).copied()).unwrap_or(targets.default);
        *targets.blocks[arm].get_or_insert_with(|| self.builder.create_block())
    }

    fn dispatch(&mut self, value: Value, constructor: ConstructorId, targets: &mut Targets) {
        let program = self.plan.program;
        let is_immediate =
            |&tag: &i64| matches!(Shape::of(program, program.siblings(constructor)[tag as usize]), Shape::Immediate(_));
        let (immediates, objects): (Vec<_>, Vec<_>) =
            (0..program.siblings(constructor).len() as i64).partition(is_immediate);
        let for_objects = (!immediates.is_empty() && !objects.is_empty()).then(|| self.builder.create_block());
        if let Some(block) = for_objects {
            let is_object = self.masked(value, POINTER_TAG);
            self.leave_if(is_object, block);
        }
        self.choose(&immediates, targets, |this| this.builder.ins().ushr_imm_u(value, 2));
        if let Some(block) = for_objects {
            self.builder.switch_to_block(block);
        }
        let offset = EXTRA_SHIFT as i32 / 8 - POINTER_TAG as i32;
        self.choose(&objects, targets, |this| this.builder.ins().uload16(I32, MemFlagsData::trusted(), value, offset));
    }

    /// Goes to the arm for a tag that is known to be one of `tags`.
    fn choose(&mut self, tags: &[i64], targets: &mut Targets, tag: impl FnOnce(&mut Self) -> Value) {
        let Some(&last) = tags.last() else { return };
        let uncovered = tags.iter().copied().find(|tag| !targets.keys.contains_key(tag));
        let otherwise = self.target(targets, Some(uncovered.unwrap_or(last)));
        let entries: Vec<_> = tags
            .iter()
            .map(|&tag| (tag, self.target(targets, Some(tag))))
            .filter(|&(_, block)| block != otherwise)
            .collect();
        if entries.is_empty() {
            return self.jump(otherwise, &[]);
        }
        let tag = tag(self);
        self.switch(tag, &entries, otherwise);
    }

    /// A few comparisons are predicted better than a table.
    fn switch(&mut self, value: Value, entries: &[(i64, Block)], otherwise: Block) {
        if entries.len() > 4 {
            let mut switch = Switch::new();
            entries.iter().for_each(|&(key, block)| switch.set_entry((key as u64).into(), block));
            return switch.emit(&mut self.builder, value, otherwise);
        }
        for &(key, block) in entries {
            let fits = self.builder.ins().icmp_imm_s(IntCC::Equal, value, key);
            self.leave_if(fits, block);
        }
        self.jump(otherwise, &[]);
    }

    fn dispatch_on_number(&mut self, scrutinee: Atom, value: Value, targets: &mut Targets) -> Lowered {
        if let Some(&condition) = scrutinee.var().and_then(|var| self.conditions.get(&var)) {
            let (yes, no) = (self.target(targets, Some(1)), self.target(targets, Some(0)));
            self.builder.ins().brif(condition, yes, &[], no, &[]);
            return Ok(());
        }
        let is_raw = representation(self.plan.program, scrutinee.operand) == Representation::I64;
        let (mut keys, mut entries) = (Vec::from_iter(targets.keys.keys().copied()), Vec::new());
        keys.sort_unstable();
        for key in keys {
            let block = self.target(targets, Some(key));
            if let Some(word) = if is_raw { Some(key) } else { immediate(key) } {
                entries.push((word, block));
            } else {
                let big = self.operand(Operand::Int(key));
                let fits = self.compare(IntCC::Equal, value, big)?;
                self.leave_if(fits, block);
            }
        }
        let otherwise = self.target(targets, None);
        self.switch(value, &entries, otherwise);
        Ok(())
    }

    fn unpack(&mut self, value: Value, pattern: &Pattern) -> Lowered {
        let Pattern::Constructor(constructor, fields) = pattern else { return Ok(()) };
        match Shape::of(self.plan.program, *constructor) {
            Shape::Wrapper(field) if self.plan.uses[fields[field]] > 0 => {
                let (small, is_object) = (self.builder.ins().sshr_imm_u(value, 2), self.masked(value, POINTER_TAG));
                let n = self.unless(is_object, small, |this| Ok(this.load(value, POINTER_TAG, 1)))?;
                self.define(fields[field], n);
            }
            Shape::Object(_, order) => {
                for (index, var) in order.into_iter().map(|field| fields[field]).enumerate() {
                    if self.plan.uses[var] > 0 {
                        let (ty, offset) = (self.machine_type(var), 8 + 8 * index as i32 - POINTER_TAG as i32);
                        let field = self.builder.ins().load(ty, MemFlagsData::trusted(), value, offset);
                        self.define(var, field);
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

struct Targets {
    /// One for each arm, and a last for when none fits.
    blocks: Vec<Option<Block>>,
    keys: FxHashMap<i64, usize>,
    default: usize,
}
