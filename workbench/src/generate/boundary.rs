//! The numbers at which arithmetic goes wrong.

use fastrand::Rng;
use kontra_cps::IBig;

/// The widths at which something overflows: bytes, halves, the significands of floats, and tagged and whole words.
const WIDTHS: [u32; 12] = [7, 8, 15, 16, 24, 31, 32, 53, 60, 61, 62, 63];

pub(super) const SPECIAL_DOUBLES: [f64; 8] =
    [0.0, -0.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 1.0, -1.0];

pub(super) const SPECIAL_I64S: [i64; 5] = [0, 1, -1, i64::MIN, i64::MAX];

fn with_any_sign(rng: &mut Rng, magnitude: i64) -> i64 {
    if rng.bool() { magnitude } else { magnitude.wrapping_neg() }
}

/// An `i64` that is likely to be small, or at or next to a boundary.
pub(crate) fn boundary_i64(rng: &mut Rng) -> i64 {
    match rng.u8(..10) {
        0 | 1 => SPECIAL_I64S[rng.usize(..SPECIAL_I64S.len())],
        2..5 => rng.i64(-9..=9),
        5 => rng.i64(-300..=300),
        6 => rng.i64(..),
        _ => {
            let magnitude = (1i64 << WIDTHS[rng.usize(..WIDTHS.len())]).wrapping_add(rng.i64(-1..=1));
            with_any_sign(rng, magnitude)
        }
    }
}

/// An `i64` of the kinds that peephole rules look for: units, powers of two, masks and counts of shifts.
pub(super) fn tempting_i64(rng: &mut Rng) -> i64 {
    let exponent = if rng.u8(..4) == 0 { rng.u32(1..64) } else { rng.u32(1..5) };
    let power = 1i64 << exponent;
    match rng.u8(..16) {
        0 | 1 => 0,
        2 | 3 => 1,
        4 | 5 => -1,
        6 => 2,
        7..10 => power,
        10 => power.wrapping_sub(1),
        11 => power.wrapping_neg(),
        12 => [32, 63, 64, 65][rng.usize(..4)],
        13 => rng.i64(3..12),
        _ => boundary_i64(rng),
    }
}

/// The same as [`boundary_i64`] for an `int`, which may also be larger than a word or two.
pub(crate) fn boundary_int(rng: &mut Rng) -> IBig {
    if rng.u8(..6) > 0 {
        return boundary_i64(rng).into();
    }
    let magnitude = (IBig::ONE << [63, 64, 64, 65, 127, 128][rng.usize(..6)]) + rng.i64(-1..=1);
    if rng.bool() { magnitude } else { -magnitude }
}

/// A double that is likely to be special, inexact, or at the edge of a conversion.
pub(crate) fn boundary_double(rng: &mut Rng) -> f64 {
    let magnitude = match rng.u8(..10) {
        0..3 => return SPECIAL_DOUBLES[rng.usize(..SPECIAL_DOUBLES.len())],
        3 => f64::from(rng.u8(..8)) + 0.5,
        4 | 5 => f64::from(rng.u8(1..100)) / 10.0,
        6 => rng.f64() * 10f64.powi(rng.i32(-3..20)),
        7 => boundary_i64(rng) as f64,
        _ => [5e-324, f64::MIN_POSITIVE, f64::EPSILON, 1e-200, 1e200, 1e16, 1e39, 16_777_217.0][rng.usize(..8)],
    };
    if rng.bool() { magnitude } else { -magnitude }
}

/// A double of the kinds that peephole rules look for.
pub(super) fn tempting_double(rng: &mut Rng) -> f64 {
    match rng.u8(..4) {
        0 => boundary_double(rng),
        1 => [3.0, 10.0, 0.1, 0.5, 2.0][rng.usize(..5)],
        _ => [0.0, 0.0, 0.0, -0.0, 1.0, 1.0, -1.0, 2.0][rng.usize(..8)],
    }
}
