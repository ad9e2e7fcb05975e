//! The few operations on long numbers that each coefficient needs, with no allocation.
//! A number is its little-endian words, with no zero at the top.

use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;

use crate::{BigRational, Field, PrimeField};

/// The number with these words.
#[doc(hidden)]
pub fn number(words: &[u64]) -> BigUint {
    match *words {
        [] => BigUint::ZERO,
        [word] => word.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ => {
            let mut halves = SmallVec::<[_; 32]>::with_capacity(words.len());
            halves.extend(words.iter().map(|&word| [word as u32, (word >> 32) as u32]));
            BigUint::from_slice(halves.as_flattened())
        }
    }
}

/// A fraction in lowest terms.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct FractionWords<'a> {
    pub is_negative: bool,
    pub numerator: &'a [u64],
    pub denominator: &'a [u64],
}

impl FractionWords<'_> {
    pub const ONE: Self = Self { is_negative: false, numerator: &[1], denominator: &[1] };

    pub fn to_rational(self) -> BigRational {
        let sign = if self.is_negative { Sign::Minus } else { Sign::Plus };
        BigRational::new_raw(
            BigInt::from_biguint(sign, number(self.numerator)),
            number(self.denominator).into(),
        )
    }
}

pub(crate) fn trim(words: &mut Vec<u64>) {
    while words.pop_if(|top| *top == 0).is_some() {}
}

pub(crate) fn bits(words: &[u64]) -> u64 {
    words.last().map_or(0, |top| 64 * words.len() as u64 - u64::from(top.leading_zeros()))
}

/// `sum += factor * words`, dropping what does not fit in `sum`.
#[inline]
pub(crate) fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry = 0;
    for (sum, &word) in low.iter_mut().zip(words) {
        let total = u128::from(word) * u128::from(factor) + u128::from(*sum) + u128::from(carry);
        (*sum, carry) = (total as u64, (total >> 64) as u64);
    }
    for sum in high {
        let overflowed;
        (*sum, overflowed) = sum.overflowing_add(carry);
        carry = overflowed.into();
    }
}

/// The two's complement, in place.
pub(crate) fn negate(words: &mut [u64]) {
    let mut carry = true;
    words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
}

/// The number modulo a prime.
#[doc(hidden)]
pub fn residue(words: &[u64], field: &PrimeField) -> u64 {
    let radix = field.add(&field.reduce(u64::MAX), &1);
    words.iter().rev().fold(0, |rest, &word| {
        let mut sum = field.reduce(word);
        field.add_product(&mut sum, &rest, &radix);
        sum
    })
}

/// The inverse of an odd number modulo 2^64. Each of Newton's steps doubles the bits that are right.
#[doc(hidden)]
pub fn inverse(odd: u64) -> u64 {
    (0..4).fold(odd.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

/// One word of a division from the low end (Jebelean). Gives the quotient's word.
#[inline]
fn divide_word(word: u64, borrow: &mut u64, odd: u64, inverse: u64) -> u64 {
    let (rest, borrowed) = word.overflowing_sub(*borrow);
    let digit = rest.wrapping_mul(inverse);
    *borrow = ((u128::from(digit) * u128::from(odd)) >> 64) as u64 + u64::from(borrowed);
    digit
}

/// The number modulo `odd`, times a unit: it has the same factors in common with `odd`.
#[inline]
pub(crate) fn scaled_residue(words: &[u64], odd: u64, inverse: u64) -> u64 {
    let mut borrow = 0;
    words.iter().for_each(|&word| _ = divide_word(word, &mut borrow, odd, inverse));
    borrow
}

/// Divides by an odd divisor.
#[inline]
pub(crate) fn divide_exactly(words: &mut Vec<u64>, odd: u64, inverse: u64) {
    let mut borrow = 0;
    words.iter_mut().for_each(|word| *word = divide_word(*word, &mut borrow, odd, inverse));
    trim(words);
}

/// The number must not be zero.
pub(crate) fn trailing_zeros(words: &[u64]) -> usize {
    let index = words.iter().position(|&word| word != 0).unwrap_or(0);
    64 * index + words[index].trailing_zeros() as usize
}

pub(crate) fn shift_down(words: &mut Vec<u64>, shift: usize) {
    if shift > 0 {
        words.drain(..shift / 64);
        for index in 0..words.len() {
            let pair =
                u128::from(words.get(index + 1).copied().unwrap_or(0)) << 64 | u128::from(words[index]);
            words[index] = (pair >> (shift % 64)) as u64;
        }
        trim(words);
    }
}

/// A sum of products of words.
#[derive(Default)]
pub(crate) struct WideSum {
    low: u128,
    carries: u64,
}

impl WideSum {
    #[inline]
    pub(crate) fn add_product(&mut self, a: u64, b: u64) {
        let (next, carried) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        (self.low, self.carries) = (next, self.carries + u64::from(carried));
    }

    /// Takes off the lowest word.
    #[inline]
    pub(crate) fn shift(&mut self) -> u64 {
        let word = self.low as u64;
        (self.low, self.carries) = (self.low >> 64 | u128::from(self.carries) << 64, 0);
        word
    }
}

/// A number congruent modulo `odd` to the product of `factors` over a power of two (Montgomery).
///
/// Each step adds to product·factor the multiple of `odd` that clears its lowest words, a column at a time.
pub(crate) fn product_modulo<'a>(factors: impl Iterator<Item = &'a [u64]>, odd: &[u64]) -> BigUint {
    // Each factor adds at most `odd` to the product, which one more word absorbs.
    let (length, cancelling) = (odd.len() + 1, inverse(odd[0]).wrapping_neg());
    let modulus = Vec::from_iter(odd.iter().copied().chain([0]));
    let (mut product, mut next, mut multiples) = (vec![0; length], Vec::new(), Vec::new());
    product[0] = 1;
    for factor in factors {
        let mut sum = WideSum::default();
        multiples.clear();
        multiples.resize(factor.len(), 0);
        next.clear();
        for column in 0..factor.len() + length {
            let (start, end) = ((column + 1).saturating_sub(length), factor.len().min(column + 1));
            let places = column + 1 - end..column + 1 - start;
            let mut other = WideSum::default();
            let firsts = factor[start..end].iter().zip(product[places.clone()].iter().rev());
            for (first, second) in firsts.zip(multiples[start..end].iter().zip(modulus[places].iter().rev()))
            {
                sum.add_product(*first.0, *first.1);
                other.add_product(*second.0, *second.1);
            }
            let (low, carried) = sum.low.overflowing_add(other.low);
            (sum.low, sum.carries) = (low, sum.carries + other.carries + u64::from(carried));
            if let Some(multiple) = multiples.get_mut(column) {
                *multiple = (sum.low as u64).wrapping_mul(cancelling);
                sum.add_product(*multiple, odd[0]);
            }
            let word = sum.shift();
            next.extend((column >= factor.len()).then_some(word));
        }
        std::mem::swap(&mut product, &mut next);
    }
    number(&product)
}
