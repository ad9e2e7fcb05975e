//! Dense polynomials in one variable: ascending coefficients, the last not zero.

mod factors;
mod long;
mod roots;
mod transform;
mod vandermonde;

use std::ops::Range;

use num_bigint::BigUint;

pub(crate) use self::transform::{Convolution, convolution};
pub(crate) use self::vandermonde::solve_power_sums;
#[doc(hidden)]
pub use self::vandermonde::{Lagrange, with_roots};
use crate::Field;

/// The coefficients of a polynomial over `F`.
#[doc(hidden)]
pub type Dense<F> = Vec<<F as Field>::Element>;

/// The arithmetic of [`Dense`] polynomials over an exact field.
#[doc(hidden)]
pub struct Univariate<'a, F, Stop> {
    pub field: F,
    /// Called often during long work, which its error ends.
    pub check: &'a (dyn Fn() -> Result<(), Stop> + Sync),
}

impl<F: Field, Stop> Univariate<'_, F, Stop> {
    /// For work that nothing interrupts.
    pub fn unchecked(field: F) -> Self {
        Self { field, check: &|| Ok(()) }
    }

    pub fn trimmed(&self, mut a: Dense<F>) -> Dense<F> {
        while a.pop_if(|last| self.field.is_zero(last)).is_some() {}
        a
    }

    /// `a + factor * b`.
    pub fn add_multiple(&self, mut a: Dense<F>, factor: &F::Element, b: &[F::Element]) -> Dense<F> {
        a.resize(a.len().max(b.len()), self.field.zero());
        a.iter_mut().zip(b).for_each(|(a, b)| self.field.add_product(a, factor, b));
        self.trimmed(a)
    }

    pub fn sub(&self, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
        self.add_multiple(a, &self.field.neg(&self.field.one()), b)
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Result<Dense<F>, Stop> {
        let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
        Ok(self.trimmed(self.part_of_product(a, b, 0..length)?))
    }

    /// In a short product each coefficient is one dot product, which a prime field reduces only once.
    fn part_of_product(
        &self,
        a: &[F::Element],
        b: &[F::Element],
        wanted: Range<usize>,
    ) -> Result<Dense<F>, Stop> {
        if let Some(part) = self.field.long_product(a, b, wanted.clone()) {
            return (self.check)().map(|()| part);
        }
        let backwards: Vec<_> = b.iter().rev().cloned().collect();
        let coefficient = |k: usize| {
            let first = (k + 1).saturating_sub(b.len());
            let a = a.get(first..).unwrap_or_default();
            (self.check)().map(|()| self.field.dot(a, &backwards[b.len() + first - k - 1..]))
        };
        wanted.map(coefficient).collect()
    }

    /// The quotient and the remainder. Division by zero leaves all of `a`.
    pub fn divide(&self, mut a: Dense<F>, b: &[F::Element]) -> Result<(Dense<F>, Dense<F>), Stop> {
        let Some(inverse) = b.last().and_then(|lead| self.field.inv(lead)).filter(|_| a.len() >= b.len())
        else {
            return Ok((Vec::new(), self.trimmed(a)));
        };
        // In place and from the top: the quotient takes the places from the divisor's degree up.
        let (degree, backwards) = (b.len() - 1, b.iter().rev().cloned().collect::<Vec<_>>());
        for k in (0..a.len()).rev() {
            (self.check)()?;
            let first = degree.max(k + 1);
            let rest = self.field.sub(&a[k], &self.field.dot(&a[first..], &backwards[first - k..]));
            a[k] = if k < degree { rest } else { self.field.mul(&rest, &inverse) };
        }
        Ok((a.split_off(degree), self.trimmed(a)))
    }

    pub fn mul_modulo(
        &self,
        a: &[F::Element],
        b: &[F::Element],
        modulus: &[F::Element],
    ) -> Result<Dense<F>, Stop> {
        Ok(self.divide(self.mul(a, b)?, modulus)?.1)
    }

    pub fn derivative(&self, a: &[F::Element]) -> Dense<F> {
        let term = |(k, c): (usize, _)| self.field.mul(c, &self.field.integer(&k.into()));
        self.trimmed(a.iter().enumerate().skip(1).map(term).collect())
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, mut a: Dense<F>, mut b: Dense<F>) -> Result<Dense<F>, Stop> {
        while !b.is_empty() {
            a = self.divide(a, &b)?.1;
            std::mem::swap(&mut a, &mut b);
        }
        let inverse = a.last().and_then(|lead| self.field.inv(lead));
        Ok(inverse.map(|inverse| self.add_multiple(Vec::new(), &inverse, &a)).unwrap_or(a))
    }

    /// The inverse of an `a` that is coprime to `modulus`.
    pub fn inverse_modulo(&self, a: &[F::Element], modulus: &[F::Element]) -> Result<Dense<F>, Stop> {
        // Each remainder is its cofactor times a.
        let (mut previous, mut current) =
            ((modulus.to_vec(), Vec::new()), (a.to_vec(), vec![self.field.one()]));
        while current.0.len() > 1 {
            let (quotient, rest) = self.divide(previous.0, &current.0)?;
            let next = (rest, self.sub(previous.1, &self.mul(&quotient, &current.1)?));
            previous = std::mem::replace(&mut current, next);
        }
        Ok(self.divide(current.1, &current.0)?.0)
    }

    /// The monic, coprime and square-free f₁, f₂, … with `a` = f₁f₂²…, for a monic `a` of a degree
    /// under the characteristic (Musser).
    pub fn square_free_parts(&self, a: Dense<F>) -> Result<Vec<Dense<F>>, Stop> {
        let mut repeated = self.gcd(a.clone(), self.derivative(&a))?;
        let (mut distinct, mut parts) = (self.divide(a, &repeated)?.0, Vec::new());
        while distinct.len() > 1 {
            let again = self.gcd(distinct.clone(), repeated.clone())?;
            parts.push(self.divide(distinct, &again)?.0);
            (repeated, distinct) = (self.divide(repeated, &again)?.0, again);
        }
        Ok(parts)
    }
}

/// The value of `a` at `x`, by Horner's rule.
#[doc(hidden)]
pub fn evaluate<F: Field>(field: &F, a: &[F::Element], x: &F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |value, c| field.add(&field.mul(&value, x), c))
}

/// `base` to a power of any length.
pub(crate) fn long_power<F: Field>(field: &F, base: &F::Element, exponent: &BigUint) -> F::Element {
    (0..exponent.bits()).rev().fold(field.one(), |power, bit| {
        let square = field.mul(&power, &power);
        if exponent.bit(bit) { field.mul(&square, base) } else { square }
    })
}

/// A random element of a finite field.
#[doc(hidden)]
pub fn draw<F: Field>(field: &F, words: &mut dyn FnMut() -> u64) -> F::Element {
    field.random_element(words).expect("a finite field draws its elements")
}
