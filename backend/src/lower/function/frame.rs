//! Where each variable is, and the points at which the collector may move objects.
//!
//! Before such a point the live uniform variables are spilled to slots of the frame, and the frame's descriptor says
//! which slots. Each is loaded again when it is next used. One that is still in its slot is not stored a second time.
//! A free variable starts in the function's closure, and stays there until it is used or a collection may come.

use super::Lowering;
use crate::Error;
use crate::closure::Role;
use crate::contract::{
    DESCRIPTOR_WORD, FIRST_SLOT_WORD, NURSERY_END, POINTER_TAG, ROOM, SUBJECT_SLOT, THUNK_FRAME, UPDATE_SITE,
    WORD_BYTES,
};
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Signature, StackSlot, StackSlotData, StackSlotKind, Value};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, CommandId, Operand, Var};
use rustc_hash::FxHashMap;

/// The most uniform variables that stay in registers past a call that is seldom made. There are about this many
/// registers, so any more would be spilled anyway.
const MAX_HELD: usize = 12;

/// Where a uniform variable is: in a register, in a slot, in both, or else still in the closure.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Its value, unless a collection may have happened since that was computed.
    register: Option<Value>,
    /// The number of its slot, if it has been spilled.
    slot: Option<u32>,
    unloaded: Option<ClosureWord>,
}

/// A word of the function's own closure. The collector does not update this pointer.
#[derive(Clone, Copy)]
pub(super) struct ClosureWord {
    pub(super) closure: Value,
    pub(super) index: u64,
}

/// What is known on the way from the start of a function or a label to the current point.
#[derive(Clone)]
pub(super) struct Path {
    places: FxHashMap<Var, Place>,
    /// The doubles. No register keeps one across a call, so a call that is seldom made saves and loads them itself.
    /// Otherwise Cranelift would keep them in memory on the fast path too.
    doubles: FxHashMap<Var, Value>,
    /// The variable of a `lazy` type that was last found to hold a value, and not a pointer to a thunk.
    pub(super) evaluated: Option<Var>,
    /// The bytes that may be allocated without another heap check.
    room: u64,
    /// The continuation or thunk whose body the current point is in.
    pub(super) code: Var,
}

impl Path {
    pub(super) fn new(code: Var) -> Self {
        Self { places: FxHashMap::default(), doubles: FxHashMap::default(), evaluated: None, room: 0, code }
    }
}

/// The state before a call that is seldom made and may collect. The fast path, which skips the call, keeps its
/// variables in registers, so the slow path must load them again before the two meet.
pub(super) struct Detour {
    before: Path,
    /// The uniform variables that are in registers.
    held: Vec<Var>,
    /// The doubles that the slow path saves.
    doubles: Vec<Var>,
    /// The values of both, which the fast path passes to the block where the two meet.
    pub(super) held_values: Vec<Value>,
}

/// The offset in the frame of a word.
fn frame_offset(word: u64) -> i32 {
    (WORD_BYTES * word) as i32
}

fn slot_word(slot: u32) -> u64 {
    FIRST_SLOT_WORD + u64::from(slot)
}

/// Variables and operands.
impl Lowering<'_> {
    /// Gives a variable its value. A raw one is converted to its machine type.
    pub(super) fn define(&mut self, var: Var, value: Value) {
        if self.is_uniform(var) {
            self.path.places.insert(var, Place { register: Some(value), ..Place::default() });
        } else {
            let value = self.convert(value, self.machine_type(var));
            if self.plan.is_single(var) {
                self.singles.insert(value);
            }
            let values = if self.is_double(var) { &mut self.path.doubles } else { &mut self.raw_values };
            values.insert(var, value);
        }
    }

    /// Says where a uniform variable can be loaded from, if it turns out to be needed.
    pub(super) fn define_unloaded(&mut self, var: Var, word: ClosureWord) {
        self.path.places.insert(var, Place { unloaded: Some(word), ..Place::default() });
    }

    /// The value of an operand that is passed at run time, in its machine type.
    pub(super) fn operand(&mut self, operand: Operand) -> Value {
        debug_assert!(self.plan.is_passed(operand));
        if let Operand::Var(var) = operand
            && self.plan.role(var) == Role::Dynamic
        {
            if self.is_uniform(var) {
                return self.uniform_value(var);
            }
            return if self.is_double(var) { self.path.doubles[&var] } else { self.raw_values[&var] };
        }
        if let Operand::F64(bits) = operand {
            return self.builder.ins().f64const(f64::from_bits(bits));
        }
        let constant = self.unit.statics.constant(self.plan.program, operand);
        self.constant(constant)
    }

    pub(super) fn is_double(&self, var: Var) -> bool {
        self.machine_type(var) == F64
    }

    pub(super) fn variable(&mut self, var: Var) -> Value {
        self.operand(Operand::Var(var))
    }

    /// The values of some atoms, leaving out those that are not passed at run time.
    pub(super) fn passed_values(&mut self, atoms: &[Atom]) -> Vec<Value> {
        let mut values = Vec::with_capacity(atoms.len());
        for atom in atoms {
            if self.plan.is_passed(atom.operand) {
                values.push(self.operand(atom.operand));
            }
        }
        values
    }

    fn uniform_value(&mut self, var: Var) -> Value {
        let place = self.path.places[&var];
        if let Some(value) = place.register {
            return value;
        }
        let value = match place.unloaded {
            Some(ClosureWord { closure, index }) => self.load(closure, POINTER_TAG, index),
            None => self.load_from_frame(slot_word(place.slot.expect("a variable that is nowhere else is in a slot"))),
        };
        self.path.places.insert(var, Place { register: Some(value), slot: place.slot, unloaded: None });
        value
    }

    /// The frame, grown to have a word at this index. It is the function's only stack slot, and no call passes
    /// anything on the stack, so Cranelift puts it at the stack pointer, where the runtime looks for it.
    fn frame_with(&mut self, word: u64) -> StackSlot {
        let frame = *self.frame.get_or_insert_with(|| {
            let alignment_bits = WORD_BYTES.ilog2() as u8;
            self.builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, alignment_bits))
        });
        let data = &mut self.builder.func.sized_stack_slots[frame];
        data.size = data.size.max(frame_offset(word + 1) as u32);
        frame
    }
}

