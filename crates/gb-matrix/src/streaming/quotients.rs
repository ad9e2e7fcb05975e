//! The multiples that a pass has subtracted only in part.

use std::collections::BTreeMap;

use gb_poly::interned::Id;

use super::bands::Bands;
use crate::kernel::scatter::StreamValues;
use crate::storage::shape::Row;
use crate::symbolic::numbering::{Key, KnownKeys};

/// The terms of a row in one band: where they start, and the first word of the key of one.
type Run = (usize, u64);

/// Some multiples of one row, whose multipliers lie in one band.
pub(super) struct Quotient<'a> {
    /// `None` if it stands for a leading term, and not for a tail.
    pub(super) source: Option<Row>,
    /// The terms that are still to be subtracted, ascending.
    pub(super) left: &'a [Id],
    /// The last of their runs, among those of all rows.
    run: usize,
    pub(super) multipliers: Vec<Key<2>>,
    /// For each multiplier, its factor modulo each prime, and at the end some padding.
    pub(super) factors: Vec<i32>,
    /// For each multiplier, where its columns are recorded.
    pub(super) offsets: Vec<usize>,
}

pub(super) struct Quotients<'a> {
    bands: Bands,
    known: KnownKeys<'a>,
    runs: Vec<Run>,
    /// For each stored row, the last run of its tail and its open quotient, if it has them.
    rows: Vec<(Option<u32>, Option<u32>)>,
    /// Those that the band at hand is making.
    open: Vec<Quotient<'a>>,
    /// The others, by the next band that they have terms in.
    waiting: BTreeMap<u64, Vec<Quotient<'a>>>,
}

impl Quotient<'_> {
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        multiplier: Key<2>,
        factors: (&[StreamValues], usize),
        offset: Option<usize>,
    ) {
        self.multipliers.push(multiplier);
        append(&mut self.factors, factors);
        self.offsets.extend(offset);
    }
}

/// Appends the first `width` entries of each factor.
#[inline(always)]
pub(super) fn append(all: &mut Vec<i32>, (factors, width): (&[StreamValues], usize)) {
    for factor in factors {
        // A copy of a fixed size needs no call.
        all.extend_from_slice(factor);
        all.truncate(all.len() - factor.len() + width);
    }
}

impl<'a> Quotients<'a> {
    pub(super) fn new(bands: Bands, known: KnownKeys<'a>) -> Self {
        let (runs, rows, open, waiting) = Default::default();
        Self { bands, known, runs, rows, open, waiting }
    }

    /// One with no multiplier yet, for some ascending monomials.
    pub(super) fn start(&mut self, source: Option<Row>, left: &'a [Id]) -> Quotient<'a> {
        let row = source.filter(|_| !self.bands.is_single()).map(Row::index);
        self.rows.resize(self.rows.len().max(row.map_or(0, |row| row + 1)), (None, None));
        let run = row.and_then(|row| self.rows[row].0).map_or_else(|| self.split(left), |run| run as usize);
        row.inspect(|&row| self.rows[row].0 = Some(run as u32));
        let (multipliers, factors, offsets) = Default::default();
        Quotient { source, left, run, multipliers, factors, offsets }
    }

    /// Adds the runs of some monomials, and gives the last.
    fn split(&mut self, monomials: &[Id]) -> usize {
        let word = |&monomial: &Id| self.known.key::<2>(monomial).words[0];
        let mut start = 0;
        while let Some(first) = monomials.get(start).map(word) {
            self.runs.push((start, first));
            start += monomials[start..]
                .partition_point(|other| self.bands.of(word(other)) == self.bands.of(first));
        }
        self.runs.len().saturating_sub(1)
    }

    /// The quotient for the pivots of `row` in the band at hand. It lacks the terms in the band of its `lead`.
    #[inline(always)]
    pub(super) fn open(&mut self, row: Row, lead: Id, tail: &'a [Id]) -> &mut Quotient<'a> {
        if let Some(&(_, Some(number))) = self.rows.get(row.index()) {
            return &mut self.open[number as usize];
        }
        let (mut quotient, number) = (self.start(Some(row), tail), self.open.len());
        if !tail.is_empty()
            && self.bands.of(self.runs[quotient.run].1) == self.bands.of(self.known.key::<2>(lead).words[0])
        {
            self.take_run(&mut quotient);
        }
        self.rows[row.index()].1 = Some(number as u32);
        self.open.push(quotient);
        &mut self.open[number]
    }

    /// Takes the last run off a quotient.
    pub(super) fn take_run(&self, quotient: &mut Quotient<'a>) -> &'a [Id] {
        let (start, _) = self.runs[quotient.run];
        quotient.run = quotient.run.saturating_sub(1);
        quotient.left.split_off(start..).unwrap_or_default()
    }

    /// Lets a quotient wait that gets no more multipliers.
    pub(super) fn close(&mut self, mut quotient: Quotient<'a>) {
        quotient.factors.extend([0; 4]);
        self.wait(quotient);
    }

    /// Lets a quotient wait for the band of its next run, if it has one.
    pub(super) fn wait(&mut self, quotient: Quotient<'a>) {
        if !quotient.left.is_empty() {
            let band =
                self.bands.of(self.runs[quotient.run].1.wrapping_add(quotient.multipliers[0].words[0]));
            self.waiting.entry(band).or_default().push(quotient);
        }
    }

    /// Ends the band at hand, and gives those that wait for the next, unless it lies below the flipped word `floor`.
    pub(super) fn next_band(&mut self, floor: u64) -> Option<Vec<Quotient<'a>>> {
        while let Some(quotient) = self.open.pop() {
            quotient.source.inspect(|row| self.rows[row.index()].1 = None);
            self.close(quotient);
        }
        self.waiting
            .pop_last()
            .filter(|&(band, _)| self.bands.reaches(band, floor))
            .map(|(_, quotients)| quotients)
    }
}
