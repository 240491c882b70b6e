//! Division, by algorithm D of Knuth's *The Art of Computer Programming*, volume 2.

use super::rows::{add_to, subtract_product};
use super::{LIMB_BITS, compare, is_trimmed, join, limb_at, low_zero_limbs, trimmed};
use alloc::vec::Vec;
use core::arch::asm;

/// `short_quotient` keeps this many more limbs of the divisor than the quotient has, so that it seldom fails.
const GUARD_LIMBS: usize = 2;
/// It is tried if it drops at least this many limbs, which pays for its allocation.
const MIN_DROPPED_LIMBS: usize = 8;

struct LimbDivision {
    quotient: u64,
    remainder: u64,
}

/// Divides a number of two limbs by one limb. Rust's own division of a `u128` is a call to a slower routine.
///
/// # Safety
/// `high` must be below the divisor, so that the quotient fits a limb.
unsafe fn divide_wide(high: u64, low: u64, divisor: u64) -> LimbDivision {
    debug_assert!(high < divisor);
    let quotient;
    let remainder;
    // SAFETY: the quotient fits, so the instruction does not trap.
    unsafe {
        asm!(
            "div {divisor}",
            divisor = in(reg) divisor,
            inout("rax") low => quotient,
            inout("rdx") high => remainder,
            options(pure, nomem, nostack),
        );
    }
    LimbDivision { quotient, remainder }
}

/// A limb whose top bit is set, with which to divide by multiplying (Möller and Granlund, "Improved Division by
/// Invariant Integers"). That is several times as fast as the machine's division, of which it takes one to make.
struct Reciprocal {
    divisor: u64,
    /// The low limb of `(2^128 - 1) / divisor`.
    inverse: u64,
}

impl Reciprocal {
    fn new(divisor: u64) -> Self {
        assert!(divisor.leading_zeros() == 0);
        // SAFETY: the divisor's top bit is set, so its complement is below it.
        Self { divisor, inverse: unsafe { divide_wide(!divisor, u64::MAX, divisor) }.quotient }
    }

    /// Divides a number of two limbs, of which the high one is below the divisor.
    fn divide(&self, high: u64, low: u64) -> LimbDivision {
        debug_assert!(high < self.divisor);
        let estimate = u128::from(self.inverse) * u128::from(high) + join(high, low);
        let mut quotient = ((estimate >> LIMB_BITS) as u64).wrapping_add(1);
        let mut remainder = low.wrapping_sub(quotient.wrapping_mul(self.divisor));

        // The quotient is often one too large, which a branch could not predict, and very seldom one too small.
        let mask = u64::from(remainder > estimate as u64).wrapping_neg();
        quotient = quotient.wrapping_add(mask);
        remainder = remainder.wrapping_add(mask & self.divisor);
        if remainder >= self.divisor {
            quotient += 1;
            remainder -= self.divisor;
        }
        LimbDivision { quotient, remainder }
    }
}

/// Divides in place by a limb that is not zero, and gives the remainder.
pub fn divide_by_limb(limbs: &mut [u64], divisor: u64) -> u64 {
    if divisor.is_power_of_two() {
        let remainder = limb_at(limbs, 0) & (divisor - 1);
        for index in 0..limbs.len() {
            limbs[index] = (join(limb_at(limbs, index + 1), limbs[index]) >> divisor.ilog2()) as u64;
        }
        return remainder;
    }

    // Both numbers are seen as shifted, until the divisor's top bit is set.
    let shift = divisor.leading_zeros();
    let reciprocal = Reciprocal::new(divisor << shift);
    let mut remainder = limbs.last().map_or(0, |&top| shifted_limb(&[top, 0], 1, shift));
    for index in (0..limbs.len()).rev() {
        let step = reciprocal.divide(remainder, shifted_limb(limbs, index, shift));
        limbs[index] = step.quotient;
        remainder = step.remainder;
    }
    remainder >> shift
}

