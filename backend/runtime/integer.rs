//! The slow paths of `int`. A number is big exactly when it does not fit an immediate, and is then a sign and a
//! magnitude.

use crate::heap::heap;
use crate::layout::*;
use crate::magnitude::{self, trimmed};
use crate::object::Address;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A view of either form.
struct Number {
    negative: bool,
    small: [u64; 1],
    big: Option<&'static [u64]>,
}

impl Number {
    fn of(word: u64) -> Self {
        let (object, n) = (Address::of(word), word as i64 >> 2);
        match word & TAG_MASK {
            0 => Self { negative: n < 0, small: [n.unsigned_abs()], big: None },
            _ => Self { negative: object.extra() != 0, small: [0], big: Some(object.contents()) },
        }
    }

    fn limbs(&self) -> &[u64] {
        self.big.unwrap_or(trimmed(&self.small))
    }

    /// Two's complement, in this many limbs.
    fn complement(&self, length: usize) -> Vec<u64> {
        let mut limbs = Vec::from(self.limbs());
        limbs.resize(length, 0);
        negate_if(self.negative, &mut limbs);
        limbs
    }
}

fn negate_if(negative: bool, limbs: &mut [u64]) {
    if negative {
        limbs.iter_mut().for_each(|limb| *limb = !*limb);
        magnitude::add_to(limbs, &[1]);
    }
}

/// Makes a number in place on the heap. `fill` gives how many of the limbs it used.
fn build(negative: bool, length: usize, fill: impl FnOnce(&mut [u64]) -> usize) -> u64 {
    let object = heap().allocate(2 + length as u64, header(BIG, 0, 0, negative.into()));
    object.set(1, length as u64);
    let used = fill(object.contents());
    match *trimmed(&object.contents()[..used]) {
        [] => 0,
        [limb] if limb < (1 << 61) + u64::from(negative) => (if negative { limb.wrapping_neg() } else { limb }) << 2,
        ref limbs => {
            object.set(1, limbs.len() as u64);
            object.tagged()
        }
    }
}

fn from_limbs(negative: bool, limbs: &[u64]) -> u64 {
    build(negative, limbs.len(), |out| {
        out.copy_from_slice(limbs);
        out.len()
    })
}

fn sum(a: Number, b: Number) -> u64 {
    let (a, b) = if magnitude::compare(a.limbs(), b.limbs()).is_lt() { (b, a) } else { (a, b) };
    let operation = if a.negative == b.negative { magnitude::add } else { magnitude::subtract };
    build(a.negative, a.limbs().len() + 1, |out| {
        out[a.limbs().len()] = operation(out, a.limbs(), b.limbs()).into();
        out.len()
    })
}

fn division(a: u64, b: u64, wants_quotient: bool) -> u64 {
    let (dividend, divisor) = (Number::of(a), Number::of(b));
    let (length, n) = (dividend.limbs().len(), divisor.limbs().len());
    if n == 0 {
        crate::kontra_division_by_zero();
    } else if length < n {
        return if wants_quotient { 0 } else { a };
    }
    build(dividend.negative ^ (wants_quotient && divisor.negative), length + 1, |out| {
        out[..length].copy_from_slice(dividend.limbs());
        out[length] = 0;
        magnitude::divide(out, divisor.limbs());
        if !wants_quotient {
            return n;
        }
        out.copy_within(n.., 0);
        length + 1 - n
    })
}

fn bitwise(a: u64, b: u64, operation: fn(u64, u64) -> u64) -> u64 {
    let (a, b) = (Number::of(a), Number::of(b));
    let length = a.limbs().len().max(b.limbs().len()) + 1;
    let mut limbs: Vec<_> =
        a.complement(length).into_iter().zip(b.complement(length)).map(|(a, b)| operation(a, b)).collect();
    let negative = limbs[length - 1] != 0;
    negate_if(negative, &mut limbs);
    from_limbs(negative, &limbs)
}

