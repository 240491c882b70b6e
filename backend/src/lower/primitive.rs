//! Lowers primitives.

use super::integer::runtime_name;
use super::{Lowered, Lowering};
use crate::layout::*;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types::*};
use kontra_cps::{Atom, CommandId, Effect, Primitive as P, Type, Var};

/// The elements of an array or of bytes follow the header and the length.
pub(super) const CONTENTS: i32 = 16 - POINTER_TAG as i32;

impl Lowering<'_, '_> {
    pub(super) fn primitive(&mut self, id: CommandId, var: Var, primitive: P, atoms: &[Atom]) -> Lowered {
        if matches!(primitive, P::World | P::WorldAssume) {
            return Ok(());
        }
        if self.is_pointer(var) && !matches!(primitive.result(), Type::Lazy(_)) {
            self.reserve(id, 16)?;
        }
        let arguments = self.atoms(atoms);
        let result = match arguments[..] {
            [a, b] if primitive.effect() == Effect::Divides && *primitive.result() == Type::I64 => {
                self.divide(primitive, a, b, atoms[1].operand)?
            }
            _ => self.operation(primitive, &arguments)?,
        };
        if self.builder.func.dfg.value_type(result) == I8 {
            self.conditions.insert(var, result);
        }
        self.define(var, result);
        Ok(())
    }

    fn operation(&mut self, primitive: P, arguments: &[Value]) -> Lowered<Value> {
        let zero = self.word(0);
        let [a, b, c] = [0, 1, 2].map(|index| arguments.get(index).copied().unwrap_or(zero));
        let ins = self.builder.ins();
        Ok(match primitive {
            P::IntAdd | P::IntSub | P::IntMul | P::IntQuot | P::IntRem | P::IntAnd | P::IntOr | P::IntXor => {
                self.arithmetic(primitive, a, b)?
            }
            P::IntEq => self.compare(IntCC::Equal, a, b)?,
            P::IntLt => self.compare(IntCC::SignedLessThan, a, b)?,
            P::IntLe => self.compare(IntCC::SignedLessThanOrEqual, a, b)?,
            P::IntToI64 => {
                let (small, is_big) = (ins.sshr_imm_u(a, 2), self.masked(a, TAG_MASK));
                self.unless(is_big, small, |this| this.runtime("int_to_i64", &[a]))?
            }
            P::I64ToInt => self.tag_or(a, |this| this.allocating("i64_to_int", &[a]))?,
            P::I64Add => ins.iadd(a, b),
            P::I64Sub => ins.isub(a, b),
            P::I64Mul => ins.imul(a, b),
            P::I64And => ins.band(a, b),
            P::I64Or => ins.bor(a, b),
            P::I64Xor => ins.bxor(a, b),
            P::I64Shl => ins.ishl(a, b),
            P::I64Shr => ins.sshr(a, b),
            P::I64Ushr => ins.ushr(a, b),
            P::I64Eq | P::CellSame | P::ArraySame => ins.icmp(IntCC::Equal, a, b),
            P::I64Lt => ins.icmp(IntCC::SignedLessThan, a, b),
            P::I64Le => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            P::I64Ult => ins.icmp(IntCC::UnsignedLessThan, a, b),
            P::I64Popcount => ins.popcnt(a),
            P::I64Clz => ins.clz(a),
            P::I64Ctz => ins.ctz(a),
            P::I64ToF64 => ins.fcvt_from_sint(F64, a),
            P::F64Add => ins.fadd(a, b),
            P::F64Sub => ins.fsub(a, b),
            P::F64Mul => ins.fmul(a, b),
            P::F64Div => ins.fdiv(a, b),
            P::F64Eq => ins.fcmp(FloatCC::Equal, a, b),
            P::F64Lt => ins.fcmp(FloatCC::LessThan, a, b),
            P::F64Le => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
            P::F64Neg => ins.fneg(a),
            P::F64Abs => ins.fabs(a),
            P::F64Sqrt => ins.sqrt(a),
            P::F64Single => self.round_to_single(a),
            P::F64ToI64 => ins.fcvt_to_sint_sat(I64, a),
            // Defining the result changes its machine type.
            P::F64ToBits | P::F64FromBits => a,
            P::WorldSync => zero,
            P::Print => self.runtime("print", &[a]).map(|_| zero)?,
            P::CellNew => self.allocate_pair(header(CONSTRUCTOR, 0, 1, 0), a),
            P::CellGet | P::ArrayLength | P::BytesLength => self.load(a, POINTER_TAG, 1),
            P::CellSet => {
                let slot = ins.iadd_imm_s(a, 8 - POINTER_TAG as i64);
                self.write(slot, b).map(|()| zero)?
            }
            P::ArrayGet | P::BytesGet64 => {
                let element = self.element(a, b, 3);
                self.load(element, 0, 0)
            }
            P::ArraySet => {
                let slot = self.element(a, b, 3);
                self.write(slot, c).map(|()| zero)?
            }
            P::BytesSet64 => {
                let element = self.element(a, b, 3);
                self.store(c, element, 0, 0);
                zero
            }
            P::BytesGet8 => {
                let element = self.element(a, b, 0);
                self.builder.ins().uload8(I64, MemFlagsData::trusted(), element, 0)
            }
            P::BytesSet8 => {
                let element = self.element(a, b, 0);
                self.builder.ins().istore8(MemFlagsData::trusted(), c, element, 0);
                zero
            }
            P::IntBits | P::IntToF64 | P::ArgumentCount => self.runtime(&runtime_name(primitive), arguments)?,
            _ => self.allocating(&runtime_name(primitive), arguments)?,
        })
    }

    fn element(&mut self, object: Value, index: Value, shift: i64) -> Value {
        let offset = self.builder.ins().ishl_imm_u(index, shift);
        let moved = self.builder.ins().iadd(object, offset);
        self.builder.ins().iadd_imm_s(moved, i64::from(CONTENTS))
    }

    /// Nonzero unless an address is in the young region.
    fn distance_from_young(&mut self, address: Value) -> Value {
        let pointer = self.builder.ins().get_pinned_reg(I64);
        let difference = self.builder.ins().bxor(address, pointer);
        self.builder.ins().ushr_imm_u(difference, i64::from(YOUNG_BITS))
    }

    /// Stores a pointer. An old slot that held a young pointer is remembered already.
    fn write(&mut self, slot: Value, value: Value) -> Lowered {
        let done = self.builder.create_block();
        let previous = self.load(slot, 0, 0);
        self.store(value, slot, 0, 0);
        let is_pointer = self.masked(value, TAG_MASK);
        for needed in [is_pointer, self.distance_from_young(slot)] {
            let is_needless = self.builder.ins().icmp_imm_s(IntCC::Equal, needed, 0);
            self.leave_if(is_needless, done);
        }
        let (was_old, was_pointer) = (self.distance_from_young(previous), self.masked(previous, TAG_MASK));
        let was_immediate = self.builder.ins().icmp_imm_s(IntCC::Equal, was_pointer, 0);
        let was_immediate = self.convert(was_immediate, I64);
        let (slow, is_new) = (self.cold_block(), self.builder.ins().bor(was_old, was_immediate));
        self.builder.ins().brif(is_new, slow, &[], done, &[]);
        self.builder.switch_to_block(slow);
        self.runtime("remember", &[slot])?;
        self.jump(done, &[]);
        self.builder.switch_to_block(done);
        Ok(())
    }
}
