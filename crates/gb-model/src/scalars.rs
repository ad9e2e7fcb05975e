//! The little that multiplying out needs of a field, beyond its arithmetic.

use gb_arith::{BigRational, Field, FieldKind, GeneralElement, GeneralField, PrimeField, Rationals};

/// A field that a model can be read in.
pub trait Scalars: Field {
    /// Whether this is Q, where numbers may be uncertain, complex or irrational.
    const IS_RATIONALS: bool = false;

    /// The image of a word.
    fn word(&self, value: u64) -> Self::Element {
        self.integer(&value.into())
    }

    /// The size of a value that can grow, in bits past the first.
    fn bits(&self, value: &Self::Element) -> u64;

    /// The highest exponent of a parameter in the value.
    fn degree(&self, _: &Self::Element) -> u32 {
        0
    }

    /// The value as a fraction, if it is one and the characteristic is zero.
    fn fraction(&self, value: &Self::Element) -> Option<BigRational>;

    /// Whether the value is a fraction that is not whole, and so costs gcds.
    fn has_denominator(_: &Self::Element) -> bool {
        false
    }

    /// A symbolic parameter, or the generator of an extension.
    fn generator(&self, _: usize) -> Option<Self::Element> {
        None
    }
}

impl Scalars for PrimeField {
    fn word(&self, value: u64) -> u64 {
        self.reduce(value)
    }

    fn bits(&self, _: &u64) -> u64 {
        0
    }

    fn fraction(&self, _: &u64) -> Option<BigRational> {
        None
    }
}

impl Scalars for Rationals {
    const IS_RATIONALS: bool = true;

    fn bits(&self, value: &BigRational) -> u64 {
        value.numer().bits().max(value.denom().bits()) - 1
    }

    fn fraction(&self, value: &BigRational) -> Option<BigRational> {
        Some(value.clone())
    }

    fn has_denominator(value: &BigRational) -> bool {
        !value.is_integer()
    }
}

impl Scalars for GeneralField {
    /// That of an integer whose square takes as long.
    fn bits(&self, value: &GeneralElement) -> u64 {
        let grows = matches!(self.kind(), FieldKind::Number | FieldKind::Functions);
        if grows { 64 * self.cost(value).isqrt() } else { 0 }
    }

    fn degree(&self, value: &GeneralElement) -> u32 {
        GeneralField::degree(self, value)
    }

    fn fraction(&self, value: &GeneralElement) -> Option<BigRational> {
        self.as_rational(value).filter(|_| self.characteristic() == 0)
    }

    fn generator(&self, index: usize) -> Option<GeneralElement> {
        (index < self.generators().len()).then(|| GeneralField::generator(self, index))
    }
}
