//! What one step's matrices say about the next step's.

use crate::store::Outcome;
use crate::streaming::division::StreamSize;
use crate::symbolic::matrix::Matrix;

/// Counts over the matrices of a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    /// The entries of the pivots, and of the strips that they share.
    pivot_entries: usize,
    strip_entries: usize,
    /// The most entries that the pivots of a hollow matrix have.
    hollow_entries: usize,
    /// The entries of the new rows, and those that they would have on all free columns.
    new_entries: usize,
    dense_entries: usize,
    /// The greatest depth of bands that a pass would have wanted.
    depth: u32,
}

impl Census {
    pub(super) fn of(matrix: &Matrix, outcome: &Outcome) -> Self {
        let lengths =
            || outcome.sheets.iter().flat_map(|plan| &plan.rows).map(|&(_, length)| length as usize);
        let each = matrix.panels.iter().flat_map(|panel| std::iter::repeat_n(panel, panel.pivots as usize));
        let parts = each
            .zip(&matrix.pivots)
            .map(|(panel, pivot)| pivot.length.min(panel.to).saturating_sub(panel.from));
        Self {
            pivot_entries: parts.map(|length| length as usize).sum(),
            hollow_entries: hollow_entries(matrix.width - matrix.free, matrix.width),
            strip_entries: matrix.columns.len(),
            new_entries: lengths().sum(),
            dense_entries: lengths().count() * matrix.free,
            // A band has about a quarter of the terms of one that is less deep.
            depth: (matrix.width / 2000).checked_ilog(4).unwrap_or(0),
        }
    }

    /// A pass does not see what a matrix would have shared.
    pub(super) fn of_stream(StreamSize { terms, pivots, entries, depth }: StreamSize) -> Self {
        let hollow_entries = hollow_entries(pivots, terms);
        Self { pivot_entries: entries, strip_entries: entries, hollow_entries, depth, ..Self::default() }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.pivot_entries += other.pivot_entries;
        self.hollow_entries += other.hollow_entries;
        self.strip_entries += other.strip_entries;
        self.new_entries += other.new_entries;
        self.dense_entries += other.dense_entries;
        self.depth = self.depth.max(other.depth);
    }

    /// The share of the free columns that a new row takes up, on average.
    pub(super) fn density(&self) -> Option<f64> {
        (self.dense_entries > 0).then(|| self.new_entries as f64 / self.dense_entries as f64)
    }
}

/// Pivots are short if they have up to this many entries on average, or one for this many columns.
/// Longer ones repay the building of a matrix.
const SHORT_PIVOT: usize = 32;
const COLUMNS_PER_ENTRY: usize = 50;

fn hollow_entries(pivots: usize, width: usize) -> usize {
    pivots * SHORT_PIVOT.max(width / COLUMNS_PER_ENTRY)
}

/// Streaming looks up every pivot's products, so it loses where a strip serves more pivots than this.
const MOST_SHARING: usize = 3;
/// With more new rows than this to be expected, the lanes would too often not suffice.
const MOST_EXPECTED: f64 = 10.0;
/// While the bands need no more depth than this, a matrix fits the cache, and only a pass of few lanes is quicker.
/// Debug builds stream sooner, so that small tests reach that code.
const CACHED_DEPTH: u32 = 1;
const MOST_EXPECTED_IN_CACHE: f64 = if cfg!(debug_assertions) { MOST_EXPECTED } else { 2.0 };

#[derive(Clone, Copy, Default)]
pub(super) struct Forecast {
    /// Whether the pivots of the latest matrices were short, and hardly shared their strips.
    pub(super) is_hollow: bool,
    /// The new rows that the last step gave: in all, and for each multiple.
    new_rows: f64,
    fertility: f64,
    /// The depth of bands to stream in.
    pub(super) depth: u32,
}

impl Forecast {
    pub(super) fn update(&mut self, census: Census, multiples: usize, new_rows: usize) {
        if census.strip_entries > 0 {
            self.is_hollow =
                census.pivot_entries <= census.hollow_entries.min(MOST_SHARING * census.strip_entries);
        }
        self.depth = census.depth;
        self.new_rows = new_rows as f64;
        self.fertility = self.new_rows / multiples.max(1) as f64;
    }

    /// The new rows that so many multiples are likely to give.
    pub(super) fn expected(&self, multiples: usize) -> f64 {
        self.new_rows.min(self.fertility * multiples as f64)
    }

    /// The same, if they had better be streamed.
    pub(super) fn for_streaming(&self, multiples: usize) -> Option<f64> {
        let expected = self.expected(multiples);
        let most = if self.depth > CACHED_DEPTH { MOST_EXPECTED } else { MOST_EXPECTED_IN_CACHE };
        (self.is_hollow && expected <= most).then_some(expected)
    }
}
