use std::marker::PhantomData;

use num_bigint::BigInt;

use super::Real;
use crate::{Approximate, Field, LongDisc, LongDiscs};

/// A complex number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Complex<R> {
    pub re: R,
    pub im: R,
}

impl<R: Real> Complex<R> {
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    #[inline]
    pub fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }

    #[inline]
    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: self.im.neg() }
    }

    #[inline]
    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    #[inline]
    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::default();
        product.add_product(self, other);
        product
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        self.re.add_product(&a.re, &b.re);
        self.im.add_product(&a.re, &b.im);
        if !a.im.is_zero() {
            self.re.add_product(&a.im.neg(), &b.im);
            self.im.add_product(&a.im, &b.re);
        }
    }

    /// The inverse, unless the number is zero or has overflowed.
    pub fn recip(&self) -> Option<Self> {
        let size = Some(self.size()).filter(|size| size.is_finite())? as i64;
        let Self { re, im } = self.scaled(-size);
        let factor = re.mul(&re).add(&im.mul(&im)).recip().scaled(-size);
        Some(Self { re: re.mul(&factor), im: im.mul(&factor).neg() })
    }

    /// This times `2^exponent`.
    #[inline]
    pub fn scaled(&self, exponent: i64) -> Self {
        Self { re: self.re.scaled(exponent), im: self.im.scaled(exponent) }
    }

    /// The binary logarithm of the larger part, within 0.1: −∞ for zero, and +∞ after an overflow.
    #[inline]
    pub fn size(&self) -> f64 {
        let size = |part: &R| match part.estimate() {
            (0.0, _) => f64::NEG_INFINITY,
            (value, _) if !value.is_finite() => f64::INFINITY,
            // Read as an integer, a float is a piecewise linear logarithm of itself.
            (value, exponent) => {
                value.abs().to_bits() as i64 as f64 / (1u64 << 52) as f64 + (exponent - 1023) as f64
            }
        };
        size(&self.re).max(size(&self.im))
    }

    /// This times `2^exponent`, in `f64`.
    pub fn to_double(&self, exponent: i64) -> Complex<f64> {
        let [re, im] = [&self.re, &self.im].map(R::estimate).map(|(value, own)| value.scaled(own + exponent));
        Complex { re, im }
    }

    /// The same point as a disc, but for a part that is far below the other's last bit.
    pub fn lengthen(&self) -> LongDisc {
        let (re, im) = (self.re.dyadic(), self.im.dyadic());
        let discs = LongDiscs::new(re.0.bits().max(im.0.bits()) + 64);
        let parts = (LongDisc::point(re.0, BigInt::ZERO, re.1), LongDisc::point(BigInt::ZERO, im.0, im.1));
        discs.midpoint(&discs.add(&parts.0, &parts.1))
    }
}

/// The greatest [`size`](Complex::size) among `numbers`.
#[doc(hidden)]
pub fn greatest_size<'a, R: Real>(numbers: impl IntoIterator<Item = &'a Complex<R>>) -> f64 {
    numbers.into_iter().map(Complex::size).fold(f64::NEG_INFINITY, f64::max)
}

/// Complex floats of one precision, as a [`Field`] whose axioms hold only roughly.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Floats<R> {
    bits: u64,
    real: PhantomData<R>,
}

impl<R: Real> Floats<R> {
    pub fn new(bits: u64) -> Self {
        Self { bits, real: PhantomData }
    }

    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The midpoint of a disc.
    pub fn round(&self, disc: &LongDisc) -> Complex<R> {
        let (re, im, exponent) = disc.parts();
        Complex { re: R::from_dyadic(re, exponent, self.bits), im: R::from_dyadic(im, exponent, self.bits) }
    }

    pub fn double(&self, re: f64, im: f64) -> Complex<R> {
        Complex { re: R::from_double(re, self.bits), im: R::from_double(im, self.bits) }
    }
}

impl<R: Real> Field for Floats<R> {
    type Element = Complex<R>;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> Complex<R> {
        Complex::default()
    }

    fn one(&self) -> Complex<R> {
        self.integer(&1.into())
    }

    fn integer(&self, value: &BigInt) -> Complex<R> {
        Complex { re: R::from_dyadic(value, 0, self.bits), im: R::default() }
    }

    fn rational(&self, value: &crate::BigRational) -> Option<Complex<R>> {
        // Either part alone might overflow.
        Some(self.round(&LongDiscs::new(self.bits + 8).rational(value)?))
    }

    #[inline]
    fn is_zero(&self, a: &Complex<R>) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add(&self, a: &Complex<R>, b: &Complex<R>) -> Complex<R> {
        a.add(b)
    }

    #[inline]
    fn neg(&self, a: &Complex<R>) -> Complex<R> {
        a.neg()
    }

    #[inline]
    fn mul(&self, a: &Complex<R>, b: &Complex<R>) -> Complex<R> {
        a.mul(b)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Complex<R>, a: &Complex<R>, b: &Complex<R>) {
        sum.add_product(a, b);
    }

    fn dot(&self, a: &[Complex<R>], b: &[Complex<R>]) -> Complex<R> {
        // With several sums, an addition need not wait for the one before.
        let length = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
        let mut sums: [Complex<R>; 4] = Default::default();
        for (a, b) in a.iter().zip(b) {
            (0..4).for_each(|k| sums[k].add_product(&a[k], &b[k]));
        }
        a_rest.iter().zip(b_rest).for_each(|(a, b)| sums[0].add_product(a, b));
        sums[0].add(&sums[1]).add(&sums[2].add(&sums[3]))
    }

    fn inv(&self, a: &Complex<R>) -> Option<Complex<R>> {
        a.recip()
    }
}
