//! The operations on slices of bytes that backend/runtime/services has, with every range checked.

use kontra_cps::Scalar::{self, Bytes, I64};
use std::cell::Cell;

const NOT_FOUND: i64 = -1;

/// It gives nothing if the range is not within the contents.
pub(super) fn slice(contents: &[Cell<u8>], start: i64, count: i64) -> Option<&[Cell<u8>]> {
    contents.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(count).ok()?)
}

pub(super) fn copy_of(contents: &[Cell<u8>], start: i64, count: i64) -> Option<Vec<u8>> {
    Some(slice(contents, start, count)?.iter().map(Cell::get).collect())
}

pub(super) fn fill(room: &[Cell<u8>], bytes: impl IntoIterator<Item = u8>) {
    for (cell, byte) in room.iter().zip(bytes) {
        cell.set(byte);
    }
}

/// The length of the longest prefix that is UTF-8.
pub(super) fn valid_length(bytes: &[u8]) -> usize {
    bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len())
}

/// Runs one of the functions whose names start with `kontra_block_`. It gives nothing for any other, or for a bad range.
pub(super) fn call(name: &str, arguments: &[Scalar]) -> Option<i64> {
    let result = match (name.strip_prefix("kontra_block_")?, arguments) {
        ("copy", &[Bytes(target), I64(at), Bytes(source), I64(start), I64(count)]) => {
            fill(slice(target, at, count)?, copy_of(source, start, count)?);
            0
        }
        ("compare", &[Bytes(left), I64(left_start), Bytes(right), I64(right_start), I64(count)]) => {
            slice(left, left_start, count)?.cmp(slice(right, right_start, count)?) as i64
        }
        ("find", &[Bytes(contents), I64(start), I64(count), I64(byte)]) => {
            search(slice(contents, start, count)?, &[Cell::new(byte as u8)])
        }
        ("search", &[Bytes(contents), I64(start), I64(count), Bytes(needle), I64(needle_start), I64(needle_count)]) => {
            search(slice(contents, start, count)?, slice(needle, needle_start, needle_count)?)
        }
        ("validate", &[Bytes(contents), I64(start), I64(count)]) => {
            valid_length(&copy_of(contents, start, count)?) as i64
        }
        _ => return None,
    };
    Some(result)
}

fn search(haystack: &[Cell<u8>], needle: &[Cell<u8>]) -> i64 {
    let found = (0..=haystack.len()).find(|&position| haystack[position..].starts_with(needle));
    found.map_or(NOT_FOUND, |position| position as i64)
}
