//! The structure of a Macaulay matrix. Its coefficients stay where the rows are stored.
//!
//! Columns are numbered from the least monomial up, the free ones first, so a lead is a row's *last*
//! entry. The letters are those of Faugère and Lachartre.
//!
//! ```text
//!            free columns       pivot columns
//!          0 .......... free ................ width
//!         ┌─────────────────┬──────────────────┐
//!         │ ▪▪▪ ▪▪  ▪       │ 1                │
//!  pivots │ ▪▪▪ ▪▪  ▪   B   │ ▪ 1           A  │   A is triangular, with one pivot in each column.
//!         │ ▪  ▪▪ ▪▪▪ ▪     │ ▪ ▪ 1            │ ┐ Two rows of a sheet, times one monomial,
//!         │ ▪  ▪▪ ▪▪▪ ▪     │ ▪ ▪   1          │ ┘ share a strip, and make a panel.
//!         ├─────────────────┼──────────────────┤
//!  rows   │ ▪▪ ▪▪▪  ▪▪  D   │ ▪   ▪ 1       C  │ ┐ A block: one row in each lane.
//!         │ ▪ ▪▪ ▪▪▪  ▪     │   ▪ 1            │ ┘
//!         └─────────────────┴──────────────────┘
//! ```
//!
//! The sweep clears C from right to left, which leaves D − C·A⁻¹·B. The reduced echelon form of that
//! is the new rows.

use std::cmp::Reverse;
use std::ops::Range;

use gb_poly::interned::Id;
use rayon::prelude::*;

use crate::storage::shape::Row;

/// The lead of a row that stands for a tail alone.
pub(crate) const NO_COLUMN: u32 = u32::MAX;

/// Tails are split only at multiples of this, which is whole words for every kernel.
const GRAIN: usize = 64;

/// Fewer entries than this are not worth waking a thread.
const SHARED_ENTRIES: usize = 1 << 18;

/// A sheet times a monomial: `length` entries of [`Matrix::columns`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    pub(crate) offset: usize,
    pub(crate) length: u32,
}

/// A row of the matrix: 1 in column `lead`, and the tail of `source` in the first columns of a strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatrixRow {
    pub(crate) source: Row,
    pub(crate) lead: u32,
    pub(crate) strip: u32,
    pub(crate) length: u32,
}

/// Some pivots of one strip that are subtracted together, from entry `from` of their tails up to `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PivotPanel {
    pub(crate) offset: usize,
    pub(crate) pivots: u32,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// A matrix as preprocessing leaves it, with columns numbered as they were met.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) monomials: Vec<Id>,
    /// The columns by ascending monomial.
    pub(crate) ascending: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    pub(crate) pivots: Vec<MatrixRow>,
    /// Each with its position among the multiples asked for.
    pub(crate) rows: Vec<(MatrixRow, usize)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    /// The number of columns, and of those with no pivot.
    pub(crate) width: usize,
    pub(crate) free: usize,
    pub(crate) columns: Vec<u32>,
    pub(crate) strips: Vec<Strip>,
    /// The panels in the order of elimination, and the rows of each in turn.
    pub(crate) panels: Vec<PivotPanel>,
    pub(crate) pivots: Vec<MatrixRow>,
    /// The rows to reduce, in the order asked for, and their positions there.
    pub(crate) rows: Vec<MatrixRow>,
    pub(crate) positions: Vec<usize>,
}

impl Draft {
    /// Renumbers the columns so that they come as in `order`.
    pub(crate) fn renumber(&mut self, order: &[u32]) {
        let mut numbers = vec![0; order.len()];
        (0..).zip(order).for_each(|(new, &old)| numbers[old as usize] = new);
        self.monomials = order.iter().map(|&old| self.monomials[old as usize]).collect();
        let renumber =
            |column: &mut u32| *column = numbers.get(*column as usize).copied().unwrap_or(NO_COLUMN);
        self.columns.par_chunks_mut(SHARED_ENTRIES).for_each(|columns| columns.iter_mut().for_each(renumber));
        let rows = self.pivots.iter_mut().chain(self.rows.iter_mut().map(|(row, _)| row));
        rows.for_each(|row| renumber(&mut row.lead));
    }

    /// The matrix, and the monomial of each of its columns.
    pub(crate) fn arrange(mut self) -> (Matrix, Vec<Id>) {
        let mut has_pivot = vec![false; self.monomials.len()];
        self.pivots.iter().for_each(|row| has_pivot[row.lead as usize] = true);
        let (led, mut order): (Vec<u32>, Vec<u32>) =
            self.ascending.iter().partition(|&&c| has_pivot[c as usize]);
        let free = order.len();
        order.extend(led);
        self.renumber(&order);

        let Self { monomials, columns, strips, pivots, rows, .. } = self;
        let (rows, positions) = rows.into_iter().unzip();
        let mut matrix = Matrix {
            width: monomials.len(),
            free,
            columns,
            strips,
            panels: vec![],
            pivots: vec![],
            rows,
            positions,
        };
        matrix.schedule(pivots);
        debug_assert!(matrix.is_triangular(), "a panel touches a column that is cleared already");
        (matrix, monomials)
    }
}

