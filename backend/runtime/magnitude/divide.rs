//! Division, by algorithm D of Knuth's *The Art of Computer Programming*, volume 2.

use super::rows::{add_to, subtract_product};
use super::{LIMB_BITS, is_trimmed, join};
use core::arch::asm;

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

/// Divides in place, and gives the remainder.
pub fn divide_by_limb(limbs: &mut [u64], divisor: u64) -> u64 {
    assert!(divisor != 0);
    let mut remainder = 0;
    for limb in limbs.iter_mut().rev() {
        // SAFETY: a remainder is below its divisor, and so is the zero that it starts as.
        let step = unsafe { divide_wide(remainder, *limb, divisor) };
        *limb = step.quotient;
        remainder = step.remainder;
    }
    remainder
}

/// Divides in place by a trimmed divisor that is not zero.
///
/// `limbs` starts as the dividend, which has at least as many limbs as the divisor, and then one zero limb. It ends as
/// the remainder, in as many limbs as the divisor has, and then the quotient.
pub fn divide(limbs: &mut [u64], divisor: &[u64]) {
    debug_assert!(is_trimmed(divisor));
    debug_assert!(limbs.len() > divisor.len() && limbs.last() == Some(&0));
    let length = divisor.len();
    if length == 1 {
        let remainder = divide_by_limb(limbs, divisor[0]);
        limbs.copy_within(..limbs.len() - 1, 1);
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
    top: u64,
    second: u64,
}

impl Estimator {
    fn new(divisor: &[u64]) -> Self {
        let last = divisor.len() - 1;
        let shift = divisor[last].leading_zeros();
        Self { shift, top: shifted_limb(divisor, last, shift), second: shifted_limb(divisor, last - 1, shift) }
    }

    /// The quotient of a window, which has one limb more than the divisor. It may be too large, by two at most.
    fn estimate(&self, window: &[u64]) -> u64 {
        let last = window.len() - 1;
        let high = shifted_limb(window, last, self.shift);
        if high >= self.top {
            return u64::MAX;
        }
        // SAFETY: `high` is below the divisor.
        let first = unsafe { divide_wide(high, shifted_limb(window, last - 1, self.shift), self.top) };

        // One more limb of each number shows up nearly every estimate that is too large.
        let available = join(first.remainder, shifted_limb(window, last - 2, self.shift));
        let needed = u128::from(first.quotient) * u128::from(self.second);
        first.quotient - u64::from(needed > available)
    }
}

/// The limb at an index, as it would be if the whole number were shifted left.
fn shifted_limb(limbs: &[u64], index: usize, shift: u32) -> u64 {
    let below = if index == 0 { 0 } else { limbs[index - 1] };
    (join(limbs[index], below) << shift >> LIMB_BITS) as u64
}
