//! The columns of a matrix under construction, and of each strip in it.
//!
//! Unless the system is homogeneous, a matrix has most of the strips of the one before it. Those are
//! renumbered where they lie, which is several times as fast as looking their products up.

use gb_poly::Error;
use gb_poly::interned::{Id, Table};
use hashbrown::HashMap;
use rayon::prelude::*;

use super::matrix::{Draft, NO_COLUMN, Strip};
use crate::storage::shape::Sheet;

/// A shorter strip of one row is not worth an entry in a hash table.
const MEMORABLE: usize = 48;
/// The most entries that are looked up together.
const BATCH: usize = 1 << 24;
/// Fewer entries than this are not worth waking a thread.
/// Debug builds share sooner, so that small tests reach that code.
const SHARED_ENTRIES: usize = if cfg!(debug_assertions) { 1 << 10 } else { 1 << 16 };
/// Shorter pending have so many new monomials, which one thread must add, that sharing them loses.
const SHARED_LENGTH: usize = 128;
/// One products in this many is filled ahead of the others.
const SCOUTS: usize = 12;
/// Set in an entry whose monomial is not yet a column.
const MISSING: u32 = 1 << 31;

/// A sheet's number and a multiplier.
type StripName = (u32, Id);

/// What one matrix leaves for the next.
#[derive(Default)]
pub(crate) struct PreviousMatrix {
    /// For each monomial of the table, its column or `NO_COLUMN`.
    marks: Vec<u32>,
    strips: HashMap<StripName, Strip>,
    columns: Vec<u32>,
    monomials: Vec<Id>,
    /// Whether the last matrix had much in common with the one before it.
    is_useful: bool,
}

impl PreviousMatrix {
    /// Takes the columns of the last matrix, however they were renumbered, and their monomials.
    pub(crate) fn keep(&mut self, columns: Vec<u32>, monomials: Vec<Id>) {
        (self.columns, self.monomials) = (columns, monomials);
    }

    /// For when the table has forgotten monomials.
    pub(crate) fn forget_strips(&mut self) {
        self.strips.clear();
        self.is_useful = false;
    }
}

/// Monomials of a sheet whose products have yet to be written at `offset` of the columns.
struct Products<'a> {
    multiplier: Id,
    monomials: &'a [Id],
    offset: usize,
    /// How many of them are there already, as columns of the last matrix.
    known: usize,
}

pub(crate) struct Strips<'a> {
    pub(crate) draft: Draft,
    previous: &'a mut PreviousMatrix,
    /// The last matrix's monomials, or none if its columns are not used.
    former: Vec<Id>,
    numbers: HashMap<StripName, u32>,
    /// For each strip, the entries set aside for it and those that the last matrix left there.
    rooms: Vec<(usize, usize)>,
    /// The end of the entries in use.
    end: usize,
    repeated_entries: usize,
    pending: Vec<Products<'a>>,
    pub(crate) pending_entries: usize,
}

impl<'a> Strips<'a> {
    pub(crate) fn new(previous: &'a mut PreviousMatrix) -> Self {
        let draft = Draft { columns: std::mem::take(&mut previous.columns), ..Draft::default() };
        let former =
            Some(std::mem::take(&mut previous.monomials)).filter(|_| previous.is_useful).unwrap_or_default();
        let end = if former.is_empty() { 0 } else { draft.columns.len() };
        let (numbers, rooms, repeated_entries, pending, pending_entries) = Default::default();
        Self { draft, previous, former, numbers, rooms, end, repeated_entries, pending, pending_entries }
    }

    #[inline]
    pub(crate) fn column(&mut self, monomial: Id) -> u32 {
        let marks = &mut self.previous.marks;
        if monomial.index() >= marks.len() {
            marks.resize(monomial.index() + 1024, NO_COLUMN);
        }
        let mark = &mut marks[monomial.index()];
        if *mark == NO_COLUMN {
            *mark = self.draft.monomials.len() as u32;
            self.draft.monomials.push(monomial);
        }
        *mark
    }

    /// The number of a strip, which will have at least `length` entries once the pending are filled.
    pub(crate) fn strip(&mut self, name: StripName, sheet: &'a Sheet, length: u32) -> u32 {
        let (next, room) = (self.rooms.len() as u32, sheet.support.len());
        let is_named = sheet.rows > 1 || room >= MEMORABLE;
        let number = if is_named { *self.numbers.entry(name).or_insert(next) } else { next };
        if number == next {
            let old = is_named.then(|| self.previous.strips.get(&name).copied()).flatten();
            self.repeated_entries += old.map_or(0, |old| old.length as usize);
            let old = old.filter(|_| !self.former.is_empty());
            self.draft.strips.push(Strip { offset: old.map_or(self.end, |old| old.offset), length: 0 });
            self.rooms.push((room, old.map_or(0, |old| old.length as usize)));
            self.end += if old.is_some() { 0 } else { room };
        }
        let strip = &mut self.draft.strips[number as usize];
        if strip.length < length {
            let (start, known) = (strip.length as usize, self.rooms[number as usize].1);
            let monomials = &sheet.support[start..length as usize];
            let known = known.saturating_sub(start).min(monomials.len());
            self.pending.push(Products {
                multiplier: name.1,
                monomials,
                offset: strip.offset + start,
                known,
            });
            self.pending_entries += monomials.len();
            strip.length = length;
        }
        number
    }

    pub(crate) fn has_batch(&self) -> bool {
        self.pending_entries > BATCH
    }

