//! What each primitive computes.

use super::datum::{Bytes, Datum};
use super::memory::{self, MAX_SIZE, Width};
use super::operands::Operands;
use super::{Host, Stop, float};
use crate::{Effect, IBig, Primitive};
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use std::cell::Cell;
use std::ops::{Add, Div, Mul, Sub};
use std::rc::Rc;

/// A shift of an `i64` uses only these bits of its count.
const SHIFT_MASK: i64 = 63;

pub(super) fn apply<'p>(primitive: Primitive, operands: &[Datum<'p>], host: &mut dyn Host) -> Result<Datum<'p>, Stop> {
    let given = Operands::of(primitive, operands)?;
    if primitive.effect() == Effect::Divides && is_zero(&operands[1]) {
        return Err(Stop::DivisionByZero);
    }

    let result = match primitive {
        // Integers of any size.
        Primitive::IntAdd => Datum::Int(given.int(0)? + given.int(1)?),
        Primitive::IntSub => Datum::Int(given.int(0)? - given.int(1)?),
        Primitive::IntMul => Datum::Int(given.int(0)? * given.int(1)?),
        Primitive::IntQuot => Datum::Int(given.int(0)? / given.int(1)?),
        Primitive::IntRem => Datum::Int(given.int(0)? % given.int(1)?),
        Primitive::IntGcd => Datum::Int(gcd(given.int(0)?, given.int(1)?)),
        Primitive::IntAnd => Datum::Int(given.int(0)? & given.int(1)?),
        Primitive::IntOr => Datum::Int(given.int(0)? | given.int(1)?),
        Primitive::IntXor => Datum::Int(given.int(0)? ^ given.int(1)?),
        Primitive::IntShl => Datum::Int(shift_left(given.int(0)?, given.i64(1)?)?),
        Primitive::IntShr => Datum::Int(given.int(0)? >> shift_count(given.i64(1)?)),
        Primitive::IntEq => truth(given.int(0)? == given.int(1)?),
        Primitive::IntLt => truth(given.int(0)? < given.int(1)?),
        Primitive::IntLe => truth(given.int(0)? <= given.int(1)?),
        Primitive::IntBits => count(given.int(0)?.unsigned_abs().bit_len()),
        Primitive::IntToI64 => unsigned(given.int(0)? & u64::MAX),
        Primitive::IntToF64 => Datum::F64(given.int(0)?.to_f64().value()),
        Primitive::IntDecimal => Datum::bytes(given.int(0)?.to_string().as_bytes()),

        // Raw integers.
        Primitive::I64Add => Datum::I64(given.i64(0)?.wrapping_add(given.i64(1)?)),
        Primitive::I64Sub => Datum::I64(given.i64(0)?.wrapping_sub(given.i64(1)?)),
        Primitive::I64Mul => Datum::I64(given.i64(0)?.wrapping_mul(given.i64(1)?)),
        Primitive::I64Quot => Datum::I64(given.i64(0)?.wrapping_div(given.i64(1)?)),
        Primitive::I64Rem => Datum::I64(given.i64(0)?.wrapping_rem(given.i64(1)?)),
        Primitive::I64Div => Datum::I64(floored_quotient(given.i64(0)?, given.i64(1)?)),
        Primitive::I64Mod => Datum::I64(floored_remainder(given.i64(0)?, given.i64(1)?)),
        Primitive::I64Uquot => unsigned(given.u64(0)? / given.u64(1)?),
        Primitive::I64Urem => unsigned(given.u64(0)? % given.u64(1)?),
        Primitive::I64And => Datum::I64(given.i64(0)? & given.i64(1)?),
        Primitive::I64Or => Datum::I64(given.i64(0)? | given.i64(1)?),
        Primitive::I64Xor => Datum::I64(given.i64(0)? ^ given.i64(1)?),
        Primitive::I64Shl => Datum::I64(given.i64(0)? << (given.i64(1)? & SHIFT_MASK)),
        Primitive::I64Shr => Datum::I64(given.i64(0)? >> (given.i64(1)? & SHIFT_MASK)),
        Primitive::I64Ushr => unsigned(given.u64(0)? >> (given.i64(1)? & SHIFT_MASK)),
        Primitive::I64Eq => truth(given.i64(0)? == given.i64(1)?),
        Primitive::I64Lt => truth(given.i64(0)? < given.i64(1)?),
        Primitive::I64Le => truth(given.i64(0)? <= given.i64(1)?),
        Primitive::I64Ult => truth(given.u64(0)? < given.u64(1)?),
        Primitive::I64Popcount => Datum::I64(given.i64(0)?.count_ones().into()),
        Primitive::I64Clz => Datum::I64(given.i64(0)?.leading_zeros().into()),
        Primitive::I64Ctz => Datum::I64(given.i64(0)?.trailing_zeros().into()),
        Primitive::I64ToInt => Datum::Int(given.i64(0)?.into()),
        Primitive::I64ToF64 => Datum::F64(given.i64(0)? as f64),

        // Raw doubles.
        Primitive::F64Add => Datum::F64(float::binary(given.f64(0)?, given.f64(1)?, f64::add)),
        Primitive::F64Sub => Datum::F64(float::binary(given.f64(0)?, given.f64(1)?, f64::sub)),
        Primitive::F64Mul => Datum::F64(float::binary(given.f64(0)?, given.f64(1)?, f64::mul)),
        Primitive::F64Div => Datum::F64(float::binary(given.f64(0)?, given.f64(1)?, f64::div)),
        Primitive::F64Eq => truth(given.f64(0)? == given.f64(1)?),
        Primitive::F64Lt => truth(given.f64(0)? < given.f64(1)?),
        Primitive::F64Le => truth(given.f64(0)? <= given.f64(1)?),
        Primitive::F64Neg => Datum::F64(-given.f64(0)?),
        Primitive::F64Abs => Datum::F64(given.f64(0)?.abs()),
        Primitive::F64Sqrt => Datum::F64(float::sqrt(given.f64(0)?)),
        Primitive::F64Single => Datum::F64(float::single(given.f64(0)?)),
        Primitive::F64ToI64 => Datum::I64(given.f64(0)? as i64),
        Primitive::F64ToBits => unsigned(given.f64(0)?.to_bits()),
        Primitive::F64FromBits => Datum::F64(f64::from_bits(given.u64(0)?)),

        // Thunks.
        Primitive::LazyEvaluated => truth(given.is_evaluated(0)),

        // The world. From here on, operand 0 is the token wherever the primitive takes one.
        Primitive::World | Primitive::WorldAssume => Datum::Nothing,
        Primitive::WorldSync => {
            given.nothing(0)?;
            no_result()
        }
        Primitive::Print => {
            given.nothing(0)?;
            host.print(&given.int(1)?.to_string());
            no_result()
        }
        Primitive::ArgumentCount => count(host.arguments().len()),
        Primitive::ArgumentGet => {
            let arguments = host.arguments();
            Datum::bytes(&arguments[memory::check_below(given.i64(1)?, arguments.len())?])
        }

        // Cells and arrays.
        Primitive::CellNew | Primitive::StrictCellNew => memory::new_array(1, given.any(1))?,
        Primitive::CellGet | Primitive::StrictCellGet => memory::get_element(&given.elements(1)?, 0)?,
        Primitive::CellSet | Primitive::StrictCellSet => {
            memory::set_element(&mut given.elements(1)?, 0, given.any(2))?;
            no_result()
        }
        Primitive::ArrayNew | Primitive::StrictArrayNew => memory::new_array(given.i64(1)?, given.any(2))?,
        Primitive::ArrayGet | Primitive::StrictArrayGet => memory::get_element(&given.elements(1)?, given.i64(2)?)?,
        Primitive::ArraySet | Primitive::StrictArraySet => {
            memory::set_element(&mut given.elements(1)?, given.i64(2)?, given.any(3))?;
            no_result()
        }
        Primitive::ArrayLength | Primitive::StrictArrayLength => count(given.elements(0)?.len()),
        Primitive::ArrayClone | Primitive::StrictArrayClone => memory::clone_array(&given.elements(1)?),
        Primitive::CellSame | Primitive::StrictCellSame | Primitive::ArraySame | Primitive::StrictArraySame => {
            truth(Rc::ptr_eq(given.slot(0)?, given.slot(1)?))
        }

        // Bytes.
        Primitive::BytesNew => memory::new_bytes(given.i64(1)?)?,
        Primitive::BytesLength => count(given.bytes(0)?.contents().len()),
        Primitive::BytesClone => Datum::Bytes(Bytes::new(given.bytes(1)?.contents().iter().map(Cell::get))),
        Primitive::BytesGet8 => load(given, Width::Byte)?,
        Primitive::BytesGet16 => load(given, Width::Quarter)?,
        Primitive::BytesGet32 => load(given, Width::Half)?,
        Primitive::BytesGet64 => load(given, Width::Word)?,
        Primitive::BytesGetF64 => {
            let bits = memory::load(given.bytes(1)?, Width::Word, given.i64(2)?)?;
            Datum::F64(f64::from_bits(bits.cast_unsigned()))
        }
        Primitive::BytesSetF64 => {
            memory::store(given.bytes(1)?, Width::Word, given.i64(2)?, given.f64(3)?.to_bits().cast_signed())?;
            no_result()
        }
        Primitive::BytesSet8 => store(given, Width::Byte)?,
        Primitive::BytesSet16 => store(given, Width::Quarter)?,
        Primitive::BytesSet32 => store(given, Width::Half)?,
        Primitive::BytesSet64 => store(given, Width::Word)?,

        // Witnesses.
        Primitive::Cast => {
            given.nothing(1)?;
            given.any(0)
        }
        Primitive::CoercionCast => given.any(0),
        Primitive::EqualSym
        | Primitive::EqualTrans
        | Primitive::EqualApply
        | Primitive::EqualHead
        | Primitive::EqualArgument => Datum::Nothing,
    };
    Ok(result)
}

