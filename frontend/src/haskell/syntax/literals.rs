//! Reads numbers, characters and strings. Each function gives the length of what it read.

use super::ast::Number;
use bumpalo::Bump;

/// A larger exponent would make the literal's exact value take too long to compute.
const MAX_EXPONENT: i32 = 100_000;

const CONTROLS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

type Read<T> = Result<(T, usize), &'static str>;

fn digits(text: &str, radix: u32) -> &str {
    let run = &text[..text.find(|c: char| !c.is_digit(radix) && c != '_').unwrap_or(text.len())];
    if run.starts_with('_') { "" } else { run.trim_end_matches('_') }
}

pub(super) fn number<'a>(text: &'a str, arena: &'a Bump) -> Read<Number<'a>> {
    let joined = |parts: &[&'a str]| match parts {
        [only] | [only, ""] if !only.contains('_') => *only,
        _ => arena.alloc_str(&parts.concat().replace('_', "")),
    };
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if text.get(..2).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
            && !digits(&text[2..], radix).is_empty()
        {
            let digits = digits(&text[2..], radix);
            return Ok((
                Number { digits: joined(&[digits]), radix, exponent: None, negative: false },
                2 + digits.len(),
            ));
        }
    }
    let whole = digits(text, 10);
    let fraction = text[whole.len()..].strip_prefix('.').map_or("", |rest| digits(rest, 10));
    let mut length = whole.len() + fraction.len() + usize::from(!fraction.is_empty());
    let mut exponent = (!fraction.is_empty()).then(|| -(joined(&[fraction]).len() as i32));
    if let Some(rest) = text[length..].strip_prefix(['e', 'E']) {
        let sign = usize::from(rest.starts_with(['+', '-']));
        if let count @ 1.. = digits(&rest[sign..], 10).len() {
            let written = joined(&[&rest[..sign + count]])
                .parse::<i32>()
                .ok()
                .filter(|n| n.unsigned_abs() <= MAX_EXPONENT as u32);
            exponent = Some(exponent.unwrap_or(0) + written.ok_or("this exponent is past the limit of 100000")?);
            length += 1 + sign + count;
        }
    }
    Ok((Number { digits: joined(&[whole, fraction]), radix: 10, exponent, negative: false }, length))
}

/// What follows a backslash.
fn escape(text: &str) -> Read<u32> {
    const UNKNOWN: &str = "this escape is not known";
    let first = text.chars().next().ok_or(UNKNOWN)?;
    if let Some(index) = "abfnrtv\\\"'".find(first) {
        return Ok((b"\x07\x08\x0c\n\r\t\x0b\\\"'"[index].into(), 1));
    }
    let (radix, prefix) = match first {
        '^' => {
            return text
                .as_bytes()
                .get(1)
                .filter(|c| (b'@'..=b'_').contains(c))
                .map(|c| (u32::from(c - b'@'), 2))
                .ok_or(UNKNOWN);
        }
        'x' => (16, 1),
        'o' => (8, 1),
        '0'..='9' => (10, 0),
        _ => {
            let named = (0..).zip(CONTROLS).chain([(127, "DEL")]).find(|(_, name)| text.starts_with(name));
            return named.map(|(code, name)| (code, name.len())).ok_or(UNKNOWN);
        }
    };
    let end = text[prefix..].find(|c: char| !c.is_digit(radix)).map_or(text.len(), |count| prefix + count);
    let code = u32::from_str_radix(&text[prefix..end], radix).ok().filter(|&code| code <= 0x10ffff);
    code.map(|code| (code, end)).ok_or("this escape is no character")
}

fn one_character(text: &str, unclosed: &'static str) -> Read<u32> {
    match text.chars().next() {
        None | Some('\n' | '\r') => Err(unclosed),
        Some('\u{fffd}') => Err("this literal has a byte that is not UTF-8 (or U+FFFD, which can be written \\65533)"),
        Some('\\') => escape(&text[1..]).map(|(code, length)| (code, 1 + length)),
        Some(other) => Ok((other.into(), other.len_utf8())),
    }
}

pub(super) fn character(text: &str) -> Read<u32> {
    const UNCLOSED: &str = "a character literal is one character between single quotes";
    let (code, length) = one_character(&text[1..], UNCLOSED)?;
    (text[1 + length..].starts_with('\'') && !text.starts_with("''")).then_some((code, length + 2)).ok_or(UNCLOSED)
}

pub(super) fn string<'a>(text: &str, arena: &'a Bump) -> Read<&'a [u8]> {
    const UNCLOSED: &str = "this string is not closed on its line";
    let (mut bytes, mut rest) = (Vec::new(), &text[1..]);
    while !rest.starts_with('"') {
        if let Some(after) = rest.strip_prefix("\\&") {
            rest = after;
        } else if let Some(gap) = rest.strip_prefix('\\').filter(|gap| gap.starts_with(char::is_whitespace)) {
            rest = gap.trim_start().strip_prefix('\\').ok_or("a gap in a string must end with a backslash")?;
        } else {
            let (code, length) = one_character(rest, UNCLOSED)?;
            encode(code, &mut bytes);
            rest = &rest[length..];
        }
    }
    Ok((arena.alloc_slice_copy(&bytes), text.len() - rest.len() + 1))
}

/// UTF-8, for any code point.
pub(crate) fn encode(code: u32, bytes: &mut Vec<u8>) {
    match char::from_u32(code) {
        Some(c) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        None => bytes.extend([0xed, 0x80 | (code >> 6 & 63) as u8, 0x80 | (code & 63) as u8]),
    }
}

pub(crate) fn code_points(bytes: &[u8]) -> impl DoubleEndedIterator<Item = u32> {
    bytes.chunk_by(|_, next| next >> 6 == 2).map(|chunk| {
        let first = u32::from(chunk[0] & (0x7f >> chunk[0].leading_ones()));
        chunk[1..].iter().fold(first, |code, byte| code << 6 | u32::from(byte & 63))
    })
}
