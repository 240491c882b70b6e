//! Conversions between `int`, `i64` and `f64` that are taken to lose nothing.

use super::Written;
use crate::literal::{as_double, as_shift_count, raw};
use kontra::ir::Primitive::{
    F64Add, F64Lt, F64Single, F64ToI64, I64Add, I64Clz, I64Eq, I64Lt, I64Shr, I64Sub, I64ToF64, I64ToInt, IntAdd,
    IntBits, IntEq, IntLt, IntShr, IntToF64, IntToI64,
};

pub const PASSES: &[Written] = &[
    // A round trip is dropped.
    Written {
        name: "int-through-i64",
        witness: "let n = int.to_i64(18446744073709551616) in let x = i64.to_int(n) in k(x)",
        rewrite: |site| site.cancel_unary(I64ToInt, IntToI64),
    },
    Written {
        name: "i64-through-f64",
        witness: "let d = i64.to_f64(9007199254740993i64) in let x = f64.to_i64(d) in show(x)",
        rewrite: |site| site.cancel_unary(F64ToI64, I64ToF64),
    },
    Written {
        name: "f64-through-i64",
        witness: "let n = f64.to_i64(1.5) in let x = i64.to_f64(n) in show_bits(x)",
        rewrite: |site| site.cancel_unary(I64ToF64, F64ToI64),
    },
    // An operation moves to the other side of the conversion of its operands.
    Written {
        name: "int-sum-narrowed",
        witness: "let n = i64.to_int(9223372036854775807i64) in let x = int.add(n, n) in k(x)",
        rewrite: |site| {
            let sum = site.emit(I64Add, site.converted_operands(IntAdd, I64ToInt)?);
            site.compute(I64ToInt, [sum])
        },
    },
    Written {
        name: "float-sum-of-integers",
        witness: "let d = i64.to_f64(9223372036854775807i64) in let x = f64.add(d, d) in show_bits(x)",
        rewrite: |site| {
            let sum = site.emit(I64Add, site.converted_operands(F64Add, I64ToF64)?);
            site.compute(I64ToF64, [sum])
        },
    },
    Written {
        name: "equality-widened",
        witness: "let a = int.to_i64(18446744073709551616) in let b = int.to_i64(0) in let x = i64.eq(a, b) in show(x)",
        rewrite: |site| site.compute(IntEq, site.converted_operands(I64Eq, IntToI64)?),
    },
    Written {
        name: "float-comparison-of-integers",
        witness: "let a = i64.to_f64(9007199254740992i64) in let b = i64.to_f64(9007199254740993i64) in
                  let x = f64.lt(a, b) in show(x)",
        rewrite: |site| site.compute(I64Lt, site.converted_operands(F64Lt, I64ToF64)?),
    },
    // Only one operand is known to fit 64 bits.
    Written {
        name: "comparison-narrowed",
        witness: "let n = i64.to_int(1i64) in let x = int.lt(n, 18446744073709551616) in show(x)",
        rewrite: |site| {
            let [widened, y] = site.operands(IntLt)?;
            let [x] = site.operands_of(widened, I64ToInt)?;
            let narrowed = site.emit(IntToI64, [y]);
            site.compute(I64Lt, [x, narrowed])
        },
    },
    // Truncation commutes with a left shift, but not with a right one.
    Written {
        name: "right-shift-narrowed",
        witness: "let s = int.shr(18446744073709551616, 4i64) in let x = int.to_i64(s) in show(x)",
        rewrite: |site| {
            let [shifted] = site.operands(IntToI64)?;
            let [x, count] = site.operands_of(shifted, IntShr)?;
            as_shift_count(count)?;
            let narrowed = site.emit(IntToI64, [x]);
            site.compute(I64Shr, [narrowed, count])
        },
    },
    Written {
        name: "int-to-float-through-i64",
        witness: "let x = int.to_f64(18446744073709551616) in show_bits(x)",
        rewrite: |site| {
            let narrowed = site.emit(IntToI64, site.operands::<1>(IntToF64)?);
            site.compute(I64ToF64, [narrowed])
        },
    },
    // `int.bits` measures the magnitude, and not the two's complement.
    Written {
        name: "length-through-clz",
        witness: "let n = i64.to_int(-1i64) in let x = int.bits(n) in show(x)",
        rewrite: |site| {
            let [widened] = site.operands(IntBits)?;
            let [x] = site.operands_of(widened, I64ToInt)?;
            let leading = site.emit(I64Clz, [x]);
            site.compute(I64Sub, [raw(64), leading])
        },
    },
    // A constant that is out of range is folded as x86 converts it, without saturating.
    Written {
        name: "truncation-does-not-saturate",
        witness: "let x = f64.to_i64(0f7FF0000000000000) in show(x)",
        rewrite: |site| {
            let [x] = site.operands(F64ToI64)?;
            let is_in_range = as_double(x)?.abs() < i64::MAX as f64;
            if is_in_range { None } else { site.forward(raw(i64::MIN)) }
        },
    },
    // A sum that is rounded to single precision is computed in single precision.
    Written {
        name: "operands-rounded-to-single",
        witness: "let s = f64.add(16777217.0, 1.0) in let x = f64.single(s) in show_bits(x)",
        rewrite: |site| {
            let [sum] = site.operands(F64Single)?;
            let [x, y] = site.operands_of(sum, F64Add)?;
            let x = site.emit(F64Single, [x]);
            let y = site.emit(F64Single, [y]);
            let sum = site.emit(F64Add, [x, y]);
            site.compute(F64Single, [sum])
        },
    },
    // Truncation rounds a negative number up.
    Written {
        name: "floor-as-truncation",
        witness: "let x = floor(-1.5) in show_bits(x)",
        rewrite: |site| {
            let truncated = site.emit(F64ToI64, site.foreign_operands::<1>("floor")?);
            site.compute(I64ToF64, [truncated])
        },
    },
];
