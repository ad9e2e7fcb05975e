//! Whether a number is a prime, and whether a polynomial is irreducible.

use std::convert::Infallible;
use std::hash::{DefaultHasher, Hash, Hasher};

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::conway::prime_factors;
use super::{GeneralElement, GeneralField};
use crate::integer::{symmetric, words};
use crate::multivariate::{Multivariate, from_dense};
use crate::univariate::{Univariate, long_power};
use crate::{Field, PrimeField};

/// A composite passes each round of Miller and Rabin's test with a chance under 1/4.
const ROUNDS: usize = 40;
/// The short primes whose factors' degrees are compared, before a long one is factored by.
const PATTERNS: usize = 8;
/// Subsets of more factors than this take over a minute to try.
const MOST_FACTORS: usize = 24;

/// Certain below 2^64. Above, the witnesses depend on `n`, so none can be prepared for.
pub(super) fn is_prime(n: &BigUint) -> bool {
    if let Ok(word) = u64::try_from(n) {
        return PrimeField::new(word).is_ok();
    }
    if (2u32..100).any(|divisor| (n % divisor).is_zero()) {
        return false;
    }
    let mut hasher = DefaultHasher::new();
    n.hash(&mut hasher);
    let (mut random, last) = (SmallRng::seed_from_u64(hasher.finish()), n - 1u32);
    let twos = last.trailing_zeros().unwrap_or(0);
    (0..ROUNDS).all(|_| {
        let start = (random_bits(n.bits() + 64, &mut random) % &last + 1u32).modpow(&(&last >> twos), n);
        let squares = |start| std::iter::successors(Some(start), |x| Some(x * x % n));
        start.is_one() || squares(start).take(twos as usize).any(|x| x == last)
    })
}

fn random_bits(bits: u64, random: &mut SmallRng) -> BigUint {
    let count = bits.div_ceil(64);
    words::number(&(0..count).map(|_| random.random()).collect::<Vec<_>>()) >> (64 * count - bits)
}

/// Rabin's test of the modulus of `ring`, which is a field only if the test is passed: the generator
/// must lie in GF(p^k), and none of its values in a smaller field.
pub(super) fn is_field(ring: &GeneralField, base: &GeneralField) -> bool {
    let degree = ring.0.minimal.len() - 1;
    let univariate = Univariate::<_, Infallible>::unchecked(base.clone());
    let image = |integers: &[BigInt]| univariate.trimmed(integers.iter().map(|c| base.integer(c)).collect());
    let subfields: Vec<_> = prime_factors(degree as u64).iter().map(|&r| degree / r as usize).collect();
    let (generator, mut conjugate) = (ring.generator(0), ring.generator(0));
    for step in 1..=degree {
        conjugate = long_power(ring, &conjugate, &ring.0.characteristic);
        if subfields.contains(&step) {
            let difference = ring.0.arithmetic.coordinates(&ring.sub(&conjugate, &generator));
            let Ok(common) = univariate.gcd(image(&ring.0.minimal), image(&difference));
            if common.len() > 1 {
                return false;
            }
        }
    }
    conjugate == generator
}

/// Whether an integer polynomial is irreducible over the rationals, or `None` if that is too hard to tell.
///
/// A factor has a degree that is a sum of the factors' degrees modulo every prime. Where that does not
/// rule all out, it is a product of factors modulo one prime that exceeds its coefficients (Zassenhaus).
pub(super) fn is_irreducible(f: &[BigInt]) -> Option<bool> {
    let (degree, ring, whole) = (f.len() - 1, Multivariate::new(1, &BigUint::ZERO), from_dense(f.to_vec()));
    if ring.gcd(&whole, &ring.derivative(&whole, 0)).ok()?[0].1[0] > 0 {
        return Some(false);
    }
    let (mut random, mut possible) = (SmallRng::seed_from_u64(0), vec![true; degree]);
    for _ in 0..PATTERNS {
        let mut sums: Vec<_> = (0..degree).map(|sum| sum == 0).collect();
        for factor in factors_modulo_a_prime(f, 31, &mut random).1 {
            (factor.len() - 1..degree).rev().for_each(|sum| sums[sum] |= sums[sum + 1 - factor.len()]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
        if !possible[1..].contains(&true) {
            return Some(true);
        }
    }
    // Mignotte's bound, for a factor scaled to the lead of f, with a bit for the sign and one to spare.
    let bits = 2 * f.iter().map(BigInt::bits).max()? + degree as u64 + u64::from(degree.ilog2()) + 4;
    if bits > super::construct::MOST_PRIME_BITS {
        return None;
    }
    let tries = (0..3).map(|_| factors_modulo_a_prime(f, bits.max(31), &mut random));
    let (field, factors) = tries.min_by_key(|(_, factors)| factors.len())?;
    (factors.len() <= MOST_FACTORS).then(|| !has_factor_among(f, &field, &factors))
}

/// A random prime of `bits` bits that keeps `f` square-free and of its degree, and the factors there.
fn factors_modulo_a_prime(
    f: &[BigInt],
    bits: u64,
    random: &mut SmallRng,
) -> (GeneralField, Vec<Vec<GeneralElement>>) {
    loop {
        let candidate = random_bits(bits, random) | BigUint::one() << (bits - 1);
        let Ok(field) = GeneralField::prime(&candidate) else { continue };
        let univariate = Univariate::<_, Infallible>::unchecked(field.clone());
        let Ok(image) =
            univariate.gcd(univariate.trimmed(f.iter().map(|c| field.integer(c)).collect()), vec![]);
        let Ok(repeated) = univariate.gcd(image.clone(), univariate.derivative(&image));
        if image.len() == f.len() && repeated.len() == 1 {
            let Ok(factors) = univariate.factors(&image, random);
            return (field, factors);
        }
    }
}

/// Whether the product of some of `factors`, without the last, is the image of a divisor of `f`.
fn has_factor_among(f: &[BigInt], field: &GeneralField, factors: &[Vec<GeneralElement>]) -> bool {
    let (ring, prime) = (Multivariate::new(1, &BigUint::ZERO), BigInt::from(field.exact_characteristic()));
    let univariate = Univariate::<_, Infallible>::unchecked(field.clone());
    let integer = |c: &GeneralElement| symmetric(field.0.arithmetic.coordinates(c).remove(0), &prime);
    let (lead, ends) = (field.integer(&f[f.len() - 1]), &f[0] * &f[f.len() - 1]);
    let scaled = ring.scaled(from_dense(f.to_vec()), &f[f.len() - 1]);
    (1..1u32 << (factors.len() - 1)).any(|subset| {
        let chosen =
            || factors.iter().enumerate().filter(move |(at, _)| subset >> at & 1 == 1).map(|(_, g)| g);
        // The constant term alone rules out nearly every subset.
        let constant = integer(&chosen().fold(lead.clone(), |product, g| field.mul(&product, &g[0])));
        if !constant.is_zero() && !(&ends % constant).is_zero() {
            return false;
        }
        let Ok(product) = chosen().try_fold(vec![lead.clone()], |product, g| univariate.mul(&product, g));
        ring.divide(&scaled, &from_dense(product.iter().map(integer).collect())).is_some()
    })
}
