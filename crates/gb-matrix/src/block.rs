//! A block of rows under reduction, one in each lane.

use gb_arith::Field;
use gb_poly::{Control, Error};

use crate::kernel::{Lanes, Words, prefetch};
use crate::matrix::{Line, Matrix, NO_COLUMN};

/// A matrix with its coefficients.
pub(crate) struct Task<'a, L: Lanes> {
    pub(crate) lanes: &'a L,
    pub(crate) stored: &'a [Words<L>],
    pub(crate) matrix: &'a Matrix,
    pub(crate) control: &'a Control,
}

/// A monic row over the free columns of a matrix: 1 at `lead`, and `tail` before it.
pub(crate) struct Dense<L: Lanes> {
    pub(crate) lead: u32,
    pub(crate) tail: Words<L>,
}

/// The cells of an empty block, unless they would pass the limit on memory.
pub(crate) fn zero_cells<L: Lanes>(
    lanes: &L,
    columns: usize,
    control: &Control,
) -> Result<Vec<L::Cell>, Error> {
    if columns > 1 << 16 {
        control.reserve(columns * size_of::<L::Cell>())?;
    }
    Ok(vec![lanes.zero_cell(); columns])
}

pub(crate) struct Block<'a, L: Lanes> {
    task: &'a Task<'a, L>,
    cells: Vec<L::Cell>,
    /// 0, 1, 2, …: the columns of a [`Dense`] row.
    free_columns: Vec<u32>,
    /// The panel being gathered.
    rows: Vec<&'a [L::Word]>,
    factors: Vec<L::Vector>,
    scratch: L::Scratch,
    rows_since_refresh: usize,
    entries_since_check: usize,
}

impl<'a, L: Lanes> Block<'a, L> {
    pub(crate) fn new(task: &'a Task<'a, L>) -> Result<Self, Error> {
        Self::with_columns(task, task.matrix.monomials.len())
    }

    /// A block for [`Dense`] rows alone.
    pub(crate) fn dense(task: &'a Task<'a, L>) -> Result<Self, Error> {
        Self::with_columns(task, task.matrix.free)
    }

    fn with_columns(task: &'a Task<'a, L>, columns: usize) -> Result<Self, Error> {
        Ok(Self {
            task,
            cells: zero_cells(task.lanes, columns, task.control)?,
            free_columns: (0..task.matrix.free as u32).collect(),
            rows: Vec::new(),
            factors: Vec::new(),
            scratch: L::Scratch::default(),
            rows_since_refresh: 0,
            entries_since_check: 0,
        })
    }

    /// The factor whose subtraction adds a row to `lane`.
    fn unit_factor(lanes: &L, lane: usize) -> L::Vector {
        let mut factor = lanes.zero_vector();
        lanes.set_lane(&mut factor, lane, &lanes.field().neg(&lanes.field().one()));
        factor
    }

    /// Puts each of `lines` into a lane of its own.
    pub(crate) fn load(&mut self, lines: &[Line]) -> Result<(), Error> {
        let (lanes, mut next) = (self.task.lanes, 0..);
        self.combine(lines, || Self::unit_factor(lanes, next.next().unwrap_or(0)))
    }

    /// Subtracts each of `lines` with the next factor.
    pub(crate) fn combine(
        &mut self,
        lines: &[Line],
        mut factor: impl FnMut() -> L::Vector,
    ) -> Result<(), Error> {
        for panel in lines.chunk_by(|a, b| a.strip == b.strip).flat_map(|lines| lines.chunks(L::PANEL)) {
            for line in panel {
                let factor = factor();
                if line.lead != NO_COLUMN {
                    self.task.lanes.subtract_unit(&mut self.cells[line.lead as usize], &factor);
                }
                self.rows.push(&self.task.stored[line.row.index()]);
                self.factors.push(factor);
            }
            self.rows_since_refresh += panel.len();
            self.flush(self.task.matrix.columns_of(panel))?;
        }
        Ok(())
    }

