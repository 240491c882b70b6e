//! Lowers primitives and calls to C. Small integers are handled inline, and the rest by the runtime.

use crate::failed;
use crate::function::{Lowered, Lowering};
use crate::layout::{PLAIN, POINTER_TAG, TAG_MASK};
use crate::unit::signature;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataDescription, Module};
use kontra_cps::{Atom, CType, Foreign, IBig, Primitive as P, Type};

impl Lowering<'_, '_> {
    pub(crate) fn primitive(&mut self, primitive: P, atoms: &[Atom]) -> Lowered<Value> {
        let mut arguments = self.atoms(atoms)?;
        for (argument, ty) in arguments.iter_mut().zip(primitive.parameters()) {
            if *ty == Type::F64 {
                *argument = self.builder.ins().bitcast(F64, MemFlagsData::new(), *argument);
            }
        }
        let [zero, two] = [0, 2].map(|n| self.constant(n));
        let [a, b] = [0, 1].map(|index| arguments.get(index).copied().unwrap_or(zero));
        let ins = self.builder.ins();
        let result = match primitive {
            P::IntAdd | P::IntSub | P::IntMul | P::IntQuot | P::IntRem => self.arithmetic(primitive, a, b)?,
            P::IntEq => self.compare(IntCC::Equal, a, b)?,
            P::IntLt => self.compare(IntCC::SignedLessThan, a, b)?,
            P::IntLe => self.compare(IntCC::SignedLessThanOrEqual, a, b)?,
            P::IntToI64 => {
                let (small, is_big) = (ins.sshr(a, two), self.masked(a, TAG_MASK));
                self.unless(is_big, small, |this| this.runtime("kontra_int_to_i64", &[a]))?
            }
            P::I64ToInt => {
                let four = self.constant(4);
                let (small, overflow) = self.builder.ins().smul_overflow(a, four);
                self.unless(overflow, small, |this| this.runtime("kontra_int_from_i64", &[a]))?
            }
            P::I64Add => ins.iadd(a, b),
            P::I64Sub => ins.isub(a, b),
            P::I64Mul => ins.imul(a, b),
            P::I64Quot | P::I64Rem => self.divide(primitive == P::I64Quot, a, b)?,
            P::I64And => ins.band(a, b),
            P::I64Or => ins.bor(a, b),
            P::I64Xor => ins.bxor(a, b),
            P::I64Shl => ins.ishl(a, b),
            P::I64Shr => ins.sshr(a, b),
            P::I64Eq => ins.icmp(IntCC::Equal, a, b),
            P::I64Lt => ins.icmp(IntCC::SignedLessThan, a, b),
            P::I64Le => ins.icmp(IntCC::SignedLessThanOrEqual, a, b),
            P::I64ToF64 => ins.fcvt_from_sint(F64, a),
            P::F64Add => ins.fadd(a, b),
            P::F64Sub => ins.fsub(a, b),
            P::F64Mul => ins.fmul(a, b),
            P::F64Div => ins.fdiv(a, b),
            P::F64Eq => ins.fcmp(FloatCC::Equal, a, b),
            P::F64Lt => ins.fcmp(FloatCC::LessThan, a, b),
            P::F64Le => ins.fcmp(FloatCC::LessThanOrEqual, a, b),
            P::F64Neg => ins.fneg(a),
            P::F64Sqrt => ins.sqrt(a),
            P::F64ToI64 => ins.fcvt_to_sint_sat(I64, a),
            P::World => zero,
            P::Print => self.runtime("kontra_print", &[b]).map(|_| zero)?,
            _ => unreachable!("a primitive that the back end does not know"),
        };
        Ok(self.word(result))
    }

    /// Widens a result to the word that holds it.
    fn word(&mut self, value: Value) -> Value {
        match self.builder.func.dfg.value_type(value) {
            I64 => value,
            I32 => self.builder.ins().sextend(I64, value),
            F64 => self.builder.ins().bitcast(I64, MemFlagsData::new(), value),
            F32 => {
                let double = self.builder.ins().fpromote(F64, value);
                self.word(double)
            }
            _ => self.builder.ins().uextend(I64, value),
        }
    }

    /// `usual`, or what `rare` computes where the condition holds.
    fn unless(
        &mut self,
        condition: Value,
        usual: Value,
        rare: impl FnOnce(&mut Self) -> Lowered<Value>,
    ) -> Lowered<Value> {
        let result = self.builder.declare_var(self.builder.func.dfg.value_type(usual));
        self.builder.def_var(result, usual);
        let done = self.rarely(condition);
        let value = rare(self)?;
        self.builder.def_var(result, value);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
        Ok(self.builder.use_var(result))
    }

