//! Elimination without a matrix, for a few rows that need very many short pivots.
//!
//! The last steps on a sparse system have that shape. Their matrices are far larger than the cache, and
//! are built only to be swept once. Here building and sweeping are one pass down the monomials, which
//! holds just the terms not yet reached, and forms no pivot for a term that has cancelled.

pub(crate) mod bands;
pub(crate) mod division;
mod heap;
mod pass;
mod profile;
mod quotients;
mod terms;