/// Calls that may collect.
impl Lowering<'_> {
    /// Forgets the uniform variables that are not live, which frees their slots. Gives the others: the roots.
    pub(super) fn retain_live_roots(&mut self, live: &[Var]) -> Vec<Var> {
        let roots: Vec<Var> = live.iter().copied().filter(|&var| self.is_uniform(var)).collect();
        self.path.places = roots.iter().map(|&var| (var, self.path.places[&var])).collect();
        self.path.doubles = live.iter().filter_map(|&var| Some((var, *self.path.doubles.get(&var)?))).collect();
        roots
    }

    /// Readies the frame for a call that may collect, after which the code of `resumes_in` runs.
    pub(super) fn spill(&mut self, roots: &[Var], resumes_in: Var) {
        debug_assert_eq!(roots.len(), self.path.places.len(), "a variable that is not a root would go stale");
        let mut taken: Vec<u32> = roots.iter().filter_map(|root| self.path.places[root].slot).collect();
        let mut slots = Vec::with_capacity(roots.len() + 1);
        if self.updates_thunk {
            taken.push(SUBJECT_SLOT);
            slots.push(SUBJECT_SLOT);
        }
        taken.sort_unstable();

        // Give each root that has no slot the lowest that is free.
        let mut free_slots = (0..).filter(|slot| taken.binary_search(slot).is_err());
        for &root in roots {
            let slot = match self.path.places[&root].slot {
                Some(slot) => slot,
                None => {
                    let slot = free_slots.next().expect("there is no end to the slots");
                    let value = self.uniform_value(root);
                    self.store_in_frame(value, slot_word(slot));
                    slot
                }
            };
            self.path.places.insert(root, Place { slot: Some(slot), ..Place::default() });
            slots.push(slot);
        }
        slots.sort_unstable();

        let node = self.unit.references.node_of_code(resumes_in);
        let site = self.unit.sites.descriptor(node, &slots);
        self.describe_frame(site);

        // The callee may use up the room.
        self.path.room = 0;
    }

    /// The same for all the variables that have a place, before a call after which the current code goes on.
    pub(super) fn spill_all(&mut self) {
        let mut roots: Vec<Var> = self.path.places.keys().copied().collect();
        roots.sort_unstable();
        self.spill(&roots, self.path.code);
    }

    /// Readies the frame of a thunk for the call whose result it is updated with.
    pub(super) fn describe_last_call(&mut self) {
        self.describe_frame(UPDATE_SITE);
    }

    fn describe_frame(&mut self, site: u32) {
        let descriptor = if self.updates_thunk { site | THUNK_FRAME } else { site };
        let descriptor = self.builder.ins().iconst(I32, i64::from(descriptor));
        self.store_in_frame(descriptor, DESCRIPTOR_WORD);
    }

    /// Keeps the thunk that the function will update in its slot.
    pub(super) fn store_subject(&mut self, subject: Value) {
        self.store_in_frame(subject, slot_word(SUBJECT_SLOT));
    }

    pub(super) fn load_subject(&mut self) -> Value {
        self.load_from_frame(slot_word(SUBJECT_SLOT))
    }

    /// The address of a word that is free until the next call.
    pub(super) fn scratch_word(&mut self) -> Value {
        let frame = self.frame_with(DESCRIPTOR_WORD);
        self.builder.ins().stack_addr(I64, frame, frame_offset(DESCRIPTOR_WORD))
    }

    fn load_from_frame(&mut self, word: u64) -> Value {
        let frame = self.frame_with(word);
        self.builder.ins().stack_load(I64, I64, frame, frame_offset(word))
    }

    fn store_in_frame(&mut self, value: Value, word: u64) {
        let frame = self.frame_with(word);
        self.builder.ins().stack_store(I64, value, frame, frame_offset(word));
    }

    /// Notes the state before the branch to a call that is seldom made, for [`end_detour`](Self::end_detour).
    pub(super) fn begin_detour(&mut self, roots: &[Var]) -> Detour {
        // The slow path may move the closure.
        debug_assert_eq!(roots.len(), self.path.places.len(), "a variable that is not a root would go stale");
        for &root in roots {
            if self.path.places[&root].unloaded.is_some() {
                self.uniform_value(root);
            }
        }

        // Too many roots are spilled here, once, since otherwise the slow path of every such call would store them all.
        let in_registers = roots.iter().filter(|root| self.path.places[root].register.is_some()).count();
        if in_registers > MAX_HELD {
            self.spill(roots, self.path.code);
        }

        let mut detour =
            Detour { before: self.path.clone(), held: Vec::new(), doubles: Vec::new(), held_values: Vec::new() };
        for &root in roots {
            if let Some(value) = self.path.places[&root].register {
                detour.held.push(root);
                detour.held_values.push(value);
            }
        }
        detour
    }

    /// Adds the doubles to what a detour holds, if they are few. It follows `retain_live_roots`.
    pub(super) fn hold_doubles(&mut self, detour: &mut Detour) {
        if self.path.doubles.len() > MAX_HELD {
            return;
        }
        detour.doubles = self.path.doubles.keys().copied().collect();
        detour.doubles.sort_unstable();
        for &var in &detour.doubles {
            let value = self.convert(self.path.doubles[&var], self.input_type(var));
            detour.held_values.push(value);
        }
    }

    /// The first word of the frame after the slots that are in use.
    fn first_free_word(&self) -> u64 {
        let last_slot = self.path.places.values().filter_map(|place| place.slot).fold(SUBJECT_SLOT, u32::max);
        slot_word(last_slot) + 1
    }

    /// Stores the doubles that a detour holds. It follows `spill`, and `end_detour` loads them again.
    pub(super) fn save_doubles(&mut self, detour: &Detour) {
        for (word, &value) in (self.first_free_word()..).zip(&detour.held_values[detour.held.len()..]) {
            self.store_in_frame(value, word);
        }
    }

    /// Ends the slow path of a call to compiled code, which may have used up the room.
    pub(super) fn end_detour(&mut self, detour: Detour, done: Block, results: &[Value]) {
        self.end_detour_keeping_room(detour, done, results);
        self.path.room = 0;
    }

    /// Ends the slow path, and goes on in the block where it meets the fast one. That block takes the held variables
    /// and then the results, for each of which the caller adds a parameter.
    pub(super) fn end_detour_keeping_room(&mut self, detour: Detour, done: Block, results: &[Value]) {
        let mut values: Vec<Value> = detour.held.iter().map(|&var| self.variable(var)).collect();
        for (word, &var) in (self.first_free_word()..).zip(&detour.doubles) {
            let frame = self.frame_with(word);
            let ty = self.input_type(var);
            values.push(self.builder.ins().stack_load(I64, ty, frame, frame_offset(word)));
        }
        values.extend(results);
        self.jump(done, &values);
        self.builder.switch_to_block(done);

        // The fast path has not made the slow one's spills.
        self.path = detour.before;
        for var in detour.held {
            let value = self.builder.append_block_param(done, I64);
            let place = self.path.places.get_mut(&var).expect("a held variable has a place");
            place.register = Some(value);
        }
        for var in detour.doubles {
            let value = self.builder.append_block_param(done, self.input_type(var));
            self.define(var, value);
        }
    }

    /// Makes sure that a command can allocate this many bytes, with a heap check unless an earlier one covers them.
    pub(super) fn reserve(&mut self, id: CommandId, bytes: u64) -> Result<(), Error> {
        if bytes >= ROOM {
            return Err(Error::cannot_generate(format!("one group of bindings may take at most {ROOM} bytes")));
        }
        if self.path.room <= bytes {
            self.check_heap(id)?;
        }
        self.path.room -= bytes;
        Ok(())
    }

    /// Collects before a command if the nursery is full.
    fn check_heap(&mut self, id: CommandId) -> Result<(), Error> {
        let roots = self.retain_live_roots(&self.plan.live(id));
        let detour = self.begin_detour(&roots);
        let blocks = self.slow_path();
        let pointer = self.allocation_pointer();
        let is_full = self.masked(pointer, NURSERY_END);
        self.branch_to_slow_path(is_full, blocks, &detour.held_values);

        self.builder.switch_to_block(blocks.slow);
        self.spill(&roots, self.path.code);
        let collect = self.runtime_callee("kontra_collect", &Signature::new(CallConv::PreserveAll))?;
        self.builder.ins().call(collect, &[]);
        self.end_detour(detour, blocks.done, &[]);

        self.path.room = ROOM;
        Ok(())
    }
}
