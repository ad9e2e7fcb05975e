//! The sums of a block of rows, in every column.

use std::ops::Range;

use gb_arith::Field;
use gb_poly::{Control, Error};

use crate::kernel::interface::Kernel;

/// Fewer cells than this take a few megabytes, and are not worth a look at the memory in use.
const FEW_CELLS: usize = 1 << 16;
/// A look at each of more cells than this would drive the others out of the cache. Debug builds keep marks
/// sooner, so that small tests reach that code.
const CACHED_BYTES: usize = if cfg!(debug_assertions) { 1 << 13 } else { 1 << 19 };
/// Work is reported after this many entries, some tens of microseconds.
const ENTRIES_PER_REPORT: usize = 1 << 14;
/// Subtracting a row costs as much as this many of its entries, however short it is.
const ROW_OVERHEAD: usize = 16;

pub(crate) struct Cells<K: Kernel> {
    pub(crate) cells: Vec<K::Cell>,
    /// For each column, 1 if its cell may not be blank. It is empty unless the rows are sparse and the cells many.
    marks: Vec<u8>,
    scratch: K::Scratch,
    rows_since_refresh: usize,
    unreported: usize,
}

impl<K: Kernel> Cells<K> {
    /// Zeros, unless they would pass the limit on memory.
    pub(crate) fn new(kernel: &K, width: usize, is_sparse: bool, control: &Control) -> Result<Self, Error> {
        if width > FEW_CELLS {
            control.reserve(width * size_of::<K::Cell>())?;
        }
        let cells = vec![kernel.zero_cell(); width];
        let marks = vec![0; if is_sparse && size_of_val(&cells[..]) > CACHED_BYTES { width } else { 0 }];
        Ok(Self { cells, marks, scratch: K::Scratch::default(), rows_since_refresh: 0, unreported: 0 })
    }

    /// Subtracts a row's leading 1, in `column`.
    pub(crate) fn subtract_lead(&mut self, kernel: &K, column: usize, factor: &K::Vector) {
        kernel.subtract_unit(&mut self.cells[column], factor);
        self.marks.get_mut(column).into_iter().for_each(|mark| *mark = 1);
        self.rows_since_refresh += 1;
    }

    /// Whether a cell is known to be blank without a look at it.
    #[inline]
    pub(crate) fn is_unmarked(&self, column: usize) -> bool {
        self.marks.get(column) == Some(&0)
    }

    /// The last of `columns` whose cell may not be blank.
    #[inline]
    pub(crate) fn last(&mut self, kernel: &K, columns: Range<usize>) -> Option<usize> {
        if self.marks.is_empty() {
            return Some(columns.start + kernel.trimmed(&self.cells[columns]).checked_sub(1)?);
        }
        let mut marks = &self.marks[columns.clone()];
        while let Some((before, &last)) = marks.split_last_chunk() {
            match u128::from_le_bytes(last).checked_ilog2() {
                Some(bit) => return Some(columns.start + before.len() + bit as usize / 8),
                None => marks = before,
            }
        }
        Some(columns.start + marks.iter().rposition(|&mark| mark != 0)?)
    }

    /// Subtracts a panel; see [`Kernel::subtract`].
    pub(crate) fn subtract(
        &mut self,
        kernel: &K,
        columns: &[u32],
        (rows, factors): (&[&[K::Word]], &[K::Vector]),
        control: &Control,
    ) -> Result<(), Error> {
        debug_assert!(rows.len() == factors.len() && (1..=K::PANEL).contains(&rows.len()));
        kernel.subtract(&mut self.cells, columns, rows, factors, &mut self.scratch);
        if let marks @ [_, ..] = &mut self.marks[..] {
            columns.iter().for_each(|&column| marks[column as usize] = 1);
        }
        self.rows_since_refresh += rows.len();
        if self.rows_since_refresh > K::HEADROOM - 2 * K::PANEL - K::WIDTH {
            self.rows_since_refresh = 0;
            self.cells.iter_mut().for_each(|cell| kernel.refresh(cell));
        }
        self.unreported += rows.len() * (columns.len() + ROW_OVERHEAD);
        if self.unreported > ENTRIES_PER_REPORT {
            control.spend(std::mem::take(&mut self.unreported) as u64 * K::ENTRY_WORK)?;
        }
        Ok(())
    }

    /// To be called once every cell has been taken.
    pub(crate) fn mark_empty(&mut self, kernel: &K) {
        debug_assert!(self.cells.iter().all(|cell| kernel.take(&mut cell.clone()).is_none()));
        self.marks.fill(0);
        self.rows_since_refresh = 0;
    }
}

/// The factor whose subtraction adds a row to `lane`.
pub(crate) fn unit_factor<K: Kernel>(kernel: &K, lane: usize) -> K::Vector {
    let mut factor = kernel.zero_vector();
    kernel.set_lane(&mut factor, lane, &kernel.field().neg(&kernel.field().one()));
    factor
}
