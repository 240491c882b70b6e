//! Reads numbers, characters and strings. Each function is given the text from the start of its literal onwards.

use super::ast::Number;
use super::extensions::{Extension, Extensions};
use super::utf8;
use bumpalo::Bump;
use kontra_cps::IBig;

/// A larger exponent would make the literal's exact value take too long to compute.
const MAX_EXPONENT: u32 = 100_000;

/// The escapes for the codes from 0 to 32. They are tried in order, so `\SOH` is not read as `\SO` and an `H`.
pub(crate) const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

/// Something that was read from the start of a text.
#[derive(PartialEq, Debug)]
pub(crate) struct Scanned<T> {
    pub(crate) value: T,
    /// How many bytes of the text it took.
    pub(crate) length: usize,
}

/// The error is only a message. The lexer gives it a place.
type Scan<T> = Result<Scanned<T>, String>;

/// The longest prefix of `text` whose characters all pass a test.
pub(super) fn leading(text: &str, test: impl Fn(char) -> bool) -> &str {
    let length = text.find(|c| !test(c)).unwrap_or(text.len());
    &text[..length]
}

// Numbers

/// Reads a number such as `12`, `0xff`, `1_000` or `2.5e-3`.
pub(super) fn number<'a>(text: &'a str, extensions: Extensions, arena: &'a Bump) -> Scan<Number<'a>> {
    debug_assert!(text.starts_with(|c: char| c.is_ascii_digit()));
    let mut number = match prefixed_integer(text, extensions, arena) {
        Some(whole) if whole.value.radix == 16 && extensions.has(Extension::HexFloatLiterals) => {
            hexadecimal_float(text, whole, arena)?
        }
        Some(integer) => integer,
        None => decimal(text, arena)?,
    };
    if text[..number.length].contains('_') && !extensions.has(Extension::NumericUnderscores) {
        return Err("an underscore in a number needs the extension NumericUnderscores".into());
    }
    if extensions.has(Extension::NumDecimals) {
        number.value = as_integer_if_whole(number.value, arena);
    }
    Ok(number)
}

/// Reads a hexadecimal, octal or binary integer. A prefix that no digit follows does not start one.
fn prefixed_integer<'a>(text: &'a str, extensions: Extensions, arena: &'a Bump) -> Option<Scanned<Number<'a>>> {
    let (prefix, rest) = text.split_at_checked(2)?;
    let radix = match prefix {
        "0x" | "0X" => 16,
        "0o" | "0O" => 8,
        "0b" | "0B" if extensions.has(Extension::BinaryLiterals) => 2,
        _ => return None,
    };
    let rest = rest.trim_start_matches('_');
    let written = leading_digits(rest, radix);
    if written.is_empty() {
        return None;
    }
    let digits = without_separators(written, arena);
    let value = Number { digits, radix, exponent: None, negative: false };
    Some(Scanned { value, length: text.len() - rest.len() + written.len() })
}

/// Reads the fraction and the binary exponent that may follow `whole`, as in `0x1.8p-3`.
fn hexadecimal_float<'a>(text: &str, whole: Scanned<Number<'a>>, arena: &'a Bump) -> Scan<Number<'a>> {
    const BITS_PER_DIGIT: i32 = 4;
    let mut length = whole.length;
    let fraction = text[length..].strip_prefix('.').map_or("", |after_point| leading_digits(after_point, 16));
    if !fraction.is_empty() {
        length += ".".len() + fraction.len();
    }
    let fraction = without_separators(fraction, arena);
    let mut power = -BITS_PER_DIGIT * fraction.len() as i32;
    if let Some(written) = written_exponent(&text[length..], ['p', 'P'])? {
        power += written.value;
        length += written.length;
    }
    if length == whole.length {
        return Ok(whole);
    }

    // Halving is multiplying by five tenths, so the number has an exact decimal form.
    let mantissa = IBig::from_str_radix(&[whole.value.digits, fraction].concat(), 16).expect("these are digits");
    let factor = IBig::from(if power < 0 { 5 } else { 2 }).pow(power.unsigned_abs() as usize);
    let digits = arena.alloc_str(&(mantissa * factor).to_string());
    Ok(Scanned { value: Number { digits, radix: 10, exponent: Some(power.min(0)), negative: false }, length })
}

