//! One recorded matrix, reduced modulo 16 primes at once.
//!
//! Only rows that are known to be independent are reduced, each by just the pivots that it meets.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use gb_poly::{Control, Error};

use crate::kernel::primes::{Factors, Images16, LANES, PANEL, PrimeLanes, Registers};
use crate::parallel::{self, Tickets, into_inner, lock};
use crate::storage::sheets;
use crate::store::Outcome;
use crate::symbolic::matrix::{Matrix, MatrixRow, NO_COLUMN, PivotPanel};

/// Rows swept together share each load of a pivot, but their cells should stay near the cache.
const MOST_ROWS: usize = 8;
const CACHED_CELLS: usize = 1 << 15;
/// Fewer entries than this are swept before another thread has woken.
const SHARED_ENTRIES: usize = 1 << 16;

pub(super) type LaneTail = Box<[Images16]>;

/// The entries of a row that are not zero in every lane, ascending.
#[derive(Clone, Default)]
struct SparseRow {
    columns: Vec<u32>,
    values: Vec<Images16>,
}

pub(super) struct LaneReduction<'a> {
    pub(super) lanes: &'a PrimeLanes,
    pub(super) stored: &'a [LaneTail],
    /// One bit for each lane that has followed the recording so far. The others hold nonsense.
    pub(super) fitting: &'a AtomicU16,
    /// Cells that are all zero, kept from one matrix to the next.
    pub(super) spare: &'a Mutex<Vec<Vec<Registers>>>,
    pub(super) control: &'a Control,
}

/// The cells of `stride` rows, interleaved by column.
struct LaneBlock<'a> {
    lanes: &'a PrimeLanes,
    cells: Vec<Registers>,
    stride: usize,
    /// The panel being gathered, and the factors of the first `active` rows that need any of it.
    rows: Vec<&'a [Images16]>,
    factors: Vec<Factors>,
    active: usize,
    work: u64,
}

impl<'a> LaneReduction<'a> {
    /// The new tails, sheet by sheet. With no known leads they are the remainders of `rows`.
    pub(super) fn run(
        &self,
        matrix: &Matrix,
        rows: &[MatrixRow],
        known: &Outcome,
    ) -> Result<Vec<LaneTail>, Error> {
        let (mut rows, columns) = (self.remainders(matrix, rows)?, sheets::columns_by_row(&known.sheets));
        if !known.leads.is_empty() {
            rows = self.echelon(matrix.free, rows, &known.leads)?;
        }
        let tail = |(row, _)| self.spread(std::mem::take(&mut rows[row]), columns[row]);
        Ok(sheets::members(&known.sheets).map(tail).collect())
    }

