//! What the primitives and foreign calls compute.

use super::value::Datum::{self, F64, I64, Int, Nothing};
use super::value::State;
use super::{Host, Scalar, Stop, memory};
use crate::{Atom, Effect, Foreign, IBig, Operand, Primitive as P, Program, Representation};
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use std::{cell::Cell, rc::Rc};

/// The interpreter refuses to make an object with more bytes, elements or bits.
pub(super) const MAX_SIZE: i64 = 1 << 31;

pub(super) fn literal<'a>(program: &Program, operand: Operand) -> Option<Datum<'a>> {
    Some(match operand {
        Operand::Var(_) => return None,
        Operand::Int(n) => Int(n.into()),
        Operand::Big(big) => Int(program[big].clone()),
        Operand::I64(n) => I64(n),
        Operand::F64(bits) => F64(f64::from_bits(bits)),
        Operand::Constructor(constructor) => Datum::object(State::Data(constructor), Vec::new()),
        Operand::Bytes(bytes) => Datum::bytes(&program[bytes]),
        Operand::Refl => Nothing,
    })
}

impl P {
    /// The result on these arguments, if they are literals, and it is a number that is quick to compute.
    pub fn fold(self, program: &mut Program, arguments: &[Atom]) -> Option<Operand> {
        let arguments: Vec<_> = arguments.iter().map(|atom| literal(program, atom.operand)).collect::<Option<_>>()?;
        let is_large = |argument: &Datum| match argument {
            Int(n) => n.bit_len() > 4096,
            I64(count) => self == P::IntShl && *count > 4096,
            _ => false,
        };
        if matches!(self.effect(), Effect::Reads | Effect::Writes) || arguments.iter().any(is_large) {
            return None;
        }
        match compute(self, &arguments).ok()? {
            Int(n) => Some(program.integer(n)),
            I64(n) => Some(Operand::I64(n)),
            F64(x) => Some(Operand::F64(x.to_bits())),
            _ => None,
        }
    }
}

pub(super) fn apply<'a>(primitive: P, arguments: &[Datum<'a>], host: &mut dyn Host) -> Result<Datum<'a>, Stop> {
    Ok(match (primitive, arguments) {
        (P::Print, [Nothing, Int(n)]) => {
            host.print(&n.to_string());
            I64(0)
        }
        (P::ArgumentCount, _) => I64(host.arguments().len() as i64),
        (P::ArgumentGet, &[_, I64(n)]) => Datum::bytes(host.arguments().get(n as usize).ok_or(Stop::OutOfRange)?),
        _ => return compute(primitive, arguments),
    })
}

