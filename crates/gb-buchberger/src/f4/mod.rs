//! Faugère's F4.

pub(crate) mod algorithm;
mod queue;
pub(crate) mod steps;
