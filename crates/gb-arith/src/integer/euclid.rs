//! Euclid's algorithm on long numbers, a word of quotients at a time (Lehmer).

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::words::{bits, number, trim};

/// The leading bits that decide a leap of Lehmer's: as many as leave the cofactors in a signed word.
const LEAP: u64 = 62;
/// With these the quotients of one leap multiply to under 2^30, so it never passes a huge quotient.
const CAREFUL_LEAP: u64 = 60;
/// A shorter margin could be passed in one leap.
const LEAST_MARGIN: u64 = 32;

/// Little-endian words, with no zero at the top.
type Words = Vec<u64>;

fn shifted(words: &[u64], shift: u64) -> i64 {
    let word = |index: u64| u128::from(words.get(index as usize).copied().unwrap_or(0));
    ((word(shift / 64 + 1) << 64 | word(shift / 64)) >> (shift % 64)) as i64
}

/// Replaces `(x, y)` by `(ax + by, cx + dy)`, neither of which is negative.
fn transform(x: &mut Words, y: &mut Words, [a, b, c, d]: [i64; 4]) {
    let length = x.len().max(y.len()) + 1;
    x.resize(length, 0);
    y.resize(length, 0);
    let (mut first, mut second) = (0i128, 0i128);
    for (x, y) in x.iter_mut().zip(y.iter_mut()) {
        first += i128::from(a) * i128::from(*x) + i128::from(b) * i128::from(*y);
        second += i128::from(c) * i128::from(*x) + i128::from(d) * i128::from(*y);
        (*x, *y) = (first as u64, second as u64);
        first >>= 64;
        second >>= 64;
    }
    trim(x);
    trim(y);
}

/// Two successive remainders, and the magnitudes of their cofactors if those are wanted.
struct EuclidPair {
    larger: Words,
    smaller: Words,
    cofactors: Option<(Words, Words)>,
    /// The sign of the cofactor of `smaller`.
    negative: bool,
}

impl EuclidPair {
    /// Takes as many steps as the top `width` bits decide, or else one long division.
    fn advance(&mut self, width: u64) {
        let shift = bits(&self.larger).saturating_sub(width);
        let (mut x, mut y) = (shifted(&self.larger, shift), shifted(&self.smaller, shift));
        let [mut a, mut b, mut c, mut d] = [1i64, 0, 0, 1];
        while y > 0 {
            let (quotient, rest) = (x / y, x % y);
            let (next_c, next_d) = (a - quotient * c, b - quotient * d);
            // Jebelean's condition: the bits cut off cannot change this quotient.
            if rest < next_d.abs() || y - rest < (next_d - d).abs() {
                break;
            }
            [a, b, c, d, x, y] = [c, d, next_c, next_d, y, rest];
            self.negative = !self.negative;
        }
        if b == 0 {
            return self.divide();
        }
        transform(&mut self.larger, &mut self.smaller, [a, b, c, d]);
        if let Some((previous, current)) = &mut self.cofactors {
            transform(previous, current, [a, b, c, d].map(i64::abs));
        }
    }

    fn divide(&mut self) {
        let (quotient, rest) = number(&self.larger).div_rem(&number(&self.smaller));
        self.larger = std::mem::replace(&mut self.smaller, rest.to_u64_digits());
        if let Some((previous, current)) = &mut self.cofactors {
            let next = number(previous) + quotient * number(current);
            *previous = std::mem::replace(current, next.to_u64_digits());
        }
        self.negative = !self.negative;
    }
}

/// The greatest common divisor, many times faster on long numbers than `num-bigint`'s.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (mut larger, smaller) = if a < b { (b, a) } else { (a, b) };
    let last;
    let word = if let Ok(word) = u64::try_from(smaller) {
        word
    } else {
        let mut pair = EuclidPair {
            larger: larger.to_u64_digits(),
            smaller: smaller.to_u64_digits(),
            cofactors: None,
            negative: false,
        };
        while pair.smaller.len() > 1 {
            pair.advance(LEAP);
        }
        last = number(&pair.larger);
        larger = &last;
        pair.smaller.first().copied().unwrap_or(0)
    };
    match word {
        0 => larger.clone(),
        1 => BigUint::one(),
        _ => word.gcd(&(larger % word).iter_u64_digits().next().unwrap_or(0)).into(),
    }
}

/// Rational reconstruction: the numerator and denominator, in lowest terms, of a fraction congruent
/// to `residue` whose two parts together are at least `margin` bits shorter than `modulus`.
///
/// The parts may be of any lengths: the fraction shows as a huge quotient in Euclid's algorithm
/// (Monagan, *Maximal Quotient Rational Reconstruction*). A margin under 32 is raised to 32. A random
/// residue yields a fraction with a chance of about `modulus.bits() / 2^margin`.
///
/// If the residue is wrong modulo a small part of the modulus, the fraction is found all the same,
/// and is congruent to it modulo the rest.
pub fn reconstruct(residue: &BigUint, modulus: &BigUint, margin: u64) -> Option<(BigInt, BigUint)> {
    let room = modulus.bits().checked_sub(margin.max(LEAST_MARGIN))?;
    let residue = residue % modulus;
    if residue.is_zero() {
        return Some((BigInt::zero(), BigUint::one()));
    }
    let mut pair = EuclidPair {
        larger: modulus.to_u64_digits(),
        smaller: residue.to_u64_digits(),
        cofactors: Some((vec![], vec![1])),
        negative: false,
    };
    loop {
        let (_, cofactor) = pair.cofactors.as_ref()?;
        if bits(&pair.smaller) + bits(cofactor) <= room {
            let (numerator, denominator) = (number(&pair.smaller), number(cofactor));
            let sign = if pair.negative { Sign::Minus } else { Sign::Plus };
            let common = gcd(&numerator, &denominator);
            return Some((BigInt::from_biguint(sign, numerator / &common), denominator / common));
        }
        if pair.smaller.is_empty() {
            return None;
        }
        pair.advance(CAREFUL_LEAP);
    }
}
