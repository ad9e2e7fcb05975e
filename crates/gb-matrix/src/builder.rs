//! Symbolic preprocessing: finds the columns of a matrix, and a reducer for each that has one.

use gb_poly::interned::{Id, Table};
use gb_poly::{Control, Error};
use hashbrown::HashMap;
use rayon::prelude::*;

use crate::matrix::{Draft, Line, NO_COLUMN, Strip};
use crate::shape::{Multiple, Row, Shapes};

/// The columns that get their reducers together, and the products that are looked up together.
const WAVE: usize = 1 << 11;
const BATCH: usize = 1 << 16;

/// Whether a row of the matrix is all of a multiple, or only its tail.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leads {
    Kept,
    Dropped,
}

/// Monomials of a sheet whose products have yet to be written at `offset` of the columns.
struct Gap<'a> {
    multiplier: Id,
    monomials: &'a [Id],
    offset: usize,
}

pub(crate) struct Builder<'a> {
    table: &'a mut Table,
    shapes: &'a Shapes,
    control: &'a Control,
    /// For each monomial of the table, its column or `NO_COLUMN`.
    marks: &'a mut Vec<u32>,
    draft: Draft,
    shared_strips: HashMap<(u32, Id), u32>,
    gaps: Vec<Gap<'a>>,
    gap_entries: usize,
    found: Vec<u32>,
}

impl<'a> Builder<'a> {
    /// `marks` is scratch space that may be kept from one matrix to the next.
    pub(crate) fn new(
        table: &'a mut Table,
        shapes: &'a Shapes,
        marks: &'a mut Vec<u32>,
        control: &'a Control,
    ) -> Self {
        let (draft, shared_strips, gaps, gap_entries, found) = Default::default();
        Self { table, shapes, control, marks, draft, shared_strips, gaps, gap_entries, found }
    }

    /// The matrix of `multiples`, with its columns closed under reduction.
    /// `reducer` names a row whose lead divides the monomial.
    pub(crate) fn build(
        mut self,
        multiples: &[Multiple],
        leads: Leads,
        reducer: impl Fn(&Table, Id) -> Option<Row> + Sync,
    ) -> Result<Draft, Error> {
        let closed = self.add_rows(multiples, leads, &reducer).and_then(|()| self.add_pivots(&reducer));
        let size = (self.draft.rows.len() + self.draft.pivots.len(), self.draft.monomials.len());
        self.control.report(|progress| progress.matrix = Some(size));
        let mut sorted = self.draft.monomials.clone();
        if closed.is_ok() {
            self.table.sort_descending(&mut sorted);
        }
        let unmark = |monomial: &Id| std::mem::replace(&mut self.marks[monomial.index()], NO_COLUMN);
        self.draft.ascending = sorted.iter().rev().map(unmark).collect();
        closed.map(|()| self.draft)
    }

    fn add_rows(
        &mut self,
        multiples: &[Multiple],
        leads: Leads,
        reducer: impl Fn(&Table, Id) -> Option<Row>,
    ) -> Result<(), Error> {
        for (position, &multiple) in multiples.iter().enumerate() {
            let mut column = NO_COLUMN;
            if leads == Leads::Kept {
                let own = self.shapes.rows[multiple.row.index()].lead;
                let lead = self.table.multiply(multiple.multiplier, own)?;
                // The multiple that is the reducer of its own lead would only reduce to zero.
                if reducer(self.table, lead) == Some(multiple.row) {
                    let quotient = self.table.colon(lead, own)?;
                    if self.table.compare(quotient, multiple.multiplier).is_eq() {
                        continue;
                    }
                }
                column = self.column(lead);
            }
            let line = self.line(multiple, column)?;
            self.draft.rows.push((line, position));
        }
        self.fill_gaps()
    }

