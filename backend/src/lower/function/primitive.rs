//! Says what each primitive is lowered to.

use super::Lowering;
use super::division::Division;
use super::integer::IntOperation;
use super::object::BOX_BYTES;
use crate::Error;
use crate::contract::{LENGTH_WORD, POINTER_TAG, THUNK_TAG};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, CommandId, Primitive, Type, Var};

impl Lowering<'_> {
    /// Lowers the command `id`, which binds `var` to the result of a primitive.
    pub(super) fn lower_primitive(
        &mut self,
        id: CommandId,
        var: Var,
        primitive: Primitive,
        arguments: &[Atom],
    ) -> Result<(), Error> {
        if matches!(primitive, Primitive::World | Primitive::WorldAssume) {
            return Ok(());
        }

        let result = match IntOperation::of(primitive) {
            Some(operation) => self.int_operation(id, var, operation, arguments)?,
            None => self.plain_primitive(id, var, primitive, arguments)?,
        };
        let is_condition = self.builder.func.dfg.value_type(result) == I8;
        if is_condition {
            self.conditions.insert(var, result);
        }
        self.define(var, result);
        Ok(())
    }

    fn plain_primitive(
        &mut self,
        id: CommandId,
        var: Var,
        primitive: Primitive,
        arguments: &[Atom],
    ) -> Result<Value, Error> {
        // A uniform result may be a new object, unless it was read from a cell or an array. Only a cell is made inline,
        // but a routine never collects, so what it allocates needs a heap check too.
        let may_allocate = self.is_uniform(var) && !matches!(primitive.lazy_twin().result(), Type::Lazy(_));
        if may_allocate {
            self.reserve(id, BOX_BYTES)?;
        }

        let values = self.passed_values(arguments);
        match Division::of(primitive) {
            Some(division) => self.divide(division, values[0], values[1], arguments[1].operand),
            None => self.operation(primitive, &values),
        }
    }

    /// The result of a primitive, given the arguments that are passed at run time. It may be a condition, or have the
    /// bits of the result in the wrong machine type. Defining a variable converts both.
    fn operation(&mut self, primitive: Primitive, arguments: &[Value]) -> Result<Value, Error> {
        // This is the result of a primitive that only has an effect. It also stands for the arguments that are absent.
        let zero = self.word(0);
        let argument = |position: usize| arguments.get(position).copied().unwrap_or(zero);
        let a = argument(0);
        let b = argument(1);
        let c = argument(2);

        let instruction = self.builder.ins();
        Ok(match primitive {
            Primitive::IntToI64 => self.int_to_i64(a)?,
            Primitive::IntGcd => self.call_allocating("kontra_int_gcd", arguments)?,
            Primitive::IntShl => self.call_allocating("kontra_int_shl", arguments)?,
            Primitive::IntShr => self.call_allocating("kontra_int_shr", arguments)?,
            Primitive::IntDecimal => self.call_allocating("kontra_int_decimal", arguments)?,
            Primitive::IntBits => self.call_leaf("kontra_int_bits", arguments)?,
            Primitive::IntToF64 => self.call_leaf("kontra_int_to_f64", arguments)?,

            Primitive::I64Add => instruction.iadd(a, b),
            Primitive::I64Sub => instruction.isub(a, b),
            Primitive::I64Mul => self.multiply(a, b),
            Primitive::I64And => instruction.band(a, b),
            Primitive::I64Or => instruction.bor(a, b),
            Primitive::I64Xor => instruction.bxor(a, b),
            Primitive::I64Shl => instruction.ishl(a, b),
            Primitive::I64Shr => instruction.sshr(a, b),
            Primitive::I64Ushr => instruction.ushr(a, b),
            Primitive::I64Eq => instruction.icmp(IntCC::Equal, a, b),
            Primitive::I64Lt => instruction.icmp(IntCC::SignedLessThan, a, b),
            Primitive::I64Le => instruction.icmp(IntCC::SignedLessThanOrEqual, a, b),
            Primitive::I64Ult => instruction.icmp(IntCC::UnsignedLessThan, a, b),
            Primitive::I64Popcount => instruction.popcnt(a),
            Primitive::I64Clz => instruction.clz(a),
            Primitive::I64Ctz => instruction.ctz(a),
            Primitive::I64ToF64 => instruction.fcvt_from_sint(F64, a),

            Primitive::F64Add => instruction.fadd(a, b),
            Primitive::F64Sub => instruction.fsub(a, b),
            Primitive::F64Mul => instruction.fmul(a, b),
            Primitive::F64Div => instruction.fdiv(a, b),
            Primitive::F64Eq => instruction.fcmp(FloatCC::Equal, a, b),
            Primitive::F64Lt => instruction.fcmp(FloatCC::LessThan, a, b),
            Primitive::F64Le => instruction.fcmp(FloatCC::LessThanOrEqual, a, b),
            Primitive::F64Neg => self.negate_double(a),
            Primitive::F64Abs => instruction.fabs(a),
            Primitive::F64Sqrt => instruction.sqrt(a),
            Primitive::F64ToI64 => instruction.fcvt_to_sint_sat(I64, a),
            Primitive::F64Single => self.round_to_single(a),
            Primitive::F64ToBits | Primitive::F64FromBits => a,

            // This misses a thunk that has been updated. A test that is branched on at once does not come here.
            Primitive::LazyEvaluated => {
                let is_thunk = self.masked(a, THUNK_TAG);
                self.builder.ins().icmp(IntCC::Equal, is_thunk, zero)
            }

            Primitive::WorldSync => zero,
            Primitive::Print => {
                self.call_leaf("kontra_print", arguments)?;
                zero
            }
            Primitive::ArgumentCount => self.call_leaf("kontra_argument_count", arguments)?,
            Primitive::ArgumentGet => self.call_allocating("kontra_argument_get", arguments)?,

            Primitive::CellNew | Primitive::StrictCellNew => self.new_cell(a),
            Primitive::ArrayNew | Primitive::StrictArrayNew => self.call_allocating("kontra_array_new", arguments)?,
            Primitive::ArrayClone | Primitive::StrictArrayClone => {
                self.call_allocating("kontra_array_clone", arguments)?
            }
            Primitive::BytesNew => self.call_allocating("kontra_bytes_new", arguments)?,
            Primitive::BytesClone => self.call_allocating("kontra_bytes_clone", arguments)?,
            Primitive::CellSame | Primitive::StrictCellSame | Primitive::ArraySame | Primitive::StrictArraySame => {
                instruction.icmp(IntCC::Equal, a, b)
            }
            Primitive::ArrayLength | Primitive::StrictArrayLength | Primitive::BytesLength => {
                self.load(a, POINTER_TAG, LENGTH_WORD)
            }
            Primitive::CellGet | Primitive::StrictCellGet => self.get_cell(a),
            Primitive::ArrayGet | Primitive::StrictArrayGet | Primitive::BytesGet64 => self.get_word(a, b),
            Primitive::BytesGetF64 => self.get_double(a, b),
            Primitive::BytesGet8 => self.get_narrow(a, b, I8),
            Primitive::BytesGet16 => self.get_narrow(a, b, I16),
            Primitive::BytesGet32 => self.get_narrow(a, b, I32),
            Primitive::CellSet | Primitive::StrictCellSet => {
                self.set_cell(a, b)?;
                zero
            }
            Primitive::ArraySet | Primitive::StrictArraySet => {
                self.set_array_element(a, b, c)?;
                zero
            }
            Primitive::BytesSet64 | Primitive::BytesSetF64 => {
                self.set_raw_word(a, b, c);
                zero
            }
            Primitive::BytesSet8 => {
                self.set_narrow(a, b, c, I8);
                zero
            }
            Primitive::BytesSet16 => {
                self.set_narrow(a, b, c, I16);
                zero
            }
            Primitive::BytesSet32 => {
                self.set_narrow(a, b, c, I32);
                zero
            }

            Primitive::World
            | Primitive::WorldAssume
            | Primitive::IntAdd
            | Primitive::IntSub
            | Primitive::IntMul
            | Primitive::IntQuot
            | Primitive::IntRem
            | Primitive::IntAnd
            | Primitive::IntOr
            | Primitive::IntXor
            | Primitive::IntEq
            | Primitive::IntLt
            | Primitive::IntLe
            | Primitive::I64ToInt
            | Primitive::I64Quot
            | Primitive::I64Rem
            | Primitive::I64Div
            | Primitive::I64Mod
            | Primitive::I64Uquot
            | Primitive::I64Urem => unreachable!("tokens, divisions and the fast paths of `int` are lowered apart"),
            Primitive::Cast
            | Primitive::CoercionCast
            | Primitive::EqualSym
            | Primitive::EqualTrans
            | Primitive::EqualApply
            | Primitive::EqualHead
            | Primitive::EqualArgument => unreachable!("casts and witnesses have been erased"),
            _ => unknown_variant(primitive),
        })
    }
}
