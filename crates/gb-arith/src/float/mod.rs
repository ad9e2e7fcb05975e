//! Complex numbers, and floating point with no error bounds, which only ever makes guesses.

mod complex;
mod fixed;
mod gaussian;
mod lanes;
mod long;
mod twofold;

#[doc(hidden)]
pub use complex::{Complex, Floats, greatest_size};
#[doc(hidden)]
pub use fixed::Fixed;
#[doc(hidden)]
pub use gaussian::{Gaussian, Gaussians};
#[doc(hidden)]
pub use lanes::{LANES, LaneMask, Lanes, Lanewise};
#[doc(hidden)]
pub use long::Long;
#[doc(hidden)]
pub use twofold::Twofold;

use std::fmt::Debug;

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive};

/// The precision of `f64`.
#[doc(hidden)]
pub const DOUBLE: u64 = 53;

/// Evaluates `$body` with `$floats` the cheapest [`Floats`] that have at least `$bits` bits.
#[doc(hidden)]
#[macro_export]
macro_rules! with_floats {
    ($bits:expr, $floats:ident => $body:expr) => {{
        use $crate::float::{DOUBLE, Fixed, Floats, Long};
        match $bits {
            ..=DOUBLE => {
                let $floats = &Floats::<f64>::new(DOUBLE);
                $body
            }
            ..=Fixed::BITS => {
                let $floats = &Floats::<Fixed>::new(Fixed::BITS);
                $body
            }
            bits => {
                let $floats = &Floats::<Long>::new(bits);
                $body
            }
        }
    }};
}

/// A real floating-point number. The default is zero.
#[doc(hidden)]
pub trait Real: Clone + Debug + Default + PartialEq + Send + Sync + 'static {
    /// About `mantissa * 2^exponent`. Only types of no fixed length read `bits`.
    fn from_dyadic(mantissa: &BigInt, exponent: i64, bits: u64) -> Self;
    fn from_double(value: f64, bits: u64) -> Self {
        let (mantissa, exponent) = value.dyadic();
        Self::from_dyadic(&mantissa, exponent, bits)
    }
    /// The mantissa and the power of two.
    fn dyadic(&self) -> (BigInt, i64);
    /// A float and a power of two whose product is about this number.
    fn estimate(&self) -> (f64, i64);
    fn is_zero(&self) -> bool;
    /// This times `2^exponent`.
    fn scaled(&self, exponent: i64) -> Self;
    fn neg(&self) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// The inverse of a number that is not zero.
    fn recip(&self) -> Self;

    /// `self += a * b`. The test for zero makes real data in complex numbers nearly free.
    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        #[inline(never)]
        fn fused<R: Real>(sum: &mut R, a: &R, b: &R) {
            *sum = sum.add(&a.mul(b));
        }
        if !a.is_zero() && !b.is_zero() {
            fused(self, a, b);
        }
    }
}

impl Real for f64 {
    fn from_dyadic(mantissa: &BigInt, exponent: i64, _: u64) -> Self {
        let cut = mantissa.bits().saturating_sub(64);
        (mantissa >> cut).to_f64().unwrap_or(0.0).scaled(exponent + cut as i64)
    }

    fn from_double(value: f64, _: u64) -> Self {
        value
    }

    fn dyadic(&self) -> (BigInt, i64) {
        let (mantissa, exponent, sign) = self.integer_decode();
        (BigInt::from(mantissa) * sign, exponent.into())
    }

    fn estimate(&self) -> (f64, i64) {
        (*self, 0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Self {
        crate::disc::scaled(*self, exponent)
    }

    #[inline]
    fn neg(&self) -> Self {
        -self
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        self * other
    }

    fn recip(&self) -> Self {
        1.0 / self
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }
}

#[cfg(test)]
mod tests {
    use crate::{Approximate, Field, LongDisc, LongDiscs};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn point() -> impl Strategy<Value = LongDisc> {
        let word = prop_oneof![4 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX)];
        let part = (prop::collection::vec(word, 0..24), any::<bool>()).prop_map(|(words, negative)| {
            BigInt::from(crate::BigUint::new(words)) * if negative { -1 } else { 1 }
        });
        (part.clone(), part, -150..150i64).prop_map(|(re, im, top): (BigInt, BigInt, _)| {
            let length = re.bits().max(im.bits()) as i64;
            LongDisc::point(re, im, top - length)
        })
    }

    fn errors_are_of_the_last_bits<R: Real>(floats: &Floats<R>, a: &LongDisc, b: &LongDisc) {
        let exact = LongDiscs::new(4000);
        let (x, y) = (floats.round(a), floats.round(b));
        let check = |found: Complex<R>, wanted: LongDisc, scale: f64| {
            let error = exact.magnitude(&exact.sub(&found.lengthen(), &wanted)).log2();
            assert!(error <= scale + 7.0 - floats.bits() as f64, "{found:?} is not {wanted:?}");
        };
        check(x.add(&y), exact.add(a, b), x.size().max(y.size()));
        check(x.sub(&y), exact.sub(a, b), x.size().max(y.size()));
        check(x.mul(&y), exact.mul(a, b), x.size() + y.size());
        if let Some(inverse) = exact.inv(a) {
            check(x.recip().unwrap(), inverse, -x.size());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn every_precision_agrees_with_discs(a in point(), b in point()) {
            for bits in [53, 256, 700] {
                with_floats!(bits, floats => errors_are_of_the_last_bits(floats, &a, &b));
            }
        }
    }
}
