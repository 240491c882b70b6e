//! The inner loops, which each pass once along a row of limbs. They are in assembly because Rust has no way to keep a
//! carry in the flags around a loop.
//!
//! Each loop is a macro, because the operations differ in only an instruction or a few. The compiler chooses the
//! registers, apart from rcx, which `jrcxz` tests without changing the flags, and rdx, which `mulx` multiplies by.
#![expect(named_asm_labels, reason = "each name stands for a number, so a label may be inlined more than once")]

use super::LIMB_BITS;
use core::arch::asm;
use core::arch::x86_64::__cpuid_count;
use core::sync::atomic::{AtomicU8, Ordering};

/// The loops are unrolled to this many limbs. Each `.irp` lists offsets in bytes.
const BLOCK: usize = 4;

/// Defines a function that adds or subtracts, given the instruction and the method that do so with a carry.
macro_rules! carry_chain {
    ($name:ident, $instruction:literal, $method:ident) => {
        /// Combines `length` limbs of `a` with `b`, which may be shorter, into `out`. Gives the carry or borrow.
        ///
        /// # Safety
        /// `out` and `a` must each have `length` limbs. They may be the same, but `out` must overlap nothing else.
        unsafe fn $name(out: *mut u64, a: *const u64, length: usize, b: &[u64]) -> bool {
            assert!(b.len() <= length);

            let carry_flag: u8;
            // SAFETY: it reads and writes the first `b.len()` limbs, which all three have.
            unsafe {
                asm!(
                    // This clears the carry too. From here on, only the arithmetic changes it.
                    "xor {index:e}, {index:e}",
                    "jrcxz {blocks}f",

                    // First come the limbs that do not fill a block. rcx counts them down.
                    "{next_limb}:",
                    "mov {limb}, [{a} + 8 * {index}]",
                    concat!($instruction, " {limb}, [{b} + 8 * {index}]"),
                    "mov [{out} + 8 * {index}], {limb}",
                    "lea {index}, [{index} + 1]",
                    "dec rcx",
                    "jnz {next_limb}b",

                    // Then rcx counts the blocks.
                    "{blocks}:",
                    "mov rcx, {block_count}",
                    "jrcxz {done}f",
                    "{next_block}:",
                    ".irp offset, 0, 8, 16, 24",
                    "mov {limb}, [{a} + 8 * {index} + \\offset]",
                    concat!($instruction, " {limb}, [{b} + 8 * {index} + \\offset]"),
                    "mov [{out} + 8 * {index} + \\offset], {limb}",
                    ".endr",
                    "lea {index}, [{index} + {block}]",
                    "dec rcx",
                    "jnz {next_block}b",

                    "{done}:",
                    "setc {carry}",

                    next_limb = const 2,
                    blocks = const 3,
                    next_block = const 4,
                    done = const 5,
                    block = const BLOCK,
                    out = in(reg) out,
                    a = in(reg) a,
                    b = in(reg) b.as_ptr(),
                    block_count = in(reg) b.len() / BLOCK,
                    index = out(reg) _,
                    limb = out(reg) _,
                    carry = out(reg_byte) carry_flag,
                    inout("rcx") b.len() % BLOCK => _,
                    options(nostack),
                );
            }

            // Carry into the rest of `a`. In place, there is nothing to do once the carry has gone.
            let mut carry = carry_flag != 0;
            let is_in_place = out.cast_const() == a;
            for index in b.len()..length {
                if is_in_place && !carry {
                    break;
                }
                // SAFETY: the index is below `length`.
                unsafe {
                    let (limb, overflow) = a.add(index).read().$method(carry.into());
                    out.add(index).write(limb);
                    carry = overflow;
                }
            }
            carry
        }
    };
}

carry_chain!(add_limbs, "adc", overflowing_add);
carry_chain!(subtract_limbs, "sbb", overflowing_sub);

/// Writes `a + b` to the first `a.len()` limbs of `out`, and gives the carry. `b` must be no longer than `a`.
pub fn add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let out = &mut out[..a.len()];
    // SAFETY: the slices have the same length, and `out` is borrowed alone.
    unsafe { add_limbs(out.as_mut_ptr(), a.as_ptr(), a.len(), b) }
}

/// Writes `a - b` to the first `a.len()` limbs of `out`, and gives the borrow. `b` must be no longer than `a`.
pub fn subtract(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let out = &mut out[..a.len()];
    // SAFETY: the slices have the same length, and `out` is borrowed alone.
    unsafe { subtract_limbs(out.as_mut_ptr(), a.as_ptr(), a.len(), b) }
}

/// `a += b`, which gives the carry. `b` must be no longer than `a`.
pub fn add_to(a: &mut [u64], b: &[u64]) -> bool {
    let limbs = a.as_mut_ptr();
    // SAFETY: both pointers are to `a`, which is borrowed alone.
    unsafe { add_limbs(limbs, limbs, a.len(), b) }
}

/// `a -= b`, which gives the borrow. `b` must be no longer than `a`.
pub fn subtract_from(a: &mut [u64], b: &[u64]) -> bool {
    let limbs = a.as_mut_ptr();
    // SAFETY: both pointers are to `a`, which is borrowed alone.
    unsafe { subtract_limbs(limbs, limbs, a.len(), b) }
}

