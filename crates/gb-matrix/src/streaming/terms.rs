//! The terms of the band at hand, with their sums modulo each prime.

use gb_poly::Error;

use super::heap::RadixHeap;
use crate::kernel::scatter::StreamSums;
use crate::symbolic::numbering::{Factor, Key, Numbering};
use crate::symbolic::packed::PackedReducers;

pub(super) struct BandTerms<'a> {
    pub(super) numbering: Numbering<'a, 2>,
    pub(super) sums: Vec<StreamSums>,
    /// The terms of earlier bands.
    pub(super) earlier: u32,
    /// The numbers of the latest products, and perhaps more.
    pub(super) places: Vec<u32>,
    flips: [u64; 2],
    pending: RadixHeap,
    /// How many of the terms the heap has heard of.
    queued: usize,
}

impl<'a> BandTerms<'a> {
    pub(super) fn new(reducers: &PackedReducers<'a>, sums: Vec<StreamSums>) -> Self {
        let (packing, (earlier, places, queued)) = (reducers.packing, Default::default());
        let (numbering, flips) =
            (Numbering::new(reducers.known, &packing.guards), [packing.flips[0], packing.flips[1]]);
        Self { numbering, sums, earlier, places, flips, pending: RadixHeap::new(), queued }
    }

    /// Starts `places` with the numbers of some products.
    #[inline(always)]
    pub(super) fn place(&mut self, multiplier: &Key<2>, factors: &[impl Factor<2>]) -> Result<(), Error> {
        if self.places.len() < factors.len() {
            self.places.resize(factors.len(), 0);
        }
        self.numbering.fill(multiplier, factors, &mut self.places)?;
        self.sums.iter_mut().for_each(|sums| sums.reach(self.numbering.len()));
        Ok(())
    }

    /// The flipped key and the number of the greatest term that has not been taken. After the last, a new band begins.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<([u64; 2], u32)> {
        for number in self.queued as u32..self.numbering.len() as u32 {
            let words = self.numbering.key(number).words;
            self.pending.push(([words[0] ^ self.flips[0], words[1] ^ self.flips[1]], number));
        }
        self.queued = self.numbering.len();
        let greatest = self.pending.pop();
        if greatest.is_none() {
            self.earlier += std::mem::take(&mut self.queued) as u32;
            self.numbering.clear();
        }
        greatest
    }
}
