//! Where each pointer is, and the points at which the collector may move it.
//!
//! Before such a point the live pointers go to slots of the frame, and the frame's descriptor says which. They come
//! back one by one, when they are next used, and one that is still in its slot is not stored again.

use super::emit::block_arguments;
use super::{Lowered, Lowering};
use crate::layout::{NURSERY_END, ROOM};
use crate::plan::Role;
use crate::shape::is_erased;
use crate::unit::signature;
use cranelift_codegen::ir::{self, Block, InstBuilder, Value, types::*};
use cranelift_codegen::isa::CallConv;
use kontra_cps::{Atom, CommandId, Operand, Var};
use rustc_hash::FxHashMap;

/// About as many as there are registers.
const MAX_HELD: usize = 12;

#[derive(Clone, Copy)]
struct Place {
    register: Option<Value>,
    slot: Option<u32>,
}

/// What is known on the way from the start of a block to here.
#[derive(Clone)]
pub(super) struct Path {
    places: FxHashMap<Var, Place>,
    /// The bytes that may be allocated without a heap check.
    pub(super) room: u64,
    /// The continuation or thunk whose body this is.
    pub(super) code: Var,
}

impl Path {
    pub(super) fn new(code: Var) -> Self {
        Self { places: FxHashMap::default(), room: 0, code }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn define(&mut self, var: Var, value: Value) {
        if self.is_pointer(var) {
            self.path.places.insert(var, Place { register: Some(value), slot: None });
        } else {
            let value = self.convert(value, self.machine_type(var));
            self.raw.insert(var, value);
        }
    }

    /// An operand's value. That of a raw variable has its own machine type.
    pub(super) fn operand(&mut self, operand: Operand) -> Value {
        let var = match operand {
            Operand::Var(var) if self.plan.roles[var] == Role::Dynamic => var,
            Operand::F64(bits) => return self.builder.ins().f64const(f64::from_bits(bits)),
            _ => {
                let constant = self.unit.statics.constant(self.plan, operand).expect("the operand is not erased");
                return self.constant(constant);
            }
        };
        if !self.is_pointer(var) {
            return self.raw[&var];
        }
        let Place { register, slot } = self.path.places[&var];
        let register = register.unwrap_or_else(|| self.reload(slot));
        self.path.places.insert(var, Place { register: Some(register), slot });
        register
    }

    pub(super) fn var(&mut self, var: Var) -> Value {
        self.operand(Operand::Var(var))
    }

    /// The values of the atoms that are passed at run time.
    pub(super) fn atoms(&mut self, atoms: &[Atom]) -> Vec<Value> {
        let plan = self.plan;
        let is_local =
            |atom: &Atom| atom.var().is_some_and(|var| matches!(plan.roles[var], Role::Label | Role::Return));
        let passed = atoms.iter().filter(|atom| !is_erased(plan.program, atom.operand) && !is_local(atom));
        passed.map(|atom| self.operand(atom.operand)).collect()
    }

    /// The frame's one stack slot, which Cranelift puts at the stack pointer, with room for this many words.
    fn frame(&mut self, words: u32) -> ir::StackSlot {
        let empty = || ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, 8, 3);
        let slot = *self.slots.get_or_insert_with(|| self.builder.create_sized_stack_slot(empty()));
        let size = &mut self.builder.func.sized_stack_slots[slot].size;
        *size = (8 * words).max(*size);
        slot
    }

    fn reload(&mut self, slot: Option<u32>) -> Value {
        let (frame, slot) = (self.frame(1), slot.expect("a pointer that is in no register is in a slot"));
        self.builder.ins().stack_load(I64, I64, frame, 8 + 8 * slot as i32)
    }

    /// Forgets the pointers that are not live, and gives the others.
    pub(super) fn keep_only(&mut self, live: &[Var]) -> Vec<Var> {
        let pointers: Vec<_> = live.iter().copied().filter(|&var| self.is_pointer(var)).collect();
        self.path.places = pointers.iter().map(|&var| (var, self.path.places[&var])).collect();
        pointers
    }

    /// Readies the frame for a call that may collect, after which the code of `next` runs.
    pub(super) fn spill(&mut self, pointers: &[Var], next: Var) {
        let mut slots: Vec<_> = pointers.iter().filter_map(|var| self.path.places[var].slot).collect();
        slots.sort_unstable();
        let taken = slots.clone();
        let mut free = (0..).filter(|slot| taken.binary_search(slot).is_err());
        for &var in pointers {
            let mut place = self.path.places[&var];
            if let (Some(value), None) = (place.register.take(), place.slot) {
                let slot = *place.slot.insert(free.next().unwrap_or_default());
                let frame = self.frame(slot + 2);
                self.builder.ins().stack_store(I64, value, frame, 8 + 8 * slot as i32);
                slots.push(slot);
            }
            self.path.places.insert(var, place);
        }
        slots.sort_unstable();
        let (site, frame) = (self.unit.site(next, &slots), self.frame(1));
        let descriptor = self.builder.ins().iconst(I32, i64::from(site));
        self.builder.ins().stack_store(I64, descriptor, frame, 0);
        self.path.room = 0;
    }

    /// The state before a rare call: the path, and the pointers in registers with their values, which the usual way
    /// past the call hands on. Too many are stored once and for all, or each such call would have to store them.
    pub(super) fn fork(&mut self, pointers: &[Var]) -> (Path, Vec<Var>, Vec<Value>) {
        if pointers.iter().filter(|var| self.path.places[var].register.is_some()).count() > MAX_HELD {
            self.spill(pointers, self.path.code);
        }
        let (held, values) = pointers.iter().filter_map(|&var| Some((var, self.path.places[&var].register?))).unzip();
        (self.path.clone(), held, values)
    }

    /// Ends the block of a rare call, and goes on where it meets the usual way. Gives the meeting block's `results`.
    pub(super) fn rejoin(&mut self, done: Block, before: Path, held: &[Var], results: &[Value]) -> Vec<Value> {
        let values: Vec<_> = held.iter().map(|&var| self.var(var)).chain(results.iter().copied()).collect();
        self.jump(done, &values);
        self.builder.switch_to_block(done);
        self.path = Path { room: 0, ..before };
        for var in held {
            let register = Some(self.builder.append_block_param(done, I64));
            self.path.places.entry(*var).and_modify(|place| place.register = register);
        }
        results.iter().map(|_| self.builder.append_block_param(done, I64)).collect()
    }

    /// Makes sure that a command can allocate so many bytes.
    pub(super) fn reserve(&mut self, id: CommandId, bytes: u64) -> Lowered {
        if bytes >= ROOM {
            return Err(crate::failed(format!("one group of bindings may take at most {ROOM} bytes")));
        }
        if self.path.room <= bytes {
            let pointers = self.keep_only(&self.plan.live(id));
            let (before, held, values) = self.fork(&pointers);
            let (slow, done) = (self.cold_block(), self.builder.create_block());
            let pointer = self.builder.ins().get_pinned_reg(I64);
            let is_full = self.masked(pointer, NURSERY_END);
            self.builder.ins().brif(is_full, slow, &[], done, &block_arguments(&values));
            self.builder.switch_to_block(slow);
            self.spill(&pointers, self.path.code);
            let collect = self.runtime_function("collect", &signature(CallConv::PreserveAll, 0, 0))?;
            self.builder.ins().call(collect, &[]);
            self.rejoin(done, before, &held, &[]);
            self.path.room = ROOM;
        }
        self.path.room -= bytes;
        Ok(())
    }
}
