//! The elimination of F4: a sweep by the pivots, then the echelon form of what is left.

pub(crate) mod bits;
pub(crate) mod block;
pub(crate) mod cells;
pub(crate) mod form;
pub(crate) mod strategy;
#[cfg(test)]
mod tests;
