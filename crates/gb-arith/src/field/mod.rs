//! What a field of coefficients is, and the exact fields.

pub mod axioms;
pub(crate) mod general;
mod late;
mod prime;
mod rational;

pub use prime::{NotPrime, PrimeField};
pub use rational::Rationals;

use std::fmt::Debug;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

/// The arithmetic of coefficients. [`axioms::check`](crate::axioms::check) tests an implementation.
pub trait Field: Clone + Debug + Send + Sync + 'static {
    /// A coefficient. It has meaning only beside its field.
    type Element: Clone + Debug + PartialEq + Send + Sync + 'static;

    /// Whether `gb-matrix` has a tuned kernel for this very type. Only the fields of this crate may say so.
    #[doc(hidden)]
    const HAS_KERNEL: bool = false;

    /// The characteristic: 0 or a prime. A field whose prime does not fit answers `u64::MAX`, which is
    /// no prime, and overrides [`exact_characteristic`](Self::exact_characteristic).
    fn characteristic(&self) -> u64;

    /// The characteristic, however long.
    fn exact_characteristic(&self) -> BigUint {
        self.characteristic().into()
    }

    /// The number of elements, a power of the characteristic. `None` if it is infinite or not stated.
    fn cardinality(&self) -> Option<BigUint> {
        None
    }

    /// An element drawn uniformly from the whole field, given a source of uniform words.
    ///
    /// A field that gives this and its [`cardinality`](Self::cardinality) lets F4 reduce a few random
    /// combinations of rows in place of all of them.
    fn random_element(&self, _words: &mut dyn FnMut() -> u64) -> Option<Self::Element> {
        None
    }

    /// The neutral element of addition.
    fn zero(&self) -> Self::Element;

    /// The neutral element of multiplication.
    fn one(&self) -> Self::Element;

    /// The image of an integer.
    fn integer(&self, value: &BigInt) -> Self::Element;

    /// Whether `a` can be an element of this field, and not only of another of the same type.
    #[doc(hidden)]
    fn contains(&self, _a: &Self::Element) -> bool {
        true
    }

    /// Whether `a` stands for a result that was too large to compute.
    #[doc(hidden)]
    fn is_overflowed(&self, _a: &Self::Element) -> bool {
        false
    }

    /// Whether `a` is certainly zero.
    fn is_zero(&self, a: &Self::Element) -> bool;

    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `-a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// `a * b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `1 / a`, unless `a` may be zero.
    fn inv(&self, a: &Self::Element) -> Option<Self::Element>;

    /// `a - b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    /// `sum += a * b`, the inner step of every reduction.
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// `Σ a[i] * b[i]`, as far as the shorter goes.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        a.iter().zip(b).for_each(|(a, b)| self.add_product(&mut sum, a, b));
        sum
    }

    /// `sums += Σ factor * row`. A row is cut, or padded with zeros, to the length of `sums`.
    fn add_rows(&self, sums: &mut [Self::Element], rows: &[(Self::Element, &[Self::Element])]) {
        for (factor, row) in rows {
            sums.iter_mut().zip(*row).for_each(|(sum, entry)| self.add_product(sum, factor, entry));
        }
    }

    /// Some coefficients of the product of two dense polynomials, if a method beats dot products for them.
    #[doc(hidden)]
    fn long_product(
        &self,
        _a: &[Self::Element],
        _b: &[Self::Element],
        _wanted: Range<usize>,
    ) -> Option<Vec<Self::Element>> {
        None
    }

    /// The image of a fraction, unless its denominator vanishes here.
    fn rational(&self, value: &BigRational) -> Option<Self::Element> {
        let numerator = self.integer(value.numer());
        if value.is_integer() {
            return Some(numerator);
        }
        Some(self.mul(&numerator, &self.inv(&self.integer(value.denom()))?))
    }

    /// Roughly the nanoseconds that [`add_product`](Self::add_product) takes on elements as long as `a`.
    #[doc(hidden)]
    fn cost(&self, _a: &Self::Element) -> u64 {
        2
    }

    /// The same for factors as long as `a` and `b`.
    #[doc(hidden)]
    fn product_cost(&self, a: &Self::Element, b: &Self::Element) -> u64 {
        self.cost(a).max(self.cost(b))
    }

    /// `base` to the power `exponent`.
    fn pow(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }
}
