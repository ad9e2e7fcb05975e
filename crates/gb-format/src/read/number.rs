//! Number literals.

use gb_arith::BigUint;
use gb_model::internal::{MAX_DIGITS, Node, too_long};

use super::error::Fault;

/// The decimal digits that always fit a word.
const WORD_DIGITS: usize = 19;

/// Reading word by word takes quadratic time, so a longer number is read in halves.
const MOST_DIGITS_BY_WORDS: usize = 20_000;

fn word(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
}

fn natural(digits: &[u8]) -> BigUint {
    if digits.len() > MOST_DIGITS_BY_WORDS {
        let (high, low) = digits.split_at(digits.len() / 2);
        return natural(high) * BigUint::from(10u8).pow(low.len() as u32) + natural(low);
    }
    digits
        .chunks(WORD_DIGITS)
        .fold(BigUint::ZERO, |value, chunk| value * 10u64.pow(chunk.len() as u32) + word(chunk))
}

/// The exact value of an integer or a decimal that was written at `at`.
pub(super) fn literal(text: &str, at: usize) -> Result<Node, Fault> {
    let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let power =
        power.replace('−', "-").parse::<i32>().ok().filter(|p| p.unsigned_abs() as usize <= MAX_DIGITS);
    match power {
        Some(power) if mantissa.len() <= MAX_DIGITS => Ok(Node::Number {
            digits: natural([whole, fraction].concat().as_bytes()).into(),
            power: power - fraction.len() as i32,
        }),
        _ => Err(too_long(at)),
    }
}
