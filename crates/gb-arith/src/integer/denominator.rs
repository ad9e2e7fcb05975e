//! A common denominator, factored far enough to cancel against numerators without a gcd for each.

use num_bigint::BigUint;
use num_traits::One;

use super::gcd;
use super::words::{
    divide_exactly, inverse, number, product_modulo, scaled_residue, shift_down, trailing_zeros,
};

/// Primes under this bound are cancelled by trial. Larger ones seldom divide a numerator.
const SMALL: u64 = 128;

/// An odd word with its inverse modulo 2^64, by which its multiples are divided.
#[derive(Clone, Copy)]
struct Odd {
    value: u64,
    inverse: u64,
}

impl Odd {
    const ONE: Self = Self { value: 1, inverse: 1 };

    fn times(self, other: Self) -> Option<Self> {
        let value = self.value.checked_mul(other.value)?;
        Some(Self { value, inverse: self.inverse.wrapping_mul(other.inverse) })
    }

    fn divide(self, words: &mut Vec<u64>) {
        divide_exactly(words, self.value, self.inverse);
    }
}

/// A power of a small prime that fits a word, and divides the denominator.
#[derive(Clone)]
struct PrimePower {
    /// For each exponent from 0: that power, and the greatest quotient of a word by it.
    ladder: Vec<(Odd, u64)>,
}

impl PrimePower {
    /// The greatest common divisor with `word`, by a search that has no branch to mispredict.
    fn common_with(&self, word: u64) -> Odd {
        let divides = |&(odd, greatest): &(Odd, u64)| word.wrapping_mul(odd.inverse) <= greatest;
        self.ladder[self.ladder.partition_point(divides) - 1].0
    }
}

/// PrimePowers of different primes whose product fits a word.
#[derive(Clone)]
struct Bundle {
    product: Odd,
    powers: Vec<PrimePower>,
    /// Whether an earlier bundle has its first prime too.
    is_sequel: bool,
}

#[derive(Clone)]
#[doc(hidden)]
pub struct Denominator {
    words: Vec<u64>,
    twos: usize,
    /// The exponent of each odd number under `SMALL`, which is 0 unless it is a prime.
    exponents: [u32; SMALL as usize / 2],
    bundles: Vec<Bundle>,
    /// What is left without the small primes.
    rough: BigUint,
}

fn bundles(exponents: &[u32]) -> Vec<Bundle> {
    let mut bundles: Vec<Bundle> = Vec::new();
    for (value, &exponent) in (1..).step_by(2).zip(exponents) {
        let mut left = exponent as usize;
        while left > 0 {
            let prime = Odd { value, inverse: inverse(value) };
            let powers = std::iter::successors(Some(Odd::ONE), |power| power.times(prime)).take(left + 1);
            let ladder: Vec<_> = powers.map(|power| (power, u64::MAX / power.value)).collect();
            let (top, is_sequel) = (ladder[ladder.len() - 1].0, left < exponent as usize);
            left -= ladder.len() - 1;
            match bundles
                .last_mut()
                .filter(|_| !is_sequel)
                .and_then(|last| Some((last.product.times(top)?, last)))
            {
                Some((product, last)) => {
                    last.product = product;
                    last.powers.push(PrimePower { ladder });
                }
                None => bundles.push(Bundle { product: top, powers: vec![PrimePower { ladder }], is_sequel }),
            }
        }
    }
    bundles
}

impl Denominator {
    pub fn one() -> Self {
        Self {
            words: vec![1],
            twos: 0,
            exponents: [0; SMALL as usize / 2],
            bundles: Vec::new(),
            rough: BigUint::one(),
        }
    }

    #[must_use]
    pub fn times(&self, factor: &BigUint) -> Self {
        let (mut rest, mut exponents) = (factor.to_u64_digits(), self.exponents);
        let twos = trailing_zeros(&rest);
        shift_down(&mut rest, twos);
        // An odd number that still divides has no smaller factor, so it is a prime.
        for value in (3..SMALL).step_by(2) {
            let prime = Odd { value, inverse: inverse(value) };
            while rest[..] != [1] && scaled_residue(&rest, value, prime.inverse) == 0 {
                prime.divide(&mut rest);
                exponents[value as usize / 2] += 1;
            }
        }
        let (words, bundles) = ((number(&self.words) * factor).to_u64_digits(), bundles(&exponents));
        Self { words, twos: self.twos + twos, exponents, bundles, rough: &self.rough * number(&rest) }
    }

    /// A divisor of the rough part that holds all that it shares with any one of `numerators`.
    pub fn shared_with<'a>(&self, numerators: impl Iterator<Item = &'a [u64]>) -> BigUint {
        if self.rough.is_one() {
            return BigUint::one();
        }
        gcd(&product_modulo(numerators, &self.rough.to_u64_digits()), &self.rough)
    }

    /// Brings `numerator` over this denominator to lowest terms. `shared` is from `shared_with`.
    pub fn cancel(&self, numerator: &mut Vec<u64>, denominator: &mut Vec<u64>, shared: &BigUint) {
        denominator.clone_from(&self.words);
        let twos = trailing_zeros(numerator).min(self.twos);
        shift_down(numerator, twos);
        shift_down(denominator, twos);
        let mut divide = |numerator: &mut Vec<u64>, common: Odd| {
            if common.value > 1 {
                common.divide(numerator);
                common.divide(denominator);
            }
        };
        // One pass over the numerator shows what it shares with every power of a bundle.
        let mut pending = Odd::ONE;
        for Bundle { product, powers, is_sequel } in &self.bundles {
            if *is_sequel {
                divide(numerator, std::mem::replace(&mut pending, Odd::ONE));
            }
            let residue = scaled_residue(numerator, product.value, product.inverse);
            for power in powers {
                let common = power.common_with(residue);
                pending = pending.times(common).unwrap_or_else(|| {
                    divide(numerator, pending);
                    common
                });
            }
        }
        divide(numerator, pending);
        if !shared.is_one() {
            let common = gcd(&number(numerator), shared);
            if !common.is_one() {
                let common = gcd(&common, &self.rough);
                *numerator = (number(numerator) / &common).to_u64_digits();
                *denominator = (number(denominator) / common).to_u64_digits();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn smooth() -> impl Strategy<Value = BigUint> {
        let prime = prop::sample::select(vec![2u32, 3, 5, 7, 31, 127, 131]);
        let power = (prime, 0..70u32).prop_map(|(prime, exponent)| BigUint::from(prime).pow(exponent));
        prop::collection::vec(power, 0..6).prop_map(|powers| powers.into_iter().product())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn cancelling_divides_by_the_gcd(top in smooth(), first in smooth(), second in smooth()) {
            let (denominator, bottom) = (Denominator::one().times(&first).times(&second), first * second);
            let (mut words, mut rest) = (top.to_u64_digits(), Vec::new());
            let shared = denominator.shared_with([&words[..]].into_iter());
            denominator.cancel(&mut words, &mut rest, &shared);
            let common = gcd(&top, &bottom);
            prop_assert_eq!((number(&words), number(&rest)), (top / &common, bottom / common));
        }
    }
}
