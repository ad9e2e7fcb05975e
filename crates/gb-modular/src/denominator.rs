//! A common denominator, factored far enough to cancel against numerators without a gcd for each.

use std::ops::Range;

use gb_arith::{BigUint, gcd};
use num_traits::One;

use crate::words::{
    divide_exactly, inverse, number, product_modulo, scaled_residue, shift_down, trailing_zeros,
};

/// Primes under this bound are cancelled by trial. Larger ones seldom divide a numerator.
const SMALL: u64 = 128;

/// A bundle holds each of its primes to a power of at most this.
const BUNDLED: u64 = 1 << 20;

/// An odd prime under `SMALL`.
#[derive(Clone, Copy)]
struct Small {
    prime: u64,
    /// Modulo 2^64. A word is a multiple of the prime if this times it is at most `greatest_quotient`.
    inverse: u64,
    greatest_quotient: u64,
    /// In the denominator, and in the prime's bundle.
    exponent: u32,
    bundled: u32,
}

#[derive(Clone)]
pub(crate) struct Denominator {
    words: Vec<u64>,
    twos: usize,
    small: Vec<Small>,
    /// Products of powers of the small primes that fit a word, with their inverses and their primes.
    bundles: Vec<(u64, u64, Range<usize>)>,
    /// What is left without the small primes.
    rough: BigUint,
}

impl Denominator {
    pub(crate) fn one() -> Self {
        Self { words: vec![1], twos: 0, small: Vec::new(), bundles: Vec::new(), rough: BigUint::one() }
    }

    pub(crate) fn times(&self, factor: &BigUint) -> Self {
        let (mut rest, mut spare, mut small) = (factor.to_u64_digits(), Vec::new(), self.small.clone());
        let twos = trailing_zeros(&rest);
        shift_down(&mut rest, twos);
        // An odd number that still divides has no smaller factor, so it is a prime.
        for prime in (3..SMALL).step_by(2) {
            while rest[..] != [1] && divide_exactly(&mut rest, prime, inverse(prime), &mut spare) {
                let position = small.iter().position(|small| small.prime == prime).unwrap_or(small.len());
                if position == small.len() {
                    small.push(Small {
                        prime,
                        inverse: inverse(prime),
                        greatest_quotient: u64::MAX / prime,
                        exponent: 0,
                        bundled: 0,
                    });
                }
                let small = &mut small[position];
                small.exponent += 1;
                small.bundled += u32::from(prime.pow(small.bundled + 1) <= BUNDLED);
            }
        }
        let mut bundles: Vec<(u64, u64, Range<usize>)> = Vec::new();
        for (position, small) in small.iter().enumerate() {
            let power = small.prime.pow(small.bundled);
            let last = bundles.pop_if(|(bundle, ..)| bundle.checked_mul(power).is_some());
            let (bundle, start) =
                last.map_or((power, position), |(bundle, _, range)| (bundle * power, range.start));
            bundles.push((bundle, inverse(bundle), start..position + 1));
        }
        let words = (number(&self.words) * factor).to_u64_digits();
        Self { words, twos: self.twos + twos, small, bundles, rough: &self.rough * number(&rest) }
    }

    /// A divisor of the rough part that holds all that it shares with any one of `numerators`.
    pub(crate) fn shared_with<'a>(&self, numerators: impl Iterator<Item = &'a [u64]>) -> BigUint {
        if self.rough.is_one() {
            return BigUint::one();
        }
        gcd(&product_modulo(numerators, &self.rough.to_u64_digits()), &self.rough)
    }

    /// Brings `numerator` over this denominator to lowest terms. `shared` is from `shared_with`.
    pub(crate) fn cancel(
        &self,
        numerator: &mut Vec<u64>,
        denominator: &mut Vec<u64>,
        shared: &BigUint,
        spare: &mut Vec<u64>,
    ) {
        denominator.clone_from(&self.words);
        let twos = trailing_zeros(numerator).min(self.twos);
        shift_down(numerator, twos);
        shift_down(denominator, twos);
        // One pass over the numerator shows its valuation at every prime of a bundle, up to the
        // bundle's power. Only a prime that uses that up needs passes of its own.
        for (bundle, inverse_of_bundle, range) in &self.bundles {
            let (mut rest, mut cancelled) = (scaled_residue(numerator, *bundle, *inverse_of_bundle), 1);
            let mut unfinished = 0u64;
            for (position, small) in self.small[range.clone()].iter().enumerate() {
                let mut taken = 0;
                while taken < small.bundled && rest.wrapping_mul(small.inverse) <= small.greatest_quotient {
                    (rest, cancelled, taken) =
                        (rest.wrapping_mul(small.inverse), cancelled * small.prime, taken + 1);
                }
                unfinished |= u64::from(taken == small.bundled) << position;
            }
            if cancelled > 1 {
                let inverse = inverse(cancelled);
                divide_exactly(numerator, cancelled, inverse, spare);
                divide_exactly(denominator, cancelled, inverse, spare);
            }
            while unfinished != 0 {
                let Small { prime, inverse, exponent, bundled, .. } =
                    self.small[range.start + unfinished.trailing_zeros() as usize];
                unfinished &= unfinished - 1;
                for _ in bundled..exponent {
                    if !divide_exactly(numerator, prime, inverse, spare) {
                        break;
                    }
                    divide_exactly(denominator, prime, inverse, spare);
                }
            }
        }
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
