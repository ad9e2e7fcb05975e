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

use crate::storage::shape::Row;

/// The lead of a row that stands for a tail alone.
pub(crate) const NO_COLUMN: u32 = u32::MAX;

/// Tails are split only at multiples of this, which is whole words for every kernel.
const GRAIN: usize = 64;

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
    /// How many new rows it is expected to give, if there is a guess.
    pub(crate) likely_rank: Option<usize>,
}

impl Draft {
    /// Renumbers the columns so that they come as in `order`.
    pub(crate) fn renumber(&mut self, order: &[u32]) {
        let mut numbers = vec![0; order.len()];
        (0..).zip(order).for_each(|(new, &old)| numbers[old as usize] = new);
        let renumber =
            |column: &mut u32| *column = numbers.get(*column as usize).copied().unwrap_or(NO_COLUMN);
        self.columns.iter_mut().for_each(renumber);
        let rows = self.pivots.iter_mut().chain(self.rows.iter_mut().map(|(row, _)| row));
        rows.for_each(|row| renumber(&mut row.lead));
    }

    /// The matrix, and for each free column the rank of its monomial among all.
    pub(crate) fn arrange(mut self) -> (Matrix, Vec<u32>) {
        let width = self.ascending.len();
        let (mut has_pivot, free) = (vec![false; width], width - self.pivots.len());
        self.pivots.iter().for_each(|row| has_pivot[row.lead as usize] = true);
        let (mut order, mut ranks, mut next) = (vec![0; width], Vec::with_capacity(free), [0, free]);
        for (rank, &column) in (0..).zip(&self.ascending) {
            let kind = usize::from(has_pivot[column as usize]);
            order[next[kind]] = column;
            next[kind] += 1;
            ranks.extend((kind == 0).then_some(rank));
        }
        self.renumber(&order);

        let Self { columns, strips, pivots, rows, .. } = self;
        let (rows, positions) = rows.into_iter().unzip();
        let mut matrix = Matrix { width, free, columns, strips, rows, positions, ..Matrix::default() };
        matrix.schedule(pivots);
        (matrix, ranks)
    }
}

impl Matrix {
    /// A matrix with no pivots, whose rows are the first stored tails, which have these lengths.
    pub(crate) fn of_dense_rows(lengths: Vec<u32>) -> Self {
        let width = lengths.iter().copied().max().unwrap_or(0);
        let row = |(source, length)| MatrixRow { source: Row(source), lead: NO_COLUMN, strip: 0, length };
        Self {
            width: width as usize,
            free: width as usize,
            columns: (0..width).collect(),
            strips: vec![Strip { offset: 0, length: width }],
            rows: (0..).zip(lengths).map(row).collect(),
            ..Self::default()
        }
    }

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
    pub(super) fn schedule(&mut self, unsorted: Vec<MatrixRow>) {
        let (mut descending, mut counts) = (unsorted.clone(), vec![0u32; self.strips.len()]);
        for pivot in unsorted {
            descending[self.width - 1 - pivot.lead as usize] = pivot;
            counts[pivot.strip as usize] += 1;
        }
        // The pivots that share a strip, strip by strip. `ends` moves from the start of each to its end.
        let mut total = 0;
        let mut ends = counts.clone();
        for end in &mut ends {
            (*end, total) = (total, total + if *end > 1 { *end } else { 0 });
        }
        let mut shared = descending[..total as usize].to_vec();
        for pivot in descending.iter().filter(|pivot| counts[pivot.strip as usize] > 1) {
            shared[ends[pivot.strip as usize] as usize] = *pivot;
            ends[pivot.strip as usize] += 1;
        }
        let groups = self.groups(&shared);
        let mut seen = vec![0u32; self.strips.len()];
        self.pivots.reserve(descending.len());
        self.panels.reserve(descending.len());
        for pivot in &descending {
            let (count, end) = (counts[pivot.strip as usize] as usize, ends[pivot.strip as usize] as usize);
            if count == 1 {
                self.add_panel(std::slice::from_ref(pivot), 0, u32::MAX);
                continue;
            }
            seen[pivot.strip as usize] += 1;
            let after = end - count + seen[pivot.strip as usize] as usize;
            if let Some((size, body)) = groups[after - 1] {
                self.add_panel(&shared[after - size as usize..after], body, u32::MAX);
                if body > 0 && after == end {
                    self.add_panel(&shared[end - count..end], 0, body);
                }
            }
        }
        debug_assert!(self.is_triangular(), "a panel touches a column that is cleared already");
    }

    /// Divides the pivots of each strip into groups that go together. The last of each group gets its
    /// size, and the length of the body, or 0 if that needs no panel of its own.
    fn groups(&self, shared: &[MatrixRow]) -> Vec<Option<(u32, u32)>> {
        let (mut groups, mut ceilings) = (Vec::with_capacity(shared.len()), Vec::new());
        for strip in shared.chunk_by(|a, b| a.strip == b.strip) {
            let (body, mut size, mut ceiling) = (self.body(strip, &mut ceilings), 1, 0);
            for pair in strip.windows(2) {
                ceiling = ceiling.max(ceilings[pair[0].length.saturating_sub(body) as usize]);
                groups.push((pair[1].lead < ceiling).then_some((size, body)));
                (size, ceiling) = if pair[1].lead < ceiling { (1, 0) } else { (size + 1, ceiling) };
            }
            groups.push(Some((size, if size as usize == strip.len() { 0 } else { body })));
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
