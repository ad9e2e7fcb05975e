//! The elimination of signature algorithms, in which a row may use only some of the pivots.

pub(crate) mod block;
pub(crate) mod sweep;
