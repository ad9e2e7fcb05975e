//! A block of rows under reduction, one in each lane.

use gb_poly::{Control, Error};

use super::cells::{Cells, unit_factor};
use crate::kernel::interface::{Kernel, Tail};
use crate::kernel::simd::prefetch_start;
use crate::symbolic::matrix::{Matrix, MatrixRow, NO_COLUMN};

/// A matrix with its coefficients.
pub(crate) struct Reduction<'a, K: Kernel> {
    pub(crate) kernel: &'a K,
    pub(crate) stored: &'a [Tail<K>],
    pub(crate) matrix: &'a Matrix,
    pub(crate) control: &'a Control,
}

/// A monic row: 1 at `lead`, and `tail` before it.
pub(crate) struct DenseRow<K: Kernel> {
    pub(crate) lead: u32,
    pub(crate) tail: Tail<K>,
}

/// The rows that one block gave, on the free columns where any of them has an entry.
pub(crate) struct Batch<K: Kernel> {
    /// Ascending.
    pub(crate) columns: Vec<u32>,
    /// Their leads and tails count in `columns`.
    pub(crate) rows: Vec<DenseRow<K>>,
}

pub(crate) struct Block<'a, K: Kernel> {
    reduction: &'a Reduction<'a, K>,
    sums: Cells<K>,
    /// The panel being gathered.
    rows: Vec<&'a [K::Word]>,
    factors: Vec<K::Vector>,
}

impl<'a, K: Kernel> Block<'a, K> {
    /// An empty block over the first `width` columns. Single rows are sparse, and combinations are not.
    pub(crate) fn new(reduction: &'a Reduction<'a, K>, width: usize, is_sparse: bool) -> Result<Self, Error> {
        let sums = Cells::new(reduction.kernel, width, is_sparse, reduction.control)?;
        Ok(Self { reduction, sums, rows: Vec::new(), factors: Vec::new() })
    }

    /// Puts each of `rows` into a lane of its own.
    pub(crate) fn load(&mut self, rows: &[MatrixRow]) -> Result<(), Error> {
        let (kernel, mut lanes) = (self.reduction.kernel, 0..);
        self.combine(rows, &mut || unit_factor(kernel, lanes.next().unwrap_or(0)))
    }

    /// Subtracts each of `rows` with the next factor.
    pub(crate) fn combine(
        &mut self,
        rows: &[MatrixRow],
        factor: &mut dyn FnMut() -> K::Vector,
    ) -> Result<(), Error> {
        let Reduction { kernel, stored, matrix, .. } = *self.reduction;
        for panel in rows.chunk_by(|a, b| a.strip == b.strip).flat_map(|rows| rows.chunks(K::PANEL)) {
            for row in panel {
                let factor = factor();
                if row.lead != NO_COLUMN {
                    self.sums.subtract_lead(kernel, row.lead as usize, &factor);
                }
                self.rows.push(&stored[row.source.index()]);
                self.factors.push(factor);
            }
            self.flush(matrix.columns_of(panel))?;
        }
        Ok(())
    }

    /// Clears every column that has a pivot.
    pub(crate) fn sweep(&mut self) -> Result<(), Error> {
        let Reduction { kernel, stored, matrix, .. } = *self.reduction;
        let mut rest = &matrix.pivots[..];
        for (number, panel) in matrix.panels.iter().enumerate() {
            let pivots;
            (pivots, rest) = rest.split_at(panel.pivots as usize);
            if pivots.iter().all(|pivot| self.sums.is_unmarked(pivot.lead as usize)) {
                continue;
            } else if let Some(coming) = matrix.panels.get(number + 2) {
                prefetch_start(&matrix.columns[coming.offset + coming.from as usize..]);
            }
            let mut end = panel.from;
            for (position, pivot) in pivots.iter().enumerate() {
                let (cell, length) = (&mut self.sums.cells[pivot.lead as usize], pivot.length.min(panel.to));
                // The panel that starts at 0 is the last to need the lead.
                let factor = if panel.from == 0 { kernel.take(cell) } else { kernel.take(&mut cell.clone()) };
                if let Some(factor) = factor.filter(|_| length > panel.from) {
                    let words = panel.from as usize / K::PER_WORD..(length as usize).div_ceil(K::PER_WORD);
                    self.rows.push(&stored[pivot.source.index()][words]);
                    self.factors.push(factor);
                    end = end.max(length);
                }
                if self.rows.len() == K::PANEL || position + 1 == pivots.len() && !self.rows.is_empty() {
                    self.flush(&matrix.columns[panel.offset..][panel.from as usize..end as usize])?;
                    end = panel.from;
                }
            }
        }
        Ok(())
    }

