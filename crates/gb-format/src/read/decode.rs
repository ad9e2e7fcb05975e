//! From bytes to text whose lines end in `\n`.

use std::borrow::Cow;

/// Windows-1252, which gives a meaning to the bytes `0x80..0xA0` that Latin-1 leaves as controls.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// UTF-16 without a mark is told by this many of its first characters.
const SAMPLED_UNITS: usize = 64;

pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        _ if mostly_zero(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if mostly_zero(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::Borrowed),
    };
    let is_break = |c| matches!(c, '\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
    if text.contains('\r') || !text.is_ascii() && text.contains(is_break) {
        return text.replace("\r\n", "\n").replace(is_break, "\n").into();
    }
    text
}

/// Whether every second byte tends to be zero, as in UTF-16 without a mark.
fn mostly_zero(bytes: &[u8], parity: usize) -> bool {
    let sample = bytes.as_chunks::<2>().0.iter().take(SAMPLED_UNITS);
    2 * sample.clone().filter(|pair| pair[parity] == 0).count() > sample.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let (pairs, torn) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    marking_faults(characters.map(Result::ok), torn)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let (units, torn) = bytes.as_chunks();
    marking_faults(units.iter().map(|&bytes| char::from_u32(unit(bytes))), torn)
}

/// What cannot be decoded becomes U+FFFD, which the parser refuses anywhere but in a comment.
fn marking_faults(characters: impl Iterator<Item = Option<char>>, torn: &[u8]) -> Cow<'static, str> {
    characters.chain(torn.first().map(|_| None)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Line by line, so that a Latin-1 comment does not garble the UTF-8 equations beside it.
fn legacy(bytes: &[u8]) -> Cow<'static, str> {
    let character = |&byte: &u8| match byte {
        0x80..0xA0 => WINDOWS.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::from(byte),
    };
    let mut text = String::with_capacity(bytes.len());
    for piece in bytes.split_inclusive(|byte| b"\n\r#".contains(byte)) {
        match str::from_utf8(piece) {
            Ok(piece) => text.push_str(piece),
            Err(_) => text.extend(piece.iter().map(character)),
        }
    }
    text.into()
}
