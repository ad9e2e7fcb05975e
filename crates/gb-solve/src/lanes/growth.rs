use std::ops::{Add, Mul};

use gb_arith::float::{Lanes, Lanewise};

/// A polynomial with positive coefficients at a + r, by order in r: its value at a, the terms of first
/// order, and the rest. They bound the same parts of any polynomial with coefficients of those moduli, at any
/// point within a of zero, for any step of at most r.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    pub(crate) value: Lanes,
    pub(crate) first: Lanes,
    pub(crate) rest: Lanes,
}

impl Growth {
    #[inline(always)]
    pub(crate) const fn variable(value: Lanes, step: Lanes) -> Self {
        Self { value, first: step, rest: Lanes::ZERO }
    }
}

impl Add for Growth {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            first: self.first + other.first,
            rest: self.rest + other.rest,
        }
    }
}

impl Mul for Growth {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let change = other.first + other.rest;
        let rest = self.first.mul_add(change, self.rest * (other.value + change));
        Self {
            value: self.value * other.value,
            first: self.value.mul_add(other.first, self.first * other.value),
            rest: self.value.mul_add(other.rest, rest),
        }
    }
}

impl Lanewise for Growth {
    const ZERO: Self = Self::variable(Lanes::ZERO, Lanes::ZERO);
    const ONE: Self = Self::variable(Lanes::ONE, Lanes::ZERO);
}
