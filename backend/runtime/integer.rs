//! The slow paths of `int`.
//!
//! A number is a `Big` object exactly when it does not fit an immediate, so each number has one form. Compiled code
//! handles the common operations on immediates itself, but every routine here takes both forms.

use crate::array::new_bytes;
use crate::contract::{CONTENTS_WORD, Header, Kind, LENGTH_WORD, TAG_BITS};
use crate::heap::heap;
use crate::magnitude::{self, LIMB_BITS, trimmed};
use crate::object::{Address, is_pointer};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The magnitude of the least immediate. That of the greatest is one less.
const LEAST_IMMEDIATE_MAGNITUDE: u64 = 1 << (u64::BITS - TAG_BITS - 1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// Zero counts as positive.
    Positive,
    Negative,
}

impl Sign {
    fn negative_if(is_negative: bool) -> Self {
        if is_negative { Sign::Negative } else { Sign::Positive }
    }

    fn times(self, other: Sign) -> Self {
        Self::negative_if(self != other)
    }

    fn is_negative(self) -> bool {
        self == Sign::Negative
    }
}

/// An `int` of either form, seen as a sign and a magnitude.
struct Number<'a> {
    sign: Sign,
    /// The magnitude of an immediate.
    small: [u64; 1],
    /// The magnitude of a big integer.
    big: Option<&'a [u64]>,
}

impl Number<'_> {
    /// # Safety
    /// The word must be a valid `int`, and nothing may be collected while the result is in use.
    unsafe fn of(word: u64) -> Self {
        if !is_pointer(word) {
            let value = word as i64 >> TAG_BITS;
            return Self { sign: Sign::negative_if(value < 0), small: [value.unsigned_abs()], big: None };
        }
        let object = Address::of(word);
        // SAFETY: an `int` that is a pointer is a `Big`, and those are never written once they are made.
        unsafe {
            Self { sign: Sign::negative_if(object.header().extra() != 0), small: [0], big: Some(object.contents()) }
        }
    }

    /// The magnitude, trimmed.
    fn limbs(&self) -> &[u64] {
        self.big.unwrap_or(trimmed(&self.small))
    }

    /// The number in two's complement, in this many limbs.
    fn twos_complement(&self, length: usize) -> Vec<u64> {
        let mut limbs = Vec::from(self.limbs());
        limbs.resize(length, 0);
        if self.sign.is_negative() {
            magnitude::negate(&mut limbs);
        }
        limbs
    }
}

/// Makes an `int` in place on the heap, to save a copy. `fill` is given `capacity` limbs, whose contents are arbitrary.
/// It leaves the magnitude in the first of them, and says how many those are.
///
/// # Safety
/// Only an allocating routine may call it.
unsafe fn build(sign: Sign, capacity: usize, fill: impl FnOnce(&mut [u64]) -> usize) -> u64 {
    let header = Header::for_length(Kind::Big).with_extra(sign.is_negative().into());
    // SAFETY: the caller may allocate, and nothing else knows the new object. It is valid with any length up to its
    // capacity, since nothing walks from it to the next object before it has been copied.
    unsafe {
        let object = heap().allocate(CONTENTS_WORD + capacity as u64, header);
        object.at(LENGTH_WORD).write(capacity as u64);
        let limbs = object.contents_mut();
        let used = fill(limbs);
        let limbs = trimmed(&limbs[..used]);
        if let Some(word) = as_immediate(sign, limbs) {
            return word;
        }
        object.at(LENGTH_WORD).write(limbs.len() as u64);
        object.tagged()
    }
}

/// The immediate for a sign and a trimmed magnitude, if there is one.
fn as_immediate(sign: Sign, limbs: &[u64]) -> Option<u64> {
    match (sign, limbs) {
        (_, []) => Some(0),
        (Sign::Positive, &[limb]) if limb < LEAST_IMMEDIATE_MAGNITUDE => Some(limb << TAG_BITS),
        (Sign::Negative, &[limb]) if limb <= LEAST_IMMEDIATE_MAGNITUDE => Some(limb.wrapping_neg() << TAG_BITS),
        _ => None,
    }
}

/// # Safety
/// Only an allocating routine may call it.
unsafe fn from_limbs(sign: Sign, limbs: &[u64]) -> u64 {
    let fill = |out: &mut [u64]| {
        out.copy_from_slice(limbs);
        out.len()
    };
    // SAFETY: the caller may allocate.
    unsafe { build(sign, limbs.len(), fill) }
}

