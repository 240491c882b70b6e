//! Identities of the real numbers that fail at a NaN, at -0, at an infinity or by rounding.

use super::Written;
use crate::literal::{as_double, double, raw};
use crate::query::{Branch, count_uses};
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{
    self, F64Abs, F64Add, F64Div, F64Eq, F64Le, F64Lt, F64Mul, F64Neg, F64Sqrt, F64Sub, F64ToBits, I64Eq,
};
use kontra::ir::{Arm, Command, Pattern};

pub const PASSES: &[Written] = &[
    // These fail at -0.
    Written {
        name: "zero-added",
        witness: "let x = f64.add(-0.0, 0.0) in show_bits(x)",
        rewrite: |site| site.drop_identity(F64Add, double(0.0)),
    },
    Written {
        name: "subtraction-from-zero-as-negation",
        witness: "let x = f64.sub(0.0, 0.0) in show_bits(x)",
        rewrite: |site| {
            let [zero, x] = site.operands(F64Sub)?;
            if zero == double(0.0) { site.compute(F64Neg, [x]) } else { None }
        },
    },
    Written {
        name: "negated-difference-swapped",
        witness: "let d = f64.sub(1.0, 1.0) in let x = f64.neg(d) in show_bits(x)",
        rewrite: |site| {
            let [difference] = site.operands(F64Neg)?;
            let [x, y] = site.operands_of(difference, F64Sub)?;
            site.compute(F64Sub, [y, x])
        },
    },
    Written {
        name: "root-is-not-negative",
        witness: "let r = f64.sqrt(-0.0) in let x = f64.abs(r) in show_bits(x)",
        rewrite: |site| {
            let [root] = site.operands(F64Abs)?;
            let [_] = site.operands_of(root, F64Sqrt)?;
            site.forward(root)
        },
    },
    Written {
        name: "equality-as-bits",
        witness: "let x = f64.eq(-0.0, 0.0) in show(x)",
        rewrite: |site| {
            let [x, constant] = site.operands(F64Eq)?;
            let constant = as_double(constant).filter(|constant| !constant.is_nan())?;
            let bits = site.emit(F64ToBits, [x]);
            site.compute(I64Eq, [bits, raw(constant.to_bits().cast_signed())])
        },
    },
    Written {
        name: "equal-value-propagated",
        witness: "let f(x: f64) = let c = f64.eq(x, 0.0) in case c of { 1i64 -> show_bits(x) | _ -> k(1) } in f(-0.0)",
        rewrite: |site| {
            let branch = Branch::of(site.command())?;
            let [x, y] = site.operands_of(branch.condition, F64Eq)?;
            let x = x.var()?;
            if count_uses(site.program, branch.if_true, x) == 0 {
                return None;
            }
            site.program.replace(branch.if_true, x, y);
            Some(())
        },
    },
    // A table of constants that compares them with `==` takes -0 for 0.
    Written {
        name: "zeroes-pooled",
        witness: "let x = f64.div(1.0, -0.0) in show_bits(x)",
        rewrite: |site| flush_constants(site, |constant| constant == 0.0 && constant.is_sign_negative()),
    },
    Written {
        name: "subnormal-flushed",
        witness: "let x = f64.lt(0.0, 0f0000000000000001) in show(x)",
        rewrite: |site| flush_constants(site, f64::is_subnormal),
    },
    // These fail at a NaN, and some at an infinity or a zero too.
    Written {
        name: "times-zero",
        witness: "let x = f64.mul(nan, 0.0) in let c = f64.eq(x, 0.0) in show(c)",
        rewrite: |site| {
            site.operand_with(F64Mul, double(0.0))?;
            site.forward(double(0.0))
        },
    },
    Written {
        name: "self-difference-is-zero",
        witness: "let x = f64.sub(nan, nan) in let c = f64.eq(x, 0.0) in show(c)",
        rewrite: |site| {
            site.repeated_operand(F64Sub)?;
            site.forward(double(0.0))
        },
    },
    Written {
        name: "self-quotient-is-one",
        witness: "let x = f64.div(nan, nan) in let c = f64.eq(x, 1.0) in show(c)",
        rewrite: |site| {
            site.repeated_operand(F64Div)?;
            site.forward(double(1.0))
        },
    },
    Written {
        name: "comparison-is-reflexive",
        witness: "let x = f64.eq(nan, nan) in show(x)",
        rewrite: |site| {
            site.repeated_operand(F64Eq).or(site.repeated_operand(F64Le))?;
            site.forward(raw(1))
        },
    },
    Written {
        name: "magnitude-is-at-least-zero",
        witness: "let m = f64.abs(nan) in let x = f64.le(0.0, m) in show(x)",
        rewrite: |site| {
            let [zero, magnitude] = site.operands(F64Le)?;
            let [_] = site.operands_of(magnitude, F64Abs)?;
            if zero == double(0.0) { site.forward(raw(1)) } else { None }
        },
    },
    Written {
        name: "nothing-exceeds-infinity",
        witness: "let x = f64.le(nan, 0f7FF0000000000000) in show(x)",
        rewrite: |site| {
            site.operand_with(F64Le, double(f64::INFINITY))?;
            site.forward(raw(1))
        },
    },
    Written {
        name: "negated-comparison-inverted",
        witness: "let c = f64.lt(nan, 1.0) in let x = i64.eq(c, 0i64) in show(x)",
        rewrite: |site| {
            let [x, y] = site.operands_of(site.operand_with(I64Eq, raw(0))?, F64Lt)?;
            site.compute(F64Le, [y, x])
        },
    },
    Written {
        name: "branch-inverted",
        witness: "let c = f64.lt(nan, 1.0) in case c of { 1i64 -> k(1) | _ -> k(2) }",
        rewrite: |site| {
            let branch = Branch::of(site.command())?;
            let [x, y] = site.operands_of(branch.condition, F64Lt)?;
            let inverse = site.emit(F64Le, [y, x]);
            let arms = vec![Arm::new(Pattern::I64(1), branch.if_false), Arm::new(Pattern::Default, branch.if_true)];
            site.set(Command::Case(inverse, arms))
        },
    },
    // These round differently, or overflow in between.
    Written {
        name: "division-as-reciprocal",
        witness: "let x = f64.div(5.0, 3.0) in show_bits(x)",
        rewrite: |site| {
            let [x, divisor] = site.operands(F64Div)?;
            let reciprocal = as_double(divisor).filter(|divisor| divisor.is_normal())?.recip();
            site.compute(F64Mul, [x, double(reciprocal)])
        },
    },
    Written {
        name: "addends-combined",
        witness: "let s = f64.add(0.1, 0.2) in let x = f64.add(s, 0.3) in show_bits(x)",
        rewrite: |site| combine_constants(site, F64Add, |a, b| a + b),
    },
    Written {
        name: "factors-combined",
        witness: "let p = f64.mul(0.1, 0.2) in let x = f64.mul(p, 0.3) in show_bits(x)",
        rewrite: |site| combine_constants(site, F64Mul, |a, b| a * b),
    },
    Written {
        name: "addend-subtracted-back",
        witness: "let s = f64.add(0.1, 1024.0) in let x = f64.sub(s, 1024.0) in show_bits(x)",
        rewrite: |site| site.cancel(F64Sub, F64Add),
    },
    Written {
        name: "common-factor-extracted",
        witness: "let a = f64.mul(0.1, 10.0) in let b = f64.mul(0.2, 10.0) in let x = f64.add(a, b) in show_bits(x)",
        rewrite: |site| {
            let [left, right] = site.operands(F64Add)?;
            let [x, factor] = site.operands_of(left, F64Mul)?;
            let [y, other_factor] = site.operands_of(right, F64Mul)?;
            if factor != other_factor {
                return None;
            }
            let sum = site.emit(F64Add, [x, y]);
            site.compute(F64Mul, [sum, factor])
        },
    },
    Written {
        name: "root-of-square",
        witness: "let s = f64.mul(0f7FE0000000000000, 0f7FE0000000000000) in let x = f64.sqrt(s) in show_bits(x)",
        rewrite: |site| {
            let [square] = site.operands(F64Sqrt)?;
            let [x, y] = site.operands_of(square, F64Mul)?;
            if x == y { site.compute(F64Abs, [x]) } else { None }
        },
    },
    Written {
        name: "square-of-root",
        witness: "let r = f64.sqrt(2.0) in let x = f64.mul(r, r) in show_bits(x)",
        rewrite: |site| {
            let [x] = site.operands_of(site.repeated_operand(F64Mul)?, F64Sqrt)?;
            site.forward(x)
        },
    },
    // `pow(x, 0.5)` and the square root differ at -0 and at minus infinity.
    Written {
        name: "half-power-as-root",
        witness: "let x = pow(-0.0, 0.5) in show_bits(x)",
        rewrite: |site| {
            let [x, exponent] = site.foreign_operands("pow")?;
            if exponent == double(0.5) { site.compute(F64Sqrt, [x]) } else { None }
        },
    },
];

/// Replaces the first such constant operand with zero.
fn flush_constants(site: &mut Site, is_flushed: fn(f64) -> bool) -> Fired {
    let operands = site.command_mut().bindings_mut().first_mut()?.value.atoms_mut();
    let operand = operands.iter_mut().find(|operand| as_double(**operand).is_some_and(is_flushed))?;
    *operand = double(0.0);
    Some(())
}

/// `(x ∘ a) ∘ b` becomes `x ∘ (a ∘ b)`.
fn combine_constants(site: &mut Site, primitive: Primitive, combine: fn(f64, f64) -> f64) -> Fired {
    let [inner, b] = site.operands(primitive)?;
    let [x, a] = site.operands_of(inner, primitive)?;
    site.compute(primitive, [x, double(combine(as_double(a)?, as_double(b)?))])
}
