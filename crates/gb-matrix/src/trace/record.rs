//! What a trace holds.

use std::sync::{Arc, OnceLock};

use gb_poly::{Monomial, PolynomialList};

use super::pruning::Portion;
use crate::signature::block::{BlockSheet, PlacedTail};
use crate::storage::list::ListLayout;
use crate::store::{Job, Outcome};
use crate::symbolic::matrix::Matrix;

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
    pub(crate) steps: Vec<TraceStep>,
    pub(crate) layout: Arc<ListLayout>,
    /// For each matrix, what the first replay in lanes does of it, and what later ones do.
    pub(super) whole: OnceLock<Vec<Portion>>,
    pub(super) pruned: OnceLock<Vec<Portion>>,
    pub(crate) companions: Vec<Option<PolynomialList<u64>>>,
}

impl Trace {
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
