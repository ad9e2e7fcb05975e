//! Rational functions in lowest terms. Sums and products cancel as those of [`Rationals`](crate::Rationals) do.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Arithmetic, GeneralElement};
use crate::multivariate::{Multivariate, Terms};

pub(super) struct Functions(pub(super) Arc<Multivariate>);

/// The quotient of two coprime polynomials.
pub(super) fn normalised(ring: &Multivariate, numerator: Terms, denominator: Terms) -> GeneralElement {
    let unit = ring.normalising_unit(&denominator);
    GeneralElement::from_fraction(ring.scaled(numerator, &unit), ring.scaled(denominator, &unit))
}

/// The number of words in a fraction.
pub(super) fn size(a: &GeneralElement) -> u64 {
    let terms = a.fraction().into_iter().flat_map(|a| a.numerator.iter().chain(&a.denominator));
    terms.map(|(coefficient, _)| 1 + coefficient.bits() / 64).sum()
}

impl Arithmetic for Functions {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        GeneralElement::from_fraction(self.0.constant(value.clone()), self.0.one())
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        let (Some(a), Some(b)) = (a.fraction(), b.fraction()) else {
            return if a.is_zero() { b.clone() } else { a.clone() };
        };
        let ring = &*self.0;
        let [shared, a_alone, b_alone] = ring.cancel(&a.denominator, &b.denominator);
        let sum = ring.add(ring.mul(&a.numerator, &b_alone), ring.mul(&b.numerator, &a_alone));
        if sum.is_empty() {
            return GeneralElement::ZERO;
        }
        let [_, numerator, shared] = ring.cancel(&sum, &shared);
        GeneralElement::from_fraction(numerator, ring.mul(&ring.mul(&a_alone, &b_alone), &shared))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        let Some(a) = a.fraction() else { return GeneralElement::ZERO };
        GeneralElement::from_fraction(self.0.scaled(a.numerator.clone(), &(-1).into()), a.denominator.clone())
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        let (Some(a), Some(b)) = (a.fraction(), b.fraction()) else { return GeneralElement::ZERO };
        let [_, a_top, b_bottom] = self.0.cancel(&a.numerator, &b.denominator);
        let [_, b_top, a_bottom] = self.0.cancel(&b.numerator, &a.denominator);
        GeneralElement::from_fraction(self.0.mul(&a_top, &b_top), self.0.mul(&a_bottom, &b_bottom))
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        a.fraction().map(|a| normalised(&self.0, a.denominator.clone(), a.numerator.clone()))
    }

    fn cost(&self, a: &GeneralElement) -> u64 {
        2000 + 400 * size(a).saturating_pow(2).min(1 << 48)
    }

    fn generator(&self, index: usize) -> GeneralElement {
        GeneralElement::from_fraction(self.0.variable(index), self.0.one())
    }
}
