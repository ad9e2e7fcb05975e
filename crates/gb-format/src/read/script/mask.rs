//! A copy of a script that the one lexer can read, whatever the language. Every offset stays as it is.

use super::Language;
use crate::read::error::Fault;
use crate::read::lexer::QUOTED;

/// Blanks the comments, fills the strings with [`QUOTED`], and respells the operators.
pub(in crate::read) fn mask(text: &str, language: &Language) -> Result<String, Fault> {
    let mut masked = String::with_capacity(text.len());
    let openings = language.comments.iter().chain(language.spellings).map(|[opening, _]| *opening);
    let mut may_open = [false; 256];
    for byte in openings.filter_map(|opening| opening.bytes().next()).chain(language.quotes.bytes()) {
        may_open[usize::from(byte)] = true;
    }
    may_open[usize::from(b'#')] = true;
    while masked.len() < text.len() {
        let rest = &text[masked.len()..];
        let plain = rest.bytes().position(|byte| may_open[usize::from(byte)]).unwrap_or(rest.len());
        masked += &rest[..plain];
        if plain < rest.len() {
            mask_one(text, language, &mut masked)?;
        }
    }
    Ok(masked)
}

/// Appends what stands for the next comment, string, operator or character.
fn mask_one(text: &str, language: &Language, masked: &mut String) -> Result<(), Fault> {
    let (before, rest) = text.split_at(masked.len());
    let follows_operand = before.ends_with(|c: char| c.is_alphanumeric() || "_)]}".contains(c));
    let is_spelled = |[old, _]: &&[&str; 2]| {
        rest.starts_with(old) && !(follows_operand && old.starts_with(char::is_alphabetic))
    };
    let first = rest.chars().next().unwrap_or_default();
    if let Some([opening, closing]) = language.comments.iter().find(|[opening, _]| rest.starts_with(opening))
    {
        let length = match rest[opening.len()..].find(closing) {
            Some(inside) => opening.len() + inside + closing.len(),
            None if *closing == "\n" => rest.len(),
            None => return Err(Fault::invalid(before.len(), "this comment is never closed")),
        };
        // MATLAB's `...` takes the end of its line with it.
        let blank = |byte| if byte == b'\n' && *opening != "..." { '\n' } else { ' ' };
        masked.extend(rest.bytes().take(length).map(blank));
    } else if let Some([old, new]) = language.spellings.iter().find(is_spelled) {
        *masked += &(" ".repeat(old.len() - new.len()) + new);
    } else if language.quotes.contains(first) && !(first == '\'' && follows_operand) {
        let mut is_escaped = false;
        let inside = rest[1..].find(|c| {
            let closes = c == first && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        });
        let inside = inside.ok_or_else(|| Fault::invalid(before.len(), "this string is never closed"))?;
        masked.extend(std::iter::repeat_n(QUOTED, inside + 2));
    } else {
        // Where `#` opens no comment, the lexer must not take it for one.
        masked.push(if first == '#' { '?' } else { first });
    }
    Ok(())
}
