//! Comparisons and arithmetic that assume that nothing wraps, or that nothing is negative.

use super::Written;
use crate::literal::{as_int, as_positive, as_raw, int, raw};
use kontra::ir::Primitive::{I64Add, I64Eq, I64Le, I64Lt, I64Mul, I64Quot, I64Sub, I64Ult, IntAdd, IntMul};

pub const PASSES: &[Written] = &[
    // `x < x + c` becomes true.
    Written {
        name: "sum-is-greater",
        witness: "let f(n: i64) = let s = i64.add(n, 1i64) in let x = i64.lt(n, s) in show(x) in
                  f(9223372036854775807i64)",
        rewrite: |site| {
            let [x, sum] = site.operands(I64Lt)?;
            let [y, c] = site.operands_of(sum, I64Add)?;
            if x == y && as_raw(c)? > 0 { site.forward(raw(1)) } else { None }
        },
    },
    // `x + c < d` becomes `x < d - c`.
    Written {
        name: "constant-moved-across-comparison",
        witness: "let s = i64.add(9223372036854775807i64, 1i64) in let x = i64.lt(s, 5i64) in show(x)",
        rewrite: |site| {
            let [sum, d] = site.operands(I64Lt)?;
            let [x, c] = site.operands_of(sum, I64Add)?;
            site.compute(I64Lt, [x, raw(as_raw(d)?.checked_sub(as_raw(c)?)?)])
        },
    },
    // `x + z < y + z` becomes `x < y`.
    Written {
        name: "common-addend-cancelled",
        witness: "let a = i64.add(0i64, 1i64) in let b = i64.add(9223372036854775807i64, 1i64) in
                  let x = i64.lt(a, b) in show(x)",
        rewrite: |site| {
            let [left, right] = site.operands(I64Lt)?;
            let [x, z] = site.operands_of(left, I64Add)?;
            let [y, other_z] = site.operands_of(right, I64Add)?;
            if z == other_z { site.compute(I64Lt, [x, y]) } else { None }
        },
    },
    // `x - y < 0` becomes `x < y`.
    Written {
        name: "sign-of-difference",
        witness: "let d = i64.sub(-9223372036854775808i64, 1i64) in let x = i64.lt(d, 0i64) in show(x)",
        rewrite: |site| {
            let [x, y] = site.operands_of(site.operand_with(I64Lt, raw(0))?, I64Sub)?;
            site.compute(I64Lt, [x, y])
        },
    },
    // `x <= c` becomes `x < c + 1`, even for the greatest `c`.
    Written {
        name: "bound-made-strict",
        witness: "let x = i64.le(0i64, 9223372036854775807i64) in show(x)",
        rewrite: |site| {
            let [x, c] = site.operands(I64Le)?;
            site.compute(I64Lt, [x, raw(as_raw(c)?.wrapping_add(1))])
        },
    },
    // `x * c == 0` becomes `x == 0`.
    Written {
        name: "product-is-zero",
        witness: "let p = i64.mul(-9223372036854775808i64, 2i64) in let x = i64.eq(p, 0i64) in show(x)",
        rewrite: |site| {
            let [x, c] = site.operands_of(site.operand_with(I64Eq, raw(0))?, I64Mul)?;
            if as_raw(c)? != 0 { site.compute(I64Eq, [x, raw(0)]) } else { None }
        },
    },
    // `(x * y) / y` becomes `x`.
    Written {
        name: "product-divided-back",
        witness: "let p = i64.mul(9223372036854775807i64, 2i64) in let x = i64.quot(p, 2i64) in show(x)",
        rewrite: |site| site.cancel(I64Quot, I64Mul),
    },
    // An unsigned comparison with a positive constant becomes a signed one.
    Written {
        name: "range-check-made-signed",
        witness: "let x = i64.ult(-1i64, 10i64) in show(x)",
        rewrite: |site| {
            let [x, limit] = site.operands(I64Ult)?;
            site.compute(I64Lt, [x, raw(as_positive(limit)?)])
        },
    },
    // `not (x < y)` becomes `y < x`.
    Written {
        name: "negated-comparison-stays-strict",
        witness: "let c = i64.lt(1i64, 1i64) in let x = i64.eq(c, 0i64) in show(x)",
        rewrite: |site| {
            let [x, y] = site.operands_of(site.operand_with(I64Eq, raw(0))?, I64Lt)?;
            site.compute(I64Lt, [y, x])
        },
    },
    // `(x - a) - b` becomes `x - (a - b)`.
    Written {
        name: "subtraction-reassociated",
        witness: "let d = i64.sub(9i64, 2i64) in let x = i64.sub(d, 1i64) in show(x)",
        rewrite: |site| {
            let [difference, b] = site.operands(I64Sub)?;
            let [x, a] = site.operands_of(difference, I64Sub)?;
            site.compute(I64Sub, [x, raw(as_raw(a)?.wrapping_sub(as_raw(b)?))])
        },
    },
    // Constants of unbounded size are folded in 64 bits.
    Written {
        name: "int-product-folded-in-a-word",
        witness: "let x = int.mul(4294967296, 4294967296) in k(x)",
        rewrite: |site| {
            let [x, y] = site.operands(IntMul)?;
            site.forward(int(as_int(x)?.wrapping_mul(as_int(y)?)))
        },
    },
    Written {
        name: "int-addends-folded-in-a-word",
        witness: "let s = int.add(0, 9223372036854775807) in let x = int.add(s, 1) in k(x)",
        rewrite: |site| {
            let [sum, b] = site.operands(IntAdd)?;
            let [x, a] = site.operands_of(sum, IntAdd)?;
            site.compute(IntAdd, [x, int(as_int(a)?.wrapping_add(as_int(b)?))])
        },
    },
];
