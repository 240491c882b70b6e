//! Multiplication: row by row for short numbers, and by Karatsuba's method for long ones.

use super::rows::{add, add_product, add_to, set_product, subtract_from};
use super::{LIMB_BITS, join, low_zero_limbs, trimmed};
use alloc::vec;
use core::ptr;

/// Below this many limbs, Karatsuba's extra additions cost more than the product that they save.
const KARATSUBA_LIMBS: usize = 32;
/// From this many limbs, a square saves more by making each product once than it spends on doubling them.
const SQUARE_LIMBS: usize = 6;

/// Writes `a * b` to `out`, which has as many limbs as both together.
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    debug_assert_eq!(out.len(), a.len() + b.len());
    let zeros_of_a = low_zero_limbs(a);
    let zeros_of_b = low_zero_limbs(b);
    let (zeros, rest) = out.split_at_mut(zeros_of_a + zeros_of_b);
    if !zeros.is_empty() {
        zeros.fill(0);
    }
    multiply_whole(rest, &a[zeros_of_a..], &b[zeros_of_b..]);
}

/// The same, with no regard for limbs that are zero. It squares if it is given the same slice twice.
fn multiply_whole(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let half = long.len().div_ceil(2);
    if short.is_empty() {
        out.fill(0);
    } else if ptr::eq(a, b) && (SQUARE_LIMBS..2 * KARATSUBA_LIMBS).contains(&a.len()) {
        square_by_rows(out, a);
    } else if short.len() < KARATSUBA_LIMBS {
        multiply_by_rows(out, long, short);
    } else if short.len() <= half {
        multiply_by_halves(out, long, short, half);
    } else {
        karatsuba(out, long, short, half);
    }
}

fn multiply_by_rows(out: &mut [u64], long: &[u64], short: &[u64]) {
    out[long.len()] = set_product(out, long, short[0]);
    for row in 1..short.len() {
        out[row + long.len()] = add_product(&mut out[row..], long, short[row]);
    }
}

fn square_by_rows(out: &mut [u64], a: &[u64]) {
    // Sum the products of two different limbs, each pair once.
    let length = a.len();
    out[0] = 0;
    out[length] = set_product(&mut out[1..], &a[1..], a[0]);
    for row in 1..length {
        out[row + length] = add_product(&mut out[2 * row + 1..], &a[row + 1..], a[row]);
    }

    // Double that, and add the square of each limb.
    let mut carry = 0;
    for (pair, &limb) in out.chunks_exact_mut(2).zip(a) {
        let products = join(pair[1], pair[0]);
        let (doubled, first_carry) = products.overflowing_add(products);
        let (sum, second_carry) = doubled.overflowing_add(u128::from(limb) * u128::from(limb) + carry);
        pair[0] = sum as u64;
        pair[1] = (sum >> LIMB_BITS) as u64;
        carry = u128::from(first_carry) + u128::from(second_carry);
    }
    debug_assert_eq!(carry, 0);
}

/// Multiplies each half of `long` by `short`, which is too short to be split at the same place.
fn multiply_by_halves(out: &mut [u64], long: &[u64], short: &[u64], half: usize) {
    let (long_low, long_high) = long.split_at(half);
    let mut high_product = vec![0; out.len() - half];
    multiply(&mut high_product, long_high, short);

    let (low_product, above) = out.split_at_mut(half + short.len());
    multiply(low_product, long_low, short);
    above.fill(0);
    add_to(&mut out[half..], &high_product);
}

/// Splits both numbers after `half` limbs, and makes three products in place of four. The middle term is
/// `(a_low + a_high) * (b_low + b_high)`, less the products of the low halves and of the high halves.
fn karatsuba(out: &mut [u64], a: &[u64], b: &[u64], half: usize) {
    let (a_low, a_high) = a.split_at(half);
    let (b_low, b_high) = b.split_at(half);

    // One allocation holds the two sums and their product.
    let sum_length = half + 1;
    let mut scratch = vec![0; 4 * sum_length];
    let (sums, middle) = scratch.split_at_mut(2 * sum_length);
    let (a_sum, b_sum) = sums.split_at_mut(sum_length);
    a_sum[half] = add(a_sum, a_low, a_high).into();
    b_sum[half] = add(b_sum, b_low, b_high).into();
    multiply(middle, a_sum, if ptr::eq(a, b) { a_sum } else { b_sum });

    let (low, high) = out.split_at_mut(2 * half);
    multiply(low, a_low, b_low);
    multiply(high, a_high, b_high);

    subtract_from(middle, low);
    subtract_from(middle, high);
    add_to(&mut out[half..], trimmed(middle));
}