/// The quotient of two trimmed magnitudes, if it is so much shorter than they are that their leading limbs decide it.
pub fn short_quotient(dividend: &[u64], divisor: &[u64]) -> Option<Vec<u64>> {
    let kept = (dividend.len() + 1).checked_sub(divisor.len())? + GUARD_LIMBS;
    let dropped = divisor.len().checked_sub(kept)?;
    if dropped < MIN_DROPPED_LIMBS {
        return None;
    }
    let mut limbs = [&dividend[dropped..], &[0]].concat();
    divide(&mut limbs, &divisor[dropped..]);

    // The divisor's dropped limbs would take less than the quotient from this remainder.
    let (remainder, quotient) = limbs.split_at(kept);
    if compare(trimmed(remainder), trimmed(quotient)).is_lt() {
        return None;
    }
    limbs.drain(..kept);
    Some(limbs)
}

/// Divides in place by a trimmed divisor that is not zero.
///
/// `limbs` starts as the dividend, which has at least as many limbs as the divisor, and then one zero limb. It ends as
/// the remainder, in as many limbs as the divisor has, and then the quotient.
pub fn divide(limbs: &mut [u64], divisor: &[u64]) {
    debug_assert!(is_trimmed(divisor));
    debug_assert!(limbs.len() > divisor.len() && limbs.last() == Some(&0));

    // Below the divisor's lowest limb that is not zero, the dividend is the remainder already.
    let zeros = low_zero_limbs(divisor);
    let limbs = &mut limbs[zeros..];
    let divisor = &divisor[zeros..];
    let length = divisor.len();
    if length == 1 {
        let used = limbs.len() - 1;
        let remainder = divide_by_limb(&mut limbs[..used], divisor[0]);
        limbs.copy_within(..used, 1);
        limbs[0] = remainder;
        return;
    }

    let estimator = Estimator::new(divisor);
    for row in (0..limbs.len() - length).rev() {
        // Take the estimated multiple of the divisor from the top of what is left.
        let window = &mut limbs[row..=row + length];
        let mut digit = estimator.estimate(window);
        let borrow = if digit == 0 { 0 } else { subtract_product(window, divisor, digit) };
        let (top, mut is_negative) = window[length].overflowing_sub(borrow);
        window[length] = top;

        // If the estimate was too large, add the divisor back until a carry cancels the borrow.
        while is_negative {
            digit -= 1;
            is_negative = !add_to(window, divisor);
        }

        // The top limb is free now, and takes the digit of the quotient.
        debug_assert_eq!(window[length], 0);
        window[length] = digit;
    }
}

/// Estimates digits of a quotient from the leading limbs.
///
/// The estimates are close only if the divisor's top bit is set. Knuth shifts both numbers to make it so. Here only the
/// limbs that an estimate reads are shifted.
struct Estimator {
    shift: u32,
    /// The two leading limbs of the shifted divisor.
    top: Reciprocal,
    second: u64,
}

impl Estimator {
    fn new(divisor: &[u64]) -> Self {
        let last = divisor.len() - 1;
        let shift = divisor[last].leading_zeros();
        let top = Reciprocal::new(shifted_limb(divisor, last, shift));
        Self { shift, top, second: shifted_limb(divisor, last - 1, shift) }
    }

    /// The quotient of a window, which has one limb more than the divisor. It may be too large, by two at most.
    fn estimate(&self, window: &[u64]) -> u64 {
        let last = window.len() - 1;
        let high = shifted_limb(window, last, self.shift);
        if high >= self.top.divisor {
            return u64::MAX;
        }
        let first = self.top.divide(high, shifted_limb(window, last - 1, self.shift));

        // One more limb of each number shows up nearly every estimate that is too large.
        let available = join(first.remainder, shifted_limb(window, last - 2, self.shift));
        let needed = u128::from(first.quotient) * u128::from(self.second);
        first.quotient - u64::from(needed > available)
    }
}

/// The limb at an index, as it would be if the whole number were shifted left.
fn shifted_limb(limbs: &[u64], index: usize, shift: u32) -> u64 {
    let below = if index == 0 { 0 } else { limbs[index - 1] };
    (join(limbs[index], below) << (shift % u64::BITS) >> LIMB_BITS) as u64
}
