//! Faugère's F4.

pub(crate) mod algorithm;
mod bound;
mod count;
mod queue;
pub(crate) mod steps;
