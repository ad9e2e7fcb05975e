//! Symbolic preprocessing: from multiples to the structure of a matrix. No coefficient is seen here.

pub(crate) mod builder;
pub(crate) mod grading;
pub(crate) mod matrix;
pub(crate) mod reducers;
pub(crate) mod strips;
