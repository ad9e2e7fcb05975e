//! Rational functions in lowest terms. Sums and products cancel as those of [`Rationals`](crate::Rationals) do.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use num_bigint::BigInt;

use super::{Arithmetic, GeneralElement};
use crate::multivariate::{Multivariate, Terms, TooHigh};

pub(super) struct Functions {
    pub(super) ring: Arc<Multivariate>,
    has_overflowed: AtomicBool,
}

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

/// The nanoseconds for a product of fractions of these sizes.
fn work(a: u64, b: u64) -> u64 {
    2000 + 400 * a.saturating_mul(b).min(1 << 48)
}

impl Functions {
    pub(super) fn new(ring: Arc<Multivariate>) -> Self {
        Self { ring, has_overflowed: AtomicBool::new(false) }
    }

    /// The result of `operation`, unless that or one of its `operands` is beyond the limits.
    fn checked(
        &self,
        operands: &[&GeneralElement],
        operation: impl FnOnce() -> Result<GeneralElement, TooHigh>,
    ) -> GeneralElement {
        let result = if operands.iter().any(|a| a.is_overflowed()) { Err(TooHigh) } else { operation() };
        let result = result.unwrap_or(GeneralElement::OVERFLOWED);
        if result.is_overflowed() {
            self.has_overflowed.store(true, Relaxed);
        }
        result
    }

    fn sum(&self, a: &GeneralElement, b: &GeneralElement) -> Result<GeneralElement, TooHigh> {
        let (Some(a), Some(b)) = (a.fraction(), b.fraction()) else {
            return Ok(if a.is_zero() { b.clone() } else { a.clone() });
        };
        let ring = &*self.ring;
        let [shared, a_alone, b_alone] = ring.cancel(&a.denominator, &b.denominator)?;
        let sum = ring.add(ring.mul(&a.numerator, &b_alone), ring.mul(&b.numerator, &a_alone));
        if sum.is_empty() {
            return Ok(GeneralElement::ZERO);
        }
        let [_, numerator, shared] = ring.cancel(&sum, &shared)?;
        Ok(GeneralElement::from_fraction(numerator, ring.mul(&ring.mul(&a_alone, &b_alone), &shared)))
    }

    fn product(&self, a: &GeneralElement, b: &GeneralElement) -> Result<GeneralElement, TooHigh> {
        let (Some(a), Some(b)) = (a.fraction(), b.fraction()) else { return Ok(GeneralElement::ZERO) };
        let ring = &*self.ring;
        let [_, a_top, b_bottom] = ring.cancel(&a.numerator, &b.denominator)?;
        let [_, b_top, a_bottom] = ring.cancel(&b.numerator, &a.denominator)?;
        Ok(GeneralElement::from_fraction(ring.mul(&a_top, &b_top), ring.mul(&a_bottom, &b_bottom)))
    }
}

impl Arithmetic for Functions {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        GeneralElement::from_fraction(self.ring.constant(value.clone()), self.ring.one())
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.checked(&[a, b], || self.sum(a, b))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        let Some(a) = a.fraction() else { return a.clone() };
        GeneralElement::from_fraction(
            self.ring.scaled(a.numerator.clone(), &(-1).into()),
            a.denominator.clone(),
        )
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        self.checked(&[a, b], || self.product(a, b))
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        let inverse =
            a.fraction().map(|a| normalised(&self.ring, a.denominator.clone(), a.numerator.clone()));
        Some(self.checked(&[a], || inverse.ok_or(TooHigh)))
    }

    fn has_overflowed(&self) -> bool {
        self.has_overflowed.load(Relaxed)
    }

    fn cost(&self, a: &GeneralElement) -> u64 {
        work(size(a), size(a))
    }

    /// A gcd is quadratic in the longer one, but a denominator of one term needs none.
    fn product_cost(&self, a: &GeneralElement, b: &GeneralElement) -> u64 {
        let needs_gcd = [a, b].iter().filter_map(|a| a.fraction()).any(|a| a.denominator.len() > 1);
        if needs_gcd { self.cost(a).max(self.cost(b)) } else { work(size(a), size(b)) }
    }

    fn generator(&self, index: usize) -> GeneralElement {
        GeneralElement::from_fraction(self.ring.variable(index), self.ring.one())
    }
}
