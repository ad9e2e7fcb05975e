use num_traits::Signed;

use super::Complex;
use crate::{BigInt, BigRational, Field, Rationals as Q};

/// An element of [`Gaussians`].
#[doc(hidden)]
pub type Gaussian = Complex<BigRational>;

/// The field Q(i), which holds the midpoint of every measurement exactly.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Gaussians;

impl Complex<BigRational> {
    pub fn real(re: BigRational) -> Self {
        Self { re, im: Q.zero() }
    }

    /// A lower bound on the modulus, exact on the axes.
    pub fn at_least(&self) -> BigRational {
        self.re.abs().max(self.im.abs())
    }

    /// An upper bound on the modulus, exact on the axes: (a + b/2)² ≥ a² + b² when a ≥ b.
    pub fn at_most(&self) -> BigRational {
        self.at_least() + self.re.abs().min(self.im.abs()) / BigInt::from(2)
    }
}

impl Field for Gaussians {
    type Element = Gaussian;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Gaussian {
        Gaussian::real(Q.zero())
    }

    fn one(&self) -> Gaussian {
        Gaussian::real(Q.one())
    }

    fn integer(&self, value: &BigInt) -> Gaussian {
        Gaussian::real(Q.integer(value))
    }

    fn is_zero(&self, a: &Gaussian) -> bool {
        Q.is_zero(&a.re) && Q.is_zero(&a.im)
    }

    fn add(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        Complex { re: Q.add(&a.re, &b.re), im: Q.add(&a.im, &b.im) }
    }

    fn neg(&self, a: &Gaussian) -> Gaussian {
        Complex { re: -&a.re, im: -&a.im }
    }

    fn mul(&self, a: &Gaussian, b: &Gaussian) -> Gaussian {
        if Q.is_zero(&a.im) && Q.is_zero(&b.im) {
            return Gaussian::real(Q.mul(&a.re, &b.re));
        }
        Complex {
            re: Q.sub(&Q.mul(&a.re, &b.re), &Q.mul(&a.im, &b.im)),
            im: Q.add(&Q.mul(&a.re, &b.im), &Q.mul(&a.im, &b.re)),
        }
    }

    fn inv(&self, Complex { re, im }: &Gaussian) -> Option<Gaussian> {
        let scale = Q.inv(&Q.add(&Q.mul(re, re), &Q.mul(im, im)))?;
        Some(Complex { re: Q.mul(re, &scale), im: -Q.mul(im, &scale) })
    }
}
