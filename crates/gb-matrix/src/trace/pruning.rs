//! Which rows of a trace the result depends on.
//!
//! Where degrees fall, most polynomials that F4 finds lead to nothing that the reduced basis needs.
//! The first replay in lanes notes what each row used, and later ones compute only what is needed.

use crate::storage::sheets;
use crate::store::Outcome;
use crate::symbolic::matrix::{Matrix, MatrixRow};

/// What a replay in lanes does of one matrix.
#[derive(Clone, Debug)]
pub(crate) struct Portion {
    /// Independent rows.
    pub(super) rows: Vec<MatrixRow>,
    /// For each new row, by its position in the outcome, whether to finish it.
    pub(super) is_needed: Vec<bool>,
}

impl Portion {
    /// All that the rows at these positions give.
    pub(super) fn whole(matrix: &Matrix, mut useful: Vec<usize>) -> Self {
        useful.sort_unstable();
        Self {
            is_needed: vec![true; useful.len()],
            rows: useful.into_iter().map(|at| matrix.rows[at]).collect(),
        }
    }
}

/// What the rows of a whole portion used. A new row goes by its position in the outcome.
#[derive(Default)]
pub(super) struct Dependencies {
    /// For each row of the portion, the stored rows, perhaps with repeats.
    pub(super) stored: Vec<Vec<u32>>,
    /// For each row of the portion, the new row that it became, and the unfinished ones that reduced it.
    pub(super) forward: Vec<(usize, Vec<usize>)>,
    /// For each new row, the finished ones that finished it.
    pub(super) backward: Vec<Vec<usize>>,
}

/// A matrix as it was replayed. Its first new row was stored as number `first`.
pub(super) struct Replayed<'a> {
    pub(super) first: usize,
    pub(super) outcome: &'a Outcome,
    pub(super) portion: &'a Portion,
    pub(super) dependencies: Dependencies,
}

/// The portions that give the stored rows which are `needed`.
pub(super) fn prune(matrices: &[Replayed], mut needed: Vec<bool>) -> Vec<Portion> {
    let mut portions: Vec<_> = matrices.iter().rev().map(|matrix| matrix.prune(&mut needed)).collect();
    portions.reverse();
    portions
}

impl Replayed<'_> {
    /// The part that gives what is `needed` of the new rows. What that part uses is then needed too.
    fn prune(&self, needed: &mut [bool]) -> Portion {
        let Dependencies { stored, forward, backward } = &self.dependencies;
        let mut is_needed = vec![false; stored.len()];
        sheets::members(&self.outcome.sheets)
            .zip(&needed[self.first..])
            .for_each(|((at, _), &needed)| is_needed[at] = needed);
        for (position, lower) in backward.iter().enumerate().rev() {
            if is_needed[position] {
                lower.iter().for_each(|&other| is_needed[other] = true);
            }
        }
        let (mut is_begun, mut rows) = (is_needed.clone(), Vec::new());
        for (at, (position, earlier)) in forward.iter().enumerate().rev() {
            if is_begun[*position] {
                earlier.iter().for_each(|&other| is_begun[other] = true);
                stored[at].iter().for_each(|&row| needed[row as usize] = true);
                rows.push(self.portion.rows[at]);
            }
        }
        rows.reverse();
        Portion { rows, is_needed }
    }
}
