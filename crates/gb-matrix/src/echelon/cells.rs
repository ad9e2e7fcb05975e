//! The sums of a block of rows, in every column.

use gb_arith::Field;
use gb_poly::{Control, Error};

use crate::kernel::interface::Kernel;

/// Fewer cells than this take a few megabytes, and are not worth a look at the memory in use.
const FEW_CELLS: usize = 1 << 16;
/// Work is reported after this many entries, some tens of microseconds.
const ENTRIES_PER_REPORT: usize = 1 << 14;
/// Subtracting a row costs as much as this many of its entries, however short it is.
const ROW_OVERHEAD: usize = 16;

pub(crate) struct Cells<K: Kernel> {
    pub(crate) cells: Vec<K::Cell>,
    scratch: K::Scratch,
    rows_since_refresh: usize,
    unreported: usize,
}

impl<K: Kernel> Cells<K> {
    /// Zeros, unless they would pass the limit on memory.
    pub(crate) fn new(kernel: &K, width: usize, control: &Control) -> Result<Self, Error> {
        if width > FEW_CELLS {
            control.reserve(width * size_of::<K::Cell>())?;
        }
        let cells = vec![kernel.zero_cell(); width];
        Ok(Self { cells, scratch: K::Scratch::default(), rows_since_refresh: 0, unreported: 0 })
    }

    /// Subtracts a row's leading 1, in `column`.
    pub(crate) fn subtract_lead(&mut self, kernel: &K, column: usize, factor: &K::Vector) {
        kernel.subtract_unit(&mut self.cells[column], factor);
        self.rows_since_refresh += 1;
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
        self.rows_since_refresh = 0;
    }
}

/// The factor whose subtraction adds a row to `lane`.
pub(crate) fn unit_factor<K: Kernel>(kernel: &K, lane: usize) -> K::Vector {
    let mut factor = kernel.zero_vector();
    kernel.set_lane(&mut factor, lane, &kernel.field().neg(&kernel.field().one()));
    factor
}