/// Turns a fractional literal such as `1.5e3` into the integer literal that has its value, if there is one.
fn as_integer_if_whole<'a>(number: Number<'a>, arena: &'a Bump) -> Number<'a> {
    let Some(exponent) = number.exponent else { return number };
    let places = exponent.unsigned_abs() as usize;
    if exponent >= 0 {
        let digits = arena.alloc_str(&[number.digits, &"0".repeat(places)].concat());
        return Number { digits, exponent: None, ..number };
    }
    let (whole, fraction) = number.digits.split_at(number.digits.len().saturating_sub(places));
    if fraction.bytes().any(|digit| digit != b'0') {
        return number;
    }
    Number { digits: if whole.is_empty() { "0" } else { whole }, exponent: None, ..number }
}

/// Reads decimal digits, then perhaps a fraction, and then perhaps an exponent.
fn decimal<'a>(text: &'a str, arena: &'a Bump) -> Scan<Number<'a>> {
    let mut length = leading_digits(text, 10).len();
    let mut exponent = None;

    // A point belongs to the number only if a digit follows it, as it does not in `[1..n]`.
    if let Some(after_point) = text[length..].strip_prefix('.') {
        let fraction = leading_digits(after_point, 10);
        if !fraction.is_empty() {
            let places = fraction.bytes().filter(u8::is_ascii_digit).count();
            exponent = Some(-(places as i32));
            length += ".".len() + fraction.len();
        }
    }
    let digits = without_separators(&text[..length], arena);

    if let Some(written) = written_exponent(&text[length..], ['e', 'E'])? {
        exponent = Some(exponent.unwrap_or(0) + written.value);
        length += written.length;
    }
    Ok(Scanned { value: Number { digits, radix: 10, exponent, negative: false }, length })
}

/// Reads an exponent such as `e-3` or `_e+2`, if the text starts with one that has one of these letters.
fn written_exponent(text: &str, letters: [char; 2]) -> Result<Option<Scanned<i32>>, String> {
    let Some(signed) = text.trim_start_matches('_').strip_prefix(letters) else { return Ok(None) };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let digits = leading_digits(unsigned, 10);
    if digits.is_empty() {
        return Ok(None);
    }
    let length = text.len() - unsigned.len() + digits.len();
    match text[text.len() - signed.len()..length].replace('_', "").parse::<i32>() {
        Ok(value) if value.unsigned_abs() <= MAX_EXPONENT => Ok(Some(Scanned { value, length })),
        _ => Err(format!("this exponent is past the limit of {MAX_EXPONENT}")),
    }
}

/// The digits that `text` starts with, and any underscores that are between them.
fn leading_digits(text: &str, radix: u32) -> &str {
    if text.starts_with('_') {
        return "";
    }
    leading(text, |c| c.is_digit(radix) || c == '_').trim_end_matches('_')
}

/// Leaves out the underscores and the point. Most numbers have neither, and are not copied.
fn without_separators<'a>(written: &'a str, arena: &'a Bump) -> &'a str {
    const SEPARATORS: [char; 2] = ['_', '.'];
    if written.contains(SEPARATORS) { arena.alloc_str(&written.replace(SEPARATORS, "")) } else { written }
}

// Characters and strings

/// Reads a character literal, with its quotes.
pub(crate) fn character(text: &str) -> Scan<u32> {
    const MALFORMED: &str = "a character literal is one character between single quotes; a string has double quotes";
    debug_assert!(text.starts_with('\''));
    let inside = &text[1..];
    if inside.starts_with('\'') {
        return Err(MALFORMED.into());
    }
    let code = character_or_escape(inside, MALFORMED)?;
    if !inside[code.length..].starts_with('\'') {
        return Err(MALFORMED.into());
    }
    Ok(Scanned { value: code.value, length: code.length + "''".len() })
}