/// Whether the processor has `mulx`, `adcx` and `adox`, which run two carry chains at once.
fn has_two_carries() -> bool {
    const UNKNOWN: u8 = 0;
    const ABSENT: u8 = 1;
    const PRESENT: u8 = 2;
    /// The leaf of `cpuid` that lists these features, and their bits in ebx.
    const EXTENDED_FEATURES: u32 = 7;
    const BMI2_AND_ADX: u32 = 1 << 8 | 1 << 19;

    // `cpuid` is slow, so its answer is kept.
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    if ANSWER.load(Ordering::Relaxed) == UNKNOWN {
        let features = __cpuid_count(EXTENDED_FEATURES, 0).ebx;
        let answer = if features & BMI2_AND_ADX == BMI2_AND_ADX { PRESENT } else { ABSENT };
        ANSWER.store(answer, Ordering::Relaxed);
    }
    ANSWER.load(Ordering::Relaxed) == PRESENT
}

/// Defines a function that combines `a * factor` into the first `a.len()` limbs of `out`, and gives the limb that is
/// carried out. The combination is given twice:
///
/// - `in_rust` takes a limb of `out` and a product. Its result has the new limb low, and the carry high.
/// - `in_assembly` has the product's limb in `low`, and leaves the new limb there. It may use the overflow flag, which
///   starts as `first_overflow`. What it carries out is the difference between the flag's last value and that.
macro_rules! product_row {
    (
        $(#[$documentation:meta])* $name:ident,
        in_rust: $combine:expr,
        first_overflow: $first_overflow:literal,
        in_assembly: [$($instruction:literal,)*]
    ) => {
        $(#[$documentation])*
        #[inline]
        pub fn $name(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
            let out = &mut out[..a.len()];
            let mut carry = 0;

            // Rust takes the limbs that do not fill a block, or all of them on an older processor.
            let single_limbs = if has_two_carries() { a.len() % BLOCK } else { a.len() };
            for (limb, &source) in out[..single_limbs].iter_mut().zip(a) {
                let product = u128::from(source) * u128::from(factor) + u128::from(carry);
                let combined: u128 = $combine(*limb, product);
                *limb = combined as u64;
                carry = (combined >> LIMB_BITS) as u64;
            }
            if single_limbs == a.len() {
                return carry;
            }

            let overflow: u8;
            // SAFETY: both slices have one or more whole blocks left, and the processor has the instructions.
            unsafe {
                asm!(
                    // This clears the carry flag, and overflows if `low` is the greatest signed number.
                    "add {low}, 1",

                    // The high limbs of the products go to `high` and `carry` in turn.
                    "{next_block}:",
                    ".irp pair, 0, 16",
                    ".set .Loffset, \\pair",
                    "mulx {high}, {low}, [{a} + .Loffset]",
                    "adcx {low}, {carry}",
                    $($instruction,)*
                    "mov [{out} + .Loffset], {low}",
                    ".set .Loffset, \\pair + 8",
                    "mulx {carry}, {low}, [{a} + .Loffset]",
                    "adcx {low}, {high}",
                    $($instruction,)*
                    "mov [{out} + .Loffset], {low}",
                    ".endr",
                    // `lea` and `jrcxz` leave both flags alone, where `dec` would change the overflow flag.
                    "lea {a}, [{a} + 8 * {block}]",
                    "lea {out}, [{out} + 8 * {block}]",
                    "lea rcx, [rcx - 1]",
                    "jrcxz {done}f",
                    "jmp {next_block}b",

                    // rcx is zero, so this adds just the carry flag.
                    "{done}:",
                    "adcx {carry}, rcx",
                    "seto {overflow}",

                    next_block = const 2,
                    done = const 3,
                    block = const BLOCK,
                    a = inout(reg) a[single_limbs..].as_ptr() => _,
                    out = inout(reg) out[single_limbs..].as_mut_ptr() => _,
                    carry = inout(reg) carry,
                    low = inout(reg) if $first_overflow { i64::MAX } else { 0 } => _,
                    overflow = out(reg_byte) overflow,
                    high = out(reg) _,
                    inout("rcx") a.len() / BLOCK => _,
                    in("rdx") factor,
                    options(nostack),
                );
            }
            carry + u64::from((overflow != 0) != $first_overflow)
        }
    };
}

product_row! {
    /// `out = a * factor`.
    set_product,
    in_rust: |_, product| product,
    first_overflow: false,
    in_assembly: []
}

product_row! {
    /// `out += a * factor`.
    add_product,
    in_rust: |limb, product| product + u128::from(limb),
    first_overflow: false,
    in_assembly: [
        "adox {low}, [{out} + .Loffset]",
    ]
}

product_row! {
    /// `out -= a * factor`. No subtraction uses the overflow flag as its borrow, so `x - y` is done as `x + !y + 1`.
    subtract_product,
    in_rust: |limb: u64, product| (product + u128::from(!limb)) ^ u128::from(u64::MAX),
    first_overflow: true,
    in_assembly: [
        "not {low}",
        "adox {low}, [{out} + .Loffset]",
    ]
}
