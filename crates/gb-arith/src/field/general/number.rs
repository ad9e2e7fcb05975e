//! Number fields. An element is an integer polynomial in the generator, of less than the field's degree,
//! over a positive integer.

use std::convert::Infallible;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::functions::{Functions, normalised, size};
use super::{Arithmetic, GeneralElement};
use crate::Rationals;
use crate::integer::without_denominators;
use crate::multivariate::{Terms, from_dense, to_dense};
use crate::univariate::Univariate;

pub(super) struct NumberField {
    /// Sums need no reduction, so they are those of the rational functions of the generator.
    pub(super) functions: Functions,
    /// Ascending, with a positive lead.
    pub(super) minimal: Vec<BigInt>,
}

impl NumberField {
    fn cancelled(&self, numerator: Terms, denominator: BigInt) -> GeneralElement {
        let (ring, denominator) = (&self.functions.ring, self.functions.ring.constant(denominator));
        let shared = ring.content(denominator.iter().chain(&numerator));
        normalised(ring, ring.unscaled(numerator, &shared), ring.unscaled(denominator, &shared))
    }
}

impl Arithmetic for NumberField {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        self.functions.integer(value)
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.functions.add(a, b)
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        self.functions.neg(a)
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        let (Some(a), Some(b)) = (a.fraction(), b.fraction()) else { return GeneralElement::ZERO };
        let (degree, lead) = (self.minimal.len() - 1, &self.minimal[self.minimal.len() - 1]);
        let mut product = to_dense(&self.functions.ring.mul(&a.numerator, &b.numerator));
        let mut denominator = &a.denominator[0].0 * &b.denominator[0].0;
        while product.len() > degree {
            let top = product.pop().unwrap_or_default();
            if !lead.is_one() && !top.is_zero() {
                product.iter_mut().chain([&mut denominator]).for_each(|number| *number *= lead);
            }
            let start = product.len() - degree;
            product[start..].iter_mut().zip(&self.minimal).for_each(|(sum, c)| *sum -= &top * c);
        }
        self.cancelled(from_dense(product), denominator)
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        let fractions = |integers: &[BigInt]| Vec::from_iter(integers.iter().cloned().map(BigRational::from));
        let (a, univariate) = (a.fraction()?, Univariate::<_, Infallible>::unchecked(Rationals));
        let Ok(inverse) =
            univariate.inverse_modulo(&fractions(&to_dense(&a.numerator)), &fractions(&self.minimal));
        let (inverse, denominator) = without_denominators(&inverse);
        Some(
            self.cancelled(self.functions.ring.scaled(from_dense(inverse), &a.denominator[0].0), denominator),
        )
    }

    fn cost(&self, a: &GeneralElement) -> u64 {
        1500 + 300 * size(a) + 4 * size(a).saturating_pow(2).min(1 << 48)
    }

    fn generator(&self, index: usize) -> GeneralElement {
        self.functions.generator(index)
    }
}
