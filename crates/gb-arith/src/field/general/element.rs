//! The one type of element for all the fields that are chosen at run time.

use std::sync::Arc;

use crate::multivariate::Terms;

/// Words that an element holds without an allocation: enough for the primes of 256 bits.
const SHORT: usize = 4;
/// The limit for a parameter. The sum of two such exponents fits a `u32`, so a product can be formed first.
const MOST_EXPONENT: u32 = u32::MAX / 2;

/// An element of a [`GeneralField`](crate::GeneralField). It has meaning only beside that field.
///
/// Each element has one form, so equal elements compare equal. The default is zero, in every field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GeneralElement(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Short([u64; SHORT]),
    /// The last word is not zero.
    Long(Box<[u64]>),
    /// Never zero.
    Fraction(Arc<Fraction>),
    /// A rational function that was not computed, since a degree is too high. It may even be zero.
    Overflowed,
}

/// Two coprime polynomials in the generators of an infinite field. The denominator is normalised.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Fraction {
    pub(super) numerator: Terms,
    pub(super) denominator: Terms,
}

impl Default for GeneralElement {
    fn default() -> Self {
        Self::ZERO
    }
}

impl GeneralElement {
    pub(super) const ZERO: Self = Self(Form::Short([0; SHORT]));
    pub(super) const OVERFLOWED: Self = Self(Form::Overflowed);

    /// The element of a finite field that is stored as these words.
    #[doc(hidden)]
    #[inline]
    pub fn from_words(words: &[u64]) -> Self {
        match words.iter().skip(SHORT).rposition(|&word| word != 0) {
            Some(last) => Self(Form::Long(words[..=SHORT + last].into())),
            None => Self(Form::Short(padded(words))),
        }
    }

    /// How an element of a finite field is stored. Zeros at the end may be missing, or spare.
    #[doc(hidden)]
    #[inline]
    pub fn words(&self) -> &[u64] {
        match &self.0 {
            Form::Short(words) => words,
            Form::Long(words) => words,
            Form::Fraction(_) | Form::Overflowed => &[0; SHORT],
        }
    }

    /// The first `N` words.
    #[doc(hidden)]
    #[inline]
    pub fn array<const N: usize>(&self) -> [u64; N] {
        match &self.0 {
            Form::Short(words) => padded(words),
            _ => padded(self.words()),
        }
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        matches!(self.0, Form::Short([0, 0, 0, 0]))
    }

    #[inline]
    pub(super) fn is_overflowed(&self) -> bool {
        matches!(self.0, Form::Overflowed)
    }

    pub(super) fn from_fraction(numerator: Terms, denominator: Terms) -> Self {
        if numerator.is_empty() {
            return Self::ZERO;
        }
        if numerator.iter().chain(&denominator).flat_map(|term| &term.1).any(|&e| e > MOST_EXPONENT) {
            return Self::OVERFLOWED;
        }
        Self(Form::Fraction(Arc::new(Fraction { numerator, denominator })))
    }

    /// `None` for zero, after an overflow, and in a finite field.
    pub(super) fn fraction(&self) -> Option<&Fraction> {
        match &self.0 {
            Form::Fraction(fraction) => Some(fraction),
            _ => None,
        }
    }
}

#[inline]
fn padded<const N: usize>(words: &[u64]) -> [u64; N] {
    std::array::from_fn(|at| words.get(at).copied().unwrap_or(0))
}
