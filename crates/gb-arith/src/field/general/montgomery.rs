//! Long primes. With R = 2^(64·N), x is stored as x·R, so that a product needs a division only by R
//! (Montgomery, "Modular multiplication without trial division").

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

use super::{Arithmetic, GeneralElement, Pairs, Storage};
use crate::integer::words;

/// The arithmetic modulo an odd prime of up to 16 words. The widths fit the primes in common use.
pub(super) fn modulo(prime: &BigUint) -> Box<dyn Arithmetic> {
    match prime.bits().div_ceil(64) {
        ..=2 => Box::new(Montgomery::<2>::new(prime)),
        3..=4 => Box::new(Montgomery::<4>::new(prime)),
        5..=6 => Box::new(Montgomery::<6>::new(prime)),
        7..=9 => Box::new(Montgomery::<9>::new(prime)),
        _ => Box::new(Montgomery::<16>::new(prime)),
    }
}

struct Montgomery<const N: usize> {
    modulus: BigInt,
    prime: [u64; N],
    /// −1/p modulo 2^64.
    cancelling: u64,
    /// R², which takes a residue to its stored form.
    square: [u64; N],
    /// 2^64·R, which makes up for the extra word that a long sum is divided by.
    radix: [u64; N],
}

fn to_array<const N: usize>(value: &BigUint) -> [u64; N] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// `sum += factor * words`, and the word that is carried out.
#[inline(always)]
fn add_multiple<const N: usize>(sum: &mut [u64], words: &[u64; N], factor: u64) -> u64 {
    sum[..N].iter_mut().zip(words).fold(0, |carry, (sum, &word)| {
        let total = u128::from(word) * u128::from(factor) + u128::from(*sum) + u128::from(carry);
        *sum = total as u64;
        (total >> 64) as u64
    })
}

#[inline(always)]
fn add<const N: usize>(mut a: [u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let carry = add_multiple(&mut a, b, 1);
    (a, carry != 0)
}

#[inline(always)]
fn subtract<const N: usize>(mut a: [u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let borrowed = a.iter_mut().zip(b).fold(false, |borrowed, (a, &b)| {
        let difference = u128::from(*a).wrapping_sub(u128::from(b) + u128::from(borrowed));
        *a = difference as u64;
        difference >> 64 != 0
    });
    (a, borrowed)
}

impl<const N: usize> Montgomery<N> {
    fn new(modulus: &BigUint) -> Self {
        let (prime, power) = (to_array(modulus), |bits| to_array(&((BigUint::one() << bits) % modulus)));
        Self {
            modulus: modulus.clone().into(),
            prime,
            cancelling: words::inverse(prime[0]).wrapping_neg(),
            square: power(128 * N),
            radix: power(64 * N + 64),
        }
    }

    /// The residue of a number under 2p.
    #[inline(always)]
    fn least(&self, (low, overflowed): ([u64; N], bool)) -> [u64; N] {
        let (less, borrowed) = subtract(low, &self.prime);
        if overflowed || !borrowed { less } else { low }
    }

    /// Adds the multiple of p that clears the lowest word, and shifts that word out and `top` in.
    #[inline(always)]
    fn shift(&self, low: &mut [u64; N], top: u128) -> u128 {
        let factor = low[0].wrapping_mul(self.cancelling);
        let top = top + u128::from(add_multiple(low, &self.prime, factor));
        *low = std::array::from_fn(|at| if at + 1 < N { low[at + 1] } else { top as u64 });
        top >> 64
    }

    /// a·b/R.
    #[inline(never)]
    fn product(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (mut low, mut top) = ([0; N], 0);
        for &word in b {
            top += u128::from(add_multiple(&mut low, a, word));
            top = self.shift(&mut low, top);
        }
        self.least((low, top != 0))
    }

    fn residue(&self, a: &GeneralElement) -> BigUint {
        words::number(&self.product(&a.array(), &std::array::from_fn(|at| u64::from(at == 0))))
    }

    fn stored(&self, residue: &BigUint) -> GeneralElement {
        GeneralElement::from_words(&self.product(&to_array(residue), &self.square))
    }
}

impl<const N: usize> Arithmetic for Montgomery<N> {
    fn integer(&self, value: &BigInt) -> GeneralElement {
        self.stored(value.mod_floor(&self.modulus).magnitude())
    }

    fn add(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        GeneralElement::from_words(&self.least(add(a.array(), &b.array())))
    }

    fn neg(&self, a: &GeneralElement) -> GeneralElement {
        GeneralElement::from_words(&self.least(subtract(self.prime, &a.array())))
    }

    fn mul(&self, a: &GeneralElement, b: &GeneralElement) -> GeneralElement {
        GeneralElement::from_words(&self.product(&a.array(), &b.array()))
    }

    fn inv(&self, a: &GeneralElement) -> Option<GeneralElement> {
        Some(self.stored(&self.residue(a).modinv(self.modulus.magnitude())?))
    }

    fn cost(&self, _: &GeneralElement) -> u64 {
        (15 + 2 * N * N) as u64
    }

    /// The products are added in full, and reduced once.
    fn sum_of_products(&self, pairs: Pairs) -> GeneralElement {
        // `carries[i]` is what left the N words from `sum[i]` on.
        let (mut sum, mut carries) = ([[0; N]; 2], [0u128; N]);
        for (a, b) in pairs {
            let a = a.array::<N>();
            for (at, word) in b.array::<N>().into_iter().enumerate() {
                carries[at] += u128::from(add_multiple(&mut sum.as_flattened_mut()[at..], &a, word));
            }
        }
        let ([mut low, high], mut top) = (sum, 0);
        for (word, carry) in high.into_iter().zip(carries) {
            top = self.shift(&mut low, top + carry + u128::from(word));
        }
        // Up to 2^64 times p is left, so one more word must go.
        top = self.shift(&mut low, top);
        GeneralElement::from_words(&self.product(&self.least((low, top != 0)), &self.radix))
    }

    fn coordinates(&self, a: &GeneralElement) -> Vec<BigInt> {
        vec![self.residue(a).into()]
    }

    fn holds(&self, a: &GeneralElement) -> bool {
        *a == GeneralElement::from_words(&a.array::<N>()) && subtract(a.array(), &self.prime).1
    }

    fn random(&self, words: &mut dyn FnMut() -> u64) -> Option<GeneralElement> {
        let bits = self.modulus.bits();
        let mask = |at: usize| ((1u128 << bits.saturating_sub(64 * at as u64).min(64)) - 1) as u64;
        let candidates = std::iter::repeat_with(|| std::array::from_fn(|at| words() & mask(at)));
        let mut residues = candidates.filter(|&candidate| subtract(candidate, &self.prime).1);
        residues.next().map(|residue| GeneralElement::from_words(&residue))
    }

    fn storage(&self) -> Storage {
        Storage::Montgomery { words: N }
    }
}
