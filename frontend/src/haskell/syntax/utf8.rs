//! UTF-8 for Haskell's strings. They may hold surrogates, so Rust's `str` cannot stand for them.

/// The top two bits of a byte that continues a character.
const CONTINUATION_TAG: u8 = 0b1000_0000;
/// The other six bits, which are part of the code point.
const CONTINUATION_PAYLOAD: u8 = 0b0011_1111;
const CONTINUATION_BITS: u32 = CONTINUATION_PAYLOAD.count_ones();

/// Appends the encoding of a code point.
pub(crate) fn encode(code: u32, bytes: &mut Vec<u8>) {
    if let Some(character) = char::from_u32(code) {
        bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        return;
    }
    // Every surrogate takes three bytes, and the first is always the same.
    debug_assert!((0xd800..=0xdfff).contains(&code));
    let continuation = |bits: u32| CONTINUATION_TAG | (bits as u8 & CONTINUATION_PAYLOAD);
    bytes.extend([0xed, continuation(code >> CONTINUATION_BITS), continuation(code)]);
}

/// Decodes what [`encode`] has written.
pub(crate) fn code_points(bytes: &[u8]) -> impl DoubleEndedIterator<Item = u32> {
    bytes.chunk_by(|_, &next| next & !CONTINUATION_PAYLOAD == CONTINUATION_TAG).map(decode)
}

/// The code point that the bytes of one character stand for.
fn decode(bytes: &[u8]) -> u32 {
    // In the first byte, the payload follows some ones and a zero.
    let payload = 0b0111_1111 >> bytes[0].leading_ones();
    let mut code = u32::from(bytes[0] & payload);
    for byte in &bytes[1..] {
        code = (code << CONTINUATION_BITS) | u32::from(byte & CONTINUATION_PAYLOAD);
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_points_of_every_length_come_back() {
        let codes = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdfff, 0xffff, 0x10000, 0x10ffff];
        let mut bytes = Vec::new();
        for code in codes {
            encode(code, &mut bytes);
        }
        assert_eq!(code_points(&bytes).collect::<Vec<_>>(), codes);
    }
}
