//! Arithmetic on natural numbers, as slices of 64-bit limbs with the least significant first.

use alloc::{vec, vec::Vec};
use core::arch::asm;
use core::cmp::Ordering;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

const KARATSUBA: usize = 32;

pub fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Both must be trimmed.
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Rust has no way to keep a carry in the flags around a loop.
macro_rules! carry_chain {
    ($name:ident, $instruction:literal, $step:ident) => {
        /// Writes `length` limbs to `out`, which may be `a`, from `a` and the shorter `b`. Gives the carry.
        fn $name(out: *mut u64, a: *const u64, length: usize, b: &[u64]) -> bool {
            assert!(b.len() <= length);
            let mut carry: u8;
            // SAFETY: the callers pass slices of `length` limbs for `out` and `a`.
            unsafe {
                asm!(
                    "xor {i:e}, {i:e}; jrcxz 3f",
                    concat!("2: mov {t}, [{a} + 8 * {i}]; ", $instruction, " {t}, [{b} + 8 * {i}]"),
                    "mov [{out} + 8 * {i}], {t}",
                    "lea {i}, [{i} + 1]; dec rcx; jnz 2b",
                    "3: mov rcx, {blocks}; jrcxz 5f; 4:",
                    ".irp n, 0, 8, 16, 24",
                    concat!("mov {t}, [{a} + 8 * {i} + \\n]; ", $instruction, " {t}, [{b} + 8 * {i} + \\n]"),
                    "mov [{out} + 8 * {i} + \\n], {t}",
                    ".endr",
                    "lea {i}, [{i} + 4]; dec rcx; jnz 4b",
                    "5: setc {carry}",
                    out = in(reg) out, a = in(reg) a, b = in(reg) b.as_ptr(), blocks = in(reg) b.len() / 4,
                    inout("rcx") b.len() % 4 => _, i = out(reg) _, t = out(reg) _, carry = out(reg_byte) carry,
                    options(nostack),
                );
                for index in b.len()..length {
                    if carry == 0 && out.cast_const() == a {
                        break;
                    }
                    let (limb, overflow) = (*a.add(index)).$step(carry.into());
                    (*out.add(index), carry) = (limb, overflow.into());
                }
            }
            carry != 0
        }
    };
}

carry_chain!(add_limbs, "adc", overflowing_add);
carry_chain!(subtract_limbs, "sbb", overflowing_sub);

pub fn add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    add_limbs(out[..a.len()].as_mut_ptr(), a.as_ptr(), a.len(), b)
}

pub fn subtract(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    subtract_limbs(out[..a.len()].as_mut_ptr(), a.as_ptr(), a.len(), b)
}

pub fn add_to(a: &mut [u64], b: &[u64]) -> bool {
    let limbs = a.as_mut_ptr();
    add_limbs(limbs, limbs, a.len(), b)
}

pub fn subtract_from(a: &mut [u64], b: &[u64]) -> bool {
    let limbs = a.as_mut_ptr();
    subtract_limbs(limbs, limbs, a.len(), b)
}

/// Whether the processor has `mulx`, `adcx` and `adox`, which run two carry chains at once.
fn has_two_carries() -> bool {
    static KNOWN: AtomicU8 = AtomicU8::new(0);
    if KNOWN.load(Relaxed) == 0 {
        let features = core::arch::x86_64::__cpuid_count(7, 0).ebx;
        KNOWN.store(1 + (features >> 8 & features >> 19 & 1) as u8, Relaxed);
    }
    KNOWN.load(Relaxed) == 2
}

/// Combines `a * factor` into `out`, four limbs at a time where the processor allows. Gives the limb carried out.
macro_rules! product_row {
    ($name:ident, $combine:literal, |$limb:ident, $product:ident| $scalar:expr) => {
        fn $name(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
            let (out, mut carry) = (&mut out[..a.len()], 0);
            let single = if has_two_carries() { a.len() % 4 } else { a.len() };
            for ($limb, &a) in out[..single].iter_mut().zip(a) {
                let $product = u128::from(a) * u128::from(factor) + u128::from(carry);
                carry = $scalar;
            }
            if single < a.len() {
                // SAFETY: both slices have a positive multiple of four limbs left, and the instructions are there.
                unsafe {
                    asm!(
                        "xor {low:e}, {low:e}; 2:",
                        ".irp n, 0, 8, 16, 24",
                        "mulx {high}, {low}, [{a} + \\n]; adcx {low}, {carry}; mov {carry}, {high}",
                        $combine,
                        ".endr",
                        "lea {a}, [{a} + 32]; lea {out}, [{out} + 32]; lea rcx, [rcx - 1]; jrcxz 3f; jmp 2b",
                        "3: adcx {carry}, rcx; adox {carry}, rcx",
                        a = inout(reg) a[single..].as_ptr() => _, out = inout(reg) out[single..].as_mut_ptr() => _,
                        inout("rcx") a.len() / 4 => _, in("rdx") factor, carry = inout(reg) carry,
                        low = out(reg) _, high = out(reg) _, options(nostack),
                    );
                }
            }
            carry
        }
    };
}

