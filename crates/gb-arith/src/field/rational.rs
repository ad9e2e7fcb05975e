use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::{Field, gcd};

/// The rational numbers, in lowest terms.
///
/// Sums and products cancel as in Knuth's *Seminumerical Algorithms* 4.5.1, with Lehmer's gcd.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

fn common(a: &BigInt, b: &BigInt) -> BigInt {
    gcd(a.magnitude(), b.magnitude()).into()
}

impl Field for Rationals {
    type Element = BigRational;

    fn characteristic(&self) -> u64 {
        0
    }

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn one(&self) -> BigRational {
        BigRational::one()
    }

    fn integer(&self, value: &BigInt) -> BigRational {
        value.clone().into()
    }

    fn rational(&self, value: &BigRational) -> Option<BigRational> {
        Some(value.clone())
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() + b.numer()).into();
        }
        let shared = common(a.denom(), b.denom());
        let a_alone = a.denom() / &shared;
        let sum = a.numer() * (b.denom() / &shared) + b.numer() * &a_alone;
        let cancelled = common(&sum, &shared);
        BigRational::new_raw(sum / &cancelled, a_alone * (b.denom() / cancelled))
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return (a.numer() * b.numer()).into();
        }
        let (first, second) = (common(a.numer(), b.denom()), common(b.numer(), a.denom()));
        BigRational::new_raw(
            (a.numer() / &first) * (b.numer() / &second),
            (a.denom() / second) * (b.denom() / first),
        )
    }

    fn cost(&self, a: &BigRational) -> u64 {
        // Allocation rules short numbers. Long fractions need gcds, which are quadratic.
        let (top, bottom) = (a.numer().bits() / 64, a.denom().bits() / 64);
        if a.is_integer() {
            60 + top * (2 + top.isqrt())
        } else {
            400 + 200 * bottom + 4 * (top + bottom) * bottom
        }
    }

    fn inv(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }
}
