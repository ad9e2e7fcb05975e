//! One pass down the monomials, for a few rows modulo each of some primes.
//!
//! The part of a pivot that lies below the band at hand waits until its own band comes. So the terms being
//! summed stay in the cache, and the multiples of one reducer are subtracted together.

use gb_poly::interned::Id;
use gb_poly::{Error, Limit};
use smallvec::SmallVec;

use super::bands::{Bands, SAMPLING};
use super::division::{StreamSize, Streaming};
use super::quotients::{Quotient, Quotients, append};
use super::terms::BandTerms;
use crate::kernel::scatter::{StreamSums, StreamValues};
use crate::kernel::simd::{prefetch, prefetch_start};
use crate::storage::shape::{Multiple, Row};
use crate::symbolic::matrix::{Draft, MatrixRow, NO_COLUMN, Strip};

/// Roughly the nanoseconds that one term takes, and one entry of a pivot.
const TERM_WORK: u64 = 120;
const ENTRY_WORK: u64 = 3;
/// Work is reported once it comes to this much.
const REPORTED_WORK: u64 = 50_000;

pub(super) struct Pass<'a> {
    streaming: &'a Streaming<'a>,
    width: usize,
    terms: BandTerms<'a>,
    quotients: Quotients<'a>,
    /// For each prime, the factor of the multiple at hand.
    pub(super) factors: Vec<StreamValues>,
    /// For each prime, whether it has had no term that the first lacked.
    pub(super) fits: Vec<bool>,
    /// The terms that no reducer took, descending: each flipped key, with the number of free columns before it.
    pub(super) remainder: Vec<([u64; 2], u32)>,
    /// For each of those, its values modulo each prime.
    pub(super) values: Vec<i32>,
    pub(super) size: StreamSize,
    pub(super) samples: Vec<u64>,
    /// The matrix that the pass amounts to.
    pub(super) draft: Option<Draft>,
    widened: Vec<Vec<i32>>,
    scratch: Vec<u32>,
    work: u64,
}

impl<'a> Pass<'a> {
    pub(super) fn new(streaming: &'a Streaming<'a>, width: usize, sums: Vec<StreamSums>) -> Self {
        let (remainder, values, size, samples, scratch, work) = Default::default();
        Self {
            streaming,
            width,
            quotients: Quotients::new(
                Bands::new(streaming.reducers, streaming.depth),
                streaming.reducers.known,
            ),
            widened: vec![Vec::new(); sums.len()],
            factors: vec![StreamValues::default(); sums.len()],
            fits: vec![true; sums.len()],
            terms: BandTerms::new(streaming.reducers, sums),
            draft: streaming.is_recorded.then(Draft::default),
            remainder,
            values,
            size,
            samples,
            scratch,
            work,
        }
    }

    /// Takes in a multiple, to be subtracted with the [`factors`](Self::factors).
    pub(super) fn load(&mut self, Multiple { row, multiplier }: Multiple, position: usize) {
        let multiplier = self.streaming.reducers.known.key(multiplier);
        let shapes = self.streaming.shapes;
        let lead = std::slice::from_ref(&shapes.rows[row.index()].lead);
        for (source, monomials) in [(None, lead), (Some(row), shapes.tail(row))] {
            let (mut quotient, offset) =
                (self.quotients.start(source, monomials), self.reserve_columns(monomials.len()));
            quotient.push(multiplier, (&self.factors, self.width), offset);
            self.quotients.close(quotient);
            if let (Some(draft), Some(offset), Some(row)) = (&mut self.draft, offset, source) {
                // Its lead is known at the end, and stands just before its strip.
                let row = recorded_row(draft, row, NO_COLUMN, offset);
                draft.rows.push((row, position));
            }
        }
    }

