//! Integers beyond 62 bits, as a sign and base-2³² digits, lowest first. Division is Knuth's algorithm D.

use crate::layout::{POINTER_TAG, TAG_MASK};
use std::cmp::Ordering;

/// The header of a big integer.
pub const BIG: u64 = 9;

/// The compiler writes literals in this layout too, under a plain header, so that they are never marked or freed.
#[repr(C)]
pub struct Big {
    header: u64,
    pub marked: u64,
    /// How many digits there are, negated if the number is negative.
    count: isize,
    digits: *mut u32,
}

impl Big {
    pub fn bytes(&self) -> u64 {
        (size_of::<Big>() + 4 * self.count.unsigned_abs()) as u64
    }

    fn digits(&self) -> *mut [u32] {
        std::ptr::slice_from_raw_parts_mut(self.digits, self.count.unsigned_abs())
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        // SAFETY: only what `pack` made is dropped, and its digits came from a box of that length.
        drop(unsafe { Box::from_raw(self.digits()) });
    }
}

fn trimmed(mut digits: Vec<u32>) -> Vec<u32> {
    while digits.pop_if(|top| *top == 0).is_some() {}
    digits
}

fn magnitude(n: i64) -> Vec<u32> {
    trimmed(vec![n.unsigned_abs() as u32, (n.unsigned_abs() >> 32) as u32])
}

fn unpack(word: u64) -> (bool, std::borrow::Cow<'static, [u32]>) {
    if word & TAG_MASK == 0 {
        return ((word as i64) < 0, magnitude(word as i64 >> 2).into());
    }
    // SAFETY: an `int` that is not small points to a `Big`, which only a collection frees.
    unsafe {
        let big = &*((word - POINTER_TAG) as *const Big);
        (big.count < 0, (&*big.digits()).into())
    }
}

fn wrapped(negative: bool, digits: &[u32]) -> i64 {
    let low = digits.iter().take(2).rfold(0, |high, &digit| high << 32 | i64::from(digit));
    if negative { low.wrapping_neg() } else { low }
}

fn pack(negative: bool, digits: Vec<u32>) -> u64 {
    let digits = trimmed(digits);
    let low = wrapped(negative, &digits);
    if digits.is_empty() || digits.len() <= 2 && (low < 0) == negative && low << 2 >> 2 == low {
        return (low << 2) as u64;
    }
    let count = digits.len() as isize * if negative { -1 } else { 1 };
    crate::heap::adopt(Big { header: BIG, marked: 0, count, digits: Box::into_raw(digits.into_boxed_slice()).cast() })
}

fn compare(a: &[u32], b: &[u32]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Adds `factor * b` to `a`, and gives the carry, which is negative after a borrow.
fn accumulate(a: &mut [u32], b: &[u32], factor: i64) -> i128 {
    a.iter_mut().zip(b.iter().chain(std::iter::repeat(&0))).fold(0, |carry, (a, &b)| {
        let sum = carry + i128::from(*a) + i128::from(factor) * i128::from(b);
        *a = sum as u32;
        sum >> 32
    })
}

fn product(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut result = vec![0; a.len() + b.len()];
    for (i, &digit) in b.iter().enumerate() {
        accumulate(&mut result[i..=i + a.len()], a, digit.into());
    }
    result
}

/// Divides in place, and gives the remainder.
fn divide_short(a: &mut [u32], divisor: u32) -> u32 {
    a.iter_mut().rfold(0, |rest, digit| {
        let both = u64::from(rest) << 32 | u64::from(*digit);
        *digit = (both / u64::from(divisor)) as u32;
        (both % u64::from(divisor)) as u32
    })
}

fn divide(a: &[u32], b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let Some(top) = b.last() else { crate::stop("division by zero") };
    let scale = 1 << top.leading_zeros();
    let (mut rest, b) = (product(a, &[scale]), trimmed(product(b, &[scale])));
    let (n, mut quotient) = (b.len(), vec![0; rest.len().saturating_sub(b.len())]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[i..=i + n];
        let leading = u64::from(window[n]) << 32 | u64::from(window[n - 1]);
        *digit = (leading / u64::from(b[n - 1])).min(u32::MAX.into()) as u32;
        let mut borrow = accumulate(window, &b, -i64::from(*digit));
        while borrow < 0 {
            *digit -= 1;
            borrow += accumulate(window, &b, 1);
        }
    }
    divide_short(&mut rest, scale);
    (quotient, rest)
}

fn sum(a: u64, b: u64, subtract: bool) -> u64 {
    let (a, mut b) = (unpack(a), unpack(b));
    b.0 ^= subtract;
    let (large, small) = if compare(&a.1, &b.1).is_lt() { (b, a) } else { (a, b) };
    let mut digits = [&large.1[..], &[0]].concat();
    accumulate(&mut digits, &small.1, if large.0 == small.0 { 1 } else { -1 });
    pack(large.0, digits)
}

pub fn decimal(word: u64) -> String {
    let (negative, digits) = unpack(word);
    let (mut digits, mut groups) = (digits.into_owned(), Vec::new());
    while !digits.is_empty() {
        groups.push(divide_short(&mut digits, 1_000_000_000));
        digits = trimmed(digits);
    }
    let first = format!("{}{}", if negative { "-" } else { "" }, groups.pop().unwrap_or(0));
    groups.iter().rfold(first, |text, group| text + &format!("{group:09}"))
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_add(a: u64, b: u64) -> u64 {
    sum(a, b, false)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_sub(a: u64, b: u64) -> u64 {
    sum(a, b, true)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_mul(a: u64, b: u64) -> u64 {
    let (a, b) = (unpack(a), unpack(b));
    pack(a.0 != b.0, product(&a.1, &b.1))
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_quot(a: u64, b: u64) -> u64 {
    let (a, b) = (unpack(a), unpack(b));
    pack(a.0 != b.0, divide(&a.1, &b.1).0)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_rem(a: u64, b: u64) -> u64 {
    let (a, b) = (unpack(a), unpack(b));
    pack(a.0, divide(&a.1, &b.1).1)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_compare(a: u64, b: u64) -> i64 {
    let (a, b) = (unpack(a), unpack(b));
    b.0.cmp(&a.0).then_with(|| if a.0 { compare(&b.1, &a.1) } else { compare(&a.1, &b.1) }) as i64
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_to_i64(a: u64) -> i64 {
    let (negative, digits) = unpack(a);
    wrapped(negative, &digits)
}

#[unsafe(no_mangle)]
extern "C" fn kontra_int_from_i64(n: i64) -> u64 {
    pack(n < 0, magnitude(n))
}
