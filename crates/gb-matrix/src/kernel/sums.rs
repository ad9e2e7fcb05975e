//! The two ways of summing products of residues with no reduction between them.
//! Residues are centred: for a prime p they lie within h = (p − 1) / 2 of zero.

use super::operations::{Register, Simd};

pub(crate) const LANES: usize = 16;

/// Adding this leaves the nearest integer in the low bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) type Vector = [i32; LANES];

/// Unlike `array::from_fn` this is sure to be inlined, and so to get its caller's instructions.
#[inline(always)]
pub(super) fn each_lane<T: Copy + Default>(value: impl Fn(usize) -> T) -> [T; LANES] {
    let mut values = [T::default(); LANES];
    for (lane, place) in values.iter_mut().enumerate() {
        *place = value(lane);
    }
    values
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Registers(pub(super) [Register; 2]);

#[inline(always)]
pub(super) fn centred(value: u64, prime: i32) -> i32 {
    if value as i32 > prime / 2 { value as i32 - prime } else { value as i32 }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, Registers([a, b]): &Registers) -> [S::Value; 2] {
    [simd.load(a), simd.load(b)]
}

#[inline(always)]
pub(super) fn is_blank<S: Simd>(simd: S, cell: &Registers) -> bool {
    let [first, second] = load(simd, cell);
    simd.occupied32(simd.or(first, second)) == 0
}

/// The centred residues of numbers that are known modulo 2^32, and roughly after division by the primes.
#[inline(always)]
pub(super) fn centred_residues(primes: &Vector, quotients: [f64; LANES], wrapped: Vector) -> Vector {
    // Quotients are under 2^34, and right to 2^-14, so the nearest integer is off by at most one, and only near a half.
    let mut residues = wrapped;
    for ((residue, &quotient), &prime) in residues.iter_mut().zip(&quotients).zip(primes) {
        let (near, half) =
            (residue.wrapping_sub(((quotient + ROUNDER).to_bits() as i32).wrapping_mul(prime)), prime >> 1);
        *residue = near - (-i32::from(near > half) & prime) + (-i32::from(near < -half) & prime);
    }
    residues
}

pub(super) trait Summation: Clone + Send + Sync + 'static {
    type Word: Copy + Default + PartialEq + Into<i32> + Send + Sync;
    /// The rows that one step of the kernel takes.
    const ROWS: usize;
    const HEADROOM: usize;
    /// Whether each register of a cell holds half of the lanes.
    const HAS_HALVES: bool;
    /// The names in portable code, AVX2 and AVX-512.
    const NAMES: [&str; 3];

    fn word(residue: i32) -> Self::Word;
    /// The steps that a folded cell can take, given h and `carry`, 2^32 as a centred residue.
    fn steps_between_folds(half: i64, carry: i64) -> usize;
    /// The negated factors of one step's rows, laid out for `step`.
    fn operand<S: Simd>(simd: S, first: &Vector, second: &Vector) -> Registers;
    /// The row itself, if it needs no packing.
    fn ready(row: &[Self::Word]) -> Option<&[i32]>;
    /// One column's coefficients of one step's rows.
    fn pack(first: Self::Word, second: Self::Word) -> i32;
    fn step<S: Simd>(simd: S, sums: &mut [S::Value; 2], packed: S::Value, operand: &[S::Value; 2]);
    fn fold<S: Simd>(simd: S, sum: S::Value, carry: S::Value) -> S::Value;
    /// Each lane's sum, roughly, and exactly modulo 2^32.
    fn totals<S: Simd>(simd: S, cell: &Registers) -> ([f64; LANES], Vector);
}

/// Primes below 2^16: one instruction multiplies two rows into each lane.
///
/// Two products sum to under 2^31. A lane keeps the sum of those pairs modulo 2^32, and the sum of
/// their high halves; the two determine the total for up to 2^16 pairs.
#[derive(Clone)]
pub(super) struct Sums16;

impl Summation for Sums16 {
    type Word = i16;
    const ROWS: usize = 2;
    const HEADROOM: usize = 60_000;
    const HAS_HALVES: bool = false;
    const NAMES: [&str; 3] = ["portable-16", "avx2-16", "avx512-16"];

    #[inline(always)]
    fn word(residue: i32) -> i16 {
        residue as i16
    }

