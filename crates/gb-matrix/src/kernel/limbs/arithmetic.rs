//! Eight numbers of L limbs, and Montgomery's reduction of their products by R = 2^(52·(L + 1)).
//!
//! R has a limb more than the prime p, so even a sum of very many products comes out under 2p.
//!
//! These are loops over indices, since closures would not inherit the instruction set.
#![allow(clippy::needless_range_loop)]

use super::operations::{LANES, LimbOperations, MASK};

/// Limb by limb, the lowest first.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(crate) struct Numbers<const L: usize>(pub(super) [[u64; LANES]; L]);

/// Twice as many limbs, each with 12 bits to spare for carries.
pub(super) type Sums<const L: usize> = [Numbers<L>; 2];

impl<const L: usize> Numbers<L> {
    pub(super) const ZERO: Self = Self([[0; LANES]; L]);

    #[inline(always)]
    pub(super) fn lane(&self, lane: usize) -> [u64; L] {
        std::array::from_fn(|limb| self.0[limb][lane])
    }

    /// For each lane, a word that is zero if the number is.
    #[inline(always)]
    pub(super) fn union(&self) -> [u64; LANES] {
        self.0.iter().fold([0; LANES], |union, limbs| std::array::from_fn(|lane| union[lane] | limbs[lane]))
    }
}

#[derive(Clone)]
pub(super) struct Modulus<const L: usize> {
    pub(super) prime: [u64; L],
    /// −1/p modulo 2^52.
    pub(super) cancelling: u64,
}

/// A sum of up to a few hundred products. The two halves of each are apart, so that fewer wait on each other.
pub(super) struct Products<S: LimbOperations, const L: usize> {
    simd: S,
    low: [[S::Value; L]; 2],
    high: [[S::Value; L]; 2],
}

impl<S: LimbOperations, const L: usize> Products<S, L> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self { simd, low: [[simd.splat(0); L]; 2], high: [[simd.splat(0); L]; 2] }
    }

    /// Adds `scalar * numbers`, of which the limbs from `used` on are zero.
    #[inline(always)]
    pub(super) fn add(&mut self, scalar: [u64; L], numbers: &Numbers<L>, used: usize) {
        let (simd, low, high) = (self.simd, self.low.as_flattened_mut(), self.high.as_flattened_mut());
        for i in 0..used {
            for j in 0..used {
                let (a, b) = (simd.splat(scalar[i]), simd.load(&numbers.0[j]));
                low[i + j] = simd.add_low(low[i + j], a, b);
                high[i + j + 1] = simd.add_high(high[i + j + 1], a, b);
            }
        }
    }

    /// Adds these to `sums`, whose carries first move up one limb.
    #[inline(always)]
    pub(super) fn add_to(&self, sums: &mut Sums<L>) {
        let (simd, mut carry) = (self.simd, self.simd.splat(0));
        for half in 0..2 {
            for limb in 0..L {
                let old = simd.load(&sums[half].0[limb]);
                let kept = if (half, limb) == (1, L - 1) { old } else { simd.and(old, simd.splat(MASK)) };
                let new = simd.add(self.low[half][limb], self.high[half][limb]);
                sums[half].0[limb] = simd.store(simd.add(simd.add(kept, carry), new));
                carry = simd.carry(old);
            }
        }
    }
}

impl<const L: usize> Modulus<L> {
    /// The residue of `sums` / R.
    #[inline(always)]
    pub(super) fn reduce<S: LimbOperations>(&self, simd: S, sums: &Sums<L>) -> Numbers<L> {
        // A window of L limbs moves up, as multiples of p clear its lowest.
        let mut window = [simd.splat(0); L];
        for limb in 0..L {
            window[limb] = simd.load(&sums[0].0[limb]);
        }
        for step in 0..=L {
            let factor = simd.add_low(simd.splat(0), window[0], simd.splat(self.cancelling));
            for limb in 0..L {
                window[limb] = simd.add_low(window[limb], factor, simd.splat(self.prime[limb]));
            }
            let carry = simd.carry(window[0]);
            for limb in 0..L {
                let next = if limb + 1 < L {
                    window[limb + 1]
                } else {
                    simd.load(sums[1].0.get(step).unwrap_or(&[0; LANES]))
                };
                window[limb] = simd.add_high(next, factor, simd.splat(self.prime[limb]));
            }
            window[0] = simd.add(window[0], carry);
        }
        self.least(simd, window)
    }

    #[inline(always)]
    pub(super) fn sum<S: LimbOperations>(&self, simd: S, a: &Numbers<L>, b: &Numbers<L>) -> Numbers<L> {
        let mut sum = [simd.splat(0); L];
        for limb in 0..L {
            sum[limb] = simd.add(simd.load(&a.0[limb]), simd.load(&b.0[limb]));
        }
        self.least(simd, sum)
    }

    /// The residue, in clean limbs, of a number under 2p.
    #[inline(always)]
    fn least<S: LimbOperations>(&self, simd: S, mut number: [S::Value; L]) -> Numbers<L> {
        let (mut carry, mut borrow, mut less) = (simd.splat(0), simd.splat(0), number);
        for limb in 0..L {
            let sum = simd.add(number[limb], carry);
            (number[limb], carry) = (simd.and(sum, simd.splat(MASK)), simd.carry(sum));
            let difference = simd.add(simd.sub(number[limb], simd.splat(self.prime[limb])), borrow);
            (less[limb], borrow) = (simd.and(difference, simd.splat(MASK)), simd.carry(difference));
        }
        // The last borrow is all ones where the number was under p.
        let mut result = Numbers::ZERO;
        for limb in 0..L {
            let correction = simd.and(simd.sub(number[limb], less[limb]), borrow);
            result.0[limb] = simd.store(simd.add(less[limb], correction));
        }
        result
    }
}