    fn either_big(&mut self, a: Value, b: Value) -> Value {
        let both = self.builder.ins().bor(a, b);
        self.masked(both, TAG_MASK)
    }

    fn arithmetic(&mut self, primitive: P, a: Value, b: Value) -> Lowered<Value> {
        let [two, four] = [2, 4].map(|n| self.constant(n));
        let (small, overflow) = match primitive {
            P::IntAdd => self.builder.ins().sadd_overflow(a, b),
            P::IntSub => self.builder.ins().ssub_overflow(a, b),
            P::IntMul => {
                let untagged = self.builder.ins().sshr(b, two);
                self.builder.ins().smul_overflow(a, untagged)
            }
            // Only the integer zero is the word zero, so dividing the words is harmless when they turn out to be big.
            P::IntQuot => {
                let quotient = self.divide(true, a, b)?;
                self.builder.ins().smul_overflow(quotient, four)
            }
            _ => (self.divide(false, a, b)?, self.constant(0)),
        };
        let (is_big, overflow) = (self.either_big(a, b), self.word(overflow));
        let slow = self.builder.ins().bor(is_big, overflow);
        let name = format!("kontra_{}", primitive.name().replace('.', "_"));
        self.unless(slow, small, |this| this.runtime(&name, &[a, b]))
    }

    fn compare(&mut self, relation: IntCC, a: Value, b: Value) -> Lowered<Value> {
        let (is_big, small) = (self.either_big(a, b), self.builder.ins().icmp(relation, a, b));
        self.unless(is_big, small, |this| {
            let (order, zero) = (this.runtime("kontra_int_compare", &[a, b])?, this.constant(0));
            Ok(this.builder.ins().icmp(relation, order, zero))
        })
    }

    fn divide(&mut self, quotient: bool, a: Value, b: Value) -> Lowered<Value> {
        let [zero, one, minus_one] = [0, 1, -1].map(|n| self.constant(n));
        let [by_zero, negates] = [zero, minus_one].map(|n| self.builder.ins().icmp(IntCC::Equal, b, n));
        let safe = self.rarely(by_zero);
        self.stop("kontra_division_by_zero")?;
        self.builder.switch_to_block(safe);
        if !quotient {
            return Ok(self.builder.ins().srem(a, b));
        }
        // The machine traps on the least integer over -1, which must wrap.
        let negated = self.builder.ins().ineg(a);
        let [a, b] = [(negated, a), (one, b)].map(|(then, other)| self.builder.ins().select(negates, then, other));
        Ok(self.builder.ins().sdiv(a, b))
    }

    pub(crate) fn big_literal(&mut self, value: &IBig) -> Lowered<Value> {
        let (sign, magnitude) = value.clone().into_parts();
        let mut digits = magnitude.to_le_bytes().into_vec();
        digits.resize(digits.len().next_multiple_of(4), 0);
        let count = sign * (digits.len() / 4) as i64;
        let id = self.unit.module.declare_anonymous_data(false, false).map_err(failed)?;
        // The runtime's `Big`: a header, a mark, the count, and a pointer to the digits, which follow.
        let mut data = DataDescription::new();
        data.define([PLAIN, 0, count as u64, 0].into_iter().flat_map(u64::to_le_bytes).chain(digits).collect());
        data.set_align(8);
        let itself = self.unit.module.declare_data_in_data(id, &mut data);
        data.write_data_addr(24, itself, 32);
        self.unit.module.define_data(id, &data).map_err(failed)?;
        let address = self.address(id);
        Ok(self.offset(address, POINTER_TAG as i64))
    }

    pub(crate) fn foreign(&mut self, function: &Foreign, atoms: &[Atom]) -> Lowered<Value> {
        let machine = |ty| match ty {
            CType::I32 => I32,
            CType::F32 => F32,
            CType::F64 => F64,
            _ => I64,
        };
        let (mut shape, mut arguments) = (signature(CallConv::SystemV, 0, 0), Vec::new());
        shape.returns.push(AbiParam::new(machine(function.result)));
        for (word, &ty) in self.atoms(atoms)?.into_iter().zip(&function.parameters) {
            let double = self.builder.ins().bitcast(F64, MemFlagsData::new(), word);
            arguments.push(match ty {
                CType::World => continue,
                CType::I32 => self.builder.ins().ireduce(I32, word),
                CType::F32 => self.builder.ins().fdemote(F32, double),
                CType::F64 => double,
                _ => word,
            });
            shape.params.push(AbiParam::new(machine(ty)));
        }
        let result = self.call_c(&function.name, &shape, &arguments)?;
        Ok(if function.result == CType::Void { self.constant(0) } else { self.word(result) })
    }
}
