//! Which characters make a name, an exponent or a space.

pub(in crate::read) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(in crate::read) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

pub(in crate::read) fn is_letter(c: char) -> bool {
    // Raised letters, as in xⁿ, are exponents and no part of a name.
    c == '_' || c.is_alphabetic() && !matches!(c, 'ⁿ' | 'ⁱ' | 'ʰ'..='ˤ' | 'ᴬ'..='ᵡ')
}

pub(in crate::read) fn is_superscript(c: char) -> bool {
    c == '⁻' || SUPERSCRIPTS.contains(&c)
}

/// The length of the word at the start of `text`.
pub(in crate::read) fn word_length(text: &str, has_underscores: bool) -> usize {
    let continues = |c: char| {
        c.is_ascii_digit()
            || is_letter(c) && (has_underscores || c != '_')
            || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36f}')
    };
    let length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
    match text.as_bytes().get(length) {
        Some(&byte) if byte == b'_' || !byte.is_ascii() => text.find(|c| !continues(c)).unwrap_or(text.len()),
        _ => length,
    }
}

/// A name without its indices.
pub(in crate::read) fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// A name of `gb`'s own syntax: a word, then any indices such as `[1]`, `[1,2]` or `(3)`.
pub(in crate::read) fn name_length(text: &str) -> usize {
    let mut length = word_length(text, true);
    loop {
        let (close, inside) = match &text.as_bytes()[length..] {
            [b'[', inside @ ..] => (b']', inside),
            [b'(', inside @ ..] => (b')', inside),
            [b'{', inside @ ..] if text[..length].ends_with('_') => (b'}', inside),
            _ => return length,
        };
        let index = inside.iter().take_while(|b| b.is_ascii_digit() || **b == b',').count();
        if index == 0 || inside.get(index) != Some(&close) {
            return length;
        }
        length += index + 2;
    }
}
