//! The tests of this crate, in one binary.

mod approximate;
mod batched;
mod common;
mod exact;