    fn add_pivots(&mut self, reducer: impl Fn(&Table, Id) -> Option<Row> + Sync) -> Result<(), Error> {
        let (mut next, mut chosen) = (0, Vec::new());
        while next < self.draft.monomials.len() {
            let wave = &self.draft.monomials[next..self.draft.monomials.len().min(next + WAVE)];
            let choose = |&monomial: &Id| reducer(self.table, monomial);
            if wave.len() > WAVE / 4 && rayon::current_num_threads() > 1 {
                chosen.par_extend(wave.par_iter().with_min_len(128).map(choose));
            } else {
                chosen.extend(wave.iter().map(choose));
            }
            for row in chosen.drain(..) {
                if let Some(row) = row {
                    let multiplier =
                        self.table.colon(self.draft.monomials[next], self.shapes.rows[row.index()].lead)?;
                    let line = self.line(Multiple::new(multiplier, row), next as u32)?;
                    self.draft.pivots.push(line);
                }
                next += 1;
            }
            self.fill_gaps()?;
        }
        Ok(())
    }

    fn line(&mut self, Multiple { row, multiplier }: Multiple, lead: u32) -> Result<Line, Error> {
        let shape = self.shapes.rows[row.index()];
        let sheet = &self.shapes.sheets[shape.sheet as usize];
        let Draft { strips, columns, .. } = &mut self.draft;
        let mut new_strip = || {
            strips.push(Strip { offset: columns.len(), length: 0 });
            columns.resize(columns.len() + sheet.support.len(), 0);
            strips.len() as u32 - 1
        };
        let number = match sheet.rows {
            1 => new_strip(),
            _ => *self.shared_strips.entry((shape.sheet, multiplier)).or_insert_with(new_strip),
        };
        let strip = &mut strips[number as usize];
        if strip.length < shape.length {
            let monomials = &sheet.support[strip.length as usize..shape.length as usize];
            self.gaps.push(Gap { multiplier, monomials, offset: strip.offset + strip.length as usize });
            self.gap_entries += monomials.len();
            strip.length = shape.length;
            if self.gap_entries > BATCH {
                self.fill_gaps()?;
            }
        }
        Ok(Line { row, lead, strip: number, length: shape.length })
    }

    /// Products that are columns already are found on all threads; the few others are added on this one.
    fn fill_gaps(&mut self) -> Result<(), Error> {
        self.control.check()?;
        let (mut gaps, mut found) = (std::mem::take(&mut self.gaps), std::mem::take(&mut self.found));
        let is_shared = self.gap_entries > BATCH / 8 && rayon::current_num_threads() > 1;
        if is_shared {
            found.resize(self.gap_entries, 0);
            let mut rest = &mut found[..];
            let work: Vec<_> = gaps
                .iter()
                .filter_map(|gap| Some((gap, rest.split_off_mut(..gap.monomials.len())?)))
                .collect();
            work.into_par_iter().for_each(|(gap, columns)| find(self.table, self.marks, gap, columns));
        }
        let (mut all, mut rest) = (std::mem::take(&mut self.draft.columns), &found[..]);
        for gap in gaps.drain(..) {
            let columns = &mut all[gap.offset..][..gap.monomials.len()];
            match rest.split_off(..columns.len()) {
                Some(known) if is_shared => columns.copy_from_slice(known),
                _ => find(self.table, self.marks, &gap, columns),
            }
            for (columns, monomials) in columns.chunks_mut(16).zip(gap.monomials.chunks(16)) {
                if columns.iter().fold(false, |any, &column| any | (column == NO_COLUMN)) {
                    for (column, &monomial) in
                        columns.iter_mut().zip(monomials).filter(|(c, _)| **c == NO_COLUMN)
                    {
                        let product = self.table.multiply(gap.multiplier, monomial)?;
                        *column = self.column(product);
                    }
                }
            }
        }
        (self.draft.columns, self.gaps, self.found, self.gap_entries) = (all, gaps, found, 0);
        Ok(())
    }

    #[inline]
    fn column(&mut self, monomial: Id) -> u32 {
        if monomial.index() >= self.marks.len() {
            self.marks.resize(monomial.index() + 1024, NO_COLUMN);
        }
        let mark = &mut self.marks[monomial.index()];
        if *mark == NO_COLUMN {
            *mark = self.draft.monomials.len() as u32;
            self.draft.monomials.push(monomial);
        }
        *mark
    }
}

fn find(table: &Table, marks: &[u32], gap: &Gap, columns: &mut [u32]) {
    let column =
        |product: Option<Id>| product.and_then(|id| marks.get(id.index())).copied().unwrap_or(NO_COLUMN);
    table.find_products(gap.multiplier, gap.monomials, columns, column);
}
