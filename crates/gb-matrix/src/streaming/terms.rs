//! The terms that a division has not reached yet.

use gb_poly::interned::Id;
use gb_poly::{Error, Limit};

use super::heap::RadixHeap;
use crate::kernel::operations::Simd;
use crate::kernel::scatter::{StreamFactor, StreamTerm, StreamValues};
use crate::kernel::simd::{Instructions, prefetch, vectorised};
use crate::symbolic::packed::hash;

/// A slot holds a term's number in its low bits, and above them a *tag* from its hash, so that one
/// vector comparison picks it from its bucket. Zero is a vacant slot.
const NUMBER: u32 = (1 << 22) - 1;
const SLOTS: usize = 16;
/// The buckets are filled anew when they have this many slots in use on average; few overflow by then.
const MOST_LOAD: usize = 10;
const FEWEST_BUCKETS: usize = 32;
/// The products looked up together, so that their cache misses overlap.
const BATCH: usize = 128;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Bucket([i32; SLOTS]);

pub(super) struct PendingTerms<'a> {
    pub(super) terms: Vec<StreamTerm>,
    /// The numbers of terms that are done with, and may be used again.
    pub(super) vacant: Vec<u32>,
    heap: RadixHeap,
    /// A full bucket overflows into the next. The slot of a term that was taken stays until all are
    /// filled anew.
    buckets: Vec<Bucket>,
    slots_used: usize,
    pending: usize,
    /// The key of each stored monomial.
    known: &'a [[u64; 2]],
    guards: [u64; 2],
    flips: [u64; 2],
    prime: i32,
    instructions: Instructions,
    /// The products of the batch at hand, with their hashes.
    products: Vec<([u64; 2], u64)>,
}

/// A multiple to subtract: its multiplier, and the monomials and coefficients that it multiplies.
pub(super) type Subtrahend<'a> = ([u64; 2], &'a [Id], &'a [u32]);

#[inline(always)]
fn home(hash: u64, buckets: usize) -> usize {
    (hash >> 32) as usize & (buckets - 1)
}

#[inline(always)]
fn tag(hash: u64) -> u32 {
    (hash as u32 | 1 << 31) & !NUMBER
}

impl<'a> PendingTerms<'a> {
    pub(super) fn new(known: &'a [[u64; 2]], guards: [u64; 2], flips: [u64; 2], prime: i32) -> Self {
        let (terms, vacant, slots_used, pending, products) = Default::default();
        let (heap, buckets) = (RadixHeap::new(), vec![Bucket::default(); FEWEST_BUCKETS]);
        let instructions = Instructions::detect();
        Self {
            terms,
            vacant,
            heap,
            buckets,
            slots_used,
            pending,
            known,
            guards,
            flips,
            prime,
            instructions,
            products,
        }
    }

    /// The number of the greatest term.
    pub(super) fn pop(&mut self) -> Option<u32> {
        let (_, number) = self.heap.pop(|soon| prefetch(self.terms.as_ptr().wrapping_add(soon as usize)))?;
        self.pending -= 1;
        Some(number)
    }

