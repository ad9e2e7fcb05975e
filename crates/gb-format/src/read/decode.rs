//! From bytes to text whose lines end in `\n`.

use std::borrow::Cow;

/// Windows-1252, which gives a meaning to the bytes `0x80..0xA0` that Latin-1 leaves as controls.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// UTF-16 without a mark is told by this many of its first characters.
const SAMPLED_UNITS: usize = 64;

/// An encoding with units of several bytes.
#[derive(Clone, Copy)]
pub(crate) enum WideEncoding {
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

impl WideEncoding {
    /// The encoding of text that starts so, unless its units are bytes; and the length of its mark.
    pub(crate) fn of(start: &[u8]) -> (Option<Self>, usize) {
        match start {
            [0xFF, 0xFE, 0, 0, ..] => (Some(Self::Utf32(u32::from_le_bytes)), 4),
            [0, 0, 0xFE, 0xFF, ..] => (Some(Self::Utf32(u32::from_be_bytes)), 4),
            [0xFF, 0xFE, ..] => (Some(Self::Utf16(u16::from_le_bytes)), 2),
            [0xFE, 0xFF, ..] => (Some(Self::Utf16(u16::from_be_bytes)), 2),
            [0xEF, 0xBB, 0xBF, ..] => (None, 3),
            _ if mostly_zero(start, 1) => (Some(Self::Utf16(u16::from_le_bytes)), 0),
            _ if mostly_zero(start, 0) => (Some(Self::Utf16(u16::from_be_bytes)), 0),
            _ => (None, 0),
        }
    }

    /// The length of the whole characters at the start of `bytes`.
    #[cfg(feature = "answers")]
    pub(crate) fn whole_length(self, bytes: &[u8]) -> usize {
        let Self::Utf16(unit) = self else { return bytes.len() / 4 * 4 };
        let pairs = bytes.as_chunks().0;
        let ends_in_half = pairs.last().is_some_and(|&last| (0xD800..0xDC00).contains(&unit(last)));
        2 * (pairs.len() - usize::from(ends_in_half))
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Utf16(unit) => {
                let (pairs, torn) = bytes.as_chunks();
                marking_faults(char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(Result::ok), torn)
            }
            Self::Utf32(unit) => {
                let (units, torn) = bytes.as_chunks();
                marking_faults(units.iter().map(|&bytes| char::from_u32(unit(bytes))), torn)
            }
        }
    }
}

/// UTF-8, or else Windows-1252.
pub(crate) fn narrow(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::Borrowed)
}

pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match WideEncoding::of(bytes) {
        (Some(wide), mark) => wide.decode(&bytes[mark..]).into(),
        (None, 0) => narrow(bytes),
        (None, mark) => String::from_utf8_lossy(&bytes[mark..]),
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

/// What cannot be decoded becomes U+FFFD, which the parser refuses anywhere but in a comment.
fn marking_faults(characters: impl Iterator<Item = Option<char>>, torn: &[u8]) -> String {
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
