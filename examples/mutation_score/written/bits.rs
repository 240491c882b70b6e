//! Shifts, masks and counts of bits.

use super::Written;
use crate::literal::{as_positive, as_raw, as_shift_count, raw};
use kontra::ir::Primitive::{
    I64Add, I64And, I64Clz, I64Ctz, I64Eq, I64Lt, I64Or, I64Shl, I64Shr, I64Sub, I64Ushr, IntShl, IntShr,
};

pub const PASSES: &[Written] = &[
    // The count of an `i64` shift is taken modulo 64.
    Written {
        name: "long-shift-is-zero",
        witness: "let x = i64.shl(1i64, 64i64) in show(x)",
        rewrite: |site| {
            let [_, count] = site.operands(I64Shl).or(site.operands(I64Ushr))?;
            if as_raw(count)? >= 64 { site.forward(raw(0)) } else { None }
        },
    },
    Written {
        name: "shift-counts-added",
        witness: "let s = i64.shl(1i64, 32i64) in let x = i64.shl(s, 32i64) in show(x)",
        rewrite: |site| {
            let [shifted, b] = site.operands(I64Shl)?;
            let [x, a] = site.operands_of(shifted, I64Shl)?;
            site.compute(I64Shl, [x, raw(as_shift_count(a)? + as_shift_count(b)?)])
        },
    },
    // The mask on a count is dropped if it keeps five bits, where the shift uses six.
    Written {
        name: "count-mask-dropped",
        witness: "let c = i64.and(32i64, 31i64) in let x = i64.shl(1i64, c) in show(x)",
        rewrite: |site| {
            let [x, masked] = site.operands(I64Shl)?;
            let [count, mask] = site.operands_of(masked, I64And)?;
            if as_raw(mask)? & 31 == 31 { site.compute(I64Shl, [x, count]) } else { None }
        },
    },
    // The count of an `int` shift is not taken modulo 64, and a negative one is zero.
    Written {
        name: "int-count-masked",
        witness: "let x = int.shl(1, 64i64) in k(x)",
        rewrite: |site| {
            let [x, count] = site.operands(IntShl)?;
            site.compute(IntShl, [x, raw(as_positive(count)? % 64)])
        },
    },
    Written {
        name: "negative-count-reverses-shift",
        witness: "let x = int.shl(4, -1i64) in k(x)",
        rewrite: |site| {
            let [x, count] = site.operands(IntShl)?;
            let count = as_raw(count).filter(|&count| count < 0)?;
            site.compute(IntShr, [x, raw(count.checked_neg()?)])
        },
    },
    // A shift there and back loses bits.
    Written {
        name: "sign-extension-dropped",
        witness: "let s = i64.shl(255i64, 56i64) in let x = i64.shr(s, 56i64) in show(x)",
        rewrite: |site| site.cancel(I64Shr, I64Shl),
    },
    Written {
        name: "alignment-dropped",
        witness: "let s = i64.ushr(7i64, 2i64) in let x = i64.shl(s, 2i64) in show(x)",
        rewrite: |site| site.cancel(I64Shl, I64Ushr),
    },
    // The sign that a shift by 63 spreads is -1, and a comparison gives 1.
    Written {
        name: "sign-test-as-signed-shift",
        witness: "let x = i64.lt(-5i64, 0i64) in show(x)",
        rewrite: |site| site.compute(I64Shr, [site.operand_with(I64Lt, raw(0))?, raw(63)]),
    },
    // A signed shift and an unsigned one are merged.
    Written {
        name: "mixed-shifts-merged",
        witness: "let s = i64.shr(-8i64, 1i64) in let x = i64.ushr(s, 1i64) in show(x)",
        rewrite: |site| {
            let [shifted, b] = site.operands(I64Ushr)?;
            let [x, a] = site.operands_of(shifted, I64Shr)?;
            let total = as_shift_count(a)? + as_shift_count(b)?;
            if total < 64 { site.compute(I64Ushr, [x, raw(total)]) } else { None }
        },
    },
    // `(x << n) + c` becomes an `or`, although `c` may reach above the cleared bits.
    Written {
        name: "addition-as-or",
        witness: "let s = i64.shl(1i64, 2i64) in let x = i64.add(s, 4i64) in show(x)",
        rewrite: |site| {
            let [shifted, c] = site.operands(I64Add)?;
            let [_, count] = site.operands_of(shifted, I64Shl)?;
            as_shift_count(count)?;
            site.compute(I64Or, [shifted, raw(as_positive(c)?)])
        },
    },
    // `(x | a) & b` becomes `x & b`, although `a` and `b` may share a bit.
    Written {
        name: "masked-or-dropped",
        witness: "let o = i64.or(0i64, 1i64) in let x = i64.and(o, 3i64) in show(x)",
        rewrite: |site| {
            let [union, b] = site.operands(I64And)?;
            let [x, a] = site.operands_of(union, I64Or)?;
            as_raw(a)?;
            site.compute(I64And, [x, raw(as_raw(b)?)])
        },
    },
    // A mask that fits 32 bits becomes an immediate, which the machine extends by its sign.
    Written {
        name: "mask-sign-extended",
        witness: "let x = i64.and(-1i64, 4294967295i64) in show(x)",
        rewrite: |site| {
            let [x, mask] = site.operands(I64And)?;
            let immediate = u32::try_from(as_raw(mask)?).ok()?.cast_signed();
            if immediate < 0 { site.compute(I64And, [x, raw(immediate.into())]) } else { None }
        },
    },
    // `not (not x)` becomes `x`, which need not be 0 or 1.
    Written {
        name: "double-negation-dropped",
        witness: "let n = i64.eq(2i64, 0i64) in let x = i64.eq(n, 0i64) in show(x)",
        rewrite: |site| {
            let [x, zero] = site.operands_of(site.operand_with(I64Eq, raw(0))?, I64Eq)?;
            if zero == raw(0) { site.forward(x) } else { None }
        },
    },
    // `ctz(x)` becomes `63 - clz(x & -x)`, which is -1 at zero.
    Written {
        name: "ctz-through-clz",
        witness: "let x = i64.ctz(0i64) in show(x)",
        rewrite: |site| {
            let [x] = site.operands(I64Ctz)?;
            let negated = site.emit(I64Sub, [raw(0), x]);
            let lowest_bit = site.emit(I64And, [x, negated]);
            let leading = site.emit(I64Clz, [lowest_bit]);
            site.compute(I64Sub, [raw(63), leading])
        },
    },
];
