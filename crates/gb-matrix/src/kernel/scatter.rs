//! The kernel of streaming: a monomial and its coefficients in twelve rows make one cache line.

use super::operations::{Register, Simd};
use super::sums::each_lane;

pub(crate) const STREAM_LANES: usize = 12;

/// One residue for each row, from 0 up to the prime.
pub(crate) type StreamValues = [i32; STREAM_LANES];

/// The values, and in the last four lanes the key.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct StreamTerm(Register);

impl StreamTerm {
    #[inline(always)]
    pub(crate) fn zero(key: [u64; 2]) -> Self {
        let halves = [key[0], key[0] >> 32, key[1], key[1] >> 32];
        Self(each_lane(|lane| if lane < STREAM_LANES { 0 } else { halves[lane - STREAM_LANES] as i32 }))
    }

    #[inline(always)]
    pub(crate) fn key(&self) -> [u64; 2] {
        let word = |lane: usize| u64::from(self.0[lane] as u32) | u64::from(self.0[lane + 1] as u32) << 32;
        [word(STREAM_LANES), word(STREAM_LANES + 2)]
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> &StreamValues {
        self.0.first_chunk().expect("a register has more lanes")
    }
}

/// A factor f for each row, made ready for Shoup's multiplication: with s a little under f · 2^32 / p,
/// the high half of c · s is the quotient of c · f by p, or one less.
///
/// In the lanes of the key the factor and the prime are zero, which leaves them as they are.
pub(crate) struct StreamFactor<S: Simd> {
    simd: S,
    factor: S::Value,
    scaled: [S::Value; 2],
    minus_prime: S::Value,
}

impl<S: Simd> StreamFactor<S> {
    /// The negative of `values`, for an odd prime below 2^31.
    #[inline(always)]
    pub(crate) fn negated(simd: S, prime: i32, values: &StreamValues) -> Self {
        /// Adding this leaves the nearest integer in the low bits.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let value = |lane: usize| values.get(lane).copied().unwrap_or(0);
        let factor = each_lane(|lane| (-i32::from(value(lane) > prime / 2) & prime) - value(lane));
        let scale = 4_294_967_296.0 / f64::from(prime);
        let scaled =
            simd.load(&each_lane(|lane| (f64::from(factor[lane]) * scale - 0.51 + ROUNDER).to_bits() as i32));
        let minus_prime = simd.load(&each_lane(|lane| if lane < STREAM_LANES { -prime } else { 0 }));
        Self { simd, factor: simd.load(&factor), scaled: [scaled, simd.high32(scaled)], minus_prime }
    }

    /// `term += entry * self`.
    #[inline(always)]
    pub(crate) fn add_to(&self, term: &mut StreamTerm, entry: u32) {
        let Self { simd, factor, scaled: [even, odd], minus_prime } = *self;
        let entry = simd.splat(entry as i32);
        let quotient = simd.blend32(simd.high32(simd.mul32(entry, even)), simd.mul32(entry, odd));
        let product =
            simd.add32(simd.wrapping_mul32(entry, factor), simd.wrapping_mul32(quotient, minus_prime));
        let sum = simd.add32(simd.load(&term.0), simd.min32(product, simd.add32(product, minus_prime)));
        term.0 = simd.store(simd.min32(sum, simd.add32(sum, minus_prime)));
    }
}
