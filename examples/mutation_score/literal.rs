//! Makes and recognises literals.

use kontra::ir::{Atom, Operand};

pub fn int(value: i64) -> Atom {
    Operand::Int(value).into()
}

pub fn raw(value: i64) -> Atom {
    Operand::I64(value).into()
}

pub fn double(value: f64) -> Atom {
    Operand::F64(value.to_bits()).into()
}

pub fn as_int(atom: Atom) -> Option<i64> {
    if let Operand::Int(value) = atom.operand { Some(value) } else { None }
}

pub fn as_raw(atom: Atom) -> Option<i64> {
    if let Operand::I64(value) = atom.operand { Some(value) } else { None }
}

pub fn as_double(atom: Atom) -> Option<f64> {
    if let Operand::F64(bits) = atom.operand { Some(f64::from_bits(bits)) } else { None }
}

/// The value of an `i64` literal that is above zero.
pub fn as_positive(atom: Atom) -> Option<i64> {
    as_raw(atom).filter(|&value| value > 0)
}

/// The value of an `i64` literal from 1 to 63.
pub fn as_shift_count(atom: Atom) -> Option<i64> {
    as_positive(atom).filter(|&count| count < 64)
}

/// The `n` of an `int` or `i64` literal that is 2ⁿ, and at least 2.
pub fn as_power_of_two(atom: Atom) -> Option<i64> {
    let value = as_raw(atom).or(as_int(atom))?;
    if value > 1 && value.count_ones() == 1 { Some(value.trailing_zeros().into()) } else { None }
}
