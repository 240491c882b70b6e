//! From a file's bytes to its text, however an editor saved it.

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. A byte that cannot be decoded
/// becomes U+FFFD, which a comment may hold and the lexers reject elsewhere. A `#!` line becomes an empty one.
pub(super) fn decode(bytes: &[u8]) -> String {
    // Without a mark, UTF-16 shows by the zero bytes in its first characters, which are nearly always ASCII.
    let decoded = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };

    let mut text = decoded.trim_start_matches(BYTE_ORDER_MARK);
    if text.starts_with("#!") {
        let line_end = text.find(['\n', '\r']).unwrap_or(text.len());
        text = &text[line_end..];
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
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
