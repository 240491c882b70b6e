//! What the primitives and foreign calls compute.

use super::value::Datum::{self, F64, I64, Int, World};
use super::{Host, Scalar, Stop};
use crate::{Foreign, Primitive as P};

pub(super) fn apply<'a>(primitive: P, arguments: &[Datum<'a>], host: &mut dyn Host) -> Result<Datum<'a>, Stop> {
    Ok(match (primitive, arguments) {
        (P::IntQuot | P::IntRem, [_, Int(b)]) if b.is_zero() => return Err(Stop::DivisionByZero),
        (P::I64Quot | P::I64Rem, [_, I64(0)]) => return Err(Stop::DivisionByZero),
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
        (P::World, []) => World,
        (P::Print, [World, Int(n)]) => {
            host.print(&n.to_string());
            I64(0)
        }
        _ => return Err(Stop::IllTyped),
    })
}

pub(super) fn call<'a>(function: &Foreign, arguments: &[Datum<'a>], host: &mut dyn Host) -> Result<Datum<'a>, Stop> {
    let scalars = arguments.iter().filter_map(|argument| match *argument {
        I64(n) => Some(Scalar::I64(n)),
        F64(x) => Some(Scalar::F64(x)),
        _ => None,
    });
    Ok(match host.call(function, &scalars.collect::<Vec<_>>()).map_err(Stop::Foreign)? {
        Scalar::I64(n) => I64(n),
        Scalar::F64(x) => F64(x),
    })
}
