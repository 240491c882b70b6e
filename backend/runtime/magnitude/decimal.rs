//! Conversion to decimal.

use super::divide::{divide, divide_by_limb};
use super::{multiply, trimmed};
use alloc::vec;
use alloc::vec::Vec;

/// The most decimal digits that always fit a limb.
const CHUNK_DIGITS: usize = 19;
const CHUNK: u64 = 10_u64.pow(CHUNK_DIGITS as u32);
/// A number with this many limbs is split in two first. The long division that splits it mostly multiplies,
/// which is faster than the `div` instruction that each chunk would take for each limb.
const SPLIT_LIMBS: usize = 64;

/// Appends the digits of a magnitude, with zeros in front to make at least `min_digits`.
pub fn write_decimal(limbs: &[u64], min_digits: usize, out: &mut Vec<u8>) {
    let limbs = trimmed(limbs);
    if limbs.len() >= SPLIT_LIMBS {
        write_in_two_parts(limbs, min_digits, out);
    } else {
        write_by_chunks(limbs, min_digits, out);
    }
}

fn write_in_two_parts(limbs: &[u64], min_digits: usize, out: &mut Vec<u8>) {
    // Square a power of ten until it has between a quarter and a half of the limbs.
    let mut power = vec![CHUNK];
    let mut low_digits = CHUNK_DIGITS;
    while 4 * power.len() <= limbs.len() {
        let mut square = vec![0; 2 * power.len()];
        multiply(&mut square, &power, &power);
        square.truncate(trimmed(&square).len());
        power = square;
        low_digits *= 2;
    }

    let mut parts = [limbs, &[0]].concat();
    divide(&mut parts, &power);
    let (low, high) = parts.split_at(power.len());
    write_decimal(high, min_digits.saturating_sub(low_digits), out);
    write_decimal(low, low_digits, out);
}

fn write_by_chunks(limbs: &[u64], min_digits: usize, out: &mut Vec<u8>) {
    // The digits come out with the least significant first.
    let start = out.len();
    let mut rest = Vec::from(limbs);
    while !rest.is_empty() {
        let mut chunk = divide_by_limb(&mut rest, CHUNK);
        let mut digits = [0; CHUNK_DIGITS];
        for digit in &mut digits {
            *digit = b'0' + (chunk % 10) as u8;
            chunk /= 10;
        }
        out.extend_from_slice(&digits);
        rest.truncate(trimmed(&rest).len());
    }

    // Keep just the leading zeros that were asked for, and put the digits in order.
    let significant = out[start..].iter().rposition(|&digit| digit != b'0').map_or(0, |top| top + 1);
    out.resize(start + significant.max(min_digits), b'0');
    out[start..].reverse();
}
