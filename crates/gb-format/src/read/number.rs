//! Number literals, and the little that the parser needs of a field beyond its arithmetic.

use gb_arith::{
    BigInt, BigRational, BigUint, Field, FieldKind, GeneralElement, GeneralField, PrimeField, Rationals,
};
use gb_poly::{Polynomial, Ring};

use super::error::Fault;
use super::lexer::Token;
use super::limits::MAX_DIGITS;
use crate::Equations;

/// The decimal digits that always fit a word.
const WORD_DIGITS: usize = 19;

/// Reading word by word takes quadratic time, so a longer number is read in halves.
const MOST_DIGITS_BY_WORDS: usize = 20_000;

pub(super) trait Scalars: Field<Element: PartialEq> {
    /// Whether this is Q, where numbers may be uncertain, complex or irrational.
    const IS_RATIONALS: bool = false;

    fn equations(ring: Ring<Self>, list: Vec<Polynomial<Self::Element>>) -> Equations;

    /// The integer with these decimal digits.
    fn digits(&self, digits: &[u8]) -> Self::Element;

    /// The size of a value that can grow, in bits past the first.
    fn bits(&self, value: &Self::Element) -> u64;

    /// The highest exponent of a parameter in the value.
    fn degree(&self, _: &Self::Element) -> u32 {
        0
    }

    /// The value as a fraction, if this is the field of fractions.
    fn fraction(value: &Self::Element) -> Option<&BigRational>;
}

impl Scalars for PrimeField {
    fn equations(ring: Ring<Self>, list: Vec<Polynomial<u64>>) -> Equations {
        Equations::Prime(ring, list)
    }

    fn digits(&self, digits: &[u8]) -> u64 {
        let (head, tail) = digits.split_at(digits.len().min(WORD_DIGITS));
        tail.chunks(WORD_DIGITS).fold(self.reduce(word(head)), |value, chunk| {
            let shifted = self.mul(&value, &self.reduce(10u64.pow(chunk.len() as u32)));
            self.add(&shifted, &self.reduce(word(chunk)))
        })
    }

    fn bits(&self, _: &u64) -> u64 {
        0
    }

    fn fraction(_: &u64) -> Option<&BigRational> {
        None
    }
}

impl Scalars for Rationals {
    const IS_RATIONALS: bool = true;

    fn equations(ring: Ring<Self>, list: Vec<Polynomial<BigRational>>) -> Equations {
        Equations::Rational(ring, list)
    }

    fn digits(&self, digits: &[u8]) -> BigRational {
        BigInt::from(natural(digits)).into()
    }

    fn bits(&self, value: &BigRational) -> u64 {
        value.numer().bits().max(value.denom().bits()) - 1
    }

    fn fraction(value: &BigRational) -> Option<&BigRational> {
        Some(value)
    }
}

impl Scalars for GeneralField {
    fn equations(ring: Ring<Self>, list: Vec<Polynomial<GeneralElement>>) -> Equations {
        Equations::General(ring, list)
    }

    fn digits(&self, digits: &[u8]) -> GeneralElement {
        self.integer(&natural(digits).into())
    }

    /// That of an integer whose square takes as long.
    fn bits(&self, value: &GeneralElement) -> u64 {
        let grows = matches!(self.kind(), FieldKind::Number | FieldKind::Functions);
        if grows { 64 * self.cost(value).isqrt() } else { 0 }
    }

    fn degree(&self, value: &GeneralElement) -> u32 {
        GeneralField::degree(self, value)
    }

    fn fraction(_: &GeneralElement) -> Option<&BigRational> {
        None
    }
}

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

/// The exact value of a literal, as digits and a power of ten.
pub(super) fn decimal(token: Token<'_>) -> Result<(Vec<u8>, i64), Fault> {
    let (mantissa, power) = token.text.split_once(['e', 'E']).unwrap_or((token.text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let power =
        power.replace('−', "-").parse::<i32>().ok().filter(|p| p.unsigned_abs() as usize <= MAX_DIGITS);
    match power {
        Some(power) if mantissa.len() <= MAX_DIGITS => {
            Ok(([whole, fraction].concat().into_bytes(), i64::from(power) - fraction.len() as i64))
        }
        _ => Err(too_long(token.at)),
    }
}

pub(super) fn too_long(at: usize) -> Fault {
    Fault::limit(at, format!("a number is over the limit of {MAX_DIGITS} digits"))
}
