//! From a file's bytes to its text, however an editor saved it.

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. A byte that cannot be decoded
/// becomes U+FFFD, which a comment may hold and the lexers reject elsewhere. A `#!` line becomes an empty one.
pub(super) fn decode(bytes: Vec<u8>) -> String {
    // Without a mark, UTF-16 shows by the zero bytes in its first characters, which are nearly always ASCII.
    let mut text = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => decode_utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => decode_utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };

    let mut rest = text.trim_start_matches(BYTE_ORDER_MARK);
    if rest.starts_with("#!") {
        let line_end = rest.find(['\n', '\r']).unwrap_or(rest.len());
        rest = &rest[line_end..];
    }
    text.drain(..text.len() - rest.len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn decode_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map(|&pair| read_unit(pair)).collect();
    let mut text = String::from_utf16_lossy(&units);
    if !odd_byte.is_empty() {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}
