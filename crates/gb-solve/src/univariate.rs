//! Dense polynomials in one variable: ascending coefficients, the last not zero.

use gb_arith::{Field, PrimeField};
use gb_poly::{Control, Error};
use rand::Rng;

pub(crate) type Dense<F> = Vec<<F as Field>::Element>;

/// The arithmetic of [`Dense`] polynomials over an exact field.
pub(crate) struct Univariate<'a, F> {
    pub(crate) field: F,
    pub(crate) control: &'a Control,
}

impl<F: Field> Univariate<'_, F> {
    pub(crate) fn trimmed(&self, mut a: Dense<F>) -> Dense<F> {
        while a.pop_if(|last| self.field.is_zero(last)).is_some() {}
        a
    }

    /// `a + factor * b`.
    pub(crate) fn add_multiple(&self, mut a: Dense<F>, factor: &F::Element, b: &[F::Element]) -> Dense<F> {
        a.resize(a.len().max(b.len()), self.field.zero());
        a.iter_mut().zip(b).for_each(|(a, b)| self.field.add_product(a, factor, b));
        self.trimmed(a)
    }

    fn sub(&self, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
        self.add_multiple(a, &self.field.neg(&self.field.one()), b)
    }

    pub(crate) fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Result<Dense<F>, Error> {
        let mut product = vec![self.field.zero(); a.len() + b.len()];
        for (shift, factor) in a.iter().enumerate().filter(|(_, factor)| !self.field.is_zero(factor)) {
            self.control.check()?;
            product[shift..].iter_mut().zip(b).for_each(|(sum, b)| self.field.add_product(sum, factor, b));
        }
        Ok(self.trimmed(product))
    }

    /// The quotient and the remainder. Division by zero leaves all of `a`.
    pub(crate) fn divide(&self, mut a: Dense<F>, b: &[F::Element]) -> Result<(Dense<F>, Dense<F>), Error> {
        let Some(inverse) = b.last().and_then(|lead| self.field.inv(lead)) else {
            return Ok((Vec::new(), a));
        };
        let mut quotient = vec![self.field.zero(); (a.len() + 1).saturating_sub(b.len())];
        for shift in (0..quotient.len()).rev() {
            self.control.check()?;
            quotient[shift] = self.field.mul(&a[shift + b.len() - 1], &inverse);
            let factor = self.field.neg(&quotient[shift]);
            a[shift..].iter_mut().zip(b).for_each(|(sum, b)| self.field.add_product(sum, &factor, b));
        }
        Ok((quotient, self.trimmed(a)))
    }

    pub(crate) fn mul_modulo(
        &self,
        a: &[F::Element],
        b: &[F::Element],
        modulus: &[F::Element],
    ) -> Result<Dense<F>, Error> {
        Ok(self.divide(self.mul(a, b)?, modulus)?.1)
    }

    pub(crate) fn derivative(&self, a: &[F::Element]) -> Dense<F> {
        let term = |(k, c): (usize, _)| self.field.mul(c, &self.field.integer(&k.into()));
        self.trimmed(a.iter().enumerate().skip(1).map(term).collect())
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, mut a: Dense<F>, mut b: Dense<F>) -> Result<Dense<F>, Error> {
        while !b.is_empty() {
            a = self.divide(a, &b)?.1;
            std::mem::swap(&mut a, &mut b);
        }
        let inverse = a.last().and_then(|lead| self.field.inv(lead));
        Ok(inverse.map(|inverse| self.add_multiple(Vec::new(), &inverse, &a)).unwrap_or(a))
    }

    /// The inverse of an `a` that is coprime to `modulus`.
    pub(crate) fn inverse_modulo(&self, a: &[F::Element], modulus: &[F::Element]) -> Result<Dense<F>, Error> {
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
    pub(crate) fn square_free_parts(&self, a: Dense<F>) -> Result<Vec<Dense<F>>, Error> {
        let mut repeated = self.gcd(a.clone(), self.derivative(&a))?;
        let (mut distinct, mut parts) = (self.divide(a, &repeated)?.0, Vec::new());
        while distinct.len() > 1 {
            let again = self.gcd(distinct.clone(), repeated.clone())?;
            parts.push(self.divide(distinct, &again)?.0);
            (repeated, distinct) = (self.divide(repeated, &again)?.0, again);
        }
        Ok(parts)
    }

    fn power_modulo(
        &self,
        base: &[F::Element],
        exponent: u64,
        modulus: &[F::Element],
    ) -> Result<Dense<F>, Error> {
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(vec![self.field.one()], |power, bit| {
            let square = self.mul_modulo(&power, &power, modulus)?;
            if exponent >> bit & 1 == 1 { self.mul_modulo(base, &square, modulus) } else { Ok(square) }
        })
    }
}

/// The value of `a` at `x`, by Horner's rule.
pub(crate) fn evaluate<F: Field>(field: &F, a: &[F::Element], x: &F::Element) -> F::Element {
    a.iter().rev().fold(field.zero(), |value, c| field.add(&field.mul(&value, x), c))
}

impl Univariate<'_, PrimeField> {
    /// The distinct roots in the field of an `a` that is not zero (Rabin; Cantor and Zassenhaus).
    pub(crate) fn roots(&self, a: Vec<u64>, random: &mut impl Rng) -> Result<Vec<u64>, Error> {
        let p = self.field.characteristic();
        if p == 2 {
            return Ok((0..p).filter(|x| evaluate(&self.field, &a, x) == 0).collect());
        }
        let frobenius =
            if a.len() > 2 { self.sub(self.power_modulo(&[0, 1], p, &a)?, &[0, 1]) } else { Vec::new() };
        let (mut pending, mut roots) = (vec![self.gcd(a, frobenius)?], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() <= 2 {
                roots.extend((product.len() == 2).then(|| self.field.neg(&product[0])));
                continue;
            }
            // The roots r for which r + shift is a square go to one side.
            let symbol = self.power_modulo(&[random.random_range(0..p), 1], p / 2, &product)?;
            let squares = self.gcd(product.clone(), self.sub(symbol, &[1]))?;
            pending.extend([self.divide(product, &squares)?.0, squares]);
        }
        Ok(roots)
    }
}
