//! A *band* is the monomials whose keys begin with the same few exponents or degrees. The band of a product
//! follows from those of its factors, so a pass can finish one band before it touches the next.

use crate::symbolic::packed::PackedReducers;

/// One term in this many is noted, to see how large the bands are. Debug builds make smaller bands, so that
/// small tests reach that code.
pub(super) const SAMPLING: usize = if cfg!(debug_assertions) { 4 } else { 256 };
/// A band of this many samples, with its sums and slots, still fits the second-level cache.
const MOST_SAMPLES: usize = 36;

#[derive(Clone, Copy)]
pub(super) struct Bands {
    mask: u64,
    flips: u64,
}

impl Bands {
    /// The bands that the first `depth` parts of a key tell apart, as far as its first word has them.
    pub(super) fn new(reducers: &PackedReducers, depth: u32) -> Self {
        let mut guards = reducers.packing.guards[0];
        for _ in 0..depth.min(guards.count_ones()) {
            guards ^= 1 << guards.ilog2();
        }
        let mask = !u64::MAX.checked_shr(guards.leading_zeros()).unwrap_or(0);
        Self { mask, flips: reducers.packing.flips[0] }
    }

    pub(super) fn is_single(self) -> bool {
        self.mask == 0
    }

    /// Whether `band` has a key whose flipped first word is `floor` or more.
    pub(super) fn reaches(self, band: u64, floor: u64) -> bool {
        band >= floor & self.mask
    }

    /// The band of a key with this first word. Bands compare as their monomials do.
    #[inline(always)]
    pub(super) fn of(self, word: u64) -> u64 {
        (word ^ self.flips) & self.mask
    }
}

/// The least depth at which the bands of a pass would have been small enough for the average term, given its samples in order.
pub(super) fn fitting_depth(reducers: &PackedReducers, samples: &[u64]) -> u32 {
    let greatest = reducers.packing.guards[0].count_ones();
    let fits = |bands: Bands| {
        let sizes = samples.chunk_by(|&a, &b| bands.of(a) == bands.of(b)).map(<[_]>::len);
        sizes.map(|size| size * size).sum::<usize>() <= MOST_SAMPLES * samples.len()
    };
    (0..greatest).find(|&depth| fits(Bands::new(reducers, depth))).unwrap_or(greatest)
}
