//! Makes, reads and writes arrays and bytes. Native code trusts an index, but the interpreter checks it.

use super::Stop;
use super::datum::{Bytes, Datum, Object};
use std::cell::Cell;

/// The interpreter refuses to make an object with this many bytes, elements or bits, which could exhaust its memory.
pub(super) const MAX_SIZE: usize = 1 << 31;

/// Checks that an index or a size is in `0..limit`.
pub(super) fn check_below(number: i64, limit: usize) -> Result<usize, Stop> {
    match usize::try_from(number) {
        Ok(number) if number < limit => Ok(number),
        _ => Err(Stop::OutOfRange),
    }
}

pub(super) fn new_array(length: i64, element: Datum) -> Result<Datum, Stop> {
    let length = check_below(length.max(0), MAX_SIZE)?;
    Ok(Datum::object(Object::Array(vec![element; length])))
}

pub(super) fn clone_array<'p>(elements: &[Datum<'p>]) -> Datum<'p> {
    Datum::object(Object::Array(elements.to_vec()))
}

pub(super) fn get_element<'p>(elements: &[Datum<'p>], index: i64) -> Result<Datum<'p>, Stop> {
    let index = check_below(index, elements.len())?;
    Ok(elements[index].clone())
}

pub(super) fn set_element<'p>(elements: &mut [Datum<'p>], index: i64, element: Datum<'p>) -> Result<(), Stop> {
    let index = check_below(index, elements.len())?;
    elements[index] = element;
    Ok(())
}

pub(super) fn new_bytes<'p>(length: i64) -> Result<Datum<'p>, Stop> {
    let length = check_below(length.max(0), MAX_SIZE)?;
    Ok(Datum::Bytes(Bytes::new(std::iter::repeat_n(0, length))))
}

/// The size of the elements that some bytes are read as.
#[derive(Clone, Copy)]
pub(super) enum Width {
    Byte = 1,
    Quarter = 2,
    Half = 4,
    Word = 8,
}

/// Reads an element, which is little-endian. One that is less than a word is unsigned.
pub(super) fn load(bytes: &Bytes, width: Width, index: i64) -> Result<i64, Stop> {
    let mut word = [0; size_of::<i64>()];
    for (byte, cell) in word.iter_mut().zip(element(bytes, width, index)?) {
        *byte = cell.get();
    }
    Ok(i64::from_le_bytes(word))
}

/// Writes as many of the low bytes of a value as an element has.
pub(super) fn store(bytes: &Bytes, width: Width, index: i64, value: i64) -> Result<(), Stop> {
    for (cell, byte) in element(bytes, width, index)?.iter().zip(value.to_le_bytes()) {
        cell.set(byte);
    }
    Ok(())
}

/// The bytes of one element. The index counts elements.
fn element(bytes: &Bytes, width: Width, index: i64) -> Result<&[Cell<u8>], Stop> {
    let contents = bytes.contents();
    let width = width as usize;
    let start = width * check_below(index, contents.len() / width)?;
    Ok(&contents[start..start + width])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_little_endian_and_a_byte_is_unsigned() {
        let bytes = Bytes::new([0; 16].into_iter());
        assert_eq!(store(&bytes, Width::Word, 1, -2), Ok(()));
        assert_eq!(load(&bytes, Width::Byte, 7), Ok(0));
        assert_eq!(load(&bytes, Width::Byte, 8), Ok(0xfe));
        assert_eq!(load(&bytes, Width::Word, 1), Ok(-2));
    }

    #[test]
    fn the_terminator_is_out_of_reach() {
        let bytes = Bytes::new([1; 7].into_iter());
        assert_eq!(load(&bytes, Width::Byte, 7), Err(Stop::OutOfRange));
        assert_eq!(store(&bytes, Width::Word, 0, 1), Err(Stop::OutOfRange));
        assert_eq!(load(&bytes, Width::Byte, -1), Err(Stop::OutOfRange));
    }
}