    fn steps_between_folds(_: i64, _: i64) -> usize {
        Self::HEADROOM
    }

    #[inline(always)]
    fn operand<S: Simd>(_: S, first: &Vector, second: &Vector) -> Registers {
        Registers([each_lane(|i| Self::pack(-first[i] as i16, -second[i] as i16)), [0; LANES]])
    }

    #[inline(always)]
    fn ready(_: &[i16]) -> Option<&[i32]> {
        None
    }

    #[inline(always)]
    fn pack(first: i16, second: i16) -> i32 {
        i32::from(second) << 16 | i32::from(first as u16)
    }

    #[inline(always)]
    fn step<S: Simd>(simd: S, sums: &mut [S::Value; 2], packed: S::Value, operand: &[S::Value; 2]) {
        let pairs = simd.dot16(packed, operand[0]);
        *sums = [simd.add32(sums[0], pairs), simd.add32(sums[1], simd.high16(pairs))];
    }

    #[inline(always)]
    fn fold<S: Simd>(_: S, sum: S::Value, _: S::Value) -> S::Value {
        sum
    }

    #[inline(always)]
    fn totals<S: Simd>(_: S, cell: &Registers) -> ([f64; LANES], Vector) {
        let (wrapped, highs) = cell.0.as_flattened().split_at(LANES);
        let total = |i: usize| {
            // The sum of the low halves is unsigned; the shift by 2^31 lets it convert as signed.
            let lows = wrapped[i].wrapping_sub(highs[i] << 16) ^ i32::MIN;
            f64::from(highs[i]) * 65536.0 + (f64::from(lows) + 2_147_483_648.0)
        };
        (each_lane(total), each_lane(|i| wrapped[i]))
    }
}

/// Primes below 2^31: 64-bit sums, folded every few steps by replacing 2^32 with its residue.
/// The first eight lanes are in the first register.
#[derive(Clone)]
pub(super) struct Sums31;

impl Summation for Sums31 {
    type Word = i32;
    const ROWS: usize = 1;
    const HEADROOM: usize = usize::MAX;
    const HAS_HALVES: bool = true;
    const NAMES: [&str; 3] = ["portable-31", "avx2-31", "avx512-31"];

    #[inline(always)]
    fn word(residue: i32) -> i32 {
        residue
    }

    fn steps_between_folds(half: i64, carry: i64) -> usize {
        let folded = (carry.abs() << 31) + (1 << 32);
        ((i64::MAX - folded) / (half * half)) as usize
    }

    #[inline(always)]
    fn operand<S: Simd>(simd: S, first: &Vector, _: &Vector) -> Registers {
        let eights = first.as_chunks().0;
        Registers([
            simd.store(simd.neg32(simd.widen(&eights[0]))),
            simd.store(simd.neg32(simd.widen(&eights[1]))),
        ])
    }

    #[inline(always)]
    fn ready(row: &[i32]) -> Option<&[i32]> {
        Some(row)
    }

    #[inline(always)]
    fn pack(first: i32, _: i32) -> i32 {
        first
    }

    #[inline(always)]
    fn step<S: Simd>(simd: S, sums: &mut [S::Value; 2], packed: S::Value, operand: &[S::Value; 2]) {
        for i in 0..2 {
            sums[i] = simd.add64(sums[i], simd.mul32(packed, operand[i]));
        }
    }

    #[inline(always)]
    fn fold<S: Simd>(simd: S, sum: S::Value, carry: S::Value) -> S::Value {
        simd.add64(simd.blend32(sum, simd.splat(0)), simd.mul32(simd.high32(sum), carry))
    }

    #[inline(always)]
    fn totals<S: Simd>(simd: S, cell: &Registers) -> ([f64; LANES], Vector) {
        let [lows, highs] = simd.unzip32(load(simd, cell));
        totals_of_halves(simd.store(lows), simd.store(highs))
    }
}

/// Sums of 64 bits, roughly and exactly modulo 2^32.
#[inline(always)]
pub(super) fn totals_of_halves(lows: Vector, highs: Vector) -> ([f64; LANES], Vector) {
    let highs: Vector = each_lane(|i| highs[i] - (lows[i] >> 31));
    (each_lane(|i| f64::from(highs[i]) * 4_294_967_296.0 + f64::from(lows[i])), lows)
}