    /// Clears every column that has a reducer.
    pub(crate) fn sweep(&mut self) -> Result<(), Error> {
        let Task { lanes, stored, matrix, .. } = *self.task;
        let mut rest = &matrix.pivots[..];
        for (number, panel) in matrix.panels.iter().enumerate() {
            if let Some(coming) = matrix.panels.get(number + 2) {
                prefetch(&matrix.columns[coming.offset + coming.from as usize..]);
            }
            let lines;
            (lines, rest) = rest.split_at(panel.lines as usize);
            let mut end = panel.from;
            for (position, line) in lines.iter().enumerate() {
                let (cell, length) = (&mut self.cells[line.lead as usize], line.length.min(panel.to));
                // The panel that starts at 0 is the last to need the lead.
                let factor = if panel.from == 0 { lanes.take(cell) } else { lanes.take(&mut cell.clone()) };
                if let Some(factor) = factor.filter(|_| length > panel.from) {
                    let words = panel.from as usize / L::PER_WORD..(length as usize).div_ceil(L::PER_WORD);
                    self.rows.push(&stored[line.row.index()][words]);
                    self.factors.push(factor);
                    end = end.max(length);
                }
                if self.rows.len() == L::PANEL || position + 1 == lines.len() && !self.rows.is_empty() {
                    self.flush(&matrix.columns[panel.offset..][panel.from as usize..end as usize])?;
                    end = panel.from;
                }
            }
        }
        Ok(())
    }

    fn flush(&mut self, columns: &[u32]) -> Result<(), Error> {
        self.task.lanes.subtract(&mut self.cells, columns, &self.rows, &self.factors, &mut self.scratch);
        self.rows.clear();
        self.finish_panel(columns.len())
    }

    fn finish_panel(&mut self, width: usize) -> Result<(), Error> {
        self.rows_since_refresh += self.factors.len();
        self.entries_since_check += self.factors.len() * (width + 1);
        self.factors.clear();
        if self.rows_since_refresh > L::HEADROOM - 2 * L::PANEL {
            self.rows_since_refresh = 0;
            self.cells.iter_mut().for_each(|cell| self.task.lanes.refresh(cell));
        }
        if self.entries_since_check > 1 << 14 {
            self.entries_since_check = 0;
            self.task.control.check()?;
        }
        Ok(())
    }

    /// Puts the tail of each of `rows` into a lane of its own.
    pub(crate) fn load_tails(&mut self, rows: &[&Dense<L>]) -> Result<(), Error> {
        let (lanes, mut next) = (self.task.lanes, 0..);
        self.subtract_dense(rows.iter().copied(), |_, _| {
            next.next().map(|lane| Self::unit_factor(lanes, lane))
        })
    }

    /// Clears the leads of `rows`, none of which has an entry at the lead of another.
    pub(crate) fn eliminate(&mut self, rows: &[Dense<L>]) -> Result<(), Error> {
        let lanes = self.task.lanes;
        self.subtract_dense(rows.iter(), |cells, row| lanes.take(&mut cells[row.lead as usize]))
    }

    fn subtract_dense<'b>(
        &mut self,
        mut rows: impl ExactSizeIterator<Item = &'b Dense<L>>,
        mut factor: impl FnMut(&mut [L::Cell], &Dense<L>) -> Option<L::Vector>,
    ) -> Result<(), Error> {
        let mut tails = Vec::new();
        let mut width = 0;
        while let Some(row) = rows.next() {
            if let Some(factor) = factor(&mut self.cells, row) {
                tails.push(&*row.tail);
                self.factors.push(factor);
                width = width.max(row.lead as usize);
            }
            if tails.len() == L::PANEL || rows.len() == 0 && !tails.is_empty() {
                let columns = &self.free_columns[..width];
                self.task.lanes.subtract(&mut self.cells, columns, &tails, &self.factors, &mut self.scratch);
                self.finish_panel(width)?;
                tails.clear();
                width = 0;
            }
        }
        Ok(())
    }

    /// Moves the free columns into `vectors`, which leaves a swept block empty.
    pub(crate) fn unload(&mut self, vectors: &mut Vec<L::Vector>) {
        let lanes = self.task.lanes;
        let free = &mut self.cells[..self.task.matrix.free];
        vectors.clear();
        vectors.extend(free.iter_mut().map(|cell| lanes.take(cell).unwrap_or_else(|| lanes.zero_vector())));
        self.rows_since_refresh = 0;
    }
}
