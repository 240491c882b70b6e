//! Divisions and remainders that forget a sign, a zero or an overflow.

use super::Written;
use crate::literal::{as_positive, as_power_of_two, as_raw, int, raw};
use crate::query::is_division;
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{
    self, I64And, I64Div, I64Eq, I64Mod, I64Mul, I64Quot, I64Rem, I64Shr, I64Uquot, I64Ushr, IntAnd, IntGcd, IntQuot,
    IntRem, IntShr,
};

pub const PASSES: &[Written] = &[
    // A shift rounds a negative number down, and not towards zero.
    Written {
        name: "quot-as-shift",
        witness: "let x = i64.quot(-1i64, 2i64) in show(x)",
        rewrite: |site| divide_by_shifting(site, I64Quot, I64Shr),
    },
    Written {
        name: "int-quot-as-shift",
        witness: "let x = int.quot(-1, 2) in k(x)",
        rewrite: |site| divide_by_shifting(site, IntQuot, IntShr),
    },
    // The shift is of the wrong signedness.
    Written {
        name: "div-as-unsigned-shift",
        witness: "let x = i64.div(-4i64, 2i64) in show(x)",
        rewrite: |site| divide_by_shifting(site, I64Div, I64Ushr),
    },
    Written {
        name: "uquot-as-signed-shift",
        witness: "let x = i64.uquot(-4i64, 2i64) in show(x)",
        rewrite: |site| divide_by_shifting(site, I64Uquot, I64Shr),
    },
    // The least `i64` has one bit set, but is no power of two.
    Written {
        name: "least-as-power-of-two",
        witness: "let x = i64.div(-1i64, -9223372036854775808i64) in show(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(I64Div)?;
            let divisor = as_raw(divisor).filter(|divisor| divisor.count_ones() == 1)?;
            site.compute(I64Shr, [x, raw(divisor.trailing_zeros().into())])
        },
    },
    // The remainder of a negative number is negative.
    Written {
        name: "rem-as-mask",
        witness: "let x = i64.rem(-1i64, 4i64) in show(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(I64Rem)?;
            site.compute(I64And, [x, raw((1 << as_power_of_two(divisor)?) - 1)])
        },
    },
    Written {
        name: "int-rem-as-mask",
        witness: "let x = int.rem(-1, 4) in k(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(IntRem)?;
            site.compute(IntAnd, [x, int((1 << as_power_of_two(divisor)?) - 1)])
        },
    },
    Written {
        name: "odd-test-as-low-bit",
        witness: "let r = i64.rem(-1i64, 2i64) in let x = i64.eq(r, 1i64) in show(x)",
        rewrite: |site| {
            let [remainder, one] = site.operands(I64Eq)?;
            let [x, two] = site.operands_of(remainder, I64Rem)?;
            if one != raw(1) || two != raw(2) {
                return None;
            }
            site.compute(I64And, [x, one])
        },
    },
    // A positive divisor is not enough: the dividend must not be negative either.
    Written {
        name: "mod-by-positive-as-rem",
        witness: "let x = i64.mod(-1i64, 3i64) in show(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(I64Mod)?;
            site.compute(I64Rem, [x, raw(as_positive(divisor)?)])
        },
    },
    // Only a truncated remainder ignores the sign of its divisor.
    Written {
        name: "mod-by-magnitude",
        witness: "let x = i64.mod(1i64, -3i64) in show(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(I64Mod)?;
            let divisor = as_raw(divisor).filter(|&divisor| divisor < 0)?;
            site.compute(I64Mod, [x, raw(divisor.checked_neg()?)])
        },
    },
    // The reciprocal has 32 bits, so it serves only for small dividends.
    Written {
        name: "short-magic-number",
        witness: "let x = i64.uquot(1099511627776i64, 3i64) in show(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(I64Uquot)?;
            let divisor = as_raw(divisor).filter(|divisor| (3..1000).contains(divisor))?;
            let product = site.emit(I64Mul, [x, raw((1 << 32) / divisor + 1)]);
            site.compute(I64Ushr, [product, raw(32)])
        },
    },
    // `(x / a) / b` becomes `x / (a * b)`, although the product may overflow.
    Written {
        name: "divisors-multiplied",
        witness: "let q = i64.quot(9223372036854775807i64, 4294967297i64) in
                  let x = i64.quot(q, 4294967297i64) in show(x)",
        rewrite: |site| {
            let [quotient, b] = site.operands(I64Quot)?;
            let [x, a] = site.operands_of(quotient, I64Quot)?;
            site.compute(I64Quot, [x, raw(as_positive(a)?.wrapping_mul(as_positive(b)?))])
        },
    },
    // `(x / y) * y` becomes `x`, as if the division were exact.
    Written {
        name: "quotient-multiplied-back",
        witness: "let q = i64.quot(7i64, 2i64) in let x = i64.mul(q, 2i64) in show(x)",
        rewrite: |site| site.cancel(I64Mul, I64Quot),
    },
    // These four lose the stop at a divisor of zero.
    Written {
        name: "self-quotient-is-one",
        witness: "let f(n: i64) = let x = i64.quot(n, n) in show(x) in f(0i64)",
        rewrite: |site| {
            site.repeated_operand(I64Quot)?;
            site.forward(raw(1))
        },
    },
    Written {
        name: "self-remainder-is-zero",
        witness: "let f(n) = let x = int.rem(n, n) in k(x) in f(0)",
        rewrite: |site| {
            site.repeated_operand(IntRem)?;
            site.forward(int(0))
        },
    },
    Written {
        name: "zero-dividend",
        witness: "let f(n: i64) = let x = i64.quot(0i64, n) in show(x) in f(0i64)",
        rewrite: |site| {
            let dividend = site.value().filter(|value| is_division(value))?.atoms()[0];
            if dividend == raw(0) || dividend == int(0) { site.forward(dividend) } else { None }
        },
    },
    Written {
        name: "unused-division-dropped",
        witness: "let f(n: i64) = let x = i64.quot(1i64, n) in k(1) in f(0i64)",
        rewrite: |site| {
            let divisor = site.value().filter(|value| is_division(value))?.atoms()[1];
            if divisor.var().is_none() || site.uses()? > 0 {
                return None;
            }
            site.continue_at(site.body()?)
        },
    },
    // A greatest common divisor is never negative.
    Written {
        name: "gcd-with-zero",
        witness: "let x = int.gcd(-2, 0) in k(x)",
        rewrite: |site| site.drop_identity(IntGcd, int(0)),
    },
    Written {
        name: "gcd-with-itself",
        witness: "let f(n) = let x = int.gcd(n, n) in k(x) in f(-2)",
        rewrite: |site| site.forward(site.repeated_operand(IntGcd)?),
    },
];

fn divide_by_shifting(site: &mut Site, division: Primitive, shift: Primitive) -> Fired {
    let [x, divisor] = site.operands(division)?;
    site.compute(shift, [x, raw(as_power_of_two(divisor)?)])
}
