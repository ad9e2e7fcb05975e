//! One recorded matrix, reduced modulo 16 primes at once.
//!
//! Only rows that are known to be independent are reduced, each by just the pivots that it meets.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use gb_poly::{Control, Error};

use super::lane_block::{LaneBlock, LaneRoom, LaneTail, SparseRow};
use super::lane_echelon::{LaneEchelon, scatter};
use crate::kernel::primes::{Images16, PrimeLanes, Registers};
use crate::kernel::simd::vectorised;
use crate::parallel::{self, Tickets, into_inner, lock};
use crate::storage::sheets;
use crate::store::Outcome;
use crate::symbolic::matrix::Matrix;

/// Rows swept together share each load of a pivot, but their cells should stay in the cache.
const MOST_ROWS: usize = 4;
const CACHED_CELLS: usize = 1 << 13;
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

impl LaneReduction<'_> {
    /// The new tails, sheet by sheet. With no known leads they are the remainders of the rows.
    pub(super) fn run(&self, matrix: &Matrix, known: &Outcome) -> Result<Vec<LaneTail>, Error> {
        let rows = self.remainders(matrix)?;
        if known.leads.is_empty() {
            let tail = |(at, support): (usize, _)| self.spread(rows.get(at), support);
            return Ok(sheets::members(&known.sheets).map(tail).collect());
        }
        let mut echelon =
            LaneEchelon::new(self.lanes, &rows, known, self.fitting.load(Relaxed), self.control);
        let tails = echelon.run(matrix.free)?;
        self.fitting.fetch_and(echelon.fitting, Relaxed);
        Ok(tails)
    }

    fn remainders(&self, matrix: &Matrix) -> Result<Vec<SparseRow>, Error> {
        let Matrix { rows, width, .. } = matrix;
        let threads =
            parallel::threads(rows.len().min(1 + rows.len() * matrix.columns.len() / SHARED_ENTRIES));
        let stride = (CACHED_CELLS / width.max(&1)).min(rows.len() / threads.max(1)).clamp(1, MOST_ROWS);
        let (blocks, all) =
            (Tickets::new(rows.len().div_ceil(stride)), Mutex::new(vec![SparseRow::default(); rows.len()]));
        parallel::for_each(threads, &|_| {
            let room = lock(self.rooms).pop().unwrap_or_default();
            if width * stride > room.cells.len().max(CACHED_CELLS) {
                self.control.reserve(width * stride * size_of::<Registers>())?;
            }
            let mut block = LaneBlock::new(self.lanes, self.stored, room, *width, stride);
            while let Some(first) = blocks.take().map(|number| number * stride) {
                let range = first..rows.len().min(first + stride);
                let mut remainders = block.reduce(matrix, &rows[range.clone()], self.control)?;
                lock(&all)[range].swap_with_slice(&mut remainders);
            }
            lock(self.rooms).push(block.room);
            Ok(())
        })?;
        Ok(into_inner(all))
    }

    /// The entries of `row` in `support`. A lane that has any other does not fit.
    fn spread(&self, row: Option<&SparseRow>, support: &[u32]) -> LaneTail {
        let mut tail = Vec::with_capacity(support.len());
        if let Some(SparseRow { columns, values }) = row {
            let misfits = vectorised!(self.lanes.instructions(), |simd| scatter(
                simd, values, columns, support, &mut tail
            ));
            self.fitting.fetch_and(!misfits, Relaxed);
        }
        tail.resize(support.len(), Images16::default());
        tail.into()
    }
}