    fn block(&self, width: usize, stride: usize) -> Result<LaneBlock<'a>, Error> {
        let mut cells = lock(self.spare).pop().unwrap_or_default();
        if width * stride > cells.len().max(CACHED_CELLS) {
            self.control.reserve(width * stride * size_of::<Registers>())?;
        }
        cells.resize(cells.len().max(width * stride), Registers::default());
        let factors = (0..stride).map(|row| Factors { row, operands: Default::default() }).collect();
        Ok(LaneBlock { lanes: self.lanes, cells, stride, rows: Vec::new(), factors, active: 0, work: 0 })
    }

    fn remainders(&self, matrix: &Matrix, rows: &[MatrixRow]) -> Result<Vec<SparseRow>, Error> {
        let threads =
            parallel::threads(rows.len().min(1 + rows.len() * matrix.columns.len() / SHARED_ENTRIES));
        let stride =
            (CACHED_CELLS / matrix.width.max(1)).min(rows.len() / threads.max(1)).clamp(1, MOST_ROWS);
        let (blocks, all) =
            (Tickets::new(rows.len().div_ceil(stride)), Mutex::new(vec![SparseRow::default(); rows.len()]));
        parallel::for_each(threads, &|_| {
            let mut block = self.block(matrix.width, stride)?;
            while let Some(first) = blocks.take().map(|number| number * stride) {
                let rows = &rows[first..rows.len().min(first + stride)];
                for (at, row) in rows.iter().enumerate() {
                    if row.lead != NO_COLUMN {
                        block.subtract_one(at, &[row.lead], &[PrimeLanes::ONE], &PrimeLanes::MINUS_ONE);
                    }
                    let columns = matrix.columns_of(std::slice::from_ref(row));
                    block.subtract_one(at, columns, &self.stored[row.source.index()], &PrimeLanes::MINUS_ONE);
                }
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
            lock(self.spare).push(block.cells);
            Ok(())
        })?;
        Ok(into_inner(all))
    }

    /// The tails of the reduced echelon form of independent rows, which should have these ascending leads.
    fn echelon(&self, free: usize, rows: Vec<SparseRow>, leads: &[u32]) -> Result<Vec<SparseRow>, Error> {
        let (mut block, mut tails) = (self.block(free, 1)?, vec![None; free]);
        for row in rows {
            let mut row = block.reduce(&row, &tails);
            while let (Some(column), Some(value)) = (row.columns.pop(), row.values.pop()) {
                let (occupied, is_lead) = (self.lanes.occupied(&value), leads.binary_search(&column).is_ok());
                if is_lead && occupied & self.fitting.load(Relaxed) != 0 {
                    self.fitting.fetch_and(occupied, Relaxed);
                    self.lanes.divide(&mut row.values, &value);
                    tails[column as usize] = Some(row);
                    break;
                }
                self.fitting.fetch_and(!occupied, Relaxed);
            }
            block.report(self.control)?;
        }
        for &lead in leads {
            let tail = tails[lead as usize].take().unwrap_or_else(|| {
                self.fitting.store(0, Relaxed);
                SparseRow::default()
            });
            let is_reduced = tail.columns.iter().all(|&column| tails[column as usize].is_none());
            tails[lead as usize] = Some(if is_reduced { tail } else { block.reduce(&tail, &tails) });
            block.report(self.control)?;
        }
        lock(self.spare).push(block.cells);
        Ok(tails.into_iter().flatten().collect())
    }

    /// The entries of `row` in `columns`. A lane that has any other does not fit.
    fn spread(&self, row: SparseRow, columns: &[u32]) -> LaneTail {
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

impl<'a> LaneBlock<'a> {
    fn report(&mut self, control: &Control) -> Result<(), Error> {
        if self.work > (LANES << 10) as u64 { control.spend(std::mem::take(&mut self.work)) } else { Ok(()) }
    }

    fn subtract_one(&mut self, row: usize, columns: &[u32], values: &[Images16], factor: &Images16) {
        (self.factors[0].row, self.factors[0].operands[0]) = (row, PrimeLanes::operand(factor));
        self.lanes.subtract((&mut self.cells, self.stride), columns, &[values], &self.factors[..1]);
        self.work += values.len() as u64 + 1;
    }

    /// Clears the leads of one panel in every row. `columns` begins with its strip.
    fn sweep(&mut self, stored: &'a [LaneTail], panel: &PivotPanel, pivots: &[MatrixRow], columns: &[u32]) {
        let columns = &columns[panel.from as usize..];
        for pivot in pivots {
            let Some(tail) =
                stored[pivot.source.index()].get(panel.from as usize..pivot.length.min(panel.to) as usize)
            else {
                continue;
            };
            if self.rows.len() == PANEL || self.rows.last().is_some_and(|last| last.len() < tail.len()) {
                self.flush(columns);
            }
            let (depth, mut is_needed) = (self.rows.len(), false);
            self.factors[..self.active]
                .iter_mut()
                .for_each(|factors| factors.operands[depth] = Registers::default());
            for (row, cell) in
                self.cells[pivot.lead as usize * self.stride..][..self.stride].iter_mut().enumerate()
            {
                // The panel that starts at 0 is the last to need the lead.
                let factor =
                    if panel.from == 0 { self.lanes.take(cell) } else { self.lanes.take(&mut cell.clone()) };
                let Some(factor) = factor else { continue };
                let slot = self.factors[..self.active]
                    .iter()
                    .position(|factors| factors.row == row)
                    .unwrap_or(self.active);
                if slot == self.active {
                    self.active += 1;
                    self.factors[slot].row = row;
                    self.factors[slot].operands[..depth].fill(Registers::default());
                }
                (self.factors[slot].operands[depth], is_needed) = (PrimeLanes::operand(&factor), true);
            }
            self.rows.extend(is_needed.then_some(tail));
        }
        self.flush(columns);
    }

    fn flush(&mut self, columns: &[u32]) {
        let Some(longest) = self.rows.first() else { return };
        self.work += (self.active * self.rows.len() * (longest.len() + 1)) as u64;
        self.lanes.subtract(
            (&mut self.cells, self.stride),
            columns,
            &self.rows,
            &self.factors[..self.active],
        );
        self.rows.clear();
        self.active = 0;
    }

    /// `row`, reduced by the monic rows that have these tails.
    fn reduce(&mut self, row: &SparseRow, tails: &[Option<SparseRow>]) -> SparseRow {
        self.subtract_one(0, &row.columns, &row.values, &PrimeLanes::MINUS_ONE);
        self.unload(
            0,
            row.columns.last().map_or(0, |&last| last as usize + 1),
            &mut |block, column, value| {
                tails[column]
                    .as_ref()
                    .map(|tail| block.subtract_one(0, &tail.columns, &tail.values, value))
                    .is_some()
            },
        )
    }

    /// Empties one row from column `end` down. An entry is left out if `cancel` has dealt with it.
    fn unload(
        &mut self,
        row: usize,
        mut end: usize,
        cancel: &mut dyn FnMut(&mut Self, usize, &Images16) -> bool,
    ) -> SparseRow {
        let mut left = SparseRow::default();
        while end > 0
            && let Some((column, value)) =
                self.lanes.take_last(&mut self.cells[row..end * self.stride], self.stride)
        {
            end = column;
            if !cancel(self, column, &value) {
                left.columns.push(column as u32);
                left.values.push(value);
            }
        }
        left.columns.reverse();
        left.values.reverse();
        left
    }
}
