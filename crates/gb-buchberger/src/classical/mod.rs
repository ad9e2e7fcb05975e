//! Buchberger's algorithm, one pair at a time.

pub(crate) mod algorithm;
pub(crate) mod run;
