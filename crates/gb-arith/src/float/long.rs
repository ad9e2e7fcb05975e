use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::Real;

/// A float of any length: `mantissa * 2^exponent`. A result is as long as the longer operand.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Long {
    mantissa: BigInt,
    exponent: i64,
    bits: u64,
}

impl Long {
    fn new(mantissa: BigInt, exponent: i64, bits: u64) -> Self {
        let cut = mantissa.bits().saturating_sub(bits);
        Self { mantissa: mantissa >> cut, exponent: (exponent + cut as i64).clamp(-(1 << 40), 1 << 40), bits }
    }

    fn top(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    fn in_units(&self, exponent: i64) -> BigInt {
        let shift = self.exponent - exponent;
        if shift < 0 { &self.mantissa >> -shift } else { &self.mantissa << shift }
    }
}

impl Real for Long {
    fn from_dyadic(mantissa: &BigInt, exponent: i64, bits: u64) -> Self {
        Self::new(mantissa.clone(), exponent, bits)
    }

    fn dyadic(&self) -> (BigInt, i64) {
        (self.mantissa.clone(), self.exponent)
    }

    fn estimate(&self) -> (f64, i64) {
        (f64::from_dyadic(&self.mantissa, self.exponent - self.top(), 0), self.top())
    }

    fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    fn scaled(&self, exponent: i64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + exponent, self.bits)
    }

    fn neg(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }

    fn add(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let bits = self.bits.max(other.bits);
        let exponent = self.exponent.min(other.exponent).max(self.top().max(other.top()) - bits as i64);
        Self::new(self.in_units(exponent) + other.in_units(exponent), exponent, bits)
    }

    fn mul(&self, other: &Self) -> Self {
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent, self.bits.max(other.bits))
    }

    fn recip(&self) -> Self {
        let shift = self.bits + self.mantissa.bits();
        Self::new((BigInt::one() << shift) / &self.mantissa, -self.exponent - shift as i64, self.bits)
    }
}
