//! Whether a block holds rows, or random combinations of them.

use crate::symbolic::matrix::{Matrix, MatrixRow};

/// How the rows of a matrix are reduced. Both ways give the same rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Every row is reduced, so the result is certain.
    Exhaustive,
    /// Random combinations, drawn from this seed, are reduced until enough have come out zero.
    /// The chance that any of up to 2^30 blocks ends a matrix too soon is under 2^-40.
    ///
    /// A field that draws no [random elements](gb_arith::Field::random_element) has every row reduced.
    Random(u64),
}

/// Over q elements, if the rows found do not span, the chance that z combinations of all rows fell into
/// their span is at most 2·q^-z. This many bits in q^z leave 2^-40 over a whole run.
const CERTAINTY_BITS: f64 = 72.0;

/// How many combinations must come out zero, if a random element has `bits` bits.
pub(crate) fn zeros_needed(bits: f64) -> usize {
    ((CERTAINTY_BITS / bits).ceil() as usize).max(1)
}

/// A sample has this many times fewer entries than the pivots, so that it costs little beside a sweep,
const SAMPLE_COST: usize = 24;
/// but at least this many rows for each lane, so that its combinations are likely to be independent.
const SAMPLE_ROWS: usize = 4;

/// How to draw random combinations of the rows of one matrix.
///
/// Combining every row can cost as much as the sweep. So as long as each lane has given a new row, a
/// block combines only a sample of them. Zeros that come from a sample prove nothing.
#[derive(Clone, Copy)]
pub(crate) struct Combinations {
    pub(crate) seed: u64,
    /// How many combinations of all rows must come out zero.
    pub(crate) zeros_needed: usize,
    /// A sample takes one row in this many.
    pub(crate) thinning: usize,
}

impl Combinations {
    /// `None` if it is required, or quicker, to reduce each row. A random element has `bits` bits.
    pub(crate) fn new(strategy: Strategy, matrix: &Matrix, lanes: usize, bits: Option<f64>) -> Option<Self> {
        let (Strategy::Random(seed), rows) = (strategy, &matrix.rows) else { return None };
        let zeros_needed = zeros_needed(bits?);
        if rows.len() <= zeros_needed.next_multiple_of(lanes) {
            return None;
        }
        // Rows with free leads of their own are independent, and combining them would only fill them in.
        let mut is_led = vec![false; matrix.free];
        rows.iter().for_each(|row| is_led.get_mut(row.lead as usize).into_iter().for_each(|led| *led = true));
        if 2 * is_led.iter().filter(|&&led| led).count() > rows.len() {
            return None;
        }
        let entries = |rows: &[MatrixRow]| rows.iter().map(|row| row.length as usize).sum::<usize>();
        let cheap = SAMPLE_COST * entries(rows) / (entries(&matrix.pivots) + 1);
        Some(Self { seed, zeros_needed, thinning: cheap.min(rows.len() / (SAMPLE_ROWS * lanes)) })
    }
}