    pub(crate) fn look_up(&mut self, table: &mut Table) -> Result<(), Error> {
        let (mut pending, mut all) =
            (std::mem::take(&mut self.pending), std::mem::take(&mut self.draft.columns));
        let growth = self.end.saturating_sub(all.len());
        if self.pending_entries > SHARED_ENTRIES.max(SHARED_LENGTH * pending.len())
            && rayon::current_num_threads() > 1
        {
            all.par_extend(rayon::iter::repeat_n(0, growth).with_min_len(4 * SHARED_ENTRIES));
            pending.sort_unstable_by_key(|products| products.offset);
            let (mut rest, mut start) = (&mut all[..], 0);
            let work = pending.iter().filter_map(|products| {
                rest.split_off_mut(..products.offset - start)?;
                start = products.offset + products.monomials.len();
                Some((products, rest.split_off_mut(..products.monomials.len())?))
            });
            self.fill_together(table, work.collect())?;
        } else {
            all.resize(all.len() + growth, 0);
            for products in &pending {
                let columns = &mut all[products.offset..][..products.monomials.len()];
                if self.find(table, products, columns) {
                    self.add_missing(table, products, columns)?;
                }
            }
        }
        pending.clear();
        (self.draft.columns, self.pending, self.pending_entries) = (all, pending, 0);
        Ok(())
    }

    /// Products that are columns already are found on all threads, and the others added on this one.
    /// A new monomial is in many pending, so after a sample of the pending few are new.
    fn fill_together(
        &mut self,
        table: &mut Table,
        mut work: Vec<(&Products, &mut [u32])>,
    ) -> Result<(), Error> {
        if work.len() > SCOUTS {
            let mut positions = (0..SCOUTS).cycle();
            let scouts = work.extract_if(.., |_| positions.next() == Some(0)).collect();
            self.fill_together(table, scouts)?;
        }
        let entries: usize = work.iter().map(|(_, columns)| columns.len()).sum();
        let least = 1 + work.len() * (SHARED_ENTRIES / 4) / entries.max(1);
        let found = work
            .par_iter_mut()
            .with_min_len(least)
            .with_max_len(2 * least)
            .map(|(products, columns)| self.find(table, products, columns));
        let is_open: Vec<_> = found.collect();
        let mut open = work.into_iter().zip(is_open).filter(|(_, is_open)| *is_open);
        open.try_for_each(|((products, columns), _)| self.add_missing(table, products, columns))
    }

    /// Says whether any entry is left `MISSING`.
    fn find(&self, table: &Table, products: &Products, columns: &mut [u32]) -> bool {
        let marks = &self.previous.marks[..];
        let mark = |monomial: Id| marks.get(monomial.index()).copied().unwrap_or(NO_COLUMN);
        let (known, unknown) = columns.split_at_mut(products.known);
        // `NO_COLUMN` is greater than any former column with the flag, and any present column is less.
        known
            .iter_mut()
            .for_each(|column| *column = mark(self.former[*column as usize]).min(*column | MISSING));
        let column = |product: Option<Id>| product.map_or(NO_COLUMN, mark);
        table.find_products(products.multiplier, &products.monomials[products.known..], unknown, column);
        has_missing(columns)
    }

    fn add_missing(
        &mut self,
        table: &mut Table,
        products: &Products,
        columns: &mut [u32],
    ) -> Result<(), Error> {
        for (columns, monomials) in columns.chunks_mut(16).zip(products.monomials.chunks(16)) {
            if has_missing(columns) {
                for (column, &monomial) in columns.iter_mut().zip(monomials).filter(|(c, _)| **c >= MISSING) {
                    let product = match *column {
                        NO_COLUMN => table.multiply(products.multiplier, monomial)?,
                        former => self.former[(former - MISSING) as usize],
                    };
                    *column = self.column(product);
                }
            }
        }
        Ok(())
    }

    /// The draft, given its monomials in descending order.
    pub(crate) fn finish(mut self, descending: &[Id]) -> Draft {
        let marks = &mut self.previous.marks;
        let unmark = |monomial: &Id| std::mem::replace(&mut marks[monomial.index()], NO_COLUMN);
        self.draft.ascending = descending.iter().rev().map(unmark).collect();
        self.draft.columns.resize(self.end, 0);
        if 8 * self.rooms.iter().map(|(room, _)| room).sum::<usize>() < 7 * self.end {
            self.close_holes();
        }
        let before: usize = self.previous.strips.values().map(|strip| strip.length as usize).sum();
        self.previous.is_useful = 3 * self.repeated_entries > before;
        self.previous.strips.clear();
        let strips = &self.draft.strips;
        self.previous
            .strips
            .extend(self.numbers.into_iter().map(|(name, number)| (name, strips[number as usize])));
        self.draft
    }

    fn close_holes(&mut self) {
        let Draft { strips, columns, .. } = &mut self.draft;
        let mut strips: Vec<_> = strips.iter_mut().zip(&self.rooms).collect();
        strips.sort_unstable_by_key(|(strip, _)| strip.offset);
        let mut end = 0;
        for (strip, (room, _)) in strips {
            columns.copy_within(strip.offset..strip.offset + strip.length as usize, end);
            (strip.offset, end) = (end, end + room);
        }
        columns.truncate(end);
    }
}

#[inline]
fn has_missing(columns: &[u32]) -> bool {
    columns.iter().fold(0, |any, column| any | column) >= MISSING
}