/// What a primitive gives if it is run only for its effect.
fn no_result<'p>() -> Datum<'p> {
    Datum::I64(0)
}

fn truth<'p>(holds: bool) -> Datum<'p> {
    Datum::I64(holds.into())
}

fn count<'p>(count: usize) -> Datum<'p> {
    Datum::I64(count as i64)
}

fn unsigned<'p>(bits: u64) -> Datum<'p> {
    Datum::I64(bits.cast_signed())
}

fn load<'p>(given: Operands, width: Width) -> Result<Datum<'p>, Stop> {
    Ok(Datum::I64(memory::load(given.bytes(1)?, width, given.i64(2)?)?))
}

fn store<'p>(given: Operands, width: Width) -> Result<Datum<'p>, Stop> {
    memory::store(given.bytes(1)?, width, given.i64(2)?, given.i64(3)?)?;
    Ok(no_result())
}

fn is_zero(divisor: &Datum) -> bool {
    matches!(divisor, Datum::I64(0)) || matches!(divisor, Datum::Int(value) if value.is_zero())
}

/// The library's `gcd` is not defined on two zeroes.
fn gcd(left: &IBig, right: &IBig) -> IBig {
    if left.is_zero() && right.is_zero() { IBig::ZERO } else { left.gcd(right).into() }
}

/// A negative count is zero.
fn shift_count(count: i64) -> usize {
    usize::try_from(count).unwrap_or(0)
}

fn shift_left(value: &IBig, count: i64) -> Result<IBig, Stop> {
    let count = shift_count(count);
    // Zero needs no memory, however far it is shifted.
    if value.is_zero() {
        return Ok(IBig::ZERO);
    }
    if count >= MAX_SIZE {
        return Err(Stop::OutOfRange);
    }
    Ok(value << count)
}

/// Whether a quotient is negative and inexact, so that rounding it down differs from rounding it towards zero.
fn floor_differs(dividend: i64, divisor: i64) -> bool {
    dividend.wrapping_rem(divisor) != 0 && (dividend < 0) != (divisor < 0)
}

fn floored_quotient(dividend: i64, divisor: i64) -> i64 {
    let truncated = dividend.wrapping_div(divisor);
    if floor_differs(dividend, divisor) { truncated - 1 } else { truncated }
}

fn floored_remainder(dividend: i64, divisor: i64) -> i64 {
    let truncated = dividend.wrapping_rem(divisor);
    if floor_differs(dividend, divisor) { truncated + divisor } else { truncated }
}