    /// Divides until the pivots have had this many entries, and says whether nothing is left.
    pub(super) fn divide(&mut self, entries: usize) -> Result<bool, Error> {
        while self.size.entries < entries {
            match self.terms.pop() {
                Some((flipped, place)) => self.take(flipped, place)?,
                None if self.begin_band(0)? => {}
                None => {
                    if let Some(Draft { ascending, rows, columns, strips, .. }) = &mut self.draft {
                        ascending.reverse();
                        rows.iter_mut()
                            .for_each(|(row, _)| row.lead = columns[strips[row.strip as usize].offset - 1]);
                    }
                    return self.streaming.control.spend(self.work).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    /// Divides as far as the term with this flipped key, and says whether that took at most so many `terms`.
    pub(super) fn divide_to(&mut self, last: [u64; 2], terms: usize) -> Result<bool, Error> {
        while self.size.terms <= terms {
            match self.terms.pop() {
                Some((flipped, place)) if flipped >= last => self.take(flipped, place)?,
                None if self.begin_band(last[0])? => {}
                _ => return Ok(true),
            }
        }
        Ok(false)
    }

    fn take(&mut self, flipped: [u64; 2], place: u32) -> Result<(), Error> {
        let (key, column, mut is_zero) = (self.terms.numbering.key(place), self.terms.earlier + place, false);
        for (prime, sums) in self.terms.sums.iter_mut().enumerate() {
            let is_there = sums.take(place, &mut self.factors[prime]);
            is_zero |= prime == 0 && !is_there;
            self.fits[prime] &= !(is_zero && is_there);
        }
        self.draft.iter_mut().for_each(|draft| draft.ascending.push(column));
        if self.size.terms.is_multiple_of(SAMPLING) {
            self.samples.push(key.words[0]);
        }
        let free = (self.size.terms - self.size.pivots) as u32;
        (self.size.terms, self.work) = (self.size.terms + 1, self.work + TERM_WORK);
        if is_zero {
            return Ok(());
        }
        let Some((row, multiplier)) = self.streaming.reducers.pivot(&key, &mut self.scratch) else {
            self.remainder.push((flipped, free));
            append(&mut self.values, (&self.factors, self.width));
            return Ok(());
        };
        let tail = self.streaming.shapes.tail(row);
        let offset = self.reserve_columns(tail.len());
        if let (Some(draft), Some(offset)) = (&mut self.draft, offset) {
            let pivot = recorded_row(draft, row, column, offset);
            draft.pivots.push(pivot);
        }
        (self.size.pivots, self.size.entries) = (self.size.pivots + 1, self.size.entries + tail.len());
        let mut from = 0;
        if self.streaming.depth > 0 {
            let quotient = self.quotients.open(row, self.streaming.shapes.rows[row.index()].lead, tail);
            quotient.push(multiplier, (&self.factors, self.width), offset);
            from = quotient.left.len();
        }
        if from < tail.len() {
            self.terms.place(&multiplier, &tail[from..])?;
            let BandTerms { places, sums, earlier, .. } = &mut self.terms;
            let places = &places[..tail.len() - from];
            for ((sums, store), factor) in sums.iter_mut().zip(self.streaming.stores).zip(&self.factors) {
                sums.subtract_row(
                    places,
                    store.residues(row, from..tail.len(), &mut self.widened[0]),
                    factor,
                );
            }
            if let (Some(draft), Some(offset)) = (&mut self.draft, offset) {
                record(&mut draft.columns[offset + from..], places, *earlier);
            }
            self.spend(tail.len() - from)?;
        }
        Ok(())
    }

    /// Subtracts all that waits for the next band, and says whether there is one. Those below the flipped word `floor` do not count.
    fn begin_band(&mut self, floor: u64) -> Result<bool, Error> {
        if self.terms.earlier > 1 << 30 {
            return Err(Limit::Size("over 2^30 columns").into());
        }
        let Some(quotients) = self.quotients.next_band(floor) else { return Ok(false) };
        let mut quotients = quotients.into_iter();
        while let Some(mut quotient) = quotients.next() {
            if let Some(coming) = quotients.as_slice().get(1) {
                prefetch_start(&coming.multipliers);
                prefetch_start(&coming.factors);
                prefetch(coming.left.as_ptr_range().end.wrapping_sub(1));
            }
            let monomials = self.quotients.take_run(&mut quotient);
            self.subtract_run(&quotient, monomials)?;
            self.spend(monomials.len() * quotient.multipliers.len())?;
            self.quotients.wait(quotient);
        }
        Ok(true)
    }

    /// Subtracts the terms that were just taken off a quotient. The inner loop runs along the longer side.
    fn subtract_run(&mut self, quotient: &Quotient, monomials: &[Id]) -> Result<(), Error> {
        let (Quotient { source, multipliers, factors, offsets, .. }, terms) = (quotient, &mut self.terms);
        let (Streaming { stores, reducers, .. }, from) = (self.streaming, quotient.left.len());
        let (stride, mut rows) = (self.width * stores.len(), SmallVec::<[&[i32]; 2]>::new());
        for (store, widened) in stores.iter().zip(&mut self.widened) {
            rows.push(source.map_or(&[1], |row| store.residues(row, from..from + monomials.len(), widened)));
        }
        if monomials.len() >= multipliers.len() {
            for (at, multiplier) in multipliers.iter().enumerate() {
                terms.place(multiplier, monomials)?;
                let places = &terms.places[..monomials.len()];
                for (prime, (sums, row)) in terms.sums.iter_mut().zip(&rows).enumerate() {
                    sums.subtract_row(places, row, &factors[at * stride + prime * self.width..]);
                }
                self.draft.iter_mut().for_each(|draft| {
                    record(&mut draft.columns[offsets[at] + from..], places, terms.earlier)
                });
            }
        } else {
            for (at, &monomial) in monomials.iter().enumerate() {
                terms.place(&reducers.known.key(monomial), multipliers)?;
                let places = &terms.places[..multipliers.len()];
                for (prime, (sums, row)) in terms.sums.iter_mut().zip(&rows).enumerate() {
                    sums.subtract_column(places, row[at], (&factors[prime * self.width..], stride));
                }
                if let Some(Draft { columns, .. }) = &mut self.draft {
                    offsets
                        .iter()
                        .zip(places)
                        .for_each(|(offset, place)| columns[offset + from + at] = terms.earlier + place);
                }
            }
        }
        Ok(())
    }

    /// Makes room for so many columns in the recording, and says where they start.
    fn reserve_columns(&mut self, count: usize) -> Option<usize> {
        let columns = &mut self.draft.as_mut()?.columns;
        columns.resize(columns.len() + count, 0);
        Some(columns.len() - count)
    }

    fn spend(&mut self, entries: usize) -> Result<(), Error> {
        self.work += ENTRY_WORK * (entries + entries * self.factors.len() / 2) as u64;
        if self.work > REPORTED_WORK {
            self.streaming.control.spend(std::mem::take(&mut self.work))
        } else {
            Ok(())
        }
    }
}

fn record(columns: &mut [u32], places: &[u32], earlier: u32) {
    columns.iter_mut().zip(places).for_each(|(column, place)| *column = earlier + place);
}

/// A row whose tail has the last columns of `draft`, from `offset` on.
fn recorded_row(draft: &mut Draft, source: Row, lead: u32, offset: usize) -> MatrixRow {
    let length = (draft.columns.len() - offset) as u32;
    draft.strips.push(Strip { offset, length });
    MatrixRow { source, lead, strip: draft.strips.len() as u32 - 1, length }
}
