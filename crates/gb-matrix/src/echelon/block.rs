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

/// A monic row over the free columns of a matrix: 1 at `lead`, and `tail` before it.
pub(crate) struct DenseRow<K: Kernel> {
    pub(crate) lead: u32,
    pub(crate) tail: Tail<K>,
}

pub(crate) struct Block<'a, K: Kernel> {
    reduction: &'a Reduction<'a, K>,
    sums: Cells<K>,
    /// 0, 1, 2, …: the columns of a [`DenseRow`].
    free_columns: Vec<u32>,
    /// The panel being gathered.
    rows: Vec<&'a [K::Word]>,
    factors: Vec<K::Vector>,
}

impl<'a, K: Kernel> Block<'a, K> {
    /// An empty block over the first `width` columns.
    pub(crate) fn new(reduction: &'a Reduction<'a, K>, width: usize) -> Result<Self, Error> {
        let sums = Cells::new(reduction.kernel, width, reduction.control)?;
        let free_columns = (0..reduction.matrix.free as u32).collect();
        Ok(Self { reduction, sums, free_columns, rows: Vec::new(), factors: Vec::new() })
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
            if let Some(coming) = matrix.panels.get(number + 2) {
                prefetch_start(&matrix.columns[coming.offset + coming.from as usize..]);
            }
            let pivots;
            (pivots, rest) = rest.split_at(panel.pivots as usize);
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

    /// Puts the tail of each of `rows` into a lane of its own.
    pub(crate) fn load_tails(&mut self, rows: &[&DenseRow<K>]) -> Result<(), Error> {
        self.factors.extend((0..rows.len()).map(|lane| unit_factor(self.reduction.kernel, lane)));
        self.subtract_dense(rows)
    }

    /// Clears the leads of `rows`, none of which has an entry at the lead of another.
    pub(crate) fn eliminate(&mut self, rows: &[DenseRow<K>]) -> Result<(), Error> {
        let mut needed = Vec::new();
        for row in rows {
            if let Some(factor) = self.reduction.kernel.take(&mut self.sums.cells[row.lead as usize]) {
                needed.push(row);
                self.factors.push(factor);
            }
        }
        self.subtract_dense(&needed)
    }

    /// Subtracts the tails of `rows`, with the factors that were gathered.
    fn subtract_dense(&mut self, rows: &[&DenseRow<K>]) -> Result<(), Error> {
        let Reduction { kernel, control, .. } = *self.reduction;
        for (rows, factors) in rows.chunks(K::PANEL).zip(self.factors.chunks(K::PANEL)) {
            let width = rows.iter().map(|row| row.lead as usize).max().unwrap_or(0);
            let tails: Vec<_> = rows.iter().map(|row| &*row.tail).collect();
            self.sums.subtract(kernel, &self.free_columns[..width], (&tails, factors), control)?;
        }
        self.factors.clear();
        Ok(())
    }

    /// Moves the free columns into `vectors`, which leaves a swept block empty.
    pub(crate) fn unload(&mut self, vectors: &mut Vec<K::Vector>) {
        let Reduction { kernel, matrix, .. } = *self.reduction;
        let free = self.sums.cells[..matrix.free].iter_mut();
        vectors.clear();
        vectors.extend(free.map(|cell| kernel.take(cell).unwrap_or_else(|| kernel.zero_vector())));
        self.sums.mark_empty(kernel);
    }
}
