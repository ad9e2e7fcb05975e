//! The field Q(i), which holds every midpoint exactly.

use gb_arith::{BigInt, BigRational, Field, Rationals as Q};
use num_traits::Signed;

/// The real and imaginary parts.
pub(super) type Gaussian = (BigRational, BigRational);

#[derive(Clone, Copy, Debug)]
pub(super) struct Gaussians;

/// A lower bound on the modulus, exact on the axes.
pub(super) fn at_least((re, im): &Gaussian) -> BigRational {
    re.abs().max(im.abs())
}

/// An upper bound on the modulus, exact on the axes: (a + b/2)² ≥ a² + b² when a ≥ b.
pub(super) fn at_most(z: &Gaussian) -> BigRational {
    at_least(z) + z.0.abs().min(z.1.abs()) / BigInt::from(2)
}

impl Field for Gaussians {
    type Element = Gaussian;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Gaussian {
        (Q.zero(), Q.zero())
    }

    fn one(&self) -> Gaussian {
        (Q.one(), Q.zero())
    }

    fn integer(&self, value: &BigInt) -> Gaussian {
        (Q.integer(value), Q.zero())
    }

    fn is_zero(&self, a: &Gaussian) -> bool {
        Q.is_zero(&a.0) && Q.is_zero(&a.1)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        (Q.add(&a.0, &b.0), Q.add(&a.1, &b.1))
    }

    fn neg(&self, a: &Gaussian) -> Gaussian {
        (-&a.0, -&a.1)
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        if Q.is_zero(&a.1) && Q.is_zero(&b.1) {
            return (Q.mul(&a.0, &b.0), Q.zero());
        }
        (Q.sub(&Q.mul(&a.0, &b.0), &Q.mul(&a.1, &b.1)), Q.add(&Q.mul(&a.0, &b.1), &Q.mul(&a.1, &b.0)))
    }

    fn inv(&self, (re, im): &Gaussian) -> Option<Gaussian> {
        let scale = Q.inv(&Q.add(&Q.mul(re, re), &Q.mul(im, im)))?;
        Some((Q.mul(re, &scale), -Q.mul(im, &scale)))
    }
}
