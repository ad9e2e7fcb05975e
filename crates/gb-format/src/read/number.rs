//! Number literals.

use gb_arith::{BigInt, BigUint};
use gb_model::internal::{MAX_DIGITS, Node, too_long};

use super::error::{Fault, quoted};
use super::syntax::letters::SUPERSCRIPTS;

/// The decimal digits that always fit a word.
const WORD_DIGITS: usize = 19;

/// Reading word by word takes quadratic time, so a longer number is read in halves.
const MOST_DIGITS_BY_WORDS: usize = 20_000;

fn word(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
}

fn from_digits(digits: &[u8]) -> BigUint {
    if digits.len() > MOST_DIGITS_BY_WORDS {
        let (high, low) = digits.split_at(digits.len() / 2);
        return from_digits(high) * BigUint::from(10u8).pow(low.len() as u32) + from_digits(low);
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
            digits: natural(&[whole, fraction].concat()),
            power: power - fraction.len() as i32,
        }),
        _ => Err(too_long(at)),
    }
}

/// The value of digits that are within the limit.
pub(super) fn natural(digits: &str) -> BigInt {
    from_digits(digits.as_bytes()).into()
}

/// The value of any digits.
pub(super) fn whole(digits: &str, at: usize) -> Result<BigInt, Fault> {
    if digits.len() > MAX_DIGITS { Err(too_long(at)) } else { Ok(natural(digits)) }
}

/// The value of an exponent such as `⁻¹²`.
pub(super) fn superscript(text: &str, at: usize) -> Result<BigInt, Fault> {
    let raised = text.strip_prefix('⁻').unwrap_or(text);
    let lowered =
        |c| SUPERSCRIPTS.iter().zip('0'..).find_map(|(&raised, digit)| (raised == c).then_some(digit));
    let digits = raised.chars().map(lowered).collect::<Option<String>>().filter(|digits| !digits.is_empty());
    let size = whole(
        &digits.ok_or_else(|| Fault::invalid(at, format!("{} is not an exponent", quoted(text))))?,
        at,
    )?;
    Ok(if raised.len() < text.len() { -size } else { size })
}
