//! Integers that stand for fractions or residues.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;

use super::gcd;

/// The numerators over the least common denominator, and that denominator.
#[doc(hidden)]
pub fn without_denominators(fractions: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    let widen = |common: BigUint, next: &BigUint| next / gcd(&common, next) * common;
    let common = BigInt::from(fractions.iter().map(|c| c.denom().magnitude()).fold(BigUint::one(), widen));
    (fractions.iter().map(|c| c.numer() * (&common / c.denom())).collect(), common)
}

/// The integer nearest to zero with this residue.
pub(crate) fn symmetric(residue: BigInt, modulus: &BigInt) -> BigInt {
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}
