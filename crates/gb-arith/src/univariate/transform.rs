//! Products of polynomials with integer coefficients, by number-theoretic transforms modulo several primes
//! (Pollard, "The fast Fourier transform in a finite field").

use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::BigInt;

use crate::integer::words;
use crate::{Field, PrimeField};

/// Each prime has this many bits and one more, so that four times it fits a word.
const BITS: u64 = 61;
/// Each has roots of unity of this order's power of two.
const TWOS: u32 = 32;
/// Enough for sums of products of two numbers of 1,024 bits.
const MOST_PRIMES: usize = 35;

/// Residues are multiplied by Montgomery's method, and are left under 2p or 4p between the steps (Harvey).
struct TransformPrime {
    field: PrimeField,
    p: u64,
    /// 1/p modulo 2^64.
    inverse: u64,
    /// 2^64 modulo p.
    radix: u64,
    root: u64,
}

fn primes() -> &'static [TransformPrime] {
    static PRIMES: OnceLock<Vec<TransformPrime>> = OnceLock::new();
    let candidates = (1..1u64 << (BITS as u32 + 1 - TWOS)).rev().map(|factor| factor << TWOS | 1);
    PRIMES.get_or_init(|| candidates.filter_map(TransformPrime::new).take(MOST_PRIMES).collect())
}

fn below(value: u64, bound: u64) -> u64 {
    value.min(value.wrapping_sub(bound))
}

/// Combines the two halves of each block.
fn pass(values: &mut [u64], half: usize, twiddles: &[u64], butterfly: impl Fn(u64, u64, u64) -> (u64, u64)) {
    // Blocks of one or two pairs would spend their time on starting the inner loop.
    if half == 1 {
        values
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(twiddles)
            .for_each(|([x, y], &w)| (*x, *y) = butterfly(*x, *y, w));
    } else if half == 2 {
        for ([a, b, c, d], &w) in values.as_chunks_mut().0.iter_mut().zip(twiddles) {
            ((*a, *c), (*b, *d)) = (butterfly(*a, *c, w), butterfly(*b, *d, w));
        }
    } else {
        for (block, &w) in values.chunks_exact_mut(2 * half).zip(twiddles) {
            let (lower, upper) = block.split_at_mut(half);
            lower.iter_mut().zip(upper).for_each(|(x, y)| (*x, *y) = butterfly(*x, *y, w));
        }
    }
}

impl TransformPrime {
    fn new(p: u64) -> Option<Self> {
        let field = PrimeField::new(p).ok()?;
        let root = field.pow(&(2..p).find(|x| field.pow(x, p / 2) != 1)?, p >> TWOS);
        Some(Self { field, p, inverse: words::inverse(p), radix: field.reduce(u64::MAX) + 1, root })
    }

