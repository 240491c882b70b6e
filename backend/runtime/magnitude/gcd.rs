//! The greatest common divisor, by Euclid's algorithm with Lehmer's shortcut: many steps are made on the leading bits
//! alone, and then applied to the whole numbers at once.

use super::{LIMB_BITS, bits_at, divide, is_trimmed, join, limb_at, lowest_bit, multiply, trimmed};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

/// How many leading bits the shortcut uses. With these, no sum or product in it overflows.
const LEADING_BITS: u32 = 61;

/// The greatest common divisor of two trimmed magnitudes.
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    debug_assert!(is_trimmed(a) && is_trimmed(b));
    let (Some(twos_of_a), Some(twos_of_b)) = (lowest_bit(a), lowest_bit(b)) else { return [a, b].concat() };

    // Factors of two need no division, and the denominators of many ratios have little else.
    let odd = euclid(shifted_right(a, twos_of_a), shifted_right(b, twos_of_b));
    let twos = twos_of_a.min(twos_of_b);
    let whole_limbs = (twos / LIMB_BITS) as usize;
    let mut divisor = vec![0; whole_limbs + odd.len() + 1];
    multiply(&mut divisor[whole_limbs..], &odd, &[1 << (twos % LIMB_BITS)]);
    divisor.truncate(trimmed(&divisor).len());
    divisor
}

/// A magnitude without its lowest bits, trimmed.
fn shifted_right(limbs: &[u64], count: u64) -> Vec<u64> {
    let positions = (count..LIMB_BITS * limbs.len() as u64).step_by(LIMB_BITS as usize);
    // A division takes one more limb.
    let mut shifted = Vec::with_capacity(limbs.len() + 1);
    shifted.extend(positions.map(|position| bits_at(limbs, position)));
    shifted.truncate(trimmed(&shifted).len());
    shifted
}

fn euclid(mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    if a.len() < b.len() {
        mem::swap(&mut a, &mut b);
    }
    if b == [1] {
        return b;
    }
    while a.len() > 1 && !b.is_empty() {
        debug_assert!(a.len() >= b.len());
        if let Some(steps) = Steps::from_leading_bits(&a, &b) {
            b.resize(a.len(), 0);
            steps.apply(&mut a, &mut b);
            a.truncate(trimmed(&a).len());
        } else {
            // One step of Euclid's algorithm on the whole numbers: `a, b` becomes `b, a mod b`.
            a.push(0);
            divide(&mut a, &b);
            a.truncate(b.len());
            mem::swap(&mut a, &mut b);
        }
        b.truncate(trimmed(&b).len());
    }

    if !b.is_empty() {
        a[0] = gcd_of_limbs(a[0], b[0]);
    }
    a
}

/// Stein's binary algorithm, after one division, which brings the two numbers to the same size.
pub fn gcd_of_limbs(a: u64, b: u64) -> u64 {
    let mut small = a.min(b);
    let Some(mut other) = a.max(b).checked_rem(small) else { return a.max(b) };
    if other == 0 {
        return small;
    }
    let twos = (small | other).trailing_zeros();
    small >>= small.trailing_zeros();
    while other != 0 {
        let odd = other >> other.trailing_zeros();
        other = odd.abs_diff(small);
        small = small.min(odd);
    }
    small << twos
}

/// A linear combination of the two numbers that the steps started from.
#[derive(Clone, Copy)]
struct Combination {
    of_a: i64,
    of_b: i64,
}

impl Combination {
    fn minus_multiple(self, factor: i64, other: Combination) -> Self {
        Self { of_a: self.of_a - factor * other.of_a, of_b: self.of_b - factor * other.of_b }
    }

    fn of_limbs(self, a: u64, b: u64) -> i128 {
        i128::from(self.of_a) * i128::from(a) + i128::from(self.of_b) * i128::from(b)
    }
}

/// Some steps of Euclid's algorithm, as the pair of numbers that they lead to.
struct Steps {
    first: Combination,
    second: Combination,
}

impl Steps {
    /// The steps that the leading bits decide, if any. `a` has two limbs or more, and is at least as long as `b`.
    fn from_leading_bits(a: &[u64], b: &[u64]) -> Option<Self> {
        let last = a.len() - 1;
        let top_of_a = join(a[last], a[last - 1]);
        let top_of_b = join(limb_at(b, last), limb_at(b, last - 1));
        let cut = u128::BITS - top_of_a.max(top_of_b).leading_zeros() - LEADING_BITS;
        let mut x = (top_of_a >> cut) as i64;
        let mut y = (top_of_b >> cut) as i64;

        let mut first = Combination { of_a: 1, of_b: 0 };
        let mut second = Combination { of_a: 0, of_b: 1 };
        while y + second.of_a > 0 && y + second.of_b > 0 {
            // The bits that were cut off leave the true quotient between two bounds. It is known only if they agree.
            let quotient = (x + first.of_a) / (y + second.of_a);
            let other_divisor = i128::from(y + second.of_b);
            let other_remainder = i128::from(x + first.of_b) - i128::from(quotient) * other_divisor;
            if !(0..other_divisor).contains(&other_remainder) {
                break;
            }
            let remainder = x - quotient * y;
            x = y;
            y = remainder;
            let next = first.minus_multiple(quotient, second);
            first = second;
            second = next;
        }

        // Without a step, the first number is still `a`.
        if first.of_b == 0 { None } else { Some(Self { first, second }) }
    }

    /// Replaces two numbers of the same length by the pair that the steps lead to.
    fn apply(&self, a: &mut [u64], b: &mut [u64]) {
        let mut first: i128 = 0;
        let mut second: i128 = 0;
        for (a, b) in a.iter_mut().zip(b) {
            first += self.first.of_limbs(*a, *b);
            second += self.second.of_limbs(*a, *b);
            *a = first as u64;
            *b = second as u64;
            first >>= LIMB_BITS;
            second >>= LIMB_BITS;
        }
        debug_assert!(first == 0 && second == 0, "the remainders of Euclid's algorithm neither go negative nor grow");
    }
}
