//! Division and greatest common divisors at the cost of a few long products
//! (von zur Gathen and Gerhard, *Modern Computer Algebra*, chapters 9 and 11).

use num_bigint::BigUint;

use super::{Dense, Univariate};
use crate::Field;

/// Under this degree the plain methods are faster, for any field.
const LONG: usize = 200;
/// Where products are vectorised words, that holds up to a higher degree.
const LONG_IN_WORDS: usize = 1500;

/// A divisor, with the first terms of the power series that inverts it from the top.
pub(super) struct Divisor<'a, E> {
    polynomial: &'a [E],
    reciprocal: Vec<E>,
}

/// The factors by which two remainders of Euclid's algorithm come from two earlier ones.
type Steps<F> = [[Dense<F>; 2]; 2];

fn reversed<E: Clone>(a: &[E]) -> Vec<E> {
    a.iter().rev().cloned().collect()
}

impl<F: Field, Stop> Univariate<'_, F, Stop> {
    fn is_long(&self, length: usize) -> bool {
        let is_vectorised = || self.field.characteristic() >> 31 == 0 && size_of::<F::Element>() == 8;
        length >= LONG && (length >= LONG_IN_WORDS || !is_vectorised())
    }

    /// Ready for quotients of up to `length` terms. Each of Newton's steps doubles the terms that are right.
    pub(super) fn divisor<'a>(
        &self,
        polynomial: &'a [F::Element],
        length: usize,
    ) -> Result<Divisor<'a, F::Element>, Stop> {
        let lead = polynomial.last().filter(|_| self.is_long(length.min(polynomial.len())));
        let (mut reciprocal, backwards) =
            (Vec::from_iter(lead.and_then(|lead| self.field.inv(lead))), reversed(polynomial));
        while (1..length).contains(&reciprocal.len()) {
            let (known, next) = (reciprocal.len(), length.min(2 * reciprocal.len()));
            let error =
                self.part_of_product(&backwards[..next.min(backwards.len())], &reciprocal, known..next)?;
            let correction = self.part_of_product(&error, &reciprocal, 0..next - known)?;
            reciprocal.extend(correction.iter().map(|c| self.field.neg(c)));
        }
        Ok(Divisor { polynomial, reciprocal })
    }

    fn divide_by(
        &self,
        mut a: Dense<F>,
        divisor: &Divisor<F::Element>,
    ) -> Result<(Dense<F>, Dense<F>), Stop> {
        let Divisor { polynomial, reciprocal } = divisor;
        let length = (a.len() + 1).saturating_sub(polynomial.len());
        if !self.is_long(length) || length > reciprocal.len() {
            return self.divide(a, polynomial);
        }
        let top = reversed(&a.split_off(polynomial.len() - 1));
        let quotient = reversed(&self.part_of_product(&top, &reciprocal[..length], 0..length)?);
        let product = self.part_of_product(&quotient, polynomial, 0..a.len())?;
        a.iter_mut().zip(&product).for_each(|(a, c)| *a = self.field.sub(a, c));
        Ok((quotient, self.trimmed(a)))
    }

    /// [`divide`](Self::divide), for polynomials that may be long.
    pub(super) fn long_divide(&self, a: Dense<F>, b: &[F::Element]) -> Result<(Dense<F>, Dense<F>), Stop> {
        let divisor = self.divisor(b, (a.len() + 1).saturating_sub(b.len()))?;
        self.divide_by(a, &divisor)
    }

    pub(super) fn square_modulo(
        &self,
        a: &[F::Element],
        modulus: &Divisor<F::Element>,
    ) -> Result<Dense<F>, Stop> {
        Ok(self.divide_by(self.mul(a, a)?, modulus)?.1)
    }

    pub(crate) fn power_modulo(
        &self,
        base: &[F::Element],
        exponent: &BigUint,
        modulus: &[F::Element],
    ) -> Result<Dense<F>, Stop> {
        let modulus = &self.divisor(modulus, modulus.len())?;
        (0..exponent.bits()).rev().try_fold(vec![self.field.one()], |power, bit| {
            let square = self.square_modulo(&power, modulus)?;
            if exponent.bit(bit) {
                Ok(self.divide_by(self.mul(base, &square)?, modulus)?.1)
            } else {
                Ok(square)
            }
        })
    }

    /// [`gcd`](Self::gcd), for polynomials that may be long.
    pub fn long_gcd(&self, mut a: Dense<F>, mut b: Dense<F>) -> Result<Dense<F>, Stop> {
        while self.is_long(b.len()) {
            let rest = self.long_divide(a, &b)?.1;
            [a, b] = self.apply(&self.half_gcd(&b, &rest)?, [&b, &rest])?;
        }
        self.gcd(a, b)
    }

    fn apply(&self, steps: &Steps<F>, [a, b]: [&[F::Element]; 2]) -> Result<[Dense<F>; 2], Stop> {
        let row = |[u, v]: &[Dense<F>; 2]| {
            Ok(self.add_multiple(self.mul(u, a)?, &self.field.one(), &self.mul(v, b)?))
        };
        Ok([row(&steps[0])?, row(&steps[1])?])
    }

    /// The steps that take the degree of the second remainder under half that of `a`, which is the higher.
    /// The upper halves of the two decide the first half of those.
    fn half_gcd(&self, a: &[F::Element], b: &[F::Element]) -> Result<Steps<F>, Stop> {
        let (half, one) = (a.len() / 2, || vec![self.field.one()]);
        if b.len() <= half {
            return Ok([[one(), Vec::new()], [Vec::new(), one()]]);
        }
        let first = self.half_gcd(&a[half..], &b[half..])?;
        let [a, b] = self.apply(&first, [a, b])?;
        if b.len() <= half {
            return Ok(first);
        }
        let ((quotient, rest), [[p, q], [r, s]]) = (self.long_divide(a, &b)?, first);
        let (t, u) = (self.sub(p, &self.mul(&quotient, &r)?), self.sub(q, &self.mul(&quotient, &s)?));
        let cut = 2 * half + 1 - b.len();
        let second = self.half_gcd(&b[cut..], rest.get(cut..).unwrap_or_default())?;
        let ([p, r], [q, s]) = (self.apply(&second, [&r, &t])?, self.apply(&second, [&s, &u])?);
        Ok([[p, q], [r, s]])
    }
}
