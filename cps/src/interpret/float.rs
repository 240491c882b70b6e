//! Arithmetic on doubles that gives the same NaNs as x86-64 does. Rust leaves their sign and payload open.

/// The bit that is set in a quiet NaN, and clear in a signalling one.
const QUIET_BIT: u64 = 1 << 51;
/// What an invalid operation gives, such as zero divided by zero.
const DEFAULT_NAN: u64 = 0xfff8_0000_0000_0000;
/// The low bits of a double's fraction, for which a single has no room.
const LOST_IN_SINGLE: u64 = (1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS)) - 1;

pub(super) fn binary(left: f64, right: f64, operation: impl FnOnce(f64, f64) -> f64) -> f64 {
    with_fixed_nan(operation(left, right), &[left, right])
}

pub(super) fn sqrt(operand: f64) -> f64 {
    with_fixed_nan(operand.sqrt(), &[operand])
}

pub(super) fn single(operand: f64) -> f64 {
    if operand.is_nan() {
        return f64::from_bits((operand.to_bits() | QUIET_BIT) & !LOST_IN_SINGLE);
    }
    f64::from(operand as f32)
}

/// A result, with any NaN replaced by the first operand that is one, or else by the default.
fn with_fixed_nan(result: f64, operands: &[f64]) -> f64 {
    if !result.is_nan() {
        return result;
    }
    match operands.iter().find(|operand| operand.is_nan()) {
        Some(nan) => f64::from_bits(nan.to_bits() | QUIET_BIT),
        None => f64::from_bits(DEFAULT_NAN),
    }
}