fn compute<'a>(primitive: P, arguments: &[Datum<'a>]) -> Result<Datum<'a>, Stop> {
    let divides = primitive.effect() == Effect::Divides;
    Ok(match (primitive, arguments) {
        (_, [_, Int(b)]) if divides && b.is_zero() => return Err(Stop::DivisionByZero),
        (_, [_, I64(0)]) if divides => return Err(Stop::DivisionByZero),
        (P::IntGcd, [Int(a), Int(b)]) => Int(if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() }),
        (P::IntAnd, [Int(a), Int(b)]) => Int(a & b),
        (P::IntOr, [Int(a), Int(b)]) => Int(a | b),
        (P::IntXor, [Int(a), Int(b)]) => Int(a ^ b),
        (P::IntShl, [_, I64(MAX_SIZE..)]) => return Err(Stop::OutOfRange),
        (P::IntShl, [Int(a), I64(b)]) => Int(a << *b.max(&0) as usize),
        (P::IntShr, [Int(a), I64(b)]) => Int(a >> *b.max(&0) as usize),
        (P::IntBits, [Int(a)]) => I64(a.unsigned_abs().bit_len() as i64),
        (P::IntToF64, [Int(a)]) => F64(a.to_f64().value()),
        (P::IntDecimal, [Int(a)]) => Datum::bytes(a.to_string().as_bytes()),
        (P::IntAdd, [Int(a), Int(b)]) => Int(a + b),
        (P::IntSub, [Int(a), Int(b)]) => Int(a - b),
        (P::IntMul, [Int(a), Int(b)]) => Int(a * b),
        (P::IntQuot, [Int(a), Int(b)]) => Int(a / b),
        (P::IntRem, [Int(a), Int(b)]) => Int(a % b),
        (P::IntEq, [Int(a), Int(b)]) => I64((a == b).into()),
        (P::IntLt, [Int(a), Int(b)]) => I64((a < b).into()),
        (P::IntLe, [Int(a), Int(b)]) => I64((a <= b).into()),
        (P::IntToI64, [Int(a)]) => I64((a & u64::MAX) as i64),
        (P::I64Add, &[I64(a), I64(b)]) => I64(a.wrapping_add(b)),
        (P::I64Sub, &[I64(a), I64(b)]) => I64(a.wrapping_sub(b)),
        (P::I64Mul, &[I64(a), I64(b)]) => I64(a.wrapping_mul(b)),
        (P::I64Quot, &[I64(a), I64(b)]) => I64(a.wrapping_div(b)),
        (P::I64Rem, &[I64(a), I64(b)]) => I64(a.wrapping_rem(b)),
        (P::I64Div, &[I64(a), I64(b)]) => I64(a.wrapping_div(b) - i64::from(a.wrapping_rem(b) != 0 && a ^ b < 0)),
        (P::I64Mod, &[I64(a), I64(b)]) => I64(a.wrapping_rem(b) + b * i64::from(a.wrapping_rem(b) != 0 && a ^ b < 0)),
        (P::I64Uquot, &[I64(a), I64(b)]) => I64((a as u64 / b as u64) as i64),
        (P::I64Urem, &[I64(a), I64(b)]) => I64((a as u64 % b as u64) as i64),
        (P::I64Ushr, &[I64(a), I64(b)]) => I64((a as u64 >> (b & 63)) as i64),
        (P::I64Ult, &[I64(a), I64(b)]) => I64(((a as u64) < b as u64).into()),
        (P::I64Popcount, &[I64(a)]) => I64(a.count_ones().into()),
        (P::I64Clz, &[I64(a)]) => I64(a.leading_zeros().into()),
        (P::I64Ctz, &[I64(a)]) => I64(a.trailing_zeros().into()),
        (P::I64And, &[I64(a), I64(b)]) => I64(a & b),
        (P::I64Or, &[I64(a), I64(b)]) => I64(a | b),
        (P::I64Xor, &[I64(a), I64(b)]) => I64(a ^ b),
        (P::I64Shl, &[I64(a), I64(b)]) => I64(a << (b & 63)),
        (P::I64Shr, &[I64(a), I64(b)]) => I64(a >> (b & 63)),
        (P::I64Eq, &[I64(a), I64(b)]) => I64((a == b).into()),
        (P::I64Lt, &[I64(a), I64(b)]) => I64((a < b).into()),
        (P::I64Le, &[I64(a), I64(b)]) => I64((a <= b).into()),
        (P::I64ToInt, &[I64(a)]) => Int(a.into()),
        (P::I64ToF64, &[I64(a)]) => F64(a as f64),
        (P::F64Add, &[F64(a), F64(b)]) => F64(a + b),
        (P::F64Sub, &[F64(a), F64(b)]) => F64(a - b),
        (P::F64Mul, &[F64(a), F64(b)]) => F64(a * b),
        (P::F64Div, &[F64(a), F64(b)]) => F64(a / b),
        (P::F64Eq, &[F64(a), F64(b)]) => I64((a == b).into()),
        (P::F64Lt, &[F64(a), F64(b)]) => I64((a < b).into()),
        (P::F64Le, &[F64(a), F64(b)]) => I64((a <= b).into()),
        (P::F64Neg, &[F64(a)]) => F64(-a),
        (P::F64Sqrt, &[F64(a)]) => F64(a.sqrt()),
        (P::F64ToI64, &[F64(a)]) => I64(a as i64),
        (P::F64Abs, &[F64(a)]) => F64(a.abs()),
        (P::F64Single, &[F64(a)]) => F64((a as f32).into()),
        (P::F64ToBits, &[F64(a)]) => I64(a.to_bits() as i64),
        (P::F64FromBits, &[I64(a)]) => F64(f64::from_bits(a as u64)),
        (P::WorldSync, [Nothing]) => I64(0),
        (P::Cast, [value, Nothing]) => value.clone(),
        _ if matches!(primitive.result().representation(), Representation::World | Representation::Proof) => Nothing,
        _ => return memory::apply(primitive, arguments),
    })
}

pub(super) fn call<'a>(function: &Foreign, arguments: &[Datum<'a>], host: &mut dyn Host) -> Result<Datum<'a>, Stop> {
    // The same bytes may be passed twice, and can be borrowed only once.
    let mut borrowed = Vec::from_iter(arguments.iter().filter_map(|argument| match argument {
        Datum::Bytes(bytes) => Some((bytes, bytes.try_borrow_mut().ok()?)),
        _ => None,
    }));
    let shared = Vec::from_iter(borrowed.iter_mut().map(|(bytes, held)| (*bytes, Cell::from_mut(&mut held[..]))));
    let scalars = arguments.iter().filter_map(|argument| match *argument {
        I64(n) => Some(Scalar::I64(n)),
        F64(x) => Some(Scalar::F64(x)),
        Datum::Bytes(ref bytes) => shared
            .iter()
            .find(|(own, _)| Rc::ptr_eq(own, bytes))
            .map(|(_, cells)| Scalar::Bytes(cells.as_slice_of_cells())),
        _ => None,
    });
    Ok(match host.call(function, &scalars.collect::<Vec<_>>()).map_err(Stop::Foreign)? {
        Scalar::I64(n) => I64(n),
        Scalar::F64(x) => F64(x),
        Scalar::Bytes(_) => return Err(Stop::IllTyped),
    })
}
