//! One pass down the monomials, for a few rows modulo each of some primes.

use gb_poly::Error;
use gb_poly::interned::Id;

use super::division::{StreamSize, Streaming};
use super::heap::RadixHeap;
use crate::kernel::scatter::{StreamSums, StreamValues};
use crate::storage::shape::{Multiple, Row};
use crate::symbolic::matrix::{Draft, MatrixRow, Strip};
use crate::symbolic::numbering::{Key, Numbering};

/// Roughly the nanoseconds that one term takes, and one entry of a pivot.
const TERM_WORK: u64 = 120;
const ENTRY_WORK: u64 = 3;
/// Work is reported once it comes to this much.
const REPORTED_WORK: u64 = 50_000;
/// At most the bytes of a term, modulo one prime.
const TERM_BYTES: usize = 200;

/// The rows modulo one prime.
pub(super) struct Residues {
    sums: StreamSums,
    /// Those of the term at hand.
    pub(super) factor: StreamValues,
    /// The values of the terms that no reducer took, descending.
    pub(super) remainder: Vec<StreamValues>,
    /// Whether it has had no term that the first prime lacked.
    pub(super) fits: bool,
}

pub(super) struct Pass<'a> {
    streaming: &'a Streaming<'a>,
    terms: Numbering<'a, 2>,
    pending: RadixHeap,
    /// For each store.
    pub(super) residues: Vec<Residues>,
    /// The flipped keys of the remainder, each with the number of free columns before it.
    pub(super) remainder: Vec<([u64; 2], u32)>,
    pub(super) size: StreamSize,
    /// The matrix that the pass amounts to. Without it, a term's place is used again once it is passed.
    pub(super) draft: Option<Draft>,
    places: Vec<u32>,
    widened: Vec<i32>,
    scratch: Vec<u32>,
    reserved: usize,
    work: u64,
}

impl<'a> Pass<'a> {
    pub(super) fn new(streaming: &'a Streaming<'a>, sums: impl Iterator<Item = StreamSums>) -> Self {
        let residues =
            |sums| Residues { sums, factor: Default::default(), remainder: Vec::new(), fits: true };
        let (remainder, size, places, widened, scratch, work) = Default::default();
        Self {
            streaming,
            terms: Numbering::new(streaming.reducers.known, &streaming.reducers.packing.guards),
            pending: RadixHeap::new(),
            residues: sums.map(residues).collect(),
            remainder,
            size,
            draft: streaming.is_recorded.then(Draft::default),
            places,
            widened,
            scratch,
            reserved: 1 << 16,
            work,
        }
    }

    /// Subtracts a multiple, times the factors of [`residues`](Self::residues).
    pub(super) fn load(&mut self, multiple: Multiple, position: usize) -> Result<(), Error> {
        let Streaming { reducers, shapes, .. } = self.streaming;
        let multiplier = reducers.known.key(multiple.multiplier);
        self.place(&multiplier, &[shapes.rows[multiple.row.index()].lead])?;
        let lead = self.places[0];
        self.residues.iter_mut().for_each(|own| own.sums.subtract(&[lead], &[1], &own.factor));
        if let (Some(row), Some(draft)) =
            (self.subtract_tail(multiple.row, &multiplier, lead)?, &mut self.draft)
        {
            draft.rows.push((row, position));
        }
        Ok(())
    }

    /// Divides until the pivots have had this many entries, and says whether nothing is left.
    pub(super) fn divide(&mut self, entries: usize) -> Result<bool, Error> {
        while self.size.entries < entries {
            let Some((flipped, place)) = self.pending.pop() else {
                self.draft.iter_mut().for_each(|draft| draft.ascending.reverse());
                return self.streaming.control.spend(self.work).map(|()| true);
            };
            let (key, mut is_zero) = (self.terms.key(place), false);
            for (number, own) in self.residues.iter_mut().enumerate() {
                let values = own.sums.take(place);
                is_zero |= number == 0 && values.is_none();
                own.fits &= !is_zero || values.is_none();
                own.factor = values.unwrap_or_default();
            }
            self.draft.as_mut().map_or(&mut self.terms.released, |draft| &mut draft.ascending).push(place);
            self.work += TERM_WORK;
            let free = (self.size.terms - self.size.pivots) as u32;
            self.size.terms += 1;
            if is_zero {
                continue;
            }
            let Some((row, multiplier)) = self.streaming.reducers.pivot(&key, &mut self.scratch) else {
                self.remainder.push((flipped, free));
                self.residues.iter_mut().for_each(|own| own.remainder.push(own.factor));
                continue;
            };
            if let (Some(pivot), Some(draft)) =
                (self.subtract_tail(row, &multiplier, place)?, &mut self.draft)
            {
                draft.pivots.push(pivot);
            }
            self.size.pivots += 1;
            self.size.entries += self.streaming.shapes.rows[row.index()].length as usize;
        }
        Ok(false)
    }

    /// Starts `places` with those of some products.
    #[inline(always)]
    fn place(&mut self, multiplier: &Key<2>, monomials: &[Id]) -> Result<(), Error> {
        if self.places.len() < monomials.len() {
            self.places.resize(monomials.len(), 0);
        }
        let (flips, pending) = (&self.streaming.reducers.packing.flips, &mut self.pending);
        self.terms.fill(multiplier, monomials, &mut self.places, |place, words| {
            pending.push(([words[0] ^ flips[0], words[1] ^ flips[1]], place));
        })?;
        if self.terms.len() > self.reserved {
            self.streaming.control.reserve(self.reserved * self.residues.len() * TERM_BYTES)?;
            self.reserved *= 2;
        }
        self.residues.iter_mut().for_each(|own| own.sums.reach(self.terms.len()));
        Ok(())
    }

    /// Subtracts the tail of a multiple, and gives it as a row of the matrix if that is recorded.
    fn subtract_tail(
        &mut self,
        source: Row,
        multiplier: &Key<2>,
        lead: u32,
    ) -> Result<Option<MatrixRow>, Error> {
        let Streaming { shapes, stores, control, .. } = *self.streaming;
        let tail = shapes.tail(source);
        self.place(multiplier, tail)?;
        let places = &self.places[..tail.len()];
        for (own, store) in self.residues.iter_mut().zip(stores) {
            own.sums.subtract(places, store.residues(source, &mut self.widened), &own.factor);
        }
        self.work += ENTRY_WORK * (tail.len() + tail.len() * stores.len() / 2) as u64;
        if self.work > REPORTED_WORK {
            control.spend(std::mem::take(&mut self.work))?;
        }
        Ok(self.draft.as_mut().map(|draft| {
            let (strip, length) = (draft.strips.len() as u32, tail.len() as u32);
            draft.strips.push(Strip { offset: draft.columns.len(), length });
            draft.columns.extend_from_slice(places);
            MatrixRow { source, lead, strip, length }
        }))
    }
}
