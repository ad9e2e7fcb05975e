//! The matrices of one computation, kept to be run again on other coefficients.

mod inexact;
mod lane_block;
mod lane_echelon;
mod lane_matrix;
mod lanes;
mod pruning;
pub(crate) mod record;
pub(crate) mod recorder;
pub(crate) mod replay;
pub(crate) mod selection;