/// # Safety
/// Only an allocating routine may call it.
unsafe fn sum(a: &Number, b: &Number) -> u64 {
    // The larger magnitude gives its sign to the sum, and the smaller can be taken from it.
    let (larger, smaller) = if magnitude::compare(a.limbs(), b.limbs()).is_lt() { (b, a) } else { (a, b) };
    let length = larger.limbs().len();
    let fill = |out: &mut [u64]| {
        let carry = if larger.sign == smaller.sign {
            magnitude::add(out, larger.limbs(), smaller.limbs())
        } else {
            magnitude::subtract(out, larger.limbs(), smaller.limbs())
        };
        out[length] = carry.into();
        out.len()
    };
    // SAFETY: the caller may allocate.
    unsafe { build(larger.sign, length + 1, fill) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Quotient,
    Remainder,
}

/// Divides, rounding towards zero.
///
/// # Safety
/// Only an allocating routine may call it, with two valid `int`s.
unsafe fn divide(a: u64, b: u64, wanted: Wanted) -> u64 {
    // SAFETY: the word is an `int`, and an allocating routine does not collect.
    let dividend = unsafe { Number::of(a) };
    // SAFETY: likewise.
    let divisor = unsafe { Number::of(b) };
    let dividend_length = dividend.limbs().len();
    let divisor_length = divisor.limbs().len();
    debug_assert_ne!(divisor_length, 0, "compiled code stops at a divisor of zero");
    if dividend_length < divisor_length {
        return match wanted {
            Wanted::Quotient => 0,
            Wanted::Remainder => a,
        };
    }

    let sign = match wanted {
        Wanted::Quotient => dividend.sign.times(divisor.sign),
        Wanted::Remainder => dividend.sign,
    };
    if wanted == Wanted::Quotient
        && let Some(quotient) = magnitude::short_quotient(dividend.limbs(), divisor.limbs())
    {
        // SAFETY: the caller may allocate.
        return unsafe { from_limbs(sign, &quotient) };
    }
    let fill = |out: &mut [u64]| {
        out[..dividend_length].copy_from_slice(dividend.limbs());
        out[dividend_length] = 0;
        // This leaves the remainder in the low limbs, and the quotient above it.
        magnitude::divide(out, divisor.limbs());
        match wanted {
            Wanted::Remainder => divisor_length,
            Wanted::Quotient => {
                out.copy_within(divisor_length.., 0);
                out.len() - divisor_length
            }
        }
    };
    // SAFETY: the caller may allocate.
    unsafe { build(sign, dividend_length + 1, fill) }
}

/// Applies an operation to each pair of limbs of two numbers in two's complement.
///
/// # Safety
/// Only an allocating routine may call it.
unsafe fn bitwise(a: &Number, b: &Number, operation: fn(u64, u64) -> u64) -> u64 {
    // One more limb than either needs holds nothing but the sign.
    let length = a.limbs().len().max(b.limbs().len()) + 1;
    let mut limbs = a.twos_complement(length);
    for (limb, other) in limbs.iter_mut().zip(b.twos_complement(length)) {
        *limb = operation(*limb, other);
    }

    let sign = Sign::negative_if(limbs[length - 1] != 0);
    if sign.is_negative() {
        magnitude::negate(&mut limbs);
    }
    // SAFETY: the caller may allocate.
    unsafe { from_limbs(sign, &limbs) }
}

/// A number in decimal.
///
/// # Safety
/// The word must be a valid `int`.
pub unsafe fn decimal(word: u64) -> Vec<u8> {
    // SAFETY: the word is an `int`, and nothing here collects.
    let number = unsafe { Number::of(word) };
    let mut text = Vec::new();
    if number.sign.is_negative() {
        text.push(b'-');
    }
    magnitude::write_decimal(number.limbs(), 1, &mut text);
    text
}

/// `int.add`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_add(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { sum(&Number::of(a), &Number::of(b)) }
}

/// `int.sub`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_sub(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe {
        let mut negated = Number::of(b);
        negated.sign = negated.sign.times(Sign::Negative);
        sum(&Number::of(a), &negated)
    }
}

/// `int.mul`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_mul(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe {
        let a = Number::of(a);
        let b = Number::of(b);
        build(a.sign.times(b.sign), a.limbs().len() + b.limbs().len(), |out| {
            magnitude::multiply(out, a.limbs(), b.limbs());
            out.len()
        })
    }
}

/// `int.quot`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_quot(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { divide(a, b, Wanted::Quotient) }
}

/// `int.rem`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_rem(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { divide(a, b, Wanted::Remainder) }
}

/// `int.gcd`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_gcd(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe {
        let a = Number::of(a);
        let b = Number::of(b);
        if let (&[a], &[b]) = (a.limbs(), b.limbs()) {
            let divisor = [magnitude::gcd_of_limbs(a, b)];
            return as_immediate(Sign::Positive, &divisor).unwrap_or_else(|| from_limbs(Sign::Positive, &divisor));
        }
        from_limbs(Sign::Positive, &magnitude::gcd(a.limbs(), b.limbs()))
    }
}

