//! A few rows under reduction by the pivots, each modulo 16 primes.

use gb_poly::{Control, Error};

use crate::kernel::operations::Simd;
use crate::kernel::primes::{Factors, Images16, PANEL, PrimeLanes, Registers};
use crate::kernel::simd::vectorised;
use crate::symbolic::matrix::{Matrix, MatrixRow, NO_COLUMN, PivotPanel};

/// Work is reported after this many entries, some tens of microseconds.
const ENTRIES_PER_REPORT: u64 = 1 << 14;

pub(super) type LaneTail = Box<[Images16]>;

/// The entries of a row that are not zero in every lane, ascending.
#[derive(Clone, Default)]
pub(super) struct SparseRow {
    pub(super) columns: Vec<u32>,
    pub(super) values: Vec<Images16>,
}

impl SparseRow {
    pub(super) fn clear(&mut self) {
        self.columns.clear();
        self.values.clear();
    }

    #[inline(always)]
    pub(super) fn push(&mut self, column: u32, value: Images16) {
        self.columns.push(column);
        self.values.push(value);
    }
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
    stored: &'a [LaneTail],
    pub(super) room: LaneRoom,
    stride: usize,
    /// The panel being gathered. The first `active` factors are those of the rows that need any of it.
    panel: Vec<&'a [Images16]>,
    active: usize,
    entries: u64,
}

impl<'a> LaneBlock<'a> {
    pub(super) fn new(
        lanes: &'a PrimeLanes,
        stored: &'a [LaneTail],
        mut room: LaneRoom,
        width: usize,
        stride: usize,
    ) -> Self {
        room.cells.resize(room.cells.len().max(width * stride), Registers::default());
        room.factors.resize_with(room.factors.len().max(stride), Factors::default);
        Self { lanes, stored, room, stride, panel: Vec::new(), active: 0, entries: 0 }
    }

    /// The remainders of up to `stride` rows.
    pub(super) fn reduce(
        &mut self,
        matrix: &Matrix,
        rows: &[MatrixRow],
        control: &Control,
    ) -> Result<Vec<SparseRow>, Error> {
        vectorised!(self.lanes.instructions(), |simd| {
            for (at, row) in rows.iter().enumerate() {
                let lead = if row.lead == NO_COLUMN { &[] } else { std::slice::from_ref(&row.lead) };
                let tail = (matrix.columns_of(std::slice::from_ref(row)), &*self.stored[row.source.index()]);
                for part in [(lead, &[PrimeLanes::ONE][..]), tail] {
                    self.subtract(simd, at, part, &PrimeLanes::MINUS_ONE);
                }
            }
            let mut rest = &matrix.pivots[..];
            for panel in &matrix.panels {
                let pivots = rest.split_off(..panel.pivots as usize).unwrap_or_default();
                self.sweep(simd, panel, pivots, &matrix.columns[panel.offset + panel.from as usize..]);
                if self.entries > ENTRIES_PER_REPORT {
                    control.spend(std::mem::take(&mut self.entries))?;
                }
            }
            let mut remainders = Vec::with_capacity(rows.len());
            for row in 0..rows.len() {
                remainders.push(self.unload(simd, row, matrix.free));
            }
            Ok(remainders)
        })
    }

    #[inline(always)]
    fn subtract<S: Simd>(&mut self, simd: S, row: usize, entries: (&[u32], &[Images16]), factor: &Images16) {
        self.lanes.subtract_one(simd, (&mut self.room.cells[row..], self.stride), entries, factor);
        self.entries += entries.1.len() as u64 + 1;
    }

    /// Clears the leads of one panel in every row. `columns` begins with its entries.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, panel: &PivotPanel, pivots: &[MatrixRow], columns: &[u32]) {
        for pivot in pivots {
            let leads = pivot.lead as usize * self.stride..(pivot.lead as usize + 1) * self.stride;
            let mut rows = PrimeLanes::touched(simd, &self.room.cells[leads.clone()]);
            if rows == 0 || pivot.length < panel.from {
                continue;
            }
            let part =
                &self.stored[pivot.source.index()][panel.from as usize..pivot.length.min(panel.to) as usize];
            if self.panel.len() == PANEL || self.panel.last().is_some_and(|last| last.len() < part.len()) {
                self.flush(columns);
            }
            let mut is_needed = false;
            while rows != 0 {
                let row = rows.trailing_zeros() as usize;
                let cell = &mut self.room.cells[leads.start + row];
                rows &= rows - 1;
                // The panel that starts at 0 is the last to need the lead.
                let mut copy = if panel.from == 0 { std::mem::take(cell) } else { *cell };
                match self.lanes.take(simd, &mut copy) {
                    None => {}
                    Some(factor) if pivots.len() == 1 => self.subtract(simd, row, (columns, part), &factor),
                    Some(factor) => {
                        *self.factor(row, !std::mem::replace(&mut is_needed, true)) =
                            PrimeLanes::operand(simd, &factor);
                    }
                }
            }
            if is_needed {
                self.panel.push(part);
            }
        }
        if !self.panel.is_empty() {
            self.flush(columns);
        }
    }

    /// The factor of `row` for the next pivot of the panel. Any other row has zero, unless it gets one too.
    #[inline(always)]
    fn factor(&mut self, row: usize, is_first: bool) -> &mut Registers {
        let (depth, factors) = (self.panel.len(), &mut self.room.factors);
        let mut slot = self.active;
        for (at, factors) in factors[..self.active].iter_mut().enumerate() {
            slot = if factors.row == row { at } else { slot };
            if is_first {
                factors.operands[depth] = Registers::default();
            }
        }
        if slot == self.active {
            self.active += 1;
            factors[slot].row = row;
            factors[slot].operands[..depth].fill(Registers::default());
        }
        &mut factors[slot].operands[depth]
    }

    fn flush(&mut self, columns: &[u32]) {
        self.entries += (self.active * self.panel.len() * (self.panel[0].len() + 1)) as u64;
        let LaneRoom { cells, factors, .. } = &mut self.room;
        self.lanes.subtract((cells, self.stride), columns, &self.panel, &factors[..self.active]);
        self.panel.clear();
        self.active = 0;
    }

    /// Empties the first `end` columns of one row.
    #[inline(always)]
    fn unload<S: Simd>(&mut self, simd: S, row: usize, end: usize) -> SparseRow {
        let LaneRoom { cells, unloaded, .. } = &mut self.room;
        unloaded.clear();
        for column in 0..end {
            if let Some(value) = self.lanes.take(simd, &mut cells[column * self.stride + row]) {
                unloaded.push(column as u32, value);
            }
        }
        unloaded.clone()
    }
}
