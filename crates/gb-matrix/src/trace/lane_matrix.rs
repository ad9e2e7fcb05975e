//! One recorded matrix, reduced modulo 16 primes at once.
//!
//! Only rows that are known to be independent are reduced, each by just the pivots that it meets.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use gb_poly::{Control, Error};

use super::lane_block::{LaneBlock, LaneRoom, LaneTail, SparseRow};
use crate::kernel::primes::{Images16, PrimeLanes, Registers};
use crate::parallel::{self, Tickets, into_inner, lock};
use crate::storage::sheets;
use crate::store::Outcome;
use crate::symbolic::matrix::{Matrix, MatrixRow, NO_COLUMN};

/// Rows swept together share each load of a pivot, but their cells should stay in the cache.
const MOST_ROWS: usize = 8;
const CACHED_CELLS: usize = 1 << 14;
/// Fewer entries than this are swept before another thread has woken.
const SHARED_ENTRIES: usize = 1 << 16;

pub(super) struct LaneReduction<'a> {
    pub(super) lanes: &'a PrimeLanes,
    pub(super) stored: &'a [LaneTail],
    /// One bit for each lane that has followed the recording so far. The others hold nonsense.
    pub(super) fitting: &'a AtomicU16,
    pub(super) rooms: &'a Mutex<Vec<LaneRoom>>,
    pub(super) control: &'a Control,
}

impl<'a> LaneReduction<'a> {
    /// The new tails, sheet by sheet. With no known leads they are the remainders of the rows.
    pub(super) fn run(&self, matrix: &Matrix, known: &Outcome) -> Result<Vec<LaneTail>, Error> {
        let mut tails = self.remainders(matrix, &matrix.rows)?;
        if !known.leads.is_empty() {
            tails = self.echelon(matrix.free, tails, &known.leads)?;
        }
        let tail = |(position, columns): (usize, _)| {
            self.spread(tails.get_mut(position).map(std::mem::take).unwrap_or_default(), columns)
        };
        Ok(sheets::members(&known.sheets).map(tail).collect())
    }

    fn block(&self, width: usize, stride: usize) -> Result<LaneBlock<'a>, Error> {
        let room = lock(self.rooms).pop().unwrap_or_default();
        if width * stride > room.cells.len().max(CACHED_CELLS) {
            self.control.reserve(width * stride * size_of::<Registers>())?;
        }
        Ok(LaneBlock::new(self.lanes, room, width, stride))
    }

    /// Each row after the sweep.
    fn remainders(&self, matrix: &Matrix, rows: &[MatrixRow]) -> Result<Vec<SparseRow>, Error> {
        let threads =
            parallel::threads(rows.len().min(1 + rows.len() * matrix.columns.len() / SHARED_ENTRIES));
        let stride =
            (CACHED_CELLS / matrix.width.max(1)).min(rows.len() / threads.max(1)).clamp(1, MOST_ROWS);
        let (blocks, all) =
            (Tickets::new(rows.len().div_ceil(stride)), Mutex::new(vec![Default::default(); rows.len()]));
        parallel::for_each(threads, &|_| {
            let mut block = self.block(matrix.width, stride)?;
            while let Some(first) = blocks.take().map(|number| number * stride) {
                let rows = &rows[first..rows.len().min(first + stride)];
                rows.iter().enumerate().for_each(|(at, row)| self.load(&mut block, at, matrix, row));
                let mut rest = &matrix.pivots[..];
                for panel in &matrix.panels {
                    let pivots = rest.split_off(..panel.pivots as usize).unwrap_or_default();
                    block.sweep(self.stored, panel, pivots, &matrix.columns[panel.offset..]);
                    block.report(self.control)?;
                }
                for at in 0..rows.len() {
                    let row = block.unload(at, matrix.free, &mut |_, _, _| false);
                    lock(&all)[first + at] = row;
                }
            }
            lock(self.rooms).push(block.room);
            Ok(())
        })?;
        Ok(into_inner(all))
    }

    fn load(&self, block: &mut LaneBlock, at: usize, matrix: &Matrix, row: &MatrixRow) {
        let tail = &self.stored[row.source.index()];
        if row.lead != NO_COLUMN {
            block.subtract(at, &[row.lead], &[PrimeLanes::ONE], &PrimeLanes::MINUS_ONE);
        }
        block.subtract(at, matrix.columns_of(std::slice::from_ref(row)), tail, &PrimeLanes::MINUS_ONE);
    }

    /// The tails of some ascending `leads`, in the reduced echelon form of independent rows.
    fn echelon(&self, free: usize, rows: Vec<SparseRow>, leads: &[u32]) -> Result<Vec<SparseRow>, Error> {
        let (mut block, mut tails) = (self.block(free, 1)?, vec![None; free]);
        for row in rows {
            let mut row = block.reduce(row, &tails);
            let Some(lead) = self.make_monic(&mut row) else { continue };
            tails[lead as usize] = Some(row);
            block.report(self.control)?;
        }
        for &lead in leads {
            let unfinished = tails[lead as usize].take();
            self.fitting.fetch_and(if unfinished.is_some() { u16::MAX } else { 0 }, Relaxed);
            tails[lead as usize] = Some(block.reduce(unfinished.unwrap_or_default(), &tails));
            block.report(self.control)?;
        }
        lock(self.rooms).push(block.room);
        Ok(leads.iter().filter_map(|&lead| tails[lead as usize].take()).collect())
    }

    /// Leaves the tail of a row over its lead, and gives that. A lane whose own lead is lower does not fit.
    fn make_monic(&self, row: &mut SparseRow) -> Option<u32> {
        loop {
            let (column, value) = (row.columns.pop()?, row.values.pop()?);
            let occupied = self.lanes.occupied(&value);
            if occupied & self.fitting.load(Relaxed) != 0 {
                self.fitting.fetch_and(occupied, Relaxed);
                self.lanes.divide(&mut row.values, &value);
                return Some(column);
            }
        }
    }

    /// The entries of `row` in `columns`. A lane that has any other does not fit.
    fn spread(&self, row: SparseRow, columns: &[u32]) -> Box<[Images16]> {
        if row.columns == columns {
            return row.values.into();
        }
        let (mut tail, mut at) = (vec![Images16::default(); columns.len()], 0);
        for (column, value) in row.columns.into_iter().zip(row.values) {
            at += columns[at..].iter().take_while(|&&other| other < column).count();
            if columns.get(at) == Some(&column) {
                tail[at] = value;
            } else {
                self.fitting.fetch_and(!self.lanes.occupied(&value), Relaxed);
            }
        }
        tail.into()
    }
}
