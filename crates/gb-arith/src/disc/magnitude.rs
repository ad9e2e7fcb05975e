use std::cmp::Ordering;
use std::ops::{Add, Mul};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// Binary exponents stay within this, so that sums of a few never overflow and every number can
/// still be written as a fraction.
pub(super) const RANGE: i64 = 1 << 28;

/// A non-negative number of 53 bits and a very wide range, or infinity. `+` and `*` round up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Magnitude {
    /// In `1.0..2.0`, unless the number is zero or infinite.
    mantissa: f64,
    exponent: i64,
}

/// `value * 2^exponent`: exact unless it overflows or is subnormal, when it errs by under 2^-1074.
#[inline]
pub(crate) fn scaled(value: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    // A step that rounds errs by 2^-1075 at most, and a later one at least halves that error.
    let (mut value, mut left) = (value, exponent.clamp(-2200, 2200));
    while left != 0 {
        let step = left.clamp(-1000, 1000);
        (value, left) = (value * power(step), left - step);
    }
    value
}

/// `mantissa * 2^exponent` as a fraction in lowest terms.
pub(super) fn dyadic(mantissa: &BigInt, exponent: i64) -> BigRational {
    let Some(twos) = mantissa.trailing_zeros() else { return BigRational::zero() };
    let (odd, exponent) = (mantissa >> twos, exponent + twos as i64);
    BigRational::new_raw(odd << exponent.max(0), BigInt::one() << (-exponent).max(0))
}

impl Magnitude {
    /// Zero.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: -2 * RANGE };
    /// One.
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };
    /// No bound at all.
    pub const INFINITE: Self = Self { mantissa: f64::INFINITY, exponent: 2 * RANGE };

    /// `|value| * 2^exponent`, rounded up if it is out of range. NaN is infinite.
    pub fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 || !value.is_finite() {
            return if value == 0.0 { Self::ZERO } else { Self::INFINITE };
        }
        let lift = if value.is_normal() { 0 } else { 64 };
        let bits = scaled(value.abs(), lift).to_bits();
        match exponent.saturating_add((bits >> 52) as i64 - 1023 - lift) {
            exponent if exponent > RANGE => Self::INFINITE,
            exponent if exponent < -RANGE => Self { mantissa: 1.0, exponent: -RANGE },
            exponent => Self { mantissa: f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52), exponent },
        }
    }

    /// The greater of the two.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    /// An estimate of the binary logarithm.
    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// An `f64` that is no smaller.
    pub fn to_f64(self) -> f64 {
        let value = scaled(self.mantissa, self.exponent);
        if self == Self::ZERO || value > f64::MIN_POSITIVE { value } else { value.next_up() }
    }

    /// The exact value, if it is finite.
    pub fn to_rational(self) -> Option<BigRational> {
        (self != Self::INFINITE)
            .then(|| dyadic(&(scaled(self.mantissa, 52) as i64).into(), self.exponent - 52))
    }

    /// An upper bound on `e / (1 - e)`, if `e < 1`.
    pub(super) fn geometric_tail(self) -> Option<Self> {
        let gap = (1.0 - self.to_f64()).next_down();
        (gap > 0.0).then(|| self * Self::new((1.0 / gap).next_up(), 0))
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.mantissa).partial_cmp(&(other.exponent, other.mantissa))
    }
}

impl Add for Magnitude {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = if self < other { (self, other) } else { (other, self) };
        if small == Self::ZERO {
            return large;
        }
        // Raising the smaller term to 2^-100 of the larger only adds, and keeps the scaling exact.
        let sum = large.mantissa + scaled(small.mantissa, (small.exponent - large.exponent).max(-100));
        Self::new(sum.next_up(), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        // An infinite bound is a bound on something finite, so zero times it is zero.
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        Self::new((self.mantissa * other.mantissa).next_up(), self.exponent + other.exponent)
    }
}