    /// a·b / 2^64, under 2p, for a·b under 2^64·p.
    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        // This keeps the loops scalar. Vectors without a long product take twice the time.
        std::hint::black_box(());
        let high = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
        high(a, b) + self.p - high(a.wrapping_mul(b.wrapping_mul(self.inverse)), self.p)
    }

    /// The powers of `root` in bit-reversed order, times 2^64. Each serves one block of a pass.
    fn twiddles(&self, root: u64, size: usize) -> Vec<u64> {
        let mut twiddles = vec![self.radix];
        while twiddles.len() < size / 2 {
            let step = self
                .field
                .mul(&self.field.pow(&root, (1 << (TWOS - 2)) / twiddles.len() as u64), &self.radix);
            twiddles.extend_from_within(..);
            let half = twiddles.len() / 2;
            twiddles[half..]
                .iter_mut()
                .for_each(|twiddle| *twiddle = below(self.product(*twiddle, step), self.p));
        }
        twiddles
    }

    /// The values at the roots of unity, under 4p, of coefficients of `width` words each.
    fn forward(&self, coefficients: &[u64], width: usize, size: usize, twiddles: &[u64]) -> Vec<u64> {
        let (twice, mut values) = (2 * self.p, vec![0; size]);
        let powers =
            std::iter::successors(Some(self.radix), |power| Some(self.field.mul(power, &self.radix)));
        let powers: Vec<_> = powers.take(width).collect();
        for (value, words) in values.iter_mut().zip(coefficients.chunks(width)) {
            *value = words
                .iter()
                .zip(&powers)
                .fold(0, |sum, (&word, &power)| below(sum + self.product(word, power), twice));
        }
        let butterfly = |x, y, twiddle| {
            let (kept, turned) = (below(x, twice), self.product(y, twiddle));
            (kept + turned, kept + twice - turned)
        };
        (0..size.ilog2()).rev().for_each(|level| pass(&mut values, 1 << level, twiddles, butterfly));
        values
    }

    /// The way back, times the size, from values under 2p.
    fn backward(&self, values: &mut [u64]) {
        let (twice, twiddles) =
            (2 * self.p, self.twiddles(self.field.inv(&self.root).unwrap_or(0), values.len()));
        let butterfly = |x, y, twiddle| (below(x + y, twice), self.product(x + twice - y, twiddle));
        (0..values.len().ilog2()).for_each(|level| pass(values, 1 << level, &twiddles, butterfly));
    }

    /// a·b modulo x^size − 1, times `scale`.
    fn cyclic(&self, [a, b]: [&[u64]; 2], width: usize, size: usize, scale: u64) -> Vec<u64> {
        let (field, twice, twiddles) = (&self.field, 2 * self.p, self.twiddles(self.root, size));
        let mut values = self.forward(a, width, size, &twiddles);
        let others = if a == b { values.clone() } else { self.forward(b, width, size, &twiddles) };
        // Each of the two products divides by 2^64.
        let scale = field
            .mul(&field.mul(&scale, &field.pow(&self.radix, 2)), &field.inv(&(size as u64)).unwrap_or(0));
        for (x, y) in values.iter_mut().zip(others) {
            *x = self.product(self.product(below(*x, twice), below(y, twice)), scale);
        }
        self.backward(&mut values);
        values
    }
}

/// Coefficients of a product, each as the sum of some words times fixed integers.
pub(crate) struct Convolution {
    pub(crate) weights: Vec<BigInt>,
    /// For each coefficient, a word for each weight.
    pub(crate) digits: Vec<u64>,
}

/// The `wanted` coefficients of a product. Those of the factors have `bits` bits, in `width` words each.
///
/// With M the product of the primes m, a coefficient is Σ y·M/m − k·M, where y is its residue over M/m.
/// It is far less than M, so k is the integer nearest to Σ y/m.
pub(crate) fn convolution(
    factors: [&[u64]; 2],
    width: usize,
    bits: u64,
    wanted: Range<usize>,
) -> Convolution {
    let [a, b] = factors.map(|factor| factor.len() / width);
    let primes = &primes()[..(2 * bits + u64::from(a.min(b).ilog2()) + 3).div_ceil(BITS) as usize];
    // What wraps around may land on coefficients that are not wanted.
    let size = (a + b - 1 - wanted.start).max(wanted.end).max(a).max(b).next_power_of_two();
    let whole: BigInt = primes.iter().map(|prime| BigInt::from(prime.p)).product();
    let weights: Vec<_> = primes.iter().map(|prime| &whole / prime.p).chain([-&whole]).collect();
    let (mut digits, mut wraps) = (vec![0; wanted.len() * weights.len()], vec![0.5; wanted.len()]);
    for (at, prime) in primes.iter().enumerate() {
        let scale = prime.field.inv(&prime.field.integer(&weights[at])).unwrap_or(0);
        let (residues, reciprocal) = (prime.cyclic(factors, width, size, scale), 1.0 / prime.p as f64);
        for ((digits, wraps), &residue) in
            digits.chunks_mut(weights.len()).zip(&mut wraps).zip(&residues[wanted.clone()])
        {
            digits[at] = residue;
            *wraps += residue as f64 * reciprocal;
        }
    }
    digits
        .chunks_mut(weights.len())
        .zip(wraps)
        .for_each(|(digits, wraps)| digits[primes.len()] = wraps as u64);
    Convolution { weights, digits }
}
