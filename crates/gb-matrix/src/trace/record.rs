//! What a trace holds.

use std::sync::{Arc, Mutex};

use gb_poly::{Monomial, PolynomialList};

use super::selection::Witness;
use crate::parallel::lock;
use crate::signature::block::{BlockSheet, PlacedTail};
use crate::storage::list::ListLayout;
use crate::store::{Job, Outcome};
use crate::symbolic::matrix::Matrix;

/// Modulo a smaller prime, numbers too often vanish by chance for a recording to rely on which do.
pub(crate) const LEAST_GENERIC_PRIME: u64 = 1 << 29;

/// Which rows a [`Trace`] keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recording {
    /// As many as are independent, which is slow to learn but leaves the least to replay.
    Independent,
    /// All the rows of each matrix that gave something, which costs nothing to learn.
    Redundant,
}

/// What a [recording](crate::Workspace::recording) workspace did, without the coefficients.
///
/// A replay trusts the recording: rows that vanished then are not looked at again. Its result lies
/// in the ideal of its input, and is the reduced basis if both choices of coefficients were generic.
#[derive(Clone, Debug)]
pub struct Trace {
    /// They are pruned from the last to the first, and make a whole trace at every moment.
    pub(super) steps: Arc<[Mutex<Arc<TraceStep>>]>,
    /// Until they are pruned, if they can be.
    pub(super) witness: Arc<Mutex<Option<Witness>>>,
    pub(super) layout: Arc<ListLayout>,
    pub(super) companions: Vec<Option<PolynomialList<u64>>>,
}

impl Trace {
    pub(super) fn steps(&self) -> Vec<Arc<TraceStep>> {
        self.steps.iter().map(|step| lock(step).clone()).collect()
    }

    /// The entries and columns of its matrices: about the fewest products that a replay takes.
    #[doc(hidden)]
    pub fn size(&self) -> usize {
        let size = |step: &Arc<TraceStep>| match &**step {
            TraceStep::Insert(monomials) => monomials.len(),
            TraceStep::Reduce(_, matrices) => matrices.iter().map(|(m, _)| m.columns.len() + m.width).sum(),
            TraceStep::Signed { columns, width, .. } => columns.len() + width,
        };
        self.steps().iter().map(size).sum()
    }

    /// The basis of each [companion](crate::Matrices::accompany), unless its run went another way.
    #[doc(hidden)]
    pub fn take_companions(&mut self) -> Vec<Option<PolynomialList<u64>>> {
        std::mem::take(&mut self.companions)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum TraceStep {
    /// The next input, which has these monomials, descending.
    Insert(Vec<Monomial>),
    /// The matrices of one step of F4.
    Reduce(Job, Vec<(Matrix, Outcome)>),
    /// A signature matrix: the entries of its strips, its width, and its blocks.
    Signed { columns: Vec<u32>, width: usize, blocks: Vec<RecordedBlock> },
}

impl TraceStep {
    /// The number of rows that it stores.
    pub(super) fn new_rows(&self) -> usize {
        match self {
            Self::Insert(_) => 1,
            Self::Reduce(_, matrices) => matrices.iter().map(|(_, outcome)| outcome.rows()).sum(),
            Self::Signed { blocks, .. } => {
                blocks.iter().flat_map(|block| &block.sheets).map(|sheet| sheet.rows.len()).sum()
            }
        }
    }

    /// Drops the matrices and blocks that gave nothing.
    pub(crate) fn drop_vanished(&mut self) {
        match self {
            Self::Insert(_) => {}
            Self::Reduce(_, matrices) => matrices.retain(|(_, outcome)| !outcome.sheets.is_empty()),
            Self::Signed { columns, blocks, .. } => {
                blocks.retain(|block| !block.sheets.is_empty());
                if blocks.is_empty() {
                    *columns = Vec::new();
                }
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct RecordedBlock {
    pub(crate) rows: Vec<(u32, PlacedTail)>,
    /// The columns whose pivots were asked for, descending, each with the first lane that it served.
    pub(crate) pivots: Vec<(u32, u32, PlacedTail)>,
    pub(crate) sheets: Vec<BlockSheet>,
}
