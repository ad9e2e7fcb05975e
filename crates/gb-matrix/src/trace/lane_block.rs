//! A few rows under reduction, each modulo 16 primes.

use gb_poly::{Control, Error};

use crate::kernel::primes::{Factors, Images16, PANEL, PrimeLanes, Registers};
use crate::symbolic::matrix::{MatrixRow, PivotPanel};

/// Work is reported after this many entries, some tens of microseconds.
const ENTRIES_PER_REPORT: u64 = 1 << 14;

pub(super) type LaneTail = Box<[Images16]>;

/// The entries of a row that are not zero in every lane, ascending.
#[derive(Clone, Default)]
pub(super) struct SparseRow {
    pub(super) columns: Vec<u32>,
    pub(super) values: Vec<Images16>,
}

/// Room that is kept from one matrix to the next.
#[derive(Default)]
pub(super) struct LaneRoom {
    /// All zero.
    pub(super) cells: Vec<Registers>,
    factors: Vec<Factors>,
    unloaded: SparseRow,
}

/// The cells of `stride` rows, interleaved by column.
pub(super) struct LaneBlock<'a> {
    lanes: &'a PrimeLanes,
    pub(super) room: LaneRoom,
    stride: usize,
    /// The panel being gathered. The first `active` factors are those of the rows that need any of it.
    panel: Vec<&'a [Images16]>,
    active: usize,
    entries: u64,
}

impl<'a> LaneBlock<'a> {
    pub(super) fn new(lanes: &'a PrimeLanes, mut room: LaneRoom, width: usize, stride: usize) -> Self {
        room.cells.resize(room.cells.len().max(width * stride), Registers::default());
        room.factors.resize_with(room.factors.len().max(stride), Factors::default);
        Self { lanes, room, stride, panel: Vec::new(), active: 0, entries: 0 }
    }

    pub(super) fn report(&mut self, control: &Control) -> Result<(), Error> {
        if self.entries > ENTRIES_PER_REPORT {
            control.spend(std::mem::take(&mut self.entries))
        } else {
            Ok(())
        }
    }

    pub(super) fn subtract(&mut self, row: usize, columns: &[u32], values: &[Images16], factor: &Images16) {
        self.lanes.subtract_one((&mut self.room.cells[row..], self.stride), columns, values, factor);
        self.entries += values.len() as u64 + 1;
    }

    /// Clears the leads of one panel in every row. `columns` begins with its strip.
    pub(super) fn sweep(
        &mut self,
        stored: &'a [LaneTail],
        panel: &PivotPanel,
        pivots: &[MatrixRow],
        columns: &[u32],
    ) {
        let columns = &columns[panel.from as usize..];
        for pivot in pivots.iter().filter(|pivot| pivot.length >= panel.from) {
            let leads = pivot.lead as usize * self.stride..(pivot.lead as usize + 1) * self.stride;
            let mut rows = self.lanes.touched(&self.room.cells[leads.clone()]);
            let part = panel.from as usize..pivot.length.min(panel.to) as usize;
            if rows != 0
                && (self.panel.len() == PANEL
                    || self.panel.last().is_some_and(|last| last.len() < part.len()))
            {
                self.flush(columns);
            }
            let mut is_needed = false;
            while rows != 0 {
                let row = rows.trailing_zeros() as usize;
                let cell = &mut self.room.cells[leads.start + row];
                rows &= rows - 1;
                // The panel that starts at 0 is the last to need the lead.
                let factor =
                    if panel.from == 0 { self.lanes.take(cell) } else { self.lanes.take(&mut cell.clone()) };
                if let Some(factor) = factor {
                    self.set_factor(row, &factor, !std::mem::replace(&mut is_needed, true));
                }
            }
            if is_needed {
                self.panel.push(&stored[pivot.source.index()][part]);
            }
        }
        self.flush(columns);
    }

    /// Gives `row` its factor for the next pivot of the panel. Any other row has zero, unless it gets one too.
    fn set_factor(&mut self, row: usize, factor: &Images16, is_first: bool) {
        let (depth, factors) = (self.panel.len(), &mut self.room.factors);
        if is_first {
            factors[..self.active]
                .iter_mut()
                .for_each(|factors| factors.operands[depth] = Registers::default());
        }
        let slot =
            factors[..self.active].iter().position(|factors| factors.row == row).unwrap_or(self.active);
        if slot == self.active {
            self.active += 1;
            factors[slot].row = row;
            factors[slot].operands[..depth].fill(Registers::default());
        }
        factors[slot].operands[depth] = PrimeLanes::operand(factor);
    }

    fn flush(&mut self, columns: &[u32]) {
        let Some(longest) = self.panel.first() else { return };
        self.entries += (self.active * self.panel.len() * (longest.len() + 1)) as u64;
        let LaneRoom { cells, factors, .. } = &mut self.room;
        self.lanes.subtract((cells, self.stride), columns, &self.panel, &factors[..self.active]);
        self.panel.clear();
        self.active = 0;
    }

    /// `row` reduced by the monic rows that have these tails.
    pub(super) fn reduce(&mut self, row: SparseRow, tails: &[Option<SparseRow>]) -> SparseRow {
        if row.columns.iter().all(|&column| tails[column as usize].is_none()) {
            return row;
        }
        self.subtract(0, &row.columns, &row.values, &PrimeLanes::MINUS_ONE);
        let end = row.columns.last().map_or(0, |&last| last as usize + 1);
        self.unload(0, end, &mut |block, column, value| {
            let Some(tail) = &tails[column] else { return false };
            block.subtract(0, &tail.columns, &tail.values, value);
            true
        })
    }

    /// Empties one row from column `end` down. An entry is left out if `cancel` has dealt with it.
    pub(super) fn unload(
        &mut self,
        row: usize,
        mut end: usize,
        cancel: &mut dyn FnMut(&mut Self, usize, &Images16) -> bool,
    ) -> SparseRow {
        while end > 0
            && let Some((column, value)) =
                self.lanes.take_last(&mut self.room.cells[row..end * self.stride], self.stride)
        {
            end = column;
            if !cancel(self, column, &value) {
                self.room.unloaded.columns.push(column as u32);
                self.room.unloaded.values.push(value);
            }
        }
        let SparseRow { columns, values } = &mut self.room.unloaded;
        SparseRow { columns: columns.drain(..).rev().collect(), values: values.drain(..).rev().collect() }
    }
}
