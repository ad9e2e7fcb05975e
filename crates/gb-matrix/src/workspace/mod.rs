//! What the algorithms drive: stored rows, and one matrix after another.

mod exchange;
mod forecast;
pub(crate) mod matrices;
pub(crate) mod signature;
mod step;
pub(crate) mod typed;