    fn flush(&mut self, columns: &[u32]) -> Result<(), Error> {
        let Reduction { kernel, control, .. } = *self.reduction;
        self.sums.subtract(kernel, columns, (&self.rows, &self.factors), control)?;
        self.rows.clear();
        self.factors.clear();
        Ok(())
    }

    /// Puts the tail of each of `rows`, which count in `columns`, into a lane of its own from `first` on.
    pub(crate) fn load_tails(
        &mut self,
        columns: &[u32],
        rows: &[&DenseRow<K>],
        first: usize,
    ) -> Result<(), Error> {
        self.factors.extend((first..first + rows.len()).map(|lane| unit_factor(self.reduction.kernel, lane)));
        self.subtract_dense(columns, rows)
    }

    /// Clears the leads of a batch.
    pub(crate) fn eliminate(&mut self, Batch { columns, rows }: &Batch<K>) -> Result<(), Error> {
        let mut needed = Vec::new();
        for row in rows {
            if let Some(factor) =
                self.reduction.kernel.take(&mut self.sums.cells[columns[row.lead as usize] as usize])
            {
                needed.push(row);
                self.factors.push(factor);
            }
        }
        self.subtract_dense(columns, &needed)
    }

    /// Subtracts the tails of `rows`, with the factors that were gathered.
    fn subtract_dense(&mut self, columns: &[u32], rows: &[&DenseRow<K>]) -> Result<(), Error> {
        let Reduction { kernel, control, .. } = *self.reduction;
        for (rows, factors) in rows.chunks(K::PANEL).zip(self.factors.chunks(K::PANEL)) {
            let width = rows.iter().map(|row| row.lead as usize).max().unwrap_or(0);
            let tails: Vec<_> = rows.iter().map(|row| &*row.tail).collect();
            self.sums.subtract(kernel, &columns[..width], (&tails, factors), control)?;
        }
        self.factors.clear();
        Ok(())
    }

    /// Moves the free columns that are not zero into `vectors`, and gives their numbers, ascending.
    /// That leaves a swept block empty.
    pub(crate) fn unload(&mut self, vectors: &mut Vec<K::Vector>) -> Vec<u32> {
        let Reduction { kernel, matrix, .. } = *self.reduction;
        let (mut columns, mut end) = (Vec::new(), matrix.free);
        vectors.clear();
        while end > 0 {
            end -= 1;
            match kernel.take(&mut self.sums.cells[end]) {
                Some(vector) => {
                    columns.push(end as u32);
                    vectors.push(vector);
                }
                None => end = self.sums.last(kernel, 0..end).map_or(0, |last| last + 1),
            }
        }
        vectors.reverse();
        columns.reverse();
        self.sums.mark_empty(kernel);
        columns
    }

    /// Empties a swept block into a row over the free columns for each of the first `lanes`. They have
    /// these `lengths`, or else reach as far as any entry.
    pub(crate) fn unload_rows(&mut self, lanes: usize, lengths: Option<&[u32]>) -> Vec<Tail<K>> {
        let (kernel, mut vectors) = (self.reduction.kernel, Vec::new());
        let columns = self.unload(&mut vectors);
        let end = columns.last().map_or(0, |&last| last + 1);
        let wanted: Vec<_> =
            (0..lanes).map(|lane| (lane, lengths.map_or(end, |lengths| lengths[lane]) as usize)).collect();
        kernel.spread(&vectors, &columns, &wanted)
    }
}
