//! Double-double numbers in lanes (Dekker, *A floating-point technique for extending the available
//! precision*).

use std::ops::{Add, Mul, Neg};

use num_traits::Zero;

use super::{Lanes, Lanewise, Real};
use crate::{BigRational, Field, LongDiscs};

/// The sum of two floats, the second within a few last bits of the first.
///
/// Barring underflow, a sum errs by under 2^-102 times the sum of the moduli, and a product by under 2^-102
/// times their product.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Twofold {
    pub high: Lanes,
    pub low: Lanes,
}

impl Twofold {
    /// Two floats whose sum differs from `value` by under 2^-102 of it, unless it is very large or small.
    pub fn split(value: &BigRational) -> Option<[f64; 2]> {
        /// Within this exponent, neither float overflows or underflows.
        const RANGE: i64 = 900;
        if value.is_zero() {
            return Some([0.0; 2]);
        }
        let disc = LongDiscs::new(128).rational(value)?;
        let (mantissa, _, exponent) = disc.parts();
        if (exponent + mantissa.bits() as i64).abs() > RANGE {
            return None;
        }
        let cut = mantissa.bits().saturating_sub(52);
        let top = mantissa >> cut << cut;
        let [high, low] = [&top, &(mantissa - &top)].map(|part| f64::from_dyadic(part, exponent, 0));
        Some([high + low, low - ((high + low) - high)])
    }

    #[inline(always)]
    pub const fn splat([high, low]: [f64; 2]) -> Self {
        Self { high: Lanes::splat(high), low: Lanes::splat(low) }
    }

    #[inline(always)]
    pub const fn exactly(high: Lanes) -> Self {
        Self { high, low: Lanes::ZERO }
    }

    #[inline(always)]
    fn normalised(large: Lanes, small: Lanes) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }

    /// The product, with a low part of up to three last bits.
    #[inline(always)]
    fn loose_product(self, other: Self) -> Self {
        let high = self.high * other.high;
        let error = self.high.mul_add(other.high, -high);
        Self { high, low: self.high.mul_add(other.low, self.low.mul_add(other.high, error)) }
    }
}

impl Add for Twofold {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // Knuth's TwoSum finds the error of the high parts exactly.
        let sum = self.high + other.high;
        let share = sum - self.high;
        let error = (self.high - (sum - share)) + (other.high - share);
        Self::normalised(sum, error + (self.low + other.low))
    }
}

impl Mul for Twofold {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { high, low } = self.loose_product(other);
        Self::normalised(high, low)
    }
}

impl Neg for Twofold {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Lanewise for Twofold {
    const ZERO: Self = Self::splat([0.0, 0.0]);
    const ONE: Self = Self::splat([1.0, 0.0]);

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.loose_product(factor) + addend
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn errors_are_within_the_stated_bound(fractions in prop::array::uniform2((any::<i128>(), 1..i64::MAX))) {
            let value = |x: Twofold| [x.high, x.low].map(|part| BigRational::from_float(part.0[3]).unwrap()).into_iter().sum::<BigRational>();
            let close = |found: Twofold, wanted: BigRational, scale: BigRational| {
                (value(found) - wanted).abs() <= scale * BigRational::from_float(2f64.powi(-102)).unwrap()
            };
            let exact = fractions.map(|(top, bottom)| BigRational::new(top.into(), bottom.into()));
            let [x, y] = exact.each_ref().map(|x| Twofold::splat(Twofold::split(x).unwrap()));
            let (a, b) = (value(x), value(y));
            prop_assert!(close(x, exact[0].clone(), exact[0].abs()));
            prop_assert!(close(x + y, &a + &b, a.abs() + b.abs()));
            prop_assert!(close(x * y, &a * &b, (&a * &b).abs()));
            prop_assert!(close(x.mul_add(y, -(x * y)), &a * &b - value(x * y), (&a * &b + &a * &b).abs()));
        }
    }
}
