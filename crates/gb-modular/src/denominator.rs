//! A common denominator, factored far enough to cancel against numerators without a gcd for each.

use gb_arith::{BigUint, gcd};
use num_traits::One;

use crate::words::{divide_exactly, inverse, number, product_modulo, shift_down, trailing_zeros};

/// Primes under this bound are cancelled by trial. Larger ones seldom divide a numerator.
const SMALL: u64 = 128;

#[derive(Clone)]
pub(crate) struct Denominator {
    pub(crate) words: Vec<u64>,
    twos: usize,
    /// Odd primes with their inverses modulo 2^64 and their exponents.
    small: Vec<(u64, u64, usize)>,
    /// What is left without the small primes.
    rough: BigUint,
}

impl Denominator {
    pub(crate) fn one() -> Self {
        Self { words: vec![1], twos: 0, small: Vec::new(), rough: BigUint::one() }
    }

    pub(crate) fn times(&self, factor: &BigUint) -> Self {
        let mut product = Self { words: (number(&self.words) * factor).to_u64_digits(), ..self.clone() };
        let (mut rest, mut spare) = (factor.to_u64_digits(), Vec::new());
        let twos = trailing_zeros(&rest);
        shift_down(&mut rest, twos);
        product.twos += twos;
        // An odd number that still divides has no smaller factor, so it is a prime.
        for odd in (3..SMALL).step_by(2) {
            while rest != [1] && divide_exactly(&mut rest, odd, inverse(odd), &mut spare) {
                match product.small.iter_mut().find(|(prime, ..)| *prime == odd) {
                    Some((.., exponent)) => *exponent += 1,
                    None => product.small.push((odd, inverse(odd), 1)),
                }
            }
        }
        product.rough *= number(&rest);
        product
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
        let mut cancelled = 1;
        for &(prime, prime_inverse, exponent) in &self.small {
            for _ in 0..exponent {
                if !divide_exactly(numerator, prime, prime_inverse, spare) {
                    break;
                }
                cancelled *= prime;
                if cancelled > u64::MAX / SMALL {
                    divide_exactly(denominator, cancelled, inverse(cancelled), spare);
                    cancelled = 1;
                }
            }
        }
        divide_exactly(denominator, cancelled, inverse(cancelled), spare);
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