/// Reads a string literal, with its quotes, and gives its contents as UTF-8.
pub(super) fn string<'a>(text: &str, arena: &'a Bump) -> Scan<&'a [u8]> {
    debug_assert!(text.starts_with('"'));
    let mut bytes = Vec::new();
    let mut rest = &text[1..];
    while !rest.starts_with('"') {
        if let Some(after) = rest.strip_prefix("\\&") {
            // This escape stands for nothing. It only ends the escape before it.
            rest = after;
        } else if let Some(gap) = rest.strip_prefix('\\')
            && gap.starts_with(char::is_whitespace)
        {
            rest = gap.trim_start().strip_prefix('\\').ok_or("a gap in a string must end with a backslash")?;
        } else {
            let code = character_or_escape(rest, "this string is not closed on its line")?;
            utf8::encode(code.value, &mut bytes);
            rest = &rest[code.length..];
        }
    }
    let after_quote = &rest[1..];
    Ok(Scanned { value: arena.alloc_slice_copy(&bytes), length: text.len() - after_quote.len() })
}

/// Reads one character of a literal. `unclosed` is the error to give if the line ends instead.
fn character_or_escape(text: &str, unclosed: &str) -> Scan<u32> {
    match text.chars().next() {
        None | Some('\n' | '\r') => Err(unclosed.into()),
        Some(char::REPLACEMENT_CHARACTER) => {
            Err("this literal has a byte that is not UTF-8 (or U+FFFD, which can be written \\65533)".into())
        }
        Some('\\') => escape(text),
        Some(plain) => Ok(Scanned { value: plain.into(), length: plain.len_utf8() }),
    }
}

/// Reads an escape, with its backslash.
fn escape(text: &str) -> Scan<u32> {
    let short = |meaning: u8| Ok(Scanned { value: meaning.into(), length: 2 });
    match text.as_bytes()[1..] {
        [b'a', ..] => short(0x07),
        [b'b', ..] => short(0x08),
        [b't', ..] => short(b'\t'),
        [b'n', ..] => short(b'\n'),
        [b'v', ..] => short(0x0b),
        [b'f', ..] => short(0x0c),
        [b'r', ..] => short(b'\r'),
        [quoted @ (b'\\' | b'"' | b'\''), ..] => short(quoted),
        [b'^', letter @ b'@'..=b'_', ..] => Ok(Scanned { value: (letter - b'@').into(), length: 3 }),
        [b'x', ..] => numeric_escape(text, "\\x", 16),
        [b'o', ..] => numeric_escape(text, "\\o", 8),
        [b'0'..=b'9', ..] => numeric_escape(text, "\\", 10),
        _ => named_escape(text),
    }
}

/// Reads an escape such as `\x41`, which starts with `prefix`.
fn numeric_escape(text: &str, prefix: &str, radix: u32) -> Scan<u32> {
    let digits = leading(&text[prefix.len()..], |c| c.is_digit(radix));
    match u32::from_str_radix(digits, radix) {
        Ok(value) if value <= char::MAX.into() => Ok(Scanned { value, length: prefix.len() + digits.len() }),
        _ => Err("this escape is no character".into()),
    }
}