impl Matrix {
    /// The columns that hold the tails of `rows`, which share a strip.
    #[inline]
    pub(crate) fn columns_of(&self, rows: &[MatrixRow]) -> &[u32] {
        let length = rows.iter().map(|row| row.length).max().unwrap_or(0);
        &self.columns[self.strips[rows[0].strip as usize].offset..][..length as usize]
    }

    /// Whether the panels clear each pivot column once, and never touch one whose factor has been read.
    fn is_triangular(&self) -> bool {
        let (mut is_read, mut cleared, mut pivots) = (vec![false; self.width], 0, self.pivots.iter());
        let is_sound = self.panels.iter().all(|panel| {
            let pivots: Vec<_> = pivots.by_ref().take(panel.pivots as usize).collect();
            pivots.iter().for_each(|pivot| is_read[pivot.lead as usize] = true);
            cleared += if panel.from == 0 { pivots.len() } else { 0 };
            let end = pivots.iter().map(|pivot| pivot.length.min(panel.to)).fold(panel.from, u32::max);
            self.columns[panel.offset..][panel.from as usize..end as usize]
                .iter()
                .all(|&c| !is_read[c as usize])
        });
        is_sound && self.free + cleared == self.width
    }

    /// A panel is subtracted when the sweep reaches its last lead, so it may have no entry at or before
    /// that column. The *body* of a strip, which lies after all its leads, is one panel. The rest of
    /// each tail goes with as many neighbours as it does not touch.
    fn schedule(&mut self, mut rows: Vec<MatrixRow>) {
        rows.sort_unstable_by_key(|row| (row.strip, Reverse(row.lead)));
        let mut strips = Vec::new();
        rows.chunk_by(|a, b| a.strip == b.strip).fold(0, |start, strip| {
            strips.push((start, strip));
            start + strip.len() as u32
        });
        let grain = 1 + strips.len() * SHARED_ENTRIES / self.columns.len().max(1);
        let groups: Vec<_> = strips.par_chunks(grain).map(|strips| self.groups(strips)).collect();
        let mut ending = vec![None; rows.len()];
        for (range, body) in groups.into_iter().flatten() {
            let last = rows[range.end as usize - 1].lead;
            ending[last as usize - self.free] = Some((range, body));
        }
        self.pivots.reserve(rows.len());
        for (range, body) in ending.into_iter().rev().flatten() {
            let (before, after) = rows.split_at(range.end as usize);
            let strip = before[range.start as usize].strip;
            self.add_panel(&before[range.start as usize..], body, u32::MAX);
            if body > 0 && after.first().is_none_or(|next| next.strip != strip) {
                self.add_panel(&before[before.partition_point(|row| row.strip < strip)..], 0, body);
            }
        }
    }

    /// Cuts the rows of each strip, given with the position of the first, into those that go together.
    /// Each range comes with the length of the body, or 0 if that needs no panel of its own.
    fn groups(&self, strips: &[(u32, &[MatrixRow])]) -> Vec<(Range<u32>, u32)> {
        let (mut groups, mut ceilings) = (Vec::new(), Vec::new());
        for &(start, strip) in strips {
            let body = if strip.len() > 1 { self.body(strip, &mut ceilings) } else { 0 };
            let (mut first, mut ceiling) = (start, 0);
            for (next, pair) in (start + 1..).zip(strip.windows(2)) {
                ceiling = ceiling.max(ceilings[pair[0].length.saturating_sub(body) as usize]);
                if pair[1].lead < ceiling {
                    groups.push((first..next, body));
                    (first, ceiling) = (next, 0);
                }
            }
            groups.push((first..start + strip.len() as u32, if first == start { 0 } else { body }));
        }
        groups
    }

    /// The length of the body of `rows`. Sets `ceilings[i]` above the next i columns after it.
    fn body(&self, rows: &[MatrixRow], ceilings: &mut Vec<u32>) -> u32 {
        let (columns, last) = (self.columns_of(rows), rows[rows.len() - 1].lead);
        let is_clear = |grain: &&[u32]| grain.iter().fold(true, |clear, &column| clear & (column < last));
        let body = GRAIN * columns.chunks_exact(GRAIN).take_while(is_clear).count();
        ceilings.clear();
        ceilings.push(0);
        ceilings.extend(columns[body..].iter().scan(0, |ceiling, &column| {
            *ceiling = (column + 1).max(*ceiling);
            Some(*ceiling)
        }));
        body as u32
    }

    fn add_panel(&mut self, rows: &[MatrixRow], from: u32, to: u32) {
        if from == 0 || rows.iter().any(|row| row.length > from) {
            let offset = self.strips[rows[0].strip as usize].offset;
            self.panels.push(PivotPanel { offset, pivots: rows.len() as u32, from, to });
            self.pivots.extend_from_slice(rows);
        }
    }
}
