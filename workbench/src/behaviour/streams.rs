//! The reading and writing of text as backend/runtime/services does it, on streams that are in memory.

use super::blocks;
use std::cell::Cell;
use std::collections::VecDeque;

pub(super) const NO_CHARACTER: i64 = 0x11_0000;
const ILLEGAL_SEQUENCE: i64 = -84;
const MAX_UTF8_BYTES: usize = 4;

// The encodings. Any other has one byte for each character.
const UTF_8: i64 = 0;
const LATIN_1: i64 = 1;

// The ways to read. Any other takes the character.
const PEEK: i64 = 1;
const TAKE_IF_READY: i64 = 2;

/// The extent of a block that ends at a line break. Any other takes all that is there.
const LINE: i64 = 1;

pub(super) fn words(bytes: &[Cell<u8>]) -> impl Iterator<Item = i64> {
    let (chunks, _) = bytes.as_chunks();
    chunks.iter().map(|chunk| i64::from_le_bytes(chunk.each_ref().map(Cell::get)))
}

/// The descriptor that a stream's key holds.
pub(super) fn descriptor(key: &[Cell<u8>]) -> Option<i64> {
    words(key).next()
}

/// `kontra_stream_write`.
pub(super) fn write(output: &mut Vec<u8>, codes: impl Iterator<Item = i64>, encoding: i64) -> i64 {
    for code in codes {
        if encoding == UTF_8 {
            let Some(character) = char::from_u32(code as u32) else { return ILLEGAL_SEQUENCE };
            output.extend(character.encode_utf8(&mut [0; MAX_UTF8_BYTES]).as_bytes());
        } else if encoding == LATIN_1 && code > u8::MAX.into() {
            return ILLEGAL_SEQUENCE;
        } else {
            output.push(code as u8);
        }
    }
    0
}

/// `kontra_stream_read`.
pub(super) fn read(input: &mut VecDeque<u8>, encoding: i64, reading: i64) -> i64 {
    let Some(&first) = input.front() else { return NO_CHARACTER };
    let mut code = first.into();
    let mut length = 1;
    if encoding == UTF_8 && !first.is_ascii() {
        let start: Vec<u8> = input.iter().copied().take(MAX_UTF8_BYTES).collect();
        let Some(character) = first_character(&start) else {
            return if reading == TAKE_IF_READY { NO_CHARACTER } else { ILLEGAL_SEQUENCE };
        };
        code = character as i64;
        length = character.len_utf8();
    }
    if reading != PEEK {
        input.drain(..length);
    }
    code
}

/// `kontra_stream_measure`.
pub(super) fn measure(mut input: &[u8], encoding: i64, extent: i64) -> i64 {
    if extent == LINE
        && let Some(line_break) = input.iter().position(|&byte| byte == b'\n')
    {
        input = &input[..=line_break];
    }
    let count = if encoding == UTF_8 { blocks::valid_length(input) } else { input.len() };
    if count == 0 && !input.is_empty() { ILLEGAL_SEQUENCE } else { count as i64 }
}

/// `kontra_decode_name`. It gives nothing for a position outside the name.
pub(super) fn decode_name(name: &[Cell<u8>], position: usize) -> Option<i64> {
    const FIRST_ESCAPE: i64 = 0xDC00;

    let start: Vec<u8> = name.get(position..)?.iter().map(Cell::get).take(MAX_UTF8_BYTES).collect();
    match first_character(&start) {
        Some(character) => Some(character as i64 * 8 + character.len_utf8() as i64),
        None => Some((FIRST_ESCAPE + i64::from(*start.first()?)) * 8 + 1),
    }
}

fn first_character(bytes: &[u8]) -> Option<char> {
    bytes.utf8_chunks().next()?.valid().chars().next()
}
