//! From a file's bytes to its text, however an editor saved it.

/// UTF-8 or UTF-16, with or without a byte-order mark, and any line ends. A byte that cannot be decoded becomes U+FFFD,
/// which a comment may hold and the lexers reject elsewhere. A `#!` line becomes an empty one.
pub(super) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    let text = text.trim_start_matches('\u{feff}');
    let text = if text.starts_with("#!") { &text[text.find(['\n', '\r']).unwrap_or(text.len())..] } else { text };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}
