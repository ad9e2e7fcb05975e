use std::ops::Range;

use num_bigint::{BigInt, BigUint, Sign};
use rand::Rng;

use super::{Field, general, late};

/// The integers modulo a prime below 2^64. Elements are `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimeField {
    prime: u64,
    /// ⌊(2^64 − 1) / p⌋, for Barrett's reduction.
    reciprocal: u64,
}

/// The characteristic asked for is not a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the characteristic {0} is not a prime")]
pub struct NotPrime(u64);

impl PrimeField {
    /// The field of two elements.
    pub const TWO: Self = Self::unchecked(2);

    /// The field of `prime` elements.
    pub fn new(prime: u64) -> Result<Self, NotPrime> {
        if is_prime(prime) { Ok(Self::unchecked(prime)) } else { Err(NotPrime(prime)) }
    }

    /// A field drawn uniformly among the primes of `bits` bits, with `bits` clamped to `2..=64`.
    #[doc(hidden)]
    pub fn random(bits: u32, random: &mut impl Rng) -> Self {
        let highest = u64::MAX >> (64 - bits.clamp(2, 64));
        loop {
            if let Ok(field) = Self::new(random.random_range(highest / 2 + 1..=highest)) {
                return field;
            }
        }
    }

    const fn unchecked(prime: u64) -> Self {
        Self { prime, reciprocal: u64::MAX / prime }
    }

    /// [`Field::dot`], compiled in the vector instructions of the function that calls it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn inlined_dot(&self, a: &[u64], b: &[u64]) -> u64 {
        late::dot(self, a, b)
    }

    /// `value` modulo the prime.
    #[inline]
    pub fn reduce(&self, value: u64) -> u64 {
        // The estimate falls short of the true quotient by at most one.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }

    #[inline]
    fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        if self.prime >> 32 == 0 {
            self.reduce(a * b + c)
        } else {
            ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.prime)) as u64
        }
    }
}

impl Field for PrimeField {
    type Element = u64;

    const HAS_KERNEL: bool = true;

    #[inline]
    fn characteristic(&self) -> u64 {
        self.prime
    }

    fn cardinality(&self) -> Option<BigUint> {
        Some(self.prime.into())
    }

    fn random_element(&self, words: &mut dyn FnMut() -> u64) -> Option<u64> {
        // Words past the last whole multiple of the prime would favour the small residues.
        let whole = self.reciprocal * self.prime;
        std::iter::repeat_with(words).find(|&word| word < whole).map(|word| self.reduce(word))
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    fn integer(&self, value: &BigInt) -> u64 {
        let rest = value.iter_u64_digits().rev().fold(0u64, |rest, digit| {
            ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(self.prime)) as u64
        });
        if value.sign() == Sign::Minus { self.neg(&rest) } else { rest }
    }

    fn contains(&self, a: &u64) -> bool {
        *a < self.prime
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(self.prime - b);
        if borrowed { difference.wrapping_add(self.prime) } else { difference }
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        if *a == 0 { 0 } else { self.prime - a }
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.mul_add(*a, *b, 0)
    }

    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.mul_add(*a, *b, *sum);
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        late::dot(self, a, b)
    }

    fn add_rows(&self, sums: &mut [u64], rows: &[(u64, &[u64])]) {
        late::add_rows(self, sums, rows);
    }

    fn long_product(&self, a: &[u64], b: &[u64], wanted: Range<usize>) -> Option<Vec<u64>> {
        general::products::of_residues(self, a, b, wanted)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        // Euclid's cofactors alternate in sign, so their magnitudes fit a word.
        let (mut larger, mut smaller) = (self.prime, *a);
        let (mut previous, mut cofactor, mut negative) = (0, 1, false);
        while smaller > 1 {
            (previous, cofactor) = (cofactor, previous + larger / smaller * cofactor);
            (larger, smaller) = (smaller, larger % smaller);
            negative = !negative;
        }
        (smaller == 1).then(|| if negative { self.prime - cofactor } else { cofactor })
    }
}

/// Miller–Rabin with the first twelve primes as witnesses, which decides every 64-bit number.
fn is_prime(n: u64) -> bool {
    const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || WITNESSES.iter().any(|&w| n.is_multiple_of(w)) {
        return WITNESSES.contains(&n);
    }
    let ring = PrimeField::unchecked(n);
    let twos = (n - 1).trailing_zeros();
    WITNESSES.iter().all(|witness| {
        let start = ring.pow(witness, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |x| Some(ring.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