    /// Subtracts `factor` times a multiple, and appends the numbers of its terms to `places`.
    /// It fails with [`Limit::Size`] if the terms are too many to number.
    pub(super) fn subtract(
        &mut self,
        (multiplier, monomials, row): Subtrahend,
        factor: &StreamValues,
        places: &mut Vec<u32>,
    ) -> Result<(), Error> {
        let start = places.len();
        places.resize(start + monomials.len(), 0);
        vectorised!(self.instructions, |simd| {
            let factor = StreamFactor::negated(simd, self.prime, factor);
            let batches =
                monomials.chunks(BATCH).zip(row.chunks(BATCH)).zip(places[start..].chunks_mut(BATCH));
            for ((monomials, row), places) in batches {
                self.subtract_batch(simd, (multiplier, monomials, row), &factor, places)?;
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn subtract_batch<S: Simd>(
        &mut self,
        simd: S,
        (multiplier, monomials, row): Subtrahend,
        factor: &StreamFactor<S>,
        places: &mut [u32],
    ) -> Result<(), Error> {
        if self.slots_used + BATCH > MOST_LOAD * self.buckets.len() {
            self.refill();
        }
        // Three short loops keep more cache misses in flight than one long one.
        let (known, buckets, terms) = (self.known, &self.buckets[..], self.terms.as_ptr());
        self.products.resize(self.products.len().max(monomials.len()), Default::default());
        for (product, monomial) in self.products.iter_mut().zip(monomials) {
            let key = known[monomial.index()];
            let key = [key[0].wrapping_add(multiplier[0]), key[1].wrapping_add(multiplier[1])];
            *product = (key, hash(&key));
            prefetch(buckets.as_ptr().wrapping_add(home(product.1, buckets.len())));
        }
        for (guess, &(_, hash)) in places.iter_mut().zip(&self.products) {
            let bucket = &buckets[home(hash, buckets.len())];
            *guess =
                bucket.0[tagged(simd, bucket, tag(hash)).trailing_zeros() as usize % SLOTS] as u32 & NUMBER;
            prefetch(terms.wrapping_add(*guess as usize));
        }
        for (at, (place, &entry)) in places.iter_mut().zip(row).enumerate() {
            let (key, hash) = self.products[at];
            if !self.has_key(*place, key) {
                *place = self.find_or_add(simd, key, hash)?;
            }
            factor.add_to(&mut self.terms[*place as usize], entry);
        }
        Ok(())
    }

    #[inline(always)]
    fn has_key(&self, number: u32, key: [u64; 2]) -> bool {
        self.terms
            .get(number as usize)
            .map(StreamTerm::key)
            .is_some_and(|own| (own[0] ^ key[0]) | (own[1] ^ key[1]) == 0)
    }

    #[inline(always)]
    fn find_or_add<S: Simd>(&mut self, simd: S, key: [u64; 2], hash: u64) -> Result<u32, Error> {
        let (mut home, tag) = (home(hash, self.buckets.len()), tag(hash));
        let slot = loop {
            let bucket = &self.buckets[home];
            let mut candidates = tagged(simd, bucket, tag);
            while candidates != 0 {
                let number = bucket.0[candidates.trailing_zeros() as usize] as u32 & NUMBER;
                if self.has_key(number, key) {
                    return Ok(number);
                }
                candidates &= candidates - 1;
            }
            match simd.occupied32(simd.load(&bucket.0)) {
                u16::MAX => home = (home + 1) & (self.buckets.len() - 1),
                occupied => break occupied.trailing_ones() as usize,
            }
        };
        if key[0] & self.guards[0] | key[1] & self.guards[1] != 0 {
            return Err(Limit::Degree.into());
        }
        let number = self.vacant.pop().unwrap_or(self.terms.len() as u32);
        match self.terms.get_mut(number as usize) {
            Some(old) => *old = StreamTerm::zero(key),
            None if number > NUMBER => return Err(Limit::Size("too many terms to stream").into()),
            None => self.terms.push(StreamTerm::zero(key)),
        }
        self.heap.push(([key[0] ^ self.flips[0], key[1] ^ self.flips[1]], number));
        self.buckets[home].0[slot] = (tag | number) as i32;
        self.slots_used += 1;
        self.pending += 1;
        Ok(number)
    }

    #[cold]
    fn refill(&mut self) {
        let size = (3 * self.pending / (2 * MOST_LOAD) + FEWEST_BUCKETS).next_power_of_two();
        self.buckets.clear();
        self.buckets.resize(size, Bucket::default());
        let mut loads = vec![0u8; size];
        for &(flipped, number) in self.heap.iter() {
            let hash = hash(&[flipped[0] ^ self.flips[0], flipped[1] ^ self.flips[1]]);
            let mut home = home(hash, size);
            while usize::from(loads[home]) == SLOTS {
                home = (home + 1) & (size - 1);
            }
            self.buckets[home].0[usize::from(loads[home])] = (tag(hash) | number) as i32;
            loads[home] += 1;
        }
        self.slots_used = self.pending;
    }
}

/// One bit for each slot of `bucket` that has `tag`.
#[inline(always)]
fn tagged<S: Simd>(simd: S, bucket: &Bucket, tag: u32) -> u16 {
    let differences = simd.add32(simd.load(&bucket.0), simd.splat(tag.wrapping_neg() as i32));
    !simd.occupied32(simd.and(differences, simd.splat(!NUMBER as i32)))
}
