//! Arithmetic on natural numbers, as slices of 64-bit limbs with the least significant first.
//!
//! A magnitude is *trimmed* if its last limb is not zero, so zero is trimmed to no limbs at all. Nothing here knows of
//! the heap, which lets the back end's unit tests compile this module too.

mod decimal;
mod divide;
mod gcd;
mod multiply;
mod rows;
#[cfg(test)]
mod tests;

pub use decimal::write_decimal;
pub use divide::{divide, short_quotient};
pub use gcd::{gcd, gcd_of_limbs};
pub use multiply::multiply;
pub use rows::{add, add_to, subtract};

use core::cmp::Ordering;

pub const LIMB_BITS: u64 = 64;

/// A magnitude without its leading zero limbs.
pub fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

fn is_trimmed(limbs: &[u64]) -> bool {
    limbs.last() != Some(&0)
}

/// The limb at an index, which is zero past the end.
fn limb_at(limbs: &[u64], index: usize) -> u64 {
    limbs.get(index).copied().unwrap_or(0)
}

/// How many of the least significant limbs are zero. Powers of two and their multiples are common enough that products
/// and quotients skip those.
fn low_zero_limbs(limbs: &[u64]) -> usize {
    limbs.iter().take_while(|&&limb| limb == 0).count()
}

/// The position of the lowest bit that is set, if any is.
fn lowest_bit(limbs: &[u64]) -> Option<u64> {
    let index = low_zero_limbs(limbs);
    Some(LIMB_BITS * index as u64 + u64::from(limbs.get(index)?.trailing_zeros()))
}

/// The number that has these two limbs.
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << LIMB_BITS | u128::from(low)
}

/// Compares two trimmed magnitudes.
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    debug_assert!(is_trimmed(a) && is_trimmed(b));
    if a.len() != b.len() {
        return a.len().cmp(&b.len());
    }
    a.iter().rev().cmp(b.iter().rev())
}

/// Negates a number in two's complement. There must be at least one limb.
pub fn negate(limbs: &mut [u64]) {
    for limb in limbs.iter_mut() {
        *limb = !*limb;
    }
    add_to(limbs, &[1]);
}

/// How many bits a trimmed magnitude has.
pub fn bit_length(limbs: &[u64]) -> u64 {
    debug_assert!(is_trimmed(limbs));
    match limbs.last() {
        Some(top) => LIMB_BITS * limbs.len() as u64 - u64::from(top.leading_zeros()),
        None => 0,
    }
}

/// The 64 bits from a position upwards.
pub fn bits_at(limbs: &[u64], position: u64) -> u64 {
    let index = (position / LIMB_BITS) as usize;
    let pair = join(limb_at(limbs, index + 1), limb_at(limbs, index));
    (pair >> (position % LIMB_BITS)) as u64
}

/// Whether some bit below a position is set.
pub fn any_bit_below(limbs: &[u64], position: u64) -> bool {
    lowest_bit(limbs).is_some_and(|lowest| lowest < position)
}

/// The double that is nearest to a trimmed magnitude.
pub fn to_f64(limbs: &[u64]) -> f64 {
    /// A double's exponent is stored with this added. It is also the largest exponent.
    const EXPONENT_BIAS: u64 = 1023;
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

    // Keep the leading 64 bits. What is cut off sets the lowest of them, so that the number is rounded only once.
    let cut = bit_length(limbs).saturating_sub(LIMB_BITS);
    let leading = bits_at(limbs, cut) | u64::from(any_bit_below(limbs, cut));
    // If the exponent has to be capped, the product is infinite all the same.
    let scale = f64::from_bits((EXPONENT_BIAS + cut.min(EXPONENT_BIAS)) << FRACTION_BITS);
    leading as f64 * scale
}