product_row!(set_product, "mov [{out} + \\n], {low}", |limb, product| {
    *limb = product as u64;
    (product >> 64) as u64
});
product_row!(add_product, "adox {low}, [{out} + \\n]; mov [{out} + \\n], {low}", |limb, product| {
    let sum = product + u128::from(*limb);
    *limb = sum as u64;
    (sum >> 64) as u64
});
// x - y is the complement of (the complement of x) + y.
product_row!(
    subtract_product,
    "mov {high}, [{out} + \\n]; not {high}; adox {low}, {high}; not {low}; mov [{out} + \\n], {low}",
    |limb, product| {
        let sum = product + u128::from(!*limb);
        *limb = !(sum as u64);
        (sum >> 64) as u64
    }
);

/// `out` has as many limbs as `a` and `b` together.
pub fn multiply(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let half = a.len().div_ceil(2);
    if b.is_empty() {
        out.fill(0);
    } else if b.len() < KARATSUBA {
        out[a.len()] = set_product(out, a, b[0]);
        (1..b.len()).for_each(|row| out[row + a.len()] = add_product(&mut out[row..], a, b[row]));
    } else if b.len() <= half {
        let mut upper = vec![0; out.len() - half];
        multiply(&mut out[..half + b.len()], &a[..half], b);
        multiply(&mut upper, &a[half..], b);
        out[half + b.len()..].fill(0);
        add_to(&mut out[half..], &upper);
    } else {
        let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
        let mut scratch = vec![0; 4 * half + 4];
        let (sums, middle) = scratch.split_at_mut(2 * half + 2);
        let (a_sum, b_sum) = sums.split_at_mut(half + 1);
        (a_sum[half], b_sum[half]) = (add(a_sum, a0, a1).into(), add(b_sum, b0, b1).into());
        multiply(middle, a_sum, b_sum);
        let (low, high) = out.split_at_mut(2 * half);
        multiply(low, a0, b0);
        multiply(high, a1, b1);
        subtract_from(middle, low);
        subtract_from(middle, high);
        add_to(&mut out[half..], trimmed(middle));
    }
}

/// The quotient and remainder of a two-limb number whose high limb is below the divisor.
fn divide_wide(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    let (quotient, remainder);
    // SAFETY: the quotient fits, so the instruction does not trap.
    unsafe {
        asm!(
            "div {}", in(reg) divisor, inout("rax") low => quotient, inout("rdx") high => remainder,
            options(pure, nomem, nostack),
        )
    };
    (quotient, remainder)
}

/// Divides in place, and gives the remainder.
pub fn divide_by_limb(a: &mut [u64], divisor: u64) -> u64 {
    a.iter_mut().rfold(0, |rest, limb| {
        let (quotient, remainder) = divide_wide(rest, *limb, divisor);
        *limb = quotient;
        remainder
    })
}

/// Knuth's algorithm D, shifting only the limbs that an estimate reads. `rest` is the dividend under a zero limb, and
/// ends as the remainder in its low `divisor.len()` limbs, under the quotient. The divisor is trimmed.
pub fn divide(rest: &mut [u64], divisor: &[u64]) {
    let n = divisor.len();
    if n == 1 {
        let remainder = divide_by_limb(rest, divisor[0]);
        rest.copy_within(..rest.len() - 1, 1);
        return rest[0] = remainder;
    }
    let shift = divisor[n - 1].leading_zeros();
    let shifted = |limbs: &[u64], at: usize| {
        let below = at.checked_sub(1).map_or(0, |below| limbs[below]);
        ((u128::from(limbs[at]) << 64 | u128::from(below)) << shift >> 64) as u64
    };
    let (top, second) = (shifted(divisor, n - 1), shifted(divisor, n - 2));
    for row in (0..rest.len() - n).rev() {
        let window = &mut rest[row..=row + n];
        let mut digit = u64::MAX;
        if shifted(window, n) < top {
            let remainder;
            (digit, remainder) = divide_wide(shifted(window, n), shifted(window, n - 1), top);
            let leading = u128::from(remainder) << 64 | u128::from(shifted(window, n - 2));
            digit -= u64::from(u128::from(digit) * u128::from(second) > leading);
        }
        let borrow = if digit == 0 { 0 } else { subtract_product(window, divisor, digit) };
        let mut is_negative;
        (window[n], is_negative) = window[n].overflowing_sub(borrow);
        while is_negative {
            digit -= 1;
            is_negative = !add_to(window, divisor);
        }
        window[n] = digit;
    }
}