/// Reads an escape such as `\NUL`.
fn named_escape(text: &str) -> Scan<u32> {
    for (value, name) in (0..).zip(CONTROL_NAMES).chain([(0x7f, "DEL")]) {
        if text[1..].starts_with(name) {
            return Ok(Scanned { value, length: 1 + name.len() });
        }
    }
    Err("this escape is not known".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the number that `text` starts with, and what is left after it.
    #[track_caller]
    fn check_number(text: &str, digits: &str, radix: u32, exponent: Option<i32>, left: &str) {
        let arena = Bump::new();
        let scanned = number(text, Extensions::default(), &arena).unwrap();
        assert_eq!(scanned.value, Number { digits, radix, exponent, negative: false });
        assert_eq!(&text[scanned.length..], left);
    }

    /// The code points of a string literal that is the whole of `text`.
    fn read_string(text: &str) -> Result<Vec<u32>, String> {
        let arena = Bump::new();
        let scanned = string(text, &arena)?;
        assert_eq!(scanned.length, text.len());
        Ok(utf8::code_points(scanned.value).collect())
    }

    #[test]
    fn integers_have_no_exponent() {
        check_number("1_000_ x", "1000", 10, None, "_ x");
        check_number("0xFf_0g", "Ff0", 16, None, "g");
        check_number("0O178", "17", 8, None, "8");
        check_number("0b102", "10", 2, None, "2");
    }

    #[test]
    fn a_fraction_moves_into_the_exponent() {
        check_number("1.25", "125", 10, Some(-2), "");
        check_number("1_0.2_5E+1_0", "1025", 10, Some(8), "");
        check_number("5e-3", "5", 10, Some(-3), "");
        check_number("5e0", "5", 10, Some(0), "");
    }

    #[test]
    fn a_prefix_a_point_or_an_e_needs_a_digit_after_it() {
        check_number("0xg", "0", 10, None, "xg");
        check_number("1..2", "1", 10, None, "..2");
        check_number("1e+x", "1", 10, None, "e+x");
        check_number("1é", "1", 10, None, "é");
    }

    #[test]
    fn exponents_are_limited() {
        check_number("1e-100000", "1", 10, Some(-100_000), "");
        for text in ["1e100001", "1e-100001", "1e99999999999"] {
            assert_eq!(
                number(text, Extensions::default(), &Bump::new()).unwrap_err(),
                "this exponent is past the limit of 100000"
            );
        }
    }

    #[test]
    fn each_kind_of_character_is_read() {
        let cases = [
            ("'a'", 97),
            ("'λ'", 0x3bb),
            (r"'\''", 39),
            (r"'\v'", 11),
            (r"'\^A'", 1),
            (r"'\SO'", 14),
            (r"'\SOH'", 1),
            (r"'\DEL'", 127),
            (r"'\65'", 65),
            (r"'\o101'", 65),
            (r"'\x10FFFF'", 0x10ffff),
        ];
        for (text, value) in cases {
            assert_eq!(character(text), Ok(Scanned { value, length: text.len() }), "{text}");
        }
    }

    #[test]
    fn bad_characters_are_refused() {
        for text in ["'", "''", "'''", "'ab'", "'\n'"] {
            assert!(character(text).unwrap_err().contains("one character between single quotes"), "{text}");
        }
        for text in [r"'\", r"'\q'", r"'\&'", r"'\^a'", r"'\é'"] {
            assert_eq!(character(text).unwrap_err(), "this escape is not known", "{text}");
        }
        for text in [r"'\x'", r"'\x110000'", r"'\99999999999'"] {
            assert_eq!(character(text).unwrap_err(), "this escape is no character", "{text}");
        }
    }

    #[test]
    fn gaps_and_empty_escapes_stand_for_nothing() {
        assert_eq!(read_string("\"a\\ \n \\b\""), Ok(vec![97, 98]));
        assert_eq!(read_string(r#""\1\&2\SO\&H""#), Ok(vec![1, 50, 14, 72]));
    }

    #[test]
    fn a_string_can_hold_a_quote_and_a_surrogate() {
        assert_eq!(read_string(r#""\"\xD800""#), Ok(vec![34, 0xd800]));
    }

    #[test]
    fn bad_strings_are_refused() {
        assert_eq!(read_string("\"a\nb\"").unwrap_err(), "this string is not closed on its line");
        assert_eq!(read_string("\"a").unwrap_err(), "this string is not closed on its line");
        assert_eq!(read_string("\"a\\ b\"").unwrap_err(), "a gap in a string must end with a backslash");
        assert!(read_string("\"\u{fffd}\"").unwrap_err().contains("not UTF-8"));
    }
}
