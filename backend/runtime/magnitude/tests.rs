//! Compares the arithmetic with that of `IBig`, which the reference interpreter uses.

use super::*;
use fastrand::Rng;
use kontra_cps::IBig;

/// Lengths on both sides of the unrolling, of Karatsuba's threshold, and of the split in the decimal conversion.
const LENGTHS: [usize; 14] = [0, 1, 2, 3, 4, 5, 8, 11, 31, 32, 33, 63, 64, 150];
/// Limbs that make long carries, and wrong estimates in a division.
const AWKWARD_LIMBS: [u64; 6] = [0, 1, u64::MAX, u64::MAX - 1, 1 << 63, (1 << 63) - 1];
const SAMPLES_FOR_EACH_SIZE: usize = 4;

fn value(limbs: &[u64]) -> IBig {
    let mut value = IBig::ZERO;
    for &limb in limbs.iter().rev() {
        value = (value << 64) + limb;
    }
    value
}

/// The value of a carry out of this many limbs.
fn carry_value(carry: bool, length: usize) -> IBig {
    IBig::from(u8::from(carry)) << (64 * length)
}

fn random_magnitude(rng: &mut Rng, length: usize) -> Vec<u64> {
    let is_awkward = rng.bool();
    let mut limbs = Vec::new();
    for _ in 0..length {
        limbs.push(if is_awkward { AWKWARD_LIMBS[rng.usize(..AWKWARD_LIMBS.len())] } else { rng.u64(..) });
    }
    if rng.u8(..4) == 0 {
        limbs[..rng.usize(..=length)].fill(0);
    }
    if let Some(top) = limbs.last_mut() {
        *top = (*top).max(1);
    }
    limbs
}

/// Pairs of trimmed magnitudes, of which the first is at least as long as the second.
fn pairs() -> Vec<(Vec<u64>, Vec<u64>)> {
    let mut rng = Rng::with_seed(1);
    let mut pairs = Vec::new();
    for (index, &long) in LENGTHS.iter().enumerate() {
        for &short in &LENGTHS[..=index] {
            for _ in 0..SAMPLES_FOR_EACH_SIZE {
                pairs.push((random_magnitude(&mut rng, long), random_magnitude(&mut rng, short)));
            }
        }
    }
    pairs
}

#[test]
fn sums_and_differences_agree() {
    for (a, b) in pairs() {
        let mut out = vec![7; a.len()];
        let carry = add(&mut out, &a, &b);
        assert_eq!(value(&out) + carry_value(carry, a.len()), value(&a) + value(&b));

        let mut in_place = a.clone();
        assert_eq!(add_to(&mut in_place, &b), carry);
        assert_eq!(in_place, out);

        let borrow = subtract(&mut out, &a, &b);
        assert_eq!(value(&out) - carry_value(borrow, a.len()), value(&a) - value(&b));
        assert_eq!(compare(&a, &b), value(&a).cmp(&value(&b)));
    }
}

#[test]
fn products_agree() {
    for (a, b) in pairs() {
        let mut out = vec![7; a.len() + b.len()];
        multiply(&mut out, &b, &a);
        assert_eq!(value(&out), value(&a) * value(&b));

        let mut square = vec![7; 2 * a.len()];
        multiply(&mut square, &a, &a);
        assert_eq!(value(&square), value(&a) * value(&a));
    }
}

#[test]
fn quotients_and_remainders_agree() {
    for (a, b) in pairs() {
        if b.is_empty() {
            continue;
        }
        let mut limbs = [&a[..], &[0]].concat();
        divide(&mut limbs, &b);
        let (remainder, quotient) = limbs.split_at(b.len());
        assert_eq!(value(quotient), value(&a) / value(&b));
        assert_eq!(value(remainder), value(&a) % value(&b));
    }
}

#[test]
fn a_short_quotient_is_exact_or_refused() {
    let mut decided = 0;
    for (a, b) in pairs() {
        if let Some(quotient) = short_quotient(&a, &b) {
            assert_eq!(value(&quotient), value(&a) / value(&b));
            decided += 1;
        }
    }
    assert!(decided > 0);

    // One less than a multiple has the same leading limbs as the multiple.
    let divisor = [5; 20];
    let mut dividend = [15; 20];
    dividend[0] -= 1;
    assert_eq!(short_quotient(&dividend, &divisor), None);
}

#[test]
fn limbs_have_common_divisors() {
    assert_eq!(gcd_of_limbs(3 << 62, 9 << 40), 3 << 40);
    assert_eq!(gcd_of_limbs(u64::MAX, u64::MAX - 1), 1);
    assert_eq!(gcd_of_limbs(u64::MAX, 641 * 7), 641);
}

#[test]
fn common_divisors_agree() {
    let times = |limbs: &[u64], factor: &[u64]| {
        let mut product = vec![0; limbs.len() + factor.len()];
        multiply(&mut product, limbs, factor);
        trimmed(&product).to_vec()
    };
    let mut rng = Rng::with_seed(2);
    for (a, b) in pairs() {
        // Random numbers seldom have a large divisor in common, so they are given one.
        let length = rng.usize(1..4);
        let factor = random_magnitude(&mut rng, length);
        let a = times(&a, &factor);
        let b = times(&b, &factor);

        let mut expected = value(&a);
        let mut other = value(&b);
        while other != IBig::ZERO {
            let remainder = &expected % &other;
            expected = other;
            other = remainder;
        }
        assert_eq!(value(&gcd(&b, &a)), expected);
    }
}

#[test]
fn decimal_digits_agree() {
    for (a, _) in pairs() {
        let mut text = b"-".to_vec();
        write_decimal(&a, 1, &mut text);
        assert_eq!(String::from_utf8_lossy(&text), format!("-{}", value(&a)));
    }
}

#[test]
fn a_long_power_of_ten_keeps_its_zeros() {
    let mut limbs = vec![1];
    for _ in 0..2000 {
        let mut product = vec![0; limbs.len() + 1];
        multiply(&mut product, &limbs, &[10]);
        limbs = trimmed(&product).to_vec();
    }
    let mut text = Vec::new();
    write_decimal(&limbs, 1, &mut text);
    assert_eq!(String::from_utf8_lossy(&text), format!("1{}", "0".repeat(2000)));
}

#[test]
fn bits_are_counted_across_limbs() {
    let limbs = [0, 0b101 << 61, 1];
    assert_eq!(bit_length(&limbs), 129);
    assert_eq!(bits_at(&limbs, 125), 0b1101);
    assert_eq!(bits_at(&limbs, 129), 0);
    assert!(!any_bit_below(&limbs, 125));
    assert!(any_bit_below(&limbs, 126));
}

#[test]
fn negation_carries_across_limbs() {
    let mut limbs = [0, 1, 0];
    negate(&mut limbs);
    assert_eq!(limbs, [0, u64::MAX, u64::MAX]);
}

#[test]
fn a_double_is_rounded_once() {
    for (a, _) in pairs() {
        assert_eq!(to_f64(&a), value(&a).to_f64().value());
    }
    // The top limb alone is halfway between two doubles, and the limb that is cut off decides.
    let halfway = 1 << 63 | 1 << 10;
    assert!(to_f64(&[1, halfway]) > to_f64(&[0, halfway]));
}
