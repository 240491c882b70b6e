//! Characters to bytes and back.

use super::descriptor::Errno;
use super::stream::Stream;
use super::{blocks, libc};
use alloc::vec::Vec;

/// What a read gives at the end of the input. It is the first number that is no code point.
const NO_CHARACTER: u32 = 0x11_0000;
const MAX_UTF8_BYTES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    /// One byte for each character. A character that does not fit is an error.
    Latin1,
    /// One byte for each character, which is the low byte of its code.
    Binary,
    /// UTF-8 that leaves out what it cannot encode. It is only for writing.
    Lenient,
}

impl Encoding {
    pub fn numbered(number: i64) -> Self {
        match number {
            0 => Encoding::Utf8,
            1 => Encoding::Latin1,
            2 => Encoding::Binary,
            _ => Encoding::Lenient,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Take,
    /// The character is left for the next read.
    Peek,
    /// The character is taken only if that needs no wait and meets no error.
    TakeIfReady,
}

impl Reading {
    pub fn numbered(number: i64) -> Self {
        match number {
            0 => Reading::Take,
            1 => Reading::Peek,
            _ => Reading::TakeIfReady,
        }
    }
}

/// How much of the input a read of a block wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All that is in the buffer.
    Block,
    /// The same, but no further than the first line break, which is included.
    Line,
    /// All that is in the buffer, or nothing if that needs a wait.
    BlockIfReady,
}

impl Extent {
    pub fn numbered(number: i64) -> Self {
        match number {
            0 => Extent::Block,
            1 => Extent::Line,
            _ => Extent::BlockIfReady,
        }
    }
}

/// Adds characters to a buffer, up to the first that the encoding lacks.
pub fn encode(codes: impl Iterator<Item = u32>, encoding: Encoding, buffer: &mut Vec<u8>) -> Result<(), Errno> {
    for code in codes {
        if code < 0x80 {
            buffer.push(code as u8);
            continue;
        }
        match encoding {
            Encoding::Utf8 | Encoding::Lenient => match char::from_u32(code) {
                Some(character) => buffer.extend_from_slice(character.encode_utf8(&mut [0; MAX_UTF8_BYTES]).as_bytes()),
                None if encoding == Encoding::Lenient => {}
                None => return Err(Errno(libc::EILSEQ)),
            },
            Encoding::Latin1 => buffer.push(u8::try_from(code).map_err(|_| Errno(libc::EILSEQ))?),
            Encoding::Binary => buffer.push(code as u8),
        }
    }
    Ok(())
}

/// What some bytes start with.
enum Decoded {
    Character(char),
    /// Nothing, or the first part of a character.
    Incomplete,
    Invalid,
}

fn decode_utf8(bytes: &[u8]) -> Decoded {
    let start = &bytes[..bytes.len().min(MAX_UTF8_BYTES)];
    let Some(chunk) = start.utf8_chunks().next() else { return Decoded::Incomplete };
    if let Some(character) = chunk.valid().chars().next() {
        return Decoded::Character(character);
    }
    let is_cut_short = str::from_utf8(start).is_err_and(|error| error.error_len().is_none());
    if is_cut_short { Decoded::Incomplete } else { Decoded::Invalid }
}

/// The code of the first character of a name, times 8, plus the number of bytes that it takes. A byte that starts no
/// character is escaped as a surrogate.
pub fn decode_name(bytes: &[u8]) -> i64 {
    const FIRST_ESCAPE: i64 = 0xDC00;
    match decode_utf8(bytes) {
        Decoded::Character(character) => character as i64 * 8 + character.len_utf8() as i64,
        Decoded::Incomplete | Decoded::Invalid => (FIRST_ESCAPE + i64::from(bytes[0])) * 8 + 1,
    }
}

/// Reads a character. Bytes that cannot be decoded stay in the stream, where another encoding can read them.
#[inline]
pub fn read(stream: &mut Stream, encoding: Encoding, reading: Reading) -> Result<u32, Errno> {
    match stream.unread().first() {
        Some(&byte) if byte.is_ascii() || encoding != Encoding::Utf8 => {
            if reading != Reading::Peek {
                stream.consume(1);
            }
            Ok(byte.into())
        }
        _ => read_slowly(stream, encoding, reading),
    }
}

/// Reads when the buffer is empty, or starts with a longer character of UTF-8.
#[inline(never)]
fn read_slowly(stream: &mut Stream, encoding: Encoding, reading: Reading) -> Result<u32, Errno> {
    match decode_utf8(stream.unread()) {
        Decoded::Character(character) => {
            if reading != Reading::Peek {
                stream.consume(character.len_utf8());
            }
            Ok(character.into())
        }
        Decoded::Incomplete | Decoded::Invalid if reading == Reading::TakeIfReady => Ok(NO_CHARACTER),
        Decoded::Invalid => Err(Errno(libc::EILSEQ)),
        Decoded::Incomplete => {
            if stream.fill()? {
                read(stream, encoding, reading)
            } else if stream.unread().is_empty() {
                Ok(NO_CHARACTER)
            } else {
                Err(Errno(libc::EILSEQ))
            }
        }
    }
}

/// The length of the longest prefix that is UTF-8.
pub fn valid_length(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
}

/// Reads ahead if need be, and counts the bytes of the whole, valid characters that the buffer then starts with. It
/// gives 0 at the end of the input, and fails only if the very first character is invalid.
pub fn measure(stream: &mut Stream, encoding: Encoding, extent: Extent) -> Result<usize, Errno> {
    if extent == Extent::BlockIfReady && stream.would_wait() {
        return Ok(0);
    }
    if read(stream, encoding, Reading::Peek)? == NO_CHARACTER {
        return Ok(0);
    }

    let mut bytes = stream.unread();
    if extent == Extent::Line
        && let Some(line_break) = blocks::find_byte(bytes, b'\n')
    {
        bytes = &bytes[..=line_break];
    }
    Ok(if encoding == Encoding::Utf8 { valid_length(bytes) } else { bytes.len() })
}
