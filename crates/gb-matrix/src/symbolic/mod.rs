//! Symbolic preprocessing: from multiples to the structure of a matrix. No coefficient is seen here.

pub(crate) mod builder;
mod coding;
pub(crate) mod columns;
mod divisors;
pub(crate) mod grading;
pub(crate) mod matrix;
pub(crate) mod numbering;
pub(crate) mod packed;
mod packing;
pub(crate) mod preprocessor;
pub(crate) mod reducers;
mod restriction;
mod sorting;