/// The decimal digits. A long number is split by a power of ten first, since that division is the faster kind.
pub fn decimal(limbs: &[u64], width: usize, out: &mut Vec<u8>) {
    const DIGITS: usize = 19;
    const CHUNK: u64 = 10u64.pow(DIGITS as u32);
    let mut rest = [trimmed(limbs), &[0]].concat();
    if rest.len() > 64 {
        let (mut power, mut digits) = (vec![CHUNK], DIGITS);
        while 4 * power.len() < rest.len() {
            let mut square = vec![0; 2 * power.len()];
            multiply(&mut square, &power, &power);
            (power, digits) = (trimmed(&square).into(), 2 * digits);
        }
        divide(&mut rest, &power);
        decimal(&rest[power.len()..], width.saturating_sub(digits), out);
        return decimal(&rest[..power.len()], digits, out);
    }
    let start = out.len();
    while !trimmed(&rest).is_empty() {
        rest.truncate(trimmed(&rest).len());
        let chunk = divide_by_limb(&mut rest, CHUNK);
        out.extend(core::iter::successors(Some(chunk), |n| Some(n / 10)).take(DIGITS).map(|n| b'0' + (n % 10) as u8));
    }
    let significant = out[start..].iter().rposition(|&digit| digit != b'0').map_or(0, |top| top + 1);
    out.resize(start + significant.max(width), b'0');
    out[start..].reverse();
}

/// Euclid's algorithm, with Lehmer's shortcut: many steps on the leading bits, then one on the whole numbers.
/// Both are trimmed, and `a` is at least as long as `b`.
pub fn gcd(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (mut a, mut b) = (Vec::from(a), Vec::from(b));
    while b.len() > 1 || b.len() == 1 && a.len() > 1 {
        if let Some([p, q, r, s]) = leading_steps(&a, &b) {
            b.resize(a.len(), 0);
            let (mut first, mut second) = (0i128, 0i128);
            for (a, b) in a.iter_mut().zip(&mut b) {
                first += p * i128::from(*a) + q * i128::from(*b);
                second += r * i128::from(*a) + s * i128::from(*b);
                (*a, *b, first, second) = (first as u64, second as u64, first >> 64, second >> 64);
            }
            a.truncate(trimmed(&a).len());
        } else {
            a.push(0);
            divide(&mut a, &b);
            a.truncate(b.len());
            core::mem::swap(&mut a, &mut b);
        }
        b.truncate(trimmed(&b).len());
    }
    if let (&mut [ref mut a], &[mut b]) = (&mut a[..], &b[..]) {
        while b != 0 {
            (*a, b) = (b, *a % b);
        }
    }
    a
}

/// The matrix of the steps that the leading 61 bits decide, if there are any.
fn leading_steps(a: &[u64], b: &[u64]) -> Option<[i128; 4]> {
    let n = a.len();
    let top =
        |limbs: &[u64]| u128::from(*limbs.get(n - 1).unwrap_or(&0)) << 64 | u128::from(*limbs.get(n - 2).unwrap_or(&0));
    let cut = 67 - top(a).max(top(b)).leading_zeros();
    let (mut x, mut y, [mut p, mut q, mut r, mut s]) = ((top(a) >> cut) as i64, (top(b) >> cut) as i64, [1, 0, 0, 1]);
    while y + r > 0 && y + s > 0 && (x + p) / (y + r) == (x + q) / (y + s) {
        let digit = (x + p) / (y + r);
        (x, y, p, q, r, s) = (y, x - digit * y, r, s, p - digit * r, q - digit * s);
    }
    (q != 0).then(|| [p, q, r, s].map(i128::from))
}
