use num_bigint::{BigInt, BigUint, Sign};

use super::Real;

/// The words of a mantissa. Each further length would compile the whole solver once more.
const N: usize = 4;

/// A float of 256 bits that truncates and never allocates: `±0.words * 2^exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Fixed {
    /// The most significant first, with its top bit set unless the number is zero.
    words: [u64; N],
    exponent: i32,
    negative: bool,
}

/// The word that begins `shift` bits into `high`, for a shift of at most 64.
#[inline(always)]
fn window(high: u64, low: u64, shift: u32) -> u64 {
    ((u128::from(high) << 64 | u128::from(low)) << shift >> 64) as u64
}

#[inline(always)]
fn shifted_right(mut words: [u64; N], mut shift: u32) -> [u64; N] {
    while shift >= 64 {
        words = std::array::from_fn(|i| if i == 0 { 0 } else { words[i - 1] });
        shift -= 64;
    }
    std::array::from_fn(|i| {
        let high = if i == 0 { 0 } else { words[i - 1] };
        ((u128::from(high) << 64 | u128::from(words[i])) >> (shift & 63)) as u64
    })
}

impl Fixed {
    pub const BITS: u64 = 64 * N as u64;

    #[inline(always)]
    fn normalised(mut self) -> Self {
        while self.words[0] == 0 {
            if self.words == [0; N] {
                return Self::default();
            }
            self.words.rotate_left(1);
            self.exponent = self.exponent.saturating_sub(64);
        }
        let (words, shift) = (self.words, self.words[0].leading_zeros() & 63);
        Self {
            words: std::array::from_fn(|i| window(words[i], if i + 1 < N { words[i + 1] } else { 0 }, shift)),
            exponent: self.exponent.saturating_sub(shift as i32),
            ..self
        }
    }
}

impl Real for Fixed {
    fn from_dyadic(mantissa: &BigInt, exponent: i64, _: u64) -> Self {
        if mantissa.sign() == Sign::NoSign {
            return Self::default();
        }
        let excess = mantissa.bits() as i64 - 64 * N as i64;
        let cut = mantissa.magnitude() << (-excess).max(0) >> excess.max(0);
        let mut words = [0; N];
        words.iter_mut().rev().zip(cut.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
        let fraction = Self { words, exponent: 0, negative: mantissa.sign() == Sign::Minus };
        fraction.scaled(exponent + mantissa.bits() as i64)
    }

    fn dyadic(&self) -> (BigInt, i64) {
        let digits = self.words.iter().rev().flat_map(|&word| [word as u32, (word >> 32) as u32]);
        let sign = if self.negative { Sign::Minus } else { Sign::Plus };
        (BigInt::from_biguint(sign, BigUint::new(digits.collect())), i64::from(self.exponent) - 64 * N as i64)
    }

    #[inline]
    fn estimate(&self) -> (f64, i64) {
        let top = self.words[0] as f64;
        (if self.negative { -top } else { top }, i64::from(self.exponent) - 64)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.words[0] == 0
    }

    #[inline]
    fn scaled(&self, exponent: i64) -> Self {
        let exponent = (i64::from(self.exponent) + exponent).clamp(i32::MIN.into(), i32::MAX.into());
        Self { exponent: exponent as i32, ..*self }
    }

    #[inline]
    fn neg(&self) -> Self {
        Self { negative: !self.negative, ..*self }
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { *other } else { *self };
        }
        let (large, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let gap = large.exponent.abs_diff(small.exponent);
        if gap >= 64 * N as u32 {
            return *large;
        }
        // Giving up one bit leaves room for the carry, and two's complement serves both signs
        // without a branch that could not be predicted.
        let (mut words, addend) = (shifted_right(large.words, 1), shifted_right(small.words, gap + 1));
        let opposite = large.negative != small.negative;
        let mut carry = u128::from(opposite);
        for i in (0..N).rev() {
            carry += u128::from(words[i]) + u128::from(addend[i] ^ u64::from(opposite).wrapping_neg());
            (words[i], carry) = (carry as u64, carry >> 64);
        }
        let borrowed = opposite & (carry == 0);
        if borrowed {
            carry = 1;
            for word in words.iter_mut().rev() {
                carry += u128::from(!*word);
                (*word, carry) = (carry as u64, carry >> 64);
            }
        }
        Self { words, exponent: large.exponent.saturating_add(1), negative: large.negative != borrowed }
            .normalised()
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        // The upper half of the schoolbook product; what is left out is under 2N units of the last word.
        let mut words = [0; N];
        for i in (0..N).rev() {
            let factor = u128::from(self.words[i]);
            let mut carry = (factor * u128::from(other.words[N - 1 - i])) >> 64;
            for j in (0..N - 1 - i).rev() {
                carry += factor * u128::from(other.words[j]) + u128::from(words[i + j + 1]);
                (words[i + j + 1], carry) = (carry as u64, carry >> 64);
            }
            words[i] = carry as u64;
        }
        let exponent = self.exponent.saturating_add(other.exponent);
        Self { words, exponent, negative: self.negative != other.negative }.normalised()
    }

    fn recip(&self) -> Self {
        let from_top = |top: u64, exponent| {
            let words = std::array::from_fn(|i| if i == 0 { top } else { 0 });
            Self { words, exponent, negative: false }.normalised()
        };
        let fraction = Self { exponent: 0, negative: false, ..*self };
        let (one, mut inverse) =
            (from_top(1, 64), from_top(((1 << 126) / u128::from(self.words[0] | 1)) as u64, 2));
        // Each of Newton's steps doubles the 61 bits that the division gave.
        for _ in 0..=N.ilog2() {
            inverse = inverse.add(&inverse.mul(&one.add(&fraction.mul(&inverse).neg())));
        }
        Self { negative: self.negative, ..inverse.scaled(-i64::from(self.exponent)) }
    }
}