/// `int.and`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_and(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { bitwise(&Number::of(a), &Number::of(b), |x, y| x & y) }
}

/// `int.or`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_or(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { bitwise(&Number::of(a), &Number::of(b), |x, y| x | y) }
}

/// `int.xor`.
///
/// # Safety
/// It is an allocating routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_xor(a: u64, b: u64) -> u64 {
    // SAFETY: both words are `int`s, and the caller lets us allocate.
    unsafe { bitwise(&Number::of(a), &Number::of(b), |x, y| x ^ y) }
}

/// `int.shl`.
///
/// # Safety
/// It is an allocating routine, and `word` must be a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_shl(word: u64, count: i64) -> u64 {
    // SAFETY: the word is an `int`, and an allocating routine does not collect.
    let number = unsafe { Number::of(word) };
    // Zero needs no memory, however far it is shifted.
    let count = if word == 0 { 0 } else { count.max(0) as u64 };
    let whole_limbs = (count / LIMB_BITS) as usize;
    let fill = |out: &mut [u64]| {
        let (low, high) = out.split_at_mut(whole_limbs);
        low.fill(0);
        magnitude::multiply(high, number.limbs(), &[1 << (count % LIMB_BITS)]);
        out.len()
    };
    // SAFETY: the caller lets us allocate.
    unsafe { build(number.sign, whole_limbs + number.limbs().len() + 1, fill) }
}

/// `int.shr`, which rounds down.
///
/// # Safety
/// It is an allocating routine, and `word` must be a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_shr(word: u64, count: i64) -> u64 {
    // SAFETY: the word is an `int`, and an allocating routine does not collect.
    let number = unsafe { Number::of(word) };
    let limbs = number.limbs();
    let count = count.max(0) as u64;
    let whole_limbs = (count / LIMB_BITS) as usize;
    let fill = |out: &mut [u64]| {
        for (index, limb) in out.iter_mut().enumerate() {
            *limb = magnitude::bits_at(limbs, count + LIMB_BITS * index as u64);
        }
        // Rounding a negative number down rounds its magnitude up.
        if number.sign.is_negative() && magnitude::any_bit_below(limbs, count) {
            magnitude::add_to(out, &[1]);
        }
        out.len()
    };
    // SAFETY: the caller lets us allocate.
    unsafe { build(number.sign, limbs.len().saturating_sub(whole_limbs) + 1, fill) }
}

/// The order of two numbers, as -1, 0 or 1.
///
/// # Safety
/// It is a leaf routine, and takes two valid `int`s.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_compare(a: u64, b: u64) -> i64 {
    // SAFETY: the word is an `int`, and a leaf routine does not collect.
    let a = unsafe { Number::of(a) };
    // SAFETY: likewise.
    let b = unsafe { Number::of(b) };
    let magnitudes = magnitude::compare(a.limbs(), b.limbs());
    let order = match (a.sign, b.sign) {
        (Sign::Positive, Sign::Positive) => magnitudes,
        (Sign::Positive, Sign::Negative) => Ordering::Greater,
        (Sign::Negative, Sign::Positive) => Ordering::Less,
        (Sign::Negative, Sign::Negative) => magnitudes.reverse(),
    };
    order as i64
}

/// `int.bits`.
///
/// # Safety
/// It is a leaf routine, and takes a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_bits(word: u64) -> u64 {
    // SAFETY: the word is an `int`, and a leaf routine does not collect.
    let number = unsafe { Number::of(word) };
    magnitude::bit_length(number.limbs())
}

/// `int.decimal`.
///
/// # Safety
/// It is an allocating routine, and takes a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_decimal(word: u64) -> u64 {
    // SAFETY: the word is an `int`, and the caller lets us allocate.
    unsafe { new_bytes(&decimal(word)) }
}

/// `i64.to_int`.
///
/// # Safety
/// It is an allocating routine.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_i64_to_int(value: i64) -> u64 {
    // SAFETY: the caller lets us allocate.
    unsafe { from_limbs(Sign::negative_if(value < 0), &[value.unsigned_abs()]) }
}

/// `int.to_f64`. It gives the bits of the nearest double.
///
/// # Safety
/// It is a leaf routine, and takes a valid `int`.
#[unsafe(no_mangle)]
unsafe extern "C" fn kontra_int_to_f64(word: u64) -> u64 {
    // SAFETY: the word is an `int`, and a leaf routine does not collect.
    let number = unsafe { Number::of(word) };
    let size = magnitude::to_f64(number.limbs());
    let value = if number.sign.is_negative() { -size } else { size };
    value.to_bits()
}
