//! Faugère's F4.

pub(crate) mod algorithm;
mod bound;
mod queue;
pub(crate) mod steps;