fn bit_length(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// The 64 bits from a position up.
fn bits_at(limbs: &[u64], position: u64) -> u64 {
    let limb = |offset| u128::from(*limbs.get(position as usize / 64 + offset).unwrap_or(&0));
    ((limb(1) << 64 | limb(0)) >> (position % 64)) as u64
}

fn any_bits_below(limbs: &[u64], position: u64) -> bool {
    let lowest = limbs.iter().position(|&limb| limb != 0);
    lowest.is_some_and(|at| 64 * at as u64 + u64::from(limbs[at].trailing_zeros()) < position)
}

pub fn decimal(word: u64) -> Vec<u8> {
    let n = Number::of(word);
    let mut text = Vec::from_iter(n.negative.then_some(b'-'));
    magnitude::decimal(n.limbs(), 1, &mut text);
    text
}

macro_rules! entry_points {
    ($(fn $name:ident($($parameter:ident: $ty:ty),*) -> $result:ty $body:block)*) => {
        $(#[unsafe(no_mangle)] extern "C" fn $name($($parameter: $ty),*) -> $result $body)*
    };
}

entry_points! {
    fn kontra_int_add(a: u64, b: u64) -> u64 { sum(Number::of(a), Number::of(b)) }
    fn kontra_int_sub(a: u64, b: u64) -> u64 {
        sum(Number::of(a), Number { negative: !Number::of(b).negative, ..Number::of(b) })
    }
    fn kontra_int_quot(a: u64, b: u64) -> u64 { division(a, b, true) }
    fn kontra_int_rem(a: u64, b: u64) -> u64 { division(a, b, false) }
    fn kontra_int_and(a: u64, b: u64) -> u64 { bitwise(a, b, |a, b| a & b) }
    fn kontra_int_or(a: u64, b: u64) -> u64 { bitwise(a, b, |a, b| a | b) }
    fn kontra_int_xor(a: u64, b: u64) -> u64 { bitwise(a, b, |a, b| a ^ b) }
    fn kontra_int_bits(a: u64) -> u64 { bit_length(Number::of(a).limbs()) }
    fn kontra_int_decimal(a: u64) -> u64 { crate::array::bytes(&decimal(a)) }
    fn kontra_i64_to_int(n: i64) -> u64 { from_limbs(n < 0, &[n.unsigned_abs()]) }
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_mul(a: u64, b: u64) -> u64 {
    let (a, b) = (Number::of(a), Number::of(b));
    build(a.negative != b.negative, a.limbs().len() + b.limbs().len(), |out| {
        magnitude::multiply(out, a.limbs(), b.limbs());
        out.len()
    })
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_gcd(a: u64, b: u64) -> u64 {
    let (a, b) = (Number::of(a), Number::of(b));
    let (a, b) = if a.limbs().len() < b.limbs().len() { (b, a) } else { (a, b) };
    from_limbs(false, &magnitude::gcd(a.limbs(), b.limbs()))
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_shl(a: u64, count: i64) -> u64 {
    let (a, count) = (Number::of(a), if a == 0 { 0 } else { count.max(0) as usize });
    build(a.negative, count / 64 + a.limbs().len() + 1, |out| {
        out[..count / 64].fill(0);
        magnitude::multiply(&mut out[count / 64..], a.limbs(), &[1 << (count % 64)]);
        out.len()
    })
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_shr(a: u64, count: i64) -> u64 {
    let (a, count) = (Number::of(a), count.max(0) as u64);
    build(a.negative, a.limbs().len().saturating_sub(count as usize / 64) + 1, |out| {
        (0..).zip(&mut *out).for_each(|(index, limb)| *limb = bits_at(a.limbs(), count + 64 * index));
        magnitude::add_to(out, &[(a.negative && any_bits_below(a.limbs(), count)).into()]);
        out.len()
    })
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_compare(a: u64, b: u64) -> i64 {
    let (a, b) = (Number::of(a), Number::of(b));
    let sizes = magnitude::compare(a.limbs(), b.limbs());
    let order: Ordering = b.negative.cmp(&a.negative).then(if a.negative { sizes.reverse() } else { sizes });
    order as i64
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_to_i64(a: u64) -> u64 {
    let a = Number::of(a);
    if a.negative { bits_at(a.limbs(), 0).wrapping_neg() } else { bits_at(a.limbs(), 0) }
}

/// Gives the bits of the nearest double. What is cut off sets the lowest bit kept, so that it is rounded only once.
#[unsafe(no_mangle)]
extern "C" fn kontra_int_to_f64(a: u64) -> u64 {
    let a = Number::of(a);
    let cut = bit_length(a.limbs()).saturating_sub(64);
    let leading = bits_at(a.limbs(), cut) | u64::from(any_bits_below(a.limbs(), cut));
    (leading as f64 * f64::from_bits((1023 + cut.min(1023)) << 52)).to_bits() | u64::from(a.negative) << 63
}
